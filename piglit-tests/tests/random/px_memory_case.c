/* SPDX-License-Identifier: MIT */

/* Makes the images of a case, takes its steps, and then looks at every sample.
 */

#include "px_memory_case.h"

#include <stdio.h>
#include <stdlib.h>

#define MAX_STEPS 40

static const struct {
   void (*take)(struct px_memory_run *run);
   int weight;
} steps[] = {
   {px_step_clear, 30},     {px_step_attach, 8},
   {px_step_triangles, 7},  {px_step_draw_pixels, 4},
   {px_step_glyph, 3},      {px_step_copy_pixels, 3},
   {px_step_blit, 6},       {px_step_sample, 3},
   {px_step_upload, 3},     {px_step_clear_texture, 5},
   {px_step_copy_image, 4}, {px_step_copy_to_texture, 3},
   {px_step_resolve, 7},    {px_step_mipmap, 2},
   {px_step_store, 4},      {px_step_look, 8},
};

static void
allocate_texture(struct px_memory_image *image, int levels)
{
   struct px_image_config *c = &image->config;
   const GLenum targets[2][2] = {
      {GL_TEXTURE_2D, GL_TEXTURE_2D_ARRAY},
      {GL_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_2D_MULTISAMPLE_ARRAY}};
   const GLenum format = c->format->value;

   c->target = targets[image->samples > 1][image->layers > 1];
   glCreateTextures(c->target, 1, &image->texture);
   if (c->target == GL_TEXTURE_2D) {
      glTextureStorage2D(image->texture, levels, format, c->width, c->height);
   } else if (c->target == GL_TEXTURE_2D_ARRAY) {
      glTextureStorage3D(image->texture, levels, format, c->width, c->height,
                         image->layers);
   } else if (c->target == GL_TEXTURE_2D_MULTISAMPLE) {
      glTextureStorage2DMultisample(image->texture, image->samples, format,
                                    c->width, c->height, true);
   } else {
      glTextureStorage3DMultisample(image->texture, image->samples, format,
                                    c->width, c->height, image->layers, true);
   }
}

