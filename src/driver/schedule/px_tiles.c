/* SPDX-License-Identifier: MIT */

/* Runs an open move, with no more trips through memory than its tiles need: a
 * tile that was only cleared is read as one row, and one that a scene draws on
 * is resolved while it is in the cache.
 */

#include "driver/schedule/px_move.h"

#include "driver/llvmpipe/px_marks.h"

/* Smaller reads do not repay a look at the marks. */
#define MIN_MARKED_PX 8192

struct run {
   const struct px_open_move *open;
   const struct px_kernels *kernels;
   struct px_marks marks; /* of the source */
   uint64_t needed[2];    /* the bits of it that the plan reads */
};

enum tile_kind {
   VARIED,
   PLAIN,
   DONE,
};

/* Samples go to the same sample, and a lone one to all. */
static void
run_samples(const struct px_open_move *open, struct px_job job,
            struct px_rect part, struct px_tally *tally)
{
   const struct px_move *move = open->move;
   struct px_targets targets = {open->target};

   for (unsigned i = 0; i < px_sample_count(move->target); i++) {
      px_run(&job, &targets, part, tally);
      targets.target.data += targets.target.sample_stride_B;
      if (move->source && px_sample_count(move->source) > 1)
         job.source.data += job.source.sample_stride_B;
   }
}

/* The rows of `cells` are all alike, and so are their samples. */
static void
run_plain(const struct run *run, struct px_rect cells, struct px_rect part,
          struct px_tally *tally)
{
   const struct px_open_move *open = run->open;
   const struct px_image *target = &open->target;
   struct px_job job = open->move->job;
   const unsigned pixel_B = job.plan->key.target.pixel_B;

   job.source = px_image_crop(&job.source, job.plan->key.source.pixel_B, cells);
   job.source.stride_B = job.source.sample_stride_B = 0;
   if (job.plan->target.reads || !job.plan->target.writes || job.plan->copies ||
       !pixel_B || px_sample_count(open->move->target) > 1) {
      run_samples(open, job, part, tally);
      return;
   }

   uint8_t *first = px_image_at(target, pixel_B, part.x0, part.y0);
   run_samples(open, job,
               (struct px_rect){part.x0, part.y0, part.x1, part.y0 + 1}, tally);
   run->kernels->copy_rows(first + target->stride_B, target->stride_B, first, 0,
                           (size_t)(part.x1 - part.x0) * pixel_B,
                           (size_t)(part.y1 - part.y0 - 1));
}

static enum tile_kind
kind_of(const struct run *run, int32_t x, int32_t y)
{
   if (run->open->done && BITSET_TEST(run->open->done, y * PX_MAX_TILES + x))
      return DONE;
   if (!run->marks.tiles)
      return VARIED;

   const uint64_t *known = run->marks.tiles[y * run->marks.tiles_x + x].known;
   return (run->needed[0] & ~known[0]) | (run->needed[1] & ~known[1]) ? VARIED
                                                                      : PLAIN;
}

static void
run_tiles(const struct run *run, enum tile_kind kind, struct px_rect memory,
          struct px_rect within, struct px_tally *tally)
{
   const struct px_move *move = run->open->move;
   const struct px_rect cells =
      px_rect_intersect(px_memory_as_cells(move->source, memory), move->cells);
   const struct px_rect part =
      px_placed_area(&move->job.placement, cells, within);

   if (kind == VARIED && !px_rect_is_empty(part))
      run_samples(run->open, move->job, part, tally);
   else if (kind == PLAIN && !px_rect_is_empty(part))
      run_plain(run, cells, part, tally);
}

static struct px_rect
source_tiles(const struct px_move *move, struct px_rect part)
{
   return px_tiles_under(px_cells_in_memory(
      move->source, px_shown_cells(&move->job.placement, move->cells, part)));
}

static void
run_part(const void *data, struct px_rect part, struct px_tally *tally)
{
   const struct run *run = data;
   const struct px_move *move = run->open->move;

   if (!run->marks.tiles && !run->open->done) {
      run_samples(run->open, move->job, part, tally);
      return;
   }

   const struct px_rect tiles = source_tiles(move, part);
   for (int32_t y = tiles.y0; y < tiles.y1; y++) {
      for (int32_t x = tiles.x0, end; x < tiles.x1; x = end) {
         const enum tile_kind kind = kind_of(run, x, y);

         for (end = x + 1; end < tiles.x1 && kind_of(run, end, y) == kind;)
            end++;
         run_tiles(run, kind, px_tile_row(x, end, y), part, tally);
      }
   }
}

/* A clear of depth alone leaves stencil unknown, and a read of depth needs
 * none.
 */
