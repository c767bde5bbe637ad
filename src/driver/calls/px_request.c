/* SPDX-License-Identifier: MIT */

/* The pixels of a request, as images and as the start of a key. */

#include "driver/calls/px_calls.h"

#include "util/format/u_format.h"

static int32_t
saturate(int64_t x)
{
   return (int32_t)CLAMP(x, INT32_MIN, INT32_MAX);
}

static struct px_rect
surface_rect(const struct px_surface *surface)
{
   return (struct px_rect){
      0, 0, (int32_t)u_minify(surface->resource->width0, surface->level),
      (int32_t)u_minify(surface->resource->height0, surface->level)};
}

struct px_rect
px_existing_cells(const struct px_pixels *pixels)
{
   if (!pixels->surface.resource)
      return pixels->image.rect;

   const struct px_rect all = surface_rect(&pixels->surface);
   const int64_t x = pixels->x, y = pixels->y;
   const struct px_rect *rect = &pixels->image.rect;

   if (rect->x0 + x >= 0 && rect->y0 + y >= 0 && rect->x1 + x <= all.x1 &&
       rect->y1 + y <= all.y1)
      return *rect;
   return px_rect_intersect(*rect, (struct px_rect){saturate(-x), saturate(-y),
                                                    saturate(all.x1 - x),
                                                    saturate(all.y1 - y)});
}

bool
px_open_pixels(const struct px_pixels *pixels, const struct px_rect *cells,
               struct px_image *image)
{
   const struct px_surface *surface = &pixels->surface;

   if (!surface->resource) {
      *image = pixels->image;
      return true;
   }

   const struct px_plane plane =
      px_map_plane(surface->resource, surface->level, surface->layer);
   if (!plane.data)
      return false;

   const struct px_rect all = surface_rect(surface);
   const struct px_image whole =
      px_plane_image(plane, all.x1, all.y1, surface->top_first);

   image->data = px_image_at(&whole, util_format_get_blocksize(surface->format),
                             cells->x0 + pixels->x, cells->y0 + pixels->y);
   image->stride_B = whole.stride_B;
   image->rect = *cells;
   image->sample_stride_B = whole.sample_stride_B;
   image->first_bit = 0;
   image->lsb_first = false;
   return true;
}

void
px_close_pixels(const struct px_pixels *pixels)
{
   if (pixels->surface.resource)
      px_unmap_plane(pixels->surface.resource);
}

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
