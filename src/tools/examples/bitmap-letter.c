/* SPDX-License-Identifier: MIT */

/* glBitmap: one letter, drawn again and again from one raster position. */

#include "example.h"

#define LETTER_WIDTH 11
#define LETTER_HEIGHT 14

/* A "P". The bottom row comes first, and a row's first pixel is its top bit. */
static const GLubyte letter[LETTER_HEIGHT][2] = {
   {0xf8, 0x00}, {0x70, 0x00}, {0x70, 0x00}, {0x70, 0x00}, {0x70, 0x00},
   {0x70, 0x00}, {0x7f, 0x00}, {0x7f, 0xc0}, {0x71, 0xc0}, {0x70, 0xe0},
   {0x70, 0xe0}, {0x71, 0xc0}, {0x7f, 0xc0}, {0xff, 0x00},
};

/* Each call moves the raster position on, by fractions of a pixel too. */
static void
draw_letters(int count, float step_x, float step_y)
{
   for (int i = 0; i < count; i++)
      glBitmap(LETTER_WIDTH, LETTER_HEIGHT, 0, 0, step_x, step_y, letter[0]);
}

static void
draw(int width, int height)
{
   /* The colour is fixed when the position is set, so these are white. */
   glColor3f(1, 1, 1);
   glRasterPos2i(20, 20);
   glColor3f(1, 0.8f, 0.2f);
   draw_letters(3, 13, 0);

   /* A position outside the window is invalid, but an empty bitmap may move a
    * valid one there. This line enters on the left and leaves on the right.
    */
   glRasterPos2i(0, height / 4);
   glBitmap(0, 0, 0, 0, -5, 0, NULL);
   draw_letters(width / 12 + 2, 12.5f, 3.25f);
}

int
main(int argc, char **argv)
{
   static const struct px_example example = {"bitmap-letter", .draw = draw};

   return px_run_example(&example, argc, argv);
}
