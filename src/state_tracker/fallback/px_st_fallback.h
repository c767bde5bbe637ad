/* SPDX-License-Identifier: MIT */

/* The calls that llvmpipe or Mesa has to finish. Each is counted, with its
 * reason. This is the only header of the room that the calls need.
 */

#ifndef PX_ST_FALLBACK_H
#define PX_ST_FALLBACK_H

#include "state_tracker/base/px_tracker.h"

/* A user's program must shade the fragments. The Gallium
 * state that px_st_prepare_output() covers is valid. Both return false if
 * memory ran out.
 */
bool px_st_fallback_draw(struct gl_context *ctx, const struct px_draw *draw);
bool px_st_fallback_bitmap(struct gl_context *ctx,
                           const struct px_bitmap *bitmap);
void px_st_fallback_destroy(struct gl_context *ctx);

/* Finishes a request whose source (if it `packs`) or target
 * is at (x, y) in a compressed slice. All slices of a call share *space, which
 * starts as NULL and is the caller's to free. Returns false if memory ran out.
 */
bool px_st_move_compressed(struct gl_context *ctx,
                           struct gl_texture_image *image, int x, int y,
                           int slice, bool packs,
                           struct px_texel_request *whole, uint8_t **space);

#endif
