/* SPDX-License-Identifier: MIT */

/* The clears that are beyond Gallium's own: those under a scissor or a mask,
 * and of a buffer of colour indices.
 */

#include "state_tracker/base/px_st_client.h"
#include "state_tracker/px_st_state.h"

#include "main/errors.h"
#include "util/format/u_format.h"
#include "util/u_pack_color.h"

static struct px_clear
clear_of(const struct gl_context *ctx, const struct pipe_surface *surface,
         struct px_masks masks)
{
   const struct px_rect all = {0, 0, INT32_MAX, INT32_MAX};

   return (struct px_clear){
      .target.image.rect = px_st_scissored_in_memory(ctx, ctx->DrawBuffer, all),
      .target.surface = {surface->texture, surface->format,
                         surface->u.tex.level, surface->u.tex.first_layer},
      .layer_count = surface->u.tex.last_layer - surface->u.tex.first_layer + 1,
      .masks = masks,
   };
}

bool
px_st_clear_parts(struct gl_context *ctx, unsigned buffers)
{
   const struct gl_framebuffer *fb = ctx->DrawBuffer;
   struct px_clear clears[PX_MAX_BUFFERS];
   unsigned count = 0;

   u_foreach_bit(i, buffers / PIPE_CLEAR_COLOR0) {
      const struct pipe_surface *surface = fb->_ColorDrawBuffers[i]->surface;

      clears[count] =
         clear_of(ctx, surface,
                  (struct px_masks){GET_COLORMASK(ctx->Color.ColorMask, i)});
      util_format_pack_rgba(surface->format, clears[count++].pixel,
                            &ctx->Color.ClearColor, 1);
   }

   if (buffers & PIPE_CLEAR_DEPTHSTENCIL) {
      const struct pipe_surface *surface =
         fb->Attachment[buffers & PIPE_CLEAR_DEPTH ? BUFFER_DEPTH
                                                   : BUFFER_STENCIL]
            .Renderbuffer->surface;
      const uint64_t pixel = util_pack64_z_stencil(
         surface->format, ctx->Depth.Clear, (uint8_t)ctx->Stencil.Clear);

      clears[count] = clear_of(
         ctx, surface,
         (struct px_masks){.stencil = buffers & PIPE_CLEAR_STENCIL
                                         ? (uint8_t)ctx->Stencil.WriteMask[0]
                                         : 0,
                           .depth = buffers & PIPE_CLEAR_DEPTH});
      memcpy(clears[count++].pixel, &pixel, sizeof(pixel));
   }

   if (ctx->px->driver->clear(ctx->px->driver, clears, count))
      return true;
   _mesa_error(ctx, GL_OUT_OF_MEMORY, "glClear");
   return false;
}

/* A mask of single bits is beyond Gallium's clear, so this draws one index,
 * zoomed over the whole buffer.
 */
void
px_st_clear_indices(struct gl_context *ctx)
{
   uint8_t index = (uint8_t)ctx->Color.ClearIndex;
   struct px_draw draw = {
      .source.layout = {1, .field_count = 1,
                        .fields = {{0, 8, PX_UINT, PX_INDEX}}},
      .source.image = px_st_listed_image(&index, 1, 1, 1),
   };

   px_st_prepare_output(ctx, PX_DATA_COLOR, &draw.output);
   draw.output.index.indexing = PX_INDEX_CLEAR;
   draw.output.index.logic_truth = PX_LOGIC_COPY;
   draw.output.placement = (struct px_placement){{0, ctx->DrawBuffer->Width},
                                                 {0, ctx->DrawBuffer->Height}};
   if (!ctx->px->driver->draw_pixels(ctx->px->driver, &draw))
      _mesa_error(ctx, GL_OUT_OF_MEMORY, "glClear");
}
