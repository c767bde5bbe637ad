/* SPDX-License-Identifier: MIT */

/* The planner: from a key to ops. */

#ifndef PX_PLANNER_H
#define PX_PLANNER_H

#include "pipeline/ops/px_program.h"

/* The naive program for a key. */
void px_program_build(struct px_program *p, const struct px_key *key,
                      const struct px_maps *maps);

#endif
