/* SPDX-License-Identifier: MIT */

#include "kernels/vector/vector.h"

#include <math.h>

/* Multiplications take a field to the top of its word and then to the bottom.
 * Shifts by a variable would be slower.
 */
PX_INLINE void
split8_loop(const struct px_packed *k, uint8_t *out, const uint8_t *in,
            size_t count_px, size_t field_count)
{
   v_u16 up[4], down[4], mul[4], add[4], high[4];

#pragma GCC unroll 4
   for (size_t j = 0; j < 4; j++) {
      const struct px_packed_field field = k->fields[j];

      up[j] = v_u16_of(1 << (16 - field.shift_b - field.size_b));
      down[j] = v_u16_of(1 << field.size_b);
      mul[j] = v_u16_of(field.mul);
      high[j] = add[j] = v_u16_of(field.add);
   }

   for (size_t i = 0; i < count_px * 2; i += PX_VECTOR_B) {
      const v_u16 words = (v_u16)v_deal64(v_load(v_u32, in + i));
#pragma GCC unroll 4
      for (size_t j = 0; j < field_count; j++)
         high[j] = v_mul_high_u16(words * up[j], down[j]) * mul[j] + add[j];

      const v_u32 first = (v_u32)(high[0] >> 8 | (high[1] & 0xff00));
      const v_u32 second = (v_u32)(high[2] >> 8 | (high[3] & 0xff00));
      v_store(out + i * 2, v_zip16_lo(first, second));
      v_store(out + i * 2 + PX_VECTOR_B, v_zip16_hi(first, second));
   }
}

static PX_SPAN_KERNEL(split8)
{
   if (args->packed.fields[3].size_b)
      split8_loop(&args->packed, out, a, count_px, 4);
   else
      split8_loop(&args->packed, out, a, count_px, 3);
}

/* The even bytes of a pixel are the two halves of one word, and the odd ones of
 * another.
 */
static PX_SPAN_KERNEL(join8)
{
   const struct px_packed_field *f = args->packed.fields;
   const v_u16 set = v_u16_of(args->packed.set);
   v_u16 mul[2], up[2];

   for (size_t j = 0; j < 2; j++) {
      mul[j] = (v_u16)v_splat(f[j].mul | (uint32_t)f[j + 2].mul << 16);
      up[j] = (v_u16)v_splat(1u << f[j].shift_b | 0x10000u << f[j + 2].shift_b);
   }

   for (size_t i = 0; i < count_px * 2; i += PX_VECTOR_B) {
      v_i32 words[2];
#pragma GCC unroll 2
      for (size_t n = 0; n < 2; n++) {
         const v_u16 x = v_load(v_u16, a + i * 2 + n * PX_VECTOR_B);

         words[n] = v_add_halves(v_mul_round_i16(x & 255, mul[0]) * up[0] |
                                 v_mul_round_i16(x >> 8, mul[1]) * up[1]);
      }
      v_store(out + i, v_narrow16(words[0], words[1], true) | set);
   }
}

PX_INLINE void
split32_loop(const struct px_packed k, uint8_t *out, const uint8_t *in,
             size_t count_px, bool is_signed)
{
   for (size_t i = 0; i < count_px * 4; i += PX_VECTOR_B) {
      const v_u32 words = v_deal32(v_load(v_u32, in + i));
      v_u32 channels[4];
#pragma GCC unroll 4
      for (size_t j = 0; j < 4; j++) {
         const uint32_t mask = px_low_bits(k.fields[j].size_b);
         const uint32_t sign = is_signed ? mask - mask / 2 : 0;
         const v_u32 x = words >> k.fields[j].shift_b & mask;
         channels[j] = ((x ^ sign) - sign) | k.fields[j].add;
      }
      v_transpose(channels);
#pragma GCC unroll 4
      for (size_t j = 0; j < 4; j++)
         v_store(out + i * 4 + j * PX_VECTOR_B, channels[j]);
   }
}

static PX_SPAN_KERNEL(split32)
{
   if (args->packed.is_signed)
      split32_loop(args->packed, out, a, count_px, true);
   else
      split32_loop(args->packed, out, a, count_px, false);
}

static PX_SPAN_KERNEL(join32)
{
   const struct px_packed k = args->packed;

   for (size_t i = 0; i < count_px * 4; i += PX_VECTOR_B) {
      v_u32 channels[4], words = {0};
      v_load_channels(a + i * 4, channels);
#pragma GCC unroll 4
      for (size_t j = 0; j < 4; j++) {
         words |= (channels[j] & px_low_bits(k.fields[j].size_b))
                  << k.fields[j].shift_b;
      }
      v_store(out + i, v_collect32(words));
   }
}

