/* SPDX-License-Identifier: MIT */

/* What the patched llvmpipe calls for a scene's blocks of memory. In a context
 * that is not pixelpipe's, these are malloc and free.
 */

#ifndef PX_BLOCKS_H
#define PX_BLOCKS_H

struct data_block;
struct pipe_context;

struct data_block *px_take_block(struct pipe_context *pipe);
void px_return_block(struct pipe_context *pipe, struct data_block *block);

#endif
