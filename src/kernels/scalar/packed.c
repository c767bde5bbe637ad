/* SPDX-License-Identifier: MIT */

#include "kernels/scalar/minifloat.h"

static PX_SPAN_KERNEL(split8)
{
   for (size_t i = 0; i < count_px * 4; i++) {
      const struct px_packed_field *field = &args->packed.fields[i % 4];
      const uint32_t word = ((const px_any_u16 *)a)[i / 4];
      const uint32_t x = word >> field->shift_b & px_low_bits(field->size_b);

      out[i] = (uint8_t)((x * field->mul + field->add) >> 8);
   }
}

static PX_SPAN_KERNEL(join8)
{
   for (size_t i = 0; i < count_px; i++) {
      uint32_t word = args->packed.set;
      for (unsigned j = 0; j < 4; j++) {
         const struct px_packed_field *field = &args->packed.fields[j];
         word |= (a[i * 4 + j] * field->mul + 0x4000u) >> 15 << field->shift_b;
      }
      ((px_any_u16 *)out)[i] = (uint16_t)word;
   }
}

static PX_SPAN_KERNEL(split32)
{
   for (size_t i = 0; i < count_px * 4; i++) {
      const struct px_packed_field *field = &args->packed.fields[i % 4];
      const uint32_t mask = px_low_bits(field->size_b);
      uint32_t x = ((const px_any_u32 *)a)[i / 4] >> field->shift_b & mask;

      if (args->packed.is_signed && x > mask / 2)
         x |= ~mask;
      ((px_any_u32 *)out)[i] = x | field->add;
   }
}

static PX_SPAN_KERNEL(join32)
{
   for (size_t i = 0; i < count_px; i++) {
      uint32_t word = 0;
      for (unsigned j = 0; j < 4; j++) {
         const struct px_packed_field *field = &args->packed.fields[j];
         const uint32_t x = ((const px_any_u32 *)a)[i * 4 + j];
         word |= (x & px_low_bits(field->size_b)) << field->shift_b;
      }
      ((px_any_u32 *)out)[i] = word;
   }
}

static const struct {
   unsigned shift_b, mantissa_b;
} ufloat_fields[3] = {{0, 6}, {11, 6}, {22, 5}};

static PX_SPAN_KERNEL(from_ufloat)
{
   for (size_t i = 0; i < count_px; i++) {
      const uint32_t word = ((const px_any_u32 *)a)[i];
      px_any_u16 *rgba = (px_any_u16 *)out + i * 4;

      for (unsigned j = 0; j < 3; j++) {
         const unsigned mantissa_b = ufloat_fields[j].mantissa_b;
         rgba[j] =
            (word >> ufloat_fields[j].shift_b & px_low_bits(5 + mantissa_b))
            << (10 - mantissa_b);
      }
      rgba[3] = PX_HALF_ONE;
   }
}

static PX_SPAN_KERNEL(to_ufloat)
{
   for (size_t i = 0; i < count_px; i++) {
      uint32_t word = 0;
      for (unsigned j = 0; j < 3; j++) {
         const unsigned mantissa_b = ufloat_fields[j].mantissa_b;
         const float x = ((const px_any_f32 *)a)[i * 4 + j];
         uint32_t bits = x < 0 ? 0 : px_to_minifloat(x, mantissa_b);

         /* Finite values stay finite. */
         if (bits == 31u << mantissa_b && !isinf(x))
            bits--;
         word |= bits << ufloat_fields[j].shift_b;
      }
      ((px_any_u32 *)out)[i] = word;
   }
}

static PX_SPAN_KERNEL(from_rgb9e5)
{
   for (size_t i = 0; i < count_px; i++) {
      const uint32_t word = ((const px_any_u32 *)a)[i];
      px_any_f32 *rgba = (px_any_f32 *)out + i * 4;

      for (unsigned j = 0; j < 3; j++)
         rgba[j] = ldexpf((float)(word >> 9 * j & 511), (int)(word >> 27) - 24);
      rgba[3] = 1;
   }
}

static uint32_t
rgb9e5_mantissa(float x, int exponent)
{
   return (uint32_t)(ldexp(x, 24 - exponent) + 0.5);
}

static PX_SPAN_KERNEL(to_rgb9e5)
{
   for (size_t i = 0; i < count_px; i++) {
      float rgb[3], largest = 0;
      for (unsigned j = 0; j < 3; j++) {
         const float x = ((const px_any_f32 *)a)[i * 4 + j];
         rgb[j] = x > 0 ? fminf(x, 65408) : 0;
         largest = fmaxf(largest, rgb[j]);
      }

      int exponent = ilogbf(fmaxf(largest, 0x1p-16f)) + 16;
      if (rgb9e5_mantissa(largest, exponent) == 512)
         exponent++;

      uint32_t word = (uint32_t)exponent << 27;
      for (unsigned j = 0; j < 3; j++)
         word |= rgb9e5_mantissa(rgb[j], exponent) << 9 * j;
      ((px_any_u32 *)out)[i] = word;
   }
}

void
px_add_packed_scalar(struct px_kernels *kernels)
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
