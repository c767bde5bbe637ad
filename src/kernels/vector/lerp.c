/* SPDX-License-Identifier: MIT */

#include "kernels/vector/window.h"

/* Exact at a weight of 0, and where a equals b. */
PX_INLINE v_u16
lerp16(v_u16 a, v_u16 b, v_u16 weight)
{
   return a - v_mul_high_u16(a, weight) + v_mul_high_u16(b, weight);
}

/* Even and odd bytes widen in place, so nothing crosses a lane. */
PX_INLINE void
lerp_pixels(uint8_t *even, uint8_t *odd, v_u16 x, v_u16 y, v_u8 positions)
{
   static const uint8_t low_halves[16] = {0, 1, 0, 1, 4,  5,  4,  5,
                                          8, 9, 8, 9, 12, 13, 12, 13};
   const v_u16 weight = (v_u16)v_shuffle16(positions, v_repeat16(low_halves));

   v_store(even, lerp16(x << 8, y << 8, weight));
   v_store(odd, lerp16(x & 0xff00, y & 0xff00, weight));
}

static PX_SPAN_KERNEL(lerp_columns8)
{
   const size_t size_B = count_px * 4;

#pragma GCC unroll 2
   for (size_t i = 0; i < size_B; i += PX_VECTOR_B) {
      lerp_pixels(out + i, out + size_B + i, v_load(v_u16, a + i),
                  v_load(v_u16, b + i), v_load(v_u8, c + i));
   }
}

/* Each vector's pixels lie within this many vectors of the source, but for one
 * past its end, which has no weight.
 */
PX_INLINE void
stretch_within(size_t vectors, uint8_t *out, const uint8_t *in,
               size_t in_count_px, const int32_t *positions, int32_t first,
               size_t count_px)
{
   const int32_t last = first + (int32_t)(in_count_px - vectors * PX_LANES);
   const size_t lowest =
      positions[0] <= positions[count_px - 1] ? 0 : PX_LANES - 1;

#pragma GCC unroll 2
   for (size_t i = 0; i < count_px; i += PX_LANES) {
      const v_i32 at = v_load(v_i32, positions + i);
      const int32_t left = positions[i + lowest] >> 16;
      const int32_t start = left < last ? left : last;
      const uint8_t *window = in + ((ptrdiff_t)start - first) * 4;
      const v_i32 index = (at >> 16) - start;

      lerp_pixels(out + i * 4, out + (count_px + i) * 4,
                  (v_u16)v_permute_window(window, vectors, index),
                  (v_u16)v_permute_window(window, vectors, index + 1),
                  (v_u8)at);
   }
}

static void
stretch8(uint8_t *out, const uint8_t *in, size_t in_count_px,
         const int32_t *positions, int32_t first, unsigned reach,
         size_t count_px)
{
   const size_t most = ((PX_LANES - 1) * reach + 0xffff) / 0x10000 + 1;

   if (most < PX_LANES)
      stretch_within(1, out, in, in_count_px, positions, first, count_px);
   else if (most < 2 * PX_LANES)
      stretch_within(2, out, in, in_count_px, positions, first, count_px);
   else
      stretch_within(4, out, in, in_count_px, positions, first, count_px);
}

/* The shuffles that take the high bytes also reorder them. */
static PX_SPAN_KERNEL(lerp_rows8)
{
   static const uint8_t in_order[16] = {0, 1, 2,  3,  4,  5,  6,  7,
                                        8, 9, 10, 11, 12, 13, 14, 15};
   const v_u16 weight = v_u16_of(args->lerp.weight);
   const v_u8 from =
      v_repeat16(in_order) ^ (v_u8)v_splat(args->lerp.reorder.moves);
   const v_u8 of_even = (from | 1) | (v_u8)((from & 0x81) != 0);
   const v_u8 of_odd = from | (v_u8)((from & 0x81) != 1);
   const v_u8 set = (v_u8)v_splat(args->lerp.reorder.set);
   const size_t size_B = count_px * 4;

#pragma GCC unroll 2
   for (size_t i = 0; i < size_B; i += PX_VECTOR_B) {
      const v_u16 even =
         lerp16(v_load(v_u16, a + i), v_load(v_u16, b + i), weight);
      const v_u16 odd = lerp16(v_load(v_u16, a + size_B + i),
                               v_load(v_u16, b + size_B + i), weight);

      v_store(out + i, v_shuffle16((v_u8)(even + 128), of_even) |
                          v_shuffle16((v_u8)(odd + 128), of_odd) | set);
   }
}

/* An infinite neighbour without weight must not make a NaN. */
PX_INLINE v_f32
lerp_floats(v_f32 x, v_f32 y, v_f32 weight)
{
   return v_select(weight == 0, x, x + (y - x) * weight);
}

static PX_SPAN_KERNEL(lerp32)
{
   const size_t size_B = count_px * args->lerp.pixel_B;
   const v_f32 weight = v_splat_f32((float)args->lerp.weight * 0x1p-16f);

   if (c) {
      for (size_t i = 0; i < size_B; i += PX_VECTOR_B) {
         v_store(out + i,
                 lerp_floats(v_load(v_f32, a + i), v_load(v_f32, b + i),
                             v_load(v_f32, c + i)));
      }
   } else if (args->lerp.weight) {
#pragma GCC unroll 4
      for (size_t i = 0; i < size_B; i += PX_VECTOR_B) {
         const v_f32 x = v_load(v_f32, a + i);

         v_store(out + i, x + (v_load(v_f32, b + i) - x) * weight);
      }
   } else {
      v_copy(out, a, size_B);
   }
}

static void
stretch32(uint8_t *out, const uint8_t *in, const int32_t *left_B,
          const int32_t *right_B, const uint8_t *weights, size_t count_px)
{
#pragma GCC unroll 2
   for (size_t i = 0; i < count_px; i += PX_VECTOR_B / 16) {
      v_store(out + i * 16, lerp_floats((v_f32)v_lanes_at(in, left_B + i),
                                        (v_f32)v_lanes_at(in, right_B + i),
                                        v_load(v_f32, weights + i * 16)));
   }
}

void
PX_ADD_FAMILY(lerp)(struct px_kernels *kernels)
{
   kernels->span[PX_LERP_COLUMNS8] = lerp_columns8;
   kernels->span[PX_LERP_ROWS8] = lerp_rows8;
   kernels->span[PX_LERP32] = lerp32;
   kernels->stretch8 = stretch8;
   kernels->stretch32 = stretch32;
}
