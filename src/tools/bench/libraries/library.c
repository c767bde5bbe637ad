/* SPDX-License-Identifier: MIT */

#include "library.h"

#include <stdlib.h>

#include "support/support.h"

bool
px_suits_frame(const struct px_workload *workload, unsigned allowed_modes)
{
   return workload->action < PX_FIRST_SURFACE_CALL && !workload->on_texture &&
          workload->target->is_8_bit &&
          !(workload->modes & ~(allowed_modes | PX_UNCHANGED));
}

bool
px_is_plain_surface_call(const struct px_workload *workload)
{
   const struct px_surfaces *surfaces = &workload->surfaces;
   const unsigned allowed_modes = workload->action == PX_CLEAR ? PX_SCISSOR : 0;

   return px_is_surface_call(workload) && workload->action != PX_ACCUM &&
          !(workload->modes & ~allowed_modes) &&
          surfaces->source_format == GL_RGBA8 &&
          surfaces->target_format == GL_RGBA8 &&
          surfaces->buffers == PX_COLOR_BUFFER && !surfaces->source_samples &&
          !surfaces->target_samples &&
          surfaces->texture_target == GL_TEXTURE_2D &&
          !surfaces->power_of_two && !workload->quad.tinted &&
          px_is_textured(&workload->quad) && workload->zoom_x > 0;
}

bool
px_swaps_red_and_blue(const struct px_workload *workload)
{
   return !workload->surfaces.offscreen && !workload->target->fbo_format;
}

struct px_box
px_cleared_box(const struct px_workload *workload)
{
   return workload->modes & PX_SCISSOR ? px_scissor_box(workload)
                                       : px_covered_box(workload);
}

const char *
px_open_frame(struct px_stage *stage)
{
   const size_t size_B =
      (size_t)stage->workload.width * stage->workload.height * 4;

   px_make_images(stage, stage->shape.size_B);
   stage->frame = px_allocate_pages(size_B);
   px_fill_noise(stage->frame, size_B, GL_UNSIGNED_BYTE, false, 0);
   if (px_is_surface_call(&stage->workload)) {
      stage->texture = px_allocate_pages(size_B);
      px_fill_noise(stage->texture, size_B, GL_UNSIGNED_BYTE, false, 3);
   }
   return NULL;
}

void
px_close_frame(struct px_stage *stage)
{
   free(stage->frame);
   free(stage->texture);
}
