/* SPDX-License-Identifier: MIT */

/* Textured geometry that is no large rectangle, and must lose nothing to the
 * search for those.
 */

#ifndef PX_BENCH_GEOMETRY_H
#define PX_BENCH_GEOMETRY_H

#include "stage/stage.h"

/* A rippled sheet in perspective, of `count` shaded triangles. */
void px_prepare_mesh(struct px_stage *stage);

/* A page of `count` glyphs from an atlas, as a toolkit draws text. */
void px_prepare_tiny_rectangles(struct px_stage *stage);

/* A clear, and one draw of either. */
void px_play_geometry(struct px_stage *stage);

#endif
