/* SPDX-License-Identifier: MIT */

/* Resources as layouts and images. */

#include "driver/px_driver.h"

#include "lp_texture.h"
#include "util/format/u_format.h"

static enum px_kind
channel_kind(const struct util_format_channel_description *channel)
{
   if (channel->type == UTIL_FORMAT_TYPE_FLOAT)
      return PX_FLOAT;
   if (channel->type == UTIL_FORMAT_TYPE_SIGNED)
      return channel->normalized ? PX_SNORM : PX_SINT;
   return channel->normalized ? PX_UNORM : PX_UINT;
}

/* A luminance buffer holds red, and reads as red alone. */
static enum px_role
channel_role(const struct util_format_description *format, unsigned channel,
             unsigned channels)
{
   const unsigned char *swizzle = format->swizzle;

   if (channels == PX_INDEX_CHANNEL)
      return PX_INDEX;
   if (format->colorspace == UTIL_FORMAT_COLORSPACE_ZS) {
      return swizzle[0] == channel   ? PX_DEPTH
             : swizzle[1] == channel ? PX_STENCIL
                                     : PX_UNUSED;
   }
   if (swizzle[0] == channel && swizzle[3] == channel && (channels & 9) == 9)
      return PX_INTENSITY;

   for (unsigned role = PX_RED; role <= PX_ALPHA; role++) {
      if (swizzle[role] == channel && (channels >> role & 1))
         return role;
   }
   return PX_UNUSED;
}

void
px_format_layout(enum pipe_format format, unsigned channels,
                 struct px_layout *layout)
{
   const struct util_format_description *desc = util_format_description(format);
   const int typical = util_format_get_first_non_void_channel(format);

   *layout = (struct px_layout){
      .pixel_B = desc->block.bits / 8,
      .srgb = desc->colorspace == UTIL_FORMAT_COLORSPACE_SRGB,
      .field_count = desc->nr_channels,
   };

   for (unsigned i = 0; i < desc->nr_channels; i++) {
      const struct util_format_channel_description *channel = &desc->channel[i];
      const bool is_void = channel->type == UTIL_FORMAT_TYPE_VOID;

      layout->fields[i] = (struct px_field){
         .shift_b = channel->shift,
         .size_b = channel->size,
         .kind = channel_kind(is_void ? &desc->channel[typical] : channel),
         .role = channel_role(desc, i, channels ? channels : PIPE_MASK_RGBA),
      };
      if (format == PIPE_FORMAT_R9G9B9E5_FLOAT)
         layout->fields[i].kind = PX_SHARED_EXPONENT;
   }
}

/* Unlike texture_map, this neither waits nor allocates. */
struct px_plane
px_map_plane(struct pipe_resource *resource, unsigned level, unsigned layer)
{
   return (struct px_plane){
      llvmpipe_resource_map(resource, level, layer, LP_TEX_USAGE_READ_WRITE),
      llvmpipe_resource_stride(resource, level),
      llvmpipe_sample_stride(resource),
   };
}

void
px_unmap_plane(struct pipe_resource *resource)
{
   /* Only a display target is really mapped, and it has one image. */
   if (llvmpipe_resource(resource)->dt)
      llvmpipe_resource_unmap(resource, 0, 0);
}

static int32_t
saturate(int64_t x)
{
   return (int32_t)CLAMP(x, INT32_MIN, INT32_MAX);
}

static struct px_rect
surface_rect(const struct px_surface *surface)
{
   return (struct px_rect){
      0, 0, (int32_t)u_minify(surface->resource->width0, surface->level),
      (int32_t)u_minify(surface->resource->height0, surface->level)};
}

struct px_rect
px_existing_cells(const struct px_pixels *pixels)
{
   if (!pixels->surface.resource)
      return pixels->image.rect;

   const struct px_rect all = surface_rect(&pixels->surface);
   const int64_t x = pixels->x, y = pixels->y;
   const struct px_rect *rect = &pixels->image.rect;

   if (rect->x0 + x >= 0 && rect->y0 + y >= 0 && rect->x1 + x <= all.x1 &&
       rect->y1 + y <= all.y1)
      return *rect;
   return px_rect_intersect(*rect, (struct px_rect){saturate(-x), saturate(-y),
                                                    saturate(all.x1 - x),
                                                    saturate(all.y1 - y)});
}

bool
px_open_pixels(const struct px_pixels *pixels, const struct px_rect *cells,
               struct px_image *image)
{
   const struct px_surface *surface = &pixels->surface;

   if (!surface->resource) {
      *image = pixels->image;
      return true;
   }

   const struct px_plane plane =
      px_map_plane(surface->resource, surface->level, surface->layer);
   if (!plane.data)
      return false;

   const struct px_rect all = surface_rect(surface);
   const struct px_image whole =
      px_plane_image(plane, all.x1, all.y1, surface->top_first);

   image->data = px_image_at(&whole, util_format_get_blocksize(surface->format),
                             cells->x0 + pixels->x, cells->y0 + pixels->y);
   image->stride_B = whole.stride_B;
   image->rect = *cells;
   image->sample_stride_B = whole.sample_stride_B;
   image->first_bit = 0;
   image->lsb_first = false;
   return true;
}

void
px_close_pixels(const struct px_pixels *pixels)
{
   if (pixels->surface.resource)
      px_unmap_plane(pixels->surface.resource);
}
