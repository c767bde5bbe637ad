/* SPDX-License-Identifier: MIT */

#include "framebuffers.h"

#include <stdlib.h>

#include "programs.h"
#include "support/support.h"

GLenum
px_rgba_for(GLenum internal_format)
{
   return px_surface_format(internal_format)->kind == PX_INTEGERS
             ? GL_RGBA_INTEGER
             : GL_RGBA;
}

GLbitfield
px_buffer_bits(unsigned buffers)
{
   return (buffers & PX_COLOR_BUFFER ? GL_COLOR_BUFFER_BIT : 0) |
          (buffers & PX_DEPTH_BUFFER ? GL_DEPTH_BUFFER_BIT : 0) |
          (buffers & PX_STENCIL_BUFFER ? GL_STENCIL_BUFFER_BIT : 0);
}

struct px_framebuffer_config
px_target_config(const struct px_workload *workload)
{
   const struct px_surfaces *surfaces = &workload->surfaces;

   return (struct px_framebuffer_config){
      workload->width, workload->height, surfaces->target_samples,
      surfaces->target_format,
      surfaces->lacks_depth ? 0 : surfaces->depth_format};
}

struct px_framebuffer_config
px_source_config(const struct px_workload *workload)
{
   const struct px_surfaces *surfaces = &workload->surfaces;
   const struct px_image_shape shape = px_image_shape(workload);

   return (struct px_framebuffer_config){
      shape.width, shape.height, surfaces->source_samples,
      surfaces->source_format, surfaces->depth_format};
}

static void
attach(GLenum attachment, GLenum format, struct px_framebuffer_config config)
{
   GLuint renderbuffer;

   glGenRenderbuffers(1, &renderbuffer);
   glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
   glRenderbufferStorageMultisample(GL_RENDERBUFFER, config.samples, format,
                                    config.width, config.height);
   glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER,
                             renderbuffer);
}

/* glDrawPixels takes no integers, so they get their noise as a texture. */
static void
attach_integers(struct px_framebuffer_config config)
{
   const size_t size_B = (size_t)config.width * config.height * 4;
   void *noise = px_allocate_pages(size_B);
   GLuint texture;

   glCreateTextures(GL_TEXTURE_2D, 1, &texture);
   glTextureStorage2D(texture, 1, config.color_format, config.width,
                      config.height);
   px_fill_noise(noise, size_B, GL_UNSIGNED_BYTE, false, texture);
   glTextureSubImage2D(texture, 0, 0, 0, config.width, config.height,
                       GL_RGBA_INTEGER, GL_UNSIGNED_BYTE, noise);
   glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
   free(noise);
}

GLuint
px_make_framebuffer(struct px_framebuffer_config config)
{
   GLuint framebuffer;

   glGenFramebuffers(1, &framebuffer);
   glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
   if (px_rgba_for(config.color_format) == GL_RGBA_INTEGER)
      attach_integers(config);
   else
      attach(GL_COLOR_ATTACHMENT0, config.color_format, config);
   if (config.depth_format) {
      attach(px_surface_format(config.depth_format)->kind == PX_DEPTHS
                ? GL_DEPTH_ATTACHMENT
                : GL_DEPTH_STENCIL_ATTACHMENT,
             config.depth_format, config);
   }
   return glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE
             ? framebuffer
             : 0;
}

static void
draw_noise(struct px_framebuffer_config config, GLenum format, GLenum type)
{
   /* A row length of its own keeps the image out of Mesa's cache of uploads,
    * whose eviction would later hide memory that the workload takes.
    */
   const int row_px = config.width + 1;
   const size_t size_B =
      (size_t)row_px * config.height * px_pixel_bits(format, type) / 8;
   void *noise = px_allocate_pages(size_B);

   px_fill_noise(noise, size_B, type, false, format);
   glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
   glPixelStorei(GL_UNPACK_ROW_LENGTH, row_px);
   glDrawPixels(config.width, config.height, format, type, noise);
   glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
   free(noise);
}

/* An image would give all samples of a pixel one colour, and one depth. */
static void
shade_noise(bool with_depth)
{
   px_use_program("void main() { gl_Position = gl_Vertex; }",
                  "#version 400 compatibility\n"
                  "void main() {"
                  "   uvec2 at = uvec2(gl_FragCoord.xy);"
                  "   uint bits = at.y << 16 | at.x << 2 | uint(gl_SampleID);"
                  "   bits = (bits ^ bits >> 15) * 0x9e3779b1u;"
                  "   bits = (bits ^ bits >> 13) * 0x9e3779b1u;"
                  "   gl_FragColor = unpackUnorm4x8(bits ^ bits >> 16);"
                  "   gl_FragDepth = float(bits >> 8) / 16777216.0;"
                  "}");
   glPushAttrib(GL_DEPTH_BUFFER_BIT);
   if (with_depth)
      glEnable(GL_DEPTH_TEST);
   glDepthFunc(GL_ALWAYS);
   glRecti(-1, -1, 1, 1);
   glPopAttrib();
   glUseProgram(0);
}

void
px_fill_framebuffer(struct px_framebuffer_config config, unsigned noisy)
{
   const bool has_integers =
      px_rgba_for(config.color_format) == GL_RGBA_INTEGER;

   glClearColor(0.2f, 0.2f, 0.4f, 1);
   glClear((has_integers ? 0 : GL_COLOR_BUFFER_BIT) | GL_DEPTH_BUFFER_BIT |
           GL_STENCIL_BUFFER_BIT);
   if (config.samples && noisy & ~PX_STENCIL_BUFFER) {
      shade_noise(noisy & PX_DEPTH_BUFFER);
      noisy &= PX_STENCIL_BUFFER;
   }
   if (noisy & PX_COLOR_BUFFER && !has_integers)
      draw_noise(config, GL_RGBA, GL_UNSIGNED_BYTE);

   /* Mesa refuses fixed function while integers are attached. */
   if (has_integers) {
      px_use_program("void main() { gl_Position = gl_Vertex; }",
                     "void main() {}");
   }
   if (noisy & PX_STENCIL_BUFFER)
      draw_noise(config, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE);
   if (noisy & PX_DEPTH_BUFFER) {
      glPushAttrib(GL_DEPTH_BUFFER_BIT | GL_COLOR_BUFFER_BIT);
      glEnable(GL_DEPTH_TEST);
      glDepthFunc(GL_ALWAYS);
      if (noisy & PX_COLOR_BUFFER)
         glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
      draw_noise(config, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT);
      glPopAttrib();
   }
   if (has_integers)
      glUseProgram(0);
}
