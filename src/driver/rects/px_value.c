/* SPDX-License-Identifier: MIT */

/* Constants fold as llvmpipe would compute them. A linear value carries a bound
 * on llvmpipe's rounding, which grows with each operation.
 */

#include "driver/rects/px_value.h"

#include "nir.h"
#include "nir_constant_expressions.h"
#include "util/half_float.h"

static const struct px_value unknown = {PX_VALUE_UNKNOWN};

static bool
is_ordinary(float x)
{
   return x == 0 || isnormal(x);
}

/* What becomes of NaNs, denormals and integers that overflow is the machine's
 * affair.
 */
static struct px_value
fold(nir_op op, uint32_t a, uint32_t b)
{
   const nir_op_info *info = &nir_op_infos[op];
   nir_const_value operands[2] = {{.u32 = a}, {.u32 = b}}, result;
   nir_const_value *sources[2] = {&operands[0], &operands[1]};

   if (nir_alu_type_get_base_type(info->input_types[0]) == nir_type_float &&
       (!is_ordinary(uif(a)) || !is_ordinary(uif(b))))
      return unknown;
   if ((op == nir_op_f2i32 || op == nir_op_f2u32) &&
       (fabsf(uif(a)) >= 0x1p31f || (op == nir_op_f2u32 && uif(a) < 0)))
      return unknown;

   nir_eval_const_opcode(op, &result, 1, 32, sources, 0);
   return px_constant(result.u32);
}

static struct px_value
transform(struct px_value v, double scale, double bias)
{
   v.linear =
      (struct px_linear){v.linear.at_0 * scale + bias, v.linear.per_x * scale,
                         v.linear.per_y * scale, v.linear.error * fabs(scale)};
   return v;
}

static struct px_value
rounded(struct px_value v, struct px_rect area)
{
   double least, most;

   px_linear_range(&v.linear, area, &least, &most);
   v.linear.error += PX_ROUNDING * MAX2(-least, most);
   return v;
}

void
px_term_range(const struct px_term *term, double *least, double *most)
{
   const double a = (double)term->scale * term->least + term->bias;
   const double b = (double)term->scale * term->most + term->bias;

   *least = MIN2(a, b);
   *most = MAX2(a, b);
}

struct px_value
px_as_half(struct px_value v, unsigned roundings, struct px_rect area)
{
   double least, most;

   if (v.kind == PX_VALUE_CONSTANT)
      return px_constant(
         fui(_mesa_half_to_float(_mesa_float_to_half(uif(v.bits)))));
   if (v.kind == PX_VALUE_LINEAR)
      px_linear_range(&v.linear, area, &least, &most);
   else if (v.kind == PX_VALUE_TEXEL)
      px_term_range(&v.term, &least, &most);
   else
      return unknown;

   /* From a half to 1, the commonest range, halves are 2^-11 apart. */
   const double reach = MAX2(-least, most);
   const double error = roundings * (reach <= 1 ? 0x1p-12 : reach * 0x1p-11);

   if (v.kind == PX_VALUE_LINEAR)
      v.linear.error += error;
   else
      v.term.error += (float)error;
   return reach < 0x1p15 ? v : unknown;
}

static bool
is_unclamped(const struct px_term *term)
{
   return term->low == -INFINITY && term->high == INFINITY;
}

/* v * scale + bias, where llvmpipe rounds once. */
static struct px_value
scale_bias(struct px_value v, float scale, float bias, struct px_rect area)
{
   if (scale == 1 && bias == 0)
      return v;
   if (!is_ordinary(scale) || !is_ordinary(bias))
      return unknown;

   if (v.kind == PX_VALUE_LINEAR) {
      return scale == 0 ? px_constant(fui(bias))
                        : rounded(transform(v, scale, bias), area);
   }
   if (v.kind != PX_VALUE_TEXEL || !is_unclamped(&v.term))
      return unknown;
   if (scale == 0 && isfinite(v.term.most))
      return px_constant(fui(bias));
   v.term.scale *= scale;
   v.term.error *= fabsf(scale);
   v.term.bias = v.term.bias * scale + bias;
   return v;
}

static struct px_value
add(struct px_value a, const struct px_value *b, struct px_rect area)
{
   if (b->kind == PX_VALUE_CONSTANT)
      return scale_bias(a, 1, uif(b->bits), area);

   if (a.kind == PX_VALUE_LINEAR && b->kind == PX_VALUE_LINEAR) {
      a.linear = (struct px_linear){
         a.linear.at_0 + b->linear.at_0, a.linear.per_x + b->linear.per_x,
         a.linear.per_y + b->linear.per_y, a.linear.error + b->linear.error};
      return rounded(a, area);
   }

   if (a.kind != PX_VALUE_TEXEL || b->kind != PX_VALUE_TEXEL ||
       a.term.lookup != b->term.lookup || a.term.channel != b->term.channel ||
       a.term.factor != b->term.factor || !is_unclamped(&a.term) ||
       !is_unclamped(&b->term))
      return unknown;
   a.term.scale += b->term.scale;
   a.term.bias += b->term.bias;
   a.term.error += b->term.error;
   return a;
}

