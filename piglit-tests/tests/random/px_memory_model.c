/* SPDX-License-Identifier: MIT */

/* The plain copy of each image, and random places in them. */

#include <stdio.h>
#include <stdlib.h>

#include "px_memory_case.h"

#define TILE_PX 64

void
px_note(const struct px_memory_run *run, const char *step,
        struct px_place place, struct px_box box)
{
   if (run->verbose && place.image) {
      printf("  %s: image %td layer %d%s, %dx%d at (%d, %d)\n", step,
             place.image - run->images, place.layer,
             place.viewed ? " by its view" : "", box.width, box.height, box.x,
             box.y);
   }
}

static bool
is_attached(const struct px_memory_run *run,
            const struct px_memory_image *image)
{
   for (int i = 0; i < PX_PLACE_COUNT; i++) {
      if (run->attached[i].image == image)
         return true;
   }
   return false;
}

struct px_place
px_random_place(struct px_memory_run *run, unsigned sorts)
{
   struct px_place place = {0};
   int total = 0;

   for (int i = 0; i < PX_MEMORY_IMAGES; i++) {
      struct px_memory_image *image = &run->images[i];
      const int weight = !is_attached(run, image) ? 1
                         : sorts & PX_UNATTACHED  ? 0
                                                  : 4;

      if (!weight ||
          !(sorts & (image->is_depth ? PX_DEPTH_IMAGE : PX_COLOR_IMAGE)) ||
          !(sorts & (image->samples > 1 ? PX_FOUR_SAMPLES : PX_ONE_SAMPLE)))
         continue;
      total += weight;
      if (px_between(&run->rng, 1, total) <= weight)
         place.image = image;
   }
   if (place.image) {
      place.layer = px_between(&run->rng, 0, place.image->layers - 1);
      place.viewed = px_chance(&run->rng, 20);
   }
   return place;
}

static void
random_stretch(int form, int size, int *start, int *length, struct px_rng *rng)
{
   const int most = form == 0 && size > 3 ? 3 : size;

   *length = px_between(rng, 1, most);
   *start = px_between(rng, 0, size - *length);
   if (form == 1) {
      const int end = (*start + *length + TILE_PX - 1) / TILE_PX * TILE_PX;

      *start -= *start % TILE_PX;
      *length = (end < size ? end : size) - *start;
   }
}

struct px_box
px_random_box(struct px_memory_run *run, int width, int height)
{
   const int form = px_between(&run->rng, 0, 3);
   struct px_box box = {0, 0, width, height};

   if (form < 3) {
      random_stretch(form, width, &box.x, &box.width, &run->rng);
      random_stretch(form, height, &box.y, &box.height, &run->rng);
   }
   return box;
}

struct px_box
px_random_source_box(struct px_memory_run *run, struct px_place source,
                     struct px_box *box)
{
   const int width = source.image->config.width;
   const int height = source.image->config.height;

   box->width = box->width < width ? box->width : width;
   box->height = box->height < height ? box->height : height;

   struct px_box from = *box;
   const bool moves = px_chance(&run->rng, 35);
   if (moves || from.x + from.width > width)
      from.x = px_between(&run->rng, 0, width - from.width);
   if (moves || from.y + from.height > height)
      from.y = px_between(&run->rng, 0, height - from.height);
   return from;
}

uint32_t
px_random_word(struct px_memory_run *run, bool is_depth, int percent)
{
   const uint32_t bits = px_bits(&run->rng);

   if (px_chance(&run->rng, percent))
      return (is_depth ? run->depths : run->colors)[bits % 4 == 0];
   return is_depth ? (bits >> 24) * 0x01010100 | (bits & 0xff) : bits;
}

struct px_name
px_name_of(struct px_place place)
{
   const struct px_memory_image *image = place.image;

   if (place.viewed) {
      return (struct px_name){image->views[place.layer],
                              image->samples > 1 ? GL_TEXTURE_2D_MULTISAMPLE
                                                 : GL_TEXTURE_2D};
   }
   return (struct px_name){image->texture, image->config.target,
                           image->config.level, place.layer};
}

void
px_attach(GLenum binding, GLenum attachment, struct px_place place)
{
   const struct px_name name =
      place.image ? px_name_of(place) : (struct px_name){0};

   if (place.image && !place.viewed && place.image->layers > 1)
      glFramebufferTextureLayer(binding, attachment, name.texture, name.level,
                                name.layer);
   else
      glFramebufferTexture(binding, attachment, name.texture, name.level);
}

