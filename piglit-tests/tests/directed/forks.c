/* SPDX-License-Identifier: MIT */

/* A child of fork() goes on with its parent's context, or makes its own. */

#include <dirent.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "px_programs.h"

#define SIDE_PX 1024
#define PATIENCE_S 20

static enum px_platform platform;
static GLsync fence;
static atomic_bool other_is_warm, other_must_stop;

#define EXPECT_CHILD_ENDS_WELL(function)                                       \
   PX_EXPECT_EQUAL(px_run_in_child(function), 0)

static void
render_and_read(uint32_t color)
{
   px_fill_window(color);
   px_draw_color(1, 1, PX_WHITE);
   glFlush();
   PX_EXPECT_COLORS(0, 1, color, PX_WHITE, color);
}

static void
render_green(void)
{
   render_and_read(PX_GREEN);
   glFinish();
   if (platform == PX_PLATFORM_OSMESA)
      PX_EXPECT(!memcmp(px_window_memory(px_test_window()), "\0\xff\0\xff", 4));
}

static void
child_renders_on_the_same_context(void)
{
   render_and_read(PX_RED);
   EXPECT_CHILD_ENDS_WELL(render_green);
   PX_EXPECT_COLORS(0, 0, PX_RED);
   render_and_read(PX_BLUE);
}

/* Large enough to be shared among threads. */
static void
upload_four_times(void)
{
   static GLubyte texels[SIDE_PX * SIDE_PX][3];
   GLubyte last[4] = {0};

   for (int i = 0; i < 4; i++) {
      texels[SIDE_PX * SIDE_PX - 1][0]++;
      glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, SIDE_PX, SIDE_PX, 0, GL_RGB,
                   GL_UNSIGNED_BYTE, texels);
   }
   glGetTextureSubImage(1, 0, SIDE_PX - 1, SIDE_PX - 1, 0, 1, 1, 1, GL_RGBA,
                        GL_UNSIGNED_BYTE, sizeof(last), last);
   PX_EXPECT_EQUAL(last[0], texels[SIDE_PX * SIDE_PX - 1][0]);
}

static void
child_uploads_after_the_threads_have_gone_to_sleep(void)
{
   glBindTexture(GL_TEXTURE_2D, 1);
   for (int i = 0; i < 12 && px_expectations_held(); i++) {
      upload_four_times();
      glFinish();
      usleep(10000);
      EXPECT_CHILD_ENDS_WELL(upload_four_times);
   }
}

static void
collect_pending_work(void)
{
   PX_EXPECT(glClientWaitSync(fence, 0, 1000000000) != GL_TIMEOUT_EXPIRED);
   PX_EXPECT_EQUAL(px_end_counting(), 2 * PX_WIDTH * PX_HEIGHT + 1);
   PX_EXPECT_COLORS(0, 1, PX_GREEN, PX_BLUE, PX_GREEN);
}

static void
both_sides_get_pending_scenes_queries_and_fences(void)
{
   px_begin_counting();
   px_fill_window(PX_RED);
   fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
   glFlush();
   px_fill_window(PX_GREEN);
   px_draw_color(1, 1, PX_BLUE);
   EXPECT_CHILD_ENDS_WELL(collect_pending_work);
   collect_pending_work();
   glDeleteSync(fence);
}

/* Its text has the process's number, so that no shader cache can know it. */
static void
compile_and_dispatch(void)
{
   GLint sums[64] = {0};
   char source[256];

   snprintf(source, sizeof(source),
            "#version 430\nlayout(local_size_x = 1) in;\n"
            "layout(std430, binding = 0) buffer b { int sums[]; };\n"
            "void main() { int i = int(gl_WorkGroupID.x); sums[i] = i + %d; }",
            getpid());
   px_use_lone_shader(GL_COMPUTE_SHADER, source);
   glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, 1);
   glBufferData(GL_SHADER_STORAGE_BUFFER, sizeof(sums), sums, GL_STREAM_READ);
   glDispatchCompute(PX_COUNT(sums), 1, 1);
   glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
   glGetBufferSubData(GL_SHADER_STORAGE_BUFFER, 0, sizeof(sums), sums);
   PX_EXPECT_EQUAL(sums[63], 63 + getpid());
}

