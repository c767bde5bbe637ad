/* SPDX-License-Identifier: MIT */

/* A user's shader needs far more stack than the calling thread has left. */

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <ucontext.h>

#include "px_programs.h"

#define SMALL_STACK_B ((size_t)128 * 1024)

/* Gives red x at column x, from an array that no compiler can do without. */
static const char hungry_shader[] =
   "#version 130\n"
   "uniform int count = 1024;\n"
   "void main() {\n"
   "   vec4 colors[1024];\n"
   "   for (int i = 0; i < count; i++)\n"
   "      colors[i] = vec4(i, i / 2, i / 4, 255 + i) / 255.0;\n"
   "   gl_FragColor = colors[int(gl_FragCoord.x)];\n"
   "}\n";

static void (*job)(void);

static void
read_after_a_rectangle(void)
{
   px_fill_window(PX_WHITE);
   PX_EXPECT_REDS(7, 3, 7, 8);
}

static void
read_after_a_shaded_image(void)
{
   px_draw_color(9, 3, PX_WHITE);
   PX_EXPECT_REDS(9, 3, 9, 0);
}

static void
download_after_a_rectangle(void)
{
   GLubyte reds[PX_HEIGHT][PX_WIDTH] = {{0}};

   px_bind_texture_framebuffer(GL_RGBA8);
   px_fill_window(PX_WHITE);
   glGetTexImage(GL_TEXTURE_2D, 0, GL_RED, GL_UNSIGNED_BYTE, reds);
   PX_EXPECT_EQUAL(reds[3][7], 7);
}

static void *
run_job_in_new_window(void *unused)
{
   struct px_window *window = px_open_sharing_window();

   px_use_lone_shader(GL_FRAGMENT_SHADER, hungry_shader);
   job();
   px_window_close(window);
   return unused;
}

static void
run_on_small_thread(void (*function)(void))
{
   pthread_attr_t attributes;
   pthread_t thread;

   job = function;
   pthread_attr_init(&attributes);
   pthread_attr_setstacksize(&attributes, SMALL_STACK_B);
   if (pthread_create(&thread, &attributes, run_job_in_new_window, NULL))
      exit(1);
   pthread_join(thread, NULL);
   pthread_attr_destroy(&attributes);
}

static void
small_thread_reads_a_rectangle(void)
{
   run_on_small_thread(read_after_a_rectangle);
}

static void
small_thread_reads_a_shaded_image(void)
{
   run_on_small_thread(read_after_a_shaded_image);
}

static void
small_thread_downloads_a_rectangle(void)
{
   run_on_small_thread(download_after_a_rectangle);
}

/* The fibre's stack is the top of a larger block, whose rest must stay zero. */
static void
fibre_of_a_large_thread_keeps_to_its_stack(void)
{
   const size_t below_B = 16 * SMALL_STACK_B;
   char *block = calloc(1, below_B + SMALL_STACK_B);
   ucontext_t fibre, back;

   if (!block || getcontext(&fibre))
      exit(1);
   px_use_lone_shader(GL_FRAGMENT_SHADER, hungry_shader);
   read_after_a_rectangle();
   glClear(GL_COLOR_BUFFER_BIT);

   fibre.uc_stack =
      (stack_t){.ss_sp = block + below_B, .ss_size = SMALL_STACK_B};
   fibre.uc_link = &back;
   makecontext(&fibre, read_after_a_rectangle, 0);
   swapcontext(&back, &fibre);
   PX_EXPECT(!block[0] && !memcmp(block, block + 1, below_B - 1));
   free(block);
}

static const struct px_test tests[] = {
   PX_TEST(small_thread_reads_a_rectangle),
   PX_TEST(small_thread_reads_a_shaded_image),
   PX_TEST(small_thread_downloads_a_rectangle),
   PX_TEST(fibre_of_a_large_thread_keeps_to_its_stack),
   {0},
};

/* LLVM takes ten seconds to optimise the shader. */
static void
compile_quickly(void)
{
   setenv("GALLIVM_PERF", "nopt", true);
}

const struct px_suite px_suite_stacks = {
   "stacks", tests, {PX_PLATFORM_EGL}, .prepare = compile_quickly};
