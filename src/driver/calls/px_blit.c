/* SPDX-License-Identifier: MIT */

/* The entry points for blits, resolves and accumulation. */

#include "driver/calls/px_calls.h"

static void
make_key(struct px_driver *d, const struct px_blit *blit,
         const struct px_move *move, struct px_key *key)
{
   const struct px_convert_request *request = &blit->request;
   const struct px_blend_function add = {PX_ONE_MINUS, PX_ONE_MINUS, PX_ADD};

   px_start_move_key(d, request, blit->masks, key);
   if (blit->linear)
      key->zoomed =
         px_linear_zooming(&request->placement, move->cells, move->area);
   if (px_sample_count(&request->target) > 1)
      key->source_samples = 1;
   if (blit->adds) {
      key->fragment.blend = PX_BLEND_UNCLAMPED;
      key->fragment.blend_rgb = key->fragment.blend_alpha = add;
   }
}

/* All the plans come first, so that running out of memory changes nothing. */
static bool
run_blits(struct px_driver *d, const struct px_blit *blits, unsigned count,
          bool may_join)
{
   struct px_move moves[PX_MAX_BUFFERS];
   unsigned move_count = 0;

   px_reserve_plans(&d->plans, count);
   for (unsigned i = 0; i < count; i++) {
      struct px_move *move = &moves[move_count];
      struct px_key key;

      if (!px_place_move(&blits[i].request, move))
         continue;
      make_key(d, &blits[i], move, &key);
      if (!px_plan_move(d, &key, NULL, move))
         return false;
      move->may_join = may_join;
      move_count++;
   }
   return px_run_moves(&d->host, moves, move_count);
}

bool
px_blit(struct px_context *px, const struct px_blit *blits, unsigned count)
{
   struct px_driver *d = px_driver(px);

   return !px_may_render(&d->host) || run_blits(d, blits, count, true);
}

bool
px_accumulate(struct px_context *px, const struct px_blit *blits,
              unsigned count)
{
   return run_blits(px_driver(px), blits, count, false);
}
