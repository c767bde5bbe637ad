/* SPDX-License-Identifier: MIT */

/* Random framebuffers. */

#include "px_case.h"

#define N PX_NAMED

/* The first few of each list are used for multisampling, where each format
 * costs llvmpipe some shaders to fill and to observe.
 */
static const struct px_named color_formats[] = {
   N(RGBA8),
   N(RGBA16F),
   N(SRGB8_ALPHA8),
   N(RGB565),
   N(RGB8),
   N(RG8),
   N(R8),
   N(SRGB8),
   N(SRGB8_ALPHA8),
   N(R3_G3_B2),
   N(RGB4),
   N(RGB5),
   N(RGBA4),
   N(RGB5_A1),
   N(RGB10),
   N(RGB10_A2),
   N(R16),
   N(RG16),
   N(RGB16),
   N(RGBA16),
   N(R8_SNORM),
   N(RG8_SNORM),
   N(RGB8_SNORM),
   N(RGBA8_SNORM),
   N(R16_SNORM),
   N(RG16_SNORM),
   N(RGB16_SNORM),
   N(RGBA16_SNORM),
   N(R16F),
   N(RG16F),
   N(RGB16F),
   N(R32F),
   N(RG32F),
   N(RGB32F),
   N(RGBA32F),
   N(RGBA32F),
   N(R11F_G11F_B10F),
   N(ALPHA8),
   N(ALPHA16),
   N(ALPHA16F_ARB),
   N(ALPHA32F_ARB),
   N(ALPHA8_SNORM),
   N(ALPHA16_SNORM),
   N(LUMINANCE8),
   N(LUMINANCE16),
   N(LUMINANCE16F_ARB),
   N(LUMINANCE32F_ARB),
   N(LUMINANCE8_SNORM),
   N(LUMINANCE16_SNORM),
   N(LUMINANCE4_ALPHA4),
   N(LUMINANCE8_ALPHA8),
   N(LUMINANCE16_ALPHA16),
   N(LUMINANCE_ALPHA16F_ARB),
   N(LUMINANCE_ALPHA32F_ARB),
   N(LUMINANCE8_ALPHA8_SNORM),
   N(LUMINANCE16_ALPHA16_SNORM),
   N(INTENSITY8),
   N(INTENSITY16),
   N(INTENSITY16F_ARB),
   N(INTENSITY32F_ARB),
   N(INTENSITY8_SNORM),
   N(INTENSITY16_SNORM),
};

static const struct px_named integer_formats[] = {
   N(R8UI),
   N(RG8UI),
   N(RGB8UI),
   N(RGBA8UI),
   N(R8I),
   N(RG8I),
   N(RGB8I),
   N(RGBA8I),
   N(R16UI),
   N(RG16UI),
   N(RGB16UI),
   N(RGBA16UI),
   N(R16I),
   N(RG16I),
   N(RGB16I),
   N(RGBA16I),
   N(R32UI),
   N(RG32UI),
   N(RGB32UI),
   N(RGBA32UI),
   N(R32I),
   N(RG32I),
   N(RGB32I),
   N(RGBA32I),
   N(RGB10_A2UI),
   N(ALPHA8UI_EXT),
   N(ALPHA32I_EXT),
   N(LUMINANCE16UI_EXT),
   N(LUMINANCE_ALPHA8I_EXT),
   N(INTENSITY16I_EXT),
};

static const struct depth_format {
   struct px_named format;
   unsigned offers;
} depth_formats[] = {
   {N(DEPTH24_STENCIL8), PX_NEED_DEPTH | PX_NEED_STENCIL},
   {N(DEPTH32F_STENCIL8), PX_NEED_DEPTH | PX_NEED_STENCIL},
   {N(DEPTH24_STENCIL8), PX_NEED_DEPTH | PX_NEED_STENCIL},
   {N(DEPTH_COMPONENT16), PX_NEED_DEPTH},
   {N(DEPTH_COMPONENT24), PX_NEED_DEPTH},
   {N(DEPTH_COMPONENT32), PX_NEED_DEPTH},
   {N(DEPTH_COMPONENT32F), PX_NEED_DEPTH},
   {N(STENCIL_INDEX8), PX_NEED_STENCIL},
};

