/* SPDX-License-Identifier: MIT */

/* glAccum. The buffer is Mesa's own: four signed shorts, bottom row first. */

#include "state_tracker/base/px_st_client.h"
#include "state_tracker/px_st_state.h"

#include "main/errors.h"
#include "main/framebuffer.h"
#include "state_tracker/st_manager.h"
#include "util/format/u_format.h"

/* The part under the scissor. Returns false if that is nothing. */
static bool
accum_pixels(struct gl_context *ctx, struct px_pixels *pixels)
{
   struct gl_framebuffer *fb = ctx->DrawBuffer;
   const struct gl_renderbuffer *rb = fb->Attachment[BUFFER_ACCUM].Renderbuffer;
   struct px_layout_memo memo = {0};

   st_manager_validate_framebuffers(ctx->st);
   _mesa_update_draw_buffer_bounds(ctx, fb);
   *pixels =
      (struct px_pixels){*px_st_client_layout(&memo, GL_RGBA, GL_SHORT, false)};

   const struct px_image all =
      px_st_listed_image(rb->data, (int32_t)rb->Width, (int32_t)rb->Height,
                         pixels->layout.pixel_B);
   const struct px_rect rect = px_rect_intersect(
      all.rect, (struct px_rect){fb->_Xmin, fb->_Ymin, fb->_Xmax, fb->_Ymax});

   if (!rb->data || px_rect_is_empty(rect))
      return false;
   pixels->image = px_image_crop(&all, pixels->layout.pixel_B, rect);
   return true;
}

/* Returns false if the buffer is absent. */
static bool
color_pixels(const struct gl_context *ctx, const struct gl_renderbuffer *rb,
             struct px_rect rect, struct px_pixels *pixels)
{
   if (!rb)
      return false;

   *pixels = (struct px_pixels){.image.rect = rect,
                                .surface = px_st_drawn_surface(ctx, rb)};
   pixels->surface.top_first = _mesa_fb_orientation(ctx->DrawBuffer) == Y_0_TOP;
   return pixels->surface.resource;
}

/* The draw buffers each take a copy of the first blit. */
static unsigned
return_to_buffers(const struct gl_context *ctx, struct px_blit *blits)
{
   const struct gl_framebuffer *fb = ctx->DrawBuffer;
   const struct px_blit model = *blits;
   unsigned count = 0;

   for (unsigned i = 0; i < fb->_NumColorDrawBuffers; i++) {
      struct px_convert_request *request = &blits[count].request;

      blits[count] = model;
      blits[count].masks.color = GET_COLORMASK(ctx->Color.ColorMask, i);
      request->conversion.transfer.clamp_color = px_st_clamps_fragments(ctx);
      if (color_pixels(ctx, fb->_ColorDrawBuffers[i],
                       request->source.image.rect, &request->target)) {
         fb->_ColorDrawBuffers[i]->defined = true;
         count++;
      }
   }
   return count;
}

void
px_st_accum(struct gl_context *ctx, unsigned operation, float value)
{
   struct px_blit blits[PX_MAX_BUFFERS];
   struct px_convert_request *request = &blits[0].request;
   unsigned count = 1;

   blits[0] = (struct px_blit){
      .request.conversion.transfer.scaled = true,
      .request.placement = px_st_in_place,
      .masks.color = PIPE_MASK_RGBA,
      .adds = operation == GL_ACCUM,
   };
   if (!accum_pixels(ctx, &request->source))
      return;
   request->target = request->source;
   for (unsigned i = 0; i < 4; i++) {
      request->conversion.transfer.scale[i] = operation == GL_ADD ? 1 : value;
      request->conversion.transfer.bias[i] = operation == GL_ADD ? value : 0;
   }

   if (operation == GL_RETURN) {
      count = return_to_buffers(ctx, blits);
   } else if (operation == GL_LOAD || operation == GL_ACCUM) {
      count = color_pixels(ctx, ctx->ReadBuffer->_ColorReadBuffer,
                           request->target.image.rect, &request->source);
   }
   if (!ctx->px->driver->accumulate(ctx->px->driver, blits, count))
      _mesa_error(ctx, GL_OUT_OF_MEMORY, "glAccum");
}

void
px_st_clear_accum(struct gl_context *ctx)
{
   struct px_clear clear = {.layer_count = 1, .masks.color = PIPE_MASK_RGBA};

   util_format_pack_rgba(PIPE_FORMAT_R16G16B16A16_SNORM, clear.pixel,
                         ctx->Accum.ClearColor, 1);
   if (accum_pixels(ctx, &clear.target) &&
       !ctx->px->driver->clear(ctx->px->driver, &clear, 1))
      _mesa_error(ctx, GL_OUT_OF_MEMORY, "glClear");
}
