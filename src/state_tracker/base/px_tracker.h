/* SPDX-License-Identifier: MIT */

/* What every room of the state tracker starts from. */

#ifndef PX_TRACKER_H
#define PX_TRACKER_H

#include "main/mtypes.h"
#include "pixelpipe/entry_points.h"
#include "pixelpipe/hooks.h"

/* gl_context::px. Each part is described by the header of its owner. */
struct px_tracker {
   struct px_context *driver;
   struct px_st_client *client;
   struct px_shading *shading;
   struct px_st_index *index;
   struct px_st_fallback *fallback; /* made on first use */
};

static const struct px_placement px_st_in_place = {{0, 1}, {0, 1}};

/* Mesa's derived flag is off wherever its drivers can do without the clamp, but
 * texturing and the alpha test come before the target's own.
 */
static inline bool
px_st_clamps_fragments(const struct gl_context *ctx)
{
   return ctx->Color.ClampFragmentColor == GL_FIXED_ONLY
             ? ctx->DrawBuffer->_AllColorBuffersFixedPoint
             : ctx->Color.ClampFragmentColor;
}

#endif
