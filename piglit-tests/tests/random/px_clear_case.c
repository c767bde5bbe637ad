/* SPDX-License-Identifier: MIT */

/* Random calls of glClear, glClearBuffer and glClearTexImage. */

#include <stdio.h>

#include "px_surface_case.h"

#define DEPTH_STENCIL_BITS (GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT)

static void
random_values(struct px_clear_case *clear, const struct px_named *format,
              struct px_rng *rng)
{
   struct px_ref_clear *call = &clear->call;

   for (int c = 0; c < 4; c++) {
      const uint32_t bits = px_bits(rng);
      const int shift = px_between(rng, 0, 31);

      if (px_holds_signed_integers(format))
         call->color[c] = (int32_t)bits >> shift;
      else if (px_holds_integers(format))
         call->color[c] = bits >> shift;
      else
         call->color[c] = bits % 5 ? px_unit(rng) : px_real(rng, -1.3f, 2);
   }

   /* Bytes that are all alike may take a shorter way. */
   if (px_chance(rng, 15))
      call->color[1] = call->color[2] = call->color[3] = call->color[0];
   call->depth = clear->form == PX_CLEAR_ALL && px_chance(rng, 10)
                    ? px_real(rng, -1, 2)
                    : px_unit(rng);
   call->stencil = px_between(rng, 0, 255);
   if (clear->form != PX_CLEAR_TEXTURE && px_chance(rng, 20))
      call->stencil = (int32_t)px_bits(rng);
}

static void
random_box(struct px_clear_case *clear, const struct px_target_config *target,
           struct px_rng *rng)
{
   const int size[] = {target->width, target->height};
   const bool whole = px_chance(rng, 40);

   for (int axis = 0; axis < 2; axis++) {
      clear->box[2 + axis] =
         whole ? size[axis] : px_between(rng, 1, size[axis]);
      clear->box[axis] = px_between(rng, 0, size[axis] - clear->box[2 + axis]);
   }
   clear->has_no_data = px_chance(rng, 10);
   if (clear->has_no_data)
      clear->call = (struct px_ref_clear){clear->call.mask, 1};
}

static void
random_target(struct px_surface_case *c, struct px_rng *rng)
{
   const enum px_clear_form form = c->clear.form;
   struct px_surface_wish wish = {
      .samples = px_chance(rng, 18) ? 4 : 1,
      .needs = form != PX_CLEAR_ALL && px_chance(rng, 25) ? PX_NEED_INTEGER
                                                          : PX_NEED_COLOR,
      .uneven = true,
      .single = form == PX_CLEAR_TEXTURE,
   };

   if (px_chance(rng, 20))
      wish.needs = PX_NEED_DEPTH;
   else if (!wish.single && px_chance(rng, 40))
      wish.needs |= PX_NEED_DEPTH;
   wish.layered = px_chance(rng, 15);
   px_random_surface_size(wish.size, rng);

   c->target_count = 1;
   if (!wish.single && px_chance(rng, 10))
      px_random_surface_window(c, &c->targets[0], wish.samples, rng);
   else
      px_random_surface(&c->targets[0], &wish, rng);
}

static void
generate(struct px_surface_case *c, struct px_rng *rng)
{
   static const enum px_clear_form forms[] = {
      PX_CLEAR_ALL, PX_CLEAR_ALL, PX_CLEAR_BUFFER, PX_CLEAR_TEXTURE};
   static const GLbitfield masks[] = {GL_DEPTH_BUFFER_BIT,
                                      GL_STENCIL_BUFFER_BIT, DEPTH_STENCIL_BITS,
                                      DEPTH_STENCIL_BITS};
   const struct px_target_config *target = &c->targets[0];
   struct px_clear_case *clear = &c->clear;
   struct px_ref_clear *call = &clear->call;

   clear->form = PX_PICK(rng, forms);
   random_target(c, rng);
   random_values(clear, target->colors[0].format, rng);

   const bool has_color = target->colors[0].format;
   call->buffers = ~0u;
   call->mask = PX_PICK(rng, masks);
   if (clear->form == PX_CLEAR_TEXTURE) {
      call->mask = GL_COLOR_BUFFER_BIT | DEPTH_STENCIL_BITS;
      random_box(clear, target, rng);
      c->listed = false;
   } else if (clear->form == PX_CLEAR_ALL) {
      call->mask |= px_chance(rng, 85) ? GL_COLOR_BUFFER_BIT : 0;
      call->mask &= px_chance(rng, 85) ? ~0u : GL_COLOR_BUFFER_BIT;
   } else if (has_color &&
              (!target->depth_stencil.format || px_chance(rng, 50))) {
      int buffer = px_between(rng, 0, PX_REF_COLOR_BUFFERS - 1);

      while (buffer && target->draw[buffer] == PX_NO_BUFFER)
         buffer--;
      call->mask = GL_COLOR_BUFFER_BIT;
      call->buffers = 1u << buffer;
   }
}