static PX_SPAN_KERNEL(from_ufloat)
{
   for (size_t i = 0; i < count_px * 4; i += PX_VECTOR_B) {
      const v_u32 words = v_deal64(v_load(v_u32, a + i));
      const v_u32 low = (words << 4 & 0x7ff0) | (words << 9 & 0x7ff00000);
      const v_u32 high = (words >> 17 & 0x7fe0) | PX_HALF_ONE << 16;

      v_store(out + i * 2, v_zip32_lo(low, high));
      v_store(out + i * 2 + PX_VECTOR_B, v_zip32_hi(low, high));
   }
}

PX_INLINE v_u32
encode_ufloat(v_u32 bits, unsigned mantissa_b)
{
   const v_f32 x = (v_f32)bits;
   const v_u32 encoded = v_to_minifloat(x, mantissa_b) & ~(v_u32)(x < 0);

   /* Finite values stay finite: a true comparison is -1. */
   return encoded +
          (v_u32)((encoded == 31u << mantissa_b) & (bits != 255 << 23));
}

/* The same without NaN and infinity. Adding a float whose last place is the
 * result's rounds to it, and leaves the mantissa with its leading one.
 */
PX_INLINE v_u32
encode_finite(v_u32 bits, unsigned mantissa_b)
{
   const unsigned drop_b = 23 - mantissa_b;
   const v_f32 x = v_min(v_max((v_f32)bits, (v_f32){0}),
                         v_splat_f32((float)(65536 - (32768 >> mantissa_b))));
   const v_u32 exponent =
      (v_u32)v_max_i32((v_i32)x & 0x7f800000, (v_i32)v_splat(113 << 23));
   const v_u32 magic = exponent + (drop_b << 23);

   return (v_u32)(x + (v_f32)magic) - magic + (exponent >> drop_b) -
          (113 << mantissa_b);
}

#define UFLOATS(encode, channels)                                              \
   (encode((channels)[0], 6) | encode((channels)[1], 6) << 11 |                \
    encode((channels)[2], 5) << 22)

static PX_SPAN_KERNEL(to_ufloat)
{
   for (size_t i = 0; i < count_px * 4; i += PX_VECTOR_B) {
      v_u32 channels[4], words;

      v_load_channels(a + i * 4, channels);
      const v_f32 sum =
         (v_f32)channels[0] + (v_f32)channels[1] + (v_f32)channels[2];
      if (__builtin_expect(!v_word_bits(~(sum < INFINITY)), 1))
         words = UFLOATS(encode_finite, channels);
      else
         words = UFLOATS(encode_ufloat, channels);
      v_store(out + i, v_collect32(words));
   }
}

static PX_SPAN_KERNEL(from_rgb9e5)
{
   for (size_t i = 0; i < count_px * 4; i += PX_VECTOR_B) {
      const v_u32 words = v_load(v_u32, a + i);
      const v_f32 unit = (v_f32)(((words >> 27) + 127 - 24) << 23);
      v_u32 channels[4] = {[3] = (v_u32)v_splat_f32(1)};

#pragma GCC unroll 3
      for (unsigned j = 0; j < 3; j++)
         channels[j] =
            (v_u32)(v_to_float((v_i32)(words >> 9 * j & 511)) * unit);
      v_store_channels(out + i * 4, channels);
   }
}

static PX_SPAN_KERNEL(to_rgb9e5)
{
   for (size_t i = 0; i < count_px * 4; i += PX_VECTOR_B) {
      v_u32 channels[4];
      v_f32 rgb[3], largest = v_splat_f32(0x1p-16f);

      v_load_channels(a + i * 4, channels);
#pragma GCC unroll 3
      for (size_t j = 0; j < 3; j++) {
         rgb[j] =
            v_min(v_max((v_f32)channels[j], (v_f32){0}), v_splat_f32(65408));
         largest = v_max(largest, rgb[j]);
      }

      /* Rounding the largest to nine bits may carry into its exponent. */
      const v_u32 exponent = (((v_u32)largest + (1 << 14)) >> 23) - 127 + 16;
      const v_f32 per_half_unit = (v_f32)((127 + 25 - exponent) << 23);
      v_u32 words = exponent << 27;

#pragma GCC unroll 3
      for (unsigned j = 0; j < 3; j++) {
         const v_i32 half_units =
            __builtin_convertvector(rgb[j] * per_half_unit, v_i32);
         words |= (v_u32)(half_units + 1) >> 1 << 9 * j;
      }
      v_store(out + i, v_collect32(words));
   }
}

void
PX_ADD_FAMILY(packed)(struct px_kernels *kernels)
{
   kernels->span[PX_SPLIT8] = split8;
   kernels->span[PX_JOIN8] = join8;
   kernels->span[PX_SPLIT32] = split32;
   kernels->span[PX_JOIN32] = join32;
   kernels->span[PX_FROM_UFLOAT] = from_ufloat;
   kernels->span[PX_TO_UFLOAT] = to_ufloat;
   kernels->span[PX_FROM_RGB9E5] = from_rgb9e5;
   kernels->span[PX_TO_RGB9E5] = to_rgb9e5;
}
