/* SPDX-License-Identifier: MIT */

/* The start of a key, and the plans of moves. */

#include "driver/calls/px_calls.h"

#include "util/format/u_format.h"

void
px_start_key(struct px_driver *d, const struct px_pixels *source,
             const struct px_conversion *conversion,
             const struct px_placement *placement, struct px_key *key)
{
   const struct px_surface *surface = &source->surface;

   px_key_init(key, conversion->data, px_pixels_layout(source, &d->read),
               &conversion->transfer);
   key->zoomed = px_placement_is_zoomed(placement);
   if (conversion->transfer.mapped)
      key->maps_serial =
         px_plan_cache_maps_serial(&d->plans.cache, &conversion->maps);

   /* Depth, stencil and integers are not averaged: they take sample 0. */
   if (surface->resource && surface->resource->nr_samples > 1 &&
       conversion->data == PX_DATA_COLOR &&
       !util_format_is_pure_integer(surface->format))
      key->source_samples = PX_MAX_SAMPLES;
}

bool
px_place_move(const struct px_convert_request *request, struct px_move *move)
{
   move->source = &request->source;
   move->target = &request->target;
   move->cells = px_existing_cells(&request->source);
   move->area = px_placed_area(&request->placement, move->cells,
                               px_existing_cells(&request->target));
   move->job.shading = NULL;
   move->job.placement = request->placement;
   move->may_join = false;
   return !px_rect_is_empty(move->area);
}

void
px_start_move_key(struct px_driver *d, const struct px_convert_request *request,
                  struct px_masks masks, struct px_key *key)
{
   px_start_key(d, &request->source, &request->conversion, &request->placement,
                key);
   key->target = *px_pixels_layout(&request->target, &d->written);
   key->fragment.color_write_mask = masks.color;
   key->fragment.depth_write = masks.depth;
   key->fragment.stencil_write_mask = masks.stencil;
}

bool
px_plan_move(struct px_driver *d, const struct px_key *key,
             const struct px_maps *maps, struct px_move *move)
{
   move->job.plan = px_get_lone_plan(&d->plans, key, maps);
   if (move->job.plan)
      px_note_plan(&d->plans.stats, move->job.plan, move->area);
   return move->job.plan;
}
