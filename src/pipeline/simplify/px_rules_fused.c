/* SPDX-License-Identifier: MIT */

/* The last rules, which choose kernels that do the work of several ops in one
 * pass, or of one op with fewer instructions.
 */

#include "pipeline/simplify/px_rules.h"

#include <math.h>
#include <string.h>

#include "kernels/px_families.h"

#define UNUSED_TIER const struct px_kernels *tier __attribute__((unused))

/* A conversion and its neighbours, any of which may be absent. */
struct chain {
   const struct px_op *swap, *split, *before, *convert, *after, *join;
};

static struct px_op *
producer_of(struct px_program *p, const struct px_op *op, enum px_kernel kernel)
{
   struct px_op *producer = px_sole_producer(p, op->in[0]);

   return producer && producer->kernel == kernel ? producer : NULL;
}

static struct px_op *
consumer_of(struct px_program *p, const struct px_op *op, enum px_kernel kernel)
{
   for (struct px_op *next = p->ops; next < p->ops + p->op_count; next++) {
      if (next->kernel == kernel && next->in[0] == op->out)
         return px_use_count(p, op->out) == 1 ? next : NULL;
   }
   return NULL;
}

static bool
is_word(const struct px_program *p, px_value value)
{
   return p->size_B[value] == 2 || p->size_B[value] == 4;
}

static struct chain
find_chain(struct px_program *p, const struct px_op *convert)
{
   struct chain c = {.convert = convert};

   c.before = producer_of(p, convert, PX_SHUFFLE);
   const struct px_op *first = c.before ? c.before : convert;
   c.split = producer_of(p, first,
                         convert->args.convert.in_type == PX_U8 ? PX_SPLIT8
                                                                : PX_SPLIT32);
   if (c.split)
      c.swap = producer_of(p, c.split, PX_SHUFFLE);
   if (c.swap && !is_word(p, c.swap->in[0]))
      c.swap = NULL;
   if (c.before && !c.split && !is_word(p, c.before->in[0]))
      c.before = NULL;

   c.after = consumer_of(p, convert, PX_SHUFFLE);
   c.join = consumer_of(p, c.after ? c.after : convert, PX_JOIN32);
   if (c.after && !c.join && p->size_B[c.after->out] > 4)
      c.after = NULL;
   return c;
}

static unsigned
through(const struct px_op *shuffle, unsigned byte)
{
   return shuffle ? shuffle->args.shuffle.from[byte] : byte;
}

/* Which of its input's elements a shuffle puts at `lane`; PX_NO_BYTE if that is
 * constant, and -1 if it is neither.
 */
static int
element_through(const struct px_op *shuffle, unsigned lane, unsigned size_B)
{
   const unsigned first = through(shuffle, lane * size_B);

   for (unsigned i = 1; i < size_B; i++) {
      if (through(shuffle, lane * size_B + i) !=
          (first == PX_NO_BYTE ? first : first + i))
         return -1;
   }
   if (first == PX_NO_BYTE)
      return PX_NO_BYTE;
   return first % size_B ? -1 : (int)(first / size_B);
}

/* These two set where number j comes from. They return how many bits too high
 * it lies in its word, or -1 if REPACK cannot read it.
 */
static int
read_field(const struct chain *c, unsigned lane, struct px_repack *k,
           unsigned j)
{
   const bool of_bytes = c->split->kernel == PX_SPLIT8;
   const int index = element_through(c->before, lane, of_bytes ? 1 : 4);

   if (index < 0 || index == PX_NO_BYTE || c->split->args.packed.is_signed)
      return -1;

   const struct px_packed_field field = c->split->args.packed.fields[index];
   const unsigned low_b = field.shift_b % 8;
   if (field.add || field.size_b > 16 ||
       (of_bytes && field.mul != PX_SPLIT_ONE))
      return -1;

   for (unsigned i = 0; 8 * i < low_b + field.size_b; i++) {
      k->from[j][i] = through(c->swap, field.shift_b / 8 + i);
      if (k->from[j][i] == PX_NO_BYTE)
         return -1;
   }
   k->mask[j] = px_low_bits(field.size_b) << low_b;
   k->masked = true;
   return (int)low_b;
}

