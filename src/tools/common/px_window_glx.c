/* SPDX-License-Identifier: MIT */

#include <GL/glx.h>
#include <stddef.h>

#include "px_window_backend.h"

/* Contexts share objects only within a connection, so the process keeps one. */
static Display *
connection(void)
{
   static Display *display;

   if (!display)
      display = XOpenDisplay(NULL);
   return display;
}

static GLXFBConfig
choose_config(Display *display, const struct px_window_config *config)
{
   const int exact[][2] = {
      {GLX_DOUBLEBUFFER, config->double_buffered},
      {GLX_SAMPLES, config->samples},
      {GLX_RED_SIZE, 8},
      {GLX_ALPHA_SIZE, 8},
      {GLX_DEPTH_SIZE, 24},
      {GLX_STENCIL_SIZE, 8},
      {GLX_ACCUM_RED_SIZE, config->accum ? 16 : 0},
      {GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, config->srgb},
   };
   const int wanted[] = {GLX_X_RENDERABLE, True, None};
   int count = 0;
   GLXFBConfig *found =
      glXChooseFBConfig(display, DefaultScreen(display), wanted, &count);
   GLXFBConfig chosen = NULL;

   for (int i = 0; i < count && !chosen; i++) {
      size_t a = 0;
      int value;
      while (a < sizeof(exact) / sizeof(exact[0]) &&
             !glXGetFBConfigAttrib(display, found[i], exact[a][0], &value) &&
             value == exact[a][1])
         a++;
      if (a == sizeof(exact) / sizeof(exact[0]))
         chosen = found[i];
   }
   if (found)
      XFree((void *)found);
   return chosen;
}

/* Override-redirect keeps a window manager from resizing or delaying it. */
static void
map_window(struct px_window *window, const XVisualInfo *visual)
{
   Display *display = window->display;
   const Window root = DefaultRootWindow(display);

   window->colormap = XCreateColormap(display, root, visual->visual, AllocNone);
   XSetWindowAttributes attributes = {.colormap = window->colormap,
                                      .override_redirect = True};
   window->xid = XCreateWindow(
      display, root, 0, 0, window->width, window->height, 0, visual->depth,
      InputOutput, visual->visual,
      CWColormap | CWBorderPixel | CWOverrideRedirect, &attributes);
   XMapWindow(display, window->xid);
   XSync(display, False);
}

static const char *
glx_open(struct px_window *window, const struct px_window_config *config)
{
   Display *display = connection();
   if (!display)
      return "no X server answers at DISPLAY";
   window->display = display;

   GLXFBConfig chosen = choose_config(display, config);
   XVisualInfo *visual =
      chosen ? glXGetVisualFromFBConfig(display, chosen) : NULL;
   if (!visual)
      return "no visual has this buffering and sample count";
   map_window(window, visual);
   XFree(visual);

   window->context =
      glXCreateNewContext(display, chosen, GLX_RGBA_TYPE,
                          config->share ? config->share->context : NULL, True);
   return window->context ? NULL : "the context was refused";
}

static bool
glx_make_current(struct px_window *window)
{
   return glXMakeCurrent(window->display, window->xid, window->context);
}

static void
glx_swap(struct px_window *window)
{
   glXSwapBuffers(window->display, window->xid);
}

static void
glx_close(struct px_window *window)
{
   glXMakeCurrent(window->display, None, NULL);
   if (window->context)
      glXDestroyContext(window->display, window->context);
   if (window->xid) {
      XDestroyWindow(window->display, window->xid);
      XFreeColormap(window->display, window->colormap);
   }
   XSync(window->display, False);
}

static px_gl_proc
glx_proc(const struct px_window *window, const char *name)
{
   (void)window;
   return glXGetProcAddress((const GLubyte *)name);
}

const struct px_window_backend px_window_glx = {
   "GLX", glx_open, glx_make_current, glx_swap, glx_close, glx_proc,
};
