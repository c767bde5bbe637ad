/* SPDX-License-Identifier: MIT */

#include "pipeline/tests/trial.h"

#include <stdlib.h>

#define MAX_PLANE_B                                                            \
   ((size_t)(PX_MAX_TEST_AREA_PX + 256) * PX_MAX_PIXEL_B * PX_MAX_SAMPLES)

#define FOR_EACH_PLANE(plane, trial)                                           \
   for (struct px_test_plane * planes[] = {&(trial)->source, &(trial)->target, \
                                           &(trial)->zs, NULL},                \
                               **at = planes, *(plane);                        \
        ((plane) = *at); at++)

void
px_trial_init(struct px_trial *trial)
{
   FOR_EACH_PLANE(plane, trial)
   {
      px_guarded_init(&plane->memory, MAX_PLANE_B);
      plane->before = malloc(MAX_PLANE_B);
      plane->kept = malloc(MAX_PLANE_B);
      if (!plane->before || !plane->kept)
         abort();
   }
}

void
px_trial_finish(struct px_trial *trial)
{
   FOR_EACH_PLANE(plane, trial)
   {
      px_guarded_finish(&plane->memory);
      free(plane->before);
      free(plane->kept);
   }
}

/* A depth buffer holds nothing outside [0, 1]. */
static void
fill_floats(struct px_test_plane *plane, bool is_surface)
{
   const struct px_layout *layout = plane->layout;
   const bool is_depth = is_surface && layout->fields[0].role == PX_DEPTH;
   const size_t step_B = is_depth ? layout->pixel_B : 4;

   for (size_t i = 0; i < plane->size_B; i += step_B) {
      union {
         float value;
         uint32_t bits;
      } x = {is_depth ? px_random_between(0, 1) : px_random_hard_float()};

      x.bits = layout->swap_B ? __builtin_bswap32(x.bits) : x.bits;
      memcpy(plane->before + i, &x, 4);
   }
}

/* Runs of clear and solid pixels take the kernels' short ways. */
static void
fill_bytes(struct px_test_plane *plane)
{
   for (size_t i = 0; i < plane->size_B; i += 4)
      memcpy(plane->before + i, &(uint32_t){px_random_u32()}, 4);

   for (unsigned runs = px_random_below(3); runs; runs--) {
      const size_t start = px_random_below(plane->size_B);

      memset(plane->before + start, px_random_bool() ? 0xff : 0,
             px_random_below(plane->size_B - start) / 2);
   }
}

static void
fill_plane(struct px_test_plane *plane, const struct px_layout *layout,
           struct px_storage storage, unsigned samples, bool is_surface)
{
   plane->layout = layout;
   plane->storage = storage;
   plane->samples = samples;
   plane->image = (struct px_image){
      .rect = {0, 0, storage.width_px, storage.height_px},
      .first_bit = layout->pixel_B ? 0 : storage.first_bit,
      .lsb_first = storage.lsb_first,
   };

   const size_t row_B = px_image_row_B(&plane->image, layout->pixel_B);
   plane->stride_B = row_B + storage.padding_px * px_span_pixel_B(layout);
   plane->image.sample_stride_B =
      plane->stride_B * (storage.height_px - 1) + row_B;
   plane->size_B =
      layout->field_count ? (size_t)plane->image.sample_stride_B * samples : 0;

   fill_bytes(plane);
   if (layout->fields[0].kind == PX_FLOAT && layout->fields[0].size_b == 32)
      fill_floats(plane, is_surface);
}

void
px_trial_fill(struct px_trial *trial)
{
   const struct px_request *r = &trial->request;

   fill_plane(&trial->source, &r->key.source, r->source, r->key.source_samples,
              r->call != PX_CALL_DRAW);
   fill_plane(&trial->target, &r->key.target, r->target, 1, true);
   fill_plane(&trial->zs, &r->key.zs, r->target, 1, true);
   trial->area =
      px_placed_area(&r->placement, trial->source.image.rect, r->scissor);
}

const uint8_t *
px_plane_pixel(const struct px_test_plane *plane, const uint8_t *bytes,
               int32_t x, int32_t y)
{
   const struct px_storage *s = &plane->storage;

   return bytes + (s->top_first ? s->height_px - 1 - y : y) * plane->stride_B +
          (size_t)x * plane->layout->pixel_B;
}

void
px_trial_reset(struct px_trial *trial, enum px_guard_side side)
{
   FOR_EACH_PLANE(plane, trial)
   {
      uint8_t *bytes = px_guarded_place(&plane->memory, plane->size_B, 1, side);

      memcpy(bytes, plane->before, plane->size_B);
      plane->image.data = (uint8_t *)px_plane_pixel(plane, bytes, 0, 0);
      plane->image.stride_B =
         (ptrdiff_t)plane->stride_B * (plane->storage.top_first ? -1 : 1);
   }
}

struct px_job
px_trial_job(const struct px_trial *trial, const struct px_plan *plan)
{
   const struct px_request *r = &trial->request;
   struct px_job job = {plan, r->key.shaded ? &r->shading : NULL,
                        trial->source.image, r->placement};

   px_compute_uniforms(plan, &r->raster, job.shading, &job.uniforms);
   return job;
}

uint64_t
px_trial_run(const struct px_trial *trial, const struct px_plan *plan,
             struct px_rect part)
{
   const struct px_job job = px_trial_job(trial, plan);
   const struct px_targets targets = {trial->target.image, trial->zs.image};
   struct px_tally tally = {0};

   if (!px_rect_is_empty(part))
      px_run(&job, &targets, part, &tally);
   return tally.fragments;
}

/* Undoes the area in a copy, which must then be what was there before. */
static bool
changed_only(const struct px_test_plane *plane, struct px_rect area)
{
   static uint8_t undone[MAX_PLANE_B];
   const size_t pixel_B = plane->layout->pixel_B;

   memcpy(undone, plane->memory.buffer, plane->size_B);
   for (int32_t y = area.y0; y < area.y1 && area.x0 < area.x1 && plane->size_B;
        y++) {
      const size_t row = px_plane_pixel(plane, undone, area.x0, y) - undone;

      memcpy(undone + row, plane->before + row, (area.x1 - area.x0) * pixel_B);
      for (int32_t x = area.x0; x < area.x1 && !pixel_B; x++) {
         const size_t at_b = (size_t)x + plane->image.first_bit;
         const size_t at = row + at_b / 8;
         const unsigned bit =
            plane->image.lsb_first ? 1u << at_b % 8 : 0x80u >> at_b % 8;

         undone[at] ^= (undone[at] ^ plane->before[at]) & bit;
      }
   }
   return !memcmp(undone, plane->before, plane->size_B) &&
          px_guarded_is_intact(&plane->memory);
}

bool
px_trial_stayed_inside(const struct px_trial *trial)
{
   return changed_only(&trial->source, (struct px_rect){0}) &&
          changed_only(&trial->target, trial->area) &&
          changed_only(&trial->zs, trial->area);
}
