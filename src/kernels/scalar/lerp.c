/* SPDX-License-Identifier: MIT */

#include "kernels/px_families.h"

static uint16_t
lerp16(uint32_t a, uint32_t b, uint32_t weight)
{
   return (uint16_t)(a - (a * weight >> 16) + (b * weight >> 16));
}

/* Where byte i of a span has its 16 bits. */
static size_t
wide_index(size_t i, size_t count_px)
{
   return i / 2 + i % 2 * 2 * count_px;
}

static PX_SPAN_KERNEL(lerp_columns8)
{
   for (size_t i = 0; i < count_px * 4; i++) {
      ((px_any_u16 *)out)[wide_index(i, count_px)] =
         lerp16(a[i] << 8, b[i] << 8, ((const px_any_u32 *)c)[i / 4] & 0xffff);
   }
}

static PX_SPAN_KERNEL(lerp_rows8)
{
   for (size_t i = 0; i < count_px * 4; i++) {
      const size_t at = wide_index(i, count_px);
      const uint16_t x = lerp16(((const px_any_u16 *)a)[at],
                                ((const px_any_u16 *)b)[at], args->lerp.weight);

      out[i] = (uint8_t)((x + 128) >> 8);
   }
}

static PX_SPAN_KERNEL(lerp32)
{
   for (size_t i = 0; i < count_px * args->lerp.pixel_B / 4; i++) {
      const float x = ((const px_any_f32 *)a)[i],
                  y = ((const px_any_f32 *)b)[i];
      const float weight =
         c ? ((const px_any_f32 *)c)[i] : (float)args->lerp.weight * 0x1p-16f;

      ((px_any_f32 *)out)[i] = weight == 0 ? x : x + (y - x) * weight;
   }
}

void
px_add_lerp_scalar(struct px_kernels *kernels)
{
   kernels->span[PX_LERP_COLUMNS8] = lerp_columns8;
   kernels->span[PX_LERP_ROWS8] = lerp_rows8;
   kernels->span[PX_LERP32] = lerp32;
}
