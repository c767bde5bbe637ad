/* SPDX-License-Identifier: MIT */

/* Work on the bound framebuffer: placing it, planning it and running it. */

#include "driver/px_driver.h"

#include "lp_query.h"
#include "lp_setup_context.h"

/* Rows that pass from one core's cache to another's cost so much that threads
 * pay only for this many times the work.
 */
#define REREAD_PENALTY 4

bool
px_place_work(struct px_driver *d, const struct px_output *output,
              struct px_rect cells, struct px_work *work)
{
   const struct pipe_framebuffer_state *fb = &d->lp->framebuffer;
   const struct px_rect all = {0, 0, fb->width, fb->height};

   work->placement = output->placement;
   work->shading = output->shading;
   work->top_first = output->top_first;
   work->rereads = false;
   work->area = px_placed_area(&output->placement, cells,
                               px_rect_intersect(all, output->scissor));

   return !px_rect_is_empty(work->area) &&
          (!d->lp->render_cond_query || llvmpipe_check_render_cond(d->lp));
}

void
px_update_uniforms(struct px_setup *setup, const struct px_output *output)
{
   for (unsigned i = 0; i < setup->pass_count; i++) {
      struct px_pass *pass = &setup->passes[i];
      if (pass->plan->uniform_count) {
         px_compute_uniforms(pass->plan, &output->raster, output->shading,
                             &pass->uniforms);
      }
   }
   setup->raster = output->raster;
   setup->has_uniforms = !output->shading;
}

bool
px_plan_work(struct px_driver *d, struct px_setup *setup,
             const struct px_key *call, const struct px_maps *maps,
             const struct px_output *output, struct px_work *work)
{
   if (call && !px_plan_passes(d, setup, call, maps))
      return false;
   if (!px_uniforms_hold(setup, output))
      px_update_uniforms(setup, output);

   work->passes = setup->passes;
   work->pass_count = setup->pass_count;
   if (setup->pass_count)
      px_note_plan(d, setup->passes[setup->pass_count - 1].plan, work->area);
   return true;
}

static struct px_image
sample_image(struct px_plane plane, unsigned sample,
             const struct pipe_framebuffer_state *fb, bool top_first)
{
   plane.data += (size_t)sample * plane.sample_stride_B;
   return px_plane_image(plane, fb->width, fb->height, top_first);
}

void
px_run_work(const struct px_work *work, const struct px_plane *planes,
            const struct pipe_framebuffer_state *fb, struct px_rect part,
            const struct px_motion *motion, struct px_tally *tally)
{
   for (unsigned i = 0; i < work->pass_count; i++) {
      const struct px_pass *pass = &work->passes[i];
      const struct px_job job = {pass->plan, work->shading, work->source,
                                 work->placement, pass->uniforms};
      struct px_targets targets;

      if (pass->plan->target.reads || pass->plan->target.writes) {
         targets.target = sample_image(planes[pass->target], pass->sample, fb,
                                       work->top_first);
      }
      if (pass->plan->zs.reads || pass->plan->zs.writes) {
         targets.zs = sample_image(planes[PX_ZS_BUFFER], pass->sample, fb,
                                   work->top_first);
      }

      if (motion)
         px_run_in_place(&job, &targets, part, motion->dx, motion->dy, tally);
      else
         px_run(&job, &targets, part, tally);
   }
}

void
px_run_mapped_work(const void *data, struct px_rect part,
                   struct px_tally *tally)
{
   const struct px_mapped_work *direct = data;

   px_run_work(direct->work, direct->planes, direct->fb, part, direct->motion,
               tally);
}

/* No thread is counting now, so the first one's total can be added to. */
static void
add_to_queries(const struct px_driver *d, uint64_t fragments)
{
   const struct lp_setup_context *setup = d->lp->setup;

   for (unsigned i = 0; i < setup->active_binned_queries; i++) {
      struct llvmpipe_query *query = setup->active_queries[i];

      if (query->type == PIPE_QUERY_OCCLUSION_COUNTER ||
          query->type == PIPE_QUERY_OCCLUSION_PREDICATE ||
          query->type == PIPE_QUERY_OCCLUSION_PREDICATE_CONSERVATIVE)
         query->end[0] += fragments;
   }
}

bool
px_run_work_now(struct px_driver *d, const struct px_work *work,
                unsigned buffers, const struct px_motion *motion)
{
   struct px_mapped_work direct;
   bool mapped = true;

   direct.work = work;
   direct.fb = &d->lp->framebuffer;
   direct.motion = motion;
   u_foreach_bit(i, buffers) {
      direct.planes[i] = px_map_surface(px_bound_surface(d, i));
      mapped &= direct.planes[i].data != NULL;
   }

   if (mapped && work->pass_count) {
      const uint64_t time_ps =
         work->pass_count *
         px_estimate_ps(work->passes[0].plan, &work->placement, work->area) /
         (work->rereads ? REREAD_PENALTY : 1);
      const struct px_tally tally =
         motion && motion->dy ? px_run_scroll(d, &direct, time_ps)
                              : px_run_in_parts(d, px_run_mapped_work, &direct,
                                                work->area, time_ps);

      if (tally.fragments)
         add_to_queries(d, tally.fragments);
   }

   u_foreach_bit(i, buffers)
      px_unmap_plane(px_bound_surface(d, i)->texture);
   return mapped;
}

bool
px_submit(struct px_driver *d, struct px_work *work, unsigned buffers)
{
   if (px_is_pending(d, buffers)) {
      px_queue_work(d, work);
      if (px_rect_is_empty(work->area))
         return true;

      px_absorb_clears(d, work);
      if (px_is_pending(d, buffers))
         px_finish(d);
   }
   return px_run_work_now(d, work, buffers, NULL);
}
