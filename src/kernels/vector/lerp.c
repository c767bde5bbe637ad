/* SPDX-License-Identifier: MIT */

#include "kernels/vector/vector.h"

/* Exact at a weight of 0, and where a equals b. */
PX_INLINE v_u16
lerp16(v_u16 a, v_u16 b, v_u16 weight)
{
   return a - v_mul_high_u16(a, weight) + v_mul_high_u16(b, weight);
}

/* Even and odd bytes widen in place, so nothing crosses a lane. */
static PX_SPAN_KERNEL(lerp_columns8)
{
   static const uint8_t low_halves[16] = {0, 1, 0, 1, 4,  5,  4,  5,
                                          8, 9, 8, 9, 12, 13, 12, 13};
   const v_u8 twice = v_repeat16(low_halves);
   const size_t size_B = count_px * 4;

#pragma GCC unroll 2
   for (size_t i = 0; i < size_B; i += PX_VECTOR_B) {
      const v_u16 x = v_load(v_u16, a + i), y = v_load(v_u16, b + i);
      const v_u16 weight = (v_u16)v_shuffle16(v_load(v_u8, c + i), twice);

      v_store(out + i, lerp16(x << 8, y << 8, weight));
      v_store(out + size_B + i, lerp16(x & 0xff00, y & 0xff00, weight));
   }
}

static PX_SPAN_KERNEL(lerp_rows8)
{
   const v_u16 weight = v_u16_of(args->lerp.weight);
   const size_t size_B = count_px * 4;

#pragma GCC unroll 2
   for (size_t i = 0; i < size_B; i += PX_VECTOR_B) {
      const v_u16 even =
         lerp16(v_load(v_u16, a + i), v_load(v_u16, b + i), weight);
      const v_u16 odd = lerp16(v_load(v_u16, a + size_B + i),
                               v_load(v_u16, b + size_B + i), weight);

      v_store(out + i, (even + 128) >> 8 | ((odd + 128) & 0xff00));
   }
}

/* An infinite neighbour without weight must not make a NaN. */
static PX_SPAN_KERNEL(lerp32)
{
   const size_t size_B = count_px * args->lerp.pixel_B;
   v_f32 weight = v_splat_f32((float)args->lerp.weight * 0x1p-16f);

#pragma GCC unroll 2
   for (size_t i = 0; i < size_B; i += PX_VECTOR_B) {
      const v_f32 x = v_load(v_f32, a + i), y = v_load(v_f32, b + i);

      if (c)
         weight = v_load(v_f32, c + i);
      v_store(out + i, v_select(weight == 0, x, x + (y - x) * weight));
   }
}

void
PX_ADD_FAMILY(lerp)(struct px_kernels *kernels)
{
   kernels->span[PX_LERP_COLUMNS8] = lerp_columns8;
   kernels->span[PX_LERP_ROWS8] = lerp_rows8;
   kernels->span[PX_LERP32] = lerp32;
}
