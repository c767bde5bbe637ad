/* SPDX-License-Identifier: MIT */

/* Pixel calls whose fragments a user's program has to shade. The visible pixels
 * go on a sheet, which is a texture, and llvmpipe draws a quad with a variant
 * of the program that takes them from there.
 */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "main/blend.h"
#include "state_tracker/st_context.h"
#include "util/u_inlines.h"

#include "state_tracker/fallback/px_st_fallback.h"
#include "state_tracker/fallback/px_st_fallback_format.h"
#include "state_tracker/fallback/px_st_fallback_note.h"
#include "state_tracker/fallback/px_st_fallback_quad.h"
#include "state_tracker/fallback/px_st_fallback_sheet.h"

/* A pixel's centre is then at least 1/32 of a texel from that texel's edge, and
 * interpolation across the largest framebuffer errs by less.
 */
#define MAX_QUAD_ZOOM 16

struct px_st_fallback {
   struct px_st_quads quads;
   struct px_st_sheets sheets;
   struct px_layout_memo sheet_layout;
};

/* NULL if memory ran out. */
static struct px_st_fallback *
get_fallback(struct gl_context *ctx)
{
   if (!ctx->px->fallback) {
      ctx->px->fallback = calloc(1, sizeof(*ctx->px->fallback));
      if (ctx->px->fallback)
         px_st_init_quads(&ctx->px->fallback->quads);
   }
   return ctx->px->fallback;
}

void
px_st_fallback_destroy(struct gl_context *ctx)
{
   struct px_st_fallback *fallback = ctx->px->fallback;

   if (!fallback)
      return;

   px_st_release_quads(ctx, &fallback->quads);
   px_st_release_sheets(ctx->pipe, &fallback->sheets);
   free(fallback);
   ctx->px->fallback = NULL;
}