void
px_read_from(struct px_place place)
{
   const struct px_place none = {0};
   const bool is_depth = place.image->is_depth;

   px_attach(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
             is_depth ? none : place);
   px_attach(GL_READ_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT,
             is_depth ? place : none);
}

GLenum
px_word_format(const struct px_memory_image *image)
{
   return image->is_depth ? GL_DEPTH_STENCIL : GL_RGBA;
}

GLenum
px_word_type(const struct px_memory_image *image)
{
   return image->is_depth ? GL_UNSIGNED_INT_24_8 : GL_UNSIGNED_INT_8_8_8_8_REV;
}

uint32_t *
px_words_at(struct px_place place, int x, int y)
{
   const struct px_memory_image *image = place.image;
   const size_t row = (size_t)place.layer * image->config.height + y;

   return image->words + (row * image->config.width + x) * image->samples;
}

void
px_model_fill(struct px_place place, struct px_box box, uint32_t word,
              uint32_t bits, unsigned samples)
{
   for (int y = box.y; place.image && y < box.y + box.height; y++) {
      const int count = place.image->samples;
      uint32_t *words = px_words_at(place, box.x, y);

      for (int i = 0; i < box.width * count; i++) {
         if (samples >> (i & (count - 1)) & 1)
            words[i] = (words[i] & ~bits) | (word & bits);
      }
   }
}

static uint32_t
mean_of(const uint32_t words[4])
{
   uint32_t mean = 0;

   for (int shift = 0; shift < 32; shift += 8) {
      uint32_t sum = 2;

      for (int i = 0; i < 4; i++)
         sum += words[i] >> shift & 0xff;
      mean |= sum / 4 << shift;
   }
   return mean;
}

static void
inherit_slack(struct px_memory_image *to, int slack)
{
   to->slack = to->slack > slack ? to->slack : slack;
}

void
px_model_copy(struct px_place to, struct px_box box, struct px_place from,
              struct px_box source, uint32_t bits)
{
   const int count = to.image->samples, source_count = from.image->samples;
   const bool averages = source_count > count && !to.image->is_depth;

   for (int y = 0; y < box.height; y++) {
      for (int x = 0; x < box.width; x++) {
         const uint32_t *in = px_words_at(from, source.x + x, source.y + y);
         uint32_t *out = px_words_at(to, box.x + x, box.y + y);

         for (int s = 0; s < count; s++) {
            const uint32_t word = averages ? mean_of(in) : in[s % source_count];

            out[s] = (out[s] & ~bits) | (word & bits);
         }
      }
   }
   inherit_slack(to.image, from.image->slack + averages);
}

void
px_model_halve(struct px_memory_image *to, struct px_memory_image *from)
{
   const int width = to->config.width;

   for (int row = 0; row < to->layers * to->config.height; row++) {
      const uint32_t *low = px_words_at((struct px_place){from}, 0, 2 * row);
      const uint32_t *high =
         px_words_at((struct px_place){from}, 0, 2 * row + 1);
      uint32_t *out = px_words_at((struct px_place){to}, 0, row);

      for (int x = 0; x < width; x++, low += 2, high += 2)
         out[x] = mean_of((uint32_t[]){low[0], low[1], high[0], high[1]});
   }
   inherit_slack(to, from->slack + 1);
}

/* A triangle's depth is less than half a 255th beyond the model's. */
static bool
is_near(const struct px_memory_image *image, uint32_t a, uint32_t b)
{
   if (image->is_depth) {
      return !((a ^ b) & PX_STENCIL_BITS) &&
             abs((int)(a >> 8) - (int)(b >> 8)) < 0x8000;
   }
   for (int shift = 0; shift < 32; shift += 8) {
      if (abs((int)(a >> shift & 0xff) - (int)(b >> shift & 0xff)) >
          image->slack)
         return false;
   }
   return true;
}

void
px_model_check(struct px_memory_run *run, struct px_place place, int x, int y,
               int sample, uint32_t word)
{
   struct px_ref_verdict *verdict = &run->outcome.verdict;
   const uint32_t expected = px_words_at(place, x, y)[sample];

   run->outcome.digest = run->outcome.digest * 0x10001 + word;
   if (word != expected && !verdict->fault[0] &&
       !is_near(place.image, word, expected)) {
      snprintf(verdict->fault, sizeof(verdict->fault),
               "(%d, %d) sample %d in layer %d of image %td is %08x, should be "
               "%08x",
               x, y, sample, place.layer, place.image - run->images, word,
               expected);
   }
}
