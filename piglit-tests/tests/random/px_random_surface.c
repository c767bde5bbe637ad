/* SPDX-License-Identifier: MIT */

/* Random framebuffers for blits and clears: any format may have samples. */

#include "px_surface_case.h"

#define N PX_NAMED

/* Each format with samples costs llvmpipe two shaders, to fill it and to see
 * it. So most have one of these, which are averaged in different ways.
 */
static const struct px_named sampled_formats[] = {
   N(RGBA8),   N(RGBA8),        N(RGBA8),        N(RGBA16),
   N(RGBA16F), N(SRGB8_ALPHA8), N(SRGB8_ALPHA8), N(RGBA32F),
};
static const struct px_named sampled_integers[] = {N(RGBA8UI), N(RGBA16I)};
static const struct px_named srgb_formats[] = {N(SRGB8_ALPHA8), N(SRGB8)};

/* The names end in I or UI, but for the suffix of an extension. */
static const char *
integer_suffix(const struct px_named *format)
{
   const char *end = strstr(format->name, "_EXT");

   end = end ? end : strchr(format->name, '\0');
   return end[-1] == 'I' ? end - 2 : NULL;
}

bool
px_holds_integers(const struct px_named *format)
{
   return format && integer_suffix(format);
}

bool
px_holds_signed_integers(const struct px_named *format)
{
   return px_holds_integers(format) && *integer_suffix(format) != 'U';
}

void
px_random_surface_size(int size[2], struct px_rng *rng)
{
   static const int widths[][2] = {{1, 8},   {1, 20},  {1, 70},
                                   {15, 70}, {15, 70}, {60, 300}};
   const int roll = px_between(rng, 0, 999);

   if (roll == 0) {
      /* Enough to be split between threads. */
      size[0] = px_between(rng, 200, 1100);
      size[1] = px_between(rng, 70000, 130000) / size[0];
   } else if (roll < 20) {
      size[0] = px_between(rng, 64, 140);
      size[1] = px_between(rng, 64, px_chance(rng, 70) ? 72 : 135);
   } else if (roll < 45) {
      size[0] = px_between(rng, 1020, px_chance(rng, 80) ? 1100 : 2200);
      size[1] = px_between(rng, 1, 3);
   } else if (roll < 90) {
      size[0] = size[1] = px_between(rng, 1, 12);
   } else {
      const int *range = PX_PICK(rng, widths);

      size[0] = px_between(rng, range[0], range[1]);
      if (px_chance(rng, 15))
         size[0] = (size[0] + 15) / 16 * 16;
      size[1] = px_between(rng, 1, 2 + 300 / (size[0] + 3));
   }
}

/* `like` is a format that the new one must be of a sort with, or NULL. */
static const struct px_named *
random_color(const struct px_surface_wish *wish, const struct px_named *like,
             struct px_rng *rng)
{
   const bool integer = wish->needs & PX_NEED_INTEGER;
   const struct px_named *format;

   if (like && px_chance(rng, wish->samples > 1 ? 60 : 35))
      return like;
   do {
      unsigned holds = integer ? PX_NEED_INTEGER : PX_NEED_COLOR;

      if (wish->samples > 1 && px_chance(rng, 94)) {
         format = integer ? &PX_PICK(rng, sampled_integers)
                          : &PX_PICK(rng, sampled_formats);
      } else if (!integer && px_chance(rng, 6)) {
         format = &PX_PICK(rng, srgb_formats);
      } else {
         format = px_random_image_format(&holds, rng);
      }
   } while (like &&
            px_holds_signed_integers(format) != px_holds_signed_integers(like));
   return format;
}

/* A blit needs depths of one sort on both sides. */
static GLenum
depth_of(const struct px_named *format)
{
   switch (format ? format->value : GL_STENCIL_INDEX8) {
   case GL_STENCIL_INDEX8:
      return GL_NONE;
   case GL_DEPTH24_STENCIL8:
      return GL_DEPTH_COMPONENT24;
   case GL_DEPTH32F_STENCIL8:
      return GL_DEPTH_COMPONENT32F;
   default:
      return format->value;
   }
}

