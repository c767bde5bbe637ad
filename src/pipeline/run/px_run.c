/* SPDX-License-Identifier: MIT */

#include "pipeline/run/px_runner.h"

#include <assert.h>
#include <stdlib.h>

#include "kernels/px_families.h"
#include "pipeline/run/px_paint.h"
#include "pixelpipe/fpu.h"

void
px_compute_uniforms(const struct px_plan *plan, const struct px_raster *raster,
                    const struct px_shading *shading,
                    struct px_uniforms *uniforms)
{
   uint8_t pixels[PX_MAX_TEMPORARIES][PX_MAX_PIXEL_B];
   uint8_t *at[PX_REGISTER_COUNT] = {
      [PX_SHADING] = (uint8_t *)shading,
      [PX_RASTER_COLOR] = (uint8_t *)raster->color,
      [PX_RASTER_DEPTH] = (uint8_t *)&raster->depth,
   };

   for (unsigned i = 0; i < plan->temporary_count; i++)
      at[PX_FIRST_TEMPORARY + i] = pixels[i];

   const uint64_t fpu = px_fpu_enter();
   px_run_steps(plan->steps, plan->steps + plan->first_image_step, at, 1);
   px_fpu_leave(fpu);

   for (unsigned i = 0; i < plan->uniform_count; i++) {
      const struct px_register uniform = plan->uniforms[i];
      for (unsigned j = 0; j < 16; j += 4) {
         memcpy(uniforms->patterns[i] + j,
                at[uniform.number] + (j & (uniform.pixel_B - 1)), 4);
      }
   }
}

static unsigned
traffic_B(struct px_access access, const struct px_layout *layout)
{
   return access.reads || access.writes ? layout->pixel_B : 0;
}

static unsigned
filter_ps(const struct px_plan *plan, enum px_kernel kernel)
{
   return px_kernel_cost_ps(plan->kernels, kernel, 0, plan->zoom_in.pixel_B,
                            plan->zoom_in.pixel_B);
}

uint64_t
px_estimate_ps(const struct px_plan *plan, const struct px_placement *placement,
               struct px_rect area)
{
   const struct px_key *key = &plan->key;
   const unsigned source_ps =
      PX_MEMORY_BYTE_PS * key->source.pixel_B * key->source_samples;
   const unsigned pixel_ps =
      plan->fragment_ps +
      PX_MEMORY_BYTE_PS * (traffic_B(plan->target, &key->target) +
                           traffic_B(plan->zs, &key->zs));

   if (!key->zoomed)
      return px_rect_area_px(area) * (source_ps + pixel_ps);

   if (key->zoomed == PX_HALVED) {
      return px_rect_area_px(area) *
             (4 * (source_ps + plan->cell_ps) + pixel_ps +
              filter_ps(plan, plan->filter.averaging == PX_OF_SRGB ? PX_TO_SRGB
                                                                   : PX_HALVE));
   }

   const double step = fmin(1 / fabs(placement->x.zoom), PX_MAX_STEP);
   const double row_ps = (source_ps + plan->cell_ps) * step +
                         px_kernel_cost_ps(plan->kernels, PX_RESAMPLE, 0, 0, 0);

   if (key->zoomed == PX_LINEAR) {
      const bool floats = plan->filter.averaging == PX_OF_FLOATS;
      const unsigned lerp_ps =
         filter_ps(plan, floats ? PX_LERP32 : PX_LERP_ROWS8);

      return px_rect_area_px(area) *
             (pixel_ps + lerp_ps +
              (unsigned)((row_ps + 2 * lerp_ps) /
                         fmax(fabs(placement->y.zoom), 0.5)));
   }
   return px_rect_area_px(area) *
          (pixel_ps + (unsigned)(row_ps / fmax(fabs(placement->y.zoom), 1)));
}

/* The source of an unzoomed job, moved and flipped to lie over `area`. */
PX_INLINE struct px_image
align_source(const struct px_job *job, struct px_rect area)
{
   const struct px_rect cells = job->source.rect;
   const int32_t x =
      px_axis_cell(job->placement.x, area.x0, cells.x0, cells.x1);
   const int32_t y =
      px_axis_cell(job->placement.y, area.y0, cells.y0, cells.y1);
   struct px_image source =
      px_image_crop(&job->source, job->plan->key.source.pixel_B,
                    (struct px_rect){x, y, x + 1, y + 1});

   source.rect = area;
   if (job->placement.y.zoom < 0)
      source.stride_B = -source.stride_B;
   return source;
}

/* Smaller jobs find their pixels in the core's own cache, or are over before
 * the CPU has learnt which way they go.
 */
#define MIN_STREAMED_WIDTH_PX 256
#define MIN_STREAMED_AREA_PX 8192

/* With the widest vectors, so that every tier chooses alike. */
#define MIN_AHEAD_PS 100
#define AHEAD_CHUNK_PX 256

static bool
is_streamed(struct px_rect area)
{
   return area.x1 - area.x0 >= MIN_STREAMED_WIDTH_PX && area.y1 - area.y0 > 1 &&
          px_rect_area_px(area) >= MIN_STREAMED_AREA_PX;
}

/* Short chunks cost more than they gain, unless the steps are long and wait for
 * pixels that they will change.
 */
static void
choose_pace(struct px_runner *r, struct px_rect area)
{
   const struct px_plan *plan = r->plan;

   r->ahead = NULL;
   r->ahead_B = 0;
   r->chunk_px = (int32_t)plan->chunk_px;
   r->looks_ahead = is_streamed(area) &&
                    (plan->target.reads || plan->zs.reads) &&
                    plan->step_count - plan->first_image_step > 1 &&
                    plan->fragment_ps * plan->kernels->block_px >=
                       MIN_AHEAD_PS * PX_MAX_BLOCK_PX &&
                    !px_key_filters(&plan->key);
   if (r->looks_ahead && r->chunk_px > AHEAD_CHUNK_PX)
      r->chunk_px = AHEAD_CHUNK_PX;
}

