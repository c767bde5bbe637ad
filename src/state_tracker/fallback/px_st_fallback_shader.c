/* SPDX-License-Identifier: MIT */

/* The shaders that put a sheet's pixels through a user's fragment program. */

#include <string.h>

#include "compiler/nir/nir_builder.h"
#include "compiler/nir/nir_serialize.h"
#include "main/framebuffer.h"
#include "main/teximage.h"
#include "state_tracker/st_nir.h"
#include "state_tracker/st_program.h"

#include "state_tracker/fallback/px_st_fallback_shader.h"
#include "state_tracker/link/px_st_forms.h"

/* No pixel call defines a program's own varyings, so their slots are free. */
#define SLOT_CELL VARYING_SLOT_VAR0
#define SLOT_CELL_BOUNDS VARYING_SLOT_VAR1
#define SLOT_SCALE VARYING_SLOT_VAR2
#define SLOT_BIAS VARYING_SLOT_VAR3

struct lowering {
   enum px_st_texels texels;
   nir_def *texel;
};

void *
px_st_create_quad_shader(struct gl_context *ctx, unsigned attribute_count)
{
   static const uint8_t slots[PX_ST_ATTRIBUTE_TEXCOORD] = {
      [PX_ST_ATTRIBUTE_POSITION] = VARYING_SLOT_POS,
      [PX_ST_ATTRIBUTE_CELL] = SLOT_CELL,
      [PX_ST_ATTRIBUTE_CELL_BOUNDS] = SLOT_CELL_BOUNDS,
      [PX_ST_ATTRIBUTE_COLOR] = VARYING_SLOT_COL0,
      [PX_ST_ATTRIBUTE_SECONDARY_COLOR] = VARYING_SLOT_COL1,
      [PX_ST_ATTRIBUTE_FOG] = VARYING_SLOT_FOGC,
   };
   struct st_context *st = st_context(ctx);
   nir_builder b = nir_builder_init_simple_shader(
      MESA_SHADER_VERTEX, st_get_nir_compiler_options(st, MESA_SHADER_VERTEX),
      "pixelpipe quad");

   /* Without clipping and the viewport, edges and depth arrive unrounded. */
   b.shader->info.vs.window_space_position = true;
   b.shader->info.io_lowered = true;

   for (unsigned i = 0; i < attribute_count; i++) {
      const unsigned slot =
         i < PX_ST_ATTRIBUTE_TEXCOORD ? slots[i]
         : i < PX_ST_ATTRIBUTE_SCALE
            ? VARYING_SLOT_TEX0 + i - PX_ST_ATTRIBUTE_TEXCOORD
            : SLOT_SCALE + i - PX_ST_ATTRIBUTE_SCALE;
      nir_def *value =
         nir_load_input(&b, 4, 32, nir_imm_int(&b, 0),
                        .io_semantics.location = VERT_ATTRIB_GENERIC(i));

      nir_store_output(&b, value, nir_imm_int(&b, 0),
                       .io_semantics.location = slot);
   }
   return st_nir_finish_builtin_shader(st, b.shader);
}

/* llvmpipe samples faster than it fetches, but a sampler may not be free. */
static nir_def *
read_sheet(nir_builder *b, unsigned slot, nir_def *at, nir_alu_type type)
{
   nir_tex_instr *tex = nir_tex_instr_create(b->shader, 1);

   if (slot < PIPE_MAX_SAMPLERS) {
      tex->op = nir_texop_tex;
      tex->sampler_index = slot;
      BITSET_SET(b->shader->info.samplers_used, slot);
   } else {
      tex->op = nir_texop_txf;
      at = nir_f2i32(b, at);
   }
   tex->texture_index = slot;
   BITSET_SET(b->shader->info.textures_used, slot);

   tex->sampler_dim = GLSL_SAMPLER_DIM_2D;
   tex->coord_components = 2;
   tex->dest_type = type;
   tex->src[0] = nir_tex_src_for_ssa(nir_tex_src_coord, at);
   nir_def_init(&tex->instr, &tex->def, 4, 32);
   nir_builder_instr_insert(b, &tex->instr);
   return &tex->def;
}

static nir_def *
load_cell(nir_builder *b)
{
   nir_def *centre = nir_load_barycentric_pixel(
      b, 32, .interp_mode = INTERP_MODE_NOPERSPECTIVE);

   return nir_load_interpolated_input(b, 3, 32, centre, nir_imm_int(b, 0),
                                      .io_semantics.location = SLOT_CELL);
}

