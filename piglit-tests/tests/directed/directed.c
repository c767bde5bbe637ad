/* SPDX-License-Identifier: MIT */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "px_directed.h"

#define TIMEOUT_S 20

static const struct px_suite *const suites[] = {
   &px_suite_cases,
   &px_suite_errors,
   &px_suite_drivers,
   &px_suite_gles1,
   &px_suite_gles2,
   &px_suite_gles3,
   &px_suite_modes,
   &px_suite_order,
   &px_suite_glx,
   &px_suite_glsl,
   &px_suite_arb_program,
   &px_suite_advanced_blend,
   &px_suite_textures,
   &px_suite_compressed,
   &px_suite_indices,
   &px_suite_large,
   &px_suite_surfaces,
   &px_suite_surface_errors,
   &px_suite_surface_order,
   &px_suite_surface_windows,
   &px_suite_surfaces_gles3,
   &px_suite_surfaces_osmesa,
   &px_suite_mipmaps,
   &px_suite_borrowed,
   &px_suite_rectangles,
   &px_suite_rectangles_gles,
   &px_suite_extensions,
   &px_suite_extension_state,
   &px_suite_shaded_extensions,
   &px_suite_stacks,
   &px_suite_forks,
   &px_suite_osmesa_forks,
   &px_suite_storage,
   &px_suite_egl_images,
   &px_suite_exports,
   &px_suite_front,
   &px_suite_front_samples,
   &px_suite_osmesa,
   &px_suite_linking,
   &px_suite_saved_programs,
};

static const struct px_suite *suite;
static const struct px_test *test;
static struct px_window *window;

struct px_window *
px_test_window(void)
{
   return window;
}

struct px_window *
px_open_sharing_window(void)
{
   struct px_window_config config = suite->window;

   config.width = PX_WIDTH;
   config.height = PX_HEIGHT;
   config.share = window;

   struct px_window *opened = px_window_open(&config);
   if (!opened)
      exit(1);
   glClearStencil(0);
   glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
   return opened;
}

int
px_run_in_child(void (*function)(void))
{
   const pid_t child = fork();
   int status;

   if (child == 0) {
      alarm(TIMEOUT_S);
      function();
      exit(!px_expectations_held());
   }
   if (child < 0 || waitpid(child, &status, 0) < 0) {
      perror("px-directed: cannot run a test");
      exit(1);
   }
   return status;
}

static void
run_test(void)
{
   if (suite->prepare)
      suite->prepare();
   if (!suite->windowless)
      window = px_open_sharing_window();
   test->run();
   if (window)
      PX_EXPECT_EQUAL(glGetError(), GL_NO_ERROR);
   px_window_close(window);
}

static int
usage(void)
{
   fprintf(stderr, "usage: px-directed SUITE [TEST]\nsuites:");
   for (size_t i = 0; i < PX_COUNT(suites); i++)
      fprintf(stderr, " %s", suites[i]->name);
   fprintf(stderr, "\n");
   return 2;
}

int
main(int argc, char **argv)
{
   bool found = false;

   for (size_t i = 0; argc > 1 && i < PX_COUNT(suites); i++) {
      if (strcmp(argv[1], suites[i]->name) == 0)
         suite = suites[i];
   }
   if (!suite || argc > 3)
      return usage();
   if (suite->window.platform == PX_PLATFORM_OSMESA &&
       !px_restart_on_osmesa(argv))
      return px_report_result(PX_FAIL);

   setvbuf(stdout, NULL, _IOLBF, 0);
   for (test = suite->tests; test->name; test++) {
      if (argc == 3 && strcmp(argv[2], test->name) != 0)
         continue;

      const int status = px_run_in_child(run_test);
      if (WIFSIGNALED(status))
         printf("%s: %s\n", test->name, strsignal(WTERMSIG(status)));
      if (status)
         printf("replay: %s %s %s\n", argv[0], suite->name, test->name);
      px_report_subtest(test->name, status ? PX_FAIL : PX_PASS);
      found = true;
   }
   if (!found) {
      fprintf(stderr, "px-directed: %s has no test %s\n", argv[1], argv[2]);
      return 2;
   }
   return px_report_result(PX_SKIP);
}
