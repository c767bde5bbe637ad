/* SPDX-License-Identifier: MIT */

/* Interval arithmetic. A value is the set of numbers that an implementation
 * working in float32 could hold at this point. Until arithmetic touches it, it
 * is a single number.
 */

#ifndef PX_REF_VALUE_H
#define PX_REF_VALUE_H

#include "px_ref.h"

/* The relative error allowed for one operation: half an ulp for its rounding,
 * and one for each operand's conversion by a rounded reciprocal, make 2.5 ulps.
 */
#define PX_REF_FLOAT_ERROR 0x3p-23
#define PX_REF_DOUBLE_ERROR 0x3p-52

/* Both ends NaN: a NaN. Both ends infinite and apart: undefined, so anything.
 */
struct px_ref_value {
   double lo, hi;
   int unorm_bits; /* of the unorm that this is, untouched; else 0 */
};

/* The outcomes that a test can have. */
struct px_ref_maybe {
   bool pass, fail;
};

static inline struct px_ref_value
px_ref_exactly(double x)
{
   return (struct px_ref_value){x, x};
}

bool px_ref_holds(struct px_ref_value v, double x);
struct px_ref_value px_ref_widen(struct px_ref_value v, double error);
struct px_ref_value px_ref_clamp(struct px_ref_value v, double lo, double hi);
struct px_ref_value px_ref_min(struct px_ref_value a, struct px_ref_value b);
struct px_ref_value px_ref_max(struct px_ref_value a, struct px_ref_value b);
struct px_ref_value px_ref_sum(struct px_ref_value a, struct px_ref_value b,
                               double error);
struct px_ref_value px_ref_product(struct px_ref_value a, struct px_ref_value b,
                                   double error);

/* These four are in float32. A mix is a * weight + b * (1 - weight). */
struct px_ref_value px_ref_add(struct px_ref_value a, struct px_ref_value b);
struct px_ref_value px_ref_sub(struct px_ref_value a, struct px_ref_value b);
struct px_ref_value px_ref_mul(struct px_ref_value a, struct px_ref_value b);
struct px_ref_value px_ref_mix(struct px_ref_value a, struct px_ref_value b,
                               struct px_ref_value weight);

struct px_ref_maybe px_ref_compare(GLenum func, struct px_ref_value a,
                                   struct px_ref_value b);

/* The largest stored number of an integer or fixed-point kind. */
double px_ref_max_stored(enum px_ref_kind kind, int bits);

/* From a stored number to the value that it stands for, and back. */
struct px_ref_value px_ref_decode(double stored, enum px_ref_kind kind,
                                  int bits);
struct px_ref_value px_ref_encode(struct px_ref_value v, enum px_ref_kind kind,
                                  int bits, enum px_ref_tolerance tolerance);

void px_ref_encode_shared_exponent(struct px_ref_value v[3]);

struct px_ref_value px_ref_from_srgb(struct px_ref_value v);
struct px_ref_value px_ref_to_srgb(struct px_ref_value v);

#endif
