/* SPDX-License-Identifier: MIT */

/* What px_window.c asks of each window system. */

#ifndef PX_WINDOW_BACKEND_H
#define PX_WINDOW_BACKEND_H

#include "px_window.h"

struct px_window {
   const struct px_window_backend *backend;
   int width, height;
   void *display; /* EGLDisplay, Display or the OSMesa library */
   void *context;
   void *surface; /* EGLSurface or OSMesa's pixels */
   unsigned long xid, colormap;
};

struct px_window_backend {
   const char *name;
   /* Returns NULL, or the reason for failing; close() follows a failure. */
   const char *(*open)(struct px_window *, const struct px_window_config *);
   bool (*make_current)(struct px_window *);
   void (*swap)(struct px_window *);
   void (*close)(struct px_window *);
   px_gl_proc (*proc)(const struct px_window *, const char *name);
};

extern const struct px_window_backend px_window_egl;
extern const struct px_window_backend px_window_glx;
extern const struct px_window_backend px_window_osmesa;

#endif
