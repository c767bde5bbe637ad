/* SPDX-License-Identifier: MIT */

#include "textures.h"

#include <stdlib.h>

#include "framebuffers.h"
#include "support/support.h"

static void
upload(const struct px_workload *workload, struct px_box box, GLenum format,
       GLenum type, const void *pixels)
{
   const GLenum target = workload->surfaces.texture_target;

   if (target == GL_TEXTURE_2D) {
      glTexSubImage2D(target, 0, box.x, box.y, box.width, box.height, format,
                      type, pixels);
   } else {
      glTexSubImage3D(target, 0, box.x, box.y, 0, box.width, box.height,
                      workload->layers, format, type, pixels);
   }
}

GLuint
px_prepare_texture(const struct px_workload *workload)
{
   const GLenum target = workload->surfaces.texture_target;
   const GLenum format = px_texture_format(workload);
   const struct px_box all = {0, 0, workload->width, workload->height};
   const size_t size_B = (size_t)all.width * all.height * workload->layers * 4;
   void *noise = px_allocate_pages(size_B);
   GLuint texture;

   px_fill_noise(noise, size_B, GL_UNSIGNED_BYTE, false, 3);
   glGenTextures(1, &texture);
   glBindTexture(target, texture);
   if (target == GL_TEXTURE_2D)
      glTexStorage2D(target, 1, format, all.width, all.height);
   else
      glTexStorage3D(target, 1, format, all.width, all.height,
                     workload->layers);
   upload(workload, all, px_rgba_for(format), GL_UNSIGNED_BYTE, noise);
   free(noise);
   return texture;
}

void
px_make_texture_call(const struct px_workload *workload, struct px_box box,
                     void *pixels)
{
   if (workload->action == PX_READ) {
      glGetTexImage(workload->surfaces.texture_target, 0, workload->format,
                    workload->type, pixels);
   } else if (workload->action == PX_COPY) {
      glCopyTexSubImage2D(GL_TEXTURE_2D, 0, box.x, box.y, 0, 0, box.width,
                          box.height);
   } else {
      upload(workload, box, workload->format, workload->type, pixels);
   }
}
