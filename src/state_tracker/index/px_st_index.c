/* SPDX-License-Identifier: MIT */

/* Colour-index mode: its state and its queries. The buffer is a
 * window's one channel of bytes, and only OSMesa makes such a window.
 */

#include "state_tracker/index/px_st_index.h"

#include "main/feedback.h"
#include "util/rounding.h"

bool
px_st_in_index_mode(const struct gl_context *ctx)
{
   return ctx->px && ctx->DrawBuffer && px_st_holds_indices(ctx->DrawBuffer);
}

/* The low bits of a whole number, in two's complement; 0 if it is not finite.
 */
static uint8_t
low_bits(float whole)
{
   return fabsf(whole) < 0x1p62f ? (uint8_t)(int64_t)whole : 0;
}

void
px_st_latch_raster_index(struct gl_context *ctx)
{
   if (px_st_in_index_mode(ctx))
      ctx->px->index->raster = ctx->Current.Attrib[VERT_ATTRIB_COLOR_INDEX][0];
}

void
px_st_push_raster_index(struct gl_context *ctx)
{
   ctx->px->index->pushed[ctx->AttribStackDepth] = ctx->px->index->raster;
}

void
px_st_pop_raster_index(struct gl_context *ctx)
{
   ctx->px->index->raster = ctx->px->index->pushed[ctx->AttribStackDepth];
}

unsigned
px_st_clear_index(float index)
{
   return low_bits(floorf(index));
}

bool
px_st_query_index_state(const struct gl_context *ctx, unsigned name,
                        float *value)
{
   switch (name) {
   case GL_CURRENT_RASTER_INDEX:
      *value = ctx->px->index->raster;
      return true;
   case GL_INDEX_MODE:
      *value = 1;
      break;
   case GL_INDEX_BITS:
      *value = 8;
      break;
   case GL_RGBA_MODE:
   case GL_RED_BITS:
      *value = 0;
      break;
   default:
      return false;
   }
   return px_st_in_index_mode(ctx);
}

void
px_st_feed_back_index(struct gl_context *ctx, const float color[4])
{
   _mesa_feedback_token(ctx, color == ctx->Current.RasterColor
                                ? ctx->px->index->raster
                                : color[0] * PX_INDEX_COUNT);
}

struct px_index_output
px_st_index_output(const struct gl_context *ctx)
{
   return (struct px_index_output){
      .indexing = PX_INDEX_FRAGMENTS,
      .write_mask = (uint8_t)ctx->Color.IndexMask,
      .logic_truth =
         ctx->Color.IndexLogicOpEnabled ? ctx->Color._LogicOp : PX_LOGIC_COPY,
   };
}

void
px_st_prepare_index_output(const struct gl_context *ctx,
                           struct px_output *output)
{
   const float red =
      (float)low_bits(_mesa_roundevenf(ctx->px->index->raster)) / 255;

   output->index = px_st_index_output(ctx);
   output->raster = (struct px_raster){{red}, output->raster.depth};
}

void
px_st_index_conversion(const struct gl_context *ctx, enum px_data data,
                       struct px_conversion *conversion)
{
   const struct gl_pixelmap *map = &ctx->PixelMaps.ItoI;

   *conversion = (struct px_conversion){
      .data = data,
      .transfer = {.index_shift = ctx->Pixel.IndexShift,
                   .index_offset = ctx->Pixel.IndexOffset,
                   .mapped = ctx->Pixel.MapColorFlag},
      .maps = {{map->Map}, {map->Size}},
   };
}
