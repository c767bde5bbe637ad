/* SPDX-License-Identifier: MIT */

/* What the state tracker's files share. */

#ifndef PX_TRACKER_H
#define PX_TRACKER_H

#include "main/mtypes.h"
#include "pixelpipe/entry_points.h"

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
   struct px_st_fallback *fallback; /* made on first use */
};

/* An image of the application's, in its memory or in a mapped buffer object. */
struct px_client_image {
   struct px_image image;
   struct gl_buffer_object *mapped;
};

/* px_st_layout.c: the format and type must be a valid pair. */
const struct px_layout *px_st_client_layout(struct px_layout_memo *memo,
                                            GLenum format, GLenum type,
                                            bool swap_bytes);

/* px_st_fallback.c: a user's program must shade the fragments. The Gallium
 * state that px_st_prepare_output() covers is valid. Both return false if memory
 * ran out.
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
