/* SPDX-License-Identifier: MIT */

/* Zoomed jobs. The columns are mapped once; each chunk of a source row is then
 * converted once, and serves every row of pixels that shows it.
 */

#include "pipeline/run/px_runner.h"

/* The repeat kernel needs several periods to repay it. */
#define MAX_TIMES 8
#define MIN_REPEATED_PX 128

/* Laying routes takes as long as several rows do. Offsets in bytes must fit a
 * word.
 */
#define MIN_ROUTED_ROWS 12
#define MAX_ROUTED_CELLS (1 << 26)

/* Columns of the target, and the cell that each shows. */
struct strip {
   unsigned step;  /* the most that two neighbours differ by */
   unsigned times; /* that each cell shows, if that is always the same; or 0 */
   void (*zoom)(struct px_runner *r, const struct strip *strip, uint8_t *out,
                int32_t row, const int32_t *columns, size_t count_px);
   int32_t chunk_px;
   const int32_t *end; /* of the columns */
   int32_t columns[PX_STRIP_PX];
   struct px_routes routes;
};

static enum px_kernel
spreading_kernel(const struct px_runner *r, unsigned step, unsigned pixel_B,
                 size_t in_count_px)
{
   return pixel_B == 4 && step <= PX_MAX_STEP &&
                in_count_px >= r->kernels->block_px
             ? PX_RESAMPLE
             : PX_PICK;
}

void
px_spread(struct px_runner *r, unsigned step, uint8_t *out, const uint8_t *in,
          unsigned pixel_B, size_t in_count_px, int32_t first,
          const int32_t *columns, size_t count_px)
{
   const enum px_kernel kernel =
      spreading_kernel(r, step, pixel_B, in_count_px);

   if (kernel == PX_RESAMPLE)
      r->kernels->resample(out, in, in_count_px, columns, first, step,
                           count_px);
   else
      r->kernels->pick(out, in, pixel_B, columns, first, count_px);
   PX_USE_KERNEL(r, kernel);
}

/* A last block's spare columns break the pattern. */
static void
spread(struct px_runner *r, const struct strip *strip, uint8_t *out,
       const uint8_t *in, unsigned pixel_B, size_t in_count_px, int32_t first,
       const int32_t *columns, size_t count_px)
{
   if (strip->times && columns + count_px <= strip->end &&
       spreading_kernel(r, 1, pixel_B, in_count_px) == PX_RESAMPLE) {
      r->kernels->repeat(out, in, in_count_px, columns, first, strip->times,
                         count_px);
      PX_USE_KERNEL(r, PX_REPEAT);
   } else {
      px_spread(r, strip->step, out, in, pixel_B, in_count_px, first, columns,
                count_px);
   }
}

/* Taking neighbours too makes whole blocks, which need no bounce. */
size_t
px_fetch_cells(struct px_runner *r, struct px_rect *cells)
{
   const struct px_image *source = &r->job->source;
   const size_t span_px = px_whole_blocks(r, (size_t)(cells->x1 - cells->x0));

   if ((size_t)(source->rect.x1 - source->rect.x0) >= span_px) {
      const int32_t last_start = source->rect.x1 - (int32_t)span_px;
      cells->x0 = cells->x0 < last_start ? cells->x0 : last_start;
      cells->x1 = cells->x0 + (int32_t)span_px;
   }
   px_fetch_source(r, source, *cells);
   return span_px;
}

/* Converts a run of cells, then spreads them over the pixels. */
static void
convert_then_zoom(struct px_runner *r, const struct strip *strip, uint8_t *out,
                  int32_t row, const int32_t *columns, size_t count_px)
{
   const struct px_plan *plan = r->plan;
   /* NOLINTNEXTLINE(clang-analyzer-core.*): map_columns() fills whole blocks */
   const int32_t a = columns[0], b = columns[count_px - 1];
   struct px_rect cells = {a < b ? a : b, row, (a < b ? b : a) + 1, row + 1};
   const size_t span_px = px_fetch_cells(r, &cells);

   px_run_image_steps(r, NULL, span_px);

   spread(r, strip, out ? out : r->at[plan->zoom_out.number],
          r->at[plan->zoom_in.number], plan->zoom_in.pixel_B, span_px, cells.x0,
          columns, px_whole_blocks(r, count_px));
}

