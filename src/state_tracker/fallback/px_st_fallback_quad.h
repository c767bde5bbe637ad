/* SPDX-License-Identifier: MIT */

/* The quad that takes a call's pixels from a sheet through a user's program. */

#ifndef PX_ST_FALLBACK_QUAD_H
#define PX_ST_FALLBACK_QUAD_H

#include "cso_cache/cso_cache.h"

#include "state_tracker/fallback/px_st_fallback_shader.h"

/* How a quad's pixels along one axis lie on the sheet. */
struct px_st_quad_axis {
   int32_t first, texels; /* a bitmap's are counted in bits */
   int32_t zoom;          /* pixels for each texel */
   int32_t hidden_px;     /* of the first texel, before the area starts */
};

struct px_st_quad {
   enum px_st_texels texels;
   struct px_rect area;
   struct pipe_sampler_view *view;
   struct px_st_quad_axis x, y;
   bool high_bit_first;
   float scale[4], bias[4]; /* for texels that have yet to be scaled */
};

/* What one quad leaves for the next. */
struct px_st_quads {
   /* By how many attributes they have beyond the fog. */
   void *vertex_shaders[PX_ST_ATTRIBUTE_COUNT - PX_ST_ATTRIBUTE_FOG];
   struct cso_velems_state elements;
   struct pipe_sampler_view *bound_view;
   unsigned bound_slot;
   uint64_t texture_bindings; /* the driver's count, once that was bound */
};

/* `quads` starts as zeroes. */
void px_st_init_quads(struct px_st_quads *quads);
void px_st_release_quads(struct gl_context *ctx, struct px_st_quads *quads);

/* Returns false if memory ran out. */
bool px_st_draw_quad(struct gl_context *ctx, struct px_st_quads *quads,
                     const struct px_st_quad *quad,
                     const struct px_output *output);

#endif
