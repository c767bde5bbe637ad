/* SPDX-License-Identifier: MIT */

#include "kernels/vector/vector.h"

#include <math.h>

PX_INLINE v_u16
rescale(struct px_packed_field field, v_u16 x)
{
   return (x * field.mul + field.add) >> field.down_b;
}

static PX_SPAN_KERNEL(split8)
{
   const struct px_packed k = args->packed;

   for (size_t i = 0; i < count_px * 2; i += PX_VECTOR_B) {
      const v_u16 words = (v_u16)v_deal64(v_load(v_u32, a + i));
      v_u16 bytes[4];
#pragma GCC unroll 4
      for (size_t j = 0; j < 4; j++) {
         const uint16_t mask = (uint16_t)px_low_bits(k.fields[j].size_b);
         bytes[j] = rescale(k.fields[j], words >> k.fields[j].shift_b & mask);
      }

      const v_u32 low = (v_u32)(bytes[0] | bytes[1] << 8);
      const v_u32 high = (v_u32)(bytes[2] | bytes[3] << 8);
      v_store(out + i * 2, v_zip16_lo(low, high));
      v_store(out + i * 2 + PX_VECTOR_B, v_zip16_hi(low, high));
   }
}

static PX_SPAN_KERNEL(join8)
{
   static const uint8_t halves_apart[16] = {0, 1, 4, 5, 8,  9,  12, 13,
                                            2, 3, 6, 7, 10, 11, 14, 15};
   const struct px_packed k = args->packed;
   const v_u8 apart = v_repeat16(halves_apart);

   for (size_t i = 0; i < count_px * 2; i += PX_VECTOR_B) {
      const v_u32 x = (v_u32)v_shuffle16(v_load(v_u8, a + i * 2), apart);
      const v_u32 y =
         (v_u32)v_shuffle16(v_load(v_u8, a + i * 2 + PX_VECTOR_B), apart);
      const v_u16 low = (v_u16)v_zip64_lo(x, y), high = (v_u16)v_zip64_hi(x, y);
      const v_u16 bytes[4] = {low & 255, low >> 8, high & 255, high >> 8};
      v_u16 words = (v_u16){0} + k.set;

#pragma GCC unroll 4
      for (size_t j = 0; j < 4; j++)
         words |= rescale(k.fields[j], bytes[j]) << k.fields[j].shift_b;
      v_store(out + i, v_collect64((v_u32)words));
   }
}

static PX_SPAN_KERNEL(split32)
{
   const struct px_packed k = args->packed;

   for (size_t i = 0; i < count_px * 4; i += PX_VECTOR_B) {
      const v_u32 words = v_load(v_u32, a + i);
      v_u32 channels[4];
#pragma GCC unroll 4
      for (size_t j = 0; j < 4; j++) {
         const uint32_t mask = px_low_bits(k.fields[j].size_b);
         const uint32_t sign = k.is_signed ? mask - mask / 2 : 0;
         const v_u32 x = words >> k.fields[j].shift_b & mask;
         channels[j] = ((x ^ sign) - sign) | k.fields[j].add;
      }
      v_store_channels(out + i * 4, channels);
   }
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
