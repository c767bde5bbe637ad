/* SPDX-License-Identifier: MIT */

/* glRasterPos under a vertex shader. Mesa sends a point through the current
 * program, so a stand-in with the raster form is made current for that draw.
 */

#include "state_tracker/link/px_st_forms.h"

#include "compiler/nir/nir_serialize.h"
#include "main/errors.h"
#include "state_tracker/st_context.h"
#include "state_tracker/st_draw.h"
#include "state_tracker/st_program.h"

/* The raster form's variant is kept on the program's list, to die with it. No
 * variant of Mesa's for the draw module has anything in its key's gl_clamp, so
 * that marks it and holds its masks. A program without the form gets a variant
 * without a shader.
 */
enum mask {
   INPUTS,
   DUAL_SLOT_INPUTS,
   OUTPUTS, /* never 0: there is a position */
};

static void
make_stand_in(const struct gl_program *program, const uint32_t masks[3],
              struct gl_vertex_program *stand_in)
{
   struct gl_program *base = &stand_in->Base;

   *base = *program;
   base->nir = NULL;
   base->variants = NULL;
   base->state.stream_output.num_outputs = 0;
   base->info.inputs_read = masks[INPUTS];
   base->DualSlotInputs = masks[DUAL_SLOT_INPUTS];
   base->info.outputs_written = masks[OUTPUTS];
   st_prepare_vertex_program(base);
}

/* Mesa starts from code that the driver has not lowered, where it has that. */
static nir_shader *
load_shader(struct st_context *st, const struct gl_program *program)
{
   struct blob_reader reader;

   if (!program->base_serialized_nir) {
      blob_reader_init(&reader, program->serialized_nir,
                       program->serialized_nir_size);
   } else {
      blob_reader_init(&reader, program->base_serialized_nir,
                       program->base_serialized_nir_size);
   }
   return nir_deserialize(
      NULL, st_get_nir_compiler_options(st, MESA_SHADER_VERTEX), &reader);
}

static struct st_common_variant *
compile_form(struct st_context *st, const struct gl_program *program,
             const nir_shader *form, const struct st_common_variant_key *key)
{
   const uint32_t masks[3] = {
      [INPUTS] = (uint32_t)form->info.inputs_read,
      [DUAL_SLOT_INPUTS] = (uint32_t)form->info.dual_slot_inputs,
      [OUTPUTS] = (uint32_t)form->info.outputs_written,
   };
   struct st_common_variant *variant = NULL;
   struct gl_vertex_program stand_in;
   struct gl_program *base = &stand_in.Base;
   struct blob blob;

   blob_init(&blob);
   nir_serialize(&blob, form, false);
   make_stand_in(program, masks, &stand_in);
   base->serialized_nir = base->base_serialized_nir = blob.data;
   base->serialized_nir_size = base->base_serialized_nir_size = blob.size;
   if (!blob.out_of_memory)
      variant = st_get_common_variant(st, base, key, false, NULL);
   if (variant)
      memcpy(variant->key.gl_clamp, masks, sizeof(masks));
   blob_finish(&blob);
   return variant;
}

static struct st_common_variant *
create_variant(struct st_context *st, const struct gl_program *program,
               const struct st_common_variant_key *key)
{
   nir_shader *nir = load_shader(st, program);
   struct st_common_variant *variant;

   if (px_st_keep_raster_form(nir)) {
      variant = compile_form(st, program, nir, key);
   } else {
      variant = calloc(1, sizeof(*variant));
      if (variant) {
         variant->base.st = st;
         variant->key = *key;
         variant->key.gl_clamp[OUTPUTS] = VARYING_BIT_POS;
      }
   }
   ralloc_free(nir);
   return variant;
}

/* NULL if memory ran out. */
static const struct st_common_variant *
get_variant(struct st_context *st, struct gl_program *program,
            const struct st_common_variant_key *key)
{
   struct st_variant **link = &program->variants;

   for (; *link; link = &(*link)->next) {
      const struct st_common_variant_key *its = &st_common_variant(*link)->key;

      if (its->is_draw_shader && its->gl_clamp[OUTPUTS] && its->st == st &&
          its->passthrough_edgeflags == key->passthrough_edgeflags)
         return st_common_variant(*link);
   }

   /* It goes last, since Mesa takes the first to be the one for geometry. */
   struct st_common_variant *variant = create_variant(st, program, key);
   if (variant)
      *link = &variant->base;
   return variant;
}

bool
px_st_draw_raster_pos(struct gl_context *ctx, const struct pipe_draw_info *info,
                      const struct pipe_draw_start_count_bias *draw)
{
   struct gl_program *program = ctx->VertexProgram._Current;
   struct st_common_variant_key key;

   if (!program->shader_program)
      return false;

   /* As st_feedback_draw_vbo() makes it. Keys are compared as memory. */
   memset(&key, 0, sizeof(key));
   key.st = st_context(ctx);
   key.passthrough_edgeflags = ctx->Array._PerVertexEdgeFlagsEnabled;
   key.is_draw_shader = true;

   simple_mtx_lock(&ctx->Shared->Mutex);
   const struct st_common_variant *kept = get_variant(key.st, program, &key);
   simple_mtx_unlock(&ctx->Shared->Mutex);

   if (!kept) {
      _mesa_error(ctx, GL_OUT_OF_MEMORY, "glRasterPos");
      return true;
   }
   if (!kept->base.driver_shader)
      return false;

   struct gl_vertex_program stand_in;
   struct st_common_variant variant = {
      .base = {.st = key.st, .driver_shader = kept->base.driver_shader},
      .vert_attrib_mask = kept->vert_attrib_mask,
   };

   memcpy(&variant.key, &key, sizeof(key));
   make_stand_in(program, kept->key.gl_clamp, &stand_in);
   stand_in.Base.variants = &variant.base;
   ctx->VertexProgram._Current = &stand_in.Base;
   st_feedback_draw_vbo(ctx, info, 0, NULL, draw, 1);
   ctx->VertexProgram._Current = program;
   return true;
}
