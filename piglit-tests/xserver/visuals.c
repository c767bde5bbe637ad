/* SPDX-License-Identifier: MIT */

/* A driver for the tests' X server. A GLX client has only the visuals that its
 * server lists, and Debian 13's Xvfb lists none with samples, sRGB or an
 * accumulation buffer. This wraps the system's driver, which PX_SERVER_DRIVER
 * names, and adds them. Clients still do all rendering.
 */

#include <GL/gl.h>
#include <GL/internal/dri_interface.h>
#include <dlfcn.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

struct visual {
   const __DRIconfig *plain;
   unsigned samples, accum_b;
   bool srgb;
};

/* The first is the plain visual itself. */
static const struct visual kinds[] = {
   {0},
   {.samples = 4},
   {.accum_b = 16},
   {.srgb = true},
   {.samples = 4, .srgb = true},
   {.accum_b = 16, .srgb = true},
};

#define KIND_COUNT (sizeof(kinds) / sizeof(kinds[0]))

static const __DRIcoreExtension *system_core;
static const __DRIswrastExtension *system_swrast;

static int
index_attribute(const __DRIconfig *config, int index, unsigned *name,
                unsigned *value)
{
   const struct visual *visual = (const struct visual *)config;

   if (!system_core->indexConfigAttrib(visual->plain, index, name, value))
      return 0;

   if (*name == __DRI_ATTRIB_SAMPLES && visual->samples)
      *value = visual->samples;
   else if (*name == __DRI_ATTRIB_SAMPLE_BUFFERS)
      *value |= visual->samples > 0;
   else if (*name == __DRI_ATTRIB_FRAMEBUFFER_SRGB_CAPABLE)
      *value |= visual->srgb;
   else if (*name == __DRI_ATTRIB_CONFIG_CAVEAT && visual->accum_b)
      *value = __DRI_ATTRIB_SLOW_BIT;
   else if (*name >= __DRI_ATTRIB_ACCUM_RED_SIZE &&
            *name <= __DRI_ATTRIB_ACCUM_ALPHA_SIZE)
      *value = visual->accum_b;
   return 1;
}

/* The server frees each visual, and the list. A client drops those that its own
 * driver lacks.
 */
static __DRIscreen *
create_screen(int number, const __DRIextension **loader,
              const __DRIconfig ***configs, void *data)
{
   const __DRIconfig **plain;
   __DRIscreen *screen =
      system_swrast->createNewScreen(number, loader, &plain, data);
   size_t count = 0;

   if (!screen)
      return NULL;
   while (plain[count])
      count++;

   *configs = calloc(count * KIND_COUNT + 1, sizeof(void *));
   for (size_t i = 0; i < count * KIND_COUNT; i++) {
      struct visual *visual = malloc(sizeof(*visual));

      if (!*configs || !visual)
         abort();
      *visual = kinds[i / count];
      visual->plain = plain[i % count];
      (*configs)[i] = (const __DRIconfig *)visual;
   }
   return screen;
}

static __DRIdrawable *
create_drawable(__DRIscreen *screen, const __DRIconfig *config, void *data)
{
   return system_swrast->createNewDrawable(
      screen, ((const struct visual *)config)->plain, data);
}

const __DRIextension **__driDriverGetExtensions_swrast(void);

const __DRIextension **
__driDriverGetExtensions_swrast(void)
{
   static __DRIcoreExtension core;
   static __DRIswrastExtension swrast;
   static const __DRIextension *ours[] = {&core.base, &swrast.base, NULL};
   const char *path = getenv("PX_SERVER_DRIVER");
   void *driver = path ? dlopen(path, RTLD_NOW) : NULL;
   const __DRIextension **(*list)(void) =
      driver ? dlsym(driver, __func__) : NULL;

   for (const __DRIextension **e = list ? list() : NULL; e && *e; e++) {
      if (!strcmp((*e)->name, __DRI_CORE))
         system_core = (const __DRIcoreExtension *)*e;
      else if (!strcmp((*e)->name, __DRI_SWRAST))
         system_swrast = (const __DRIswrastExtension *)*e;
   }
   if (!system_core || !system_swrast)
      return NULL;

   core = *system_core;
   core.indexConfigAttrib = index_attribute;
   swrast = *system_swrast;
   swrast.createNewScreen = create_screen;
   swrast.createNewDrawable = create_drawable;
   return ours;
}