/* Each image starts as one of the clear values. */
static void
furnish(struct px_memory_run *run, struct px_memory_image *image)
{
   const struct px_image_config *c = &image->config;
   const uint32_t word = px_random_word(run, image->is_depth, 100);

   image->words = px_allocate((size_t)c->width * c->height * image->layers *
                              image->samples * 4);
   glClearTexImage(image->texture, c->level, px_word_format(image),
                   px_word_type(image), &word);
   glGenTextures(image->layers, image->views);
   for (int layer = 0; layer < image->layers; layer++) {
      const struct px_name view =
         px_name_of((struct px_place){image, layer, true});

      glTextureView(view.texture, view.target, image->texture, c->format->value,
                    c->level, 1, layer, 1);
      if (image->samples == 1) {
         glTextureParameteri(view.texture, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
         glTextureParameteri(view.texture, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
      }
      px_model_fill((struct px_place){image, layer},
                    (struct px_box){0, 0, c->width, c->height}, word,
                    PX_ALL_BITS, PX_ALL_SAMPLES);
   }
   if (run->verbose) {
      printf("  image %td: %s %dx%d, level %d, %d layers, %d samples, %08x\n",
             image - run->images, c->format->name, c->width, c->height,
             c->level, image->layers, image->samples, word);
   }
}

/* A few tiles each way, the last of them usually partial. Image 2 is the next
 * level of image 1, and image 3 is larger than the rest.
 */
static void
create_images(struct px_memory_run *run)
{
   static const struct px_named color = PX_NAMED(RGBA8);
   static const struct px_named depth = PX_NAMED(DEPTH24_STENCIL8);
   struct px_rng *rng = &run->rng;
   const int width = px_chance(rng, 20) ? 128 : 2 * px_between(rng, 33, 70);
   const int height = px_chance(rng, 10) ? 128 : 2 * px_between(rng, 30, 38);
   const int layers = px_chance(rng, 30) ? 2 : 1;
   const int samples = px_chance(rng, 50) ? 4 : 1;
   const int extra = px_between(rng, 1, 30);
   const struct px_memory_image images[PX_MEMORY_IMAGES] = {
      {{&color, 0, width, height}, .samples = samples},
      {{&color, 0, width, height}, .samples = 1},
      {{&color, 0, width / 2, height / 2, 1}, .samples = 1},
      {{&color, 0, width + extra, height + 5},
       .samples = px_chance(rng, 30) ? samples : 1},
      {{&depth, 0, width, height}, .samples = samples, .is_depth = true},
      {{&depth, 0, width + extra / 8, height}, .samples = 1, .is_depth = true},
   };

   for (int i = 0; i < PX_MEMORY_IMAGES; i++) {
      struct px_memory_image *image = &run->images[i];

      *image = images[i];
      image->layers = layers;
      if (image->config.level) {
         image->texture = image[-1].texture;
         image->config.target = image[-1].config.target;
      } else {
         allocate_texture(image, i == 1 ? 2 : 1);
      }
      furnish(run, image);
   }
}

static void
check_image(struct px_memory_run *run, struct px_memory_image *image)
{
   const struct px_image_config *c = &image->config;
   struct px_plane planes[2] = {0};
   size_t i = 0;

   px_plane_init(&planes[0], image->is_depth ? GL_DEPTH_COMPONENT : GL_RGBA,
                 image->texture, c, image->samples);
   px_plane_observe(&planes[0], PX_AFTER, false);
   if (image->is_depth) {
      px_plane_init(&planes[1], GL_STENCIL_INDEX, image->texture, c,
                    image->samples);
      px_plane_observe(&planes[1], PX_AFTER, false);
   }

   const double *first = planes[0].numbers[PX_AFTER];
   const double *second = planes[1].numbers[PX_AFTER];
   for (int row = 0; row < image->layers * c->height; row++) {
      const struct px_place place = {image, row / c->height};

      for (int n = 0; n < c->width * image->samples; n++, i++) {
         uint32_t word =
            second ? (uint32_t)first[i] << 8 | (uint32_t)second[i] : 0;

         for (int k = 0; k < 4 && !second; k++)
            word |= (uint32_t)first[4 * i + k] << 8 * k;
         px_model_check(run, place, n / image->samples, row % c->height,
                        n % image->samples, word);
      }
   }
   px_plane_finish(&planes[0]);
   px_plane_finish(&planes[1]);
}

static void
take_random_step(struct px_memory_run *run)
{
   int total = 0;
   size_t i = 0;

   for (size_t k = 0; k < PX_COUNT(steps); k++)
      total += steps[k].weight;
   for (int roll = px_between(&run->rng, 0, total - 1); roll >= steps[i].weight;
        i++)
      roll -= steps[i].weight;
   steps[i].take(run);
   px_no_gl_error(&run->outcome.verdict);
}

/* Framebuffers and bindings belong to the context. */
static void
take_steps(struct px_memory_run *run, int count)
{
   GLuint framebuffers[2];

   glCreateFramebuffers(2, framebuffers);
   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffers[0]);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffers[1]);
   run->stored_to.image = NULL;
   px_step_attach(run);
   for (int i = 0; i < count && !run->outcome.verdict.fault[0]; i++)
      take_random_step(run);
   glBindImageTexture(0, 0, 0, false, 0, GL_READ_ONLY, GL_R8);
   glDeleteFramebuffers(2, framebuffers);
}

static void
hand_over(const struct px_memory_run *run, struct px_window *window)
{
   GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);

   glFlush();
   px_window_make_current(window);
   glClientWaitSync(fence, 0, GL_TIMEOUT_IGNORED);
   glDeleteSync(fence);
   if (run->verbose)
      printf("  change context\n");
}

struct px_outcome
px_memory_case_run(struct px_window *const windows[2], bool verbose,
                   struct px_rng rng)
{
   struct px_memory_run run = {rng, verbose};
   const int count = px_between(&run.rng, 4, MAX_STEPS);

   for (int i = 0; i < PX_MEMORY_VALUES; i++) {
      const bool plain = px_chance(&run.rng, 30);

      run.colors[i] = plain ? 0 : px_random_word(&run, false, 0);
      run.depths[i] = plain ? PX_DEPTH_BITS : px_random_word(&run, true, 0);
   }
   create_images(&run);

   if (px_chance(&run.rng, 25)) {
      take_steps(&run, count / 3);
      hand_over(&run, windows[1]);
      take_steps(&run, count / 3);
      hand_over(&run, windows[0]);
      take_steps(&run, count / 3);
   } else {
      take_steps(&run, count);
   }

   for (int i = 0; i < PX_MEMORY_IMAGES; i++)
      check_image(&run, &run.images[i]);
   for (int i = 0; i < PX_MEMORY_IMAGES; i++) {
      glDeleteTextures(run.images[i].layers, run.images[i].views);
      glDeleteTextures(1, &run.images[i].texture);
      free(run.images[i].words);
   }
   run.outcome.right =
      px_no_gl_error(&run.outcome.verdict) && !run.outcome.verdict.fault[0];
   return run.outcome;
}
