/* SPDX-License-Identifier: MIT */

/* The model of the calls that work on surfaces alone: blits, clears, mipmap
 * generation and accumulation. Each judge is shown surfaces before and after a
 * call that raises no error, and describes the first wrong pixel in the
 * verdict.
 */

#ifndef PX_REF_SURFACES_H
#define PX_REF_SURFACES_H

#include "px_ref_value.h"

/* Where a blit's rectangles begin and end along one axis. */
struct px_ref_mapping {
   int source[2], target[2];
};

struct px_ref_blit {
   struct px_ref_mapping axes[2];
   GLbitfield mask;
   GLenum filter;
};

/* The two framebuffers may be one, if the rectangles do not meet in it. */
bool px_ref_judge_blit(const struct px_ref_trial *trial,
                       const struct px_ref_blit *blit,
                       struct px_ref_verdict *verdict);

/* A level of a texture. The surface is its first slice, and the others follow.
 */
struct px_ref_level {
   const struct px_ref_surface *surface;
   int slices;
};

/* Whether the smaller level is now the larger one, as that is now, filtered. */
bool px_ref_judge_mipmap(struct px_ref_level larger,
                         struct px_ref_level smaller, bool decodes_srgb,
                         struct px_ref_verdict *verdict);

struct px_ref_clear {
   GLbitfield mask;
   unsigned buffers; /* a bit for each draw buffer that colour goes to */
   double color[4], depth;
   int stencil;
};

/* Judges one layer. */
bool px_ref_judge_clear(const struct px_ref_trial *trial,
                        const struct px_ref_clear *clear,
                        struct px_ref_verdict *verdict);

/* GL_CLEAR stands for glClear, with a value for each channel. */
struct px_ref_accum {
   GLenum operation;
   float values[4];
};

/* No call shows the accumulation buffer, so the model keeps what it may hold:
 * `sums` has the stored numbers of each pixel, from the bottom row up. Only
 * GL_RETURN is judged; the others bring the sums up to date.
 */
bool px_ref_judge_accum(const struct px_ref_trial *trial,
                        const struct px_ref_accum *accum,
                        struct px_ref_value (*sums)[4],
                        struct px_ref_verdict *verdict);

#endif
