/* SPDX-License-Identifier: MIT */

/* Workloads that are one call. */

#ifndef PX_BENCH_CALLS_H
#define PX_BENCH_CALLS_H

#include "stage/stage.h"

void px_prepare_call(struct px_stage *stage);
void px_make_call(struct px_stage *stage);
void px_draw_small_rectangle(void);

#endif
