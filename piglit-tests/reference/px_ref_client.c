/* SPDX-License-Identifier: MIT */

/* Formats, types and storage modes: where a client pixel is, and what it means.
 */

#include <math.h>
#include <string.h>

#include "px_ref_private.h"

static const struct format {
   const char *meanings;
   GLenum format, integer_format;
} formats[] = {
   {"R", GL_RED, GL_RED_INTEGER},
   {"G", GL_GREEN, GL_GREEN_INTEGER},
   {"B", GL_BLUE, GL_BLUE_INTEGER},
   {"A", GL_ALPHA, GL_ALPHA_INTEGER},
   {"RG", GL_RG, GL_RG_INTEGER},
   {"RGB", GL_RGB, GL_RGB_INTEGER},
   {"BGR", GL_BGR, GL_BGR_INTEGER},
   {"RGBA", GL_RGBA, GL_RGBA_INTEGER},
   {"BGRA", GL_BGRA, GL_BGRA_INTEGER},
   {"ABGR", GL_ABGR_EXT},
   {"L", GL_LUMINANCE, GL_LUMINANCE_INTEGER_EXT},
   {"LA", GL_LUMINANCE_ALPHA, GL_LUMINANCE_ALPHA_INTEGER_EXT},
   {"I", GL_COLOR_INDEX},
   {"I", GL_STENCIL_INDEX},
   {"D", GL_DEPTH_COMPONENT},
   {"DI", GL_DEPTH_STENCIL},
};

/* A packed type lists its fields' widths in the format's order. The first is at
 * the top of the element, or at the bottom if the type is reversed.
 */
static const struct type {
   GLenum type;
   int element_B;
   enum px_ref_kind kind;
   int widths[4];
   bool reversed;
} types[] = {
   {GL_BITMAP, 1, PX_REF_UNORM},
   {GL_UNSIGNED_BYTE, 1, PX_REF_UNORM},
   {GL_BYTE, 1, PX_REF_SNORM},
   {GL_UNSIGNED_SHORT, 2, PX_REF_UNORM},
   {GL_SHORT, 2, PX_REF_SNORM},
   {GL_UNSIGNED_INT, 4, PX_REF_UNORM},
   {GL_INT, 4, PX_REF_SNORM},
   {GL_HALF_FLOAT, 2, PX_REF_FLOAT},
   {GL_FLOAT, 4, PX_REF_FLOAT},
   {GL_UNSIGNED_BYTE_3_3_2, 1, PX_REF_UNORM, {3, 3, 2}},
   {GL_UNSIGNED_BYTE_2_3_3_REV, 1, PX_REF_UNORM, {3, 3, 2}, true},
   {GL_UNSIGNED_SHORT_5_6_5, 2, PX_REF_UNORM, {5, 6, 5}},
   {GL_UNSIGNED_SHORT_5_6_5_REV, 2, PX_REF_UNORM, {5, 6, 5}, true},
   {GL_UNSIGNED_SHORT_4_4_4_4, 2, PX_REF_UNORM, {4, 4, 4, 4}},
   {GL_UNSIGNED_SHORT_4_4_4_4_REV, 2, PX_REF_UNORM, {4, 4, 4, 4}, true},
   {GL_UNSIGNED_SHORT_5_5_5_1, 2, PX_REF_UNORM, {5, 5, 5, 1}},
   {GL_UNSIGNED_SHORT_1_5_5_5_REV, 2, PX_REF_UNORM, {5, 5, 5, 1}, true},
   {GL_UNSIGNED_INT_8_8_8_8, 4, PX_REF_UNORM, {8, 8, 8, 8}},
   {GL_UNSIGNED_INT_8_8_8_8_REV, 4, PX_REF_UNORM, {8, 8, 8, 8}, true},
   {GL_UNSIGNED_INT_10_10_10_2, 4, PX_REF_UNORM, {10, 10, 10, 2}},
   {GL_UNSIGNED_INT_2_10_10_10_REV, 4, PX_REF_UNORM, {10, 10, 10, 2}, true},
   {GL_UNSIGNED_INT_10F_11F_11F_REV, 4, PX_REF_FLOAT, {11, 11, 10}, true},
   {GL_UNSIGNED_INT_5_9_9_9_REV, 4, PX_REF_FLOAT, {9, 9, 9}, true},
   {GL_UNSIGNED_INT_24_8, 4, PX_REF_UNORM, {24, 8}},
   {GL_FLOAT_32_UNSIGNED_INT_24_8_REV, 4, PX_REF_FLOAT, {32, 8}, true},
};

