/* SPDX-License-Identifier: MIT */

/* MuJoCo takes its GL functions from the first loaded file whose name begins
 * like that of libGL, libEGL or libOSMesa, since a program usually loads one.
 * activate() loads them all, so before them it loads this file, which has such
 * a name and answers for the platform that has a current context. Nothing finds
 * it by soname or in the global scope.
 */

#include <dlfcn.h>
#include <stddef.h>

static const struct {
   const char *library, *current_context, *proc_address;
} platforms[] = {
   {"libOSMesa.so.8", "OSMesaGetCurrentContext", "OSMesaGetProcAddress"},
   {"libEGL.so.1", "eglGetCurrentContext", "eglGetProcAddress"},
   {"libGLX.so.0", "glXGetCurrentContext", "glXGetProcAddressARB"},
};

void *glXGetProcAddressARB(const char *name);

void *
glXGetProcAddressARB(const char *name)
{
   void *function = NULL;

   for (size_t i = 0; i < sizeof(platforms) / sizeof(platforms[0]); i++) {
      void *library = dlopen(platforms[i].library, RTLD_LAZY | RTLD_NOLOAD);
      if (!library)
         continue;

      void *(*current_context)(void), *(*proc_address)(const char *name);
      *(void **)&current_context = dlsym(library, platforms[i].current_context);
      *(void **)&proc_address = dlsym(library, platforms[i].proc_address);
      if (!function && current_context && proc_address && current_context())
         function = proc_address(name);
      dlclose(library);
   }
   return function;
}
