/* SPDX-License-Identifier: MIT */

/* A scalar of a shader over all the pixels of a rectangle, and its arithmetic.
 */

#ifndef PX_VALUE_H
#define PX_VALUE_H

#include "driver/rects/px_formula.h"

/* scale * texel[channel] * texel[factor] + bias, then kept from low to high. */
struct px_term {
   uint8_t lookup, channel, factor; /* the last may be PX_NO_CHANNEL */
   float scale, bias, low, high;
   float least, most; /* that the product of the texels can be */
   float error;       /* from rounding to halves */
};

struct px_value {
   enum {
      PX_VALUE_UNKNOWN,
      PX_VALUE_CONSTANT,
      PX_VALUE_LINEAR,
      PX_VALUE_FLOOR, /* an integer: the floor of `linear` */
      PX_VALUE_TEXEL,
   } kind;
   union {
      uint32_t bits;
      struct px_linear linear;
      struct px_term term;
   };
};

static inline struct px_value
px_constant(uint32_t bits)
{
   return (struct px_value){PX_VALUE_CONSTANT, .bits = bits};
}

/* The bounds of a term before it is kept from low to high. */
void px_term_range(const struct px_term *term, double *least, double *most);

/* What is left of `v` in a float of 16 bits, after this many roundings. */
struct px_value px_as_half(struct px_value v, unsigned roundings,
                           struct px_rect area);

/* `op` is a nir_op; one that takes a single operand is given it twice. */
struct px_value px_apply(unsigned op, const struct px_value *a,
                         const struct px_value *b, struct px_rect area);

#endif
