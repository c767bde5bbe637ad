/* SPDX-License-Identifier: MIT */

/* Objects that are shared, or that go away while pixel work is queued. */

#include <EGL/egl.h>
#include <GL/glx.h>
#include <glob.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "px_robust.h"

#define THREAD_COUNT 4

/* What docs/limits.md promises to be enough. */
#define STACK_B ((size_t)256 * 1024)

enum {
   LIST = 1,
   BUFFER = 1,
   TEXTURE = 50
};

static void
make_shared_objects(void)
{
   px_enable_red_green_texture();
   glNewList(LIST, GL_COMPILE);
   px_draw_solid_bitmap(1, 1);
   glDrawPixels(1, 1, PX_WORDS, &(uint32_t){PX_BLUE});
   glEndList();
   glBindBuffer(GL_PIXEL_UNPACK_BUFFER, BUFFER);
   glBufferData(GL_PIXEL_UNPACK_BUFFER, 4, &(uint32_t){PX_WHITE},
                GL_STATIC_DRAW);
   glFinish();
}

/* Leaves the colour, blue and white from (0, 0). */
static void
draw_list_and_buffer(uint32_t color)
{
   px_set_color(color);
   glWindowPos2i(0, 0);
   glCallList(LIST);

   glBindBuffer(GL_PIXEL_UNPACK_BUFFER, BUFFER);
   glWindowPos2i(2, 0);
   glDrawPixels(1, 1, PX_WORDS, NULL);
   glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
}

struct worker {
   pthread_t thread;
   struct px_window *window;
   GLuint texture;
   uint32_t color;
   unsigned wrong_rounds;
};

static void
draw_with_shared_objects(const struct worker *worker, bool queued)
{
   if (queued)
      px_fill_window(0);
   draw_list_and_buffer(worker->color);

   glEnable(GL_TEXTURE_2D);
   px_draw_color(3, 0, PX_WHITE);
   glDisable(GL_TEXTURE_2D);
   glWindowPos2i(1, 0);
   glCopyPixels(0, 0, 4, 1, GL_COLOR);
}

static void *
work(void *data)
{
   struct worker *worker = data;

   px_window_make_current(worker->window);
   glBindTexture(GL_TEXTURE_2D, worker->texture);
   glTexCoord2f(0.75f, 0.5f);
   for (unsigned i = 0; i < px_repeats(1000, 50000); i++) {
      uint32_t row[4] = {0};

      draw_with_shared_objects(worker, i % 8 == 0);
      glReadPixels(1, 0, 4, 1, PX_WORDS, row);
      worker->wrong_rounds += glGetError() || row[0] != worker->color ||
                              row[1] != PX_BLUE || row[2] != PX_WHITE ||
                              row[3] != PX_GREEN;
   }
   px_window_close(worker->window);
   return NULL;
}

static void
run_workers(size_t count, void *(*function)(void *), GLint texture)
{
   struct worker workers[THREAD_COUNT];
   pthread_attr_t small_stack;

   for (size_t i = 0; i < count; i++) {
      workers[i] = (struct worker){.window = px_open_cleared(px_first_window()),
                                   .texture = texture,
                                   .color = 0x102030ff + (i << 8)};
      /* Compiling a shader takes more stack than a pixel call does. */
      px_fill_window(0);
      glFinish();
   }
   px_window_make_current(px_first_window());

   pthread_attr_init(&small_stack);
   pthread_attr_setstacksize(&small_stack, STACK_B);
   for (size_t i = 0; i < count; i++) {
      if (pthread_create(&workers[i].thread, &small_stack, function,
                         &workers[i]))
         abort();
   }
   for (size_t i = 0; i < count; i++) {
      pthread_join(workers[i].thread, NULL);
      PX_EXPECT_EQUAL(workers[i].wrong_rounds, 0);
   }
   pthread_attr_destroy(&small_stack);
}

static void
threads_share_a_list_a_texture_and_a_buffer(void)
{
   GLint texture;

   make_shared_objects();
   glGetIntegerv(GL_TEXTURE_BINDING_2D, &texture);
   run_workers(THREAD_COUNT, work, texture);
}

static void *
work_on_one_buffer(void *data)
{
   struct worker *worker = data;

   px_window_make_current(worker->window);
   glBindBuffer(GL_PIXEL_UNPACK_BUFFER, BUFFER);
   for (unsigned i = 0; i < px_repeats(300000, 3000000); i++)
      glDrawPixels(1, 1, PX_WORDS, NULL);
   worker->wrong_rounds = glGetError() || px_color_at(0, 0) != PX_WHITE;
   px_window_close(worker->window);
   return NULL;
}

static void
threads_draw_from_one_buffer_at_once(void)
{
   make_shared_objects();
   run_workers(THREAD_COUNT, work_on_one_buffer, 0);
}

static void *
work_on_large_images(void *data)
{
   struct worker *worker = data;

   px_window_make_current(worker->window);
   px_attach_new_texture(TEXTURE + (worker->color >> 8 & 0xff), GL_RGBA8,
                         PX_LARGE_PX, PX_LARGE_PX);
   for (int i = 0; i < (int)px_repeats(6, 200); i++) {
      px_number_rows();
      if (i % 3)
         px_move_rows(i % 3);
      worker->wrong_rounds += px_count_wrong_rows(i % 3) > 0;
   }
   px_window_close(worker->window);
   return NULL;
}

