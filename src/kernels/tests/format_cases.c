/* SPDX-License-Identifier: MIT */

/* Cases for the kernels that change how a pixel is stored. */

#include "kernels/tests/cases.h"

#include <stdio.h>

static const char *const type_names[PX_TYPE_COUNT] = {
   "u8", "s8", "u16", "s16", "f16", "u32", "s32", "f32",
};

static void
make_shuffle(struct px_case *c)
{
   struct px_shuffle *k = &c->args.shuffle;
   const unsigned constant_in_8 = c->timed ? 0 : px_random_below(3) * 3;
   const unsigned first = px_random_below(PX_MAX_PIXEL_B);
   const bool in_order = c->timed || px_random_bool();

   k->in_B = px_pixel_sizes_B[c->variant / PX_PIXEL_SIZE_COUNT];
   k->out_B = px_pixel_sizes_B[c->variant % PX_PIXEL_SIZE_COUNT];
   px_random_bytes(k->constant, sizeof(k->constant));
   for (unsigned i = 0; i < k->out_B; i++) {
      k->from[i] = (in_order ? first + i : px_random_u32()) % k->in_B;
      if (px_random_below(8) < constant_in_8)
         k->from[i] = PX_NO_BYTE;
   }
   px_shuffle_prepare(k, c->kernels, c->permutes);
   px_case_add_spans(c, k->out_B, k->in_B, PX_BYTES);
   PX_CASE_NAME(c, "%u to %u bytes", k->in_B, k->out_B);
}

static bool
is_signed(enum px_type type)
{
   return type == PX_S8 || type == PX_S16 || type == PX_S32;
}

/* The bits of a magnitude: all that the type has, or those of a field. */
static unsigned
random_size_b(enum px_type type, unsigned limit_b)
{
   const unsigned type_b = 8 * px_type_B(type) - is_signed(type);
   const unsigned most_b = type_b < limit_b ? type_b : limit_b;
   return px_random_bool() ? most_b : 1 + px_random_below(most_b);
}

static uint8_t
random_channels(const struct px_case *c)
{
   return c->timed ? 4 : 1 + px_random_below(4);
}

static void
make_lanes(struct px_convert *k, unsigned out_limit_b)
{
   const unsigned period = k->channels % 2 ? 1 : k->channels;
   struct px_convert_lanes *lanes = &k->lanes;

   for (unsigned first = 0; first < period; first++) {
      const unsigned in_b = random_size_b(k->in_type, 32);
      const unsigned out_b = random_size_b(k->out_type, out_limit_b);
      const float reach =
         k->in_type <= PX_S16 && !px_random_below(16) ? 1e9f : 2;
      const float scale =
         px_random_below(8) ? px_random_between(-reach, reach) : 0;
      const float bias = px_random_bool() ? px_random_between(-1, 1) : 0;

      for (unsigned lane = first; lane < 4; lane += period) {
         px_convert_set_in_max(lanes, lane, px_low_bits(in_b));
         lanes->out_max[lane] = px_low_bits(out_b);
         lanes->scale[lane] = scale;
         lanes->bias[lane] = bias;
      }
   }
}

static void
make_conversion(struct px_case *c, enum px_type in, enum px_type out,
                unsigned out_limit_b)
{
   struct px_convert *k = &c->args.convert;
   const bool to_float = px_type_is_float(out);

   *k = (struct px_convert){
      .in_type = in,
      .out_type = out,
      .channels = c->kernel == PX_SUM_WIDE ? 4 : random_channels(c),
      .only_24_bits =
         c->kernel == PX_CONVERT && in == PX_S32 && px_random_bool(),
      .snorm = is_signed(in) && px_random_bool(),
      .scaled = c->variant % 2,
      .clamped = !to_float || px_random_bool(),
      .low = (to_float || is_signed(out)) && px_random_bool() ? -1 : 0,
      .high = 1,
   };
   make_lanes(k, out_limit_b);

   /* Most conversions in use give their type's whole range. */
   if (px_type_B(out) == 1 && (c->timed || px_random_bool())) {
      for (unsigned lane = 0; lane < 4; lane++)
         k->lanes.out_max[lane] = is_signed(out) ? INT8_MAX : UINT8_MAX;
   }

   /* Values that are not normalised clamp to the range of the type. */
   if (!to_float && !px_random_below(4)) {
      k->high = k->lanes.out_max[0];
      k->low = is_signed(out) ? -k->high - 1 : 0;
      for (unsigned lane = 0; lane < 4; lane++)
         k->lanes.out_max[lane] = 1;
   }

   const size_t in_B = (size_t)k->channels * px_type_B(in);
   if (c->kernel == PX_SUM_WIDE)
      k->channels = 1 + px_random_bool();
   px_case_add_spans(c, (size_t)k->channels * px_type_B(out), in_B,
                     in == PX_F32         ? PX_FLOATS
                     : px_type_B(in) == 4 ? PX_WORDS
                                          : PX_BYTES);
   PX_CASE_NAME(c, "%s to %s%s", type_names[in], type_names[out],
                k->scaled ? ", scaled" : "");
}

