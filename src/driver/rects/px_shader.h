/* SPDX-License-Identifier: MIT */

/* A fragment shader as a list of scalar operations with no control flow. */

#ifndef PX_SHADER_H
#define PX_SHADER_H

#include <stdint.h>

#include "pipe/p_state.h"

struct nir_shader;

#define PX_MAX_NODES 256
#define PX_MAX_LOOKUPS 4

/* A node's number. Operands come before what uses them, and node 0 stands for
 * all that is not understood.
 */
typedef uint8_t px_node_id;

enum px_node_kind {
   PX_NODE_UNKNOWN,
   PX_NODE_NUMBER, /* `number` is its bits */
   PX_NODE_INPUT,  /* `number` is the slot */
   PX_NODE_FACING,
   PX_NODE_UNIFORM, /* of a buffer, at an offset */
   PX_NODE_SELECT,  /* the second if the first is true, else the third */
   PX_NODE_ALU,     /* `number` is a nir_op */
   PX_NODE_TEXEL,   /* `number` is the lookup's */
   PX_NODE_SIZE,    /* of a level; `number` is the texture unit */
};

struct px_node {
   uint8_t kind; /* enum px_node_kind */
   uint8_t channel;
   px_node_id in[3];
   uint32_t number;

   /* Every float is held in 32 bits, but GLSL ES may round this one to 16. */
   bool is_half;
};

enum px_sampling_kind {
   PX_LOOKUP_BIASED, /* `lod` is added to that of the derivatives */
   PX_LOOKUP_AT_LOD,
   PX_LOOKUP_FETCH, /* of integers, with no sampler */
};

struct px_sampling {
   uint8_t kind; /* enum px_sampling_kind */
   uint8_t texture_unit, sampler_unit;
   px_node_id coords[2], offsets[2], lod;
};

struct px_shader {
   px_node_id colors[PIPE_MAX_COLOR_BUFS][4];
   unsigned lookup_count, node_count;
   struct px_sampling lookups[PX_MAX_LOOKUPS];
   struct px_node nodes[PX_MAX_NODES];
};

/* Gives a struct px_shader that is a ralloc child of the NIR, or NULL for a
 * shader that does more than give colours, or gives none that is understood.
 */
void *px_analyse_shader(struct nir_shader *nir);

#endif
