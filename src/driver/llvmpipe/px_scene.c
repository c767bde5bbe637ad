/* SPDX-License-Identifier: MIT */

/* Order between pixels and triangles.
 *
 * llvmpipe bins geometry into the tiles of a scene, and draws it later on its
 * threads. Waiting for that costs far more than a glyph does. So small work
 * joins the scene: its pixels are copied into scene memory, and each tile that
 * it touches gets a command that runs the plan on that tile's part. Whatever
 * waits for the scene then waits for the pixels too.
 */

#include "driver/px_driver.h"

#include "lp_fence.h"
#include "lp_flush.h"
#include "lp_rast_priv.h"
#include "lp_screen.h"
#include "lp_setup_context.h"

/* For all the scenes that have not run yet. */
#define MAX_QUEUED_B ((size_t)2 * 1024 * 1024)

bool
px_rasterizer_is_idle(struct px_driver *d)
{
   struct llvmpipe_screen *screen = llvmpipe_screen(d->pipe->screen);

   /* Scenes of all contexts run in order, so the last one speaks for them all.
    */
   if (p_atomic_read_relaxed(&screen->rast->queued_scenes) != d->seen_scenes) {
      mtx_lock(&screen->rast_mutex);
      d->seen_scenes = screen->rast->queued_scenes;
      lp_rast_fence(screen->rast, &d->last_fence);
      mtx_unlock(&screen->rast_mutex);
      d->last_fence_passed = false;
   }

   if (!d->last_fence_passed)
      d->last_fence_passed = lp_fence_signalled(d->last_fence);
   return d->last_fence_passed;
}

bool
px_is_pending(struct px_driver *d, unsigned buffers)
{
   const struct lp_setup_context *setup = d->lp->setup;

   if (setup->state == SETUP_ACTIVE)
      return true;
   if (setup->state == SETUP_CLEARED) {
      const unsigned colors = buffers & BITFIELD_MASK(PX_ZS_BUFFER);
      const unsigned clears =
         colors * PIPE_CLEAR_COLOR0 |
         (buffers >> PX_ZS_BUFFER & 1 ? PIPE_CLEAR_DEPTHSTENCIL : 0);

      if (setup->clear.flags & clears)
         return true;
   }
   return !px_rasterizer_is_idle(d);
}

void
px_finish(struct px_driver *d)
{
   d->awaits_scene = true;
   llvmpipe_finish(d->pipe, __func__);
   d->awaits_scene = false;
}

void
px_wait_for_resource(struct px_driver *d, struct pipe_resource *resource,
                     bool to_write)
{
   /* llvmpipe takes any bound buffer to be in use, even with nothing to do. */
   if (d->lp->setup->state == SETUP_FLUSHED && px_rasterizer_is_idle(d))
      return;

   d->awaits_scene = true;
   llvmpipe_flush_resource(d->pipe, resource, 0, !to_write, true, false,
                           __func__);
   d->awaits_scene = false;
}

static struct px_plane
scene_plane(const struct lp_scene_surface *surface)
{
   return (struct px_plane){surface->map, surface->stride,
                            surface->sample_stride};
}

static void
run_on_tile(struct lp_rasterizer_task *task, const void *data)
{
   const struct px_command *command = data;
   const struct lp_scene *scene = task->scene;
   struct px_tile tile;

   if (!command->run)
      return;

   tile.rect = (struct px_rect){(int32_t)task->x, (int32_t)task->y,
                                (int32_t)(task->x + task->width),
                                (int32_t)(task->y + task->height)};
   tile.fb = &scene->fb;
   for (unsigned i = 0; i < scene->fb.nr_cbufs; i++)
      tile.planes[i] = scene_plane(&scene->cbufs[i]);
   tile.planes[PX_ZS_BUFFER] = scene_plane(&scene->zsbuf);
   task->thread_data.vis_counter += command->run(command, &tile);
}

static bool
has_room(struct px_driver *d, const struct lp_scene *scene)
{
   if (scene->fence->id != d->scene_id) {
      d->scene_id = scene->fence->id;
      d->earlier_scenes_B += d->scene_B;
      d->scene_B = 0;
   }
   if (d->scene_B + d->earlier_scenes_B > MAX_QUEUED_B &&
       px_rasterizer_is_idle(d))
      d->earlier_scenes_B = 0;
   return d->scene_B + d->earlier_scenes_B <= MAX_QUEUED_B;
}

void *
px_scene_alloc(struct px_driver *d, size_t size_B)
{
   struct lp_setup_context *setup = d->lp->setup;

   if ((d->debug & PX_DEBUG_NOQUEUE) ||
       (setup->state != SETUP_ACTIVE && !lp_setup_begin_scene(setup)) ||
       !has_room(d, setup->scene))
      return NULL;

   /* llvmpipe puts its command blocks wherever the last allocation ended. */
   size_B = ALIGN_POT(size_B, sizeof(uint64_t));
   d->scene_B += size_B;
   return lp_scene_alloc_aligned(setup->scene, size_B, sizeof(uint64_t));
}

bool
px_scene_bin(struct px_driver *d, struct px_command *command,
             struct px_rect rect)
{
   const union lp_rast_cmd_arg call = {.call = {run_on_tile, command}};

   for (int32_t y = rect.y0 >> TILE_ORDER; y << TILE_ORDER < rect.y1; y++) {
      for (int32_t x = rect.x0 >> TILE_ORDER; x << TILE_ORDER < rect.x1; x++) {
         /* Calls cannot be taken back, but they can be left nothing to do. */
         if (!lp_scene_bin_command(d->lp->setup->scene, x, y, LP_RAST_OP_CALL,
                                   call)) {
            command->run = NULL;
            return false;
         }
         d->scene_B += sizeof(call) + 1;
      }
   }
   return true;
}