/* Two types pair with every type, and the others with those two. */
#define DIRECT_PAIRS (2 * PX_TYPE_COUNT + (PX_TYPE_COUNT - 2) * 2)

static void
make_convert(struct px_case *c)
{
   unsigned found = 0;

   for (enum px_type in = 0; in < PX_TYPE_COUNT; in++) {
      for (enum px_type out = 0; out < PX_TYPE_COUNT; out++) {
         if (px_convert_is_direct(in, out) && found++ == c->variant / 2)
            make_conversion(c, in, out, 24);
      }
   }
   PX_CHECK(found == DIRECT_PAIRS, "there are %u direct pairs", found);
}

static void
make_convert_wide(struct px_case *c)
{
   make_conversion(c, c->variant / 4, c->variant & 2 ? PX_S32 : PX_U32, 32);
}

static void
make_integer(struct px_case *c)
{
   const uint32_t flip = c->variant ? 0x80000000 : 0;
   const uint32_t x = px_case_word(), y = px_case_word();
   const bool clamps = px_random_bool(), ordered = (x ^ flip) <= (y ^ flip);

   c->args.integer = (struct px_integer){
      .channels = random_channels(c),
      .left_b = px_random_bool() ? px_random_below(32) : 0,
      .right_b = px_random_bool() ? px_random_below(32) : 0,
      .is_signed = c->variant,
      .add = px_case_word(),
      .low = clamps ? (ordered ? x : y) : flip,
      .high = clamps ? (ordered ? y : x) : ~flip,
      .mask = px_random_bool() ? px_random_u32() : UINT32_MAX,
   };
   px_case_add_spans(c, 4 * c->args.integer.channels,
                     4 * c->args.integer.channels, PX_WORDS);
   PX_CASE_NAME(c, c->variant ? "signed" : "unsigned");
}

static void
make_sum(struct px_case *c)
{
   const enum px_type type = PX_U32 + c->variant;

   c->args.sum = (struct px_sum){type, type == PX_S32 && px_random_bool()};
   c->nans_meet = type == PX_F32;
   px_case_add_spans(c, 8, 16, type == PX_F32 ? PX_FLOATS : PX_WORDS);
   PX_CASE_NAME(c, "%s", type_names[type]);
}

static void
make_weigh(struct px_case *c)
{
   for (size_t j = 0; j < 3; j++) {
      c->args.weigh.from[j] = px_random_below(4);
      c->args.weigh.weight[j] = px_random_between(-1, 2) / 255;
   }
   c->args.weigh.bias = px_random_between(-1, 1);
   px_case_add_spans(c, 4, 4, PX_BYTES);
}

static void
make_weigh8(struct px_case *c)
{
   const float one = 1 << PX_WEIGHT_FRACTION_BITS;

   for (size_t j = 0; j < 3; j++) {
      c->args.weigh8.from[j] = px_random_below(4);
      c->args.weigh8.weight[j] = (int32_t)px_random_between(-one, one);
   }
   c->args.weigh8.bias = (int32_t)px_random_between(-255 * one, 255 * one);
   px_case_add_spans(c, 1, 4, PX_BYTES);
}

/* Fields lie anywhere in the word, and some are empty. */
static void
place_fields(struct px_packed *k, unsigned word_b, unsigned most_b)
{
   for (unsigned j = 0; j < 4; j++) {
      const unsigned size_b = px_random_below(most_b + 1);
      k->fields[j].size_b = size_b;
      k->fields[j].shift_b = px_random_below(word_b - size_b + (size_b > 0));
   }
}

static void
make_split8(struct px_case *c)
{
   struct px_packed *k = &c->args.packed;

   place_fields(k, 16, 8);
   if (c->variant)
      k->fields[3].size_b = 0;
   for (unsigned j = 0; j < 4; j++) {
      struct px_packed_field *field = &k->fields[j];
      const uint32_t in_max = px_low_bits(field->size_b);

      field->mul = in_max ? px_random_below(UINT16_MAX / in_max + 1) : 0;
      field->add = px_random_below(UINT16_MAX - field->mul * in_max + 1);
   }
   px_case_add_spans(c, 4, 2, PX_BYTES);
   PX_CASE_NAME(c, "%u fields", 4 - c->variant);
}

