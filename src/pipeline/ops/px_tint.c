/* SPDX-License-Identifier: MIT */

#include "pipeline/ops/px_tint.h"

#include <math.h>

/* Far from overflowing when multiplied by the range of any type. */
#define MAX_CONSTANT 0x1p20

/* scale * x + bias, where x is the channel before any stage. */
struct line {
   double scale, bias;
};

static bool
operand_line(const struct px_shading_operand *operand, unsigned channel,
             struct line previous, struct line *line)
{
   const enum px_shading_source source = operand->source[channel];

   *line = source == PX_SHADING_PREVIOUS
              ? previous
              : (struct line){source != PX_SHADING_ZERO, 0};
   line->scale *= operand->scale[channel];
   line->bias = line->bias * operand->scale[channel] + operand->offset[channel];
   return source != PX_SHADING_PREVIOUS_ALPHA &&
          source != PX_SHADING_PRIMARY_ALPHA;
}

static bool
apply_stage(const struct px_shading_stage *stage, unsigned channel,
            struct line *color)
{
   struct line sum = {0, stage->bias[channel]};

   for (unsigned n = 0; n < 4; n += 2) {
      struct line a, b;

      if (!operand_line(&stage->operands[n], channel, *color, &a) ||
          !operand_line(&stage->operands[n + 1], channel, *color, &b) ||
          (a.scale != 0 && b.scale != 0))
         return false;
      sum.scale += a.scale * b.bias + b.scale * a.bias;
      sum.bias += a.bias * b.bias;
   }
   *color = (struct line){sum.scale * stage->gain[channel],
                          sum.bias * stage->gain[channel]};
   return !stage->dot_channels;
}

/* Allows for the rounding of two weights that add up to one. */
static bool
needs_no_clamp(struct line color)
{
   return fmin(color.bias, color.bias + color.scale) > -0x1p-22 &&
          fmax(color.bias, color.bias + color.scale) < 1 + 0x1p-22;
}

bool
px_shading_as_tint(const struct px_shading *shading, struct px_tint *tint)
{
   for (unsigned channel = 0; channel < 4; channel++) {
      struct line color = {1, 0};

      for (unsigned n = 0; n < shading->stage_count; n++) {
         if (!needs_no_clamp(color) ||
             !apply_stage(&shading->stages[n], channel, &color))
            return false;
      }
      if (!(fabs(color.scale) + fabs(color.bias) < MAX_CONSTANT))
         return false;
      tint->scale[channel] = (float)color.scale;
      tint->bias[channel] = (float)color.bias;
   }
   return true;
}
