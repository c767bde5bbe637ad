/* SPDX-License-Identifier: MIT */

/* glReadPixels and glReadnPixels. */

#include "state_tracker/base/px_st_client.h"
#include "state_tracker/index/px_st_index.h"
#include "state_tracker/px_st_state.h"

#include "main/context.h"
#include "main/enums.h"
#include "main/errors.h"
#include "main/glformats.h"
#include "util/format/u_format.h"

/* FIXED_ONLY asks about the buffer that is read, not the whole framebuffer. */
static bool
clamps_color(const struct gl_context *ctx, enum pipe_format format)
{
   if (_mesa_is_gles(ctx))
      return false;
   if (ctx->Color.ClampReadColor == GL_FIXED_ONLY)
      return !util_format_is_float(format);
   return ctx->Color.ClampReadColor;
}

/* Indices that stay indices go the way of stencil, with a map of their own. */
static void
read_as_stencil(const struct gl_context *ctx, struct px_convert_request *read)
{
   read->source.surface.format = PIPE_FORMAT_S8_UINT;
   read->source.surface.channels = 0;
   read->target.layout.fields[0].role = PX_STENCIL;
   px_st_index_conversion(ctx, PX_DATA_STENCIL, &read->conversion);
}

static bool
issue_read(struct gl_context *ctx, enum px_data data,
           struct px_convert_request *read)
{
   struct px_surface *surface = &read->source.surface;

   /* sRGB values are returned as they are stored. */
   surface->format = util_format_linear(surface->format);
   read->placement = px_st_in_place;

   px_st_conversion(ctx, data, px_st_are_indices(&read->source),
                    &read->conversion);
   if (px_st_are_indices(&read->target))
      read_as_stencil(ctx, read);
   else if (data == PX_DATA_COLOR &&
            util_format_is_pure_integer(surface->format))
      read->conversion.transfer = (struct px_transfer){0};
   else if (data == PX_DATA_COLOR)
      read->conversion.transfer.clamp_color =
         clamps_color(ctx, surface->format);

   return ctx->px->driver->read_pixels(ctx->px->driver, read);
}

bool
px_st_accepts_read(struct gl_context *ctx, unsigned format, unsigned type)
{
   if (!px_st_pack_layout(ctx, format, type) ||
       (format == GL_COLOR_INDEX && !_mesa_is_desktop_gl_compat(ctx))) {
      _mesa_error(ctx, GL_INVALID_ENUM, "glReadPixels(format %s or type %s)",
                  _mesa_enum_to_string(format), _mesa_enum_to_string(type));
      return false;
   }
   if (format != GL_COLOR_INDEX)
      return true;

   GLenum error = _mesa_error_check_format_and_type(ctx, format, type);
   if (!error && !(px_st_holds_indices(ctx->ReadBuffer) &&
                   ctx->ReadBuffer->_ColorReadBuffer))
      error = GL_INVALID_OPERATION;
   if (error)
      _mesa_error(ctx, error, "glReadPixels(no index buffer, or a wrong type)");
   return !error;
}

void
px_st_read_pixels(struct gl_context *ctx, int x, int y, int width, int height,
                  unsigned format, unsigned type, int size_B, void *pixels)
{
   const struct px_client_image client = {
      "glReadPixels", &ctx->Pack, width, height, type, pixels, size_B, true};
   const struct px_layout *layout = px_st_pack_layout(ctx, format, type);
   const enum px_data data = px_st_stored_data(format);
   struct px_convert_request read;

   if (!width || !height ||
       !px_st_open_image(ctx, &client, layout->pixel_B, &read.target.image))
      return;

   read.target.layout = *layout;
   read.target.surface.resource = NULL;

   if (read.target.image.data &&
       px_st_read_source(ctx, data, x, y, width, height, &read.source) &&
       !issue_read(ctx, data, &read))
      _mesa_error(ctx, GL_OUT_OF_MEMORY, "glReadPixels");
   px_st_close_image(ctx, &client);
}
