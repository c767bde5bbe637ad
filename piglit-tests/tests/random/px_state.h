/* SPDX-License-Identifier: MIT */

/* The reference's state in groups, each of which can be made random, given to
 * GL and printed on its own.
 */

#ifndef PX_STATE_H
#define PX_STATE_H

#include "px_ref.h"
#include "px_rng.h"

enum px_group {
   PX_GROUP_STORE,
   PX_GROUP_COLOR_SCALE,
   PX_GROUP_COLOR_MAPS,
   PX_GROUP_DEPTH_SCALE,
   PX_GROUP_INDEX_SHIFT,
   PX_GROUP_STENCIL_MAP,
   PX_GROUP_ZOOM,
   PX_GROUP_CLAMP,
   PX_GROUP_TEXTURES,
   PX_GROUP_COLOR_SUM,
   PX_GROUP_FOG,
   PX_GROUP_SCISSOR,
   PX_GROUP_MULTISAMPLE,
   PX_GROUP_ALPHA,
   PX_GROUP_STENCIL,
   PX_GROUP_DEPTH,
   PX_GROUP_BLEND,
   PX_GROUP_LOGIC_OP,
   PX_GROUP_SRGB,
   PX_GROUP_MASKS,
   PX_GROUP_PALETTE,
   PX_GROUP_RASTER,
   PX_GROUP_COUNT,
};

/* Sets of groups are bit masks. */
#define PX_GROUP(name) (1u << PX_GROUP_##name)
#define PX_ALL_GROUPS (PX_GROUP(COUNT) - 1)

/* The groups before this one are off in a new context, and can be turned on. */
#define PX_OPTIONAL_GROUP_COUNT PX_GROUP_PALETTE

/* Leaves the raster position's x and y to the caller. The size is that of the
 * framebuffer, for the scissor box.
 */
void px_state_randomize(struct px_ref_state *state, unsigned groups, int width,
                        int height, struct px_rng *rng);
void px_randomize_texture(struct px_ref_state *state, int unit,
                          struct px_rng *rng);

/* The storage modes go to both glPixelStore's pack and unpack sides, with the
 * one that `command` should ignore set to something else.
 */
void px_state_apply(const struct px_ref_state *state, unsigned groups,
                    enum px_ref_command command);

void px_state_print(const struct px_ref_state *state, unsigned groups);

#endif