static void
print(const struct px_surface_case *c)
{
   static const char *const names[] = {"glClear", "glClearBuffer",
                                       "glClearTexImage"};
   const struct px_clear_case *clear = &c->clear;
   const struct px_ref_clear *call = &clear->call;

   printf("  %s", names[clear->form]);
   if (call->mask & GL_COLOR_BUFFER_BIT) {
      printf(" colour (%.10g, %.10g, %.10g, %.10g) in buffers %#x",
             call->color[0], call->color[1], call->color[2], call->color[3],
             call->buffers & 0xf);
   }
   if (call->mask & GL_DEPTH_BUFFER_BIT)
      printf(" depth %.9g", call->depth);
   if (call->mask & GL_STENCIL_BUFFER_BIT)
      printf(" stencil %#x", call->stencil);
   if (clear->form == PX_CLEAR_TEXTURE) {
      printf(", %dx%d at (%d, %d)%s", clear->box[2], clear->box[3],
             clear->box[0], clear->box[1],
             clear->has_no_data ? " with no data" : "");
   }
   printf("\n");
}

/* A value as the client gives it. */
struct pixel {
   GLenum format, type;
   union {
      float f[4];
      GLint i[4];
      GLuint u[4];
   };
};

static struct pixel
color_pixel(const struct px_surface_case *c)
{
   const struct px_named *format = c->targets[0].colors[0].format;
   struct pixel pixel = {GL_RGBA, GL_FLOAT};

   if (px_holds_integers(format)) {
      pixel.format = GL_RGBA_INTEGER;
      pixel.type = px_holds_signed_integers(format) ? GL_INT : GL_UNSIGNED_INT;
   }
   for (int i = 0; i < 4; i++) {
      if (pixel.type == GL_FLOAT)
         pixel.f[i] = (float)c->clear.call.color[i];
      else
         pixel.u[i] = (GLuint)(int64_t)c->clear.call.color[i];
   }
   return pixel;
}

static struct pixel
depth_stencil_pixel(const struct px_surface_case *c)
{
   const struct px_target_config *target = &c->targets[0];
   struct pixel pixel = {GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV};

   pixel.f[0] = (float)c->clear.call.depth;
   pixel.i[target->has_depth] = c->clear.call.stencil;
   if (!target->has_depth || !target->has_stencil) {
      pixel.format = target->has_depth ? GL_DEPTH_COMPONENT : GL_STENCIL_INDEX;
      pixel.type = target->has_depth ? GL_FLOAT : GL_INT;
   }
   return pixel;
}

static void
clear_texture(const struct px_surface_run *run)
{
   const struct px_surface_case *c = run->c;
   const struct px_target_config *target = &c->targets[0];
   const bool is_color = target->colors[0].format;
   const struct px_plane *plane =
      &run->targets[0].planes[is_color            ? 0
                              : target->has_depth ? PX_DEPTH_PLANE
                                                  : PX_STENCIL_PLANE];
   const struct pixel pixel =
      is_color ? color_pixel(c) : depth_stencil_pixel(c);
   const void *data = c->clear.has_no_data ? NULL : pixel.f;
   const int layers = target->layered ? plane->layers : 1;
   const int *box = c->clear.box;

   if (box[2] == target->width && box[3] == target->height &&
       layers == plane->layers) {
      glClearTexImage(plane->texture, plane->image->level, pixel.format,
                      pixel.type, data);
   } else {
      glClearTexSubImage(plane->texture, plane->image->level, box[0], box[1],
                         plane->image->layer, box[2], box[3], layers,
                         pixel.format, pixel.type, data);
   }
}

