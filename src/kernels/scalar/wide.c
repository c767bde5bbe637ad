/* SPDX-License-Identifier: MIT */

#include "kernels/scalar/elements.h"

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

static uint32_t
round_wide(const struct px_convert *k, size_t lane, double x)
{
   return (uint32_t)llrint(clamp(x, k->low, k->high) * k->lanes.out_max[lane]);
}

static PX_SPAN_KERNEL(convert_wide)
{
   const struct px_convert k = args->convert;

   for (size_t i = 0; i < count_px * k.channels; i++)
      store(PX_U32, out, i, round_wide(&k, i % 4, load_wide(&k, a, i)));
}

static PX_SPAN_KERNEL(sum_wide)
{
   const struct px_convert k = args->convert;

   for (size_t i = 0; i < count_px * 4; i += 4) {
      const double sum = load_wide(&k, a, i) + load_wide(&k, a, i + 1) +
                         load_wide(&k, a, i + 2);
      const double alpha = load_wide(&k, a, i + 3);

      store(PX_U32, out, i / 4 * k.channels, round_wide(&k, 0, sum));
      if (k.channels == 2)
         store(PX_U32, out, i / 2 + 1, round_wide(&k, 3, alpha));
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
      const uint32_t alpha = ((const px_any_u32 *)a)[i + 3];

      store(PX_U32, out, i / 2, bits);
      store(PX_U32, out, i / 2 + 1, to_unsigned && alpha >> 31 ? 0 : alpha);
   }
}

void
px_add_wide_scalar(struct px_kernels *kernels)
{
   kernels->span[PX_CONVERT_WIDE] = convert_wide;
   kernels->span[PX_SUM] = sum;
   kernels->span[PX_SUM_WIDE] = sum_wide;
}