/* The same, with the last step and the spreading as one. */
static void
convert_then_route(struct px_runner *r, const struct strip *strip, uint8_t *out,
                   int32_t row, const int32_t *columns, size_t count_px)
{
   const struct px_plan *plan = r->plan;
   const struct px_routes *routes = &strip->routes;
   const struct px_image *source = &r->job->source;
   const size_t done_px = (size_t)(columns - strip->columns);
   struct px_route route = {
      .controls = routes->controls + done_px,
      .offsets_B = routes->offsets_B + done_px / 4,
      .window_stride = PX_STRIP_PX / 4,
      .windows = routes->windows,
   };
   const uint8_t *in;

   if (routes->is_direct) {
      in = px_image_at(source, routes->shuffle.in_B, source->rect.x0, row);
   } else {
      /* NOLINTNEXTLINE(clang-analyzer-core.*): as above */
      const int32_t a = columns[0],
                    b = columns[px_whole_blocks(r, count_px) - 1];
      struct px_rect cells = {a < b ? a : b, row, (a < b ? b : a) + 1, row + 1};
      const size_t span_px = px_fetch_cells(r, &cells);

      px_run_steps(plan->steps + plan->first_image_step, routes->end, r->at,
                   span_px);
      in = r->at[routes->input];
      route.first_B = (cells.x0 - source->rect.x0) * routes->shuffle.in_B;
   }

   for (unsigned i = 0; i < 4; i++) {
      if (routes->shuffle.from[i] == PX_NO_BYTE)
         route.set |= (uint32_t)routes->shuffle.constant[i] << 8 * i;
   }

   /* The skipped shuffle's input may share the zoomed span's register. */
   if (routes->input != plan->zoom_in.number)
      r->at[plan->zoom_out.number] = r->at[plan->zoom_in.number];
   r->kernels->route(out ? out : r->at[plan->zoom_out.number], in, &route,
                     px_whole_blocks(r, count_px));
   PX_USE_KERNEL(r, PX_ROUTE);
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

/* Converts only the cells that show, so that time follows the pixels. In both
 * orders, the result goes to `out` rather than a register if that is not NULL.
 */
static void
zoom_then_convert(struct px_runner *r, const struct strip *strip, uint8_t *out,
                  int32_t row, const int32_t *columns, size_t count_px)
{
   const struct px_plan *plan = r->plan;
   const struct px_image *source = &r->job->source;
   const unsigned pixel_B = plan->key.source.pixel_B;
   const bool converts = plan->first_fragment_step > plan->first_image_step;

   count_px = px_whole_blocks(r, count_px);
   for (unsigned i = 0; i < plan->key.source_samples; i++) {
      uint8_t *span = r->at[PX_SOURCE + i] =
         out && !converts ? out : px_bounce_buffer(r, PX_SOURCE + i);

      if (pixel_B) {
         spread(r, strip, span,
                px_image_at(source, pixel_B, source->rect.x0, row) +
                   (size_t)i * source->sample_stride_B,
                pixel_B, (size_t)(source->rect.x1 - source->rect.x0),
                source->rect.x0, columns, count_px);
      } else {
         pick_bits(span, source, row, columns, count_px);
      }
   }
   px_run_image_steps(r, converts ? out : NULL, count_px);
   r->at[plan->zoom_out.number] = r->at[plan->zoom_in.number];
}

void
px_give_to_rows(struct px_runner *r, struct px_rect pixels)
{
   const struct px_plan *plan = r->plan;
   const struct px_image *target = &r->targets->target;
   const unsigned pixel_B = plan->key.target.pixel_B;
   const size_t count_px = (size_t)(pixels.x1 - pixels.x0);

   if (plan->stores_zoomed) {
      r->kernels->copy_rows(px_image_at(target, pixel_B, pixels.x0, pixels.y0),
                            target->stride_B, r->at[plan->zoom_out.number], 0,
                            count_px * pixel_B,
                            (size_t)(pixels.y1 - pixels.y0));
      PX_USE_KERNEL(r, PX_COPY_ROWS);
      return;
   }

   const bool in_blocks =
      count_px == px_whole_blocks(r, count_px) && px_can_run_blocks(plan);
   for (int32_t y = pixels.y0; y < pixels.y1; y++) {
      if (in_blocks)
         px_run_blocks(r, pixels.x0, y, count_px);
      else
         px_run_fragments(r, (struct px_rect){pixels.x0, y, pixels.x1, y + 1});
   }
}

uint8_t *
px_zoom_in_place(const struct px_runner *r, struct px_rect pixels)
{
   if (!r->plan->stores_zoomed || pixels.y1 - pixels.y0 != 1 ||
       ((unsigned)(pixels.x1 - pixels.x0) & (r->kernels->block_px - 1)))
      return NULL;
   return px_image_at(&r->targets->target, r->plan->key.target.pixel_B,
                      pixels.x0, pixels.y0);
}

/* Runs the rows of `pixels`, which all show one row of cells. */
static void
run_row(struct px_runner *r, const struct strip *strip, int32_t row,
        struct px_rect pixels)
{
   const struct px_plan *plan = r->plan;
   const int32_t block_px = (int32_t)r->kernels->block_px;

   for (int32_t x = pixels.x0, count_px; x < pixels.x1; x += count_px) {
      count_px =
         pixels.x1 - x < strip->chunk_px ? pixels.x1 - x : strip->chunk_px;

      /* A plain store takes any width; other steps would bounce it all. */
      if (count_px > block_px && !plan->stores_zoomed)
         count_px &= -block_px;

      const struct px_rect chunk = {x, pixels.y0, x + count_px, pixels.y1};
      uint8_t *out = px_zoom_in_place(
         r, (struct px_rect){x, pixels.y0, x + count_px, pixels.y0 + 1});

      /* The last chunk may have redirected this register. */
      r->at[plan->zoom_out.number] =
         r->temporaries[plan->zoom_out.number - PX_FIRST_TEMPORARY].bytes;
      strip->zoom(r, strip, out, row, strip->columns + (x - pixels.x0),
                  count_px);
      if (!out) {
         px_give_to_rows(r, chunk);
      } else if (chunk.y1 - chunk.y0 > 1) {
         const ptrdiff_t stride_B = r->targets->target.stride_B;

         r->kernels->copy_rows(out + stride_B, stride_B, out, 0,
                               (size_t)count_px * plan->key.target.pixel_B,
                               (size_t)(chunk.y1 - chunk.y0 - 1));
         PX_USE_KERNEL(r, PX_COPY_ROWS);
      }
   }
}

static unsigned
spreading_ps(const struct px_runner *r, unsigned step, unsigned pixel_B)
{
   const enum px_kernel kernel = spreading_kernel(r, step, pixel_B, SIZE_MAX);

   return px_kernel_cost_ps(r->kernels, kernel, 0, pixel_B, pixel_B) *
          (kernel == PX_RESAMPLE && step > 2 ? 2 : 1);
}

/* The time for each pixel by way of routes, or infinity. */
static double
routing_ps(const struct px_runner *r, struct strip *strip, struct px_rect area)
{
   const struct px_placement *placement = &r->job->placement;
   const struct px_rect cells = r->job->source.rect;
   struct px_routes *routes = &strip->routes;

   if (strip->times || (int64_t)cells.x1 - cells.x0 > MAX_ROUTED_CELLS ||
       area.y1 - area.y0 < MIN_ROUTED_ROWS * fmax(fabs(placement->y.zoom), 1))
      return INFINITY;

   px_choose_routes(r, strip->step, routes);
   if (!routes->windows)
      return INFINITY;

   const unsigned saved_ps = routes->input == r->plan->zoom_in.number
                                ? 0
                                : px_kernel_cost_ps(r->kernels, PX_SHUFFLE, 0,
                                                    routes->shuffle.in_B, 4);
   return (r->plan->cell_ps - saved_ps) / fabs(placement->x.zoom) +
          px_kernel_cost_ps(r->kernels, PX_ROUTE, routes->windows, 0, 0);
}

/* Every order gives the same bits. */
static void
choose_order(const struct px_runner *r, struct strip *strip,
             struct px_rect area)
{
   const struct px_plan *plan = r->plan;
   const unsigned step = strip->step, source_B = plan->key.source.pixel_B;
   const double converted_ps = plan->cell_ps / fabs(r->job->placement.x.zoom) +
                               spreading_ps(r, step, plan->zoom_in.pixel_B);
   const double zoomed_ps = plan->cell_ps + spreading_ps(r, step, source_B);
   bool converts_first =
      step <= PX_MAX_STEP && (!source_B || converted_ps <= zoomed_ps);

   strip->zoom = converts_first ? convert_then_zoom : zoom_then_convert;
   if (routing_ps(r, strip, area) <
       (converts_first ? converted_ps : zoomed_ps)) {
      px_lay_routes(r, strip->columns,
                    px_whole_blocks(r, (size_t)(area.x1 - area.x0)),
                    &strip->routes);
      strip->zoom = convert_then_route;
      converts_first = !strip->routes.is_direct;
   }

   /* The cells of a chunk must fit a register. */
   strip->chunk_px = (int32_t)plan->chunk_px;
   if (converts_first && step > 1)
      strip->chunk_px /= step > 2 ? PX_MAX_STEP : (int32_t)step;
   if (strip->chunk_px > r->chunk_px)
      strip->chunk_px = r->chunk_px;
}

/* An origin with very fine bits may round differently along the row. */
static unsigned
find_times(const struct strip *strip, double zoom)
{
   const int32_t *columns = strip->columns;
   int32_t misfits = 0;

   if (!(zoom >= 2 && zoom <= MAX_TIMES) || zoom != floor(zoom))
      return 0;
   for (const int32_t *later = columns + (size_t)zoom; later < strip->end;
        later++)
      misfits |= *later - *columns++ - 1; /* NOLINT(clang-analyzer-core.*) */
   return misfits ? 0 : (unsigned)zoom;
}

static void
run_strip(struct px_runner *r, struct px_rect area)
{
   const struct px_axis axis = r->job->placement.y;
   const struct px_rect cells = r->job->source.rect;
   struct strip strip;

   strip.step =
      r->kernels->map_columns(strip.columns, r->job->placement.x, area, cells);
   PX_USE_KERNEL(r, PX_MAP_COLUMNS);
   strip.end = strip.columns + (area.x1 - area.x0);
   strip.times = area.x1 - area.x0 >= MIN_REPEATED_PX
                    ? find_times(&strip, r->job->placement.x.zoom)
                    : 0;
   choose_order(r, &strip, area);

   struct px_rect pixels = area;
   int32_t row = px_axis_cell(axis, area.y0, cells.y0, cells.y1);
   for (pixels.y1 = area.y0 + 1; pixels.y1 <= area.y1; pixels.y1++) {
      const int32_t next = px_axis_cell(axis, pixels.y1, cells.y0, cells.y1);

      if (next != row || pixels.y1 == area.y1) {
         run_row(r, &strip, row, pixels);
         pixels.y0 = pixels.y1;
         row = next;
      }
   }
}

void
px_run_zoomed(struct px_runner *r, struct px_rect area)
{
   for (int32_t x = area.x0; x < area.x1; x += PX_STRIP_PX) {
      const struct px_rect strip = {x, area.y0, x + PX_STRIP_PX, area.y1};
      run_strip(r, px_rect_intersect(strip, area));
   }
}
