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

static void
stretch8(uint8_t *out, const uint8_t *in,
         size_t in_count_px __attribute__((unused)), const int32_t *positions,
         int32_t first, unsigned reach __attribute__((unused)), size_t count_px)
{
   for (size_t i = 0; i < count_px * 4; i++) {
      const uint32_t weight = positions[i / 4] & 0xffff;
      const uint8_t *left =
         in + (size_t)((positions[i / 4] >> 16) - first) * 4 + i % 4;

      ((px_any_u16 *)out)[wide_index(i, count_px)] =
         lerp16(left[0] << 8, left[weight ? 4 : 0] << 8, weight);
   }
}

static PX_SPAN_KERNEL(lerp_rows8)
{
   for (size_t i = 0; i < count_px * 4; i++) {
      const uint8_t move = args->lerp.reorder.moves >> i % 4 * 8;
      const size_t at = wide_index(i ^ (move & 3), count_px);
      const uint16_t x = lerp16(((const px_any_u16 *)a)[at],
                                ((const px_any_u16 *)b)[at], args->lerp.weight);

      out[i] = (uint8_t)((move & 0x80 ? 0 : (x + 128) >> 8) |
                         args->lerp.reorder.set >> i % 4 * 8);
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

static void
stretch32(uint8_t *out, const uint8_t *in, const int32_t *left_B,
          const int32_t *right_B, const uint8_t *weights, size_t count_px)
{
   static const union px_args args = {.lerp.pixel_B = 16};

   for (size_t i = 0; i < count_px; i++) {
      lerp32(&args, out + i * 16, in + left_B[i], in + right_B[i],
             weights + i * 16, 1);
   }
}

void
px_add_lerp_scalar(struct px_kernels *kernels)
{
   kernels->span[PX_LERP_COLUMNS8] = lerp_columns8;
   kernels->span[PX_LERP_ROWS8] = lerp_rows8;
   kernels->span[PX_LERP32] = lerp32;
   kernels->stretch8 = stretch8;
   kernels->stretch32 = stretch32;
}
