/* SPDX-License-Identifier: MIT */

/* Splits large rectangles across llvmpipe's compute pool, whose threads sleep
 * when idle. The calling thread works too.
 */

#include "driver/px_driver.h"

#include "lp_cs_tpool.h"
#include "lp_screen.h"
#include "util/u_atomic.h"

/* In the units of px_plan::cost: about 80 microseconds of work. In a virtual
 * machine it takes half that to wake a thread.
 */
#define COST_PER_THREAD ((uint64_t)6 << 20)

/* More parts than threads, so that one which wakes late takes fewer. */
#define PARTS_PER_THREAD 4

struct parts {
   px_part_function *run;
   const void *data;
   struct px_rect area;
   int32_t rows, count;

   int32_t taken;
   struct px_tally tally;
};

static void
take_parts(void *data, UNUSED int iteration, UNUSED struct lp_cs_local_mem *mem)
{
   struct parts *parts = data;
   struct px_tally tally = {0};
   int32_t i;

   while ((i = p_atomic_fetch_add(&parts->taken, 1)) < parts->count) {
      struct px_rect part = parts->area;

      part.y0 += i * parts->rows;
      part.y1 = part.y0 + parts->rows;
      parts->run(parts->data, px_rect_intersect(part, parts->area), &tally);
   }
   p_atomic_add(&parts->tally.fragments, tally.fragments);
}

static struct px_tally
run_on_threads(struct llvmpipe_screen *screen, struct parts *parts,
               int32_t threads)
{
   const int32_t rows = parts->area.y1 - parts->area.y0;

   parts->rows = DIV_ROUND_UP(rows, threads * PARTS_PER_THREAD);
   parts->count = DIV_ROUND_UP(rows, parts->rows);

   /* One more than is needed, since the scheduler often wakes the first on the
    * caller's own core. If this fails, the caller takes all the parts.
    */
   struct lp_cs_tpool_task *task =
      lp_cs_tpool_queue_task(screen->cs_tpool, take_parts, parts, threads);
   take_parts(parts, 0, NULL);
   lp_cs_tpool_wait_for_task(screen->cs_tpool, &task);
   return parts->tally;
}

struct px_tally
px_run_in_parts(struct px_driver *d, px_part_function *run, const void *data,
                struct px_rect area, uint64_t cost)
{
   struct llvmpipe_screen *screen = llvmpipe_screen(d->pipe->screen);
   const uint64_t threads = MIN2(cost / COST_PER_THREAD, screen->num_threads);
   struct px_tally tally = {0};

   if (threads > 1) {
      struct parts parts = {run, data, area};
      return run_on_threads(screen, &parts, (int32_t)threads);
   }

   run(data, area, &tally);
   if (d->debug & PX_DEBUG_KERNELS)
      px_stats_count_kernels(tally.kernels);
   return tally;
}
