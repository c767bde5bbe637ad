/* SPDX-License-Identifier: MIT */

/* Plays a workload on a GL driver, and collects the picture that it leaves. */

#ifndef PX_BENCH_GL_STAGE_H
#define PX_BENCH_GL_STAGE_H

#include "stage/stage.h"

extern const struct px_contender px_gl_contender;

/* Changes GL state, and puts it back. The caller frees the values. */
struct px_picture px_take_picture(const struct px_stage *stage);

/* Binds the target for reading, or a resolved copy if it has samples. */
void px_read_from_target(const struct px_stage *stage);

/* Pushes the pixel mode and pixel store attributes, and resets them. */
void px_push_plain_reading(void);

#endif
