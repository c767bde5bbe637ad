/* SPDX-License-Identifier: MIT */

/* An image drawn as a textured rectangle. */

#ifndef PX_BENCH_QUADS_H
#define PX_BENCH_QUADS_H

#include "stage/stage.h"

void px_prepare_quad(struct px_stage *stage);
void px_play_quad(struct px_stage *stage);

#endif