static void
threads_share_the_pool_for_large_images(void)
{
   run_workers(THREAD_COUNT, work_on_large_images, 0);
}

static void
attachment_goes_or_changes_size_under_queued_calls(void)
{
   for (int i = 0; i < 60; i++) {
      px_attach_new_texture(TEXTURE, GL_RGBA8, 200 + i, 150);
      px_queue_green_on_red();
      px_draw_color(199 + i, 149, PX_BLUE);
      if (i % 3 == 0)
         glFlush();
      if (i % 2)
         glDeleteTextures(1, &(GLuint){TEXTURE});

      px_attach_new_texture(TEXTURE, GL_RGBA8, 2, 1);
      px_queue_green_on_red();
      px_draw_color(199 + i, 149, PX_BLUE);
      PX_EXPECT_COLORS(0, 0, PX_RED, PX_GREEN);
   }
}

static void
other_context_deletes_what_queued_calls_used(void)
{
   make_shared_objects();

   struct px_window *other = px_open_cleared(px_first_window());
   px_fill_window(0);
   draw_list_and_buffer(PX_RED);

   px_window_make_current(px_first_window());
   glDeleteLists(LIST, 1);
   glDeleteBuffers(1, &(GLuint){BUFFER});
   px_window_make_current(other);
   PX_EXPECT_COLORS(0, 0, PX_RED, PX_BLUE, PX_WHITE);
   px_window_close(other);
}

static void
queued_calls_outlive_their_context_and_window(void)
{
   uint32_t texels[2] = {0};
   struct px_window *other = px_open_cleared(px_first_window());

   px_queue_green_on_red();
   px_attach_new_texture(TEXTURE, GL_RGBA8, 2, 1);
   px_queue_green_on_red();
   px_window_close(other);

   px_window_make_current(px_first_window());
   glGetTextureImage(TEXTURE, 0, PX_WORDS, sizeof(texels), texels);
   PX_EXPECT(texels[0] == PX_RED && texels[1] == PX_GREEN);
}

/* A window gets buffers of its new size when the viewport is next set. */
static void
window_changes_size_under_queued_calls(void)
{
   /* A thread cannot have a context of each window system at once. */
   eglReleaseThread();

   struct px_window *window =
      px_window_open(&(struct px_window_config){.platform = PX_PLATFORM_GLX,
                                                .width = 300,
                                                .height = 300,
                                                .double_buffered = true});

   if (!window)
      exit(1);
   for (int i = 0; i < 20; i++) {
      const int side_px = i % 2 ? 300 : 3;

      px_queue_green_on_red();
      px_draw_color(299, 299, PX_BLUE);
      XResizeWindow(glXGetCurrentDisplay(), px_window_xid(window), side_px,
                    side_px);
      XSync(glXGetCurrentDisplay(), False);
      if (i % 4 < 2)
         px_window_swap(window);
      glViewport(0, 0, side_px, side_px);

      px_queue_green_on_red();
      px_draw_color(side_px - 1, side_px - 1, PX_WHITE);
      PX_EXPECT_COLORS(0, 0, PX_RED, PX_GREEN);
      PX_EXPECT_COLORS(side_px - 1, side_px - 1, PX_WHITE);
   }
   px_queue_green_on_red();
   px_window_close(window);
}

static unsigned
count_threads_named(const char *part)
{
   glob_t files = {0};
   unsigned count = 0;

   glob("/proc/self/task/*/comm", 0, NULL, &files);
   for (size_t i = 0; i < files.gl_pathc; i++) {
      FILE *file = fopen(files.gl_pathv[i], "r");
      char name[32];

      if (file) {
         count += fgets(name, sizeof(name), file) && strstr(name, part);
         fclose(file);
      }
   }
   globfree(&files);
   return count;
}

/* Mesa's thread needs buffers that stay mapped while they are drawn from, which
 * llvmpipe does not offer. Should it start, the pixel calls need tests on it.
 */
static void
request_for_glthread_is_declined(void)
{
   setenv("mesa_glthread", "true", 1);

   struct px_window *window = px_open_cleared(NULL);
   px_queue_green_on_red();
   PX_EXPECT_COLORS(0, 0, PX_RED, PX_GREEN);
   PX_EXPECT(count_threads_named("px-robust") > 0);
   PX_EXPECT_EQUAL(count_threads_named(":gl0"), 0);
   px_window_close(window);
}

static const struct px_test tests[] = {
   PX_TEST(threads_share_a_list_a_texture_and_a_buffer),
   PX_TEST(threads_draw_from_one_buffer_at_once),
   PX_TEST(threads_share_the_pool_for_large_images),
   PX_TEST(attachment_goes_or_changes_size_under_queued_calls),
   PX_TEST(other_context_deletes_what_queued_calls_used),
   PX_TEST(queued_calls_outlive_their_context_and_window),
   PX_TEST(window_changes_size_under_queued_calls),
   PX_TEST(request_for_glthread_is_declined),
   {0},
};

const struct px_capped_suite px_suite_sharing = {"lifetimes", tests, 30, 512};
