/* SPDX-License-Identifier: MIT */

/* Rules for ops on bytes. A byte has 256 values, so any chain of ops can be run
 * on them all with the scalar kernels, and replaced by whatever gives the same.
 */

#include "pipeline/simplify/px_rules.h"

#include <string.h>

#include "kernels/px_families.h"

#define UNUSED_TIER const struct px_kernels *tier __attribute__((unused))

/* The results for 256 pixels, whose bytes all hold the pixel's number. */
struct outcomes {
   unsigned pixel_B;
   uint8_t bytes[256 * PX_MAX_PIXEL_B];
};

static void
start_outcomes(struct outcomes *o, size_t pixel_B)
{
   o->pixel_B = pixel_B;
   for (size_t i = 0; i < 256; i++)
      memset(o->bytes + i * pixel_B, (int)i, pixel_B);
}

static void
apply_op(const struct px_program *p, const struct px_op *op, struct outcomes *o)
{
   uint8_t next[sizeof(o->bytes)];

   px_evaluate(p, op, next, o->bytes, 256);
   o->pixel_B = p->size_B[op->out];
   memcpy(o->bytes, next, (size_t)256 * o->pixel_B);
}

static bool
is_byte_convert(const struct px_op *op)
{
   return op->kernel == PX_CONVERT && op->args.convert.in_type == PX_U8 &&
          op->args.convert.out_type == PX_U8;
}

/* Looks for a mul and an add with which SPLIT8 gives y[4 * x] for each x. */
static bool
fit_split(struct px_packed_field *field, const uint8_t *y)
{
   const int last = (int)px_low_bits(field->size_b);
   const int guess = (y[(size_t)4 * last] - y[0]) * PX_SPLIT_ONE / last;

   for (int mul = guess < 8 ? 0 : guess - 8; mul <= guess + 8; mul++) {
      int least = 0, most = UINT16_MAX - mul * last;

      for (int x = 0; x <= last && least <= most; x++) {
         const int from = y[(size_t)4 * x] * PX_SPLIT_ONE - mul * x;
         const int to = from + PX_SPLIT_ONE - 1;
         least = from > least ? from : least;
         most = to < most ? to : most;
      }
      if (least <= most) {
         field->mul = (uint16_t)mul;
         field->add = (uint16_t)least;
         return true;
      }
   }
   return false;
}

/* The same for JOIN8. Each x asks for a least mul, so try the largest. */
static bool
fit_join(struct px_packed_field *field, const uint8_t *y)
{
   int mul = 0;

   for (int x = 1; x < 256; x++) {
      const int least = ((y[(size_t)4 * x] << 15) - 0x4000 + x - 1) / x;
      mul = least > mul ? least : mul;
   }
   for (int x = 0; x < 256; x++) {
      if ((x * mul + 0x4000) >> 15 != y[(size_t)4 * x])
         return false;
   }
   field->mul = (uint16_t)mul;
   return mul <= PX_JOIN_ONE;
}

/* The kernels for packed fields can rescale on the way. */
bool
px_convert_into_fields(struct px_program *p, struct px_op *op, UNUSED_TIER)
{
   const struct px_op *first = px_sole_producer(p, op->in[0]);
   const bool splits = first && first->kernel == PX_SPLIT8;
   const struct px_op *convert = splits ? op : first;
   const struct px_op *fields = splits ? first : op;

   if (!first || (!splits && op->kernel != PX_JOIN8) ||
       !is_byte_convert(convert) || convert->args.convert.scaled)
      return false;

   struct px_packed packed = fields->args.packed;
   struct outcomes o;
   start_outcomes(&o, 4);
   apply_op(p, convert, &o);

   for (size_t i = 0; i < 4; i++) {
      struct px_packed_field *field = &packed.fields[i];

      if (!field->mul && splits) {
         field->add =
            PX_SPLIT_ONE * o.bytes[(size_t)4 * (field->add / PX_SPLIT_ONE) + i];
      } else if (splits) {
         if (field->mul != PX_SPLIT_ONE || field->add ||
             !fit_split(field, o.bytes + i))
            return false;
      } else if (field->mul) {
         if (field->mul != PX_JOIN_ONE || !fit_join(field, o.bytes + i))
            return false;
      }
   }

   op->kernel = fields->kernel;
   op->args.packed = packed;
   op->in[0] = first->in[0];
   return true;
}

/* Makes `op` look up the outcomes, whose elements have one byte or four. */
static bool
make_lookup(struct px_program *p, struct px_op *op, const struct outcomes *o,
            size_t channels)
{
   const size_t size_B = o->pixel_B / channels, lane_B = 256 * size_B;
   struct px_lookup lookup = {.channels = channels};
   uint8_t table[4 * 256 * 4];
   size_t distinct = 0;

   for (size_t lane = 0; lane < 4; lane++) {
      uint8_t *entries = table + distinct * lane_B;
      for (size_t i = 0; i < 256; i++) {
         memcpy(entries + i * size_B,
                o->bytes + i * o->pixel_B + lane % channels * size_B, size_B);
      }

      size_t same = 0;
      while (memcmp(table + same * lane_B, entries, lane_B) != 0)
         same++;
      lookup.start[lane] = same * 256;
      distinct += same == distinct;
   }

   if (distinct > 1 && (channels == 3 || (channels == 2 && size_B == 1)))
      return false;

   void *kept = px_new_table(p, &lookup, distinct * lane_B);
   if (!kept)
      return false;
   memcpy(kept, table, distinct * lane_B);
   op->kernel = size_B == 1 ? PX_MAP8 : PX_GATHER32;
   op->args.lookup = lookup;
   return true;
}