/* The fields follow one another from the top, in any order. */
static void
make_join8(struct px_case *c)
{
   struct px_packed *k = &c->args.packed;
   const unsigned first = px_random_below(4), step = px_random_bool() ? 1 : 3;
   unsigned left_b = 16;

   for (unsigned j = 0; j < 4; j++) {
      struct px_packed_field *field = &k->fields[(first + j * step) % 4];

      field->size_b = px_random_below((left_b < 8 ? left_b : 8) + 1);
      left_b -= field->size_b;
      field->shift_b = field->size_b ? left_b : 0;
      field->mul = px_low_bits(field->size_b) * PX_JOIN_ONE / 255;
   }
   k->set = px_random_bool() ? 0 : px_random_u32();
   px_case_add_spans(c, 2, 4, PX_BYTES);
}

static void
make_rescale(struct px_case *c)
{
   const enum px_type in = PX_U8 + c->variant;
   struct px_convert *k = &c->args.convert;

   k->in_type = in;
   k->out_type = in == PX_U8 ? PX_S8 : PX_U8;
   k->channels = random_channels(c);
   px_case_add_spans(c, k->channels, (size_t)k->channels * px_type_B(in),
                     PX_BYTES);
   PX_CASE_NAME(c, "%s to %s", type_names[in], type_names[k->out_type]);
}

/* A number of one or two bytes: at the top of its word if it may be negative.
 */
static void
make_repacked_number(struct px_repack *k, unsigned j)
{
   const unsigned size_B = 1 + px_random_bool();
   const unsigned first = k->raised ? 4 - size_B : 0;
   const uint32_t in_max = px_low_bits(8 * (first + size_B) - k->raised);

   memset(k->from[j], PX_NO_BYTE, 4);
   for (unsigned i = first; i < first + size_B; i++)
      k->from[j][i] = px_random_below(k->in_B);
   k->mask[j] = k->masked ? px_random_u32() : UINT32_MAX;
   k->least[j] = k->raised ? -px_random_between(0, 1) * (float)in_max : 0;
   k->most[j] = px_low_bits(1 + px_random_below(k->to_fields ? 16 : 8));
   k->gain[j] = (float)k->most[j] / (float)in_max *
                (k->scaled ? px_random_between(-2, 2) : 1);
   k->bias[j] = k->scaled ? (float)k->most[j] * px_random_between(-1, 1) : 0;
}

static void
make_repack(struct px_case *c)
{
   static const char *const steps[] = {"", ", masked", ", scaled",
                                       ", masked, scaled", ", raised"};
   const unsigned step = c->variant % 5, form = c->variant / 10;
   struct px_repack *k = &c->args.repack;

   *k = (struct px_repack){
      .set = px_random_bool() ? 0 : px_random_u32(),
      .in_B = form ? 4 : 2,
      .count = 3 + c->variant / 5 % 2,
      .to_fields = form == 2,
      .masked = step % 2,
      .raised = step == 4,
      .scaled = step >= 2,
   };
   for (unsigned j = 0; j < 4; j++) {
      make_repacked_number(k, j);
      k->to[j] = px_random_below(k->to_fields ? 32 : k->count);
      if (!k->to_fields && !px_random_below(4))
         k->to[j] = PX_NO_BYTE;
   }
   px_case_add_spans(c, 4, k->in_B, PX_BYTES);
   PX_CASE_NAME(c, "%u bytes to %u %s%s", k->in_B, k->count,
                k->to_fields ? "fields" : "bytes", steps[step]);
}

static void
make_split32(struct px_case *c)
{
   struct px_packed *k = &c->args.packed;

   place_fields(k, 32, 32);
   for (unsigned j = 0; j < 4; j++)
      k->fields[j].add = px_random_below(4) ? 0 : px_random_u32();
   k->is_signed = c->variant;
   px_case_add_spans(c, 16, 4, PX_WORDS);
   PX_CASE_NAME(c, c->variant ? "signed" : "unsigned");
}

static void
make_join32(struct px_case *c)
{
   place_fields(&c->args.packed, 32, 32);
   px_case_add_spans(c, 4, 16, PX_WORDS);
}

