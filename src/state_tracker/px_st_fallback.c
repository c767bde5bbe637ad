/* SPDX-License-Identifier: MIT */

/* Pixel calls whose fragments a user's program has to shade. */

#include <string.h>

#include "main/blend.h"
#include "main/errors.h"
#include "state_tracker/st_context.h"
#include "util/format/u_format.h"
#include "util/u_inlines.h"

#include "state_tracker/px_st_fallback.h"

/* The formats of sheets, by rising size. None has channels of under eight bits,
 * which llvmpipe's sampler would round to eight.
 */
static const struct sheet_format {
   enum pipe_format pipe;
   GLenum format, type;
   uint8_t kind; /* enum px_kind */
   uint8_t size_b[4];
} sheet_formats[] = {
   /* clang-format off */
   {PIPE_FORMAT_RGBA8888_UNORM, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8_REV,
    PX_UNORM, {8, 8, 8, 8}},
   {PIPE_FORMAT_R10G10B10A2_UNORM, GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV,
    PX_UNORM, {10, 10, 10, 2}},
   {PIPE_FORMAT_R16G16B16A16_UNORM, GL_RGBA, GL_UNSIGNED_SHORT,
    PX_UNORM, {16, 16, 16, 16}},
   {PIPE_FORMAT_R16G16B16A16_FLOAT, GL_RGBA, GL_HALF_FLOAT,
    PX_FLOAT, {16, 16, 16, 16}},
   /* clang-format on */
};

static const struct sheet_format float_sheet = {
   .pipe = PIPE_FORMAT_R32G32B32A32_FLOAT,
   .format = GL_RGBA,
   .type = GL_FLOAT,
};

static const struct sheet_format depth_sheet = {
   .pipe = PIPE_FORMAT_R32_FLOAT,
   .format = GL_DEPTH_COMPONENT,
   .type = GL_FLOAT,
};

