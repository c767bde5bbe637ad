/* SPDX-License-Identifier: MIT */

/* Images and bitmaps for display lists. The storage modes apply when a list is
 * compiled, so pixels are kept without gaps, in native byte order, and with the
 * highest bit first. The kernels take that as it is.
 */

#include "state_tracker/base/px_st_client.h"

#include "main/errors.h"
#include "main/glformats.h"
#include "util/u_inlines.h"

static size_t
listed_B(const struct px_client_image *client, unsigned pixel_B)
{
   const struct px_image image =
      px_st_listed_image(NULL, client->width, client->height, pixel_B);
   size_t size_B;

   return __builtin_mul_overflow(
             image.stride_B, (int64_t)client->height * MAX2(client->depth, 1),
             &size_B)
             ? SIZE_MAX
             : size_B;
}

static bool
save(struct gl_context *ctx, const struct px_client_image *client,
     const struct px_layout *layout, uint8_t *to)
{
   struct px_image from;

   if (!px_st_open_image(ctx, client, layout->pixel_B, &from))
      return false;

   const ptrdiff_t step_B = px_st_slice_stride_B(client, layout->pixel_B);
   bool done = to;

   for (int z = 0; done && from.data && z < MAX2(client->depth, 1); z++) {
      struct px_image slice = from;
      struct px_image listed =
         px_st_listed_image(to, client->width, client->height, layout->pixel_B);

      slice.data += z * step_B;
      listed.data += listed.stride_B * client->height * z;
      done = px_st_repack(ctx, slice, listed, layout);
   }
   px_st_close_image(ctx, client);
   if (!done)
      _mesa_error(ctx, GL_OUT_OF_MEMORY, "%s", client->call);
   return done;
}

void *
px_st_save_image(struct gl_context *ctx, int width, int height, int depth,
                 unsigned format, unsigned type, const void *pixels)
{
   const struct px_client_image client = {"glNewList", &ctx->Unpack,  width,
                                          height,      type,          pixels,
                                          INT_MAX,     .depth = depth};

   /* Bad arguments raise their error when the list is called. */
   if (width <= 0 || height <= 0 || (!pixels && !ctx->Unpack.BufferObj) ||
       _mesa_error_check_format_and_type(ctx, format, type) != GL_NO_ERROR)
      return NULL;

   const struct px_layout *layout = px_st_unpack_layout(ctx, format, type);
   if (!layout)
      return NULL;

   void *copy = calloc(listed_B(&client, layout->pixel_B), 1);
   if (save(ctx, &client, layout, copy))
      return copy;
   free(copy);
   return NULL;
}

/* Mesa's lists hold a resource for each bitmap, and free it when they go. */
struct pipe_resource *
px_st_save_bitmap(struct gl_context *ctx, int width, int height,
                  const void *bits)
{
   const struct px_client_image client = {
      "glBitmap", &ctx->Unpack, width, height, GL_BITMAP, bits, INT_MAX};
   const size_t size_B = listed_B(&client, 0);
   struct pipe_transfer *transfer = NULL;
   struct pipe_resource *buffer =
      size_B > INT32_MAX
         ? NULL
         : pipe_buffer_create(ctx->screen, 0, PIPE_USAGE_IMMUTABLE, size_B);
   uint8_t *to =
      buffer ? pipe_buffer_map(ctx->pipe, buffer,
                               PIPE_MAP_READ_WRITE | PIPE_MAP_UNSYNCHRONIZED,
                               &transfer)
             : NULL;

   if (to)
      memset(to, 0, size_B);
   const bool done = save(ctx, &client, &(const struct px_layout){0}, to);
   if (to)
      pipe_buffer_unmap(ctx->pipe, transfer);
   if (!done)
      pipe_resource_reference(&buffer, NULL);
   return buffer;
}
