/* SPDX-License-Identifier: MIT */

/* Small calls may wait in the rasteriser's queue. Nothing may see them missing,
 * or out of order with the geometry around them.
 */

#include <string.h>
#include <sys/resource.h>

#include "px_directed.h"

#define EXPECTED_ROW PX_RED, PX_GREEN, PX_BLUE, PX_WHITE

/* Leaves EXPECTED_ROW at (0, 0), with no reason for GL to have drawn it yet. */
static void
queue_row(void)
{
   px_fill_window(0x808080ff);
   px_draw_color(0, 0, PX_WHITE);
   px_fill_window(PX_RED);
   px_draw_color(1, 0, PX_GREEN);
   px_set_color(PX_BLUE);
   glWindowPos2i(2, 0);
   px_draw_solid_bitmap(2, 1);
   px_set_color(PX_WHITE);
   glRectf(-1 + 3 * 2.0f / PX_WIDTH, -1, 1, 1);
}

static void
expect_row_in_texture(GLuint texture)
{
   static const uint32_t expected[] = {EXPECTED_ROW};
   uint32_t texels[PX_HEIGHT][PX_WIDTH] = {{0}};

   glGetTextureImage(texture, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                     sizeof(texels), texels);
   for (size_t x = 0; x < PX_COUNT(expected); x++)
      PX_EXPECT_EQUAL(texels[0][x], expected[x]);
}

/* Returns a texture whose framebuffer has the row queued, and is still bound.
 */
static GLuint
queue_row_in_texture(void)
{
   const GLuint texture = px_bind_texture_framebuffer(GL_RGBA8);

   queue_row();
   return texture;
}

static void
read_sees_queued_calls(void)
{
   queue_row();
   PX_EXPECT_COLORS(0, 0, EXPECTED_ROW);
}

static void
copy_sees_queued_calls(void)
{
   queue_row();
   glWindowPos2i(10, 5);
   glCopyPixels(0, 0, 4, 1, GL_COLOR);
   px_draw_color(0, 0, 0);
   PX_EXPECT_COLORS(10, 5, EXPECTED_ROW);
}

static void
texture_download_sees_queued_calls(void)
{
   expect_row_in_texture(queue_row_in_texture());
}

static void
copy_to_texture_sees_queued_calls(void)
{
   const GLuint texture = px_bind_texture_framebuffer(GL_RGBA8);

   glBindFramebuffer(GL_FRAMEBUFFER, 0);
   queue_row();
   glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 4, 1);
   expect_row_in_texture(texture);
}

static void
blit_sees_queued_calls(void)
{
   queue_row_in_texture();
   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
   glBlitFramebuffer(0, 0, 4, 1, 0, 0, 4, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
   glBindFramebuffer(GL_FRAMEBUFFER, 0);
   PX_EXPECT_COLORS(0, 0, EXPECTED_ROW);
}

/* Paints the window with texel (1, 0) of the bound texture. */
static void
sample_second_texel(void)
{
   glBindFramebuffer(GL_FRAMEBUFFER, 0);
   glEnable(GL_TEXTURE_2D);
   glTexCoord2f(1.5f / PX_WIDTH, 0.5f / PX_HEIGHT);
   px_fill_window(PX_WHITE);
}

static void
sampled_texture_sees_queued_calls(void)
{
   queue_row_in_texture();
   sample_second_texel();
   PX_EXPECT_COLORS(9, 9, PX_GREEN);
}

static void
textured_bitmap_sees_queued_calls(void)
{
   queue_row_in_texture();
   glBindFramebuffer(GL_FRAMEBUFFER, 0);
   glEnable(GL_TEXTURE_2D);
   glTexCoord2f(2.5f / PX_WIDTH, 0.5f / PX_HEIGHT);
   glWindowPos2i(0, 0);
   px_draw_solid_bitmap(1, 1);
   PX_EXPECT_COLORS(0, 0, PX_BLUE);
}

static void
draw_waits_for_triangles_that_sample_its_target(void)
{
   GLint framebuffer;

   queue_row_in_texture();
   glGetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &framebuffer);
   sample_second_texel();
   glDisable(GL_TEXTURE_2D);
   glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
   px_draw_color(1, 0, PX_RED);
   glBindFramebuffer(GL_FRAMEBUFFER, 0);
   PX_EXPECT_COLORS(9, 9, PX_GREEN);
}

static void
texture_upload_comes_after_queued_calls(void)
{
   queue_row_in_texture();
   glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 0, 1, 1, GL_RGBA,
                   GL_UNSIGNED_INT_8_8_8_8, &(uint32_t){0x11223344});
   PX_EXPECT_COLORS(0, 0, PX_RED, 0x11223344, PX_BLUE);
}

static void
clear_comes_after_queued_calls(void)
{
   queue_row();
   glClear(GL_COLOR_BUFFER_BIT);
   px_draw_color(3, 0, PX_RED);
   PX_EXPECT_COLORS(0, 0, 0, 0, 0, PX_RED);
}

static void
image_over_a_pending_clear_leaves_the_rest_cleared(void)
{
   static uint32_t image[PX_HEIGHT][PX_WIDTH];

   memset(image, 0x40, sizeof(image));
   glClearColor(0, 1, 0, 1);
   glClearDepth(0.25);
   glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
   glDrawPixels(PX_WIDTH, PX_HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, image);
   PX_EXPECT_COLORS(0, 0, 0x40404040);
   PX_EXPECT_DEPTHS(0, 0, 250);

   glClear(GL_COLOR_BUFFER_BIT);
   glColorMask(GL_TRUE, GL_FALSE, GL_TRUE, GL_TRUE);
   glDrawPixels(PX_WIDTH, PX_HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, image);
   PX_EXPECT_COLORS(0, 0, 0x40ff4040);
}

