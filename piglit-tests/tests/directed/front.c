/* SPDX-License-Identifier: MIT */

/* The front buffer of a double-buffered window holds the last frame. */

#include <EGL/egl.h>
#include <GL/glx.h>
#include <X11/Xutil.h>
#include <stdlib.h>

#include "px_directed.h"

#define FRAME 0x0a141effu
#define BLACK 0x000000ffu

static Display *display;
static Window window;
static void (*swap)(void);

static void
swap_glx(void)
{
   px_window_swap(px_test_window());
}

static void
swap_egl(void)
{
   eglSwapBuffers(eglGetCurrentDisplay(), eglGetCurrentSurface(EGL_DRAW));
}

static void
use_glx(void)
{
   display = glXGetCurrentDisplay();
   window = px_window_xid(px_test_window());
   swap = swap_glx;
}

static uint32_t
screen_color_at(int x, int y)
{
   XWindowAttributes size;

   XGetWindowAttributes(display, window, &size);

   XImage *image = XGetImage(display, window, x, size.height - 1 - y, 1, 1,
                             AllPlanes, ZPixmap);
   const uint32_t pixel = XGetPixel(image, 0, 0);

   XDestroyImage(image);
   return pixel << 8 | 0xff;
}

/* The server need not keep alpha. */
static uint32_t
front_color_at(int x, int y)
{
   glReadBuffer(GL_FRONT);
   const uint32_t color = px_color_at(x, y);
   glReadBuffer(GL_BACK);
   return color | 0xff;
}

#define EXPECT_ON_SCREEN(...) PX_EXPECT_ROW(screen_color_at, __VA_ARGS__)
#define EXPECT_IN_FRONT(...) PX_EXPECT_ROW(front_color_at, __VA_ARGS__)

/* Leaves the back buffer black, so that it cannot pass for the front. */
static void
show_frame(uint32_t mark)
{
   px_clear_rect(0, 0, 1000, 1000, FRAME);
   px_draw_color(11, 2, mark);
   swap();
   px_clear_rect(0, 0, 1000, 1000, BLACK);
}

static void
check_three_frames(void)
{
   static const uint32_t marks[] = {PX_RED, PX_GREEN, PX_BLUE};

   for (size_t i = 0; i < PX_COUNT(marks); i++) {
      show_frame(marks[i]);
      EXPECT_IN_FRONT(10, 2, FRAME, marks[i], FRAME);
      PX_EXPECT_COLORS(11, 2, BLACK);
   }
}

static void
front_buffer_reads_as_the_last_frame(void)
{
   use_glx();
   check_three_frames();
}

static void
front_buffer_is_copied_to_the_back(void)
{
   use_glx();
   show_frame(PX_RED);
   glReadBuffer(GL_FRONT);
   glWindowPos2i(0, 0);
   glCopyPixels(0, 0, PX_WIDTH, PX_HEIGHT, GL_COLOR);
   swap();
   EXPECT_ON_SCREEN(10, 2, FRAME, PX_RED, FRAME);
}

static void
drawing_on_the_front_buffer_keeps_the_frame(void)
{
   use_glx();
   for (int i = 0; i < 2; i++) {
      show_frame(i ? PX_GREEN : PX_RED);
      glDrawBuffer(GL_FRONT);
      px_draw_color(12 + i, 2, PX_WHITE);
      glFlush();
      glDrawBuffer(GL_BACK);
   }
   EXPECT_ON_SCREEN(11, 2, PX_GREEN, FRAME, PX_WHITE);
}

static void
copied_part_reaches_the_front_buffer(void)
{
   const PFNGLXCOPYSUBBUFFERMESAPROC copy =
      (PFNGLXCOPYSUBBUFFERMESAPROC)px_window_proc(px_test_window(),
                                                  "glXCopySubBufferMESA");

   use_glx();
   show_frame(PX_RED);
   for (int x = 12; x < 14; x++) {
      copy(display, window, x, 2, 1, 1);
      EXPECT_IN_FRONT(x, 2, BLACK, FRAME);
      EXPECT_IN_FRONT(x, 3, FRAME);
   }
   EXPECT_IN_FRONT(11, 2, PX_RED);
   EXPECT_ON_SCREEN(11, 2, PX_RED, BLACK, BLACK, FRAME);
}

static void
front_buffer_follows_a_resized_window(void)
{
   use_glx();
   check_three_frames();
   XResizeWindow(display, window, 200, 100);
   XSync(display, False);
   swap();
   glViewport(0, 0, 200, 100);
   check_three_frames();
   EXPECT_IN_FRONT(199, 99, FRAME);
}

static void
window_partly_off_the_screen_gives_what_shows(void)
{
   use_glx();
   XMoveWindow(display, window, -8, 0);
   XSync(display, False);
   check_three_frames();
}

static void
unmapped_window_gives_the_frame_just_swapped(void)
{
   use_glx();
   XUnmapWindow(display, window);
   XSync(display, False);
   px_clear_rect(0, 0, PX_WIDTH, PX_HEIGHT, FRAME);
   swap();
   EXPECT_IN_FRONT(0, 0, FRAME);
   check_three_frames();
   PX_EXPECT_EQUAL(XPending(display), 0);
}

static void
egl_window_has_a_front_buffer_too(void)
{
   static const EGLint wanted[] = {EGL_RED_SIZE, 8, EGL_RENDERABLE_TYPE,
                                   EGL_OPENGL_BIT, EGL_NONE};
   EGLConfig config;
   EGLint count = 0;

   use_glx();
   glXMakeCurrent(display, None, NULL);
   window = XCreateSimpleWindow(display, DefaultRootWindow(display), -8, 0,
                                PX_WIDTH, PX_HEIGHT, 0, 0, 0);
   XMapWindow(display, window);
   XSync(display, False);

   EGLDisplay egl = eglGetDisplay(display);
   if (!eglInitialize(egl, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API) ||
       !eglChooseConfig(egl, wanted, &config, 1, &count) || !count)
      exit(1);

   EGLSurface surface = eglCreateWindowSurface(egl, config, window, NULL);

   PX_EXPECT(eglMakeCurrent(egl, surface, surface,
                            eglCreateContext(egl, config, NULL, NULL)));
   swap = swap_egl;
   check_three_frames();
   eglMakeCurrent(egl, NULL, NULL, NULL);
   eglTerminate(egl);
   px_window_make_current(px_test_window());
}

static const struct px_test tests[] = {
   PX_TEST(egl_window_has_a_front_buffer_too),
   PX_TEST(front_buffer_reads_as_the_last_frame),
   PX_TEST(front_buffer_is_copied_to_the_back),
   PX_TEST(drawing_on_the_front_buffer_keeps_the_frame),
   PX_TEST(copied_part_reaches_the_front_buffer),
   PX_TEST(front_buffer_follows_a_resized_window),
   PX_TEST(window_partly_off_the_screen_gives_what_shows),
   PX_TEST(unmapped_window_gives_the_frame_just_swapped),
   {0},
};

const struct px_suite px_suite_front = {
   "front", tests, {PX_PLATFORM_GLX, .double_buffered = true}};

/* The first test makes a window of its own. */
const struct px_suite px_suite_front_samples = {
   "front-samples",
   tests + 1,
   {PX_PLATFORM_GLX, .samples = 4, .double_buffered = true}};
