/* SPDX-License-Identifier: MIT */

/* Triangles that make up a screen-aligned rectangle, which the seam finds after
 * vertex processing and offers to the rooms above. Rows are as in memory.
 */

#ifndef PX_GEOMETRY_H
#define PX_GEOMETRY_H

#include "driver/base/px_stats.h"
#include "driver/llvmpipe/px_host.h"

struct nir_shader;

#define PX_MAX_INPUTS 16

/* The most that rounding to a float changes a number by, as a part of it. */
#define PX_ROUNDING 0x1p-24

/* At the centre of pixel (x, y), llvmpipe's value is within `error` of
 * at_0 + per_x * x + per_y * y.
 */
struct px_linear {
   double at_0, per_x, per_y, error;
};

/* A channel of an input of the fragment shader. */
struct px_input {
   enum {
      PX_INPUT_UNKNOWN,
      PX_INPUT_CONSTANT,
      PX_INPUT_LINEAR
   } kind;
   uint32_t bits;
   struct px_linear linear;
};

struct px_geometry {
   const void *shader; /* what the px_analyse_function gave */

   /* The pixels in which each sample is covered, and a box around those. */
   struct px_rect covered[PX_MAX_SAMPLES], area;
   float depth;
   unsigned faces; /* PIPE_FACE_*: its triangles may show both */
   bool is_multisampled;

   /* llvmpipe may draw it in fixed point, with its linear rasteriser. */
   bool is_loose;
   unsigned input_count;
   struct px_input inputs[PX_MAX_INPUTS][4];
};

/* Gives memory that is a ralloc child of the shader, or NULL if the shader is
 * sure to be of no use.
 */
typedef void *px_analyse_function(struct nir_shader *shader);

/* Draws the rectangle, or says why not. The bound state is that of its face. */
typedef enum px_refusal px_take_function(struct px_host *host,
                                         const struct px_geometry *geometry);

/* px_batches.c */

/* If memory runs out, llvmpipe draws everything. */
void px_watch_geometry(struct px_host *host, px_analyse_function *analyse,
                       px_take_function *take);

/* The rest is for use within a px_take_function. */

/* Gives llvmpipe the triangles that come before the rectangle. */
void px_catch_up(struct px_host *host);

/* Has the scene hold the bound textures until it is drawn. */
bool px_hold_textures(struct px_host *host);

/* Has llvmpipe draw a part of the rectangle, which is not multisampled. */
void px_leave_part(struct px_host *host, struct px_rect part);

/* px_bindings.c */

/* A 2D texture, at the first level of its view. */
struct px_texture {
   const struct pipe_sampler_view *view;
   struct px_image image;
   bool has_more_levels;
};

/* These give false or NULL where there is no such thing. */
bool px_bound_texture(const struct px_host *host, unsigned unit,
                      struct px_texture *texture);
const struct pipe_sampler_state *px_bound_sampler(const struct px_host *host,
                                                  unsigned unit);
bool px_bound_uniform(const struct px_host *host, uint32_t buffer,
                      uint32_t offset_B, uint32_t *bits);

#endif
