/* SPDX-License-Identifier: MIT */

#include "px_case.h"

#include <stdio.h>

/* Plain states take shortcuts and busy ones combine stages: both are common. */
static unsigned
random_groups(const struct px_ref_call *call, struct px_rng *rng)
{
   static const int percents[] = {0, 0, 4, 10, 20, 45};
   static const struct {
      GLenum format;
      unsigned groups;
   } likely[] = {
      {GL_COLOR_INDEX, PX_GROUP(INDEX_SHIFT)},
      {GL_STENCIL_INDEX, PX_GROUP(INDEX_SHIFT) | PX_GROUP(STENCIL_MAP)},
      {GL_STENCIL, PX_GROUP(INDEX_SHIFT) | PX_GROUP(STENCIL_MAP)},
      {GL_DEPTH_COMPONENT, PX_GROUP(DEPTH_SCALE)},
      {GL_DEPTH, PX_GROUP(DEPTH_SCALE)},
      {GL_DEPTH_STENCIL, PX_GROUP(DEPTH_SCALE) | PX_GROUP(INDEX_SHIFT)},
   };
   const int percent = PX_PICK(rng, percents);
   unsigned favoured = PX_GROUP(STORE) | PX_GROUP(ZOOM) | PX_GROUP(BLEND) |
                       PX_GROUP(COLOR_SCALE);
   unsigned groups = PX_GROUP(RASTER);

   for (size_t i = 0; i < PX_COUNT(likely); i++)
      favoured |= likely[i].format == call->format ? likely[i].groups : 0;
   for (int group = 0; group < PX_OPTIONAL_GROUP_COUNT; group++) {
      if (px_chance(rng, percent + (favoured >> group & 1 ? 15 : 0)))
         groups |= 1u << group;
   }

   if (call->command == PX_REF_DRAW && call->format == GL_COLOR_INDEX)
      groups |= PX_GROUP(PALETTE);
   if ((call->format == GL_DEPTH || call->format == GL_DEPTH_COMPONENT) &&
       px_chance(rng, 85))
      groups |= PX_GROUP(DEPTH);

   /* The reference does not model transfer during a copy of depth to colour. */
   if (call->format == GL_DEPTH_STENCIL_TO_RGBA_NV ||
       call->format == GL_DEPTH_STENCIL_TO_BGRA_NV) {
      groups &= ~(PX_GROUP(COLOR_SCALE) | PX_GROUP(COLOR_MAPS) |
                  PX_GROUP(DEPTH_SCALE) | PX_GROUP(INDEX_SHIFT) |
                  PX_GROUP(STENCIL_MAP));
   }
   return groups;
}

static void
random_targets(struct px_case *c, unsigned needs, enum px_platform platform,
               struct px_rng *rng)
{
   static const enum px_window_kind kinds[] = {
      PX_WINDOW_WIDE, PX_WINDOW_WIDE,   PX_WINDOW_WIDE,
      PX_WINDOW_WIDE, PX_WINDOW_SQUARE, PX_WINDOW_MULTISAMPLED};
   const bool reads =
      c->call.command == PX_REF_READ || c->call.command == PX_REF_COPY;
   const bool large = px_between(rng, 0, 599) == 0;

   c->target_count = reads && !large && px_chance(rng, 30) ? 2 : 1;

   /* Framebuffer objects all live in one context, which shares their shaders.
    */
   const int window_index =
      px_chance(rng, 22) ? px_between(rng, 0, c->target_count - 1) : -1;
   c->window = PX_WINDOW_WIDE;
   if (window_index >= 0)
      c->window = large ? PX_WINDOW_LARGE : PX_PICK(rng, kinds);

   for (int i = 0; i < c->target_count; i++) {
      const struct px_window_config window =
         px_window_of_kind(c->window, platform);
      unsigned own = needs & (PX_NEED_DEPTH | PX_NEED_STENCIL);

      if (reads && i == c->target_count - 1)
         own = needs | PX_NEED_READABLE;
      if (c->groups & PX_GROUP(DEPTH) && px_chance(rng, 90))
         own |= PX_NEED_DEPTH;
      if (c->groups & PX_GROUP(STENCIL) && px_chance(rng, 90))
         own |= PX_NEED_STENCIL;

      if (i == window_index && !(own & PX_NEED_INTEGER)) {
         px_window_target(&c->targets[i], &window);
         px_random_window_buffers(&c->targets[i], own, rng);
      } else {
         px_random_framebuffer_object(&c->targets[i], own, large, rng);
      }
   }
}

/* Only a few configurations get triangles, since each costs a shader. */
static enum px_prelude
random_prelude(const struct px_target_config *target, struct px_rng *rng)
{
   const struct px_named *format = target->colors[0].format;

   if (px_chance(rng, 75))
      return PX_PRELUDE_NONE;
   if (format && format->value == GL_RGBA8 && target->draw[0] == 0 &&
       (target->is_window || !target->colors[1].format) && px_chance(rng, 60))
      return PX_PRELUDE_TRIANGLE;
   return PX_PRELUDE_CLEAR;
}

void
px_case_generate(struct px_case *c, enum px_platform platform,
                 struct px_rng rng)
{
   const unsigned needs = px_random_command(&c->call, &rng);
   const struct px_target_config *draw = &c->targets[0];

