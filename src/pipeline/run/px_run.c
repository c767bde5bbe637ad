/* SPDX-License-Identifier: MIT */

#include "pipeline/px_runner.h"

#include <assert.h>

#include "kernels/px_families.h"
#include "pipeline/px_paint.h"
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

   const double step = fmin(1 / fabs(placement->x.zoom), PX_MAX_STEP);
   const double row_ps = (source_ps + plan->cell_ps) * step +
                         px_kernel_cost_ps(plan->kernels, PX_RESAMPLE, 0, 0, 0);

   return px_rect_area_px(area) *
          (pixel_ps + (unsigned)(row_ps / fmax(fabs(placement->y.zoom), 1)));
}

/* Zeroes a bounce buffer from count_px to the end of its block. */
static void
pad_span(const struct px_runner *r, uint8_t *span, unsigned pixel_B,
         size_t count_px)
{
   /* Stale bytes do no harm, except that as denormals they are slow. */
   if (r->plan->uses_floats) {
      memset(span + count_px * pixel_B, 0,
             (px_whole_blocks(r, count_px) - count_px) * pixel_B);
   }
}

PX_INLINE bool
is_direct(const struct px_runner *r, unsigned pixel_B, struct px_rect rect)
{
   return pixel_B && rect.y1 - rect.y0 == 1 &&
          !((unsigned)(rect.x1 - rect.x0) & (r->kernels->block_px - 1));
}

PX_INLINE void
bounce_in(struct px_runner *r, unsigned plane, const struct px_image *image,
          unsigned pixel_B, struct px_rect rect)
{
   const size_t row_B = (size_t)(rect.x1 - rect.x0) * pixel_B;

   if (pixel_B) {
      r->kernels->copy_rows(r->at[plane], (ptrdiff_t)row_B,
                            px_image_at(image, pixel_B, rect.x0, rect.y0),
                            image->stride_B, row_B,
                            (size_t)(rect.y1 - rect.y0));
      pad_span(r, r->at[plane], pixel_B, px_rect_area_px(rect));
      PX_USE_KERNEL(r, PX_COPY_ROWS);
   } else {
      const struct px_image bits = px_image_crop(image, 0, rect);
      r->kernels->expand_bits(r->at[plane], &bits);
      PX_USE_KERNEL(r, PX_EXPAND_BITS);
   }
}

PX_INLINE void
open_plane(struct px_runner *r, unsigned plane, struct px_access access,
           const struct px_image *image, unsigned pixel_B, struct px_rect rect)
{
   if (!access.reads && !access.writes)
      return;

   if (is_direct(r, pixel_B, rect)) {
      r->at[plane] = px_image_at(image, pixel_B, rect.x0, rect.y0);
   } else {
      r->at[plane] = px_bounce_buffer(r, plane);
      if (access.reads)
         bounce_in(r, plane, image, pixel_B, rect);
   }
}

PX_INLINE void
close_plane(struct px_runner *r, unsigned plane, struct px_access access,
            const struct px_image *image, unsigned pixel_B, struct px_rect rect)
{
   const size_t row_B = (size_t)(rect.x1 - rect.x0) * pixel_B;

   if (!access.writes || is_direct(r, pixel_B, rect))
      return;

   if (pixel_B) {
      r->kernels->copy_rows(px_image_at(image, pixel_B, rect.x0, rect.y0),
                            image->stride_B, r->at[plane], (ptrdiff_t)row_B,
                            row_B, (size_t)(rect.y1 - rect.y0));
   } else {
      const struct px_image bits = px_image_crop(image, 0, rect);
      r->kernels->pack_bits(&bits, r->at[plane]);
      PX_USE_KERNEL(r, PX_PACK_BITS);
   }
}

void
px_fetch_source(struct px_runner *r, const struct px_image *source,
                struct px_rect cells)
{
   const struct px_key *key = &r->plan->key;

   open_plane(r, PX_SOURCE, r->plan->source, source, key->source.pixel_B,
              cells);
   for (unsigned i = 1; i < key->source_samples; i++) {
      struct px_image sample = *source;
      sample.data += (size_t)i * source->sample_stride_B;
      open_plane(r, PX_SOURCE + i, r->plan->source, &sample,
                 key->source.pixel_B, cells);
   }
}

