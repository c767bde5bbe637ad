/* SPDX-License-Identifier: MIT */

#ifndef PX_TILE_CLEAR_H
#define PX_TILE_CLEAR_H

#include <stdbool.h>
#include <stdint.h>

struct lp_rasterizer_task;
struct lp_scene_surface;

/* What the patched llvmpipe tries first to clear the bits of a mask in a tile.
 * Returns false, having done nothing, unless the context is pixelpipe's, the
 * tile has its full width, and the surface has one layer of four-byte pixels.
 */
bool px_clear_tile(const struct lp_rasterizer_task *task,
                   const struct lp_scene_surface *surface, uint32_t pixel,
                   uint32_t mask);

#endif
