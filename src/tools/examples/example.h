/* SPDX-License-Identifier: MIT */

/* The freeglut window that the examples share. One unit is one pixel, from the
 * bottom left corner; the unpack alignment is 1; Escape quits.
 */

#ifndef PX_EXAMPLE_H
#define PX_EXAMPLE_H

#include <GL/freeglut.h>

struct px_example {
   const char *name;
   void (*prepare)(void); /* optional; the context is current */
   void (*draw)(int width, int height);

   /* Both optional. The window is drawn again after either. */
   void (*press_key)(unsigned char key);
   void (*point_at)(int x, int y); /* a click or a drag */
};

/* Takes --single or --double (the default), and GLUT's own options. */
int px_run_example(const struct px_example *example, int argc, char **argv);

#endif
