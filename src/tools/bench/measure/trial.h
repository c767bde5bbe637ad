/* SPDX-License-Identifier: MIT */

/* Runs one workload in this process, and measures it. */

#ifndef PX_BENCH_TRIAL_H
#define PX_BENCH_TRIAL_H

#include "results/results.h"
#include "stage/stage.h"

#define PX_MAX_ROUND_SAMPLES 200

struct px_trial {
   const struct px_contender *contender; /* NULL when closed */
   struct px_stage stage;
   int runs;  /* of the workload, so far */
   int batch; /* runs in one sample */
};

struct px_round {
   int count;
   double samples_ms[PX_MAX_ROUND_SAMPLES];
};

/* Commits the process to a column: "llvmpipe", "pixelpipe:avx2", "memcpy". */
void px_become(const char *column);

/* Sets a workload up and runs it twice, once with each image. Returns NULL, or
 * what went wrong. `memory_MiB` is negative if the system cannot tell.
 */
const char *px_open_trial(struct px_trial *trial, const char *column,
                          const struct px_workload *workload,
                          double *memory_MiB);

/* Names the renderer or the library behind an open trial. */
void px_describe_trial(const struct px_trial *trial, const char *column,
                       char text[PX_TEXT_B]);

/* Of a driver's trial. The caller frees the values. */
struct px_picture px_trial_picture(const struct px_trial *trial);

/* Runs the workload `count` times, and returns the mean. */
double px_run_trial_ms(struct px_trial *trial, int count);

/* Warms up and then samples, for about `budget_ms` in all. */
void px_time_round(struct px_trial *trial, double budget_ms,
                   struct px_round *round);

void px_close_trial(struct px_trial *trial);

#endif
