/* SPDX-License-Identifier: MIT */

/* Choosing the driver. Mesa chooses once, so each choice gets a process. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "px_directed.h"

#define OVERRIDE "MESA_LOADER_DRIVER_OVERRIDE"
#define GALLIUM "GALLIUM_DRIVER"

struct report {
   char renderer[128], version[128], extensions[16384];
   uint32_t pixel;
};

static struct px_window_config config = {.width = 4, .height = 4};
static struct report *shared;

#define GL_FUNCTION(name) ((__typeof__(&(name)))px_window_proc(window, #name))

static void
fill_report(void)
{
   struct px_window *window = px_window_open(&config);

   if (!window)
      exit(1);
   snprintf(shared->renderer, sizeof(shared->renderer), "%s",
            GL_FUNCTION(glGetString)(GL_RENDERER));
   snprintf(shared->version, sizeof(shared->version), "%s",
            GL_FUNCTION(glGetString)(GL_VERSION));
   snprintf(shared->extensions, sizeof(shared->extensions), "%s",
            GL_FUNCTION(glGetString)(GL_EXTENSIONS));
   if (config.api == PX_API_GL) {
      GL_FUNCTION(glWindowPos2i)(1, 2);
      GL_FUNCTION(glDrawPixels)(1, 1, GL_RGB, GL_UNSIGNED_BYTE, "\x11\x22\x33");
      GL_FUNCTION(glReadPixels)
      (1, 2, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &shared->pixel);
   }
   px_window_close(window);
}

static struct report
report_of(const char *variable, const char *driver)
{
   shared = mmap(NULL, sizeof(*shared), PROT_READ | PROT_WRITE,
                 MAP_SHARED | MAP_ANONYMOUS, -1, 0);
   if (shared == MAP_FAILED) {
      perror("cannot share memory");
      exit(1);
   }
   unsetenv(OVERRIDE);
   unsetenv(GALLIUM);
   setenv(variable, driver, 1);
   PX_EXPECT_EQUAL(px_run_in_child(fill_report), 0);
   printf("%s=%s: %s, %s\n", variable, driver, shared->renderer,
          shared->version);
   return *shared;
}

static void
expect_choice(enum px_platform platform, const char *variable)
{
   static const char *const drivers[][2] = {
      {"pixelpipe", "pixelpipe ("},
      {"llvmpipe", "llvmpipe ("},
      {"softpipe", "softpipe"},
   };

   /* Stock softpipe reads an X window's front buffer from the server, which has
    * not yet been shown the drawing.
    */
   config.double_buffered = platform == PX_PLATFORM_GLX;
   config.platform = platform;
   for (size_t i = 0; i < PX_COUNT(drivers); i++) {
      const struct report report = report_of(variable, drivers[i][0]);

      PX_EXPECT(
         strncmp(report.renderer, drivers[i][1], strlen(drivers[i][1])) == 0);
      PX_EXPECT_EQUAL(report.pixel, 0x112233ff);
   }
}

static void
loader_override_chooses_the_driver_under_glx(void)
{
   expect_choice(PX_PLATFORM_GLX, OVERRIDE);
}

static void
loader_override_chooses_the_driver_under_egl(void)
{
   expect_choice(PX_PLATFORM_EGL, OVERRIDE);
}

static void
loader_override_chooses_the_driver_under_osmesa(void)
{
   expect_choice(PX_PLATFORM_OSMESA, OVERRIDE);
}

static void
gallium_driver_chooses_the_driver_under_glx(void)
{
   expect_choice(PX_PLATFORM_GLX, GALLIUM);
}

static void
gallium_driver_chooses_the_driver_under_egl(void)
{
   expect_choice(PX_PLATFORM_EGL, GALLIUM);
}

static void
gallium_driver_chooses_the_driver_under_osmesa(void)
{
   expect_choice(PX_PLATFORM_OSMESA, GALLIUM);
}

static void
versions_and_extensions_are_those_of_llvmpipe(void)
{
   for (config.api = PX_API_GL; config.api <= PX_API_GLES3; config.api++) {
      const struct report ours = report_of(OVERRIDE, "pixelpipe");
      const struct report theirs = report_of(OVERRIDE, "llvmpipe");

      PX_EXPECT(strcmp(ours.renderer, theirs.renderer) != 0);
      PX_EXPECT(strcmp(ours.version, theirs.version) == 0);
      PX_EXPECT(strcmp(ours.extensions, theirs.extensions) == 0);
   }
}

static void
cpu_variable_caps_the_tier_in_the_renderer_string(void)
{
   setenv("PIXELPIPE_CPU", "scalar", 1);

   const struct report report = report_of(OVERRIDE, "pixelpipe");
   PX_EXPECT(strstr(report.renderer, "pixelpipe (scalar, llvmpipe") ==
             report.renderer);
}

static const struct px_test tests[] = {
   PX_TEST(loader_override_chooses_the_driver_under_glx),
   PX_TEST(loader_override_chooses_the_driver_under_egl),
   PX_TEST(loader_override_chooses_the_driver_under_osmesa),
   PX_TEST(gallium_driver_chooses_the_driver_under_glx),
   PX_TEST(gallium_driver_chooses_the_driver_under_egl),
   PX_TEST(gallium_driver_chooses_the_driver_under_osmesa),
   PX_TEST(versions_and_extensions_are_those_of_llvmpipe),
   PX_TEST(cpu_variable_caps_the_tier_in_the_renderer_string),
   {0},
};

const struct px_suite px_suite_drivers = {"drivers", tests, .windowless = true};
