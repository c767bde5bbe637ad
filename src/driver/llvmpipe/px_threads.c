/* SPDX-License-Identifier: MIT */

/* Splits large rectangles across llvmpipe's compute pool, whose threads sleep
 * when idle. The calling thread works too, and waits for no thread that has
 * not woken by the time the work is done.
 */

#include "driver/px_driver.h"

#include <stdatomic.h>

#include "lp_screen.h"
#include "util/os_time.h"

/* In a virtual machine it takes about half of this to wake a thread. */
#define PS_PER_THREAD ((uint64_t)40 * 1000 * 1000)

/* Short parts let the threads finish together. */
#define PS_PER_PART ((uint64_t)20 * 1000 * 1000)
#define MAX_PARTS_PER_THREAD 8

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

static struct lp_cs_tpool *
pool_of(const struct px_driver *d)
{
   return llvmpipe_screen(d->pipe->screen)->cs_tpool;
}

void
px_init_crew(struct px_driver *d)
{
   d->crew.task = (struct lp_cs_tpool_task){
      .work = help, .data = &d->crew, .iter_per_thread = 1};
   cnd_init(&d->crew.task.finish);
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
wait_for_crew(struct px_driver *d)
{
   mtx_lock(&pool_of(d)->m);
   dismiss_crew(pool_of(d), &d->crew.task);
   mtx_unlock(&pool_of(d)->m);
}

void
px_destroy_crew(struct px_driver *d)
{
   wait_for_crew(d);
   cnd_destroy(&d->crew.task.finish);
}

/* The pool's own way to queue a task wakes all its threads. Each wake-up costs
 * the caller time, and one too many takes the caller's core.
 */
static void
call_crew(struct px_driver *d, struct px_parts *parts, unsigned helpers)
{
   struct lp_cs_tpool *pool = pool_of(d);
   struct lp_cs_tpool_task *task = &d->crew.task;

   mtx_lock(&pool->m);
   dismiss_crew(pool, task);
   d->crew.parts = parts;
   task->iter_total = helpers;
   task->iter_start = task->iter_finished = 0;
   list_addtail(&task->list, &pool->workqueue);
   mtx_unlock(&pool->m);

   /* A helper that did not come is likely to wait behind the caller, on its
    * core. Another thread may be placed better.
    */
   for (unsigned i = 0; i < helpers + d->crew.stayed_away; i++)
      cnd_signal(&pool->new_work);
}

unsigned
px_paying_threads(const struct px_driver *d, uint64_t time_ps)
{
   return MIN2(time_ps / PS_PER_THREAD,
               llvmpipe_screen(d->pipe->screen)->num_threads);
}

struct px_tally
px_run_in_bands(struct px_driver *d, px_part_function *run, const void *data,
                struct px_rect area, int32_t rows, unsigned threads)
{
   struct px_parts parts = {run, data, area, rows,
                            DIV_ROUND_UP(area.y1 - area.y0, rows)};

   call_crew(d, &parts, threads - 1);
   take_parts(&parts, true);
   d->crew.parts = NULL;
   d->crew.stayed_away = !parts.taken_from_top;

   const int64_t patience_ns = os_time_get_nano() + MAX_SPIN_NS;
   while (d->crew.helping && os_time_get_nano() < patience_ns)
      thrd_yield();
   if (d->crew.helping)
      wait_for_crew(d);
   return (struct px_tally){.fragments = parts.fragments};
}

struct px_tally
px_run_in_parts(struct px_driver *d, px_part_function *run, const void *data,
                struct px_rect area, uint64_t time_ps)
{
   const unsigned threads = px_paying_threads(d, time_ps);
   struct px_tally tally = {0};

   if (threads > 1) {
      const int32_t count = (int32_t)MIN2(
         time_ps / PS_PER_PART, (uint64_t)threads * MAX_PARTS_PER_THREAD);
      return px_run_in_bands(d, run, data, area,
                             DIV_ROUND_UP(area.y1 - area.y0, count), threads);
   }

   run(data, area, &tally);
   if (d->debug & PX_DEBUG_KERNELS)
      px_stats_count_kernels(tally.kernels);
   return tally;
}
