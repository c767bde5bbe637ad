/* SPDX-License-Identifier: MIT */

/* The steps that reach an image by its texture, whatever is being drawn to. */

#include <stdlib.h>

#include "px_memory_case.h"

static struct px_box
box_in(struct px_memory_run *run, const char *step, struct px_place place)
{
   const struct px_image_config *config = &place.image->config;
   const struct px_box box = px_random_box(run, config->width, config->height);

   px_note(run, step, place, box);
   return box;
}

void
px_step_upload(struct px_memory_run *run)
{
   const struct px_place place =
      px_random_place(run, PX_ANY_IMAGE | PX_ONE_SAMPLE);
   const struct px_name name = px_name_of(place);
   const struct px_box box = box_in(run, "upload", place);
   const uint32_t word = px_random_word(run, place.image->is_depth, 10);
   const GLenum format = px_word_format(place.image);
   const GLenum type = px_word_type(place.image);
   const size_t count = (size_t)box.width * box.height;
   uint32_t *words = px_allocate(count * 4);

   for (size_t i = 0; i < count; i++)
      words[i] = word;
   if (name.target == GL_TEXTURE_2D) {
      glTextureSubImage2D(name.texture, name.level, box.x, box.y, box.width,
                          box.height, format, type, words);
   } else {
      glTextureSubImage3D(name.texture, name.level, box.x, box.y, name.layer,
                          box.width, box.height, 1, format, type, words);
   }
   free(words);
   px_model_fill(place, box, word, PX_ALL_BITS, PX_ALL_SAMPLES);
}

void
px_step_clear_texture(struct px_memory_run *run)
{
   const struct px_place place =
      px_random_place(run, PX_ANY_IMAGE | PX_ANY_SAMPLES);
   const struct px_name name = px_name_of(place);
   const struct px_box box = box_in(run, "clear texture", place);
   const uint32_t word = px_random_word(run, place.image->is_depth, 60);

   glClearTexSubImage(name.texture, name.level, box.x, box.y, name.layer,
                      box.width, box.height, 1, px_word_format(place.image),
                      px_word_type(place.image), &word);
   px_model_fill(place, box, word, PX_ALL_BITS, PX_ALL_SAMPLES);
}

/* A copy between two images of one format. */
struct copy {
   struct px_place source, target;
   struct px_box from, to;
};

/* Without sorts of its own, the source has the target's samples. */
static bool
begin_copy(struct px_memory_run *run, const char *step, unsigned target_sorts,
           unsigned source_sorts, struct copy *copy)
{
   copy->target = px_random_place(run, PX_ANY_IMAGE | target_sorts);

   const struct px_memory_image *image = copy->target.image;
   if (!source_sorts)
      source_sorts = image->samples > 1 ? PX_FOUR_SAMPLES : PX_ONE_SAMPLE;
   copy->source = px_random_place(
      run, source_sorts | (image->is_depth ? PX_DEPTH_IMAGE : PX_COLOR_IMAGE));
   if (!copy->source.image || (copy->source.image == image &&
                               copy->source.layer == copy->target.layer))
      return false;

   copy->to = px_random_box(run, image->config.width, image->config.height);
   copy->from = px_random_source_box(run, copy->source, &copy->to);
   px_note(run, step, copy->target, copy->to);
   px_note(run, "   from", copy->source, copy->from);
   px_model_copy(copy->target, copy->to, copy->source, copy->from, PX_ALL_BITS);
   return true;
}

void
px_step_copy_image(struct px_memory_run *run)
{
   struct copy copy;

   if (!begin_copy(run, "copy image", PX_ANY_SAMPLES, 0, &copy))
      return;

   const struct px_name from = px_name_of(copy.source);
   const struct px_name to = px_name_of(copy.target);
   glCopyImageSubData(from.texture, from.target, from.level, copy.from.x,
                      copy.from.y, from.layer, to.texture, to.target, to.level,
                      copy.to.x, copy.to.y, to.layer, copy.to.width,
                      copy.to.height, 1);
}

void
px_step_copy_to_texture(struct px_memory_run *run)
{
   struct copy copy;

   if (!begin_copy(run, "copy to texture", PX_ONE_SAMPLE, 0, &copy))
      return;

   const struct px_name name = px_name_of(copy.target);
   const struct px_box from = copy.from, to = copy.to;
   px_read_from(copy.source);
   if (name.target == GL_TEXTURE_2D) {
      glCopyTextureSubImage2D(name.texture, name.level, to.x, to.y, from.x,
                              from.y, to.width, to.height);
   } else {
      glCopyTextureSubImage3D(name.texture, name.level, to.x, to.y, name.layer,
                              from.x, from.y, to.width, to.height);
   }
}

/* Into a framebuffer of its own, so that the source's scene is still pending.
 * In a case with no samples it is a plain blit.
 */
