/* SPDX-License-Identifier: MIT */

/* Splits large rectangles across llvmpipe's compute pool, whose threads sleep
 * when idle. The calling thread works too, and waits for no thread that has
 * not woken by the time the work is done.
 */

#include "driver/llvmpipe/px_fork.h"
#include "driver/llvmpipe/px_seam.h"

#include <stdatomic.h>

#include "util/os_time.h"

/* Sleeping would add a wake-up to the last parts, which end within this. */
#define MAX_SPIN_NS 100000

struct px_parts {
   px_part_function *run;
   const void *data;
   struct px_rect area;
   int32_t rows, count;

   atomic_int taken, taken_from_top;
   _Atomic uint64_t fragments;
};

/* The caller works upwards and the others downwards. So from one frame to the
 * next, most rows stay in the cache of the same core.
 */
static void
take_parts(struct px_parts *parts, bool is_caller)
{
   struct px_tally tally = {0};

   for (int32_t own = 0; parts->taken++ < parts->count; own++) {
      const int32_t i =
         is_caller ? own : parts->count - ++parts->taken_from_top;
      struct px_rect part = parts->area;

      part.y0 += i * parts->rows;
      part.y1 = part.y0 + parts->rows;
      parts->run(parts->data, px_rect_intersect(part, parts->area), &tally);
   }
   parts->fragments += tally.fragments;
}

/* A thread that wakes late finds no parts, or those of a later call. */
static void
help(void *data, UNUSED int iteration, UNUSED struct lp_cs_local_mem *mem)
{
   struct px_crew *crew = data;

   crew->helping++;
   struct px_parts *parts = crew->parts;
   if (parts)
      take_parts(parts, false);
   crew->helping--;
}

void
px_init_crew(struct px_crew *crew)
{
   crew->task = (struct lp_cs_tpool_task){
      .work = help, .data = crew, .iter_per_thread = 1};
   cnd_init(&crew->task.finish);
}

/* Withdraws the calls that no thread has answered, and waits for the rest. The
 * pool must be locked.
 */
static void
dismiss_crew(struct lp_cs_tpool *pool, struct lp_cs_tpool_task *task)
{
   if (task->iter_start < task->iter_total)
      list_del(&task->list);
   task->iter_total = task->iter_start;
   while (task->iter_finished < task->iter_total)
      cnd_wait(&task->finish, &pool->m);
}

static void
wait_for_crew(struct px_seam *seam)
{
   struct lp_cs_tpool *pool = px_screen_of(seam)->cs_tpool;

   mtx_lock(&pool->m);
   dismiss_crew(pool, &seam->crew.task);
   mtx_unlock(&pool->m);
}

void
px_destroy_crew(struct px_seam *seam)
{
   wait_for_crew(seam);
   cnd_destroy(&seam->crew.task.finish);
}

/* The pool's own way to queue a task wakes all its threads. Each wake-up costs
 * the caller time, and one too many takes the caller's core.
 */
static void
call_crew(struct px_seam *seam, struct px_parts *parts, unsigned helpers)
{
   struct lp_cs_tpool *pool = px_screen_of(seam)->cs_tpool;
   struct lp_cs_tpool_task *task = &seam->crew.task;

   mtx_lock(&pool->m);
   dismiss_crew(pool, task);
   seam->crew.parts = parts;
   task->iter_total = helpers;
   task->iter_start = task->iter_finished = 0;
   list_addtail(&task->list, &pool->workqueue);
   mtx_unlock(&pool->m);

   /* A helper that did not come is likely to wait behind the caller, on its
    * core. Another thread may be placed better.
    */
   for (unsigned i = 0; i < helpers + seam->crew.stayed_away; i++)
      cnd_signal(&pool->new_work);
}

static void
launch_grid(struct pipe_context *pipe, const struct pipe_grid_info *grid)
{
   px_need_threads();
   px_seam_of(pipe)->stock.launch_grid(pipe, grid);
}

static void
flush(struct pipe_context *pipe, struct pipe_fence_handle **fence,
      unsigned flags)
{
   const struct px_host *host = px_host_of(pipe);
   const struct pipe_surface *target = host->bound.fb->cbufs[0];

   host->seam->awaits_scene = !(flags & PIPE_FLUSH_DEFERRED) && target &&
                              target->texture == host->base.read_after_flush;
   host->seam->stock.flush(pipe, fence, flags);
   host->seam->awaits_scene = false;
}

void
px_watch_threaded_work(struct pipe_context *pipe)
{
   px_need_threads();
   pipe->launch_grid = launch_grid;
   pipe->flush = flush;
}

unsigned
px_thread_count(const struct px_host *host)
{
   return px_screen_of(host->seam)->num_threads;
}

struct px_tally
px_run_in_bands(struct px_host *host, px_part_function *run, const void *data,
                struct px_rect area, int32_t rows, unsigned threads)
{
   struct px_seam *seam = host->seam;
   struct px_parts parts = {run, data, area, rows,
                            DIV_ROUND_UP(area.y1 - area.y0, rows)};

   px_need_threads();
   call_crew(seam, &parts, threads - 1);
   take_parts(&parts, true);
   seam->crew.parts = NULL;
   seam->crew.stayed_away = !parts.taken_from_top;

   const int64_t patience_ns = os_time_get_nano() + MAX_SPIN_NS;
   while (seam->crew.helping && os_time_get_nano() < patience_ns)
      thrd_yield();
   if (seam->crew.helping)
      wait_for_crew(seam);
   return (struct px_tally){.fragments = parts.fragments};
}
