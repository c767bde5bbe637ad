/* SPDX-License-Identifier: MIT */

/* Rough times, in picoseconds for each pixel, on one core of a recent CPU. They
 * choose between ways to get the same bits, and how many threads to wake.
 */

#ifndef PX_COST_H
#define PX_COST_H

#include "kernels/px_kernels.h"

/* To read or write a byte that is not in the core's own cache. */
#define PX_MEMORY_BYTE_PS 14

/* `channels` is 0 for a kernel that does not work element by element. */
unsigned px_kernel_cost_ps(const struct px_kernels *tier, enum px_kernel kernel,
                           unsigned channels, unsigned in_B, unsigned out_B);

#endif
