/* SPDX-License-Identifier: MIT */

/* Takes a case through GL, and shows the result to the reference. */

#include <stdio.h>

#include "px_case.h"

struct run {
   const struct px_case *c;
   struct px_target targets[2];
   struct px_ref_memory memory;
   GLuint64 samples_passed;
   float raster_position[4];
   GLboolean raster_valid;
};

static void
draw_prelude(const struct px_case *c, struct px_rng rng)
{
   const uint32_t color = px_bits(&rng);

   if (c->prelude == PX_PRELUDE_CLEAR) {
      const GLbitfield others = GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT;

      glClearColor((float)(color & 0xff) / 255, 0.25f, 0.8f, 0.6f);
      glClearDepth(0.4);
      glClearStencil((GLint)(color >> 24));
      glClear((color & 0x300 ? GL_COLOR_BUFFER_BIT : 0) |
              (color & 0xc00 ? others : 0));
      return;
   }
   glViewport(0, 0, c->targets[0].width, c->targets[0].height);
   glColor4ubv((const GLubyte *)&color);
   glBegin(GL_TRIANGLES);
   glVertex2f(-1, -1);
   glVertex2f(px_real(&rng, 0, 2), -1);
   glVertex2f(0, px_real(&rng, 0, 2));
   glEnd();
}

/* The same contents each time that it is called. */
static void
set_contents(struct run *run)
{
   const struct px_case *c = run->c;

   for (int i = 0; i < c->target_count; i++)
      px_target_fill(&run->targets[i], px_rng_for_case(c->contents.state, i));
   if (c->prelude) {
      px_target_bind(&run->targets[0], GL_DRAW_FRAMEBUFFER);
      draw_prelude(c, c->contents);
   }
}

/* State that would spoil a driver that draws pixels as a textured polygon. */
static void
distract(void)
{
   static const GLubyte stipple[32 * 4] = {0};
   static const GLdouble plane[4] = {0, 0, 0, -1};
   static const GLenum capabilities[] = {
      GL_CULL_FACE,      GL_POLYGON_OFFSET_FILL, GL_POLYGON_STIPPLE,
      GL_POLYGON_SMOOTH, GL_CLIP_PLANE0,         GL_LIGHTING};

   glPushAttrib(GL_POLYGON_BIT | GL_TRANSFORM_BIT | GL_VIEWPORT_BIT |
                GL_LIGHTING_BIT | GL_POLYGON_STIPPLE_BIT);
   glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
   glPixelStorei(GL_UNPACK_ROW_LENGTH, 1);
   glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
   glPolygonStipple(stipple);
   glPopClientAttrib();
   for (size_t i = 0; i < PX_COUNT(capabilities); i++)
      glEnable(capabilities[i]);
   glCullFace(GL_FRONT_AND_BACK);
   glFrontFace(GL_CW);
   glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
   glPolygonOffset(1, 100000);
   glClipPlane(GL_CLIP_PLANE0, plane);
   glViewport(1, 1, 1, 1);
   glDepthRange(0.3, 0.4);
}

static void
enable_fragment_program(void)
{
   static const char source[] =
      "!!ARBfp1.0 MOV result.color, fragment.color; END";

   if (!glIsProgramARB(1)) {
      glBindProgramARB(GL_FRAGMENT_PROGRAM_ARB, 1);
      glProgramStringARB(GL_FRAGMENT_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB,
                         sizeof(source) - 1, source);
   }
   glBindProgramARB(GL_FRAGMENT_PROGRAM_ARB, 1);
   glEnable(GL_FRAGMENT_PROGRAM_ARB);
}

