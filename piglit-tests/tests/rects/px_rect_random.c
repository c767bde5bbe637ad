/* SPDX-License-Identifier: MIT */

#include <math.h>
#include <stdio.h>

#include "px_rect_scene.h"

#define FORMAT(name, ...)                                                      \
   {                                                                           \
#name, GL_##name, __VA_ARGS__                                            \
   }

static const struct px_rect_format textures[] = {
   FORMAT(RGBA8, "rgba", 8, true),
   FORMAT(RGB8, "rgb1", 8, true),
   FORMAT(R8, "r001", 8, true),
   FORMAT(RG8, "rg01", 8, true),
   FORMAT(LUMINANCE8, "rrr1", 8, true),
   FORMAT(LUMINANCE8_ALPHA8, "rrra", 8, true),
   FORMAT(ALPHA8, "000a", 8, true),
   FORMAT(INTENSITY8, "rrrr", 8, true),
   FORMAT(RGBA16, "rgba", 16, true),
   FORMAT(LUMINANCE16, "rrr1", 16, true),
   FORMAT(RGBA16F, "rgba", 0, true),
   FORMAT(RGBA32F, "rgba", 0, true),
   FORMAT(R32F, "r001", 0, true),
   FORMAT(RGB10_A2, "rgba", 2, true),
   FORMAT(R11F_G11F_B10F, "rgb1", 0, true),
   FORMAT(RGB9_E5, "rgb1", 0, true),
   FORMAT(RGBA8_SNORM, "rgba", 7, true),
   FORMAT(RG16_SNORM, "rg01", 15, true),
   FORMAT(RGBA4, "rgba", 4, true),
   FORMAT(RGB565, "rgb1", 5),
   FORMAT(RGB5_A1, "rgba", 1),
   FORMAT(R3_G3_B2, "rgb1", 2),
   FORMAT(SRGB8_ALPHA8, "rgba", 8),
};

static const struct px_rect_format targets[] = {
   FORMAT(RGBA8, "rgba", 8, true),
   FORMAT(RGB8, "rgb1", 8, true),
   FORMAT(R8, "r001", 8, true),
   FORMAT(RGBA16, "rgba", 16, true),
   FORMAT(RGBA16F, "rgba", 0, true),
   FORMAT(RGBA32F, "rgba", 0, true),
   FORMAT(RGB10_A2, "rgba", 2, true),
   FORMAT(RGB565, "rgb1", 5, true),
   FORMAT(RGBA4, "rgba", 4, true),
   FORMAT(RGB5_A1, "rgba", 1, true),
   FORMAT(R11F_G11F_B10F, "rgb1", 0, true),
   FORMAT(RGBA8_SNORM, "rgba", 7, true),
   FORMAT(RGBA16_SNORM, "rgba", 15, true),
   FORMAT(ALPHA8, "000a", 8, true),
   FORMAT(LUMINANCE8_ALPHA8, "rrra", 8, true),
   FORMAT(INTENSITY8, "rrrr", 8, true),
   FORMAT(SRGB8_ALPHA8, "rgba", 8),
};

/* Among them are the shapes that Qt, SDL and Dear ImGui use. */
static const struct px_rect_shader shaders[] = {
   {"replace", NULL, "rgba", "1111", "0000"},
   {"modulate", NULL, "rgba", "cccc", "0000"},
   {"solid", NULL, "0000", "0000", "cccc"},
   {"texel", "TEXEL", "rgba", "1111", "0000"},
   {"uniform", "u", "0000", "0000", "uuuu"},
   {"vertex colour", "c * TEXEL", "rgba", "cccc", "0000"},
   {"opaque swizzle", "vec4(TEXEL.bgr, 1.0) * c", "bgr1", "cccc", "0000"},
   {"grey", "TEXEL.rrra", "rrra", "1111", "0000"},
   {"opacity", "TEXEL * u.a", "rgba", "oooo", "0000"},
   {"mask", "u * TEXEL.a", "aaaa", "uuuu", "0000"},
   {"pattern", "u * (1.0 - TEXEL.r)", "rrrr", "----", "uuuu"},
   {"scale and bias", "TEXEL * c + u", "rgba", "cccc", "uuuu"},
   {"clamped", "clamp(TEXEL * c + u, 0.0, 1.0)", "rgba", "cccc", "uuuu"},
   {"premultiply", "vec4(TEXEL.rgb * TEXEL.a, TEXEL.a)", "rgba", "aaa1",
    "0000"},
   {"compositor", "compose(TEXEL)", "bgra", "111o", "0000"},
   {"fetch", "FETCH(ivec2(place * size))", "rgba", "1111", "0000", PX_FETCHES},
   {"fetch at pixel", "FETCH(ivec2(gl_FragCoord.xy))", "rgba", "1111", "0000",
    PX_FETCHES_AT_PIXEL},
};

