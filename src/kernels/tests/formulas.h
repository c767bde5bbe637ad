/* SPDX-License-Identifier: MIT */

/* Checks of kernels against mathematics, which share no code with them. */

#ifndef PX_FORMULAS_H
#define PX_FORMULAS_H

#include "kernels/px_families.h"
#include "kernels/tests/unit_test.h"

/* The pixels in one call: a multiple of every tier's block. */
#define PX_BATCH_PX 256

struct px_formula {
   const char *claim;
   void (*check)(const struct px_kernels *kernels);
};

/* Each list ends with an empty entry. */
extern const struct px_formula px_filter_formulas[];
extern const struct px_formula px_fixed_point_formulas[];
extern const struct px_formula px_small_float_formulas[];

static inline void
px_run_batch(const struct px_kernels *kernels, enum px_kernel kernel,
             const union px_args *args, void *out, const void *a, const void *b)
{
   kernels->span[kernel](args, out, a, b, NULL, PX_BATCH_PX);
}

#endif
