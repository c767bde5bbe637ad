/* SPDX-License-Identifier: MIT */

/* Text, mostly: a bitmap in one colour on 32-bit pixels, with no more than a
 * depth test. One kernel does it all, and this is inline for the glyphs' sake.
 */

#ifndef PX_PAINT_H
#define PX_PAINT_H

#include "pipeline/ops/px_compare.h"
#include "pipeline/run/px_run.h"

/* For a plan that paints. The bits lie over their pixels. */
static inline void
px_paint(const struct px_plan *plan, const struct px_uniforms *uniforms,
         const struct px_image *bits, const struct px_targets *targets)
{
   const int32_t x = bits->rect.x0, y = bits->rect.y0;
   struct px_paint_test test;
   uint32_t pixel;

   memcpy(&pixel, uniforms->patterns[plan->uniform_count - 1], sizeof(pixel));
   if (plan->depth_field) {
      memcpy(&test.value, uniforms->patterns[0], sizeof(test.value));
      test.zs = px_image_at(&targets->zs, 4, x, y);
      test.stride_B = targets->zs.stride_B;
      test.range = px_range_for(px_mirror(plan->key.fragment.depth_compare),
                                test.value & plan->depth_field, 0, UINT32_MAX);
      test.range.field = plan->depth_field;
      test.write = plan->depth_write;
   }
   plan->kernels->paint_bits(px_image_at(&targets->target, 4, x, y),
                             targets->target.stride_B, bits, pixel,
                             plan->depth_field ? &test : NULL);
}

#endif
