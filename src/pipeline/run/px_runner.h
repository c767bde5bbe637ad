/* SPDX-License-Identifier: MIT */

/* The state of one px_run(), and how it gives the kernels their spans.
 *
 * Kernels take whole blocks of pixels. Where a row has whole blocks, they work
 * on its memory directly. What is left of each row, which for a glyph is all of
 * it, is packed with the same part of the next rows into a bounce buffer. So
 * tails are handled here and nowhere else, and a small image is one span.
 */

#ifndef PX_RUNNER_H
#define PX_RUNNER_H

#include <string.h>

#include "pipeline/run/px_run.h"

#define PX_REGISTER_COUNT (PX_FIRST_TEMPORARY + PX_MAX_TEMPORARIES)

/* The slack lets the bit kernels overrun, and keeps the same offset of two
 * registers from looking like one address to the CPU.
 */
struct px_buffer {
   _Alignas(64) uint8_t bytes[PX_REGISTER_B + 5 * PX_MAX_BLOCK_PX];
};

struct px_runner {
   const struct px_plan *plan;
   const struct px_kernels *kernels;
   const struct px_job *job;
   const struct px_targets *targets;
   struct px_tally tally;
   bool looks_ahead;     /* see px_run_looking_ahead() */
   int32_t chunk_px;     /* no more than the plan's */
   const uint8_t *ahead; /* source bytes that the next fragments may fetch */
   size_t ahead_B;
   uint8_t *at[PX_REGISTER_COUNT];
   struct px_buffer temporaries[PX_MAX_TEMPORARIES];
   struct px_buffer bounce[PX_ZS + 1 - PX_SOURCE];
};

#define PX_USE_KERNEL(runner, kernel)                                          \
   ((runner)->tally.kernels |= UINT64_C(1) << (kernel))

static inline uint8_t *
px_bounce_buffer(struct px_runner *r, unsigned plane)
{
   return r->bounce[plane - PX_SOURCE].bytes;
}

static inline size_t
px_whole_blocks(const struct px_runner *r, size_t count_px)
{
   const size_t mask = r->kernels->block_px - 1;
   return (count_px + mask) & ~mask;
}

static inline void
px_run_steps(const struct px_step *step, const struct px_step *end,
             uint8_t *const *at, size_t count_px)
{
   for (; step < end; step++) {
      step->run(&step->args, at[step->out], at[step->in[0]], at[step->in[1]],
                at[step->in[2]], count_px);
   }
}

/* px_spans.c */

/* Runs the fragment steps on a span that lies in a row of the targets.
 *
 * Steps take turns, so memory would lie idle while one computes, and the core
 * while one waits for pixels. Between the steps, this asks for the same part of
 * the next row. A core has room for only some twenty lines on their way, so the
 * span should be short.
 */
void px_run_looking_ahead(struct px_runner *r, size_t count_px);

/* The source lies over the area. */
void px_run_unzoomed(struct px_runner *r, const struct px_image *source,
                     struct px_rect area);

/* Points the source registers at these cells, as one span. */
void px_fetch_source(struct px_runner *r, const struct px_image *source,
                     struct px_rect cells);

/* Runs the fragment steps on these pixels, as one span. */
void px_run_fragments(struct px_runner *r, struct px_rect pixels);

/* The same for whole blocks of one row, in place. It is the inner loop. */
static inline void
px_run_blocks(struct px_runner *r, int32_t x, int32_t y, size_t count_px)
{
   const struct px_plan *plan = r->plan;

   if (plan->target.reads || plan->target.writes) {
      r->at[PX_TARGET] =
         px_image_at(&r->targets->target, plan->key.target.pixel_B, x, y);
   }
   if (plan->zs.reads || plan->zs.writes)
      r->at[PX_ZS] = px_image_at(&r->targets->zs, plan->key.zs.pixel_B, x, y);
   if (r->looks_ahead) {
      px_run_looking_ahead(r, count_px);
      return;
   }
   px_run_steps(plan->steps + plan->first_fragment_step,
                plan->steps + plan->step_count, r->at, count_px);
}

/* Whether px_run_blocks() can stand in for px_run_fragments(). */
static inline bool
px_can_run_blocks(const struct px_plan *plan)
{
   return !plan->counted && (plan->key.target.pixel_B || !plan->target.writes);
}

/* Runs the image steps. The last writes to `out`, unless that is NULL. */
static inline void
px_run_image_steps(struct px_runner *r, uint8_t *out, size_t count_px)
{
   const struct px_step *first = r->plan->steps + r->plan->first_image_step;
   const struct px_step *end = r->plan->steps + r->plan->first_fragment_step;

   px_run_steps(first, out ? end - 1 : end, r->at, count_px);
   if (out) {
      end[-1].run(&end[-1].args, out, r->at[end[-1].in[0]],
                  r->at[end[-1].in[1]], r->at[end[-1].in[2]], count_px);
   }
}

/* px_filter.c */
void px_run_filtered(struct px_runner *r, struct px_rect area);

/* px_routes.c */

#define PX_STRIP_PX 2048

/* How the last image step and the zoom of a strip run as one PX_ROUTE. */
struct px_routes {
   unsigned windows; /* 0 if they cannot */
   uint8_t input;    /* the register that they start from */
   bool is_direct;   /* which is the source itself, with no step before */
   const struct px_step *end; /* of the steps that still run */
   struct px_shuffle shuffle;
   uint32_t controls[PX_STRIP_PX];
   int32_t offsets_B[PX_STRIP_PX];
};

/* Sets all but the last two members. Neighbouring columns differ by `step`. */
void px_choose_routes(const struct px_runner *r, unsigned step,
                      struct px_routes *routes);

/* Sets those, for count_px columns. */
void px_lay_routes(const struct px_runner *r, const int32_t *columns,
                   size_t count_px, struct px_routes *routes);

/* px_zoom.c */

/* Gives each of count_px pixels its cell, from in_count_px cells that start
 * with `first`. Neighbouring columns differ by at most `step`.
 */
void px_spread(struct px_runner *r, unsigned step, uint8_t *out,
               const uint8_t *in, unsigned pixel_B, size_t in_count_px,
               int32_t first, const int32_t *columns, size_t count_px);

/* Widens a row's run of cells to whole blocks where the source has them, and
 * fetches it. Returns its span, whose first cell is then cells->x0.
 */
size_t px_fetch_cells(struct px_runner *r, struct px_rect *cells);

/* Gives the zoomed span to each row of `pixels`. */
void px_give_to_rows(struct px_runner *r, struct px_rect pixels);

/* Where the zoomed span of one row can go straight to the target, or NULL. */
uint8_t *px_zoom_in_place(const struct px_runner *r, struct px_rect pixels);

void px_run_zoomed(struct px_runner *r, struct px_rect area);

#endif