static void
child_compiles_and_computes(void)
{
   compile_and_dispatch();
   EXPECT_CHILD_ENDS_WELL(compile_and_dispatch);
   compile_and_dispatch();
}

static struct px_window *
open_lone_window(void)
{
   struct px_window *window = px_window_open(&(struct px_window_config){
      .platform = platform, .width = 256, .height = 256});

   if (!window)
      exit(1);
   return window;
}

static void
render_in_a_new_window(void)
{
   struct px_window *window = open_lone_window();

   render_and_read(PX_BLUE);
   px_window_close(window);
}

static void
child_makes_a_context(void)
{
   render_and_read(PX_RED);
   EXPECT_CHILD_ENDS_WELL(render_in_a_new_window);
}

static void
fork_before_and_after_rendering(void)
{
   EXPECT_CHILD_ENDS_WELL(render_green);
   render_and_read(PX_BLUE);
   EXPECT_CHILD_ENDS_WELL(render_green);
}

static void
grandchildren_render(void)
{
   render_and_read(PX_RED);
   EXPECT_CHILD_ENDS_WELL(fork_before_and_after_rendering);
}

static int
count_threads(void)
{
   DIR *tasks = opendir("/proc/self/task");
   int count = 0;

   if (!tasks)
      exit(1);
   for (const struct dirent *task; (task = readdir(tasks));)
      count += task->d_name[0] != '.';
   closedir(tasks);
   return count;
}

static void
close_the_window_unused(void)
{
   PX_EXPECT_EQUAL(count_threads(), 1);
   px_window_close(px_test_window());
}

static void
idle_child_has_one_thread_and_ends_cleanly(void)
{
   render_and_read(PX_RED);
   EXPECT_CHILD_ENDS_WELL(close_the_window_unused);
}

static void *
render_until_stopped(void *unused)
{
   struct px_window *window = open_lone_window();

   while (!other_must_stop) {
      render_and_read(PX_BLUE);
      px_fill_window(PX_RED);
      PX_EXPECT_COLORS(200, 200, PX_RED);
      other_is_warm = true;
   }
   px_window_close(window);
   return unused;
}

/* PX_FORKS sets how many. */
static void
many_children_render_while_another_thread_does(void)
{
   const char *asked = getenv("PX_FORKS");
   const long count = asked ? strtol(asked, NULL, 10) : 50;
   pthread_t other;

   if (pthread_create(&other, NULL, render_until_stopped, NULL))
      exit(1);
   while (!other_is_warm)
      usleep(1000);

   for (long i = 0; i < count && px_expectations_held(); i++) {
      alarm(2 * PATIENCE_S);
      render_and_read(PX_RED);
      px_fill_window(PX_BLUE);
      if (i % 2)
         glFlush();
      EXPECT_CHILD_ENDS_WELL(render_green);
      PX_EXPECT_COLORS(0, 0, PX_BLUE);
   }
   other_must_stop = true;
   pthread_join(other, NULL);
}

static const struct px_test tests[] = {
   PX_TEST(child_uploads_after_the_threads_have_gone_to_sleep),
   PX_TEST(child_renders_on_the_same_context),
   PX_TEST(both_sides_get_pending_scenes_queries_and_fences),
   PX_TEST(child_compiles_and_computes),
   PX_TEST(child_makes_a_context),
   PX_TEST(grandchildren_render),
   PX_TEST(idle_child_has_one_thread_and_ends_cleanly),
   PX_TEST(many_children_render_while_another_thread_does),
   {0},
};

/* llvmpipe starts no threads on a machine with one processor. */
static void
prepare_egl(void)
{
   setenv("LP_NUM_THREADS", "2", false);
}

static void
prepare_osmesa(void)
{
   prepare_egl();
   platform = PX_PLATFORM_OSMESA;
}

const struct px_suite px_suite_forks = {
   "forks", tests, {PX_PLATFORM_EGL}, .prepare = prepare_egl};

/* OSMesa lacks a function that the first test calls. */
const struct px_suite px_suite_osmesa_forks = {
   "osmesa-forks", tests + 1, {PX_PLATFORM_OSMESA}, .prepare = prepare_osmesa};
