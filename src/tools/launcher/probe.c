/* SPDX-License-Identifier: MIT */

/* The helper behind `pixelpipe-run --check`: opens a context on one platform,
 * reads a pixel back, and prints the renderer and the version.
 */

#include <GL/gl.h>
#include <stdio.h>
#include <string.h>

#include "px_window.h"

static const struct {
   const char *name;
   enum px_platform platform;
   enum px_api api;
} platforms[] = {
   {"EGL", PX_PLATFORM_EGL, PX_API_GL},
   {"GLES", PX_PLATFORM_EGL, PX_API_GLES2},
   {"GLX", PX_PLATFORM_GLX, PX_API_GL},
   {"OSMesa", PX_PLATFORM_OSMESA, PX_API_GL},
};

#define GL(window, name) ((__typeof__(name) *)px_window_proc(window, #name))

static bool
reads_back_a_clear(const struct px_window *window)
{
   static const GLubyte yellow[4] = {255, 255, 0, 255};
   GLubyte pixel[4] = {0};

   GL(window, glClearColor)(1, 1, 0, 1);
   GL(window, glClear)(GL_COLOR_BUFFER_BIT);
   GL(window, glReadPixels)(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
   return memcmp(pixel, yellow, sizeof(pixel)) == 0;
}

static bool
probe(enum px_platform platform, enum px_api api)
{
   /* softpipe does not read back a clear of an X window's front buffer. */
   const struct px_window_config config = {
      .platform = platform,
      .api = api,
      .width = 16,
      .height = 16,
      .double_buffered = platform == PX_PLATFORM_GLX,
   };
   struct px_window *window = px_window_open(&config);
   if (!window)
      return false;

   const bool works = reads_back_a_clear(window);
   if (works) {
      printf("%s; %s\n", (const char *)GL(window, glGetString)(GL_RENDERER),
             (const char *)GL(window, glGetString)(GL_VERSION));
   } else {
      fprintf(stderr, "a cleared pixel reads back as another colour\n");
   }
   px_window_close(window);
   return works;
}

int
main(int argc, char **argv)
{
   for (size_t i = 0; i < sizeof(platforms) / sizeof(platforms[0]); i++) {
      if (argc == 2 && strcmp(argv[1], platforms[i].name) == 0)
         return probe(platforms[i].platform, platforms[i].api) ? 0 : 1;
   }

   fprintf(stderr, "usage: pixelpipe-probe EGL|GLES|GLX|OSMesa\n");
   return 2;
}
