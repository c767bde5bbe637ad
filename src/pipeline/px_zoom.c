/* SPDX-License-Identifier: MIT */

/* Zoomed jobs. The columns are mapped once; each chunk of a source row is then
 * converted once, and serves every row of pixels that shows it.
 */

#include "pipeline/px_runner.h"

#define STRIP_PX 2048

static void
run_image_steps(struct px_runner *r, size_t count_px)
{
   const struct px_plan *plan = r->plan;

   px_run_steps(plan->steps + plan->first_image_step,
                plan->steps + plan->first_fragment_step, r->at, count_px);
}

/* Converts a run of cells, then spreads them over the pixels. */
static void
convert_then_zoom(struct px_runner *r, int32_t row, const int32_t *columns,
                  size_t count_px)
{
   const struct px_plan *plan = r->plan;
   const struct px_image *source = &r->job->source;
   /* NOLINTNEXTLINE(clang-analyzer-core.*): run_strip() fills whole blocks */
   const int32_t a = columns[0], b = columns[count_px - 1];
   struct px_rect cells = {a < b ? a : b, row, (a < b ? b : a) + 1, row + 1};
   const size_t span_px = px_whole_blocks(r, (size_t)(cells.x1 - cells.x0));

   /* Taking neighbours too makes whole blocks, which need no bounce. */
   if ((size_t)(source->rect.x1 - source->rect.x0) >= span_px) {
      const int32_t last_start = source->rect.x1 - (int32_t)span_px;
      cells.x0 = cells.x0 < last_start ? cells.x0 : last_start;
      cells.x1 = cells.x0 + (int32_t)span_px;
   }
   px_fetch_source(r, source, cells);
   run_image_steps(r, span_px);

   uint8_t *out = r->at[plan->zoom_out.number];
   const uint8_t *in = r->at[plan->zoom_in.number];
   count_px = px_whole_blocks(r, count_px);
   if (plan->zoom_in.pixel_B == 4) {
      r->kernels->resample(out, in, span_px, columns, cells.x0, count_px);
      PX_USE_KERNEL(r, PX_RESAMPLE);
   } else {
      r->kernels->pick(out, in, plan->zoom_in.pixel_B, columns, cells.x0,
                       count_px);
      PX_USE_KERNEL(r, PX_PICK);
   }
}

static void
pick_bits(uint8_t *out, const struct px_image *source, int32_t row,
          const int32_t *columns, size_t count_px)
{
   const uint8_t *bytes = px_image_at(source, 0, source->rect.x0, row);
   const unsigned mirror = source->lsb_first ? 0 : 7;

   for (size_t i = 0; i < count_px; i++) {
      /* NOLINTNEXTLINE(clang-analyzer-core.*): as above */
      const int32_t column = columns[i] - source->rect.x0;
      const size_t at_b = (size_t)column + source->first_bit;
      out[i] = (uint8_t)(0u - (bytes[at_b / 8] >> (at_b % 8 ^ mirror) & 1));
   }
}

/* Converts only the cells that show, so that time follows the pixels. */
static void
zoom_then_convert(struct px_runner *r, int32_t row, const int32_t *columns,
                  size_t count_px)
{
   const struct px_plan *plan = r->plan;
   const struct px_image *source = &r->job->source;
   const unsigned pixel_B = plan->key.source.pixel_B;

   /* The image steps may use this register, which the last chunk redirected. */
   r->at[plan->zoom_out.number] =
      r->temporaries[plan->zoom_out.number - PX_FIRST_TEMPORARY].bytes;

   count_px = px_whole_blocks(r, count_px);
   for (unsigned i = 0; i < plan->key.source_samples; i++) {
      uint8_t *span = r->at[PX_SOURCE + i] = px_bounce_buffer(r, PX_SOURCE + i);

      if (pixel_B) {
         r->kernels->pick(span,
                          px_image_at(source, pixel_B, source->rect.x0, row) +
                             (size_t)i * source->sample_stride_B,
                          pixel_B, columns, source->rect.x0, count_px);
         PX_USE_KERNEL(r, PX_PICK);
      } else {
         pick_bits(span, source, row, columns, count_px);
      }
   }
   run_image_steps(r, count_px);
   r->at[plan->zoom_out.number] = r->at[plan->zoom_in.number];
}

/* Runs the rows of `pixels`, which all show one row of cells. */
static void
run_row(struct px_runner *r, int32_t row, const int32_t *columns,
        struct px_rect pixels)
{
   const double zoom = fabs(r->job->placement.x.zoom);
   const bool converts_first = zoom >= 0.5;

   /* Down to a zoom of a half, the cells of half a chunk fit a register. */
   const int32_t chunk_px =
      (int32_t)r->plan->chunk_px / (converts_first && zoom < 1 ? 2 : 1);
   const int32_t block_px = (int32_t)r->kernels->block_px;

   for (int32_t x = pixels.x0, count_px; x < pixels.x1; x += count_px) {
      count_px = pixels.x1 - x < chunk_px ? pixels.x1 - x : chunk_px;
      if (count_px > block_px)
         count_px &= -block_px;

      if (converts_first)
         convert_then_zoom(r, row, columns + (x - pixels.x0), count_px);
      else
         zoom_then_convert(r, row, columns + (x - pixels.x0), count_px);
      for (int32_t y = pixels.y0; y < pixels.y1; y++) {
         if (count_px >= block_px && px_can_run_blocks(r->plan))
            px_run_blocks(r, x, y, (size_t)count_px);
         else
            px_run_fragments(r, (struct px_rect){x, y, x + count_px, y + 1});
      }
   }
}

static void
run_strip(struct px_runner *r, struct px_rect strip)
{
   const struct px_placement placement = r->job->placement;
   const struct px_rect cells = r->job->source.rect;
   const int32_t width_px = strip.x1 - strip.x0;
   int32_t columns[STRIP_PX];

   for (int32_t i = 0; i < (int32_t)px_whole_blocks(r, width_px); i++) {
      columns[i] =
         px_axis_cell(placement.x, strip.x0 + (i < width_px ? i : width_px - 1),
                      cells.x0, cells.x1);
   }

   struct px_rect pixels = strip;
   int32_t row = px_axis_cell(placement.y, strip.y0, cells.y0, cells.y1);
   for (pixels.y1 = strip.y0 + 1; pixels.y1 <= strip.y1; pixels.y1++) {
      const int32_t next =
         px_axis_cell(placement.y, pixels.y1, cells.y0, cells.y1);

      if (next != row || pixels.y1 == strip.y1) {
         run_row(r, row, columns, pixels);
         pixels.y0 = pixels.y1;
         row = next;
      }
   }
}

void
px_run_zoomed(struct px_runner *r, struct px_rect area)
{
   for (int32_t x = area.x0; x < area.x1; x += STRIP_PX) {
      const struct px_rect strip = {x, area.y0, x + STRIP_PX, area.y1};
      run_strip(r, px_rect_intersect(strip, area));
   }
}
