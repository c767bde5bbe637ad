/* SPDX-License-Identifier: MIT */

#include <stdlib.h>

#include "kernels/px_axis.h"
#include "kernels/px_families.h"

static void
copy_rows(uint8_t *out, ptrdiff_t out_stride_B, const uint8_t *in,
          ptrdiff_t in_stride_B, size_t row_B, size_t rows)
{
   for (ptrdiff_t y = 0; y < (ptrdiff_t)rows; y++)
      memcpy(out + y * out_stride_B, in + y * in_stride_B, row_B);
}

static void
fill(uint8_t *out, const uint8_t pattern[16], size_t size_B)
{
   for (size_t i = 0; i < size_B; i++)
      out[i] = pattern[i % 16];
}

static void
fill_rows(uint8_t *out, ptrdiff_t stride_B, size_t row_B, size_t rows,
          const uint8_t pattern[16], const uint8_t *keep)
{
   for (ptrdiff_t y = 0; y < (ptrdiff_t)rows; y++) {
      for (size_t i = 0; i < row_B; i++) {
         uint8_t *byte = out + y * stride_B + i;

         *byte = keep
                    ? (*byte & keep[i % 16]) | (pattern[i % 16] & ~keep[i % 16])
                    : pattern[i % 16];
      }
   }
}

static unsigned
map_columns(int32_t *columns, struct px_axis axis, struct px_rect pixels,
            struct px_rect cells)
{
   const int32_t width_px = pixels.x1 - pixels.x0;
   unsigned step = 0;

   for (int32_t i = 0; i < width_px || i % PX_MAX_BLOCK_PX; i++) {
      columns[i] = i < width_px
                      ? px_axis_cell(axis, pixels.x0 + i, cells.x0, cells.x1)
                      : columns[i - 1];
      if (i && (unsigned)abs(columns[i] - columns[i - 1]) > step)
         step = (unsigned)abs(columns[i] - columns[i - 1]);
   }
   return step;
}

static void
pick(uint8_t *out, const uint8_t *in, unsigned pixel_B, const int32_t *columns,
     int32_t first, size_t count_px)
{
   for (size_t i = 0; i < count_px; i++) {
      memcpy(out + i * pixel_B, in + (size_t)(columns[i] - first) * pixel_B,
             pixel_B);
   }
}

static void
resample(uint8_t *out, const uint8_t *in,
         size_t in_count_px __attribute__((unused)), const int32_t *columns,
         int32_t first, unsigned step __attribute__((unused)), size_t count_px)
{
   pick(out, in, 4, columns, first, count_px);
}

static void
route(uint8_t *out, const uint8_t *in, const struct px_route *k,
      size_t count_px)
{
   for (size_t i = 0; i < count_px; i++) {
      const size_t w = i % 4 * k->windows / 4;
      const uint8_t *window =
         in + (k->offsets_B[w * k->window_stride + i / 4] - k->first_B);

      for (unsigned j = 0; j < 4; j++) {
         const uint8_t from = (uint8_t)(k->controls[i] >> 8 * j);

         out[i * 4 + j] =
            (uint8_t)(k->set >> 8 * j) | (from < PX_NO_BYTE ? window[from] : 0);
      }
   }
}

void
px_add_move_scalar(struct px_kernels *kernels)
{
   kernels->copy_rows = copy_rows;
   kernels->fill = fill;
   kernels->fill_rows = fill_rows;
   kernels->map_columns = map_columns;
   kernels->pick = pick;
   kernels->route = route;
   kernels->repeat = resample;
   kernels->resample = resample;
}
