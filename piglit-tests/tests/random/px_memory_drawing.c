/* SPDX-License-Identifier: MIT */

/* The steps that write through the draw framebuffer. Each finds GL's initial
 * state, and leaves it so.
 */

#include <stdio.h>
#include <stdlib.h>

#include "px_memory_case.h"

static const GLenum attachments[PX_PLACE_COUNT] = {
   GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1, GL_DEPTH_STENCIL_ATTACHMENT};

/* The smallest attachment sets the size. */
void
px_step_attach(struct px_memory_run *run)
{
   struct px_place *attached = run->attached;

   memset(attached, 0, sizeof(run->attached));
   attached[0] = px_random_place(run, PX_COLOR_IMAGE | PX_ANY_SAMPLES);
   run->samples = attached[0].image->samples;
   run->layers = px_chance(&run->rng, 35) ? attached[0].image->layers : 1;
   run->width = attached[0].image->config.width;
   run->height = attached[0].image->config.height;

   const unsigned alike =
      PX_UNATTACHED | (run->samples > 1 ? PX_FOUR_SAMPLES : PX_ONE_SAMPLE);
   if (px_chance(&run->rng, 20))
      attached[1] = px_random_place(run, PX_COLOR_IMAGE | alike);
   if (px_chance(&run->rng, 65))
      attached[PX_DEPTH_PLACE] = px_random_place(run, PX_DEPTH_IMAGE | alike);

   for (int i = 0; i < PX_PLACE_COUNT; i++) {
      const struct px_memory_image *image = attached[i].image;

      if (image && run->layers > 1) {
         attached[i] = (struct px_place){attached[i].image};
         glFramebufferTexture(GL_DRAW_FRAMEBUFFER, attachments[i],
                              image->texture, image->config.level);
      } else {
         px_attach(GL_DRAW_FRAMEBUFFER, attachments[i], attached[i]);
      }
      if (image && image->config.width < run->width)
         run->width = image->config.width;
      if (image && image->config.height < run->height)
         run->height = image->config.height;
      px_note(run, run->layers > 1 ? "attach in layers" : "attach", attached[i],
              (struct px_box){0, 0, run->width, run->height});
   }
   glDrawBuffers(attached[1].image ? 2 : 1, attachments);
   glViewport(0, 0, run->width, run->height);
}

static struct px_box
begin_step(struct px_memory_run *run, const char *name)
{
   const struct px_box box = px_random_box(run, run->width, run->height);

   px_note(run, name, run->attached[0], box);
   return box;
}

static void
fill_colors(const struct px_memory_run *run, struct px_box box, uint32_t color)
{
   for (int i = 0; i < PX_DEPTH_PLACE; i++)
      px_model_fill(run->attached[i], box, color, PX_ALL_BITS, PX_ALL_SAMPLES);
}

static void
scissor(struct px_box box)
{
   glEnable(GL_SCISSOR_TEST);
   glScissor(box.x, box.y, box.width, box.height);
}

static float
byte_of(uint32_t word, int index)
{
   return (float)(word >> 8 * index & 0xff) / 255;
}

