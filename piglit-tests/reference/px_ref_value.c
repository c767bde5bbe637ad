/* SPDX-License-Identifier: MIT */

#include "px_ref_value.h"

#include <float.h>
#include <math.h>

static const struct px_ref_value anything = {-INFINITY, INFINITY};

static double
lesser(double a, double b)
{
   return a < b ? a : b;
}

static double
greater(double a, double b)
{
   return a > b ? a : b;
}

static double
magnitude(struct px_ref_value v)
{
   return greater(fabs(v.lo), fabs(v.hi));
}

static bool
is_finite(struct px_ref_value v)
{
   return magnitude(v) <= FLT_MAX;
}

static bool
equals(struct px_ref_value v, double x)
{
   return v.lo == x && v.hi == x;
}

static struct px_ref_value
negated(struct px_ref_value v)
{
   return (struct px_ref_value){-v.hi, -v.lo};
}

/* FLT_MIN lets denormals be flushed. Arithmetic that overflows, or that meets
 * an infinity or a NaN, is undefined in GL.
 */
static struct px_ref_value
with_margin(double lo, double hi, double margin)
{
   if (margin != 0)
      margin += FLT_MIN;

   const struct px_ref_value v = {lo - margin, hi + margin};
   return is_finite(v) ? v : anything;
}

bool
px_ref_holds(struct px_ref_value v, double x)
{
   if (isnan(x))
      return isnan(v.lo) || (v.lo == -INFINITY && v.hi == INFINITY);
   return v.lo <= x && x <= v.hi;
}

struct px_ref_value
px_ref_widen(struct px_ref_value v, double error)
{
   return with_margin(v.lo, v.hi, magnitude(v) * error);
}

struct px_ref_value
px_ref_clamp(struct px_ref_value v, double lo, double hi)
{
   if (isnan(v.lo))
      return px_ref_exactly(0);
   v.lo = lesser(greater(v.lo, lo), hi);
   v.hi = lesser(greater(v.hi, lo), hi);
   return v;
}

struct px_ref_value
px_ref_min(struct px_ref_value a, struct px_ref_value b)
{
   if (!is_finite(a) || !is_finite(b))
      return anything;
   return (struct px_ref_value){lesser(a.lo, b.lo), lesser(a.hi, b.hi)};
}

struct px_ref_value
px_ref_max(struct px_ref_value a, struct px_ref_value b)
{
   return negated(px_ref_min(negated(a), negated(b)));
}

struct px_ref_value
px_ref_sum(struct px_ref_value a, struct px_ref_value b, double error)
{
   return with_margin(a.lo + b.lo, a.hi + b.hi,
                      (magnitude(a) + magnitude(b)) * error);
}

struct px_ref_value
px_ref_product(struct px_ref_value a, struct px_ref_value b, double error)
{
   if (!is_finite(a) || !is_finite(b))
      return anything;

   const double p = a.lo * b.lo, q = a.lo * b.hi;
   const double r = a.hi * b.lo, s = a.hi * b.hi;
   return with_margin(lesser(lesser(p, q), lesser(r, s)),
                      greater(greater(p, q), greater(r, s)),
                      magnitude(a) * magnitude(b) * error);
}

struct px_ref_value
px_ref_add(struct px_ref_value a, struct px_ref_value b)
{
   return px_ref_sum(a, b, PX_REF_FLOAT_ERROR);
}

struct px_ref_value
px_ref_sub(struct px_ref_value a, struct px_ref_value b)
{
   return px_ref_add(a, negated(b));
}

struct px_ref_value
px_ref_mul(struct px_ref_value a, struct px_ref_value b)
{
   return px_ref_product(a, b, PX_REF_FLOAT_ERROR);
}

/* The error also covers the form b + (a - b) * weight. */
struct px_ref_value
px_ref_mix(struct px_ref_value a, struct px_ref_value b,
           struct px_ref_value weight)
{
   const struct px_ref_value rest = px_ref_sub(px_ref_exactly(1), weight);

   return px_ref_add(px_ref_mul(a, weight), px_ref_mul(b, rest));
}

/* The low three bits of GL_NEVER to GL_ALWAYS are less, equal and greater. */
struct px_ref_maybe
px_ref_compare(GLenum func, struct px_ref_value a, struct px_ref_value b)
{
   unsigned relations = 7;

   if (!isnan(a.lo) && !isnan(b.lo)) {
      relations = (a.lo < b.hi ? 1 : 0) |
                  (a.lo <= b.hi && b.lo <= a.hi ? 2 : 0) |
                  (a.hi > b.lo ? 4 : 0);
   }
   return (struct px_ref_maybe){(relations & func) != 0,
                                (relations & ~func) != 0};
}

double
px_ref_max_stored(enum px_ref_kind kind, int bits)
{
   const bool has_sign = kind == PX_REF_SNORM || kind == PX_REF_SINT;

   return (double)((UINT64_C(1) << (bits - has_sign)) - 1);
}

struct px_ref_value
px_ref_decode(double stored, enum px_ref_kind kind, int bits)
{
   if (kind != PX_REF_UNORM && kind != PX_REF_SNORM)
      return px_ref_exactly(stored);

   const double x = greater(stored / px_ref_max_stored(kind, bits), -1);
   return (struct px_ref_value){x, x, kind == PX_REF_UNORM ? bits : 0};
}

