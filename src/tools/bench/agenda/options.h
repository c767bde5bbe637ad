/* SPDX-License-Identifier: MIT */

/* The command line, checked and with its defaults filled in. */

#ifndef PX_BENCH_OPTIONS_H
#define PX_BENCH_OPTIONS_H

#include "results/results.h"

#define PX_MAX_SIZES 16
#define PX_MAX_TARGETS 16
#define PX_MAX_ROUNDS 100

/* The other columns are for memcpy, libyuv and pixman. */
#define PX_MAX_DRIVERS (PX_MAX_COLUMNS - 3)

struct px_options {
   char **words; /* the filters, or the files to compare */
   int word_count;

   char drivers[PX_MAX_DRIVERS][PX_LABEL_B]; /* as columns are named */
   int driver_count;
   bool with_libraries;

   struct px_size {
      int width, height;
   } sizes[PX_MAX_SIZES];
   int size_count;
   const struct px_bench_target *targets[PX_MAX_TARGETS];
   int target_count;
   const char *target_list; /* as it was typed, or NULL */

   enum px_family family;
   int sweep_count, combination, seed, worst_count;
   int rounds, round_ms, timeout_s;

   bool list, compare;
   int loop_count;
   const char *load_path, *json_path, *chart_path, *png_path;
};

/* Exits after --help, --version or a bad argument. */
void px_parse_options(struct px_options *options, int argc, char **argv);

#endif
