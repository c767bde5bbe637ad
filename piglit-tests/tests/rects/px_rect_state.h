/* SPDX-License-Identifier: MIT */

/* Within the drawing of a scene: its objects and its GL state. */

#ifndef PX_RECT_STATE_H
#define PX_RECT_STATE_H

#include "px_rect_scene.h"

struct px_rect_objects {
   uint64_t state_number;
   GLuint program, texture, framebuffer, resolved, buffers[5];
   int buffer_count;
   float texels[4 * PX_MAX_WIDTH * PX_MAX_HEIGHT];
   float stored_texels[4 * PX_MAX_WIDTH * PX_MAX_HEIGHT];
};

static inline bool
px_has_stencil(const struct px_rect_state *state)
{
   return state->depth_format == GL_DEPTH24_STENCIL8 ||
          state->depth_format == GL_DEPTH32F_STENCIL8;
}

/* Makes them, unless the last scene had the same state. */
const struct px_rect_objects *
px_scene_objects(const struct px_rect_scene *scene);

/* Makes and binds the texture anew. */
void px_load_texture(const struct px_rect_state *state);
void px_apply_scene_state(const struct px_rect_scene *scene);

#endif
