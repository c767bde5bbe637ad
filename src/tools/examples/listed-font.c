/* SPDX-License-Identifier: MIT */

/* A font as display lists: a list holds one glBitmap, and its number is the
 * character's code plus a base, so one glCallLists prints a string.
 */

#include <string.h>

#include "example.h"
#include "px_font.h"

#define MARGIN_PX 12
#define LINE_PX 20

static const char *const lines[] = {
   "SPHINX OF BLACK QUARTZ, JUDGE MY VOW.",
   "Pack my box with five dozen liquor jugs!",
   "0123456789 (+-*/) [<=>] {#$%&@} ~^_|",
};

static void
prepare(void)
{
   glListBase(px_font_lists());
}

static void
draw(int width, int height)
{
   (void)width;
   for (int row = 0; (row + 3) * LINE_PX < height; row++) {
      const char *text = lines[row % (sizeof(lines) / sizeof(lines[0]))];

      glColor3ub(255, 255 - row % 16 * 12, 60 + row % 16 * 12);
      glRasterPos2i(MARGIN_PX, height - (row + 1) * LINE_PX);
      glCallLists((GLsizei)strlen(text), GL_UNSIGNED_BYTE, text);
   }

   glColor3f(0.6f, 1, 0.6f);
   glRasterPos2i(MARGIN_PX, MARGIN_PX);
   glutBitmapString(GLUT_BITMAP_HELVETICA_18,
                    (const unsigned char *)"freeglut's own font, unlisted");
}

int
main(int argc, char **argv)
{
   static const struct px_example example = {"listed-font", prepare, draw};

   return px_run_example(&example, argc, argv);
}
