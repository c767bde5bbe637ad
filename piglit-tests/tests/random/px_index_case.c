/* SPDX-License-Identifier: MIT */

#include "px_index_case.h"

#include <math.h>
#include <stdio.h>

/* Colour formats can be read in this mode, but not drawn. */
static void
random_call(struct px_ref_call *call, struct px_rng *rng)
{
   unsigned needs;

   do
      needs = px_random_command(call, rng);
   while (needs & PX_NEED_INTEGER ||
          call->format == GL_DEPTH_STENCIL_TO_RGBA_NV ||
          call->format == GL_DEPTH_STENCIL_TO_BGRA_NV);

   if ((call->command == PX_REF_DRAW && !needs) ||
       (call->command == PX_REF_READ && needs == PX_NEED_COLOR &&
        px_chance(rng, 50))) {
      call->format = GL_COLOR_INDEX;
      call->type = px_random_type(call->format, rng);
   }
}

/* Most of the groups are there because they must make no difference. llvmpipe
 * compiles a shader for each state of the tests, so geometry seldom has those.
 */
static unsigned
random_groups(bool is_geometry, struct px_rng *rng)
{
   const unsigned costly = PX_GROUP(STENCIL) | PX_GROUP(DEPTH);
   const unsigned favoured =
      PX_GROUP(STORE) | PX_GROUP(INDEX_SHIFT) | PX_GROUP(COLOR_MAPS);
   const int percent = px_chance(rng, 30) ? 0 : 20;
   unsigned groups = PX_GROUP(RASTER) | PX_GROUP(PALETTE);

   for (int group = 0; group < PX_OPTIONAL_GROUP_COUNT; group++) {
      if (px_chance(rng, percent + (favoured >> group & 1 ? 20 : 0)))
         groups |= 1u << group;
   }
   return is_geometry && px_chance(rng, 70) ? groups & ~costly : groups;
}

static void
random_index_state(struct px_ref_state *state, bool is_geometry,
                   struct px_rng *rng)
{
   struct px_ref_map *map = &state->transfer.index_to_index;

   if (px_chance(rng, 35))
      state->index.mask = is_geometry ? 0x35 : px_bits(rng);
   if (px_chance(rng, 35))
      state->index.logic_op = GL_CLEAR + px_between(rng, 0, 15);
   state->raster.index = px_chance(rng, 70)
                            ? (float)px_between(rng, 0, 255)
                            : (float)px_between(rng, -3000, 3000) / 3;

   map->size = 1 << px_between(rng, 0, 8);
   for (int i = 0; i < map->size; i++)
      map->entries[i] = (float)px_between(rng, 0, 1 << 17);
}

/* Geometry lies on whole pixels, at a depth that needs no rounding. */
static void
make_solid(struct px_index_case *c)
{
   float *position = c->state.raster.position;

   c->call = (struct px_ref_call){PX_REF_BITMAP, .width = c->call.width,
                                  .height = c->call.height,
                                  .format = GL_COLOR_INDEX, .type = GL_BITMAP};
   c->state.raster.valid = true;
   for (int axis = 0; axis < 3; axis++)
      position[axis] = roundf(position[axis]);
   if (c->form == PX_AS_CLEAR) {
      position[0] = position[1] = 0;
      c->call.width = PX_INDEX_WIDTH;
      c->call.height = PX_INDEX_HEIGHT;
   }
}

void
px_index_case_generate(struct px_index_case *c, struct px_rng rng)
{
   static const struct px_target_config window = {.width = PX_INDEX_WIDTH,
                                                  .height = PX_INDEX_HEIGHT};
   const int roll = px_between(&rng, 0, 99);

   *c = (struct px_index_case){.form = roll < 3    ? PX_AS_POINTS + roll
                                       : roll < 10 ? PX_AS_CLEAR
                                                   : PX_AS_CALLED};
   const bool is_geometry = c->form >= PX_AS_POINTS;

   if (c->form == PX_AS_CALLED)
      random_call(&c->call, &rng);
   else
      c->call.command = PX_REF_BITMAP;
   c->groups = random_groups(is_geometry, &rng);

   px_ref_state_init(&c->state);
   px_state_randomize(&c->state, c->groups, window.width, window.height, &rng);
   random_index_state(&c->state, is_geometry, &rng);
   px_random_placement(&c->call, &c->state, &window, &window, &rng);
   c->groups |= PX_GROUP(STORE);

   if (c->form == PX_AS_CALLED)
      c->delivery = px_random_delivery(&c->call, &rng);
   else
      make_solid(c);
   c->draws_to_none = px_chance(&rng, 3);
   c->after_a_triangle = px_chance(&rng, 20);
   c->contents = rng;
}

void
px_index_case_print(const struct px_index_case *c)
{
   static const char *const forms[] = {"", "a clear", "points", "lines",
                                       "a polygon"};
   const struct px_ref_state *state = &c->state;

   if (c->form)
      printf("  %s, like a solid\n", forms[c->form]);
   px_call_print(&c->call, &c->delivery);
   printf("  index %.9g, mask %#x, logic op %s, I_TO_I of %d entries%s%s\n",
          state->raster.index, state->index.mask,
          state->index.logic_op ? px_gl_name(state->index.logic_op) : "off",
          state->transfer.index_to_index.size,
          c->draws_to_none ? ", no draw buffer" : "",
          c->after_a_triangle ? ", just after a triangle" : "");
   px_state_print(state, c->groups);
}
