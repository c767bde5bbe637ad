/* SPDX-License-Identifier: MIT */

/* libyuv names layouts by little-endian words: its ARGB is GL's BGRA. */

#include <libyuv.h>

#include "library.h"
#include "support/support.h"

typedef int convert_fn(const uint8_t *source, int source_stride_B,
                       uint8_t *destination, int destination_stride_B,
                       int width, int height);

static const struct conversion {
   enum px_action action;
   GLenum format, type;
   unsigned modes;
   convert_fn *convert;
} conversions[] = {
   {PX_DRAW, GL_RGBA, GL_UNSIGNED_BYTE, 0, ABGRToARGB},
   {PX_DRAW, GL_BGRA, GL_UNSIGNED_BYTE, 0, ARGBCopy},
   {PX_DRAW, GL_RGB, GL_UNSIGNED_BYTE, 0, RAWToARGB},
   {PX_DRAW, GL_BGR, GL_UNSIGNED_BYTE, 0, RGB24ToARGB},
   {PX_DRAW, GL_LUMINANCE, GL_UNSIGNED_BYTE, 0, J400ToARGB},
   {PX_DRAW, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 0, RGB565ToARGB},
   {PX_READ, GL_RGBA, GL_UNSIGNED_BYTE, 0, ARGBToABGR},
   {PX_READ, GL_BGRA, GL_UNSIGNED_BYTE, 0, ARGBCopy},
   {PX_READ, GL_RGB, GL_UNSIGNED_BYTE, 0, ARGBToRAW},
   {PX_READ, GL_LUMINANCE, GL_UNSIGNED_BYTE, PX_NTSC, ARGBToJ400},
   {PX_READ, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 0, ARGBToRGB565},
};

static convert_fn *
converter(const struct px_workload *workload)
{
   for (int i = 0; i < PX_COUNT(conversions); i++) {
      const struct conversion *entry = &conversions[i];

      if (entry->action == workload->action &&
          entry->format == workload->format && entry->type == workload->type &&
          entry->modes == (workload->modes & ~PX_UNCHANGED))
         return entry->convert;
   }
   return NULL;
}

/* To an RGBA texture. */
static convert_fn *
uploader(const struct px_workload *workload)
{
   if (workload->type != GL_UNSIGNED_BYTE)
      return NULL;

   switch (workload->format) {
   case GL_RGBA:
      return ARGBCopy;
   case GL_BGRA:
      return ARGBToABGR;
   case GL_RGB:
      return RGB24ToARGB;
   default:
      return NULL;
   }
}

static bool
scales(const struct px_workload *workload)
{
   return workload->zoom_x != 1 ||
          (workload->zoom_y != 1 && workload->zoom_y != -1);
}

static bool
can_do(const struct px_workload *workload)
{
   if (px_is_plain_surface_call(workload))
      return !workload->quad.uploads || uploader(workload);
   if (!px_suits_frame(workload, PX_NTSC))
      return false;
   if (workload->action == PX_COPY) {
      return workload->format == GL_RGBA && !workload->modes &&
             workload->region == PX_RIGHT_HALF && workload->zoom_x == 1 &&
             workload->zoom_y == 1;
   }

   /* It scales four-byte pixels, and leaves their order as it is. */
   return converter(workload) &&
          (!scales(workload) ||
           (px_pixel_bits(workload->format, workload->type) == 32 &&
            workload->zoom_x > 0 && workload->zoom_y > 0));
}

static void
blit(struct px_stage *stage)
{
   const struct px_workload *workload = &stage->workload;
   const struct px_box box = px_covered_box(workload);
   const int width = stage->shape.width, height = stage->shape.height;
   const int signed_height = workload->zoom_y < 0 ? -height : height;

   if (workload->quad.uploads) {
      uploader(workload)(px_next_image(stage), (int)stage->shape.stride_B,
                         stage->texture, 4 * width, width, height);
   }
   if (scales(workload)) {
      ARGBScale(stage->texture, 4 * width, width, signed_height, stage->frame,
                4 * workload->width, box.width, box.height,
                workload->surfaces.linear ? kFilterBilinear : kFilterNone);
   } else {
      (px_swaps_red_and_blue(workload) ? ABGRToARGB : ARGBCopy)(
         stage->texture, 4 * width, stage->frame, 4 * workload->width, width,
         signed_height);
   }
}

static void
clear(struct px_stage *stage)
{
   const struct px_box box = px_cleared_box(&stage->workload);
   uint32_t color;

   px_next_color(stage, (uint8_t *)&color);
   ARGBRect(stage->frame, 4 * stage->workload.width, box.x, box.y, box.width,
            box.height, color);
}

/* The levels lie one after another in the frame. */
static void
make_mipmap(struct px_stage *stage)
{
   const uint8_t *source = stage->texture;
   uint8_t *made = stage->frame;

   for (int level = 1; level < px_level_count(&stage->workload); level++) {
      const struct px_extent from =
         px_level_extent(&stage->workload, level - 1);
      const struct px_extent to = px_level_extent(&stage->workload, level);

      ARGBScale(source, 4 * from.width, from.width, from.height, made,
                4 * to.width, to.width, to.height, kFilterBilinear);
      source = made;
      made += (size_t)4 * to.width * to.height;
   }
}

static void
convert(struct px_stage *stage)
{
   const struct px_workload *workload = &stage->workload;
   const int width = stage->shape.width, height = stage->shape.height;
   const int image_stride_B = (int)stage->shape.stride_B;
   const int frame_stride_B = 4 * workload->width;
   uint8_t *image = px_next_image(stage), *frame = stage->frame;

   if (workload->action == PX_COPY) {
      ARGBCopy(frame, frame_stride_B, frame + (size_t)width * 4, frame_stride_B,
               width, height);
   } else if (workload->action == PX_READ) {
      converter(workload)(frame, frame_stride_B, image, image_stride_B, width,
                          height);
   } else if (scales(workload)) {
      ARGBScale(image, image_stride_B, width, height, frame, frame_stride_B,
                (int)((float)width * workload->zoom_x),
                (int)((float)height * workload->zoom_y), kFilterNone);
   } else {
      /* A negative height flips. */
      converter(workload)(image, image_stride_B, frame, frame_stride_B, width,
                          height * (int)workload->zoom_y);
   }
}

static void
sample(struct px_stage *stage)
{
   if (stage->workload.action == PX_CLEAR)
      clear(stage);
   else if (stage->workload.action == PX_MIPMAP)
      make_mipmap(stage);
   else if (px_is_surface_call(&stage->workload))
      blit(stage);
   else
      convert(stage);
}

static const char *
version(void)
{
   static char text[32];

   PX_SET_TEXT(text, "version %d", LIBYUV_VERSION);
   return text;
}

const struct px_library px_libyuv = {
   "libyuv",
   version,
   can_do,
   {px_open_frame, sample, px_close_frame},
};
