/* SPDX-License-Identifier: MIT */

/* Texture environments, colour sum and fog. */

#include <math.h>
#include <string.h>

#include "px_ref_private.h"

struct stage {
   const struct px_ref_shading *shading;
   int unit;
   const struct px_ref_value *primary, *previous;
};

static struct px_ref_value
saturate(struct px_ref_value v)
{
   return px_ref_clamp(v, 0, 1);
}

/* The functions other than GL_COMBINE, for one channel. */
static struct px_ref_value
apply_function(const struct stage *stage, int c)
{
   const struct px_ref_texture *unit =
      &stage->shading->state->textures[stage->unit];
   const struct px_ref_value *texel = stage->shading->texels[stage->unit];
   const struct px_ref_value previous = stage->previous[c];
   const GLenum base = unit->base_format;
   const bool has_alpha = base == GL_ALPHA || base == GL_LUMINANCE_ALPHA ||
                          base == GL_INTENSITY || base == GL_RGBA;

   if (c == 3 ? !has_alpha : base == GL_ALPHA)
      return previous;
   if (unit->env_mode == GL_REPLACE)
      return texel[c];
   if (unit->env_mode == GL_DECAL) {
      if (c == 3 || (base != GL_RGBA && (has_alpha || base == GL_LUMINANCE)))
         return previous;
      return has_alpha ? px_ref_mix(texel[c], previous, texel[3]) : texel[c];
   }
   if (unit->env_mode == GL_MODULATE || (c == 3 && base != GL_INTENSITY))
      return px_ref_mul(previous, texel[c]);
   if (unit->env_mode == GL_ADD)
      return px_ref_add(previous, texel[c]);
   return px_ref_mix(px_ref_exactly(unit->env_color[c]), previous, texel[c]);
}

static struct px_ref_value
argument(const struct stage *stage, const struct px_ref_combiner *combiner,
         int n, int c)
{
   const struct px_ref_shading *shading = stage->shading;
   const GLenum source = combiner->sources[n], operand = combiner->operands[n];
   struct px_ref_value v;

   if (operand == GL_SRC_ALPHA || operand == GL_ONE_MINUS_SRC_ALPHA)
      c = 3;

   switch (source) {
   case GL_ZERO:
   case GL_ONE:
      v = px_ref_exactly(source == GL_ONE);
      break;
   case GL_CONSTANT:
      v = px_ref_exactly(shading->state->textures[stage->unit].env_color[c]);
      break;
   case GL_PRIMARY_COLOR:
      v = stage->primary[c];
      break;
   case GL_PREVIOUS:
      v = stage->previous[c];
      break;
   case GL_TEXTURE:
      v = shading->texels[stage->unit][c];
      break;
   default:
      v = shading->texels[source - GL_TEXTURE0][c];
   }
   if (operand == GL_ONE_MINUS_SRC_COLOR || operand == GL_ONE_MINUS_SRC_ALPHA)
      v = px_ref_sub(px_ref_exactly(1), v);
   return v;
}

static struct px_ref_value
dot3(const struct stage *stage, const struct px_ref_combiner *combiner)
{
   const struct px_ref_value half = px_ref_exactly(0.5);
   struct px_ref_value sum = px_ref_exactly(0);

   for (int c = 0; c < 3; c++) {
      sum = px_ref_add(
         sum, px_ref_mul(px_ref_sub(argument(stage, combiner, 0, c), half),
                         px_ref_sub(argument(stage, combiner, 1, c), half)));
   }
   return px_ref_mul(sum, px_ref_exactly(4));
}

/* Before the bias of the signed functions, and the scale. */
static struct px_ref_value
combine(const struct stage *stage, const struct px_ref_combiner *combiner,
        int c)
{
   struct px_ref_value a[4];

   for (int n = 0; n < 4; n++)
      a[n] = argument(stage, combiner, n, c);

   if (stage->shading->state->textures[stage->unit].env_mode == GL_COMBINE4_NV)
      return px_ref_add(px_ref_mul(a[0], a[1]), px_ref_mul(a[2], a[3]));

   switch (combiner->function) {
   case GL_REPLACE:
      return a[0];
   case GL_MODULATE:
      return px_ref_mul(a[0], a[1]);
   case GL_ADD:
   case GL_ADD_SIGNED:
      return px_ref_add(a[0], a[1]);
   case GL_SUBTRACT:
      return px_ref_sub(a[0], a[1]);
   case GL_INTERPOLATE:
      return px_ref_mix(a[0], a[1], a[2]);
   case GL_MODULATE_ADD_ATI:
   case GL_MODULATE_SIGNED_ADD_ATI:
      return px_ref_add(px_ref_mul(a[0], a[2]), a[1]);
   case GL_MODULATE_SUBTRACT_ATI:
      return px_ref_sub(px_ref_mul(a[0], a[2]), a[1]);
   default:
      return dot3(stage, combiner);
   }
}

