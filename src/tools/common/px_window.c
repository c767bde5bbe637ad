/* SPDX-License-Identifier: MIT */

#include <stdio.h>
#include <stdlib.h>

#include "px_window_backend.h"

static const struct px_window_backend *const backends[] = {
   [PX_PLATFORM_EGL] = &px_window_egl,
   [PX_PLATFORM_GLX] = &px_window_glx,
   [PX_PLATFORM_OSMESA] = &px_window_osmesa,
};

static const char *
refusal(const struct px_window_config *config)
{
   if (config->width < 1 || config->height < 1)
      return "the width and the height must be at least 1";
   if (config->api != PX_API_GL && config->platform != PX_PLATFORM_EGL)
      return "GLES needs EGL";
   if (config->double_buffered && config->platform != PX_PLATFORM_GLX)
      return "a back buffer needs GLX";
   if (config->samples && config->platform == PX_PLATFORM_OSMESA)
      return "multisampling needs GLX or EGL";
   if (config->holds_indices && config->platform != PX_PLATFORM_OSMESA)
      return "colour indices need OSMesa";
   if (config->srgb && config->platform != PX_PLATFORM_GLX)
      return "an sRGB visual needs GLX";
   if (config->accum && config->platform == PX_PLATFORM_EGL)
      return "an accumulation buffer needs GLX or OSMesa";
   if (config->share && config->share->backend != backends[config->platform])
      return "contexts of different platforms cannot share";
   return NULL;
}

struct px_window *
px_window_open(const struct px_window_config *config)
{
   const struct px_window_backend *backend = backends[config->platform];
   struct px_window *window = NULL;
   const char *error = refusal(config);

   if (!error) {
      window = calloc(1, sizeof(*window));
      error = window ? NULL : "out of memory";
   }
   if (window) {
      window->backend = backend;
      window->width = config->width;
      window->height = config->height;
      error = backend->open(window, config);
      if (!error && !backend->make_current(window))
         error = "the context cannot be made current";
   }
   if (!error)
      return window;

   fprintf(stderr, "cannot open a %dx%d %s window: %s\n", config->width,
           config->height, backend->name, error);
   px_window_close(window);
   return NULL;
}

bool
px_window_make_current(struct px_window *window)
{
   return window->backend->make_current(window);
}

void
px_window_swap(struct px_window *window)
{
   window->backend->swap(window);
}

void
px_window_close(struct px_window *window)
{
   if (window && window->display)
      window->backend->close(window);
   free(window);
}

px_gl_proc
px_window_proc(const struct px_window *window, const char *name)
{
   return window->backend->proc(window, name);
}

unsigned long
px_window_xid(const struct px_window *window)
{
   return window->xid;
}