/* A table of words can hold shorts, which a shuffle then picks out. */
static bool
make_lookup_of_shorts(struct px_program *p, struct px_op *op, px_value input,
                      const struct outcomes *o, unsigned channels)
{
   struct outcomes words = {4 * channels};
   struct px_op lookup = {0};

   for (size_t i = 0; i < (size_t)256 * channels; i++)
      memcpy(words.bytes + 4 * i, o->bytes + 2 * i, 2);
   if (!make_lookup(p, &lookup, &words, channels))
      return false;

   struct px_op *gather =
      px_insert_op(p, op - p->ops, PX_GATHER32, 4 * channels, input);
   struct px_op *pick = gather + 1;

   gather->args = lookup.args;
   pick->in[0] = gather->out;
   struct px_shuffle *shuffle = px_make_shuffle(p, pick);
   for (unsigned i = 0; i < 2 * channels; i++)
      shuffle->from[i] = i / 2 * 4 + i % 2;
   return true;
}

/* A table absorbs the op before or after it. */
bool
px_fold_lookups(struct px_program *p, struct px_op *op, UNUSED_TIER)
{
   const struct px_op *first = px_sole_producer(p, op->in[0]);

   if (!first || (!px_is_lookup(first->kernel) && !px_is_lookup(op->kernel)))
      return false;

   const struct px_elementwise a = px_as_elementwise(p, first);
   const struct px_elementwise b = op->kernel == PX_TO_SRGB
                                      ? (struct px_elementwise){4, 4, 1}
                                      : px_as_elementwise(p, op);
   if (!a.channels || a.channels != b.channels || a.in_B != 1 ||
       (b.out_B == 2 && first->kernel != PX_GATHER32))
      return false;

   /* A gather can be slower than a byte map and a conversion. */
   if (first->kernel == PX_MAP8 && b.out_B == 4 && !px_is_lookup(op->kernel))
      return false;

   struct outcomes o;
   start_outcomes(&o, a.channels);
   apply_op(p, first, &o);
   apply_op(p, op, &o);
   if (b.out_B == 2)
      return make_lookup_of_shorts(p, op, first->in[0], &o, a.channels);
   if (!make_lookup(p, op, &o, a.channels))
      return false;
   op->in[0] = first->in[0];
   return true;
}

/* Conversions of bytes, one or two in a row, where a table is quicker. */
bool
px_convert_to_lookup(struct px_program *p, struct px_op *op,
                     const struct px_kernels *tier)
{
   const struct px_op *before = px_sole_producer(p, op->in[0]);
   const struct px_elementwise e = px_as_elementwise(p, op);
   const struct px_op *first = e.in_B == 1 ? op : before;

   if (!e.channels || e.out_B == 2 || px_is_lookup(op->kernel) || !first)
      return false;

   const struct px_elementwise start = px_as_elementwise(p, first);
   const unsigned cost_ps = px_op_cost_ps(p, op, tier) +
                            (first == op ? 0 : px_op_cost_ps(p, first, tier));
   if (start.in_B != 1 || start.channels != e.channels ||
       cost_ps <= px_kernel_cost_ps(tier, e.out_B == 1 ? PX_MAP8 : PX_GATHER32,
                                    e.channels, 0, 0))
      return false;

   struct outcomes o;
   start_outcomes(&o, e.channels);
   if (first != op)
      apply_op(p, first, &o);
   apply_op(p, op, &o);
   if (!make_lookup(p, op, &o, e.channels))
      return false;
   op->in[0] = first->in[0];
   return true;
}

/* Luminance alone, through tables, needs neither alpha nor whole pixels. */
bool
px_sum_into_gather(struct px_program *p, struct px_op *op, UNUSED_TIER)
{
   struct px_op *sum = px_sole_producer(p, op->in[0]);

   if (op->kernel != PX_SHUFFLE || !sum || sum->kernel != PX_SUM ||
       sum->args.sum.type != PX_F32)
      return false;
   for (unsigned i = 0; i < op->args.shuffle.out_B; i++) {
      if (op->args.shuffle.from[i] >= 4 &&
          op->args.shuffle.from[i] != PX_NO_BYTE)
         return false;
   }

   const struct px_op *gather = px_sole_producer(p, sum->in[0]);
   if (!gather || gather->kernel != PX_GATHER32)
      return false;

   *sum =
      (struct px_op){PX_GATHER_SUM, sum->out, {gather->in[0]}, gather->args};
   p->size_B[sum->out] = op->args.shuffle.in_B = 4;
   return true;
}

