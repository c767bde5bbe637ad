/* SPDX-License-Identifier: MIT */

/* Compares a scene with llvmpipe's. Where the colours differ at all, a plain
 * model of the specification says whether ours is the nearer to the truth.
 */

#include "px_rect_state.h"

#include <math.h>
#include <stddef.h>
#include <stdio.h>

static const struct px_rect_format window = {"window", GL_RGBA8, "rgba", 8,
                                             true};

static const struct px_rect_format *
target_of(const struct px_rect_state *s)
{
   return s->target ? s->target : &window;
}

/* No step is taken to be finer than a byte's. */
static double
step_of(const struct px_rect_format *target, int channel)
{
   switch (target->internal_format) {
   case GL_RGB10_A2:
      return channel == 3 ? 1.0 / 3 : 1.0 / 255;
   case GL_RGB5_A1:
      return channel == 3 ? 1 : 1.0 / 31;
   case GL_R11F_G11F_B10F:
      return 1.0 / 32;
   default:
      return target->bits && target->bits < 8 ? 1.0 / ((1 << target->bits) - 1)
                                              : 1.0 / 255;
   }
}

static bool
is_tinted(const struct px_rect_shader *shader)
{
   return strcmp(shader->scale, "1111") != 0;
}

/* In steps. Fixed function may take a channel from the vertex colour. */
static double
tolerance(const struct px_rect_scene *scene)
{
   const struct px_rect_state *s = &scene->state;

   if (px_scene_filters(s))
      return 4;
   if (s->blends || is_tinted(s->shader) ||
       (!s->shader->color && strcmp(s->texture->channels, "rgba") != 0))
      return 2;
   return 0;
}

static int
wrap(GLenum mode, int i, int size)
{
   const int period = (i % (2 * size) + 2 * size) % (2 * size);

   if (mode == GL_REPEAT)
      return period % size;
   if (mode == GL_MIRRORED_REPEAT)
      return period < size ? period : 2 * size - 1 - period;
   return i < 0 ? 0 : i >= size ? size - 1 : i;
}

static double
channel_of(const double rgba[4], char name)
{
   static const char names[] = "rgba";

   return name == '0' || name == '1' ? name - '0'
                                     : rgba[strchr(names, name) - names];
}

static void
rearrange(double rgba[4], const char *names)
{
   const double old[4] = {rgba[0], rgba[1], rgba[2], rgba[3]};

   for (int i = 0; i < 4; i++)
      rgba[i] = channel_of(old, names[i]);
}

static void
sample(const struct px_rect_state *s, double u, double v, double rgba[4])
{
   const bool filters = px_scene_filters(s);
   const double x = floor(u - 0.5 * filters), y = floor(v - 0.5 * filters);
   const double weights[2] = {filters * (u - 0.5 - x), filters * (v - 0.5 - y)};

   memset(rgba, 0, 4 * sizeof(*rgba));
   for (int i = 0; i < 4; i++) {
      const ptrdiff_t column =
         wrap(s->wraps[0], (int)x + i % 2, s->texture_width);
      const ptrdiff_t row =
         wrap(s->wraps[1], (int)y + i / 2, s->texture_height);
      const float *texel =
         px_scene_texels() + 4 * (row * s->texture_width + column);

      for (int c = 0; c < 4; c++) {
         rgba[c] += texel[c] * (i % 2 ? weights[0] : 1 - weights[0]) *
                    (i / 2 ? weights[1] : 1 - weights[1]);
      }
   }
   rearrange(rgba, s->texture->channels);
   rearrange(rgba, s->swizzle);
}

static double
factor_of(const struct px_rect_scene *scene, char name, int channel,
          double alpha)
{
   switch (name) {
   case 'c':
      return scene->rects->color[channel];
   case 'u':
      return scene->uniform[channel];
   case '-':
      return -scene->uniform[channel];
   case 'o':
      return scene->uniform[3];
   case 'a':
      return alpha;
   default:
      return name - '0';
   }
}

static bool
has_model(const struct px_rect_scene *scene)
{
   const struct px_rect_state *s = &scene->state;

   return scene->count == 1 && !s->miss && !s->samples && !s->logic_op &&
          s->min_filter == s->mag_filter && s->texture->is_plain &&
          target_of(s)->is_plain && target_of(s)->channels[1] != 'r' &&
          target_of(s)->bits % 8 != 7 && s->shader->lookup == PX_SAMPLES &&
          (s->shader->color || s->texture->internal_format == GL_RGBA8) &&
          (!s->blends ||
           (!scene->has_neighbours && s->blend_equation == GL_FUNC_ADD &&
            s->blend[1] == GL_ONE_MINUS_SRC_ALPHA && target_of(s)->bits == 8));
}