static const GLenum comparisons[] = {GL_LESS,     GL_LEQUAL,  GL_EQUAL,
                                     GL_NOTEQUAL, GL_GREATER, GL_GEQUAL,
                                     GL_ALWAYS,   GL_NEVER};

static void
choose_target(struct px_rng *rng, struct px_rect_state *s)
{
   static const GLenum depths[] = {0,
                                   0,
                                   GL_DEPTH24_STENCIL8,
                                   GL_DEPTH24_STENCIL8,
                                   GL_DEPTH_COMPONENT16,
                                   GL_DEPTH_COMPONENT24,
                                   GL_DEPTH32F_STENCIL8,
                                   GL_DEPTH_COMPONENT32F};
   const bool is_large = px_chance(rng, 6);

   s->width = is_large ? PX_MAX_WIDTH : px_between(rng, 130, 170);
   s->height = is_large ? PX_MAX_HEIGHT : px_between(rng, 70, 135);
   s->depth_format = GL_DEPTH24_STENCIL8;
   if (px_chance(rng, 15))
      return;

   s->target = px_chance(rng, 60) ? targets : &PX_PICK(rng, targets);
   s->depth_format = PX_PICK(rng, depths);
   s->samples = px_chance(rng, 20) ? 4 : 0;
   s->has_two_targets = px_chance(rng, 8);
}

static void
choose_sampling(struct px_rng *rng, enum px_series series,
                struct px_rect_state *s)
{
   static const GLenum wraps[] = {
      GL_CLAMP_TO_EDGE, GL_CLAMP,           GL_CLAMP_TO_BORDER,     GL_REPEAT,
      GL_REPEAT,        GL_MIRRORED_REPEAT, GL_MIRROR_CLAMP_TO_EDGE};
   static const GLenum filters[] = {GL_NEAREST, GL_LINEAR,
                                    GL_NEAREST_MIPMAP_LINEAR,
                                    GL_LINEAR_MIPMAP_NEAREST};
   const bool is_rectangle = px_chance(rng, 15);

   do {
      s->texture = px_chance(rng, 50) ? textures : &PX_PICK(rng, textures);
   } while (series == PX_HITS && !s->texture->is_plain);

   s->texture_target = is_rectangle ? GL_TEXTURE_RECTANGLE : GL_TEXTURE_2D;
   s->texture_width = px_chance(rng, 30) ? 64 : px_between(rng, 1, s->width);
   s->texture_height = px_chance(rng, 30) ? 32 : px_between(rng, 1, s->height);
   s->min_filter = s->mag_filter = filters[px_chance(rng, 45)];
   for (int i = 0; i < 2; i++) {
      s->wraps[i] = series != PX_MIXED || px_chance(rng, 40)
                       ? GL_CLAMP_TO_EDGE
                       : wraps[px_between(rng, 0, is_rectangle ? 2 : 6)];
   }
   if (series == PX_MIXED && px_chance(rng, 20))
      s->min_filter = filters[px_between(rng, 0, is_rectangle ? 1 : 3)];

   strcpy(s->swizzle, "rgba");
   for (int i = 0, on = px_chance(rng, 12); i < 4 && on; i++)
      s->swizzle[i] = "rgba01"[px_between(rng, 0, 5)];
}

static void
choose_blending(struct px_rng *rng, struct px_rect_state *s)
{
   static const GLenum blends[][4] = {
      {GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_SRC_ALPHA,
       GL_ONE_MINUS_SRC_ALPHA},
      {GL_ONE, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA},
      {GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA},
      {GL_SRC_ALPHA, GL_ONE, GL_ZERO, GL_ONE},
      {GL_DST_COLOR, GL_ZERO, GL_DST_ALPHA, GL_ZERO},
      {GL_CONSTANT_COLOR, GL_ONE_MINUS_SRC_COLOR, GL_ONE_MINUS_DST_ALPHA,
       GL_ONE},
   };
   static const GLenum equations[] = {GL_FUNC_SUBTRACT,
                                      GL_FUNC_REVERSE_SUBTRACT, GL_MIN, GL_MAX};

   s->blends = px_chance(rng, 35);
   memcpy(s->blend, PX_PICK(rng, blends), sizeof(s->blend));
   s->blend_equation =
      px_chance(rng, 85) ? GL_FUNC_ADD : PX_PICK(rng, equations);
}

