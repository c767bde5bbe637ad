/* SPDX-License-Identifier: MIT */

/* Telling of a fallback. */

#ifndef PX_ST_FALLBACK_NOTE_H
#define PX_ST_FALLBACK_NOTE_H

#include "state_tracker/base/px_tracker.h"

/* Counts a fallback, and tells the debug output. */
void px_st_note_fallback(struct gl_context *ctx, enum px_fallback reason);

#endif