static void
query_counts_only_the_queued_calls_inside_it(void)
{
   queue_row();
   px_begin_counting();
   px_fill_window(PX_RED);
   glWindowPos2i(0, 0);
   px_draw_solid_bitmap(5, 3);
   px_draw_color(0, 0, PX_RED);
   PX_EXPECT_EQUAL(px_end_counting(), PX_WIDTH * PX_HEIGHT + 15 + 1);
}

/* The other context is opened first, since that may finish everything. */
static void
expect_row_in_other_context(bool by_fence)
{
   struct px_window *other = px_open_sharing_window();
   GLsync fence = NULL;

   px_window_make_current(px_test_window());

   const GLuint texture = queue_row_in_texture();
   if (by_fence) {
      fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
      glFlush();
   } else {
      glFinish();
   }
   px_window_make_current(other);
   if (by_fence)
      PX_EXPECT(glClientWaitSync(fence, 0, UINT64_MAX) != GL_WAIT_FAILED);
   expect_row_in_texture(texture);
   px_window_close(other);
   px_window_make_current(px_test_window());
}

static void
other_context_sees_queued_calls_after_a_fence(void)
{
   expect_row_in_other_context(true);
}

static void
other_context_sees_queued_calls_after_a_finish(void)
{
   expect_row_in_other_context(false);
}

static void
queued_calls_outlive_their_memory_and_state(void)
{
   GLubyte indices[] = {1, 2};
   GLuint buffer;

   px_fill_window(0);
   px_load_grey_palette();
   glDrawPixels(2, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, indices);
   indices[0] = 3;
   indices[1] = 4;

   glGenBuffers(1, &buffer);
   glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
   glBufferData(GL_PIXEL_UNPACK_BUFFER, 2, indices, GL_STREAM_DRAW);
   glWindowPos2i(2, 0);
   glDrawPixels(2, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, NULL);
   glBufferSubData(GL_PIXEL_UNPACK_BUFFER, 0, 2, "\x70\x70");
   glDeleteBuffers(1, &buffer);

   glNewList(1, GL_COMPILE);
   px_draw_solid_bitmap(1, 1);
   glEndList();
   px_set_color(0x050505ff);
   glWindowPos2i(4, 0);
   glCallList(1);
   glDeleteLists(1, 1);

   glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 1, &(float){1});
   PX_EXPECT_REDS(0, 0, 1, 2, 3, 4, 5);
}

/* Every bias is a new plan: more of them than a cache is likely to keep. */
static void
queued_calls_outlive_their_cached_plans(void)
{
   px_fill_window(0);
   for (int i = 0; i < PX_WIDTH * PX_HEIGHT; i++) {
      const int row = i / 256;

      glPixelTransferf(GL_RED_BIAS, (float)(i % 256) / 255);
      glPixelTransferf(GL_GREEN_BIAS, (float)row / 255);
      px_draw_color(i % PX_WIDTH, i / PX_WIDTH, 0);
   }
   for (uint32_t i = 0; i < PX_WIDTH * PX_HEIGHT; i++)
      PX_EXPECT_COLORS(i % PX_WIDTH, i / PX_WIDTH,
                       i % 256 << 24 | i / 256 << 16);
}

static long
peak_memory_KiB(void)
{
   struct rusage usage;

   getrusage(RUSAGE_SELF, &usage);
   return usage.ru_maxrss;
}

/* 600 MiB of pixels go by, with nothing that asks for a result. */
static void
queue_is_bounded_in_memory(void)
{
   static uint32_t icon[PX_HEIGHT * 16];

   px_fill_window(0);
   glFinish();

   const long before_KiB = peak_memory_KiB();
   for (uint32_t i = 1; i <= 600 * 1024; i++) {
      if (i % 64 == 1)
         glRectf(0, 0, 0.1f, 0.5f);
      icon[0] = i;
      glDrawPixels(16, PX_HEIGHT, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, icon);
   }
   PX_EXPECT_COLORS(0, 0, 600 * 1024);
   PX_EXPECT(peak_memory_KiB() - before_KiB < 300L * 1024);
}

static const struct px_test tests[] = {
   PX_TEST(read_sees_queued_calls),
   PX_TEST(copy_sees_queued_calls),
   PX_TEST(texture_download_sees_queued_calls),
   PX_TEST(copy_to_texture_sees_queued_calls),
   PX_TEST(blit_sees_queued_calls),
   PX_TEST(sampled_texture_sees_queued_calls),
   PX_TEST(textured_bitmap_sees_queued_calls),
   PX_TEST(draw_waits_for_triangles_that_sample_its_target),
   PX_TEST(texture_upload_comes_after_queued_calls),
   PX_TEST(clear_comes_after_queued_calls),
   PX_TEST(image_over_a_pending_clear_leaves_the_rest_cleared),
   PX_TEST(query_counts_only_the_queued_calls_inside_it),
   PX_TEST(other_context_sees_queued_calls_after_a_fence),
   PX_TEST(other_context_sees_queued_calls_after_a_finish),
   PX_TEST(queued_calls_outlive_their_memory_and_state),
   PX_TEST(queued_calls_outlive_their_cached_plans),
   PX_TEST(queue_is_bounded_in_memory),
   {0},
};

const struct px_suite px_suite_order = {"order", tests};
