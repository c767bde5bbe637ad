/* SPDX-License-Identifier: MIT */

/* What the patched llvmpipe calls for a scene's memory. */

#ifndef PX_BLOCKS_H
#define PX_BLOCKS_H

#include <stdbool.h>

struct data_block;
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

#endif
