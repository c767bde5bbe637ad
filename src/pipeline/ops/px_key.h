/* SPDX-License-Identifier: MIT */

/* Everything that a plan depends on. Positions, zoom factors, the raster colour
 * and depth are not here: they come with each job. So do texels and fog, unless
 * they are a tint.
 */

#ifndef PX_KEY_H
#define PX_KEY_H

#include <string.h>

#include "pipeline/ops/px_tint.h"

#define PX_MAX_SAMPLES 4

/* Bit 0 passes "less", bit 1 "equal", bit 2 "greater". */
enum px_compare {
   PX_NEVER,
   PX_LESS,
   PX_EQUAL,
   PX_LEQUAL,
   PX_GREATER,
   PX_NOTEQUAL,
   PX_GEQUAL,
   PX_ALWAYS,
};

enum px_stencil_action {
   PX_KEEP,
   PX_ZERO,
   PX_REPLACE,
   PX_INCREMENT,
   PX_DECREMENT,
   PX_INCREMENT_WRAP,
   PX_DECREMENT_WRAP,
   PX_INVERT,
};

enum px_blend_factor {
   PX_FACTOR_ZERO,
   PX_FACTOR_SOURCE,
   PX_FACTOR_SOURCE_ALPHA,
   PX_FACTOR_DEST,
   PX_FACTOR_DEST_ALPHA,
   PX_FACTOR_CONSTANT,
   PX_FACTOR_CONSTANT_ALPHA,
   PX_FACTOR_SATURATE,
   PX_ONE_MINUS = 8, /* ORed with one of the above */
};

enum px_blend_equation {
   PX_ADD,
   PX_SUBTRACT,
   PX_REVERSE_SUBTRACT,
   PX_MIN,
   PX_MAX,
};

struct px_blend_function {
   uint8_t source, dest; /* enum px_blend_factor */
   uint8_t equation;     /* enum px_blend_equation */
};

/* For px_fragment_ops::blend: the source may exceed the target's range. */
#define PX_BLEND_UNCLAMPED 2

struct px_fragment_ops {
   float alpha_reference;
   float coverage_threshold; /* alpha must exceed it */
   float blend_color[4];
   struct px_depth_limits depth_limits; /* only for PX_DATA_DEPTH_FRAGMENTS */

   uint8_t alpha_test, alpha_compare, alpha_as_byte;
   uint8_t alpha_to_coverage, alpha_to_one;

   uint8_t stencil_test, stencil_compare, stencil_reference, stencil_value_mask;
   uint8_t stencil_fail, stencil_depth_fail, stencil_pass;
   uint8_t depth_test, depth_compare;

   uint8_t blend;
   struct px_blend_function blend_rgb, blend_alpha;
   uint8_t logic, logic_truth; /* bit 2 * source + dest of the truth table */

   uint8_t color_write_mask, depth_write, stencil_write_mask;
   uint8_t count; /* report how many fragments pass */

   /* enum px_indexing. If set, color_write_mask has the bits of an index. */
   uint8_t indexing;
};

enum px_shaded {
   PX_UNSHADED,
   PX_SHADED_BY_STAGES,
   PX_SHADED_BY_TINT, /* only with px_transfer::clamp_color */
};

enum px_swizzle {
   PX_OWN_CHANNEL,
   PX_FROM_RED, /* then green, blue and alpha */
   PX_FROM_ZERO = PX_FROM_RED + 4,
   PX_FROM_ONE,
};

/* What a shader makes of a texel, after any filter and before the transfer. */
struct px_texel_ops {
   uint8_t swizzle[4];    /* enum px_swizzle */
   uint8_t premultiplies; /* then, red, green and blue by alpha */
   uint8_t dims; /* last, by the job's shading, as PX_DIM8 does: bytes only */
   uint8_t unused[2];
};

/* What a pixel takes from the cells under it. */
enum px_zooming {
   PX_UNZOOMED,
   PX_NEAREST,
   PX_LINEAR, /* between the four nearest, clamped at the source's edges */
   PX_HALVED, /* the same, where it is the mean of four that all exist */
};

/* Compared and hashed as memory: it has no padding, and must be zeroed first.
 *
 * A source has one sample; or PX_MAX_SAMPLES, to be averaged; or two, which are
 * slices of a volume that is filtered. The raster depth is then the second
 * one's weight, which must be a half for PX_HALVED.
 */
struct px_key {
   uint64_t maps_serial; /* stands for the contents of the maps */
   struct px_texel_ops texels;
   struct px_transfer transfer;
   struct px_tint tint;
   struct px_fragment_ops fragment;
   struct px_layout source;
   struct px_layout target; /* colour, or wherever the data is stored */
   struct px_layout zs;     /* for the depth and stencil tests */
   uint8_t data;            /* enum px_data */
   uint8_t source_samples;  /* see below */
   uint8_t zoomed;          /* enum px_zooming */
   uint8_t shaded;          /* enum px_shaded */
};

_Static_assert(sizeof(struct px_key) == offsetof(struct px_key, shaded) + 1,
               "a key must not end in padding");

/* Sets every member. One initialiser would be a string instruction, which is
 * slow to start.
 */
static inline void
px_key_init(struct px_key *key, enum px_data data,
            const struct px_layout *source, const struct px_transfer *transfer)
{
   key->maps_serial = 0;
   key->texels = (struct px_texel_ops){0};
   key->transfer = *transfer;
   key->tint = (struct px_tint){0};
   key->fragment = (struct px_fragment_ops){0};
   key->source = *source;
   key->target = key->zs = (struct px_layout){0};
   key->data = data;
   key->source_samples = 1;
   key->zoomed = PX_UNZOOMED;
   key->shaded = PX_UNSHADED;
}

static inline bool
px_key_has_texel_ops(const struct px_key *key)
{
   const uint8_t *swizzle = key->texels.swizzle;
   return swizzle[0] | swizzle[1] | swizzle[2] | swizzle[3] |
          key->texels.premultiplies | key->texels.dims;
}

static inline bool
px_key_filters(const struct px_key *key)
{
   return key->zoomed >= PX_LINEAR;
}

static inline bool
px_keys_are_equal(const struct px_key *a, const struct px_key *b)
{
   /* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): bits matter */
   return !memcmp(a, b, sizeof(*a));
}

#endif
