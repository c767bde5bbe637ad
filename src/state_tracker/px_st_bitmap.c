/* SPDX-License-Identifier: MIT */

/* glBitmap. */

#include "state_tracker/base/px_st_client.h"
#include "state_tracker/fallback/px_st_fallback.h"
#include "state_tracker/px_st_state.h"

#include "main/errors.h"

/* A position that is meant to be whole often comes out of the transform a hair
 * short. Programs depend on Mesa's nudge before the floor.
 */
static struct px_axis
bitmap_axis(float position, float origin)
{
   const float corner = position + 0.0001f - origin;

   /* Floats this large are whole already; NaN places nothing. */
   if (!(fabsf(corner) < 0x1p30f))
      return (struct px_axis){corner, 1};

   const int32_t whole = (int32_t)corner;
   return (struct px_axis){whole - ((float)whole > corner), 1};
}

static bool
issue_bitmap(struct gl_context *ctx, float x_origin, float y_origin,
             struct px_bitmap *bitmap)
{
   struct px_context *driver = ctx->px->driver;
   const bool falls_back =
      px_st_prepare_output(ctx, PX_DATA_BITMAP, &bitmap->output);

   bitmap->clamp_color = px_st_clamps_fragments(ctx);
   bitmap->output.placement = (struct px_placement){
      bitmap_axis(ctx->Current.RasterPos[0], x_origin),
      bitmap_axis(ctx->Current.RasterPos[1], y_origin),
   };

   const bool done = falls_back ? px_st_fallback_bitmap(ctx, bitmap)
                                : driver->draw_bitmap(driver, bitmap);
   if (!done)
      _mesa_error(ctx, GL_OUT_OF_MEMORY, "glBitmap");
   return done;
}

bool
px_st_bitmap(struct gl_context *ctx, int width, int height, float x_origin,
             float y_origin, const void *bits, struct pipe_resource *listed)
{
   const struct px_client_image client = {
      "glBitmap", &ctx->Unpack, width, height, GL_BITMAP, bits, INT_MAX};
   struct px_bitmap bitmap;

   bitmap.buffer = listed;
   if (listed) {
      bitmap.bits = px_st_listed_image(NULL, width, height, 0);
      return issue_bitmap(ctx, x_origin, y_origin, &bitmap);
   }

   if (!px_st_open_image(ctx, &client, 0, &bitmap.bits))
      return false;

   const bool done =
      !bitmap.bits.data || issue_bitmap(ctx, x_origin, y_origin, &bitmap);
   px_st_close_image(ctx, &client);
   return done;
}
