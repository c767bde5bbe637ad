/* SPDX-License-Identifier: MIT */

/* What the patched llvmpipe calls. */

#ifndef PX_HOOKS_H
#define PX_HOOKS_H

#include <stdbool.h>
#include <stdint.h>

struct data_block;
struct lp_rasterizer_task;
struct lp_scene;
struct lp_scene_surface;
struct lp_setup_context;
struct pipe_context;

/* In a context that is not pixelpipe's, these are malloc and free. */
struct data_block *px_take_block(struct pipe_context *pipe);
void px_return_block(struct pipe_context *pipe, struct data_block *block);

/* For a scene that found no memory to start with, whose clears llvmpipe would
 * drop. Does them now, allocating nothing, and empties the scene for a second
 * try. Returns false, having done nothing, unless the context is pixelpipe's.
 */
bool px_lighten_scene(struct lp_setup_context *setup);

/* Tried before a scene is queued for llvmpipe's threads. Returns false, having
 * done nothing, unless a pixel call waits for the scene.
 */
bool px_rasterize_awaited(struct lp_scene *scene);

/* Tried first to clear the bits of a mask in a tile. Returns false, having done
 * nothing, unless the context is pixelpipe's, the tile has its full width, and
 * the surface has one layer of four-byte pixels.
 */
bool px_clear_tile(const struct lp_rasterizer_task *task,
                   const struct lp_scene_surface *surface, uint32_t pixel,
                   uint32_t mask);

/* The patch adds this to llvmpipe. The tile's bin must not be empty. */
void lp_rast_tile(struct lp_rasterizer_task *task, int x, int y);

#endif
