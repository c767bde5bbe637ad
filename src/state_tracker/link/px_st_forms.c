/* SPDX-License-Identifier: MIT */

/* Gives shaders their raster form as they are linked, and picks a form. */

#include "state_tracker/link/px_st_forms.h"
#include "state_tracker/link/px_st_disguise.h"

#include "compiler/glsl/gl_nir_link_varyings.h"
#include "compiler/glsl/gl_nir_linker.h"
#include "compiler/nir/nir_builder.h"
#include "main/context.h"

/* The outputs of a vertex shader that glRasterPos uses. */
#define USED_OUTPUTS                                                           \
   (PX_ST_RASTER_VARYINGS | VARYING_BIT_POS | VARYING_BIT_CLIP_VERTEX |        \
    VARYING_BIT_CLIP_DIST0 | VARYING_BIT_CLIP_DIST1)

/* A program's own varyings have no slot yet, or one past the built-in ones. */
static uint64_t
built_in_bit(const nir_variable *variable)
{
   const int slot = variable->data.location;
   return slot >= 0 && slot < VARYING_SLOT_VAR0 ? BITFIELD64_BIT(slot) : 0;
}

static nir_variable *
accessed_variable(const nir_intrinsic_instr *access, nir_variable_mode mode)
{
   const nir_deref_instr *deref =
      nir_intrinsic_infos[access->intrinsic].num_srcs
         ? nir_src_as_deref(access->src[0])
         : NULL;

   return deref && nir_deref_mode_is(deref, mode)
             ? nir_deref_instr_get_variable(deref)
             : NULL;
}

/* The first slot of each built-in variable that the code uses. */
static uint64_t
used_built_ins(nir_shader *nir, nir_variable_mode mode)
{
   uint64_t used = 0;

   nir_foreach_block(block, nir_shader_get_entrypoint(nir))
   {
      nir_foreach_instr(instr, block)
      {
         const nir_variable *variable =
            instr->type == nir_instr_type_intrinsic
               ? accessed_variable(nir_instr_as_intrinsic(instr), mode)
               : NULL;

         if (variable)
            used |= built_in_bit(variable);
      }
   }
   return used;
}

/* These two return NULL if the linked shader will serve as it is. */

static nir_shader *
copy_fragment_shader(const struct gl_shader_program *program)
{
   const struct gl_linked_shader *shader =
      program->_LinkedShaders[MESA_SHADER_FRAGMENT];

   if (!shader || program->data->linked_stages == 1u << MESA_SHADER_FRAGMENT ||
       !(used_built_ins(shader->Program->nir, nir_var_shader_in) &
         PX_ST_RASTER_VARYINGS))
      return NULL;
   return nir_shader_clone(NULL, shader->Program->nir);
}

static nir_shader *
copy_vertex_shader(const struct gl_shader_program *program)
{
   const struct gl_linked_shader *shader =
      program->_LinkedShaders[MESA_SHADER_VERTEX];
   const unsigned later =
      program->data->linked_stages & ~(1u << MESA_SHADER_VERTEX);

   if (!shader || !later)
      return NULL;

   /* Only before a fragment shader does the position stay where it is. */
   const uint64_t written =
      used_built_ins(shader->Program->nir, nir_var_shader_out);
   if (!(written & VARYING_BIT_POS) || (later == 1u << MESA_SHADER_FRAGMENT &&
                                        !(written & PX_ST_RASTER_VARYINGS)))
      return NULL;
   return nir_shader_clone(NULL, shader->Program->nir);
}

static bool
zero_undefined_input(nir_builder *b, nir_intrinsic_instr *load,
                     UNUSED void *data)
{
   const nir_variable *input = accessed_variable(load, nir_var_shader_in);

   if (!input || built_in_bit(input) & PX_ST_DEFINED_INPUTS)
      return false;

   b->cursor = nir_before_instr(&load->instr);
   nir_def_replace(&load->def, nir_imm_zero(b, load->def.num_components,
                                            load->def.bit_size));
   return true;
}

static void
drop_unused_outputs(nir_shader *vertex)
{
   nir_foreach_shader_out_variable(output, vertex)
   {
      if (!(built_in_bit(output) & USED_OUTPUTS))
         output->data.mode = nir_var_shader_temp;
   }
   nir_fixup_deref_modes(vertex);
   nir_lower_global_vars_to_local(vertex);
}

/* Brings a copy to the stage that linking has brought its original to. */
static void
lower_form(nir_shader *form)
{
   const nir_variable_mode io = nir_var_shader_in | nir_var_shader_out;

   if (form->info.stage == MESA_SHADER_VERTEX) {
      drop_unused_outputs(form);
   } else {
      nir_shader_intrinsics_pass(form, zero_undefined_input,
                                 nir_metadata_control_flow, NULL);
   }
   gl_nir_opts(form);
   nir_lower_indirect_derefs(form, io, UINT32_MAX);
   nir_remove_dead_variables(form, io, NULL);
   nir_lower_io_passes(form, true);
   if (form->info.stage == MESA_SHADER_VERTEX)
      px_st_disguise_io(form);
   nir_opt_dce(form);
}

