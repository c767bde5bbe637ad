/* SPDX-License-Identifier: MIT */

/* PIXELPIPE_DEBUG and PIXELPIPE_CPU, read once for the process. */

#ifndef PX_OPTIONS_H
#define PX_OPTIONS_H

#include "kernels/px_kernels.h"

enum px_debug_flag {
   PX_DEBUG_PLAN = 1 << 0,
   PX_DEBUG_STATS = 1 << 1,
   PX_DEBUG_STRICT = 1 << 2,
   PX_DEBUG_NOSIMPLIFY = 1 << 3,
   PX_DEBUG_NOQUEUE = 1 << 4,
   PX_DEBUG_KERNELS = 1 << 5,
   PX_DEBUG_NORECTS = 1 << 6,
};

unsigned px_debug_flags(void);
enum px_tier px_chosen_tier(void);

#endif