static void
report(struct gl_context *ctx)
{
   enum px_fallback reason = PX_FALLBACK_FRAGMENT_PROGRAM;

   if (ctx->Color.BlendEnabled && ctx->Color._AdvancedBlendMode != BLEND_NONE)
      reason = PX_FALLBACK_ADVANCED_BLEND;
   else if (ctx->_Shader->CurrentProgram[MESA_SHADER_FRAGMENT])
      reason = PX_FALLBACK_FRAGMENT_SHADER;
   px_st_note_fallback(ctx, reason);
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

/* Takes a whole zoom out of an axis, for the quad to do, and moves the axis so
 * that the pixels from `low` to `high` start at the patch's first texel.
 */
static struct px_st_quad_axis
share_axis(struct px_axis *axis, int32_t low, int32_t high)
{
   const double zoom = fabs(axis->zoom);

   if (zoom < 2 || zoom > MAX_QUAD_ZOOM || zoom != floor(zoom)) {
      axis->origin -= low;
      return (struct px_st_quad_axis){.texels = high - low, .zoom = 1};
   }

   /* Cells meet before this pixel, and so every `zoom` pixels from it. */
   const double edge = ceil(axis->origin - 0.5);
   const double hidden_cells = floor((low - edge) / zoom);
   struct px_st_quad_axis shared = {
      .zoom = (int32_t)zoom,
      .hidden_px = (int32_t)(low - edge - hidden_cells * zoom),
   };

   shared.texels = DIV_ROUND_UP(shared.hidden_px + high - low, shared.zoom);
   *axis = (struct px_axis){-hidden_cells, axis->zoom / zoom};
   return shared;
}

static void
leave_scale_to_shader(struct px_transfer *transfer, struct px_st_quad *quad)
{
   quad->texels = transfer->clamp_color ? PX_ST_TEXELS_TO_SCALE_AND_CLAMP
                                        : PX_ST_TEXELS_TO_SCALE;
   memcpy(quad->scale, transfer->scale, sizeof(quad->scale));
   memcpy(quad->bias, transfer->bias, sizeof(quad->bias));
   *transfer = (struct px_transfer){0};
}

bool
px_st_fallback_draw(struct gl_context *ctx, const struct px_draw *draw)
{
   struct px_context *px = ctx->px->driver;
   const struct px_rect area = visible_area(ctx, &draw->source, &draw->output);

   report(ctx);
   if (px_rect_is_empty(area))
      return true;

   const bool depths = draw->conversion.data == PX_DATA_DEPTH_FRAGMENTS;
   struct px_st_fallback *fallback = get_fallback(ctx);
   struct px_st_patch patch;

   if (!fallback)
      return false;

   struct px_convert_request request = {
      .source = draw->source,
      .conversion = draw->conversion,
      .placement = draw->output.placement,
   };
   struct px_st_quad quad = {
      .texels = depths ? PX_ST_TEXELS_DEPTH : PX_ST_TEXELS_COLOR,
      .area = area,
   };
   const enum pipe_format format = px_st_choose_sheet_format(
      draw, area, &fallback->sheet_layout, &request.target.layout);

   quad.x = share_axis(&request.placement.x, area.x0, area.x1);
   quad.y = share_axis(&request.placement.y, area.y0, area.y1);
   if (!px_st_reserve_patch(ctx->pipe, &fallback->sheets, format, quad.x.texels,
                            quad.y.texels, &patch))
      return false;

   quad.view = patch.view;
   quad.x.first = patch.image.rect.x0;
   quad.y.first = patch.image.rect.y0;
   request.target.image = patch.image;
   request.target.image.rect =
      (struct px_rect){0, 0, quad.x.texels, quad.y.texels};
   if (depths)
      request.conversion.data = PX_DATA_DEPTH;

   /* The program sees the colour before a fixed-point target clamps it. */
   request.conversion.transfer.clamp_color =
      _mesa_get_clamp_fragment_color(ctx, ctx->DrawBuffer);
   if (px_st_shader_scales(draw))
      leave_scale_to_shader(&request.conversion.transfer, &quad);

   return px->convert_pixels(px, &request) &&
          px_st_draw_quad(ctx, &fallback->quads, &quad, &draw->output);
}

static bool
is_blank(const uint8_t *row, size_t row_B)
{
   for (size_t i = 0; i < row_B; i++) {
      if (row[i])
         return false;
   }
   return true;
}

/* A third of a glyph's rows are often blank, and llvmpipe would run the shader
 * on them only to discard them.
 */
static void
trim_blank_rows(struct px_image *bits, struct px_rect *area)
{
   const size_t row_B = px_image_row_B(bits, 0);

   for (; area->y0 < area->y1 && is_blank(bits->data, row_B); area->y0++)
      bits->data += bits->stride_B;
   while (
      area->y0 < area->y1 &&
      is_blank(bits->data + (area->y1 - area->y0 - 1) * bits->stride_B, row_B))
      area->y1--;
}

/* The bits go on the sheet as they are, and the shader picks them out. */
static bool
draw_bits(struct gl_context *ctx, const struct px_image *bits,
          struct px_rect area, const struct px_output *output)
{
   const int32_t dx = bits->rect.x0 - (int32_t)output->placement.x.origin;
   const int32_t dy = bits->rect.y0 - (int32_t)output->placement.y.origin;
   struct px_image visible = px_image_crop(
      bits, 0,
      (struct px_rect){area.x0 + dx, area.y0 + dy, area.x1 + dx, area.y1 + dy});

   /* That count includes the clear bits. */
   if (!ctx->Query.pipeline_stats[GL_FRAGMENT_SHADER_INVOCATIONS -
                                  GL_VERTICES_SUBMITTED])
      trim_blank_rows(&visible, &area);
   if (px_rect_is_empty(area))
      return true;

   const size_t row_B = px_image_row_B(&visible, 0);
   const int32_t height_px = area.y1 - area.y0;
   struct px_st_fallback *fallback = get_fallback(ctx);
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
      .x = {8 * patch.image.rect.x0 + visible.first_bit, area.x1 - area.x0, 1},
      .y = {patch.image.rect.y0, height_px, 1},
      .high_bit_first = !visible.lsb_first,
   };
   return px_st_draw_quad(ctx, &fallback->quads, &quad, output);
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
