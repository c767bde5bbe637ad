/* SPDX-License-Identifier: MIT */

/* The quad's shaders, and what they take. */

#ifndef PX_ST_FALLBACK_SHADER_H
#define PX_ST_FALLBACK_SHADER_H

#include "state_tracker/base/px_tracker.h"

/* What a sheet's texels are to the fragments. */
enum px_st_texels {
   PX_ST_TEXELS_COLOR = 1,
   PX_ST_TEXELS_DEPTH,
   PX_ST_TEXELS_BITS, /* eight to a texel */

   /* Colours that have yet to be scaled and biased, and perhaps clamped. */
   PX_ST_TEXELS_TO_SCALE = 5,
   PX_ST_TEXELS_TO_SCALE_AND_CLAMP,
};

/* The vertex attributes of the quad, each of four floats. */
enum px_st_attribute {
   /* These two differ between the corners. */
   PX_ST_ATTRIBUTE_POSITION, /* in Gallium's window coordinates */
   PX_ST_ATTRIBUTE_CELL, /* x and y on the sheet; 7 if high bits come first */

   PX_ST_ATTRIBUTE_CELL_BOUNDS, /* the first x and y, and the last */
   PX_ST_ATTRIBUTE_COLOR,
   PX_ST_ATTRIBUTE_SECONDARY_COLOR,
   PX_ST_ATTRIBUTE_FOG,
   PX_ST_ATTRIBUTE_TEXCOORD,
   PX_ST_ATTRIBUTE_SCALE = PX_ST_ATTRIBUTE_TEXCOORD + MAX_TEXTURE_COORD_UNITS,
   PX_ST_ATTRIBUTE_BIAS,
   PX_ST_ATTRIBUTE_COUNT,
};

/* Both return a Gallium shader, or NULL if memory ran
 * out. The vertex shader is the caller's. The fragment shader belongs to the
 * current fragment program, and reads the sheet from px_st_sheet_slot().
 */
void *px_st_create_quad_shader(struct gl_context *ctx,
                               unsigned attribute_count);
void *px_st_get_program_variant(struct gl_context *ctx,
                                enum px_st_texels texels);

static inline unsigned
px_st_sheet_slot(const struct gl_program *program)
{
   return util_last_bit(program->SamplersUsed);
}

#endif
