/* SPDX-License-Identifier: MIT */

#include "kernels/vector/vector.h"

typedef int32_t v_half_i32 __attribute__((vector_size(PX_VECTOR_B / 2)));
typedef float v_half_f32 __attribute__((vector_size(PX_VECTOR_B / 2)));

union halves {
   v_i32 whole;
   v_half_i32 i32[2];
   v_half_f32 f32[2];
};

/* Integers widened to 32 bits, or the bits of floats. */
PX_INLINE v_i32
load_elements(enum px_type type, const uint8_t *in)
{
   switch (type) {
   case PX_U8:
      return v_load_u8(in);
   case PX_S8:
      return v_load_s8(in);
   case PX_U16:
      return v_load_u16(in);
   case PX_S16:
      return v_load_s16(in);
   case PX_F16:
      return (v_i32)v_load_f16(in);
   default:
      return v_load(v_i32, in);
   }
}

/* Stores four vectors of integers, or of the bits of floats. */
PX_INLINE void
store_elements(enum px_type type, uint8_t *out, const v_i32 v[4])
{
   if (px_type_B(type) == 1) {
      v_store(out, v_narrow8(v, type == PX_S8));
   } else if (type == PX_U16 || type == PX_S16) {
      v_store(out, v_narrow16(v[0], v[1], type == PX_S16));
      v_store(out + PX_VECTOR_B, v_narrow16(v[2], v[3], type == PX_S16));
   } else {
#pragma GCC unroll 4
      for (size_t j = 0; j < 4; j++) {
         if (type == PX_F16)
            v_store_f16(out + j * PX_VECTOR_B / 2, (v_f32)v[j]);
         else
            v_store(out + j * PX_VECTOR_B, v[j]);
      }
   }
}

PX_INLINE bool
is_signed(enum px_type type)
{
   return type == PX_S8 || type == PX_S16 || type == PX_S32;
}

enum clamping {
   UNCLAMPED,
   FROM_ZERO,
   FROM_BELOW_ZERO
};

PX_INLINE void
convert_loop(const struct px_convert *k, uint8_t *out, const uint8_t *in,
             size_t count, enum px_type in_type, enum px_type out_type,
             bool scaled, enum clamping clamping)
{
   const bool integers =
      !px_type_is_float(in_type) && !px_type_is_float(out_type);
   const v_f32 unit_hi = (v_f32)v_repeat16(k->lanes.unit_hi);
   const v_f32 unit_lo = (v_f32)v_repeat16(k->lanes.unit_lo);
   const v_f32 out_max = v_to_float((v_i32)v_repeat16(k->lanes.out_max));
   const v_f32 gain = out_max * unit_hi + out_max * unit_lo;
   v_f32 scale = (v_f32)v_repeat16(k->lanes.scale);
   v_f32 bias = (v_f32)v_repeat16(k->lanes.bias);
   v_f32 least = v_splat_f32(k->snorm ? -1.0f : -0x1p32f);
   v_f32 low = v_splat_f32((float)k->low);
   v_f32 high = v_splat_f32((float)k->high);

   if (integers) {
      least *= v_to_float((v_i32)v_repeat16(k->lanes.in_max));
      scale *= gain;
      bias *= out_max;
      low *= out_max;
      high *= out_max;
   }

   for (size_t i = 0; i < count; i += 4 * PX_LANES) {
      v_i32 v[4];
#pragma GCC unroll 4
      for (size_t j = 0; j < 4; j++) {
         const v_i32 raw = load_elements(in_type, in + (i + j * PX_LANES) *
                                                          px_type_B(in_type));
         v_f32 x = (v_f32)raw;

         if (!px_type_is_float(in_type)) {
            x = in_type == PX_U32 ? __builtin_convertvector((v_u32)raw, v_f32)
                                  : v_to_float(raw);
            x = integers ? x : x * unit_hi + x * unit_lo;
         }
         if (is_signed(in_type))
            x = v_max(x, least);
         if (scaled)
            x = x * scale + bias;
         else if (integers)
            x *= gain;
         if (clamping == FROM_BELOW_ZERO)
            x = (v_f32)((v_i32)x & (x == x)); /* NOLINT: false for NaN */
         if (clamping != UNCLAMPED)
            x = v_min(v_max(x, low), high);
         v[j] = px_type_is_float(out_type)
                   ? (v_i32)x
                   : v_round(integers ? x : x * out_max);
      }
      store_elements(out_type, out + i * px_type_B(out_type), v);
   }
}

PX_INLINE void
convert_clamping(const struct px_convert *k, uint8_t *out, const uint8_t *in,
                 size_t count, enum px_type in_type, enum px_type out_type,
                 bool scaled)
{
   const bool to_float = px_type_is_float(out_type);

   if (to_float && !k->clamped)
      convert_loop(k, out, in, count, in_type, out_type, scaled, UNCLAMPED);
   else if ((to_float || is_signed(out_type)) && k->low < 0)
      convert_loop(k, out, in, count, in_type, out_type, scaled,
                   FROM_BELOW_ZERO);
   else
      convert_loop(k, out, in, count, in_type, out_type, scaled, FROM_ZERO);
}

