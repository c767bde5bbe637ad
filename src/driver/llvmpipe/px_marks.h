/* SPDX-License-Identifier: MIT */

/* Which tiles of a texture's first level hold one value in every pixel and
 * sample. A clear need not write that value again, and a read needs one row.
 *
 * Memory is always true, so a mark only ever saves work. It changes when its
 * tile does, and not when the call is issued, so that whatever orders writes
 * also orders marks. Whatever writes a texture must forget its marks.
 */

#ifndef PX_MARKS_H
#define PX_MARKS_H

#include "driver/llvmpipe/px_hooks.h"
#include "driver/llvmpipe/px_host.h"

#define PX_TILE_PX 64

/* The bits of `known` have those of `value`. Both repeat the pixel. */
struct px_mark {
   uint64_t value[2], known[2];
};

struct px_marks {
   struct px_mark *tiles; /* NULL if the image has none */
   int32_t tiles_x;
};

/* One mapped image of a resource. Here rectangles have their rows as in memory.
 */
struct px_canvas {
   struct pipe_resource *resource;
   unsigned level, layer;
   struct px_plane plane;
};

/* For a texture that is being cleared. It may well stay without marks. */
void px_start_marking(struct pipe_resource *resource);

/* For a texture that may be written unseen, from now on. */
void px_stop_marking(struct pipe_resource *resource);

struct px_marks px_find_marks(struct pipe_resource *resource, unsigned level,
                              unsigned layer);

/* Whether any mark may be set, for as long as the resource lasts. */
const bool *px_marked_flag(struct pipe_resource *resource);

void px_forget_marks(struct pipe_resource *resource, unsigned level,
                     unsigned layer, struct px_rect rect);

/* The same for every layer of a surface. */
void px_forget_surface_marks(const struct pipe_surface *surface,
                             struct px_rect rect);

/* Stores a pixel in every sample, but for the bits of `keep` unless that is
 * NULL; both are repeated to 16 bytes. No two threads may share a tile.
 */
void px_fill(const struct px_kernels *kernels, const struct px_canvas *canvas,
             struct px_rect rect, const uint8_t pattern[16],
             const uint8_t *keep);

/* The tiles that a rectangle touches, and the pixels of some tiles. */
static inline struct px_rect
px_tiles_under(struct px_rect rect)
{
   return (struct px_rect){rect.x0 / PX_TILE_PX, rect.y0 / PX_TILE_PX,
                           (rect.x1 + PX_TILE_PX - 1) / PX_TILE_PX,
                           (rect.y1 + PX_TILE_PX - 1) / PX_TILE_PX};
}

static inline struct px_rect
px_tile_row(int32_t first, int32_t end, int32_t y)
{
   return (struct px_rect){first * PX_TILE_PX, y * PX_TILE_PX, end * PX_TILE_PX,
                           (y + 1) * PX_TILE_PX};
}

#endif
