/* SPDX-License-Identifier: MIT */

/* Textures that take the pixels of the calls that llvmpipe shades. */

#ifndef PX_ST_FALLBACK_SHEET_H
#define PX_ST_FALLBACK_SHEET_H

#include "state_tracker/base/px_tracker.h"

#define PX_ST_SHEET_COUNT 4

/* A texture that stays mapped and is filled shelf by shelf. Draws that are
 * still pending read only the parts filled before, so filling never waits.
 */
struct px_st_sheet {
   struct pipe_sampler_view *view;
   struct pipe_transfer *transfer;
   uint8_t *map;
   struct px_rect shelf; /* what is free of the last shelf */
   uint64_t last_use;
};

struct px_st_sheets {
   struct px_st_sheet sheets[PX_ST_SHEET_COUNT];
   uint64_t use_count;
};

/* The part of a sheet that one call has to itself. */
struct px_st_patch {
   struct pipe_sampler_view *view;
   struct px_image image; /* its rect is in the sheet's texels */
};

/* Returns false if memory ran out. */
bool px_st_reserve_patch(struct pipe_context *pipe, struct px_st_sheets *sheets,
                         enum pipe_format format, int32_t width_px,
                         int32_t height_px, struct px_st_patch *patch);
void px_st_release_sheets(struct pipe_context *pipe,
                          struct px_st_sheets *sheets);

#endif
