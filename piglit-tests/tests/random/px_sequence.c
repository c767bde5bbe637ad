/* SPDX-License-Identifier: MIT */

/* A random program: geometry, clears, state changes and pixel calls, with
 * nothing between them that waits. It has no reference. Its digest must be the
 * same however the driver queues, caches and shares out the work.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "px_case.h"

#define TARGETS 3
#define QUERIES 8

struct sequence {
   const struct px_sequence_options *options;
   struct px_rng rng;
   struct px_ref_state state;
   unsigned groups;
   struct px_target_config configs[TARGETS];
   struct px_target targets[TARGETS];
   int draw, read;
   GLuint queries[QUERIES];
   int query_count;
   bool counting;
   uint64_t digest;
};

static void
say(const struct sequence *s, const char *step, int number)
{
   if (s->options->verbose)
      printf("  %s %d\n", step, number);
}

static void
random_vertex(struct sequence *s, const float centre[2], float reach)
{
   const uint32_t color = px_bits(&s->rng);
   float at[3];

   for (int axis = 0; axis < 2; axis++)
      at[axis] = centre[axis] + px_real(&s->rng, -reach, reach);
   at[2] = px_real(&s->rng, -1, 1);
   glColor4ubv((const GLubyte *)&color);
   glTexCoord2f(at[1] / 2 + 0.5f, at[0] / 2 + 0.5f);
   glVertex3fv(at);
}

/* Geometry runs under a few fixed states, since each costs llvmpipe a shader.
 * glPopAttrib then brings the pixel calls' state back.
 */
static void
push_plain_state(const struct sequence *s)
{
   const unsigned fragment_groups =
      PX_GROUP(CLAMP) | PX_GROUP(COLOR_SUM) | PX_GROUP(FOG) |
      PX_GROUP(SCISSOR) | PX_GROUP(ALPHA) | PX_GROUP(STENCIL) |
      PX_GROUP(DEPTH) | PX_GROUP(BLEND) | PX_GROUP(LOGIC_OP) | PX_GROUP(SRGB) |
      PX_GROUP(MASKS);
   struct px_ref_state plain;

   glPushAttrib(GL_ENABLE_BIT | GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT |
                GL_STENCIL_BUFFER_BIT | GL_SCISSOR_BIT | GL_TEXTURE_BIT);
   px_ref_state_init(&plain);
   px_state_apply(&plain, s->groups & fragment_groups, PX_REF_DRAW);
   for (int unit = PX_REF_TEXTURE_UNITS - 1; unit >= 0; unit--) {
      glActiveTexture(GL_TEXTURE0 + unit);
      if (s->state.textures[unit].target)
         glDisable(s->state.textures[unit].target);
   }
}

/* Mesa's glPopAttrib does not restore GL_COLOR_SUM. */
static void
pop_plain_state(const struct sequence *s)
{
   glPopAttrib();
   px_state_apply(&s->state, s->groups & PX_GROUP(COLOR_SUM), PX_REF_DRAW);
}

static void
draw_triangle(struct sequence *s)
{
   const int sampled = px_between(&s->rng, 1, TARGETS - 1);
   const float reach = px_chance(&s->rng, 70) ? 0.5f : 2;
   float centre[2];

   push_plain_state(s);
   if (sampled != s->draw && px_chance(&s->rng, 35)) {
      say(s, "triangle textured with framebuffer", sampled);
      glEnable(GL_TEXTURE_2D);
      glBindTexture(GL_TEXTURE_2D, s->targets[sampled].planes[0].texture);
      glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
   } else {
      say(s, "depth-tested triangle on framebuffer", s->draw);
      glEnable(GL_DEPTH_TEST);
      glDepthFunc(GL_LESS);
   }
   for (int axis = 0; axis < 2; axis++)
      centre[axis] = px_real(&s->rng, -1, 1);
   glBegin(GL_TRIANGLES);
   for (int vertex = 0; vertex < 3; vertex++)
      random_vertex(s, centre, reach);
   glEnd();
   pop_plain_state(s);
}