/* The ends of the range and a unorm of the same size convert exactly. Up to 16
 * bits, so do other unorms and any number that the destination can hold.
 */
static bool
converts_exactly(struct px_ref_value v, double max)
{
   if (v.lo != v.hi)
      return false;
   if (v.lo == 0 || fabs(v.lo) == 1)
      return true;
   if (v.unorm_bits && px_ref_max_stored(PX_REF_UNORM, v.unorm_bits) == max)
      return true;
   return max <= UINT16_MAX && ((v.unorm_bits && v.unorm_bits <= 16) ||
                                fabs(remainder(v.lo * max, 1)) < 0x1p-30);
}

static struct px_ref_value
encode_fixed(struct px_ref_value v, double min, double max,
             enum px_ref_tolerance tolerance)
{
   v = px_ref_clamp(v, min / max, 1);
   if (min < 0)
      v.unorm_bits = 0;

   const double lo = v.lo * max, hi = v.hi * max, nearest = floor(lo + 0.5);
   if (converts_exactly(v, max))
      return px_ref_exactly(nearest);

   double reach = 1;
   if (tolerance == PX_REF_NEAREST)
      reach = lesser(1, 0.5 + magnitude(v) * max * PX_REF_FLOAT_ERROR);
   return px_ref_clamp(
      (struct px_ref_value){ceil(lo - reach), floor(hi + reach)}, min, max);
}

/* Rounds x to a float with five bits of exponent, but unlimited above. */
static double
on_small_float_grid(double x, int mantissa_bits, double (*rounding)(double))
{
   if (!isfinite(x) || x == 0)
      return x;

   const int exponent = ilogb(x) < -14 ? -14 : ilogb(x);
   const double step = ldexp(1, exponent - mantissa_bits);
   return rounding(x / step) * step;
}

/* A half that overflows may saturate or become infinite. The unsigned floats of
 * 10 and 11 bits must saturate, and turn negative numbers into 0.
 */
static struct px_ref_value
encode_small_float(struct px_ref_value v, int bits)
{
   const int mantissa_bits = bits == 16 ? 10 : bits - 5;
   const double max = 65536 - ldexp(1, 15 - mantissa_bits);

   if (isnan(v.lo) || equals(v, INFINITY) || px_ref_holds(v, NAN))
      return v;
   if (bits == 16 && equals(v, -INFINITY))
      return v;

   const double lo = on_small_float_grid(v.lo, mantissa_bits, floor);
   const double hi = on_small_float_grid(v.hi, mantissa_bits, ceil);
   if (bits != 16)
      return px_ref_clamp((struct px_ref_value){lo, hi}, 0, max);
   return (struct px_ref_value){lo < -max ? -INFINITY : lesser(lo, max),
                                hi > max ? INFINITY : greater(hi, -max)};
}

struct px_ref_value
px_ref_encode(struct px_ref_value v, enum px_ref_kind kind, int bits,
              enum px_ref_tolerance tolerance)
{
   if (kind == PX_REF_FLOAT) {
      if (is_finite(v) && v.lo == v.hi && (float)v.lo != v.lo)
         v = px_ref_widen(v, PX_REF_FLOAT_ERROR);
      return bits == 32 ? v : encode_small_float(v, bits);
   }

   const double max = px_ref_max_stored(kind, bits);
   if (kind == PX_REF_UINT || kind == PX_REF_SINT)
      return px_ref_clamp(v, kind == PX_REF_SINT ? -max - 1 : 0, max);
   return encode_fixed(v, kind == PX_REF_SNORM ? -max : 0, max, tolerance);
}

/* The largest of the three sets the step for all of them. */
void
px_ref_encode_shared_exponent(struct px_ref_value v[3])
{
   const double max = 511 * 128;
   double largest = 0x1p-16;

   for (int i = 0; i < 3; i++) {
      v[i] = px_ref_clamp(v[i], 0, max);
      largest = fmax(largest, v[i].hi);
   }

   /* It may round up into the next exponent. */
   const double step = ldexp(1, ilogb(largest * (1 + 0x1.01p-10)) - 8);
   for (int i = 0; i < 3; i++) {
      v[i].lo = floor(v[i].lo / step) * step;
      v[i].hi = ceil(v[i].hi / step) * step;
   }
}

static double
linear_of_srgb(double c)
{
   return c <= 0.04045 ? c / 12.92 : pow((c + 0.055) / 1.055, 2.4);
}

static double
srgb_of_linear(double c)
{
   return c < 0.0031308 ? c * 12.92 : 1.055 * pow(c, 1 / 2.4) - 0.055;
}

/* The power multiplies the error of its operand. */
struct px_ref_value
px_ref_from_srgb(struct px_ref_value v)
{
   const struct px_ref_value linear = {linear_of_srgb(v.lo),
                                       linear_of_srgb(v.hi)};

   return px_ref_widen(linear, 3 * PX_REF_FLOAT_ERROR);
}

struct px_ref_value
px_ref_to_srgb(struct px_ref_value v)
{
   v = px_ref_clamp(v, 0, 1);
   return (struct px_ref_value){srgb_of_linear(v.lo), srgb_of_linear(v.hi)};
}
