/* SPDX-License-Identifier: MIT */

/* Adds the entry points to an llvmpipe context, and watches the state that
 * plans depend on.
 */

#include "driver/px_driver.h"

#include "lp_fence.h"
#include "lp_state.h"

/* Gallium may hand out a freed state object's address again, so a change is
 * seen when it is made rather than by comparing pointers.
 */
#define WATCH(function, type)                                                  \
   static void function(struct pipe_context *pipe, type state)                 \
   {                                                                           \
      struct px_driver *d = px_driver(pipe->px);                               \
      d->images.valid = d->bitmaps.valid = false;                              \
      d->llvmpipe.function(pipe, state);                                       \
   }

WATCH(bind_blend_state, void *)
WATCH(bind_depth_stencil_alpha_state, void *)
WATCH(set_blend_color, const struct pipe_blend_color *)
WATCH(set_stencil_ref, const struct pipe_stencil_ref)
WATCH(set_sample_mask, unsigned)
WATCH(set_framebuffer_state, const struct pipe_framebuffer_state *)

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

static void
destroy(struct pipe_context *pipe)
{
   struct px_driver *d = px_driver(pipe->px);

   /* Queued work refers to plans. */
   px_finish(d);
   px_destroy_crew(d);
   lp_fence_reference(&d->last_fence, NULL);
   d->llvmpipe.destroy(pipe);

   px_free_spare_blocks(d);
   px_stats_forget_plans(d);
   px_plan_cache_clear(&d->plans);
   free(d);
}

struct pipe_context *
px_create_context(struct pipe_screen *screen, void *priv, unsigned flags)
{
   struct px_driver *d = calloc(1, sizeof(*d));
   struct pipe_context *pipe =
      d ? llvmpipe_create_context(screen, priv, flags) : NULL;

   if (!pipe) {
      free(d);
      return NULL;
   }

   d->base = (struct px_context){
      .draw_pixels = px_draw_pixels,
      .copy_pixels = px_copy_pixels,
      .draw_bitmap = px_draw_bitmap,
      .read_pixels = px_convert_pixels,
      .convert_pixels = px_convert_pixels,
      .move_texels = px_convert_pixels,
      .covered_area = px_covered_area,
      .sample_texture = px_sample_texture,
      .note_fallback = px_note_fallback,
   };
   d->pipe = pipe;
   d->lp = llvmpipe_context(pipe);
   d->llvmpipe = *pipe;
   d->debug = px_debug_flags();
   d->last_fence_passed = true;
   px_kernels_init(&d->kernels, px_chosen_tier());
   px_init_crew(d);
   px_stats_attach(d);

   pipe->px = &d->base;
   pipe->destroy = destroy;
   pipe->bind_blend_state = bind_blend_state;
   pipe->bind_depth_stencil_alpha_state = bind_depth_stencil_alpha_state;
   pipe->set_blend_color = set_blend_color;
   pipe->set_stencil_ref = set_stencil_ref;
   pipe->set_sample_mask = set_sample_mask;
   pipe->set_framebuffer_state = set_framebuffer;
   return pipe;
}
