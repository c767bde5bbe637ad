/* SPDX-License-Identifier: MIT */

/* Chooses the smallest texels that hold a call's pixels exactly. */

#include <math.h>

#include "util/format/u_format.h"

#include "state_tracker/fallback/px_st_fallback_format.h"

/* Smaller calls keep to the formats with four channels, so that a mix of them
 * shares sheets and compiled shaders.
 */
#define MIN_COMPACT_AREA_PX 4096

struct sheet_format {
   enum pipe_format pipe;
   GLenum format, type;
   uint8_t kind;      /* enum px_kind */
   uint8_t size_b[5]; /* of red, green, blue, alpha and luminance */
   bool is_compact;
};

/* By rising size. */
static const struct sheet_format sheet_formats[] = {
   /* clang-format off */
   {PIPE_FORMAT_L8_UNORM, GL_LUMINANCE, GL_UNSIGNED_BYTE,
    PX_UNORM, {0, 0, 0, 0, 8}, true},
   {PIPE_FORMAT_R8_UNORM, GL_RED, GL_UNSIGNED_BYTE,
    PX_UNORM, {8}, true},
   {PIPE_FORMAT_L8A8_UNORM, GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE,
    PX_UNORM, {0, 0, 0, 8, 8}, true},
   {PIPE_FORMAT_L16_UNORM, GL_LUMINANCE, GL_UNSIGNED_SHORT,
    PX_UNORM, {0, 0, 0, 0, 16}, true},
   {PIPE_FORMAT_R16_UNORM, GL_RED, GL_UNSIGNED_SHORT,
    PX_UNORM, {16}, true},
   {PIPE_FORMAT_B5G6R5_UNORM, GL_RGB, GL_UNSIGNED_SHORT_5_6_5,
    PX_UNORM, {5, 6, 5}, true},
   {PIPE_FORMAT_B5G5R5A1_UNORM, GL_BGRA, GL_UNSIGNED_SHORT_1_5_5_5_REV,
    PX_UNORM, {5, 5, 5, 1}, true},
   {PIPE_FORMAT_L32_FLOAT, GL_LUMINANCE, GL_FLOAT,
    PX_FLOAT, {0, 0, 0, 0, 32}, true},
   {PIPE_FORMAT_R32_FLOAT, GL_RED, GL_FLOAT,
    PX_FLOAT, {32}, true},
   {PIPE_FORMAT_RGBA8888_UNORM, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8_REV,
    PX_UNORM, {8, 8, 8, 8, 8}},
   {PIPE_FORMAT_R10G10B10A2_UNORM, GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV,
    PX_UNORM, {10, 10, 10, 2, 10}},
   {PIPE_FORMAT_R16G16B16A16_UNORM, GL_RGBA, GL_UNSIGNED_SHORT,
    PX_UNORM, {16, 16, 16, 16, 16}},
   {PIPE_FORMAT_R16G16B16A16_FLOAT, GL_RGBA, GL_HALF_FLOAT,
    PX_FLOAT, {16, 16, 16, 16, 16}},
   /* clang-format on */
};

static const struct sheet_format byte_sheet = {
   PIPE_FORMAT_RGBA8888_UNORM, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8_REV};
static const struct sheet_format float_sheet = {PIPE_FORMAT_R32G32B32A32_FLOAT,
                                                GL_RGBA, GL_FLOAT};
static const struct sheet_format grey_sheet = {PIPE_FORMAT_L32_FLOAT,
                                               GL_LUMINANCE, GL_FLOAT};
static const struct sheet_format depth_sheet = {PIPE_FORMAT_R32_FLOAT,
                                                GL_DEPTH_COMPONENT, GL_FLOAT};

