/* SPDX-License-Identifier: MIT */

/* A double-buffered X window, as the X server sees it. */

#include <GL/glx.h>
#include <X11/Xutil.h>
#include <stdlib.h>

#include "px_directed.h"

static XImage *
grab(Drawable drawable)
{
   XImage *image = XGetImage(glXGetCurrentDisplay(), drawable, 0, 0, PX_WIDTH,
                             PX_HEIGHT, AllPlanes, ZPixmap);

   PX_EXPECT(image);
   if (!image)
      exit(1);
   return image;
}

/* The screen has no alpha, so this gives 1 for it. */
static uint32_t
screen_color_at(int x, int y)
{
   XImage *image = grab(px_window_xid(px_test_window()));
   const uint32_t pixel = XGetPixel(image, x, PX_HEIGHT - 1 - y);

   XDestroyImage(image);
   return pixel << 8 | 0xff;
}

#define EXPECT_ON_SCREEN(...) PX_EXPECT_ROW(screen_color_at, __VA_ARGS__)
#define BLACK 0x000000ffu

static void
blank_both_buffers(GLenum draw_buffer)
{
   px_window_swap(px_test_window());
   glDrawBuffer(GL_FRONT_AND_BACK);
   glClear(GL_COLOR_BUFFER_BIT);
   glDrawBuffer(draw_buffer);
   glFinish();
}

/* One call between flushes, so that each must mark the buffer dirty itself. */
static void
each_call_on_the_front_buffer_shows_after_a_flush(void)
{
   blank_both_buffers(GL_FRONT);
   px_draw_color(1, 2, PX_RED);
   glFlush();
   EXPECT_ON_SCREEN(0, 2, BLACK, PX_RED, BLACK);

   px_draw_color(2, 2, PX_GREEN);
   glFlush();
   EXPECT_ON_SCREEN(2, 2, PX_GREEN, BLACK);

   px_set_color(PX_BLUE);
   glWindowPos2i(3, 2);
   px_draw_solid_bitmap(1, 1);
   glFlush();
   EXPECT_ON_SCREEN(3, 2, PX_BLUE, BLACK);

   glReadBuffer(GL_FRONT);
   glCopyPixels(1, 2, 2, 1, GL_COLOR);
   glFlush();
   EXPECT_ON_SCREEN(4, 2, PX_RED, PX_GREEN, BLACK);
}

static void
back_buffer_shows_only_when_copied_to_the_front(void)
{
   blank_both_buffers(GL_BACK);
   px_draw_color(1, 2, PX_RED);
   glFinish();
   EXPECT_ON_SCREEN(1, 2, BLACK);

   glDrawBuffer(GL_FRONT);
   glWindowPos2i(0, 0);
   glCopyPixels(0, 0, PX_WIDTH, PX_HEIGHT, GL_COLOR);
   glFlush();
   EXPECT_ON_SCREEN(0, 2, BLACK, PX_RED, BLACK);
}

static void
front_and_back_are_drawn_together(void)
{
   blank_both_buffers(GL_FRONT_AND_BACK);
   px_draw_color(1, 2, PX_RED);
   glFlush();
   EXPECT_ON_SCREEN(1, 2, PX_RED);
   PX_EXPECT_COLORS(1, 2, PX_RED);
}

static void
swap_shows_queued_calls(void)
{
   px_fill_window(PX_BLUE);
   px_draw_color(1, 2, PX_RED);
   px_set_color(PX_GREEN);
   glWindowPos2i(2, 2);
   px_draw_solid_bitmap(1, 1);
   px_window_swap(px_test_window());
   EXPECT_ON_SCREEN(0, 2, PX_BLUE, PX_RED, PX_GREEN, PX_BLUE);
}

/* Mesa notices a new size at the next swap. */
static void
calls_follow_a_resized_window(void)
{
   Display *display = glXGetCurrentDisplay();

   px_draw_color(0, 0, PX_RED);
   XResizeWindow(display, px_window_xid(px_test_window()), 200, 100);
   XSync(display, False);
   px_window_swap(px_test_window());
   glViewport(0, 0, 200, 100);
   px_draw_color(150, 80, PX_GREEN);
   px_draw_color(0, 0, PX_BLUE);
   PX_EXPECT_COLORS(150, 80, PX_GREEN);
   PX_EXPECT_COLORS(0, 0, PX_BLUE);
}

static void
x_font_lists_draw_what_the_x_server_draws(void)
{
   static const char text[] = "Pixy, gj!";
   const int length = sizeof(text) - 1, left = 3, baseline = 4;
   Display *display = glXGetCurrentDisplay();
   const Font font = XLoadFont(display, "fixed");
   const Pixmap pixmap = XCreatePixmap(display, DefaultRootWindow(display),
                                       PX_WIDTH, PX_HEIGHT, 1);
   GC gc = XCreateGC(display, pixmap, GCFont | GCForeground,
                     &(XGCValues){.font = font});
   int ink = 0;

   XFillRectangle(display, pixmap, gc, 0, 0, PX_WIDTH, PX_HEIGHT);
   XSetForeground(display, gc, 1);
   XDrawString(display, pixmap, gc, left, PX_HEIGHT - baseline, text, length);

   glXUseXFont(font, 0, 128, 1000);
   glListBase(1000);

   /* Mesa puts a glyph's origin one row below X's baseline. */
   glWindowPos2i(left, baseline - 1);
   glCallLists(length, GL_UNSIGNED_BYTE, text);

   XImage *image = grab(pixmap);
   for (int y = 0; y < PX_HEIGHT; y++) {
      for (int x = 0; x < PX_WIDTH; x++) {
         const bool set = XGetPixel(image, x, PX_HEIGHT - 1 - y);

         PX_EXPECT_COLORS(x, y, set ? PX_WHITE : 0);
         ink += set;
      }
   }
   PX_EXPECT(ink > 50);
   XDestroyImage(image);
   XFreeGC(display, gc);
}

static const struct px_test tests[] = {
   PX_TEST(each_call_on_the_front_buffer_shows_after_a_flush),
   PX_TEST(back_buffer_shows_only_when_copied_to_the_front),
   PX_TEST(front_and_back_are_drawn_together),
   PX_TEST(swap_shows_queued_calls),
   PX_TEST(calls_follow_a_resized_window),
   PX_TEST(x_font_lists_draw_what_the_x_server_draws),
   {0},
};

const struct px_suite px_suite_glx = {
   "glx", tests, {PX_PLATFORM_GLX, .double_buffered = true}};
