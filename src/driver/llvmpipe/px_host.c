/* SPDX-License-Identifier: MIT */

/* Makes llvmpipe's screen and context, and watches the state that is bound. */

#include "driver/llvmpipe/px_seam.h"

#include "driver/base/px_options.h"
#include "lp_public.h"
#include "lp_query.h"
#include "lp_state.h"

struct pipe_screen *
px_host_create_screen(struct sw_winsys *winsys, const char *tier)
{
   struct pipe_screen *screen = llvmpipe_create_screen(winsys);
   if (!screen)
      return NULL;

   struct llvmpipe_screen *lp = llvmpipe_screen(screen);
   char geometry[sizeof(lp->renderer_string)];

   memcpy(geometry, lp->renderer_string, sizeof(geometry));
   snprintf(lp->renderer_string, sizeof(lp->renderer_string),
            "pixelpipe (%s, %.70s)", tier, geometry);
   return screen;
}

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
      .has_render_condition = lp->render_cond_query,
   };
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

bool
px_render_condition_holds(struct px_host *host)
{
   return llvmpipe_check_render_cond(host->seam->lp);
}

/* No thread is counting now, so the first one's total can be added to. */
void
px_add_to_queries(struct px_host *host, uint64_t fragments)
{
   const struct lp_setup_context *setup = host->seam->lp->setup;

   for (unsigned i = 0; i < setup->active_binned_queries; i++) {
      struct llvmpipe_query *query = setup->active_queries[i];

      if (query->type == PIPE_QUERY_OCCLUSION_COUNTER ||
          query->type == PIPE_QUERY_OCCLUSION_PREDICATE ||
          query->type == PIPE_QUERY_OCCLUSION_PREDICATE_CONSERVATIVE)
         query->end[0] += fragments;
   }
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
   see_state(pipe, 1);
   return pipe;
}
