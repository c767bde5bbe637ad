/* SPDX-License-Identifier: MIT */

/* Where texture images and renderbuffers are stored, now. */

#ifndef PX_ST_STORAGE_H
#define PX_ST_STORAGE_H

#include "state_tracker/base/px_tracker.h"

/* A slice of an image, in the image's own format, with all the channels of that
 * and the bottom row first. It has no resource if memory ran out.
 */
struct px_surface px_st_image_surface(const struct gl_texture_image *image,
                                      int slice);

/* The same of a renderbuffer, or of the first layer that is attached. It has no
 * resource if the buffer has no storage, or only Mesa's own for accumulation.
 */
struct px_surface px_st_buffer_surface(const struct gl_renderbuffer *rb);

#endif
