/* SPDX-License-Identifier: MIT */

/* A process that measures one column, and sleeps between requests. */

#ifndef PX_BENCH_WORKER_H
#define PX_BENCH_WORKER_H

#include "px_child.h"
#include "trial.h"

struct px_worker {
   const char *column;
   double timeout_s;
   struct px_child child; /* started on demand, and again after a failure */
   const struct px_workload *workload;
   struct px_worker_reply {
      char error[PX_TEXT_B];
      char version[PX_TEXT_B];
      double memory_MiB;
      size_t picture_count; /* of the values that follow the reply */
      struct px_round round;
   } reply; /* to the last request */
};

/* Each of these says what went wrong, and stops the process, before it returns
 * false.
 */
bool px_worker_open(struct px_worker *worker,
                    const struct px_workload *workload);
bool px_worker_picture(struct px_worker *worker, struct px_picture *picture);
bool px_worker_round(struct px_worker *worker, double budget_ms);
bool px_worker_close(struct px_worker *worker);
bool px_worker_stop(struct px_worker *worker);

#endif
