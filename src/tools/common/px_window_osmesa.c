/* SPDX-License-Identifier: MIT */

/* libOSMesa exports gl* symbols of its own, which would clash with glvnd's, so
 * it is loaded at run time and kept out of the global namespace.
 */

#include <GL/gl.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "px_window_backend.h"

#define LIBRARY "libOSMesa.so.8"

static struct {
   void *(*create)(GLenum format, GLint depth_bits, GLint stencil_bits,
                   GLint accum_bits, void *share);
   GLboolean (*make_current)(void *context, void *pixels, GLenum type,
                             GLsizei width, GLsizei height);
   void (*destroy)(void *context);
   px_gl_proc (*proc)(const char *name);
} osmesa;

static const char *
osmesa_open(struct px_window *window, const struct px_window_config *config)
{
   /* A preloaded one binds to itself anyway, and ASan refuses the flag. */
   void *library = dlopen(LIBRARY, RTLD_NOW | RTLD_NOLOAD);
   if (!library)
      library = dlopen(LIBRARY, RTLD_NOW | RTLD_DEEPBIND);
   if (!library)
      return dlerror();
   *(void **)&osmesa.create = dlsym(library, "OSMesaCreateContextExt");
   *(void **)&osmesa.make_current = dlsym(library, "OSMesaMakeCurrent");
   *(void **)&osmesa.destroy = dlsym(library, "OSMesaDestroyContext");
   *(void **)&osmesa.proc = dlsym(library, "OSMesaGetProcAddress");
   if (!osmesa.create || !osmesa.make_current || !osmesa.destroy ||
       !osmesa.proc)
      return LIBRARY " lacks an entry point";
   window->display = library;

   window->surface = calloc((size_t)config->width * config->height, 4);
   if (!window->surface)
      return "out of memory";
   window->context = osmesa.create(
      config->holds_indices ? GL_COLOR_INDEX : GL_RGBA, 24, 8,
      config->accum ? 16 : 0, config->share ? config->share->context : NULL);
   return window->context ? NULL : "the context was refused";
}

static bool
osmesa_make_current(struct px_window *window)
{
   return osmesa.make_current(window->context, window->surface,
                              GL_UNSIGNED_BYTE, window->width, window->height);
}

static void
osmesa_swap(struct px_window *window)
{
   (void)window;
   osmesa.proc("glFlush")();
}

static void
osmesa_close(struct px_window *window)
{
   osmesa.make_current(NULL, NULL, 0, 0, 0);
   if (window->context)
      osmesa.destroy(window->context);
   free(window->surface);
}

static px_gl_proc
osmesa_proc(const struct px_window *window, const char *name)
{
   (void)window;
   return osmesa.proc(name);
}

bool
px_restart_on_osmesa(char **argv)
{
   const char *earlier = getenv("LD_PRELOAD");
   char preloaded[4096];

   if (earlier && strstr(earlier, LIBRARY))
      return true;
   snprintf(preloaded, sizeof(preloaded), "%s " LIBRARY,
            earlier ? earlier : "");
   if (setenv("LD_PRELOAD", preloaded, true) == 0)
      execv("/proc/self/exe", argv);
   perror("cannot restart with " LIBRARY);
   return false;
}

const unsigned char *
px_window_memory(const struct px_window *window)
{
   return window->surface;
}

const struct px_window_backend px_window_osmesa = {
   "OSMesa",    osmesa_open,  osmesa_make_current,
   osmesa_swap, osmesa_close, osmesa_proc,
};
