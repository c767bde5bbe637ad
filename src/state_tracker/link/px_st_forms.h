/* SPDX-License-Identifier: MIT */

/* The two forms of a linked shader.
 *
 * The linker fits each stage to its neighbours: it drops, repacks and folds
 * what passes between them. But a pixel call feeds the fragment shader with no
 * stage before it, and glRasterPos runs the vertex shader with none after it.
 * So those two carry a second form, made from the unlinked code:
 *
 *    if (flag) { the raster form } else { what the linker made }
 *
 * Being in the same NIR, it keeps its uniforms active, and goes with the shader
 * into the disk cache and program binaries. One branch is cut away before any
 * variant is compiled, so geometry runs the very code that llvmpipe would.
 */

#ifndef PX_ST_FORMS_H
#define PX_ST_FORMS_H

#include "compiler/nir/nir.h"
#include "state_tracker/base/px_tracker.h"

/* What the raster position gives to fragments. */
#define PX_ST_RASTER_VARYINGS                                                  \
   (VARYING_BIT_COL0 | VARYING_BIT_COL1 | VARYING_BIT_FOGC |                   \
    VARYING_BITS_TEX_ANY)

/* The inputs of a fragment shader that a pixel call defines. */
#define PX_ST_DEFINED_INPUTS                                                   \
   (PX_ST_RASTER_VARYINGS | VARYING_BIT_POS | VARYING_BIT_FACE)

/* Returns false, having done nothing, if the shader has only one form. */
bool px_st_keep_raster_form(nir_shader *nir);

#endif
