/* SPDX-License-Identifier: MIT */

/* Turns blend factors and equations into the selectors and masks that the blend
 * kernels take, for pixels of bytes or of floats.
 */

#include "pipeline/plan/px_emit.h"

#include <math.h>
#include <string.h>

struct blend_setup {
   const uint8_t *roles;
   unsigned element_B;
   unsigned alpha_lane;
   bool dest_has_alpha;
   float color[4];
};

/* Marks one channel of every pixel in 16 bytes. */
static void
set_lane(uint8_t mask[16], const struct blend_setup *setup, unsigned lane,
         uint8_t value)
{
   for (unsigned i = 0; i < 16; i++) {
      if (i / setup->element_B % 4 == lane)
         mask[i] = value;
   }
}

static void
select_lane(uint8_t selector[16], const struct blend_setup *setup,
            unsigned lane, unsigned from_lane)
{
   for (unsigned i = 0; i < 16; i++) {
      if (i / setup->element_B % 4 == lane)
         selector[i] = i + (from_lane - lane) * setup->element_B;
   }
}

/* Returns whether the factor saturates. */
static bool
set_factor(struct px_factor *out, const struct blend_setup *setup,
           unsigned lane, unsigned factor)
{
   const bool one_minus = factor & PX_ONE_MINUS;
   const bool is_alpha = lane == setup->alpha_lane;
   unsigned operand = factor & ~PX_ONE_MINUS;
   float constant = 0;

   if (operand == PX_FACTOR_DEST && is_alpha)
      operand = PX_FACTOR_DEST_ALPHA;

   /* Without alpha in the target, min(source alpha, 1 - 1) is 0 for a byte. A
    * float can be negative, and is decoded with an alpha of 1.
    */
   if (operand == PX_FACTOR_SATURATE &&
       (is_alpha || (!setup->dest_has_alpha && setup->element_B == 1))) {
      constant = is_alpha;
      operand = PX_FACTOR_ZERO;
   } else if (operand == PX_FACTOR_DEST_ALPHA && !setup->dest_has_alpha) {
      constant = 1;
      operand = PX_FACTOR_ZERO;
   } else if (operand == PX_FACTOR_CONSTANT ||
              operand == PX_FACTOR_CONSTANT_ALPHA) {
      constant = setup->color[operand == PX_FACTOR_CONSTANT ? setup->roles[lane]
                                                            : PX_ALPHA];
      operand = PX_FACTOR_ZERO;
   }

   if (operand == PX_FACTOR_SATURATE) {
      set_lane(out->saturate, setup, lane, 0xff);
   } else if (operand != PX_FACTOR_ZERO) {
      const bool of_alpha =
         operand == PX_FACTOR_SOURCE_ALPHA || operand == PX_FACTOR_DEST_ALPHA;
      select_lane(operand < PX_FACTOR_DEST ? out->from_source : out->from_dest,
                  setup, lane, of_alpha ? setup->alpha_lane : lane);
   }

   if (setup->element_B == 1) {
      set_lane(out->flip, setup, lane,
               (uint8_t)lrintf(constant * 255) ^ (one_minus ? 255 : 0));
   } else {
      out->sign[lane] = one_minus ? -1 : 1;
      out->offset[lane] = one_minus ? 1 - constant : constant;
      set_lane(out->live, setup, lane, factor == PX_FACTOR_ZERO ? 0 : 0xff);
   }
   return operand == PX_FACTOR_SATURATE;
}

static px_value
emit_blend(struct px_program *p, enum px_kernel kernel, px_value source,
           px_value dest, const struct blend_setup *setup,
           struct px_blend_function rgb, struct px_blend_function alpha)
{
   struct px_op *op = px_emit(p, kernel, 4 * setup->element_B, source);
   struct px_blend *k = &op->args.blend;
   uint8_t *const equation_masks[] = {
      [PX_ADD] = NULL,
      [PX_SUBTRACT] = k->negate_dest,
      [PX_REVERSE_SUBTRACT] = k->negate_source,
      [PX_MIN] = k->min,
      [PX_MAX] = k->max,
   };

