/* SPDX-License-Identifier: MIT */

/* Flattens a shader's NIR. Both sides of a branch are written down, and a
 * select chooses between them, so that a uniform can later decide it.
 */

#include "driver/rects/px_shader.h"

#include "nir.h"
#include "util/half_float.h"

struct colors {
   px_node_id of[PIPE_MAX_COLOR_BUFS][4];
};

struct builder {
   struct px_shader shader;
   struct colors colors;
   px_node_id (*defs)[4]; /* by SSA index */
   px_node_id zero;
   px_node_id condition;  /* of the branch that has just ended */
   nir_block *then_block; /* its last */
};

static px_node_id
add_node(struct builder *b, struct px_node node, unsigned needed_operands)
{
   for (unsigned i = 0; i < needed_operands; i++) {
      if (!node.in[i])
         return 0;
   }
   if (b->shader.node_count == PX_MAX_NODES)
      return 0;
   b->shader.nodes[b->shader.node_count] = node;
   return b->shader.node_count++;
}

static px_node_id
add_select(struct builder *b, px_node_id condition, px_node_id yes,
           px_node_id no)
{
   if (yes == no)
      return yes;
   return add_node(
      b, (struct px_node){PX_NODE_SELECT, .in = {condition, yes, no}}, 1);
}

static px_node_id
node_of(const struct builder *b, nir_src src, unsigned channel)
{
   return channel < 4 ? b->defs[src.ssa->index][channel] : 0;
}

/* These give the same bits on every machine, which sin() and pow() do not. */
static bool
is_exact(nir_op op)
{
   static const nir_op ops[] = {
      nir_op_fadd,   nir_op_fmul,  nir_op_fdiv,  nir_op_frcp,   nir_op_fneg,
      nir_op_fabs,   nir_op_fmin,  nir_op_fmax,  nir_op_ffloor, nir_op_fceil,
      nir_op_ftrunc, nir_op_flt32, nir_op_fge32, nir_op_feq32,  nir_op_fneu32,
      nir_op_ilt32,  nir_op_ige32, nir_op_ieq32, nir_op_ine32,  nir_op_ult32,
      nir_op_uge32,  nir_op_iand,  nir_op_ior,   nir_op_ixor,   nir_op_inot,
      nir_op_iadd,   nir_op_imul,  nir_op_ineg,  nir_op_imin,   nir_op_imax,
      nir_op_umin,   nir_op_umax,  nir_op_ishl,  nir_op_ishr,   nir_op_ushr,
      nir_op_i2f32,  nir_op_u2f32, nir_op_f2i32, nir_op_f2u32,  nir_op_b2f32,
      nir_op_b2i32,
   };

   for (size_t i = 0; i < ARRAY_SIZE(ops); i++) {
      if (ops[i] == op)
         return true;
   }
   return false;
}

static bool
has_short_integers(const nir_alu_instr *alu)
{
   const nir_op_info *info = &nir_op_infos[alu->op];

   return (alu->def.bit_size == 16 &&
           nir_alu_type_get_base_type(info->output_type) != nir_type_float) ||
          (nir_src_bit_size(alu->src[0].src) == 16 &&
           nir_alu_type_get_base_type(info->input_types[0]) !=
              nir_type_float) ||
          (info->num_inputs > 1 && nir_src_bit_size(alu->src[1].src) !=
                                      nir_src_bit_size(alu->src[0].src));
}

/* For a comparison: a constant or a narrowed integer, in the high 16 bits. */
static px_node_id
add_short_integer(struct builder *b, const nir_alu_src *src, unsigned channel)
{
   const nir_scalar x = nir_get_scalar(src->src.ssa, src->swizzle[channel]);

   if (nir_scalar_is_const(x)) {
      return add_node(
         b,
         (struct px_node){PX_NODE_NUMBER,
                          .number = (uint32_t)nir_scalar_as_uint(x) << 16},
         0);
   }
   if (!nir_scalar_is_alu(x) || (nir_scalar_alu_op(x) != nir_op_i2i16 &&
                                 nir_scalar_alu_op(x) != nir_op_u2u16))
      return 0;

   const nir_scalar wide = nir_scalar_chase_alu_src(x, 0);
   const px_node_id shift =
      add_node(b, (struct px_node){PX_NODE_NUMBER, .number = 16}, 0);

   if (wide.def->bit_size != 32 || wide.comp >= 4)
      return 0;
   return add_node(
      b,
      (struct px_node){PX_NODE_ALU,
                       .in = {b->defs[wide.def->index][wide.comp], shift},
                       nir_op_ishl},
      2);
}

