/* SPDX-License-Identifier: MIT */

/* Linearly filtered jobs. The area goes by in strips whose columns are mapped
 * once. Each row of cells is converted and filtered along x once, and serves
 * all the rows of pixels that lie between it and its neighbours.
 */

#include "pipeline/run/px_runner.h"

#include <assert.h>

#include "kernels/px_families.h"

#define STRIP_PX (PX_REGISTER_B / 4)

#define MAX_PACKED_PX 64

/* Positions count this many parts of a cell, from the first cell's centre. */
#define FRACTION_BITS 16
#define ONE (1 << FRACTION_BITS)

struct strip {
   struct px_rect pixels;
   size_t count_px;       /* in whole blocks */
   unsigned step;         /* the most that neighbouring columns differ by */
   int32_t first, end;    /* the cells that it reads */
   int32_t rows[2];       /* which are in `filtered`, each in place row % 2 */
   struct px_axis y_axis; /* in positions */
   union px_args args;    /* too large to clear for each row */

   /* The cells on either side of each column, and the second one's weight. */
   _Alignas(64) int32_t left[STRIP_PX], right[STRIP_PX], weights[STRIP_PX];
   struct px_buffer taps[2], packed;
   _Alignas(64) uint8_t filtered[2][2 * PX_REGISTER_B + 64];
};

/* The axis whose cells are positions. Half a part makes them round. */
static struct px_axis
position_axis(struct px_axis axis, int32_t first)
{
   return (struct px_axis){axis.origin + axis.zoom * (first + 0.5 - 0.5 / ONE),
                           axis.zoom / ONE};
}

static int32_t
end_position(int32_t first, int32_t end)
{
   assert(end - first <= PX_MAX_FILTERED_PX);
   return (end - first - 1) * ONE + 1;
}

static bool
has_floats(const struct px_plan *plan)
{
   return plan->filter.averaging == PX_OF_FLOATS;
}

static void
map_strip(struct px_runner *r, struct strip *s)
{
   const struct px_rect cells = r->job->source.rect;
   const struct px_rect positions = {0, 0, end_position(cells.x0, cells.x1), 1};
   const size_t channels = r->plan->zoom_in.pixel_B / sizeof(float);
   const unsigned reach = r->kernels->map_columns(
      s->weights, position_axis(r->job->placement.x, cells.x0), s->pixels,
      positions);

   PX_USE_KERNEL(r, PX_MAP_COLUMNS);
   s->count_px = px_whole_blocks(r, (size_t)(s->pixels.x1 - s->pixels.x0));
   s->step = reach / ONE + (reach % ONE != 0);
   s->rows[0] = s->rows[1] = INT32_MIN;
   for (size_t i = 0; i < s->count_px; i++) {
      s->left[i] = cells.x0 + (s->weights[i] >> FRACTION_BITS);
      s->right[i] = s->left[i] + (s->left[i] + 1 < cells.x1);
   }

   const size_t last = s->count_px - 1,
                low = s->left[0] < s->left[last] ? 0 : last;
   s->first = s->left[low];
   s->end = s->right[last - low] + 1;

   /* Backwards, since each weight becomes a float for each channel. */
   for (size_t i = s->count_px * channels; has_floats(r->plan) && i--;) {
      s->weights[i] = (int32_t)px_float_bits(
         (float)(s->weights[i >> __builtin_ctzl(channels)] % ONE) / ONE);
   }
}

static bool
converts(const struct px_plan *plan)
{
   return plan->first_fragment_step > plan->first_image_step;
}

/* For a strong shrink: converts only the cells of these columns. */
static void
pick_then_convert(struct px_runner *r, const struct strip *s, int32_t row,
                  const int32_t *columns, uint8_t *out)
{
   const struct px_image *source = &r->job->source;
   const unsigned pixel_B = r->plan->key.source.pixel_B;
   const uint8_t *in = px_image_at(source, pixel_B, source->rect.x0, row);

   for (size_t i = 0; i < r->plan->key.source_samples; i++) {
      r->at[PX_SOURCE + i] =
         converts(r->plan) ? px_bounce_buffer(r, PX_SOURCE + i) : out;
      px_spread(r, s->step, r->at[PX_SOURCE + i],
                in + i * source->sample_stride_B, pixel_B,
                (size_t)(source->rect.x1 - source->rect.x0), source->rect.x0,
                columns, s->count_px);
   }
   if (converts(r->plan))
      px_run_image_steps(r, out, s->count_px);
}