static void
clear(struct sequence *s)
{
   const int buffers = px_between(&s->rng, 1, 7);

   say(s, "clear, with 1 for colour, 2 for depth and 4 for stencil:", buffers);
   push_plain_state(s);
   glClearColor(px_unit(&s->rng), 0.5f, 0.2f, 0.7f);
   glClearDepth(px_unit(&s->rng));
   glClearStencil(px_between(&s->rng, 0, 3));
   glClear((buffers & 1 ? GL_COLOR_BUFFER_BIT : 0) |
           (buffers & 2 ? GL_DEPTH_BUFFER_BIT : 0) |
           (buffers & 4 ? GL_STENCIL_BUFFER_BIT : 0));
   pop_plain_state(s);
}

static void
switch_framebuffers(struct sequence *s)
{
   s->draw = px_between(&s->rng, 0, TARGETS - 1);
   s->read =
      px_chance(&s->rng, 60) ? s->draw : px_between(&s->rng, 0, TARGETS - 1);
   say(s, "draw to framebuffer", s->draw);
   say(s, "read from framebuffer", s->read);
   px_target_bind(&s->targets[s->draw], GL_DRAW_FRAMEBUFFER);
   px_target_bind(&s->targets[s->read], GL_READ_FRAMEBUFFER);
   glViewport(0, 0, s->configs[s->draw].width, s->configs[s->draw].height);
}

/* One group at a time, to catch a driver that misses a change. */
static void
change_state(struct sequence *s)
{
   const int group = px_between(&s->rng, 0, PX_GROUP_COUNT - 1);
   unsigned changed = 1u << group;

   if (px_chance(&s->rng, 25)) {
      say(s, "initial state; groups were", (int)s->groups);
      changed = s->groups;
      s->groups = 0;
      px_ref_state_init(&s->state);
   } else if (group != PX_GROUP_MULTISAMPLE) {
      say(s, "new state for group", group);
      s->groups |= changed;
      px_state_randomize(&s->state, changed, s->configs[s->draw].width,
                         s->configs[s->draw].height, &s->rng);
   }
   px_state_apply(&s->state, changed, PX_REF_DRAW);
}

static void
toggle_query(struct sequence *s)
{
   if (s->counting) {
      say(s, "end query", s->query_count - 1);
      glEndQuery(GL_SAMPLES_PASSED);
      s->counting = false;
   } else if (s->query_count < QUERIES) {
      say(s, "begin query", s->query_count);
      glBeginQuery(GL_SAMPLES_PASSED, s->queries[s->query_count++]);
      s->counting = true;
   }
}

/* Leaves the driver nothing to remember from earlier calls. */
static void
isolate(const struct sequence *s, enum px_ref_command command)
{
   static const GLubyte nothing[4] = {0};
   struct px_ref_state initial;

   px_ref_state_init(&initial);
   initial.scissor.enabled = true;
   px_state_apply(&initial, PX_ALL_GROUPS, command);
   glBitmap(1, 1, 0, 0, 0, 0, nothing);
   glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, nothing);
   glFinish();
   px_state_apply(&s->state, PX_ALL_GROUPS, command);
}

/* Calls repeat, as text does, so that whatever was cached gets used again. */
static void
call_pixels(struct sequence *s)
{
   struct px_ref_call call;

   while (px_random_command(&call, &s->rng) & PX_NEED_INTEGER ||
          ((call.command == PX_REF_READ || call.command == PX_REF_COPY) &&
           px_chance(&s->rng, 75)))
      continue;

   const struct px_delivery delivery = px_random_delivery(&call, &s->rng);
   do {
      const struct px_target_config *draw = &s->configs[s->draw];

      px_state_randomize(&s->state, PX_GROUP(RASTER), 0, 0, &s->rng);
      px_random_placement(&call, &s->state, draw, &s->configs[s->read],
                          &s->rng);
      if (px_chance(&s->rng, 75)) {
         call.width = (call.width + 3) / 4;
         call.height = (call.height + 3) / 4;
      }
      px_state_apply(&s->state, PX_GROUP(STORE) | PX_GROUP(RASTER),
                     call.command);
      if (s->options->isolated)
         isolate(s, call.command);
      if (s->options->verbose)
         px_call_print(&call, &delivery);

      const struct px_ref_memory memory =
         px_deliver(&call, &s->state.store, &delivery, &s->rng);
      px_digest(&s->digest, memory.after, memory.size_B);

      if (px_chance(&s->rng, 40))
         change_state(s);
   } while (px_chance(&s->rng, 50));
}