static nir_def *
load_pixel(nir_builder *b, unsigned slot)
{
   /* The floor keeps the shader off llvmpipe's linear path, which takes all
    * texture coordinates to be normalised.
    */
   nir_def *cell = nir_ffloor(b, nir_trim_vector(b, load_cell(b), 2));

   /* The neighbours that derivatives take from beyond the image see its edge.
    */
   if (b->shader->info.fs.needs_quad_helper_invocations) {
      nir_def *bounds =
         nir_load_input(b, 4, 32, nir_imm_int(b, 0),
                        .io_semantics.location = SLOT_CELL_BOUNDS);

      cell = nir_fclamp(b, cell, nir_channels(b, bounds, 0x3),
                        nir_channels(b, bounds, 0xc));
   }
   return read_sheet(b, slot, cell, nir_type_float32);
}

static nir_def *
scale_pixel(nir_builder *b, nir_def *texel, bool clamps)
{
   nir_def *scale = nir_load_input(b, 4, 32, nir_imm_int(b, 0),
                                   .io_semantics.location = SLOT_SCALE);
   nir_def *bias = nir_load_input(b, 4, 32, nir_imm_int(b, 0),
                                  .io_semantics.location = SLOT_BIAS);
   nir_def *color = nir_fadd(b, nir_fmul(b, texel, scale), bias);

   return clamps ? nir_fsat(b, color) : color;
}

static bool
are_colors(enum px_st_texels texels)
{
   return texels != PX_ST_TEXELS_DEPTH && texels != PX_ST_TEXELS_BITS;
}

static void
discard_clear_bits(nir_builder *b, unsigned slot)
{
   nir_def *cell = nir_f2i32(b, load_cell(b));
   nir_def *x = nir_channel(b, cell, 0);
   nir_def *at = nir_vec2(b, nir_ishr_imm(b, x, 3), nir_channel(b, cell, 1));
   nir_def *byte =
      nir_channel(b, read_sheet(b, slot, nir_i2f32(b, at), nir_type_uint32), 0);
   nir_def *bit = nir_ixor(b, nir_iand_imm(b, x, 7), nir_channel(b, cell, 2));

   nir_terminate_if(
      b, nir_ieq_imm(b, nir_iand_imm(b, nir_ushr(b, byte, bit), 1), 0));
}

static bool
lower_input(nir_builder *b, nir_intrinsic_instr *load, void *data)
{
   const struct lowering *lowering = data;

   if (load->intrinsic != nir_intrinsic_load_input &&
       load->intrinsic != nir_intrinsic_load_interpolated_input)
      return false;

   const unsigned slot = nir_intrinsic_io_semantics(load).location;
   const unsigned first = nir_intrinsic_component(load);
   const unsigned count = load->def.num_components;

   b->cursor = nir_after_instr(&load->instr);
   if (slot >= VARYING_SLOT_VAR0 ||
       !(PX_ST_DEFINED_INPUTS & BITFIELD64_BIT(slot))) {
      nir_def_replace(&load->def, nir_imm_zero(b, count, load->def.bit_size));
      return true;
   }
   if (slot == VARYING_SLOT_COL0 && are_colors(lowering->texels)) {
      nir_def_replace(&load->def, nir_channels(b, lowering->texel,
                                               BITFIELD_RANGE(first, count)));
      return true;
   }
   if (slot == VARYING_SLOT_POS && lowering->texels == PX_ST_TEXELS_DEPTH &&
       first <= 2 && first + count > 2) {
      nir_def *position = nir_vector_insert_imm(
         b, &load->def, nir_channel(b, lowering->texel, 0), 2 - first);

      nir_def_rewrite_uses_after(&load->def, position, position->parent_instr);
      return true;
   }
   return false;
}

static void
lower_program(nir_shader *nir, enum px_st_texels texels, unsigned slot)
{
   nir_function_impl *impl = nir_shader_get_entrypoint(nir);
   nir_builder b = nir_builder_at(nir_before_impl(impl));

   nir_shader_gather_info(nir, impl);

   /* The texel's own inputs must not be lowered, so it comes last. */
   struct lowering lowering = {texels, nir_undef(&b, 4, 32)};
   nir_shader_intrinsics_pass(nir, lower_input, nir_metadata_control_flow,
                              &lowering);

   b.cursor = nir_before_impl(impl);
   if (texels == PX_ST_TEXELS_BITS) {
      discard_clear_bits(&b, slot);
   } else {
      nir_def *texel = load_pixel(&b, slot);

      if (texels >= PX_ST_TEXELS_TO_SCALE)
         texel =
            scale_pixel(&b, texel, texels == PX_ST_TEXELS_TO_SCALE_AND_CLAMP);
      nir_def_rewrite_uses(lowering.texel, texel);
      if (texels == PX_ST_TEXELS_DEPTH &&
          !(nir->info.outputs_written & BITFIELD64_BIT(FRAG_RESULT_DEPTH))) {
         nir_store_output(&b, nir_channel(&b, texel, 0), nir_imm_int(&b, 0),
                          .io_semantics.location = FRAG_RESULT_DEPTH);
      }
   }

   /* The tests must wait until the fragment and its depth are known. */
   if (!are_colors(texels)) {
      nir->info.fs.early_fragment_tests = false;
      nir->info.fs.post_depth_coverage = false;
      nir->info.fs.depth_layout = FRAG_DEPTH_LAYOUT_NONE;
   }
   nir_metadata_preserve(impl, nir_metadata_control_flow);
}

