/* SPDX-License-Identifier: MIT */

/* What glCopyPixels shares with glDrawPixels. */

#ifndef PX_ST_DRAW_H
#define PX_ST_DRAW_H

#include "state_tracker/base/px_tracker.h"

/* Completes a draw or a copy from the GL state, and issues it. */
void px_st_issue_draw(struct gl_context *ctx, enum px_data data,
                      struct px_draw *draw, const char *call);

#endif
