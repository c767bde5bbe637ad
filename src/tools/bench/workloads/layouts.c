/* SPDX-License-Identifier: MIT */

#include "layouts.h"

#include <stdlib.h>
#include <string.h>

#include "support/support.h"

const struct px_client_format px_client_formats[] = {
   {"rgba", GL_RGBA, 4},
   {"bgra", GL_BGRA, 4},
   {"abgr", GL_ABGR_EXT, 4},
   {"rgb", GL_RGB, 3},
   {"bgr", GL_BGR, 3},
   {"rg", GL_RG, 2},
   {"red", GL_RED, 1},
   {"green", GL_GREEN, 1},
   {"blue", GL_BLUE, 1},
   {"alpha", GL_ALPHA, 1},
   {"luminance", GL_LUMINANCE, 1},
   {"luminance-alpha", GL_LUMINANCE_ALPHA, 2},
   {"index", GL_COLOR_INDEX, 1},
   {"depth", GL_DEPTH_COMPONENT, 1},
   {"stencil", GL_STENCIL_INDEX, 1},
   {"depth-stencil", GL_DEPTH_STENCIL, 2},
};

const struct px_client_type px_client_types[] = {
   {"ubyte", GL_UNSIGNED_BYTE, 8},
   {"byte", GL_BYTE, 8},
   {"ushort", GL_UNSIGNED_SHORT, 16},
   {"short", GL_SHORT, 16},
   {"uint", GL_UNSIGNED_INT, 32},
   {"int", GL_INT, 32},
   {"half", GL_HALF_FLOAT, 16, 0, 0xc400c400},
   {"float", GL_FLOAT, 32},
   {"bitmap", GL_BITMAP, 1},
   {"332", GL_UNSIGNED_BYTE_3_3_2, 8, 3},
   {"233rev", GL_UNSIGNED_BYTE_2_3_3_REV, 8, 3},
   {"565", GL_UNSIGNED_SHORT_5_6_5, 16, 3},
   {"565rev", GL_UNSIGNED_SHORT_5_6_5_REV, 16, 3},
   {"10f11f11frev", GL_UNSIGNED_INT_10F_11F_11F_REV, 32, 3, 0x88220440},
   {"5999rev", GL_UNSIGNED_INT_5_9_9_9_REV, 32, 3, 0x80000000},
   {"4444", GL_UNSIGNED_SHORT_4_4_4_4, 16, 4},
   {"4444rev", GL_UNSIGNED_SHORT_4_4_4_4_REV, 16, 4},
   {"5551", GL_UNSIGNED_SHORT_5_5_5_1, 16, 4},
   {"1555rev", GL_UNSIGNED_SHORT_1_5_5_5_REV, 16, 4},
   {"8888", GL_UNSIGNED_INT_8_8_8_8, 32, 4},
   {"8888rev", GL_UNSIGNED_INT_8_8_8_8_REV, 32, 4},
   {"1010102", GL_UNSIGNED_INT_10_10_10_2, 32, 4},
   {"2101010rev", GL_UNSIGNED_INT_2_10_10_10_REV, 32, 4},
   {"24-8", GL_UNSIGNED_INT_24_8, 32, 2},
   {"32f-24-8rev", GL_FLOAT_32_UNSIGNED_INT_24_8_REV, 64, 2},
};

const struct px_bench_target px_bench_targets[] = {
   {"pbuffer", 0, 4, .is_8_bit = true},
   {"window", 0, 4, .is_window = true, .is_8_bit = true},
   {"fbo", GL_RGBA8, 4, .is_8_bit = true},
   {"fbo-rgb8", GL_RGB8, 4, .is_8_bit = true},
   {"fbo-srgb", GL_SRGB8_ALPHA8, 4},
   {"fbo-r8", GL_R8, 1},
   {"fbo-rg8", GL_RG8, 2},
   {"fbo-rgb565", GL_RGB565, 2},
   {"fbo-rgba4", GL_RGBA4, 2},
   {"fbo-rgb10a2", GL_RGB10_A2, 4},
   {"fbo-rgba16", GL_RGBA16, 8},
   {"fbo-r11g11b10f", GL_R11F_G11F_B10F, 4},
   {"fbo-rgba16f", GL_RGBA16F, 8},
   {"fbo-rgba32f", GL_RGBA32F, 16},
};

