/* SPDX-License-Identifier: MIT */

/* Binds a program: kernels, registers, and its tables in one allocation. */

#include "pipeline/bind/px_plan.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "kernels/px_families.h"
#include "pipeline/ops/px_compare.h"
#include "pipeline/plan/px_planner.h"
#include "pipeline/simplify/px_simplify.h"
#include "pixelpipe/fpu.h"

#define BIT(kernel) (UINT64_C(1) << (kernel))

static const uint64_t float_kernels =
   BIT(PX_CONVERT) | BIT(PX_CONVERT_WIDE) | BIT(PX_SUM) | BIT(PX_WEIGH) |
   BIT(PX_TO_UFLOAT) | BIT(PX_FROM_RGB9E5) | BIT(PX_TO_RGB9E5) |
   BIT(PX_TO_SRGB) | BIT(PX_SHADE) | BIT(PX_DIM8) | BIT(PX_BLEND32) |
   BIT(PX_SUM_WIDE) | BIT(PX_GATHER_SUM) | BIT(PX_REPACK) | BIT(PX_MEAN) |
   BIT(PX_LERP32);

struct binder {
   const struct px_program *program;
   struct px_plan *plan;
   unsigned first_image_op;
   uint8_t register_of[PX_MAX_VALUES];
   uint8_t uses_left[PX_MAX_VALUES];
   uint32_t taken, kept; /* a bit for each temporary */
   uint8_t *tables;
};

static size_t
align_table(size_t size_B)
{
   return (size_B + 63) & ~(size_t)63;
}

/* With `space` NULL, only measures. */
static size_t
bind_table(union px_args *args, enum px_kernel kernel,
           const struct px_kernels *kernels, void *space)
{
   if (kernel == PX_SHUFFLE) {
      return px_shuffle_prepare(&args->shuffle, kernels, space) *
             sizeof(struct px_permute);
   }
   if (!px_is_lookup(kernel))
      return 0;

   const size_t table_B = args->lookup.table_B;
   const bool has_second_form = kernels->window_B && kernel != PX_TO_SRGB &&
                                kernels->fast_lookup != (kernel == PX_MAP8);
   if (space) {
      args->lookup.table = memcpy(space, args->lookup.table, table_B);
      if (has_second_form)
         px_lookup_prepare(kernel, space, table_B);
   }
   return align_table(has_second_form ? 2 * table_B : table_B);
}

static uint8_t
take_register(struct binder *b, px_value value)
{
   if (value >= PX_FIRST_TEMPORARY) {
      const unsigned free = (unsigned)__builtin_ctz(~(b->taken | b->kept));

      assert(free < PX_MAX_TEMPORARIES);
      if (b->uses_left[value])
         b->taken |= 1u << free;
      if (free >= b->plan->temporary_count)
         b->plan->temporary_count = free + 1;
      b->register_of[value] = PX_FIRST_TEMPORARY + free;
   }
   return b->register_of[value];
}

/* For a value that outlives one pass over the steps that use it. */
static struct px_register
keep_register(struct binder *b, px_value value)
{
   if (value >= PX_FIRST_TEMPORARY)
      b->kept |= 1u << (b->register_of[value] - PX_FIRST_TEMPORARY);
   return (struct px_register){b->register_of[value],
                               b->program->size_B[value]};
}

static struct px_access *
access_of(struct px_plan *plan, px_value value)
{
   if (value >= PX_SOURCE && value < PX_TARGET)
      return &plan->source;
   return value == PX_TARGET ? &plan->target
          : value == PX_ZS   ? &plan->zs
                             : NULL;
}

