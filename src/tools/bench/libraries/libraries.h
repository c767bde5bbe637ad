/* SPDX-License-Identifier: MIT */

/* What the drivers are measured against outside GL: memcpy, libyuv, pixman. */

#ifndef PX_BENCH_LIBRARIES_H
#define PX_BENCH_LIBRARIES_H

#include "library.h"

/* Those of this build, then NULL. */
extern const struct px_library *const px_libraries[];

/* Returns NULL for any other name, which is then a driver's. */
const struct px_library *px_library(const char *name);

#endif
