/* SPDX-License-Identifier: MIT */

#include "stage.h"

#include "support/support.h"

void
px_make_images(struct px_stage *stage, size_t size_B)
{
   for (int i = 0; i < 2; i++) {
      stage->images[i] = px_allocate_pages(size_B);
      px_fill_noise(stage->images[i], size_B, stage->workload.type,
                    stage->workload.modes & PX_SWAP_BYTES, i + 1);
   }
}
