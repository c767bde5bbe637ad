/* SPDX-License-Identifier: MIT */

/* A frame often begins with a clear and then an image that hides it. While
 * llvmpipe has only noted the clear, it can be done here, around the image.
 */

#include "driver/px_driver.h"

#include "lp_fence.h"
#include "lp_setup_context.h"
#include "util/u_surface.h"

static bool
hides_its_target(const struct px_driver *d, const struct px_pass *pass)
{
   if (pass->target >= PX_ZS_BUFFER || pass->plan->target.reads ||
       !pass->plan->target.writes)
      return false;

   /* A clear reaches all layers and samples. */
   const struct pipe_surface *surface = px_bound_surface(d, pass->target);
   return surface->u.tex.first_layer == surface->u.tex.last_layer &&
          surface->texture->nr_samples <= 1;
}

static bool
clear_around(struct px_driver *d, unsigned buffer, struct px_rect hole)
{
   const struct pipe_framebuffer_state *fb = &d->lp->framebuffer;
   const struct pipe_surface *surface = px_bound_surface(d, buffer);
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
                        &d->lp->setup->clear.color_val[buffer]);
      }
   }
   px_unmap_plane(surface->texture);
   return true;
}

void
px_absorb_clears(struct px_driver *d, const struct px_work *work)
{
   struct lp_setup_context *setup = d->lp->setup;
   const struct pipe_framebuffer_state *fb = &d->lp->framebuffer;

   /* llvmpipe's threads are quicker at a clear that is mostly left to do. */
   if (setup->state != SETUP_CLEARED ||
       px_rect_area_px(work->area) < (uint64_t)fb->width * fb->height / 2)
      return;
   if (!px_rasterizer_is_idle(d))
      lp_fence_wait(d->last_fence);

   for (unsigned i = 0; i < work->pass_count; i++) {
      const struct px_pass *pass = &work->passes[i];
      const unsigned flag = PIPE_CLEAR_COLOR0 << pass->target;

      if (hides_its_target(d, pass) && (setup->clear.flags & flag) &&
          clear_around(d, pass->target,
                       px_flip_if(work->top_first, work->area, fb->height)))
         setup->clear.flags &= ~flag;
   }

   /* Even an empty scene would wake the threads. */
   if (!setup->clear.flags) {
      lp_scene_end_rasterization(setup->scene);
      lp_setup_reset(setup);
      setup->state = SETUP_FLUSHED;
   }
}
