/* SPDX-License-Identifier: MIT */

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "px_directed.h"

static bool failed;

bool
px_expectations_held(void)
{
   return !failed;
}

void
px_expect(const char *file, int line, bool holds, const char *what)
{
   if (!holds) {
      printf("%s:%d: expected %s\n", file, line, what);
      failed = true;
   }
}

void
px_expect_equal(const char *file, int line, const char *what, uint64_t got,
                uint64_t expected)
{
   if (got != expected) {
      printf("%s:%d: %s is %" PRIu64 " (%#" PRIx64 "), should be %" PRIu64
             " (%#" PRIx64 ")\n",
             file, line, what, got, got, expected, expected);
      failed = true;
   }
}

void
px_expect_row(const char *file, int line, uint32_t (*probe)(int, int), int x,
              int y, const uint32_t *expected, size_t count)
{
   for (size_t i = 0; i < count; i++, x++) {
      char what[40];

      snprintf(what, sizeof(what), "pixel (%d, %d)", x, y);
      px_expect_equal(file, line, what, probe(x, y), expected[i]);
   }
}

static void
read_plainly(int x, int y, GLenum format, GLenum type, void *pixel)
{
   static const GLenum scales[] = {GL_RED_SCALE, GL_GREEN_SCALE, GL_BLUE_SCALE,
                                   GL_ALPHA_SCALE, GL_DEPTH_SCALE};
   static const GLenum zeros[] = {
      GL_RED_BIAS,    GL_GREEN_BIAS,  GL_BLUE_BIAS,
      GL_ALPHA_BIAS,  GL_DEPTH_BIAS,  GL_MAP_COLOR,
      GL_MAP_STENCIL, GL_INDEX_SHIFT, GL_INDEX_OFFSET};

   glPushAttrib(GL_PIXEL_MODE_BIT);
   for (size_t i = 0; i < PX_COUNT(scales); i++)
      glPixelTransferi(scales[i], 1);
   for (size_t i = 0; i < PX_COUNT(zeros); i++)
      glPixelTransferi(zeros[i], 0);
   glReadPixels(x, y, 1, 1, format, type, pixel);
   glPopAttrib();
}

uint32_t
px_color_at(int x, int y)
{
   uint32_t color = 0xdeadbeef;

   read_plainly(x, y, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &color);
   return color;
}

uint32_t
px_red_at(int x, int y)
{
   return px_color_at(x, y) >> 24;
}

uint32_t
px_stencil_at(int x, int y)
{
   uint8_t stencil = 0xee;

   read_plainly(x, y, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &stencil);
   return stencil;
}

uint32_t
px_depth_permille_at(int x, int y)
{
   float depth = 2;

   read_plainly(x, y, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
   return (uint32_t)lroundf(depth * 1000);
}
