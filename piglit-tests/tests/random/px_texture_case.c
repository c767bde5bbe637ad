/* SPDX-License-Identifier: MIT */

#include "px_texture_case.h"

#include <stdio.h>

#define N PX_NAMED
#define STIPPLE_PX 32

/* Those that the framebuffers' lists lack. */
static const struct px_named texture_formats[] = {
   N(RGB9_E5),
   N(RGB9_E5),
   N(RGBA2),
   N(RGB12),
   N(RGBA12),
   N(ALPHA4),
   N(LUMINANCE4),
   N(LUMINANCE12),
   N(LUMINANCE6_ALPHA2),
   N(LUMINANCE12_ALPHA4),
   N(INTENSITY4),
   N(SLUMINANCE8),
   N(SLUMINANCE8_ALPHA8),
};

int
px_texture_dimensions(GLenum target, bool by_name)
{
   switch (target) {
   case GL_TEXTURE_1D:
      return 1;
   case GL_TEXTURE_CUBE_MAP:
      return by_name ? 3 : 2;
   case GL_TEXTURE_3D:
   case GL_TEXTURE_2D_ARRAY:
   case GL_TEXTURE_CUBE_MAP_ARRAY:
      return 3;
   default:
      return 2;
   }
}

static void
random_shape(struct px_texture_config *texture, struct px_rng *rng)
{
   static const GLenum targets[] = {
      GL_TEXTURE_2D,        GL_TEXTURE_2D,
      GL_TEXTURE_1D,        GL_TEXTURE_1D_ARRAY,
      GL_TEXTURE_RECTANGLE, GL_TEXTURE_2D_ARRAY,
      GL_TEXTURE_CUBE_MAP,  GL_TEXTURE_CUBE_MAP_ARRAY,
      GL_TEXTURE_3D};
   const bool is_color = texture->holds & (PX_NEED_COLOR | PX_NEED_INTEGER);
   const GLenum target =
      targets[px_between(rng, 0, (int)PX_COUNT(targets) - 2 + is_color)];
   int *size = texture->size;

   texture->target = target;
   texture->level = target != GL_TEXTURE_RECTANGLE && px_chance(rng, 30)
                       ? px_between(rng, 1, 2)
                       : 0;
   size[0] = px_between(rng, 1, px_chance(rng, 80) ? 70 : 300);
   size[1] =
      target == GL_TEXTURE_1D ? 1 : px_between(rng, 1, 2 + 200 / size[0]);
   size[2] =
      px_texture_dimensions(target, true) == 3 ? px_between(rng, 1, 4) : 1;

   if (target == GL_TEXTURE_CUBE_MAP || target == GL_TEXTURE_CUBE_MAP_ARRAY) {
      size[0] = size[1] = px_between(rng, 1, 18);
      size[2] = target == GL_TEXTURE_CUBE_MAP || px_chance(rng, 50) ? 6 : 12;
   } else if (target == GL_TEXTURE_2D && px_between(rng, 0, 299) == 0) {
      /* Enough to be split between threads. */
      size[0] = px_between(rng, 500, 900);
      size[1] = px_between(rng, 200, 300);
   }
}

const struct px_named *
px_random_unrendered_format(struct px_rng *rng)
{
   return &PX_PICK(rng, texture_formats);
}

static void
random_texture(struct px_texture_config *texture, struct px_rng *rng)
{
   const int roll = px_between(rng, 0, 99);

   texture->holds = roll < 66   ? PX_NEED_COLOR
                    : roll < 80 ? PX_NEED_INTEGER
                                : PX_NEED_DEPTH;
   texture->format = roll < 10 ? px_random_unrendered_format(rng)
                               : px_random_image_format(&texture->holds, rng);
   random_shape(texture, rng);
   texture->immutable = px_chance(rng, 50);
}

static GLenum
random_format(const struct px_ref_call *call, unsigned holds,
              struct px_rng *rng)
{
   const bool uploads = call->command == PX_REF_DRAW;

   if (holds == PX_NEED_COLOR && uploads && px_chance(rng, 8))
      return GL_COLOR_INDEX;
   if (holds & (PX_NEED_COLOR | PX_NEED_INTEGER))
      return px_random_color_format(holds & PX_NEED_INTEGER, rng);
   if (holds == PX_NEED_STENCIL)
      return GL_STENCIL_INDEX;
   if (holds == PX_NEED_DEPTH)
      return uploads && px_chance(rng, 20) ? GL_DEPTH_STENCIL
                                           : GL_DEPTH_COMPONENT;
   if (call->command == PX_REF_COPY || px_chance(rng, 50))
      return GL_DEPTH_STENCIL;
   return uploads || px_chance(rng, 50) ? GL_DEPTH_COMPONENT : GL_STENCIL_INDEX;
}

/* Chooses the form of the call, and a box that the form can name. */
static void
random_box(struct px_texture_case *c, struct px_rng *rng)
{
   struct px_ref_call *call = &c->call;
   const struct px_texture_config *texture = &c->texture;
   const bool copies = call->command == PX_REF_COPY;
   int lengths[3];

   c->by_name = px_chance(rng, 35);
   const int dimensions = px_texture_dimensions(texture->target, c->by_name);

   call->replaces_image = call->command != PX_REF_READ && !c->by_name &&
                          !texture->immutable && !(copies && dimensions == 3) &&
                          px_chance(rng, 60);
   c->whole = call->replaces_image ||
              (call->command == PX_REF_READ && !c->by_name) ||
              px_chance(rng, 25);

   for (int axis = 0; axis < 3; axis++) {
      const int size = texture->size[axis];

      lengths[axis] = c->whole ? size : px_between(rng, 1, size);
      if (axis == 2 && (copies || dimensions < 3))
         lengths[axis] = 1;
      call->offset[axis] = px_between(rng, 0, size - lengths[axis]);
   }
   call->width = lengths[0];
   call->height = lengths[1];
   call->depth = dimensions == 3 ? lengths[2] : 0;
}