/* The one byte of its input that an op depends on, or PX_NO_BYTE. */
static unsigned
sole_input_byte(const struct px_program *p, const struct px_op *op)
{
   unsigned byte = p->size_B[op->in[0]] == 1 ? 0 : PX_NO_BYTE;

   for (unsigned i = 0; op->kernel == PX_SHUFFLE && i < p->size_B[op->out];
        i++) {
      const unsigned from = op->args.shuffle.from[i];
      if (from != PX_NO_BYTE && byte != PX_NO_BYTE && from != byte)
         return PX_NO_BYTE;
      byte = from == PX_NO_BYTE ? byte : from;
   }
   return byte;
}

static bool
is_pure(const struct px_op *op)
{
   return op->kernel != PX_COPY && op->kernel < PX_SPAN_KERNEL_COUNT &&
          !op->in[1] && !op->in[2];
}

/* If all the bytes that vary do so alike, makes `spread` give the outcomes from
 * one byte, and cuts them down to that byte.
 */
static bool
reduce_to_one_byte(struct outcomes *o, struct px_shuffle *spread)
{
   const size_t pixel_B = o->pixel_B;
   size_t varying = pixel_B; /* none yet */

   for (size_t j = 0; j < pixel_B; j++) {
      bool constant = true, alike = true;
      for (size_t i = 0; i < 256 * pixel_B; i += pixel_B) {
         constant &= o->bytes[i + j] == o->bytes[j];
         alike &=
            varying == pixel_B || o->bytes[i + j] == o->bytes[i + varying];
      }
      if (!constant && !alike)
         return false;
      varying = constant ? varying : j;
      spread->from[j] = constant ? PX_NO_BYTE : 0;
      spread->constant[j] = constant ? o->bytes[j] : 0;
   }

   if (varying == pixel_B)
      varying = 0;
   for (size_t i = 0; i < 256; i++)
      o->bytes[i] = o->bytes[i * pixel_B + varying];
   o->pixel_B = 1;
   return true;
}

/* Gives the value of `last` from one byte of `input`, through the outcomes. */
static bool
replace_chain(struct px_program *p, px_value input, unsigned byte,
              struct px_op *last, struct outcomes *o, unsigned cost_ps,
              const struct px_kernels *tier)
{
   struct px_op lookup = {0}, spread = {.out = last->out};
   struct px_shuffle *shuffle = px_make_shuffle(p, &spread);
   const unsigned take_ps =
      p->size_B[input] > 1
         ? px_kernel_cost_ps(tier, PX_SHUFFLE, 0, p->size_B[input], 1)
         : 0;
   const unsigned map_ps =
      px_kernel_cost_ps(tier, PX_MAP8, 1, 0, 0) +
      (o->pixel_B > 1 ? px_kernel_cost_ps(tier, PX_SHUFFLE, 0, 1, o->pixel_B)
                      : 0);
   const unsigned gather_ps = px_kernel_cost_ps(tier, PX_GATHER32, 1, 0, 0);

   if (cost_ps > take_ps + map_ps && (map_ps < gather_ps || o->pixel_B != 4) &&
       reduce_to_one_byte(o, shuffle)) {
      if (!make_lookup(p, &lookup, o, 1))
         return false;
   } else if (o->pixel_B == 4 && cost_ps > take_ps + gather_ps &&
              make_lookup(p, &lookup, o, 1)) {
      for (unsigned i = 0; i < 4; i++)
         shuffle->from[i] = i;
   } else {
      return false;
   }

   const unsigned index = last - p->ops;
   struct px_op *take = px_insert_op(p, index, PX_SHUFFLE, 1, input);
   px_make_shuffle(p, take)->from[0] = byte;

   struct px_op *op =
      px_insert_op(p, index + 1, lookup.kernel, o->pixel_B, take->out);
   op->args = lookup.args;
   shuffle->in_B = o->pixel_B;
   spread.in[0] = op->out;
   op[1] = spread;
   return true;
}

/* A chain of ops that depends on one byte is a palette. */
bool
px_fold_palette(struct px_program *p, struct px_op *op,
                const struct px_kernels *tier)
{
   if (!is_pure(op) || op->in[0] == PX_NOTHING)
      return false;

   const unsigned byte = sole_input_byte(p, op);
   if (byte == PX_NO_BYTE)
      return false;

   /* The longest chain whose pixels a palette can hold. */
   struct px_op *last = NULL;
   unsigned cost_ps = 0, total_ps = 0;
   for (struct px_op *link = op;; link++) {
      total_ps += px_op_cost_ps(p, link, tier);
      if (p->size_B[link->out] <= 4) {
         last = link;
         cost_ps = total_ps;
      }
      if (link + 1 == p->ops + p->op_count || !is_pure(link + 1) ||
          px_sole_producer(p, link[1].in[0]) != link)
         break;
   }
   if (!last || last == op)
      return false;

   struct outcomes o;
   start_outcomes(&o, p->size_B[op->in[0]]);
   for (const struct px_op *link = op; link <= last; link++)
      apply_op(p, link, &o);
   return replace_chain(p, op->in[0], byte, last, &o, cost_ps, tier);
}
