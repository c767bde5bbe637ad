/* SPDX-License-Identifier: MIT */

/* Blits and resolves, clears, and mipmaps. */

#ifndef PX_BENCH_SURFACES_H
#define PX_BENCH_SURFACES_H

#include "stage/stage.h"

void px_prepare_blit(struct px_stage *stage);
void px_play_blit(struct px_stage *stage);

void px_play_clear(struct px_stage *stage);

void px_prepare_mipmap(struct px_stage *stage);
void px_play_mipmap(struct px_stage *stage);

#endif
