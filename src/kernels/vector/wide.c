/* SPDX-License-Identifier: MIT */

/* Conversions and sums that may need more bits than a float has. */

#include "kernels/vector/elements.h"

PX_INLINE v_f64
widen(v_i32 raw, enum px_type type, size_t half)
{
   if (px_type_is_float(type))
      return v_widen_f32(raw, half);

   /* Only signed integers convert in one instruction on every tier. */
   return type == PX_U32 ? v_widen_i32(raw ^ INT32_MIN, half) + 0x1p31
                         : v_widen_i32(raw, half);
}

/* Adding 1.5 * 2^52 rounds to an integer and leaves it in the low bits. */
PX_INLINE v_u32
round_halves(const v_f64 x[2])
{
   return v_low_words(x[0] + 0x1.8p52, x[1] + 0x1.8p52);
}

/* The constants of a wide conversion, for one vector of doubles. */
struct wide_lanes {
   v_f64 unit, scale, bias, out_max;
};

/* With `spread`, all elements are of that lane. */
PX_INLINE struct wide_lanes
wide_lanes(const struct px_convert_lanes *lanes, size_t half, bool spread,
           size_t lane)
{
#define ROW(name)                                                              \
   ((v_i32)(spread ? v_spread((v_f32)v_repeat16(lanes->name), lane)            \
                   : (v_f32)v_repeat16(lanes->name)))
   return (struct wide_lanes){
      1.0 / widen(ROW(in_max), PX_U32, half),
      widen(ROW(scale), PX_F32, half),
      widen(ROW(bias), PX_F32, half),
      widen(ROW(out_max), PX_U32, half),
   };
#undef ROW
}

PX_INLINE v_f64
decode_wide(const struct px_convert *k, const struct wide_lanes *lanes,
            v_i32 raw, enum px_type type, size_t half)
{
   v_f64 x = widen(raw, type, half);

   if (!px_type_is_float(type))
      x *= lanes->unit;
   if (is_signed(type))
      x = v_max_f64(x, (v_f64){0} + (k->snorm ? -1.0 : -0x1p32));
   return k->scaled ? x * lanes->scale + lanes->bias : x;
}

PX_INLINE v_f64
encode_wide(const struct px_convert *k, const struct wide_lanes *lanes, v_f64 x)
{
   const v_f64 zero = {0};

   /* Otherwise the maximum makes NaN zero. */
   if (k->low < 0)
      x = (v_f64)((v_u64)x & (v_u64)(x == x)); /* NOLINT: false for NaN */
   return v_min_f64(v_max_f64(x, zero + k->low), zero + k->high) *
          lanes->out_max;
}

PX_INLINE void
convert_wide_loop(const struct px_convert *restrict k, uint8_t *out,
                  const uint8_t *in, size_t count, enum px_type type)
{
   const struct wide_lanes lanes[2] = {wide_lanes(&k->lanes, 0, false, 0),
                                       wide_lanes(&k->lanes, 1, false, 0)};

   for (size_t i = 0; i < count; i += PX_LANES) {
      const v_i32 raw = load_elements(type, in + i * px_type_B(type));
      v_f64 x[2];
#pragma GCC unroll 2
      for (size_t h = 0; h < 2; h++)
         x[h] =
            encode_wide(k, &lanes[h], decode_wide(k, &lanes[h], raw, type, h));
      v_store(out + i * 4, round_halves(x));
   }
}

/* Stores two channels that are in the order of v_load_channels(). */
PX_INLINE void
store_pairs(uint8_t *out, v_u32 first, v_u32 second)
{
   first = v_deal64(v_collect32(first));
   second = v_deal64(v_collect32(second));
   v_store(out, v_zip32_lo(first, second));
   v_store(out + PX_VECTOR_B, v_zip32_hi(first, second));
}

