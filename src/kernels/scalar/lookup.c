/* SPDX-License-Identifier: MIT */

#include <math.h>

#include "kernels/px_families.h"

static PX_SPAN_KERNEL(map8)
{
   const struct px_lookup k = args->lookup;
   const uint8_t *table = k.table;

   if (k.channels < 4) {
      for (size_t i = 0; i < count_px * k.channels; i++)
         out[i] = table[k.start[0] + a[i]];
      return;
   }

   for (size_t i = 0; i < count_px * 4; i += 4) {
      uint8_t pixel[4];

      for (size_t j = 0; j < 4; j++)
         pixel[j] = table[k.start[j] + a[i + (j ^ k.moves[j])]];
      memcpy(out + i, pixel, sizeof(pixel));
   }
}

static PX_SPAN_KERNEL(gather32)
{
   const struct px_lookup k = args->lookup;
   const px_any_u32 *table = k.table;

   for (size_t i = 0; i < count_px * k.channels; i++)
      ((px_any_u32 *)out)[i] = table[k.start[i % 4] + a[i]];
}

static PX_SPAN_KERNEL(gather_sum)
{
   const struct px_lookup k = args->lookup;
   const px_any_f32 *table = k.table;

   for (size_t i = 0; i < count_px; i++) {
      ((px_any_f32 *)out)[i] = table[k.start[0] + a[i * 4]] +
                               table[k.start[1] + a[i * 4 + 1]] +
                               table[k.start[2] + a[i * 4 + 2]];
   }
}

static PX_SPAN_KERNEL(gather_or)
{
   const struct px_lookup k = args->lookup;
   const px_any_u32 *table = k.table;

   for (size_t i = 0; i < count_px; i++) {
      uint32_t word = 0;

      for (size_t j = 0; j < 4; j++)
         word |= table[k.start[j] + a[i * 4 + j]];
      ((px_any_u32 *)out)[i] = word;
   }
}

static PX_SPAN_KERNEL(to_srgb)
{
   const px_any_u32 *table = args->lookup.table;

   for (size_t i = 0; i < count_px * 4; i++) {
      const float given = ((const px_any_f32 *)a)[i];
      const float x = given > PX_SRGB_LOW ? fminf(given, 1) : PX_SRGB_LOW;
      const uint32_t bits = px_float_bits(x) - PX_SRGB_LOW_BITS;

      out[i] = i % 4 == 3
                  ? (uint8_t)lrintf(x * 255)
                  : (uint8_t)((table[bits >> 16] + (bits & 0xffff)) >> 16);
   }
}

void
px_add_lookup_scalar(struct px_kernels *kernels)
{
   kernels->span[PX_MAP8] = map8;
   kernels->span[PX_GATHER32] = gather32;
   kernels->span[PX_GATHER_SUM] = gather_sum;
   kernels->span[PX_GATHER_OR] = gather_or;
   kernels->span[PX_TO_SRGB] = to_srgb;
}