static struct px_ref_value
apply_combiner(const struct stage *stage, int c)
{
   const struct px_ref_texture *unit =
      &stage->shading->state->textures[stage->unit];
   const int scale = c == 3 ? unit->alpha.scale : unit->rgb.scale;
   const struct px_ref_combiner *combiner =
      c == 3 && unit->rgb.function != GL_DOT3_RGBA ? &unit->alpha : &unit->rgb;
   const GLenum function = combiner->function;
   struct px_ref_value v = combine(stage, combiner, c);

   if (function == GL_ADD_SIGNED || function == GL_MODULATE_SIGNED_ADD_ATI)
      v = px_ref_sub(v, px_ref_exactly(0.5));
   return scale == 1 ? v : px_ref_mul(v, px_ref_exactly(scale));
}

static struct px_ref_value
fog_factor(const struct px_ref_state *state)
{
   const struct px_ref_value distance = px_ref_exactly(state->raster.distance);

   if (state->fog.mode == GL_LINEAR) {
      const double span = (double)state->fog.end - state->fog.start;
      return saturate(
         px_ref_mul(px_ref_sub(px_ref_exactly(state->fog.end), distance),
                    px_ref_exactly(1 / span)));
   }

   struct px_ref_value x =
      px_ref_mul(px_ref_exactly(state->fog.density), distance);
   if (state->fog.mode == GL_EXP2)
      x = px_ref_mul(x, x);
   return saturate(px_ref_widen((struct px_ref_value){exp(-x.hi), exp(-x.lo)},
                                PX_REF_FLOAT_ERROR));
}

void
px_ref_shading_init(struct px_ref_shading *shading,
                    const struct px_ref_trial *trial)
{
   const struct px_ref_state *state = trial->state;

   *shading = (struct px_ref_shading){
      .state = state,
      .clamp = state->clamp_fragment == GL_FIXED_ONLY
                  ? !trial->draw->has_float_color
                  : state->clamp_fragment == GL_TRUE,
   };
   for (int unit = 0; unit < PX_REF_TEXTURE_UNITS; unit++) {
      if (state->textures[unit].target) {
         px_ref_sample(&state->textures[unit], state->raster.texcoords[unit],
                       shading->texels[unit]);
      }
   }
   if (state->fog.mode)
      shading->fog_factor = fog_factor(state);
}

static void
clamp_if_enabled(const struct px_ref_shading *shading,
                 struct px_ref_value color[4])
{
   for (int c = 0; c < 4 && shading->clamp; c++)
      color[c] = saturate(color[c]);
}

void
px_ref_shade(const struct px_ref_shading *shading, struct px_ref_value color[4])
{
   const struct px_ref_state *state = shading->state;
   struct px_ref_value primary[4], previous[4];
   bool shaded = state->color_sum || state->fog.mode;

   clamp_if_enabled(shading, color);
   memcpy(primary, color, sizeof(primary));

   for (int unit = 0; unit < PX_REF_TEXTURE_UNITS; unit++) {
      const struct stage stage = {shading, unit, primary, previous};
      const GLenum mode = state->textures[unit].env_mode;

      if (!state->textures[unit].target)
         continue;
      shaded = true;
      memcpy(previous, color, sizeof(previous));
      for (int c = 0; c < 4; c++) {
         color[c] = mode == GL_COMBINE || mode == GL_COMBINE4_NV
                       ? apply_combiner(&stage, c)
                       : apply_function(&stage, c);
      }
      clamp_if_enabled(shading, color);
   }
   if (!shaded)
      return;

   for (int c = 0; c < 3 && state->color_sum; c++) {
      color[c] =
         px_ref_add(color[c], px_ref_exactly(state->raster.secondary_color[c]));
   }
   clamp_if_enabled(shading, color);
   for (int c = 0; c < 3 && state->fog.mode; c++) {
      color[c] = px_ref_mix(color[c], px_ref_exactly(state->fog.color[c]),
                            shading->fog_factor);
   }

   /* A channel that only passes through is still the result of arithmetic. */
   for (int c = 0; c < 4; c++)
      color[c] = px_ref_widen(color[c], PX_REF_FLOAT_ERROR);
   clamp_if_enabled(shading, color);
}
