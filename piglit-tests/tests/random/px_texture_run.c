/* SPDX-License-Identifier: MIT */

/* Takes a texture case through GL, and shows the result to the reference.
 *
 * Only the call itself addresses the texture through the pixel path. Its slices
 * are filled from and seen in a flat mirror, by glCopyImageSubData. The stipple
 * is seen by what it lets a polygon cover.
 */

#include <stdio.h>

#include "px_texture_case.h"

struct run {
   const struct px_texture_case *c;
   GLuint texture;
   struct px_image_config mirror;
   struct px_plane planes[2]; /* colour alone, or depth and stencil */
   struct px_ref_framebuffer view;
   struct px_target source;
   struct px_ref_memory memory;
};

static void
create_mirror(struct run *run)
{
   static const struct px_named stipple_format = PX_NAMED(R8);
   const struct px_texture_case *c = run->c;
   const struct px_texture_config *t = &c->texture;
   const bool is_stipple = c->call.object == PX_REF_STIPPLE;
   struct px_plane *planes = run->planes;
   GLuint texture;

   run->mirror =
      is_stipple
         ? (struct px_image_config){&stipple_format, GL_TEXTURE_2D,
                                    c->call.width, c->call.height}
         : (struct px_image_config){t->format, GL_TEXTURE_2D, t->size[0],
                                    t->size[1] * t->size[2]};
   run->view = (struct px_ref_framebuffer){
      run->mirror.width, run->mirror.height, 1,
      .slice_height = is_stipple ? c->call.height : t->size[1]};
   glCreateTextures(GL_TEXTURE_2D, 1, &texture);
   glTextureStorage2D(texture, 1, run->mirror.format->value, run->mirror.width,
                      run->mirror.height);

   if (t->holds & (PX_NEED_DEPTH | PX_NEED_STENCIL)) {
      px_plane_init(&planes[0], GL_DEPTH_COMPONENT, texture, &run->mirror, 1);
      px_plane_init(&planes[1], GL_STENCIL_INDEX, texture, &run->mirror, 1);
      run->view.depth = planes[0].aspect ? &planes[0].surface : NULL;
      run->view.stencil = planes[1].aspect ? &planes[1].surface : NULL;
      return;
   }

   px_plane_init(&planes[0], GL_RGBA, texture, &run->mirror, 1);
   if (is_stipple) {
      /* Seen as one bit, red is the index that the stipple holds. */
      planes[0].surface.format.bits[0] = 1;
      run->view.stencil = &planes[0].surface;
   } else {
      run->view.draw[0] = run->view.read = &planes[0].surface;
   }
}

/* The rows of a 1D array are its layers. */
static void
copy_slices(const struct run *run, bool to_mirror)
{
   const struct px_texture_config *t = &run->c->texture;
   const GLuint mirror = run->planes[0].texture;
   const int rows = t->target == GL_TEXTURE_1D_ARRAY ? 1 : t->size[1];

   for (int y = 0; y < run->mirror.height; y += rows) {
      if (to_mirror) {
         glCopyImageSubData(run->texture, t->target, t->level, 0, 0, y / rows,
                            mirror, GL_TEXTURE_2D, 0, 0, y, 0, t->size[0], rows,
                            1);
      } else {
         glCopyImageSubData(mirror, GL_TEXTURE_2D, 0, 0, y, 0, run->texture,
                            t->target, t->level, 0, 0, y / rows, t->size[0],
                            rows, 1);
      }
   }
}

static void
paint_stipple(const struct run *run)
{
   GLuint framebuffer;

   glCreateFramebuffers(1, &framebuffer);
   glNamedFramebufferTexture(framebuffer, GL_COLOR_ATTACHMENT0,
                             run->planes[0].texture, 0);
   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
   glViewport(0, 0, run->mirror.width, run->mirror.height);
   glClearColor(0, 0, 0, 0);
   glClear(GL_COLOR_BUFFER_BIT);
   glColor3f(1, 1, 1);
   glEnable(GL_POLYGON_STIPPLE);
   glRectf(-1, -1, 1, 1);
   glDisable(GL_POLYGON_STIPPLE);
   glDeleteFramebuffers(1, &framebuffer);
}

