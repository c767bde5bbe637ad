/* SPDX-License-Identifier: MIT */

/* Multisampled X windows and accumulation buffers. Each test opens the window
 * that it needs.
 */

#include <GL/glx.h>
#include <X11/Xutil.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "px_surfaces.h"

/* Three tiles by two, the last of each partial. */
#define WIDE 150
#define HIGH 100

static struct px_window *window;

static void
open_window(struct px_window_config config)
{
   config.platform = PX_PLATFORM_GLX;
   config.double_buffered = true;
   config.width = WIDE;
   config.height = HIGH;
   window = px_window_open(&config);
   if (!window)
      exit(1);
   glClear(PX_ALL_BUFFERS | GL_ACCUM_BUFFER_BIT);
}

static void
close_window(void)
{
   PX_EXPECT_EQUAL(glGetError(), GL_NO_ERROR);
   px_window_close(window);
}

/* The screen has no alpha, so this gives 1 for it. */
static uint32_t
screen_color_at(int x, int y)
{
   XImage *image = XGetImage(glXGetCurrentDisplay(), px_window_xid(window), x,
                             HIGH - 1 - y, 1, 1, AllPlanes, ZPixmap);

   if (!image)
      exit(1);

   const uint32_t pixel = XGetPixel(image, 0, 0);
   XDestroyImage(image);
   return pixel << 8 | 0xff;
}

#define EXPECT_ON_SCREEN(...) PX_EXPECT_ROW(screen_color_at, __VA_ARGS__)

/* Red 254 in half of the samples of the top right quarter, over blue. */
static void
draw_frame(void)
{
   px_clear_to(PX_BLUE);
   glViewport(WIDE / 2, HIGH / 2, WIDE / 2, HIGH / 2);
   px_fill_samples(0xfe00ffff, 0x5);
   px_draw_color(1, 2, PX_GREEN);
}

static void
expect_frame(void)
{
   EXPECT_ON_SCREEN(0, 2, PX_BLUE, PX_GREEN, PX_BLUE);
   EXPECT_ON_SCREEN(WIDE / 2 - 1, HIGH - 1, PX_BLUE, 0x7f00ffff);
   EXPECT_ON_SCREEN(WIDE - 1, HIGH / 2 - 1, PX_BLUE);
}

static void
swap_shows_the_mean_of_the_samples(void)
{
   open_window((struct px_window_config){.samples = 4});
   draw_frame();
   px_window_swap(window);
   expect_frame();
   close_window();
}

/* GL leaves a swap's resolve open. llvmpipe decodes nothing. */
static void
swap_under_srgb_shows_the_mean_of_what_is_stored(void)
{
   for (int i = 0; i < 4; i++) {
      open_window((struct px_window_config){.samples = 4, .srgb = i & 1});
      draw_frame();
      (i & 2 ? glEnable : glDisable)(GL_FRAMEBUFFER_SRGB);
      px_window_swap(window);
      expect_frame();
      close_window();
   }
}

/* Three samples of 255 and one of 8, 12 or 40, less the light of 224, encode to
 * 16.05, 16.79 and 25.30. A mean that was encoded first would give 21 each
 * time.
 */
static void
copy_blends_the_unrounded_mean_of_light(void)
{
   open_window((struct px_window_config){.samples = 4, .srgb = true});
   px_clear_to(0xffffffff);
   px_fill_samples(0x080c28ff, 0x1);
   px_clear_rect(8, 0, 8, 8, 0xe0e0e000);
   glEnable(GL_FRAMEBUFFER_SRGB);
   glEnable(GL_BLEND);
   glBlendFunc(GL_ONE, GL_ONE);
   glBlendEquation(GL_FUNC_SUBTRACT);
   glWindowPos2i(10, 2);
   glCopyPixels(2, 2, 1, 1, GL_COLOR);
   glDisable(GL_FRAMEBUFFER_SRGB);
   PX_EXPECT_COLORS(10, 2, 0x101119ff);
   close_window();
}

static void
flush_shows_the_samples_of_the_front_buffer(void)
{
   open_window((struct px_window_config){.samples = 4});
   glDrawBuffer(GL_FRONT);
   draw_frame();
   glFinish();
   expect_frame();
   close_window();
}

