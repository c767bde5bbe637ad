/* SPDX-License-Identifier: MIT */

/* The per-fragment tests. Where a test is too close to call, a sample has more
 * than one fate, and all of its buffers must agree with a single one of them.
 */

#include <math.h>
#include <stdio.h>

#include "px_ref_private.h"

struct sample {
   const struct px_ref_trial *trial;
   int x, y, number;
   char *fault; /* or NULL to keep quiet */
};

/* What is written, before the write masks. NULL and -1 leave a buffer alone. */
struct fate {
   const struct px_ref_value *color, *depth;
   int stencil;
};

static size_t
index_in(const struct px_ref_surface *surface, const struct sample *sample)
{
   return px_ref_sample_index(surface, sample->x, sample->y, sample->number);
}

static bool
report(const struct sample *sample, const char *buffer, int channel,
       double before, double after, struct px_ref_value expected)
{
   if (sample->fault) {
      snprintf(sample->fault, sizeof((struct px_ref_verdict){0}.fault),
               "%s at (%d, %d), sample %d, channel %d: was %.10g, is %.10g, "
               "should be %.10g to %.10g",
               buffer, sample->x, sample->y, sample->number, channel, before,
               after, expected.lo, expected.hi);
   }
   return false;
}

static bool
color_agrees(const struct sample *sample, int buffer,
             const struct px_ref_value *color)
{
   static const char *const names[PX_REF_COLOR_BUFFERS] = {
      "draw buffer 0", "draw buffer 1", "draw buffer 2", "draw buffer 3"};
   const struct px_ref_trial *trial = sample->trial;
   const struct px_ref_surface *surface = trial->draw->draw[buffer];
   const double *before = surface->before + index_in(surface, sample);
   const double *after = surface->after + index_in(surface, sample);

   for (int c = 0; c < 4; c++) {
      struct px_ref_value expected = px_ref_exactly(before[c]);

      if (!surface->format.bits[c])
         continue;
      if (color && trial->draw->holds_indices) {
         expected = px_ref_exactly(
            px_ref_written_index(trial->state, color->lo, *before));
         color = NULL;
      }
      if (color && trial->state->color_masks[buffer] >> c & 1
             ? !px_ref_color_is_right(trial, buffer, color, before, c, after[c],
                                      &expected)
             : !px_ref_holds(expected, after[c]))
         return report(sample, names[buffer], c, before[c], after[c], expected);
   }
   return true;
}

static bool
depth_agrees(const struct sample *sample, const struct px_ref_value *depth)
{
   const struct px_ref_trial *trial = sample->trial;
   const struct px_ref_surface *surface = trial->draw->depth;
   const size_t i = index_in(surface, sample);
   struct px_ref_value expected = px_ref_exactly(surface->before[i]);

   if (depth && trial->state->depth_mask) {
      expected = px_ref_encode(*depth, surface->format.kind,
                               surface->format.bits[0], trial->tolerance);
   }
   return px_ref_holds(expected, surface->after[i]) ||
          report(sample, "depth", 0, surface->before[i], surface->after[i],
                 expected);
}

static bool
stencil_agrees(const struct sample *sample, int stencil)
{
   const struct px_ref_surface *surface = sample->trial->draw->stencil;
   const size_t i = index_in(surface, sample);
   const unsigned mask = stencil < 0 ? 0 : sample->trial->state->stencil_mask;
   const unsigned expected =
      ((unsigned)surface->before[i] & ~mask) | (stencil & mask);

   return surface->after[i] == expected ||
          report(sample, "stencil", 0, surface->before[i], surface->after[i],
                 px_ref_exactly(expected));
}

static bool
agrees(const struct sample *sample, const struct fate *fate)
{
   const struct px_ref_framebuffer *framebuffer = sample->trial->draw;

   for (int buffer = 0; buffer < PX_REF_COLOR_BUFFERS; buffer++) {
      if (framebuffer->draw[buffer] &&
          !color_agrees(sample, buffer, fate->color))
         return false;
   }
   return (!framebuffer->depth || depth_agrees(sample, fate->depth)) &&
          (!framebuffer->stencil || stencil_agrees(sample, fate->stencil));
}

static struct px_ref_maybe
both(struct px_ref_maybe a, struct px_ref_maybe b)
{
   return (struct px_ref_maybe){a.pass && b.pass, a.fail || b.fail};
}

static struct px_ref_value
as_float(struct px_ref_value v)
{
   return px_ref_encode(v, PX_REF_FLOAT, 32, PX_REF_NEAREST);
}

static bool
multisampling(const struct px_ref_trial *trial)
{
   return trial->draw->samples > 1 && trial->state->multisample.enabled;
}

static struct px_ref_maybe
test_coverage(const struct sample *sample, struct px_ref_value alpha)
{
   const struct px_ref_state *state = sample->trial->state;
   const int s = sample->number, samples = sample->trial->draw->samples;
   bool kept = !state->multisample.masked || state->multisample.mask >> s & 1;

   if (!multisampling(sample->trial))
      return (struct px_ref_maybe){true, false};

   if (state->multisample.coverage) {
      const int covered =
         (int)(state->multisample.coverage_value * (float)samples);
      kept &= (s < covered) != state->multisample.coverage_invert;
   }

   const struct px_ref_maybe masks = {kept, !kept};
   if (!state->multisample.alpha_to_coverage)
      return masks;
   return both(masks, px_ref_compare(GL_GREATER, as_float(alpha),
                                     px_ref_exactly((double)s / samples)));
}

