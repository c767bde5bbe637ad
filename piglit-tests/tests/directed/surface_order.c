/* SPDX-License-Identifier: MIT */

/* Blits, resolves and clears may join a scene, wait for one, or be skipped as
 * already done. Nothing may see them out of order.
 */

#include "px_surfaces.h"

/* Three tiles by two, the last of each partial. */
#define WIDE 150
#define HIGH 100
#define COLOR GL_COLOR_BUFFER_BIT

static GLuint
bind_tiles(int samples)
{
   return px_bind_surface(GL_RGBA8, samples, WIDE, HIGH);
}

/* Returns the texture that takes the place of the colour buffer. */
static GLuint
attach_texture(int levels)
{
   GLuint texture;

   glGenTextures(1, &texture);
   glBindTexture(GL_TEXTURE_2D, texture);
   glTexStorage2D(GL_TEXTURE_2D, levels, GL_RGBA8, WIDE, HIGH);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                   GL_NEAREST_MIPMAP_NEAREST);
   glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
   return texture;
}

static void
blit_pixel(GLuint from, int x)
{
   GLint bound;

   glGetIntegerv(GL_READ_FRAMEBUFFER_BINDING, &bound);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, from);
   glBlitFramebuffer(0, 0, 1, 1, x, 0, x + 1, 1, COLOR, GL_NEAREST);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, bound);
}

/* Covers the columns from x onwards. */
static void
fill_from(int x, uint32_t color)
{
   px_set_color(color);
   glRectf(2.0f * (float)x / WIDE - 1, -1, 1, 1);
}

static void
small_calls_keep_their_places_among_triangles_and_pixels(void)
{
   for (int samples = 0; samples <= 4; samples += 4) {
      const GLuint source = bind_tiles(samples);

      px_clear_to(PX_GREEN);

      const GLuint plain = bind_tiles(0), target = bind_tiles(samples);
      fill_from(0, PX_RED);
      px_draw_color(1, 0, PX_WHITE);
      blit_pixel(source, 1);
      blit_pixel(source, 2);
      px_draw_color(2, 0, PX_BLUE);
      px_draw_color(3, 0, PX_BLUE);
      px_clear_rect(3, 0, 3, 1, PX_WHITE);
      blit_pixel(source, 4);
      blit_pixel(source, 6);
      fill_from(5, PX_RED);
      px_blit_over(target, plain, WIDE, HIGH, COLOR);
      PX_EXPECT_COLORS(0, 0, PX_RED, PX_GREEN, PX_BLUE, PX_WHITE, PX_GREEN,
                       PX_RED, PX_RED);
   }
}

static void
blit_among_triangles_takes_its_source_as_it_was(void)
{
   const GLuint source = bind_tiles(0), texture = attach_texture(1);

   px_clear_to(PX_GREEN);
   bind_tiles(0);
   fill_from(0, PX_RED);
   blit_pixel(source, 0);
   glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA,
                   GL_UNSIGNED_INT_8_8_8_8, &(uint32_t){PX_BLUE});
   blit_pixel(source, 1);
   glClearTexImage(texture, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                   &(uint32_t){PX_WHITE});
   blit_pixel(source, 2);
   glDeleteFramebuffers(1, &source);
   glDeleteTextures(1, &texture);
   PX_EXPECT_COLORS(0, 0, PX_GREEN, PX_BLUE, PX_WHITE, PX_RED);
}

static void
blit_within_a_pending_target_crosses_tiles(void)
{
   bind_tiles(0);
   fill_from(0, PX_RED);
   fill_from(140, PX_GREEN);
   glBlitFramebuffer(145, 90, 146, 91, 0, 0, 1, 1, COLOR, GL_NEAREST);
   glBlitFramebuffer(0, 0, 2, 1, 100, 70, 102, 71, COLOR, GL_NEAREST);
   fill_from(130, PX_BLUE);
   PX_EXPECT_COLORS(100, 70, PX_GREEN, PX_RED);
}

static void
resolve_leaves_the_samples_for_further_drawing(void)
{
   const GLuint first = bind_tiles(0), second = bind_tiles(0);
   const GLuint samples = bind_tiles(4);

   px_fill_samples(0x80000000, 0x3);
   px_blit_over(samples, first, WIDE, HIGH, COLOR);
   glBindFramebuffer(GL_FRAMEBUFFER, samples);
   px_fill_samples(0x00800000, 0x6);
   px_blit_over(samples, second, WIDE, HIGH, COLOR);
   PX_EXPECT_COLORS(WIDE - 1, HIGH - 1, 0x20400000);
   glBindFramebuffer(GL_FRAMEBUFFER, first);
   PX_EXPECT_COLORS(WIDE - 1, HIGH - 1, 0x40000000);
}

/* The resolve may ride in the source's scene, which does not name its target.
 */
static void
every_use_of_a_resolved_texture_waits_for_it(void)
{
   for (int use = 0; use < 5; use++) {
      const GLuint plain = bind_tiles(0), texture = attach_texture(2);
      const GLuint samples = bind_tiles(4);

      glDisable(GL_TEXTURE_2D);
      for (int i = 0; i < 30; i++)
         px_fill_window(PX_GREEN);
      px_blit_over(samples, plain, WIDE, HIGH, COLOR);
      if (use == 1) {
         glGenerateMipmap(GL_TEXTURE_2D);
      } else if (use == 2) {
         glClearTexImage(texture, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                         &(uint32_t){PX_RED});
      } else if (use == 3) {
         px_draw_color(0, 0, PX_RED);
      } else if (use == 4) {
         glBindFramebuffer(GL_FRAMEBUFFER, 0);
         glEnable(GL_TEXTURE_2D);
         px_fill_window(PX_WHITE);
         PX_EXPECT_COLORS(0, 0, PX_GREEN);
      }
      if (use == 2 || use == 3)
         glFinish();
      PX_EXPECT_EQUAL(px_first_texel(GL_TEXTURE_2D, use == 1),
                      use == 2 || use == 3 ? PX_RED : PX_GREEN);
   }
}

