/* SPDX-License-Identifier: MIT */

#include "library.h"

#include <stdlib.h>

#include "support/support.h"

bool
px_suits_frame(const struct px_workload *workload, unsigned allowed_modes)
{
   return workload->action < PX_FIRST_SCENE && !workload->on_texture &&
          workload->target->is_8_bit &&
          !(workload->modes & ~(allowed_modes | PX_UNCHANGED));
}

const char *
px_open_frame(struct px_stage *stage)
{
   const size_t size_B =
      (size_t)stage->workload.width * stage->workload.height * 4;

   px_make_images(stage, stage->shape.size_B);
   stage->frame = px_allocate_pages(size_B);
   px_fill_noise(stage->frame, size_B, GL_UNSIGNED_BYTE, false, 0);
   return NULL;
}

void
px_close_frame(struct px_stage *stage)
{
   free(stage->frame);
}
