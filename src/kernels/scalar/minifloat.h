/* SPDX-License-Identifier: MIT */

/* Unsigned floats with a 5-bit exponent: the magnitude of a half, and the
 * fields of R11G11B10.
 */

#ifndef PX_SCALAR_MINIFLOAT_H
#define PX_SCALAR_MINIFLOAT_H

#include <math.h>

#include "kernels/px_families.h"

static inline float
px_from_minifloat(uint32_t bits, unsigned mantissa_b)
{
   const uint32_t exponent = bits >> mantissa_b & 31;
   const uint32_t mantissa = bits & px_low_bits(mantissa_b);

   if (exponent == 0)
      return (float)mantissa * 0x1p-14f / (float)(1 << mantissa_b);
   if (exponent == 31 && mantissa)
      return px_bits_float(0x7fc00000 | mantissa << (23 - mantissa_b));
   return px_bits_float((exponent == 31 ? 255 : exponent + 112) << 23 |
                        mantissa << (23 - mantissa_b));
}

/* Drops the sign, rounds to nearest even, and overflows to infinity. */
static inline uint32_t
px_to_minifloat(float value, unsigned mantissa_b)
{
   const uint32_t bits = px_float_bits(fabsf(value));
   const uint32_t infinity = 31u << mantissa_b;

   if (isnan(value)) {
      return infinity | 1u << (mantissa_b - 1) |
             (bits & 0x7fffff) >> (23 - mantissa_b);
   }
   if (fabsf(value) >= 0x1p16f)
      return infinity;

   const uint32_t exponent = bits >> 23 < 113 ? 113 : bits >> 23;
   const float per_unit = px_bits_float((254 + mantissa_b - exponent) << 23);
   return ((exponent - 113) << mantissa_b) +
          (uint32_t)lrintf(fabsf(value) * per_unit);
}

#endif