static void
writes_wait_for_triangles_that_sample_their_target(void)
{
   for (int call = 0; call < 4; call++) {
      const GLuint red = bind_tiles(call == 1 ? 4 : 0);

      px_clear_to(PX_RED);

      const GLuint target = bind_tiles(0), texture = attach_texture(2);
      px_clear_to(PX_GREEN);
      glGenerateMipmap(GL_TEXTURE_2D);
      if (call == 3) {
         px_clear_to(PX_RED);
         glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD, 1);
      }

      const GLuint painted = bind_tiles(0);
      glEnable(GL_TEXTURE_2D);
      for (int i = 0; i < 30; i++)
         px_fill_window(PX_WHITE);
      glDisable(GL_TEXTURE_2D);
      if (call < 2)
         px_blit_over(red, target, WIDE, HIGH, COLOR);
      else if (call == 2)
         glClearTexImage(texture, 0, GL_RGBA, GL_FLOAT, NULL);
      else
         glGenerateMipmap(GL_TEXTURE_2D);
      glBindFramebuffer(GL_FRAMEBUFFER, painted);
      PX_EXPECT_COLORS(WIDE - 1, HIGH - 1, PX_GREEN);
   }
}

static void
other_context_sees_each_call_after_a_fence(void)
{
   for (int call = 0; call < 4; call++) {
      px_window_make_current(px_test_window());

      const GLuint target = bind_tiles(0), texture = attach_texture(2);
      px_clear_to(PX_RED);
      glGenerateMipmap(GL_TEXTURE_2D);
      if (call < 2) {
         const GLuint source = bind_tiles(4 * call);

         px_fill_window(PX_GREEN);
         px_blit_over(source, target, WIDE, HIGH, COLOR);
      } else {
         px_fill_window(PX_BLUE);
         px_clear_rect(0, 0, 2, 2, PX_GREEN);
      }
      if (call == 3)
         glGenerateMipmap(GL_TEXTURE_2D);

      GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
      glFlush();

      struct px_window *other = px_open_sharing_window();
      glWaitSync(fence, 0, GL_TIMEOUT_IGNORED);
      glBindTexture(GL_TEXTURE_2D, texture);
      PX_EXPECT_EQUAL(px_first_texel(GL_TEXTURE_2D, call == 3), PX_GREEN);
      glDeleteSync(fence);
      px_window_close(other);
   }
   px_window_make_current(px_test_window());
}

/* Nothing is bound anew between the two dispatches. */
static void
clear_is_repeated_after_each_store_to_a_bound_image(void)
{
   const char *source = "#version 430\n"
                        "layout(local_size_x = 1) in;\n"
                        "layout(rgba8) writeonly uniform image2D image;\n"
                        "void main() { imageStore(image, ivec2(0), vec4(1)); }";

   bind_tiles(0);
   glBindImageTexture(0, attach_texture(1), 0, false, 0, GL_WRITE_ONLY,
                      GL_RGBA8);
   glUseProgram(glCreateShaderProgramv(GL_COMPUTE_SHADER, 1, &source));
   for (int i = 0; i < 3; i++) {
      px_clear_to(PX_RED);
      PX_EXPECT_COLORS(0, 0, PX_RED, PX_RED);
      glDispatchCompute(1, 1, 1);
      glMemoryBarrier(GL_ALL_BARRIER_BITS);
      PX_EXPECT_COLORS(0, 0, PX_WHITE, PX_RED);
   }
}

/* The same colour is other bits once it is encoded. */
static void
clear_is_repeated_when_its_encoding_changes(void)
{
   px_bind_surface(GL_SRGB8_ALPHA8, 0, WIDE, HIGH);
   px_clear_to(0x80808080);
   PX_EXPECT_COLORS(0, 0, 0x80808080);
   glEnable(GL_FRAMEBUFFER_SRGB);
   px_clear_to(0x80808080);
   PX_EXPECT_COLORS(0, 0, 0xbcbcbc80);
}

static void
clear_is_repeated_on_new_storage(void)
{
   glBindFramebufferEXT(GL_FRAMEBUFFER, 90);
   glBindTexture(GL_TEXTURE_2D, 90);
   for (int i = 0; i < 4; i++) {
      static uint32_t texels[HIGH * WIDE];

      glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, WIDE - i / 2, HIGH, 0, GL_RGBA,
                   GL_UNSIGNED_BYTE, texels);
      glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 90, 0);
      px_clear_to(PX_RED);
      PX_EXPECT_COLORS(70, 70, PX_RED);
   }
}

static const struct px_test tests[] = {
   PX_TEST(small_calls_keep_their_places_among_triangles_and_pixels),
   PX_TEST(blit_among_triangles_takes_its_source_as_it_was),
   PX_TEST(blit_within_a_pending_target_crosses_tiles),
   PX_TEST(resolve_leaves_the_samples_for_further_drawing),
   PX_TEST(every_use_of_a_resolved_texture_waits_for_it),
   PX_TEST(writes_wait_for_triangles_that_sample_their_target),
   PX_TEST(other_context_sees_each_call_after_a_fence),
   PX_TEST(clear_is_repeated_after_each_store_to_a_bound_image),
   PX_TEST(clear_is_repeated_when_its_encoding_changes),
   PX_TEST(clear_is_repeated_on_new_storage),
   {0},
};

const struct px_suite px_suite_surface_order = {"surface-order", tests};