static void
bind_step(struct binder *b, const struct px_op *op, bool is_constant)
{
   struct px_plan *plan = b->plan;
   struct px_step *step = &plan->steps[plan->step_count++];
   const struct px_kernels *kernels =
      is_constant ? &b->program->scalar : plan->kernels;

   step->run = kernels->span[op->kernel];
   step->kernel = op->kernel;
   step->args = op->args;
   step->out = take_register(b, op->out);
   for (unsigned i = 0; i < 3; i++)
      step->in[i] = b->register_of[op->in[i]];
   b->tables += bind_table(&step->args, op->kernel, kernels, b->tables);

   if (!is_constant) {
      plan->kernels_used |= BIT(op->kernel);
      plan->fragment_ps += px_op_cost_ps(b->program, op, kernels);
      plan->uses_floats |=
         (BIT(op->kernel) & float_kernels) ||
         (op->kernel == PX_TEST_RANGE && op->args.range.is_float);
   }
}

static void
bind_op(struct binder *b, unsigned index)
{
   const struct px_op *op = &b->program->ops[index];
   struct px_plan *plan = b->plan;

   if (op->kernel == PX_FILL) {
      /* The one pixel is repeated in the register that holds it. */
      b->register_of[op->out] = b->register_of[op->in[0]];
      if (op->in[0] < PX_FIRST_TEMPORARY) {
         struct px_op copy = {PX_COPY, op->out, {op->in[0]}};
         copy.args.merge.pixel_B = b->program->size_B[op->out];
         bind_step(b, &copy, true);
      }
      plan->uniforms[plan->uniform_count++] = keep_register(b, op->out);
      plan->first_image_step = plan->first_fragment_step = plan->step_count;
   } else if (op->kernel == PX_RESAMPLE) {
      plan->zoom_in = keep_register(b, op->in[0]);
      take_register(b, op->out);
      plan->zoom_out = keep_register(b, op->out);
      plan->first_fragment_step = plan->step_count;
      plan->filter = op->args.mean;
      plan->uses_floats |= px_key_filters(&plan->key);
      plan->cell_ps = plan->fragment_ps;
      plan->fragment_ps = 0;
   } else {
      bind_step(b, op, index < b->first_image_op);
   }

   if (access_of(plan, op->out))
      access_of(plan, op->out)->writes = true;
   for (unsigned i = 0; i < 3; i++) {
      const px_value in = op->in[i];
      if (access_of(plan, in))
         access_of(plan, in)->reads = true;
      if (in >= PX_FIRST_TEMPORARY && --b->uses_left[in] == 0)
         b->taken &= ~(1u << (b->register_of[in] - PX_FIRST_TEMPORARY));
   }
}

/* The first value that needs a buffer is PX_SOURCE if planes may be bounced. */
static uint32_t
choose_chunk_px(const struct binder *b, px_value first_buffered)
{
   const struct px_program *p = b->program;
   uint32_t chunk_px = PX_REGISTER_B / 4;

   for (unsigned i = 0; i < p->op_count; i++) {
      const struct px_op *op = &p->ops[i];
      if (i < b->first_image_op && op->kernel != PX_FILL)
         continue;

      const px_value values[] = {op->out, op->in[0], op->in[1]};
      for (unsigned j = 0; j < 3; j++) {
         while (values[j] >= first_buffered &&
                chunk_px * p->size_B[values[j]] > PX_REGISTER_B)
            chunk_px /= 2;
      }
   }
   return chunk_px;
}

static bool
only_paints(const struct px_plan *plan)
{
   static const uint8_t all[4] = {0xff, 0xff, 0xff, 0xff};
   const struct px_fragment_ops *f = &plan->key.fragment;

   if (plan->key.data != PX_DATA_BITMAP || !plan->target.writes || f->count ||
       f->alpha_test || f->alpha_to_coverage || f->stencil_test ||
       plan->key.target.pixel_B != 4 ||
       (plan->zs.reads && plan->key.zs.pixel_B != 4))
      return false;

   const struct px_step *last = &plan->steps[plan->step_count - 1];
   return last->kernel == PX_MERGE &&
          last->in[0] == plan->uniforms[plan->uniform_count - 1].number &&
          !memcmp(last->args.merge.write, all, sizeof(all));
}

