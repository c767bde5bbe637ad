/* SPDX-License-Identifier: MIT */

/* Lowers fixed-function texturing, colour sum and fog to shading stages. */

#include <math.h>
#include <string.h>

#include "main/blend.h"
#include "state_tracker/st_context.h"
#include "state_tracker/st_texture.h"
#include "util/bitscan.h"

#include "state_tracker/px_st_shading.h"

#define ALPHA 3

/* One channel of an operand: source * scale + offset. */
struct value {
   enum px_shading_source source;
   float scale, offset;
};

/* An operand of a stage in terms of a combiner's: argument * scale + offset. */
struct term {
   uint8_t argument;
   int8_t scale, offset;
};

/* clang-format off */
#define ARG(n)       {n, 1, 0}
#define ONE_MINUS(n) {n, -1, 1}
#define SIGNED(n)    {n, 2, -1}
#define NUMBER(x)    {0, 0, x}

/* Each function as a * b + c * d + bias. */
static const struct function {
   struct term terms[4];
   float bias;
   uint8_t dot_channels;
   bool ignores_scale;
} functions[] = {
   [TEXENV_MODE_REPLACE] = {{ARG(0), NUMBER(1)}},
   [TEXENV_MODE_MODULATE] = {{ARG(0), ARG(1)}},
   [TEXENV_MODE_INTERPOLATE] = {{ARG(0), ARG(2), ARG(1), ONE_MINUS(2)}},
   [TEXENV_MODE_ADD] = {{ARG(0), NUMBER(1), ARG(1), NUMBER(1)}},
   [TEXENV_MODE_ADD_SIGNED] = {{ARG(0), NUMBER(1), ARG(1), NUMBER(1)}, -0.5f},
   [TEXENV_MODE_SUBTRACT] = {{ARG(0), NUMBER(1), ARG(1), NUMBER(-1)}},
   [TEXENV_MODE_DOT3_RGB] = {{SIGNED(0), SIGNED(1)}, 0, 3},
   [TEXENV_MODE_DOT3_RGBA] = {{SIGNED(0), SIGNED(1)}, 0, 4},
   [TEXENV_MODE_DOT3_RGB_EXT] = {{SIGNED(0), SIGNED(1)}, 0, 3, true},
   [TEXENV_MODE_DOT3_RGBA_EXT] = {{SIGNED(0), SIGNED(1)}, 0, 4, true},
   [TEXENV_MODE_MODULATE_ADD_ATI] = {{ARG(0), ARG(2), ARG(1), NUMBER(1)}},
   [TEXENV_MODE_MODULATE_SIGNED_ADD_ATI] =
      {{ARG(0), ARG(2), ARG(1), NUMBER(1)}, -0.5f},
   [TEXENV_MODE_MODULATE_SUBTRACT_ATI] = {{ARG(0), ARG(2), ARG(1), NUMBER(-1)}},
   [TEXENV_MODE_ADD_PRODUCTS_NV] = {{ARG(0), ARG(1), ARG(2), ARG(3)}},
   [TEXENV_MODE_ADD_PRODUCTS_SIGNED_NV] =
      {{ARG(0), ARG(1), ARG(2), ARG(3)}, -0.5f},
};
/* clang-format on */

struct builder {
   struct gl_context *ctx;
   struct px_shading *shading;
   bool clamp_color;
   float texels[MAX_TEXTURE_COORD_UNITS][4]; /* zero for a disabled unit */
};

static struct value
constant(float x)
{
   return (struct value){PX_SHADING_ZERO, 0, x};
}

static void
set_operand(struct px_shading_operand *operand, unsigned channel,
            struct value value)
{
   operand->source[channel] = (uint8_t)value.source;
   operand->scale[channel] = value.scale;
   operand->offset[channel] = value.offset;
}

static bool
operand_is(const struct px_shading_operand *operand, unsigned channel,
           struct value value)
{
   return operand->source[channel] == value.source &&
          operand->scale[channel] == value.scale &&
          operand->offset[channel] == value.offset;
}

/* Whether the product of two operands is `value`, by being it times one. */
static bool
product_is(const struct px_shading_operand pair[2], unsigned channel,
           struct value value)
{
   for (unsigned i = 0; i < 2; i++) {
      if (operand_is(&pair[i], channel, value) &&
          operand_is(&pair[1 - i], channel, constant(1)))
         return true;
   }
   return false;
}

