/* SPDX-License-Identifier: MIT */

#include "kernels/scalar/elements.h"

/* Of two whole ranges, whose maxima are odd, so that nothing lies halfway. */
static PX_SPAN_KERNEL(rescale)
{
   const struct px_convert k = args->convert;
   const bool is_signed = k.in_type == PX_S8 || k.in_type == PX_S16;
   const int32_t in_max =
      (int32_t)px_low_bits(8 * px_type_B(k.in_type) - is_signed);
   const int32_t out_max = k.out_type == PX_S8 ? INT8_MAX : UINT8_MAX;

   for (size_t i = 0; i < count_px * k.channels; i++) {
      const int32_t x = (int32_t)load(k.in_type, a, i);

      out[i] = x < 0 ? 0 : (uint8_t)((x * out_max + in_max / 2) / in_max);
   }
}

static uint32_t
repack_number(const struct px_repack *k, size_t j, const uint8_t *pixel)
{
   uint32_t word = 0;

   for (size_t i = 0; i < 4; i++) {
      if (k->from[j][i] != PX_NO_BYTE)
         word |= (uint32_t)pixel[k->from[j][i]] << 8 * i;
   }

   const float x = fmaxf((float)(int32_t)(word & k->mask[j]), k->least[j]);
   return (uint32_t)lrint(clamp(x * k->gain[j] + k->bias[j], 0, k->most[j]));
}

static PX_SPAN_KERNEL(repack)
{
   const struct px_repack *k = &args->repack;

   for (size_t i = 0; i < count_px; i++) {
      uint32_t numbers[4] = {0}, word = k->set;

      for (size_t j = 0; j < k->count; j++)
         numbers[j] = repack_number(k, j, a + i * k->in_B);
      for (size_t j = 0; j < 4; j++) {
         if (k->to_fields)
            word |= numbers[j] << k->to[j];
         else if (k->to[j] != PX_NO_BYTE)
            word |= numbers[k->to[j]] << 8 * j;
      }
      ((px_any_u32 *)out)[i] = word;
   }
}

void
px_add_repack_scalar(struct px_kernels *kernels)
{
   kernels->span[PX_RESCALE] = rescale;
   kernels->span[PX_REPACK] = repack;
}
