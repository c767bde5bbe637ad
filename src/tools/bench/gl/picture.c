/* SPDX-License-Identifier: MIT */

/* Collects what a workload drew or read. A step is one unit of a byte or of a
 * 5_6_5 field, and 1/65535 of a float or a depth.
 */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "framebuffers.h"
#include "gl_stage.h"
#include "support/support.h"

static uint16_t *
extend(struct px_picture *picture, size_t count)
{
   picture->count += count;
   picture->values =
      px_resize(picture->values, picture->count * sizeof(*picture->values));
   return picture->values + picture->count - count;
}

static void
add_values(struct px_picture *picture, const void *data, size_t size_B,
           GLenum type)
{
   if (type == GL_FLOAT) {
      uint16_t *out = extend(picture, size_B / sizeof(float));
      for (size_t i = 0; i < size_B / sizeof(float); i++) {
         const float value = ((const float *)data)[i];
         out[i] = value > 0 && value < 1 ? (uint16_t)(value * 65535 + 0.5f)
                                         : (value >= 1) * 65535;
      }
   } else if (type == GL_UNSIGNED_SHORT_5_6_5) {
      uint16_t *out = extend(picture, size_B / 2 * 3);
      for (size_t i = 0; i < size_B / 2; i++) {
         const uint16_t pixel = ((const uint16_t *)data)[i];
         *out++ = pixel >> 11;
         *out++ = pixel >> 5 & 63;
         *out++ = pixel & 31;
      }
   } else {
      uint16_t *out = extend(picture, size_B);
      for (size_t i = 0; i < size_B; i++)
         out[i] = ((const uint8_t *)data)[i];
   }
}

static void
add_client_memory(struct px_picture *picture, const struct px_stage *stage)
{
   const struct px_workload *workload = &stage->workload;
   uint8_t *image = stage->images[px_last_turn(stage)];

   if (workload->modes & PX_PBO) {
      glGetBufferSubData(GL_PIXEL_PACK_BUFFER, 0,
                         (GLsizeiptr)stage->shape.size_B, image);
   }
   add_values(picture, image, stage->shape.size_B,
              workload->modes & PX_SWAP_BYTES ? GL_UNSIGNED_BYTE
                                              : workload->type);
   if (stage->depths) {
      add_values(picture, stage->depths,
                 sizeof(float) * workload->width * workload->height, GL_FLOAT);
   }
}

static void
add_buffer(struct px_picture *picture, const struct px_workload *workload,
           GLenum format, GLenum type)
{
   const size_t size_B = (size_t)workload->width * workload->height *
                         workload->layers * px_pixel_bits(format, type) / 8;
   void *pixels = px_allocate_pages(size_B);

   if (workload->on_texture)
      glGetTexImage(workload->surfaces.texture_target, 0, format, type, pixels);
   else
      glReadPixels(0, 0, workload->width, workload->height, format, type,
                   pixels);
   add_values(picture, pixels, size_B, type);
   free(pixels);
}

static void
add_made_levels(struct px_picture *picture, const struct px_stage *stage)
{
   for (int level = 1; level < px_level_count(&stage->workload); level++) {
      const struct px_extent extent = px_level_extent(&stage->workload, level);
      const size_t size_B =
         (size_t)extent.width * extent.height * extent.layers * 4;
      void *pixels = px_allocate_pages(size_B);

      glGetTextureImage(stage->texture_name, level, GL_RGBA, GL_UNSIGNED_BYTE,
                        (GLsizei)size_B, pixels);
      add_values(picture, pixels, size_B, GL_UNSIGNED_BYTE);
      free(pixels);
   }
}

void
px_read_from_target(const struct px_stage *stage)
{
   struct px_framebuffer_config config = px_target_config(&stage->workload);

   glBindFramebuffer(GL_READ_FRAMEBUFFER, stage->framebuffer);
   if (!config.samples)
      return;

   config.samples = 0;
   const GLuint resolved = px_make_framebuffer(config);
   glPushAttrib(GL_SCISSOR_BIT);
   glDisable(GL_SCISSOR_TEST);
   glBlitNamedFramebuffer(stage->framebuffer, resolved, 0, 0, config.width,
                          config.height, 0, 0, config.width, config.height,
                          px_buffer_bits(px_written_buffers(&stage->workload)),
                          GL_NEAREST);
   glPopAttrib();
   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, stage->framebuffer);
}

void
px_push_plain_reading(void)
{
   static const GLenum ones[] = {GL_RED_SCALE, GL_GREEN_SCALE, GL_BLUE_SCALE,
                                 GL_ALPHA_SCALE, GL_DEPTH_SCALE};
   static const GLenum zeros[] = {
      GL_RED_BIAS,    GL_GREEN_BIAS,   GL_BLUE_BIAS,
      GL_ALPHA_BIAS,  GL_DEPTH_BIAS,   GL_MAP_COLOR,
      GL_MAP_STENCIL, GL_INDEX_OFFSET, GL_INDEX_SHIFT,
   };
   static const GLenum storage[] = {GL_PACK_ROW_LENGTH, GL_PACK_SKIP_PIXELS,
                                    GL_PACK_SKIP_ROWS, GL_PACK_SWAP_BYTES};

   glPushAttrib(GL_PIXEL_MODE_BIT);
   glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
   for (int i = 0; i < PX_COUNT(ones); i++)
      glPixelTransferi(ones[i], 1);
   for (int i = 0; i < PX_COUNT(zeros); i++)
      glPixelTransferi(zeros[i], 0);
   for (int i = 0; i < PX_COUNT(storage); i++)
      glPixelStorei(storage[i], 0);
   glPixelStorei(GL_PACK_ALIGNMENT, 1);
   glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
}

struct px_picture
px_take_picture(const struct px_stage *stage)
{
   const struct px_workload *workload = &stage->workload;
   const unsigned written = px_written_buffers(workload);
   struct px_picture picture = {0};

   if (!written || stage->depths || stage->client) {
      add_client_memory(&picture, stage);
      return picture;
   }

   px_push_plain_reading();
   px_read_from_target(stage);
   if (workload->action == PX_MIPMAP)
      add_made_levels(&picture, stage);
   else if (written & PX_COLOR_BUFFER)
      add_buffer(&picture, workload,
                 px_rgba_for(workload->surfaces.target_format),
                 GL_UNSIGNED_BYTE);
   if (written & PX_DEPTH_BUFFER)
      add_buffer(&picture, workload, GL_DEPTH_COMPONENT, GL_FLOAT);
   if (written & PX_STENCIL_BUFFER)
      add_buffer(&picture, workload, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE);
   glPopClientAttrib();
   glPopAttrib();
   return picture;
}
