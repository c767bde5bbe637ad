/* SPDX-License-Identifier: MIT */

/* glBitmap. */

#include "state_tracker/base/px_st_client.h"
#include "state_tracker/fallback/px_st_fallback.h"
#include "state_tracker/index/px_st_index.h"
#include "state_tracker/px_st_state.h"

#include "main/errors.h"
#include "main/framebuffer.h"
#include "state_tracker/st_atom.h"
#include "state_tracker/st_context.h"

/* A position that is meant to be whole often comes out of the transform a hair
 * short. Programs depend on Mesa's nudge before the floor.
 */
static float
bitmap_corner(float position, float origin)
{
   return position + 0.0001f - origin;
}

static struct px_axis
bitmap_axis(float position, float origin)
{
   const float corner = bitmap_corner(position, origin);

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

static ATTRIBUTE_NOINLINE bool
draw_any_bitmap(struct gl_context *ctx, int width, int height, float x_origin,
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

/* Whether px_st_prepare_output() would find nothing to validate or to add. */
static bool
has_plain_output(const struct gl_context *ctx)
{
   return !(ctx->NewDriverState & PX_ST_OUTPUT_STATE) &&
          ctx->FragmentProgram._UsesTexEnvProgram && !px_st_may_shade(ctx) &&
          !ctx->Transform.DepthClampFar &&
          !px_st_holds_indices(ctx->DrawBuffer);
}

/* Whether an image is rows of whole bytes, from its pointer on. */
static bool
has_plain_storage(const struct gl_pixelstore_attrib *store, const void *bits)
{
   return !store->BufferObj && !store->Invert &&
          !(store->RowLength | store->SkipPixels | store->SkipRows) && bits &&
          (uintptr_t)bits < PTRDIFF_MAX / 2;
}

/* Text is a run of small bitmaps in one state. For those, building the whole
 * request takes longer than painting does.
 */
static bool
repeat_glyph(struct gl_context *ctx, int width, int height, float x_origin,
             float y_origin, const void *bits, struct pipe_resource *listed)
{
   const float x = bitmap_corner(ctx->Current.RasterPos[0], x_origin);
   const float y = bitmap_corner(ctx->Current.RasterPos[1], y_origin);

   if (width > PX_MAX_GLYPH_PX || height > PX_MAX_GLYPH_PX ||
       !(x >= 0 && x < 0x1p20f && y >= 0 && y < 0x1p20f) ||
       !has_plain_output(ctx) ||
       (!listed && !has_plain_storage(&ctx->Unpack, bits)))
      return false;

   const struct px_rect scissor = px_st_scissor_rect(ctx);
   const struct px_rect area = {(int32_t)x, (int32_t)y, (int32_t)x + width,
                                (int32_t)y + height};
   if (area.x0 < scissor.x0 || area.y0 < scissor.y0 || area.x1 > scissor.x1 ||
       area.y1 > scissor.y1)
      return false;

   struct px_glyph glyph;
   glyph.bits.data = (uint8_t *)bits;
   glyph.bits.stride_B =
      align((width + 7) >> 3, listed ? 1 : ctx->Unpack.Alignment);
   glyph.bits.rect = area;
   glyph.bits.sample_stride_B = 0;
   glyph.bits.first_bit = 0;
   glyph.bits.lsb_first = !listed && ctx->Unpack.LsbFirst;
   glyph.buffer = listed;
   memcpy(glyph.raster.color, ctx->Current.RasterColor,
          sizeof(glyph.raster.color));
   glyph.raster.depth = ctx->Current.RasterPos[2];
   glyph.clamp_color = px_st_clamps_fragments(ctx);
   glyph.top_first = ctx->st->state.fb_orientation == Y_0_TOP;
   return ctx->px->driver->repeat_glyph(ctx->px->driver, &glyph);
}

bool
px_st_bitmap(struct gl_context *ctx, int width, int height, float x_origin,
             float y_origin, const void *bits, struct pipe_resource *listed)
{
   return repeat_glyph(ctx, width, height, x_origin, y_origin, bits, listed) ||
          draw_any_bitmap(ctx, width, height, x_origin, y_origin, bits, listed);
}
