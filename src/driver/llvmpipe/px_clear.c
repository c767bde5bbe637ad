/* SPDX-License-Identifier: MIT */

/* Clears that llvmpipe has only noted, and that are done here instead. */

#include "driver/llvmpipe/px_seam.h"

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
         px_clear_surface(host, surface, plane, r,
                          &host->seam->lp->setup->clear.color_val[buffer], 0);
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

bool
px_lighten_scene(struct lp_setup_context *setup)
{
   struct px_seam *seam = px_seam_of(setup->pipe);
   struct lp_scene *scene = setup->scene;
   const struct px_host *host = px_host_of(setup->pipe);
   const struct px_rect all = {0, 0, scene->fb.width, scene->fb.height};

   if (!seam)
      return false;
   wait_for_rasterizer(seam);

   lp_scene_begin_rasterization(scene);
   u_foreach_bit(i, setup->clear.flags / PIPE_CLEAR_COLOR0) {
      px_clear_surface(host, scene->fb.cbufs[i],
                       px_scene_plane(&scene->cbufs[i]), all,
                       &setup->clear.color_val[i], 0);
   }
   if (setup->clear.flags & PIPE_CLEAR_DEPTHSTENCIL) {
      px_clear_surface(host, scene->fb.zsbuf, px_scene_plane(&scene->zsbuf),
                       all, &setup->clear.zsvalue,
                       px_kept_zs_bits(scene->fb.zsbuf, setup->clear.zsmask));
   }
   lp_scene_end_rasterization(scene);

   lp_setup_reset(setup);
   setup->scene = scene;
   lp_scene_begin_binning(scene, &setup->fb);
   return true;
}