void
px_step_clear(struct px_memory_run *run)
{
   struct px_rng *rng = &run->rng;
   const uint32_t color = px_random_word(run, false, 100);
   const uint32_t depth = px_random_word(run, true, 100);
   const bool masked = px_chance(rng, 15);
   const uint32_t channels = masked ? px_between(rng, 1, 14) : 0xf;
   const uint32_t stencil_bits = masked ? px_between(rng, 0, 255) : 0xff;
   const bool clears_color = px_chance(rng, 85);
   const bool clears_depth = px_chance(rng, 75);
   const bool clears_stencil = px_chance(rng, 65);
   struct px_box box = {0, 0, run->width, run->height};
   uint32_t color_bits = 0;
   char name[64];

   if (px_chance(rng, 25)) {
      box = px_random_box(run, run->width, run->height);
      scissor(box);
   }
   glColorMask(channels & 1, channels >> 1 & 1, channels >> 2 & 1,
               channels >> 3);
   glStencilMask(stencil_bits);
   glClearColor(byte_of(color, 0), byte_of(color, 1), byte_of(color, 2),
                byte_of(color, 3));
   glClearDepth(byte_of(depth, 3));
   glClearStencil((GLint)(depth & 0xff));
   glClear((clears_color ? GL_COLOR_BUFFER_BIT : 0) |
           (clears_depth ? GL_DEPTH_BUFFER_BIT : 0) |
           (clears_stencil ? GL_STENCIL_BUFFER_BIT : 0));
   glColorMask(true, true, true, true);
   glStencilMask(~0u);
   glDisable(GL_SCISSOR_TEST);

   for (int c = 0; c < 4 && clears_color; c++)
      color_bits |= (channels >> c & 1) * 0xff << 8 * c;

   const uint32_t depth_bits =
      (clears_depth ? PX_DEPTH_BITS : 0) | (clears_stencil ? stencil_bits : 0);
   snprintf(name, sizeof(name), "clear to %08x & %08x, %08x & %08x", color,
            color_bits, depth, depth_bits);
   px_note(run, name, run->attached[0], box);
   for (int i = 0; i < PX_PLACE_COUNT * run->layers; i++) {
      const bool is_depth = i % PX_PLACE_COUNT == PX_DEPTH_PLACE;
      struct px_place place = run->attached[i % PX_PLACE_COUNT];

      place.layer += i / PX_PLACE_COUNT;
      px_model_fill(place, box, is_depth ? depth : color,
                    is_depth ? depth_bits : color_bits, PX_ALL_SAMPLES);
   }
}

/* Either a rectangle, or a triangle that the scissor cuts to one. With samples,
 * llvmpipe's scissor lets some of those beside the box through.
 */
static void
cover(struct px_memory_run *run, struct px_box box, float z)
{
   const float x0 = 2.0f * (float)box.x / (float)run->width - 1;
   const float y0 = 2.0f * (float)box.y / (float)run->height - 1;
   const float x1 = 2.0f * (float)(box.x + box.width) / (float)run->width - 1;
   const float y1 = 2.0f * (float)(box.y + box.height) / (float)run->height - 1;
   const float shapes[2][4][2] = {{{x0, y0}, {x1, y0}, {x0, y1}, {x1, y1}},
                                  {{-1, -1}, {3.5f, -1}, {-1, 3.5f}}};
   const bool cut = run->samples == 1 && px_chance(&run->rng, 50);

   if (cut)
      scissor(box);
   glBegin(GL_TRIANGLE_STRIP);
   for (int i = 0; i < 4 - cut; i++)
      glVertex3f(shapes[cut][i][0], shapes[cut][i][1], z);
   glEnd();
   glDisable(GL_SCISSOR_TEST);
}

static void
model_depth_test(const struct px_memory_run *run, struct px_box box,
                 uint32_t color, uint32_t depth, unsigned samples)
{
   for (int i = 0; i < box.width * box.height; i++) {
      const int x = box.x + i % box.width, y = box.y + i / box.width;
      uint32_t *stored = px_words_at(run->attached[PX_DEPTH_PLACE], x, y);

      for (int s = 0; s < run->samples; s++) {
         if (!(samples >> s & 1) || depth >> 24 >= stored[s] >> 24)
            continue;
         stored[s] = depth;
         for (int k = 0; k < PX_DEPTH_PLACE && run->attached[k].image; k++)
            px_words_at(run->attached[k], x, y)[s] = color;
      }
   }
}

/* The depth lies a little beyond the model's, so that it fails against a clear
 * to the same. Each triangle lies a little further than the one before, for the
 * same reason.
 */