static px_node_id
add_alu(struct builder *b, const nir_alu_instr *alu, unsigned channel)
{
   const unsigned count = nir_op_infos[alu->op].num_inputs;
   struct px_node node = {PX_NODE_ALU, .number = alu->op,
                          alu->def.bit_size == 16};

   if (nir_op_is_vec(alu->op))
      return node_of(b, alu->src[channel].src, alu->src[channel].swizzle[0]);

   for (unsigned i = 0; i < MIN2(count, 3); i++)
      node.in[i] = node_of(b, alu->src[i].src, alu->src[i].swizzle[channel]);
   if (alu->op == nir_op_mov || alu->op == nir_op_f2f32)
      return node.in[0];
   if (alu->op == nir_op_b32csel)
      return add_select(b, node.in[0], node.in[1], node.in[2]);
   if (has_short_integers(alu)) {
      if (!nir_alu_instr_is_comparison(alu) || count != 2)
         return 0;
      for (unsigned i = 0; i < 2; i++)
         node.in[i] = add_short_integer(b, &alu->src[i], channel);
   }
   if (alu->op == nir_op_f2f16 || alu->op == nir_op_f2fmp) {
      node.number = nir_op_mov;
      return add_node(b, node, 1);
   }
   if (alu->op == nir_op_b2f16)
      node.number = nir_op_b2f32;

   /* A difference is exactly a sum, which leaves fewer cases to evaluate. */
   if (alu->op == nir_op_fsub || alu->op == nir_op_isub) {
      const bool is_float = alu->op == nir_op_fsub;
      const struct px_node negated = {PX_NODE_ALU, .in = {node.in[1]},
                                      is_float ? nir_op_fneg : nir_op_ineg};

      node.in[1] = add_node(b, negated, 1);
      node.number = is_float ? nir_op_fadd : nir_op_iadd;
   }
   return is_exact(node.number) ? add_node(b, node, count) : 0;
}

/* The variable of a load or store of a vector that is, or is an element of, an
 * input or an output. Otherwise NULL.
 */
static const nir_variable *
io_variable(const nir_intrinsic_instr *access, nir_variable_mode mode,
            unsigned *element)
{
   const nir_deref_instr *deref = nir_src_as_deref(access->src[0]);

   *element = 0;
   if (deref->deref_type == nir_deref_type_array &&
       nir_src_is_const(deref->arr.index)) {
      *element = nir_src_as_uint(deref->arr.index);
      deref = nir_deref_instr_parent(deref);
      if (!glsl_type_is_array(deref->type))
         return NULL;
   }
   return deref->deref_type == nir_deref_type_var &&
                deref->var->data.mode == mode && !deref->var->data.compact
             ? deref->var
             : NULL;
}

static px_node_id
add_load(struct builder *b, const nir_intrinsic_instr *load, unsigned channel)
{
   const nir_variable *var;
   unsigned element;

   switch (load->intrinsic) {
   case nir_intrinsic_load_front_face:
      return add_node(b, (struct px_node){PX_NODE_FACING}, 0);
   case nir_intrinsic_load_ubo:
      return add_node(b,
                      (struct px_node){PX_NODE_UNIFORM,
                                       channel,
                                       {node_of(b, load->src[0], 0),
                                        node_of(b, load->src[1], 0)}},
                      2);
   case nir_intrinsic_load_deref:
      var = io_variable(load, nir_var_shader_in, &element);
      if (!var || var->data.location_frac + channel >= 4)
         return 0;
      return add_node(
         b,
         (struct px_node){PX_NODE_INPUT, var->data.location_frac + channel,
                          .number = var->data.driver_location + element},
         0);
   default:
      return 0;
   }
}

