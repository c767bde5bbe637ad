/* SPDX-License-Identifier: MIT */

/* The texels of a sheet. */

#ifndef PX_ST_FALLBACK_FORMAT_H
#define PX_ST_FALLBACK_FORMAT_H

#include "state_tracker/base/px_st_layout.h"

/* Also gives the layout to convert the pixels to. */
enum pipe_format px_st_choose_sheet_format(const struct px_draw *draw,
                                           struct px_rect area,
                                           struct px_layout_memo *memo,
                                           struct px_layout *layout);

/* Whether the sheet takes the colours as they are, for the shader to scale. */
bool px_st_shader_scales(const struct px_draw *draw);

#endif