/* Each frame clears to the same colour, and draws in another tile. */
static void
nothing_of_an_earlier_frame_stays(void)
{
   for (int samples = 0; samples <= 4; samples += 4) {
      open_window((struct px_window_config){.samples = samples});
      for (int frame = 0; frame < 6; frame++) {
         const int drawn = frame % 3;

         px_clear_to(PX_BLUE);
         glViewport(64 * drawn, 0, 8, 8);
         px_fill_window(PX_RED);
         px_window_swap(window);
         for (int tile = 0; tile < 3; tile++)
            EXPECT_ON_SCREEN(64 * tile + 1, 1,
                             tile == drawn ? PX_RED : PX_BLUE);
      }
      close_window();
   }
}

static void
clear_fills_a_resized_window(void)
{
   open_window((struct px_window_config){.samples = 4});
   for (int width = WIDE; width < WIDE + 200; width += 70) {
      XResizeWindow(glXGetCurrentDisplay(), px_window_xid(window), width, HIGH);
      XSync(glXGetCurrentDisplay(), False);
      px_window_swap(window);
      px_clear_to(PX_BLUE);
      px_window_swap(window);
      EXPECT_ON_SCREEN(width - 1, 0, PX_BLUE);
   }
   close_window();
}

/* One call between flushes, so that each must mark the buffer dirty itself. */
static void
each_call_on_the_front_buffer_shows_after_a_flush(void)
{
   open_window((struct px_window_config){.accum = true});
   px_clear_to(PX_GREEN);
   glAccum(GL_LOAD, 1);
   glDrawBuffer(GL_FRONT);
   px_clear_to(PX_BLUE);
   glFlush();
   EXPECT_ON_SCREEN(0, 0, PX_BLUE);

   px_clear_rect(1, 0, 1, 1, PX_RED);
   glFlush();
   EXPECT_ON_SCREEN(0, 0, PX_BLUE, PX_RED, PX_BLUE);

   glBlitFramebuffer(0, 0, 4, 4, 2, 0, 3, 1, GL_COLOR_BUFFER_BIT, GL_LINEAR);
   glFlush();
   EXPECT_ON_SCREEN(0, 0, PX_BLUE, PX_RED, PX_GREEN, PX_BLUE);

   glAccum(GL_RETURN, 1);
   glFlush();
   EXPECT_ON_SCREEN(0, 0, PX_GREEN, PX_GREEN);
   close_window();
}

static void
accumulate_halves(void)
{
   px_clear_to(100u << 24);
   glAccum(GL_LOAD, 0.5f);
   px_fill_window(200u << 24);
   glAccum(GL_ACCUM, 0.5f);
   glAccum(GL_RETURN, 1);
}

static void
accumulation_decodes_srgb_only_when_asked(void)
{
   open_window((struct px_window_config){.accum = true});
   accumulate_halves();
   PX_EXPECT_REDS(0, 0, 150);

   /* The mean of the light of 100 and 200 is that of 160. */
   px_clear_to(100u << 24);
   glEnable(GL_FRAMEBUFFER_SRGB);
   glAccum(GL_LOAD, 0.5f);
   glDisable(GL_FRAMEBUFFER_SRGB);
   px_clear_to(200u << 24);
   glEnable(GL_FRAMEBUFFER_SRGB);
   glAccum(GL_ACCUM, 0.5f);
   glAccum(GL_RETURN, 1);
   PX_EXPECT_REDS(0, 0, 160);
   close_window();
}

static void
accumulation_keeps_its_order_with_geometry(void)
{
   open_window((struct px_window_config){.accum = true});
   px_begin_counting();
   accumulate_halves();
   px_draw_color(1, 0, PX_RED);
   glAccum(GL_MULT, 0.5f);
   glAccum(GL_ACCUM, 0.5f);
   px_fill_window(0);
   glAccum(GL_RETURN, 0.8f);
   px_draw_color(2, 0, 0);
   PX_EXPECT_EQUAL(px_end_counting(), 2 * WIDE * HIGH + 2);
   PX_EXPECT_REDS(0, 0, 120, 162, 0, 120);
   close_window();
}

