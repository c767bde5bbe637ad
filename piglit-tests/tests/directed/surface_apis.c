/* SPDX-License-Identifier: MIT */

/* Blits, clears and mipmaps in OpenGL ES 3, and on OSMesa's buffers. */

#include <stdlib.h>
#include <string.h>

#include "px_surfaces.h"

#define COLOR GL_COLOR_BUFFER_BIT

static uint32_t
es_color_at(int x, int y)
{
   GLubyte bytes[4] = {0};

   glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
   return (uint32_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

#define EXPECT_ES_COLORS(...) PX_EXPECT_ROW(es_color_at, __VA_ARGS__)

static void
clears_and_blits_always_encode_and_decode(void)
{
   const GLuint linear = px_bind_surface(GL_RGBA8, 0, 2, 1);
   const GLuint srgb = px_bind_surface(GL_SRGB8_ALPHA8, 0, 2, 1);

   px_clear_to(0x80000080);
   px_clear_rect(1, 0, 1, 1, 0x00800080);
   EXPECT_ES_COLORS(0, 0, 0xbc000080, 0x00bc0080);
   px_blit_over(srgb, linear, 2, 1, COLOR);
   EXPECT_ES_COLORS(0, 0, 0x80000080, 0x00800080);

   px_clear_to(0x00008080);
   px_blit_over(linear, srgb, 1, 1, COLOR);
   EXPECT_ES_COLORS(0, 0, 0x0000bc80, 0x00bc0080);
}

static void
linear_blit_filters_light(void)
{
   const GLuint source = px_bind_surface(GL_SRGB8_ALPHA8, 0, 2, 1);

   px_clear_rect(1, 0, 1, 1, PX_RED & ~0xffu);

   const GLuint target = px_bind_surface(GL_RGBA8, 0, 4, 1);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, source);
   glBlitFramebuffer(0, 0, 2, 1, 0, 0, 4, 1, COLOR, GL_LINEAR);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, target);
   EXPECT_ES_COLORS(0, 0, 0, 0x40000000, 0xbf000000, 0xff000000);
}

static void
resolve_needs_the_same_format_and_place(void)
{
   const GLuint other = px_bind_surface(GL_RGB565, 0, 4, 4);
   const GLuint plain = px_bind_surface(GL_RGBA8, 0, 4, 4);
   const GLuint samples = px_bind_surface(GL_RGBA8, 4, 4, 4);

   px_clear_to(PX_GREEN);
   px_blit_over(samples, other, 4, 4, COLOR);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);
   EXPECT_ES_COLORS(0, 0, 0x000000ff);
   px_blit_over(plain, samples, 4, 4, COLOR);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);

   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, plain);
   glBlitFramebuffer(0, 0, 1, 1, 1, 0, 2, 1, COLOR, GL_NEAREST);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);
   px_blit_over(samples, plain, 1, 1, COLOR);
   EXPECT_ES_COLORS(0, 0, PX_GREEN, 0);
}

static void
blit_within_one_buffer_is_refused(void)
{
   px_clear_rect(0, 0, 1, 1, PX_RED);
   glBlitFramebuffer(0, 0, 1, 1, 1, 0, 2, 1, COLOR, GL_NEAREST);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);
   EXPECT_ES_COLORS(0, 0, PX_RED, 0);
}

static void
mipmaps_are_made_for_sized_and_unsized_formats(void)
{
   static const GLubyte texels[] = {0, 0, 20, 0, 254, 0, 20, 254};
   static const struct {
      GLenum format;
      uint32_t made;
   } kinds[] = {{GL_RGBA, 0x7f00147f}, {GL_SRGB8_ALPHA8, 0xbb00147f}};

   px_bind_surface(GL_RGBA8, 0, 1, 1);
   for (size_t i = 0; i < PX_COUNT(kinds); i++) {
      glBindTexture(GL_TEXTURE_2D, 90 + i);
      glTexImage2D(GL_TEXTURE_2D, 0, (GLint)kinds[i].format, 2, 1, 0, GL_RGBA,
                   GL_UNSIGNED_BYTE, texels);
      glGenerateMipmap(GL_TEXTURE_2D);
      glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
                             GL_TEXTURE_2D, 90 + i, 1);
      EXPECT_ES_COLORS(0, 0, kinds[i].made);
   }
}

