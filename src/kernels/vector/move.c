/* SPDX-License-Identifier: MIT */

#include "kernels/vector/window.h"

typedef int32_t v_half_i32 __attribute__((vector_size(PX_VECTOR_B / 2)));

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

/* The CPU's own prefetch does not follow rows as short as a tile's. */
#define SHORT_ROW_B 1024
#define PREFETCH_ROWS 8

PX_INLINE void
fill_vector(uint8_t *out, v_u8 value, v_u8 keep, bool keeps)
{
   v_store(out, keeps ? (v_load(v_u8, out) & keep) | value : value);
}

PX_INLINE void
fill_long_rows(uint8_t *out, ptrdiff_t stride_B, size_t row_B, size_t rows,
               v_u8 value, v_u8 keep, bool keeps)
{
   for (size_t y = 0; y < rows; y++) {
      uint8_t *row = out + (ptrdiff_t)y * stride_B;
      size_t i = 0;

      for (size_t j = 0; row_B <= SHORT_ROW_B && j < row_B; j += 64)
         __builtin_prefetch(row + PREFETCH_ROWS * stride_B + j, 1);
#pragma GCC unroll 4
      for (; i + PX_VECTOR_B <= row_B; i += PX_VECTOR_B)
         fill_vector(row + i, value, keep, keeps);
      if (i < row_B)
         fill_vector(row + row_B - PX_VECTOR_B, value, keep, keeps);
   }
}

static void
fill_rows(uint8_t *out, ptrdiff_t stride_B, size_t row_B, size_t rows,
          const uint8_t pattern[16], const uint8_t *keep)
{
   const v_u8 kept = keep ? v_repeat16(keep) : (v_u8){0};
   const v_u8 value = v_repeat16(pattern) & ~kept;

   if (row_B >= PX_VECTOR_B && keep) {
      fill_long_rows(out, stride_B, row_B, rows, value, kept, true);
   } else if (row_B >= PX_VECTOR_B) {
      fill_long_rows(out, stride_B, row_B, rows, value, kept, false);
   } else if (!keep) {
      copy_rows(out, stride_B, (const uint8_t *)&value, 0, row_B, rows);
   } else {
      for (ptrdiff_t y = 0; y < (ptrdiff_t)rows; y++) {
         v_u8 row = {0};

         memcpy(&row, out + y * stride_B, row_B);
         row = (row & kept) | value;
         memcpy(out + y * stride_B, &row, row_B);
      }
   }
}

/* The most that two neighbours differ by, among columns that rise by `sign`. */
static unsigned
largest_step(const int32_t *columns, size_t count_px, int32_t sign)
{
   v_i32 steps = {0};
   int32_t step = 0;

   for (size_t i = 0; i < count_px; i += PX_LANES) {
      const int32_t *at = columns + (i + PX_LANES < count_px ? i : i - 1);
      steps =
         v_max_i32(steps, (v_load(v_i32, at + 1) - v_load(v_i32, at)) * sign);
   }
   for (size_t lane = 0; lane < PX_LANES; lane++)
      step = steps[lane] > step ? steps[lane] : step;
   return (unsigned)step;
}

/* A mirrored axis takes ceil(x) - 1, which is ~floor(-x). */
static unsigned
map_columns(int32_t *columns, struct px_axis axis, struct px_rect pixels,
            struct px_rect cells)
{
   static const double centres[8] = {0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5};
   const size_t width_px = (size_t)(pixels.x1 - pixels.x0);
   const size_t count_px = width_px + -width_px % PX_MAX_BLOCK_PX;
   const int32_t mirror = axis.zoom > 0 ? 0 : -1;
   const v_f64 zero = {0}, last = zero + (pixels.x1 - 0.5);
   const v_f64 low = zero + (mirror ? ~(cells.x1 - 1) : cells.x0);
   const v_f64 high = zero + (mirror ? ~cells.x0 : cells.x1 - 1);
   const double zoom = mirror ? -axis.zoom : axis.zoom;

   for (size_t i = 0; i < count_px; i += PX_LANES / 2) {
      const v_f64 centre = v_load(v_f64, centres) + (pixels.x0 + (double)i);
      const v_f64 x = v_min_f64(
         v_max_f64((v_min_f64(centre, last) - axis.origin) / zoom, low), high);
      const v_half_i32 near = __builtin_convertvector(x, v_half_i32);
      const v_half_i32 cell =
         (near + __builtin_convertvector(
                    __builtin_convertvector(near, v_f64) > x, v_half_i32)) ^
         mirror;

      memcpy(columns + i, &cell, sizeof(cell));
   }
   return largest_step(columns, count_px, mirror | 1);
}

