/* SPDX-License-Identifier: MIT */

#include "px_ref_private.h"

void
px_ref_state_init(struct px_ref_state *state)
{
   *state = (struct px_ref_state){
      .store.alignment = 4,
      .transfer = {.scale = {1, 1, 1, 1},
                   .depth_scale = 1,
                   .stencil_map.size = 1,
                   .index_to_index.size = 1},
      .raster = {.valid = true, .color = {1, 1, 1, 1}, .index = 1},
      .zoom = {1, 1},
      .clamp_fragment = GL_FIXED_ONLY,
      .clamp_read = GL_FIXED_ONLY,
      .multisample.enabled = true,
      .stencil_mask = ~0u,
      .depth_mask = true,
      .index.mask = ~0u,
   };
   for (int c = 0; c < 4; c++) {
      state->transfer.color_maps[c].size = 1;
      state->transfer.index_maps[c].size = 1;
   }
   for (int unit = 0; unit < PX_REF_TEXTURE_UNITS; unit++)
      state->raster.texcoords[unit][3] = 1;
   for (int buffer = 0; buffer < PX_REF_COLOR_BUFFERS; buffer++) {
      state->color_masks[buffer] = 0xf;
      state->blend[buffer] = (struct px_ref_blend){false,
                                                   {GL_FUNC_ADD, GL_FUNC_ADD},
                                                   {GL_ONE, GL_ONE},
                                                   {GL_ZERO, GL_ZERO}};
   }
}

bool
px_ref_judge(const struct px_ref_trial *trial, struct px_ref_verdict *verdict)
{
   const struct px_ref_raster *raster = &trial->state->raster;
   const struct px_ref_call *call = trial->call;

   *verdict = (struct px_ref_verdict){0};
   for (int axis = 0; axis < 2; axis++) {
      verdict->raster_position[axis] = raster->position[axis];
      if (call->command == PX_REF_BITMAP && raster->valid)
         verdict->raster_position[axis] += call->move[axis];
   }
   if (call->command == PX_REF_READ)
      return px_ref_judge_read(trial, verdict);
   return call->object == PX_REF_FRAMEBUFFER
             ? px_ref_judge_drawing(trial, verdict)
             : px_ref_judge_store(trial, verdict);
}
