/* SPDX-License-Identifier: MIT */

/* The entry point for clears of part of a buffer, or of some of its bits. */

#include "driver/calls/px_calls.h"

#include "driver/llvmpipe/px_marks.h"

bool
px_plan_clear(struct px_driver *d, const struct px_clear *clear,
              struct px_move *move)
{
   static const struct px_layout none;
   static const struct px_transfer no_transfer;
   struct px_raster raster;
   struct px_key key;

   *move = (struct px_move){.target = &clear->target,
                            .area = px_existing_cells(&clear->target),
                            .job.placement = {{0, 1}, {0, 1}},
                            .may_join = true};
   if (px_rect_is_empty(move->area))
      return true;

   px_key_init(&key, PX_DATA_CONSTANT, &none, &no_transfer);
   key.target = *px_pixels_layout(&clear->target, &d->written);
   key.fragment.color_write_mask = clear->masks.color;
   key.fragment.depth_write = clear->masks.depth;
   key.fragment.stencil_write_mask = clear->masks.stencil;
   if (!px_plan_move(d, &key, NULL, move))
      return false;

   memcpy(raster.color, clear->pixel, sizeof(raster.color));
   px_compute_uniforms(move->job.plan, &raster, NULL, &move->job.uniforms);
   return true;
}

bool
px_clear_always(struct px_driver *d, const struct px_clear *clears,
                unsigned count)
{
   struct px_move moves[PX_MAX_BUFFERS];
   bool done = true;

   px_reserve_plans(&d->plans, count);
   for (unsigned i = 0; i < count; i++) {
      if (!px_plan_clear(d, &clears[i], &moves[i]))
         return false;
   }

   for (unsigned i = 0; i < count; i++) {
      struct px_pixels layer = clears[i].target;

      if (!moves[i].job.plan || !moves[i].job.plan->target.writes)
         continue;
      if (layer.surface.resource && !layer.surface.level)
         px_start_marking(layer.surface.resource);
      moves[i].target = &layer;
      for (unsigned n = 0; n < clears[i].layer_count; n++) {
         done &= px_run_moves(&d->host, &moves[i], 1);
         layer.surface.layer++;
      }
   }
   return done;
}

bool
px_clear(struct px_context *px, const struct px_clear *clears, unsigned count)
{
   struct px_driver *d = px_driver(px);

   return !px_may_render(&d->host) || px_clear_always(d, clears, count);
}
