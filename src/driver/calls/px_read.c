/* SPDX-License-Identifier: MIT */

/* The entry point for glReadPixels, texture images and other conversions that
 * make no use of the bound state.
 */

#include "driver/calls/px_calls.h"

struct px_rect
px_covered_area(const struct px_pixels *source,
                const struct px_placement *placement, struct px_rect clip)
{
   return px_placed_area(placement, px_existing_cells(source), clip);
}

bool
px_convert_pixels(struct px_context *px,
                  const struct px_convert_request *request)
{
   struct px_driver *d = px_driver(px);
   struct px_move move;
   struct px_key key;

   if (!px_place_move(request, &move))
      return true;

   px_start_move_key(d, request, PX_NO_MASKS, &key);
   return px_plan_move(d, &key, &request->conversion.maps, &move) &&
          px_run_moves(&d->host, &move, 1);
}
