/* SPDX-License-Identifier: MIT */

/* The GL state that several pixel calls share, as parts of a request. */

#include "state_tracker/px_st_state.h"
#include "state_tracker/base/px_st_storage.h"
#include "state_tracker/index/px_st_index.h"
#include "state_tracker/px_st_shading.h"

#include "main/fbobject.h"
#include "main/framebuffer.h"
#include "main/glformats.h"
#include "main/state.h"
#include "pixelpipe/fpu.h"
#include "state_tracker/st_atom.h"
#include "state_tracker/st_context.h"
#include "state_tracker/st_util.h"
#include "util/format/u_format.h"

static_assert(MAX_PIXEL_MAP_TABLE <= PX_MAX_MAP_SIZE, "a byte addresses a map");

enum px_data
px_st_stored_data(GLenum format)
{
   switch (format) {
   case GL_DEPTH_COMPONENT:
      return PX_DATA_DEPTH;
   case GL_STENCIL_INDEX:
      return PX_DATA_STENCIL;
   case GL_DEPTH_STENCIL:
      return PX_DATA_DEPTH_STENCIL;
   default:
      return PX_DATA_COLOR;
   }
}

static void
use_maps(struct px_conversion *conversion, const struct gl_pixelmap *r,
         const struct gl_pixelmap *g, const struct gl_pixelmap *b,
         const struct gl_pixelmap *a)
{
   const struct gl_pixelmap *maps[4] = {r, g, b, a};

   conversion->transfer.mapped = true;
   for (unsigned i = 0; i < 4; i++) {
      conversion->maps.entries[i] = maps[i] ? maps[i]->Map : NULL;
      conversion->maps.size[i] = maps[i] ? maps[i]->Size : 0;
   }
}

void
px_st_conversion(const struct gl_context *ctx, enum px_data data, bool indexed,
                 struct px_conversion *conversion)
{
   const struct gl_pixel_attrib *pixel = &ctx->Pixel;
   const struct gl_pixelmaps *maps = &ctx->PixelMaps;
   const bool has_stencil =
      data == PX_DATA_STENCIL || data == PX_DATA_DEPTH_STENCIL;
   const bool has_depth = data == PX_DATA_DEPTH_FRAGMENTS ||
                          data == PX_DATA_DEPTH ||
                          data == PX_DATA_DEPTH_STENCIL;
   const bool has_color = !has_stencil && !has_depth && !indexed;
   struct px_transfer *transfer = &conversion->transfer;

   conversion->data = data;
   *transfer = (struct px_transfer){0};

   if (has_color && (ctx->_ImageTransferState & IMAGE_SCALE_BIAS_BIT)) {
      *transfer = (struct px_transfer){
         {pixel->RedScale, pixel->GreenScale, pixel->BlueScale,
          pixel->AlphaScale},
         {pixel->RedBias, pixel->GreenBias, pixel->BlueBias, pixel->AlphaBias},
         .scaled = true,
      };
   } else if (has_depth && (pixel->DepthScale != 1 || pixel->DepthBias != 0)) {
      *transfer = (struct px_transfer){
         {pixel->DepthScale}, {pixel->DepthBias}, .scaled = true};
   }

   if (has_stencil || indexed) {
      transfer->index_shift = pixel->IndexShift;
      transfer->index_offset = pixel->IndexOffset;
   }

   if (indexed)
      use_maps(conversion, &maps->ItoR, &maps->ItoG, &maps->ItoB, &maps->ItoA);
   else if (has_color && pixel->MapColorFlag)
      use_maps(conversion, &maps->RtoR, &maps->GtoG, &maps->BtoB, &maps->AtoA);
   else if (has_stencil && pixel->MapStencilFlag)
      use_maps(conversion, &maps->StoS, NULL, NULL, NULL);
}

static void
clamp_depth(const struct gl_context *ctx, struct px_output *output)
{
   const struct gl_viewport_attrib *range = &ctx->ViewportArray[0];
   const float low = MIN2(range->Near, range->Far);
   const float high = MAX2(range->Near, range->Far);

   output->raster.depth = CLAMP(output->raster.depth, low, high);
   if (low > 0 || high < 1)
      output->depth_limits = (struct px_depth_limits){low > 0 ? low : -1, high};
}