static bool
product_is_zero(const struct px_shading_operand pair[2], unsigned channel)
{
   return operand_is(&pair[0], channel, constant(0)) ||
          operand_is(&pair[1], channel, constant(0));
}

/* Whether the stage gives the previous colour. */
static bool
passes_through(const struct px_shading_stage *stage)
{
   const struct value previous = {PX_SHADING_PREVIOUS, 1, 0};
   const struct px_shading_operand *ab = stage->operands, *cd = ab + 2;

   for (unsigned c = 0; c < 4; c++) {
      if (stage->bias[c] != 0 || stage->gain[c] != 1 ||
          !((product_is(ab, c, previous) && product_is_zero(cd, c)) ||
            (product_is(cd, c, previous) && product_is_zero(ab, c))))
         return false;
   }
   return stage->dot_channels == 0;
}

static bool
reads_previous(const struct px_shading_stage *stage)
{
   for (unsigned n = 0; n < 4; n++) {
      for (unsigned c = 0; c < 4; c++) {
         const unsigned source = stage->operands[n].source[c];
         if (source == PX_SHADING_PREVIOUS ||
             source == PX_SHADING_PREVIOUS_ALPHA)
            return true;
      }
   }
   return false;
}

/* A stage that changes nothing is left out, and so are unread results. With
 * fragment clamping on, every argument and result is clamped; otherwise none.
 */
static void
append_stage(struct builder *builder, struct px_shading_stage *stage)
{
   struct px_shading *shading = builder->shading;

   if (passes_through(stage))
      return;

   stage->clamp = builder->clamp_color;
   if (!reads_previous(stage))
      shading->stage_count = 0;
   memcpy(&shading->stages[shading->stage_count++], stage, sizeof(*stage));
}

static void
sample_unit(struct gl_context *ctx, unsigned unit, float texel[4])
{
   struct st_context *st = st_context(ctx);
   struct px_context *px = ctx->px->driver;
   const float *strq = ctx->Current.RasterTexCoords[unit];
   const struct pipe_sampler_view *view =
      st_update_single_texture(st, unit, false, false, false);
   struct pipe_sampler_state sampler;

   if (!view)
      return;

   /* A cube map needs r for its direction, so its depth reference is q. */
   const float r = strq[2] / strq[3];
   const float coord[4] = {strq[0] / strq[3], strq[1] / strq[3], r,
                           view->target == PIPE_TEXTURE_CUBE ? strq[3] : r};

   st_convert_sampler_from_unit(st, &sampler, unit, false);
   px->sample_texture(px, view, &sampler, coord, texel);
}

static struct value
source_value(const struct builder *builder, unsigned unit,
             enum gl_tex_env_source source, unsigned channel)
{
   const struct gl_fixedfunc_texture_unit *env =
      &builder->ctx->Texture.FixedFuncUnit[unit];

   switch (source) {
   case TEXENV_SRC_PREVIOUS:
      return (struct value){PX_SHADING_PREVIOUS, 1, 0};
   case TEXENV_SRC_PRIMARY_COLOR:
      return (struct value){PX_SHADING_PRIMARY, 1, 0};
   case TEXENV_SRC_CONSTANT:
      return constant(builder->clamp_color ? env->EnvColor[channel]
                                           : env->EnvColorUnclamped[channel]);
   case TEXENV_SRC_ZERO:
      return constant(0);
   case TEXENV_SRC_ONE:
      return constant(1);
   case TEXENV_SRC_TEXTURE:
      return constant(builder->texels[unit][channel]);
   default:
      return constant(builder->texels[source - TEXENV_SRC_TEXTURE0][channel]);
   }
}

static struct value
rescaled(struct value value, float scale, float offset)
{
   value.scale = value.source == PX_SHADING_ZERO ? 0 : value.scale * scale;
   value.offset = value.offset * scale + offset;
   return value;
}

static struct value
argument_value(const struct builder *builder, unsigned unit,
               struct gl_tex_env_argument argument, unsigned channel)
{
   const bool of_alpha = argument.Operand == TEXENV_OPR_ALPHA ||
                         argument.Operand == TEXENV_OPR_ONE_MINUS_ALPHA;
   const bool inverted = argument.Operand == TEXENV_OPR_ONE_MINUS_COLOR ||
                         argument.Operand == TEXENV_OPR_ONE_MINUS_ALPHA;
   struct value value =
      source_value(builder, unit, argument.Source, of_alpha ? ALPHA : channel);

