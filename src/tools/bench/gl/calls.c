/* SPDX-License-Identifier: MIT */

#include "calls.h"

#include <math.h>

#include "textures.h"

static GLenum
pbo_binding(const struct px_workload *workload)
{
   return workload->action == PX_READ ? GL_PIXEL_PACK_BUFFER
                                      : GL_PIXEL_UNPACK_BUFFER;
}

void
px_prepare_call(struct px_stage *stage)
{
   const struct px_workload *workload = &stage->workload;

   if (workload->action != PX_COPY)
      px_make_images(stage, stage->shape.size_B);
   if (workload->modes & PX_PBO) {
      glGenBuffers(2, stage->pbos);
      for (int i = 0; i < 2; i++) {
         glBindBuffer(pbo_binding(workload), stage->pbos[i]);
         glBufferData(pbo_binding(workload), (GLsizeiptr)stage->shape.size_B,
                      stage->images[i],
                      workload->action == PX_READ ? GL_STREAM_READ
                                                  : GL_STREAM_DRAW);
      }
   }

   /* A negative zoom grows the image backwards from its far edge. */
   const struct px_box box = px_destination(workload);
   const float width = (float)stage->shape.width * workload->zoom_x;
   const float height = (float)stage->shape.height * workload->zoom_y;
   glWindowPos3f((float)box.x - fminf(width, 0),
                 (float)box.y - fminf(height, 0), 0.5f);
}

/* Keeps a driver from answering a read with the pixels of the last one. */
void
px_draw_small_rectangle(void)
{
   glRecti(2, 2, 10, 10);
}

static uint8_t *
next_pixels(struct px_stage *stage)
{
   uint8_t *image = px_next_image(stage);

   if (!(stage->workload.modes & PX_PBO))
      return image;
   glBindBuffer(pbo_binding(&stage->workload),
                stage->pbos[px_last_turn(stage)]);
   return NULL;
}

static void
draw_row_by_row(struct px_stage *stage)
{
   const uint8_t *image = px_next_image(stage);

   for (int y = 0; y < stage->shape.height; y++) {
      glWindowPos2i(0, y);
      glDrawPixels(stage->shape.width, 1, stage->workload.format,
                   stage->workload.type, image + y * stage->shape.stride_B);
   }
}

static GLenum
copied_buffer(GLenum format)
{
   switch (format) {
   case GL_DEPTH_COMPONENT:
      return GL_DEPTH;
   case GL_STENCIL_INDEX:
      return GL_STENCIL;
   case GL_DEPTH_STENCIL:
      return GL_DEPTH_STENCIL;
   default:
      return GL_COLOR;
   }
}

void
px_make_call(struct px_stage *stage)
{
   const struct px_workload *workload = &stage->workload;
   const int width = stage->shape.width, height = stage->shape.height;

   if (workload->on_texture) {
      px_make_texture_call(workload, px_destination(workload),
                           workload->action == PX_COPY ? NULL
                                                       : next_pixels(stage));
      return;
   }

   switch (workload->action) {
   case PX_READ:
      px_draw_small_rectangle();
      glReadPixels(0, 0, width, height, workload->format, workload->type,
                   next_pixels(stage));
      break;
   case PX_COPY:
      glCopyPixels(0, 0, width, height, copied_buffer(workload->format));
      break;
   case PX_BITMAP:
      glBitmap(width, height, 0, 0, 0, 0, next_pixels(stage));
      break;
   default:
      if (workload->modes & PX_ROW_BY_ROW)
         draw_row_by_row(stage);
      else
         glDrawPixels(width, height, workload->format, workload->type,
                      next_pixels(stage));
   }
}
