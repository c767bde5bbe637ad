/* SPDX-License-Identifier: MIT */

/* Single pixels of surfaces, on their way in and out of a call. */

#include "px_ref_pixel.h"

#include <math.h>
#include <stdio.h>

bool
px_ref_in_scissor(const struct px_ref_state *state, int x, int y)
{
   const int64_t column = (int64_t)x - state->scissor.x;
   const int64_t row = (int64_t)y - state->scissor.y;

   return !state->scissor.enabled ||
          (column >= 0 && column < state->scissor.width && row >= 0 &&
           row < state->scissor.height);
}

void
px_ref_fetch_texel(const struct px_ref_surface *surface, int x, int y,
                   bool decodes_srgb, struct px_ref_value color[4])
{
   const struct px_ref_format *format = &surface->format;

   if (surface->channels == 1 || px_ref_is_integer(format->kind)) {
      struct px_ref_surface first = *surface;

      first.before += px_ref_sample_index(surface, x, y, 0);
      first.samples = 1;
      px_ref_fetch_color(&first, 0, 0, color);
   } else if (format->srgb && decodes_srgb) {
      px_ref_fetch_linear_color(surface, x, y, color);
   } else {
      px_ref_fetch_color(surface, x, y, color);
   }

   if (format->luminance || format->intensity)
      color[1] = color[2] = color[0];
   if (format->intensity)
      color[3] = color[0];
}

void
px_ref_store_color(const struct px_ref_format *format, bool encodes_srgb,
                   enum px_ref_tolerance tolerance,
                   struct px_ref_value color[4])
{
   if (format->kind == PX_REF_FLOAT && format->bits[0] == 9) {
      px_ref_encode_shared_exponent(color);
      return;
   }
   for (int c = 0; c < 4; c++) {
      const bool curved = format->srgb && encodes_srgb && c < 3;

      if (format->bits[c]) {
         color[c] = px_ref_encode(curved ? px_ref_to_srgb(color[c]) : color[c],
                                  format->kind, format->bits[c],
                                  curved ? PX_REF_ONE_STEP : tolerance);
      }
   }
}

void
px_ref_store_filtered(const struct px_ref_format *format, bool encodes_srgb,
                      struct px_ref_value color[4])
{
   for (int c = 0; c < 3 && format->srgb && encodes_srgb; c++)
      color[c] = px_ref_to_srgb(color[c]);
   px_ref_store_color(format, false, PX_REF_NEAREST, color);
   for (int c = 0; c < 4 && format->kind != PX_REF_FLOAT; c++)
      color[c] = (struct px_ref_value){color[c].lo - 1, color[c].hi + 1};
}

bool
px_ref_sample_holds(const struct px_ref_surface *surface, int x, int y,
                    int sample, const struct px_ref_value stored[4],
                    unsigned mask, struct px_ref_verdict *verdict)
{
   const struct px_ref_format *format = &surface->format;
   const size_t first = px_ref_sample_index(surface, x, y, sample);

   for (int c = 0; c < surface->channels; c++) {
      const double before = surface->before[first + c];
      const double after = surface->after[first + c];
      const struct px_ref_value allowed =
         mask >> c & 1 ? stored[c] : px_ref_exactly(before);

      if (!format->bits[c] || px_ref_holds(allowed, after))
         continue;
      if (verdict) {
         const char *meanings = surface->channels > 1         ? "RGBA"
                                : format->kind == PX_REF_UINT ? "S"
                                                              : "D";

         snprintf(verdict->fault, sizeof(verdict->fault),
                  "%c (%d bits) of (%d, %d) sample %d: was %.10g, is %.10g, "
                  "should be %.10g to %.10g",
                  meanings[c], format->bits[c], x, y, sample, before, after,
                  allowed.lo, allowed.hi);
      }
      return false;
   }
   return true;
}

bool
px_ref_pixel_holds(const struct px_ref_surface *surface, int x, int y,
                   const struct px_ref_value stored[4], unsigned mask,
                   struct px_ref_verdict *verdict)
{
   for (int sample = 0; sample < surface->samples; sample++) {
      if (!px_ref_sample_holds(surface, x, y, sample, stored, mask, verdict))
         return false;
   }
   return true;
}
