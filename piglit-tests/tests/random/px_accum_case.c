/* SPDX-License-Identifier: MIT */

/* Random series of accumulations. Each begins with a clear of the whole buffer,
 * and ends by returning it, often magnified so that its low bits show.
 */

#include <stdio.h>
#include <stdlib.h>

#include "px_surface_case.h"

static float
random_value(float range, struct px_rng *rng)
{
   if (px_chance(rng, 65))
      return range * px_unit(rng);
   return range * px_real(rng, -1.5f, 2.5f);
}

static struct px_ref_accum
random_call(GLenum operation, float range, struct px_rng *rng)
{
   struct px_ref_accum call = {operation};

   for (int c = 0; c < (operation == GL_CLEAR ? 4 : 1); c++)
      call.values[c] = random_value(operation == GL_MULT ? 1.5f : range, rng);
   if (operation == GL_CLEAR || operation == GL_ADD) {
      for (int c = 0; c < 4; c++)
         call.values[c] *= px_chance(rng, 70) ? 0.3f : -1;
   }
   if (operation == GL_RETURN)
      call.values[0] =
         px_chance(rng, 50) ? 1 / range : random_value(2 / range, rng);
   return call;
}

static void
generate(struct px_surface_case *c, struct px_rng *rng)
{
   static const GLenum operations[] = {GL_LOAD, GL_ACCUM, GL_ACCUM, GL_ACCUM,
                                       GL_ADD,  GL_MULT,  GL_CLEAR, GL_RETURN};
   const float range = px_chance(rng, 60) ? 1 : 0x1p-8f;
   struct px_accum_case *accum = &c->accum;

   c->target_count = 1;
   px_random_surface_window(c, &c->targets[0], 1, rng);
   c->targets[0].depth_stencil.format = NULL;

   accum->count = px_between(rng, 3, PX_ACCUM_STEPS);
   for (int i = 0; i < accum->count; i++) {
      const GLenum operation = i == 0 ? GL_CLEAR
                               : i == accum->count - 1
                                  ? GL_RETURN
                                  : PX_PICK(rng, operations);
      struct px_accum_step *step = &accum->steps[i];

      step->call = random_call(operation, range, rng);
      step->scissored = i > 0 && px_chance(rng, 60);
      step->encodes = px_chance(rng, 60);
   }
}

static void
print(const struct px_surface_case *c)
{
   for (int i = 0; i < c->accum.count; i++) {
      const struct px_accum_step *step = &c->accum.steps[i];

      printf("  glAccum %s", px_gl_name(step->call.operation));
      for (int k = 0; k < (step->call.operation == GL_CLEAR ? 4 : 1); k++)
         printf(" %.9g", step->call.values[k]);
      printf("%s%s\n", step->scissored ? "" : ", no scissor",
             step->encodes ? "" : ", no sRGB");
   }
}

static void
issue(const struct px_ref_accum *call)
{
   const float *values = call->values;

   if (call->operation == GL_CLEAR) {
      glClearAccum(values[0], values[1], values[2], values[3]);
      glClear(GL_ACCUM_BUFFER_BIT);
   } else {
      glAccum(call->operation, values[0]);
   }
}

static void
perform(struct px_surface_run *run)
{
   const struct px_surface_case *c = run->c;
   struct px_target *target = &run->targets[0];
   struct px_ref_verdict *verdict = &run->outcome.verdict;
   struct px_ref_value(*sums)[4] = px_allocate(
      (size_t)target->view.width * target->view.height * sizeof(*sums));
   struct px_ref_state state = c->state;

   for (int i = 0; i < c->accum.count && !verdict->fault[0]; i++) {
      const struct px_accum_step *step = &c->accum.steps[i];
      const bool returns = step->call.operation == GL_RETURN;

      state.scissor.enabled = c->state.scissor.enabled && step->scissored;
      state.framebuffer_srgb = c->state.framebuffer_srgb && step->encodes;
      px_begin_call(run, &state);
      issue(&step->call);
      px_end_call(run);
      if (returns ? !px_observe_targets(run) : !run->tolerance)
         continue;

      struct px_ref_trial trial = px_trial_of(run);
      trial.state = &state;
      px_ref_judge_accum(&trial, &step->call, sums, verdict);
      if (returns && i < c->accum.count - 1)
         px_target_observe(target, PX_BEFORE);
   }
   free(sums);
}

const struct px_surface_kind px_accums = {generate, print, perform};