PX_INLINE void
sum_wide_loop(const struct px_convert *restrict k, uint8_t *out,
              const uint8_t *in, size_t count, enum px_type type,
              bool with_alpha)
{
   struct wide_lanes lanes[4];

   for (size_t j = 0; j < 4; j++)
      lanes[j] = wide_lanes(&k->lanes, 0, true, j);

   for (size_t i = 0; i < count; i += 4 * PX_LANES) {
      v_u32 raw[4];
      v_f64 sum[2], alpha[2];
#pragma GCC unroll 4
      for (size_t j = 0; j < 4; j++) {
         raw[j] = (v_u32)load_elements(type, in + (i + j * PX_LANES) *
                                                     px_type_B(type));
      }
      v_transpose(raw);
#pragma GCC unroll 2
      for (size_t h = 0; h < 2; h++) {
         v_f64 x[4];
#pragma GCC unroll 4
         for (size_t j = 0; j < 4; j++)
            x[j] = decode_wide(k, &lanes[j], (v_i32)raw[j], type, h);
         sum[h] = encode_wide(k, &lanes[0], x[0] + x[1] + x[2]);
         alpha[h] = encode_wide(k, &lanes[3], x[3]);
      }
      if (with_alpha)
         store_pairs(out + i * 2, round_halves(sum), round_halves(alpha));
      else
         v_store(out + i, v_collect32(round_halves(sum)));
   }
}

#define WIDE_CASE(type)                                                        \
   case type:                                                                  \
      if (!sums)                                                               \
         convert_wide_loop(k, out, a, count_px * k->channels, type);           \
      else if (k->channels == 2)                                               \
         sum_wide_loop(k, out, a, count_px * 4, type, true);                   \
      else                                                                     \
         sum_wide_loop(k, out, a, count_px * 4, type, false);                  \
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

PX_INLINE v_u32
sum_integers(const v_u32 channels[3], enum px_type type,
             enum px_type result_type)
{
   const v_f64 zero = {0};
   const v_f64 low = zero + (result_type == PX_U32 ? 0.0 : INT32_MIN);
   const v_f64 high = zero + (result_type == PX_U32 ? UINT32_MAX : INT32_MAX);
   v_f64 result[2];

#pragma GCC unroll 2
   for (size_t h = 0; h < 2; h++) {
      const v_f64 x = widen((v_i32)channels[0], type, h) +
                      widen((v_i32)channels[1], type, h) +
                      widen((v_i32)channels[2], type, h);
      result[h] = v_min_f64(v_max_f64(x, low), high);
   }
   return round_halves(result);
}

PX_INLINE void
sum_loop(uint8_t *out, const uint8_t *in, size_t count_px, enum px_type type,
         enum px_type result_type)
{
   for (size_t i = 0; i < count_px; i += PX_LANES) {
      v_u32 x[4];

      v_load_channels(in + i * 16, x);
      store_pairs(
         out + i * 8,
         type == PX_F32 ? (v_u32)((v_f32)x[0] + (v_f32)x[1] + (v_f32)x[2])
                        : sum_integers(x, type, result_type),
         type == result_type ? x[3]
                             : (v_u32)v_max_i32((v_i32)x[3], (v_i32){0}));
   }
}

static PX_SPAN_KERNEL(sum)
{
   if (args->sum.type == PX_F32)
      sum_loop(out, a, count_px, PX_F32, PX_F32);
   else if (args->sum.type == PX_U32)
      sum_loop(out, a, count_px, PX_U32, PX_U32);
   else if (args->sum.to_unsigned)
      sum_loop(out, a, count_px, PX_S32, PX_U32);
   else
      sum_loop(out, a, count_px, PX_S32, PX_S32);
}

void
PX_ADD_FAMILY(wide)(struct px_kernels *kernels)
{
   kernels->span[PX_CONVERT_WIDE] = convert_wide;
   kernels->span[PX_SUM] = sum;
   kernels->span[PX_SUM_WIDE] = sum_wide;
}
