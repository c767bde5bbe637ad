/* SPDX-License-Identifier: MIT */

/* A whole frame, drawn by a real library into the current context and read
 * back. Each is a module of its own, so the benchmark links none of the
 * libraries. The client tests draw the same frames.
 */

#ifndef PX_BENCH_FRAME_H
#define PX_BENCH_FRAME_H

#include <stdbool.h>
#include <stdint.h>

struct px_frame {
   /* Returns NULL, or why it failed. close() follows either way. */
   const char *(*open)(const char *variant, int width, int height);

   /* Fills gap-free RGB bytes and, if reads_depth, floats; bottom row first. */
   void (*play)(uint8_t *rgb, float *depths);
   void (*close)(void);
   bool reads_depth;
};

/* What each module exports. */
extern const struct px_frame px_frame;

#endif