void
px_step_triangles(struct px_memory_run *run)
{
   const bool tested =
      run->attached[PX_DEPTH_PLACE].image && px_chance(&run->rng, 70);
   const struct px_box box =
      begin_step(run, tested ? "tested triangles" : "triangles");
   const uint32_t color = px_random_word(run, false, 10);
   const uint32_t depth = px_random_word(run, true, 0) & 0xfefefeff;
   const unsigned samples = run->samples > 1 && px_chance(&run->rng, 50)
                               ? (unsigned)px_between(&run->rng, 1, 14)
                               : PX_ALL_SAMPLES;

   glPushAttrib(GL_ENABLE_BIT | GL_STENCIL_BUFFER_BIT);
   if (tested) {
      glEnable(GL_DEPTH_TEST);
      glEnable(GL_STENCIL_TEST);
      glStencilFunc(GL_ALWAYS, (GLint)(depth & 0xff), 0);
      glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
      model_depth_test(run, box, color, depth, samples);
   }
   for (int i = 0; i < PX_DEPTH_PLACE && !tested; i++)
      px_model_fill(run->attached[i], box, color, PX_ALL_BITS, samples);

   if (samples != PX_ALL_SAMPLES)
      glEnable(GL_SAMPLE_MASK);
   glSampleMaski(0, samples);
   glColor4f(byte_of(color, 0), byte_of(color, 1), byte_of(color, 2),
             byte_of(color, 3));
   cover(run, box,
         2 * (byte_of(depth, 3) + (float)++run->triangles / 256 / 255) - 1);
   glDisable(GL_SAMPLE_MASK);
   glPopAttrib();
}

void
px_step_draw_pixels(struct px_memory_run *run)
{
   const struct px_place depth = run->attached[PX_DEPTH_PLACE];
   const bool is_depth = depth.image && px_chance(&run->rng, 40);
   const struct px_memory_image *image =
      is_depth ? depth.image : run->attached[0].image;
   const struct px_box box =
      begin_step(run, is_depth ? "draw depths" : "draw pixels");
   const uint32_t word = px_random_word(run, is_depth, 10);
   const size_t count = (size_t)box.width * box.height;
   uint32_t *words = px_allocate(count * 4);

   for (size_t i = 0; i < count; i++)
      words[i] = word;
   glWindowPos2i(box.x, box.y);
   if (px_chance(&run->rng, 30)) {
      glPixelZoom((float)box.width, (float)box.height);
      glDrawPixels(1, 1, px_word_format(image), px_word_type(image), words);
      glPixelZoom(1, 1);
   } else {
      glDrawPixels(box.width, box.height, px_word_format(image),
                   px_word_type(image), words);
   }
   free(words);

   if (is_depth)
      px_model_fill(depth, box, word, PX_ALL_BITS, PX_ALL_SAMPLES);
   else
      fill_colors(run, box, word);
}

void
px_step_glyph(struct px_memory_run *run)
{
   const uint32_t color = px_random_word(run, false, 0);
   struct px_box box = px_random_box(run, run->width, run->height);
   GLubyte rows[12][4];

   memset(rows, 0xff, sizeof(rows));
   box.width = box.width < 8 ? box.width : 8;
   box.height = box.height < 12 ? box.height : 12;
   px_note(run, "glyph", run->attached[0], box);
   glColor4f(byte_of(color, 0), byte_of(color, 1), byte_of(color, 2),
             byte_of(color, 3));
   glWindowPos2i(box.x, box.y);
   glBitmap(box.width, box.height, 0, 0, 0, 0, rows[0]);
   fill_colors(run, box, color);
}

/* A copy of another image into the draw framebuffer. */
struct copy {
   struct px_place source;
   struct px_box from, to;
};

static bool
begin_copy(struct px_memory_run *run, const char *name, unsigned sorts,
           struct copy *copy)
{
   if (!run->attached[PX_DEPTH_PLACE].image)
      sorts &= ~PX_DEPTH_IMAGE;
   copy->source = px_random_place(run, sorts | PX_UNATTACHED);
   if (!copy->source.image)
      return false;