/* 2^n - 1 divides 2^kn - 1, so kn bits hold every fraction that n bits do. */
static bool
holds_layout(const struct sheet_format *sheet, const struct px_layout *layout)
{
   for (unsigned i = 0; i < layout->field_count; i++) {
      const struct px_field *field = &layout->fields[i];
      const unsigned size_b =
         field->role <= PX_LUMINANCE ? sheet->size_b[field->role] : 0;

      if (field->role != PX_UNUSED && (!size_b || field->kind != sheet->kind ||
                                       size_b % field->size_b != 0))
         return false;
   }
   return true;
}

/* The mean of several samples needs more bits than one of them. */
static bool
holds_source(const struct sheet_format *sheet, const struct px_pixels *source)
{
   const struct px_surface *surface = &source->surface;

   if (!surface->resource)
      return holds_layout(sheet, &source->layout);
   if (sheet->is_compact || surface->resource->nr_samples > 1 ||
       util_format_is_srgb(surface->format))
      return false;
   return util_format_is_unorm8(util_format_description(surface->format)) ||
          surface->format == sheet->pipe;
}

/* Whether an image is still opaque and grey after its scale and bias. */
static bool
stays_grey(const struct px_draw *draw)
{
   const struct px_transfer *t = &draw->conversion.transfer;

   return !draw->source.surface.resource && !t->mapped &&
          draw->source.layout.field_count == 1 &&
          draw->source.layout.fields[0].role == PX_LUMINANCE &&
          t->scale[0] == t->scale[1] && t->scale[0] == t->scale[2] &&
          t->bias[0] == t->bias[1] && t->bias[0] == t->bias[2] &&
          t->scale[3] == 1 && t->bias[3] == 0;
}

static const struct sheet_format *
find_exact(const struct px_pixels *source, bool may_be_compact)
{
   for (unsigned i = 0; i < ARRAY_SIZE(sheet_formats); i++) {
      const struct sheet_format *sheet = &sheet_formats[i];

      if ((may_be_compact || !sheet->is_compact) && holds_source(sheet, source))
         return sheet;
   }
   return NULL;
}

/* Scaled colours would need floats, which take up to eight times the bytes.
 * The shader must meet no NaN and no infinity.
 */
bool
px_st_shader_scales(const struct px_draw *draw)
{
   const struct px_transfer *t = &draw->conversion.transfer;

   if (draw->conversion.data != PX_DATA_COLOR || !t->scaled || t->mapped)
      return false;
   for (unsigned i = 0; i < 4; i++) {
      if (!(fabsf(t->scale[i]) < 0x1p64f && fabsf(t->bias[i]) < 0x1p64f))
         return false;
   }

   const struct sheet_format *sheet = find_exact(&draw->source, false);
   return sheet && sheet->kind == PX_UNORM;
}

static const struct sheet_format *
choose(const struct px_draw *draw, bool may_be_compact)
{
   const struct px_conversion *conversion = &draw->conversion;

   if (conversion->data == PX_DATA_DEPTH_FRAGMENTS)
      return &depth_sheet;
   if ((conversion->transfer.scaled && !px_st_shader_scales(draw)) ||
       conversion->transfer.mapped)
      return may_be_compact && stays_grey(draw) ? &grey_sheet : &float_sheet;
   if (conversion->data != PX_DATA_COLOR)
      return &byte_sheet;

   const struct sheet_format *sheet = find_exact(&draw->source, may_be_compact);
   return sheet ? sheet : &float_sheet;
}

enum pipe_format
px_st_choose_sheet_format(const struct px_draw *draw, struct px_rect area,
                          struct px_layout_memo *memo, struct px_layout *layout)
{
   const struct sheet_format *sheet =
      choose(draw, px_rect_area_px(area) >= MIN_COMPACT_AREA_PX);

   *layout = *px_st_client_layout(memo, sheet->format, sheet->type, false);

   /* Luminance would take the sum of the three equal channels. */
   if (layout->fields[0].role == PX_LUMINANCE)
      layout->fields[0].role = PX_RED;
   return sheet->pipe;
}
