/* SPDX-License-Identifier: MIT */

/* Gallium's own calls on surfaces, which Mesa makes for whole clears, for
 * glClearTexImage, and to resolve or copy a window's buffers. They cannot fail,
 * so llvmpipe takes over if memory runs out.
 */

#include "driver/calls/px_calls.h"

#include "driver/base/px_options.h"
#include "driver/llvmpipe/px_marks.h"
#include "util/format/u_format.h"
#include "util/os_time.h"

static int64_t
start_timing(void)
{
   return px_debug_flags() & PX_DEBUG_STATS ? os_time_get_nano() : 0;
}

static void
end_timing(struct px_driver *d, enum px_call call, int64_t start_ns)
{
   if (start_ns)
      px_stats_record(&d->plans.stats, call, start_ns);
}

static struct px_pixels
box_pixels(struct pipe_resource *resource, enum pipe_format format,
           unsigned level, const struct pipe_box *box)
{
   return (struct px_pixels){
      .image.rect = {box->x, box->y, box->x + box->width, box->y + box->height},
      .surface = {resource, format, level, (unsigned)box->z},
   };
}

/* Mesa's other blits are steps of its work on compressed images and the like.
 */
static bool
is_plain(const struct pipe_blit_info *info)
{
   const enum pipe_format format = info->src.format;
   const struct pipe_box *from = &info->src.box, *to = &info->dst.box;

   return format == info->dst.format && format == info->src.resource->format &&
          format == info->dst.resource->format &&
          util_format_is_plain(format) &&
          info->dst.resource->target != PIPE_BUFFER &&
          !(util_format_get_mask(format) & ~info->mask) &&
          from->width == to->width && from->height == to->height &&
          from->depth == 1 && to->depth == 1 && !info->scissor_enable &&
          !info->swizzle_enable && !info->alpha_blend &&
          !info->render_condition_enable && !info->sample0_only &&
          !info->dst_sample;
}

static void
blit(struct pipe_context *pipe, const struct pipe_blit_info *info)
{
   struct px_driver *d = px_driver(pipe->px);
   const enum pipe_format format = info->src.format;
   const struct pipe_box *from = &info->src.box, *to = &info->dst.box;
   const int64_t start_ns = start_timing();
   const struct px_blit whole = {
      {
         box_pixels(info->src.resource, format, info->src.level, from),
         box_pixels(info->dst.resource, format, info->dst.level, to),
         {util_format_is_depth_or_stencil(format) ? PX_DATA_DEPTH_STENCIL
                                                  : PX_DATA_COLOR,
          {.verbatim = true}},
         {{to->x - from->x, 1}, {to->y - from->y, 1}},
      },
      PX_NO_MASKS,
   };

   if (is_plain(info) && px_accumulate(pipe->px, &whole, 1))
      end_timing(d, PX_CALL_BLIT, start_ns);
   else
      d->stock_blit(pipe, info);
}

/* llvmpipe only notes the clear. The scene's tiles then run what the plan
 * would.
 */
static void
clear(struct pipe_context *pipe, unsigned buffers,
      const struct pipe_scissor_state *scissor,
      const union pipe_color_union *color, double depth, unsigned stencil)
{
   struct px_driver *d = px_driver(pipe->px);
   const struct pipe_framebuffer_state *fb = d->host.bound.fb;
   const unsigned bound =
      (buffers / PIPE_CLEAR_COLOR0 & BITFIELD_MASK(fb->nr_cbufs)) |
      (buffers & PIPE_CLEAR_DEPTHSTENCIL ? 1u << PX_ZS_BUFFER : 0);

   d->stock_clear(pipe, buffers, scissor, color, depth, stencil);
   u_foreach_bit(i, bound) {
      const struct pipe_surface *surface = px_bound_surface(&d->host, i);
      const int64_t start_ns = start_timing();

      if (surface && !surface->u.tex.level)
         px_start_marking(surface->texture);
      if (surface && (px_debug_flags() & (PX_DEBUG_STATS | PX_DEBUG_PLAN))) {
         const struct px_clear whole = {
            .target.image.rect = {0, 0, fb->width, fb->height},
            .target.surface = {surface->texture, surface->format,
                               surface->u.tex.level},
            .masks = {PIPE_MASK_RGBA, buffers & PIPE_CLEAR_STENCIL ? 0xff : 0,
                      buffers & PIPE_CLEAR_DEPTH},
         };
         struct px_move move;

         px_plan_clear(d, &whole, &move);
         end_timing(d, PX_CALL_CLEAR, start_ns);
      }
   }
}

static void
clear_texture(struct pipe_context *pipe, struct pipe_resource *texture,
              unsigned level, const struct pipe_box *box, const void *pixel)
{
   struct px_driver *d = px_driver(pipe->px);
   const int64_t start_ns = start_timing();
   struct px_clear all = {box_pixels(texture, texture->format, level, box),
                          (unsigned)box->depth, PX_NO_MASKS};

   memcpy(all.pixel, pixel, util_format_get_blocksize(texture->format));
   if (px_clear_always(d, &all, 1))
      end_timing(d, PX_CALL_CLEAR, start_ns);
   else
      d->stock_clear_texture(pipe, texture, level, box, pixel);
}

void
px_take_surface_calls(struct px_driver *d, struct pipe_context *pipe)
{
   d->stock_blit = pipe->blit;
   d->stock_clear = pipe->clear;
   d->stock_clear_texture = pipe->clear_texture;
   pipe->blit = blit;
   pipe->clear = clear;
   pipe->clear_texture = clear_texture;
}