static void
choose_tests(struct px_rng *rng, enum px_series series, struct px_rect_state *s)
{
   static const GLenum ops[] = {GL_KEEP, GL_REPLACE,   GL_INCR,
                                GL_DECR, GL_INCR_WRAP, GL_INVERT};

   s->depth_func = px_chance(rng, 35) ? PX_PICK(rng, comparisons) : 0;
   s->writes_depth = px_chance(rng, 80);
   s->offsets_depth = px_chance(rng, 20);
   s->clamps_depth = px_chance(rng, 10);
   for (int i = 0, on = px_chance(rng, 20); i < 2 && on; i++) {
      s->stencil_funcs[i] = PX_PICK(rng, comparisons);
      s->stencil_ops[i] = PX_PICK(rng, ops);
   }
   if (series == PX_HITS) {
      s->stencil_funcs[1] = s->stencil_funcs[0];
      s->stencil_ops[1] = s->stencil_ops[0];
   }
   s->counts = px_chance(rng, 30);
   s->color_mask = px_chance(rng, 88) ? 15 : px_between(rng, 1, 14);
   s->is_flat = px_chance(rng, 15);
   s->first_provokes = px_chance(rng, 20);
   if (series != PX_MIXED)
      return;

   s->color_mask = px_chance(rng, 3) ? 0 : s->color_mask;
   s->alpha_func = px_chance(rng, 15) ? PX_PICK(rng, comparisons) : 0;
   s->logic_op = px_chance(rng, 8) ? px_between(rng, GL_CLEAR, GL_SET) : 0;
   s->lacks_multisampling = px_chance(rng, 15);
}

/* Makes sure that the miss matters. */
static void
arrange_miss(struct px_rect_state *s)
{
   static const struct px_rect_shader squared = {"squared", "TEXEL * TEXEL",
                                                 "rgba", "????", "0000"};

   s->shader = s->miss == PX_SQUARED_TEXEL ? &squared : &shaders[5];
   s->texture = textures;
   s->texture_target = GL_TEXTURE_2D;
   s->texture_width = s->texture_height = 64;
   s->is_flat = s->is_mediump = false;
   strcpy(s->swizzle, "rgba");

   if (s->miss == PX_SLOPED_DEPTH || s->miss == PX_WRITTEN_DEPTH) {
      s->depth_format = GL_DEPTH24_STENCIL8;
      s->depth_func = GL_LESS;
   } else if (s->miss == PX_MIPMAPPED_SHRINK) {
      s->min_filter = GL_LINEAR_MIPMAP_LINEAR;
   } else if (s->miss == PX_FEEDBACK) {
      /* Each pixel reads only itself, which is well defined. */
      s->shader = &shaders[PX_COUNT(shaders) - 1];
      s->target = targets;
      s->samples = 0;
      s->min_filter = GL_NEAREST;
   }
}

static void
choose_state(struct px_rng *rng, enum px_series series, struct px_rect_state *s)
{
   s->shader = &PX_PICK(rng, shaders);
   choose_target(rng, s);
   choose_sampling(rng, series, s);
   choose_blending(rng, s);
   choose_tests(rng, series, s);

   if (series == PX_HITS) {
      /* A plain copy to any but the first few may round unlike llvmpipe's. */
      if (s->target &&
          (!s->target->is_plain || (!s->blends && s->target > &targets[3])))
         s->target = targets;
      s->shader = s->shader->lookup == PX_FETCHES ? &shaders[3] : s->shader;
   }
   if (s->shader->lookup == PX_FETCHES_AT_PIXEL) {
      s->texture_width = s->width - 3 * (series == PX_MIXED);
      s->texture_height = s->height;
   }
   s->is_mediump =
      s->shader->color && !s->has_two_targets &&
      s->texture_target == GL_TEXTURE_2D && px_chance(rng, 25) &&
      (series == PX_MIXED ||
       (s->texture == textures && (!s->target || s->target == targets)));
   if (series == PX_MISSES)
      s->miss = px_between(rng, PX_NO_MISS + 1, PX_MISS_COUNT - 1);
   else if (series == PX_MIXED && px_chance(rng, 8))
      s->miss = PX_MOVED_CORNER;
   if (s->miss)
      arrange_miss(s);
}

