/* SPDX-License-Identifier: MIT */

/* Fog and most texture functions only scale and bias each channel. As part of a
 * key, that can fuse with conversions and fold into tables, where the general
 * stages take four floats through a kernel of their own.
 */

#ifndef PX_TINT_H
#define PX_TINT_H

#include "pixelpipe/state.h"

struct px_tint {
   float scale[4], bias[4];
};

/* Whether the shading is a tint followed by a clamp, for colours in [0, 1]. */
bool px_shading_as_tint(const struct px_shading *shading, struct px_tint *tint);

#endif
