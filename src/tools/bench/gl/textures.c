/* SPDX-License-Identifier: MIT */

#include "textures.h"

#include <stdlib.h>

#include "framebuffers.h"
#include "support/support.h"

GLuint
px_prepare_texture(const struct px_workload *workload)
{
   const GLenum format = workload->surfaces.target_format;
   const size_t size_B = (size_t)workload->width * workload->height * 4;
   void *noise = px_allocate_pages(size_B);
   GLuint texture;

   px_fill_noise(noise, size_B, GL_UNSIGNED_BYTE, false, 3);
   glGenTextures(1, &texture);
   glBindTexture(GL_TEXTURE_2D, texture);
   glTexStorage2D(GL_TEXTURE_2D, 1, format, workload->width, workload->height);
   glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, workload->width, workload->height,
                   px_rgba_for(format), GL_UNSIGNED_BYTE, noise);
   free(noise);
   return texture;
}

void
px_make_texture_call(const struct px_workload *workload, struct px_box box,
                     void *pixels)
{
   if (workload->action == PX_READ) {
      glGetTexImage(GL_TEXTURE_2D, 0, workload->format, workload->type, pixels);
   } else if (workload->action == PX_COPY) {
      glCopyTexSubImage2D(GL_TEXTURE_2D, 0, box.x, box.y, 0, 0, box.width,
                          box.height);
   } else {
      glTexSubImage2D(GL_TEXTURE_2D, 0, box.x, box.y, box.width, box.height,
                      workload->format, workload->type, pixels);
   }
}
