/* SPDX-License-Identifier: MIT */

/* Takes a case in colour-index mode through GL, and shows the result to the
 * reference. The indices are seen in OSMesa's own buffer.
 */

#include <math.h>
#include <stdio.h>

#include "px_index_case.h"

#define PIXELS (PX_INDEX_WIDTH * PX_INDEX_HEIGHT)

enum {
   INDICES,
   DEPTHS,
   STENCILS,
   BUFFER_COUNT
};

struct run {
   const struct px_index_case *c;
   double numbers[BUFFER_COUNT][2][PIXELS];
   struct px_ref_memory memory;
   GLuint samples_passed;
};

/* The same contents each time that it is called. */
static void
set_contents(const struct px_index_case *c)
{
   struct px_rng rng = c->contents;
   uint32_t words[PIXELS];

   for (int i = 0; i < PIXELS; i++)
      words[i] = px_bits(&rng);
   glWindowPos2i(0, 0);
   glDrawPixels(PX_INDEX_WIDTH, PX_INDEX_HEIGHT, GL_DEPTH_STENCIL,
                GL_UNSIGNED_INT_24_8, words);
   glDrawPixels(PX_INDEX_WIDTH, PX_INDEX_HEIGHT, GL_COLOR_INDEX,
                GL_UNSIGNED_BYTE, words);
   if (c->after_a_triangle) {
      glIndexi(px_between(&rng, 0, 255));
      glBegin(GL_TRIANGLES);
      glVertex2f(-1, -1);
      glVertex2f(px_real(&rng, 0, 2), -1);
      glVertex2f(0, 1);
      glEnd();
   }
}

static void
observe(struct run *run, const struct px_window *window, enum px_moment moment)
{
   const uint8_t *indices = px_window_memory(window);
   uint32_t words[PIXELS];

   glFinish();
   glReadPixels(0, 0, PX_INDEX_WIDTH, PX_INDEX_HEIGHT, GL_DEPTH_STENCIL,
                GL_UNSIGNED_INT_24_8, words);
   for (int i = 0; i < PIXELS; i++) {
      run->numbers[INDICES][moment][i] = indices[i];
      run->numbers[DEPTHS][moment][i] = words[i] >> 8;
      run->numbers[STENCILS][moment][i] = words[i] & 0xff;
   }
}

/* Afterwards the current index is unlike the raster index. */
static void
apply_state(const struct px_ref_state *state, const struct px_index_case *c)
{
   const struct px_ref_map *map = &state->transfer.index_to_index;

   glIndexf(state->raster.index);
   px_state_apply(state, c->groups, c->call.command);
   glIndexf(state->raster.index + 77);
   glPixelMapfv(GL_PIXEL_MAP_I_TO_I, map->size, map->entries);
   glIndexMask(state->index.mask);
   (state->index.logic_op ? glEnable : glDisable)(GL_INDEX_LOGIC_OP);
   glLogicOp(state->index.logic_op ? state->index.logic_op : GL_XOR);
}

static void
draw_geometry(const struct px_index_case *c)
{
   const float *at = c->state.raster.position;
   const float width = (float)c->call.width, height = (float)c->call.height;

   glPushMatrix();
   glOrtho(0, PX_INDEX_WIDTH, 0, PX_INDEX_HEIGHT, -1, 1);
   glTranslatef(at[0], at[1], 0);
   glDepthRange(at[2], at[2]);
   glIndexf(c->state.raster.index);

   if (c->form == PX_AS_POLYGON)
      glRectf(0, 0, width, height);
   glBegin(c->form == PX_AS_POINTS ? GL_POINTS : GL_LINES);
   for (int y = 0; y < c->call.height && c->form != PX_AS_POLYGON; y++) {
      for (int x = 0; x < c->call.width; x++) {
         if (c->form == PX_AS_POINTS || x == 0)
            glVertex2d(x + 0.5, y + 0.5);
      }
      if (c->form == PX_AS_LINES && c->call.width)
         glVertex2d(width + 0.5, y + 0.5);
   }
   glEnd();
   glDepthRange(0, 1);
   glPopMatrix();
}