static const uint8_t *
filter_row(struct px_runner *r, struct strip *s, int32_t row)
{
   const struct px_plan *plan = r->plan;
   const enum px_kernel kernel =
      has_floats(plan) ? PX_LERP32 : PX_LERP_COLUMNS8;
   const int32_t *const columns[2] = {s->left, s->right};

   if (s->rows[row & 1] == row)
      return s->filtered[row & 1];

   if (converts(plan) && s->end - s->first <= (int32_t)plan->chunk_px) {
      struct px_rect cells = {s->first, row, s->end, row + 1};
      const size_t span_px = px_fetch_cells(r, &cells);

      px_run_image_steps(r, NULL, span_px);
      for (size_t i = 0; i < 2; i++) {
         px_spread(r, s->step, s->taps[i].bytes, r->at[plan->zoom_in.number],
                   plan->zoom_in.pixel_B, span_px, cells.x0, columns[i],
                   s->count_px);
      }
   } else {
      for (size_t i = 0; i < 2; i++)
         pick_then_convert(r, s, row, columns[i], s->taps[i].bytes);
   }

   r->kernels->span[kernel](&s->args, s->filtered[row & 1], s->taps[0].bytes,
                            s->taps[1].bytes, (const uint8_t *)s->weights,
                            s->count_px);
   PX_USE_KERNEL(r, kernel);
   s->rows[row & 1] = row;
   return s->filtered[row & 1];
}

/* Makes one row of zoomed pixels from two spans, and runs its fragments. */
static void
finish_row(struct px_runner *r, struct px_rect pixels, enum px_kernel kernel,
           const union px_args *args, const uint8_t *a, const uint8_t *b)
{
   uint8_t *out = px_zoom_in_place(r, pixels);

   r->kernels->span[kernel](
      args, out ? out : r->at[r->plan->zoom_out.number], a, b, NULL,
      px_whole_blocks(r, (size_t)(pixels.x1 - pixels.x0)));
   PX_USE_KERNEL(r, kernel);
   if (!out)
      px_give_to_rows(r, pixels);
}

/* Makes a row of zoomed pixels, at `out` or else where its fragments run. */
static void
filter_pixels(struct px_runner *r, struct strip *s, int32_t y, uint8_t *out)
{
   const struct px_rect cells = r->job->source.rect;
   const int32_t at =
      px_axis_cell(s->y_axis, y, 0, end_position(cells.y0, cells.y1));
   const int32_t row = cells.y0 + at / ONE;
   const enum px_kernel kernel =
      has_floats(r->plan) ? PX_LERP32 : PX_LERP_ROWS8;
   const uint8_t *a = filter_row(r, s, row);
   const uint8_t *b = at % ONE ? filter_row(r, s, row + 1) : a;

   s->args.lerp = (struct px_lerp){at % ONE, r->plan->zoom_in.pixel_B};
   if (out) {
      r->kernels->span[kernel](&s->args, out, a, b, NULL, s->count_px);
      PX_USE_KERNEL(r, kernel);
   } else {
      finish_row(r, (struct px_rect){s->pixels.x0, y, s->pixels.x1, y + 1},
                 kernel, &s->args, a, b);
   }
}

/* Short rows, such as a tile's, are packed into one span for their fragments.
 */
static void
filter_strip(struct px_runner *r, struct strip *s)
{
   const struct px_plan *plan = r->plan;
   const size_t width_px = (size_t)(s->pixels.x1 - s->pixels.x0);

   map_strip(r, s);
   s->y_axis = position_axis(r->job->placement.y, r->job->source.rect.y0);
   s->args.lerp = (struct px_lerp){.pixel_B = plan->zoom_in.pixel_B};

   if (width_px > MAX_PACKED_PX ||
       (plan->stores_zoomed && width_px == s->count_px)) {
      for (int32_t y = s->pixels.y0; y < s->pixels.y1; y++)
         filter_pixels(r, s, y, NULL);
      return;
   }

   const int32_t rows =
      (int32_t)((plan->chunk_px - s->count_px) / width_px) + 1;
   for (struct px_rect band = s->pixels; band.y0 < s->pixels.y1;
        band.y0 = band.y1) {
      uint8_t *out = s->packed.bytes, *own = r->at[plan->zoom_out.number];

      band.y1 = s->pixels.y1 - band.y0 < rows ? s->pixels.y1 : band.y0 + rows;
      for (int32_t y = band.y0; y < band.y1; y++) {
         filter_pixels(r, s, y, out);
         out += width_px * plan->zoom_out.pixel_B;
      }

      /* The image steps may use that register too, so it has to be lent. */
      r->at[plan->zoom_out.number] = s->packed.bytes;
      px_run_fragments(r, band);
      r->at[plan->zoom_out.number] = own;
   }
}