static struct px_ref_maybe
test_alpha(const struct px_ref_trial *trial, struct px_ref_value alpha)
{
   const struct px_ref_surface *first = trial->draw->draw[0];
   const GLenum func = trial->state->alpha.func;
   const struct px_ref_value reference =
      px_ref_exactly(trial->state->alpha.reference);

   if (!func || trial->draw->holds_indices)
      return (struct px_ref_maybe){true, false};
   if (!first || !px_ref_is_unorm8(&first->format))
      return px_ref_compare(func, as_float(alpha), reference);
   return px_ref_compare(
      func, px_ref_encode(alpha, PX_REF_UNORM, 8, PX_REF_NEAREST),
      px_ref_encode(reference, PX_REF_UNORM, 8, PX_REF_NEAREST));
}

static int
stencil_reference(const struct px_ref_state *state)
{
   return (int)fmin(fmax(state->stencil.reference, 0), 255);
}

/* `stored` is -1 without a stencil test, and then so is the result. */
static int
stencil_op(const struct px_ref_state *state, GLenum op, int stored)
{
   switch (stored < 0 ? GL_KEEP : op) {
   case GL_ZERO:
      return 0;
   case GL_REPLACE:
      return stencil_reference(state);
   case GL_INCR:
      return stored + (stored < 255);
   case GL_DECR:
      return stored - (stored > 0);
   case GL_INCR_WRAP:
      return (stored + 1) % 256;
   case GL_DECR_WRAP:
      return (stored + 255) % 256;
   case GL_INVERT:
      return 255 - stored;
   default:
      return stored;
   }
}

/* The stencil and depth tests. Returns the number of fates: one or two. */
static int
test_stencil_and_depth(const struct sample *sample,
                       const struct px_ref_group *fragment,
                       struct fate fates[2])
{
   const struct px_ref_state *state = sample->trial->state;
   const struct px_ref_surface *stencil = sample->trial->draw->stencil;
   const struct px_ref_surface *depth = sample->trial->draw->depth;
   const bool tests_depth = depth && state->depth_func;
   struct px_ref_maybe nearer = {true, false};
   int stored = -1, count = 0;

   if (stencil && state->stencil.func) {
      const unsigned mask = state->stencil.value_mask;

      stored = (int)stencil->before[index_in(stencil, sample)];
      if (px_ref_compare(state->stencil.func,
                         px_ref_exactly(stencil_reference(state) & mask),
                         px_ref_exactly(stored & mask))
             .fail) {
         fates[0] = (struct fate){
            .stencil = stencil_op(state, state->stencil.fail, stored)};
         return 1;
      }
   }
   if (tests_depth) {
      nearer =
         px_ref_compare(state->depth_func,
                        px_ref_encode(fragment->depth, depth->format.kind,
                                      depth->format.bits[0], PX_REF_NEAREST),
                        px_ref_exactly(depth->before[index_in(depth, sample)]));
   }
   if (nearer.pass) {
      fates[count++] =
         (struct fate){fragment->color, tests_depth ? &fragment->depth : NULL,
                       stencil_op(state, state->stencil.pass, stored)};
   }
   if (nearer.fail) {
      fates[count++] = (struct fate){
         .stencil = stencil_op(state, state->stencil.depth_fail, stored)};
   }
   return count;
}

static bool
judge_fragment(struct sample sample, const struct px_ref_group *group,
               struct px_ref_verdict *verdict)
{
   const struct px_ref_trial *trial = sample.trial;
   struct px_ref_group fragment = *group;
   struct fate fates[3];
   int count = 0;

   if (multisampling(trial) && trial->state->multisample.alpha_to_one)
      fragment.color[3] = px_ref_exactly(1);

   const struct px_ref_maybe survives =
      both(test_coverage(&sample, group->color[3]),
           test_alpha(trial, fragment.color[3]));
   if (survives.pass)
      count = test_stencil_and_depth(&sample, &fragment, fates);
   if (survives.fail || !count)
      fates[count++] = (struct fate){.stencil = -1};

   if (fates[0].color) {
      verdict->max_samples_passed++;
      verdict->min_samples_passed += count == 1;
   }
   while (--count) {
      if (agrees(&sample, &fates[count]))
         return true;
   }
   sample.fault = verdict->fault;
   return agrees(&sample, &fates[0]);
}

bool
px_ref_judge_pixel(const struct px_ref_trial *trial, int x, int y,
                   enum px_ref_path path, const struct px_ref_group *group,
                   struct px_ref_verdict *verdict)
{
   struct fate direct = {.stencil = -1};

   if (path == PX_REF_PATH_STENCIL || path == PX_REF_PATH_DEPTH_STENCIL)
      direct.stencil = (int)(group->index & 0xff);
   if (path == PX_REF_PATH_DEPTH_STENCIL)
      direct.depth = &group->depth;

   for (int s = 0; s < trial->draw->samples; s++) {
      if (path == PX_REF_PATH_FRAGMENT
             ? !judge_fragment((struct sample){trial, x, y, s}, group, verdict)
             : !agrees(&(struct sample){trial, x, y, s, verdict->fault},
                       &direct))
         return false;
   }
   return true;
}
