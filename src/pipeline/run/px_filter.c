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
   size_t count_px;      /* in whole blocks */
   unsigned reach, step; /* the most between neighbours: positions, and cells */
   enum px_kernel kernel; /* that filters along x */
   int32_t first, end;    /* the cells that it reads */
   int32_t rows[2];       /* which are in `filtered`, each in place row % 2 */
   struct px_axis y_axis; /* in positions */
   union px_args args;    /* too large to clear for each row */

   /* The cells on either side of each column, and the second one's weight or
    * the position. STRETCH32 has the cells as bytes from the first.
    */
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

static bool
converts(const struct px_plan *plan)
{
   return plan->first_fragment_step > plan->first_image_step;
}

/* How a row is filtered along x: as it lies, or after picking both taps. */
static enum px_kernel
choose_kernel(const struct px_runner *r, const struct strip *s)
{
   const struct px_rect cells = r->job->source.rect;
   const bool lies_whole =
      !converts(r->plan) || s->end - s->first <= (int32_t)r->plan->chunk_px;

   if (has_floats(r->plan)) {
      return lies_whole && r->plan->zoom_in.pixel_B == 16 ? PX_STRETCH32
                                                          : PX_LERP32;
   }
   return lies_whole && s->reach <= PX_MAX_STEP * ONE &&
                (converts(r->plan) ||
                 cells.x1 - cells.x0 >= (int32_t)r->kernels->block_px)
             ? PX_STRETCH8
             : PX_LERP_COLUMNS8;
}

static void
list_taps(const struct px_runner *r, struct strip *s)
{
   const bool in_bytes = s->kernel == PX_STRETCH32;
   const int32_t origin = r->job->source.rect.x0 - (in_bytes ? s->first : 0);
   const int32_t unit = in_bytes ? 16 : 1;
   const int32_t last = (s->end - 1 - (in_bytes ? s->first : 0)) * unit;
   const size_t channels = r->plan->zoom_in.pixel_B / sizeof(float);

   for (size_t i = 0; i < s->count_px; i++) {
      s->left[i] = (origin + (s->weights[i] >> FRACTION_BITS)) * unit;
      s->right[i] = s->left[i] + (s->left[i] < last ? unit : 0);
   }

   /* Backwards, since each weight becomes a float for each channel. */
   for (size_t i = s->count_px; has_floats(r->plan) && i--;) {
      const int32_t weight =
         (int32_t)px_float_bits((float)(s->weights[i] & (ONE - 1)) / ONE);

      for (size_t j = 0; j < channels; j++)
         s->weights[i * channels + j] = weight;
   }
}

static void
map_strip(struct px_runner *r, struct strip *s)
{
   const struct px_rect cells = r->job->source.rect;
   const struct px_rect positions = {0, 0, end_position(cells.x0, cells.x1), 1};

   s->reach = r->kernels->map_columns(
      s->weights, position_axis(r->job->placement.x, cells.x0), s->pixels,
      positions);
   PX_USE_KERNEL(r, PX_MAP_COLUMNS);
   s->count_px = px_whole_blocks(r, (size_t)(s->pixels.x1 - s->pixels.x0));
   s->step = s->reach / ONE + (s->reach % ONE != 0);
   s->rows[0] = s->rows[1] = INT32_MIN;

   const int32_t a = s->weights[0], b = s->weights[s->count_px - 1];
   s->first = cells.x0 + (a < b ? a : b) / ONE;
   s->end = cells.x0 + ((a < b ? b : a) + ONE - 1) / ONE + 1;
   s->kernel = choose_kernel(r, s);
   PX_USE_KERNEL(r, s->kernel);
   if (s->kernel != PX_STRETCH8)
      list_taps(r, s);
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
      r->at[PX_SOURCE + i] = px_bounce_buffer(r, PX_SOURCE + i);
      px_spread(r, s->step, r->at[PX_SOURCE + i],
                in + i * source->sample_stride_B, pixel_B,
                (size_t)(source->rect.x1 - source->rect.x0), source->rect.x0,
                columns, s->count_px);
   }
   px_run_image_steps(r, out, s->count_px);
}

/* `in` has `count_px` cells, from `first`, in the form that is filtered. */
static void
filter_cells(struct px_runner *r, struct strip *s, const uint8_t *in,
             int32_t first, size_t count_px, uint8_t *out)
{
   if (s->kernel == PX_STRETCH8) {
      r->kernels->stretch8(out, in, count_px, s->weights,
                           first - r->job->source.rect.x0, s->reach,
                           s->count_px);
   } else if (s->kernel == PX_STRETCH32) {
      r->kernels->stretch32(out, in + (size_t)(s->first - first) * 16, s->left,
                            s->right, (const uint8_t *)s->weights, s->count_px);
   } else {
      for (size_t i = 0; i < 2; i++) {
         px_spread(r, s->step, s->taps[i].bytes, in, r->plan->zoom_in.pixel_B,
                   count_px, first, i ? s->right : s->left, s->count_px);
      }
   }
}

static const uint8_t *
filter_row(struct px_runner *r, struct strip *s, int32_t row)
{
   const struct px_plan *plan = r->plan;
   const struct px_image *source = &r->job->source;
   uint8_t *out = s->filtered[row & 1];

   if (s->rows[row & 1] == row)
      return out;

   if (!converts(plan)) {
      filter_cells(
         r, s,
         px_image_at(source, plan->key.source.pixel_B, source->rect.x0, row),
         source->rect.x0, (size_t)(source->rect.x1 - source->rect.x0), out);
   } else if (s->end - s->first <= (int32_t)plan->chunk_px) {
      struct px_rect cells = {s->first, row, s->end, row + 1};
      const size_t span_px = px_fetch_cells(r, &cells);

      px_run_image_steps(r, NULL, span_px);
      filter_cells(r, s, r->at[plan->zoom_in.number], cells.x0, span_px, out);
   } else {
      pick_then_convert(r, s, row, s->left, s->taps[0].bytes);
      pick_then_convert(r, s, row, s->right, s->taps[1].bytes);
   }

   if (s->kernel < PX_SPAN_KERNEL_COUNT) {
      r->kernels->span[s->kernel](&s->args, out, s->taps[0].bytes,
                                  s->taps[1].bytes, (const uint8_t *)s->weights,
                                  s->count_px);
   }
   s->rows[row & 1] = row;
   return out;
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

   s->args.lerp.weight = at % ONE;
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
   s->args.lerp =
      (struct px_lerp){0, plan->zoom_in.pixel_B, plan->filter.reorder};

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
   if (width_px < 2 * count_px)
      memset(space + width_px * pixel_B, 0,
             (2 * count_px - width_px) * pixel_B);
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
   const int32_t left = (int32_t)(2 * (area.x0 - x_axis.origin));
   int32_t row = (int32_t)((area.y0 + 0.5 - y_axis.origin) / y_axis.zoom) - 1;

   for (int32_t y = area.y0; y<area.y1; y++, row += y_axis.zoom> 0 ? 2 : -2) {
      for (int32_t x = area.x0, count_px; x < area.x1; x += count_px) {
         const int32_t first = left + 2 * (x - area.x0);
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
