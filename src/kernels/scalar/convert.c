/* SPDX-License-Identifier: MIT */

#include "kernels/scalar/minifloat.h"

/* A double holds every element exactly. */
PX_INLINE double
load(enum px_type type, const uint8_t *span, size_t i)
{
   switch (type) {
   case PX_U8:
      return span[i];
   case PX_S8:
      return (int8_t)span[i];
   case PX_U16:
      return ((const px_any_u16 *)span)[i];
   case PX_S16:
      return (int16_t)((const px_any_u16 *)span)[i];
   case PX_F16: {
      const uint16_t half = ((const px_any_u16 *)span)[i];
      return copysignf(px_from_minifloat(half, 10), half >> 15 ? -1.0f : 1.0f);
   }
   case PX_U32:
      return ((const px_any_u32 *)span)[i];
   case PX_S32:
      return (int32_t)((const px_any_u32 *)span)[i];
   default:
      return ((const px_any_f32 *)span)[i];
   }
}

PX_INLINE void
store(enum px_type type, uint8_t *span, size_t i, uint32_t bits)
{
   if (px_type_B(type) == 1)
      span[i] = (uint8_t)bits;
   else if (px_type_B(type) == 2)
      ((px_any_u16 *)span)[i] = (uint16_t)bits;
   else
      ((px_any_u32 *)span)[i] = bits;
}

PX_INLINE double
clamp(double x, double low, double high)
{
   return isnan(x) ? 0 : x > low ? (x < high ? x : high) : low;
}

static void
convert_integers(const struct px_convert *k, uint8_t *out, const uint8_t *in,
                 size_t count)
{
   for (size_t i = 0; i < count; i++) {
      const size_t lane = i % 4;
      const float out_max = (float)k->lanes.out_max[lane];
      const float least = -(float)k->lanes.in_max[lane];
      const float gain =
         out_max * k->lanes.unit_hi[lane] + out_max * k->lanes.unit_lo[lane];
      float x = (float)load(k->in_type, in, i);

      if (k->snorm && x < least)
         x = least;
      x = k->scaled
             ? x * (gain * k->lanes.scale[lane]) + out_max * k->lanes.bias[lane]
             : x * gain;
      x = (float)clamp(x, (float)k->low * out_max, (float)k->high * out_max);
      store(k->out_type, out, i, (uint32_t)lrintf(x));
   }
}

static PX_SPAN_KERNEL(convert)
{
   const struct px_convert k = args->convert;

   if (!px_type_is_float(k.in_type) && !px_type_is_float(k.out_type)) {
      convert_integers(&k, out, a, count_px * k.channels);
      return;
   }

   for (size_t i = 0; i < count_px * k.channels; i++) {
      const size_t lane = i % 4;
      float x = k.in_type == PX_F32 ? ((const px_any_f32 *)a)[i]
                                    : (float)load(k.in_type, a, i);

      if (!px_type_is_float(k.in_type))
         x = x * k.lanes.unit_hi[lane] + x * k.lanes.unit_lo[lane];
      if (k.snorm && x < -1)
         x = -1;
      if (k.scaled)
         x = x * k.lanes.scale[lane] + k.lanes.bias[lane];
      if (k.clamped)
         x = (float)clamp(x, k.low, k.high);

      uint32_t bits = px_float_bits(x);
      if (k.out_type == PX_F16)
         bits = px_to_minifloat(x, 10) | (bits >> 16 & 0x8000);
      else if (k.out_type != PX_F32)
         bits = (uint32_t)lrintf(x * (float)k.lanes.out_max[lane]);
      store(k.out_type, out, i, bits);
   }
}

static double
load_wide(const struct px_convert *k, const uint8_t *span, size_t i)
{
   const size_t lane = i % 4;
   double x = load(k->in_type, span, i);

   if (!px_type_is_float(k->in_type))
      x *= 1.0 / k->lanes.in_max[lane];
   if (k->snorm && x < -1)
      x = -1;
   return k->scaled ? x * k->lanes.scale[lane] + k->lanes.bias[lane] : x;
}

static void
store_wide(const struct px_convert *k, uint8_t *span, size_t i, double x)
{
   x = clamp(x, k->low, k->high) * k->lanes.out_max[i % 4];
   store(PX_U32, span, i, (uint32_t)llrint(x));
}

static PX_SPAN_KERNEL(convert_wide)
{
   const struct px_convert k = args->convert;

   for (size_t i = 0; i < count_px * k.channels; i++)
      store_wide(&k, out, i, load_wide(&k, a, i));
}

static PX_SPAN_KERNEL(sum_wide)
{
   const struct px_convert k = args->convert;

   for (size_t i = 0; i < count_px * 4; i++) {
      double x = load_wide(&k, a, i);

      if (i % 4 == 0)
         x = x + load_wide(&k, a, i + 1) + load_wide(&k, a, i + 2);
      store_wide(&k, out, i, x);
   }
}

static int64_t
widen(uint32_t bits, bool is_signed)
{
   return is_signed ? (int64_t)(int32_t)bits : (int64_t)bits;
}

static PX_SPAN_KERNEL(integer)
{
   const struct px_integer k = args->integer;
   const int64_t low = widen(k.low, k.is_signed);
   const int64_t high = widen(k.high, k.is_signed);

   for (size_t i = 0; i < count_px * k.channels; i++) {
      const uint32_t shifted = ((const px_any_u32 *)a)[i] << k.left_b;
      const uint32_t sum =
         (uint32_t)(widen(shifted, k.is_signed) >> k.right_b) + k.add;
      const int64_t x = widen(sum, k.is_signed);
      store(PX_U32, out, i,
            (uint32_t)(x < low ? low : (x > high ? high : x)) & k.mask);
   }
}

static PX_SPAN_KERNEL(sum)
{
   const enum px_type type = args->sum.type;
   const bool to_unsigned = args->sum.to_unsigned;

   for (size_t i = 0; i < count_px * 4; i += 4) {
      uint32_t bits;
      if (type == PX_F32) {
         const px_any_f32 *rgb = (const px_any_f32 *)a + i;
         bits = px_float_bits(rgb[0] + rgb[1] + rgb[2]);
      } else {
         const double x =
            load(type, a, i) + load(type, a, i + 1) + load(type, a, i + 2);
         bits = (uint32_t)(int64_t)(type == PX_U32 || to_unsigned
                                       ? clamp(x, 0, UINT32_MAX)
                                       : clamp(x, INT32_MIN, INT32_MAX));
      }
      memmove(out + i * 4, a + i * 4, 16);
      for (size_t j = i + 1; j < i + 4 && to_unsigned; j++) {
         if (load(PX_S32, out, j) < 0)
            store(PX_U32, out, j, 0);
      }
      store(PX_U32, out, i, bits);
   }
}

static PX_SPAN_KERNEL(weigh)
{
   const struct px_weigh k = args->weigh;

   for (size_t i = 0; i < count_px; i++) {
      const uint8_t *pixel = a + i * 4;
      ((px_any_f32 *)out)[i] = (float)pixel[k.from[0]] * k.weight[0] +
                               (float)pixel[k.from[1]] * k.weight[1] +
                               (float)pixel[k.from[2]] * k.weight[2] + k.bias;
   }
}

void
px_add_convert_scalar(struct px_kernels *kernels)
{
   kernels->span[PX_CONVERT] = convert;
   kernels->span[PX_CONVERT_WIDE] = convert_wide;
   kernels->span[PX_INTEGER] = integer;
   kernels->span[PX_SUM] = sum;
   kernels->span[PX_WEIGH] = weigh;
   kernels->span[PX_SUM_WIDE] = sum_wide;
}
