/* SPDX-License-Identifier: MIT */

/* Decodes S3TC a block at a time. Mesa's decoder works out the block's palette
 * again for each texel. The rounding is the same as Mesa's.
 */

#ifndef PX_ST_S3TC_H
#define PX_ST_S3TC_H

#include "util/format/u_formats.h"

#include <stddef.h>
#include <stdint.h>

/* Writes rows of RGBA bytes with no gaps. `format` is not an sRGB one. */
void px_st_decode_s3tc(enum pipe_format format, uint8_t *rgba,
                       const uint8_t *blocks, ptrdiff_t stride_B, int width,
                       int height);

#endif
