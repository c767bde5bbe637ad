/* SPDX-License-Identifier: MIT */

#include "textures.h"

#include <stdlib.h>

#include "support/support.h"

void
px_prepare_texture(const struct px_workload *workload)
{
   const GLenum format = workload->target->fbo_format;
   const size_t size_B = (size_t)workload->width * workload->height * 4;
   void *noise = px_allocate_pages(size_B);

   px_fill_noise(noise, size_B, GL_UNSIGNED_BYTE, false, 3);
   glBindTexture(GL_TEXTURE_2D, 1);
   glTexStorage2D(GL_TEXTURE_2D, 1, format ? format : GL_RGBA8, workload->width,
                  workload->height);
   glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, workload->width, workload->height,
                   GL_RGBA, GL_UNSIGNED_BYTE, noise);
   free(noise);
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
