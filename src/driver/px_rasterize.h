/* SPDX-License-Identifier: MIT */

#ifndef PX_RASTERIZE_H
#define PX_RASTERIZE_H

#include <stdbool.h>

struct lp_rasterizer_task;
struct lp_scene;

/* What the patched llvmpipe tries before it queues a scene for its threads.
 * Returns false, having done nothing, unless a pixel call waits for the scene.
 */
bool px_rasterize_awaited(struct lp_scene *scene);

/* The patch adds this to llvmpipe. The tile's bin must not be empty. */
void lp_rast_tile(struct lp_rasterizer_task *task, int x, int y);

#endif
