/* SPDX-License-Identifier: MIT */

/* A workload on GL. Each gets a new context, so none inherits state or caches.
 */

#include "gl_stage.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "calls.h"
#include "framebuffers.h"
#include "frames/modules.h"
#include "geometry.h"
#include "modes.h"
#include "px_window.h"
#include "quads.h"
#include "scenes.h"
#include "support/support.h"
#include "surfaces.h"
#include "textures.h"

static const char *
open_target(struct px_stage *stage)
{
   const struct px_workload *workload = &stage->workload;
   const struct px_bench_target *target = workload->target;
   const bool offscreen = target->fbo_format || workload->surfaces.offscreen;

   stage->window = px_window_open(&(struct px_window_config){
      .platform = target->is_window ? PX_PLATFORM_GLX : PX_PLATFORM_EGL,
      .width = offscreen ? 1 : workload->width,
      .height = offscreen ? 1 : workload->height,
      .double_buffered = target->is_window,
   });
   if (!stage->window)
      return "got no GL context";
   if (!offscreen)
      return NULL;

   stage->framebuffer = px_make_framebuffer(px_target_config(workload));
   return stage->framebuffer ? NULL : "cannot render to this target";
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

   px_fill_framebuffer(px_target_config(workload), noisy);
}

/* A blit's source, or the samples that an antialiased frame is drawn to. */
static const char *
open_source(struct px_stage *stage)
{
   const struct px_workload *workload = &stage->workload;
   const struct px_framebuffer_config config = px_source_config(workload);

   stage->source_framebuffer = px_make_framebuffer(config);
   if (!stage->source_framebuffer)
      return "cannot render to this source";
   px_fill_framebuffer(
      config, workload->action == PX_BLIT ? workload->surfaces.buffers : 0);
   glBindFramebuffer(GL_FRAMEBUFFER, stage->framebuffer);
   return NULL;
}

struct player {
   void (*prepare)(struct px_stage *stage);
   void (*play)(struct px_stage *stage);
};

static struct player
player_of(enum px_action action)
{
   static const struct player own[PX_CLIENT_FRAME + 1] = {
      [PX_BLIT] = {px_prepare_blit, px_play_blit},
      [PX_CLEAR] = {NULL, px_play_clear},
      [PX_MIPMAP] = {px_prepare_mipmap, px_play_mipmap},
      [PX_QUAD] = {px_prepare_quad, px_play_quad},
      [PX_MESH] = {px_prepare_mesh, px_play_geometry},
      [PX_TINY_RECTANGLES] = {px_prepare_tiny_rectangles, px_play_geometry},
   };

   if (own[action].play)
      return own[action];
   if (action < PX_FIRST_SCENE)
      return (struct player){px_prepare_call, px_make_call};
   return (struct player){px_prepare_scene, px_play_scene};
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
   const struct player player = player_of(workload->action);
   const char *error = open_target(stage);

   if (error)
      return error;
   if (workload->module)
      return open_client(stage);
   glViewport(0, 0, workload->width, workload->height);
   glMatrixMode(GL_PROJECTION);
   glOrtho(0, workload->width, 0, workload->height, -1, 1);
   glMatrixMode(GL_MODELVIEW);
   if (workload->action == PX_BLIT || workload->surfaces.source_samples)
      error = open_source(stage);
   if (error)
      return error;
   fill_target(workload);
   if (workload->surfaces.target_format == GL_SRGB8_ALPHA8 ||
       (stage->source_framebuffer &&
        workload->surfaces.source_format == GL_SRGB8_ALPHA8))
      glEnable(GL_FRAMEBUFFER_SRGB);
   if (workload->on_texture)
      stage->texture_name = px_prepare_texture(workload);

   glColor4f(1, 0.8f, 0.2f, 0.8f);
   px_set_modes(stage);
   if (player.prepare)
      player.prepare(stage);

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
   else
      player_of(stage->workload.action).play(stage);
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

static struct px_driver_status
gl_status(const struct px_stage *stage)
{
   (void)stage;
   return (struct px_driver_status){(const char *)glGetString(GL_RENDERER),
                                    (const char *)glGetString(GL_VERSION),
                                    glGetError(), getpid()};
}

const struct px_contender px_gl_contender = {gl_open, gl_sample, gl_close,
                                             gl_status, px_take_picture};
