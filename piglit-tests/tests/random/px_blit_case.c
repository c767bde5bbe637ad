/* SPDX-License-Identifier: MIT */

/* Random blits and resolves. */

#include <limits.h>
#include <stdio.h>

#include "px_surface_case.h"

enum scale {
   SAME,
   HALF,
   DOUBLE,
   ANY,
};

static int
source_length(enum scale scale, int target_length, int any)
{
   const int lengths[] = {target_length, 2 * target_length,
                          (target_length + 1) / 2, any};

   return lengths[scale];
}

/* Mostly inside, or else hanging over either edge. */
static void
place(int ends[2], int length, int size, struct px_rng *rng)
{
   const int overhang = px_chance(rng, 70) ? 0 : 1 + length / 2;
   const int room = size - length;

   ends[0] = px_between(rng, (room < 0 ? room : 0) - overhang,
                        (room > 0 ? room : 0) + overhang);
   ends[1] = ends[0] + length;
}

/* Grows both sides alike, so that what shows is mapped as it was. */
static void
extend_to_the_limits(struct px_ref_mapping *m, struct px_rng *rng)
{
   const int source = m->source[1] - m->source[0];
   const int target = m->target[1] - m->target[0];
   const int most = (INT_MAX - 20000) / (source > target ? source : target);

   for (int end = 0; end < 2; end++) {
      const int times = px_chance(rng, 25) ? 0 : most >> px_between(rng, 0, 2);

      m->source[end] += (end ? times : -times) * source;
      m->target[end] += (end ? times : -times) * target;
   }
}

static void
reach_the_limits(struct px_ref_mapping *m, enum scale scale, struct px_rng *rng)
{
   const int ends = px_between(rng, 1, 3);
   const int sides = scale == SAME ? 0 : px_between(rng, 1, 3);

   if (px_chance(rng, 60)) {
      extend_to_the_limits(m, rng);
      return;
   }
   if (scale == SAME)
      memcpy(m->source, m->target, sizeof(m->source));
   for (int end = 0; end < 2; end++) {
      if (ends >> end & 1 && sides != 1)
         m->source[end] = end ? INT_MAX : INT_MIN;
      if (ends >> end & 1 && sides != 2)
         m->target[end] = end ? INT_MAX : INT_MIN;
   }
}

static void
flip(int ends[2])
{
   const int first = ends[0];

   ends[0] = ends[1];
   ends[1] = first;
}

static struct px_ref_mapping
random_mapping(enum scale scale, bool whole, int source_size, int target_size,
               struct px_rng *rng)
{
   struct px_ref_mapping m = {
      {0, source_length(scale, target_size, source_size)}, {0, target_size}};

   if (!whole) {
      const int length = px_between(rng, 1 + target_size / 4, target_size + 1);

      place(m.target, length, target_size, rng);
      place(m.source,
            source_length(scale, length, px_between(rng, 1, source_size + 2)),
            source_size, rng);
   }
   if (px_chance(rng, 4))
      reach_the_limits(&m, scale, rng);
   if (px_chance(rng, 15))
      flip(m.source);
   if (px_chance(rng, 10))
      flip(m.target);
   if (px_between(rng, 0, 299) == 0 && scale == ANY)
      m.source[1] = m.source[0];
   return m;
}

/* A texel further, which the linear filter may read. */
static bool
meets_itself(const struct px_ref_mapping *m)
{
   const int *source = m->source, *target = m->target;
   const int s = source[0] > source[1], t = target[0] > target[1];

   return source[s] <= target[!t] && target[t] <= source[!s];
}

static void
random_targets(struct px_surface_case *c, enum scale scale, unsigned needs,
               const int samples[2], struct px_rng *rng)
{
   const bool has_window = !(needs & PX_NEED_INTEGER) && px_chance(rng, 10);
   const int first = has_window && c->target_count > 1 && px_chance(rng, 50);
   struct px_surface_wish wish = {
      .samples = samples[0], .needs = needs, .uneven = c->target_count > 1};
   const struct px_target_config *partner = &c->targets[first];

   px_random_surface_size(wish.size, rng);
   if (has_window)
      px_random_surface_window(c, &c->targets[first], samples[first], rng);
   else
      px_random_surface(&c->targets[0], &wish, rng);
   if (c->target_count == 1)
      return;

   /* The other is of a size that suits the scale. */
   const int size[] = {partner->width, partner->height};
   const enum scale inverse[] = {SAME, DOUBLE, HALF, ANY};
   const int slack = px_chance(rng, 70) ? 0 : 3;

   for (int axis = 0; axis < 2; axis++) {
      const int any =
         px_between(rng, 1 + size[axis] / 5, 3 + size[axis] * 3 / 2);

      wish.size[axis] =
         source_length(first ? inverse[scale] : scale, size[axis], any) +
         px_between(rng, 0, slack);
   }
   wish.samples = samples[!first];
   wish.partner = partner;
   wish.uneven = first;
   px_random_surface(&c->targets[!first], &wish, rng);
}

