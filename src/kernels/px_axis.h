/* SPDX-License-Identifier: MIT */

/* Which image cell a pixel shows, along one axis. */

#ifndef PX_AXIS_H
#define PX_AXIS_H

#include "pixelpipe/state.h"

/* The ceiling of x, kept between low and high; low for NaN. */
static inline int32_t
px_ceil_within(double x, int32_t low, int32_t high)
{
   if (!(x > low))
      return low;
   if (x > high)
      return high;

   const int32_t whole = (int32_t)x;
   return whole + (whole < x);
}

/* The cell of a pixel, kept between first and end - 1. */
static inline int32_t
px_axis_cell(struct px_axis axis, int32_t pixel, int32_t first, int32_t end)
{
   double cells = pixel + 0.5 - axis.origin;

   if (axis.zoom != 1)
      cells /= axis.zoom;
   return axis.zoom > 0 ? -px_ceil_within(-cells, 1 - end, -first)
                        : px_ceil_within(cells, first + 1, end) - 1;
}

#endif
