/* SPDX-License-Identifier: MIT */

/* A per-pixel model of the pixel calls, texture images and the polygon stipple,
 * written from the OpenGL 4.5 compatibility specification. It makes no GL call
 * and shares no code with the driver.
 *
 * The specification allows more than one result, so the model does not produce
 * an image. It is shown the buffers before and after a call, and judges whether
 * the change is one of those allowed.
 */

#ifndef PX_REF_H
#define PX_REF_H

#include <GL/gl.h>
#include <GL/glext.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PX_REF_COLOR_BUFFERS 4
#define PX_REF_TEXTURE_UNITS 3
#define PX_REF_TEXTURE_SIZE 4
#define PX_REF_MAP_SIZE 256

enum px_ref_kind {
   PX_REF_UNORM,
   PX_REF_SNORM,
   PX_REF_FLOAT,
   PX_REF_UINT,
   PX_REF_SINT,
};

/* Depth, stencil, luminance and intensity are all channel 0. */
struct px_ref_format {
   enum px_ref_kind kind;
   int bits[4]; /* 0 for an absent channel */
   bool srgb, intensity, luminance;
};

/* Stored numbers (200 for a byte of 200) by row from the bottom, column, sample
 * and channel.
 */
struct px_ref_surface {
   struct px_ref_format format;
   int width, height, samples, channels;
   const double *before, *after;
};

/* An absent buffer is NULL. A texture image is described as one too, with its
 * slices one above the other, and the stipple as a stencil buffer of one bit.
 */
struct px_ref_framebuffer {
   int width, height, samples; /* samples is at least 1 */
   const struct px_ref_surface *draw[PX_REF_COLOR_BUFFERS];
   const struct px_ref_surface *read, *depth, *stencil;
   bool has_float_color; /* attached, whether drawn to or not */
   int slice_height;     /* of a texture image or the stipple */
   bool holds_indices;   /* in colour buffers of one channel */
};

struct px_ref_store {
   int alignment, row_length, skip_pixels, skip_rows;
   bool swap_bytes, lsb_first;
   bool invert; /* MESA_pack_invert: reads only */
   int image_height, skip_images;
};

struct px_ref_map {
   int size;
   float entries[PX_REF_MAP_SIZE];
};

struct px_ref_transfer {
   float scale[4], bias[4], depth_scale, depth_bias;
   int index_shift, index_offset;
   bool map_color, map_stencil;
   struct px_ref_map color_maps[4], index_maps[4], stencil_map;
   struct px_ref_map index_to_index;
};

struct px_ref_raster {
   bool valid;
   float position[3], color[4], secondary_color[3], distance, index;
   float texcoords[PX_REF_TEXTURE_UNITS][4];
};

struct px_ref_combiner {
   GLenum function, sources[4], operands[4];
   int scale;
};

/* Two levels of bytes; level 1 is half the size. A cube's faces are slices. */
struct px_ref_texture {
   GLenum target; /* 0 for a disabled unit */
   GLenum base_format, wrap[3], mag_filter, min_filter;
   int size[3], base_level;
   int min_lod; /* 0 or 1; min_filter has no linear step between levels */
   float border[4];
   uint8_t texels[2][6][PX_REF_TEXTURE_SIZE][PX_REF_TEXTURE_SIZE][4];
   GLenum env_mode;
   float env_color[4];
   struct px_ref_combiner rgb, alpha;
};

struct px_ref_blend {
   bool enabled;
   GLenum equation[2], source[2], destination[2]; /* RGB, then alpha */
};

struct px_ref_state {
   struct px_ref_store store;
   struct px_ref_transfer transfer;
   struct px_ref_raster raster;
   float zoom[2];
   GLenum clamp_fragment, clamp_read;
   struct px_ref_texture textures[PX_REF_TEXTURE_UNITS];
   bool color_sum;
   struct {
      GLenum mode; /* 0 when disabled, like each func and op below */
      float color[4], density, start, end;
   } fog;
   struct {
      bool enabled;
      int x, y, width, height;
   } scissor;
   struct {
      bool enabled, alpha_to_coverage, alpha_to_one;
      bool coverage, coverage_invert, masked;
      float coverage_value;
      unsigned mask;
   } multisample;
   struct {
      GLenum func;
      float reference;
   } alpha;
   struct {
      GLenum func, fail, depth_fail, pass;
      int reference;
      unsigned value_mask;
   } stencil;
   GLenum depth_func, logic_op;
   struct px_ref_blend blend[PX_REF_COLOR_BUFFERS];
   float blend_color[4];
   bool framebuffer_srgb;
   unsigned color_masks[PX_REF_COLOR_BUFFERS]; /* bit 0 is red */
   unsigned stencil_mask;
   bool depth_mask;
   struct {
      GLenum logic_op;
      unsigned mask;
   } index;
};

enum px_ref_command {
   PX_REF_DRAW,
   PX_REF_READ,
   PX_REF_COPY,
   PX_REF_BITMAP,
};

/* What a call draws, copies or reads pixels to or from. */
enum px_ref_object {
   PX_REF_FRAMEBUFFER,
   PX_REF_TEXTURE,
   PX_REF_STIPPLE,
};

/* A call that raises no GL error. */
struct px_ref_call {
   enum px_ref_command command;
   int x, y; /* of the pixels to read or copy */
   int width, height;
   GLenum format; /* a copy's type; GL_COLOR_INDEX for a bitmap */
   GLenum type;   /* GL_BITMAP for a bitmap */
   float origin[2], move[2];

   enum px_ref_object object;
   int offset[3];       /* of the box in a texture image */
   int depth;           /* 0 unless the client's image has three dimensions */
   bool replaces_image; /* texels that it gives nothing become undefined */
};

/* Client memory, or a pixel buffer, with the image somewhere inside it. */
struct px_ref_memory {
   const uint8_t *before, *after;
   size_t size_B, image_offset_B;
};

/* What a result of arithmetic may be, beyond the error of float32. Without
 * arithmetic there is only ever one right result.
 */
enum px_ref_tolerance {
   PX_REF_ONE_STEP, /* within one step of the destination */
   PX_REF_NEAREST,  /* rounded to nearest, except when blended or sRGB */
};

struct px_ref_trial {
   const struct px_ref_state *state;
   const struct px_ref_call *call;
   const struct px_ref_framebuffer *draw, *read;
   struct px_ref_memory memory;
   enum px_ref_tolerance tolerance;
};

struct px_ref_verdict {
   uint64_t min_samples_passed, max_samples_passed;
   float raster_position[2]; /* after the call */
   char fault[200];          /* the first wrong pixel, in words */
};

/* Sets the initial state of a GL context. */
void px_ref_state_init(struct px_ref_state *state);

/* Whether the call changed the draw framebuffer's surfaces (or, for a read, the
 * memory) as it should. The caller checks that nothing else changed.
 */
bool px_ref_judge(const struct px_ref_trial *trial,
                  struct px_ref_verdict *verdict);

/* Whether GL pairs this format with this type. */
bool px_ref_layout_is_valid(GLenum format, GLenum type);

/* The unit of GL_*_SWAP_BYTES, and of a pixel buffer's offset. */
size_t px_ref_element_size_B(GLenum type);

/* From the call's pointer to just after the last byte that it may touch. */
size_t px_ref_image_size_B(const struct px_ref_store *store,
                           const struct px_ref_call *call);

#endif
