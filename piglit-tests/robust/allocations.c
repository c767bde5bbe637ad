/* SPDX-License-Identifier: MIT */

/* Fails each allocation of a call in turn. The call must either complete, or
 * raise GL_OUT_OF_MEMORY having changed nothing and then work when repeated.
 */

#include <stdio.h>
#include <string.h>

#include "px_failing.h"
#include "px_robust.h"

/* The bottom row is red but for a green pixel 1. Each call turns pixel 2 green.
 */
struct scenario {
   void (*prepare)(void), (*call)(void);
   enum px_callers callers;
   bool listed;
};

static uint32_t greens[128 * 128];

static void
draw(void)
{
   glDrawPixels(1, 1, PX_WORDS, greens);
}

static void
draw_from_buffer(void)
{
   glDrawPixels(1, 1, PX_WORDS, NULL);
}

/* Takes several blocks of scene memory. */
static void
draw_in_bands(void)
{
   glDrawPixels(128, 128, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, greens);
}

static void
bitmap(void)
{
   px_draw_solid_bitmap(1, 1);
}

static void
copy(void)
{
   glCopyPixels(1, 0, 2, 1, GL_COLOR);
}

static void
magnify(void)
{
   glPixelZoom(2, 2);
}

static void
bind_buffer(void)
{
   glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 1);
   glBufferData(GL_PIXEL_UNPACK_BUFFER, 4, greens, GL_STATIC_DRAW);
}

static void
start_a_scene(void)
{
   glPixelZoom(0.4f, 0.125f);
   px_set_color(PX_RED);
   glRectf(0.9f, 0.9f, 1, 1);
}

static void
attach_second_buffer(void)
{
   glBindTexture(GL_TEXTURE_2D, 99);
   glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGB565, PX_WIDTH, PX_HEIGHT);
   glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, 99, 0);
   glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
}

/* Mesa compiles the shaders here, and the sheet is one for floats. */
static void
warm_up_the_fallback(void)
{
   px_enable_plain_program();
   glDrawPixels(1, 1, GL_RGBA, GL_FLOAT, (float[]){1, 0, 0, 1});
}

static void
paint_row(void)
{
   glClearColor(1, 0, 0, 1);
   glClear(GL_COLOR_BUFFER_BIT);
   px_clear_rect(1, 0, 1, 1, PX_GREEN);
   px_set_color(PX_GREEN);
   glWindowPos2i(2, 0);
   glFinish();
}

/* Mesa makes its own state objects here, for a call that shows nowhere. */
static void
validate_state(void)
{
   glCopyPixels(-9, -9, 1, 1, GL_COLOR);
}

/* Returns whether an allocation was failed; `spared` may be more than occur. */
static bool
attempt(const struct scenario *s, unsigned spared, GLenum *error)
{
   if (s->listed)
      glNewList(1, GL_COMPILE);
   px_start_failing(s->callers, spared);
   s->call();

   const bool failed = px_stop_failing();
   if (s->listed) {
      glEndList();
      glCallList(1);
   }
   *error = glGetError();
   return failed;
}

static void
fail_each_allocation(struct scenario s)
{
   unsigned failures = 0, errors = 0;

   for (size_t i = 0; i < PX_COUNT(greens); i++)
      greens[i] = PX_GREEN;

   for (bool failed = true; failed; failures += failed) {
      struct px_window *window = px_open_cleared(NULL);
      GLenum error;

      px_bind_texture_framebuffer(GL_RGBA8);
      paint_row();
      if (s.prepare)
         s.prepare();
      validate_state();

      failed = attempt(&s, failures, &error);
      if (error) {
         PX_EXPECT(failed && error == GL_OUT_OF_MEMORY);
         PX_EXPECT_COLORS(0, 0, PX_RED, PX_GREEN, PX_RED, PX_RED);
         attempt(&s, ~0u, &error);
         PX_EXPECT_EQUAL(error, GL_NO_ERROR);
         errors++;
      }
      PX_EXPECT_COLORS(0, 0, PX_RED, PX_GREEN, PX_GREEN);
      if (s.call == draw_in_bands)
         PX_EXPECT_COLORS(52, PX_HEIGHT - 1, PX_GREEN, PX_RED);
      px_window_close(window);
   }
   printf("%u allocations failed, and %u raised the error\n", failures, errors);
   PX_EXPECT(errors > 0);
}

#define SCENARIO(name, ...)                                                    \
   static void name(void)                                                      \
   {                                                                           \
      fail_each_allocation((struct scenario){__VA_ARGS__});                    \
   }

