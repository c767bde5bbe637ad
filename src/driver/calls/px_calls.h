/* SPDX-License-Identifier: MIT */

/* The entry points, each of which makes a key and work of a request. */

#ifndef PX_CALLS_H
#define PX_CALLS_H

#include "driver/schedule/px_move.h"

struct px_known_layout {
   unsigned format, channels;
   struct px_layout layout;
};

struct px_driver {
   struct px_host host;
   struct px_setup images, bitmaps;
   struct px_setup rectangles;

   /* Of the last surfaces that were named as a source and as a target. */
   struct px_known_layout read, written;
   struct px_plans plans;

   /* What Gallium's calls of these names did before px_surfaces.c took them. */
   __typeof__(((struct pipe_context *)NULL)->blit) stock_blit;
   __typeof__(((struct pipe_context *)NULL)->clear) stock_clear;
   __typeof__(((struct pipe_context *)NULL)->clear_texture) stock_clear_texture;
};

static inline struct px_driver *
px_driver(struct px_context *px)
{
   return (struct px_driver *)px;
}

bool px_draw_pixels(struct px_context *px, const struct px_draw *draw);
bool px_draw_bitmap(struct px_context *px, const struct px_bitmap *bitmap);
bool px_copy_pixels(struct px_context *px, const struct px_draw *copy);
bool px_convert_pixels(struct px_context *px,
                       const struct px_convert_request *request);
bool px_repeat_glyph(struct px_context *px, struct px_glyph *glyph);
bool px_move_texels(struct px_context *px,
                    const struct px_texel_request *request);
bool px_blit(struct px_context *px, const struct px_blit *blits,
             unsigned count);
bool px_accumulate(struct px_context *px, const struct px_blit *blits,
                   unsigned count);
bool px_clear(struct px_context *px, const struct px_clear *clears,
              unsigned count);
bool px_generate_mipmap(struct px_context *px, const struct px_mipmap *mipmap);
struct px_rect px_covered_area(const struct px_pixels *source,
                               const struct px_placement *placement,
                               struct px_rect clip);
void px_sample_texture(struct px_context *px,
                       const struct pipe_sampler_view *view,
                       const struct pipe_sampler_state *sampler,
                       const float coord[4], float rgba[4]);

/* px_request.c */

static inline const struct px_layout *
px_pixels_layout(const struct px_pixels *pixels, struct px_known_layout *known)
{
   const struct px_surface *surface = &pixels->surface;

   if (!surface->resource)
      return &pixels->layout;

   if (known->format != surface->format ||
       known->channels != surface->channels) {
      known->format = surface->format;
      known->channels = surface->channels;
      px_format_layout(surface->format, surface->channels, &known->layout);
   }
   return &known->layout;
}

/* Starts a key with all that does not come from the target. */
void px_start_key(struct px_driver *d, const struct px_pixels *source,
                  const struct px_conversion *conversion,
                  const struct px_placement *placement, struct px_key *key);

/* Places a conversion; returns false if it changes nothing. */
bool px_place_move(const struct px_convert_request *request,
                   struct px_move *move);

/* Starts the key of a conversion, with these write masks. */
void px_start_move_key(struct px_driver *d,
                       const struct px_convert_request *request,
                       struct px_masks masks, struct px_key *key);

/* Gives a move its plan, and notes it. Returns false if memory ran out. */
bool px_plan_move(struct px_driver *d, const struct px_key *key,
                  const struct px_maps *maps, struct px_move *move);

#define PX_NO_MASKS ((struct px_masks){PIPE_MASK_RGBA, 0xff, true})

/* px_clear.c */

/* Sets the plan of a clear, but runs nothing; false if memory ran out. */
bool px_plan_clear(struct px_driver *d, const struct px_clear *clear,
                   struct px_move *move);

/* As px_clear(), but for the condition. */
bool px_clear_always(struct px_driver *d, const struct px_clear *clears,
                     unsigned count);

/* px_surfaces.c: takes the Gallium calls that Mesa makes for itself. */
void px_take_surface_calls(struct px_driver *d, struct pipe_context *pipe);

/* px_draw.c: builds the key of a draw or a copy, short of the bound state.
 * Returns it, or NULL if the passes of the last one still hold.
 */
const struct px_key *px_changed_draw_key(struct px_driver *d,
                                         const struct px_draw *draw,
                                         struct px_key *key);

/* px_glyph.c: draws a bitmap whose passes are planned, if it is a plain one. */
bool px_try_glyph(struct px_driver *d, const struct px_bitmap *bitmap,
                  uint8_t *bits);

#endif
