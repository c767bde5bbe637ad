/* SPDX-License-Identifier: MIT */

/* Puts moves in order with the pending scene. */

#include "driver/schedule/px_move.h"

#include "driver/llvmpipe/px_marks.h"

/* Leaves in the move's area what the scene did not take. */
static void
join_scene(struct px_host *host, struct px_move *move, unsigned buffer)
{
   static uint8_t no_image;
   struct px_pass passes[PX_MAX_SAMPLES];
   struct px_work work = {
      .passes = passes,
      .source.data = &no_image,
      .placement = move->job.placement,
      .area = move->area,
      .pass_count = px_sample_count(move->target),
   };

   /* The source is copied now, one sample of it. */
   if (move->source) {
      if (px_sample_count(move->source) > 1)
         return;
      px_wait_for_resource(host, move->source->surface.resource, false);
      if (!px_scene_is_open(host) ||
          !px_open_pixels(move->source, &move->cells, &work.source))
         return;
   }

   for (unsigned i = 0; i < work.pass_count; i++)
      passes[i] =
         (struct px_pass){move->job.plan, buffer, i, move->job.uniforms};
   px_queue_work(host, &work);
   move->area = work.area;
   if (move->source)
      px_close_pixels(move->source);
}

/* Returns false if the scene took it all. */
static bool
make_way(struct px_host *host, struct px_move *move)
{
   const unsigned buffer = px_bound_as(host, move->target);

   if (buffer == PX_NO_BUFFER) {
      px_wait_for_resource(host, move->target->surface.resource, true);
      return true;
   }

   if (move->may_join && px_scene_is_open(host))
      join_scene(host, move, buffer);
   if (px_rect_is_empty(move->area))
      return false;

   /* The source may be the target, whose clear is then still needed. */
   if (buffer != PX_ZS_BUFFER && !move->job.plan->target.reads &&
       move->job.plan->target.writes && px_sample_count(move->target) == 1 &&
       (!move->source || px_bound_as(host, move->source) != buffer)) {
      px_hide_clears(host, 1u << buffer,
                     px_cells_in_memory(move->target, move->area));
   }
   if (px_is_pending(host, 1u << buffer))
      px_finish(host);
   return true;
}

static void
close_move(const struct px_move *move)
{
   px_close_pixels(move->target);
   if (move->source)
      px_close_pixels(move->source);
}

static bool
open_move(struct px_move *move, struct px_open_move *open)
{
   const struct px_surface *target = &move->target->surface;

   *open = (struct px_open_move){move};
   if (move->source &&
       !px_open_pixels(move->source, &move->cells, &move->job.source))
      return false;
   if (!px_open_pixels(move->target, &move->area, &open->target)) {
      if (move->source)
         px_close_pixels(move->source);
      return false;
   }

   if (move->job.plan->key.source_samples == 2)
      move->job.source.sample_stride_B =
         px_slice_stride_B(&move->source->surface);
   if (target->resource && !move->job.plan->fills) {
      px_forget_marks(target->resource, target->level, target->layer,
                      px_cells_in_memory(move->target, move->area));
   }
   return true;
}

/* Not inlined, so that other moves do without its stack. */
static __attribute__((noinline)) bool
run_resolves(struct px_host *host, struct px_move *moves, unsigned count)
{
   BITSET_DECLARE(done, PX_MAX_TILES * PX_MAX_TILES);
   struct px_open_move open[PX_MAX_BUFFERS];
   unsigned opened = 0;

   while (opened < count && open_move(&moves[opened], &open[opened]))
      opened++;
   if (opened == count)
      px_resolve_in_scene(host, open, count, done);
   for (unsigned i = 0; i < opened; i++) {
      if (opened == count)
         px_run_open_move(host, &open[i]);
      close_move(&moves[i]);
   }
   return opened == count;
}

/* Whether all take the samples of the open scene's buffers to other places. */
static bool
are_resolves(struct px_host *host, const struct px_move *moves, unsigned count)
{
   for (unsigned i = 0; i < count; i++) {
      const struct px_move *move = &moves[i];

      if (!move->source || px_sample_count(move->source) == 1 ||
          px_sample_count(move->target) > 1 || move->job.plan->key.zoomed ||
          !move->job.plan->key.target.pixel_B || !px_scene_is_open(host) ||
          px_bound_as(host, move->source) == PX_NO_BUFFER)
         return false;
      if (move->target->surface.resource)
         px_wait_for_resource(host, move->target->surface.resource, true);
      else if (!px_rows_are_apart(&move->target->image, move->job.plan))
         return false;
   }
   return count && px_scene_is_open(host);
}

static bool
run_move(struct px_host *host, struct px_move move)
{
   struct px_open_move open;

   if (move.target->surface.resource && !make_way(host, &move))
      return true;
   if (move.source && move.source->surface.resource)
      px_wait_for_resource(host, move.source->surface.resource, false);
   if (!open_move(&move, &open))
      return false;
   px_run_open_move(host, &open);
   close_move(&move);
   return true;
}

bool
px_run_moves(struct px_host *host, struct px_move *moves, unsigned count)
{
   bool done = true;

   if (are_resolves(host, moves, count))
      return run_resolves(host, moves, count);
   for (unsigned i = 0; i < count; i++)
      done &= run_move(host, moves[i]);
   return done;
}
