/* SPDX-License-Identifier: MIT */

/* What the patched llvmpipe calls. */

#ifndef PX_HOOKS_H
#define PX_HOOKS_H

#include <stdbool.h>
#include <stdint.h>

struct cmd_bin;
struct data_block;
struct lp_rasterizer_task;
struct lp_scene;
struct lp_setup_context;
struct pipe_context;
struct pipe_resource;
union lp_rast_cmd_arg;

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

/* Comes before a bin's commands. It does the clears that they start with, and
 * gives what is left to do: the bin, or `copy`, whose head must point at room
 * for a block, or NULL.
 */
const struct cmd_bin *px_open_bin(const struct lp_scene *scene,
                                  const struct cmd_bin *bin, int x, int y,
                                  struct cmd_bin *copy);

/* Tried first for any other clear. Returns false, having done nothing, unless
 * the context is pixelpipe's.
 */
bool px_clear_tile(const struct lp_rasterizer_task *task, unsigned command,
                   const union lp_rast_cmd_arg *argument);

/* The resource is about to be written through a map. */
void px_forget_all_marks(struct pipe_resource *resource);

/* The patch adds this to llvmpipe. The tile's bin must not be empty. */
void lp_rast_tile(struct lp_rasterizer_task *task, int x, int y);

#endif