struct px_rect
px_st_scissored_in_memory(const struct gl_context *ctx,
                          const struct gl_framebuffer *fb, struct px_rect rect)
{
   const int32_t height = (int32_t)fb->Height;

   rect = px_rect_intersect(px_rect_intersect(rect, px_st_scissor_rect(ctx)),
                            (struct px_rect){0, 0, (int32_t)fb->Width, height});
   if (px_rect_is_empty(rect))
      return (struct px_rect){0};
   if (_mesa_fb_orientation(fb) != Y_0_TOP)
      return rect;
   return (struct px_rect){rect.x0, height - rect.y1, rect.x1,
                           height - rect.y0};
}

struct px_surface
px_st_drawn_surface(const struct gl_context *ctx,
                    const struct gl_renderbuffer *rb)
{
   struct px_surface surface = px_st_buffer_surface(rb);

   if (surface.resource && !ctx->Color.sRGBEnabled)
      surface.format = util_format_linear(surface.format);
   return surface;
}

bool
px_st_prepare_output(struct gl_context *ctx, enum px_data data,
                     struct px_output *output)
{
   st_validate_state(ctx->st, PX_ST_OUTPUT_STATE);

   output->scissor = px_st_scissor_rect(ctx);
   output->top_first = ctx->st->state.fb_orientation == Y_0_TOP;
   memcpy(output->raster.color, ctx->Current.RasterColor,
          sizeof(output->raster.color));
   output->raster.depth = ctx->Current.RasterPos[2];
   output->depth_limits = (struct px_depth_limits){0};
   if (ctx->Transform.DepthClampFar)
      clamp_depth(ctx, output);
   output->stencil_write_mask = (uint8_t)ctx->Stencil.WriteMask[0];
   output->depth_write = ctx->Depth.Mask;
   output->shading = NULL;
   output->index.indexing = PX_NOT_INDEXED;

   if (!px_data_makes_fragments(data))
      return false;
   if (px_st_holds_indices(ctx->DrawBuffer)) {
      px_st_prepare_index_output(ctx, output);
      return false;
   }
   if (!ctx->FragmentProgram._UsesTexEnvProgram)
      return true;

   if (px_st_may_shade(ctx)) {
      const uint64_t fpu = px_fpu_enter();
      px_st_build_shading(ctx, ctx->px->shading);
      px_fpu_leave(fpu);
      if (ctx->px->shading->stage_count)
         output->shading = ctx->px->shading;
   }
   return false;
}

/* A buffer may be stored with more channels than it was asked to have. */
unsigned
px_st_base_channels(GLenum base_format)
{
   switch (base_format) {
   case GL_RED:
   case GL_LUMINANCE:
   case GL_INTENSITY:
      return PIPE_MASK_R;
   case GL_RG:
      return PIPE_MASK_R | PIPE_MASK_G;
   case GL_RGB:
      return PIPE_MASK_R | PIPE_MASK_G | PIPE_MASK_B;
   case GL_ALPHA:
      return PIPE_MASK_A;
   case GL_LUMINANCE_ALPHA:
      return PIPE_MASK_R | PIPE_MASK_A;
   default:
      return PIPE_MASK_RGBA;
   }
}

bool
px_st_buffer_source(const struct gl_context *ctx,
                    const struct gl_renderbuffer *rb, GLint x, GLint y,
                    GLsizei width, GLsizei height, struct px_pixels *source)
{
   if (!rb || !rb->texture || !rb->surface)
      return false;

   source->image.rect = (struct px_rect){0, 0, width, height};
   source->x = x;
   source->y = y;
   source->surface = (struct px_surface){
      .resource = rb->texture,
      .format = rb->Format,
      .level = rb->surface->u.tex.level,
      .layer = rb->surface->u.tex.first_layer,
      .channels = px_st_holds_indices(ctx->ReadBuffer) &&
                        rb == ctx->ReadBuffer->_ColorReadBuffer
                     ? PX_INDEX_CHANNEL
                     : px_st_base_channels(rb->_BaseFormat),
      .top_first = _mesa_fb_orientation(ctx->ReadBuffer) == Y_0_TOP,
   };
   return true;
}

bool
px_st_read_source(struct gl_context *ctx, enum px_data data, GLint x, GLint y,
                  GLsizei width, GLsizei height, struct px_pixels *source)
{
   /* A window that was resized gets its new buffers here. */
   st_validate_state(ctx->st, ST_NEW_FB_STATE);

   const struct gl_framebuffer *fb = ctx->ReadBuffer;
   const struct gl_renderbuffer *rb =
      data == PX_DATA_COLOR
         ? fb->_ColorReadBuffer
         : fb->Attachment[data == PX_DATA_STENCIL ? BUFFER_STENCIL
                                                  : BUFFER_DEPTH]
              .Renderbuffer;
   return px_st_buffer_source(ctx, rb, x, y, width, height, source);
}