/* Returns false for anything but a colour. */
static bool
add_store(struct builder *b, const nir_intrinsic_instr *store)
{
   unsigned element;
   const nir_variable *var = io_variable(store, nir_var_shader_out, &element);

   if (!var || var->data.index)
      return false;

   const bool to_all = var->data.location == FRAG_RESULT_COLOR;
   const unsigned buffer = var->data.location + element - FRAG_RESULT_DATA0;
   if (!to_all && buffer >= PIPE_MAX_COLOR_BUFS)
      return false;

   u_foreach_bit(i, nir_intrinsic_write_mask(store)) {
      const unsigned channel = var->data.location_frac + i;

      if (channel >= 4)
         return false;
      u_foreach_bit(n,
                    to_all ? BITFIELD_MASK(PIPE_MAX_COLOR_BUFS) : 1u << buffer)
         b->colors.of[n][channel] = node_of(b, store->src[1], i);
   }
   return true;
}

static bool
read_lookup(const struct builder *b, const nir_tex_instr *tex,
            struct px_sampling *lookup)
{
   *lookup = (struct px_sampling){
      .kind = tex->op == nir_texop_txf   ? PX_LOOKUP_FETCH
              : tex->op == nir_texop_txl ? PX_LOOKUP_AT_LOD
                                         : PX_LOOKUP_BIASED,
      .texture_unit = tex->texture_index,
      .sampler_unit = tex->sampler_index,
      .offsets = {b->zero, b->zero},
      .lod = b->zero,
   };

   for (unsigned i = 0; i < tex->num_srcs; i++) {
      const nir_tex_src_type type = tex->src[i].src_type;
      const nir_src src = tex->src[i].src;

      if (nir_src_bit_size(src) != 32)
         return false;
      if (type == nir_tex_src_lod || type == nir_tex_src_bias) {
         lookup->lod = node_of(b, src, 0);
      } else if (type == nir_tex_src_coord || type == nir_tex_src_offset) {
         px_node_id *pair =
            type == nir_tex_src_coord ? lookup->coords : lookup->offsets;
         pair[0] = node_of(b, src, 0);
         pair[1] = node_of(b, src, 1);
      } else {
         return false;
      }
   }
   return (tex->sampler_dim == GLSL_SAMPLER_DIM_2D ||
           tex->sampler_dim == GLSL_SAMPLER_DIM_RECT ||
           tex->sampler_dim == GLSL_SAMPLER_DIM_EXTERNAL) &&
          !tex->is_array && !tex->is_shadow && !tex->is_sparse &&
          tex->texture_index <= UINT8_MAX && tex->sampler_index <= UINT8_MAX;
}

static void
add_texture(struct builder *b, const nir_tex_instr *tex, px_node_id out[4])
{
   struct px_shader *shader = &b->shader;
   struct px_sampling lookup;

   if (!read_lookup(b, tex, &lookup))
      return;

   if (tex->op == nir_texop_txs && tex->def.bit_size == 32) {
      for (unsigned i = 0; i < 2; i++) {
         out[i] = add_node(
            b,
            (struct px_node){PX_NODE_SIZE, i, {lookup.lod}, tex->texture_index},
            1);
      }
   } else if ((tex->op == nir_texop_tex || tex->op == nir_texop_txb ||
               tex->op == nir_texop_txl || tex->op == nir_texop_txf) &&
              nir_alu_type_get_base_type(tex->dest_type) == nir_type_float &&
              shader->lookup_count < PX_MAX_LOOKUPS) {
      for (unsigned i = 0; i < 4; i++) {
         out[i] =
            add_node(b,
                     (struct px_node){PX_NODE_TEXEL,
                                      i,
                                      {lookup.coords[0], lookup.coords[1]},
                                      shader->lookup_count,
                                      tex->def.bit_size == 16},
                     2);
      }
      shader->lookups[shader->lookup_count++] = lookup;
   }
}

static px_node_id
add_phi(struct builder *b, nir_phi_instr *phi, unsigned channel)
{
   px_node_id sides[2] = {0};

   nir_foreach_phi_src(src, phi) sides[src->pred != b->then_block] =
      node_of(b, src->src, channel);
   return add_select(b, b->condition, sides[0], sides[1]);
}

static px_node_id
add_number(struct builder *b, const nir_load_const_instr *load, unsigned i)
{
   const uint32_t bits = load->def.bit_size == 16
                            ? fui(_mesa_half_to_float(load->value[i].u16))
                            : load->value[i].u32;

   return add_node(b, (struct px_node){PX_NODE_NUMBER, .number = bits}, 0);
}

