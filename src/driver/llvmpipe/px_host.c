/* SPDX-License-Identifier: MIT */

/* Makes llvmpipe's screen and context, and watches the state that is bound. */

#include "driver/llvmpipe/px_seam.h"

#include "driver/base/px_options.h"
#include "driver/llvmpipe/px_marks.h"
#include "lp_state.h"
#include "lp_texture.h"
#include "util/ralloc.h"

/* Gallium may hand out a freed state object's address again, so a change is
 * counted when it is made rather than found by comparing pointers.
 */
static void
see_state(struct pipe_context *pipe, unsigned changes)
{
   const struct llvmpipe_context *lp = llvmpipe_context(pipe);
   struct px_bound *bound = &px_host_of(pipe)->bound;

   *bound = (struct px_bound){
      .changes = bound->changes + changes,
      .fb = &lp->framebuffer,
      .blend = lp->blend,
      .depth_stencil = lp->depth_stencil,
      .blend_color = lp->blend_color.color,
      .stencil_reference = lp->stencil_ref.ref_value[0],
      .sample_mask = lp->sample_mask,
      .counts_fragments = lp->active_occlusion_queries && !lp->queries_disabled,
      .counts_invocations =
         lp->active_statistics_queries && !lp->queries_disabled,
      .has_render_condition = lp->render_cond_query,
   };
   bound->is_unusual = bound->counts_invocations ||
                       bound->has_render_condition ||
                       px_view_count(bound->fb) > 1;
}

#define WATCH(function, type, changes)                                         \
   static void function(struct pipe_context *pipe, type state)                 \
   {                                                                           \
      px_seam_of(pipe)->stock.function(pipe, state);                           \
      see_state(pipe, changes);                                                \
   }

#define WATCH_QUERY(function)                                                  \
   static bool function(struct pipe_context *pipe, struct pipe_query *query)   \
   {                                                                           \
      const bool done = px_seam_of(pipe)->stock.function(pipe, query);         \
      see_state(pipe, 0);                                                      \
      return done;                                                             \
   }

WATCH(bind_blend_state, void *, 1)
WATCH(bind_depth_stencil_alpha_state, void *, 1)
WATCH(set_blend_color, const struct pipe_blend_color *, 1)
WATCH(set_stencil_ref, const struct pipe_stencil_ref, 1)
WATCH(set_sample_mask, unsigned, 1)
WATCH(set_framebuffer_state, const struct pipe_framebuffer_state *, 1)
WATCH(set_active_query_state, bool, 0)
WATCH_QUERY(begin_query)
WATCH_QUERY(end_query)

static void
render_condition(struct pipe_context *pipe, struct pipe_query *query,
                 bool condition, enum pipe_render_cond_flag mode)
{
   px_seam_of(pipe)->stock.render_condition(pipe, query, condition, mode);
   see_state(pipe, 0);
}

/* A scene notes as it starts whether the linear rasteriser may draw it, which
 * takes every pixel to be four bytes. llvmpipe decides that only at a clear or
 * a triangle, but a pixel call or a query may start the scene before those.
 */
static void
set_framebuffer(struct pipe_context *pipe,
                const struct pipe_framebuffer_state *state)
{
   set_framebuffer_state(pipe, state);
   llvmpipe_update_derived_clear(llvmpipe_context(pipe));
}

/* The stages that draw stipples and smooth lines rebind textures unseen, but a
 * rasteriser state has to turn them on first.
 */
static void
bind_rasterizer_state(struct pipe_context *pipe, void *state)
{
   px_seam_of(pipe)->stock.bind_rasterizer_state(pipe, state);
   pipe->px->texture_bindings++;
}

static void
bind_sampler_states(struct pipe_context *pipe, enum pipe_shader_type stage,
                    unsigned first, unsigned count, void **samplers)
{
   px_seam_of(pipe)->stock.bind_sampler_states(pipe, stage, first, count,
                                               samplers);
   pipe->px->texture_bindings++;
}

static void
set_sampler_views(struct pipe_context *pipe, enum pipe_shader_type stage,
                  unsigned first, unsigned count, unsigned unbound, bool takes,
                  struct pipe_sampler_view **views)
{
   px_seam_of(pipe)->stock.set_sampler_views(pipe, stage, first, count, unbound,
                                             takes, views);
   pipe->px->texture_bindings++;
}

static void
set_shader_images(struct pipe_context *pipe, enum pipe_shader_type stage,
                  unsigned first, unsigned count, unsigned unbound,
                  const struct pipe_image_view *images)
{
   for (unsigned i = 0; images && i < count; i++) {
      if (images[i].resource)
         px_stop_marking(images[i].resource);
   }
   px_seam_of(pipe)->stock.set_shader_images(pipe, stage, first, count, unbound,
                                             images);
}

static void
destroy(struct pipe_context *pipe)
{
   struct px_host *host = px_host_of(pipe);
   struct px_seam *seam = host->seam;

   px_finish(host);
   px_destroy_crew(seam);
   lp_fence_reference(&seam->last.fence, NULL);
   seam->stock.destroy(pipe);
   px_free_spare_blocks(&seam->spare);
   ralloc_free(seam->watch);
   seam->release(host);
   free(seam);
}

struct pipe_context *
px_host_create(struct px_host *host, struct pipe_screen *screen, void *priv,
               unsigned flags, void (*release)(struct px_host *host))
{
   struct px_seam *seam = host->seam = calloc(1, sizeof(*seam));
   struct pipe_context *pipe =
      seam ? llvmpipe_create_context(screen, priv, flags) : NULL;

   if (!pipe) {
      free(seam);
      return NULL;
   }

   seam->lp = llvmpipe_context(pipe);
   seam->stock = *pipe;
   seam->release = release;
   seam->queues = !(px_debug_flags() & PX_DEBUG_NOQUEUE);
   px_init_crew(&seam->crew);

   pipe->px = &host->base;
   pipe->destroy = destroy;
   pipe->bind_blend_state = bind_blend_state;
   pipe->bind_depth_stencil_alpha_state = bind_depth_stencil_alpha_state;
   pipe->set_blend_color = set_blend_color;
   pipe->set_stencil_ref = set_stencil_ref;
   pipe->set_sample_mask = set_sample_mask;
   pipe->set_framebuffer_state = set_framebuffer;
   pipe->set_active_query_state = set_active_query_state;
   pipe->begin_query = begin_query;
   pipe->end_query = end_query;
   pipe->render_condition = render_condition;
   pipe->bind_rasterizer_state = bind_rasterizer_state;
   pipe->bind_sampler_states = bind_sampler_states;
   pipe->set_sampler_views = set_sampler_views;
   pipe->set_shader_images = set_shader_images;
   px_watch_quads(seam);
   px_watch_threaded_work(pipe);
   see_state(pipe, 1);
   return pipe;
}
