/* SPDX-License-Identifier: MIT */

/* What the patched drisw asks of GLX and of EGL on X11. */

#ifndef PX_BENCH_FRONT_BUFFER_H
#define PX_BENCH_FRONT_BUFFER_H

/* An operation of putImage2 that shows nothing. It overwrites the given pixels
 * with those that the drawable shows, and leaves any that the server has not
 * kept, where a window is covered, unmapped or off the screen.
 */
#define PX_IMAGE_OP_FETCH 0x7078

#endif
