/* SPDX-License-Identifier: MIT */

/* A read must wait for the pending scene. Left to llvmpipe, that takes a
 * wake-up of its threads, a barrier and a wake-up of the caller, which together
 * cost more than a small frame does. So the caller draws the tiles itself, and
 * the threads that will help with the read join in as they wake.
 */

#include "driver/llvmpipe/px_fork.h"
#include "driver/llvmpipe/px_seam.h"
#include "driver/llvmpipe/px_stack.h"

#include <stdatomic.h>

#include "pixelpipe/fpu.h"

struct awaited_scene {
   struct lp_scene *scene;
   atomic_uint *busy_numbers;
};

/* Queries keep a total for each thread's number, so no two may share one. */
static unsigned
take_number(atomic_uint *busy)
{
   static_assert(LP_MAX_THREADS <= 32, "a bit for each thread");

   for (;;) {
      const unsigned number = (unsigned)ffs((int)~*busy) - 1;

      if (!(atomic_fetch_or(busy, 1u << number) >> number & 1))
         return number;
   }
}

/* The "rows" of the part are tiles, in the order of the scene's bins. */
static void
draw_tiles(const void *data, struct px_rect part, UNUSED struct px_tally *tally)
{
   const struct awaited_scene *awaited = data;
   struct lp_scene *scene = awaited->scene;
   const int32_t tiles_x = (int32_t)scene->tiles_x;

   for (int32_t i = part.y0; i < part.y1; i++) {
      if (!lp_scene_get_bin(scene, i % tiles_x, i / tiles_x)->head)
         continue;

      struct lp_rasterizer_task task = {
         .scene = scene,
         .thread_index = take_number(awaited->busy_numbers),
      };
      const uint64_t fpu = px_fpu_get();

      /* As on llvmpipe's own threads. */
      px_fpu_set(PX_FPU_DEFAULT);
      util_fpstate_set_denorms_to_zero(util_fpstate_get());
      lp_rast_tile(&task, i % tiles_x, i / tiles_x);
      px_fpu_set(fpu);
      *awaited->busy_numbers &= ~(1u << task.thread_index);
   }
}

/* From the first tile with anything to do, to the last. */
static struct px_rect
used_tiles(struct lp_scene *scene)
{
   struct px_rect used = {0, 0, 1, 0};

   for (unsigned y = 0; y < scene->tiles_y; y++) {
      for (unsigned x = 0; x < scene->tiles_x; x++) {
         if (!lp_scene_get_bin(scene, x, y)->head)
            continue;
         if (!used.y1)
            used.y0 = (int32_t)(y * scene->tiles_x + x);
         used.y1 = (int32_t)(y * scene->tiles_x + x) + 1;
      }
   }
   return used;
}

static bool
falls_to_caller(struct px_seam *seam, const struct lp_scene *scene)
{
   const struct llvmpipe_screen *screen = px_screen_of(seam);

   /* A fence counts on all the threads, and the system may have refused some.
    */
   if (screen->rast->num_threads < screen->num_threads)
      return true;

   return seam->awaits_scene && !screen->rast->no_rast &&
          (!scene->frag_shaders || px_stack_is_ample()) &&
          px_rasterizer_is_idle(seam);
}

bool
px_rasterize_awaited(struct lp_scene *scene)
{
   struct px_seam *seam = px_seam_of(scene->pipe);
   const struct llvmpipe_screen *screen = llvmpipe_screen(scene->pipe->screen);

   px_need_threads();
   if (!seam || !falls_to_caller(seam, scene))
      return false;

   atomic_uint busy_numbers = 0;
   const struct awaited_scene awaited = {scene, &busy_numbers};
   const struct px_rect tiles = used_tiles(scene);
   const unsigned threads =
      MIN2(screen->num_threads, (unsigned)(tiles.y1 - tiles.y0));

   scene->fence->issued = true;
   lp_scene_begin_rasterization(scene);
   if (threads > 1)
      px_run_in_bands(px_host_of(scene->pipe), draw_tiles, &awaited, tiles, 1,
                      threads);
   else
      draw_tiles(&awaited, tiles, NULL);

   for (unsigned i = 0; i < scene->fence->rank; i++)
      lp_fence_signal(scene->fence);
   return true;
}
