/* SPDX-License-Identifier: MIT */

/* What the state tracker's files share. */

#ifndef PX_TRACKER_H
#define PX_TRACKER_H

#include "main/mtypes.h"
#include "pixelpipe/entry_points.h"
#include "pixelpipe/hooks.h"

/* The layout of the last format and type, which seldom change. */
struct px_layout_memo {
   GLenum format, type;
   bool swap_bytes;
   struct px_layout layout;
};

struct px_tracker {
   struct px_context *driver;
   struct px_layout_memo unpack, pack;
   struct px_shading shading;
   struct pipe_transfer *mapping;   /* of the open image's buffer object */
   struct px_st_fallback *fallback; /* made on first use */
   float raster_index, pushed_raster_indices[MAX_ATTRIB_STACK_DEPTH];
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

static const struct px_placement px_st_in_place = {{0, 1}, {0, 1}};

/* Mesa's derived flag is off wherever its drivers can do without the clamp, but
 * texturing and the alpha test come before the target's own.
 */
static inline bool
px_st_clamps_fragments(const struct gl_context *ctx)
{
   return ctx->Color.ClampFragmentColor == GL_FIXED_ONLY
             ? ctx->DrawBuffer->_AllColorBuffersFixedPoint
             : ctx->Color.ClampFragmentColor;
}

#define PX_INDEX_COUNT 256

/* No window of one channel is made but for colour indices. */
static inline bool
px_st_holds_indices(const struct gl_framebuffer *fb)
{
   return unlikely(!fb->Visual.greenBits) && fb->Visual.redBits && !fb->Name;
}

static inline bool
px_st_are_indices(const struct px_pixels *pixels)
{
   return pixels->surface.resource
             ? pixels->surface.channels == PX_INDEX_CHANNEL
             : pixels->layout.fields[0].role == PX_INDEX;
}

/* How a display list keeps an image. */
static inline struct px_image
px_st_listed_image(uint8_t *data, int32_t width, int32_t height,
                   unsigned pixel_B)
{
   struct px_image image = {.data = data, .rect = {0, 0, width, height}};

   image.stride_B = (ptrdiff_t)px_image_row_B(&image, pixel_B);
   return image;
}

/* px_st_layout.c: NULL for the few that Mesa lets pass but GL does not have. */
const struct px_layout *px_st_client_layout(struct px_layout_memo *memo,
                                            GLenum format, GLenum type,
                                            bool swap_bytes);

/* px_st_client.c */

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

/* px_st_lists.c: copies an image that has this layout, undoing only the swap of
 * its bytes. Returns false if memory ran out.
 */
bool px_st_repack(struct gl_context *ctx, struct px_image from,
                  struct px_image to, const struct px_layout *layout);

/* px_st_context.c: counts a fallback, and tells the debug output. */
void px_st_note_fallback(struct gl_context *ctx, enum px_fallback reason);

/* px_st_compressed.c: finishes a request whose source (if it `packs`) or target
 * is at (x, y) in a compressed slice. All slices of a call share *space, which
 * starts as NULL and is the caller's to free. Returns false if memory ran out.
 */
bool px_st_move_compressed(struct gl_context *ctx,
                           struct gl_texture_image *image, int x, int y,
                           int slice, bool packs,
                           struct px_convert_request *request, uint8_t **space);

/* px_st_state.c */

/* What an image of this format holds, where it makes no fragments. */
enum px_data px_st_stored_data(GLenum format);

/* A bit for each of R, G, B and A that reading this base format gives. */
unsigned px_st_base_channels(GLenum base_format);

/* The transfer modes that bear on this data, which may be colour indices. */
void px_st_conversion(const struct gl_context *ctx, enum px_data data,
                      bool indexed, struct px_conversion *conversion);

/* Validates the Gallium state that pixel calls obey, and fills in the rest, but
 * for the placement. Returns whether a user's program must shade the fragments.
 */
bool px_st_prepare_output(struct gl_context *ctx, enum px_data data,
                          struct px_output *output);

/* A rectangle of one of the read framebuffer's buffers, if that exists. */
bool px_st_buffer_source(const struct gl_context *ctx,
                         const struct gl_renderbuffer *rb, GLint x, GLint y,
                         GLsizei width, GLsizei height,
                         struct px_pixels *source);

/* The same, of the buffer that holds this data. */
bool px_st_read_source(struct gl_context *ctx, enum px_data data, GLint x,
                       GLint y, GLsizei width, GLsizei height,
                       struct px_pixels *source);

/* px_st_index.c: for a framebuffer that holds indices. */
struct px_index_output px_st_index_output(const struct gl_context *ctx);
void px_st_prepare_index_output(const struct gl_context *ctx,
                                struct px_output *output);

/* The transfer of indices that stay indices. */
void px_st_index_conversion(const struct gl_context *ctx, enum px_data data,
                            struct px_conversion *conversion);

/* px_st_draw.c: completes a draw or a copy from the GL state, and issues it. */
void px_st_issue_draw(struct gl_context *ctx, enum px_data data,
                      struct px_draw *draw, const char *call);

/* px_st_fallback.c: a user's program must shade the fragments. The Gallium
 * state that px_st_prepare_output() covers is valid. Both return false if
 * memory ran out.
 */
bool px_st_fallback_draw(struct gl_context *ctx, const struct px_draw *draw);
bool px_st_fallback_bitmap(struct gl_context *ctx,
                           const struct px_bitmap *bitmap);
void px_st_fallback_destroy(struct gl_context *ctx);

/* px_st_shading.c: fixed-function texturing, colour sum and fog, from the
 * raster state. Gives no stages if they change nothing.
 */
void px_st_build_shading(struct gl_context *ctx, struct px_shading *shading);

#endif
