/* SPDX-License-Identifier: MIT */

/* What the drivers are measured against outside GL: memcpy, libyuv, pixman. */

#ifndef PX_BENCH_LIBRARIES_H
#define PX_BENCH_LIBRARIES_H

#include "stage.h"

#define PX_FLOOR_NAME "memcpy"

struct px_library {
   const char *name;
   const char *(*version)(void);
   bool (*can_do)(const struct px_workload *workload);
   struct px_contender contender;
};

/* Those of this build, then NULL. */
extern const struct px_library *const px_libraries[];

extern const struct px_library px_libyuv, px_pixman;

/* Returns NULL for any other name, which is then a driver's. */
const struct px_library *px_library(const char *name);

/* A conversion library works on a BGRA frame, in place of a render target. */
bool px_suits_frame(const struct px_workload *workload, unsigned allowed_modes);
const char *px_open_frame(struct px_stage *stage);
void px_close_frame(struct px_stage *stage);

#endif
