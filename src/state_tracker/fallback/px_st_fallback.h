/* SPDX-License-Identifier: MIT */

/* The parts of the fallback. A call's visible pixels go on a sheet, which is a
 * texture, and llvmpipe draws a quad with a variant of the user's program that
 * takes them from there.
 */

#ifndef PX_ST_FALLBACK_H
#define PX_ST_FALLBACK_H

#include "cso_cache/cso_cache.h"

#include "state_tracker/px_tracker.h"

#define PX_ST_SHEET_COUNT 4

/* What a sheet's texels are to the fragments. */
enum px_st_texels {
   PX_ST_TEXELS_COLOR = 1,
   PX_ST_TEXELS_DEPTH,
   PX_ST_TEXELS_BITS, /* eight to a texel */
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
   PX_ST_ATTRIBUTE_COUNT = PX_ST_ATTRIBUTE_TEXCOORD + MAX_TEXTURE_COORD_UNITS,
};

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
};

struct px_st_fallback {
   void *vertex_shaders[MAX_TEXTURE_COORD_UNITS + 1]; /* by texcoord count */
   struct cso_velems_state elements;
   struct px_st_sheets sheets;
   struct px_layout_memo sheet_layout;
   struct pipe_sampler_view *bound_view;
   unsigned bound_slot;
};

/* px_st_fallback_format.c: also gives the layout to convert the pixels to. */
enum pipe_format px_st_choose_sheet_format(const struct px_draw *draw,
                                           struct px_rect area,
                                           struct px_layout_memo *memo,
                                           struct px_layout *layout);

/* px_st_fallback_quad.c: both fail only if memory ran out. */
struct px_st_fallback *px_st_get_fallback(struct gl_context *ctx);
bool px_st_draw_quad(struct gl_context *ctx, const struct px_st_quad *quad,
                     const struct px_output *output);

/* px_st_fallback_sheet.c: the first returns false if memory ran out. */
bool px_st_reserve_patch(struct pipe_context *pipe, struct px_st_sheets *sheets,
                         enum pipe_format format, int32_t width_px,
                         int32_t height_px, struct px_st_patch *patch);
void px_st_release_sheets(struct pipe_context *pipe,
                          struct px_st_sheets *sheets);

/* px_st_fallback_shader.c: both return a Gallium shader, or NULL if memory ran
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
