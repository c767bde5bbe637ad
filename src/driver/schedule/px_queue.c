/* SPDX-License-Identifier: MIT */

/* Small work as commands of the pending scene. */

#include "driver/schedule/px_work.h"

/* Between triangles, queueing a 256x256 RGBA image takes about two thirds of
 * the time that waiting does. Not far beyond that, the copy costs more than the
 * wait.
 */
#define MAX_QUEUED_IMAGE_B ((size_t)256 * 1024)

/* An allocation must fit one of the scene's blocks, with its passes. */
#define MAX_BAND_B (PX_MAX_SCENE_ALLOC_B / 2)

/* Its passes, its shading and its source follow it. */
struct queued_work {
   struct px_command command;
   struct px_work work;
};

static uint64_t
run_on_tile(const struct px_command *command, const struct px_tile *tile)
{
   const struct px_work *work = &((const struct queued_work *)command)->work;
   const struct px_rect part = px_rect_intersect(
      work->area, px_flip_if(work->top_first, tile->rect, tile->fb->height));
   struct px_tally tally = {0};

   px_run_work(work, tile->planes, tile->fb, part, NULL, &tally);
   return tally.fragments;
}

/* Makes the work independent of its caller. Returns NULL if the scene is full.
 */
static struct queued_work *
copy_to_scene(struct px_host *host, const struct px_work *work,
              struct px_rect cells)
{
   const struct px_plan *plan = work->passes[0].plan;
   const unsigned pixel_B = plan->key.source.pixel_B;
   const struct px_image source = px_image_crop(&work->source, pixel_B, cells);
   const size_t row_B = px_image_row_B(&source, pixel_B);
   const size_t rows = (size_t)(cells.y1 - cells.y0);
   const size_t passes_B = work->pass_count * sizeof(struct px_pass);

   /* The raster colour has been shaded already. */
   const size_t shading_B =
      work->shading && plan->key.data != PX_DATA_BITMAP &&
            plan->key.data != PX_DATA_DEPTH_FRAGMENTS
         ? offsetof(struct px_shading, stages) +
              work->shading->stage_count * sizeof(struct px_shading_stage)
         : 0;

   struct queued_work *queued = px_scene_alloc(
      host, sizeof(*queued) + passes_B + shading_B + row_B * rows);
   if (!queued)
      return NULL;

   struct px_work *copy = &queued->work;
   struct px_pass *passes = (struct px_pass *)(queued + 1);
   uint8_t *shading = (uint8_t *)passes + passes_B;

   queued->command.run = run_on_tile;
   *copy = *work;
   for (unsigned i = 0; i < work->pass_count; i++)
      passes[i] = work->passes[i];
   copy->passes = passes;
   copy->shading = shading_B ? memcpy(shading, work->shading, shading_B) : NULL;
   copy->source =
      px_copy_image(&host->kernels, shading + shading_B, &source, pixel_B);
   return queued;
}

/* A filter also takes the neighbours of the cells that show. */
static struct px_rect
needed_cells(const struct px_work *work, struct px_rect area)
{
   const struct px_rect all = work->source.rect;
   const struct px_rect shown = px_shown_cells(&work->placement, all, area);
   const int32_t reach = px_key_filters(&work->passes[0].plan->key);

   return px_rect_intersect(
      all, (struct px_rect){shown.x0 - reach, shown.y0 - reach,
                            shown.x1 + reach, shown.y1 + reach});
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
queue_band(struct px_host *host, struct px_work *work, struct px_rect cells)
{
   struct px_rect band = work->area;

   while (source_B(work, cells) > MAX_BAND_B) {
      if (band.y1 - band.y0 == 1)
         return false;
      band.y1 = band.y0 + (band.y1 - band.y0) / 2;
      cells = needed_cells(work, band);
   }

   struct queued_work *queued = copy_to_scene(host, work, cells);
   if (!queued)
      return false;
   queued->work.area = band;
   if (!px_scene_bin(host, &queued->command,
                     px_flip_if(work->top_first, band, host->bound.fb->height)))
      return false;
   work->area.y0 = band.y1;
   return true;
}

void
px_queue_work(struct px_host *host, struct px_work *work)
{
   if (!work->pass_count) {
      work->area = (struct px_rect){0};
      return;
   }

   /* A tiny source is not worth cropping. */
   struct px_rect cells = work->source.rect;
   if (px_rect_area_px(cells) > 1024) {
      cells = needed_cells(work, work->area);
      if (px_rect_area_px(cells) > 8 * MAX_QUEUED_IMAGE_B ||
          source_B(work, cells) > MAX_QUEUED_IMAGE_B)
         return;
   }

   while (queue_band(host, work, cells) && !px_rect_is_empty(work->area))
      cells = needed_cells(work, work->area);
}
