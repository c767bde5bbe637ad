/* SPDX-License-Identifier: MIT */

/* The entry point for texture images. Between client memory and a texture,
 * slices share one plan and one wait, and run as the rows of one tall image.
 */

#include "driver/calls/px_calls.h"

#include "driver/llvmpipe/px_marks.h"

/* A lone slice of this size may gain from what the scheduler knows of clears.
 */
#define MIN_SCHEDULED_PX 8192

struct volume {
   struct px_job job;
   struct px_targets targets;
   ptrdiff_t source_slice_B, target_slice_B;
   int32_t slice_rows;
};

/* The rows of `part` count on through the slices. */
static void
run_slices(const void *data, struct px_rect part, struct px_tally *tally)
{
   const struct volume *volume = data;
   const int32_t rows = volume->slice_rows;
   struct px_job job = volume->job;
   struct px_targets targets = volume->targets;

   for (int32_t z = part.y0 / rows; z * rows < part.y1; z++) {
      job.source.data = volume->job.source.data + z * volume->source_slice_B;
      targets.target.data =
         volume->targets.target.data + z * volume->target_slice_B;
      px_run(&job, &targets,
             (struct px_rect){part.x0, MAX2(part.y0 - z * rows, 0), part.x1,
                              MIN2(part.y1 - z * rows, rows)},
             tally);
   }
}

static void
run_volume(struct px_host *host, struct volume *volume, struct px_rect area)
{
   struct px_image *source = &volume->job.source;
   struct px_image *target = &volume->targets.target;
   const struct px_plan *plan = volume->job.plan;
   const int32_t rows = volume->slice_rows;

   /* Client slices that share bytes must be written in order. */
   const bool are_apart =
      px_rows_are_apart(target, plan) &&
      (area.y1 == rows ||
       llabs(volume->target_slice_B) >= rows * llabs(target->stride_B));

   if (rows == 1) {
      source->stride_B = volume->source_slice_B;
      target->stride_B = volume->target_slice_B;
   }
   if (volume->source_slice_B == rows * source->stride_B &&
       volume->target_slice_B == rows * target->stride_B && are_apart)
      volume->slice_rows = source->rect.y1 = target->rect.y1 = area.y1;

   px_run_in_parts(
      host, run_slices, volume, area,
      are_apart ? px_estimate_ps(plan, &volume->job.placement, area) : 0);
}

bool
px_move_texels(struct px_context *px, const struct px_texel_request *request)
{
   struct px_driver *d = px_driver(px);
   const struct px_convert_request *convert = &request->convert;
   const bool uploads = !convert->source.surface.resource;
   const struct px_pixels *texels =
      uploads ? &convert->target : &convert->source;
   const struct px_pixels *client =
      uploads ? &convert->source : &convert->target;
   const struct px_surface *surface = &texels->surface;
   const struct px_rect cells = client->image.rect;

   if (request->slices == 1 &&
       (!surface->resource || client->surface.resource ||
        px_rect_area_px(cells) >= MIN_SCHEDULED_PX))
      return px_convert_pixels(px, convert);

   /* A texture's border is not stored. */
   const struct px_rect area = px_existing_cells(texels);
   if (px_rect_is_empty(area))
      return true;

   struct volume volume;
   struct px_key key;

   px_start_move_key(d, convert, PX_NO_MASKS, &key);
   volume.job.plan =
      px_get_lone_plan(&d->plans, &key, &convert->conversion.maps);
   if (!volume.job.plan)
      return false;

   struct px_image *stored =
      uploads ? &volume.targets.target : &volume.job.source;
   struct px_image *given =
      uploads ? &volume.job.source : &volume.targets.target;

   px_wait_for_resource(&d->host, surface->resource, uploads);
   if (!px_open_pixels(texels, &area, stored))
      return false;
   for (unsigned z = 0; uploads && z < request->slices; z++) {
      px_forget_marks(surface->resource, surface->level, surface->layer + z,
                      px_cells_in_memory(texels, area));
   }

   const struct px_rect slice = {0, 0, area.x1 - area.x0, area.y1 - area.y0};
   const struct px_rect all = {0, 0, slice.x1,
                               slice.y1 * (int32_t)request->slices};
   const ptrdiff_t stored_slice_B = (ptrdiff_t)px_slice_stride_B(surface);

   *given = px_image_crop(&client->image, client->layout.pixel_B, area);
   given->rect = stored->rect = slice;
   volume.job.shading = NULL;
   volume.job.placement = convert->placement;
   volume.source_slice_B = uploads ? request->client_slice_B : stored_slice_B;
   volume.target_slice_B = uploads ? stored_slice_B : request->client_slice_B;
   volume.slice_rows = slice.y1;

   px_note_plan(&d->plans.stats, volume.job.plan, all);
   run_volume(&d->host, &volume, all);
   px_close_pixels(texels);
   return true;
}
