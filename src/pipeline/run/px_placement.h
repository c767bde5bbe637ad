/* SPDX-License-Identifier: MIT */

/* Which image cell each pixel shows. A pixel belongs to the cell that holds its
 * centre, left and bottom edges included, whichever way the zoom runs.
 */

#ifndef PX_PLACEMENT_H
#define PX_PLACEMENT_H

#include <math.h>

#include "kernels/px_axis.h"
#include "pipeline/ops/px_key.h"

/* A mere flip of the rows is only a negative stride. */
static inline bool
px_placement_is_zoomed(const struct px_placement *placement)
{
   return placement->x.zoom != 1 || fabs(placement->y.zoom) != 1;
}

/* Whether the pixels from `low` to `high` are each two whole cells wide, all of
 * them between `first` and `end`.
 */
static inline bool
px_axis_halves(struct px_axis axis, int32_t low, int32_t high, int32_t first,
               int32_t end)
{
   const double a = (low - axis.origin) / axis.zoom;
   const double b = (high - axis.origin) / axis.zoom;

   return fabs(axis.zoom) == 0.5 && a == floor(a) && fmin(a, b) >= first &&
          fmax(a, b) <= end;
}

/* The cheapest way that gives what a linear filter would, for this area. */
static inline enum px_zooming
px_linear_zooming(const struct px_placement *placement, struct px_rect cells,
                  struct px_rect area)
{
   const struct px_axis x = placement->x, y = placement->y;

   if (fabs(x.zoom) == 1 && fabs(y.zoom) == 1 && x.origin == floor(x.origin) &&
       y.origin == floor(y.origin))
      return px_placement_is_zoomed(placement) ? PX_NEAREST : PX_UNZOOMED;
   return x.zoom > 0 &&
                px_axis_halves(x, area.x0, area.x1, cells.x0, cells.x1) &&
                px_axis_halves(y, area.y0, area.y1, cells.y0, cells.y1)
             ? PX_HALVED
             : PX_LINEAR;
}

/* The first pixel whose centre is not before the start of a cell. */
static inline int32_t
px_axis_edge(struct px_axis axis, int32_t cell, int32_t low, int32_t high)
{
   if (axis.origin == 0 && axis.zoom == 1)
      return cell < low ? low : cell > high ? high : cell;

   const double reach = axis.zoom * cell;
   const int32_t pixel = px_ceil_within(axis.origin + reach - 0.5, low, high);

   /* The sum loses a tiny reach, which matters if it starts on a centre. */
   return pixel + (axis.zoom != 1 && reach > 0 && pixel < high &&
                   pixel + 0.5 == axis.origin);
}

/* Narrows the pixels from *low to *high to those in cells first to end - 1. */
static inline void
px_axis_clip(struct px_axis axis, int32_t first, int32_t end, int32_t *low,
             int32_t *high)
{
   const int32_t a = px_axis_edge(axis, first, *low, *high);
   const int32_t b = px_axis_edge(axis, end, *low, *high);

   *low = axis.zoom > 0 ? a : b;
   *high = axis.zoom > 0 ? b : a;
}

/* The pixels of `clip` that show one of `cells`. Zooms must not be infinite. */
static inline struct px_rect
px_placed_area(const struct px_placement *placement, struct px_rect cells,
               struct px_rect clip)
{
   if (px_rect_is_empty(cells) || px_rect_is_empty(clip))
      return (struct px_rect){0};

   px_axis_clip(placement->x, cells.x0, cells.x1, &clip.x0, &clip.x1);
   px_axis_clip(placement->y, cells.y0, cells.y1, &clip.y0, &clip.y1);
   return clip;
}

/* The reverse: the part of `cells` that an area, which is not empty, shows. */
static inline struct px_rect
px_shown_cells(const struct px_placement *placement, struct px_rect cells,
               struct px_rect area)
{
   const int32_t xa = px_axis_cell(placement->x, area.x0, cells.x0, cells.x1);
   const int32_t xb =
      px_axis_cell(placement->x, area.x1 - 1, cells.x0, cells.x1);
   const int32_t ya = px_axis_cell(placement->y, area.y0, cells.y0, cells.y1);
   const int32_t yb =
      px_axis_cell(placement->y, area.y1 - 1, cells.y0, cells.y1);

   return (struct px_rect){xa < xb ? xa : xb, ya < yb ? ya : yb,
                           (xa < xb ? xb : xa) + 1, (ya < yb ? yb : ya) + 1};
}

#endif
