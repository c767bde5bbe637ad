/* SPDX-License-Identifier: MIT */

/* Runs plans on rectangles. */

#ifndef PX_RUN_H
#define PX_RUN_H

#include "pipeline/bind/px_plan.h"
#include "pipeline/run/px_placement.h"

/* The raster colour and depth as a plan wants them, each repeated to 16 bytes.
 */
struct px_uniforms {
   uint8_t patterns[PX_MAX_UNIFORMS][16];
};

#define PX_MAX_FILTERED_PX 32768

struct px_job {
   const struct px_plan *plan;
   const struct px_shading *shading;
   struct px_image source; /* its rect counts cells */
   struct px_placement placement;
   struct px_uniforms uniforms;
};

/* Only those that the plan uses need be set. */
struct px_targets {
   struct px_image target, zs;
};

struct px_tally {
   uint64_t fragments; /* that passed, if the plan counts */
   uint64_t kernels;   /* a bit for each enum px_kernel that ran */
};

/* Copies an image, or its first sample, to `out` with no gaps between rows. */
static inline struct px_image
px_copy_image(const struct px_kernels *kernels, uint8_t *out,
              const struct px_image *image, unsigned pixel_B)
{
   const size_t row_B = px_image_row_B(image, pixel_B);
   const size_t rows = (size_t)(image->rect.y1 - image->rect.y0);
   struct px_image copy = *image;

   copy.data = out;
   copy.stride_B = (ptrdiff_t)row_B;
   if (image->stride_B == copy.stride_B)
      memcpy(out, image->data, row_B * rows);
   else
      kernels->copy_rows(out, copy.stride_B, image->data, image->stride_B,
                         row_B, rows);
   return copy;
}

void px_compute_uniforms(const struct px_plan *plan,
                         const struct px_raster *raster,
                         const struct px_shading *shading,
                         struct px_uniforms *uniforms);

/* Roughly how long one thread takes to run a plan on `area`. */
uint64_t px_estimate_ps(const struct px_plan *plan,
                        const struct px_placement *placement,
                        struct px_rect area);

/* Runs a job on `area`, which must lie within px_placed_area() and the targets,
 * and adds to the tally. The source must not overlap what is written. A zoomed
 * job may reach beyond its cells, and then repeats their edges. A filtered one
 * has at most PX_MAX_FILTERED_PX cells each way.
 */
void px_run(const struct px_job *job, const struct px_targets *targets,
            struct px_rect area, struct px_tally *tally);

/* The same for a job at zoom 1 whose source is the very buffer that it writes,
 * dx and dy pixels before each fragment. It acts as if it read everything
 * first.
 */
void px_run_in_place(const struct px_job *job, const struct px_targets *targets,
                     struct px_rect area, int32_t dx, int32_t dy,
                     struct px_tally *tally);

#endif
