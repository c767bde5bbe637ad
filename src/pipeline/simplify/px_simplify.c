/* SPDX-License-Identifier: MIT */

/* Applies the rules until none fits, and holds those that only remove ops. */

#include "pipeline/simplify/px_simplify.h"
#include "pipeline/simplify/px_rules.h"

#include <string.h>

#include "kernels/px_families.h"

#define RULE(name)                                                             \
   static bool name(struct px_program *p, struct px_op *op,                    \
                    const struct px_kernels *tier __attribute__((unused)))

RULE(remove_unused)
{
   if (op->out < PX_FIRST_TEMPORARY || px_use_count(p, op->out))
      return false;
   px_remove_op(p, op);
   return true;
}

/* Whether a conversion takes whole unsigned ranges to whole ranges. */
static bool
only_rescales(const struct px_op *op)
{
   const struct px_convert *k = &op->args.convert;

   return (op->kernel == PX_CONVERT || op->kernel == PX_CONVERT_WIDE) &&
          !k->scaled && !k->snorm && !k->only_24_bits && k->high == 1 &&
          !px_type_is_float(k->in_type) && !px_type_is_float(k->out_type) &&
          px_lanes_are_alike(op, 0, 1) && px_lanes_are_alike(op, 0, 2) &&
          px_lanes_are_alike(op, 0, 3);
}

/* The bytes in a max of 0xff, 0xffff and so on, or 0. */
static unsigned
whole_bytes(uint32_t max)
{
   for (unsigned size_B = 1; size_B <= 4; size_B++) {
      if (max == px_low_bits(8 * size_B))
         return size_B;
   }
   return 0;
}

/* 0xab / 0xff is 0xabab / 0xffff, so widening by a whole factor repeats bytes.
 * With a factor of 1 nothing happens: the round trip is exact up to 24 bits in
 * float, and up to 32 in double.
 */
static bool
repeat_bytes(struct px_program *p, struct px_op *op, const struct px_convert *k)
{
   const unsigned from_B = whole_bytes(k->lanes.in_max[0]);
   const unsigned to_B = whole_bytes(k->lanes.out_max[0]);
   const unsigned in_B = px_type_B(k->in_type), out_B = px_type_B(k->out_type);

   /* Integer colours are given a max that is not their type's. */
   if (!from_B || !to_B || to_B % from_B || (from_B != in_B && from_B != 3) ||
       (to_B > 2 && to_B != from_B && op->kernel != PX_CONVERT_WIDE) ||
       k->in_type == PX_S8 || k->in_type == PX_S16)
      return false;

   const unsigned channels = k->channels;
   struct px_shuffle *shuffle = px_make_shuffle(p, op);
   for (unsigned lane = 0; lane < channels; lane++) {
      for (unsigned i = 0; i < to_B; i++)
         shuffle->from[lane * out_B + i] = lane * in_B + i % from_B;
   }
   return true;
}

RULE(convert_to_shuffle)
{
   if (only_rescales(op))
      return repeat_bytes(p, op, &op->args.convert);

   /* There is no one op from 16 or 24 bits to as many, but the same holds. */
   struct px_op *first = px_sole_producer(p, op->in[0]);
   struct px_op both = *op;
   if (op->kernel != PX_CONVERT || !first)
      return false;

   both.kernel = PX_CONVERT_WIDE;
   if (!px_fuse_converts(first, &both) || !only_rescales(&both) ||
       both.args.convert.lanes.in_max[0] !=
          both.args.convert.lanes.out_max[0] ||
       !repeat_bytes(p, &both, &both.args.convert))
      return false;
   *op = both;
   return true;
}

static bool
is_identity(const struct px_op *op)
{
   const union px_args *k = &op->args;

   switch (op->kernel) {
   case PX_SHUFFLE:
      for (unsigned i = 0; i < k->shuffle.out_B; i++) {
         if (k->shuffle.from[i] != i)
            return false;
      }
      return k->shuffle.in_B == k->shuffle.out_B;
   case PX_CONVERT:
      return k->convert.in_type == PX_F32 && k->convert.out_type == PX_F32 &&
             !k->convert.scaled && !k->convert.clamped;
   case PX_MAP8:
      for (unsigned i = 0; i < k->lookup.table_B; i++) {
         if (((const uint8_t *)k->lookup.table)[i] != i % 256)
            return false;
      }
      return true;
   case PX_INTEGER:
      return !k->integer.left_b && !k->integer.right_b && !k->integer.add &&
             k->integer.high + 1 == k->integer.low &&
             k->integer.mask == UINT32_MAX;
   default:
      return false;
   }
}

RULE(remove_identity)
{
   if (!is_identity(op))
      return false;

   for (unsigned i = 0; i < p->op_count; i++) {
      for (unsigned j = 0; j < 3; j++) {
         if (p->ops[i].in[j] == op->out)
            p->ops[i].in[j] = op->in[0];
      }
   }
   if (p->counted == op->out)
      p->counted = op->in[0];
   px_remove_op(p, op);
   return true;
}

RULE(fuse_converts)
{
   const struct px_op *first = px_sole_producer(p, op->in[0]);

   /* One op from integers to integers would round differently. */
   return op->kernel == PX_CONVERT && first && first->kernel == PX_CONVERT &&
          (px_type_is_float(first->args.convert.in_type) ||
           px_type_is_float(op->args.convert.out_type)) &&
          px_fuse_converts(first, op);
}

