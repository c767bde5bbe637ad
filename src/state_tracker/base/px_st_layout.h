/* SPDX-License-Identifier: MIT */

/* GL's formats and types as layouts. */

#ifndef PX_ST_LAYOUT_H
#define PX_ST_LAYOUT_H

#include "state_tracker/base/px_tracker.h"

/* The layout of the last format and type, which seldom change. */
struct px_layout_memo {
   GLenum format, type;
   bool swap_bytes;
   struct px_layout layout;
};

/* NULL for the few that Mesa lets pass but GL does not have. */
const struct px_layout *px_st_client_layout(struct px_layout_memo *memo,
                                            GLenum format, GLenum type,
                                            bool swap_bytes);

#endif