/* Often on a centre, a sample or a tie between two subpixels, or next to one.
 */
static float
choose_fraction(struct px_rng *rng)
{
   return px_chance(rng, 30) ? px_real(rng, 0, 1)
                             : (float)px_between(rng, 0, 7) / 8 +
                                  (float)px_between(rng, -2, 2) / 512;
}

/* Sets an axis of a rectangle that lies mostly from `low` to `high`. */
static void
choose_axis(struct px_rng *rng, const struct px_rect_scene *scene,
            enum px_series series, int low, int high, int size, float at[2],
            float shown[2])
{
   const int least = series == PX_MIXED ? 2 : 34;
   const int length =
      px_chance(rng, 30) ? high - low : px_between(rng, least, high - low);
   const int start = px_between(rng, low, high - length);
   const int beyond = series == PX_MISSES || scene->count > 1 ? 0 : 200;
   const int first = px_chance(rng, 50) ? 0 : px_between(rng, -size, size);
   const int side = px_chance(rng, 25);

   at[side] = (float)(start - px_chance(rng, 15) * px_between(rng, 0, beyond));
   at[!side] =
      (float)(start + length + px_chance(rng, 15) * px_between(rng, 0, beyond));
   for (int i = 0; i < 2 && !scene->is_whole_zoom && px_chance(rng, 70); i++)
      at[i] += choose_fraction(rng) - (scene->count > 1 && i != side);

   float zoom = px_chance(rng, 55) ? 1 : (float)px_between(rng, 2, 5);
   if (scene->state.miss == PX_MIPMAPPED_SHRINK)
      zoom = px_real(rng, 0.2f, 0.8f);
   else if (!scene->is_whole_zoom && px_chance(rng, 80))
      zoom = px_chance(rng, 25) ? (float)px_between(rng, 1, 3) / 2
                                : exp2f(px_real(rng, -2, 3));

   const int from = px_chance(rng, 30);
   shown[from] = (float)first;
   shown[!from] = (float)first + fabsf(at[1] - at[0]) / zoom;
   if (!scene->is_whole_zoom && series != PX_MISSES && px_chance(rng, 30))
      shown[!from] = px_chance(rng, 80) ? (float)(first + size) : (float)first;
}

static void
choose_rects(struct px_rng *rng, enum px_series series,
             struct px_rect_scene *scene)
{
   const struct px_rect_state *s = &scene->state;
   const int *view = scene->viewport;

   for (int i = 0; i < scene->count; i++) {
      struct px_rect_draw *r = &scene->rects[i];
      const bool is_white = px_chance(rng, 35);

      choose_axis(rng, scene, series, view[0] + view[2] * i / scene->count,
                  view[0] + view[2] * (i + 1) / scene->count, s->texture_width,
                  r->x, r->s);
      choose_axis(rng, scene, series, view[1], view[1] + view[3],
                  s->texture_height, r->y, r->t);
      for (int c = 0; c < 4; c++)
         r->color[c] = is_white ? 1 : px_unit(rng);
   }
}

/* The step is prime, so that a short run still meets every format. */
static void
generate_copy(struct px_rect_scene *scene, uint64_t number)
{
   const uint64_t pair = number * 101;

   *scene = (struct px_rect_scene){
      .state = {.width = 160,
                .height = 128,
                .target =
                   &targets[pair / PX_COUNT(textures) % PX_COUNT(targets)],
                .depth_format = GL_DEPTH24_STENCIL8,
                .shader = &shaders[3],
                .texture = &textures[pair % PX_COUNT(textures)],
                .texture_target = GL_TEXTURE_2D,
                .min_filter = GL_NEAREST,
                .mag_filter = GL_NEAREST,
                .wraps = {GL_REPEAT, GL_REPEAT},
                .texture_width = 160,
                .texture_height = 128,
                .swizzle = "rgba",
                .blend_equation = GL_FUNC_ADD,
                .color_mask = 15},
      .state_number = number,
      .count = 1,
      .rects = {{{0, 160}, {0, 128}, {0, 160}, {0, 128}}},
      .w = 1,
      .viewport = {0, 0, 160, 128},
   };
}

