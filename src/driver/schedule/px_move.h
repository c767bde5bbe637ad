/* SPDX-License-Identifier: MIT */

/* Work between places that a request names, rather than on the bound
 * framebuffer: reads, texture images, blits, mipmaps and partial clears.
 */

#ifndef PX_MOVE_H
#define PX_MOVE_H

#include "driver/schedule/px_work.h"
#include "util/bitset.h"

struct px_move {
   const struct px_pixels *source; /* NULL for a constant */
   const struct px_pixels *target;
   struct px_rect cells, area; /* those that exist, and those that change */
   struct px_job job;          /* but for its source */
   bool may_join; /* the scene; the target's cells must then be its pixels */
};

/* Runs up to PX_MAX_BUFFERS moves in order with all rendering. Returns false if
 * one could not be mapped.
 */
bool px_run_moves(struct px_host *host, struct px_move *moves, unsigned count);

/* px_pixels.c */

/* The cells that exist, which for a surface may be fewer than were asked for.
 */
struct px_rect px_existing_cells(const struct px_pixels *pixels);

/* Gives those cells, which must not be none; a surface stays mapped until
 * px_close_pixels(). Returns false if it cannot be mapped.
 */
bool px_open_pixels(const struct px_pixels *pixels, const struct px_rect *cells,
                    struct px_image *image);
void px_close_pixels(const struct px_pixels *pixels);

/* From cells of a surface to its pixels, with rows as in memory, and back. */
struct px_rect px_cells_in_memory(const struct px_pixels *pixels,
                                  struct px_rect cells);
struct px_rect px_memory_as_cells(const struct px_pixels *pixels,
                                  struct px_rect rect);

/* The number of the bound buffer that the pixels lie in, or PX_NO_BUFFER. */
unsigned px_bound_as(const struct px_host *host,
                     const struct px_pixels *pixels);

static inline unsigned
px_sample_count(const struct px_pixels *pixels)
{
   const struct pipe_resource *resource = pixels->surface.resource;

   return resource && resource->nr_samples > 1 ? resource->nr_samples : 1;
}

/* Client rows that share bytes must be written in order. */
static inline bool
px_rows_are_apart(const struct px_image *target, const struct px_plan *plan)
{
   return (size_t)llabs(target->stride_B) >=
          px_image_row_B(target, plan->key.target.pixel_B);
}

/* px_tiles.c */

#define PX_MAX_TILES (16384 / 64)

/* A move whose source and target are mapped. */
struct px_open_move {
   const struct px_move *move;
   struct px_image target;
   const BITSET_WORD *done; /* tiles of the source, in rows of PX_MAX_TILES */
};

/* Runs the move now, on threads, but for the tiles that are done. */
void px_run_open_move(struct px_host *host, const struct px_open_move *open);

/* Has the open scene end each tile that it draws on with those moves that
 * resolve its buffers, and waits for it. Those get `done`.
 */
void px_resolve_in_scene(struct px_host *host, struct px_open_move *moves,
                         unsigned count, BITSET_WORD *done);

#endif
