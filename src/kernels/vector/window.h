/* SPDX-License-Identifier: MIT */

/* Words from a few neighbouring vectors, for the kernels that zoom. */

#ifndef PX_VECTOR_WINDOW_H
#define PX_VECTOR_WINDOW_H

#include "kernels/vector/vector.h"

/* The index wraps. */
PX_INLINE v_u32
v_permute_window(const uint8_t *window, size_t vectors, v_i32 index)
{
   const v_u32 first = v_load(v_u32, window);

   if (vectors == 1)
      return v_permute32(first, index);

   const v_u32 low =
      v_permute_pair(first, v_load(v_u32, window + PX_VECTOR_B), index);
   if (vectors == 2)
      return low;

   window += (size_t)2 * PX_VECTOR_B;
   return v_select(index >= (int32_t)(2 * PX_LANES),
                   v_permute_pair(v_load(v_u32, window),
                                  v_load(v_u32, window + PX_VECTOR_B), index),
                   low);
}

#endif
