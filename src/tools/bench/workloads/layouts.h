/* SPDX-License-Identifier: MIT */

/* The client formats, types and render targets that a workload can name. */

#ifndef PX_BENCH_LAYOUTS_H
#define PX_BENCH_LAYOUTS_H

#include <GL/gl.h>
#include <GL/glext.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct px_client_format {
   const char *name;
   GLenum format;
   int components;
};

struct px_client_type {
   const char *name;
   GLenum type;
   int bits;   /* of a component, or of a pixel if packed */
   int packed; /* the components in one element; 0 if each has its own */
   /* Random bits stay finite and below 1 with these cleared in each word. */
   uint32_t unsafe_bits;
};

struct px_bench_target {
   const char *name;
   GLenum fbo_format; /* 0 for the drawable itself */
   int pixel_B;
   bool is_window;
   bool is_8_bit; /* linear RGB or RGBA, a byte each */
};

/* An internal format of a renderbuffer or a texture. */
struct px_surface_format {
   const char *name;
   GLenum format;
   int pixel_B;
   enum px_surface_kind {
      PX_FINE,   /* colours of at least 8 bits */
      PX_COARSE, /* of fewer, so that their last bit is several steps */
      PX_SRGB,
      PX_INTEGERS,
      PX_DEPTHS,
      PX_DEPTHS_AND_STENCILS,
   } kind;
   bool has_alpha;
};

extern const struct px_client_format px_client_formats[];
extern const struct px_client_type px_client_types[];
extern const struct px_bench_target px_bench_targets[];
extern const int px_client_format_count, px_client_type_count,
   px_bench_target_count;

const struct px_client_format *px_client_format(GLenum format);
const struct px_client_type *px_client_type(GLenum type);
const struct px_surface_format *px_surface_format(GLenum format);

/* Returns NULL for an unknown name. */
const struct px_bench_target *px_bench_target(const char *name);

bool px_is_color_format(GLenum format);
bool px_format_takes_type(GLenum format, GLenum type);
int px_pixel_bits(GLenum format, GLenum type);

/* Fills whole 8-byte words, so the buffer needs up to 7 bytes of slack. */
void px_fill_noise(void *pixels, size_t size_B, GLenum type, bool swap_bytes,
                   uint64_t seed);

#endif
