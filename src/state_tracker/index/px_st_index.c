/* SPDX-License-Identifier: MIT */

/* Colour-index mode: its state, its queries and its clear. The buffer is a
 * window's one channel of bytes, and only OSMesa makes such a window.
 */

#include "state_tracker/px_tracker.h"

#include "main/errors.h"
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
      ctx->px->raster_index = ctx->Current.Attrib[VERT_ATTRIB_COLOR_INDEX][0];
}

void
px_st_push_raster_index(struct gl_context *ctx)
{
   ctx->px->pushed_raster_indices[ctx->AttribStackDepth] =
      ctx->px->raster_index;
}

void
px_st_pop_raster_index(struct gl_context *ctx)
{
   ctx->px->raster_index =
      ctx->px->pushed_raster_indices[ctx->AttribStackDepth];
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
      *value = ctx->px->raster_index;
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
                                ? ctx->px->raster_index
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
      (float)low_bits(_mesa_roundevenf(ctx->px->raster_index)) / 255;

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
