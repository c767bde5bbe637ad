/* SPDX-License-Identifier: MIT */

/* Scene memory, kept from one frame to the next.
 *
 * llvmpipe frees a scene's blocks once it has run. malloc then gives them back
 * to the kernel, and the next page of queued glyphs spends longer in page
 * faults than in drawing. Only the context's own thread comes here.
 */

#include "driver/px_blocks.h"
#include "driver/px_driver.h"

#include "lp_scene.h"

/* Enough for a full queue and its commands. */
#define MAX_SPARE_BLOCKS (4 * 1024 * 1024 / DATA_BLOCK_SIZE)

struct data_block *
px_take_block(struct pipe_context *pipe)
{
   struct px_driver *d = px_driver(pipe->px);

   if (!d || !d->spare_blocks)
      return malloc(sizeof(struct data_block));

   struct data_block *block = d->spare_blocks;
   d->spare_blocks = block->next;
   d->spare_block_count--;
   return block;
}

void
px_return_block(struct pipe_context *pipe, struct data_block *block)
{
   struct px_driver *d = px_driver(pipe->px);

   if (!d || d->spare_block_count == MAX_SPARE_BLOCKS) {
      free(block);
      return;
   }
   block->next = d->spare_blocks;
   d->spare_blocks = block;
   d->spare_block_count++;
}

void
px_free_spare_blocks(struct px_driver *d)
{
   while (d->spare_blocks) {
      struct data_block *block = d->spare_blocks;

      d->spare_blocks = block->next;
      free(block);
   }
}
