/* SPDX-License-Identifier: MIT */

/* Fixed-function texturing, colour sum and fog. */

#ifndef PX_ST_SHADING_H
#define PX_ST_SHADING_H

#include "state_tracker/base/px_tracker.h"

/* From the raster state. Gives no stages if they change nothing. */
void px_st_build_shading(struct gl_context *ctx, struct px_shading *shading);

#endif
