/* SPDX-License-Identifier: MIT */

/* glBlitFramebuffer, and mipmap generation as a blit from level to level. */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "px_ref_pixel.h"

#define ALL_CHANNELS 0xf

/* A blit of one buffer. */
struct transfer {
   const struct px_ref_trial *trial;
   const struct px_ref_blit *blit;
   const struct px_ref_surface *source, *target;
   struct px_ref_texels texels; /* only for the linear filter */
};

/* What a target pixel may show along one axis. */
struct reach {
   bool may_stay;
   int first, last; /* the nearest texels; none if first > last */
   double at;
};

static struct reach
reach_of(const struct px_ref_mapping *mapping, int pixel, int source_size)
{
   if ((pixel >= mapping->target[0]) == (pixel >= mapping->target[1]) ||
       mapping->source[0] == mapping->source[1] || !source_size)
      return (struct reach){true, 1, 0};

   const double at = px_ref_map_centre(mapping, pixel);
   const double first = floor(at - PX_REF_PLACE_ERROR);
   const double last = floor(at + PX_REF_PLACE_ERROR);

   if (last < 0 || first >= source_size)
      return (struct reach){true, 1, 0};
   return (struct reach){first < 0 || last >= source_size, (int)fmax(first, 0),
                         (int)fmin(last, source_size - 1), at};
}

static bool
are_equal(const struct px_ref_format *a, const struct px_ref_format *b)
{
   return a->kind == b->kind && a->srgb == b->srgb &&
          a->intensity == b->intensity && a->luminance == b->luminance &&
          memcmp(a->bits, b->bits, sizeof(a->bits)) == 0;
}

/* What a sample stores if it takes the source's pixel (x, y). */
static void
store_nearest(const struct transfer *t, int x, int y, int sample,
              struct px_ref_value stored[4])
{
   const bool srgb = t->trial->state->framebuffer_srgb;
   struct px_ref_surface pixel = *t->source;

   pixel.before += px_ref_sample_index(t->source, x, y, sample);
   if (t->target->samples > 1 || pixel.channels == 1)
      pixel.samples = 1;

   if (pixel.samples == 1 && are_equal(&pixel.format, &t->target->format)) {
      for (int c = 0; c < pixel.channels; c++)
         stored[c] = px_ref_exactly(pixel.before[c]);
      return;
   }
   px_ref_fetch_texel(&pixel, 0, 0, srgb, stored);

   /* A mean of light is as loose as a filter. Any mean is computed in float. */
   if (pixel.samples > 1 && pixel.format.srgb && srgb) {
      px_ref_store_filtered(&t->target->format, srgb, stored);
      return;
   }
   for (int c = 0; c < 4 && t->target->format.kind == PX_REF_FLOAT; c++) {
      if (pixel.samples > 1 && stored[c].lo < stored[c].hi)
         stored[c] = px_ref_widen(stored[c], PX_REF_FLOAT_ERROR);
   }
   px_ref_store_color(&t->target->format, srgb, t->trial->tolerance, stored);
}

static bool
shows_texel(const struct transfer *t, int x, int y, int column, int row,
            struct px_ref_verdict *verdict)
{
   struct px_ref_value stored[4];

   for (int sample = 0; sample < t->target->samples; sample++) {
      if (sample < t->source->samples)
         store_nearest(t, column, row, sample, stored);
      if (!px_ref_sample_holds(t->target, x, y, sample, stored, ALL_CHANNELS,
                               verdict))
         return false;
   }
   return true;
}

static bool
pixel_is_right(const struct transfer *t, int x, int y, struct reach across,
               struct reach up, struct px_ref_verdict *verdict)
{
   struct px_ref_value color[4];

   if (across.first > across.last || up.first > up.last ||
       !px_ref_in_scissor(t->trial->state, x, y))
      return px_ref_pixel_holds(t->target, x, y, NULL, 0, verdict);
   if ((across.may_stay || up.may_stay) &&
       px_ref_pixel_holds(t->target, x, y, NULL, 0, NULL))
      return true;