   copy->to = px_random_box(run, run->width, run->height);
   copy->from = px_random_source_box(run, copy->source, &copy->to);
   px_note(run, name, run->attached[0], copy->to);
   px_note(run, "   from", copy->source, copy->from);
   return true;
}

static void
model_copy(const struct px_memory_run *run, const struct copy *copy,
           uint32_t bits)
{
   for (int i = 0; i < PX_PLACE_COUNT; i++) {
      const struct px_place place = run->attached[i];

      if (place.image && place.image->is_depth == copy->source.image->is_depth)
         px_model_copy(place, copy->to, copy->source, copy->from, bits);
   }
}

void
px_step_copy_pixels(struct px_memory_run *run)
{
   struct copy copy;

   if (!begin_copy(run, "copy pixels", PX_ANY_IMAGE | PX_ONE_SAMPLE, &copy))
      return;

   const bool is_depth = copy.source.image->is_depth;
   px_read_from(copy.source);
   glWindowPos2i(copy.to.x, copy.to.y);
   glCopyPixels(copy.from.x, copy.from.y, copy.to.width, copy.to.height,
                is_depth ? GL_STENCIL : GL_COLOR);
   model_copy(run, &copy, is_depth ? PX_STENCIL_BITS : PX_ALL_BITS);
}

void
px_step_blit(struct px_memory_run *run)
{
   static const struct {
      GLbitfield mask;
      uint32_t bits;
   } parts[] = {{GL_COLOR_BUFFER_BIT, PX_ALL_BITS},
                {GL_DEPTH_BUFFER_BIT, PX_DEPTH_BITS},
                {GL_STENCIL_BUFFER_BIT, PX_STENCIL_BITS},
                {GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, PX_ALL_BITS}};
   struct copy copy;

   if (!begin_copy(run, "blit", PX_ANY_IMAGE | PX_ANY_SAMPLES, &copy))
      return;

   const struct px_box from = copy.from, to = copy.to;
   const int part =
      copy.source.image->is_depth ? px_between(&run->rng, 1, 3) : 0;
   px_read_from(copy.source);
   glBlitFramebuffer(from.x, from.y, from.x + from.width, from.y + from.height,
                     to.x, to.y, to.x + to.width, to.y + to.height,
                     parts[part].mask, GL_NEAREST);
   model_copy(run, &copy, parts[part].bits);
}

/* Fixed-function texturing, a texel to a pixel. */
void
px_step_sample(struct px_memory_run *run)
{
   struct copy copy;

   if (!begin_copy(run, "sample", PX_COLOR_IMAGE | PX_ONE_SAMPLE, &copy))
      return;

   const struct px_image_config *config = &copy.source.image->config;
   const float size[] = {(float)run->width, (float)run->height};
   const float source_size[] = {(float)config->width, (float)config->height};
   const float shift[] = {(float)(copy.from.x - copy.to.x),
                          (float)(copy.from.y - copy.to.y)};

   glPushAttrib(GL_TEXTURE_BIT | GL_ENABLE_BIT);
   for (int axis = 0; axis < 2; axis++) {
      float plane[4] = {0};

      plane[axis] = size[axis] / 2 / source_size[axis];
      plane[3] = plane[axis] + shift[axis] / source_size[axis];
      glTexGeni(GL_S + axis, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR);
      glTexGenfv(GL_S + axis, GL_OBJECT_PLANE, plane);
      glEnable(GL_TEXTURE_GEN_S + axis);
   }
   glBindTexture(GL_TEXTURE_2D, copy.source.image->views[copy.source.layer]);
   glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
   glEnable(GL_TEXTURE_2D);
   cover(run, copy.to, 0);
   glPopAttrib();
   model_copy(run, &copy, PX_ALL_BITS);
}
