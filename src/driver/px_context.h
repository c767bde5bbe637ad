/* SPDX-License-Identifier: MIT */

/* The driver's context: the entry points, on a context of llvmpipe's. */

#ifndef PX_CONTEXT_H
#define PX_CONTEXT_H

#include "pipe/p_screen.h"

struct pipe_context *px_create_context(struct pipe_screen *screen, void *priv,
                                       unsigned flags);

#endif