/* One time in eight, part of the rectangle may be outside the buffer. */
static void
random_source(struct px_texture_case *c, enum px_platform platform,
              struct px_rng *rng)
{
   const unsigned needs = c->texture.holds | PX_NEED_READABLE;
   const int overhang = px_chance(rng, 12) ? 3 : 0;

   if (!(needs & PX_NEED_INTEGER) && px_chance(rng, 35)) {
      c->window = px_between(rng, PX_WINDOW_WIDE, PX_WINDOW_MULTISAMPLED);

      const struct px_window_config window =
         px_window_of_kind(c->window, platform);
      px_window_target(&c->source, &window);
      px_random_window_buffers(&c->source, needs, rng);
   } else {
      px_random_framebuffer_object(&c->source, needs, false, rng);
   }

   const int room_x = c->source.width - c->call.width;
   const int room_y = c->source.height - c->call.height;
   c->call.x = px_between(rng, -overhang, (room_x > 0 ? room_x : 0) + overhang);
   c->call.y = px_between(rng, -overhang, (room_y > 0 ? room_y : 0) + overhang);
}

/* The scissor box, zoom, masks and clamps are here because none may matter. */
static void
random_state(struct px_texture_case *c, struct px_rng *rng)
{
   static const enum px_group groups[] = {
      PX_GROUP_STORE,       PX_GROUP_COLOR_SCALE, PX_GROUP_COLOR_MAPS,
      PX_GROUP_DEPTH_SCALE, PX_GROUP_INDEX_SHIFT, PX_GROUP_STENCIL_MAP,
      PX_GROUP_ZOOM,        PX_GROUP_CLAMP,       PX_GROUP_SCISSOR,
      PX_GROUP_SRGB,        PX_GROUP_MASKS};
   const int percent = px_chance(rng, 35) ? 0 : 35;
   struct px_ref_store *store = &c->state.store;

   c->groups = c->call.format == GL_COLOR_INDEX ? PX_GROUP(PALETTE) : 0;
   for (size_t i = 0; i < PX_COUNT(groups); i++) {
      if (px_chance(rng, groups[i] == PX_GROUP_STORE ? 65 : percent))
         c->groups |= 1u << groups[i];
   }

   px_ref_state_init(&c->state);
   px_state_randomize(&c->state, c->groups, 4, 4, rng);
   px_random_row_length(&c->call, store, rng);
   if (c->groups & PX_GROUP(STORE) && px_chance(rng, 50))
      store->image_height = c->call.height + px_between(rng, 0, 5);
   if (c->groups & PX_GROUP(STORE) && px_chance(rng, 40))
      store->skip_images = px_between(rng, 1, 2);
   c->groups |= PX_GROUP(STORE);
}

void
px_texture_case_generate(struct px_texture_case *c, enum px_platform platform,
                         struct px_rng rng)
{
   static const enum px_ref_command commands[] = {
      PX_REF_DRAW, PX_REF_DRAW, PX_REF_DRAW, PX_REF_READ,
      PX_REF_READ, PX_REF_COPY, PX_REF_COPY};
   struct px_ref_call *call = &c->call;

   *c = (struct px_texture_case){.window = PX_WINDOW_WIDE};
   call->command = PX_PICK(&rng, commands);

   if (call->command != PX_REF_COPY && px_chance(&rng, 6)) {
      call->object = PX_REF_STIPPLE;
      call->width = call->height = STIPPLE_PX;
      call->format = GL_COLOR_INDEX;
      call->type = GL_BITMAP;
   } else {
      call->object = PX_REF_TEXTURE;
      random_texture(&c->texture, &rng);
      random_box(c, &rng);
      call->format = random_format(call, c->texture.holds, &rng);
      if (call->command == PX_REF_COPY)
         random_source(c, platform, &rng);
      else
         call->type = px_random_type(call->format, &rng);
   }

   random_state(c, &rng);
   c->delivery = px_random_delivery(call, &rng);
   if (c->by_name)
      c->delivery.list_mode = 0;
   c->contents = rng;
}

void
px_texture_case_print(const struct px_texture_case *c)
{
   const struct px_texture_config *texture = &c->texture;
   const struct px_ref_call *call = &c->call;

   px_call_print(call, &c->delivery);
   if (call->object == PX_REF_TEXTURE) {
      printf(
         "  %d slices at (%d, %d, %d)%s of level %d of a%s %s %s, %dx%dx%d\n",
         call->depth, call->offset[0], call->offset[1], call->offset[2],
         c->by_name ? ", by name," : "", texture->level,
         texture->immutable ? "n immutable" : "", texture->format->name,
         px_gl_name(texture->target), texture->size[0], texture->size[1],
         texture->size[2]);
   }
   if (call->command == PX_REF_COPY)
      px_target_config_print("read framebuffer", &c->source);
   px_state_print(&c->state, c->groups);
}
