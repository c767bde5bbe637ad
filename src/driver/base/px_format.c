/* SPDX-License-Identifier: MIT */

#include "driver/base/px_plane.h"

#include "pixelpipe/entry_points.h"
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
   if ((channels & PX_SAMPLED_CHANNELS) && swizzle[0] == channel &&
       swizzle[1] == channel)
      return swizzle[3] == channel ? PX_EVERY : PX_LUMINANCE;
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