#define MULTISAMPLED_COLOR_FORMATS 4
#define MULTISAMPLED_DEPTH_FORMATS 2

struct px_window_config
px_window_of_kind(enum px_window_kind kind, enum px_platform platform)
{
   static const struct px_window_config windows[] = {
      [PX_WINDOW_WIDE] = {.width = 277, .height = 6},
      [PX_WINDOW_SQUARE] = {.width = 70, .height = 67},
      [PX_WINDOW_MULTISAMPLED] = {.width = 83, .height = 5, .samples = 4},
      [PX_WINDOW_LARGE] = {.width = 608, .height = 301},
   };
   struct px_window_config config = windows[kind];

   config.platform = platform;
   config.double_buffered = platform == PX_PLATFORM_GLX;
   if (platform != PX_PLATFORM_GLX)
      config.samples = 0;
   return config;
}

static struct px_image_config
plain_image(const struct px_target_config *config,
            const struct px_named *format)
{
   return (struct px_image_config){
      format, config->samples > 1 ? GL_TEXTURE_2D_MULTISAMPLE : GL_TEXTURE_2D,
      config->width, config->height};
}

void
px_init_target(struct px_target_config *config, int width, int height,
               int samples)
{
   *config = (struct px_target_config){
      .width = width,
      .height = height,
      .samples = samples,
      .draw = {0, PX_NO_BUFFER, PX_NO_BUFFER, PX_NO_BUFFER},
   };
}

void
px_window_target(struct px_target_config *config,
                 const struct px_window_config *window)
{
   px_init_target(config, window->width, window->height,
                  window->samples ? window->samples : 1);
   config->is_window = config->has_depth = config->has_stencil = true;
   config->depth_stencil = plain_image(config, &depth_formats[0].format);
   for (int i = 0; i <= window->double_buffered; i++)
      config->colors[i] = plain_image(config, &color_formats[0]);
}

void
px_random_buffers(struct px_target_config *config, int count, unsigned needs,
                  struct px_rng *rng)
{
   const int slots = config->is_window ? count : PX_REF_COLOR_BUFFERS;
   const int turn =
      px_chance(rng, count > 1 ? 50 : 5) ? px_between(rng, 0, slots - 1) : 0;

   config->draw[0] = config->read = PX_NO_BUFFER;
   for (int i = 0; i < count; i++) {
      if (px_chance(rng, count > 1 ? 70 : 97))
         config->draw[(i + turn) % slots] = i;
   }
   if (count &&
       (needs & (PX_NEED_COLOR | PX_NEED_INTEGER) || px_chance(rng, 80)))
      config->read = px_between(rng, 0, count - 1);
}

void
px_random_window_buffers(struct px_target_config *config, unsigned needs,
                         struct px_rng *rng)
{
   px_random_buffers(config, config->colors[1].format ? 2 : 1, needs, rng);
}

/* Mostly of a few hundred pixels, in shapes that cross blocks, chunks and
 * tiles. */
static void
random_size(int *width, int *height, bool large, struct px_rng *rng)
{
   static const int widths[][2] = {{1, 8},    {1, 70},   {1, 70},    {15, 70},
                                   {60, 140}, {60, 300}, {250, 1100}};
   const int *range = PX_PICK(rng, widths);

   *width = px_between(rng, range[0], range[1]);
   if (px_chance(rng, 15))
      *width = (*width + 15) / 16 * 16;
   *height = px_between(rng, 1, 2 + 600 / (*width + 6));
   if (large) {
      *width = px_between(rng, 200, 1400);
      *height = px_between(rng, 120000, 260000) / *width;
   }
}

struct px_image_config
px_random_attachment(const struct px_target_config *config,
                     const struct px_named *format, bool is_color,
                     struct px_rng *rng)
{
   struct px_image_config image = plain_image(config, format);

   if (config->samples > 1 || config->width * config->height > 2000)
      return image;