static void
make_call(struct run *run)
{
   const struct px_index_case *c = run->c;
   struct px_rng rng = c->contents;
   struct px_ref_state initial;
   GLuint query;

   apply_state(&c->state, c);
   glDrawBuffer(c->draws_to_none ? GL_NONE : GL_FRONT);
   glGenQueries(1, &query);
   glBeginQuery(GL_SAMPLES_PASSED, query);

   if (c->form == PX_AS_CALLED) {
      run->memory = px_deliver(&c->call, &c->state.store, &c->delivery, &rng);
   } else if (c->form == PX_AS_CLEAR) {
      glClearIndex(c->state.raster.index);
      glClear(GL_COLOR_BUFFER_BIT);
   } else {
      draw_geometry(c);
   }

   glEndQuery(GL_SAMPLES_PASSED);
   glGetQueryObjectuiv(query, GL_QUERY_RESULT, &run->samples_passed);
   glDeleteQueries(1, &query);
   glDrawBuffer(GL_FRONT);
   px_ref_state_init(&initial);
   apply_state(&initial, c);
}

/* A clear keeps the whole part of its index, and knows only the scissor box and
 * the write mask.
 */
static struct px_ref_state
judged_state(const struct px_index_case *c)
{
   struct px_ref_state state = c->state;

   if (c->form != PX_AS_CALLED)
      state.store = (struct px_ref_store){.alignment = 1};
   if (c->form == PX_AS_CLEAR) {
      state.raster.index = floorf(state.raster.index);
      state.stencil.func = state.depth_func = state.index.logic_op = 0;
   }
   return state;
}

static bool
judge(const struct run *run, enum px_ref_tolerance tolerance,
      struct px_ref_verdict *verdict)
{
   static const struct px_ref_format formats[BUFFER_COUNT] = {
      {PX_REF_UINT, {8}}, {PX_REF_UNORM, {24}}, {PX_REF_UINT, {8}}};
   const struct px_index_case *c = run->c;
   const struct px_ref_state state = judged_state(c);
   struct px_ref_surface surfaces[BUFFER_COUNT];
   uint8_t solid[PIXELS];

   for (int i = 0; i < BUFFER_COUNT; i++) {
      surfaces[i] = (struct px_ref_surface){formats[i],
                                            PX_INDEX_WIDTH,
                                            PX_INDEX_HEIGHT,
                                            1,
                                            1,
                                            run->numbers[i][PX_BEFORE],
                                            run->numbers[i][PX_AFTER]};
   }
   memset(solid, 0xff, sizeof(solid));

   const struct px_ref_framebuffer view = {
      PX_INDEX_WIDTH,
      PX_INDEX_HEIGHT,
      1,
      {c->draws_to_none ? NULL : &surfaces[INDICES]},
      &surfaces[INDICES],
      &surfaces[DEPTHS],
      &surfaces[STENCILS],
      .holds_indices = true};
   const struct px_ref_trial trial = {
      &state,
      &c->call,
      &view,
      &view,
      c->form ? (struct px_ref_memory){solid, solid, PIXELS} : run->memory,
      tolerance};

   if (!px_ref_judge(&trial, verdict))
      return false;
   if (c->form == PX_AS_CLEAR)
      verdict->min_samples_passed = verdict->max_samples_passed = 0;

   const int kept =
      c->call.command == PX_REF_READ ? BUFFER_COUNT : c->draws_to_none;
   for (int i = 0; i < kept * PIXELS; i++) {
      const struct px_ref_surface *surface = &surfaces[i / PIXELS];

      if (surface->before[i % PIXELS] != surface->after[i % PIXELS]) {
         snprintf(verdict->fault, sizeof(verdict->fault),
                  "a buffer that is no destination changed");
         return false;
      }
   }
   return px_count_is_right(run->samples_passed, verdict);
}

struct px_outcome
px_index_case_run(const struct px_index_case *c, const struct px_window *window,
                  const enum px_ref_tolerance *tolerance)
{
   static struct run run;
   struct px_outcome outcome = {0};

   run.c = c;
   run.memory = (struct px_ref_memory){0};
   set_contents(c);
   observe(&run, window, PX_BEFORE);

   /* Looking has finished the triangle, which should still be pending. */
   if (c->after_a_triangle)
      set_contents(c);
   make_call(&run);
   observe(&run, window, PX_AFTER);

   outcome.right = px_no_gl_error(&outcome.verdict) &&
                   (!tolerance || judge(&run, *tolerance, &outcome.verdict));
   px_digest(&outcome.digest, run.numbers, sizeof(run.numbers));
   px_digest(&outcome.digest, run.memory.after, run.memory.size_B);
   return outcome;
}