SCENARIO(draw_survives, NULL, draw, PX_ALL_CALLERS)
SCENARIO(draw_from_a_buffer_survives, bind_buffer, draw_from_buffer,
         PX_ALL_CALLERS)
SCENARIO(draw_to_two_buffers_survives, attach_second_buffer, draw,
         PX_ALL_CALLERS)
SCENARIO(queued_draw_survives, start_a_scene, draw_in_bands, PX_ALL_CALLERS)
SCENARIO(bitmap_survives, NULL, bitmap, PX_ALL_CALLERS)
SCENARIO(copy_survives, NULL, copy, PX_ALL_CALLERS)
SCENARIO(overlapping_zoomed_copy_survives, magnify, copy, PX_ALL_CALLERS)
SCENARIO(listed_draw_survives, NULL, draw, PX_ALL_CALLERS, true)
SCENARIO(listed_bitmap_survives, NULL, bitmap, PX_ALL_CALLERS, true)
SCENARIO(first_shaded_draw_survives, px_enable_plain_program, draw,
         PX_OWN_CALLERS)
SCENARIO(first_shaded_bitmap_survives, px_enable_plain_program, bitmap,
         PX_OWN_CALLERS)
SCENARIO(later_shaded_draw_survives, warm_up_the_fallback, draw, PX_OWN_CALLERS)

static void
draw_over_all(uint32_t color)
{
   glWindowPos2i(0, 0);
   glPixelZoom(PX_LARGE_PX, PX_LARGE_PX);
   glDrawPixels(1, 1, PX_WORDS, &color);
}

/* With its shaders compiled, llvmpipe needs memory only for the vertices, the
 * scene and the commands of many tiles.
 */
static void
shaded_draw_is_whole_or_refused(void)
{
   struct px_window *window = px_open_cleared(NULL);
   unsigned failures = 0;

   px_attach_new_texture(99, GL_RGBA8, PX_LARGE_PX, PX_LARGE_PX);
   px_enable_plain_program();
   for (bool failed = true; failed; failures += failed) {
      for (int i = 0; i < 4; i++) {
         draw_over_all(PX_RED);
         glFinish();
      }

      px_start_failing(PX_ALL_CALLERS, failures);
      draw_over_all(PX_GREEN);
      failed = px_stop_failing();

      const uint32_t color = px_was_refused(failed) ? PX_RED : PX_GREEN;
      for (int corner = 0; corner < 4; corner++) {
         PX_EXPECT_COLORS(corner % 2 * (PX_LARGE_PX - 1),
                          corner / 2 * (PX_LARGE_PX - 1), color);
      }
   }
   px_report_failures(failures);
   px_window_close(window);
}

/* The image is large enough to be read on several threads. */
static void
read_survives(void)
{
   static float reds[1024 * 1024];
   unsigned failures = 0;

   for (bool failed = true; failed; failures += failed) {
      struct px_window *window = px_open_cleared(NULL);

      px_bind_texture_framebuffer(GL_RGBA8);
      glBindTexture(GL_TEXTURE_2D, 99);
      glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 1024, 1024);
      glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 99, 0);
      paint_row();
      validate_state();
      memset(reds, 0, sizeof(reds));

      px_start_failing(PX_ALL_CALLERS, failures);
      glReadPixels(0, 0, 1024, 1024, GL_RED, GL_FLOAT, reds);
      failed = px_stop_failing();

      const bool refused = px_was_refused(failed);
      size_t written = 0;
      for (size_t i = 0; i < PX_COUNT(reds); i++)
         written += reds[i] == 1;
      PX_EXPECT_EQUAL(written, refused ? 0 : PX_COUNT(reds) - 1);
      PX_EXPECT_COLORS(0, 0, PX_RED, PX_GREEN);
      px_window_close(window);
   }
   px_report_failures(failures);
}

/* These set rows aside, and call on other threads. */
static void
large_overlapping_copies_survive(void)
{
   unsigned total = 0;

   for (int zoom = 1; zoom <= 2; zoom++) {
      unsigned failures = 0;

      for (bool failed = true; failed; failures += failed) {
         struct px_window *window = px_open_cleared(NULL);

         px_attach_new_texture(99, GL_RGBA8, PX_LARGE_PX, PX_LARGE_PX);
         px_number_rows();
         glFinish();
         px_start_failing(PX_ALL_CALLERS, failures);
         px_move_rows(zoom);
         failed = px_stop_failing();

         const bool refused = px_was_refused(failed);
         PX_EXPECT_EQUAL(px_count_wrong_rows(refused ? 0 : zoom), 0);
         px_window_close(window);
      }
      total += failures;
   }
   px_report_failures(total);
}

