/* SPDX-License-Identifier: MIT */

/* Finds room in a texture for the pixels of a call that llvmpipe shades. */

#include "pipe/p_context.h"
#include "pipe/p_screen.h"
#include "util/format/u_format.h"
#include "util/u_inlines.h"
#include "util/u_math.h"
#include "util/u_sampler.h"

#include "state_tracker/fallback/px_st_fallback_sheet.h"

/* Room for a few hundred sprites or scanlines, or thousands of glyphs. */
#define MIN_WIDTH_PX 512
#define MIN_HEIGHT_PX 256

/* Lets an image that grows a little with each frame keep its sheet. */
#define SIZE_STEP_PX 64

static void
release(struct pipe_context *pipe, struct px_st_sheet *sheet)
{
   if (sheet->map)
      pipe_texture_unmap(pipe, sheet->transfer);
   pipe_sampler_view_reference(&sheet->view, NULL);
   *sheet = (struct px_st_sheet){0};
}

/* Starts the sheet afresh, unless a pending draw may still read it. */
static bool
restart(struct pipe_context *pipe, struct px_st_sheet *sheet)
{
   struct pipe_resource *texture = sheet->view->texture;
   struct pipe_transfer *transfer;
   uint8_t *map = pipe_texture_map(
      pipe, texture, 0, 0,
      PIPE_MAP_WRITE | PIPE_MAP_DONTBLOCK | PIPE_MAP_PERSISTENT, 0, 0,
      texture->width0, texture->height0, &transfer);

   if (!map)
      return false;
   if (sheet->map)
      pipe_texture_unmap(pipe, sheet->transfer);
   sheet->map = map;
   sheet->transfer = transfer;
   sheet->shelf = (struct px_rect){0, 0, (int32_t)texture->width0, 0};
   return true;
}

static bool
create(struct pipe_context *pipe, struct px_st_sheet *sheet,
       enum pipe_format format, int32_t width_px, int32_t height_px)
{
   /* A tall, narrow call should not cost what a wide one does. */
   const int32_t min_width_px = height_px > MIN_HEIGHT_PX ? 0 : MIN_WIDTH_PX;
   const struct pipe_resource description = {
      .target = PIPE_TEXTURE_2D,
      .format = format,
      .width0 = align(MAX2(width_px, min_width_px), SIZE_STEP_PX),
      .height0 = (uint16_t)align(MAX2(height_px, MIN_HEIGHT_PX), SIZE_STEP_PX),
      .depth0 = 1,
      .array_size = 1,
      .bind = PIPE_BIND_SAMPLER_VIEW,
   };
   struct pipe_resource *texture =
      pipe->screen->resource_create(pipe->screen, &description);
   struct pipe_sampler_view view;

   if (!texture)
      return false;

   u_sampler_view_default_template(&view, texture, format);
   sheet->view = pipe->create_sampler_view(pipe, texture, &view);
   pipe_resource_reference(&texture, NULL);
   if (sheet->view && restart(pipe, sheet))
      return true;

   release(pipe, sheet);
   return false;
}

static bool
could_hold(const struct px_st_sheet *sheet, enum pipe_format format,
           int32_t width_px, int32_t height_px)
{
   return sheet->view && sheet->view->format == format &&
          width_px <= (int32_t)sheet->view->texture->width0 &&
          height_px <= sheet->view->texture->height0;
}

/* Takes the next part of the last shelf, or else the start of a new one. */
static bool
take(struct px_st_sheet *sheet, int32_t width_px, int32_t height_px,
     struct px_st_patch *patch)
{
   struct px_rect shelf = sheet->shelf;

   if (shelf.x0 + width_px > shelf.x1)
      shelf = (struct px_rect){0, shelf.y1, shelf.x1, shelf.y1};
   if (shelf.y0 + height_px > sheet->view->texture->height0)
      return false;

   const struct px_image whole = {
      .data = sheet->map,
      .stride_B = sheet->transfer->stride,
   };
   const struct px_rect part = {shelf.x0, shelf.y0, shelf.x0 + width_px,
                                shelf.y0 + height_px};

   patch->view = sheet->view;
   patch->image = px_image_crop(
      &whole, util_format_get_blocksize(sheet->view->format), part);
   sheet->shelf =
      (struct px_rect){part.x1, shelf.y0, shelf.x1, MAX2(shelf.y1, part.y1)};
   return true;
}

bool
px_st_reserve_patch(struct pipe_context *pipe, struct px_st_sheets *sheets,
                    enum pipe_format format, int32_t width_px,
                    int32_t height_px, struct px_st_patch *patch)
{
   struct px_st_sheet *newest = NULL, *oldest = sheets->sheets;

   for (unsigned i = 0; i < PX_ST_SHEET_COUNT; i++) {
      struct px_st_sheet *sheet = &sheets->sheets[i];

      if (could_hold(sheet, format, width_px, height_px) &&
          (!newest || sheet->last_use > newest->last_use))
         newest = sheet;
      if (sheet->last_use < oldest->last_use)
         oldest = sheet;
   }

   struct px_st_sheet *chosen =
      newest && take(newest, width_px, height_px, patch) ? newest : NULL;

   for (unsigned i = 0; i < PX_ST_SHEET_COUNT && !chosen; i++) {
      struct px_st_sheet *sheet = &sheets->sheets[i];

      if (could_hold(sheet, format, width_px, height_px) &&
          restart(pipe, sheet) && take(sheet, width_px, height_px, patch))
         chosen = sheet;
   }
   if (!chosen) {
      chosen = oldest;
      release(pipe, chosen);
      if (!create(pipe, chosen, format, width_px, height_px) ||
          !take(chosen, width_px, height_px, patch))
         return false;
   }
   chosen->last_use = ++sheets->use_count;
   return true;
}

void
px_st_release_sheets(struct pipe_context *pipe, struct px_st_sheets *sheets)
{
   for (unsigned i = 0; i < PX_ST_SHEET_COUNT; i++)
      release(pipe, &sheets->sheets[i]);
}