static struct px_image
upside_down(const struct px_image *image, unsigned pixel_B, struct px_rect area)
{
   struct px_image turned = px_image_crop(image, pixel_B, area);

   turned.data += (area.y1 - area.y0 - 1) * turned.stride_B;
   turned.stride_B = -turned.stride_B;
   return turned;
}

/* The CPU fetches ahead from the end of one row into the next, if that follows
 * it in memory. Rows may run in any order, so let the source's do that;
 * but not client rows that share bytes.
 */
PX_INLINE bool
runs_backwards(const struct px_plan *plan, const struct px_image *source,
               const struct px_image *target, struct px_rect area)
{
   return is_streamed(area) && plan->source.reads && source->stride_B < 0 &&
          (!plan->target.writes ||
           (size_t)llabs(target->stride_B) >=
              px_image_row_B(target, plan->key.target.pixel_B));
}

static struct px_targets
turn_over(const struct px_plan *plan, struct px_rect area,
          struct px_image *source, const struct px_targets *targets)
{
   struct px_targets turned = {0};

   *source = upside_down(source, plan->key.source.pixel_B, area);
   if (plan->target.reads || plan->target.writes)
      turned.target =
         upside_down(&targets->target, plan->key.target.pixel_B, area);
   if (plan->zs.reads || plan->zs.writes)
      turned.zs = upside_down(&targets->zs, plan->key.zs.pixel_B, area);
   return turned;
}

/* Not inlined, so that the short ways do without its stack. */
static __attribute__((noinline)) void
run_plan(const struct px_job *job, const struct px_targets *targets,
         struct px_rect area, struct px_tally *tally)
{
   const struct px_plan *plan = job->plan;
   const uint64_t area_px = px_rect_area_px(area);
   struct px_runner r;

   r.plan = plan;
   r.kernels = plan->kernels;
   r.job = job;
   r.targets = targets;
   r.tally = (struct px_tally){.kernels = plan->kernels_used};
   choose_pace(&r, area);
   r.at[PX_NOTHING] = NULL;
   r.at[PX_SHADING] = (uint8_t *)job->shading;
   for (unsigned i = 0; i < plan->temporary_count; i++)
      r.at[PX_FIRST_TEMPORARY + i] = r.temporaries[i].bytes;

   /* A filter's cells may be more than its pixels. */
   const size_t span_px =
      area_px < plan->chunk_px && plan->key.source_samples != 2
         ? px_whole_blocks(&r, area_px)
         : plan->chunk_px;
   for (unsigned i = 0; i < plan->uniform_count; i++) {
      r.kernels->fill(r.at[plan->uniforms[i].number], job->uniforms.patterns[i],
                      span_px * plan->uniforms[i].pixel_B);
      PX_USE_KERNEL(&r, PX_FILL);
   }

   const uint64_t fpu = plan->uses_floats ? px_fpu_enter() : PX_FPU_DEFAULT;
   if (plan->zoom_out.number && px_key_filters(&plan->key)) {
      px_run_filtered(&r, area);
   } else if (plan->zoom_out.number) {
      px_run_zoomed(&r, area);
   } else {
      struct px_image source = px_data_has_image(plan->key.data)
                                  ? align_source(job, area)
                                  : job->source;
      struct px_targets turned;

      if (runs_backwards(plan, &source, &targets->target, area)) {
         turned = turn_over(plan, area, &source, targets);
         r.targets = &turned;
      }
      px_run_unzoomed(&r, &source, area);
   }
   px_fpu_leave(fpu);

   tally->fragments += r.tally.fragments;
   tally->kernels |= r.tally.kernels;
}

void
px_run(const struct px_job *job, const struct px_targets *targets,
       struct px_rect area, struct px_tally *tally)
{
   const struct px_plan *plan = job->plan;
   const struct px_image *target = &targets->target;
   const unsigned pixel_B = plan->key.target.pixel_B;

   assert(!px_rect_is_empty(area));
   if (plan->key.fragment.count && !plan->counted)
      tally->fragments += px_rect_area_px(area);

   if (plan->paints) {
      const struct px_image bits = align_source(job, area);

      px_paint(plan, &job->uniforms, &bits, targets);
      tally->kernels |= UINT64_C(1) << PX_PAINT_BITS;
   } else if (plan->fills) {
      plan->kernels->fill_rows(
         px_image_at(target, pixel_B, area.x0, area.y0), target->stride_B,
         (size_t)(area.x1 - area.x0) * pixel_B, (size_t)(area.y1 - area.y0),
         job->uniforms.patterns[0], plan->target.reads ? plan->kept : NULL);
      tally->kernels |= UINT64_C(1) << PX_FILL_ROWS;
   } else if (plan->copies) {
      struct px_image source = align_source(job, area);
      struct px_targets turned;

      if (runs_backwards(plan, &source, &targets->target, area)) {
         turned = turn_over(plan, area, &source, targets);
         target = &turned.target;
      }
      plan->kernels->copy_rows(px_image_at(target, pixel_B, area.x0, area.y0),
                               target->stride_B, source.data, source.stride_B,
                               px_image_row_B(&source, pixel_B),
                               (size_t)(area.y1 - area.y0));
      tally->kernels |= UINT64_C(1) << PX_COPY_ROWS;
   } else if (plan->step_count > plan->first_image_step) {
      run_plan(job, targets, area, tally);
   }
}
