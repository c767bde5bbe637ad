/* SPDX-License-Identifier: MIT */

#include "pipeline/ops/px_program.h"

#include <assert.h>
#include <math.h>
#include <string.h>

void
px_program_init(struct px_program *p, const struct px_key *key,
                const struct px_maps *maps)
{
   memset(p, 0, offsetof(struct px_program, ops));
   p->key = key;
   p->maps = maps;
   px_kernels_init(&p->scalar, PX_TIER_SCALAR);

   p->value_count = PX_FIRST_TEMPORARY;
   for (unsigned i = 0; i < PX_MAX_SAMPLES; i++)
      p->size_B[PX_SOURCE + i] = px_span_pixel_B(&key->source);
   p->size_B[PX_TARGET] = px_span_pixel_B(&key->target);
   p->size_B[PX_ZS] = key->zs.pixel_B;
   p->size_B[PX_RASTER_COLOR] = 4 * sizeof(float);
   p->size_B[PX_RASTER_DEPTH] = sizeof(float);
}

px_value
px_new_value(struct px_program *p, unsigned size_B)
{
   assert(p->value_count < PX_MAX_VALUES && size_B <= PX_MAX_PIXEL_B);
   p->size_B[p->value_count] = size_B;
   return p->value_count++;
}

struct px_op *
px_insert_op(struct px_program *p, unsigned index, enum px_kernel kernel,
             unsigned out_B, px_value a)
{
   struct px_op *op = &p->ops[index];

   assert(p->op_count < PX_MAX_OPS);
   memmove(op + 1, op, (p->op_count++ - index) * sizeof(*op));
   memset(op, 0, sizeof(*op));
   op->kernel = kernel;
   op->out = px_new_value(p, out_B);
   op->in[0] = a;
   return op;
}

struct px_op *
px_emit(struct px_program *p, enum px_kernel kernel, unsigned out_B, px_value a)
{
   return px_insert_op(p, p->op_count, kernel, out_B, a);
}

void
px_remove_op(struct px_program *p, struct px_op *op)
{
   p->op_count--;
   memmove(op, op + 1, (size_t)(&p->ops[p->op_count] - op) * sizeof(*op));
}

unsigned
px_use_count(const struct px_program *p, px_value value)
{
   unsigned count = p->counted == value;

   for (unsigned i = 0; i < p->op_count; i++) {
      for (unsigned j = 0; j < 3; j++)
         count += p->ops[i].in[j] == value;
   }
   return count;
}

struct px_op *
px_sole_producer(struct px_program *p, px_value value)
{
   if (value < PX_FIRST_TEMPORARY || px_use_count(p, value) != 1)
      return NULL;

   struct px_op *op = p->ops;
   while (op->out != value)
      op++;
   return op;
}

void *
px_new_table(struct px_program *p, struct px_lookup *lookup, size_t size_B)
{
   if (size_B > sizeof(p->tables) - p->table_used_B)
      return NULL;

   uint8_t *table = p->tables + p->table_used_B;
   p->table_used_B += size_B;
   lookup->table = table;
   lookup->table_B = size_B;
   return table;
}

struct px_elementwise
px_as_elementwise(const struct px_program *p, const struct px_op *op)
{
   unsigned channels;

   switch (op->kernel) {
   case PX_CONVERT:
   case PX_CONVERT_WIDE:
      channels = op->args.convert.channels;
      break;
   case PX_MAP8:
   case PX_GATHER32:
      channels = op->args.lookup.channels;
      break;
   case PX_INTEGER:
      channels = op->args.integer.channels;
      break;
   default:
      return (struct px_elementwise){0};
   }
   return (struct px_elementwise){channels, p->size_B[op->in[0]] / channels,
                                  p->size_B[op->out] / channels};
}

static uint32_t
type_max(enum px_type type)
{
   return UINT32_MAX >>
          (32 - 8 * px_type_B(type) + (type == PX_S8 || type == PX_S16));
}

bool
px_only_needs_rescale(const struct px_op *op)
{
   const struct px_convert *k = &op->args.convert;

   if (op->kernel != PX_CONVERT || !px_can_rescale(k->in_type, k->out_type) ||
       k->scaled || k->high != 1 || k->low > 0)
      return false;
   for (unsigned i = 0; i < 4; i++) {
      if (k->lanes.in_max[i] != type_max(k->in_type) ||
          k->lanes.out_max[i] != type_max(k->out_type))
         return false;
   }
   return true;
}

unsigned
px_op_cost_ps(const struct px_program *p, const struct px_op *op,
              const struct px_kernels *tier)
{
   const unsigned channels = op->kernel == PX_REPACK
                                ? op->args.repack.count
                                : px_as_elementwise(p, op).channels;

   return px_kernel_cost_ps(tier,
                            px_only_needs_rescale(op) ? PX_RESCALE : op->kernel,
                            channels, p->size_B[op->in[0]], p->size_B[op->out]);
}

void
px_evaluate(const struct px_program *p, const struct px_op *op, uint8_t *out,
            const uint8_t *in, size_t count_px)
{
   p->scalar.span[op->kernel](&op->args, out, in, NULL, NULL, count_px);
}

struct px_shuffle *
px_make_shuffle(const struct px_program *p, struct px_op *op)
{
   struct px_shuffle *shuffle = &op->args.shuffle;

   op->kernel = PX_SHUFFLE;
   *shuffle = (struct px_shuffle){
      .in_B = p->size_B[op->in[0]],
      .out_B = p->size_B[op->out],
   };
   memset(shuffle->from, PX_NO_BYTE, sizeof(shuffle->from));
   return shuffle;
}

bool
px_fuse_converts(const struct px_op *first, struct px_op *second)
{
   const struct px_convert *a = &first->args.convert;
   struct px_convert *b = &second->args.convert;

   /* An op scales once, and only before it clamps. */
   if (first->kernel != PX_CONVERT || a->out_type != PX_F32 ||
       b->in_type != PX_F32 || a->channels != b->channels ||
       (b->scaled && (a->scaled || a->clamped)))
      return false;
   if (second->kernel == PX_CONVERT &&
       !px_convert_is_direct(a->in_type, b->out_type))
      return false;

   struct px_convert fused = *a;
   fused.out_type = b->out_type;
   memcpy(fused.lanes.out_max, b->lanes.out_max, sizeof(b->lanes.out_max));
   if (b->scaled) {
      fused.scaled = true;
      memcpy(fused.lanes.scale, b->lanes.scale, sizeof(b->lanes.scale));
      memcpy(fused.lanes.bias, b->lanes.bias, sizeof(b->lanes.bias));
   }
   if (b->clamped) {
      fused.low = a->clamped ? fmax(a->low, b->low) : b->low;
      fused.high = a->clamped ? fmin(a->high, b->high) : b->high;
      fused.clamped = true;
   }

   *b = fused;
   second->in[0] = first->in[0];
   return true;
}
