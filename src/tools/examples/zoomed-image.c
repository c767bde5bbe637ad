/* SPDX-License-Identifier: MIT */

/* glDrawPixels puts an image in the corner, and glCopyPixels copies it, zoomed,
 * to where the mouse clicks or drags.
 */

#include <stdio.h>

#include "example.h"

#define IMAGE_PX 64
#define ZOOM_STEP 0.5f
#define MAX_ZOOM 8

static GLubyte image[IMAGE_PX][IMAGE_PX][3];

static const struct copy {
   int x, y;
   float zoom;
} first_copy = {140, 90, 2};
static struct copy copy;

/* A chequerboard, shaded so that a flip or a shift would show. */
static void
prepare(void)
{
   for (int y = 0; y < IMAGE_PX; y++) {
      for (int x = 0; x < IMAGE_PX; x++) {
         image[y][x][0] = 4 * x;
         image[y][x][1] = 4 * y;
         image[y][x][2] = (x ^ y) & 8 ? 255 : 0;
      }
   }
   copy = first_copy;
}

static void
draw(int width, int height)
{
   char caption[80];

   (void)width;
   glRasterPos2i(0, 0);
   glDrawPixels(IMAGE_PX, IMAGE_PX, GL_RGB, GL_UNSIGNED_BYTE, image);

   /* Moving by an empty bitmap keeps the position valid outside the window. */
   glBitmap(0, 0, 0, 0, (float)copy.x, (float)copy.y, NULL);
   glPixelZoom(copy.zoom, copy.zoom);
   glCopyPixels(0, 0, IMAGE_PX, IMAGE_PX, GL_COLOR);
   glPixelZoom(1, 1);

   snprintf(caption, sizeof(caption), "zoom %g: + and - change it, r resets",
            copy.zoom);
   glRasterPos2i(8, height - 18);
   glutBitmapString(GLUT_BITMAP_8_BY_13, (const unsigned char *)caption);
}

/* Below zero, the copy is turned over. */
static void
press_key(unsigned char key)
{
   if (key == '+' && copy.zoom < MAX_ZOOM)
      copy.zoom += ZOOM_STEP;
   else if (key == '-' && copy.zoom > -MAX_ZOOM)
      copy.zoom -= ZOOM_STEP;
   else if (key == 'r')
      copy = first_copy;
}

static void
point_at(int x, int y)
{
   copy.x = x;
   copy.y = y;
}

int
main(int argc, char **argv)
{
   static const struct px_example example = {"zoomed-image", prepare, draw,
                                             press_key, point_at};

   return px_run_example(&example, argc, argv);
}