   image.level = px_chance(rng, 10);
   if (px_chance(rng, 10)) {
      image.target =
         is_color && px_chance(rng, 50) ? GL_TEXTURE_3D : GL_TEXTURE_2D_ARRAY;
      image.layer = px_between(rng, 0, 1);

      /* Level 0 of a 3D texture is at most 2048 texels across. */
      if (config->width > 1024 || config->height > 1024)
         image.level = 0;
   } else if (config->width == config->height && px_chance(rng, 70)) {
      image.target = GL_TEXTURE_CUBE_MAP;
      image.layer = px_between(rng, 0, 5);
   }
   return image;
}

static const struct px_named *
random_color_format(const struct px_target_config *config, unsigned needs,
                    struct px_rng *rng)
{
   if (needs & PX_NEED_INTEGER)
      return &PX_PICK(rng, integer_formats);
   if (config->samples > 1)
      return &color_formats[px_between(rng, 0, MULTISAMPLED_COLOR_FORMATS - 1)];
   if (px_chance(rng, 45))
      return &color_formats[px_chance(rng, 70) ? 0 : px_between(rng, 1, 4)];
   return &PX_PICK(rng, color_formats);
}

const struct px_named *
px_random_image_format(unsigned *holds, struct px_rng *rng)
{
   if (*holds & (PX_NEED_COLOR | PX_NEED_INTEGER))
      return random_color_format(&(struct px_target_config){0}, *holds, rng);

   const struct depth_format *chosen = &PX_PICK(rng, depth_formats);
   *holds = chosen->offers;
   return &chosen->format;
}

static void
random_depth_stencil(struct px_target_config *config, unsigned needs,
                     struct px_rng *rng)
{
   const int count = config->samples > 1 ? MULTISAMPLED_DEPTH_FORMATS
                                         : PX_COUNT(depth_formats);
   const struct depth_format *chosen;

   needs &= PX_NEED_DEPTH | PX_NEED_STENCIL;
   do
      chosen = &depth_formats[px_between(rng, 0, count - 1)];
   while (needs & ~chosen->offers);

   /* Half of a combined image may be left unattached. */
   const unsigned attached = needs && config->samples == 1 && px_chance(rng, 10)
                                ? needs
                                : chosen->offers;
   config->depth_stencil =
      px_random_attachment(config, &chosen->format, false, rng);
   config->has_depth = attached & PX_NEED_DEPTH;
   config->has_stencil = attached & PX_NEED_STENCIL;
}

void
px_random_framebuffer_object(struct px_target_config *config, unsigned needs,
                             bool large, struct px_rng *rng)
{
   const bool multisampled =
      !large && !(needs & PX_NEED_READABLE) && px_chance(rng, 6);
   int width, height, count = 1;

   random_size(&width, &height, large, rng);
   if (!large && px_chance(rng, 4))
      width = height = px_between(rng, 1, 20);
   px_init_target(config, multisampled ? (width + 2) / 3 : width, height,
                  multisampled ? 4 : 1);
   config->flip_y = px_chance(rng, 5);

   if (multisampled || needs & (PX_NEED_DEPTH | PX_NEED_STENCIL) ||
       px_chance(rng, 30))
      random_depth_stencil(config, needs, rng);
   if (!multisampled && !large && px_chance(rng, 15)) {
      const bool optional = config->depth_stencil.format &&
                            !(needs & (PX_NEED_COLOR | PX_NEED_INTEGER));
      count = px_between(rng, !optional, PX_REF_COLOR_BUFFERS);
   }
   for (int i = 0; i < count; i++) {
      config->colors[i] = px_random_attachment(
         config, random_color_format(config, needs, rng), true, rng);
   }
   px_random_buffers(config, count, needs, rng);

   /* The smallest attachment sets the size. A read beyond it is undefined. */
   if (count > 1 && !(needs & PX_NEED_READABLE) && !config->flip_y &&
       config->colors[1].target != GL_TEXTURE_CUBE_MAP && px_chance(rng, 30)) {
      config->colors[1].width += 3;
      config->colors[1].height += 2;
   }
}
