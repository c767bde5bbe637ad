/* SPDX-License-Identifier: MIT */

/* The driver's pixel entry points, reached through pipe_context::px.
 *
 * Like a Gallium draw, a call that makes fragments obeys the bound framebuffer,
 * blend state and colour, depth-stencil-alpha state, stencil reference, sample
 * mask, render condition and queries, and takes effect in order with geometry.
 * A call is done with client memory when it returns. It returns false only if
 * memory ran out, and has then changed nothing.
 */

#ifndef PIXELPIPE_ENTRY_POINTS_H
#define PIXELPIPE_ENTRY_POINTS_H

#include "pixelpipe/state.h"

struct pipe_resource;
struct pipe_sampler_state;
struct pipe_sampler_view;

/* The channels of a surface that holds colour indices. */
#define PX_INDEX_CHANNEL (1u << PX_INDEX)

/* Among a source's channels: luminance and intensity read as they sample. */
#define PX_SAMPLED_CHANNELS (1u << PX_LUMINANCE)

/* One image of a resource. */
struct px_surface {
   struct pipe_resource *resource;
   unsigned format; /* enum pipe_format */
   unsigned level, layer;
   unsigned channels; /* a bit for each of R, G, B, A that it really has */
   bool top_first;
};

/* An image whose cell (0, 0) is the corner of `image.rect`: in client memory,
 * or, where surface.resource is set, at (x, y) of that surface, which may lack
 * part of it.
 */
struct px_pixels {
   struct px_layout layout;
   struct px_image image;
   struct px_surface surface;
   int32_t x, y;
};

/* How source pixels become values. */
struct px_conversion {
   enum px_data data;
   struct px_transfer transfer;
   struct px_maps maps; /* if transfer.mapped */
};

/* In colour-index mode, this takes the place of the blend state. */
struct px_index_output {
   uint8_t indexing; /* enum px_indexing */
   uint8_t write_mask;
   uint8_t logic_truth; /* bit 2 * source + dest */
};

/* Where and how values meet the bound framebuffer. */
struct px_output {
   struct px_placement placement;
   struct px_rect scissor;
   bool top_first;
   struct px_raster raster;
   const struct px_shading *shading; /* NULL when there is none */
   struct px_index_output index;
   struct px_depth_limits depth_limits; /* for an image's depths */

   /* For data that makes no fragments. */
   uint8_t stencil_write_mask;
   bool depth_write;
};

struct px_draw {
   struct px_pixels source;
   struct px_conversion conversion;
   struct px_output output;
};

/* Its cells start at (0, 0), and are placed on whole pixels at a zoom of 1. */
struct px_bitmap {
   struct px_image bits;
   struct pipe_resource *buffer; /* if set, it stands in for bits.data */
   bool clamp_color;
   struct px_output output;
};

/* A small bitmap with no shading, index state or depth clamp. Its bits lie over
 * their pixels, and within the scissor.
 */
struct px_glyph {
   struct px_image bits;
   struct pipe_resource *buffer; /* as above */
   struct px_raster raster;
   bool clamp_color, top_first;
};

#define PX_MAX_GLYPH_PX 128

/* Fills the cells of the target that the placed source covers. */
struct px_convert_request {
   struct px_pixels source, target;
   struct px_conversion conversion;
   struct px_placement placement;
};

/* A conversion in place, to or from a texture. With more than one slice, the
 * other side is client memory, and the texture's slices follow its surface's.
 */
struct px_texel_request {
   struct px_convert_request convert;
   unsigned slices;
   ptrdiff_t client_slice_B;
};

/* Every colour buffer, depth and stencil. */
#define PX_MAX_BUFFERS 10

/* The write masks of a call that obeys no bound state. */
struct px_masks {
   uint8_t color, stencil;
   bool depth;
};

/* A conversion that fills each of the target's samples. It may work in place.
 */
struct px_blit {
   struct px_convert_request request;
   struct px_masks masks;
   bool linear;
   bool adds; /* to what the target holds */
};

struct px_clear {
   struct px_pixels target;
   unsigned layer_count;
   struct px_masks masks;
   uint8_t pixel[PX_MAX_PIXEL_B]; /* as the target stores it */
};

/* Makes the levels after that of `base`, in its layer and those that follow. */
struct px_mipmap {
   struct px_surface base;
   unsigned last_level, layer_count;
};

enum px_fallback {
   PX_FALLBACK_FRAGMENT_SHADER,
   PX_FALLBACK_FRAGMENT_PROGRAM,
   PX_FALLBACK_ADVANCED_BLEND,
   PX_FALLBACK_COMPRESSED_TEXTURE,
   PX_FALLBACK_COUNT,
};

struct px_context {
   bool (*draw_pixels)(struct px_context *px, const struct px_draw *draw);
   bool (*copy_pixels)(struct px_context *px, const struct px_draw *copy);
   bool (*draw_bitmap)(struct px_context *px, const struct px_bitmap *bitmap);

   /* Draws it only if it is in all else like the last bitmap; otherwise returns
    * false, and leaves it to draw_bitmap.
    */
   bool (*repeat_glyph)(struct px_context *px, struct px_glyph *glyph);
   bool (*read_pixels)(struct px_context *px,
                       const struct px_convert_request *read);

   /* As read_pixels, between any two places, as a step of some other call. */
   bool (*convert_pixels)(struct px_context *px,
                          const struct px_convert_request *request);

   /* The same, to or from a texture. */
   bool (*move_texels)(struct px_context *px,
                       const struct px_texel_request *request);

   /* These two take up to PX_MAX_BUFFERS at once, and obey the render
    * condition.
    */
   bool (*blit)(struct px_context *px, const struct px_blit *blits,
                unsigned count);
   bool (*clear)(struct px_context *px, const struct px_clear *clears,
                 unsigned count);

   /* As blit, but for the condition. */
   bool (*accumulate)(struct px_context *px, const struct px_blit *blits,
                      unsigned count);
   bool (*generate_mipmap)(struct px_context *px,
                           const struct px_mipmap *mipmap);

   /* The pixels of `clip` that a placed source covers. */
   struct px_rect (*covered_area)(const struct px_pixels *source,
                                  const struct px_placement *placement,
                                  struct px_rect clip);

   /* Filters one texel, with derivatives of zero. `coord` is s, t, r and the
    * reference of a shadow comparison.
    */
   void (*sample_texture)(struct px_context *px,
                          const struct pipe_sampler_view *view,
                          const struct pipe_sampler_state *sampler,
                          const float coord[4], float rgba[4]);

   /* These go around the Gallium draw of a shaded call, with its state bound.
    * Queries then count its fragments alone. If either returns false, memory
    * ran out and nothing is drawn; the second follows only a first that held.
    */
   bool (*begin_quad)(struct px_context *px, struct px_rect area);
   bool (*end_quad)(struct px_context *px);

   /* Rises whenever the bound textures or samplers may have changed. */
   uint64_t texture_bindings;

   /* Counts a call that llvmpipe has to finish, and returns the reason in
    * words. Aborts under PIXELPIPE_DEBUG=strict.
    */
   const char *(*note_fallback)(struct px_context *px, enum px_fallback reason);

   /* The window system may set this to a buffer that it reads after each flush,
    * which the flushing thread then helps to draw. It is only compared.
    */
   const struct pipe_resource *read_after_flush;
};

#endif
