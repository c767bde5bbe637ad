/* SPDX-License-Identifier: MIT */

/* One library as a contender, and the frame that all of them work on. */

#ifndef PX_BENCH_LIBRARY_H
#define PX_BENCH_LIBRARY_H

#include "stage/stage.h"

#define PX_FLOOR_NAME "memcpy"

struct px_library {
   const char *name;
   const char *(*version)(void);
   bool (*can_do)(const struct px_workload *workload);
   struct px_contender contender;
};

extern const struct px_library px_libyuv, px_pixman, px_memcpy;

/* A conversion library works on a BGRA frame, in place of a render target. */
bool px_suits_frame(const struct px_workload *workload, unsigned allowed_modes);

/* Whether a blit, a clear, a mipmap or a quad is plain enough for that: RGBA8
 * colours of one sample, and no state but a clear's scissor.
 */
bool px_is_plain_surface_call(const struct px_workload *workload);

/* A drawable is BGRA, where a texture or a renderbuffer is RGBA. */
bool px_swaps_red_and_blue(const struct px_workload *workload);

/* The pixels that such a clear fills. */
struct px_box px_cleared_box(const struct px_workload *workload);

/* The source of a blit, a mipmap or a quad is px_stage::texture. */
const char *px_open_frame(struct px_stage *stage);
void px_close_frame(struct px_stage *stage);

#endif
