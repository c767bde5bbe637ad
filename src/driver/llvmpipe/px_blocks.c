/* SPDX-License-Identifier: MIT */

/* Scene memory is kept from one frame to the next.
 *
 * llvmpipe frees a scene's blocks once it has run. malloc then gives them back
 * to the kernel, and the next page of queued glyphs spends longer in page
 * faults than in drawing. Only the context's own thread comes here.
 */

#include "driver/llvmpipe/px_seam.h"

/* Enough for a full queue and its commands. */
#define MAX_SPARE_BLOCKS (4 * 1024 * 1024 / DATA_BLOCK_SIZE)

struct data_block *
px_take_block(struct pipe_context *pipe)
{
   struct px_seam *seam = px_seam_of(pipe);

   if (!seam || !seam->spare.first)
      return malloc(sizeof(struct data_block));

   struct data_block *block = seam->spare.first;
   seam->spare.first = block->next;
   seam->spare.count--;
   return block;
}

void
px_return_block(struct pipe_context *pipe, struct data_block *block)
{
   struct px_seam *seam = px_seam_of(pipe);

   if (!seam || seam->spare.count == MAX_SPARE_BLOCKS) {
      free(block);
      return;
   }
   block->next = seam->spare.first;
   seam->spare.first = block;
   seam->spare.count++;
}

void
px_free_spare_blocks(struct px_spare_blocks *spare)
{
   while (spare->first) {
      struct data_block *block = spare->first;

      spare->first = block->next;
      free(block);
   }
}