/* Twice count_px cells of a row, as the kernel is to read them. */
static const uint8_t *
cells_to_halve(struct px_runner *r, struct px_rect cells, size_t count_px,
               uint8_t *space)
{
   const struct px_plan *plan = r->plan;
   const struct px_image *source = &r->job->source;
   const size_t pixel_B = plan->zoom_in.pixel_B;
   const size_t width_px = (size_t)(cells.x1 - cells.x0);
   const uint8_t *in =
      px_image_at(source, plan->key.source.pixel_B, cells.x0, cells.y0);

   if (converts(plan)) {
      px_fetch_source(r, source, cells);
      px_run_image_steps(r, space, px_whole_blocks(r, width_px));
   } else if (width_px == 2 * count_px) {
      return in;
   } else {
      memcpy(space, in, width_px * pixel_B);
   }
   memset(space + width_px * pixel_B, 0, (2 * count_px - width_px) * pixel_B);
   return space;
}

/* It maps no columns, so it can go row by row, which memory likes. */
static void
halve(struct px_runner *r, struct strip *s, struct px_rect area)
{
   const struct px_plan *plan = r->plan;
   const struct px_axis x_axis = r->job->placement.x,
                        y_axis = r->job->placement.y;
   const union px_args args = {.mean = plan->filter};
   const int32_t block_px = (int32_t)r->kernels->block_px;
   const int32_t chunk_px = (int32_t)plan->chunk_px / (converts(plan) ? 2 : 1);

   for (int32_t y = area.y0; y < area.y1; y++) {
      const int32_t row =
         (int32_t)((y + 0.5 - y_axis.origin) / y_axis.zoom) - 1;

      for (int32_t x = area.x0, count_px; x < area.x1; x += count_px) {
         const int32_t first = (int32_t)(2 * (x - x_axis.origin));
         const uint8_t *in[2];

         count_px = area.x1 - x < chunk_px ? area.x1 - x : chunk_px;
         if (count_px > block_px)
            count_px &= -block_px;
         for (int32_t i = 0; i < 2; i++) {
            in[i] = cells_to_halve(
               r,
               (struct px_rect){first, row + i, first + 2 * count_px,
                                row + i + 1},
               px_whole_blocks(r, (size_t)count_px), s->filtered[i]);
         }
         finish_row(r, (struct px_rect){x, y, x + count_px, y + 1}, PX_HALVE,
                    &args, in[0], in[1]);
      }
   }
}

/* So wide that its cells fit a register, unless few of them are read. */
static int32_t
strip_width_px(const struct px_runner *r)
{
   const int32_t chunk_px = (int32_t)r->plan->chunk_px;
   const double fitting_px = fabs(r->job->placement.x.zoom) * (chunk_px - 3);

   if (!converts(r->plan) || fitting_px >= chunk_px ||
       3 * fitting_px < chunk_px)
      return chunk_px;
   return (int32_t)fitting_px & -PX_MAX_BLOCK_PX;
}

void
px_run_filtered(struct px_runner *r, struct px_rect area)
{
   const int32_t block_px = (int32_t)r->kernels->block_px;
   const int32_t most_px = strip_width_px(r);
   struct strip s;

   if (r->plan->key.zoomed == PX_HALVED) {
      halve(r, &s, area);
      return;
   }

   for (int32_t x = area.x0, width_px; x < area.x1; x += width_px) {
      width_px = area.x1 - x < most_px ? area.x1 - x : most_px;

      /* A plain store takes any width; other steps would bounce it all. */
      if (width_px > MAX_PACKED_PX && !r->plan->stores_zoomed)
         width_px &= -block_px;
      s.pixels = (struct px_rect){x, area.y0, x + width_px, area.y1};
      filter_strip(r, &s);
   }
}
