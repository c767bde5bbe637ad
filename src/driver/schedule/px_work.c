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

   return !px_rect_is_empty(work->area) && px_may_render(host);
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

void
px_count_work(struct px_host *host, const struct px_key *call,
              struct px_rect area)
{
   if (px_data_makes_fragments(call->data) &&
       call->fragment.indexing != PX_INDEX_CLEAR) {
      px_count_invocations(host, px_rect_area_px(area) *
                                    px_view_count(host->bound.fb));
   }
}

static struct px_image
buffer_image(const struct px_plane *planes, unsigned buffer, unsigned view,
             unsigned sample, const struct pipe_framebuffer_state *fb,
             bool top_first)
{
   struct px_plane plane = planes[buffer];

   plane.data += (size_t)sample * plane.sample_stride_B;
   if (view) {
      plane.data +=
         view * px_layer_stride_B(buffer == PX_ZS_BUFFER ? fb->zsbuf
                                                         : fb->cbufs[buffer]);
   }
   return px_plane_image(plane, fb->width, fb->height, top_first);
}

static ALWAYS_INLINE void
run_on_view(const struct px_work *work, const struct px_plane *planes,
            const struct pipe_framebuffer_state *fb, unsigned view,
            struct px_rect part, const struct px_motion *motion,
            struct px_tally *tally)
{
   for (unsigned i = 0; i < work->pass_count; i++) {
      const struct px_pass *pass = &work->passes[i];
      const struct px_job job = {pass->plan, work->shading, work->source,
                                 work->placement, pass->uniforms};
      struct px_targets targets;

      if (pass->plan->target.reads || pass->plan->target.writes) {
         targets.target = buffer_image(planes, pass->target, view, pass->sample,
                                       fb, work->top_first);
      }
      if (pass->plan->zs.reads || pass->plan->zs.writes) {
         targets.zs = buffer_image(planes, PX_ZS_BUFFER, view, pass->sample, fb,
                                   work->top_first);
      }

      if (motion)
         px_run_in_place(&job, &targets, part, motion->dx, motion->dy, tally);
      else
         px_run(&job, &targets, part, tally);
   }
}

void
px_run_work(const struct px_work *work, const struct px_plane *planes,
            const struct pipe_framebuffer_state *fb, struct px_rect part,
            const struct px_motion *motion, struct px_tally *tally)
{
   for (unsigned view = 0; view < px_view_count(fb); view++)
      run_on_view(work, planes, fb, view, part, motion, tally);
}

void
px_run_mapped_work(const void *data, struct px_rect part,
                   struct px_tally *tally)
{
   const struct px_mapped_work *direct = data;

   px_run_work(direct->work, direct->planes, direct->fb, part, direct->motion,
               tally);
}