static void
make_decode(struct px_case *c)
{
   px_case_add_spans(c, c->kernel == PX_FROM_UFLOAT ? 8 : 16, 4, PX_BYTES);
}

static void
make_encode(struct px_case *c)
{
   px_case_add_spans(c, 4, 16, PX_FLOATS);
}

static void
make_lookup(struct px_case *c)
{
   struct px_lookup *k = &c->args.lookup;
   const size_t entry_B = c->kernel == PX_MAP8 ? 1 : 4;
   const bool alike = c->variant < 4;

   k->channels = alike ? c->variant + 1 : c->variant == 4 ? 4 : 2;
   for (unsigned lane = 0; lane < 4; lane++) {
      k->start[lane] = lane < (alike ? 1 : k->channels)
                          ? 256 * px_random_below(4)
                          : k->start[alike ? 0 : lane % 2];
   }
   k->table_B = 4 * 256 * entry_B;

   uint8_t *table = px_case_add(c, PX_TABLE, (size_t)2 * k->table_B, PX_BYTES);
   if (c->kernel == PX_MAP8 && k->start[0] != k->start[1]) {
      for (unsigned lane = 0; lane < 4; lane++)
         k->moves[lane] = px_random_below(4);
      k->fixed = c->timed ? 0 : 1 << px_random_below(8) & 15;
      k->is_short = !c->timed && px_random_bool();
      if (k->fixed)
         memset(table + k->start[__builtin_ctz(k->fixed)], table[0], 256);
   }
   px_lookup_prepare(c->kernel, table, k->table_B);
   px_case_add_spans(c, k->channels * entry_B, k->channels, PX_BYTES);
   for (size_t i = 0; k->is_short && i < c->operands[PX_A].size_B; i++)
      c->operands[PX_A].data[i] %= PX_SHORT_MAP;
   PX_CASE_NAME(c, "%u channels%s", k->channels, alike ? " alike" : "");
}

static void
make_gather_sum(struct px_case *c)
{
   struct px_lookup *k = &c->args.lookup;

   for (unsigned lane = 0; lane < 4; lane++)
      k->start[lane] = 256 * px_random_below(3);
   k->table_B = 3 * 1024;
   px_lookup_prepare(
      c->kernel, px_case_add(c, PX_TABLE, (size_t)2 * k->table_B, PX_FLOATS),
      k->table_B);
   px_case_add_spans(c, 4, 4, PX_BYTES);
   c->nans_meet = c->kernel == PX_GATHER_SUM;
}

static void
make_to_srgb(struct px_case *c)
{
   static uint32_t table[PX_SRGB_ENTRIES];

   if (!table[PX_SRGB_ENTRIES - 1])
      px_srgb_fill_encode_table(table);
   memcpy(px_case_add(c, PX_TABLE, sizeof(table), PX_BYTES), table,
          sizeof(table));
   make_encode(c);
}

const struct px_case_maker px_format_cases[PX_KERNEL_COUNT] = {
   [PX_SHUFFLE] = {make_shuffle, PX_PIXEL_SIZE_COUNT *PX_PIXEL_SIZE_COUNT},
   [PX_CONVERT] = {make_convert, 2 * DIRECT_PAIRS},
   [PX_CONVERT_WIDE] = {make_convert_wide, 4 * PX_TYPE_COUNT},
   [PX_RESCALE] = {make_rescale, 4},
   [PX_REPACK] = {make_repack, 30},
   [PX_INTEGER] = {make_integer, 2},
   [PX_SUM] = {make_sum, 3},
   [PX_WEIGH] = {make_weigh, 1},
   [PX_WEIGH8] = {make_weigh8, 1},
   [PX_SUM_WIDE] = {make_convert_wide, 4 * PX_TYPE_COUNT},
   [PX_SPLIT8] = {make_split8, 2},
   [PX_JOIN8] = {make_join8, 1},
   [PX_SPLIT32] = {make_split32, 2},
   [PX_JOIN32] = {make_join32, 1},
   [PX_FROM_UFLOAT] = {make_decode, 1},
   [PX_TO_UFLOAT] = {make_encode, 1},
   [PX_FROM_RGB9E5] = {make_decode, 1},
   [PX_TO_RGB9E5] = {make_encode, 1},
   [PX_MAP8] = {make_lookup, 5},
   [PX_GATHER32] = {make_lookup, 6},
   [PX_GATHER_SUM] = {make_gather_sum, 1},
   [PX_GATHER_OR] = {make_gather_sum, 1},
   [PX_TO_SRGB] = {make_to_srgb, 1},
};
