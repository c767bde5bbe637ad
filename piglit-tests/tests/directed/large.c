/* SPDX-License-Identifier: MIT */

/* What only large images reach: threads, scrolls in bands, overlapping copies
 * in layers, shading as part of a plan, and scenes of many tiles.
 */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "px_directed.h"

/* No multiple of a block or a tile. */
#define WIDTH 1500
#define HEIGHT 1100

static uint32_t image[HEIGHT][WIDTH], result[HEIGHT][WIDTH];

static void
bind_large_framebuffer(void)
{
   static const GLenum formats[][2] = {
      {GL_RGBA8, GL_COLOR_ATTACHMENT0},
      {GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL_ATTACHMENT},
   };
   GLuint name;

   glGenFramebuffers(1, &name);
   glBindFramebuffer(GL_FRAMEBUFFER, name);
   for (size_t i = 0; i < PX_COUNT(formats); i++) {
      glGenRenderbuffers(1, &name);
      glBindRenderbuffer(GL_RENDERBUFFER, name);
      glRenderbufferStorage(GL_RENDERBUFFER, formats[i][0], WIDTH, HEIGHT);
      glFramebufferRenderbuffer(GL_FRAMEBUFFER, formats[i][1], GL_RENDERBUFFER,
                                name);
   }
   glViewport(0, 0, WIDTH, HEIGHT);

   /* An odd multiplier gives every pixel a value of its own. */
   for (uint32_t i = 0; i < WIDTH * HEIGHT; i++)
      image[i / WIDTH][i % WIDTH] = i * 2654435761u;
}

static void
draw_image(void)
{
   glWindowPos2i(0, 0);
   glDrawPixels(WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, image);
}

static void
read_result(void)
{
   glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, result);
}

static bool
pixel_is(int x, int y, uint32_t expected)
{
   if (result[y][x] != expected) {
      printf("at (%d, %d):\n", x, y);
      PX_EXPECT_EQUAL(result[y][x], expected);
   }
   return result[y][x] == expected;
}

/* Positions and zooms are such that no centre lies on the edge of a cell. */
struct copy {
   int source_y;
   float x, y, zoom_x, zoom_y;
};

/* With XOR, a pixel that is written twice shows as well. */
static void
check_copy(struct copy c)
{
   glPixelZoom(1, 1);
   glDisable(GL_COLOR_LOGIC_OP);
   draw_image();

   glEnable(GL_COLOR_LOGIC_OP);
   glLogicOp(GL_XOR);
   glPixelZoom(c.zoom_x, c.zoom_y);
   glWindowPos2f(c.x, c.y);
   glCopyPixels(0, c.source_y, WIDTH, HEIGHT - c.source_y, GL_COLOR);
   read_result();

   for (int y = 0; y < HEIGHT; y++) {
      const int row = (int)floor((y + 0.5 - c.y) / c.zoom_y);

      for (int x = 0; x < WIDTH; x++) {
         const int column = (int)floor((x + 0.5 - c.x) / c.zoom_x);
         const bool shown = row >= 0 && row < HEIGHT - c.source_y &&
                            column >= 0 && column < WIDTH;

         if (!pixel_is(x, y,
                       image[y][x] ^
                          (shown ? image[c.source_y + row][column] : 0))) {
            printf("copied from row %d to (%g, %g) at zoom (%g, %g)\n",
                   c.source_y, c.x, c.y, c.zoom_x, c.zoom_y);
            return;
         }
      }
   }
}

static void
scrolls_read_everything_first(void)
{
   static const float motions[][2] = {{0, 1},   {0, -1},   {0, 16},  {5, -16},
                                      {-7, 45}, {0, -130}, {0, 300}, {9, 0}};

   bind_large_framebuffer();
   for (size_t i = 0; i < PX_COUNT(motions); i++)
      check_copy((struct copy){0, motions[i][0], motions[i][1], 1, 1});
}

static void
zoomed_copies_read_everything_first(void)
{
   static const struct copy copies[] = {
      {0, 0, 0, 2, 2},
      {300, 3, 0, 3, 3},
      {0, -200, -500, 1.5f, 2},
      {0, 0.1f, 16.1f, 0.5f, 0.5f},
      {100, 40.1f, 400.1f, 0.75f, 0.25f},
      {0, 0.1f, 0.1f, 1, 0.875f},
      {0, WIDTH, 20, -1, 1},
      {20, WIDTH, 0, -1, 1},
      {0, 0, HEIGHT, 1, -1},
      {200, 0, HEIGHT, 4, -4},
      {0, 0.1f, 700.1f, 0.25f, -0.25f},
   };

   bind_large_framebuffer();
   for (size_t i = 0; i < PX_COUNT(copies); i++)
      check_copy(copies[i]);
}

