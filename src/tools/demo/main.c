/* SPDX-License-Identifier: MIT */

/* pixelpipe-demo: draws a picture, saves it, and times it beside llvmpipe. */

#include <GL/gl.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>

#include "px_child.h"
#include "px_clock.h"
#include "px_png.h"
#include "px_statistics.h"
#include "px_window.h"
#include "scene.h"

#define WARM_UP_FRAMES 2
#define TIMED_FRAMES 5
#define CHILD_TIMEOUT_S 30
#define EXIT_USAGE 2

static const char usage[] =
   "Usage: pixelpipe-demo [--output FILE]\n"
   "\n"
   "Draws a picture with OpenGL's pixel calls, saves it as PNG, and prints "
   "the\n"
   "time of a frame beside llvmpipe's. It needs no display.\n"
   "\n"
   "  -o, --output FILE   where to save it (pixelpipe-demo.png)\n"
   "  -h, --help\n"
   "      --version\n";

struct timing {
   char renderer[128];
   double frame_ms;
};

static uint8_t frame[PX_SCENE_HEIGHT * PX_SCENE_WIDTH * 3];

static struct px_window *
open_and_warm_up(void)
{
   struct px_window *window = px_window_open(&(struct px_window_config){
      .width = PX_SCENE_WIDTH,
      .height = PX_SCENE_HEIGHT,
   });

   if (window)
      px_prepare_picture();
   for (int i = 0; window && i < WARM_UP_FRAMES; i++)
      px_draw_picture(frame);
   return window;
}

static struct timing
time_frames(void)
{
   double frames_ms[TIMED_FRAMES];
   struct timing timing = {0};

   for (int i = 0; i < TIMED_FRAMES; i++) {
      const double start_ms = px_now_ms();
      px_draw_picture(frame);
      frames_ms[i] = px_now_ms() - start_ms;
   }
   timing.frame_ms = px_quartiles(frames_ms, TIMED_FRAMES).median;
   snprintf(timing.renderer, sizeof(timing.renderer), "%s",
            glGetString(GL_RENDERER));
   return timing;
}

/* The two processes start up side by side, and are then timed one at a time:
 * this one when the parent says so, and the parent while this one waits.
 */
static int
run_on_llvmpipe(int socket, const void *unused)
{
   char go;

   (void)unused;
   px_choose_driver("llvmpipe");

   struct px_window *window = open_and_warm_up();
   if (window && px_receive(socket, &go, 1, PX_WAIT_FOREVER)) {
      const struct timing timing = time_frames();
      px_send(socket, &timing, sizeof(timing));
      px_receive(socket, &go, 1, PX_WAIT_FOREVER);
   }
   px_window_close(window);
   return window ? EXIT_SUCCESS : EXIT_FAILURE;
}

static bool
hear_from_llvmpipe(struct px_child *child, struct timing *timing)
{
   return child->pid && px_send(child->socket, "", 1) &&
          px_child_receive(child, timing, sizeof(*timing), CHILD_TIMEOUT_S) &&
          px_renderer_is(timing->renderer, "llvmpipe");
}

static void
print_timings(const struct timing *own, const struct timing *llvmpipe)
{
   printf("%7.2f ms a frame on %s\n", own->frame_ms, own->renderer);
   if (llvmpipe) {
      printf("%7.2f ms a frame on %s: %.1f times as long\n", llvmpipe->frame_ms,
             llvmpipe->renderer, llvmpipe->frame_ms / own->frame_ms);
   } else {
      fputs("pixelpipe-demo: llvmpipe gave no time to compare with\n", stderr);
   }
   if (!px_renderer_is(own->renderer, "pixelpipe")) {
      fputs("pixelpipe-demo: this was not pixelpipe; \"./dev run\" and "
            "\"pixelpipe-run\" select it\n",
            stderr);
   }
}

static const char *
parse_output_path(int argc, char **argv)
{
   static const struct option options[] = {
      {"output", required_argument, NULL, 'o'},
      {"help", no_argument, NULL, 'h'},
      {"version", no_argument, NULL, 'v'},
      {0},
   };
   const char *path = "pixelpipe-demo.png";
   int key;

   while ((key = getopt_long(argc, argv, "o:h", options, NULL)) == 'o')
      path = optarg;
   if (key == 'h' || key == 'v') {
      fputs(key == 'h' ? usage : "pixelpipe-demo " PX_VERSION "\n", stdout);
      exit(EXIT_SUCCESS);
   }
   if (key != -1 || optind < argc) {
      fputs(usage, stderr);
      exit(EXIT_USAGE);
   }
   return path;
}

int
main(int argc, char **argv)
{
   const char *path = parse_output_path(argc, argv);
   struct timing llvmpipe;
   struct px_child child;

   px_keep_freed_memory();
   px_child_start(&child, run_on_llvmpipe, NULL);

   struct px_window *window = open_and_warm_up();
   if (!window) {
      px_child_stop(&child);
      return EXIT_FAILURE;
   }

   const bool compared = hear_from_llvmpipe(&child, &llvmpipe);
   const struct timing own = time_frames();
   const GLenum error = glGetError();
   px_child_stop(&child);
   px_window_close(window);

   if (error) {
      fprintf(stderr, "pixelpipe-demo: GL raised the error 0x%04x\n", error);
      return EXIT_FAILURE;
   }
   print_timings(&own, compared ? &llvmpipe : NULL);
   if (!px_write_png(path, frame, PX_SCENE_WIDTH, PX_SCENE_HEIGHT))
      return EXIT_FAILURE;
   printf("Wrote %s (%dx%d)\n", path, PX_SCENE_WIDTH, PX_SCENE_HEIGHT);
   return EXIT_SUCCESS;
}
