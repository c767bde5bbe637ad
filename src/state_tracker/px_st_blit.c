/* SPDX-License-Identifier: MIT */

/* glBlitFramebuffer. Its rectangles have their rows as in memory, where
 * llvmpipe too settles which of two texels a pixel on their edge takes.
 */

#include "state_tracker/px_st_state.h"

#include "main/errors.h"
#include "main/fbobject.h"
#include "main/framebuffer.h"

/* Far less than the way from an edge to any centre that is not on it. */
#define TIE_BREAK_CELLS 0x1p-20
#define MAX_TIE_BREAK_PX 0x1p-10

/* Every buffer of a call has the same rectangles. */
struct blits {
   struct px_blit model, each[PX_MAX_BUFFERS];
   unsigned count;
};

static double
memory_row(const struct gl_framebuffer *fb, int y)
{
   return _mesa_fb_orientation(fb) == Y_0_TOP ? (double)fb->Height - y : y;
}

static struct px_axis
map_axis(double from0, double from1, double to0, double to1, bool linear)
{
   const double zoom = (to1 - to0) / (from1 - from0);
   const double nudge_px =
      linear || fabs(zoom) == 1
         ? 0
         : CLAMP(zoom * TIE_BREAK_CELLS, -MAX_TIE_BREAK_PX, MAX_TIE_BREAK_PX);

   return (struct px_axis){to0 - zoom * from0 - nudge_px, zoom};
}

static void
place(const struct gl_context *ctx, const struct gl_framebuffer *read,
      const struct gl_framebuffer *draw, const int from[4], const int to[4],
      struct px_blit *blit)
{
   struct px_convert_request *request = &blit->request;
   const struct px_rect rect = {MIN2(to[0], to[2]), MIN2(to[1], to[3]),
                                MAX2(to[0], to[2]), MAX2(to[1], to[3])};

   request->source.image.rect =
      (struct px_rect){0, 0, (int32_t)read->Width, (int32_t)read->Height};
   request->target.image.rect = px_st_scissored_in_memory(ctx, draw, rect);
   request->placement = (struct px_placement){
      map_axis(from[0], from[2], to[0], to[2], blit->linear),
      map_axis(memory_row(read, from[1]), memory_row(read, from[3]),
               memory_row(draw, to[1]), memory_row(draw, to[3]), blit->linear),
   };
}

static void
add(const struct gl_context *ctx, struct blits *blits, enum px_data data,
    const struct gl_renderbuffer *from, const struct gl_renderbuffer *to)
{
   struct px_blit *blit = &blits->each[blits->count];
   struct px_surface *source = &blit->request.source.surface;
   struct px_surface *target = &blit->request.target.surface;

   if (!from || !to)
      return;

   *blit = blits->model;
   blit->request.conversion.data = data;
   *source = px_st_drawn_surface(ctx, from);
   *target = px_st_drawn_surface(ctx, to);
   if (data == PX_DATA_COLOR && (source->format != target->format ||
                                 from->_BaseFormat != to->_BaseFormat))
      source->channels =
         px_st_base_channels(from->_BaseFormat) | PX_SAMPLED_CHANNELS;
   blits->count += source->resource && target->resource;
}

static void
add_depth_stencil(const struct gl_context *ctx, struct blits *blits,
                  unsigned mask, const struct gl_framebuffer *read,
                  const struct gl_framebuffer *draw)
{
   const bool together = (mask & GL_DEPTH_BUFFER_BIT) &&
                         (mask & GL_STENCIL_BUFFER_BIT) &&
                         _mesa_has_depthstencil_combined(read) &&
                         _mesa_has_depthstencil_combined(draw);

   if (mask & GL_DEPTH_BUFFER_BIT) {
      add(ctx, blits, together ? PX_DATA_DEPTH_STENCIL : PX_DATA_DEPTH,
          read->Attachment[BUFFER_DEPTH].Renderbuffer,
          draw->Attachment[BUFFER_DEPTH].Renderbuffer);
   }
   if ((mask & GL_STENCIL_BUFFER_BIT) && !together) {
      add(ctx, blits, PX_DATA_STENCIL,
          read->Attachment[BUFFER_STENCIL].Renderbuffer,
          draw->Attachment[BUFFER_STENCIL].Renderbuffer);
   }
}

void
px_st_blit(struct gl_context *ctx, const struct gl_framebuffer *read,
           const struct gl_framebuffer *draw, const int from[4],
           const int to[4], unsigned mask, unsigned filter)
{
   struct blits blits;

   blits.count = 0;
   blits.model = (struct px_blit){
      .request.conversion.transfer.verbatim = true,
      .masks = {PIPE_MASK_RGBA, 0xff, true},
      .linear = filter != GL_NEAREST,
   };
   place(ctx, read, draw, from, to, &blits.model);

   for (unsigned i = 0;
        (mask & GL_COLOR_BUFFER_BIT) && i < draw->_NumColorDrawBuffers; i++) {
      add(ctx, &blits, PX_DATA_COLOR, read->_ColorReadBuffer,
          draw->_ColorDrawBuffers[i]);
      if (draw->_ColorDrawBuffers[i])
         draw->_ColorDrawBuffers[i]->defined = true;
   }
   add_depth_stencil(ctx, &blits, mask, read, draw);

   if (!ctx->px->driver->blit(ctx->px->driver, blits.each, blits.count))
      _mesa_error(ctx, GL_OUT_OF_MEMORY, "glBlitFramebuffer");
}