static bool
suits(const struct px_surface_wish *wish, const struct px_named *format)
{
   const GLenum depth = depth_of(format);
   const GLenum other =
      wish->partner ? depth_of(wish->partner->depth_stencil.format) : GL_NONE;

   /* A shader cannot see all 32 bits of a sample. */
   return (wish->samples == 1 || depth != GL_DEPTH_COMPONENT32) &&
          (!depth || !other || depth == other);
}

static void
random_depth_stencil(struct px_target_config *config,
                     const struct px_surface_wish *wish, struct px_rng *rng)
{
   const struct px_named *format;
   unsigned holds;

   do {
      holds = PX_NEED_DEPTH;
      format = px_random_image_format(&holds, rng);
   } while (!suits(wish, format) ||
            (holds == PX_NEED_STENCIL && px_chance(rng, 50)));

   /* Half of a combined image may be left unattached. */
   if (holds == (PX_NEED_DEPTH | PX_NEED_STENCIL) && !wish->single &&
       px_chance(rng, 12))
      holds = px_chance(rng, 50) ? PX_NEED_DEPTH : PX_NEED_STENCIL;
   config->depth_stencil = px_random_attachment(config, format, false, rng);
   config->has_depth = holds & PX_NEED_DEPTH;
   config->has_stencil = holds & PX_NEED_STENCIL;
}

/* The images of a layered framebuffer are all of one target. */
static void
give_layers(struct px_target_config *config, bool layered, struct px_rng *rng)
{
   GLenum target = GL_TEXTURE_2D_ARRAY;

   if (config->samples > 1)
      target = GL_TEXTURE_2D_MULTISAMPLE_ARRAY;
   else if (config->width == config->height)
      target = GL_TEXTURE_CUBE_MAP;
   else if (!config->depth_stencil.format && config->width <= 1024 &&
            px_chance(rng, 50))
      target = GL_TEXTURE_3D;

   config->layered = layered;
   for (int i = 0; i <= PX_REF_COLOR_BUFFERS; i++) {
      struct px_image_config *image =
         i < PX_REF_COLOR_BUFFERS ? &config->colors[i] : &config->depth_stencil;

      image->target = target;
      image->layer = layered ? 0 : px_between(rng, 0, 1);
   }
}

void
px_random_surface(struct px_target_config *config,
                  const struct px_surface_wish *wish, struct px_rng *rng)
{
   const bool is_small = wish->size[0] * wish->size[1] < 20000;
   const struct px_named *like =
      wish->partner ? wish->partner->colors[0].format : NULL;
   int count = wish->needs & (PX_NEED_COLOR | PX_NEED_INTEGER) ? 1 : 0;

   px_init_target(config, wish->size[0], wish->size[1], wish->samples);
   config->flip_y = !wish->single && px_chance(rng, 6);
   if (wish->needs & (PX_NEED_DEPTH | PX_NEED_STENCIL))
      random_depth_stencil(config, wish, rng);
   if (count && is_small && !wish->single && px_chance(rng, 12))
      count = px_between(rng, 2, wish->samples > 1 ? 2 : PX_REF_COLOR_BUFFERS);
   for (int i = 0; i < count; i++) {
      like = random_color(wish, like, rng);
      config->colors[i] = px_random_attachment(config, like, true, rng);
   }
   if (!wish->single || !count)
      px_random_buffers(config, count, wish->needs, rng);

   if (is_small &&
       (wish->layered || (wish->samples > 1 && px_chance(rng, 10)))) {
      give_layers(config, wish->layered, rng);
   } else if (count > 1 && wish->uneven && !config->flip_y &&
              config->colors[1].target != GL_TEXTURE_CUBE_MAP &&
              px_chance(rng, 30)) {
      config->colors[1].width += 3;
      config->colors[1].height += 2;
   }
}

void
px_random_surface_window(struct px_surface_case *c,
                         struct px_target_config *config, int samples,
                         struct px_rng *rng)
{
   const int roll = px_between(rng, 0, 999);

   c->window = samples > 1 ? PX_WINDOW_MULTISAMPLED
               : roll == 0 ? PX_WINDOW_LARGE
               : roll < 80 ? PX_WINDOW_SQUARE
                           : PX_WINDOW_WIDE;

   const struct px_window_config window =
      px_window_of_kind(c->window, c->platform);
   px_window_target(config, &window);
   px_random_window_buffers(config, PX_NEED_COLOR, rng);
}
