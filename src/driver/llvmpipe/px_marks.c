/* SPDX-License-Identifier: MIT */

#include "driver/llvmpipe/px_marks.h"
#include "driver/llvmpipe/px_seam.h"

#include "lp_texture.h"

static_assert(PX_TILE_PX == TILE_SIZE, "marks follow the rasteriser's tiles");

#define MAX_MARKS_B ((size_t)2 * 1024 * 1024)

static struct px_rect
all_tiles(const struct pipe_resource *resource)
{
   return px_tiles_under(
      (struct px_rect){0, 0, (int32_t)resource->width0, resource->height0});
}

static size_t
marks_B(const struct pipe_resource *resource)
{
   return px_rect_area_px(all_tiles(resource)) * util_num_layers(resource, 0) *
          sizeof(struct px_mark);
}

/* Another process, another API or a shader could write these. */
static bool
is_shared(struct llvmpipe_resource *texture)
{
   const unsigned window_binds =
      PIPE_BIND_DISPLAY_TARGET | PIPE_BIND_SHARED | PIPE_BIND_SCANOUT;

   return p_atomic_read_relaxed(&texture->px_unmarkable) || texture->dmabuf ||
          texture->backable || texture->imported_memory || texture->user_ptr ||
          (texture->dt &&
           (texture->base.bind & window_binds) != PIPE_BIND_DISPLAY_TARGET);
}

void
px_start_marking(struct pipe_resource *resource)
{
   struct llvmpipe_resource *texture = llvmpipe_resource(resource);

   if (p_atomic_read(&texture->px_marks) || is_shared(texture) ||
       marks_B(resource) > MAX_MARKS_B ||
       px_rect_area_px(all_tiles(resource)) < 2)
      return;

   void *marks = calloc(1, marks_B(resource));
   if (p_atomic_cmpxchg_ptr(&texture->px_marks, NULL, marks))
      free(marks);
}

void
px_stop_marking(struct pipe_resource *resource)
{
   p_atomic_set(&llvmpipe_resource(resource)->px_unmarkable, true);
}

struct px_marks
px_find_marks(struct pipe_resource *resource, unsigned level, unsigned layer)
{
   struct llvmpipe_resource *texture = llvmpipe_resource(resource);
   struct px_mark *marks = p_atomic_read(&texture->px_marks);

   if (!marks || level || is_shared(texture))
      return (struct px_marks){0};

   const struct px_rect tiles = all_tiles(resource);
   return (struct px_marks){marks + layer * px_rect_area_px(tiles), tiles.x1};
}

const bool *
px_marked_flag(struct pipe_resource *resource)
{
   return &llvmpipe_resource(resource)->px_marked;
}

void
px_forget_marks(struct pipe_resource *resource, unsigned level, unsigned layer,
                struct px_rect rect)
{
   if (!p_atomic_read_relaxed(px_marked_flag(resource)))
      return;

   const struct px_marks marks = px_find_marks(resource, level, layer);
   const struct px_rect tiles = px_tiles_under(rect);

   for (int32_t y = tiles.y0; y < tiles.y1 && marks.tiles; y++) {
      for (int32_t x = tiles.x0; x < tiles.x1; x++)
         marks.tiles[y * marks.tiles_x + x] = (struct px_mark){0};
   }
}

void
px_forget_surface_marks(const struct pipe_surface *surface, struct px_rect rect)
{
   for (unsigned layer = surface->u.tex.first_layer;
        layer <= surface->u.tex.last_layer; layer++)
      px_forget_marks(surface->texture, surface->u.tex.level, layer, rect);
}

void
px_forget_all_marks(struct pipe_resource *resource)
{
   struct llvmpipe_resource *texture = llvmpipe_resource(resource);

   if (p_atomic_read_relaxed(&texture->px_marked)) {
      memset(texture->px_marks, 0, marks_B(resource));
      p_atomic_set(&texture->px_marked, false);
   }
}

static void
fill_samples(const struct px_kernels *kernels, const struct px_canvas *canvas,
             struct px_rect rect, const uint8_t pattern[16],
             const uint8_t *keep)
{
   const struct px_plane plane = canvas->plane;
   const size_t pixel_B = util_format_get_blocksize(canvas->resource->format);
   uint8_t *out =
      plane.data + (size_t)rect.y0 * plane.stride_B + rect.x0 * pixel_B;

   for (size_t i = 0; i < util_res_sample_count(canvas->resource); i++) {
      kernels->fill_rows(out + i * plane.sample_stride_B, plane.stride_B,
                         (size_t)(rect.x1 - rect.x0) * pixel_B,
                         (size_t)(rect.y1 - rect.y0), pattern, keep);
   }
}

/* Notes a fill, and returns whether the tile has to be written. */
static bool
mark_tile(struct px_mark *mark, const struct px_mark *fill, bool is_whole)
{
   uint64_t differs = 0;

   for (size_t i = 0; i < 2; i++) {
      const uint64_t changing =
         fill->known[i] & (~mark->known[i] | (mark->value[i] ^ fill->value[i]));

      differs |= changing;
      mark->known[i] =
         is_whole ? mark->known[i] | changing : mark->known[i] & ~changing;
      mark->value[i] =
         (mark->value[i] & ~changing) | (fill->value[i] & changing);
   }
   return differs;
}

void
px_fill(const struct px_kernels *kernels, const struct px_canvas *canvas,
        struct px_rect rect, const uint8_t pattern[16], const uint8_t *keep)
{
   struct pipe_resource *resource = canvas->resource;
   const struct px_marks marks =
      px_find_marks(resource, canvas->level, canvas->layer);
   const struct px_rect tiles = px_tiles_under(rect);
   const struct px_rect all = {0, 0, (int32_t)resource->width0,
                               resource->height0};
   struct px_mark fill = {0};

   if (!marks.tiles) {
      fill_samples(kernels, canvas, rect, pattern, keep);
      return;
   }

   memcpy(fill.value, pattern, sizeof(fill.value));
   if (keep)
      memcpy(fill.known, keep, sizeof(fill.known));
   fill.known[0] = ~fill.known[0];
   fill.known[1] = ~fill.known[1];
   if (!p_atomic_read_relaxed(px_marked_flag(resource)))
      p_atomic_set(&llvmpipe_resource(resource)->px_marked, true);

   for (int32_t y = tiles.y0; y < tiles.y1; y++) {
      for (int32_t x = tiles.x0, first = x; x <= tiles.x1; x++) {
         const struct px_rect tile =
            px_rect_intersect(px_tile_row(x, x + 1, y), all);

         if (x < tiles.x1 &&
             mark_tile(&marks.tiles[y * marks.tiles_x + x], &fill,
                       px_rect_area_px(px_rect_intersect(tile, rect)) ==
                          px_rect_area_px(tile)))
            continue;
         if (first < x) {
            fill_samples(kernels, canvas,
                         px_rect_intersect(px_tile_row(first, x, y), rect),
                         pattern, keep);
         }
         first = x + 1;
      }
   }
}
