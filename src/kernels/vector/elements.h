/* SPDX-License-Identifier: MIT */

#ifndef PX_VECTOR_ELEMENTS_H
#define PX_VECTOR_ELEMENTS_H

#include "kernels/vector/vector.h"

/* Integers widened to 32 bits, or the bits of floats. */
PX_INLINE v_i32
load_elements(enum px_type type, const uint8_t *in)
{
   switch (type) {
   case PX_U8:
      return v_load_u8(in);
   case PX_S8:
      return v_load_s8(in);
   case PX_U16:
      return v_load_u16(in);
   case PX_S16:
      return v_load_s16(in);
   case PX_F16:
      return (v_i32)v_load_f16(in);
   default:
      return v_load(v_i32, in);
   }
}

PX_INLINE bool
is_signed(enum px_type type)
{
   return type == PX_S8 || type == PX_S16 || type == PX_S32;
}

#endif