static void
call_each_operation(void)
{
   glClearAccum(0, 0, 1, 0);
   glClear(GL_ACCUM_BUFFER_BIT);
   glAccum(GL_LOAD, 1);
   glAccum(GL_ACCUM, 1);
   glAccum(GL_MULT, 0.5f);
   glAccum(GL_ADD, 0.25f);
   glAccum(GL_RETURN, 1);
}

static void
modes_and_errors_stop_accumulation(void)
{
   open_window((struct px_window_config){.accum = true});
   px_clear_to(PX_GREEN);
   glAccum(GL_LOAD, 1);
   px_clear_to(PX_RED);

   px_begin_condition(false, GL_QUERY_WAIT);
   call_each_operation();
   glEndConditionalRender();
   glEnable(GL_RASTERIZER_DISCARD);
   call_each_operation();
   glDisable(GL_RASTERIZER_DISCARD);
   PX_EXPECT_EQUAL(glGetError(), GL_NO_ERROR);

   glAccum(GL_CLEAR, 1);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_ENUM);
   px_bind_surface(GL_RGBA8, 0, 1, 1);
   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
   glAccum(GL_LOAD, 1);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);

   glBindFramebuffer(GL_FRAMEBUFFER, 0);
   PX_EXPECT_COLORS(0, 0, PX_RED);
   glAccum(GL_RETURN, 1);
   PX_EXPECT_COLORS(0, 0, PX_GREEN);
   close_window();
}

static void
accumulation_without_colour_buffers_does_no_harm(void)
{
   open_window((struct px_window_config){.accum = true});
   px_clear_to(PX_RED);
   glDrawBuffer(GL_NONE);
   glReadBuffer(GL_NONE);
   call_each_operation();

   /* GL may or may not refuse to read from no buffer. */
   const GLenum error = glGetError();
   PX_EXPECT(!error || error == GL_INVALID_OPERATION);
   glReadBuffer(GL_BACK);
   PX_EXPECT_COLORS(0, 0, PX_RED);
   close_window();
}

static FILE *printed;

static void
call_each_with_stats(void)
{
   dup2(fileno(printed), STDERR_FILENO);
   setenv("PIXELPIPE_DEBUG", "strict,stats", true);
   open_window((struct px_window_config){.accum = true});
   px_clear_rect(0, 0, 9, 9, PX_RED);
   glBlitFramebuffer(0, 0, 9, 9, 20, 20, 40, 40, GL_COLOR_BUFFER_BIT,
                     GL_LINEAR);
   glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, 8, 8, 0);
   glGenerateMipmap(GL_TEXTURE_2D);
   call_each_operation();
   close_window();
}

static void
stats_name_each_call(void)
{
   static const char *const rows[] = {"\n  blit ", "\n  clear ", "\n  mipmap ",
                                      "\n  accum ", " 0 fallbacks"};
   static char text[1 << 14];

   printed = tmpfile();
   if (!printed)
      exit(1);
   PX_EXPECT_EQUAL(px_run_in_child(call_each_with_stats), 0);
   PX_EXPECT(!fseek(printed, 0, SEEK_SET) &&
             fread(text, 1, sizeof(text) - 1, printed));
   for (size_t i = 0; i < PX_COUNT(rows); i++)
      px_expect(PX_AT, strstr(text, rows[i]), rows[i]);
   fclose(printed);
}

static const struct px_test tests[] = {
   PX_TEST(swap_shows_the_mean_of_the_samples),
   PX_TEST(swap_under_srgb_shows_the_mean_of_what_is_stored),
   PX_TEST(copy_blends_the_unrounded_mean_of_light),
   PX_TEST(flush_shows_the_samples_of_the_front_buffer),
   PX_TEST(nothing_of_an_earlier_frame_stays),
   PX_TEST(clear_fills_a_resized_window),
   PX_TEST(each_call_on_the_front_buffer_shows_after_a_flush),
   PX_TEST(accumulation_decodes_srgb_only_when_asked),
   PX_TEST(accumulation_keeps_its_order_with_geometry),
   PX_TEST(modes_and_errors_stop_accumulation),
   PX_TEST(accumulation_without_colour_buffers_does_no_harm),
   PX_TEST(stats_name_each_call),
   {0},
};

const struct px_suite px_suite_surface_windows = {"surface-windows", tests,
                                                  .windowless = true};
