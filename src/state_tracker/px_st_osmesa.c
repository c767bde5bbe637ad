/* SPDX-License-Identifier: MIT */

/* OSMesa's frames. llvmpipe draws in a format that it supports, and one
 * conversion makes the user's layout of that.
 */

#include "state_tracker/base/px_st_layout.h"

#include "GL/osmesa.h"
#include "main/context.h"
#include "main/errors.h"
#include "util/format/u_format.h"

static const GLenum types[] = {GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_FLOAT,
                               GL_UNSIGNED_SHORT_5_6_5};

#define WIDE_RGBA PIPE_FORMAT_R16G16B16A16_UNORM, PIPE_FORMAT_R32G32B32A32_FLOAT
#define WIDE_RGB PIPE_FORMAT_R16G16B16X16_UNORM, PIPE_FORMAT_R32G32B32X32_FLOAT

static const struct order {
   GLenum name, client_format;
   enum pipe_format drawn[ARRAY_SIZE(types)];
} orders[] = {
   {OSMESA_RGBA, GL_RGBA, {PIPE_FORMAT_R8G8B8A8_UNORM, WIDE_RGBA}},
   {OSMESA_BGRA, GL_BGRA, {PIPE_FORMAT_B8G8R8A8_UNORM, WIDE_RGBA}},
   {OSMESA_ARGB, GL_ABGR_EXT, {PIPE_FORMAT_A8R8G8B8_UNORM, WIDE_RGBA}},
   {OSMESA_RGB, GL_RGB, {PIPE_FORMAT_R8G8B8X8_UNORM, WIDE_RGB}},
   {OSMESA_BGR, GL_BGR, {PIPE_FORMAT_R8G8B8X8_UNORM, WIDE_RGB}},
   {OSMESA_RGB_565, GL_RGB, {[3] = PIPE_FORMAT_B5G6R5_UNORM}},
   {OSMESA_COLOR_INDEX,
    GL_STENCIL_INDEX,
    {PIPE_FORMAT_R8_UNORM, PIPE_FORMAT_R8_UNORM, PIPE_FORMAT_R8_UNORM}},
};

/* OSMesa makes no context of another format. */
static const struct order *
find_order(GLenum name)
{
   const struct order *order = orders;

   while (order->name != name)
      order++;
   return order;
}

unsigned
px_st_osmesa_format(const struct gl_context *ctx, unsigned format,
                    unsigned type)
{
   if (format == OSMESA_COLOR_INDEX && !_mesa_is_desktop_gl_compat(ctx))
      return PIPE_FORMAT_NONE;

   for (unsigned i = 0; i < ARRAY_SIZE(types); i++) {
      if (types[i] == type)
         return find_order(format)->drawn[i];
   }
   return PIPE_FORMAT_NONE;
}

void
px_st_osmesa_reads(struct gl_context *ctx, const struct pipe_resource *buffer)
{
   ctx->px->driver->read_after_flush = buffer;
}

static struct px_layout
layout_of(GLenum format, GLenum type)
{
   struct px_layout_memo memo = {0};

   return *px_st_client_layout(&memo, format, type, false);
}

/* Depth and stencil go together, as one integer. */
static void
describe_own_bytes(struct px_convert_request *request)
{
   static const struct {
      enum pipe_format format;
      GLenum type;
   } by_size[] = {
      [1] = {PIPE_FORMAT_R8_UINT, GL_UNSIGNED_BYTE},
      [2] = {PIPE_FORMAT_R16_UINT, GL_UNSIGNED_SHORT},
      [4] = {PIPE_FORMAT_R32_UINT, GL_UNSIGNED_INT},
   };
   struct px_surface *surface = &request->source.surface;
   const unsigned size_B = util_format_get_blocksize(surface->format);

   surface->format = by_size[size_B].format;
   request->target.layout = layout_of(GL_RED_INTEGER, by_size[size_B].type);
}

/* GL has no ARGB. Indices go the way of stencil, which keeps them numbers. */
static void
describe_colors(const struct px_osmesa_memory *memory,
                struct px_convert_request *request)
{
   struct px_layout *layout = &request->target.layout;

   *layout = layout_of(find_order(memory->format)->client_format, memory->type);
   if (memory->format == OSMESA_ARGB) {
      layout->fields[1].role = PX_RED;
      layout->fields[3].role = PX_BLUE;
   } else if (memory->format == OSMESA_COLOR_INDEX) {
      request->source.surface.format = PIPE_FORMAT_S8_UINT;
      request->conversion.data = PX_DATA_STENCIL;
   }
}

void
px_st_osmesa_store(struct gl_context *ctx, struct pipe_resource *buffer,
                   const struct px_osmesa_memory *memory)
{
   const struct px_rect all = {0, 0, (int32_t)buffer->width0, buffer->height0};
   struct px_convert_request request = {
      .source.image.rect = all,
      .source.surface = {buffer, buffer->format, .top_first = memory->y_up},
      .target.image = {.data = memory->pixels, .rect = all},
      .conversion.data = PX_DATA_COLOR,
      .placement = px_st_in_place,
   };

   if (memory->format)
      describe_colors(memory, &request);
   else
      describe_own_bytes(&request);
   request.target.image.stride_B =
      (ptrdiff_t)(memory->row_length_px ? memory->row_length_px : all.x1) *
      request.target.layout.pixel_B;

   /* A call for the depth buffer may come with geometry still held back. */
   if (ctx == _mesa_get_current_context())
      FLUSH_VERTICES(ctx, 0, 0);
   if (!ctx->px->driver->convert_pixels(ctx->px->driver, &request))
      _mesa_error(ctx, GL_OUT_OF_MEMORY, "OSMesa");
}