/* Program 1 reads a texture and program 0 none, so they leave different slots
 * free. Both are kept, as compiling is slow.
 */
static void
bind_program(int number)
{
   static const char *const texts[] = {
      "!!ARBfp1.0 MOV result.color, fragment.color.gbra; END",
      "!!ARBfp1.0 TEMP t; TEX t, fragment.texcoord, texture[0], 2D;"
      "SUB result.color, fragment.color, t.gbra; END",
   };
   const GLuint name = 100 + (GLuint)number;
   const bool is_new = !glIsProgramARB(name);

   glBindProgramARB(GL_FRAGMENT_PROGRAM_ARB, name);
   if (is_new) {
      glProgramStringARB(GL_FRAGMENT_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB,
                         (GLsizei)strlen(texts[number]), texts[number]);
   }
}

static void
draw_primitive(struct sequence *s, GLenum mode, GLenum feature)
{
   say(s, "geometry with the feature", (int)feature);
   glEnable(feature);
   glBegin(mode);
   for (int vertex = 0; vertex < 3; vertex++)
      random_vertex(s, (float[]){0, 0}, 1);
   glEnd();
   glDisable(feature);
}

/* Each of these has llvmpipe or Mesa bind shaders or textures of its own. */
static void
borrow_state(struct sequence *s)
{
   const int at = px_between(&s->rng, 0, 9);

   switch (px_between(&s->rng, 0, 5)) {
   case 0:
      draw_primitive(s, GL_POINTS, GL_POINT_SMOOTH);
      break;
   case 1:
      draw_primitive(s, GL_LINE_STRIP, GL_LINE_SMOOTH);
      break;
   case 2:
      say(s, "stretching blit to", at);
      glBlitFramebuffer(15, 15, 19, 19, at, 0, at + 5, 9, GL_COLOR_BUFFER_BIT,
                        GL_NEAREST);
      break;
   case 3:
      say(s, "scissored clear at", at);
      glEnable(GL_SCISSOR_TEST);
      glScissor(at, at, 7, 5);
      glClearColor(px_unit(&s->rng), 0, 1, 1);
      glClear(GL_COLOR_BUFFER_BIT);
      glDisable(GL_SCISSOR_TEST);
      break;
   default:
      draw_primitive(s, GL_TRIANGLES, GL_POLYGON_STIPPLE);
   }
}

static void
call_shaded(struct sequence *s, int program)
{
   const int x = px_between(&s->rng, 0, 19), y = px_between(&s->rng, 0, 19);
   uint32_t words[6 * 6];

   for (size_t i = 0; i < PX_COUNT(words); i++)
      words[i] = px_bits(&s->rng);
   if (s->options->isolated) {
      bind_program(!program);
      glRectf(0, 0, 0, 0);
      glFinish();
      bind_program(program);
   }

   say(s, "shaded call under program", program);
   glWindowPos2i(x, y);
   if (words[0] % 4)
      glDrawPixels(6, 6, GL_RGBA, GL_UNSIGNED_BYTE, words);
   else
      glBitmap(6, 6, 0, 0, 0, 0, (const GLubyte *)words);
}

static bool
may_fall_back(void)
{
   const char *debug = getenv("PIXELPIPE_DEBUG");
   return !debug || !strstr(debug, "strict");
}

