/* SPDX-License-Identifier: MIT */

/* What happens to pixels between their source and their target. */

#ifndef PIXELPIPE_STATE_H
#define PIXELPIPE_STATE_H

#include "pixelpipe/layout.h"

#define PX_MAX_MAP_SIZE 256
#define PX_MAX_SHADING_STAGES 10 /* eight texture units, colour sum, fog */

/* What the source holds, and so what becomes of it. */
enum px_data {
   PX_DATA_COLOR,           /* colours or colour indices */
   PX_DATA_BITMAP,          /* which fragments of the raster colour exist */
   PX_DATA_DEPTH_FRAGMENTS, /* depths for fragments of the raster colour */
   PX_DATA_DEPTH_TO_RGBA,   /* depth and stencil bytes, seen as a colour */
   PX_DATA_DEPTH_TO_BGRA,
   PX_DATA_SOLID, /* no image: every fragment has the raster colour */

   /* These are stored under the write masks, and make no fragments. */
   PX_DATA_DEPTH,
   PX_DATA_STENCIL,
   PX_DATA_DEPTH_STENCIL,
   PX_DATA_CONSTANT, /* no image: the raster colour's bytes are a stored pixel
                      */
};

static inline bool
px_data_makes_fragments(enum px_data data)
{
   return data < PX_DATA_DEPTH;
}

static inline bool
px_data_has_image(enum px_data data)
{
   return data != PX_DATA_SOLID && data != PX_DATA_CONSTANT;
}

/* The modes of glPixelTransfer that bear on one call. Compared as memory. */
struct px_transfer {
   float scale[4], bias[4]; /* RGBA, or depth in the first */
   int32_t index_shift, index_offset;
   uint8_t scaled; /* otherwise scale and bias are zero and unused */
   uint8_t mapped;
   uint8_t clamp_color; /* to [0, 1], whatever range the target has */
   uint8_t verbatim;    /* between equal layouts, the bits are kept */
};

/* The four maps that give R, G, B and A, or one that gives an index. */
struct px_maps {
   const float *entries[4];
   unsigned size[4]; /* 0 for a map that is absent */
};

/* Image cell n spans origin + zoom * n to origin + zoom * (n + 1). */
struct px_axis {
   double origin, zoom;
};

struct px_placement {
   struct px_axis x, y;
};

enum px_shading_source {
   PX_SHADING_ZERO,
   PX_SHADING_PREVIOUS,
   PX_SHADING_PREVIOUS_ALPHA,
   PX_SHADING_PRIMARY,
   PX_SHADING_PRIMARY_ALPHA,
};

/* Per channel: source * scale + offset. */
struct px_shading_operand {
   uint8_t source[4]; /* enum px_shading_source */
   float scale[4], offset[4];
};

/* With operands a to d: (a * b + c * d + bias) * gain. A dot product puts the
 * sum of red, green and blue in the first `dot_channels` before the gain.
 */
struct px_shading_stage {
   struct px_shading_operand operands[4];
   float bias[4], gain[4];
   uint8_t dot_channels; /* 0, 3 or 4 */
   bool clamp;           /* to [0, 1] */
};

/* Fixed-function texturing, colour sum and fog. All fragments of a call share
 * one texture coordinate and fog distance, so texels and fog are constants.
 */
struct px_shading {
   unsigned stage_count;
   struct px_shading_stage stages[PX_MAX_SHADING_STAGES];
};

/* What goes to a buffer of colour indices. */
enum px_indexing {
   PX_NOT_INDEXED,
   PX_INDEX_FRAGMENTS,
   PX_INDEX_CLEAR, /* meets no test, and no query counts it */
};

/* The truth table that keeps the source. */
#define PX_LOGIC_COPY 0xc

/* What depth clamping confines fragments to. Zeroes stand for no limits, so a
 * range that starts at 0 has a negative `low`.
 */
struct px_depth_limits {
   float low, high;
};

/* What fragments take from the raster position. */
struct px_raster {
   float color[4]; /* an index is red, in 255ths */
   float depth;
};

#endif
