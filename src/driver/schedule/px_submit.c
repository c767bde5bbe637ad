/* SPDX-License-Identifier: MIT */

/* Puts work in order with the pending scene, and runs it. */

#include "driver/schedule/px_work.h"

#include "driver/llvmpipe/px_marks.h"

/* Rows that pass from one core's cache to another's cost so much that threads
 * pay only for this many times the work.
 */
#define REREAD_PENALTY 4

/* That is the price of a pixel's passage; arithmetic beyond it counts in full.
 */
#define REREAD_PS 400

static uint64_t
shareable_ps(const struct px_work *work)
{
   const uint64_t time_ps =
      work->pass_count *
      px_estimate_ps(work->passes[0].plan, &work->placement, work->area);
   const uint64_t passage_ps =
      work->rereads ? px_rect_area_px(work->area) * REREAD_PS : 0;

   return MAX2(time_ps / REREAD_PENALTY, time_ps - MIN2(time_ps, passage_ps));
}

bool
px_run_work_now(struct px_host *host, const struct px_work *work,
                const struct px_motion *motion)
{
   struct px_mapped_work direct;
   bool mapped = true;

   direct.work = work;
   direct.fb = host->bound.fb;
   direct.motion = motion;
   u_foreach_bit(i, work->buffers) {
      direct.planes[i] = px_map_surface(px_bound_surface(host, i));
      mapped &= direct.planes[i].data != NULL;
      px_forget_surface_marks(
         px_bound_surface(host, i),
         px_flip_if(work->top_first, work->area, direct.fb->height));
   }

   if (mapped && work->pass_count) {
      const uint64_t time_ps = shareable_ps(work);
      const struct px_tally tally =
         motion && motion->dy ? px_run_scroll(host, &direct, time_ps)
                              : px_run_in_parts(host, px_run_mapped_work,
                                                &direct, work->area, time_ps);

      if (tally.fragments)
         px_add_to_queries(host, tally.fragments);
   }

   u_foreach_bit(i, work->buffers)
      px_unmap_plane(px_bound_surface(host, i)->texture);
   return mapped;
}

bool
px_hides_its_target(const struct px_host *host, const struct px_pass *pass)
{
   if (pass->target >= PX_ZS_BUFFER || pass->plan->target.reads ||
       !pass->plan->target.writes)
      return false;

   /* A clear reaches all layers and samples. */
   const struct pipe_surface *surface = px_bound_surface(host, pass->target);
   return surface->u.tex.first_layer == surface->u.tex.last_layer &&
          surface->texture->nr_samples <= 1;
}

/* llvmpipe's threads are quicker at a clear that is mostly left to do. */
void
px_hide_clears(struct px_host *host, unsigned buffers, struct px_rect hole)
{
   const struct pipe_framebuffer_state *fb = host->bound.fb;

   if (px_rect_area_px(hole) >= (uint64_t)fb->width * fb->height / 2)
      px_clear_around(host, buffers, hole);
}

void
px_absorb_clears(struct px_host *host, const struct px_work *work)
{
   const struct pipe_framebuffer_state *fb = host->bound.fb;
   unsigned hidden = 0;

   for (unsigned i = 0; i < work->pass_count; i++)
      hidden |= (unsigned)px_hides_its_target(host, &work->passes[i])
                << work->passes[i].target;
   px_hide_clears(host, hidden,
                  px_flip_if(work->top_first, work->area, fb->height));
}

bool
px_submit(struct px_host *host, struct px_work *work)
{
   if (px_is_pending(host, work->buffers)) {
      px_queue_work(host, work);
      if (px_rect_is_empty(work->area))
         return true;

      px_absorb_clears(host, work);
      if (px_is_pending(host, work->buffers))
         px_finish(host);
   }
   return px_run_work_now(host, work, NULL);
}