void
px_step_resolve(struct px_memory_run *run)
{
   struct copy copy;
   GLuint framebuffer;
   GLint drawn_to;

   if (!begin_copy(run, "resolve", PX_ONE_SAMPLE,
                   run->images[0].samples > 1 ? PX_FOUR_SAMPLES : 0, &copy))
      return;

   const bool is_depth = copy.target.image->is_depth;
   const struct px_box from = copy.from, to = copy.to;
   px_read_from(copy.source);
   glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &drawn_to);
   glCreateFramebuffers(1, &framebuffer);
   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
   px_attach(GL_DRAW_FRAMEBUFFER,
             is_depth ? GL_DEPTH_STENCIL_ATTACHMENT : GL_COLOR_ATTACHMENT0,
             copy.target);
   glBlitFramebuffer(from.x, from.y, from.x + from.width, from.y + from.height,
                     to.x, to.y, to.x + to.width, to.y + to.height,
                     GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT |
                        GL_STENCIL_BUFFER_BIT,
                     GL_NEAREST);
   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, drawn_to);
   glDeleteFramebuffers(1, &framebuffer);
}

void
px_step_mipmap(struct px_memory_run *run)
{
   for (int i = 1; i < PX_MEMORY_IMAGES; i++) {
      struct px_memory_image *image = &run->images[i];

      if (image->config.level) {
         px_note(
            run, "mipmap", (struct px_place){image},
            (struct px_box){0, 0, image->config.width, image->config.height});
         glGenerateTextureMipmap(image->texture);
         px_model_halve(image, image - 1);
      }
   }
}

/* One invocation fills the whole box. */
static GLuint
storing_program(bool computes, bool multisampled)
{
   const char *source[] = {
      "#version 430\n", computes ? "layout(local_size_x = 1) in;\n" : "",
      multisampled ? "#define IMAGE image2DMS\n#define SAMPLE , 2\n"
                   : "#define IMAGE image2D\n#define SAMPLE\n",
      "layout(rgba8, binding = 0) writeonly uniform IMAGE image;\n"
      "layout(location = 0) uniform ivec4 box;\n"
      "layout(location = 1) uniform uint word;\n"
      "void main() {\n"
      "   for (int i = 0; i < box.z * box.w; i++) {\n"
      "      ivec2 at = box.xy + ivec2(i % box.z, i / box.z);\n"
      "      imageStore(image, at SAMPLE, unpackUnorm4x8(word));\n"
      "   }\n"
      "}\n"};
   static GLuint programs[2][2];

   if (!programs[computes][multisampled]) {
      programs[computes][multisampled] = glCreateShaderProgramv(
         computes ? GL_COMPUTE_SHADER : GL_FRAGMENT_SHADER, PX_COUNT(source),
         source);
   }
   return programs[computes][multisampled];
}

/* A fragment shader runs on the window, so that it costs one variant. */
static void
shade_one_fragment(void)
{
   GLint drawn_to;

   glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &drawn_to);
   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
   glEnable(GL_SCISSOR_TEST);
   glScissor(0, 0, 1, 1);
   glRectf(-1, -1, 1, 1);
   glDisable(GL_SCISSOR_TEST);
   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, drawn_to);
}

/* The image often stays bound from one store to the next, across clears. */
void
px_step_store(struct px_memory_run *run)
{
   const bool computes = px_chance(&run->rng, 50);
   const uint32_t word = px_random_word(run, false, 0);

   if (!run->stored_to.image || px_chance(&run->rng, 40)) {
      run->stored_to = px_random_place(run, PX_COLOR_IMAGE | PX_ANY_SAMPLES);

      const struct px_name name = px_name_of(run->stored_to);
      glBindImageTexture(0, name.texture, name.level, false, name.layer,
                         GL_WRITE_ONLY, GL_RGBA8);
   }

   const bool multisampled = run->stored_to.image->samples > 1;
   struct px_box box = px_random_box(run, run->stored_to.image->config.width,
                                     run->stored_to.image->config.height);
   box.height = box.height < 4 ? box.height : 4;
   px_note(run, computes ? "compute" : "store from a fragment", run->stored_to,
           box);

   glUseProgram(storing_program(computes, multisampled));
   glUniform4i(0, box.x, box.y, box.width, box.height);
   glUniform1ui(1, word);
   glMemoryBarrier(GL_SHADER_IMAGE_ACCESS_BARRIER_BIT);
   if (computes)
      glDispatchCompute(1, 1, 1);
   else
      shade_one_fragment();
   glMemoryBarrier(GL_ALL_BARRIER_BITS);
   glUseProgram(0);
   px_model_fill(run->stored_to, box, word, PX_ALL_BITS,
                 multisampled ? 1 << 2 : 1);
}

void
px_step_look(struct px_memory_run *run)
{
   const struct px_place place =
      px_random_place(run, PX_ANY_IMAGE | PX_ONE_SAMPLE);
   const struct px_name name = px_name_of(place);
   const bool reads = px_chance(&run->rng, 60);
   const struct px_box box = box_in(run, reads ? "read" : "download", place);
   const GLenum format = px_word_format(place.image);
   const GLenum type = px_word_type(place.image);
   const int count = box.width * box.height;
   uint32_t *words = px_allocate((size_t)count * 4);

   if (reads) {
      px_read_from(place);
      glReadPixels(box.x, box.y, box.width, box.height, format, type, words);
   } else {
      glGetTextureSubImage(name.texture, name.level, box.x, box.y, name.layer,
                           box.width, box.height, 1, format, type, count * 4,
                           words);
   }
   for (int i = 0; i < count; i++) {
      px_model_check(run, place, box.x + i % box.width, box.y + i / box.width,
                     0, words[i]);
   }
   free(words);
}