/* Nothing comes between the steps that would make Mesa bind textures anew. */
static void
mix_shaded_calls(struct sequence *s)
{
   const int program = px_between(&s->rng, 0, 1);
   struct px_ref_state initial;

   push_plain_state(s);
   px_ref_state_init(&initial);
   px_state_apply(&initial, PX_ALL_GROUPS, PX_REF_DRAW);
   glBindTexture(GL_TEXTURE_2D, 0);
   bind_program(program);
   glEnable(GL_FRAGMENT_PROGRAM_ARB);
   for (int left = px_between(&s->rng, 3, 9); left > 0; left--) {
      if (px_chance(&s->rng, 50) && may_fall_back())
         call_shaded(s, program);
      else
         borrow_state(s);
   }
   pop_plain_state(s);
   px_state_apply(&s->state, PX_ALL_GROUPS, PX_REF_DRAW);
}

static void
begin(struct sequence *s)
{
   static const struct px_named formats[] = {PX_NAMED(RGBA16F),
                                             PX_NAMED(DEPTH32F_STENCIL8)};

   for (int i = 0; i < TARGETS; i++) {
      struct px_window_config size =
         px_window_of_kind(PX_SEQUENCE_WINDOW, s->options->platform);
      struct px_target_config *config = &s->configs[i];

      if (i > 0) {
         size.width = px_between(&s->rng, 20, 150);
         size.height = px_between(&s->rng, 20, 80);
         size.double_buffered = false;
      }
      px_window_target(config, &size);
      config->is_window = i == 0;
      if (i == TARGETS - 1) {
         config->colors[0].format = &formats[0];
         config->depth_stencil.format = &formats[1];
      }
      px_target_create(&s->targets[i], config);
      px_target_fill(&s->targets[i], px_rng_for_case(s->rng.state, i));
   }
   px_ref_state_init(&s->state);
   glGenQueries(QUERIES, s->queries);
   switch_framebuffers(s);
}

static void
end(struct sequence *s)
{
   if (s->counting)
      toggle_query(s);
   px_ref_state_init(&s->state);
   px_state_apply(&s->state, PX_ALL_GROUPS, PX_REF_DRAW);

   for (int i = 0; i < s->query_count; i++) {
      GLuint count = 0;

      glGetQueryObjectuiv(s->queries[i], GL_QUERY_RESULT, &count);
      say(s, "samples counted:", (int)count);
      px_digest(&s->digest, &count, sizeof(count));
   }
   glDeleteQueries(QUERIES, s->queries);
   for (int i = 0; i < TARGETS; i++) {
      px_target_observe(&s->targets[i], PX_AFTER);
      px_target_digest(&s->targets[i], &s->digest);
      px_target_destroy(&s->targets[i]);
   }
}

static struct px_outcome
run(const struct px_sequence_options *options, struct px_rng rng)
{
   static void (*const steps[])(struct sequence *) = {
      call_pixels,   call_pixels,      call_pixels,         call_pixels,
      call_pixels,   draw_triangle,    draw_triangle,       draw_triangle,
      draw_triangle, change_state,     switch_framebuffers, toggle_query,
      clear,         mix_shaded_calls,
   };
   struct sequence s = {.options = options, .rng = rng};
   struct px_outcome outcome = {0};

   begin(&s);
   for (int left = px_between(&s.rng, 5, 60); left > 0; left--)
      PX_PICK(&s.rng, steps)(&s);
   end(&s);

   const GLenum error = glGetError();
   snprintf(outcome.verdict.fault, sizeof(outcome.verdict.fault),
            "GL error %#x", error);
   outcome.right = !error;
   outcome.digest = s.digest;
   return outcome;
}

/* px-agreement compares runs under `strict`, which have no shaded calls. A run
 * that has them is compared here.
 */
struct px_outcome
px_sequence_run(const struct px_sequence_options *options, struct px_rng rng)
{
   const struct px_sequence_options isolated = {options->platform, true};
   struct px_outcome outcome = run(options, rng);

   if (outcome.right && !options->isolated && may_fall_back() &&
       run(&isolated, rng).digest != outcome.digest) {
      snprintf(outcome.verdict.fault, sizeof(outcome.verdict.fault),
               "other bytes than with --isolated");
      outcome.right = false;
   }
   return outcome;
}
