/* SPDX-License-Identifier: MIT */

/* Gives the kernels their spans, and runs unzoomed jobs span by span. */

#include "pipeline/run/px_runner.h"

#include "kernels/px_families.h"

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

static void
prefetch(const uint8_t *bytes, size_t size_B)
{
#pragma GCC unroll 4
   for (size_t i = 0; i < size_B; i += 64)
      __builtin_prefetch(bytes + i);
}

void
px_run_looking_ahead(struct px_runner *r, size_t count_px)
{
   const struct px_plan *plan = r->plan;
   const struct px_step *first = plan->steps + plan->first_fragment_step;
   const struct px_step *end = plan->steps + plan->step_count;
   const struct px_step *last = end > first ? end - 1 : end;
   const struct px_step *middle = first + (end - first) / 2;

   if (plan->target.reads || plan->target.writes) {
      prefetch(r->at[PX_TARGET] + r->targets->target.stride_B,
               count_px * plan->key.target.pixel_B);
   }
   px_run_steps(first, middle, r->at, count_px);
   if (plan->zs.reads || plan->zs.writes) {
      prefetch(r->at[PX_ZS] + r->targets->zs.stride_B,
               count_px * plan->key.zs.pixel_B);
   }
   px_run_steps(middle, last, r->at, count_px);
   prefetch(r->ahead, r->ahead_B);
   px_run_steps(last, end, r->at, count_px);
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
   const bool has_image = px_data_has_image(plan->key.data);
   const bool in_place = px_can_run_blocks(plan);
   const bool is_bits = has_image && !pixel_B;
   int32_t step_px = r->chunk_px;

   /* A plan that uses no buffer can take a row whole. */
   if (in_place && !is_bits && !r->looks_ahead)
      step_px = plan->temporary_count ? (int32_t)plan->row_chunk_px : x1 - x0;

   for (int32_t x = x0; x < x1; x += step_px) {
      const int32_t count_px = min(step_px, x1 - x);

      if (in_place && !has_image) {
         px_run_blocks(r, x, y, (size_t)count_px);
      } else if (in_place && is_bits) {
         px_fetch_source(r, source,
                         (struct px_rect){x, y, x + count_px, y + 1});
         px_run_blocks(r, x, y, (size_t)count_px);
      } else if (in_place) {
         r->at[PX_SOURCE] = px_image_at(source, pixel_B, x, y);
         r->ahead = r->at[PX_SOURCE] + source->stride_B;
         r->ahead_B = (size_t)count_px * pixel_B;
         for (size_t i = 1; i < plan->key.source_samples; i++)
            r->at[PX_SOURCE + i] =
               r->at[PX_SOURCE] + i * source->sample_stride_B;
         px_run_blocks(r, x, y, (size_t)count_px);
      } else {
         run_span(r, source, (struct px_rect){x, y, x + count_px, y + 1});
      }
   }
}

void
px_run_unzoomed(struct px_runner *r, const struct px_image *source,
                struct px_rect area)
{
   const struct px_plan *plan = r->plan;
   const int32_t chunk_px = (int32_t)plan->chunk_px;
   const int32_t width_px = area.x1 - area.x0;

   if (px_rect_area_px(area) <= plan->chunk_px) {
      run_span(r, source, area);
      return;
   }

   const int32_t tail_px = width_px & (int32_t)(r->kernels->block_px - 1);
   const int32_t tail_x = area.x1 - tail_px;
   const int32_t band = tail_px ? chunk_px / tail_px : area.y1 - area.y0;

   for (int32_t y0 = area.y0; y0 < area.y1; y0 += band) {
      const int32_t y1 = min(y0 + band, area.y1);

      for (int32_t y = y0; y < y1 && tail_x > area.x0; y++)
         run_row(r, source, area.x0, tail_x, y);
      if (tail_px)
         run_span(r, source, (struct px_rect){tail_x, y0, area.x1, y1});
   }
}
