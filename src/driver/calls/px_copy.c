/* SPDX-License-Identifier: MIT */

/* The entry point for glCopyPixels. */

#include "driver/calls/px_calls.h"

static bool
is_drawn_to(const struct px_surface *source, const struct pipe_surface *bound,
            unsigned view_count)
{
   return source->resource == bound->texture &&
          source->level == bound->u.tex.level &&
          source->layer - bound->u.tex.first_layer < view_count;
}

/* Whether the work may write pixels of `read`, a part of the source's surface.
 */
static bool
overlaps(const struct px_driver *d, const struct px_surface *source,
         struct px_rect read, const struct px_work *work)
{
   if (source->top_first == work->top_first &&
       px_rect_is_empty(px_rect_intersect(read, work->area)))
      return false;

   u_foreach_bit(i, work->buffers) {
      if (is_drawn_to(source, px_bound_surface(&d->host, i),
                      px_view_count(d->host.bound.fb)))
         return true;
   }
   return false;
}

static bool
run_copy(struct px_driver *d, const struct px_pixels *source,
         struct px_work *work)
{
   const struct px_rect cells =
      px_shown_cells(&work->placement, work->source.rect, work->area);
   const struct px_rect read = {cells.x0 + source->x, cells.y0 + source->y,
                                cells.x1 + source->x, cells.y1 + source->y};

   work->source =
      px_image_crop(&work->source, d->images.call.source.pixel_B, cells);
   if (!overlaps(d, &source->surface, read, work))
      return px_run_work_now(&d->host, work, NULL);

   if (work->placement.x.zoom != 1 || work->placement.y.zoom != 1 ||
       work->pass_count > 1 || px_view_count(d->host.bound.fb) > 1 ||
       source->surface.resource->nr_samples > 1 ||
       source->surface.top_first != work->top_first)
      return px_run_overlapping(&d->host, source, work);

   const struct px_motion motion = {work->area.x0 - read.x0,
                                    work->area.y0 - read.y0};
   return px_run_work_now(&d->host, work, &motion);
}

bool
px_copy_pixels(struct px_context *px, const struct px_draw *copy)
{
   struct px_driver *d = px_driver(px);
   const struct px_rect cells = px_existing_cells(&copy->source);
   struct px_work work;
   struct px_key key;

   if (!px_place_work(&d->host, &copy->output, cells, &work))
      return true;
   if (!px_plan_work(&d->plans, &d->images, px_changed_draw_key(d, copy, &key),
                     &copy->conversion.maps, &copy->output, &work))
      return false;

   if (px_is_pending(&d->host, BITFIELD_MASK(PX_NO_BUFFER)))
      px_finish(&d->host);
   if (!px_open_pixels(&copy->source, &cells, &work.source))
      return false;

   const bool done = run_copy(d, &copy->source, &work);
   px_close_pixels(&copy->source);
   if (done && d->host.bound.counts_invocations)
      px_count_work(&d->host, &d->images.call, work.area);
   return done;
}