/* Each vector's pixels lie within this many vectors of the source. */
PX_INLINE void
resample_within(size_t vectors, uint8_t *out, const uint8_t *in,
                size_t in_count_px, const int32_t *columns, int32_t first,
                size_t count_px)
{
   const int32_t last_start = (int32_t)(in_count_px - vectors * PX_LANES);
   const size_t lowest = columns[0] <= columns[count_px - 1] ? 0 : PX_LANES - 1;
   const v_i32 last_column = (v_i32)v_splat((uint32_t)(first + last_start));

#pragma GCC unroll 2
   for (size_t i = 0; i < count_px; i += PX_LANES) {
      const int32_t column = columns[i + lowest];
      const v_i32 index = v_load(v_i32, columns + i);

      /* Only the row's last few windows have to be moved back. */
      if (__builtin_expect(column <= first + last_start, 1)) {
         v_store(out + i * 4,
                 v_permute_window(in + ((ptrdiff_t)column - first) * 4, vectors,
                                  index - column));
      } else {
         v_store(out + i * 4, v_permute_window(in + (ptrdiff_t)last_start * 4,
                                               vectors, index - last_column));
      }
   }
}

static void
resample(uint8_t *out, const uint8_t *in, size_t in_count_px,
         const int32_t *columns, int32_t first, unsigned step, size_t count_px)
{
   if (step <= 1)
      resample_within(1, out, in, in_count_px, columns, first, count_px);
   else if (step == 2)
      resample_within(2, out, in, in_count_px, columns, first, count_px);
   else
      resample_within(4, out, in, in_count_px, columns, first, count_px);
}

/* Every `times` vectors, the same permute comes again, one vector further on.
 */
static void
repeat(uint8_t *out, const uint8_t *in, size_t in_count_px,
       const int32_t *columns, int32_t first, unsigned times, size_t count_px)
{
   const size_t period_px = times * PX_LANES;
   const size_t room_px = in_count_px - (size_t)(columns[0] - first);
   size_t periods = count_px / period_px;

   /* A period's last window starts up to a vector after its first. */
   while (periods && (periods + 1) * PX_LANES > room_px)
      periods--;
   for (size_t j = 0; periods && j < period_px; j += PX_LANES) {
      const v_i32 index = v_load(v_i32, columns + j) - columns[j];
      const uint8_t *window = in + (size_t)(columns[j] - first) * 4;

#pragma GCC unroll 4
      for (size_t i = 0; i < periods; i++) {
         v_store(out + (i * period_px + j) * 4,
                 v_permute32(v_load(v_u32, window + i * PX_VECTOR_B), index));
      }
   }

   const size_t done_px = periods * period_px;
   if (done_px < count_px) {
      resample_within(1, out + done_px * 4, in, in_count_px, columns + done_px,
                      first, count_px - done_px);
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

PX_INLINE void
route_windows(uint8_t *out, const uint8_t *in, const struct px_route k,
              size_t count_px, int32_t windows)
{
   const int32_t served_px = 4 / windows;

   in -= k.first_B;
#pragma GCC unroll 2
   for (size_t i = 0; i < count_px; i += PX_LANES) {
      const v_u8 controls = v_load(v_u8, k.controls + i);
      v_u8 pixels = (v_u8)v_splat(k.set);

#pragma GCC unroll 4
      for (int32_t w = 0; w < windows; w++) {
         const v_u32 others =
            v_first_words(w * served_px) | ~v_first_words((w + 1) * served_px);

         pixels |= v_shuffle16(
            (v_u8)v_lanes_at(in, k.offsets_B + w * k.window_stride + i / 4),
            windows == 1 ? controls : controls | (v_u8)others);
      }
      v_store(out + i * 4, pixels);
   }
}

static void
route(uint8_t *out, const uint8_t *in, const struct px_route *k,
      size_t count_px)
{
   if (k->windows == 1)
      route_windows(out, in, *k, count_px, 1);
   else if (k->windows == 2)
      route_windows(out, in, *k, count_px, 2);
   else
      route_windows(out, in, *k, count_px, 4);
}

void
PX_ADD_FAMILY(move)(struct px_kernels *kernels)
{
   kernels->copy_rows = copy_rows;
   kernels->fill = fill;
   kernels->fill_rows = fill_rows;
   kernels->map_columns = map_columns;
   kernels->pick = pick;
   kernels->route = route;
   kernels->repeat = repeat;
   kernels->resample = resample;
}
