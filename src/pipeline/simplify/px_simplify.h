/* SPDX-License-Identifier: MIT */

/* The simplifier: from ops to fewer ops. */

#ifndef PX_SIMPLIFY_H
#define PX_SIMPLIFY_H

#include "pipeline/ops/px_program.h"

/* Rewrites a program for a tier, changing no bit of any result. */
void px_program_simplify(struct px_program *p, const struct px_kernels *tier);

#endif
