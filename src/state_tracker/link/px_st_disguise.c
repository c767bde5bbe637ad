/* SPDX-License-Identifier: MIT */

#include "state_tracker/link/px_st_disguise.h"

#include "compiler/nir/nir_builder.h"

/* One component of an input or an output. */
union disguise {
   struct {
      unsigned slot : 8, component : 2, high_dvec2 : 1;
      unsigned type : 8; /* nir_alu_type, which is never 0 */

      /* The shader's, which the linker may take to be 0 for the other form. */
      unsigned clip_distances : 4, cull_distances : 4;
   };
   int32_t base;
};

static int32_t
disguise_of(const nir_shader *vertex, const nir_intrinsic_instr *io,
            nir_alu_type type)
{
   const nir_io_semantics semantics = nir_intrinsic_io_semantics(io);
   union disguise disguise = {.base = 0};

   disguise.slot = semantics.location;
   disguise.component = nir_intrinsic_component(io);
   disguise.high_dvec2 = semantics.high_dvec2;
   disguise.type = type;
   disguise.clip_distances = vertex->info.clip_distance_array_size;
   disguise.cull_distances = vertex->info.cull_distance_array_size;
   return disguise.base;
}

static bool
disguise(nir_builder *b, nir_intrinsic_instr *io, UNUSED void *data)
{
   b->cursor = nir_before_instr(&io->instr);
   if (io->intrinsic == nir_intrinsic_load_input) {
      const int32_t base =
         disguise_of(b->shader, io, nir_intrinsic_dest_type(io));

      nir_def_replace(&io->def,
                      nir_load_preamble(b, 1, io->def.bit_size, .base = base));
      return true;
   }
   if (io->intrinsic == nir_intrinsic_store_output) {
      const int32_t base =
         disguise_of(b->shader, io, nir_intrinsic_src_type(io));

      nir_store_preamble(b, io->src[0].ssa, .base = base);
      nir_instr_remove(&io->instr);
      return true;
   }
   return false;
}

void
px_st_disguise_io(nir_shader *vertex)
{
   nir_lower_io_to_scalar(vertex, nir_var_shader_in | nir_var_shader_out, NULL,
                          NULL);
   nir_shader_intrinsics_pass(vertex, disguise, nir_metadata_control_flow,
                              NULL);
}

static bool
reveal(nir_builder *b, nir_intrinsic_instr *io, UNUSED void *data)
{
   if (io->intrinsic != nir_intrinsic_load_preamble &&
       io->intrinsic != nir_intrinsic_store_preamble)
      return false;

   const union disguise disguise = {.base = nir_intrinsic_base(io)};
   const nir_io_semantics semantics = {
      .location = disguise.slot,
      .num_slots = 1,
      .high_dvec2 = disguise.high_dvec2,
   };

   b->shader->info.clip_distance_array_size = disguise.clip_distances;
   b->shader->info.cull_distance_array_size = disguise.cull_distances;
   b->cursor = nir_before_instr(&io->instr);
   if (io->intrinsic == nir_intrinsic_load_preamble) {
      nir_def_replace(&io->def,
                      nir_load_input(b, 1, io->def.bit_size, nir_imm_int(b, 0),
                                     .component = disguise.component,
                                     .dest_type = disguise.type,
                                     .io_semantics = semantics));
   } else {
      nir_store_output(b, io->src[0].ssa, nir_imm_int(b, 0),
                       .component = disguise.component,
                       .src_type = disguise.type, .io_semantics = semantics);
      nir_instr_remove(&io->instr);
   }
   return true;
}

void
px_st_reveal_io(nir_shader *vertex)
{
   nir_shader_intrinsics_pass(vertex, reveal, nir_metadata_control_flow, NULL);
}
