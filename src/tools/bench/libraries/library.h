/* SPDX-License-Identifier: MIT */

/* One library as a contender, and the frame that all of them work on. */

#ifndef PX_BENCH_LIBRARY_H
#define PX_BENCH_LIBRARY_H

#include "stage/stage.h"

#define PX_FLOOR_NAME "memcpy"

struct px_library {
   const char *name;
   const char *(*version)(void);
   bool (*can_do)(const struct px_workload *workload);
   struct px_contender contender;
};

extern const struct px_library px_libyuv, px_pixman, px_memcpy;

/* A conversion library works on a BGRA frame, in place of a render target. */
bool px_suits_frame(const struct px_workload *workload, unsigned allowed_modes);
const char *px_open_frame(struct px_stage *stage);
void px_close_frame(struct px_stage *stage);

#endif
