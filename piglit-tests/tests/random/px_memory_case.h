/* SPDX-License-Identifier: MIT */

/* A driver may remember which tiles hold only a clear value, skip clearing them
 * to it again, and read them without looking. So a case here clears a few
 * images to a few values, again and again, among all the other ways to write
 * and read them. A plain copy of each image says what it should hold.
 */

#ifndef PX_MEMORY_CASE_H
#define PX_MEMORY_CASE_H

#include "px_case.h"

#define PX_MEMORY_IMAGES 6
#define PX_MEMORY_VALUES 2

#define PX_ALL_BITS 0xffffffffu
#define PX_DEPTH_BITS 0xffffff00u
#define PX_STENCIL_BITS 0x000000ffu
#define PX_ALL_SAMPLES 0xfu

/* A level of an RGBA8 or DEPTH24_STENCIL8 texture. Its words are those of the
 * packed client types, by layer, row, column and sample.
 */
struct px_memory_image {
   struct px_image_config config;
   GLuint texture;
   GLuint views[2]; /* of each layer alone */
   int layers, samples;
   bool is_depth;
   uint32_t *words;
   int slack; /* steps that rounded means may have cost a colour */
};

/* A layer of an image, under one of its two names. */
struct px_place {
   struct px_memory_image *image; /* NULL for none */
   int layer;
   bool viewed;
};

struct px_box {
   int x, y, width, height;
};

#define PX_DEPTH_PLACE 2
#define PX_PLACE_COUNT 3

struct px_memory_run {
   struct px_rng rng;
   bool verbose;
   struct px_memory_image images[PX_MEMORY_IMAGES];
   uint32_t colors[PX_MEMORY_VALUES], depths[PX_MEMORY_VALUES];

   /* The draw framebuffer: two colours, and depth with stencil. */
   struct px_place attached[PX_PLACE_COUNT];
   int width, height, samples;
   int layers; /* that a clear reaches; all else draws to the first */

   int triangles;             /* drawn so far */
   struct px_place stored_to; /* in image unit 0 */
   struct px_outcome outcome;
};

/* px_memory_case.c. Of the two contexts, the first is current before and after.
 */
struct px_outcome px_memory_case_run(struct px_window *const windows[2],
                                     bool verbose, struct px_rng rng);

/* px_memory_model.c */

void px_note(const struct px_memory_run *run, const char *step,
             struct px_place place, struct px_box box);

enum px_sort {
   PX_COLOR_IMAGE = 1,
   PX_DEPTH_IMAGE = 2,
   PX_ONE_SAMPLE = 4,
   PX_FOUR_SAMPLES = 8,
   PX_ANY_IMAGE = PX_COLOR_IMAGE | PX_DEPTH_IMAGE,
   PX_ANY_SAMPLES = PX_ONE_SAMPLE | PX_FOUR_SAMPLES,
   PX_UNATTACHED = 16,
};

/* Favours what is attached. It has no image if none is of the sort. */
struct px_place px_random_place(struct px_memory_run *run, unsigned sorts);
/* Whole, of whole tiles or of a few pixels, within a size. */
struct px_box px_random_box(struct px_memory_run *run, int width, int height);
/* Shrinks a target box to fit a source, and returns where it comes from. */
struct px_box px_random_source_box(struct px_memory_run *run,
                                   struct px_place source, struct px_box *box);
/* Often one of the clear values. A depth is a whole number of 255ths. */
uint32_t px_random_word(struct px_memory_run *run, bool is_depth, int percent);

/* The texture, target, level and layer that name a place. */
struct px_name {
   GLuint texture;
   GLenum target;
   int level, layer;
};

struct px_name px_name_of(struct px_place place);
void px_attach(GLenum binding, GLenum attachment, struct px_place place);
/* Makes it the read framebuffer's only attachment. */
void px_read_from(struct px_place place);
GLenum px_word_format(const struct px_memory_image *image);
GLenum px_word_type(const struct px_memory_image *image);

uint32_t *px_words_at(struct px_place place, int x, int y);
void px_model_fill(struct px_place place, struct px_box box, uint32_t word,
                   uint32_t bits, unsigned samples);
/* Resolves, or repeats a sample, as a blit does. */
void px_model_copy(struct px_place to, struct px_box box, struct px_place from,
                   struct px_box source, uint32_t bits);
void px_model_halve(struct px_memory_image *to, struct px_memory_image *from);
/* Describes the first fault in the run's verdict. */
void px_model_check(struct px_memory_run *run, struct px_place place, int x,
                    int y, int sample, uint32_t word);

/* The steps, each of which does to the model what it asks of GL.
 * px_memory_drawing.c has those on the draw framebuffer.
 */
void px_step_attach(struct px_memory_run *run);
void px_step_clear(struct px_memory_run *run);
void px_step_triangles(struct px_memory_run *run);
void px_step_draw_pixels(struct px_memory_run *run);
void px_step_glyph(struct px_memory_run *run);
void px_step_copy_pixels(struct px_memory_run *run);
void px_step_blit(struct px_memory_run *run);
void px_step_sample(struct px_memory_run *run);

/* px_memory_textures.c */
void px_step_upload(struct px_memory_run *run);
void px_step_clear_texture(struct px_memory_run *run);
void px_step_copy_image(struct px_memory_run *run);
void px_step_copy_to_texture(struct px_memory_run *run);
void px_step_resolve(struct px_memory_run *run);
void px_step_mipmap(struct px_memory_run *run);
void px_step_store(struct px_memory_run *run);
void px_step_look(struct px_memory_run *run);

#endif
