/* SPDX-License-Identifier: MIT */

/* What blits, clears, mipmaps and accumulations share: the state around the
 * call, the work left pending before it, and the way through GL.
 */

#include "px_surface_case.h"

#include <stdio.h>

#define LIST 1

/* The scissor, sRGB and the masks matter to some of the calls. The rest is here
 * because it matters to none.
 */
static void
random_state(struct px_surface_case *c, struct px_rng *rng)
{
   static const enum px_group idle[] = {
      PX_GROUP_STORE, PX_GROUP_ZOOM,        PX_GROUP_CLAMP,   PX_GROUP_FOG,
      PX_GROUP_ALPHA, PX_GROUP_MULTISAMPLE, PX_GROUP_STENCIL, PX_GROUP_DEPTH,
      PX_GROUP_BLEND, PX_GROUP_LOGIC_OP};
   const int percent = px_chance(rng, 80) ? 0 : 30;

   c->groups = (px_chance(rng, 30) ? PX_GROUP(SCISSOR) : 0) |
               (px_chance(rng, 45) ? PX_GROUP(SRGB) : 0) |
               (px_chance(rng, 30) ? PX_GROUP(MASKS) : 0);
   for (size_t i = 0; i < PX_COUNT(idle); i++)
      c->groups |= (unsigned)px_chance(rng, percent) << idle[i];

   /* An upload would heed these. */
   if (c->kind == &px_mipmaps)
      c->groups &= ~PX_GROUP(STORE);

   px_ref_state_init(&c->state);
   px_state_randomize(&c->state, c->groups, c->targets[0].width,
                      c->targets[0].height, rng);
}

/* Only a few configurations get triangles, since each costs a shader. */
static void
random_pending_work(struct px_surface_case *c, struct px_rng *rng)
{
   if (px_chance(rng, 65))
      return;

   c->busy_target = px_chance(rng, 60) && c->target_count > 1;

   const struct px_target_config *target = &c->targets[c->busy_target];
   const struct px_named *format =
      c->target_count ? target->colors[0].format : c->mipmap.texture.format;
   const bool is_plain =
      format && !c->targets[c->busy_target].layered &&
      (format->value == GL_RGBA8 || format->value == GL_SRGB8_ALPHA8 ||
       format->value == GL_RGBA16F);

   c->after_triangle = is_plain && target->draw[0] == 0 &&
                       (target->is_window || !target->colors[1].format) &&
                       px_chance(rng, 75);
   c->after_clear =
      !px_holds_integers(format) && px_chance(rng, c->after_triangle ? 50 : 70);
}

void
px_surface_case_generate(struct px_surface_case *c,
                         const struct px_surface_kind *kind,
                         enum px_platform platform, struct px_rng rng)
{
   static const struct px_surface_kind *const kinds[] = {
      &px_blits,  &px_blits,  &px_blits,  &px_blits,   &px_blits,   &px_blits,
      &px_clears, &px_clears, &px_clears, &px_mipmaps, &px_mipmaps, &px_accums};
   const int last = (int)PX_COUNT(kinds) - 1 - (platform != PX_PLATFORM_GLX);

   *c = (struct px_surface_case){kind ? kind : kinds[px_between(&rng, 0, last)],
                                 platform, PX_WINDOW_WIDE};
   c->by_name = px_chance(&rng, 20);
   c->listed = !c->by_name && px_chance(&rng, 5);
   c->counted = px_chance(&rng, 8);
   c->kind->generate(c, &rng);
   random_state(c, &rng);
   random_pending_work(c, &rng);
   c->contents = rng;
}

void
px_surface_case_print(const struct px_surface_case *c)
{
   c->kind->print(c);
   if (c->target_count) {
      px_target_config_print(c->target_count > 1 ? "draw framebuffer"
                                                 : "framebuffer",
                             &c->targets[0]);
   }
   if (c->target_count > 1)
      px_target_config_print("read framebuffer", &c->targets[1]);
   px_state_print(&c->state, c->groups);
   if (c->after_clear || c->after_triangle) {
      printf("  just after%s%s in the %s\n", c->after_clear ? " a clear" : "",
             c->after_triangle ? " a triangle" : "",
             c->busy_target || !c->target_count ? "source" : "target");
   }
   if (c->by_name || c->listed || c->counted) {
      printf(" %s%s%s\n", c->by_name ? " by name" : "",
             c->listed ? " in a list" : "",
             c->counted ? " in an occlusion query" : "");
   }
}

