/* SPDX-License-Identifier: MIT */

/* Copies within one buffer, with no temporary the size of the image. As in
 * memmove, the part furthest along the motion goes first.
 */

#include "pipeline/run/px_run.h"

#include <stdlib.h>
#include <string.h>

#define PIECE_B 16384

/* A band no taller than the motion does not overlap its own source. */
static void
run_bands(const struct px_job *job, const struct px_targets *targets,
          struct px_rect area, int32_t dy, struct px_tally *tally)
{
   for (int32_t done = 0; done < area.y1 - area.y0; done += abs(dy)) {
      const int32_t y = dy > 0 ? area.y1 - done - dy : area.y0 + done;
      const struct px_rect band = {area.x0, y, area.x1, y + abs(dy)};

      px_run(job, targets, px_rect_intersect(band, area), tally);
   }
}

/* A row moves over itself, so each piece of it is set aside first. */
static void
run_row(const struct px_job *job, const struct px_targets *targets,
        struct px_rect row, int32_t dx, struct px_tally *tally)
{
   const unsigned pixel_B = job->plan->key.source.pixel_B;
   const int32_t piece_px = (int32_t)(PIECE_B / pixel_B);
   _Alignas(64) uint8_t aside[PIECE_B];
   struct px_job piece_job = *job;

   for (int32_t done = 0; done < row.x1 - row.x0; done += piece_px) {
      const int32_t x = dx > 0 ? row.x1 - done - piece_px : row.x0 + done;
      const struct px_rect piece = px_rect_intersect(
         (struct px_rect){x, row.y0, x + piece_px, row.y1}, row);

      piece_job.source = px_image_crop(
         &job->source, pixel_B,
         px_shown_cells(&job->placement, job->source.rect, piece));
      piece_job.source.data =
         memcpy(aside, piece_job.source.data,
                px_image_row_B(&piece_job.source, pixel_B));
      px_run(&piece_job, targets, piece, tally);
   }
}

void
px_run_in_place(const struct px_job *job, const struct px_targets *targets,
                struct px_rect area, int32_t dx, int32_t dy,
                struct px_tally *tally)
{
   if (dy) {
      run_bands(job, targets, area, dy, tally);
      return;
   }
   for (int32_t y = area.y0; y < area.y1; y++)
      run_row(job, targets, (struct px_rect){area.x0, y, area.x1, y + 1}, dx,
              tally);
}