static const struct px_surface_format surface_formats[] = {
   {"rgba8", GL_RGBA8, 4, PX_FINE, true},
   {"rgb8", GL_RGB8, 4},
   {"srgb", GL_SRGB8_ALPHA8, 4, PX_SRGB, true},
   {"r8", GL_R8, 1},
   {"rg8", GL_RG8, 2},
   {"luminance8", GL_LUMINANCE8, 1},
   {"rgb565", GL_RGB565, 2, PX_COARSE},
   {"rgba4", GL_RGBA4, 2, PX_COARSE, true},
   {"rgb10a2", GL_RGB10_A2, 4, PX_COARSE, true},
   {"r16", GL_R16, 2},
   {"rgba16", GL_RGBA16, 8, PX_FINE, true},
   {"r11g11b10f", GL_R11F_G11F_B10F, 4, PX_COARSE},
   {"rg16f", GL_RG16F, 4},
   {"rgba16f", GL_RGBA16F, 8, PX_FINE, true},
   {"r32f", GL_R32F, 4},
   {"rgba32f", GL_RGBA32F, 16, PX_FINE, true},
   {"dxt1", GL_COMPRESSED_RGB_S3TC_DXT1_EXT, 1, PX_COARSE},
   {"dxt5", GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 1, PX_COARSE, true},
   {"rgtc1", GL_COMPRESSED_RED_RGTC1, 1, PX_COARSE},
   {"rgtc2", GL_COMPRESSED_RG_RGTC2, 1, PX_COARSE},
   {"bptc", GL_COMPRESSED_RGBA_BPTC_UNORM, 1, PX_COARSE, true},
   {"rgba8ui", GL_RGBA8UI, 4, PX_INTEGERS, true},
   {"r32ui", GL_R32UI, 4, PX_INTEGERS},
   {"d16", GL_DEPTH_COMPONENT16, 2, PX_DEPTHS},
   {"d24", GL_DEPTH_COMPONENT24, 4, PX_DEPTHS},
   {"d32f", GL_DEPTH_COMPONENT32F, 4, PX_DEPTHS},
   {"d24s8", GL_DEPTH24_STENCIL8, 4, PX_DEPTHS_AND_STENCILS},
   {"d32fs8", GL_DEPTH32F_STENCIL8, 8, PX_DEPTHS_AND_STENCILS},
};

const int px_client_format_count = PX_COUNT(px_client_formats);
const int px_client_type_count = PX_COUNT(px_client_types);
const int px_bench_target_count = PX_COUNT(px_bench_targets);

const struct px_client_format *
px_client_format(GLenum format)
{
   for (int i = 0; i < px_client_format_count; i++) {
      if (px_client_formats[i].format == format)
         return &px_client_formats[i];
   }
   px_refuse("the format 0x%x is not in layouts.c", format);
}

const struct px_client_type *
px_client_type(GLenum type)
{
   for (int i = 0; i < px_client_type_count; i++) {
      if (px_client_types[i].type == type)
         return &px_client_types[i];
   }
   px_refuse("the type 0x%x is not in layouts.c", type);
}

const struct px_surface_format *
px_surface_format(GLenum format)
{
   for (int i = 0; i < PX_COUNT(surface_formats); i++) {
      if (surface_formats[i].format == format)
         return &surface_formats[i];
   }
   px_refuse("the internal format 0x%x is not in layouts.c", format);
}

const struct px_bench_target *
px_bench_target(const char *name)
{
   for (int i = 0; i < px_bench_target_count; i++) {
      if (!strcmp(px_bench_targets[i].name, name))
         return &px_bench_targets[i];
   }
   return NULL;
}

bool
px_is_color_format(GLenum format)
{
   return format != GL_DEPTH_COMPONENT && format != GL_STENCIL_INDEX &&
          format != GL_DEPTH_STENCIL;
}

bool
px_format_takes_type(GLenum format, GLenum type)
{
   const bool is_index = format == GL_COLOR_INDEX || format == GL_STENCIL_INDEX;

   switch (px_client_type(type)->packed) {
   case 2:
      return format == GL_DEPTH_STENCIL;
   case 3:
      return format == GL_RGB;
   case 4:
      return format == GL_RGBA || format == GL_BGRA;
   default:
      if (type == GL_BITMAP)
         return is_index;
      return format != GL_DEPTH_STENCIL && !(is_index && type == GL_HALF_FLOAT);
   }
}

int
px_pixel_bits(GLenum format, GLenum type)
{
   const struct px_client_type *element = px_client_type(type);

   /* No sweep draws it, but pictures of integer buffers are read in it. */
   if (format == GL_RGBA_INTEGER)
      format = GL_RGBA;
   return element->bits *
          (element->packed ? 1 : px_client_format(format)->components);
}

/* Two floats, evenly spread over [0, 1). */
static uint64_t
unit_floats(uint64_t bits)
{
   const float pair[2] = {(float)(bits & 0xffffff) * 0x1p-24f,
                          (float)(bits >> 40) * 0x1p-24f};

   memcpy(&bits, pair, sizeof(bits));
   return bits;
}

static uint64_t
swap_elements(uint64_t bits, int element_bits)
{
   const uint64_t bytes = 0x00ff00ff00ff00ff, shorts = 0x0000ffff0000ffff;

   if (element_bits >= 16)
      bits = (bits & bytes) << 8 | (bits >> 8 & bytes);
   if (element_bits >= 32)
      bits = (bits & shorts) << 16 | (bits >> 16 & shorts);
   return bits;
}

void
px_fill_noise(void *pixels, size_t size_B, GLenum type, bool swap_bytes,
              uint64_t seed)
{
   const struct px_client_type *element = px_client_type(type);
   const uint64_t keep = ~(element->unsafe_bits * UINT64_C(0x100000001));
   const int swapped_bits = swap_bytes ? element->bits : 0;
   const bool is_float =
      type == GL_FLOAT || type == GL_FLOAT_32_UNSIGNED_INT_24_8_REV;

   for (size_t at_B = 0; at_B < size_B; at_B += sizeof(uint64_t)) {
      uint64_t bits = px_random(&seed) & keep;

      bits = swap_elements(is_float ? unit_floats(bits) : bits, swapped_bits);
      memcpy((char *)pixels + at_B, &bits, sizeof(bits));
   }
}
