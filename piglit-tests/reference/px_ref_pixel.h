/* SPDX-License-Identifier: MIT */

/* What the judges of px_ref_surfaces.h share. */

#ifndef PX_REF_PIXEL_H
#define PX_REF_PIXEL_H

#include "px_ref_private.h"
#include "px_ref_surfaces.h"

/* How far, in texels, a place in the source may be from the exact one. */
#define PX_REF_PLACE_ERROR 0x1p-16

/* px_ref_pixel.c */

bool px_ref_in_scissor(const struct px_ref_state *state, int x, int y);

/* A pixel as it was before the call, as a sampler gives it. Colour is resolved;
 * depth, stencil and integers come from sample 0.
 */
void px_ref_fetch_texel(const struct px_ref_surface *surface, int x, int y,
                        bool decodes_srgb, struct px_ref_value color[4]);

/* Turns a colour into the numbers that may be stored for it. */
void px_ref_store_color(const struct px_ref_format *format, bool encodes_srgb,
                        enum px_ref_tolerance tolerance,
                        struct px_ref_value color[4]);

/* The same for a filtered colour, which may be a step from the nearest. */
void px_ref_store_filtered(const struct px_ref_format *format,
                           bool encodes_srgb, struct px_ref_value color[4]);

/* Whether a sample holds `stored` in the channels of `mask`, and is otherwise
 * as it was. Without a verdict, a fault is not described.
 */
bool px_ref_sample_holds(const struct px_ref_surface *surface, int x, int y,
                         int sample, const struct px_ref_value stored[4],
                         unsigned mask, struct px_ref_verdict *verdict);

/* The same for all the samples of a pixel. */
bool px_ref_pixel_holds(const struct px_ref_surface *surface, int x, int y,
                        const struct px_ref_value stored[4], unsigned mask,
                        struct px_ref_verdict *verdict);

/* px_ref_filter.c */

/* The colours that a filter reads, by slice, row and column. */
struct px_ref_texels {
   int size[3];
   struct px_ref_value (*colors)[4]; /* the caller frees it */
};

/* Takes the surface as it was before the call. Aborts without memory. */
struct px_ref_texels px_ref_fetch_texels(const struct px_ref_surface *surface,
                                         int width, int height, int slices,
                                         bool decodes_srgb);

/* A volume's slices may be mixed into a slice of its own format first. That
 * matters only to halves, whose error is then relative to the texels.
 */
void px_ref_allow_mixed_slices(const struct px_ref_texels *texels,
                               const struct px_ref_format *format);

/* Where in the source the centre of a target pixel falls, in texels. */
double px_ref_map_centre(const struct px_ref_mapping *mapping, int pixel);

/* The linear filter, clamped to the edges. */
void px_ref_filter(const struct px_ref_texels *texels, const double at[3],
                   struct px_ref_value color[4]);

#endif
