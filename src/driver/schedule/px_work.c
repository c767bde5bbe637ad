/* SPDX-License-Identifier: MIT */

#include "driver/schedule/px_work.h"

bool
px_place_work(struct px_host *host, const struct px_output *output,
              struct px_rect cells, struct px_work *work)
{
   const struct pipe_framebuffer_state *fb = host->bound.fb;
   const struct px_rect all = {0, 0, fb->width, fb->height};

   work->placement = output->placement;
   work->shading = output->shading;
   work->top_first = output->top_first;
   work->rereads = false;
   work->area = px_placed_area(&output->placement, cells,
                               px_rect_intersect(all, output->scissor));

   return !px_rect_is_empty(work->area) && (!host->bound.has_render_condition ||
                                            px_render_condition_holds(host));
}

bool
px_plan_work(struct px_plans *plans, struct px_setup *setup,
             const struct px_key *call, const struct px_maps *maps,
             const struct px_output *output, struct px_work *work)
{
   if (call && !px_plan_passes(plans, setup, call, maps))
      return false;
   if (!px_uniforms_hold(setup, output))
      px_update_uniforms(setup, output);

   work->passes = setup->passes;
   work->buffers = setup->buffers;
   work->pass_count = setup->pass_count;
   if (setup->pass_count)
      px_note_plan(&plans->stats, setup->passes[setup->pass_count - 1].plan,
                   work->area);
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
