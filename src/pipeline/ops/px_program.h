/* SPDX-License-Identifier: MIT */

/* A plan before it is bound: a list of ops, each of which defines one value.
 *
 * The list has three parts. Ops on the raster colour and depth come first, and
 * run once per call; each of their chains ends in a PX_FILL. Ops on the image
 * follow, and end in a PX_RESAMPLE if it is zoomed; for a filter, that has a
 * struct px_mean to say what its pixels hold. The rest run on fragments,
 * and end in a PX_COPY to the target or the depth-stencil buffer.
 */

#ifndef PX_PROGRAM_H
#define PX_PROGRAM_H

#include "pipeline/ops/px_cost.h"
#include "pipeline/ops/px_key.h"

#define PX_MAX_OPS 96
#define PX_MAX_VALUES 256
#define PX_TABLE_SPACE_B 49152

/* Values that no op defines. A bound plan keeps these numbers for registers. */
enum {
   PX_NOTHING,
   PX_SOURCE, /* one for each sample */
   PX_TARGET = PX_SOURCE + PX_MAX_SAMPLES,
   PX_ZS,
   PX_SHADING,
   PX_RASTER_COLOR,
   PX_RASTER_DEPTH,
   PX_FIRST_TEMPORARY,
};

typedef uint8_t px_value;

struct px_op {
   enum px_kernel kernel;
   px_value out, in[3];
   union px_args args;
};

struct px_program {
   const struct px_key *key;
   const struct px_maps *maps;
   struct px_kernels scalar; /* evaluates constants and tables */

   unsigned op_count, value_count;
   px_value
      counted; /* the mask of the fragments that passed, if any can fail */
   uint8_t size_B[PX_MAX_VALUES];
   size_t table_used_B;

   struct px_op ops[PX_MAX_OPS];
   _Alignas(uint32_t) uint8_t tables[PX_TABLE_SPACE_B];
};

/* An op that treats each element of a pixel alone. */
struct px_elementwise {
   unsigned channels; /* 0 if the op is not one */
   unsigned in_B, out_B;
};

/* What a pixel takes in a span, where a bit becomes a byte. */
static inline unsigned
px_span_pixel_B(const struct px_layout *layout)
{
   return layout->pixel_B ? layout->pixel_B : 1;
}

void px_program_init(struct px_program *p, const struct px_key *key,
                     const struct px_maps *maps);
px_value px_new_value(struct px_program *p, unsigned size_B);

/* Adds an op with zeroed arguments, which defines a new value. */
struct px_op *px_insert_op(struct px_program *p, unsigned index,
                           enum px_kernel kernel, unsigned out_B, px_value a);
struct px_op *px_emit(struct px_program *p, enum px_kernel kernel,
                      unsigned out_B, px_value a);
void px_remove_op(struct px_program *p, struct px_op *op);
unsigned px_use_count(const struct px_program *p, px_value value);

/* The op that defines a value, if that value has just one use. */
struct px_op *px_sole_producer(struct px_program *p, px_value value);

/* Space that lasts as long as the program, or NULL. */
void *px_new_table(struct px_program *p, struct px_lookup *lookup,
                   size_t size_B);

struct px_elementwise px_as_elementwise(const struct px_program *p,
                                        const struct px_op *op);

/* Whether it is a PX_CONVERT that PX_RESCALE can stand in for. */
bool px_only_needs_rescale(const struct px_op *op);
unsigned px_op_cost_ps(const struct px_program *p, const struct px_op *op,
                       const struct px_kernels *tier);

/* Runs a one-input op with the scalar kernels. */
void px_evaluate(const struct px_program *p, const struct px_op *op,
                 uint8_t *out, const uint8_t *in, size_t count_px);

/* Makes `op` a shuffle that gives zeros, for the caller to fill in. */
struct px_shuffle *px_make_shuffle(const struct px_program *p,
                                   struct px_op *op);

/* If converting by `first` and then `second` can be one op, makes `second` that
 * op.
 */
bool px_fuse_converts(const struct px_op *first, struct px_op *second);

#endif
