/* SPDX-License-Identifier: MIT */

/* Mesa takes a vertex shader's attributes, outputs and transform feedback from
 * the loads and stores that it finds. Those of the raster form must not count,
 * so they travel as loads and stores of the preamble, which GL has no use for.
 */

#ifndef PX_ST_DISGUISE_H
#define PX_ST_DISGUISE_H

#include "compiler/nir/nir.h"

/* The `base` of the load that chooses the form. No disguise has it. */
#define PX_ST_FORM_FLAG 0

/* Its inputs and outputs must be lowered, and have no indirect offsets. */
void px_st_disguise_io(nir_shader *vertex);
void px_st_reveal_io(nir_shader *vertex);

#endif