   c->groups = random_groups(&c->call, &rng);
   random_targets(c, needs, platform, &rng);
   if (draw->samples > 1 && px_chance(&rng, 40))
      c->groups |= PX_GROUP(MULTISAMPLE);
   if (draw->colors[0].format && strstr(draw->colors[0].format->name, "SRGB") &&
       px_chance(&rng, 60))
      c->groups |= PX_GROUP(SRGB);

   px_ref_state_init(&c->state);
   px_state_randomize(&c->state, c->groups, draw->width, draw->height, &rng);
   if (!(c->groups & PX_GROUP(STORE)) && px_chance(&rng, 50))
      c->state.store.alignment = 1;
   px_random_placement(&c->call, &c->state, draw,
                       &c->targets[c->target_count - 1], &rng);
   c->groups |= PX_GROUP(STORE);

   c->delivery = px_random_delivery(&c->call, &rng);
   c->prelude =
      needs & PX_NEED_INTEGER ? PX_PRELUDE_NONE : random_prelude(draw, &rng);
   c->counted = px_chance(&rng, 15);
   c->distracted = px_chance(&rng, 5);
   c->shaded = false;
   c->contents = rng;
}

static bool
suits_shading(const struct px_case *c)
{
   const unsigned allowed =
      PX_GROUP(STORE) | PX_GROUP(COLOR_SCALE) | PX_GROUP(COLOR_MAPS) |
      PX_GROUP(DEPTH_SCALE) | PX_GROUP(INDEX_SHIFT) | PX_GROUP(STENCIL_MAP) |
      PX_GROUP(ZOOM) | PX_GROUP(SCISSOR) | PX_GROUP(PALETTE) | PX_GROUP(RASTER);
   const struct px_target_config *draw = &c->targets[0];

   return c->call.command != PX_REF_READ && !(c->groups & ~allowed) &&
          draw->samples == 1 && draw->colors[0].format &&
          draw->colors[0].format->value == GL_RGBA8 &&
          (draw->is_window || !draw->colors[1].format);
}

void
px_case_generate_shaded(struct px_case *c, enum px_platform platform,
                        struct px_rng rng)
{
   do
      px_case_generate(c, platform, px_rng_for_case(px_bits(&rng), 0));
   while (!suits_shading(c));
   c->shaded = true;
}

void
px_call_print(const struct px_ref_call *call,
              const struct px_delivery *delivery)
{
   static const char *const names[][4] = {
      {"glDrawPixels", "glReadPixels", "glCopyPixels", "glBitmap"},
      {"glTexSubImage", "glGetTexImage", "glCopyTexSubImage"},
      {"glPolygonStipple", "glGetPolygonStipple"},
   };

   printf("  %s%s%s %dx%d", names[call->object][call->command],
          delivery->robust_read ? " with a size" : "",
          call->replaces_image ? " as a new image" : "", call->width,
          call->height);
   if (call->command == PX_REF_BITMAP)
      printf(" origin (%.9g, %.9g)", call->origin[0], call->origin[1]);
   else
      printf(" %s", px_gl_name(call->format));
   if (call->command == PX_REF_DRAW || call->command == PX_REF_READ)
      printf(" %s", px_gl_name(call->type));
   if (call->command == PX_REF_COPY || call->command == PX_REF_READ)
      printf(" from (%d, %d)", call->x, call->y);
   if (delivery->pixel_buffer)
      printf(", in a pixel buffer");
   if (delivery->list_mode)
      printf(", in a list (%s)", px_gl_name(delivery->list_mode));
   printf("\n");
}

static void
print_image(const struct px_image_config *image)
{
   if (!image->format)
      return;
   printf(" %s", image->format->name);
   if (image->level || image->layer) {
      printf(" (%s level %d layer %d)", px_gl_name(image->target), image->level,
             image->layer);
   }
}

void
px_target_config_print(const char *label, const struct px_target_config *target)
{
   printf("  %s: %dx%dx%d %s%s%s,", label, target->width, target->height,
          target->samples, target->is_window ? "window" : "object",
          target->flip_y ? " with FLIP_Y" : "",
          target->layered ? ", layered" : "");
   for (int i = 0; i < PX_REF_COLOR_BUFFERS; i++)
      print_image(&target->colors[i]);
   print_image(&target->depth_stencil);
   printf("; depth %d, stencil %d, draw %d %d %d %d, read %d\n",
          target->has_depth, target->has_stencil, target->draw[0],
          target->draw[1], target->draw[2], target->draw[3], target->read);
}

void
px_case_print(const struct px_case *c)
{
   px_call_print(&c->call, &c->delivery);
   px_target_config_print(
      c->target_count > 1 ? "draw framebuffer" : "framebuffer", &c->targets[0]);
   if (c->target_count > 1)
      px_target_config_print("read framebuffer", &c->targets[1]);
   px_state_print(&c->state, c->groups);
   if (c->prelude)
      printf("  just after a %s\n",
             c->prelude == PX_PRELUDE_CLEAR ? "clear" : "triangle");
   if (c->counted)
      printf("  in an occlusion query\n");
   if (c->distracted)
      printf(
         "  with culling, polygon offset, stipple, a viewport and the like\n");
}
