/* SPDX-License-Identifier: MIT */

/* A copy that moves up or down within one buffer, on several threads. Each band
 * of rows moves in place, except for its seam: the rows whose source lies in
 * the next band. Those sources are set aside before any thread starts.
 */

#include "driver/schedule/px_work.h"

#define MAX_SEAMS_B ((size_t)2 * 1024 * 1024)
#define BANDS_PER_THREAD 3

/* Setting a seam aside costs a copy, on one thread. */
#define MIN_BAND_PER_SEAM 4

struct scroll {
   const struct px_mapped_work *mapped;
   int32_t band_rows;
   size_t seam_B;
   uint8_t *seams;
};

static struct px_rect
seam_of(struct px_rect band, int32_t dy)
{
   const int32_t y = dy > 0 ? band.y0 : band.y1 + dy;

   return px_rect_intersect(band,
                            (struct px_rect){band.x0, y, band.x1, y + abs(dy)});
}

static unsigned
source_pixel_B(const struct px_work *work)
{
   return work->passes[0].plan->key.source.pixel_B;
}

static struct px_image
seam_source(const struct scroll *scroll, struct px_rect band)
{
   const struct px_work *work = scroll->mapped->work;
   const struct px_rect seam = seam_of(band, scroll->mapped->motion->dy);

   return px_image_crop(
      &work->source, source_pixel_B(work),
      px_shown_cells(&work->placement, work->source.rect, seam));
}

static uint8_t *
seam_space(const struct scroll *scroll, struct px_rect band)
{
   const int32_t number =
      (band.y0 - scroll->mapped->work->area.y0) / scroll->band_rows;

   return scroll->seams + (size_t)number * scroll->seam_B;
}

static void
run_band(const void *data, struct px_rect band, struct px_tally *tally)
{
   const struct scroll *scroll = data;
   const struct px_mapped_work *mapped = scroll->mapped;
   const struct px_rect seam = seam_of(band, mapped->motion->dy);
   struct px_work from_seam = *mapped->work;
   struct px_rect rest = band;

   if (mapped->motion->dy > 0)
      rest.y0 = seam.y1;
   else
      rest.y1 = seam.y0;
   if (!px_rect_is_empty(rest))
      px_run_mapped_work(mapped, rest, tally);

   from_seam.source = seam_source(scroll, band);
   from_seam.source.data = seam_space(scroll, band);
   from_seam.source.stride_B =
      (ptrdiff_t)px_image_row_B(&from_seam.source, source_pixel_B(&from_seam));
   px_run_work(&from_seam, mapped->planes, mapped->fb, seam, NULL, tally);
}

struct px_tally
px_run_scroll(struct px_host *host, const struct px_mapped_work *mapped,
              uint64_t time_ps)
{
   const struct px_work *work = mapped->work;
   const struct px_rect area = work->area;
   const size_t rows = (size_t)(area.y1 - area.y0),
                seam_rows = (size_t)abs(mapped->motion->dy);
   const size_t seam_B =
      seam_rows * px_image_row_B(&work->source, source_pixel_B(work));
   const unsigned threads = px_paying_threads(host, time_ps);
   const size_t bands =
      MIN3((size_t)threads * BANDS_PER_THREAD, MAX_SEAMS_B / seam_B,
           rows / seam_rows / MIN_BAND_PER_SEAM);
   uint8_t *seams = threads > 1 && bands > 1 ? malloc(bands * seam_B) : NULL;

   if (!seams)
      return px_run_in_parts(host, px_run_mapped_work, mapped, area, 0);

   const struct scroll scroll = {mapped, (int32_t)DIV_ROUND_UP(rows, bands),
                                 seam_B, seams};
   for (int32_t y = area.y0; y < area.y1; y += scroll.band_rows) {
      const struct px_rect band = {area.x0, y, area.x1,
                                   MIN2(y + scroll.band_rows, area.y1)};
      const struct px_image source = seam_source(&scroll, band);

      px_copy_image(&host->kernels, seam_space(&scroll, band), &source,
                    source_pixel_B(work));
   }

   const struct px_tally tally =
      px_run_in_bands(host, run_band, &scroll, area, scroll.band_rows, threads);
   free(seams);
   return tally;
}
