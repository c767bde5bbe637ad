/* SPDX-License-Identifier: MIT */

#include "surfaces.h"

#include <stdlib.h>

#include "calls.h"
#include "framebuffers.h"
#include "programs.h"
#include "support/support.h"

/* A scene is then pending on the source, and no earlier result still holds. */
static void
touch_source(const struct px_stage *stage)
{
   const bool scissored = stage->workload.modes & PX_SCISSOR;

   glBindFramebuffer(GL_FRAMEBUFFER, stage->source_framebuffer);
   if (scissored)
      glDisable(GL_SCISSOR_TEST);
   px_draw_small_rectangle();
   if (scissored)
      glEnable(GL_SCISSOR_TEST);
   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, stage->framebuffer);
}

void
px_prepare_blit(struct px_stage *stage)
{
   const struct px_surfaces *surfaces = &stage->workload.surfaces;

   /* The small rectangle writes each buffer that is blitted. */
   if (surfaces->buffers & PX_DEPTH_BUFFER) {
      glEnable(GL_DEPTH_TEST);
      glDepthFunc(GL_ALWAYS);
   }
   if (surfaces->buffers & PX_STENCIL_BUFFER) {
      glEnable(GL_STENCIL_TEST);
      glStencilFunc(GL_ALWAYS, 1, 0xff);
      glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
   }
   if (px_rgba_for(surfaces->source_format) == GL_RGBA_INTEGER) {
      px_use_program(NULL, "#version 130\n"
                           "out uvec4 id;"
                           "void main() { id = uvec4(7u); }");
   }

   /* The memory that compiling its shader takes is not the blit's. */
   touch_source(stage);
}

void
px_play_blit(struct px_stage *stage)
{
   const struct px_workload *workload = &stage->workload;
   const struct px_box box = px_covered_box(workload);
   const int x0 = workload->zoom_x < 0 ? box.width : 0;
   const int y0 = workload->zoom_y < 0 ? box.height : 0;

   touch_source(stage);
   glBlitFramebuffer(0, 0, stage->shape.width, stage->shape.height, x0, y0,
                     box.width - x0, box.height - y0,
                     px_buffer_bits(workload->surfaces.buffers),
                     workload->surfaces.linear ? GL_LINEAR : GL_NEAREST);
}

struct clear_values {
   uint8_t bytes[4];
   GLuint integers[4];
   float color[4], depth;
   GLint stencil;
};

static struct clear_values
next_clear_values(struct px_stage *stage)
{
   struct clear_values values;

   px_next_color(stage, values.bytes);
   for (int i = 0; i < 4; i++) {
      values.integers[i] = values.bytes[i];
      values.color[i] = (float)values.bytes[i] / 255;
   }
   values.depth = values.color[0];
   values.stencil = values.bytes[1];
   return values;
}

static void
clear_texture(const struct px_stage *stage, const struct clear_values *values)
{
   const struct px_workload *workload = &stage->workload;
   const GLenum format = px_rgba_for(workload->surfaces.target_format);
   const struct px_box box = px_scissor_box(workload);

   if (workload->modes & PX_SCISSOR) {
      glClearTexSubImage(stage->texture_name, 0, box.x, box.y, 0, box.width,
                         box.height, 1, format, GL_UNSIGNED_BYTE,
                         values->bytes);
   } else {
      glClearTexImage(stage->texture_name, 0, format, GL_UNSIGNED_BYTE,
                      values->bytes);
   }
}

static void
clear_each_buffer(const struct px_surfaces *surfaces,
                  const struct clear_values *values)
{
   const unsigned others = surfaces->buffers & ~PX_COLOR_BUFFER;

   if (surfaces->buffers & PX_COLOR_BUFFER) {
      if (px_rgba_for(surfaces->target_format) == GL_RGBA_INTEGER)
         glClearBufferuiv(GL_COLOR, 0, values->integers);
      else
         glClearBufferfv(GL_COLOR, 0, values->color);
   }
   if (others == PX_DEPTH_BUFFER)
      glClearBufferfv(GL_DEPTH, 0, &values->depth);
   else if (others == PX_STENCIL_BUFFER)
      glClearBufferiv(GL_STENCIL, 0, &values->stencil);
   else if (others)
      glClearBufferfi(GL_DEPTH_STENCIL, 0, values->depth, values->stencil);
}

void
px_play_clear(struct px_stage *stage)
{
   const struct px_surfaces *surfaces = &stage->workload.surfaces;
   const struct clear_values values = next_clear_values(stage);

   if (stage->workload.on_texture) {
      clear_texture(stage, &values);
   } else if (surfaces->by_clear_buffer) {
      clear_each_buffer(surfaces, &values);
   } else {
      glClearColor(values.color[0], values.color[1], values.color[2],
                   values.color[3]);
      glClearDepth(values.depth);
      glClearStencil(values.stencil);
      glClear(px_buffer_bits(surfaces->buffers));
   }
}

/* Every level gets noise, so that all of the texture is resident. */
void
px_prepare_mipmap(struct px_stage *stage)
{
   const struct px_workload *workload = &stage->workload;
   const GLenum target = workload->surfaces.texture_target;
   const GLenum format = workload->surfaces.source_format;
   const int levels = px_level_count(workload);
   const struct px_extent base = px_level_extent(workload, 0);
   const size_t size_B = (size_t)base.width * base.height * base.layers * 4;
   void *noise = px_allocate_pages(size_B);

   glGenTextures(1, &stage->texture_name);
   glBindTexture(target, stage->texture_name);
   if (target == GL_TEXTURE_2D || target == GL_TEXTURE_CUBE_MAP)
      glTexStorage2D(target, levels, format, base.width, base.height);
   else
      glTexStorage3D(target, levels, format, base.width, base.height,
                     base.layers);

   px_fill_noise(noise, size_B, GL_UNSIGNED_BYTE, false, 3);
   for (int level = 0; level < levels; level++) {
      const struct px_extent extent = px_level_extent(workload, level);

      if (target == GL_TEXTURE_2D) {
         glTexSubImage2D(target, level, 0, 0, extent.width, extent.height,
                         GL_RGBA, GL_UNSIGNED_BYTE, noise);
      } else {
         glTextureSubImage3D(stage->texture_name, level, 0, 0, 0, extent.width,
                             extent.height, extent.layers, GL_RGBA,
                             GL_UNSIGNED_BYTE, noise);
      }
   }
   free(noise);
}

void
px_play_mipmap(struct px_stage *stage)
{
   glGenerateMipmap(stage->workload.surfaces.texture_target);
}