static void
make_call(struct run *run)
{
   const struct px_case *c = run->c;
   struct px_rng rng = c->contents;
   struct px_ref_state initial;
   GLuint query = 0;

   px_target_bind(&run->targets[0], GL_DRAW_FRAMEBUFFER);
   px_target_bind(&run->targets[c->target_count - 1], GL_READ_FRAMEBUFFER);
   px_state_apply(&c->state, c->groups, c->call.command);
   if (c->shaded)
      enable_fragment_program();
   if (c->distracted)
      distract();
   if (c->counted) {
      glGenQueries(1, &query);
      glBeginQuery(GL_SAMPLES_PASSED, query);
   }

   run->memory = px_deliver(&c->call, &c->state.store, &c->delivery, &rng);

   if (c->counted) {
      glEndQuery(GL_SAMPLES_PASSED);
      glGetQueryObjectui64v(query, GL_QUERY_RESULT, &run->samples_passed);
      glDeleteQueries(1, &query);
   }
   glGetFloatv(GL_CURRENT_RASTER_POSITION, run->raster_position);
   glGetBooleanv(GL_CURRENT_RASTER_POSITION_VALID, &run->raster_valid);
   if (c->distracted)
      glPopAttrib();
   glDisable(GL_FRAGMENT_PROGRAM_ARB);
   px_ref_state_init(&initial);
   px_state_apply(&initial, c->groups, c->call.command);
}

static bool
side_effects_are_right(const struct run *run, struct px_ref_verdict *verdict)
{
   const struct px_case *c = run->c;
   const size_t size = sizeof(verdict->fault);

   if (c->counted && !px_count_is_right(run->samples_passed, verdict))
      return false;
   if (run->raster_valid != c->state.raster.valid ||
       (run->raster_valid &&
        (run->raster_position[0] != verdict->raster_position[0] ||
         run->raster_position[1] != verdict->raster_position[1]))) {
      snprintf(verdict->fault, size,
               "the raster position is (%.9g, %.9g), valid %d; should be "
               "(%.9g, %.9g)",
               run->raster_position[0], run->raster_position[1],
               run->raster_valid, verdict->raster_position[0],
               verdict->raster_position[1]);
   }
   return !verdict->fault[0] && (c->call.command == PX_REF_READ ||
                                 px_memory_is_unchanged(&run->memory, verdict));
}

static bool
judge(const struct run *run, enum px_ref_tolerance tolerance,
      struct px_ref_verdict *verdict)
{
   const struct px_case *c = run->c;
   const struct px_ref_trial trial = {&c->state,
                                      &c->call,
                                      &run->targets[0].view,
                                      &run->targets[c->target_count - 1].view,
                                      run->memory,
                                      tolerance};

   if (!px_ref_judge(&trial, verdict) || !side_effects_are_right(run, verdict))
      return false;
   for (int i = 0; i < c->target_count; i++) {
      const bool drawn = i == 0 && c->call.command != PX_REF_READ;

      if (!px_target_rest_is_unchanged(&run->targets[i], drawn, verdict))
         return false;
   }
   return true;
}

/* Looking at a target finishes the prelude, so the contents are set again. */
static void
execute(struct run *run, bool look_before)
{
   const struct px_case *c = run->c;

   set_contents(run);
   if (look_before) {
      for (int i = 0; i < c->target_count; i++)
         px_target_observe(&run->targets[i], PX_BEFORE);
      if (c->prelude)
         set_contents(run);
   }
   make_call(run);
   for (int i = 0; i < c->target_count; i++)
      px_target_observe(&run->targets[i], PX_AFTER);
}

struct px_outcome
px_case_run(const struct px_case *c, const enum px_ref_tolerance *tolerance)
{
   struct px_outcome outcome = {0};
   struct run run = {.c = c};
   bool complete = true;

   for (int i = 0; i < c->target_count; i++)
      complete &= px_target_create(&run.targets[i], &c->targets[i]);
   if (complete)
      execute(&run, tolerance);

   if (!complete) {
      snprintf(outcome.verdict.fault, sizeof(outcome.verdict.fault),
               "incomplete framebuffer");
   }
   outcome.right = px_no_gl_error(&outcome.verdict) && complete &&
                   (!tolerance || judge(&run, *tolerance, &outcome.verdict));

   px_digest(&outcome.digest, run.memory.after, run.memory.size_B);
   px_digest(&outcome.digest, &run.samples_passed, sizeof(run.samples_passed));
   for (int i = 0; i < c->target_count; i++) {
      px_target_digest(&run.targets[i], &outcome.digest);
      px_target_destroy(&run.targets[i]);
   }
   return outcome;
}