static double
texel_along(const float at[2], const float shown[2], int pixel)
{
   return shown[0] +
          (shown[1] - shown[0]) * (pixel + 0.5 - at[0]) / (at[1] - at[0]);
}

/* NaN where it has no answer. */
static double
model(const struct px_rect_scene *scene, int x, int y, int channel)
{
   const struct px_rect_state *s = &scene->state;
   const struct px_rect_draw *r = scene->rects;
   const bool clamps =
      target_of(s)->bits || !strcmp(s->shader->name, "clamped");
   double texel[4], color[4];
   const double u = texel_along(r->x, r->s, x), v = texel_along(r->y, r->t, y);

   /* Either texel is right for a centre on their edge. */
   if (!px_scene_filters(s) &&
       fmin(fabs(u - rint(u)), fabs(v - rint(v))) < 1e-3)
      return NAN;

   sample(s, u, v, texel);
   for (int i = 0; i < 4; i++) {
      color[i] = channel_of(texel, s->shader->channels[i]) *
                    factor_of(scene, s->shader->scale[i], i, texel[3]) +
                 factor_of(scene, s->shader->bias[i], i, texel[3]);
      color[i] = clamps ? fmin(fmax(color[i], 0), 1) : color[i];
   }
   if (!s->blends)
      return color[channel];

   const bool weighs = s->blend[channel == 3 ? 2 : 0] == GL_SRC_ALPHA;
   return fmin(color[channel] * (weighs ? color[3] : 1) +
                  PX_BACKGROUND * (1 - color[3]),
               1);
}

/* Rounding to the target takes half a step, and each stage in bytes more. */
static double
model_tolerance(const struct px_rect_state *s)
{
   const double source = 0.5 * is_tinted(s->shader) + 1.0 * px_scene_filters(s);
   const bool premultiplies = s->shader->scale[0] == 'a';

   return 0.6 + 0.4 * s->is_mediump + source * (1 + premultiplies) +
          s->blends * (0.8 + source / 2);
}

static bool
judge_color(const struct px_rect_scene *scene, int pixel, int channel,
            double ours, double llvmpipes)
{
   const struct px_rect_state *s = &scene->state;
   const int x = pixel % s->width, y = pixel / s->width;
   const double step = step_of(target_of(s), channel);

   if (!(fabs(ours - llvmpipes) <= tolerance(scene) * step * 1.001)) {
      printf("channel %d of (%d, %d) is %.2f steps, and llvmpipe's %.2f\n",
             channel, x, y, ours / step, llvmpipes / step);
      return false;
   }

   const double ideal = has_model(scene) ? model(scene, x, y, channel) : NAN;
   if (fabs(ours - ideal) > model_tolerance(s) * step) {
      printf("channel %d of (%d, %d) is %.2f steps, and should be %.2f\n",
             channel, x, y, ours / step, ideal / step);
      return false;
   }
   return true;
}

bool
px_judge_scene(const struct px_rect_scene *scene,
               const struct px_rect_picture *ours,
               const struct px_rect_picture *llvmpipes)
{
   const struct px_rect_state *s = &scene->state;

   if (ours->count != llvmpipes->count) {
      printf("%u samples passed, and %u on llvmpipe\n", ours->count,
             llvmpipes->count);
      return false;
   }

   for (int i = 0; i < s->width * s->height; i++) {
      if ((s->depth_format && ours->depth[i] != llvmpipes->depth[i]) ||
          (px_has_stencil(s) && ours->stencil[i] != llvmpipes->stencil[i])) {
         printf("(%d, %d) has depth %#x and stencil %u, and llvmpipe's %#x and "
                "%u\n",
                i % s->width, i / s->width, ours->depth[i], ours->stencil[i],
                llvmpipes->depth[i], llvmpipes->stencil[i]);
         return false;
      }
      for (int c = 0; c < 4; c++) {
         if (ours->color[i][c] != llvmpipes->color[i][c] &&
             !judge_color(scene, i, c, ours->color[i][c],
                          llvmpipes->color[i][c]))
            return false;
      }
   }
   return true;
}
