/* SPDX-License-Identifier: MIT */

/* Framebuffer objects, and the noise in them. */

#ifndef PX_BENCH_FRAMEBUFFERS_H
#define PX_BENCH_FRAMEBUFFERS_H

#include "workloads/workload.h"

struct px_framebuffer_config {
   int width, height, samples;
   GLenum color_format, depth_format; /* the second may be 0 */
};

/* Leaves it bound. Returns 0 if the driver cannot render to it. */
GLuint px_make_framebuffer(struct px_framebuffer_config config);

/* Those of the workload's target and source, as px_workload::surfaces has them.
 */
struct px_framebuffer_config
px_target_config(const struct px_workload *workload);
struct px_framebuffer_config
px_source_config(const struct px_workload *workload);

/* Clears the bound framebuffer, and puts noise in the buffers of the mask. Each
 * sample of a pixel gets a colour and a depth of its own.
 */
void px_fill_framebuffer(struct px_framebuffer_config config, unsigned noisy);

/* From a mask of enum px_buffer. */
GLbitfield px_buffer_bits(unsigned buffers);

/* GL_RGBA, or GL_RGBA_INTEGER: what pixel transfers to such a format take. */
GLenum px_rgba_for(GLenum internal_format);

#endif
