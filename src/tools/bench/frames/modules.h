/* SPDX-License-Identifier: MIT */

#ifndef PX_BENCH_MODULES_H
#define PX_BENCH_MODULES_H

#include "frames/frame.h"

bool px_has_module(const char *name);

/* Returns NULL, or why it failed. The module stays loaded. */
const char *px_load_module(const char *name, const struct px_frame **frame);

#endif
