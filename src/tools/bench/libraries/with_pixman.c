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
   const bool is_plain = px_is_plain_surface_call(workload);

   if (is_plain && !workload->quad.uploads)
      return true;
   return (is_plain || px_suits_frame(workload, PX_BLEND)) &&
          workload->action != PX_COPY && client_format(workload) &&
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

static pixman_image_t *
wrap(pixman_format_code_t format, int width, int height, void *pixels)
{
   return pixman_image_create_bits(format, width, height, pixels,
                                   width * PIXMAN_FORMAT_BPP(format) / 8);
}

/* Gives up both images. */
static void
copy_over(pixman_image_t *source, pixman_image_t *destination, int width,
          int height)
{
   pixman_image_composite32(PIXMAN_OP_SRC, source, NULL, destination, 0, 0, 0,
                            0, 0, 0, width, height);
   pixman_image_unref(source);
   pixman_image_unref(destination);
}

static void
set_linear(pixman_image_t *image)
{
   pixman_image_set_filter(image, PIXMAN_FILTER_BILINEAR, NULL, 0);
   pixman_image_set_repeat(image, PIXMAN_REPEAT_PAD);
}

/* Scaling is fast only within one order, so pixman gets the benefit of that. */
static void
blit(struct px_stage *stage)
{
   const struct px_workload *workload = &stage->workload;
   const struct px_box box = px_covered_box(workload);
   const int width = stage->shape.width, height = stage->shape.height;
   const bool swaps = px_swaps_red_and_blue(workload) && workload->zoom_x == 1;

   if (workload->quad.uploads) {
      copy_over(
         wrap(client_format(workload), width, height, px_next_image(stage)),
         wrap(PIXMAN_a8b8g8r8, width, height, stage->texture), width, height);
   }

   pixman_image_t *source = wrap(swaps ? PIXMAN_a8b8g8r8 : PIXMAN_a8r8g8b8,
                                 width, height, stage->texture);
   set_zoom(source, stage);
   if (workload->surfaces.linear)
      set_linear(source);
   copy_over(
      source,
      wrap(PIXMAN_a8r8g8b8, workload->width, workload->height, stage->frame),
      box.width, box.height);
}

static void
clear(struct px_stage *stage)
{
   const struct px_box box = px_cleared_box(&stage->workload);
   uint32_t color;

   px_next_color(stage, (uint8_t *)&color);
   pixman_fill((void *)stage->frame, stage->workload.width, 32, box.x, box.y,
               box.width, box.height, color);
}

/* The levels lie one after another in the frame. */
static void
make_mipmap(struct px_stage *stage)
{
   uint8_t *pixels = stage->texture, *made = stage->frame;

   for (int level = 1; level < px_level_count(&stage->workload); level++) {
      const struct px_extent from =
         px_level_extent(&stage->workload, level - 1);
      const struct px_extent to = px_level_extent(&stage->workload, level);
      pixman_image_t *source =
         wrap(PIXMAN_a8r8g8b8, from.width, from.height, pixels);
      pixman_transform_t transform;

      pixman_transform_init_scale(&transform,
                                  pixman_int_to_fixed(from.width) / to.width,
                                  pixman_int_to_fixed(from.height) / to.height);
      pixman_image_set_transform(source, &transform);
      set_linear(source);
      copy_over(source, wrap(PIXMAN_a8r8g8b8, to.width, to.height, made),
                to.width, to.height);
      pixels = made;
      made += (size_t)4 * to.width * to.height;
   }
}

static void
convert(struct px_stage *stage)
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

const struct px_library px_pixman = {
   "pixman",
   pixman_version_string,
   can_do,
   {px_open_frame, sample, px_close_frame},
};
