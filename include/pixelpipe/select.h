/* SPDX-License-Identifier: MIT */

/* How the environment chooses among the software drivers of this build. */

#ifndef PIXELPIPE_SELECT_H
#define PIXELPIPE_SELECT_H

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

struct pipe_screen;
struct sw_winsys;

struct pipe_screen *px_create_screen(struct sw_winsys *winsys);
bool px_owns_screen(const struct pipe_screen *screen);

/* The software driver that the environment asks for, or NULL. Mesa itself takes
 * MESA_LOADER_DRIVER_OVERRIDE only as the name of a driver for a DRM device.
 */
static inline const char *
px_requested_driver(void)
{
   const char *name = getenv("MESA_LOADER_DRIVER_OVERRIDE");
   if (name && (!strcmp(name, "pixelpipe") || !strcmp(name, "llvmpipe") ||
                !strcmp(name, "softpipe")))
      return name;

   name = getenv("GALLIUM_DRIVER");
   return name && !strcmp(name, "pixelpipe") ? name : NULL;
}

#endif
