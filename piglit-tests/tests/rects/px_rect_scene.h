/* SPDX-License-Identifier: MIT */

/* A random scene around one draw of rectangles, or of something very like them.
 */

#ifndef PX_RECT_SCENE_H
#define PX_RECT_SCENE_H

#include <GL/gl.h>
#include <GL/glext.h>

#include "px_rng.h"

#define PX_MAX_WIDTH 448
#define PX_MAX_HEIGHT 320
#define PX_MAX_RECTS 3
#define PX_BACKGROUND 0.4f

/* What the driver is expected to do with the draw. */
enum px_series {
   PX_HITS,
   PX_MISSES,
   PX_MIXED,
   PX_FORMATS, /* a plain copy for each pair of a texture and a target */
   PX_SERIES_COUNT
};

enum px_miss {
   PX_NO_MISS,
   PX_MOVED_CORNER,
   PX_PERSPECTIVE,
   PX_SLOPED_DEPTH,
   PX_VARYING_COLOR,
   PX_DISCARD,
   PX_WRITTEN_DEPTH,
   PX_SWAPPED_COORDINATES,
   PX_MIPMAPPED_SHRINK,
   PX_FEEDBACK,
   PX_SQUARED_TEXEL,
   PX_MISS_COUNT
};

enum px_outline {
   PX_TRIANGLES,
   PX_STRIP,
   PX_FAN,
   PX_QUADS,
   PX_QUAD_STRIP,
   PX_POLYGON,
   PX_LARGE_TRIANGLE,
   PX_OUTLINE_COUNT
};

struct px_rect_format {
   const char *name;
   GLenum internal_format;
   const char *channels; /* that a shader sees, of those that are read back */
   int bits;             /* of its coarsest channel, or 0 for floats */
   bool is_plain;        /* llvmpipe decodes and stores it exactly */
};

/* The shader gives scale * texel[channel] + bias. In these strings, a channel
 * is one of "rgba01", and a factor is 1, 0, the vertex colour c, the uniform u,
 * its alpha o, its negative -, or the texel's alpha a.
 */
struct px_rect_shader {
   const char *name;
   const char *color; /* GLSL, or NULL for fixed function */
   const char *channels, *scale, *bias;
   enum {
      PX_SAMPLES,
      PX_FETCHES,
      PX_FETCHES_AT_PIXEL
   } lookup;
};

/* What llvmpipe compiles code for, and so is kept for many scenes. */
struct px_rect_state {
   enum px_miss miss;
   int width, height, samples;
   const struct px_rect_format *target; /* NULL for the window */
   GLenum depth_format;
   bool has_two_targets;

   const struct px_rect_shader *shader;
   bool is_mediump; /* in GLSL ES, which llvmpipe runs on halves */
   const struct px_rect_format *texture;
   GLenum texture_target, min_filter, mag_filter, wraps[2];
   int texture_width, texture_height;
   char swizzle[5];

   bool blends;
   GLenum blend[4], blend_equation;
   GLenum depth_func, alpha_func, logic_op; /* 0 for off */
   GLenum stencil_funcs[2], stencil_ops[2]; /* front and back */
   bool writes_depth, offsets_depth, clamps_depth, counts;
   bool is_flat, first_provokes, lacks_multisampling;
   unsigned color_mask;
};

/* Corner 0 is at x[0], y[0], in pixels, and shows s[0], t[0], in texels. */
struct px_rect_draw {
   float x[2], y[2], s[2], t[2], color[4];
};

struct px_rect_scene {
   struct px_rect_state state;
   uint64_t state_number;
   struct px_rng rng; /* for what is not worth writing down */

   enum px_outline outline;
   int count;
   struct px_rect_draw rects[PX_MAX_RECTS];
   bool is_indexed, has_neighbours, clears, is_whole_zoom, changes_texture;
   float z, w, corner_shift, uniform[4], alpha_reference;
   int viewport[4], scissor[4]; /* the scissor is off if its width is 0 */
   GLenum culled;
};

struct px_rect_picture {
   uint32_t count;
   float color[PX_MAX_WIDTH * PX_MAX_HEIGHT][4];
   uint32_t depth[PX_MAX_WIDTH * PX_MAX_HEIGHT];
   uint8_t stencil[PX_MAX_WIDTH * PX_MAX_HEIGHT];
};

/* px_rect_random.c */
void px_generate_scene(struct px_rect_scene *scene, enum px_series series,
                       uint64_t seed, uint64_t number, uint64_t per_state);
void px_print_scene(const struct px_rect_scene *scene);

static inline bool
px_scene_filters(const struct px_rect_state *state)
{
   return state->shader->lookup == PX_SAMPLES &&
          (state->mag_filter == GL_LINEAR || state->min_filter != GL_NEAREST);
}

/* px_rect_draw.c. The texels are as glGetTexImage gives them, in floats. */
void px_draw_scene(const struct px_rect_scene *scene,
                   struct px_rect_picture *picture);
const float *px_scene_texels(void);

/* px_rect_judge.c: prints what is wrong, if anything. */
bool px_judge_scene(const struct px_rect_scene *scene,
                    const struct px_rect_picture *ours,
                    const struct px_rect_picture *llvmpipes);

#endif
