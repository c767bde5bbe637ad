/* SPDX-License-Identifier: MIT */

/* A workload on GL. Each gets a new context, so none inherits state or caches.
 */

#include "gl_stage.h"

#include <stdio.h>
#include <stdlib.h>

#include "calls.h"
#include "frames/modules.h"
#include "modes.h"
#include "px_window.h"
#include "scenes.h"
#include "support/support.h"
#include "textures.h"

static void
attach(GLenum attachment, GLenum format, const struct px_workload *workload)
{
   GLuint renderbuffer;

   glGenRenderbuffers(1, &renderbuffer);
   glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
   glRenderbufferStorage(GL_RENDERBUFFER, format, workload->width,
                         workload->height);
   glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER,
                             renderbuffer);
}

static const char *
open_target(struct px_stage *stage)
{
   const struct px_workload *workload = &stage->workload;
   const struct px_bench_target *target = workload->target;
   GLuint framebuffer;

   stage->window = px_window_open(&(struct px_window_config){
      .platform = target->is_window ? PX_PLATFORM_GLX : PX_PLATFORM_EGL,
      .width = target->fbo_format ? 1 : workload->width,
      .height = target->fbo_format ? 1 : workload->height,
      .double_buffered = target->is_window,
   });
   if (!stage->window)
      return "got no GL context";
   if (!target->fbo_format)
      return NULL;

   glGenFramebuffers(1, &framebuffer);
   glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
   attach(GL_COLOR_ATTACHMENT0, target->fbo_format, workload);
   attach(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, workload);
   if (target->fbo_format == GL_SRGB8_ALPHA8)
      glEnable(GL_FRAMEBUFFER_SRGB);
   return glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE
             ? NULL
             : "cannot render to this target";
}

static void
draw_noise(const struct px_workload *workload, GLenum format, GLenum type)
{
   /* A row length of its own keeps the image out of Mesa's cache of uploads,
    * whose eviction would later hide memory that the workload takes.
    */
   const int row_px = workload->width + 1;
   const size_t size_B =
      (size_t)row_px * workload->height * px_pixel_bits(format, type) / 8;
   void *noise = px_allocate_pages(size_B);

   px_fill_noise(noise, size_B, type, false, format);
   glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
   glPixelStorei(GL_UNPACK_ROW_LENGTH, row_px);
   glDrawPixels(workload->width, workload->height, format, type, noise);
   glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
   free(noise);
}

/* Noise goes only where the workload will look: a colour row then runs under
 * PIXELPIPE_DEBUG=strict whatever the driver does with depth and stencil.
 */
static void
fill_target(const struct px_workload *workload)
{
   const unsigned noisy =
      px_source_buffers(workload) |
      (px_reads_target_color(workload) ? PX_COLOR_BUFFER : 0) |
      (workload->modes & PX_STENCIL_TEST ? PX_STENCIL_BUFFER : 0);

   glClearColor(0.2f, 0.2f, 0.4f, 1);
   glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
   if (noisy & PX_COLOR_BUFFER)
      draw_noise(workload, GL_RGBA, GL_UNSIGNED_BYTE);
   if (noisy & PX_STENCIL_BUFFER)
      draw_noise(workload, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE);
   if (noisy & PX_DEPTH_BUFFER) {
      glPushAttrib(GL_DEPTH_BUFFER_BIT);
      glEnable(GL_DEPTH_TEST);
      glDepthFunc(GL_ALWAYS);
      draw_noise(workload, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT);
      glPopAttrib();
   }
}

static const char *
open_client(struct px_stage *stage)
{
   const struct px_workload *workload = &stage->workload;
   const char *error = px_load_module(workload->module, &stage->client);

   if (error)
      return error;
   px_make_images(stage, stage->shape.size_B);
   if (stage->client->reads_depth) {
      stage->depths = px_allocate_pages((size_t)workload->width *
                                        workload->height * sizeof(float));
   }
   return stage->client->open(workload->variant, workload->width,
                              workload->height);
}

static const char *
gl_open(struct px_stage *stage)
{
   const struct px_workload *workload = &stage->workload;
   const char *error = open_target(stage);

   if (error)
      return error;
   if (workload->module)
      return open_client(stage);
   glViewport(0, 0, workload->width, workload->height);
   glMatrixMode(GL_PROJECTION);
   glOrtho(0, workload->width, 0, workload->height, -1, 1);
   glMatrixMode(GL_MODELVIEW);
   fill_target(workload);
   if (workload->on_texture)
      px_prepare_texture(workload);

   glColor4f(1, 0.8f, 0.2f, 0.8f);
   px_set_modes(stage);
   if (workload->action < PX_FIRST_SCENE)
      px_prepare_call(stage);
   else
      px_prepare_scene(stage);

   /* The memory that compiling its shader takes is not the read's. */
   if (workload->action == PX_READ)
      px_draw_small_rectangle();
   glFinish();
   return NULL;
}

static void
gl_sample(struct px_stage *stage)
{
   if (stage->client)
      stage->client->play(px_next_image(stage), stage->depths);
   else if (stage->workload.action < PX_FIRST_SCENE)
      px_make_call(stage);
   else
      px_play_scene(stage);
   glFinish();
}

static void
gl_close(struct px_stage *stage)
{
   if (stage->client)
      stage->client->close();
   px_window_close(stage->window);
   free(stage->spots);
   free(stage->depths);
}

const struct px_contender px_gl_contender = {gl_open, gl_sample, gl_close};