/* The pairs of px_convert_is_direct(). S32 also serves a U32 of 24 bits. */
#define TO_ALL(X, in)                                                          \
   X(in, U8) X(in, S8) X(in, U16) X(in, S16) X(in, F16) X(in, S32) X(in, F32)
#define TO_HUBS(X, in) X(in, U8) X(in, F32)
#define PAIRS(X)                                                               \
   TO_ALL(X, U8)                                                               \
   TO_ALL(X, F32)                                                              \
   TO_HUBS(X, S8)                                                              \
   TO_HUBS(X, U16)                                                             \
   TO_HUBS(X, S16) TO_HUBS(X, F16) TO_HUBS(X, U32) TO_HUBS(X, S32)

#define DEFINE_PAIR(from, to)                                                  \
   static void convert_##from##_##to(const struct px_convert *k, uint8_t *out, \
                                     const uint8_t *in, size_t count)          \
   {                                                                           \
      if (k->scaled)                                                           \
         convert_clamping(k, out, in, count, PX_##from, PX_##to, true);        \
      else                                                                     \
         convert_clamping(k, out, in, count, PX_##from, PX_##to, false);       \
   }
#define LIST_PAIR(from, to) [PX_##from][PX_##to] = convert_##from##_##to,

PAIRS(DEFINE_PAIR)

static PX_SPAN_KERNEL(convert)
{
   static void (*const loops[PX_TYPE_COUNT][PX_TYPE_COUNT])(
      const struct px_convert *, uint8_t *, const uint8_t *,
      size_t) = {PAIRS(LIST_PAIR)};
   const struct px_convert *k = &args->convert;

   loops[k->in_type][k->out_type == PX_U32 ? PX_S32 : k->out_type](
      k, out, a, count_px * k->channels);
}

PX_INLINE v_f64
widen(v_i32 raw, enum px_type type, size_t half)
{
   /* Only signed integers convert in one instruction on every tier. */
   const union halves v = {type == PX_U32 ? raw ^ INT32_MIN : raw};

   if (px_type_is_float(type))
      return __builtin_convertvector(v.f32[half], v_f64);
   const v_f64 x = __builtin_convertvector(v.i32[half], v_f64);
   return type == PX_U32 ? x + 0x1p31 : x;
}

/* Adding 1.5 * 2^52 rounds to an integer and leaves it in the low bits. */
PX_INLINE v_half_i32
round_wide(v_f64 x)
{
   return __builtin_convertvector((v_u64)(x + 0x1.8p52), v_half_i32);
}

/* A pixel of doubles is wider than some tiers' vectors. */
PX_INLINE void
sum_into_red(v_f64 halves[2])
{
   double x[PX_LANES];

   memcpy(x, halves, sizeof(x));
   for (size_t i = 0; i < PX_LANES; i += 4)
      x[i] = x[i] + x[i + 1] + x[i + 2];
   memcpy(halves, x, sizeof(x));
}

PX_INLINE void
convert_wide_loop(const struct px_convert *k, uint8_t *out, const uint8_t *in,
                  size_t count, enum px_type in_type, bool sums)
{
   const v_f64 zero = {0};
   const v_f64 least = zero + (k->snorm ? -1.0 : -0x1p32);
   const v_f64 low = zero + k->low, high = zero + k->high;
   const bool scaled = k->scaled;
   v_f64 unit[2], scale[2], bias[2], out_max[2];

   for (size_t h = 0; h < 2; h++) {
      unit[h] = 1.0 / widen((v_i32)v_repeat16(k->lanes.in_max), PX_U32, h);
      out_max[h] = widen((v_i32)v_repeat16(k->lanes.out_max), PX_U32, h);
      scale[h] = widen((v_i32)v_repeat16(k->lanes.scale), PX_F32, h);
      bias[h] = widen((v_i32)v_repeat16(k->lanes.bias), PX_F32, h);
   }

   for (size_t i = 0; i < count; i += PX_LANES) {
      const v_i32 raw = load_elements(in_type, in + i * px_type_B(in_type));
      v_f64 halves[2];
#pragma GCC unroll 2
      for (size_t h = 0; h < 2; h++) {
         v_f64 x = widen(raw, in_type, h);

         if (!px_type_is_float(in_type))
            x *= unit[h];
         if (is_signed(in_type))
            x = v_max_f64(x, least);
         halves[h] = scaled ? x * scale[h] + bias[h] : x;
      }
      if (sums)
         sum_into_red(halves);
#pragma GCC unroll 2
      for (size_t h = 0; h < 2; h++) {
         v_f64 x = halves[h];

         x = (v_f64)((v_u64)x & (v_u64)(x == x)); /* NOLINT: false for NaN */

         const v_half_i32 result =
            round_wide(v_min_f64(v_max_f64(x, low), high) * out_max[h]);
         memcpy(out + i * 4 + h * sizeof(result), &result, sizeof(result));
      }
   }
}

#define WIDE_CASE(type)                                                        \
   case type:                                                                  \
      convert_wide_loop(k, out, a, count_px * k->channels, type, sums);        \
      break;

PX_INLINE void
convert_wide_any(const struct px_convert *k, uint8_t *out, const uint8_t *a,
                 size_t count_px, bool sums)
{
   switch (k->in_type) {
      WIDE_CASE(PX_U8)
      WIDE_CASE(PX_S8)
      WIDE_CASE(PX_U16)
      WIDE_CASE(PX_S16)
      WIDE_CASE(PX_F16)
      WIDE_CASE(PX_U32)
      WIDE_CASE(PX_S32)
      WIDE_CASE(PX_F32)
   default:
      break;
   }
}

static PX_SPAN_KERNEL(convert_wide)
{
   convert_wide_any(&args->convert, out, a, count_px, false);
}

static PX_SPAN_KERNEL(sum_wide)
{
   convert_wide_any(&args->convert, out, a, count_px, true);
}

static PX_SPAN_KERNEL(integer)
{
   const struct px_integer k = args->integer;

   /* Flipping the top bit turns the unsigned order into the signed one. */
   const uint32_t flip = k.is_signed ? 0 : 0x80000000;
   const v_i32 low = (v_i32)v_splat(k.low ^ flip);
   const v_i32 high = (v_i32)v_splat(k.high ^ flip);

   for (size_t i = 0; i < count_px * k.channels * 4; i += PX_VECTOR_B) {
      v_u32 x = v_load(v_u32, a + i) << k.left_b;
      x = k.is_signed ? (v_u32)((v_i32)x >> k.right_b) : x >> k.right_b;
      x = (v_u32)v_min_i32(v_max_i32((v_i32)(x + (k.add ^ flip)), low), high);
      v_store(out + i, (x ^ flip) & k.mask);
   }
}

PX_INLINE v_f32
sum_integers(v_f32 pixels, enum px_type type, enum px_type result_type)
{
   const v_f64 zero = {0};
   const v_f64 low = zero + (result_type == PX_U32 ? 0.0 : INT32_MIN);
   const v_f64 high = zero + (result_type == PX_U32 ? UINT32_MAX : INT32_MAX);
   union halves result;

   for (size_t h = 0; h < 2; h++) {
      v_f64 x = zero;
      for (uint32_t word = 0; word < 3; word++)
         x += widen((v_i32)v_spread(pixels, word), type, h);
      result.i32[h] = round_wide(v_min_f64(v_max_f64(x, low), high));
   }
   return (v_f32)result.whole;
}

static PX_SPAN_KERNEL(sum)
{
   const enum px_type type = args->sum.type;
   const bool to_unsigned = args->sum.to_unsigned;
   const v_u32 first = v_first_words(1);

   for (size_t i = 0; i < count_px * 16; i += PX_VECTOR_B) {
      const v_f32 x = v_load(v_f32, a + i);
      const v_f32 total =
         type == PX_F32 ? x + v_spread(x, 1) + v_spread(x, 2)
                        : sum_integers(x, type, to_unsigned ? PX_U32 : type);
      const v_f32 rest =
         to_unsigned ? (v_f32)v_max_i32((v_i32)x, (v_i32){0}) : x;

      v_store(out + i, v_select(first, total, rest));
   }
}

static PX_SPAN_KERNEL(weigh)
{
   static const uint32_t first_bytes[4] = {0x80808000, 0x80808004, 0x80808008,
                                           0x8080800c};
   const struct px_weigh k = args->weigh;

#pragma GCC unroll 2
   for (size_t i = 0; i < count_px * 4; i += PX_VECTOR_B) {
      const v_u8 pixels = v_load(v_u8, a + i);
      v_f32 terms[3];
#pragma GCC unroll 3
      for (size_t j = 0; j < 3; j++) {
         const v_u8 from = (v_u8)((v_u32)v_repeat16(first_bytes) + k.from[j]);
         terms[j] = v_to_float((v_i32)v_shuffle16(pixels, from)) * k.weight[j];
      }
      v_store(out + i, terms[0] + terms[1] + terms[2] + k.bias);
   }
}

void
PX_ADD_FAMILY(convert)(struct px_kernels *kernels)
{
   kernels->span[PX_CONVERT] = convert;
   kernels->span[PX_CONVERT_WIDE] = convert_wide;
   kernels->span[PX_INTEGER] = integer;
   kernels->span[PX_SUM] = sum;
   kernels->span[PX_WEIGH] = weigh;
   kernels->span[PX_SUM_WIDE] = sum_wide;
}
