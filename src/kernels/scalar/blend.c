/* SPDX-License-Identifier: MIT */

#include "kernels/px_families.h"

/* Both give the second operand if either is NaN, as the vector tiers do. */
static float
min(float x, float y)
{
   return x < y ? x : y;
}

static float
max(float x, float y)
{
   return x > y ? x : y;
}

static uint8_t
divide_by_255(int x)
{
   return x < 0 ? 0 : x > 255 * 255 ? 255 : (uint8_t)((2 * x + 255) / 510);
}

static int
factor8(const struct px_factor *factor, unsigned j, const uint8_t s[4],
        const uint8_t d[4], int saturated)
{
   int x = factor->saturate[j] ? saturated : 0;

   if (factor->from_source[j] != PX_NO_BYTE)
      x = s[factor->from_source[j]];
   if (factor->from_dest[j] != PX_NO_BYTE)
      x = d[factor->from_dest[j]];
   return x ^ factor->flip[j];
}

static PX_SPAN_KERNEL(blend8)
{
   const struct px_blend *k = &args->blend;

   for (size_t i = 0; i < count_px * 4; i += 4) {
      uint8_t s[4], d[4];
      memcpy(s, a + i, 4);
      memcpy(d, b + i, 4);
      const int room = 255 - d[k->alpha[0]];
      const int saturated = s[k->alpha[0]] < room ? s[k->alpha[0]] : room;

      for (unsigned j = 0; j < 4; j++) {
         const int p = s[j] * factor8(&k->source, j, s, d, saturated);
         const int q = d[j] * factor8(&k->dest, j, s, d, saturated);

         if (k->min[j] || k->max[j])
            out[i + j] = (s[j] < d[j]) == (k->min[j] != 0) ? s[j] : d[j];
         else
            out[i + j] = divide_by_255((k->negate_source[j] ? -p : p) +
                                       (k->negate_dest[j] ? -q : q));
      }
   }
}

static PX_SPAN_KERNEL(over8)
{
   for (size_t i = 0; i < count_px * 4; i += 4) {
      const int alpha = a[i + args->blend.alpha[0]];
      for (size_t j = i; j < i + 4; j++)
         out[j] =
            divide_by_255(a[j] * (alpha | args->blend.source.flip[j - i]) +
                          b[j] * (255 - alpha));
   }
}

static float
term32(const struct px_factor *factor, size_t j, float value, const float s[4],
       const float d[4])
{
   float x = factor->saturate[4 * j] ? min(s[3], 1 - d[3]) : 0;

   if (factor->from_source[4 * j] != PX_NO_BYTE)
      x = s[factor->from_source[4 * j] / 4];
   if (factor->from_dest[4 * j] != PX_NO_BYTE)
      x = d[factor->from_dest[4 * j] / 4];
   return factor->live[4 * j] ? value * min(factor->most, x * factor->sign[j] +
                                                             factor->offset[j])
                              : 0;
}

static PX_SPAN_KERNEL(blend32)
{
   const struct px_blend *k = &args->blend;

   for (size_t i = 0; i < count_px * 16; i += 16) {
      float s[4], d[4], result[4];
      memcpy(s, a + i, 16);
      memcpy(d, b + i, 16);

      for (size_t j = 0; j < 4; j++) {
         const float p = term32(&k->source, j, s[j], s, d);
         const float q = term32(&k->dest, j, d[j], s, d);

         if (k->min[4 * j])
            result[j] = min(s[j], d[j]);
         else if (k->max[4 * j])
            result[j] = max(s[j], d[j]);
         else
            result[j] = (k->negate_source[4 * j] ? -p : p) +
                        (k->negate_dest[4 * j] ? -q : q);
      }
      memcpy(out + i, result, 16);
   }
}

static void
shade_stage(const struct px_shading_stage *stage, const float primary[4],
            float color[4])
{
   float result[4];

   for (unsigned j = 0; j < 4; j++) {
      const float sources[] = {
         [PX_SHADING_ZERO] = 0,
         [PX_SHADING_PREVIOUS] = color[j],
         [PX_SHADING_PREVIOUS_ALPHA] = color[3],
         [PX_SHADING_PRIMARY] = primary[j],
         [PX_SHADING_PRIMARY_ALPHA] = primary[3],
      };
      float x[4];
      for (unsigned n = 0; n < 4; n++) {
         const struct px_shading_operand *o = &stage->operands[n];
         x[n] = sources[o->source[j]] * o->scale[j] + o->offset[j];
      }
      result[j] = x[0] * x[1] + x[2] * x[3] + stage->bias[j];
   }

   const float dot = result[0] + result[1] + result[2];
   for (unsigned j = 0; j < 4; j++) {
      const float x =
         (j < stage->dot_channels ? dot : result[j]) * stage->gain[j];
      color[j] = stage->clamp ? min(max(x, 0), 1) : x;
   }
}

static PX_SPAN_KERNEL(shade)
{
   const struct px_shading *shading = (const void *)b;

   for (size_t i = 0; i < count_px * 16; i += 16) {
      float primary[4], color[4];
      memcpy(primary, a + i, 16);
      memcpy(color, primary, 16);
      for (unsigned n = 0; n < shading->stage_count; n++)
         shade_stage(&shading->stages[n], primary, color);
      memcpy(out + i, color, 16);
   }
}

static PX_SPAN_KERNEL(dim8)
{
   const struct px_shading *shading = (const void *)b;
   const struct px_shading_stage *stage = shading->stages;

   for (size_t j = 0; j < 4; j++) {
      const uint32_t scale = px_dim_constant(stage->operands[0].scale[j]);
      const uint32_t bias = px_dim_constant(stage->bias[j]);

      for (size_t i = j; i < count_px * 4; i += 4) {
         const uint32_t x = (((a[i] * 257 * scale) >> 16) + bias + 128) >> 8;
         out[i] = x < 255 ? x : 255;
      }
   }
}

void
px_add_blend_scalar(struct px_kernels *kernels)
{
   kernels->span[PX_BLEND8] = blend8;
   kernels->span[PX_OVER8] = over8;
   kernels->span[PX_BLEND32] = blend32;
   kernels->span[PX_SHADE] = shade;
   kernels->span[PX_DIM8] = dim8;
}