static int
read_element(const struct chain *c, unsigned lane, struct px_repack *k,
             unsigned j)
{
   const enum px_type type = c->convert->args.convert.in_type;
   const unsigned size_B = px_type_B(type);
   const unsigned first = type == PX_S8 || type == PX_S16 ? 4 - size_B : 0;

   if (size_B > 2)
      return -1;
   for (unsigned i = 0; i < size_B; i++) {
      k->from[j][first + i] = through(c->before, lane * size_B + i);
      if (k->from[j][first + i] == PX_NO_BYTE)
         return -1;
   }
   k->raised = first;
   return 8 * (int)first;
}

/* CONVERT's own constants. A power of two changes no rounding. */
static bool
add_number(const struct chain *c, unsigned lane, struct px_repack *k)
{
   const struct px_convert *convert = &c->convert->args.convert;
   const struct px_convert_lanes *lanes = &convert->lanes;
   const unsigned j = k->count;

   if (j == 4)
      return false;

   const int up_b =
      c->split ? read_field(c, lane, k, j) : read_element(c, lane, k, j);
   const float out_max = (float)lanes->out_max[lane];
   const float gain =
      out_max * lanes->unit_hi[lane] + out_max * lanes->unit_lo[lane];

   k->gain[j] =
      ldexpf(convert->scaled ? gain * lanes->scale[lane] : gain, -up_b);
   k->bias[j] = convert->scaled ? out_max * lanes->bias[lane] : 0;
   k->least[j] =
      convert->snorm ? -ldexpf((float)lanes->in_max[lane], up_b) : -0x1p31f;
   k->most[j] = lanes->out_max[lane];
   k->count++;

   /* An integer colour's values may lie far beyond its in_max. */
   const float reach =
      k->raised
         ? 0x1p31f
         : (float)(c->split ? k->mask[j]
                            : px_low_bits(8 * px_type_B(convert->in_type)));
   k->scaled |=
      convert->scaled || k->raised || !(reach * k->gain[j] < out_max + 0.5f);
   return up_b >= 0 &&
          fabsf(k->gain[j]) * reach + fabsf(k->bias[j]) < 0x1p30f &&
          (convert->low == 0 || (!convert->scaled && !k->raised));
}

static bool
is_constant(const struct chain *c, unsigned lane)
{
   const unsigned size_B = px_type_B(c->convert->args.convert.in_type);
   const int index = element_through(c->before, lane, size_B);

   return index == PX_NO_BYTE || (index >= 0 && c->split &&
                                  !c->split->args.packed.fields[index].size_b);
}

/* Adds a number for each lane that reaches the result and is not constant. */
static bool
fill_repack(const struct chain *c, unsigned out_B, struct px_repack *k)
{
   const unsigned size_B = px_type_B(c->convert->args.convert.out_type);
   uint8_t number_of[4] = {PX_NO_BYTE, PX_NO_BYTE, PX_NO_BYTE, PX_NO_BYTE};

   memset(k->from, PX_NO_BYTE, sizeof(k->from));
   memset(k->mask, 0xff, sizeof(k->mask));
   memset(k->to, c->join ? 0 : PX_NO_BYTE, sizeof(k->to));

   for (unsigned i = 0; i < (c->join ? 4 : out_B); i++) {
      const struct px_packed_field *field =
         c->join ? &c->join->args.packed.fields[i] : NULL;
      const int lane = element_through(c->after, i, size_B);

      if (lane < 0)
         return false;
      if (lane == PX_NO_BYTE || is_constant(c, lane) ||
          (field && !field->size_b))
         continue;

      if (field || number_of[lane] == PX_NO_BYTE) {
         number_of[lane] = k->count;
         if (!add_number(c, lane, k))
            return false;
      }

      const unsigned j = number_of[lane];
      if (k->most[j] > px_low_bits(field ? field->size_b : 8))
         return false;
      if (field)
         k->to[j] = field->shift_b;
      else
         k->to[i] = j;
   }
   k->count = k->count < 3 ? 3 : k->count;
   return true;
}

/* The bits of the chain's result that no number covers are the same for every
 * pixel, so one pixel shows them.
 */
static uint32_t
constant_bits(const struct px_program *p, const struct px_op *const *ops,
              size_t count, const struct px_repack *k)
{
   uint8_t pixel[PX_MAX_PIXEL_B] = {0};
   uint32_t bits;

   for (size_t i = 0; i < count; i++) {
      uint8_t next[PX_MAX_PIXEL_B] = {0};

      px_evaluate(p, ops[i], next, pixel, 1);
      memcpy(pixel, next, sizeof(pixel));
   }

   memcpy(&bits, pixel, sizeof(bits));
   for (unsigned i = 0; i < 4; i++) {
      if (k->to_fields && k->most[i])
         bits &= ~((UINT32_MAX >> __builtin_clz(k->most[i])) << k->to[i]);
      else if (!k->to_fields && k->to[i] != PX_NO_BYTE)
         bits &= ~(255u << 8 * i);
   }
   return bits;
}

