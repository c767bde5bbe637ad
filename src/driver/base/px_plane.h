/* SPDX-License-Identifier: MIT */

/* Images of resources, as they lie in memory. */

#ifndef PX_PLANE_H
#define PX_PLANE_H

#include "pixelpipe/layout.h"
#include "util/format/u_formats.h"

struct px_plane {
   uint8_t *data;
   uint32_t stride_B, sample_stride_B;
};

static inline struct px_image
px_plane_image(struct px_plane plane, int32_t width_px, int32_t height_px,
               bool top_first)
{
   const ptrdiff_t stride_B = plane.stride_B;

   return (struct px_image){
      .data = plane.data + (top_first ? (height_px - 1) * stride_B : 0),
      .stride_B = top_first ? -stride_B : stride_B,
      .rect = {0, 0, width_px, height_px},
      .sample_stride_B = plane.sample_stride_B,
   };
}

/* Converts between GL's rows and those in memory, either way. */
static inline struct px_rect
px_flip_if(bool top_first, struct px_rect rect, int32_t height_px)
{
   if (!top_first)
      return rect;
   return (struct px_rect){rect.x0, height_px - rect.y1, rect.x1,
                           height_px - rect.y0};
}

/* `channels` is as in struct px_surface, or 0 for all that the format has. */
void px_format_layout(enum pipe_format format, unsigned channels,
                      struct px_layout *layout);

#endif
