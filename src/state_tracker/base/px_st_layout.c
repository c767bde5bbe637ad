/* SPDX-License-Identifier: MIT */

/* GL's formats and types as layouts. */

#include "state_tracker/base/px_st_layout.h"

#include "main/glformats.h"

enum {
   R = PX_RED,
   G = PX_GREEN,
   B = PX_BLUE,
   A = PX_ALPHA,
   L = PX_LUMINANCE
};

static const struct format {
   GLenum name, integer_name;
   uint8_t count, roles[4];
} formats[] = {
   {GL_RGBA, GL_RGBA_INTEGER, 4, {R, G, B, A}},
   {GL_BGRA, GL_BGRA_INTEGER, 4, {B, G, R, A}},
   {GL_ABGR_EXT, GL_NONE, 4, {A, B, G, R}},
   {GL_RGB, GL_RGB_INTEGER, 3, {R, G, B}},
   {GL_BGR, GL_BGR_INTEGER, 3, {B, G, R}},
   {GL_RG, GL_RG_INTEGER, 2, {R, G}},
   {GL_RED, GL_RED_INTEGER, 1, {R}},
   {GL_GREEN, GL_GREEN_INTEGER, 1, {G}},
   {GL_BLUE, GL_BLUE_INTEGER, 1, {B}},
   {GL_ALPHA, GL_ALPHA_INTEGER, 1, {A}},
   {GL_LUMINANCE, GL_LUMINANCE_INTEGER_EXT, 1, {L}},
   {GL_LUMINANCE_ALPHA, GL_LUMINANCE_ALPHA_INTEGER_EXT, 2, {L, A}},
   {GL_DEPTH_COMPONENT, GL_NONE, 1, {PX_DEPTH}},
   {GL_DEPTH_STENCIL, GL_NONE, 2, {PX_DEPTH, PX_STENCIL}},
   {GL_STENCIL_INDEX, GL_NONE, 1, {PX_STENCIL}},
   {GL_COLOR_INDEX, GL_NONE, 1, {PX_INDEX}},
};

/* A packed type lists its fields from the lowest bit. Unless it is reversed,
 * the format's first component is in the last of them.
 */
static const struct type {
   GLenum name;
   uint8_t unit_B, kind;
   uint8_t sizes_b[4];
   bool reversed;
} types[] = {
   {GL_UNSIGNED_BYTE, 1, PX_UNORM},
   {GL_BYTE, 1, PX_SNORM},
   {GL_UNSIGNED_SHORT, 2, PX_UNORM},
   {GL_SHORT, 2, PX_SNORM},
   {GL_UNSIGNED_INT, 4, PX_UNORM},
   {GL_INT, 4, PX_SNORM},
   {GL_FLOAT, 4, PX_FLOAT},
   {GL_HALF_FLOAT, 2, PX_FLOAT},
   {GL_HALF_FLOAT_OES, 2, PX_FLOAT},
   {GL_BITMAP, 0, PX_UINT, {1}},
   {GL_UNSIGNED_BYTE_3_3_2, 1, PX_UNORM, {2, 3, 3}},
   {GL_UNSIGNED_BYTE_2_3_3_REV, 1, PX_UNORM, {3, 3, 2}, true},
   {GL_UNSIGNED_SHORT_5_6_5, 2, PX_UNORM, {5, 6, 5}},
   {GL_UNSIGNED_SHORT_5_6_5_REV, 2, PX_UNORM, {5, 6, 5}, true},
   {GL_UNSIGNED_SHORT_4_4_4_4, 2, PX_UNORM, {4, 4, 4, 4}},
   {GL_UNSIGNED_SHORT_4_4_4_4_REV, 2, PX_UNORM, {4, 4, 4, 4}, true},
   {GL_UNSIGNED_SHORT_5_5_5_1, 2, PX_UNORM, {1, 5, 5, 5}},
   {GL_UNSIGNED_SHORT_1_5_5_5_REV, 2, PX_UNORM, {5, 5, 5, 1}, true},
   {GL_UNSIGNED_INT_8_8_8_8, 4, PX_UNORM, {8, 8, 8, 8}},
   {GL_UNSIGNED_INT_8_8_8_8_REV, 4, PX_UNORM, {8, 8, 8, 8}, true},
   {GL_UNSIGNED_INT_10_10_10_2, 4, PX_UNORM, {2, 10, 10, 10}},
   {GL_UNSIGNED_INT_2_10_10_10_REV, 4, PX_UNORM, {10, 10, 10, 2}, true},
   {GL_UNSIGNED_INT_10F_11F_11F_REV, 4, PX_FLOAT, {11, 11, 10}, true},
   {GL_UNSIGNED_INT_5_9_9_9_REV, 4, PX_SHARED_EXPONENT, {9, 9, 9, 5}, true},
   {GL_UNSIGNED_INT_24_8, 4, PX_UNORM, {8, 24}},
   {GL_FLOAT_32_UNSIGNED_INT_24_8_REV, 4, PX_FLOAT, {32, 8, 24}, true},
};

static enum px_kind
field_kind(const struct type *type, enum px_role role, bool is_integer)
{
   if (role == PX_STENCIL && type->sizes_b[0])
      return PX_UINT;
   if (!is_integer && role != PX_STENCIL && role != PX_INDEX)
      return type->kind;
   return type->kind == PX_UNORM   ? PX_UINT
          : type->kind == PX_SNORM ? PX_SINT
                                   : type->kind;
}

static struct px_layout
build_layout(const struct format *format, const struct type *type,
             bool is_integer, bool swap_bytes)
{
   const bool is_packed = type->sizes_b[0];
   struct px_layout layout = {
      .swap_B = swap_bytes && type->unit_B > 1 ? type->unit_B : 0,
      .field_count =
         is_packed ? strnlen((const char *)type->sizes_b, 4) : format->count,
   };
   unsigned shift_b = 0;

   for (unsigned i = 0; i < MIN2(layout.field_count, 4); i++) {
      const unsigned component =
         is_packed && !type->reversed ? layout.field_count - 1 - i : i;
      const enum px_role role =
         component < format->count ? format->roles[component] : PX_UNUSED;

      layout.fields[i] = (struct px_field){
         .shift_b = shift_b,
         .size_b = is_packed ? type->sizes_b[i] : 8 * type->unit_B,
         .kind = field_kind(type, role, is_integer),
         .role = role,
      };
      shift_b += layout.fields[i].size_b;
   }
   layout.pixel_B = shift_b / 8;
   return layout;
}

const struct px_layout *
px_st_client_layout(struct px_layout_memo *memo, GLenum format, GLenum type,
                    bool swap_bytes)
{
   if (memo->format == format && memo->type == type &&
       memo->swap_bytes == swap_bytes && memo->layout.field_count)
      return &memo->layout;

   const struct format *f = formats;
   const struct type *t = types;

   while (f < formats + ARRAY_SIZE(formats) && f->name != format &&
          (f->integer_name != format || format == GL_NONE))
      f++;
   while (t < types + ARRAY_SIZE(types) && t->name != type)
      t++;
   if (f == formats + ARRAY_SIZE(formats) || t == types + ARRAY_SIZE(types))
      return NULL;

   *memo = (struct px_layout_memo){
      format, type, swap_bytes,
      build_layout(f, t, format == f->integer_name, swap_bytes)};
   return &memo->layout;
}
