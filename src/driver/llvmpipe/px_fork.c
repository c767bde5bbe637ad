/* SPDX-License-Identifier: MIT */

/* A child of fork() has all the memory of its parent, and one thread.
 *
 * So the parent first lets its threads finish, and holds every lock that guards
 * what contexts share. The child is left with screens that have no threads, and
 * can destroy them or exit. It starts new ones only when it has work for them,
 * as it may be about to exec, or to unshare, which needs a single thread.
 */

#include "driver/llvmpipe/px_fork.h"
#include "driver/llvmpipe/px_seam.h"

#include <pthread.h>

#include "util/disk_cache.h"
#include "util/disk_cache_os.h"
#include "util/u_call_once.h"
#include "util/u_dynarray.h"
#include "util/u_memory.h"

struct carried_screen {
   struct list_head link;
   struct llvmpipe_screen *screen;
   bool lost_threads;

   /* What new threads replaced. Other threads may still be looking at these. */
   struct lp_rasterizer *old_rast;
   struct lp_cs_tpool *old_pool;
};

atomic_bool px_threads_are_lost;

/* The mutex guards both, and is held across a fork. */
static mtx_t screens_mutex;
static struct list_head screens = {&screens, &screens};
static struct util_dynarray held_locks;

static struct util_queue *
cache_queue(const struct llvmpipe_screen *screen)
{
   struct disk_cache *cache = screen->disk_shader_cache;

   return cache && util_queue_is_initialized(&cache->cache_queue)
             ? &cache->cache_queue
             : NULL;
}

static void
hold(mtx_t *lock)
{
   mtx_t **slot = util_dynarray_grow(&held_locks, mtx_t *, 1);

   if (slot) {
      mtx_lock(lock);
      *slot = lock;
   }
}

/* The threads take the locks of scenes, so those come after the wait. */
static void
bring_to_rest(struct llvmpipe_screen *screen)
{
   hold(&screen->late_mutex);
   if (!screen->late_init_done)
      return;

   struct util_queue *queue = cache_queue(screen);
   if (queue) {
      util_queue_finish(queue);
      hold(&queue->lock);
   }

   hold(&screen->ctx_mutex);
   hold(&screen->rast_mutex);
   if (screen->rast->last_fence)
      lp_fence_wait(screen->rast->last_fence);
   hold(&screen->cs_mutex);
   hold(&screen->cs_tpool->m);

   list_for_each_entry(struct llvmpipe_context, lp, &screen->ctx_list, list)
   {
      for (int i = 0; i < lp->setup->num_active_scenes; i++)
         hold(&lp->setup->scenes[i]->mutex);
   }
}

static void
before_fork(void)
{
   mtx_lock(&screens_mutex);
   list_for_each_entry(struct carried_screen, carried, &screens, link)
      bring_to_rest(carried->screen);
}

static void
release_locks(void)
{
   util_dynarray_foreach(&held_locks, mtx_t *, lock) mtx_unlock(*lock);
   util_dynarray_fini(&held_locks);
   mtx_unlock(&screens_mutex);
}

/* Any context may have been testing any other's fence. */
static void
renew_fence(struct lp_fence *fence)
{
   if (fence) {
      mtx_init(&fence->mutex, mtx_plain);
      cnd_init(&fence->signalled);
   }
}

static void
disown_context_threads(struct llvmpipe_context *lp)
{
   struct px_seam *seam = px_seam_of(&lp->pipe);

   for (int i = 0; i < lp->setup->num_active_scenes; i++)
      renew_fence(lp->setup->scenes[i]->fence);
   if (!seam)
      return;

   struct px_crew *crew = &seam->crew;

   renew_fence(seam->last.fence);
   crew->task.iter_total = crew->task.iter_start = crew->task.iter_finished = 0;
   crew->helping = 0;
   cnd_init(&crew->task.finish);
}

/* A condition would go on counting the threads that slept on it. */
static void
disown_threads(struct llvmpipe_screen *screen)
{
   struct lp_rasterizer *rast = screen->rast;
   struct lp_cs_tpool *pool = screen->cs_tpool;
   struct util_queue *queue = cache_queue(screen);

   for (unsigned i = 1; i < rast->num_threads; i++)
      align_free(rast->tasks[i].thread_data.cache);
   rast->num_threads = 0;
   renew_fence(rast->last_fence);

   pool->num_threads = 0;
   list_inithead(&pool->workqueue);
   cnd_init(&pool->new_work);

   if (queue) {
      queue->num_threads = 0;
      cnd_init(&queue->has_queued_cond);
      cnd_init(&queue->has_space_cond);
   }

   list_for_each_entry(struct llvmpipe_context, lp, &screen->ctx_list, list)
      disown_context_threads(lp);
}

static void
in_child(void)
{
   list_for_each_entry(struct carried_screen, carried, &screens, link)
   {
      if (carried->screen->late_init_done) {
         disown_threads(carried->screen);
         carried->lost_threads = true;
         px_threads_are_lost = true;
      }
   }
   release_locks();
}

static void
drop_old_threads(struct carried_screen *carried)
{
   if (carried->old_rast)
      lp_rast_destroy(carried->old_rast);
   lp_cs_tpool_destroy(carried->old_pool);
   carried->old_rast = NULL;
   carried->old_pool = NULL;
}

/* Where this fails, the callers do the work of the missing threads. */
static void
restart_threads(struct carried_screen *carried)
{
   struct llvmpipe_screen *screen = carried->screen;
   struct lp_rasterizer *rast = lp_rast_create(screen->num_threads);
   struct lp_cs_tpool *pool = lp_cs_tpool_create(screen->num_threads);
   struct util_queue *queue = cache_queue(screen);

   drop_old_threads(carried);
   if (rast) {
      mtx_lock(&screen->rast_mutex);
      carried->old_rast = screen->rast;
      rast->queued_scenes = screen->rast->queued_scenes;
      lp_rast_fence(screen->rast, &rast->last_fence);
      p_atomic_set(&screen->rast, rast);
      mtx_unlock(&screen->rast_mutex);
   }
   if (pool) {
      carried->old_pool = screen->cs_tpool;
      p_atomic_set(&screen->cs_tpool, pool);
   }
   if (queue)
      util_queue_adjust_num_threads(queue, 1, false);
   carried->lost_threads = false;
}

void
px_restart_threads(void)
{
   mtx_lock(&screens_mutex);
   list_for_each_entry(struct carried_screen, carried, &screens, link)
   {
      if (carried->lost_threads)
         restart_threads(carried);
   }
   px_threads_are_lost = false;
   mtx_unlock(&screens_mutex);
}

static void
watch_forks(void)
{
   mtx_init(&screens_mutex, mtx_plain);
   pthread_atfork(before_fork, release_locks, in_child);
}

bool
px_carry_over_forks(struct llvmpipe_screen *screen)
{
   static util_once_flag once = UTIL_ONCE_FLAG_INIT;
   struct carried_screen *carried = calloc(1, sizeof(*carried));

   util_call_once(&once, watch_forks);
   if (!carried)
      return false;

   carried->screen = screen;
   mtx_lock(&screens_mutex);
   list_addtail(&carried->link, &screens);
   mtx_unlock(&screens_mutex);
   return true;
}

void
px_forget_screen(struct llvmpipe_screen *screen)
{
   mtx_lock(&screens_mutex);
   list_for_each_entry_safe(struct carried_screen, carried, &screens, link)
   {
      if (carried->screen == screen) {
         drop_old_threads(carried);
         list_del(&carried->link);
         free(carried);
      }
   }
   mtx_unlock(&screens_mutex);
}
