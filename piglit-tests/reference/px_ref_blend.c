/* SPDX-License-Identifier: MIT */

/* From a fragment's colour to a stored one: blending, sRGB and logic ops. */

#include <math.h>

#include "px_ref_private.h"

struct target {
   const struct px_ref_format *format;
   bool encodes_srgb;
   const struct px_ref_value *color;
   const float *constant;
   const double *before;
};

bool
px_ref_is_unorm8(const struct px_ref_format *format)
{
   for (int c = 0; c < 4; c++) {
      if (format->bits[c] != 0 && format->bits[c] != 8)
         return false;
   }
   return format->kind == PX_REF_UNORM;
}

static struct px_ref_value
within_range(const struct target *target, struct px_ref_value v)
{
   if (target->format->kind == PX_REF_FLOAT)
      return v;
   return px_ref_clamp(v, target->format->kind == PX_REF_SNORM ? -1 : 0, 1);
}

/* The source colour or the blend colour, as the blend sees it. */
static struct px_ref_value
incoming(const struct target *target, struct px_ref_value v)
{
   if (target->encodes_srgb || !px_ref_is_unorm8(target->format))
      return within_range(target, v);

   v = px_ref_encode(v, PX_REF_UNORM, 8, PX_REF_NEAREST);
   return (struct px_ref_value){v.lo / 255, v.hi / 255};
}

static struct px_ref_value
destination(const struct target *target, int c)
{
   const struct px_ref_format *format = target->format;

   if (format->intensity)
      c = 0;
   if (!format->bits[c])
      return px_ref_exactly(c == 3);

   const struct px_ref_value v =
      px_ref_decode(target->before[c], format->kind, format->bits[c]);
   return target->encodes_srgb && c < 3 ? px_ref_from_srgb(v) : v;
}

static struct px_ref_value
factor(const struct target *target, GLenum name, int c)
{
   static const struct {
      GLenum name, complement;
      char of; /* source, destination, constant or one */
      bool alpha;
   } factors[] = {
      {GL_ONE, GL_ZERO, '1'},
      {GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR, 's'},
      {GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, 's', true},
      {GL_DST_COLOR, GL_ONE_MINUS_DST_COLOR, 'd'},
      {GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA, 'd', true},
      {GL_CONSTANT_COLOR, GL_ONE_MINUS_CONSTANT_COLOR, 'c'},
      {GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA, 'c', true},
   };
   const struct px_ref_value one = px_ref_exactly(1);

   for (size_t i = 0; i < PX_REF_COUNT(factors); i++) {
      const int k = factors[i].alpha ? 3 : c;
      struct px_ref_value v;

      if (name != factors[i].name && name != factors[i].complement)
         continue;
      if (factors[i].of == 's')
         v = incoming(target, target->color[k]);
      else if (factors[i].of == 'd')
         v = destination(target, k);
      else if (factors[i].of == 'c')
         v = incoming(target, px_ref_exactly(target->constant[k]));
      else
         return px_ref_exactly(name == GL_ONE);
      return name == factors[i].name ? v : px_ref_sub(one, v);
   }

   /* GL_SRC_ALPHA_SATURATE */
   return c == 3 ? one
                 : px_ref_min(incoming(target, target->color[3]),
                              px_ref_sub(one, destination(target, 3)));
}

static struct px_ref_value
blend(const struct target *target, const struct px_ref_blend *state, int c)
{
   const int part = c == 3;
   const GLenum equation = state->equation[part];
   struct px_ref_value s = incoming(target, target->color[c]);
   struct px_ref_value d = destination(target, c);

   if (equation == GL_MIN || equation == GL_MAX) {
      return px_ref_widen(equation == GL_MIN ? px_ref_min(s, d)
                                             : px_ref_max(s, d),
                          PX_REF_FLOAT_ERROR);
   }

   s = px_ref_mul(s,
                  within_range(target, factor(target, state->source[part], c)));
   d = px_ref_mul(
      d, within_range(target, factor(target, state->destination[part], c)));
   if (equation == GL_FUNC_ADD)
      return px_ref_add(s, d);
   return equation == GL_FUNC_SUBTRACT ? px_ref_sub(s, d) : px_ref_sub(d, s);
}

/* The low four bits of GL_CLEAR to GL_SET are the operation's truth table. */
static double
logic_op(GLenum op, int32_t s, int32_t d, enum px_ref_kind kind, int bits)
{
   const int32_t all = (1 << bits) - 1;
   const int32_t result = ((op & 1 ? s & d : 0) | (op & 2 ? s & ~d : 0) |
                           (op & 4 ? ~s & d : 0) | (op & 8 ? ~s & ~d : 0)) &
                          all;
   const double max = px_ref_max_stored(kind, bits);

   /* The two most negative numbers both mean -1. */
   return result > max ? fmax(result - all - 1, -max) : result;
}

double
px_ref_written_index(const struct px_ref_state *state, double index,
                     double before)
{
   const GLenum op = state->index.logic_op ? state->index.logic_op : GL_COPY;
   const unsigned result =
      (unsigned)logic_op(op, (int32_t)index, (int32_t)before, PX_REF_UINT, 8);

   return (result & state->index.mask) |
          ((unsigned)before & ~state->index.mask);
}

bool
px_ref_color_is_right(const struct px_ref_trial *trial, int buffer,
                      const struct px_ref_value color[4],
                      const double before[4], int channel, double after,
                      struct px_ref_value *expected)
{
   const struct px_ref_state *state = trial->state;
   const struct px_ref_format *format = &trial->draw->draw[buffer]->format;
   const struct target target = {format,
                                 format->srgb && state->framebuffer_srgb, color,
                                 state->blend_color, before};
   const int bits = format->bits[channel];

   /* A logic op that has no effect still turns blending off. */
   const bool logic =
      state->logic_op && format->kind != PX_REF_FLOAT && !target.encodes_srgb;
   enum px_ref_tolerance tolerance = logic ? PX_REF_NEAREST : trial->tolerance;
   struct px_ref_value v = color[channel];

   if (state->blend[buffer].enabled && !state->logic_op) {
      v = blend(&target, &state->blend[buffer], channel);
      tolerance = PX_REF_ONE_STEP;
   }
   if (target.encodes_srgb && channel < 3) {
      v = px_ref_to_srgb(v);
      tolerance = PX_REF_ONE_STEP;
   }
   v = px_ref_encode(v, format->kind, bits, tolerance);
   if (format->kind == PX_REF_SNORM)
      after = fmax(after, -px_ref_max_stored(format->kind, bits));

   *expected = v;
   if (!logic)
      return px_ref_holds(v, after);

   for (int32_t source = (int32_t)v.lo; source <= v.hi; source++) {
      *expected =
         px_ref_exactly(logic_op(state->logic_op, source,
                                 (int32_t)before[channel], format->kind, bits));
      if (after == expected->lo)
         return true;
   }
   return false;
}
