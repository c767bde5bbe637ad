/* SPDX-License-Identifier: MIT */

/* glCopyPixels. */

#include "state_tracker/index/px_st_index.h"
#include "state_tracker/px_st_draw.h"
#include "state_tracker/px_st_state.h"

#include "main/errors.h"
#include "util/format/u_format.h"

static enum px_data
data_of_type(GLenum type)
{
   switch (type) {
   case GL_DEPTH:
      return PX_DATA_DEPTH_FRAGMENTS;
   case GL_STENCIL:
      return PX_DATA_STENCIL;
   case GL_DEPTH_STENCIL:
      return PX_DATA_DEPTH_STENCIL;
   case GL_DEPTH_STENCIL_TO_RGBA_NV:
      return PX_DATA_DEPTH_TO_RGBA;
   case GL_DEPTH_STENCIL_TO_BGRA_NV:
      return PX_DATA_DEPTH_TO_BGRA;
   default:
      return PX_DATA_COLOR;
   }
}

bool
px_st_accepts_copy(struct gl_context *ctx, unsigned type)
{
   const enum px_data data = data_of_type(type);
   const bool gives_colors =
      data == PX_DATA_COLOR
         ? !px_st_holds_indices(ctx->ReadBuffer)
         : data == PX_DATA_DEPTH_TO_RGBA || data == PX_DATA_DEPTH_TO_BGRA;

   if (gives_colors && px_st_holds_indices(ctx->DrawBuffer)) {
      _mesa_error(ctx, GL_INVALID_OPERATION,
                  "glCopyPixels(colours in index mode)");
      return false;
   }
   return true;
}

void
px_st_copy_pixels(struct gl_context *ctx, int x, int y, int width, int height,
                  unsigned type)
{
   const enum px_data data = data_of_type(type);
   struct px_draw copy = {0};

   if (!px_st_read_source(ctx, data, x, y, width, height, &copy.source))
      return;

   /* As in a blit, the source is decoded when the target would be encoded. */
   if (!ctx->Color.sRGBEnabled)
      copy.source.surface.format =
         util_format_linear(copy.source.surface.format);
   px_st_issue_draw(ctx, data, &copy, "glCopyPixels");
}