   if (of_alpha && channel != ALPHA) {
      if (value.source == PX_SHADING_PREVIOUS)
         value.source = PX_SHADING_PREVIOUS_ALPHA;
      else if (value.source == PX_SHADING_PRIMARY)
         value.source = PX_SHADING_PRIMARY_ALPHA;
   }
   return inverted ? rescaled(value, -1, 1) : value;
}

static void
add_texture_unit(struct builder *builder, unsigned unit)
{
   const struct gl_tex_env_combine_packed *combine =
      &builder->ctx->Texture.FixedFuncUnit[unit]._CurrentCombinePacked;
   const struct function *rgb = &functions[combine->ModeRGB];
   struct px_shading_stage stage;

   memset(&stage, 0, sizeof(stage));
   stage.dot_channels = rgb->dot_channels;

   for (unsigned c = 0; c < 4; c++) {
      const bool as_rgb = c != ALPHA || rgb->dot_channels == 4;
      const struct function *function =
         as_rgb ? rgb : &functions[combine->ModeA];
      const struct gl_tex_env_argument *arguments =
         as_rgb ? combine->ArgsRGB : combine->ArgsA;
      const unsigned shift =
         c == ALPHA ? combine->ScaleShiftA : combine->ScaleShiftRGB;

      for (unsigned n = 0; n < 4; n++) {
         const struct term term = function->terms[n];
         const struct value argument =
            term.scale
               ? argument_value(builder, unit, arguments[term.argument], c)
               : constant(0);
         set_operand(&stage.operands[n], c,
                     rescaled(argument, term.scale, term.offset));
      }
      stage.bias[c] = function->bias;
      stage.gain[c] = function->ignores_scale ? 1 : (float)(1u << shift);
   }
   append_stage(builder, &stage);
}

static void
add_texturing(struct builder *builder)
{
   struct gl_context *ctx = builder->ctx;
   unsigned units = 0;

   /* With the crossbar, a unit can read the texel of a later one. */
   u_foreach_bit(unit, ctx->Texture._EnabledCoordUnits) {
      if (ctx->Texture.Unit[unit]._Current) {
         sample_unit(ctx, unit, builder->texels[unit]);
         for (unsigned c = 0; c < 4 && builder->clamp_color; c++)
            builder->texels[unit][c] = SATURATE(builder->texels[unit][c]);
         units |= 1u << unit;
      }
   }
   u_foreach_bit(unit, units)
      add_texture_unit(builder, unit);
}

/* Makes RGB * weight + color * color_weight, and leaves alpha alone. */
static void
add_mix(struct builder *builder, float weight, const float color[3],
        float color_weight)
{
   struct px_shading_stage stage;

   memset(&stage, 0, sizeof(stage));
   for (unsigned c = 0; c < 4; c++) {
      set_operand(&stage.operands[0], c,
                  (struct value){PX_SHADING_PREVIOUS, 1, 0});
      set_operand(&stage.operands[1], c, constant(c == ALPHA ? 1 : weight));
      stage.bias[c] = c == ALPHA ? 0 : color[c] * color_weight;
      stage.gain[c] = 1;
   }
   append_stage(builder, &stage);
}

static float
fog_factor(const struct gl_fog_attrib *fog, double distance)
{
   const double thickness = fog->Density * distance;
   double factor;

   if (fog->Mode == GL_LINEAR)
      factor = (fog->End - distance) / ((double)fog->End - fog->Start);
   else
      factor = exp(fog->Mode == GL_EXP ? -thickness : -thickness * thickness);
   return (float)fmin(fmax(factor, 0), 1);
}

void
px_st_build_shading(struct gl_context *ctx, struct px_shading *shading)
{
   struct builder builder = {
      .ctx = ctx,
      .shading = shading,
      .clamp_color = _mesa_get_clamp_fragment_color(ctx, ctx->DrawBuffer),
   };

   shading->stage_count = 0;
   add_texturing(&builder);

   if (ctx->Fog.ColorSumEnabled ||
       (ctx->Light.Enabled &&
        ctx->Light.Model.ColorControl == GL_SEPARATE_SPECULAR_COLOR))
      add_mix(&builder, 1, ctx->Current.RasterSecondaryColor, 1);

   if (ctx->Fog.Enabled) {
      const float factor = fog_factor(&ctx->Fog, ctx->Current.RasterDistance);
      add_mix(&builder, factor,
              builder.clamp_color ? ctx->Fog.Color : ctx->Fog.ColorUnclamped,
              1 - factor);
   }
}
