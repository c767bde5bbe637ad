/* SPDX-License-Identifier: MIT */

/* What the driver needs of llvmpipe's scenes, where llvmpipe alone falls short.
 */

#include "px_robust.h"

enum {
   SLOW = 50,
   TARGET
};

static void
draw_lower_triangle(uint32_t color)
{
   px_set_color(color);
   glBegin(GL_TRIANGLES);
   glVertex2f(-1, -1);
   glVertex2f(1, -1);
   glVertex2f(-1, 1);
   glEnd();
}

/* Leaves llvmpipe's threads with some tens of milliseconds of work, on a
 * framebuffer that suits its linear rasteriser. Rectangles would go to the
 * kernels.
 */
static void
keep_the_threads_busy(GLuint framebuffer)
{
   glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
   glViewport(0, 0, PX_LARGE_PX, PX_LARGE_PX);
   glEnable(GL_BLEND);
   glBlendFunc(GL_DST_COLOR, GL_SRC_COLOR);
   for (int i = 0; i < 80; i++)
      draw_lower_triangle(PX_BLUE);
   glDisable(GL_BLEND);
   glFlush();
}

static void
queue_a_pixel(void)
{
   px_draw_color(0, 0, PX_GREEN);
}

static void
count_nothing(void)
{
   /* A pixel call that shows nowhere still binds the framebuffer. */
   glCopyPixels(-9, -9, 1, 1, GL_COLOR);
   glBeginQuery(GL_PRIMITIVES_GENERATED, 1);
   glEndQuery(GL_PRIMITIVES_GENERATED);
}

/* The linear rasteriser takes every pixel to be four bytes. */
static void
expect_a_triangle_to_follow(void (*start_scene)(void))
{
   static const GLenum formats[] = {GL_R8, GL_RGB565, GL_RGBA16, GL_RGBA32F};
   const GLuint slow =
      px_attach_new_texture(SLOW, GL_RGBA8, PX_LARGE_PX, PX_LARGE_PX);

   for (size_t i = 0; i < PX_COUNT(formats); i++) {
      const GLuint target = px_attach_new_texture(TARGET, formats[i], 256, 256);

      keep_the_threads_busy(slow);
      glBindFramebuffer(GL_FRAMEBUFFER, target);
      start_scene();
      draw_lower_triangle(PX_RED);
      PX_EXPECT_COLORS(0, 0, PX_RED, PX_RED, PX_RED);
      PX_EXPECT_COLORS(130, 130, PX_RED, PX_RED, PX_RED);
   }
}

static void
scene_that_a_pixel_call_starts_suits_its_framebuffer(void)
{
   expect_a_triangle_to_follow(queue_a_pixel);
}

static void
scene_that_a_query_starts_suits_its_framebuffer(void)
{
   expect_a_triangle_to_follow(count_nothing);
}

/* Of two scenes, the first samples a texture and the second draws into it. */
static void
read_waits_for_a_writer_behind_a_reader(void)
{
   const GLuint slow =
      px_attach_new_texture(SLOW, GL_RGBA8, PX_LARGE_PX, PX_LARGE_PX);
   const GLuint target = px_attach_new_texture(TARGET, GL_RGBA8, 4, 4);

   for (uint32_t color = 0x102030ff; color < 0x102034ff; color += 0x100) {
      glFinish();
      glEnable(GL_TEXTURE_2D);
      keep_the_threads_busy(slow);
      glDisable(GL_TEXTURE_2D);

      glBindFramebuffer(GL_FRAMEBUFFER, target);
      px_draw_color(0, 0, color);
      glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
      PX_EXPECT_COLORS(0, 0, color);
   }
}

/* The rows are queued, but a copy never is. */
static void
direct_call_waits_for_a_flushed_scene(void)
{
   keep_the_threads_busy(
      px_attach_new_texture(SLOW, GL_RGBA8, PX_LARGE_PX, PX_LARGE_PX));
   px_number_rows();
   glFlush();
   px_move_rows(1);
   PX_EXPECT_EQUAL(px_count_wrong_rows(1), 0);
}

static const struct px_test tests[] = {
   PX_TEST(scene_that_a_pixel_call_starts_suits_its_framebuffer),
   PX_TEST(scene_that_a_query_starts_suits_its_framebuffer),
   PX_TEST(read_waits_for_a_writer_behind_a_reader),
   PX_TEST(direct_call_waits_for_a_flushed_scene),
   {0},
};

const struct px_capped_suite px_suite_scenes = {"scenes", tests, 30, 512};