static void
fill(struct run *run)
{
   const struct px_texture_case *c = run->c;
   struct px_rng rng = px_rng_for_case(c->contents.state, 1);

   if (c->call.object == PX_REF_STIPPLE) {
      uint32_t rows[32];

      for (size_t y = 0; y < PX_COUNT(rows); y++)
         rows[y] = px_bits(&rng);
      glPolygonStipple((const GLubyte *)rows);
      return;
   }

   if (run->view.read)
      px_fill_color(&run->planes[0], &rng);
   else
      px_fill_depth_stencil(&run->planes[0], &run->planes[1], &rng);
   run->texture = px_create_texture(&c->texture);
   copy_slices(run, false);
}

static void
observe(struct run *run, enum px_moment moment)
{
   if (run->c->call.object == PX_REF_STIPPLE)
      paint_stipple(run);
   else
      copy_slices(run, true);
   for (size_t i = 0; i < PX_COUNT(run->planes); i++) {
      if (run->planes[i].aspect)
         px_plane_observe(&run->planes[i], moment, false);
   }
   if (run->source.config)
      px_target_observe(&run->source, moment);
}

static void
make_call(struct run *run)
{
   const struct px_texture_case *c = run->c;
   struct px_delivery delivery = c->delivery;
   struct px_rng rng = c->contents;
   struct px_ref_state initial;

   if (run->source.config)
      px_target_bind(&run->source, GL_READ_FRAMEBUFFER);
   px_state_apply(&c->state, c->groups, c->call.command);

   delivery.issue = px_issue_texture_call;
   delivery.context = c;
   run->memory = px_deliver(&c->call, &c->state.store, &delivery, &rng);

   px_ref_state_init(&initial);
   px_state_apply(&initial, c->groups, c->call.command);
}

/* A download is also judged as a store of nothing: no texel may change. */
static bool
judge(const struct run *run, enum px_ref_tolerance tolerance,
      struct px_ref_verdict *verdict)
{
   const struct px_texture_case *c = run->c;
   const struct px_ref_call nothing = {PX_REF_DRAW, .object = c->call.object};
   struct px_ref_trial trial = {
      &c->state,   &c->call,
      &run->view,  run->source.config ? &run->source.view : &run->view,
      run->memory, tolerance};

   if (!px_ref_judge(&trial, verdict))
      return false;
   if (run->source.config)
      return px_target_rest_is_unchanged(&run->source, false, verdict);
   if (c->call.command != PX_REF_READ)
      return px_memory_is_unchanged(&run->memory, verdict);

   trial.call = &nothing;
   return px_ref_judge(&trial, verdict);
}

struct px_outcome
px_texture_case_run(const struct px_texture_case *c,
                    const enum px_ref_tolerance *tolerance)
{
   struct px_outcome outcome = {0};
   struct run run = {.c = c};

   if (c->call.command == PX_REF_COPY) {
      px_target_create(&run.source, &c->source);
      px_target_fill(&run.source, c->contents);
   }
   create_mirror(&run);
   fill(&run);
   observe(&run, PX_BEFORE);
   make_call(&run);
   observe(&run, PX_AFTER);

   outcome.right = px_no_gl_error(&outcome.verdict) &&
                   (!tolerance || judge(&run, *tolerance, &outcome.verdict));

   px_digest(&outcome.digest, run.memory.after, run.memory.size_B);
   for (size_t i = 0; i < PX_COUNT(run.planes); i++) {
      /* What a new image got from outside the read buffer is undefined. */
      if (!c->call.replaces_image || c->call.command != PX_REF_COPY) {
         px_digest(&outcome.digest, run.planes[i].numbers[PX_AFTER],
                   run.planes[i].layer_size * sizeof(double));
      }
      px_plane_finish(&run.planes[i]);
   }
   glDeleteTextures(1, &run.planes[0].texture);
   glDeleteTextures(1, &run.texture);
   if (run.source.config)
      px_target_destroy(&run.source);
   return outcome;
}
