/* SPDX-License-Identifier: MIT */

/* Where an application's pixels are, and how to copy them. */

#ifndef PX_ST_CLIENT_H
#define PX_ST_CLIENT_H

#include "state_tracker/base/px_st_layout.h"

struct px_st_client {
   struct px_layout_memo unpack, pack;
   struct pipe_transfer *mapping; /* of the open image's buffer object */
};

/* An image of the application's, as a GL call names it. */
struct px_client_image {
   const char *call;
   const struct gl_pixelstore_attrib *store;
   GLsizei width, height;
   GLenum type;
   const void *pointer; /* an offset, if the store has a buffer object */
   GLsizei size_B;      /* of client memory; INT_MAX if unknown */
   bool is_written;
   GLsizei depth; /* 0 unless IMAGE_HEIGHT and SKIP_IMAGES apply */
};

/* How a display list keeps an image. */
static inline struct px_image
px_st_listed_image(uint8_t *data, int32_t width, int32_t height,
                   unsigned pixel_B)
{
   struct px_image image = {.data = data, .rect = {0, 0, width, height}};

   image.stride_B = (ptrdiff_t)px_image_row_B(&image, pixel_B);
   return image;
}

/* The layouts under the bound storage modes; NULL as for px_st_client_layout.
 */
static inline const struct px_layout *
px_st_unpack_layout(struct gl_context *ctx, GLenum format, GLenum type)
{
   return px_st_client_layout(&ctx->px->client->unpack, format, type,
                              ctx->Unpack.SwapBytes);
}

static inline const struct px_layout *
px_st_pack_layout(struct gl_context *ctx, GLenum format, GLenum type)
{
   return px_st_client_layout(&ctx->px->client->pack, format, type,
                              ctx->Pack.SwapBytes);
}

/* Checks the bounds under the storage modes; false if it raised an error. */
bool px_st_check_image(struct gl_context *ctx,
                       const struct px_client_image *from, unsigned pixel_B);

/* The same, and then maps any buffer object and gives the first slice. It must
 * be closed, and its data is NULL if the application gave none.
 */
bool px_st_open_image(struct gl_context *ctx,
                      const struct px_client_image *from, unsigned pixel_B,
                      struct px_image *image);
void px_st_close_image(struct gl_context *ctx,
                       const struct px_client_image *from);

/* From one slice of an open image to the next. */
ptrdiff_t px_st_slice_stride_B(const struct px_client_image *from,
                               unsigned pixel_B);

/* Copies an image that has this layout, undoing only the swap of
 * its bytes. Returns false if memory ran out.
 */
bool px_st_repack(struct gl_context *ctx, struct px_image from,
                  struct px_image to, const struct px_layout *layout);

#endif
