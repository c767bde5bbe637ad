/* SPDX-License-Identifier: MIT */

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stddef.h>

#include "px_window_backend.h"

static const struct {
   EGLenum api;
   EGLint renderable, major_version;
} apis[] = {
   [PX_API_GL] = {EGL_OPENGL_API, EGL_OPENGL_BIT, 1},
   [PX_API_GLES1] = {EGL_OPENGL_ES_API, EGL_OPENGL_ES_BIT, 1},
   [PX_API_GLES2] = {EGL_OPENGL_ES_API, EGL_OPENGL_ES2_BIT, 2},
   [PX_API_GLES3] = {EGL_OPENGL_ES_API, EGL_OPENGL_ES3_BIT, 3},
};

/* eglChooseConfig takes sizes as minimums and puts the deepest colour first. */
static EGLConfig
choose_config(EGLDisplay display, const struct px_window_config *config)
{
   const EGLint exact[][2] = {
      {EGL_RED_SIZE, 8},
      {EGL_ALPHA_SIZE, 8},
      {EGL_DEPTH_SIZE, 24},
      {EGL_STENCIL_SIZE, 8},
      {EGL_SAMPLES, config->samples},
   };
   const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT,
                            EGL_RENDERABLE_TYPE, apis[config->api].renderable,
                            EGL_NONE};
   EGLConfig found[512];
   EGLint count = 0;

   eglChooseConfig(display, wanted, found, 512, &count);
   for (EGLint i = 0; i < count; i++) {
      bool matches = true;
      for (size_t a = 0; a < sizeof(exact) / sizeof(exact[0]); a++) {
         EGLint value = -1;
         eglGetConfigAttrib(display, found[i], exact[a][0], &value);
         matches &= value == exact[a][1];
      }
      if (matches)
         return found[i];
   }
   return NULL;
}

static const char *
egl_open(struct px_window *window, const struct px_window_config *config)
{
   EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA,
                                              EGL_DEFAULT_DISPLAY, NULL);
   if (!display || !eglInitialize(display, NULL, NULL))
      return "no driver offers the surfaceless platform";
   window->display = display;

   EGLConfig chosen = choose_config(display, config);
   if (!chosen || !eglBindAPI(apis[config->api].api))
      return "no configuration has this API and sample count";

   const EGLint size[] = {EGL_WIDTH, config->width, EGL_HEIGHT, config->height,
                          EGL_NONE};
   window->surface = eglCreatePbufferSurface(display, chosen, size);
   if (!window->surface)
      return "the pbuffer was refused";

   const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION,
                             apis[config->api].major_version, EGL_NONE};
   window->context = eglCreateContext(
      display, chosen, config->share ? config->share->context : NULL, version);
   return window->context ? NULL : "the context was refused";
}

static bool
egl_make_current(struct px_window *window)
{
   return eglMakeCurrent(window->display, window->surface, window->surface,
                         window->context);
}

static void
egl_swap(struct px_window *window)
{
   eglSwapBuffers(window->display, window->surface);
}

/* The display stays initialised: all windows of the process have the same. */
static void
egl_close(struct px_window *window)
{
   eglMakeCurrent(window->display, NULL, NULL, NULL);
   if (window->context)
      eglDestroyContext(window->display, window->context);
   if (window->surface)
      eglDestroySurface(window->display, window->surface);
}

static px_gl_proc
egl_proc(const struct px_window *window, const char *name)
{
   (void)window;
   return eglGetProcAddress(name);
}

const struct px_window_backend px_window_egl = {
   "EGL", egl_open, egl_make_current, egl_swap, egl_close, egl_proc,
};