/* The forms by name are called with the other kind of framebuffer bound. */
static void
clear_buffer(const struct px_surface_run *run)
{
   const struct px_surface_case *c = run->c;
   const struct px_ref_clear *call = &c->clear.call;
   const GLuint mirror = run->targets[0].framebuffer;
   const GLuint name = c->targets[0].is_window ? 0 : mirror;
   struct pixel pixel = color_pixel(c);
   GLenum buffer = GL_COLOR;
   const int index = __builtin_ctz(call->buffers);

   if (call->mask != GL_COLOR_BUFFER_BIT) {
      const bool is_stencil = call->mask == GL_STENCIL_BUFFER_BIT;

      buffer = is_stencil ? GL_STENCIL : GL_DEPTH;
      pixel = (struct pixel){.type = GL_FLOAT, .f = {(float)call->depth}};
      if (is_stencil)
         pixel = (struct pixel){.type = GL_INT, .i = {call->stencil}};
   }

   if (c->by_name)
      glBindFramebuffer(GL_FRAMEBUFFER, name ? 0 : mirror);
   if (call->mask == DEPTH_STENCIL_BITS && c->by_name)
      glClearNamedFramebufferfi(name, GL_DEPTH_STENCIL, 0, pixel.f[0],
                                call->stencil);
   else if (call->mask == DEPTH_STENCIL_BITS)
      glClearBufferfi(GL_DEPTH_STENCIL, 0, pixel.f[0], call->stencil);
   else if (pixel.type == GL_FLOAT && c->by_name)
      glClearNamedFramebufferfv(name, buffer, index, pixel.f);
   else if (pixel.type == GL_FLOAT)
      glClearBufferfv(buffer, index, pixel.f);
   else if (pixel.type == GL_INT && c->by_name)
      glClearNamedFramebufferiv(name, buffer, index, pixel.i);
   else if (pixel.type == GL_INT)
      glClearBufferiv(buffer, index, pixel.i);
   else if (c->by_name)
      glClearNamedFramebufferuiv(name, buffer, index, pixel.u);
   else
      glClearBufferuiv(buffer, index, pixel.u);
}

static void
clear_all(const struct px_ref_clear *call)
{
   glClearColor((float)call->color[0], (float)call->color[1],
                (float)call->color[2], (float)call->color[3]);
   glClearDepth(call->depth);
   glClearStencil(call->stencil);
   glClear(call->mask);
}

/* Each layer in turn, by moving the target's surfaces up through their planes.
 */
static void
judge(struct px_surface_run *run)
{
   const struct px_clear_case *clear = &run->c->clear;
   struct px_plane *planes = run->targets[0].planes;
   struct px_ref_trial trial = px_trial_of(run);
   struct px_ref_state boxed;
   int layers = 1;

   if (clear->form == PX_CLEAR_TEXTURE) {
      px_ref_state_init(&boxed);
      boxed.scissor.enabled = true;
      boxed.scissor.x = clear->box[0];
      boxed.scissor.y = clear->box[1];
      boxed.scissor.width = clear->box[2];
      boxed.scissor.height = clear->box[3];
      trial.state = &boxed;
   }
   for (int layer = 0; layer < layers; layer++) {
      if (!px_ref_judge_clear(&trial, &clear->call, &run->outcome.verdict))
         return;
      for (int p = 0; p < PX_PLANE_COUNT && run->c->targets[0].layered; p++) {
         if (planes[p].aspect) {
            planes[p].surface.before += planes[p].layer_size;
            planes[p].surface.after += planes[p].layer_size;
            layers = planes[p].layers;
         }
      }
   }
}

static void
perform(struct px_surface_run *run)
{
   const struct px_clear_case *clear = &run->c->clear;

   px_begin_call(run, &run->c->state);
   if (clear->form == PX_CLEAR_TEXTURE)
      clear_texture(run);
   else if (clear->form == PX_CLEAR_BUFFER)
      clear_buffer(run);
   else
      clear_all(&clear->call);
   px_end_call(run);
   if (px_observe_targets(run))
      judge(run);
}

const struct px_surface_kind px_clears = {generate, print, perform};