static const struct format *
find_format(GLenum format)
{
   for (size_t i = 0; format && i < PX_REF_COUNT(formats); i++) {
      if (formats[i].format == format || formats[i].integer_format == format)
         return &formats[i];
   }
   return NULL;
}

static const struct type *
find_type(GLenum type)
{
   for (size_t i = 0; i < PX_REF_COUNT(types); i++) {
      if (types[i].type == type)
         return &types[i];
   }
   return NULL;
}

bool
px_ref_layout_is_valid(GLenum format, GLenum type)
{
   const struct format *f = find_format(format);
   const struct type *t = find_type(type);

   if (!f || !t || (format == f->integer_format && t->kind == PX_REF_FLOAT))
      return false;
   if (type == GL_BITMAP)
      return f->meanings[0] == 'I';
   if (!t->widths[0])
      return format != GL_DEPTH_STENCIL;
   if (!t->widths[2])
      return format == GL_DEPTH_STENCIL;
   if (!t->widths[3])
      return f->format == GL_RGB;
   if (format == GL_ABGR_EXT)
      return t->widths[0] == t->widths[3];
   return f->format == GL_RGBA || f->format == GL_BGRA;
}

size_t
px_ref_element_size_B(GLenum type)
{
   const struct type *t = find_type(type);

   return t ? t->element_B : 1;
}

bool
px_ref_layout_init(struct px_ref_layout *layout,
                   const struct px_ref_store *store,
                   const struct px_ref_call *call)
{
   const struct format *f = find_format(call->format);
   const struct type *t = find_type(call->type);
   if (!f || !t)
      return false;

   const int element_bits = 8 * t->element_B;
   *layout = (struct px_ref_layout){.type = call->type,
                                    .field_count = (int)strlen(f->meanings),
                                    .element_B = t->element_B,
                                    .store = store};
   int used_bits = 0;
   for (int i = 0; i < layout->field_count; i++) {
      struct px_ref_field *field = &layout->fields[i];
      const int before = used_bits % element_bits;

      field->meaning = f->meanings[i];
      field->bits = t->widths[0] ? t->widths[i] : element_bits;
      field->element = used_bits / element_bits;
      field->shift = t->reversed ? before : element_bits - before - field->bits;
      field->kind = t->kind;
      if (call->format == f->integer_format || field->meaning == 'I') {
         if (t->kind == PX_REF_SNORM)
            field->kind = PX_REF_SINT;
         else if (t->kind == PX_REF_UNORM || t->widths[0])
            field->kind = PX_REF_UINT;
      }
      used_bits += field->bits;
      layout->pixel_bits = (size_t)(field->element + 1) * element_bits;
   }
   if (call->type == GL_BITMAP)
      layout->pixel_bits = layout->fields[0].bits = 1;

   const size_t row_px = store->row_length ? store->row_length : call->width;
   const size_t unit_bits = (size_t)8 * store->alignment;
   layout->stride_B = (row_px * layout->pixel_bits + unit_bits - 1) /
                      unit_bits * store->alignment;
   return true;
}

int
px_ref_first_row(const struct px_ref_store *store,
                 const struct px_ref_call *call, int slice)
{
   const int rows = store->image_height ? store->image_height : call->height;

   return call->depth ? (store->skip_images + slice) * rows : 0;
}

size_t
px_ref_pixel_address(const struct px_ref_layout *layout, int column, int row)
{
   return ((size_t)layout->store->skip_rows + row) * layout->stride_B * 8 +
          ((size_t)layout->store->skip_pixels + column) * layout->pixel_bits;
}

