/* SPDX-License-Identifier: MIT */

/* The GL state behind each bit of px_workload::modes. */

#ifndef PX_BENCH_MODES_H
#define PX_BENCH_MODES_H

#include "stage/stage.h"

void px_set_modes(const struct px_stage *stage);

#endif