void
px_generate_scene(struct px_rect_scene *scene, enum px_series series,
                  uint64_t seed, uint64_t number, uint64_t per_state)
{
   const struct px_rect_state *s = &scene->state;
   struct px_rng *rng = &scene->rng;

   if (series == PX_FORMATS) {
      generate_copy(scene, seed + number);
      return;
   }

   seed = seed * PX_SERIES_COUNT + series;
   *scene = (struct px_rect_scene){.state_number = number / per_state};
   *rng = px_rng_for_case(~seed, scene->state_number);
   choose_state(rng, series, &scene->state);

   *rng = px_rng_for_case(seed, number);
   const int margin = px_chance(rng, 20) ? px_between(rng, 1, 9) : 0;
   memcpy(
      scene->viewport,
      (int[]){margin, margin / 2, s->width - 2 * margin, s->height - margin},
      sizeof(scene->viewport));

   scene->outline = px_between(rng, 0, PX_OUTLINE_COUNT - 1 - (s->miss != 0));
   scene->count = scene->outline == PX_TRIANGLES ||
                        scene->outline == PX_QUADS || scene->outline == PX_STRIP
                     ? px_between(rng, 1, PX_MAX_RECTS)
                     : 1;
   scene->is_indexed = px_chance(rng, 40);
   scene->has_neighbours = px_chance(rng, 35) && s->miss != PX_FEEDBACK;
   scene->clears = px_chance(rng, 40);
   scene->changes_texture = px_chance(rng, 20) && s->miss != PX_FEEDBACK;
   scene->is_whole_zoom =
      px_chance(rng, 40) || (series == PX_HITS && !px_scene_filters(s));
   scene->z = 1.8f * px_unit(rng) - 0.9f;
   scene->w = px_chance(rng, 80) ? 1 : px_real(rng, 0.5f, 3);
   scene->corner_shift =
      series == PX_MISSES ? px_real(rng, 3, 6) : exp2f(px_real(rng, -10, 0));
   scene->alpha_reference = px_unit(rng);
   for (int i = 0; i < 4; i++)
      scene->uniform[i] = px_unit(rng);
   choose_rects(rng, series, scene);

   if (series == PX_MIXED && px_chance(rng, 25)) {
      for (int i = 0; i < 4; i++)
         scene->scissor[i] = px_between(rng, i < 2 ? 0 : 30, i < 2 ? 70 : 200);
   }
   if (series == PX_MIXED && px_chance(rng, 15))
      scene->culled = px_chance(rng, 50) ? GL_BACK : GL_FRONT;
}

void
px_print_scene(const struct px_rect_scene *scene)
{
   const struct px_rect_state *s = &scene->state;

   printf("  target %s %dx%d, %d samples, depth %#x, two %d; miss %d\n",
          s->target ? s->target->name : "window", s->width, s->height,
          s->samples, s->depth_format, s->has_two_targets, s->miss);
   printf(
      "  shader '%s'%s; texture %#x %s %dx%d .%s, filters %#x %#x, wraps %#x "
      "%#x\n",
      s->shader->name, s->is_mediump ? ", mediump" : "", s->texture_target,
      s->texture->name, s->texture_width, s->texture_height, s->swizzle,
      s->min_filter, s->mag_filter, s->wraps[0], s->wraps[1]);
   printf(
      "  blend %d (%#x %#x %#x), depth %#x, stencil %#x, alpha %#x %g, logic "
      "%#x, mask %#x, single %d\n",
      s->blends, s->blend[0], s->blend[1], s->blend_equation, s->depth_func,
      s->stencil_funcs[0], s->alpha_func, scene->alpha_reference, s->logic_op,
      s->color_mask, s->lacks_multisampling);
   printf(
      "  outline %d, indexed %d, z %g, w %g, margin %d, scissor %d %d %d %d, "
      "neighbours %d\n",
      scene->outline, scene->is_indexed, scene->z, scene->w, scene->viewport[0],
      scene->scissor[0], scene->scissor[1], scene->scissor[2],
      scene->scissor[3], scene->has_neighbours);
   for (const struct px_rect_draw *r = scene->rects;
        r < scene->rects + scene->count; r++) {
      printf("  x %.8g %.8g, y %.8g %.8g, s %.8g %.8g, t %.8g %.8g, alpha %g\n",
             r->x[0], r->x[1], r->y[0], r->y[1], r->s[0], r->s[1], r->t[0],
             r->t[1], r->color[3]);
   }
}