void
px_keep_busy(const struct px_surface_case *c, int width, int height)
{
   struct px_rng rng = c->contents;
   const uint32_t color = px_bits(&rng);

   if (c->after_clear) {
      glClearColor(px_unit(&rng), 0.25f, 0.8f, 0.6f);
      glClearDepth(0.4);
      glClearStencil((GLint)(color >> 24));
      glClear((color & 0x300 ? GL_COLOR_BUFFER_BIT : 0) |
              (color & 0xc00 ? GL_DEPTH_BUFFER_BIT : 0) |
              (color & 0x3000 ? GL_STENCIL_BUFFER_BIT : 0));
   }
   if (!c->after_triangle)
      return;

   const struct px_named *depth =
      c->targets[c->busy_target].depth_stencil.format;
   if (depth && depth->value == GL_DEPTH24_STENCIL8)
      glEnable(GL_DEPTH_TEST);
   glViewport(0, 0, width, height);
   glColor4ubv((const GLubyte *)&color);
   glBegin(GL_TRIANGLES);
   glVertex3f(-1, -1, -1);
   glVertex2f(px_real(&rng, -0.9f, 2), -1);
   glVertex2f(-0.8f, px_real(&rng, -0.9f, 2));
   glEnd();
   glDisable(GL_DEPTH_TEST);
}

void
px_begin_call(struct px_surface_run *run, const struct px_ref_state *state)
{
   const struct px_surface_case *c = run->c;

   if (c->target_count) {
      px_target_bind(&run->targets[0], GL_DRAW_FRAMEBUFFER);
      px_target_bind(&run->targets[c->target_count - 1], GL_READ_FRAMEBUFFER);
   }
   px_state_apply(state, c->groups, PX_REF_COPY);
   if (c->counted) {
      glGenQueries(1, &run->query);
      glBeginQuery(GL_SAMPLES_PASSED, run->query);
   }
   if (c->listed)
      glNewList(LIST, GL_COMPILE);
}

void
px_end_call(struct px_surface_run *run)
{
   const struct px_surface_case *c = run->c;
   struct px_ref_state initial;

   if (c->listed) {
      glEndList();
      glCallList(LIST);
      glDeleteLists(LIST, 1);
   }
   if (c->counted) {
      GLuint64 samples_passed = 0;

      glEndQuery(GL_SAMPLES_PASSED);
      glGetQueryObjectui64v(run->query, GL_QUERY_RESULT, &samples_passed);
      glDeleteQueries(1, &run->query);
      px_count_is_right(samples_passed, &run->outcome.verdict);
   }
   px_ref_state_init(&initial);
   px_state_apply(&initial, c->groups, PX_REF_COPY);
   px_no_gl_error(&run->outcome.verdict);
}

bool
px_observe_targets(struct px_surface_run *run)
{
   struct px_ref_verdict *verdict = &run->outcome.verdict;

   for (int i = 0; i < run->c->target_count; i++) {
      px_target_observe(&run->targets[i], PX_AFTER);
      px_target_digest(&run->targets[i], &run->outcome.digest);
      if (run->tolerance && !verdict->fault[0])
         px_target_rest_is_unchanged(&run->targets[i], i == 0, verdict);
   }
   return run->tolerance && !verdict->fault[0];
}

struct px_ref_trial
px_trial_of(const struct px_surface_run *run)
{
   return (struct px_ref_trial){
      .state = &run->c->state,
      .draw = &run->targets[0].view,
      .read = &run->targets[run->c->target_count - 1].view,
      .tolerance = *run->tolerance,
   };
}

static void
set_contents(const struct px_surface_run *run, int index)
{
   const struct px_surface_case *c = run->c;
   const struct px_target *target = &run->targets[index];

   px_target_fill(target, px_rng_for_case(c->contents.state, index));
   if (index == c->busy_target) {
      px_target_bind(target, GL_DRAW_FRAMEBUFFER);
      px_keep_busy(c, c->targets[index].width, c->targets[index].height);
   }
}

/* The busy target comes last. Looking at it finishes its work, so its contents
 * are set twice.
 */
static void
prepare_targets(struct px_surface_run *run)
{
   const struct px_surface_case *c = run->c;

   for (int n = c->target_count - 1; n >= 0; n--) {
      const int index = n ^ c->busy_target;

      set_contents(run, index);
      if (!run->tolerance)
         continue;
      px_target_observe(&run->targets[index], PX_BEFORE);
      if (n == 0 && (c->after_clear || c->after_triangle))
         set_contents(run, index);
   }
}

struct px_outcome
px_surface_case_run(const struct px_surface_case *c,
                    const enum px_ref_tolerance *tolerance)
{
   struct px_surface_run run = {c, tolerance};
   struct px_ref_verdict *verdict = &run.outcome.verdict;
   bool complete = true;

   for (int i = 0; i < c->target_count; i++)
      complete &= px_target_create(&run.targets[i], &c->targets[i]);
   if (complete) {
      prepare_targets(&run);
      c->kind->perform(&run);
   } else {
      snprintf(verdict->fault, sizeof(verdict->fault),
               "incomplete framebuffer");
   }
   for (int i = 0; i < c->target_count; i++)
      px_target_destroy(&run.targets[i]);

   run.outcome.right = px_no_gl_error(verdict) && !verdict->fault[0];
   return run.outcome;
}
