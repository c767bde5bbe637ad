/* SPDX-License-Identifier: MIT */

/* pixman names layouts by little-endian words: its a8r8g8b8 is GL's BGRA. */

#include <math.h>
#include <pixman.h>

#include "library.h"
#include "support/support.h"

static pixman_format_code_t
client_format(const struct px_workload *workload)
{
   static const struct {
      GLenum format, type;
      pixman_format_code_t code;
   } formats[] = {
      {GL_RGBA, GL_UNSIGNED_BYTE, PIXMAN_a8b8g8r8},
      {GL_BGRA, GL_UNSIGNED_BYTE, PIXMAN_a8r8g8b8},
      {GL_RGB, GL_UNSIGNED_BYTE, PIXMAN_b8g8r8},
      {GL_BGR, GL_UNSIGNED_BYTE, PIXMAN_r8g8b8},
      {GL_RGB, GL_UNSIGNED_SHORT_5_6_5, PIXMAN_r5g6b5},
   };

   if (workload->action == PX_BITMAP)
      return PIXMAN_a1;
   for (int i = 0; i < PX_COUNT(formats); i++) {
      /* Blending is fast only when the channels are in the frame's order, so
       * pixman gets the benefit of that.
       */
      if (formats[i].format == workload->format &&
          formats[i].type == workload->type) {
         return workload->modes & PX_BLEND && PIXMAN_FORMAT_A(formats[i].code)
                   ? PIXMAN_a8r8g8b8
                   : formats[i].code;
      }
   }
   return 0;
}

static bool
can_do(const struct px_workload *workload)
{
   return px_suits_frame(workload, PX_BLEND) && workload->action != PX_COPY &&
          client_format(workload) &&
          px_image_shape(workload).stride_B % sizeof(uint32_t) == 0;
}

static void
set_zoom(pixman_image_t *image, const struct px_stage *stage)
{
   const float zoom_x = stage->workload.zoom_x, zoom_y = stage->workload.zoom_y;
   pixman_transform_t transform;

   pixman_transform_init_scale(&transform, pixman_double_to_fixed(1 / zoom_x),
                               pixman_double_to_fixed(1 / zoom_y));
   if (zoom_x < 0)
      transform.matrix[0][2] = pixman_int_to_fixed(stage->shape.width);
   if (zoom_y < 0)
      transform.matrix[1][2] = pixman_int_to_fixed(stage->shape.height);
   pixman_image_set_transform(image, &transform);
   pixman_image_set_filter(image, PIXMAN_FILTER_NEAREST, NULL, 0);
}

static void
sample(struct px_stage *stage)
{
   static const pixman_color_t white = {0xffff, 0xffff, 0xffff, 0xffff};
   const struct px_workload *workload = &stage->workload;
   const struct px_image_shape *shape = &stage->shape;
   const int width = (int)fabsf((float)shape->width * workload->zoom_x);
   const int height = (int)fabsf((float)shape->height * workload->zoom_y);
   pixman_image_t *image = pixman_image_create_bits(
      client_format(workload), shape->width, shape->height,
      (void *)px_next_image(stage), (int)shape->stride_B);
   pixman_image_t *frame = pixman_image_create_bits(
      PIXMAN_a8r8g8b8, workload->width, workload->height, (void *)stage->frame,
      4 * workload->width);
   pixman_image_t *source = image, *mask = NULL, *destination = frame;

   if (workload->action == PX_READ) {
      source = frame;
      destination = image;
   } else if (workload->action == PX_BITMAP) {
      source = pixman_image_create_solid_fill(&white);
      mask = image;
   } else {
      set_zoom(image, stage);
   }

   /* OVER takes premultiplied colours, which saves it one of GL's products. */
   pixman_image_composite32(
      mask || workload->modes & PX_BLEND ? PIXMAN_OP_OVER : PIXMAN_OP_SRC,
      source, mask, destination, 0, 0, 0, 0, 0, 0, width, height);
   if (mask)
      pixman_image_unref(source);
   pixman_image_unref(image);
   pixman_image_unref(frame);
}

const struct px_library px_pixman = {
   "pixman",
   pixman_version_string,
   can_do,
   {px_open_frame, sample, px_close_frame},
};