/* A conversion between integers can take its numbers out of a small pixel, and
 * put them in their places in another.
 */
bool
px_convert_to_repack(struct px_program *p, struct px_op *op,
                     const struct px_kernels *tier)
{
   const struct px_convert *convert = &op->args.convert;

   if (op->kernel != PX_CONVERT || px_type_is_float(convert->in_type) ||
       px_type_is_float(convert->out_type) || convert->high != 1 ||
       convert->low > 0)
      return false;

   const struct chain c = find_chain(p, op);
   const struct px_op *const all[] = {c.swap, c.split, c.before,
                                      op,     c.after, c.join};
   const struct px_op *ops[6];
   unsigned count = 0, cost_ps = 0;

   for (size_t i = 0; i < 6; i++) {
      if (all[i]) {
         ops[count++] = all[i];
         cost_ps += px_op_cost_ps(p, all[i], tier);
      }
   }

   const px_value in = ops[0]->in[0], out = ops[count - 1]->out;
   const unsigned out_B = p->size_B[out];
   struct px_repack k = {.in_B = p->size_B[in], .to_fields = c.join};

   if (!is_word(p, in) || out_B > 4 ||
       (c.join ? k.in_B != 4 || px_type_B(convert->out_type) != 4
               : px_type_B(convert->out_type) != 1) ||
       !fill_repack(&c, out_B, &k) ||
       cost_ps <=
          px_kernel_cost_ps(tier, PX_REPACK, k.count, 0, 0) +
             (out_B < 4 ? px_kernel_cost_ps(tier, PX_SHUFFLE, 0, 4, out_B) : 0))
      return false;
   k.set = constant_bits(p, ops, count, &k);

   /* The last op stays, to trim the result; the others fall out of use. */
   struct px_op *repack =
      px_insert_op(p, ops[count - 1] - p->ops, PX_REPACK, 4, in);
   struct px_op *trim = repack + 1;

   repack->args.repack = k;
   trim->in[0] = repack->out;
   struct px_shuffle *shuffle = px_make_shuffle(p, trim);
   for (unsigned i = 0; i < out_B; i++)
      shuffle->from[i] = i;
   return true;
}

bool
px_convert_to_rescale(struct px_program *p __attribute__((unused)),
                      struct px_op *op, UNUSED_TIER)
{
   if (!px_only_needs_rescale(op))
      return false;
   op->kernel = PX_RESCALE;
   return true;
}

/* Tables can hold each field in its place. OR takes them in any order, so the
 * bytes need no shuffle first.
 */
bool
px_join_into_gather(struct px_program *p, struct px_op *op, UNUSED_TIER)
{
   const struct px_op *gather =
      op->kernel == PX_JOIN32 ? producer_of(p, op, PX_GATHER32) : NULL;

   if (!gather || gather->args.lookup.channels != 4)
      return false;

   const struct px_op *before = producer_of(p, gather, PX_SHUFFLE);
   const struct px_lookup *old = &gather->args.lookup;
   struct px_lookup k = {{0, 256, 512, 768}, .channels = 4};
   uint32_t *table = px_new_table(p, &k, sizeof(uint32_t) * 4 * 256);

   if (!table)
      return false;
   if (before && before->args.shuffle.in_B != 4)
      before = NULL;

   memset(table, 0, k.table_B);
   for (unsigned lane = 0; lane < 4; lane++) {
      const struct px_packed_field field = op->args.packed.fields[lane];
      const px_any_u32 *entries =
         (const px_any_u32 *)old->table + old->start[lane];
      const unsigned from = through(before, lane);

      for (unsigned i = 0; i < 256; i++) {
         const uint32_t entry =
            entries[from == PX_NO_BYTE ? before->args.shuffle.constant[lane]
                                       : i];

         table[from % PX_NO_BYTE * 256 + i] |=
            (entry & px_low_bits(field.size_b)) << field.shift_b;
      }
   }

   op->kernel = PX_GATHER_OR;
   op->in[0] = (before ? before : gather)->in[0];
   op->args.lookup = k;
   return true;
}