static void
find_marks(struct run *run)
{
   const struct px_move *move = run->open->move;
   const struct px_surface *surface = &move->source->surface;
   const struct px_key *key = &move->job.plan->key;
   const struct px_field *field = key->data == PX_DATA_DEPTH
                                     ? px_layout_find(&key->source, PX_DEPTH)
                                     : NULL;

   if (!surface->resource || key->zoomed ||
       px_rect_area_px(move->area) < MIN_MARKED_PX ||
       !px_rows_are_apart(&run->open->target, move->job.plan))
      return;

   run->marks =
      px_find_marks(surface->resource, surface->level, surface->layer);
   run->needed[0] =
      field ? BITFIELD64_RANGE(field->shift_b, field->size_b) : UINT64_MAX;
   run->needed[1] = field ? 0 : UINT64_MAX;
}

/* The "rows" of the part are rows of tiles, since no two threads may share one.
 */
static void
fill_part(const void *data, struct px_rect tiles, struct px_tally *tally)
{
   const struct run *run = data;
   const struct px_move *move = run->open->move;
   const struct px_surface *surface = &move->target->surface;
   const struct px_image *target = &run->open->target;
   const struct px_plan *plan = move->job.plan;
   const struct px_canvas canvas = {
      surface->resource,
      surface->level,
      surface->layer,
      {px_image_at(target, plan->key.target.pixel_B, 0, 0),
       (uint32_t)target->stride_B, target->sample_stride_B}};
   struct px_rect rect = px_tile_row(tiles.x0, tiles.x1, tiles.y0);

   rect.y1 = tiles.y1 * PX_TILE_PX;
   px_fill(run->kernels, &canvas, px_rect_intersect(rect, move->area),
           move->job.uniforms.patterns[0],
           plan->target.reads ? plan->kept : NULL);
   tally->kernels |= UINT64_C(1) << PX_FILL_ROWS;
}

/* GL leaves a blit over its own source undefined, but programs scroll so. */
static bool
run_over_itself(const struct px_open_move *open)
{
   const struct px_move *move = open->move;
   const struct px_surface *from = &move->source->surface,
                           *to = &move->target->surface;
   const struct px_placement *placement = &move->job.placement;
   struct px_tally tally = {0};

   if (!from->resource || from->resource != to->resource ||
       from->level != to->level || from->layer != to->layer || !move->may_join)
      return false;

   const struct px_rect read =
      px_shown_cells(placement, move->cells, move->area);
   const struct px_rect near = {read.x0 - 1, read.y0 - 1, read.x1 + 1,
                                read.y1 + 1};
   if (px_rect_is_empty(px_rect_intersect(near, move->area)))
      return false;

   if (placement->x.zoom == 1 && placement->y.zoom == 1 &&
       px_sample_count(move->source) == 1) {
      px_run_in_place(&move->job, &(struct px_targets){open->target},
                      move->area, move->area.x0 - read.x0,
                      move->area.y0 - read.y0, &tally);
   } else {
      run_samples(open, move->job, move->area, &tally);
   }
   return true;
}

void
px_run_open_move(struct px_host *host, const struct px_open_move *open)
{
   const struct px_move *move = open->move;
   const struct px_plan *plan = move->job.plan;
   struct run run = {open, &host->kernels};
   const uint64_t time_ps =
      px_rows_are_apart(&open->target, plan)
         ? px_sample_count(move->target) *
              px_estimate_ps(plan, &move->job.placement, move->area)
         : 0;

   if (plan->fills && move->target->surface.resource) {
      px_run_in_parts(host, fill_part, &run, px_tiles_under(move->area),
                      time_ps);
   } else if (!move->source || !run_over_itself(open)) {
      if (move->source)
         find_marks(&run);
      px_run_in_parts(host, run_part, &run, move->area, time_ps);
   }
}

struct resolves {
   struct px_command command;
   const struct px_open_move *moves;
   unsigned count;
};

static uint64_t
resolve_tile(const struct px_command *command, const struct px_tile *tile)
{
   const struct resolves *resolves = (const struct resolves *)command;
   struct px_tally tally = {0};

   for (unsigned i = 0; i < resolves->count; i++) {
      const struct run run = {&resolves->moves[i]};

      run_tiles(&run, VARIED, tile->rect, run.open->move->area, &tally);
   }
   return 0;
}

void
px_resolve_in_scene(struct px_host *host, struct px_open_move *moves,
                    unsigned count, BITSET_WORD *done)
{
   const struct px_rect tiles = source_tiles(moves->move, moves->move->area);
   struct resolves *resolves = px_scene_alloc(host, sizeof(*resolves));
   bool binned = resolves;

   if (resolves)
      *resolves = (struct resolves){{resolve_tile}, moves, count};
   memset(done, 0, BITSET_WORDS(PX_MAX_TILES * PX_MAX_TILES) * sizeof(*done));
   for (int32_t y = tiles.y0; y < tiles.y1 && binned; y++) {
      for (int32_t x = tiles.x0; x < tiles.x1 && binned; x++) {
         if (px_scene_draws_on(host, x, y)) {
            binned =
               px_scene_bin(host, &resolves->command, px_tile_row(x, x + 1, y));
            BITSET_SET(done, y * PX_MAX_TILES + x);
         }
      }
   }

   px_finish(host);
   for (unsigned i = 0; i < count && binned; i++)
      moves[i].done = done;
}
