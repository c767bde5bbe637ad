/* SPDX-License-Identifier: MIT */

/* What a command line asks for: its options, and the workloads that follow. */

#ifndef PX_BENCH_AGENDA_H
#define PX_BENCH_AGENDA_H

#include "options.h"

struct px_agenda {
   struct px_job {
      struct px_workload workload;
      struct px_size run_size;
   } * jobs;
   int count;
};

/* Exits if a filter matches nothing. The caller frees the jobs. */
struct px_agenda px_make_agenda(const struct px_options *options);

#endif
