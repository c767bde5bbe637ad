/* SPDX-License-Identifier: MIT */

/* Steps for the tests of blits, clears, mipmaps and accumulation. They use no
 * direct-state call, so that they work in GLES 3 and on OSMesa.
 */

#ifndef PX_SURFACES_H
#define PX_SURFACES_H

#include "px_directed.h"

#define PX_ALL_BUFFERS                                                         \
   (GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT)

/* Binds and returns a framebuffer of one colour renderbuffer, with depth and
 * stencil, all cleared. 0 samples are one.
 */
GLuint px_bind_surface(GLenum format, int samples, int width, int height);

void px_clear_to(uint32_t color);

/* Blits a rectangle at the origin onto the same, and leaves `to` bound for both
 * drawing and reading.
 */
void px_blit_over(GLuint from, GLuint to, int width, int height,
                  GLbitfield mask);

/* Covers the samples of `mask` in the viewport. */
void px_fill_samples(uint32_t color, unsigned mask);

/* The first texel of a level of the texture that is bound to `target`. */
uint32_t px_first_texel(GLenum target, int level);

/* Begins conditional rendering, on a query that counted samples or none. */
void px_begin_condition(bool holds, GLenum mode);

#endif