void
px_run_fragments(struct px_runner *r, struct px_rect pixels)
{
   const struct px_plan *plan = r->plan;
   const struct px_image *target = &r->targets->target, *zs = &r->targets->zs;
   const unsigned target_B = plan->key.target.pixel_B;
   const unsigned zs_B = plan->key.zs.pixel_B;
   const size_t count_px = px_rect_area_px(pixels);

   open_plane(r, PX_TARGET, plan->target, target, target_B, pixels);
   open_plane(r, PX_ZS, plan->zs, zs, zs_B, pixels);
   px_run_steps(plan->steps + plan->first_fragment_step,
                plan->steps + plan->step_count, r->at,
                px_whole_blocks(r, count_px));
   close_plane(r, PX_TARGET, plan->target, target, target_B, pixels);
   close_plane(r, PX_ZS, plan->zs, zs, zs_B, pixels);

   if (plan->counted) {
      r->tally.fragments +=
         r->kernels->count_mask(r->at[plan->counted], count_px);
      PX_USE_KERNEL(r, PX_COUNT_MASK);
   }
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

static int32_t
min(int32_t a, int32_t b)
{
   return a < b ? a : b;
}

static void
run_span(struct px_runner *r, const struct px_image *source,
         struct px_rect pixels)
{
   px_fetch_source(r, source, pixels);
   px_run_fragments(r, pixels);
}

/* Runs the whole blocks of a row, which lie between x0 and x1. */
static void
run_row(struct px_runner *r, const struct px_image *source, int32_t x0,
        int32_t x1, int32_t y)
{
   const struct px_plan *plan = r->plan;
   const unsigned pixel_B = plan->key.source.pixel_B;
   const bool in_place =
      pixel_B && plan->key.source_samples == 1 && px_can_run_blocks(plan);

   /* A plan that uses no buffer can take a row whole. */
   const int32_t step_px =
      in_place && !plan->temporary_count ? x1 - x0 : (int32_t)plan->chunk_px;

   for (int32_t x = x0; x < x1; x += step_px) {
      const int32_t count_px = min(step_px, x1 - x);

      if (in_place) {
         r->at[PX_SOURCE] = px_image_at(source, pixel_B, x, y);
         px_run_blocks(r, x, y, (size_t)count_px);
      } else {
         run_span(r, source, (struct px_rect){x, y, x + count_px, y + 1});
      }
   }
}

static void
run_unzoomed(struct px_runner *r, struct px_rect area)
{
   const struct px_plan *plan = r->plan;
   const struct px_image source = align_source(r->job, area);
   const int32_t chunk_px = (int32_t)plan->chunk_px;
   const int32_t width_px = area.x1 - area.x0;

   if (px_rect_area_px(area) <= plan->chunk_px) {
      run_span(r, &source, area);
      return;
   }

   const int32_t tail_px = width_px & (int32_t)(r->kernels->block_px - 1);
   const int32_t tail_x = area.x1 - tail_px;
   const int32_t band = tail_px ? chunk_px / tail_px : area.y1 - area.y0;

   for (int32_t y0 = area.y0; y0 < area.y1; y0 += band) {
      const int32_t y1 = min(y0 + band, area.y1);

      for (int32_t y = y0; y < y1 && tail_x > area.x0; y++)
         run_row(r, &source, area.x0, tail_x, y);
      if (tail_px)
         run_span(r, &source, (struct px_rect){tail_x, y0, area.x1, y1});
   }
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
   r.at[PX_NOTHING] = NULL;
   r.at[PX_SHADING] = (uint8_t *)job->shading;
   for (unsigned i = 0; i < plan->temporary_count; i++)
      r.at[PX_FIRST_TEMPORARY + i] = r.temporaries[i].bytes;

   const size_t span_px =
      area_px < plan->chunk_px ? px_whole_blocks(&r, area_px) : plan->chunk_px;
   for (unsigned i = 0; i < plan->uniform_count; i++) {
      r.kernels->fill(r.at[plan->uniforms[i].number], job->uniforms.patterns[i],
                      span_px * plan->uniforms[i].pixel_B);
      PX_USE_KERNEL(&r, PX_FILL);
   }

   const uint64_t fpu = plan->uses_floats ? px_fpu_enter() : PX_FPU_DEFAULT;
   if (plan->zoom_out.number)
      px_run_zoomed(&r, area);
   else
      run_unzoomed(&r, area);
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
   } else if (plan->copies) {
      const struct px_image source = align_source(job, area);

      plan->kernels->copy_rows(px_image_at(target, pixel_B, area.x0, area.y0),
                               target->stride_B, source.data, source.stride_B,
                               px_image_row_B(&source, pixel_B),
                               (size_t)(area.y1 - area.y0));
      tally->kernels |= UINT64_C(1) << PX_COPY_ROWS;
   } else if (plan->step_count > plan->first_image_step) {
      run_plan(job, targets, area, tally);
   }
}
