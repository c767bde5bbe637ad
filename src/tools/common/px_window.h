/* SPDX-License-Identifier: MIT */

/* A GL context and its drawable, on any of the three window systems. */

#ifndef PX_WINDOW_H
#define PX_WINDOW_H

#include <stdbool.h>

enum px_platform {
   PX_PLATFORM_EGL,    /* a pbuffer on the surfaceless platform: no display */
   PX_PLATFORM_GLX,    /* a mapped X window */
   PX_PLATFORM_OSMESA, /* client memory; call GL through px_window_proc() */
};

enum px_api {
   PX_API_GL, /* the compatibility profile */
   PX_API_GLES1,
   PX_API_GLES2,
   PX_API_GLES3,
};

/* The drawable is RGBA8, or else 8-bit indices, with 24 bits of depth and 8 of
 * stencil. */
struct px_window_config {
   enum px_platform platform;
   enum px_api api; /* GLES needs EGL */
   int width, height;
   int samples;             /* 0 for one; more need GLX or EGL */
   bool double_buffered;    /* needs GLX */
   struct px_window *share; /* of the same platform, or NULL */
   bool holds_indices;      /* needs OSMesa */
   bool srgb;               /* an sRGB visual; needs GLX */
   bool accum;              /* of 16 bits; needs one sample, and not EGL */
};

struct px_window;

typedef void (*px_gl_proc)(void);

/* Opens a window and makes it current. Prints why and returns NULL if not. */
struct px_window *px_window_open(const struct px_window_config *config);

bool px_window_make_current(struct px_window *window);

/* Presents the back buffer. Without one, it is no more than a flush. */
void px_window_swap(struct px_window *window);

/* Accepts NULL. Leaves no context current. */
void px_window_close(struct px_window *window);

/* Looks up a GL function. The gl* symbols that a program links belong to glvnd,
 * which knows nothing of an OSMesa context.
 */
px_gl_proc px_window_proc(const struct px_window *window, const char *name);

/* Starts the program again, unless that was done, with OSMesa's gl* symbols
 * ahead of glvnd's. OSMesa lacks those of GL 4.5. Prints why and returns false
 * if it cannot.
 */
bool px_restart_on_osmesa(char **argv);

/* The memory that an OSMesa window draws into, bottom row first. */
const unsigned char *px_window_memory(const struct px_window *window);

/* The X window behind a GLX drawable, or 0 on the other platforms. */
unsigned long px_window_xid(const struct px_window *window);

#endif