static bool
only_stores_solid(const struct px_plan *plan)
{
   return plan->key.data == PX_DATA_SOLID && plan->key.target.pixel_B >= 4 &&
          plan->uniform_count == 1 &&
          plan->step_count == plan->first_image_step + 1 &&
          plan->steps[plan->first_image_step].kernel == PX_COPY;
}

/* Finds the plans that the runner has a shorter way for. */
static void
recognize(struct px_plan *plan)
{
   const struct px_step *first = plan->steps + plan->first_image_step;
   const struct px_step *store = plan->steps + plan->first_fragment_step;
   const struct px_field *z = px_layout_find(&plan->key.zs, PX_DEPTH);

   plan->copies = plan->step_count == plan->first_image_step + 1 &&
                  first->kernel == PX_COPY && first->in[0] == PX_SOURCE &&
                  plan->key.source.pixel_B && plan->key.target.pixel_B &&
                  !plan->key.zoomed;
   plan->stores_zoomed = plan->zoom_out.number && plan->key.target.pixel_B &&
                         !plan->counted &&
                         plan->step_count == plan->first_fragment_step + 1 &&
                         store->kernel == PX_COPY && store->out == PX_TARGET &&
                         store->in[0] == plan->zoom_out.number;
   plan->fills =
      (plan->key.data == PX_DATA_CONSTANT || only_stores_solid(plan)) &&
      plan->target.writes && plan->key.target.pixel_B &&
      16 % plan->key.target.pixel_B == 0;
   for (const struct px_step *step = first;
        plan->fills && step < plan->steps + plan->step_count; step++) {
      for (size_t i = 0; step->kernel == PX_MERGE && i < sizeof(plan->kept);
           i++)
         plan->kept[i] = ~step->args.merge.write[i];
   }
   plan->paints = only_paints(plan);
   if (plan->paints && plan->zs.reads) {
      plan->depth_field = px_depth_order_bits(z);
      plan->depth_write =
         plan->zs.writes ? px_low_bits(z->size_b) << z->shift_b : 0;
   }
}

static struct px_plan *
bind(struct px_program *p, const struct px_kernels *kernels)
{
   struct binder b = {.program = p};
   const size_t steps_B = align_table(sizeof(struct px_plan) +
                                      p->op_count * sizeof(struct px_step));
   size_t size_B = steps_B;

   for (unsigned i = 0; i < p->op_count; i++) {
      size_B += bind_table(&p->ops[i].args, p->ops[i].kernel, kernels, NULL);
      if (p->ops[i].kernel == PX_FILL)
         b.first_image_op = i + 1;
   }
   for (unsigned value = 0; value < p->value_count; value++) {
      b.register_of[value] = value;
      b.uses_left[value] = px_use_count(p, value);
   }

   b.plan = aligned_alloc(64, size_B);
   if (!b.plan)
      return NULL;
   *b.plan = (struct px_plan){.key = *p->key, .kernels = kernels};
   b.tables = (uint8_t *)b.plan + steps_B;

   for (unsigned i = 0; i < p->op_count; i++)
      bind_op(&b, i);
   b.plan->counted = b.register_of[p->counted];
   b.plan->chunk_px = choose_chunk_px(&b, PX_SOURCE);
   b.plan->row_chunk_px = b.plan->uniform_count || !p->key->source.pixel_B
                             ? b.plan->chunk_px
                             : choose_chunk_px(&b, PX_FIRST_TEMPORARY);
   recognize(b.plan);
   return b.plan;
}

struct px_plan *
px_plan_create(const struct px_key *key, const struct px_maps *maps,
               const struct px_kernels *kernels, bool simplify)
{
   struct px_program *program = malloc(sizeof(*program));
   if (!program)
      return NULL;

   const uint64_t fpu = px_fpu_enter();
   px_program_build(program, key, maps);
   if (simplify)
      px_program_simplify(program, kernels);
   px_fpu_leave(fpu);

   struct px_plan *plan = bind(program, kernels);
   free(program);
   return plan;
}
