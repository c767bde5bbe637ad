/* SPDX-License-Identifier: MIT */

/* A run as JSON. docs/benchmark.md defines the format. */

#ifndef PX_BENCH_SAVED_H
#define PX_BENCH_SAVED_H

#include <stdio.h>

#include "results/results.h"

#define PX_SAVED_FORMAT "pixelpipe-bench"

/* New members need no new version: readers skip what they do not know. */
#define PX_SAVED_VERSION 1

void px_save_run(FILE *out, const struct px_run *run);

/* Returns NULL, or what is wrong with the file, good until the next call. The
 * caller frees the results either way.
 */
const char *px_load_run(FILE *in, struct px_run *run);

#endif
