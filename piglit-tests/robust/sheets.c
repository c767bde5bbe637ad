/* SPDX-License-Identifier: MIT */

/* Large images under a fragment program, which reach it in smaller texels than
 * small ones do, and whose whole zooms llvmpipe's interpolation carries out.
 */

#include <math.h>
#include <stdio.h>

#include "px_robust.h"

#define SIDE_PX 128
#define LONGEST_PX 16384

/* A 16-bit word of each pixel, or its low byte, has these fields. */
static const struct layout {
   GLenum format, type;
   struct {
      uint8_t shift_b, size_b;
   } rgba[4];
} layouts[] = {
   /* clang-format off */
   {GL_LUMINANCE, GL_UNSIGNED_BYTE, {{0, 8}, {0, 8}, {0, 8}}},
   {GL_RED, GL_UNSIGNED_BYTE, {{0, 8}}},
   {GL_GREEN, GL_UNSIGNED_BYTE, {{0}, {0, 8}}},
   {GL_ALPHA, GL_UNSIGNED_BYTE, {{0}, {0}, {0}, {0, 8}}},
   {GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE, {{0, 8}, {0, 8}, {0, 8}, {8, 8}}},
   {GL_LUMINANCE, GL_UNSIGNED_SHORT, {{0, 16}, {0, 16}, {0, 16}}},
   {GL_RGB, GL_UNSIGNED_BYTE_3_3_2, {{5, 3}, {2, 3}, {0, 2}}},
   {GL_RGB, GL_UNSIGNED_SHORT_5_6_5, {{11, 5}, {5, 6}, {0, 5}}},
   {GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1, {{11, 5}, {6, 5}, {1, 5}, {0, 1}}},
   {GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4, {{12, 4}, {8, 4}, {4, 4}, {0, 4}}},
   /* clang-format on */
};

static float got[LONGEST_PX][4];

static uint16_t
word_of(int pixel)
{
   return (uint16_t)(pixel * 40503u);
}

static double
component(const struct layout *layout, int pixel, int c)
{
   const unsigned max = (1u << layout->rgba[c].size_b) - 1;

   return max ? (double)(word_of(pixel) >> layout->rgba[c].shift_b & max) / max
              : c == 3;
}

static void
expect_near(int pixel, int c, double expected)
{
   if (!(fabs(got[pixel][c] - expected) < 1e-6) && px_expectations_held()) {
      printf("channel %d of pixel %d is %.9g, not %.9g\n", c, pixel,
             got[pixel][c], expected);
      PX_EXPECT(fabs(got[pixel][c] - expected) < 1e-6);
   }
}

static void
check_layout(const struct layout *layout, const float scale[4])
{
   static const GLenum names[] = {GL_RED_SCALE, GL_GREEN_SCALE, GL_BLUE_SCALE,
                                  GL_ALPHA_SCALE};
   static uint16_t words[SIDE_PX * SIDE_PX];
   static uint8_t bytes[SIDE_PX * SIDE_PX];
   bool is_wide = false;

   for (int i = 0; i < SIDE_PX * SIDE_PX; i++) {
      words[i] = word_of(i);
      bytes[i] = (uint8_t)words[i];
   }
   glPushAttrib(GL_PIXEL_MODE_BIT);
   for (int c = 0; c < 4; c++) {
      is_wide |= layout->rgba[c].shift_b + layout->rgba[c].size_b > 8;
      glPixelTransferf(names[c], scale[c]);
   }
   glDrawPixels(SIDE_PX, SIDE_PX, layout->format, layout->type,
                is_wide ? (void *)words : bytes);
   glPopAttrib();

   glReadPixels(0, 0, SIDE_PX, SIDE_PX, GL_RGBA, GL_FLOAT, got);
   for (int i = 0; i < 4 * SIDE_PX * SIDE_PX; i++)
      expect_near(i / 4, i % 4, component(layout, i / 4, i % 4) * scale[i % 4]);
}

static void
program_sees_every_bit_of_a_large_image(void)
{
   static const float scales[][4] = {
      {1, 1, 1, 1}, {0.7f, 0.7f, 0.7f, 1}, {1, 1, 0.7f, 1}, {1, 1, 1, 0.7f}};

   px_attach_new_texture(1, GL_RGBA32F, SIDE_PX, SIDE_PX);
   px_enable_plain_program();
   for (size_t i = 0; i < PX_COUNT(layouts); i++) {
      for (size_t j = 0; j < PX_COUNT(scales); j++)
         check_layout(&layouts[i], scales[j]);
   }
}

/* Each cell holds its own number. A pixel shows the cell that holds its centre,
 * and the lower edge belongs to a cell whichever way the zoom runs.
 */
static void
check_zoom(bool upwards, int length_px, float origin, float zoom)
{
   static float cells[2 * LONGEST_PX];
   const int count = PX_COUNT(cells);

   for (int i = 0; i < count; i++)
      cells[i] = (float)i + 1;
   glClear(GL_COLOR_BUFFER_BIT);
   glWindowPos2f(upwards ? 0 : origin, upwards ? origin : 0);
   glPixelZoom(upwards ? 1 : zoom, upwards ? zoom : 1);
   glDrawPixels(upwards ? 1 : count, upwards ? count : 1, GL_RED, GL_FLOAT,
                cells);
   glReadPixels(0, 0, upwards ? 1 : length_px, upwards ? length_px : 1, GL_RGBA,
                GL_FLOAT, got);

   for (int i = 0; i < length_px; i++) {
      const double at = (i + 0.5 - origin) / zoom;

      expect_near(i, 0, fmax(zoom > 0 ? floor(at) + 1 : ceil(at), 0));
   }
}

static void
whole_zooms_are_exact_across_the_largest_framebuffer(void)
{
   static const float zooms[] = {2, 3, 7, 15, 16, 17, 2.5f};
   static const float starts[] = {0, 5.5f, 2.75f, -0.5f, -1000.25f};

   px_enable_plain_program();
   for (int upwards = 0; upwards < 2; upwards++) {
      px_attach_new_texture(1, GL_R32F, upwards ? 1 : LONGEST_PX,
                            upwards ? LONGEST_PX : 1);
      for (size_t i = 0; i < PX_COUNT(zooms); i++) {
         for (size_t j = 0; j < PX_COUNT(starts); j++) {
            check_zoom(upwards, LONGEST_PX, starts[j], zooms[i]);
            check_zoom(upwards, LONGEST_PX, LONGEST_PX - starts[j], -zooms[i]);
         }
      }
   }
}

static const struct px_test tests[] = {
   PX_TEST(program_sees_every_bit_of_a_large_image),
   PX_TEST(whole_zooms_are_exact_across_the_largest_framebuffer),
   {0},
};

const struct px_capped_suite px_suite_sheets = {"sheets", tests, 30, 512};