/* 2^n - 1 divides 2^kn - 1, so kn bits hold every fraction that n bits do. */
static bool
holds_layout(const struct sheet_format *sheet, const struct px_layout *layout)
{
   for (unsigned i = 0; i < layout->field_count; i++) {
      const struct px_field *field = &layout->fields[i];
      const unsigned size_b =
         sheet->size_b[field->role <= PX_ALPHA ? field->role : PX_RED];

      if (field->role != PX_UNUSED &&
          (field->role > PX_INTENSITY || field->kind != sheet->kind ||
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
   if (surface->resource->nr_samples > 1 ||
       util_format_is_srgb(surface->format))
      return false;
   return util_format_is_unorm8(util_format_description(surface->format)) ||
          surface->format == sheet->pipe;
}

static const struct sheet_format *
choose_sheet_format(const struct px_draw *draw)
{
   const struct px_conversion *conversion = &draw->conversion;

   if (conversion->data == PX_DATA_DEPTH_FRAGMENTS)
      return &depth_sheet;
   if (conversion->transfer.scaled || conversion->transfer.mapped)
      return &float_sheet;
   if (conversion->data != PX_DATA_COLOR)
      return &sheet_formats[0];

   for (unsigned i = 0; i < ARRAY_SIZE(sheet_formats); i++) {
      if (holds_source(&sheet_formats[i], &draw->source))
         return &sheet_formats[i];
   }
   return &float_sheet;
}

static void
report(struct gl_context *ctx)
{
   static GLuint ids[PX_FALLBACK_COUNT];
   struct px_context *px = ctx->px->driver;
   enum px_fallback reason = PX_FALLBACK_FRAGMENT_PROGRAM;

   if (ctx->Color.BlendEnabled && ctx->Color._AdvancedBlendMode != BLEND_NONE)
      reason = PX_FALLBACK_ADVANCED_BLEND;
   else if (ctx->_Shader->CurrentProgram[MESA_SHADER_FRAGMENT])
      reason = PX_FALLBACK_FRAGMENT_SHADER;

   const char *words = px->note_fallback(px, reason);

   /* There is no debug state until something asks for messages. */
   if (ctx->Debug) {
      _mesa_gl_debugf(ctx, &ids[reason], MESA_DEBUG_SOURCE_API,
                      MESA_DEBUG_TYPE_PERFORMANCE, MESA_DEBUG_SEVERITY_MEDIUM,
                      "pixelpipe: fallback to llvmpipe: %s", words);
   }
}

static struct px_rect
visible_area(struct gl_context *ctx, const struct px_pixels *source,
             const struct px_output *output)
{
   const struct st_context *st = st_context(ctx);
   const struct px_rect framebuffer = {0, 0, (int32_t)st->state.fb_width,
                                       (int32_t)st->state.fb_height};

   return ctx->px->driver->covered_area(
      source, &output->placement,
      px_rect_intersect(framebuffer, output->scissor));
}

bool
px_st_fallback_draw(struct gl_context *ctx, const struct px_draw *draw)
{
   struct px_context *px = ctx->px->driver;
   const struct px_rect area = visible_area(ctx, &draw->source, &draw->output);

   report(ctx);
   if (px_rect_is_empty(area))
      return true;

   const int32_t width_px = area.x1 - area.x0, height_px = area.y1 - area.y0;
   const bool depths = draw->conversion.data == PX_DATA_DEPTH_FRAGMENTS;
   const struct sheet_format *format = choose_sheet_format(draw);
   struct px_st_fallback *fallback = px_st_get_fallback(ctx);
   struct px_st_patch patch;

   if (!fallback ||
       !px_st_reserve_patch(ctx->pipe, &fallback->sheets, format->pipe,
                            width_px, height_px, &patch))
      return false;

   struct px_convert_request request = {
      .source = draw->source,
      .target.layout = *px_st_client_layout(
         &fallback->sheet_layout, format->format, format->type, false),
      .target.image = patch.image,
      .conversion = draw->conversion,
      .placement = draw->output.placement,
   };
   request.target.image.rect = (struct px_rect){0, 0, width_px, height_px};
   request.placement.x.origin -= area.x0;
   request.placement.y.origin -= area.y0;
   if (depths)
      request.conversion.data = PX_DATA_DEPTH;

   /* The program sees the colour before a fixed-point target clamps it. */
   request.conversion.transfer.clamp_color =
      _mesa_get_clamp_fragment_color(ctx, ctx->DrawBuffer);

   const struct px_st_quad quad = {
      .texels = depths ? PX_ST_TEXELS_DEPTH : PX_ST_TEXELS_COLOR,
      .area = area,
      .view = patch.view,
      .cell_x = patch.image.rect.x0,
      .cell_y = patch.image.rect.y0,
   };
   return px->convert_pixels(px, &request) &&
          px_st_draw_quad(ctx, &quad, &draw->output);
}

/* The bits go on the sheet as they are, and the shader picks them out. */
static bool
draw_bits(struct gl_context *ctx, const struct px_image *bits,
          struct px_rect area, const struct px_output *output)
{
   const int32_t dx = bits->rect.x0 - (int32_t)output->placement.x.origin;
   const int32_t dy = bits->rect.y0 - (int32_t)output->placement.y.origin;
   const struct px_image visible = px_image_crop(
      bits, 0,
      (struct px_rect){area.x0 + dx, area.y0 + dy, area.x1 + dx, area.y1 + dy});
   const size_t row_B = px_image_row_B(&visible, 0);
   const int32_t height_px = area.y1 - area.y0;
   struct px_st_fallback *fallback = px_st_get_fallback(ctx);
   struct px_st_patch patch;

   if (!fallback ||
       !px_st_reserve_patch(ctx->pipe, &fallback->sheets, PIPE_FORMAT_R8_UINT,
                            (int32_t)row_B, height_px, &patch))
      return false;

   for (int32_t y = 0; y < height_px; y++) {
      memcpy(patch.image.data + y * patch.image.stride_B,
             visible.data + y * visible.stride_B, row_B);
   }

   const struct px_st_quad quad = {
      .texels = PX_ST_TEXELS_BITS,
      .area = area,
      .view = patch.view,
      .cell_x = 8 * patch.image.rect.x0 + visible.first_bit,
      .cell_y = patch.image.rect.y0,
      .high_bit_first = !visible.lsb_first,
   };
   return px_st_draw_quad(ctx, &quad, output);
}

bool
px_st_fallback_bitmap(struct gl_context *ctx, const struct px_bitmap *bitmap)
{
   struct px_pixels source = {.image = bitmap->bits};
   const struct px_rect area = visible_area(ctx, &source, &bitmap->output);
   struct pipe_transfer *transfer;

   report(ctx);
   if (px_rect_is_empty(area))
      return true;
   if (!bitmap->buffer)
      return draw_bits(ctx, &source.image, area, &bitmap->output);

   source.image.data =
      pipe_buffer_map(ctx->pipe, bitmap->buffer, PIPE_MAP_READ, &transfer);
   if (!source.image.data)
      return false;

   const bool drawn = draw_bits(ctx, &source.image, area, &bitmap->output);
   pipe_buffer_unmap(ctx->pipe, transfer);
   return drawn;
}
