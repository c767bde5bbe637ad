/* SPDX-License-Identifier: MIT */

/* Where the bytes of resources are. */

#include "driver/llvmpipe/px_seam.h"

#include "lp_texture.h"

struct px_plane
px_map_plane(struct pipe_resource *resource, unsigned level, unsigned layer)
{
   return (struct px_plane){
      llvmpipe_resource_map(resource, level, layer, LP_TEX_USAGE_READ_WRITE),
      llvmpipe_resource_stride(resource, level),
      llvmpipe_sample_stride(resource),
   };
}

/* Only a display target is really mapped, and it has one image. */
bool
px_plane_stays(struct pipe_resource *resource)
{
   return !llvmpipe_resource(resource)->dt;
}

void
px_unmap_plane(struct pipe_resource *resource)
{
   if (!px_plane_stays(resource))
      llvmpipe_resource_unmap(resource, 0, 0);
}

uint8_t *
px_buffer_bytes(struct pipe_resource *buffer)
{
   return llvmpipe_resource(buffer)->data;
}

size_t
px_slice_stride_B(const struct px_surface *surface)
{
   return llvmpipe_layer_stride(surface->resource, surface->level);
}

size_t
px_layer_stride_B(const struct pipe_surface *surface)
{
   return llvmpipe_layer_stride(surface->texture, surface->u.tex.level);
}