RULE(fuse_shuffles)
{
   const struct px_op *first = px_sole_producer(p, op->in[0]);
   struct px_shuffle *second = &op->args.shuffle;

   if (op->kernel != PX_SHUFFLE || !first || first->kernel != PX_SHUFFLE)
      return false;

   for (unsigned i = 0; i < second->out_B; i++) {
      if (second->from[i] != PX_NO_BYTE) {
         second->constant[i] = first->args.shuffle.constant[second->from[i]];
         second->from[i] = first->args.shuffle.from[second->from[i]];
      }
   }
   second->in_B = first->args.shuffle.in_B;
   op->in[0] = first->in[0];
   return true;
}

/* A shuffle that takes no byte needs no op before it. */
RULE(skip_to_constant)
{
   const struct px_op *first = px_sole_producer(p, op->in[0]);

   if (op->kernel != PX_SHUFFLE || !first ||
       !px_as_elementwise(p, first).channels)
      return false;
   for (unsigned i = 0; i < op->args.shuffle.out_B; i++) {
      if (op->args.shuffle.from[i] != PX_NO_BYTE)
         return false;
   }
   op->in[0] = first->in[0];
   op->args.shuffle.in_B = p->size_B[op->in[0]];
   return true;
}

/* Two shuffles of one pixel, merged by whole bytes, are one shuffle. */
RULE(merge_to_shuffle)
{
   if (op->kernel != PX_MERGE || op->in[2])
      return false;

   const struct px_op *sides[2] = {px_sole_producer(p, op->in[1]),
                                   px_sole_producer(p, op->in[0])};
   if (!sides[0] || !sides[1] || sides[0]->kernel != PX_SHUFFLE ||
       sides[1]->kernel != PX_SHUFFLE || sides[0]->in[0] != sides[1]->in[0])
      return false;

   struct px_shuffle shuffle = sides[0]->args.shuffle;
   for (unsigned i = 0; i < shuffle.out_B; i++) {
      const uint8_t write = op->args.merge.write[i];
      if (write != 0 && write != 0xff)
         return false;
      shuffle.from[i] = sides[write & 1]->args.shuffle.from[i];
      shuffle.constant[i] = sides[write & 1]->args.shuffle.constant[i];
   }

   *op = (struct px_op){PX_SHUFFLE, op->out, {sides[0]->in[0]}};
   op->args.shuffle = shuffle;
   return true;
}

/* A linear filter of bytes can reorder them as it narrows them. */
RULE(shuffle_into_filter)
{
   const struct px_shuffle *shuffle = &op->args.shuffle;
   struct px_op *filter = px_sole_producer(p, op->in[0]);

   if (op->kernel != PX_SHUFFLE || shuffle->in_B != 4 || shuffle->out_B != 4 ||
       !filter || filter->kernel != PX_RESAMPLE ||
       p->key->zoomed != PX_LINEAR || is_identity(op))
      return false;

   struct px_mean *k = &filter->args.mean;
   if (k->averaging == PX_OF_FLOATS || k->reorder.moves || k->reorder.set)
      return false;

   for (unsigned i = 0; i < 4; i++) {
      const bool is_constant = shuffle->from[i] == PX_NO_BYTE;

      k->reorder.moves |= (is_constant ? 0x80 : shuffle->from[i] ^ i) << 8 * i;
      k->reorder.set |= (uint32_t)(is_constant ? shuffle->constant[i] : 0)
                        << 8 * i;
      op->args.shuffle.from[i] = i;
   }
   return true;
}

/* The op before a store can write the buffer itself. */
static void
store_directly(struct px_program *p)
{
   for (unsigned i = 1; i < p->op_count; i++) {
      struct px_op *store = &p->ops[i], *op = store - 1;

      if (store->kernel == PX_COPY && px_sole_producer(p, store->in[0]) == op &&
          op->kernel < PX_SPAN_KERNEL_COUNT &&
          !(op->kernel == PX_SHUFFLE && op->in[0] == store->out)) {
         op->out = store->out;
         px_remove_op(p, store);
      }
   }
}

/* An earlier rule is tried on the whole program before a later one. */
static px_rule *const rules[] = {
   remove_unused,       remove_identity,        fuse_converts,
   convert_to_shuffle,  fuse_shuffles,          merge_to_shuffle,
   skip_to_constant,    px_convert_into_fields, px_shuffle_into_fields,
   px_fold_lookups,     px_sink_shuffle,        px_hoist_shuffle,
   px_fold_palette,     px_convert_to_lookup,   px_sum_into_gather,
   shuffle_into_filter, px_convert_to_repack,   px_convert_to_rescale,
   px_join_into_gather, px_depth_into_convert,
};

static bool
apply_a_rule(struct px_program *p, const struct px_kernels *tier)
{
   /* No rule needs more room than this. */
   if (p->op_count + 2 > PX_MAX_OPS || p->value_count + 4 > PX_MAX_VALUES)
      return false;

   for (size_t r = 0; r < sizeof(rules) / sizeof(rules[0]); r++) {
      for (unsigned i = 0; i < p->op_count; i++) {
         if (rules[r](p, &p->ops[i], tier))
            return true;
      }
   }
   return false;
}

void
px_program_simplify(struct px_program *p, const struct px_kernels *tier)
{
   while (apply_a_rule(p, tier))
      continue;
   for (unsigned i = 0; i < p->op_count; i++)
      px_shuffles_into_map(p, &p->ops[i]);
   for (unsigned i = p->op_count; i-- > 0;) {
      struct px_op *op = &p->ops[i];

      if (!remove_unused(p, op, tier) && op->kernel == PX_SHUFFLE)
         remove_identity(p, op, tier);
   }
   store_directly(p);
}
