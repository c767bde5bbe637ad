/* SPDX-License-Identifier: MIT */

/* glDrawPixels. */

#include "state_tracker/px_st_draw.h"
#include "state_tracker/base/px_st_client.h"
#include "state_tracker/fallback/px_st_fallback.h"
#include "state_tracker/index/px_st_index.h"
#include "state_tracker/px_st_state.h"

#include <float.h>

#include "main/errors.h"

static enum px_data
data_of_format(GLenum format)
{
   return format == GL_DEPTH_COMPONENT ? PX_DATA_DEPTH_FRAGMENTS
                                       : px_st_stored_data(format);
}

/* An infinite zoom is as good as the largest, and NaN as none. */
static struct px_axis
zoomed_axis(float origin, float zoom)
{
   return (struct px_axis){origin,
                           isnan(zoom) ? 0 : CLAMP(zoom, -FLT_MAX, FLT_MAX)};
}

void
px_st_issue_draw(struct gl_context *ctx, enum px_data data,
                 struct px_draw *draw, const char *call)
{
   struct px_context *driver = ctx->px->driver;
   const bool is_copy = draw->source.surface.resource;
   const bool falls_back = px_st_prepare_output(ctx, data, &draw->output);

   if (draw->output.index.indexing && px_st_are_indices(&draw->source)) {
      px_st_index_conversion(ctx, data, &draw->conversion);
   } else {
      px_st_conversion(ctx, data, px_st_are_indices(&draw->source),
                       &draw->conversion);
      draw->conversion.transfer.clamp_color = px_st_clamps_fragments(ctx);
   }
   draw->output.placement = (struct px_placement){
      zoomed_axis(ctx->Current.RasterPos[0], ctx->Pixel.ZoomX),
      zoomed_axis(ctx->Current.RasterPos[1], ctx->Pixel.ZoomY),
   };

   const bool done = falls_back ? px_st_fallback_draw(ctx, draw)
                     : is_copy  ? driver->copy_pixels(driver, draw)
                                : driver->draw_pixels(driver, draw);
   if (!done)
      _mesa_error(ctx, GL_OUT_OF_MEMORY, "%s", call);
}

void
px_st_draw_pixels(struct gl_context *ctx, int width, int height,
                  unsigned format, unsigned type, const void *pixels)
{
   const struct px_client_image client = {
      "glDrawPixels", &ctx->Unpack, width, height, type, pixels, INT_MAX};
   const struct px_layout *layout = px_st_unpack_layout(ctx, format, type);
   struct px_draw draw;

   if (!layout) {
      _mesa_error(ctx, GL_INVALID_ENUM, "glDrawPixels(format)");
      return;
   }
   if (!px_st_open_image(ctx, &client, layout->pixel_B, &draw.source.image))
      return;

   draw.source.layout = *layout;
   draw.source.surface.resource = NULL;
   if (draw.source.image.data)
      px_st_issue_draw(ctx, data_of_format(format), &draw, client.call);
   px_st_close_image(ctx, &client);
}
