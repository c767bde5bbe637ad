/* SPDX-License-Identifier: MIT */

/* Draws one of the benchmark's whole frames, and saves what it read back.
 *
 * MuJoCo takes its GL functions from the window system library that it finds
 * loaded. So each program has one backend, PX_BACKEND, and links no other.
 */

#include <stdlib.h>

#include "frame.h"
#include "output.h"
#include "px_png.h"
#include "px_window_backend.h"

#define WIDTH 1280
#define HEIGHT 720

static uint8_t rgb[HEIGHT * WIDTH * 3];
static float depths[HEIGHT * WIDTH];

int
main(int argc, char **argv)
{
   const struct px_window_config config = {.width = WIDTH, .height = HEIGHT};
   struct px_window window = {&PX_BACKEND, WIDTH, HEIGHT};

   if (argc != 2) {
      fprintf(stderr, "usage: %s VARIANT\n", argv[0]);
      return 2;
   }

   const char *error = PX_BACKEND.open(&window, &config);
   if (!error && !PX_BACKEND.make_current(&window))
      error = "the context cannot be made current";
   if (!error)
      error = px_frame.open(argv[1], WIDTH, HEIGHT);
   if (error) {
      fprintf(stderr, "%s on %s: %s\n", argv[0], PX_BACKEND.name, error);
      return EXIT_FAILURE;
   }

   /* The second frame meets the state and the caches that the first left. */
   for (int i = 0; i < 2; i++) {
      px_frame.play(rgb, depths);
      PX_BACKEND.swap(&window);
   }

   bool saved = px_write_png("color.png", rgb, WIDTH, HEIGHT);
   if (px_frame.reads_depth)
      saved &= px_write_bytes("depth.f32", depths, sizeof(depths));
   px_frame.close();
   PX_BACKEND.close(&window);
   return saved ? EXIT_SUCCESS : EXIT_FAILURE;
}
