/* SPDX-License-Identifier: MIT */

/* Whether the caller has the stack to run shaders. */

#ifndef PX_STACK_H
#define PX_STACK_H

#include <stdbool.h>

/* Whether nearly as much is free as on a thread of llvmpipe's. */
bool px_stack_is_ample(void);

#endif
