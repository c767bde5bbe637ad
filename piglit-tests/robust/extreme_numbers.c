/* SPDX-License-Identifier: MIT */

/* Zooms, positions, values and shifts at their limits, in any floating-point
 * mode.
 */

#include <fenv.h>
#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>

#include "px_robust.h"

static const uint32_t red_green[] = {PX_RED, PX_GREEN};

static void
any_zoom_covers_the_pixels_that_it_should(void)
{
   static const struct {
      float zoom;
      uint32_t left, centre, right;
   } cases[] = {
      {0},
      {-0.0f},
      {NAN},
      {-FLT_MIN},
      {FLT_MIN, 0, PX_RED, 0},
      {FLT_TRUE_MIN, 0, PX_RED, 0},
      {1e30f, 0, PX_RED, PX_RED},
      {FLT_MAX, 0, PX_RED, PX_RED},
      {INFINITY, 0, PX_RED, PX_RED},
      {-FLT_MAX, PX_RED, 0, 0},
      {-INFINITY, PX_RED, 0, 0},
   };

   for (size_t i = 0; i < 2 * PX_COUNT(cases); i++) {
      const size_t n = i / 2;

      px_fill_window(0);
      if (i % 2)
         glFinish();
      glWindowPos2f(5.5f, 5.5f);
      glPixelZoom(cases[n].zoom, fabsf(cases[n].zoom));
      glDrawPixels(2, 1, PX_WORDS, red_green);
      PX_EXPECT_COLORS(4, 5, cases[n].left, cases[n].centre, cases[n].right);
   }
}

static void
check_far_positions(const uint8_t *image)
{
   static const float far[] = {NAN,     INFINITY, -INFINITY, FLT_MAX, -FLT_MAX,
                               0x1p31f, -0x1p31f, 0x1p32f,   -0x1p32f};

   px_begin_counting();
   for (size_t i = 0; i < 2 * PX_COUNT(far); i++) {
      const float x = i % 2 ? far[i / 2] : 0, y = i % 2 ? 0 : far[i / 2];

      glWindowPos2i(0, 0);
      glBitmap(8, 1, x, y, x, y, image);
      glBitmap(8, 1, 0, 0, 0, 0, image);
      glDrawPixels(2, 1, PX_WORDS, image);
      glCopyPixels(0, 0, 8, 8, GL_COLOR);
   }
   PX_EXPECT_EQUAL(px_end_counting(), 0);
}

static void
far_positions_make_no_fragments(void)
{
   px_on_each_path(check_far_positions, (const uint8_t *)red_green);
}

static void
wild_values_and_scales_clamp_and_nan_is_zero(void)
{
   static const float wild[] = {NAN, INFINITY, -INFINITY, FLT_MAX,
                                FLT_TRUE_MIN};
   static const uint32_t reds[] = {0, 255, 0, 255, 0};

   glDrawPixels(5, 1, GL_RED, GL_FLOAT, wild);
   PX_EXPECT_REDS(0, 0, 0, 255, 0, 255, 0);
   glEnable(GL_DEPTH_TEST);
   glDepthFunc(GL_ALWAYS);
   glDrawPixels(5, 1, GL_DEPTH_COMPONENT, GL_FLOAT, wild);
   PX_EXPECT_DEPTHS(0, 0, 0, 1000, 0, 1000, 0);

   for (size_t i = 0; i < PX_COUNT(wild); i++) {
      glPixelTransferf(GL_RED_SCALE, wild[i]);
      glDrawPixels(2, 1, PX_WORDS, red_green);
      PX_EXPECT_REDS(0, 0, reds[i], 0);
   }
}

static void
long_shifts_leave_only_the_offset(void)
{
   static const int shifts[] = {32,  33,  64,  256,  1 << 30,
                                -32, -33, -64, -256, INT_MIN};

   px_load_grey_palette();
   glPixelTransferi(GL_INDEX_OFFSET, 9);
   for (int i = 0; i < (int)PX_COUNT(shifts); i++) {
      glPixelTransferi(GL_INDEX_SHIFT, shifts[i]);
      glWindowPos2i(i, 0);
      glDrawPixels(1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_INT, &(GLuint){~0u});
      glDrawPixels(1, 1, GL_COLOR_INDEX, GL_UNSIGNED_INT, &(GLuint){~0u});
      PX_EXPECT_STENCILS(i, 0, 9);
      PX_EXPECT_REDS(i, 0, 9);
   }
}

