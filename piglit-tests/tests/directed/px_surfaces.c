/* SPDX-License-Identifier: MIT */

#include "px_surfaces.h"

#include <stdlib.h>

GLuint
px_bind_surface(GLenum format, int samples, int width, int height)
{
   const GLenum formats[] = {format, GL_DEPTH24_STENCIL8};
   const GLenum attachments[] = {GL_COLOR_ATTACHMENT0,
                                 GL_DEPTH_STENCIL_ATTACHMENT};
   GLuint framebuffer, renderbuffers[2];

   glGenFramebuffers(1, &framebuffer);
   glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
   glGenRenderbuffers(2, renderbuffers);
   for (int i = 0; i < 2; i++) {
      glBindRenderbuffer(GL_RENDERBUFFER, renderbuffers[i]);
      glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, formats[i],
                                       width, height);
      glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachments[i], GL_RENDERBUFFER,
                                renderbuffers[i]);
   }
   glViewport(0, 0, width, height);
   glClearColor(0, 0, 0, 0);
   glClear(PX_ALL_BUFFERS);
   return framebuffer;
}

void
px_clear_to(uint32_t color)
{
   glClearColor((float)(color >> 24) / 255, (float)(color >> 16 & 0xff) / 255,
                (float)(color >> 8 & 0xff) / 255, (float)(color & 0xff) / 255);
   glClear(GL_COLOR_BUFFER_BIT);
}

void
px_blit_over(GLuint from, GLuint to, int width, int height, GLbitfield mask)
{
   glBindFramebuffer(GL_READ_FRAMEBUFFER, from);
   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, to);
   glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, mask,
                     GL_NEAREST);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, to);
}

void
px_fill_samples(uint32_t color, unsigned mask)
{
   glEnable(GL_SAMPLE_MASK);
   glSampleMaski(0, mask);
   px_fill_window(color);
   glDisable(GL_SAMPLE_MASK);
}

uint32_t
px_first_texel(GLenum target, int level)
{
   size_t count = 1;

   static const GLenum sizes[] = {GL_TEXTURE_WIDTH, GL_TEXTURE_HEIGHT,
                                  GL_TEXTURE_DEPTH};
   for (size_t i = 0; i < PX_COUNT(sizes); i++) {
      GLint size = 0;

      glGetTexLevelParameteriv(target, level, sizes[i], &size);
      count *= size;
   }

   uint32_t *texels = calloc(count + 1, sizeof(*texels));
   if (!texels)
      abort();
   glGetTexImage(target, level, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);

   const uint32_t first = texels[0];
   free(texels);
   return first;
}

void
px_begin_condition(bool holds, GLenum mode)
{
   GLuint query;

   glGenQueries(1, &query);
   glBeginQuery(GL_SAMPLES_PASSED, query);
   if (holds) {
      glColorMask(false, false, false, false);
      px_fill_window(0);
      glColorMask(true, true, true, true);
   }
   glEndQuery(GL_SAMPLES_PASSED);
   glBeginConditionalRender(query, mode);
}
