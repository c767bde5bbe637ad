/* SPDX-License-Identifier: MIT */

/* GL's comparisons, in the terms that the kernels take. */

#ifndef PX_COMPARE_H
#define PX_COMPARE_H

#include "kernels/px_args.h"
#include "pipeline/ops/px_key.h"

/* Every comparison with a constant is "inside a range", or its opposite:
 * `least` to the reference, the reference to `most`, or the reference alone.
 */
static inline struct px_range
px_range_for(enum px_compare compare, uint32_t reference, uint32_t least,
             uint32_t most)
{
   const bool invert = !(compare & PX_EQUAL);
   const unsigned inside = invert ? ~(unsigned)compare : compare;

   return (struct px_range){
      .low = inside & PX_LESS ? least : reference,
      .high = inside & PX_GREATER ? most : reference,
      .invert = invert,
   };
}

/* For tests that have the constant on their left. */
static inline enum px_compare
px_mirror(enum px_compare compare)
{
   return (compare & PX_EQUAL) | (compare & PX_LESS ? PX_GREATER : 0) |
          (compare & PX_GREATER ? PX_LESS : 0);
}

/* The bits of its word by which a depth is ordered. Floats from 0 to 1 order as
 * their bits do, once -0 has lost its sign.
 */
static inline uint32_t
px_depth_order_bits(const struct px_field *field)
{
   const unsigned size_b = field->size_b - (field->kind == PX_FLOAT);
   return UINT32_MAX >> (32 - size_b) << field->shift_b % 32;
}

#endif
