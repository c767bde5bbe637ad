/* SPDX-License-Identifier: MIT */

/* Order between pixels and triangles.
 *
 * llvmpipe bins geometry into the tiles of a scene, and draws it later on its
 * threads. Waiting for that costs far more than a glyph does. So small work
 * joins the scene: its pixels are copied into scene memory, and each tile that
 * it touches gets a command that runs the plan on that tile's part. Whatever
 * waits for the scene then waits for the pixels too.
 */

#include "driver/llvmpipe/px_seam.h"

#include "lp_flush.h"

/* For all the scenes that have not run yet. */
#define MAX_QUEUED_B ((size_t)2 * 1024 * 1024)

static_assert(PX_MAX_SCENE_ALLOC_B <= DATA_BLOCK_SIZE, "it must fit a block");

static ATTRIBUTE_NOINLINE bool
last_scene_is_done(struct px_seam *seam)
{
   struct llvmpipe_screen *screen = px_screen_of(seam);
   struct px_last_scene *last = &seam->last;

   /* Scenes of all contexts run in order, so the last speaks for them all. */
   if (p_atomic_read_relaxed(&screen->rast->queued_scenes) != last->number) {
      mtx_lock(&screen->rast_mutex);
      last->number = screen->rast->queued_scenes;
      lp_rast_fence(screen->rast, &last->fence);
      mtx_unlock(&screen->rast_mutex);
   }

   if (last->fence && lp_fence_signalled(last->fence))
      lp_fence_reference(&last->fence, NULL);
   return !last->fence;
}

/* Each glyph asks, and the answer is mostly known. */
bool
px_rasterizer_is_idle(struct px_seam *seam)
{
   return (!seam->last.fence &&
           p_atomic_read_relaxed(&px_screen_of(seam)->rast->queued_scenes) ==
              seam->last.number) ||
          last_scene_is_done(seam);
}

bool
px_is_pending(struct px_host *host, unsigned buffers)
{
   const struct lp_setup_context *setup = host->seam->lp->setup;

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
   return !px_rasterizer_is_idle(host->seam);
}

/* Within a draw, the vertices on their way to the scene must not be flushed. */
void
px_finish(struct px_host *host)
{
   struct px_seam *seam = host->seam;

   seam->awaits_scene = true;
   if (seam->is_in_draw) {
      lp_setup_flush(seam->lp->setup, __func__);
      if (!px_rasterizer_is_idle(seam))
         lp_fence_wait(seam->last.fence);
   } else {
      llvmpipe_finish(&seam->lp->pipe, __func__);
   }
   seam->awaits_scene = false;
}

void
px_wait_for_resource(struct px_host *host, struct pipe_resource *resource,
                     bool to_write)
{
   /* llvmpipe takes any bound buffer to be in use, even with nothing to do. */
   if (host->seam->lp->setup->state == SETUP_FLUSHED &&
       px_rasterizer_is_idle(host->seam))
      return;

   host->seam->awaits_scene = true;
   llvmpipe_flush_resource(&host->seam->lp->pipe, resource, 0, !to_write, true,
                           false, __func__);
   host->seam->awaits_scene = false;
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
      tile.planes[i] = px_scene_plane(&scene->cbufs[i]);
   tile.planes[PX_ZS_BUFFER] = px_scene_plane(&scene->zsbuf);
   task->thread_data.vis_counter += command->run(command, &tile);
}

static bool
has_room(struct px_seam *seam, const struct lp_scene *scene)
{
   struct px_queued_bytes *q = &seam->queued;

   if (scene->fence->id != q->scene_id)
      *q = (struct px_queued_bytes){scene->fence->id, 0,
                                    q->earlier_scenes_B + q->scene_B};
   if (q->scene_B + q->earlier_scenes_B > MAX_QUEUED_B &&
       px_rasterizer_is_idle(seam))
      q->earlier_scenes_B = 0;
   return q->scene_B + q->earlier_scenes_B <= MAX_QUEUED_B;
}

void *
px_scene_alloc(struct px_host *host, size_t size_B)
{
   struct lp_setup_context *setup = host->seam->lp->setup;

   if (!host->seam->queues ||
       (setup->state != SETUP_ACTIVE && !lp_setup_begin_scene(setup)) ||
       !has_room(host->seam, setup->scene))
      return NULL;

   /* llvmpipe puts its command blocks wherever the last allocation ended. */
   size_B = ALIGN_POT(size_B, sizeof(uint64_t));
   host->seam->queued.scene_B += size_B;
   return lp_scene_alloc_aligned(setup->scene, size_B, sizeof(uint64_t));
}

bool
px_scene_bin(struct px_host *host, struct px_command *command,
             struct px_rect rect)
{
   const union lp_rast_cmd_arg call = {.call = {run_on_tile, command}};

   for (int32_t y = rect.y0 >> TILE_ORDER; y << TILE_ORDER < rect.y1; y++) {
      for (int32_t x = rect.x0 >> TILE_ORDER; x << TILE_ORDER < rect.x1; x++) {
         /* Calls cannot be taken back, but they can be left nothing to do. */
         if (!lp_scene_bin_command(host->seam->lp->setup->scene, x, y,
                                   LP_RAST_OP_CALL, call)) {
            command->run = NULL;
            return false;
         }
         host->seam->queued.scene_B += sizeof(call) + 1;
      }
   }
   return true;
}

/* A tile's commands may also write depth, other layers, or to queries. */
void
px_forget_hidden(struct px_host *host, struct px_rect rect)
{
   struct lp_scene *scene = host->seam->lp->setup->scene;

   if (scene->fb.zsbuf || scene->fb_max_layer || scene->had_queries ||
       scene->writeable_resources)
      return;

   for (int32_t y = DIV_ROUND_UP(rect.y0, TILE_SIZE);
        (y + 1) * TILE_SIZE <= rect.y1; y++) {
      for (int32_t x = DIV_ROUND_UP(rect.x0, TILE_SIZE);
           (x + 1) * TILE_SIZE <= rect.x1; x++)
         lp_scene_bin_reset(scene, x, y);
   }
}

bool
px_scene_draws_on(const struct px_host *host, int32_t x, int32_t y)
{
   const struct lp_setup_context *setup = host->seam->lp->setup;

   return setup->state == SETUP_ACTIVE &&
          px_bin_draws(lp_scene_get_bin(setup->scene, x, y));
}

bool
px_scene_is_open(const struct px_host *host)
{
   return host->seam->lp->setup->state == SETUP_ACTIVE;
}
