/* SPDX-License-Identifier: MIT */

/* Rules that move a shuffle across an op which treats each channel alone, so
 * that the op sees fewer channels, or the shuffle fewer bytes.
 */

#include "pipeline/simplify/px_rules.h"

#include <string.h>

#define UNUSED_TIER const struct px_kernels *tier __attribute__((unused))

/* An op's constants by lane begin its arguments, as rows of four words. */
static size_t
lane_rows(const struct px_op *op)
{
   _Static_assert(offsetof(struct px_convert, lanes) == 0 &&
                     offsetof(struct px_lookup, start) == 0,
                  "lanes come first");

   if (op->kernel == PX_CONVERT || op->kernel == PX_CONVERT_WIDE)
      return sizeof(struct px_convert_lanes) / 16;
   return op->kernel == PX_INTEGER ? 0 : 1;
}

bool
px_lanes_are_alike(const struct px_op *op, unsigned a, unsigned b)
{
   const uint8_t *rows = (const uint8_t *)&op->args;

   for (size_t i = 0; i < lane_rows(op); i++, rows += 16) {
      if (memcmp(rows + (size_t)4 * a, rows + (size_t)4 * b, 4) != 0)
         return false;
   }
   return true;
}

/* Some of an op's channels, in a new order. */
struct lanes {
   unsigned count;
   uint8_t old[4];
};

static unsigned
index_of(const struct lanes *lanes, unsigned old)
{
   unsigned i = 0;

   while (i < lanes->count && lanes->old[i] != old)
      i++;
   return i;
}

static bool
is_reordered(const struct lanes *lanes)
{
   for (unsigned i = 0; i < lanes->count; i++) {
      if (lanes->old[i] != i)
         return true;
   }
   return false;
}

/* Constants repeat every four elements, and a byte map has none or four. */
static bool
kernel_takes(const struct px_op *op, const struct lanes *lanes)
{
   if (lanes->count == 4 || (lanes->count == 2 && op->kernel != PX_MAP8))
      return true;

   for (unsigned i = 1; i < lanes->count; i++) {
      if (!px_lanes_are_alike(op, lanes->old[0], lanes->old[i]))
         return false;
   }
   return lanes->count > 0;
}

static void
keep_lanes(struct px_op *op, const struct lanes *lanes)
{
   uint8_t *rows = (uint8_t *)&op->args;

   for (size_t i = 0; i < lane_rows(op); i++, rows += 16) {
      uint32_t old[4];
      memcpy(old, rows, sizeof(old));
      for (size_t j = 0; j < 4; j++)
         memcpy(rows + 4 * j, &old[lanes->old[j % lanes->count]], 4);
   }

   if (op->kernel == PX_INTEGER)
      op->args.integer.channels = lanes->count;
   else if (op->kernel == PX_MAP8 || op->kernel == PX_GATHER32)
      op->args.lookup.channels = lanes->count;
   else
      op->args.convert.channels = lanes->count;
}

/* Makes `op` work on `lanes` alone, through a shuffle before it that takes them
 * and one after it that puts them back; returns the second, to be filled in.
 */
static struct px_shuffle *
narrow_op(struct px_program *p, struct px_op *op, const struct lanes *lanes)
{
   const struct px_elementwise e = px_as_elementwise(p, op);
   const unsigned index = op - p->ops;
   const px_value result = op->out;

   struct px_op *before =
      px_insert_op(p, index, PX_SHUFFLE, lanes->count * e.in_B, op->in[0]);
   struct px_shuffle *take = px_make_shuffle(p, before);
   for (unsigned i = 0; i < take->out_B; i++)
      take->from[i] = lanes->old[i / e.in_B] * e.in_B + i % e.in_B;

   op = before + 1;
   keep_lanes(op, lanes);
   op->in[0] = before->out;
   op->out = px_new_value(p, lanes->count * e.out_B);

   struct px_op *after = px_insert_op(p, index + 2, PX_SHUFFLE, 0, op->out);
   after->out = result;
   return px_make_shuffle(p, after);
}

static void
put_lane(struct px_shuffle *shuffle, unsigned size_B, unsigned to,
         unsigned from)
{
   for (unsigned i = 0; i < size_B; i++)
      shuffle->from[to * size_B + i] = from * size_B + i;
}

/* The lowest byte that a lane takes; PX_NO_BYTE if it is constant. */
static unsigned
lowest_source(const struct px_shuffle *shuffle, unsigned lane, unsigned size_B)
{
   unsigned lowest = PX_NO_BYTE;

   for (unsigned i = lane * size_B; i < (lane + 1) * size_B; i++)
      lowest = shuffle->from[i] < lowest ? shuffle->from[i] : lowest;
   return lowest;
}

static bool
same_source(const struct px_shuffle *shuffle, size_t a, size_t b, size_t size_B)
{
   return !memcmp(shuffle->from + a * size_B, shuffle->from + b * size_B,
                  size_B) &&
          !memcmp(shuffle->constant + a * size_B,
                  shuffle->constant + b * size_B, size_B);
}

/* Whether it only moves whole lanes, to the places that `from` gives. */
static bool
only_reorders(const struct px_shuffle *shuffle, const uint8_t from[4],
              unsigned size_B)
{
   for (unsigned i = 0; i < shuffle->out_B; i++) {
      if (shuffle->from[i] != from[i / size_B] * size_B + i % size_B)
         return false;
   }
   return shuffle->in_B == shuffle->out_B;
}

