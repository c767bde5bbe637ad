/* SPDX-License-Identifier: MIT */

#include "kernels/vector/vector.h"

/* Rows of unit_B to twice that, as two moves that may overlap. */
PX_INLINE void
copy_short_rows(uint8_t *out, ptrdiff_t out_stride_B, const uint8_t *in,
                ptrdiff_t in_stride_B, size_t row_B, ptrdiff_t rows,
                size_t unit_B)
{
   const size_t last_B = row_B - unit_B;

   for (ptrdiff_t y = 0; y < rows; y++) {
      memcpy(out + y * out_stride_B, in + y * in_stride_B, unit_B);
      if (last_B) {
         memcpy(out + y * out_stride_B + last_B, in + y * in_stride_B + last_B,
                unit_B);
      }
   }
}

/* Aligned stores between a first and a last vector that overlap them. */
static void
copy_long_row(uint8_t *out, const uint8_t *in, size_t row_B)
{
   const size_t head_B = -(uintptr_t)out % PX_VECTOR_B;
   const size_t last_B = row_B - PX_VECTOR_B;

   v_store(out, v_load(v_u8, in));
   v_copy(out + head_B, in + head_B, row_B - head_B);
   v_store(out + last_B, v_load(v_u8, in + last_B));
}

#define SHORT_ROWS(unit_B)                                                     \
   copy_short_rows(out, out_stride_B, in, in_stride_B, row_B, (ptrdiff_t)rows, \
                   unit_B)

static void
copy_rows(uint8_t *out, ptrdiff_t out_stride_B, const uint8_t *in,
          ptrdiff_t in_stride_B, size_t row_B, size_t rows)
{
   if (row_B > 128) {
      for (ptrdiff_t y = 0; y < (ptrdiff_t)rows; y++)
         copy_long_row(out + y * out_stride_B, in + y * in_stride_B, row_B);
   } else if (row_B >= 64) {
      SHORT_ROWS(64);
   } else if (row_B >= 32) {
      SHORT_ROWS(32);
   } else if (row_B >= 16) {
      SHORT_ROWS(16);
   } else if (row_B >= 8) {
      SHORT_ROWS(8);
   } else if (row_B >= 4) {
      SHORT_ROWS(4);
   } else if (row_B >= 2) {
      SHORT_ROWS(2);
   } else if (row_B == 1) {
      SHORT_ROWS(1);
   }
}

static void
fill(uint8_t *out, const uint8_t pattern[16], size_t size_B)
{
   const v_u8 v = v_repeat16(pattern);

   for (size_t i = 0; i < size_B; i += PX_VECTOR_B)
      v_store(out + i, v);
}

/* Each vector's pixels lie within two vectors of the source. */
static void
resample(uint8_t *out, const uint8_t *in, size_t in_count_px,
         const int32_t *columns, int32_t first, size_t count_px)
{
   const int32_t last_start = (int32_t)(in_count_px - 2 * PX_LANES);
   const size_t lowest = columns[0] <= columns[count_px - 1] ? 0 : PX_LANES - 1;

   for (size_t i = 0; i < count_px; i += PX_LANES) {
      int32_t start = columns[i + lowest] - first;
      start = start < last_start ? start : last_start;

      const uint8_t *window = in + (ptrdiff_t)start * 4;
      v_store(out + i * 4,
              v_permute_pair(v_load(v_u32, window),
                             v_load(v_u32, window + PX_VECTOR_B),
                             v_load(v_i32, columns + i) - (first + start)));
   }
}

PX_INLINE void
pick_sized(uint8_t *out, const uint8_t *in, size_t pixel_B,
           const int32_t *columns, int32_t first, size_t count_px)
{
#pragma GCC unroll 4
   for (size_t i = 0; i < count_px; i++) {
      memcpy(out + i * pixel_B, in + (size_t)(columns[i] - first) * pixel_B,
             pixel_B);
   }
}

#define PICK_CASE(size_B)                                                      \
   case size_B:                                                                \
      pick_sized(out, in, size_B, columns, first, count_px);                   \
      break;

/* One move of each pixel's size: gather instructions are no faster. */
static void
pick(uint8_t *out, const uint8_t *in, unsigned pixel_B, const int32_t *columns,
     int32_t first, size_t count_px)
{
   switch (pixel_B) {
      PICK_CASE(1)
      PICK_CASE(2)
      PICK_CASE(3)
      PICK_CASE(4)
      PICK_CASE(6)
      PICK_CASE(8)
      PICK_CASE(12)
      PICK_CASE(16)
   default:
      pick_sized(out, in, pixel_B, columns, first, count_px);
   }
}

void
PX_ADD_FAMILY(move)(struct px_kernels *kernels)
{
   kernels->copy_rows = copy_rows;
   kernels->fill = fill;
   kernels->pick = pick;
   kernels->resample = resample;
}