/* What the bound textures decide in a program that is not GLSL. */
static void
add_texture_state(const struct gl_context *ctx,
                  const struct gl_program *program,
                  struct st_fp_variant_key *key)
{
   const struct gl_texture_unit *units = ctx->Texture.Unit;

   for (unsigned i = 0; program->ati_fs && i < sizeof(key->texture_index);
        i++) {
      key->texture_index[i] = units[i]._Current
                                 ? (uint8_t)units[i]._Current->TargetIndex
                                 : TEXTURE_2D_INDEX;
   }
   u_foreach_bit(i, program->ShadowSamplers) {
      const GLenum format =
         _mesa_base_tex_image(units[program->SamplerUnits[i]]._Current)
            ->_BaseFormat;

      if (format == GL_DEPTH_COMPONENT || format == GL_DEPTH_STENCIL)
         key->depth_textures |= 1u << i;
   }
}

/* The key that geometry would have, but for three bits that name the variants
 * here. Mesa reads two only together with `drawpixels`, and the third only for
 * a driver that lacks GL_CLAMP.
 */
static void
make_key(struct gl_context *ctx, const struct gl_program *program,
         enum px_st_texels texels, struct st_fp_variant_key *key)
{
   struct st_context *st = st_context(ctx);

   memset(key, 0, sizeof(*key));
   key->scaleAndBias = texels & 1;
   key->pixelMaps = texels >> 1 & 1;
   key->gl_clamp[0] = texels >> 2;

   key->st = st;
   key->lower_alpha_func = COMPARE_FUNC_ALWAYS;
   key->clamp_color =
      st->clamp_frag_color_in_shader && ctx->Color._ClampFragmentColor;
   key->persample_shading =
      ctx->Multisample.SampleShading && _mesa_is_multisample_enabled(ctx) &&
      ctx->Multisample.MinSampleShadingValue *
            (float)_mesa_geometric_samples(ctx->DrawBuffer) >
         1;
   if (program->ati_fs)
      key->fog = ctx->Fog._PackedEnabledMode;
   if (!program->shader_program)
      add_texture_state(ctx, program, key);
}

/* Mesa makes a new variant out of program->nir if that is set, and takes it.
 * The variant then lives and dies with the program like any other.
 */
static struct st_variant *
create_variant(struct st_context *st, struct gl_program *program,
               enum px_st_texels texels, const struct st_fp_variant_key *key)
{
   nir_shader *const original = program->nir;
   struct st_fp_variant *variant = NULL;
   struct blob_reader reader;

   blob_reader_init(&reader, program->serialized_nir,
                    program->serialized_nir_size);
   program->nir = nir_deserialize(
      NULL, st_get_nir_compiler_options(st, MESA_SHADER_FRAGMENT), &reader);
   if (program->nir) {
      px_st_keep_raster_form(program->nir);
      lower_program(program->nir, texels, px_st_sheet_slot(program));
      variant = st_get_fp_variant(st, program, key, false, NULL);
      ralloc_free(program->nir);
   }
   program->nir = original;

   /* Fog adds parameters to an ATI shader. */
   st->ctx->NewDriverState |= ST_NEW_FS_CONSTANTS;
   return variant ? &variant->base : NULL;
}

void *
px_st_get_program_variant(struct gl_context *ctx, enum px_st_texels texels)
{
   struct gl_program *program = ctx->FragmentProgram._Current;
   struct st_fp_variant_key key;

   make_key(ctx, program, texels, &key);

   simple_mtx_lock(&ctx->Shared->Mutex);
   struct st_variant *variant = program->variants;
   while (variant && memcmp((const void *)&st_fp_variant(variant)->key,
                            (const void *)&key, sizeof(key)) != 0)
      variant = variant->next;
   if (!variant)
      variant = create_variant(st_context(ctx), program, texels, &key);
   simple_mtx_unlock(&ctx->Shared->Mutex);

   return variant ? variant->driver_shader : NULL;
}