/* From the form's uniforms, blocks and system values to the shader's own. */
static struct hash_table *
pair_variables(nir_shader *form, nir_shader *linked)
{
   struct hash_table *pairs = _mesa_pointer_hash_table_create(form);

   nir_foreach_variable_in_shader(copy, form)
   {
      nir_foreach_variable_with_modes(original, linked, copy->data.mode)
      {
         if (copy->name && original->name &&
             strcmp(copy->name, original->name) == 0)
            _mesa_hash_table_insert(pairs, copy, original);
      }
   }
   return pairs;
}

static void
add_form(nir_shader *linked, nir_shader *form)
{
   nir_function_impl *impl = nir_shader_get_entrypoint(linked);
   nir_cf_list body;

   lower_form(form);
   nir_cf_list_extract(&body, &impl->body);

   nir_builder b = nir_builder_at(nir_before_impl(impl));
   nir_if *choice =
      nir_push_if(&b, nir_load_preamble(&b, 1, 1, .base = PX_ST_FORM_FLAG));
   nir_inline_function_impl(&b, nir_shader_get_entrypoint(form), NULL,
                            pair_variables(form, linked));
   nir_cf_reinsert(&body, nir_before_cf_list(&choice->else_list));

   /* Each branch had numbered its values from 0. */
   nir_index_ssa_defs(impl);
   nir_metadata_preserve(impl, nir_metadata_none);
}

bool
px_st_link_varyings(struct gl_context *ctx, struct gl_shader_program *program)
{
   nir_shader *forms[2] = {0};

   if (_mesa_is_desktop_gl_compat(ctx)) {
      forms[0] = copy_vertex_shader(program);
      forms[1] = copy_fragment_shader(program);
   }

   const bool linked =
      gl_nir_link_varyings(&ctx->Const, &ctx->Extensions, ctx->API, program);
   for (unsigned i = 0; i < ARRAY_SIZE(forms); i++) {
      if (linked && forms[i]) {
         add_form(program->_LinkedShaders[forms[i]->info.stage]->Program->nir,
                  forms[i]);
      }
      ralloc_free(forms[i]);
   }
   return linked;
}

static bool
set_flag(nir_builder *b, nir_intrinsic_instr *load, void *is_raster)
{
   if (load->intrinsic != nir_intrinsic_load_preamble ||
       nir_intrinsic_base(load) != PX_ST_FORM_FLAG)
      return false;

   /* llvmpipe may have widened the booleans by now. */
   b->cursor = nir_before_instr(&load->instr);
   nir_def_replace(&load->def,
                   nir_imm_boolN_t(b, *(bool *)is_raster, load->def.bit_size));
   return true;
}

static bool
keep_form(nir_shader *nir, bool is_raster)
{
   if (nir->info.stage > MESA_SHADER_FRAGMENT ||
       !nir_shader_intrinsics_pass(nir, set_flag, nir_metadata_control_flow,
                                   &is_raster))
      return false;

   nir_opt_constant_folding(nir);
   nir_opt_dead_cf(nir);
   nir_opt_dce(nir);
   return true;
}

void
px_st_keep_linked_form(nir_shader *nir)
{
   /* A vertex shader's inputs and outputs were the linked form's all along. */
   if (keep_form(nir, false) && nir->info.stage == MESA_SHADER_FRAGMENT)
      nir_shader_gather_info(nir, nir_shader_get_entrypoint(nir));
}

/* What is not written of a colour or a coordinate reads as (0, 0, 0, 1). */
static void
complete_outputs(nir_shader *vertex)
{
   nir_function_impl *impl = nir_shader_get_entrypoint(vertex);
   nir_builder b = nir_builder_at(nir_before_impl(impl));

   nir_shader_gather_info(vertex, impl);
   u_foreach_bit64(slot, vertex->info.outputs_written & PX_ST_RASTER_VARYINGS)
   {
      for (unsigned c = 0; c < (slot == VARYING_SLOT_FOGC ? 1 : 4); c++) {
         nir_store_output(&b, nir_imm_float(&b, c == 3), nir_imm_int(&b, 0),
                          .component = c, .io_semantics.location = slot);
      }
   }
   nir_metadata_preserve(impl, nir_metadata_control_flow);
}

bool
px_st_keep_raster_form(nir_shader *nir)
{
   if (!keep_form(nir, true))
      return false;

   if (nir->info.stage == MESA_SHADER_VERTEX) {
      nir->xfb_info = NULL;
      nir->info.has_transform_feedback_varyings = false;
      px_st_reveal_io(nir);
      complete_outputs(nir);
   }
   nir_recompute_io_bases(nir, nir_var_shader_in | nir_var_shader_out);
   nir_shader_gather_info(nir, nir_shader_get_entrypoint(nir));
   return true;
}
