/* SPDX-License-Identifier: MIT */

/* Clears that llvmpipe has only noted, and that are done here instead. */

#include "driver/llvmpipe/px_seam.h"

#include "util/u_surface.h"

static void
wait_for_rasterizer(struct px_seam *seam)
{
   if (!px_rasterizer_is_idle(seam))
      lp_fence_wait(seam->last.fence);
}

static bool
clear_around(struct px_host *host, unsigned buffer, struct px_rect hole)
{
   const struct pipe_framebuffer_state *fb = host->bound.fb;
   const struct pipe_surface *surface = px_bound_surface(host, buffer);
   const struct px_plane plane = px_map_surface(surface);
   const struct px_rect margins[] = {
      {0, 0, fb->width, hole.y0},
      {0, hole.y0, hole.x0, hole.y1},
      {hole.x1, hole.y0, fb->width, hole.y1},
      {0, hole.y1, fb->width, fb->height},
   };

   if (!plane.data)
      return false;
   for (size_t i = 0; i < ARRAY_SIZE(margins); i++) {
      const struct px_rect r = margins[i];
      if (!px_rect_is_empty(r)) {
         util_fill_rect(plane.data, surface->format, plane.stride_B, r.x0, r.y0,
                        r.x1 - r.x0, r.y1 - r.y0,
                        &host->seam->lp->setup->clear.color_val[buffer]);
      }
   }
   px_unmap_plane(surface->texture);
   return true;
}

void
px_clear_around(struct px_host *host, unsigned buffers, struct px_rect hole)
{
   struct lp_setup_context *setup = host->seam->lp->setup;

   if (setup->state != SETUP_CLEARED)
      return;
   wait_for_rasterizer(host->seam);

   u_foreach_bit(i, buffers & setup->clear.flags / PIPE_CLEAR_COLOR0) {
      if (clear_around(host, i, hole))
         setup->clear.flags &= ~(PIPE_CLEAR_COLOR0 << i);
   }

   /* Even an empty scene would wake the threads. */
   if (!setup->clear.flags) {
      lp_scene_end_rasterization(setup->scene);
      lp_setup_reset(setup);
      setup->state = SETUP_FLUSHED;
   }
}

static void
clear_color(const struct lp_scene *scene, unsigned buffer,
            union util_color *color)
{
   const struct lp_scene_surface *surface = &scene->cbufs[buffer];

   for (size_t sample = 0; sample < surface->nr_samples; sample++) {
      util_fill_box(surface->map + sample * surface->sample_stride,
                    scene->fb.cbufs[buffer]->format, surface->stride,
                    surface->layer_stride, 0, 0, 0, scene->fb.width,
                    scene->fb.height, surface->layer_count, color);
   }
}

static void
clear_depth_stencil(const struct lp_scene *scene, unsigned aspects,
                    uint64_t value)
{
   const struct lp_scene_surface *surface = &scene->zsbuf;
   const enum pipe_format format = scene->fb.zsbuf->format;
   const bool keeps_bits = aspects != PIPE_CLEAR_DEPTHSTENCIL &&
                           util_format_is_depth_and_stencil(format);

   for (size_t sample = 0; sample < surface->nr_samples; sample++) {
      util_fill_zs_box(surface->map + sample * surface->sample_stride, format,
                       keeps_bits, aspects, surface->stride,
                       surface->layer_stride, scene->fb.width, scene->fb.height,
                       scene->fb_max_layer + 1, value);
   }
}

bool
px_lighten_scene(struct lp_setup_context *setup)
{
   struct px_seam *seam = px_seam_of(setup->pipe);
   struct lp_scene *scene = setup->scene;
   const unsigned aspects = setup->clear.flags & PIPE_CLEAR_DEPTHSTENCIL;

   if (!seam)
      return false;
   wait_for_rasterizer(seam);

   lp_scene_begin_rasterization(scene);
   u_foreach_bit(i, setup->clear.flags / PIPE_CLEAR_COLOR0)
      clear_color(scene, i, &setup->clear.color_val[i]);
   if (aspects)
      clear_depth_stencil(scene, aspects, setup->clear.zsvalue);
   lp_scene_end_rasterization(scene);

   lp_setup_reset(setup);
   setup->scene = scene;
   lp_scene_begin_binning(scene, &setup->fb);
   return true;
}
