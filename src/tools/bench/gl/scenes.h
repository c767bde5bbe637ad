/* SPDX-License-Identifier: MIT */

/* Workloads of many calls: text, small images, and both among triangles. */

#ifndef PX_BENCH_SCENES_H
#define PX_BENCH_SCENES_H

#include "stage/stage.h"

void px_prepare_scene(struct px_stage *stage);
void px_play_scene(struct px_stage *stage);

#endif
