/* SPDX-License-Identifier: MIT */

#ifndef PX_SCALAR_ELEMENTS_H
#define PX_SCALAR_ELEMENTS_H

#include "kernels/scalar/minifloat.h"

/* A double holds every element exactly. */
PX_INLINE double
load(enum px_type type, const uint8_t *span, size_t i)
{
   switch (type) {
   case PX_U8:
      return span[i];
   case PX_S8:
      return (int8_t)span[i];
   case PX_U16:
      return ((const px_any_u16 *)span)[i];
   case PX_S16:
      return (int16_t)((const px_any_u16 *)span)[i];
   case PX_F16: {
      const uint16_t half = ((const px_any_u16 *)span)[i];
      return copysignf(px_from_minifloat(half, 10), half >> 15 ? -1.0f : 1.0f);
   }
   case PX_U32:
      return ((const px_any_u32 *)span)[i];
   case PX_S32:
      return (int32_t)((const px_any_u32 *)span)[i];
   default:
      return ((const px_any_f32 *)span)[i];
   }
}

PX_INLINE void
store(enum px_type type, uint8_t *span, size_t i, uint32_t bits)
{
   if (px_type_B(type) == 1)
      span[i] = (uint8_t)bits;
   else if (px_type_B(type) == 2)
      ((px_any_u16 *)span)[i] = (uint16_t)bits;
   else
      ((px_any_u32 *)span)[i] = bits;
}

PX_INLINE double
clamp(double x, double low, double high)
{
   return isnan(x) ? 0 : x > low ? (x < high ? x : high) : low;
}

#endif
