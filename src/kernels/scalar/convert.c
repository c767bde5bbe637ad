/* SPDX-License-Identifier: MIT */

#include "kernels/scalar/elements.h"

PX_INLINE float
load_number(const struct px_convert *k, const uint8_t *in, size_t i)
{
   return (float)(k->only_24_bits ? ((const px_any_u32 *)in)[i] & 0xffffff
                                  : load(k->in_type, in, i));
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
      float x = load_number(k, in, i);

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
                                    : load_number(&k, a, i);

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

static PX_SPAN_KERNEL(weigh8)
{
   const struct px_weigh8 k = args->weigh8;

   for (size_t i = 0; i < count_px; i++) {
      int32_t sum = k.bias;

      for (size_t j = 0; j < 3; j++)
         sum += a[i * 4 + k.from[j]] * k.weight[j];
      out[i] = (uint8_t)clamp(sum >> PX_WEIGHT_FRACTION_BITS, 0, 255);
   }
}

void
px_add_convert_scalar(struct px_kernels *kernels)
{
   kernels->span[PX_CONVERT] = convert;
   kernels->span[PX_INTEGER] = integer;
   kernels->span[PX_WEIGH] = weigh;
   kernels->span[PX_WEIGH8] = weigh8;
}
