/* SPDX-License-Identifier: MIT */

/* Every row of a zoomed strip takes the same columns. So where each byte comes
 * from can be worked out once, through the zoom and the shuffle before it, and
 * a byte permute then does both.
 */

#include "pipeline/run/px_runner.h"

#include "kernels/px_families.h"

#define WINDOW_B 16

void
px_choose_routes(const struct px_runner *r, unsigned step,
                 struct px_routes *routes)
{
   const struct px_plan *plan = r->plan;
   const struct px_step *first = plan->steps + plan->first_image_step;
   const struct px_step *end = plan->steps + plan->first_fragment_step;

   routes->windows = 0;
   if (!r->kernels->window_B || plan->zoom_in.pixel_B != 4)
      return;

   if (end > first && end[-1].kernel == PX_SHUFFLE &&
       end[-1].out == plan->zoom_in.number) {
      end--;
      routes->shuffle = end->args.shuffle;
      routes->input = end->in[0];
   } else {
      routes->shuffle = (struct px_shuffle){4, 4, {0, 1, 2, 3}};
      routes->input = plan->zoom_in.number;
   }
   routes->end = end;
   routes->is_direct = end == first && plan->key.source.pixel_B;

   /* A window may reach past a register's pixels, but not past the source's. */
   if (routes->input < PX_FIRST_TEMPORARY && plan->key.source.pixel_B &&
       (!routes->is_direct || routes->input != PX_SOURCE ||
        px_image_row_B(&r->job->source, routes->shuffle.in_B) < WINDOW_B))
      return;
   if (!routes->is_direct && step > PX_MAX_STEP)
      return;

   routes->windows = 1;
   while (((uint64_t)(4 / routes->windows - 1) * step + 1) *
             routes->shuffle.in_B >
          WINDOW_B)
      routes->windows *= 2;
}

PX_INLINE void
lay_windows(const struct px_runner *r, const int32_t *restrict columns,
            size_t count_px, struct px_routes *restrict routes, size_t windows)
{
   const struct px_image *source = &r->job->source;
   const int32_t in_B = routes->shuffle.in_B, x0 = source->rect.x0;
   const int32_t last_B =
      routes->is_direct ? (source->rect.x1 - x0) * in_B - WINDOW_B : INT32_MAX;
   const uint32_t from = *(const px_any_u32 *)routes->shuffle.from;
   const size_t served_px = 4 / windows;

   for (size_t w = 0; w < windows; w++) {
      for (size_t lane = 0; lane < count_px / 4; lane++) {
         const size_t i = lane * 4 + w * served_px;
         const int32_t a = columns[i], b = columns[i + served_px - 1];
         const int32_t low_B = ((a < b ? a : b) - x0) * in_B;
         const int32_t start_B = low_B < last_B ? low_B : last_B;

         routes->offsets_B[w * (PX_STRIP_PX / 4) + lane] = start_B;
         for (size_t j = i; j < i + served_px; j++) {
            routes->controls[j] =
               from +
               (uint32_t)((columns[j] - x0) * in_B - start_B) * 0x01010101;
         }
      }
   }
}

void
px_lay_routes(const struct px_runner *r, const int32_t *columns,
              size_t count_px, struct px_routes *routes)
{
   if (routes->windows == 1)
      lay_windows(r, columns, count_px, routes, 1);
   else if (routes->windows == 2)
      lay_windows(r, columns, count_px, routes, 2);
   else
      lay_windows(r, columns, count_px, routes, 4);
}
