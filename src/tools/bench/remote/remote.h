/* SPDX-License-Identifier: MIT */

/* Plays a workload in a program of frames/, which inherits the driver. */

#ifndef PX_BENCH_REMOTE_H
#define PX_BENCH_REMOTE_H

#include "stage/stage.h"

/* If the program fails once it is open, this process says so and exits. */
extern const struct px_contender px_remote_contender;

#endif
