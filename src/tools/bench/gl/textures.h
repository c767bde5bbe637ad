/* SPDX-License-Identifier: MIT */

/* The texture of a texture/ row, and the calls on it. It has the size and the
 * format of the target.
 */

#ifndef PX_BENCH_TEXTURES_H
#define PX_BENCH_TEXTURES_H

#include "stage/stage.h"

/* Leaves it bound. */
GLuint px_prepare_texture(const struct px_workload *workload);
void px_make_texture_call(const struct px_workload *workload, struct px_box box,
                          void *pixels);

#endif