   if (t->texels.colors) {
      px_ref_filter(&t->texels, (double[]){across.at, up.at, 0.5}, color);
      px_ref_store_filtered(&t->target->format,
                            t->trial->state->framebuffer_srgb, color);
      return px_ref_pixel_holds(t->target, x, y, color, ALL_CHANNELS, verdict);
   }

   for (int row = up.first; row <= up.last; row++) {
      for (int column = across.first; column <= across.last; column++) {
         const bool is_last = row == up.last && column == across.last;

         if (shows_texel(t, x, y, column, row, is_last ? verdict : NULL))
            return true;
      }
   }
   return false;
}

/* A buffer that either side lacks is left out, as one outside the mask is. */
static bool
buffer_is_right(const struct transfer *t, GLbitfield bit,
                struct px_ref_verdict *verdict)
{
   const struct px_ref_framebuffer *draw = t->trial->draw;
   const struct px_ref_framebuffer *read = t->trial->read;
   const struct px_ref_mapping *axes = t->blit->axes;
   const bool takes_part = t->source && t->blit->mask & bit;

   for (int y = 0; t->target && y < draw->height; y++) {
      const struct reach up =
         reach_of(&axes[1], y, takes_part ? read->height : 0);

      for (int x = 0; x < draw->width; x++) {
         if (!pixel_is_right(t, x, y, reach_of(&axes[0], x, read->width), up,
                             verdict))
            return false;
      }
   }
   return true;
}

static bool
keeps_size(const struct px_ref_mapping *m)
{
   return llabs((long long)m->source[1] - m->source[0]) ==
          llabs((long long)m->target[1] - m->target[0]);
}

bool
px_ref_judge_blit(const struct px_ref_trial *trial,
                  const struct px_ref_blit *blit,
                  struct px_ref_verdict *verdict)
{
   const struct px_ref_framebuffer *draw = trial->draw, *read = trial->read;
   struct transfer color = {trial, blit, read->read};
   bool right =
      buffer_is_right(&(struct transfer){trial, blit, read->depth, draw->depth},
                      GL_DEPTH_BUFFER_BIT, verdict) &&
      buffer_is_right(
         &(struct transfer){trial, blit, read->stencil, draw->stencil},
         GL_STENCIL_BUFFER_BIT, verdict);

   /* Rectangles of one size are not filtered. */
   if (read->read && blit->filter != GL_NEAREST &&
       !(keeps_size(&blit->axes[0]) && keeps_size(&blit->axes[1]))) {
      color.texels = px_ref_fetch_texels(read->read, read->width, read->height,
                                         1, trial->state->framebuffer_srgb);
   }
   for (int buffer = 0; buffer < PX_REF_COLOR_BUFFERS && right; buffer++) {
      color.target = draw->draw[buffer];
      right = buffer_is_right(&color, GL_COLOR_BUFFER_BIT, verdict);
   }
   free(color.texels.colors);
   return right;
}

bool
px_ref_judge_mipmap(struct px_ref_level larger, struct px_ref_level smaller,
                    bool decodes_srgb, struct px_ref_verdict *verdict)
{
   const struct px_ref_surface *target = smaller.surface;
   const int size[] = {target->width, target->height, smaller.slices};
   struct px_ref_surface source = *larger.surface;
   bool right = true;

   source.before = source.after;

   const struct px_ref_texels texels = px_ref_fetch_texels(
      &source, source.width, source.height, larger.slices, decodes_srgb);

   if (larger.slices > smaller.slices)
      px_ref_allow_mixed_slices(&texels, &source.format);
   for (int i = 0; i < size[0] * size[1] * size[2] && right; i++) {
      const int texel[] = {i % size[0], i / size[0] % size[1],
                           i / size[0] / size[1]};
      struct px_ref_value color[4];
      double at[3];

      for (int axis = 0; axis < 3; axis++)
         at[axis] = (texel[axis] + 0.5) * texels.size[axis] / size[axis];
      px_ref_filter(&texels, at, color);
      px_ref_store_filtered(&target->format, decodes_srgb, color);
      right = px_ref_pixel_holds(target, texel[0], i / size[0], color,
                                 ALL_CHANNELS, verdict);
   }
   free(texels.colors);
   return right;
}
