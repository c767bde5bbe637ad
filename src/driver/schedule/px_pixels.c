/* SPDX-License-Identifier: MIT */

/* The pixels that a request names, as images. */

#include "driver/schedule/px_move.h"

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

struct px_rect
px_cells_in_memory(const struct px_pixels *pixels, struct px_rect cells)
{
   return px_flip_if(
      pixels->surface.top_first,
      (struct px_rect){cells.x0 + pixels->x, cells.y0 + pixels->y,
                       cells.x1 + pixels->x, cells.y1 + pixels->y},
      surface_rect(&pixels->surface).y1);
}

struct px_rect
px_memory_as_cells(const struct px_pixels *pixels, struct px_rect rect)
{
   rect = px_flip_if(pixels->surface.top_first, rect,
                     surface_rect(&pixels->surface).y1);
   return (struct px_rect){saturate((int64_t)rect.x0 - pixels->x),
                           saturate((int64_t)rect.y0 - pixels->y),
                           saturate((int64_t)rect.x1 - pixels->x),
                           saturate((int64_t)rect.y1 - pixels->y)};
}

/* Of a buffer that is larger than the framebuffer, only a part is bound. */
unsigned
px_bound_as(const struct px_host *host, const struct px_pixels *pixels)
{
   const struct px_surface *surface = &pixels->surface;
   const struct pipe_framebuffer_state *fb = host->bound.fb;

   for (unsigned i = 0; i < PX_NO_BUFFER && surface->resource; i++) {
      const struct pipe_surface *bound = i < fb->nr_cbufs || i == PX_ZS_BUFFER
                                            ? px_bound_surface(host, i)
                                            : NULL;

      if (bound && bound->texture == surface->resource &&
          bound->u.tex.level == surface->level &&
          bound->u.tex.first_layer == surface->layer &&
          bound->u.tex.last_layer == surface->layer &&
          surface_rect(surface).x1 == fb->width &&
          surface_rect(surface).y1 == fb->height)
         return i;
   }
   return PX_NO_BUFFER;
}
