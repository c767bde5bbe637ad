/* SPDX-License-Identifier: MIT */

/* glAccum, and the clear of the accumulation buffer. */

#include <math.h>

#include "px_ref_pixel.h"

/* The stored number that stands for 1. */
#define ONE 32767.0

static struct px_ref_value
fraction_of(struct px_ref_value sum)
{
   return (struct px_ref_value){sum.lo / ONE, sum.hi / ONE};
}

/* Rounds to nearest, either way at a tie, and saturates. */
static struct px_ref_value
sum_of(struct px_ref_value v)
{
   v = px_ref_clamp(px_ref_widen(v, PX_REF_FLOAT_ERROR), -1, 1);
   return (struct px_ref_value){ceil(v.lo * ONE - 0.5),
                                floor(v.hi * ONE + 0.5)};
}

static void
update(const struct px_ref_trial *trial, const struct px_ref_accum *accum,
       int x, int y, struct px_ref_value sums[4])
{
   const struct px_ref_value value = px_ref_exactly(accum->values[0]);
   struct px_ref_value color[4] = {0};

   if (accum->operation == GL_LOAD || accum->operation == GL_ACCUM) {
      px_ref_fetch_texel(trial->read->read, x, y,
                         trial->state->framebuffer_srgb, color);
   }
   for (int c = 0; c < 4; c++) {
      const struct px_ref_value old = fraction_of(sums[c]);

      switch (accum->operation) {
      case GL_LOAD:
         sums[c] = sum_of(px_ref_mul(color[c], value));
         break;
      case GL_ACCUM:
         sums[c] = sum_of(px_ref_add(old, px_ref_mul(color[c], value)));
         break;
      case GL_ADD:
         sums[c] = sum_of(px_ref_add(old, value));
         break;
      case GL_MULT:
         sums[c] = sum_of(px_ref_mul(old, value));
         break;
      default:
         sums[c] = sum_of(px_ref_exactly(accum->values[c]));
      }
   }
}

/* Without sums, the pixel must be as it was. */
static bool
shows(const struct px_ref_trial *trial, int x, int y,
      const struct px_ref_value *sums, float value,
      struct px_ref_verdict *verdict)
{
   for (int buffer = 0; buffer < PX_REF_COLOR_BUFFERS; buffer++) {
      const struct px_ref_surface *surface = trial->draw->draw[buffer];
      struct px_ref_value color[4];

      if (!surface)
         continue;
      for (int c = 0; c < 4 && sums; c++) {
         color[c] = px_ref_clamp(
            px_ref_mul(fraction_of(sums[c]), px_ref_exactly(value)), 0, 1);
      }
      if (sums) {
         px_ref_store_color(&surface->format, trial->state->framebuffer_srgb,
                            trial->tolerance, color);
      }
      if (!px_ref_pixel_holds(surface, x, y, color,
                              sums ? trial->state->color_masks[buffer] : 0,
                              verdict))
         return false;
   }
   return true;
}

bool
px_ref_judge_accum(const struct px_ref_trial *trial,
                   const struct px_ref_accum *accum,
                   struct px_ref_value (*sums)[4],
                   struct px_ref_verdict *verdict)
{
   const int width = trial->draw->width;

   for (int i = 0; i < width * trial->draw->height; i++) {
      const int x = i % width, y = i / width;
      const bool inside = px_ref_in_scissor(trial->state, x, y);

      if (accum->operation != GL_RETURN) {
         if (inside)
            update(trial, accum, x, y, sums[i]);
      } else if (!shows(trial, x, y, inside ? sums[i] : NULL, accum->values[0],
                        verdict)) {
         return false;
      }
   }
   return true;
}
