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
#include "lp_texture.h"

/* Beyond this, copying the source costs more than waiting does. */
#define MAX_QUEUED_IMAGE_B ((size_t)256 * 1024)

/* For all the scenes that have not run yet. */
#define MAX_QUEUED_B ((size_t)2 * 1024 * 1024)

/* An allocation must fit one of the scene's blocks, with its passes. */
#define MAX_BAND_B (DATA_BLOCK_SIZE / 2)

bool
px_rasterizer_is_idle(struct px_driver *d)
{
   struct llvmpipe_screen *screen = llvmpipe_screen(d->pipe->screen);

   /* Scenes of all contexts run in order, so the last one speaks for them all.
    * The reference keeps its address from being used again.
    */
   if (p_atomic_read_relaxed(&screen->rast->last_fence) != d->last_fence) {
      mtx_lock(&screen->rast_mutex);
      lp_rast_fence(screen->rast, &d->last_fence);
      mtx_unlock(&screen->rast_mutex);
      d->last_fence_passed = false;
   }

   if (!d->last_fence_passed) {
      mtx_lock(&d->last_fence->mutex);
      d->last_fence_passed = lp_fence_signalled(d->last_fence);
      mtx_unlock(&d->last_fence->mutex);
   }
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
   llvmpipe_finish(d->pipe, __func__);
}

void
px_wait_for_resource(struct px_driver *d, struct pipe_resource *resource,
                     bool to_write)
{
   /* llvmpipe takes any bound buffer to be in use, even with nothing to do. */
   if (d->lp->setup->state != SETUP_FLUSHED || !px_rasterizer_is_idle(d))
      llvmpipe_flush_resource(d->pipe, resource, 0, !to_write, true, false,
                              __func__);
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
   const struct px_work *work = data;
   const struct lp_scene *scene = task->scene;
   const struct px_rect tile = {(int32_t)task->x, (int32_t)task->y,
                                (int32_t)(task->x + task->width),
                                (int32_t)(task->y + task->height)};
   struct px_plane planes[PX_NO_BUFFER];
   struct px_tally tally = {0};

   for (unsigned i = 0; i < scene->fb.nr_cbufs; i++)
      planes[i] = scene_plane(&scene->cbufs[i]);
   planes[PX_ZS_BUFFER] = scene_plane(&scene->zsbuf);

   px_run_work(work, planes, &scene->fb,
               px_rect_intersect(
                  work->area, px_flip_if(work->top_first, tile, scene->fb.height)),
               NULL, &tally);
   task->thread_data.vis_counter += tally.fragments;
}

/* Makes the work independent of its caller. Returns NULL if the scene is full. */
static struct px_work *
copy_to_scene(struct px_driver *d, struct lp_scene *scene,
              const struct px_work *work, struct px_rect cells)
{
   const struct px_plan *plan = work->passes[0].plan;
   const unsigned pixel_B = plan->key.source.pixel_B;
   const struct px_image source = px_image_crop(&work->source, pixel_B, cells);
   const size_t row_B = px_image_row_B(&source, pixel_B);
   const size_t rows = (size_t)(cells.y1 - cells.y0);
   const size_t passes_B = work->pass_count * sizeof(struct px_pass);

   /* The raster colour has been shaded already. */
   const size_t shading_B =
      work->shading && plan->key.data == PX_DATA_COLOR
         ? offsetof(struct px_shading, stages) +
              work->shading->stage_count * sizeof(struct px_shading_stage)
         : 0;
   const size_t size_B = sizeof(*work) + passes_B + shading_B + row_B * rows;

   struct px_work *copy = lp_scene_alloc_aligned(scene, size_B, alignof(*work));
   if (!copy)
      return NULL;

   struct px_pass *passes = (struct px_pass *)(copy + 1);
   uint8_t *shading = (uint8_t *)passes + passes_B;

   *copy = *work;
   for (unsigned i = 0; i < work->pass_count; i++)
      passes[i] = work->passes[i];
   copy->passes = passes;
   copy->shading = shading_B ? memcpy(shading, work->shading, shading_B) : NULL;
   copy->source = source;
   copy->source.data = shading + shading_B;
   copy->source.stride_B = (ptrdiff_t)row_B;

   if (source.stride_B == (ptrdiff_t)row_B) {
      memcpy(copy->source.data, source.data, row_B * rows);
   } else {
      d->kernels.copy_rows(copy->source.data, (ptrdiff_t)row_B, source.data,
                           source.stride_B, row_B, rows);
   }
   d->scene_B += size_B;
   return copy;
}

static bool
bin_work(struct px_driver *d, struct lp_scene *scene, struct px_work *copy)
{
   const struct px_rect rect =
      px_flip_if(copy->top_first, copy->area, scene->fb.height);
   const union lp_rast_cmd_arg call = {.call = {run_on_tile, copy}};

   for (int32_t y = rect.y0 / TILE_SIZE; y <= (rect.y1 - 1) / TILE_SIZE; y++) {
      for (int32_t x = rect.x0 / TILE_SIZE; x <= (rect.x1 - 1) / TILE_SIZE;
           x++) {
         /* Commands cannot be taken back, but they can be left with no pass. */
         if (!lp_scene_bin_command(scene, x, y, LP_RAST_OP_CALL, call)) {
            copy->pass_count = 0;
            return false;
         }
         d->scene_B += sizeof(call) + 1;
      }
   }
   return true;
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

static size_t
source_B(const struct px_work *work, struct px_rect cells)
{
   const unsigned pixel_B = work->passes[0].plan->key.source.pixel_B;
   const size_t width_px = (size_t)(cells.x1 - cells.x0);

   return (pixel_B ? width_px * pixel_B : width_px / 8 + 2) *
          (size_t)(cells.y1 - cells.y0);
}

/* Queues the lowest rows of the area, halving them until their source fits. */
static bool
queue_band(struct px_driver *d, struct lp_scene *scene, struct px_work *work,
           struct px_rect cells)
{
   struct px_rect band = work->area;

   while (source_B(work, cells) > MAX_BAND_B) {
      if (band.y1 - band.y0 == 1)
         return false;
      band.y1 = band.y0 + (band.y1 - band.y0) / 2;
      cells = px_shown_cells(&work->placement, work->source.rect, band);
   }

   struct px_work *copy = copy_to_scene(d, scene, work, cells);
   if (!copy)
      return false;
   copy->area = band;
   if (!bin_work(d, scene, copy))
      return false;
   work->area.y0 = band.y1;
   return true;
}

void
px_queue_work(struct px_driver *d, struct px_work *work)
{
   struct lp_setup_context *setup = d->lp->setup;

   if (!work->pass_count)
      work->area = (struct px_rect){0};
   if (!work->pass_count || (d->debug & PX_DEBUG_NOQUEUE))
      return;

   /* A tiny source is not worth cropping. */
   struct px_rect cells = work->source.rect;
   if (px_rect_area_px(cells) > 1024) {
      cells = px_shown_cells(&work->placement, cells, work->area);
      if (px_rect_area_px(cells) > 8 * MAX_QUEUED_IMAGE_B ||
          source_B(work, cells) > MAX_QUEUED_IMAGE_B)
         return;
   }

   if ((setup->state != SETUP_ACTIVE && !lp_setup_begin_scene(setup)) ||
       !has_room(d, setup->scene))
      return;

   while (queue_band(d, setup->scene, work, cells) &&
          !px_rect_is_empty(work->area))
      cells = px_shown_cells(&work->placement, work->source.rect, work->area);
}
