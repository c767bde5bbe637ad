/* SPDX-License-Identifier: MIT */

/* Finds the modules of frames/, which lie beside the program in a build folder
 * and are never installed.
 */

#include "modules.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/support.h"

static bool
find_module(const char *name, char (*path)[PATH_MAX])
{
   char self[PATH_MAX];

   if (!realpath("/proc/self/exe", self))
      return false;
   PX_SET_TEXT(*path, "%.*s/frame-%s.so", (int)(strrchr(self, '/') - self),
               self, name);
   return !access(*path, R_OK);
}

bool
px_has_module(const char *name)
{
   char path[PATH_MAX];

   return find_module(name, &path);
}

const char *
px_load_module(const char *name, const struct px_frame **frame)
{
   char path[PATH_MAX];

   if (!find_module(name, &path))
      return "lacks the module of this frame";

   void *module = dlopen(path, RTLD_NOW);
   *frame = module ? dlsym(module, "px_frame") : NULL;
   return *frame ? NULL : dlerror();
}
