/* SPDX-License-Identifier: MIT */

/* What a shader comes to over one rectangle, with its uniforms and inputs. */

#ifndef PX_FORMULA_H
#define PX_FORMULA_H

#include "driver/llvmpipe/px_geometry.h"
#include "driver/rects/px_shader.h"

#define PX_NO_CHANNEL 4

/* A texture whose format the pipeline reads. */
struct px_texels {
   struct px_texture texture;
   struct px_layout layout;

   /* What the shader sees: a channel of the layout, or PIPE_SWIZZLE_0 or _1. */
   uint8_t swizzle[4];
   float least, most; /* that a channel can be */
};

/* Each channel of the colour is scale * texel[channel] + bias. */
struct px_formula {
   uint8_t channels[4]; /* as in px_texels::swizzle; 1 only to premultiply */
   float scale[4], bias[4];
   float error;        /* that llvmpipe's halves may add */
   bool premultiplies; /* the texel's red, green and blue, by channels[3] */
   bool clamps;        /* the result, to [0, 1] */

   /* The rest is set only if there is a lookup. */
   const struct px_sampling *lookup;
   struct px_texels texels;
   struct px_linear coords[2];
   int32_t offsets[2];
   float lod;
};

static inline bool
px_is_tinted(const struct px_formula *f, unsigned channel)
{
   return f->channels[channel] != PX_NO_CHANNEL &&
          (f->scale[channel] != 1 || f->bias[channel] != 0 ||
           (f->premultiplies && channel != PX_ALPHA));
}

/* The bounds of llvmpipe's values over an area. */
static inline void
px_linear_range(const struct px_linear *l, struct px_rect area, double *least,
                double *most)
{
   const double middle = l->at_0 + l->per_x * (area.x0 + area.x1 - 1) / 2 +
                         l->per_y * (area.y0 + area.y1 - 1) / 2;
   const double reach = fabs(l->per_x) * (area.x1 - area.x0 - 1) / 2 +
                        fabs(l->per_y) * (area.y1 - area.y0 - 1) / 2 + l->error;

   *least = middle - reach;
   *most = middle + reach;
}

/* px_formula.c. `colors` are the nodes of the colour, or NULL if none matters.
 */
enum px_refusal px_find_formula(const struct px_host *host,
                                const struct px_geometry *geometry,
                                const px_node_id *colors,
                                struct px_formula *formula);

/* px_rounding.c: returns false if llvmpipe's rounding would take its colour too
 * far from the formula's. May change the formula to follow it.
 */
bool px_match_rounding(const struct px_host *host, bool filters,
                       struct px_formula *formula);

/* px_exact.c: whether the formula is sure to meet the bound fragment operations
 * as llvmpipe's colour would.
 */
enum px_refusal px_check_fragment_ops(const struct px_host *host,
                                      const struct px_geometry *geometry,
                                      const struct px_formula *formula,
                                      bool filters);

#endif