static GLbitfield
random_mask(unsigned needs, struct px_rng *rng)
{
   static const GLbitfield others[] = {
      GL_DEPTH_BUFFER_BIT, GL_STENCIL_BUFFER_BIT,
      GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT};

   if (!(needs & PX_NEED_DEPTH))
      return GL_COLOR_BUFFER_BIT;
   return PX_PICK(rng, others) | (px_chance(rng, 80) ? GL_COLOR_BUFFER_BIT : 0);
}

static void
generate(struct px_surface_case *c, struct px_rng *rng)
{
   static const enum scale scales[] = {SAME, SAME,   SAME, HALF, HALF,
                                       ANY,  DOUBLE, ANY,  ANY};
   static const unsigned contents[] = {
      PX_NEED_COLOR, PX_NEED_COLOR,   PX_NEED_COLOR,
      PX_NEED_COLOR, PX_NEED_COLOR,   PX_NEED_COLOR,
      PX_NEED_DEPTH, PX_NEED_INTEGER, PX_NEED_COLOR | PX_NEED_DEPTH};
   struct px_ref_blit *blit = &c->blit.call;
   const unsigned needs = PX_PICK(rng, contents);
   const int roll = px_between(rng, 0, 99);
   const int samples[] = {roll >= 15 && roll < 22 ? 4 : 1, roll < 18 ? 4 : 1};
   const bool filters = needs == PX_NEED_COLOR;
   enum scale scale = PX_PICK(rng, scales);

   /* Only a scaled resolve may change the size of what has samples. */
   if (samples[0] > 1 || (samples[1] > 1 && (!filters || px_chance(rng, 80))))
      scale = SAME;
   c->target_count = samples[0] == samples[1] && px_chance(rng, 8) ? 1 : 2;
   random_targets(c, scale, needs, samples, rng);

   const struct px_target_config *draw = &c->targets[0];
   const struct px_target_config *read = &c->targets[c->target_count - 1];
   const bool whole = c->target_count > 1 && px_chance(rng, 45);

   blit->axes[0] = random_mapping(scale, whole, read->width, draw->width, rng);
   blit->axes[1] =
      random_mapping(scale == ANY && px_chance(rng, 15) ? SAME : scale, whole,
                     read->height, draw->height, rng);
   blit->mask = random_mask(needs, rng);
   blit->filter = filters && px_chance(rng, scale == SAME ? 30 : 60)
                     ? GL_LINEAR
                     : GL_NEAREST;
   if (read->samples > 1 && scale != SAME) {
      blit->filter = px_chance(rng, 50) ? GL_SCALED_RESOLVE_FASTEST_EXT
                                        : GL_SCALED_RESOLVE_NICEST_EXT;
   }
   c->blit.overlaps = read == draw && meets_itself(&blit->axes[0]) &&
                      meets_itself(&blit->axes[1]);
}

static void
print(const struct px_surface_case *c)
{
   const struct px_ref_blit *blit = &c->blit.call;
   const struct px_ref_mapping *x = &blit->axes[0], *y = &blit->axes[1];

   printf("  glBlitFramebuffer (%d, %d)-(%d, %d) to (%d, %d)-(%d, %d),%s%s%s, "
          "%s\n",
          x->source[0], y->source[0], x->source[1], y->source[1], x->target[0],
          y->target[0], x->target[1], y->target[1],
          blit->mask & GL_COLOR_BUFFER_BIT ? " colour" : "",
          blit->mask & GL_DEPTH_BUFFER_BIT ? " depth" : "",
          blit->mask & GL_STENCIL_BUFFER_BIT ? " stencil" : "",
          px_gl_name(blit->filter));
}

static GLuint
name_of(const struct px_target *target)
{
   return target->config->is_window ? 0 : target->framebuffer;
}

static void
perform(struct px_surface_run *run)
{
   const struct px_surface_case *c = run->c;
   const struct px_ref_blit *blit = &c->blit.call;
   const struct px_ref_mapping *x = &blit->axes[0], *y = &blit->axes[1];
   const GLuint read = name_of(&run->targets[c->target_count - 1]);
   const GLuint draw = name_of(&run->targets[0]);

   px_begin_call(run, &c->state);
   if (c->by_name) {
      glBindFramebuffer(GL_FRAMEBUFFER, read);
      glBindFramebuffer(GL_READ_FRAMEBUFFER, draw);
      glBlitNamedFramebuffer(read, draw, x->source[0], y->source[0],
                             x->source[1], y->source[1], x->target[0],
                             y->target[0], x->target[1], y->target[1],
                             blit->mask, blit->filter);
   } else {
      glBlitFramebuffer(x->source[0], y->source[0], x->source[1], y->source[1],
                        x->target[0], y->target[0], x->target[1], y->target[1],
                        blit->mask, blit->filter);
   }
   px_end_call(run);

   if (px_observe_targets(run) && !c->blit.overlaps) {
      const struct px_ref_trial trial = px_trial_of(run);

      px_ref_judge_blit(&trial, blit, &run->outcome.verdict);
   }
   if (c->blit.overlaps)
      run->outcome.digest = 0;
}

const struct px_surface_kind px_blits = {generate, print, perform};