static bool
clears_top_byte(const struct px_op *op)
{
   static const uint8_t from[4] = {0, 1, 2, PX_NO_BYTE};
   const struct px_shuffle *shuffle = &op->args.shuffle;

   return op->kernel == PX_SHUFFLE && shuffle->in_B == 4 &&
          shuffle->out_B == 4 && !memcmp(shuffle->from, from, 4) &&
          !shuffle->constant[3];
}

/* A depth of 24 bits needs no pass to clear the byte above it: a conversion can
 * ignore that byte, and leaves it clear.
 */
bool
px_depth_into_convert(struct px_program *p, struct px_op *op, UNUSED_TIER)
{
   const struct px_op *first = px_sole_producer(p, op->in[0]);

   if (!first)
      return false;
   if (op->kernel == PX_CONVERT && op->args.convert.in_type == PX_S32 &&
       clears_top_byte(first)) {
      op->args.convert.only_24_bits = true;
      op->in[0] = first->in[0];
      return true;
   }

   const struct px_convert *k = &first->args.convert;
   if (!clears_top_byte(op) ||
       (first->kernel != PX_CONVERT && first->kernel != PX_CONVERT_WIDE) ||
       k->out_type != PX_S32 || k->low < 0 ||
       k->high * k->lanes.out_max[0] > 0xffffff)
      return false;
   op->args.shuffle.from[3] = 3;
   return true;
}

/* The most that a byte of a value can be, as far as its op shows. */
static uint32_t
largest_byte(struct px_program *p, px_value value, unsigned byte)
{
   const struct px_op *op = px_sole_producer(p, value);

   if (op && op->kernel == PX_SPLIT8) {
      const struct px_packed_field field = op->args.packed.fields[byte];
      return (px_low_bits(field.size_b) * field.mul + field.add) / PX_SPLIT_ONE;
   }
   if (op && op->kernel == PX_CONVERT && op->args.convert.out_type == PX_U8 &&
       op->args.convert.high <= 1)
      return op->args.convert.lanes.out_max[byte];
   if (op && op->kernel == PX_REPACK && !op->args.repack.to_fields &&
       op->args.repack.to[byte] != PX_NO_BYTE)
      return op->args.repack.most[op->args.repack.to[byte]];
   return UINT8_MAX;
}

/* Maps that differ by channel take a pixel apart anyway, and can take and give
 * its bytes in any order. A constant channel needs no look-up.
 */
void
px_shuffles_into_map(struct px_program *p, struct px_op *op)
{
   if (op->kernel != PX_MAP8 ||
       (px_lanes_are_alike(op, 0, 1) && px_lanes_are_alike(op, 0, 2) &&
        px_lanes_are_alike(op, 0, 3)))
      return;

   const struct px_op *before = producer_of(p, op, PX_SHUFFLE);
   struct px_op *after = consumer_of(p, op, PX_SHUFFLE);
   const bool skips_before = before && before->args.shuffle.in_B == 4;
   const struct px_lookup old = op->args.lookup;
   struct px_lookup k = {.channels = 4, .is_short = true};
   uint8_t *table = px_new_table(p, &k, (size_t)4 * 256);

   if (!table)
      return;
   if (after && after->args.shuffle.out_B > 4)
      after = NULL;

   for (unsigned lane = 0; lane < 4; lane++) {
      uint8_t *entries = table + (k.start[lane] = 256 * lane);
      const unsigned mapped = !after ? lane
                              : lane < after->args.shuffle.out_B
                                 ? through(after, lane)
                                 : PX_NO_BYTE;

      if (mapped == PX_NO_BYTE) {
         memset(entries, after->args.shuffle.constant[lane], 256);
         k.fixed |= 1 << lane;
         continue;
      }

      const unsigned from = through(before, mapped);
      memcpy(entries, (const uint8_t *)old.table + old.start[mapped], 256);
      if (from == PX_NO_BYTE)
         memset(entries, entries[before->args.shuffle.constant[mapped]], 256);

      if (!memcmp(entries, entries + 1, 255)) {
         k.fixed |= 1 << lane;
      } else {
         k.moves[lane] = (skips_before ? from : mapped) ^ lane;
         k.is_short &=
            largest_byte(p, (before ? before : op)->in[0], from) < PX_SHORT_MAP;
      }
   }

   op->args.lookup = k;
   if (skips_before)
      op->in[0] = before->in[0];
   for (unsigned i = 0; after && i < after->args.shuffle.out_B; i++)
      after->args.shuffle.from[i] = i;
}