size_t
px_ref_image_size_B(const struct px_ref_store *store,
                    const struct px_ref_call *call)
{
   struct px_ref_layout layout;

   if (!call->width || !call->height ||
       !px_ref_layout_init(&layout, store, call))
      return 0;

   const int last_row =
      px_ref_first_row(store, call, px_ref_slice_count(call) - 1) +
      call->height - 1;
   return (px_ref_pixel_address(&layout, call->width, last_row) + 7) / 8;
}

uint8_t
px_ref_bitmap_mask(const struct px_ref_layout *layout, size_t address)
{
   return layout->store->lsb_first ? 1 << address % 8 : 0x80 >> address % 8;
}

static uint32_t
load_element(const struct px_ref_layout *layout, const uint8_t *bytes)
{
   const size_t size_B = layout->element_B;
   union {
      uint8_t bytes[4];
      uint16_t u16;
      uint32_t u32;
   } element = {{0}};

   for (size_t i = 0; i < size_B; i++)
      element.bytes[i] = bytes[layout->store->swap_bytes ? size_B - 1 - i : i];
   if (size_B == 1)
      return element.bytes[0];
   return size_B == 2 ? element.u16 : element.u32;
}

static double
float_of_bits(uint32_t code, int bits)
{
   const int exponent_bits = bits == 32 ? 8 : 5;
   const int mantissa_bits = bits - exponent_bits - (bits >= 16);
   const int top = (1 << exponent_bits) - 1;
   const int exponent = (int)(code >> mantissa_bits) & top;
   const uint32_t one = 1u << mantissa_bits, mantissa = code & (one - 1);
   const double sign = bits >= 16 && code >> (bits - 1) ? -1 : 1;

   if (exponent == top)
      return mantissa ? NAN : sign * INFINITY;
   if (exponent == 0)
      return sign * ldexp(mantissa, 1 - top / 2 - mantissa_bits);
   return sign * ldexp(one + mantissa, exponent - top / 2 - mantissa_bits);
}

double
px_ref_load_field(const struct px_ref_layout *layout, const uint8_t *image,
                  size_t address, int field)
{
   const struct px_ref_field *f = &layout->fields[field];
   const uint8_t *pixel = image + address / 8;

   if (layout->type == GL_BITMAP)
      return (*pixel & px_ref_bitmap_mask(layout, address)) != 0;

   const uint32_t element =
      load_element(layout, pixel + f->element * layout->element_B);
   const int64_t range = INT64_C(1) << f->bits;
   const int64_t code = (element >> f->shift) & (range - 1);

   if (layout->type == GL_UNSIGNED_INT_5_9_9_9_REV)
      return ldexp((double)code, (int)(element >> 27) - 24);
   if (f->kind == PX_REF_FLOAT)
      return float_of_bits(code, f->bits);
   if (f->kind == PX_REF_SNORM || f->kind == PX_REF_SINT)
      return (double)(code >= range / 2 ? code - range : code);
   return (double)code;
}

static uint32_t
index_of(double stored, enum px_ref_kind kind)
{
   if (kind == PX_REF_FLOAT) {
      stored = isnan(stored) ? 0 : nearbyint(stored);
      stored = fmin(fmax(stored, INT32_MIN), INT32_MAX);
   }
   return (uint32_t)(int64_t)stored;
}

struct px_ref_group
px_ref_unpack(const struct px_ref_layout *layout, const uint8_t *image,
              int column, int row)
{
   const size_t address = px_ref_pixel_address(layout, column, row);
   struct px_ref_group group = {.color[3] = px_ref_exactly(1)};

   for (int i = 0; i < layout->field_count; i++) {
      const struct px_ref_field *field = &layout->fields[i];
      const double stored = px_ref_load_field(layout, image, address, i);
      const struct px_ref_value v =
         px_ref_decode(stored, field->kind, field->bits);

      if (field->meaning == 'I')
         group.index = index_of(stored, field->kind);
      if (field->meaning == 'D')
         group.depth = v;
      for (int c = 0; c < 4; c++) {
         if (field->meaning == "RGBA"[c] || (field->meaning == 'L' && c < 3))
            group.color[c] = v;
      }
   }
   return group;
}
