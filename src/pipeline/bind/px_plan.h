/* SPDX-License-Identifier: MIT */

/* A program bound to a tier's kernels and to registers. A plan never changes,
 * so any thread may run it on any part of a rectangle.
 */

#ifndef PX_PLAN_H
#define PX_PLAN_H

#include <stdio.h>

#include "pipeline/ops/px_program.h"

/* A register holds one chunk. A plan's live ones stay in the L1 cache. */
#define PX_REGISTER_B 4096
#define PX_MAX_TEMPORARIES 10
#define PX_MAX_UNIFORMS 2

struct px_step {
   px_span_kernel *run;
   uint8_t kernel; /* enum px_kernel */
   uint8_t out, in[3];
   union px_args args;
};

struct px_register {
   uint8_t number, pixel_B;
};

/* How a plan uses the memory of a source, a target or a depth-stencil buffer.
 */
struct px_access {
   bool reads, writes;
};

struct px_plan {
   struct px_key key;
   const struct px_kernels *kernels;

   /* The steps on the raster colour and depth come first and use the scalar
    * kernels; then those on the image; then those on fragments.
    */
   uint8_t first_image_step, first_fragment_step, step_count;

   uint8_t uniform_count;
   struct px_register uniforms[PX_MAX_UNIFORMS];
   struct px_register zoom_in, zoom_out; /* number 0 if nothing is zoomed */
   struct px_mean filter; /* what zoom_in holds, if the key filters */
   uint8_t counted;       /* a mask, or 0 if all fragments pass */
   uint8_t temporary_count;

   struct px_access source, target, zs;
   bool uses_floats;
   bool copies;        /* all it does is copy the source to the target */
   bool stores_zoomed; /* all it does after zooming is copy to the target */
   bool paints;        /* all it does is what px_paint() can */
   bool fills; /* all it does is store its one uniform, but for these bits: */
   uint8_t kept[16];
   uint32_t depth_field, depth_write; /* for px_paint(); 0 with no depth test */
   uint32_t chunk_px;
   uint32_t row_chunk_px;         /* where the planes are used in place */
   uint32_t cell_ps, fragment_ps; /* its steps before and after any zoom */
   uint64_t kernels_used;         /* a bit for each enum px_kernel */

   struct px_step steps[];
};

/* Returns NULL if memory ran out; free() frees it. `maps` is read only if the
 * key's transfer is mapped, or its source holds colour indices. The kernels
 * must outlive the plan.
 */
struct px_plan *px_plan_create(const struct px_key *key,
                               const struct px_maps *maps,
                               const struct px_kernels *kernels, bool simplify);

/* One line, without its end. */
void px_plan_print(const struct px_plan *plan, FILE *file);

#endif
