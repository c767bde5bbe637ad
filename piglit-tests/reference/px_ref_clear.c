/* SPDX-License-Identifier: MIT */

/* glClear and glClearBuffer. */

#include "px_ref_pixel.h"

/* Nothing is dithered, so the first pixel settles what the others hold. */
static bool
is_filled(const struct px_ref_trial *trial,
          const struct px_ref_surface *surface, struct px_ref_value stored[4],
          unsigned mask, struct px_ref_verdict *verdict)
{
   for (int y = 0; y < trial->draw->height; y++) {
      for (int x = 0; x < trial->draw->width; x++) {
         const bool inside = px_ref_in_scissor(trial->state, x, y);
         const double *after =
            surface->after + px_ref_sample_index(surface, x, y, 0);

         if (!px_ref_pixel_holds(surface, x, y, stored, inside ? mask : 0,
                                 verdict))
            return false;
         for (int c = 0; c < surface->channels && inside; c++)
            stored[c] = px_ref_exactly(after[c]);
      }
   }
   return true;
}

static bool
color_is_right(const struct px_ref_trial *trial,
               const struct px_ref_clear *clear, int buffer,
               struct px_ref_verdict *verdict)
{
   const struct px_ref_surface *surface = trial->draw->draw[buffer];
   const bool named =
      clear->mask & GL_COLOR_BUFFER_BIT && clear->buffers >> buffer & 1;
   struct px_ref_value color[4];

   for (int c = 0; c < 4; c++)
      color[c] = px_ref_exactly(clear->color[c]);
   px_ref_store_color(&surface->format, trial->state->framebuffer_srgb,
                      trial->tolerance, color);
   return is_filled(trial, surface, color,
                    named ? trial->state->color_masks[buffer] : 0, verdict);
}

static bool
depth_is_right(const struct px_ref_trial *trial,
               const struct px_ref_clear *clear, struct px_ref_verdict *verdict)
{
   const struct px_ref_surface *surface = trial->draw->depth;
   struct px_ref_value depth[4] = {
      px_ref_clamp(px_ref_exactly(clear->depth), 0, 1)};

   px_ref_store_color(&surface->format, false, trial->tolerance, depth);
   return is_filled(
      trial, surface, depth,
      clear->mask & GL_DEPTH_BUFFER_BIT && trial->state->depth_mask, verdict);
}

static bool
stencil_is_right(const struct px_ref_trial *trial,
                 const struct px_ref_clear *clear,
                 struct px_ref_verdict *verdict)
{
   const struct px_ref_framebuffer *draw = trial->draw;
   const struct px_ref_surface *surface = draw->stencil;
   const unsigned bits = clear->mask & GL_STENCIL_BUFFER_BIT
                            ? trial->state->stencil_mask & 0xff
                            : 0;

   for (int i = 0; i < draw->width * draw->height * draw->samples; i++) {
      const int sample = i % draw->samples;
      const int x = i / draw->samples % draw->width;
      const int y = i / draw->samples / draw->width;
      const unsigned before =
         (unsigned)surface->before[px_ref_sample_index(surface, x, y, sample)];
      const struct px_ref_value stored[4] = {
         px_ref_exactly((before & ~bits) | (clear->stencil & bits))};

      if (!px_ref_sample_holds(surface, x, y, sample, stored,
                               px_ref_in_scissor(trial->state, x, y), verdict))
         return false;
   }
   return true;
}

bool
px_ref_judge_clear(const struct px_ref_trial *trial,
                   const struct px_ref_clear *clear,
                   struct px_ref_verdict *verdict)
{
   const struct px_ref_framebuffer *draw = trial->draw;

   for (int buffer = 0; buffer < PX_REF_COLOR_BUFFERS; buffer++) {
      if (draw->draw[buffer] && !color_is_right(trial, clear, buffer, verdict))
         return false;
   }
   return (!draw->depth || depth_is_right(trial, clear, verdict)) &&
          (!draw->stencil || stencil_is_right(trial, clear, verdict));
}