/* Channels that a shuffle repeats or makes up are computed once, or never. */
bool
px_sink_shuffle(struct px_program *p, struct px_op *op, UNUSED_TIER)
{
   const struct px_elementwise e = px_as_elementwise(p, op);
   const struct px_op *first = px_sole_producer(p, op->in[0]);

   if (!e.channels || !first || first->kernel != PX_SHUFFLE)
      return false;

   const struct px_shuffle shuffle = first->args.shuffle;
   struct lanes lanes = {0};
   uint8_t stands_for[4] = {0};

   /* In the order of the source, where they may need no shuffle at all. */
   for (unsigned at_B = 0; at_B < shuffle.in_B; at_B++) {
      for (unsigned lane = 0; lane < e.channels; lane++) {
         if (lowest_source(&shuffle, lane, e.in_B) != at_B)
            continue;

         unsigned i = 0;
         while (i < lanes.count &&
                !(same_source(&shuffle, lane, lanes.old[i], e.in_B) &&
                  px_lanes_are_alike(op, lane, lanes.old[i])))
            i++;
         if (i == lanes.count)
            lanes.old[lanes.count++] = lane;
         stands_for[lane] = i;
      }
   }

   if (!kernel_takes(op, &lanes) ||
       (lanes.count == e.channels &&
        (e.out_B >= e.in_B || !is_reordered(&lanes) ||
         !only_reorders(&shuffle, stands_for, e.in_B))))
      return false;

   uint8_t constant[PX_MAX_PIXEL_B];
   px_evaluate(p, op, constant, shuffle.constant, 1);

   struct px_shuffle *after = narrow_op(p, op, &lanes);
   for (size_t lane = 0; lane < e.channels; lane++) {
      if (lowest_source(&shuffle, lane, e.in_B) != PX_NO_BYTE) {
         put_lane(after, e.out_B, lane, stands_for[lane]);
      } else {
         memcpy(after->constant + lane * e.out_B, constant + lane * e.out_B,
                e.out_B);
      }
   }
   return true;
}

/* Channels that a shuffle drops are not computed. */
bool
px_hoist_shuffle(struct px_program *p, struct px_op *op, UNUSED_TIER)
{
   struct px_op *first = px_sole_producer(p, op->in[0]);

   if (op->kernel != PX_SHUFFLE || !first)
      return false;

   const struct px_elementwise e = px_as_elementwise(p, first);
   const struct px_op *earlier = px_sole_producer(p, first->in[0]);
   struct lanes lanes = {0};

   for (unsigned i = 0; i < op->args.shuffle.out_B && e.channels; i++) {
      const unsigned from = op->args.shuffle.from[i];
      if (from != PX_NO_BYTE && index_of(&lanes, from / e.out_B) == lanes.count)
         lanes.old[lanes.count++] = from / e.out_B;
   }

   const bool is_cheaper_before =
      e.in_B < e.out_B || (earlier && earlier->kernel == PX_SHUFFLE);
   if (!kernel_takes(first, &lanes) ||
       (lanes.count == e.channels &&
        (!is_cheaper_before || !is_reordered(&lanes))))
      return false;

   struct px_shuffle *after = narrow_op(p, first, &lanes);
   for (unsigned i = 0; i < lanes.count; i++)
      put_lane(after, e.out_B, lanes.old[i], i);
   return true;
}

static bool
reorder_split(const struct px_op *split, struct px_op *op)
{
   const struct px_shuffle shuffle = op->args.shuffle;

   op->kernel = PX_SPLIT8;
   op->in[0] = split->in[0];
   op->args.packed = split->args.packed;
   for (unsigned i = 0; i < 4; i++) {
      op->args.packed.fields[i] =
         shuffle.from[i] == PX_NO_BYTE
            ? (struct px_packed_field){.add =
                                          shuffle.constant[i] * PX_SPLIT_ONE}
            : split->args.packed.fields[shuffle.from[i]];
   }
   return true;
}

static bool
reorder_join(const struct px_op *first, struct px_op *join)
{
   const struct px_shuffle *shuffle = &first->args.shuffle;
   struct px_packed packed = {.set = join->args.packed.set};

   for (unsigned i = 0; i < 4; i++) {
      const struct px_packed_field field = join->args.packed.fields[i];
      const unsigned from = shuffle->from[i];

      if (from == PX_NO_BYTE || !field.mul) {
         packed.set |=
            (shuffle->constant[i] * field.mul + 0x4000) >> 15 << field.shift_b;
      } else if (packed.fields[from].mul) {
         return false;
      } else {
         packed.fields[from] = field;
      }
   }
   join->args.packed = packed;
   join->in[0] = first->in[0];
   return true;
}

/* Packed fields can go to, or come from, any of the four bytes. */
bool
px_shuffle_into_fields(struct px_program *p, struct px_op *op, UNUSED_TIER)
{
   const struct px_op *first = px_sole_producer(p, op->in[0]);

   if (first && first->kernel == PX_SPLIT8 && op->kernel == PX_SHUFFLE &&
       op->args.shuffle.out_B == 4)
      return reorder_split(first, op);
   if (first && first->kernel == PX_SHUFFLE && op->kernel == PX_JOIN8 &&
       first->args.shuffle.in_B == 4)
      return reorder_join(first, op);
   return false;
}
