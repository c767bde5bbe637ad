/* SPDX-License-Identifier: MIT */

/* Times an agenda in a worker for each column, or one trial in this process. */

#ifndef PX_BENCH_SESSION_H
#define PX_BENCH_SESSION_H

#include <stdio.h>

#include "agenda/agenda.h"
#include "trial.h"

/* Rows go to `table`, if given, as they are measured. Returns false
 * if a worker failed or pictures differ.
 */
bool px_measure_agenda(const struct px_options *options,
                       const struct px_agenda *agenda, FILE *table,
                       struct px_run *run);

#endif
