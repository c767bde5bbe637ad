/* SPDX-License-Identifier: MIT */

/* Geometry in colour-index mode, as parts of Mesa's fixed-function shaders.
 *
 * A vertex's index is masked, and travels as the red of its colour in 256ths,
 * so that flat shading and interpolation need nothing new. Gallium can mask
 * only whole channels, so the fragment shader applies the logic op and the
 * write mask itself.
 */

#include "state_tracker/index/px_st_index.h"

#include "compiler/nir/nir_builder.h"

/* The write mask, then the logic op's truth table, then a bit that is set. */
#define TRUTH_SHIFT_b 8
#define IN_USE (1u << 12)

unsigned
px_st_index_shader_key(const struct gl_context *ctx)
{
   if (!px_st_in_index_mode(ctx))
      return 0;

   const struct px_index_output output = px_st_index_output(ctx);
   return IN_USE | output.logic_truth << TRUTH_SHIFT_b | output.write_mask;
}

static nir_def *
as_red(nir_builder *b, nir_def *red)
{
   nir_def *zero = nir_imm_float(b, 0);

   return nir_vec4(b, red, zero, zero, nir_imm_float(b, 1));
}

static nir_def *
whole_red(nir_builder *b, nir_def *color, double scale)
{
   return nir_f2i32(
      b, nir_fround_even(b, nir_fmul_imm(b, nir_channel(b, color, 0), scale)));
}

nir_def *
px_st_emit_vertex_index(nir_builder *b, nir_def *index)
{
   nir_def *turns =
      nir_fmul_imm(b, nir_channel(b, index, 0), 1.0 / PX_INDEX_COUNT);

   return as_red(b, nir_ffract(b, turns));
}

static nir_def *
emit_logic_op(nir_builder *b, unsigned truth, nir_def *source, nir_def *dest)
{
   nir_def *result = nir_imm_int(b, 0);

   u_foreach_bit(row, truth) {
      result = nir_ior(b, result,
                       nir_iand(b, row & 2 ? source : nir_inot(b, source),
                                row & 1 ? dest : nir_inot(b, dest)));
   }
   return result;
}

void
px_st_emit_fragment_index(nir_builder *b, nir_def *color, unsigned key)
{
   const unsigned write_mask = key & 0xff, truth = key >> TRUTH_SHIFT_b & 0xf;
   nir_def *index = whole_red(b, color, PX_INDEX_COUNT);

   if (write_mask != 0xff || truth != PX_LOGIC_COPY) {
      nir_def *fetched =
         nir_load_output(b, 4, 32, nir_imm_int(b, 0),
                         .io_semantics.location = FRAG_RESULT_DATA0,
                         .io_semantics.fb_fetch_output = true,
                         .io_semantics.fb_fetch_output_coherent = true);
      nir_def *dest = whole_red(b, fetched, 255);

      b->shader->info.fs.uses_fbfetch_output = true;
      index = nir_ior(
         b, nir_iand_imm(b, emit_logic_op(b, truth, index, dest), write_mask),
         nir_iand_imm(b, dest, ~write_mask));
   }

   nir_def *red =
      nir_fmul_imm(b, nir_i2f32(b, nir_iand_imm(b, index, 0xff)), 1.0 / 255);
   nir_store_output(b, as_red(b, red), nir_imm_int(b, 0),
                    .io_semantics.location = FRAG_RESULT_DATA0);
}
