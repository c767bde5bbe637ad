/* SPDX-License-Identifier: MIT */

/* Finds the frames of real libraries, where the build made them. */

#ifndef PX_BENCH_MODULES_H
#define PX_BENCH_MODULES_H

#include <limits.h>

#include "frame.h"

bool px_has_module(const char *name);

/* For a frame that is a program. Returns false if there is none. */
bool px_find_program(const char *name, char (*path)[PATH_MAX]);

/* Returns NULL, or why it failed. The module stays loaded. */
const char *px_load_module(const char *name, const struct px_frame **frame);

#endif
