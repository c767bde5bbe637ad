/* SPDX-License-Identifier: MIT */

/* Rectangles that are drawn as triangles, and run as pixel calls. */

#ifndef PX_RECTS_H
#define PX_RECTS_H

#include "driver/llvmpipe/px_geometry.h"
#include "driver/rects/px_shader.h"
#include "driver/schedule/px_passes.h"

/* For a px_take_function. `setup` keeps the passes from one to the next. */
enum px_refusal px_draw_rectangle(struct px_plans *plans,
                                  struct px_setup *setup,
                                  const struct px_geometry *geometry);

#endif
