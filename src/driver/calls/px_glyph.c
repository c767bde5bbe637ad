/* SPDX-License-Identifier: MIT */

/* The short way for a glyph: a small bitmap, wholly visible, whose one pass
 * only paints. Painting takes less time than the general way takes to get
 * there.
 */

#include "driver/calls/px_calls.h"

#include "driver/llvmpipe/px_marks.h"
#include "pipeline/run/px_paint.h"
#include "util/u_atomic.h"

/* Its bits follow it. */
struct queued_glyph {
   struct px_command command;
   struct px_pass pass;
   struct px_image bits;
   bool top_first;
};

static ALWAYS_INLINE void
paint(const struct px_pass *pass, const struct px_image *bits,
      struct px_plane target, struct px_plane zs,
      const struct pipe_framebuffer_state *fb, bool top_first)
{
   const struct px_targets targets = {
      px_plane_image(target, fb->width, fb->height, top_first),
      pass->plan->depth_field
         ? px_plane_image(zs, fb->width, fb->height, top_first)
         : (struct px_image){0},
   };

   px_paint(pass->plan, &pass->uniforms, bits, &targets);
}

static uint64_t
paint_on_tile(const struct px_command *command, const struct px_tile *tile)
{
   const struct queued_glyph *glyph = (const struct queued_glyph *)command;
   const struct px_rect part = px_rect_intersect(
      glyph->bits.rect,
      px_flip_if(glyph->top_first, tile->rect, tile->fb->height));
   const struct px_image bits = px_image_crop(&glyph->bits, 0, part);

   paint(&glyph->pass, &bits, tile->planes[glyph->pass.target],
         tile->planes[PX_ZS_BUFFER], tile->fb, glyph->top_first);
   return 0;
}

static ATTRIBUTE_NOINLINE bool
queue_glyph(struct px_driver *d, const struct px_image *bits, bool top_first)
{
   const size_t row_B = px_image_row_B(bits, 0);
   const size_t rows = (size_t)(bits->rect.y1 - bits->rect.y0);
   struct queued_glyph *glyph =
      px_scene_alloc(&d->host, sizeof(*glyph) + row_B * rows);

   if (!glyph)
      return false;

   glyph->command.run = paint_on_tile;
   glyph->pass = d->bitmaps.passes[0];
   glyph->top_first = top_first;
   glyph->bits =
      px_copy_image(&d->host.kernels, (uint8_t *)(glyph + 1), bits, 0);
   return px_scene_bin(
      &d->host, &glyph->command,
      px_flip_if(top_first, bits->rect, d->host.bound.fb->height));
}

/* A window may have to be mapped for each use; a texture stays where it is.
 * Glyphs are too quick to forget marks tile by tile, so the first forgets all.
 */
static inline struct px_plane
open_buffer(const struct px_driver *d, unsigned buffer,
            struct px_fixed_plane *fixed)
{
   if (fixed->plane.data && !p_atomic_read_relaxed(fixed->is_marked))
      return fixed->plane;

   const struct pipe_surface *surface = px_bound_surface(&d->host, buffer);
   const struct px_plane plane = px_map_surface(surface);

   px_forget_all_marks(surface->texture);
   if (px_plane_stays(surface->texture))
      *fixed = (struct px_fixed_plane){plane, px_marked_flag(surface->texture)};
   return plane;
}

static ALWAYS_INLINE bool
paint_now(struct px_driver *d, const struct px_image *bits, bool top_first)
{
   struct px_setup *setup = &d->bitmaps;
   const struct px_pass *pass = setup->passes;
   const struct px_plane target =
      open_buffer(d, pass->target, &setup->fixed_planes[0]);
   struct px_plane zs = {0};

   if (!target.data)
      return false;
   if (pass->plan->depth_field)
      zs = open_buffer(d, PX_ZS_BUFFER, &setup->fixed_planes[1]);

   paint(pass, bits, target, zs, d->host.bound.fb, top_first);
   if (!setup->fixed_planes[0].plane.data)
      px_unmap_plane(px_bound_surface(&d->host, pass->target)->texture);
   return true;
}

static ALWAYS_INLINE bool
draw_glyph(struct px_driver *d, const struct px_image *bits, bool top_first)
{
   return px_is_pending(&d->host, d->bitmaps.buffers)
             ? queue_glyph(d, bits, top_first)
             : paint_now(d, bits, top_first);
}

static inline bool
only_paints(const struct px_driver *d)
{
   const struct px_setup *setup = &d->bitmaps;

   return setup->pass_count == 1 && setup->passes[0].plan->paints &&
          !setup->passes[0].sample && !d->host.bound.has_render_condition;
}

static inline bool
fits(double origin, int32_t size_px, int32_t low, int32_t high, int32_t limit)
{
   return size_px <= PX_MAX_GLYPH_PX && origin >= MAX2(low, 0) &&
          origin + size_px <= MIN2(high, limit);
}

bool
px_try_glyph(struct px_driver *d, const struct px_bitmap *bitmap, uint8_t *bits)
{
   const struct pipe_framebuffer_state *fb = d->host.bound.fb;
   const struct px_output *output = &bitmap->output;
   const int32_t width = bitmap->bits.rect.x1, height = bitmap->bits.rect.y1;
   const double x = output->placement.x.origin, y = output->placement.y.origin;
   struct px_setup *setup = &d->bitmaps;

   if (!only_paints(d) ||
       !fits(x, width, output->scissor.x0, output->scissor.x1, fb->width) ||
       !fits(y, height, output->scissor.y0, output->scissor.y1, fb->height))
      return false;

   const struct px_image placed = {
      .data = bits,
      .stride_B = bitmap->bits.stride_B,
      .rect = {(int32_t)x, (int32_t)y, (int32_t)x + width, (int32_t)y + height},
      .first_bit = bitmap->bits.first_bit,
      .lsb_first = bitmap->bits.lsb_first,
   };

   if (!px_uniforms_hold(setup, output))
      px_update_uniforms(setup, output);
   px_note_plan(&d->plans.stats, setup->passes[0].plan, placed.rect);
   return draw_glyph(d, &placed, output->top_first);
}

bool
px_repeat_glyph(struct px_context *px, struct px_glyph *glyph)
{
   struct px_driver *d = px_driver(px);
   const struct px_setup *setup = &d->bitmaps;
   const struct px_key *last = &setup->call;
   const struct pipe_framebuffer_state *fb = d->host.bound.fb;
   const void *raster = &setup->raster; /* as bits, so that NaN equals itself */

   if (setup->era != px_plans_era(&d->plans) || d->host.bound.is_unusual ||
       d->host.bound.counts_fragments || last->shaded ||
       last->fragment.indexing ||
       last->transfer.clamp_color != glyph->clamp_color || !only_paints(d) ||
       !setup->has_uniforms ||
       memcmp(raster, (const void *)&glyph->raster, sizeof(glyph->raster)) !=
          0 ||
       glyph->bits.rect.x1 > fb->width || glyph->bits.rect.y1 > fb->height)
      return false;

   if (glyph->buffer)
      glyph->bits.data = px_buffer_bytes(glyph->buffer);
   return draw_glyph(d, &glyph->bits, glyph->top_first);
}
