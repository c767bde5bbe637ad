/* SPDX-License-Identifier: MIT */

/* How the sweeps draw a workload and spell out its name. A value that a list
 * has more often is drawn more often.
 */

#ifndef PX_BENCH_CHOICES_H
#define PX_BENCH_CHOICES_H

#include "support/support.h"
#include "workload.h"

#define PICK(state, array) ((array)[px_random_below(state, PX_COUNT(array))])
#define NAME(workload, ...) px_append((workload)->name, PX_NAME_B, __VA_ARGS__)

static inline bool
chance(uint64_t *state, int percent)
{
   return px_random_below(state, 100) < percent;
}

void px_choose_pixel_call(struct px_workload *workload, uint64_t *state);
void px_choose_corner(struct px_workload *workload, uint64_t *state);
void px_choose_surface_call(struct px_workload *workload, uint64_t *state);
void px_choose_quad(struct px_workload *workload, uint64_t *state);

#endif
