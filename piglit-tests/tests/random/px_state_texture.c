/* SPDX-License-Identifier: MIT */

/* A random texture unit: its image, sampler, environment and coordinates. */

#include "px_state.h"

static void
random_image(struct px_ref_texture *texture, struct px_rng *rng)
{
   static const GLenum targets[] = {
      GL_TEXTURE_1D, GL_TEXTURE_2D,        GL_TEXTURE_2D,      GL_TEXTURE_2D,
      GL_TEXTURE_3D, GL_TEXTURE_RECTANGLE, GL_TEXTURE_CUBE_MAP};
   static const GLenum formats[] = {
      GL_ALPHA,     GL_LUMINANCE, GL_LUMINANCE_ALPHA,
      GL_INTENSITY, GL_RED,       GL_RG,
      GL_RGB,       GL_RGBA,      GL_RGBA};
   uint8_t *bytes = (uint8_t *)texture->texels;

   texture->target = PX_PICK(rng, targets);
   texture->base_format = PX_PICK(rng, formats);
   for (int axis = 0; axis < 3; axis++)
      texture->size[axis] = px_between(rng, 2, PX_REF_TEXTURE_SIZE);
   if (texture->target == GL_TEXTURE_CUBE_MAP)
      texture->size[1] = texture->size[0];
   for (size_t i = 0; i < sizeof(texture->texels); i++)
      bytes[i] = px_bits(rng);
}

static void
random_sampler(struct px_ref_texture *texture, struct px_rng *rng)
{
   /* A rectangle takes only the first three wraps and the first two filters. */
   static const GLenum wraps[] = {GL_CLAMP, GL_CLAMP_TO_EDGE,
                                  GL_CLAMP_TO_BORDER, GL_REPEAT,
                                  GL_MIRRORED_REPEAT};
   static const GLenum filters[] = {GL_NEAREST, GL_LINEAR,
                                    GL_NEAREST_MIPMAP_NEAREST,
                                    GL_LINEAR_MIPMAP_NEAREST};
   const bool rectangle = texture->target == GL_TEXTURE_RECTANGLE;

   for (int axis = 0; axis < 3; axis++) {
      texture->wrap[axis] = texture->target == GL_TEXTURE_CUBE_MAP
                               ? GL_CLAMP_TO_EDGE
                               : wraps[px_between(rng, 0, rectangle ? 2 : 4)];
   }
   texture->mag_filter = filters[px_between(rng, 0, 1)];
   texture->min_filter = filters[px_between(rng, 0, rectangle ? 1 : 3)];
   texture->base_level = !rectangle && px_chance(rng, 15);
   texture->min_lod = !rectangle && px_chance(rng, 15);

   /* Whole bytes, since a border may be stored in the texture's own format. */
   for (int c = 0; c < 4; c++)
      texture->border[c] = (float)px_between(rng, 0, 255) / 255;
}

/* Odd multiples of 1/64 are never on the edge of a texel, whose size is 1/4 or
 * more, nor of a face: there a float32 lookup could rightly go either way.
 */
static void
random_coordinates(const struct px_ref_texture *texture, float texcoord[4],
                   struct px_rng *rng)
{
   static const float divisors[] = {1, 1, 2, 0.25f};
   const bool cube = texture->target == GL_TEXTURE_CUBE_MAP;
   const float q = PX_PICK(rng, divisors);

   for (int axis = 0; axis < 3; axis++) {
      const int k = cube ? px_between(rng, -32, 31) : px_between(rng, -24, 56);

      texcoord[axis] = q * (float)(2 * k + 1) / 64;
      if (texture->target == GL_TEXTURE_RECTANGLE)
         texcoord[axis] *= 3;
   }
   if (cube) {
      const int major = px_between(rng, 0, 2);
      texcoord[major] = px_chance(rng, 50) ? q : -q;
   }
   texcoord[3] = q;
}

static void
random_combiner(struct px_ref_state *state, int unit, bool alpha,
                struct px_rng *rng)
{
   /* Alpha has no dot products, and four-term sums take only the first two. */
   static const GLenum functions[] = {GL_ADD,
                                      GL_ADD_SIGNED,
                                      GL_REPLACE,
                                      GL_MODULATE,
                                      GL_INTERPOLATE,
                                      GL_SUBTRACT,
                                      GL_MODULATE_ADD_ATI,
                                      GL_MODULATE_SIGNED_ADD_ATI,
                                      GL_MODULATE_SUBTRACT_ATI,
                                      GL_DOT3_RGB,
                                      GL_DOT3_RGBA};
   static const GLenum sources[] = {GL_TEXTURE,  GL_TEXTURE,  GL_PREVIOUS,
                                    GL_PREVIOUS, GL_CONSTANT, GL_PRIMARY_COLOR,
                                    GL_ZERO,     GL_ONE};
   static const GLenum operands[] = {GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA,
                                     GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR,
                                     GL_SRC_COLOR};
   struct px_ref_texture *texture = &state->textures[unit];
   struct px_ref_combiner *combiner = alpha ? &texture->alpha : &texture->rgb;
   int last_function = alpha ? 8 : 10;

   if (texture->env_mode == GL_COMBINE4_NV)
      last_function = 1;
   combiner->function = functions[px_between(rng, 0, last_function)];
   combiner->scale = px_chance(rng, 75) ? 1 : 2 << px_between(rng, 0, 1);
   for (int n = 0; n < 4; n++) {
      const int other = px_between(rng, 0, unit);

      combiner->sources[n] = state->textures[other].target && px_chance(rng, 15)
                                ? (GLenum)(GL_TEXTURE0 + other)
                                : PX_PICK(rng, sources);
      combiner->operands[n] = operands[px_between(rng, 0, alpha ? 1 : 4)];
   }
}

void
px_randomize_texture(struct px_ref_state *state, int unit, struct px_rng *rng)
{
   static const GLenum modes[] = {GL_REPLACE, GL_MODULATE, GL_MODULATE,
                                  GL_DECAL,   GL_BLEND,    GL_ADD,
                                  GL_COMBINE, GL_COMBINE,  GL_COMBINE4_NV};
   struct px_ref_texture *texture = &state->textures[unit];

   random_image(texture, rng);
   random_sampler(texture, rng);
   random_coordinates(texture, state->raster.texcoords[unit], rng);

   texture->env_mode = PX_PICK(rng, modes);
   if (texture->env_mode == GL_DECAL && texture->base_format != GL_RGB)
      texture->base_format = GL_RGBA;
   for (int c = 0; c < 4; c++)
      texture->env_color[c] = px_unit(rng);
   random_combiner(state, unit, false, rng);
   random_combiner(state, unit, true, rng);
}
