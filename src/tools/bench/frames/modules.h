/* SPDX-License-Identifier: MIT */

/* Loads the frames of real libraries, where the build made them. */

#ifndef PX_BENCH_MODULES_H
#define PX_BENCH_MODULES_H

#include "frame.h"

bool px_has_module(const char *name);

/* Returns NULL, or why it failed. The module stays loaded. */
const char *px_load_module(const char *name, const struct px_frame **frame);

#endif