/* Every step is inexact, and the floats of the target keep each bit. */
static void
draw_in_rounding_mode(int mode, float result[PX_HEIGHT][PX_WIDTH][4])
{
   uint16_t image[PX_HEIGHT * PX_WIDTH];

   for (size_t i = 0; i < PX_COUNT(image); i++)
      image[i] = i * 61;

   struct px_window *window = px_open_cleared(NULL);
   px_bind_texture_framebuffer(GL_RGBA32F);
   px_enable_red_green_texture();
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
   glTexCoord2f(0.41f, 0.3f);
   glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
   glFogCoordf(0.37f);
   glEnable(GL_FOG);
   glWindowPos2f(0.25f, 0.125f); /* exact: Mesa moves it in the mode */
   glPixelZoom(1.1f, 0.7f);
   glPixelTransferf(GL_RED_SCALE, 0.77f);
   glClear(GL_COLOR_BUFFER_BIT);
   glFinish();

   fesetround(mode);
   glDrawPixels(PX_WIDTH, PX_HEIGHT, GL_LUMINANCE, GL_UNSIGNED_SHORT, image);
   px_draw_solid_bitmap(9, 2);
   glCopyPixels(3, 3, 20, 5, GL_COLOR);
   glReadPixels(0, 0, PX_WIDTH, PX_HEIGHT, GL_RGBA, GL_FLOAT, result);
   PX_EXPECT_EQUAL(fegetround(), mode);
   fesetround(FE_TONEAREST);
   PX_EXPECT_EQUAL(glGetError(), GL_NO_ERROR);
   px_window_close(window);
}

static void
rounding_modes_neither_matter_nor_change(void)
{
   static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
   static float nearest[PX_HEIGHT][PX_WIDTH][4], other[PX_HEIGHT][PX_WIDTH][4];

   draw_in_rounding_mode(FE_TONEAREST, nearest);
   PX_EXPECT(nearest[8][40][0] > 0);
   for (size_t i = 0; i < PX_COUNT(modes); i++) {
      draw_in_rounding_mode(modes[i], other);
      for (int n = 0; n < PX_HEIGHT * PX_WIDTH * 4; n++) {
         const int x = n / 4 % PX_WIDTH, y = n / 4 / PX_WIDTH, c = n % 4;

         if (other[y][x][c] != nearest[y][x][c] && px_expectations_held()) {
            printf("mode %#x, (%d, %d), channel %d: %a, not %a\n", modes[i], x,
                   y, c, other[y][x][c], nearest[y][x][c]);
            PX_EXPECT(other[y][x][c] == nearest[y][x][c]);
         }
      }
   }
}

/* llvmpipe's threads, which run queued calls, flush denormals to zero. */
static void
queued_calls_keep_denormals(void)
{
   float red = 0;

   px_bind_texture_framebuffer(GL_RGBA32F);
   px_fill_window(0);
   glPixelTransferf(GL_RED_SCALE, 2);
   glDrawPixels(1, 1, GL_RED, GL_FLOAT, &(float){0x1p-140f});
   glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, &red);
   PX_EXPECT(red == 0x1p-138f);
}

/* Simulators often run with these traps on. Mesa sets the state with them off,
 * and LLVM has compiled its shaders by then.
 */
static void
calls_raise_no_floating_point_trap(void)
{
   static const float hard[] = {1,       0,        -2.5f,    FLT_TRUE_MIN,
                                FLT_MAX, -FLT_MAX, INFINITY, NAN};
   const int traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW;
   const size_t n = PX_COUNT(hard);
   float out[4 * PX_COUNT(hard)];

   for (size_t i = 0; i < 2 * n * n * n; i++) {
      const float zoom = hard[i % n], scale = hard[i / n % n];
      const float place = hard[i / n / n % n];

      if (i < n * n * n)
         glFinish();
      else
         px_fill_window(0);
      glWindowPos2f(2.5f, 2.5f);
      glBitmap(0, 0, 0, 0, isnan(place) ? 0 : place, 0, NULL);
      glPixelZoom(zoom, zoom);
      glPixelTransferf(GL_RED_SCALE, scale);
      glPixelTransferf(GL_DEPTH_BIAS, scale);
      glCopyPixels(-9, -9, 1, 1, GL_COLOR);

      feclearexcept(FE_ALL_EXCEPT);
      feenableexcept(traps);

      /* Many ARM processors cannot trap. */
      const int enabled = fegetexcept();
      glDrawPixels(2, 1, GL_RGBA, GL_FLOAT, hard);
      glDrawPixels(4, 2, GL_DEPTH_COMPONENT, GL_FLOAT, hard);
      glBitmap(8, 1, 0, 0, 0, 0, (const GLubyte *)red_green);
      glCopyPixels(0, 0, 8, 8, GL_COLOR);
      glReadPixels(0, 2, 8, 1, GL_RGBA, GL_FLOAT, out);
      PX_EXPECT_EQUAL(fegetexcept(), enabled);
      fedisableexcept(traps);
   }
}

static const struct px_test tests[] = {
   PX_TEST(any_zoom_covers_the_pixels_that_it_should),
   PX_TEST(far_positions_make_no_fragments),
   PX_TEST(wild_values_and_scales_clamp_and_nan_is_zero),
   PX_TEST(long_shifts_leave_only_the_offset),
   PX_TEST(rounding_modes_neither_matter_nor_change),
   PX_TEST(queued_calls_keep_denormals),
   PX_TEST(calls_raise_no_floating_point_trap),
   {0},
};

const struct px_capped_suite px_suite_extreme_numbers = {"extremes", tests, 5,
                                                         96};
