/* SPDX-License-Identifier: MIT */

/* The linear filter of blits and mipmaps. */

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "px_ref_pixel.h"

/* Samples may be resolved into an image of their own format first. */
static void
round_to_format(const struct px_ref_format *format, bool decodes_srgb,
                struct px_ref_value color[4])
{
   for (int c = 0; c < 4; c++) {
      const bool repeats = format->intensity || (format->luminance && c < 3);
      const int bits = format->bits[repeats ? 0 : c];

      if (bits && format->kind == PX_REF_FLOAT) {
         color[c] = px_ref_encode(color[c], PX_REF_FLOAT, bits, PX_REF_NEAREST);
      } else if (format->srgb && decodes_srgb && c < 3) {
         const struct px_ref_value v = px_ref_to_srgb(color[c]);

         color[c] = px_ref_from_srgb((struct px_ref_value){
            floor(v.lo * 255) / 255, ceil(v.hi * 255) / 255});
      }
   }
}

struct px_ref_texels
px_ref_fetch_texels(const struct px_ref_surface *surface, int width, int height,
                    int slices, bool decodes_srgb)
{
   const struct px_ref_texels texels = {
      {width, height, slices},
      malloc((size_t)width * height * slices * sizeof(*texels.colors))};

   if (!texels.colors)
      abort();
   for (int i = 0; i < width * height * slices; i++) {
      px_ref_fetch_texel(surface, i % width, i / width, decodes_srgb,
                         texels.colors[i]);
      if (surface->samples > 1)
         round_to_format(&surface->format, decodes_srgb, texels.colors[i]);
   }
   return texels;
}

void
px_ref_allow_mixed_slices(const struct px_ref_texels *texels,
                          const struct px_ref_format *format)
{
   const int count = texels->size[0] * texels->size[1] * texels->size[2];
   const bool is_half = format->bits[0] == 16 || format->bits[3] == 16;

   for (int i = 0; i < 4 * count && format->kind == PX_REF_FLOAT && is_half;
        i++) {
      struct px_ref_value *v = &texels->colors[i / 4][i % 4];
      const double error = fmax(fabs(v->lo) * 0x1p-11, 0x1p-25);

      *v = (struct px_ref_value){v->lo - error, v->hi + error};
   }
}

/* The products need 66 bits, and may all but cancel. */
double
px_ref_map_centre(const struct px_ref_mapping *mapping, int pixel)
{
   const __int128 source = (int64_t)mapping->source[1] - mapping->source[0];
   const __int128 target = (int64_t)mapping->target[1] - mapping->target[0];
   const int64_t halves = 2 * ((int64_t)pixel - mapping->target[0]) + 1;

   return (double)(2 * target * mapping->source[0] + halves * source) /
          (double)(2 * target);
}

/* The texels that count along one axis. Those of no weight are the ones that
 * the error of the place can reach.
 */
struct taps {
   int count, indices[3];
   double weights[3];
};

static struct taps
taps_around(double at, int size)
{
   const int first = (int)floor(at - 0.5 - PX_REF_PLACE_ERROR);
   const int last = (int)floor(at - 0.5 + PX_REF_PLACE_ERROR) + 1;
   struct taps taps = {0};

   if (size == 1)
      return (struct taps){1, {0}, {1}};
   for (int i = first; i <= last; i++, taps.count++) {
      taps.indices[taps.count] = i < 0 ? 0 : i >= size ? size - 1 : i;
      taps.weights[taps.count] = fmax(0, 1 - fabs(at - 0.5 - i));
   }
   return taps;
}

void
px_ref_filter(const struct px_ref_texels *texels, const double at[3],
              struct px_ref_value color[4])
{
   const int *size = texels->size;
   const struct taps x = taps_around(at[0], size[0]);
   const struct taps y = taps_around(at[1], size[1]);
   const struct taps z = taps_around(at[2], size[2]);
   const int axes = 2 + (size[2] > 1);
   double least[4], most[4];

   for (int c = 0; c < 4; c++) {
      color[c] = px_ref_exactly(0);
      least[c] = INFINITY;
      most[c] = -INFINITY;
   }
   for (int n = 0; n < x.count * y.count * z.count; n++) {
      const int i = n % x.count, j = n / x.count % y.count;
      const int k = n / x.count / y.count;
      const double weight = x.weights[i] * y.weights[j] * z.weights[k];
      const struct px_ref_value *texel =
         texels->colors[(z.indices[k] * size[1] + y.indices[j]) * size[0] +
                        x.indices[i]];

      for (int c = 0; c < 4; c++) {
         color[c].lo += weight * texel[c].lo;
         color[c].hi += weight * texel[c].hi;
         least[c] = texel[c].lo < least[c] ? texel[c].lo : least[c];
         most[c] = texel[c].hi <= most[c] ? most[c] : texel[c].hi;
      }
   }

   /* Each axis costs a weight's error, and the three operations of a mix. */
   for (int c = 0; c < 4; c++) {
      const double largest = fmax(fabs(least[c]), fabs(most[c]));
      const double margin = axes * ((most[c] - least[c]) * PX_REF_PLACE_ERROR +
                                    largest * 3 * PX_REF_FLOAT_ERROR);

      color[c] = px_ref_widen(
         (struct px_ref_value){color[c].lo - margin, color[c].hi + margin},
         PX_REF_FLOAT_ERROR);

      /* A mix may take the difference, and an overflow is undefined. */
      if (most[c] - least[c] > FLT_MAX)
         color[c] = (struct px_ref_value){-INFINITY, INFINITY};
   }
}