#define TEXEL 0xfac89640u
#define FOG_COLOR 0xff0080ffu
#define FOG_FACTOR 0.7

static double
channel(uint32_t color, unsigned i)
{
   return (color >> (24 - 8 * i) & 255) / 255.0;
}

/* The specification's texture function, then its fog. */
static double
shaded(GLenum function, uint32_t color, unsigned i)
{
   const double x = channel(color, i), texel = channel(TEXEL, i);
   const double textured =
      function == GL_ADD && i < 3 ? fmin(x + texel, 1) : x * texel;

   return i == 3
             ? textured
             : FOG_FACTOR * textured + (1 - FOG_FACTOR) * channel(FOG_COLOR, i);
}

static void
check_shading(GLenum function)
{
   glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, (GLint)function);
   draw_image();
   read_result();

   double worst = 0;
   for (unsigned n = 0; n < 4 * WIDTH * HEIGHT; n++) {
      const unsigned x = n / 4 % WIDTH, y = n / 4 / WIDTH;
      worst = fmax(worst, fabs(channel(result[y][x], n % 4) -
                               shaded(function, image[y][x], n % 4)));
   }
   PX_EXPECT(worst * 255 < 0.501);
}

/* The sum is clamped before the fog, so it is no mere scale and bias. */
static void
texturing_and_fog_round_to_nearest(void)
{
   float fog_color[4];

   for (unsigned i = 0; i < 4; i++)
      fog_color[i] = (float)channel(FOG_COLOR, i);
   bind_large_framebuffer();
   glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA,
                GL_UNSIGNED_INT_8_8_8_8, &(uint32_t){TEXEL});
   glEnable(GL_TEXTURE_2D);
   glEnable(GL_FOG);
   glFogi(GL_FOG_MODE, GL_LINEAR);
   glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
   glFogfv(GL_FOG_COLOR, fog_color);
   glFogCoordf(1 - FOG_FACTOR);
   check_shading(GL_MODULATE);
   check_shading(GL_ADD);
}

static void
queries_count_on_every_thread(void)
{
   bind_large_framebuffer();
   px_begin_counting();
   for (int i = 0; i < 5; i++) {
      glRectf(-1, -1, 1, 1);
      draw_image();
   }
   PX_EXPECT_EQUAL(px_end_counting(), (uint64_t)10 * WIDTH * HEIGHT);
}

static void
check_depth_stencil(uint32_t kept, uint32_t cleared)
{
   glReadPixels(0, 0, WIDTH, HEIGHT, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8,
                result);
   for (int i = 0; i < WIDTH * HEIGHT; i++) {
      if (!pixel_is(i % WIDTH, i / WIDTH,
                    (image[i / WIDTH][i % WIDTH] & kept) | cleared))
         return;
   }
}

static void
a_depth_clear_keeps_the_stencil(void)
{
   bind_large_framebuffer();
   glDrawPixels(WIDTH, HEIGHT, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, image);
   glClear(GL_DEPTH_BUFFER_BIT);
   check_depth_stencil(0xff, 0xffffff00);
}

static void
a_stencil_clear_keeps_the_depth(void)
{
   bind_large_framebuffer();
   glDrawPixels(WIDTH, HEIGHT, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, image);
   glClearStencil(0x5a);
   glClear(GL_STENCIL_BUFFER_BIT);
   check_depth_stencil(0xffffff00, 0x5a);
}

/* So that work is split on any machine. */
static void
use_four_threads(void)
{
   setenv("LP_NUM_THREADS", "4", 1);
}

static const struct px_test tests[] = {
   PX_TEST(scrolls_read_everything_first),
   PX_TEST(zoomed_copies_read_everything_first),
   PX_TEST(texturing_and_fog_round_to_nearest),
   PX_TEST(queries_count_on_every_thread),
   PX_TEST(a_depth_clear_keeps_the_stencil),
   PX_TEST(a_stencil_clear_keeps_the_depth),
   {0},
};

const struct px_suite px_suite_large = {"large", tests,
                                        .prepare = use_four_threads};
