/* SPDX-License-Identifier: MIT */

/* Colour-index mode: a picture is drawn once, and moves because its palette
 * turns. The frames go to the standard output, as PPM images:
 *
 *    pixelpipe-run ./palette-cycle | ffplay -f ppm_pipe -
 */

#include <GL/osmesa.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define WIDTH 320
#define HEIGHT 240

/* The first indices turn. The last is white, and stays. */
#define PALETTE_SIZE 64
#define TURNING 60
#define WHITE 63

static void
draw_picture(void)
{
   static GLubyte rings[HEIGHT][WIDTH];

   for (int y = 0; y < HEIGHT; y++) {
      for (int x = 0; x < WIDTH; x++)
         rings[y][x] =
            lround(hypot(x - WIDTH / 2.0, y - HEIGHT / 2.0)) % TURNING;
   }
   glRasterPos2i(-1, -1);
   glDrawPixels(WIDTH, HEIGHT, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, rings);

   /* Indices are interpolated, so this bar shows the whole palette. */
   glIndexi(WHITE);
   glRectf(-0.82f, -0.92f, 0.82f, -0.68f);
   glBegin(GL_QUAD_STRIP);
   for (int side = 0; side < 2; side++) {
      glIndexi(side * (TURNING - 1));
      glVertex2f(side ? 0.8f : -0.8f, -0.9f);
      glVertex2f(side ? 0.8f : -0.8f, -0.7f);
   }
   glEnd();
}

/* Reading as RGB looks each index up in these maps. */
static void
set_palette(int frame)
{
   for (int channel = 0; channel < 3; channel++) {
      GLfloat map[PALETTE_SIZE] = {[WHITE] = 1};

      for (int i = 0; i < TURNING; i++) {
         const int step = (i + frame + channel * TURNING / 3) % TURNING;
         map[i] = 0.5f + 0.5f * (float)cos(2 * M_PI * step / TURNING);
      }
      glPixelMapfv(GL_PIXEL_MAP_I_TO_R + channel, PALETTE_SIZE, map);
   }
}

static int
write_frames(void)
{
   static GLubyte rgb[HEIGHT][WIDTH][3];

   for (int frame = 0; frame < TURNING; frame++) {
      set_palette(frame);
      glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGB, GL_UNSIGNED_BYTE, rgb);
      printf("P6 %d %d 255\n", WIDTH, HEIGHT);
      for (int y = HEIGHT - 1; y >= 0; y--)
         fwrite(rgb[y], sizeof(rgb[y]), 1, stdout);
   }
   if (fflush(stdout) == 0 && !ferror(stdout))
      return EXIT_SUCCESS;
   perror("palette-cycle: cannot write the frames");
   return EXIT_FAILURE;
}

int
main(int argc, char **argv)
{
   static GLubyte indices[HEIGHT][WIDTH];
   int status = EXIT_FAILURE;

   if (argc > 1 || isatty(STDOUT_FILENO)) {
      fprintf(stderr, "usage: %s > FRAMES.ppm\n", argv[0]);
      return 2;
   }

   OSMesaContext context = OSMesaCreateContext(OSMESA_COLOR_INDEX, NULL);
   if (context &&
       OSMesaMakeCurrent(context, indices, GL_UNSIGNED_BYTE, WIDTH, HEIGHT)) {
      draw_picture();
      status = write_frames();
   } else {
      fprintf(stderr, "palette-cycle: this OSMesa has no colour-index mode; "
                      "use pixelpipe-run\n");
   }
   OSMesaDestroyContext(context);
   return status;
}
