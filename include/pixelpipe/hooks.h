/* SPDX-License-Identifier: MIT */

/* What the patched Mesa calls in the state tracker, where gl_context::px is
 * set. Mesa has by then checked the arguments, except against the size of
 * client memory and buffer objects.
 */

#ifndef PIXELPIPE_HOOKS_H
#define PIXELPIPE_HOOKS_H

#include <stdbool.h>

struct gl_context;
struct pipe_resource;

/* Sets gl_context::px if the driver is pixelpipe. False if memory ran out. */
bool px_st_create(struct gl_context *ctx);
void px_st_destroy(struct gl_context *ctx);

void px_st_draw_pixels(struct gl_context *ctx, int width, int height,
                       unsigned format, unsigned type, const void *pixels);
void px_st_copy_pixels(struct gl_context *ctx, int x, int y, int width,
                       int height, unsigned type);

/* Comes before Mesa's checks of a read, which take unknown names for a missing
 * buffer or a wrong pairing. Returns false if it raised an error.
 */
bool px_st_accepts_read(struct gl_context *ctx, unsigned format, unsigned type);

/* A size of INT_MAX stands for no limit. */
void px_st_read_pixels(struct gl_context *ctx, int x, int y, int width,
                       int height, unsigned format, unsigned type, int size_B,
                       void *pixels);

/* `listed` stands in for the bits. Returns false if it raised an error. */
bool px_st_bitmap(struct gl_context *ctx, int width, int height, float x_origin,
                  float y_origin, const void *bits,
                  struct pipe_resource *listed);

/* Copies for a display list, in the default packing; NULL after an error. */
struct pipe_resource *px_st_save_bitmap(struct gl_context *ctx, int width,
                                        int height, const void *bits);
void *px_st_save_image(struct gl_context *ctx, int width, int height,
                       unsigned format, unsigned type, const void *pixels);

#endif