static void
invalidated_buffer_is_cleared_again(void)
{
   px_bind_surface(GL_RGBA8, 0, 128, 128);
   px_clear_to(PX_RED);
   glInvalidateFramebuffer(GL_FRAMEBUFFER, 1, (GLenum[]){GL_COLOR_ATTACHMENT0});
   glFlush();
   px_clear_to(PX_RED);
   EXPECT_ES_COLORS(127, 127, PX_RED);
}

static const struct px_test gles_tests[] = {
   PX_TEST(clears_and_blits_always_encode_and_decode),
   PX_TEST(linear_blit_filters_light),
   PX_TEST(resolve_needs_the_same_format_and_place),
   PX_TEST(blit_within_one_buffer_is_refused),
   PX_TEST(mipmaps_are_made_for_sized_and_unsized_formats),
   PX_TEST(invalidated_buffer_is_cleared_again),
   {0},
};

const struct px_suite px_suite_surfaces_gles3 = {
   "surfaces-gles3", gles_tests, {.api = PX_API_GLES3}};

/* As the application sees them, in its own memory. */
static uint32_t
color_in_memory(int x, int y)
{
   const unsigned char *bytes =
      px_window_memory(px_test_window()) + (ptrdiff_t)4 * (y * PX_WIDTH + x);

   glFinish();
   return (uint32_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

#define EXPECT_IN_MEMORY(...) PX_EXPECT_ROW(color_in_memory, __VA_ARGS__)

static void
each_call_reaches_the_users_memory(void)
{
   const GLuint samples = px_bind_surface(GL_RGBA8, 4, 4, 4);

   px_fill_samples(0x80000080, 0x3);
   px_blit_over(samples, 0, 1, 1, COLOR);
   EXPECT_IN_MEMORY(0, 0, 0x40000040, 0);
   px_clear_rect(1, 0, 1, 1, PX_GREEN);
   EXPECT_IN_MEMORY(0, 0, 0x40000040, PX_GREEN, 0);
   glAccum(GL_LOAD, 0.25f);
   glAccum(GL_RETURN, 1);
   EXPECT_IN_MEMORY(0, 0, 0x10000010, 0x00400040, 0);
   EXPECT_IN_MEMORY(0, PX_HEIGHT - 1, 0);
}

static void
repeated_clear_covers_what_the_user_wrote(void)
{
   for (int frame = 0; frame < 3; frame++) {
      px_clear_to(PX_BLUE);
      EXPECT_IN_MEMORY(PX_WIDTH - 1, 3, PX_BLUE);
      memset((void *)px_window_memory(px_test_window()), 0x55,
             (size_t)PX_WIDTH * PX_HEIGHT * 4);
   }
}

static void
blits_and_buffer_clears_see_indices_as_red(void)
{
   struct px_window *indexed = px_window_open(&(struct px_window_config){
      PX_PLATFORM_OSMESA, .width = 4, .height = 1, .holds_indices = true});

   if (!indexed)
      exit(1);
   px_load_grey_palette();
   glClearBufferfv(GL_COLOR, 0, (float[]){0x40 / 255.0f, 1, 1, 1});

   const GLuint colors = px_bind_surface(GL_RGBA8, 0, 4, 1);
   px_clear_to(0x99112233);
   px_blit_over(colors, 0, 2, 1, COLOR);
   glFinish();
   PX_EXPECT(memcmp(px_window_memory(indexed), "\x99\x99\x40\x40", 4) == 0);
   px_blit_over(0, colors, 3, 1, COLOR);
   PX_EXPECT_COLORS(1, 0, 0x990000ff, 0x400000ff, 0x99112233);

   PX_EXPECT_EQUAL(glGetError(), GL_NO_ERROR);
   px_window_close(indexed);
   px_window_make_current(px_test_window());
}

static const struct px_test osmesa_tests[] = {
   PX_TEST(each_call_reaches_the_users_memory),
   PX_TEST(repeated_clear_covers_what_the_user_wrote),
   PX_TEST(blits_and_buffer_clears_see_indices_as_red),
   {0},
};

const struct px_suite px_suite_surfaces_osmesa = {
   "surfaces-osmesa", osmesa_tests, {PX_PLATFORM_OSMESA, .accum = true}};