static bool
is_plain_multiple(const struct px_value *v)
{
   return v->kind == PX_VALUE_TEXEL && v->term.factor == PX_NO_CHANNEL &&
          v->term.bias == 0 && is_unclamped(&v->term);
}

static struct px_value
multiply(struct px_value a, const struct px_value *b, struct px_rect area)
{
   if (b->kind == PX_VALUE_CONSTANT)
      return scale_bias(a, uif(b->bits), 0, area);
   if (!is_plain_multiple(&a) || !is_plain_multiple(b) ||
       a.term.lookup != b->term.lookup)
      return unknown;

   /* Every range is from 0, -1 or -infinity to 1 or infinity, and so stays. */
   a.term.error =
      a.term.error * fabsf(b->term.scale) + b->term.error * fabsf(a.term.scale);
   a.term.factor = b->term.channel;
   a.term.scale *= b->term.scale;
   return a;
}

static struct px_value
divide(struct px_value v, float by, struct px_rect area)
{
   if (!isnormal(by))
      return unknown;
   return v.kind == PX_VALUE_LINEAR && by != 1
             ? rounded(transform(v, 1.0 / by, 0), area)
             : scale_bias(v, 1 / by, 0, area);
}

/* The greater of v and a limit, or the lesser. */
static struct px_value
limit(struct px_value v, float by, bool is_low, struct px_rect area)
{
   double least, most;

   if (v.kind == PX_VALUE_LINEAR) {
      px_linear_range(&v.linear, area, &least, &most);
      return (is_low ? least >= by : most <= by) ? v : unknown;
   }
   if (v.kind != PX_VALUE_TEXEL || !(by >= v.term.low && by <= v.term.high))
      return unknown;

   px_term_range(&v.term, &least, &most);
   if (is_low && !(least >= by))
      v.term.low = by;
   if (!is_low && !(most <= by))
      v.term.high = by;
   return v;
}

/* Truncation is the floor only from 0 up. */
static struct px_value
to_integer(struct px_value v, struct px_rect area)
{
   double least, most;

   if (v.kind != PX_VALUE_LINEAR)
      return unknown;
   px_linear_range(&v.linear, area, &least, &most);
   v.kind = PX_VALUE_FLOOR;
   return least >= 0 && most < 0x1p24 ? v : unknown;
}

/* Off the whole numbers, which sampling keeps away from, -floor(u) is
 * floor(1 - u).
 */
static struct px_value
apply_to_floor(nir_op op, struct px_value v, int32_t n, struct px_rect area)
{
   double least, most;

   px_linear_range(&v.linear, area, &least, &most);
   if (!(MAX2(-least, most) < 0x1p24))
      return unknown;

   if (op == nir_op_ineg)
      return transform(v, -1, 1);
   if (op == nir_op_iadd && n > -(1 << 24) && n < 1 << 24)
      return transform(v, 1, n);
   if (op == nir_op_ishr || (op == nir_op_ushr && least >= 0))
      return transform(v, ldexp(1, -(n & 31)), 0);
   return unknown;
}

struct px_value
px_apply(unsigned op, const struct px_value *a, const struct px_value *b,
         struct px_rect area)
{
   if (!a->kind || !b->kind)
      return unknown;
   if (op == nir_op_mov)
      return *a;
   if (a->kind == PX_VALUE_CONSTANT && b->kind == PX_VALUE_CONSTANT)
      return fold(op, a->bits, b->bits);

   if (a->kind == PX_VALUE_CONSTANT) {
      if (!(nir_op_infos[op].algebraic_properties & NIR_OP_IS_2SRC_COMMUTATIVE))
         return unknown;

      const struct px_value *constant = a;
      a = b;
      b = constant;
   }

   const bool by_constant = b->kind == PX_VALUE_CONSTANT;
   if (a->kind == PX_VALUE_FLOOR) {
      return by_constant || op == nir_op_ineg
                ? apply_to_floor(op, *a, by_constant ? (int32_t)b->bits : 0,
                                 area)
                : unknown;
   }

   switch (op) {
   case nir_op_fadd:
      return add(*a, b, area);
   case nir_op_fmul:
      return multiply(*a, b, area);
   case nir_op_fdiv:
      return by_constant ? divide(*a, uif(b->bits), area) : unknown;
   case nir_op_fneg:
      return scale_bias(*a, -1, 0, area);
   case nir_op_fmin:
   case nir_op_fmax:
      return by_constant ? limit(*a, uif(b->bits), op == nir_op_fmax, area)
                         : unknown;
   case nir_op_f2i32:
   case nir_op_f2u32:
      return to_integer(*a, area);
   default:
      return unknown;
   }
}