   op->in[1] = dest;
   memset(k->source.from_source, PX_NO_BYTE, 16);
   memset(k->source.from_dest, PX_NO_BYTE, 16);

   /* Only on a signed fixed-point target can a factor leave the range. */
   k->source.most = p->key->target.fields[0].kind == PX_SNORM ? 1 : INFINITY;
   k->dest = k->source;
   k->plain_sum = rgb.equation == PX_ADD && alpha.equation == PX_ADD;

   for (unsigned lane = 0; lane < 4; lane++) {
      const struct px_blend_function f =
         lane == setup->alpha_lane ? alpha : rgb;

      select_lane(k->alpha, setup, lane, setup->alpha_lane);
      k->plain_sum &= !set_factor(&k->source, setup, lane, f.source);
      k->plain_sum &= !set_factor(&k->dest, setup, lane, f.dest);
      if (equation_masks[f.equation])
         set_lane(equation_masks[f.equation], setup, lane, 0xff);
   }
   return op->out;
}

static const uint8_t rgba_roles[4] = {PX_RED, PX_GREEN, PX_BLUE, PX_ALPHA};

/* A fixed-point target clamps the blend colour to its own range. */
static struct blend_setup
setup_for_target(const struct px_key *key, const uint8_t roles[4],
                 unsigned element_B)
{
   const float least = key->target.fields[0].kind == PX_SNORM ? -1 : 0;
   struct blend_setup setup = {
      .roles = roles,
      .element_B = element_B,
      .dest_has_alpha = px_layout_find(&key->target, PX_ALPHA) ||
                        px_layout_find(&key->target, PX_INTENSITY),
   };

   for (unsigned i = 0; i < 4; i++) {
      const float x = key->fragment.blend_color[i];
      setup.color[i] =
         px_layout_is_float(&key->target) ? x : fminf(fmaxf(x, least), 1);
      if (roles[i] == PX_ALPHA)
         setup.alpha_lane = i;
   }
   return setup;
}

static bool
is_over(struct px_blend_function f)
{
   return f.equation == PX_ADD &&
          (f.source == PX_FACTOR_SOURCE_ALPHA || f.source == PX_ONE_MINUS) &&
          f.dest == (PX_ONE_MINUS | PX_FACTOR_SOURCE_ALPHA);
}

px_value
px_emit_blend_bytes(struct px_program *p, px_value source, px_value dest,
                    const uint8_t roles[4])
{
   const struct px_fragment_ops *f = &p->key->fragment;
   const struct blend_setup setup = setup_for_target(p->key, roles, 1);
   const bool over = is_over(f->blend_rgb) && is_over(f->blend_alpha);

   return emit_blend(p, over ? PX_OVER8 : PX_BLEND8, source, dest, &setup,
                     f->blend_rgb, f->blend_alpha);
}

px_value
px_emit_blend_floats(struct px_program *p, px_value source, px_value dest)
{
   const struct px_fragment_ops *f = &p->key->fragment;
   const struct blend_setup setup = setup_for_target(p->key, rgba_roles, 4);

   return emit_blend(p, PX_BLEND32, source, dest, &setup, f->blend_rgb,
                     f->blend_alpha);
}

/* Of bytes or of floats. */
px_value
px_emit_premultiply(struct px_program *p, px_value rgba)
{
   const struct blend_setup setup = {rgba_roles, p->size_B[rgba] / 4, PX_ALPHA};

   return emit_blend(p, setup.element_B == 1 ? PX_BLEND8 : PX_BLEND32, rgba,
                     rgba, &setup,
                     (struct px_blend_function){PX_FACTOR_SOURCE_ALPHA},
                     (struct px_blend_function){PX_ONE_MINUS});
}
