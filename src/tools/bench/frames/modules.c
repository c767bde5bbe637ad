/* SPDX-License-Identifier: MIT */

/* Finds the modules and programs of frames/, which lie beside the program in a
 * build folder and are never installed.
 */

#include "modules.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/support.h"

static bool
find(const char *name, const char *suffix, char (*path)[PATH_MAX])
{
   char self[PATH_MAX];

   if (!realpath("/proc/self/exe", self))
      return false;
   PX_SET_TEXT(*path, "%.*s/frame-%s%s", (int)(strrchr(self, '/') - self), self,
               name, suffix);
   return !access(*path, R_OK);
}

bool
px_has_module(const char *name)
{
   char path[PATH_MAX];

   return find(name, ".so", &path);
}

bool
px_find_program(const char *name, char (*path)[PATH_MAX])
{
   return find(name, "", path);
}

const char *
px_load_module(const char *name, const struct px_frame **frame)
{
   char path[PATH_MAX];

   if (!find(name, ".so", &path))
      return "lacks the module of this frame";

   void *module = dlopen(path, RTLD_NOW);
   *frame = module ? dlsym(module, "px_frame") : NULL;
   return *frame ? NULL : dlerror();
}