static px_node_id
add_channel(struct builder *b, nir_instr *instr, unsigned i)
{
   switch (instr->type) {
   case nir_instr_type_load_const:
      return add_number(b, nir_instr_as_load_const(instr), i);
   case nir_instr_type_alu:
      return add_alu(b, nir_instr_as_alu(instr), i);
   case nir_instr_type_intrinsic:
      return add_load(b, nir_instr_as_intrinsic(instr), i);
   case nir_instr_type_phi:
      return add_phi(b, nir_instr_as_phi(instr), i);
   default:
      return 0;
   }
}

/* Returns false if the instruction has an effect that is not understood. */
static bool
add_instruction(struct builder *b, nir_instr *instr)
{
   if (instr->type == nir_instr_type_intrinsic) {
      const nir_intrinsic_instr *intrinsic = nir_instr_as_intrinsic(instr);

      if (intrinsic->intrinsic == nir_intrinsic_store_deref)
         return add_store(b, intrinsic);
      if (!(nir_intrinsic_infos[intrinsic->intrinsic].flags &
            NIR_INTRINSIC_CAN_ELIMINATE))
         return false;
   }

   const nir_def *def = nir_instr_def(instr);
   if (!def)
      return false;
   if (def->bit_size != 32 &&
       (def->bit_size != 16 || instr->type == nir_instr_type_intrinsic))
      return true;

   if (instr->type == nir_instr_type_tex) {
      add_texture(b, nir_instr_as_tex(instr), b->defs[def->index]);
      return true;
   }
   for (unsigned i = 0; i < MIN2(def->num_components, 4u); i++)
      b->defs[def->index][i] = add_channel(b, instr, i);
   return true;
}

static bool add_list(struct builder *b, struct exec_list *list);

static bool /* NOLINTNEXTLINE(misc-no-recursion): as deep as the branches */
add_branch(struct builder *b, nir_if *branch)
{
   const struct colors before = b->colors;

   if (!add_list(b, &branch->then_list))
      return false;
   const struct colors then = b->colors;

   b->colors = before;
   if (!add_list(b, &branch->else_list))
      return false;

   b->condition = node_of(b, branch->condition, 0);
   b->then_block = nir_if_last_then_block(branch);
   for (unsigned i = 0; i < 4; i++) {
      const px_node_id first_else = b->colors.of[0][i];

      /* Buffers that are given one value must stay with one node. */
      for (unsigned n = 0; n < PIPE_MAX_COLOR_BUFS; n++) {
         px_node_id *color = &b->colors.of[n][i];

         *color = n && *color == first_else && then.of[n][i] == then.of[0][i]
                     ? b->colors.of[0][i]
                     : add_select(b, b->condition, then.of[n][i], *color);
      }
   }
   return true;
}

static bool /* NOLINTNEXTLINE(misc-no-recursion): as above */
add_list(struct builder *b, struct exec_list *list)
{
   foreach_list_typed(nir_cf_node, node, node, list)
   {
      if (node->type == nir_cf_node_block) {
         nir_foreach_instr(instr, nir_cf_node_as_block(node))
         {
            if (!add_instruction(b, instr))
               return false;
         }
      } else if (node->type != nir_cf_node_if ||
                 !add_branch(b, nir_cf_node_as_if(node))) {
         return false;
      }
   }
   return true;
}

/* A shader that gives no colour at all may still be a rectangle of depth. */
static bool
may_be_of_use(const struct builder *b, const nir_shader *nir)
{
   const px_node_id *first = b->colors.of[0];

   return !nir->info.outputs_written ||
          (first[0] && first[1] && first[2] && first[3]);
}

void *
px_analyse_shader(struct nir_shader *nir)
{
   nir_function_impl *main = nir_shader_get_entrypoint(nir);
   struct builder b = {.shader.node_count = 1};
   struct px_shader *shader = NULL;

   if (nir->info.fs.early_fragment_tests || nir->info.fs.post_depth_coverage ||
       nir->info.fs.uses_fbfetch_output)
      return NULL;

   b.defs = calloc(main->ssa_alloc + 1, sizeof(*b.defs));
   b.zero = add_node(&b, (struct px_node){PX_NODE_NUMBER}, 0);
   if (b.defs && add_list(&b, &main->body) && may_be_of_use(&b, nir))
      shader = ralloc(nir, struct px_shader);
   if (shader) {
      *shader = b.shader;
      memcpy(shader->colors, b.colors.of, sizeof(shader->colors));
   }
   free(b.defs);
   return shader;
}
