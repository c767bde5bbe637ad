/* SPDX-License-Identifier: MIT */

/* What colour-index mode offers the calls. Its hooks are in hooks.h. */

#ifndef PX_ST_INDEX_H
#define PX_ST_INDEX_H

#include "state_tracker/base/px_tracker.h"

#define PX_INDEX_COUNT 256

struct px_st_index {
   float raster, pushed[MAX_ATTRIB_STACK_DEPTH];
};

#define PX_ST_INITIAL_INDEX ((struct px_st_index){.raster = 1})

/* No window of one channel is made but for colour indices. */
static inline bool
px_st_holds_indices(const struct gl_framebuffer *fb)
{
   return unlikely(!fb->Visual.greenBits) && fb->Visual.redBits && !fb->Name;
}

static inline bool
px_st_are_indices(const struct px_pixels *pixels)
{
   return pixels->surface.resource
             ? pixels->surface.channels == PX_INDEX_CHANNEL
             : pixels->layout.fields[0].role == PX_INDEX;
}

/* For a framebuffer that holds indices. */
struct px_index_output px_st_index_output(const struct gl_context *ctx);
void px_st_prepare_index_output(const struct gl_context *ctx,
                                struct px_output *output);

/* The transfer of indices that stay indices. */
void px_st_index_conversion(const struct gl_context *ctx, enum px_data data,
                            struct px_conversion *conversion);

#endif
