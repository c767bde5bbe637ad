/* SPDX-License-Identifier: MIT */

/* From options to workloads, and from workloads to a run. */

#ifndef PX_BENCH_SESSION_H
#define PX_BENCH_SESSION_H

#include <stdio.h>

#include "options.h"

struct px_agenda {
   struct px_job {
      struct px_workload workload;
      struct px_size run_size;
   } * jobs;
   int count;
};

/* agenda.c. Exits if a filter matches nothing. The caller frees the jobs. */
struct px_agenda px_make_agenda(const struct px_options *options);

/* machine.c: the date, the CPU, the kernel and the variables that matter. */
void px_describe_machine(struct px_run *run);

/* session.c. Rows go to `table`, if given, as they are measured. Returns false
 * if a worker failed or pictures differ.
 */
bool px_measure_agenda(const struct px_options *options,
                       const struct px_agenda *agenda, FILE *table,
                       struct px_run *run);

#endif