static void
draw_shaded(void)
{
   glEnable(GL_FRAGMENT_PROGRAM_ARB);
   draw();
   glDisable(GL_FRAGMENT_PROGRAM_ARB);
}

/* Commands for this many tiles take several blocks of scene memory. Both kinds
 * of clear are pending, and the stencil bits beside the depth must stay.
 */
static void
leave_a_clear_pending(void)
{
   px_attach_new_texture(98, GL_RGBA8, 1280, 1024);
   glBindRenderbufferEXT(GL_RENDERBUFFER, 1);
   glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH24_STENCIL8, 1280, 1024);
   glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT,
                             GL_RENDERBUFFER, 1);
   glPixelZoom(1280, 1024);
   glDrawPixels(1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &(GLubyte){7});
   glPixelZoom(1, 1);
   glFinish();

   px_set_color(PX_GREEN);
   glWindowPos2i(2, 0);
   glClearColor(1, 0, 0, 1);
   glClearDepth(0.25);
   glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

static void
expect_a_pending_clear_to_survive(void (*call)(void), enum px_callers callers)
{
   unsigned failures = 0;

   greens[0] = PX_GREEN;
   for (bool failed = true; failed; failures += failed) {
      struct px_window *window = px_open_cleared(NULL);

      px_enable_plain_program();
      glDisable(GL_FRAGMENT_PROGRAM_ARB);
      leave_a_clear_pending();
      px_start_failing(callers, failures);
      call();
      failed = px_stop_failing();

      const bool refused = px_was_refused(failed);
      PX_EXPECT_COLORS(1, 0, PX_RED,
                       refused || call == glFlush ? PX_RED : PX_GREEN);
      PX_EXPECT_COLORS(1279, 1023, PX_RED);
      PX_EXPECT_DEPTHS(1279, 1023, 250);
      PX_EXPECT_STENCILS(1279, 1023, 7);
      px_window_close(window);
   }
   px_report_failures(failures);
}

static void
pending_clear_survives_a_draw(void)
{
   expect_a_pending_clear_to_survive(draw, PX_ALL_CALLERS);
}

static void
pending_clear_survives_a_shaded_draw(void)
{
   expect_a_pending_clear_to_survive(draw_shaded, PX_OWN_CALLERS);
}

static void
pending_clear_survives_a_flush(void)
{
   expect_a_pending_clear_to_survive(glFlush, PX_ALL_CALLERS);
}

static void
context_is_refused_cleanly(void)
{
   const struct px_window_config config = {.width = 1, .height = 1};
   unsigned failures = 0;

   for (bool failed = true; failed; failures += failed) {
      px_start_failing(PX_OWN_CALLERS, failures);
      struct px_window *window = px_window_open(&config);
      failed = px_stop_failing();

      PX_EXPECT_EQUAL(!window, failed);
      if (window) {
         px_draw_color(0, 0, PX_GREEN);
         PX_EXPECT_COLORS(0, 0, PX_GREEN);
      }
      px_window_close(window);
   }
   px_report_failures(failures);
}

static const struct px_test tests[] = {
   PX_TEST(draw_survives),
   PX_TEST(draw_from_a_buffer_survives),
   PX_TEST(draw_to_two_buffers_survives),
   PX_TEST(queued_draw_survives),
   PX_TEST(bitmap_survives),
   PX_TEST(copy_survives),
   PX_TEST(overlapping_zoomed_copy_survives),
   PX_TEST(listed_draw_survives),
   PX_TEST(listed_bitmap_survives),
   PX_TEST(first_shaded_draw_survives),
   PX_TEST(first_shaded_bitmap_survives),
   PX_TEST(later_shaded_draw_survives),
   PX_TEST(shaded_draw_is_whole_or_refused),
   PX_TEST(read_survives),
   PX_TEST(large_overlapping_copies_survive),
   PX_TEST(pending_clear_survives_a_draw),
   PX_TEST(pending_clear_survives_a_shaded_draw),
   PX_TEST(pending_clear_survives_a_flush),
   PX_TEST(context_is_refused_cleanly),
   {0},
};

static const struct px_capped_suite suite = {"allocations", tests, 30, 512};

const struct px_capped_suite *const px_capped_suites[] = {
   &suite, &px_suite_texture_allocations, &px_suite_surface_allocations, NULL};
