/* SPDX-License-Identifier: MIT */

/* The entry point for glReadPixels, texture images and other conversions that
 * make no use of the bound state.
 */

#include "driver/calls/px_calls.h"

struct conversion {
   struct px_job job;
   struct px_targets targets;
};

static void
run_part(const void *data, struct px_rect part, struct px_tally *tally)
{
   const struct conversion *conversion = data;

   px_run(&conversion->job, &conversion->targets, part, tally);
}

static const struct px_plan *
get_plan(struct px_driver *d, const struct px_convert_request *request)
{
   struct px_key key;

   px_start_key(d, &request->source, &request->conversion, &request->placement,
                &key);
   key.target = *px_pixels_layout(&request->target, &d->written);
   key.fragment.color_write_mask = PIPE_MASK_RGBA;
   key.fragment.depth_write = true;
   key.fragment.stencil_write_mask = 0xff;
   return px_get_lone_plan(&d->plans, &key, &request->conversion.maps);
}

struct px_rect
px_covered_area(const struct px_pixels *source,
                const struct px_placement *placement, struct px_rect clip)
{
   return px_placed_area(placement, px_existing_cells(source), clip);
}

/* Rows that share bytes must be written in order. */
static uint64_t
cost_to_split(const struct conversion *c, struct px_rect area)
{
   const struct px_image *target = &c->targets.target;
   const size_t row_B = px_image_row_B(target, c->job.plan->key.target.pixel_B);

   return (size_t)llabs(target->stride_B) < row_B
             ? 0
             : px_estimate_ps(c->job.plan, &c->job.placement, area);
}

bool
px_convert_pixels(struct px_context *px,
                  const struct px_convert_request *request)
{
   struct px_driver *d = px_driver(px);
   const struct px_pixels *source = &request->source,
                          *target = &request->target;
   const struct px_rect cells = px_existing_cells(source),
                        clip = px_existing_cells(target);
   const struct px_rect area = px_placed_area(&request->placement, cells, clip);
   struct conversion c;

   if (px_rect_is_empty(area))
      return true;

   c.job.plan = get_plan(d, request);
   c.job.shading = NULL;
   c.job.placement = request->placement;
   if (!c.job.plan)
      return false;
   px_note_plan(&d->plans.stats, c.job.plan, area);

   if (source->surface.resource)
      px_wait_for_resource(&d->host, source->surface.resource, false);
   if (target->surface.resource)
      px_wait_for_resource(&d->host, target->surface.resource, true);
   if (!px_open_pixels(source, &cells, &c.job.source))
      return false;

   const bool mapped = px_open_pixels(target, &clip, &c.targets.target);
   if (mapped) {
      px_run_in_parts(&d->host, run_part, &c, area, cost_to_split(&c, area));
      px_close_pixels(target);
   }
   px_close_pixels(source);
   return mapped;
}
