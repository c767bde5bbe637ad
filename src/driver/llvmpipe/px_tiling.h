/* SPDX-License-Identifier: MIT */

/* A run of triangles, as llvmpipe's setup would see them. */

#ifndef PX_TILING_H
#define PX_TILING_H

#include "driver/llvmpipe/px_geometry.h"
#include "driver/llvmpipe/px_seam.h"

/* Clipping makes up to four of each half of a rectangle. */
#define PX_MAX_TRIANGLES 8

/* Its position, then its attributes. */
typedef const float (*px_vertex)[4];

/* Lengths are in llvmpipe's subpixels. Unlike the vertices, x and y always run
 * the way that llvmpipe calls anticlockwise.
 */
struct px_triangle {
   px_vertex vertices[3];
   int32_t x[3], y[3];
   int64_t twice_area;
   bool is_turned; /* the vertices run the other way */
};

struct px_tiling {
   unsigned count;
   unsigned faces; /* PIPE_FACE_* of those with any area */
   int64_t twice_area;
   struct px_rect bounds; /* inclusive */
   struct px_triangle triangles[PX_MAX_TRIANGLES];
};

static inline bool
px_is_front(const struct lp_setup_context *setup, const struct px_triangle *t)
{
   return t->is_turned != setup->ccw_is_frontface;
}

/* px_tiling.c */

/* The pixels that triangles may be drawn in. */
struct px_rect px_draw_region(const struct lp_setup_context *setup);

/* Returns false if no rectangle could be proved with this triangle. Only
 * `count` need be set, to 0, before the first.
 */
bool px_add_triangle(const struct lp_setup_context *setup,
                     struct px_tiling *tiling, const px_vertex vertices[3]);

/* Whether the triangles cover each sample of a box of the region once, and no
 * other there. If so, sets the geometry's `covered` and `area`.
 */
bool px_tiles_rectangle(const struct lp_setup_context *setup,
                        const struct px_tiling *tiling, struct px_rect region,
                        struct px_geometry *geometry);

/* px_interpolate.c: sets the rest of the geometry, short of its shader. */
enum px_refusal px_describe_rectangle(const struct llvmpipe_context *lp,
                                      const struct px_tiling *tiling,
                                      struct px_geometry *geometry);

#endif
