/* SPDX-License-Identifier: MIT */

/* Memory over many contexts and many calls. */

#include <malloc.h>
#include <stdio.h>

#include "px_robust.h"

static long
heap_KiB(void)
{
   const struct mallinfo2 heap = mallinfo2();
   return (long)((heap.uordblks + heap.hblkhd) >> 10);
}

/* A tenth of the steps brings caches and queues to their working size. */
static void
expect_flat_memory(void (*step)(unsigned), unsigned count, long slack_KiB)
{
   long settled_KiB = 0, peak_KiB = 0;

   for (unsigned i = 0; i < count; i++) {
      step(i);
      if (i % (count / 100) != 0)
         continue;

      const long now_KiB = heap_KiB();
      if (i <= count / 10 && now_KiB > settled_KiB)
         settled_KiB = now_KiB;
      if (now_KiB > peak_KiB)
         peak_KiB = now_KiB;
   }
   printf("%u steps: the heap was %ld KiB early on, and at most %ld KiB\n",
          count, settled_KiB, peak_KiB);
   PX_EXPECT(peak_KiB - settled_KiB <= slack_KiB);
}

/* No triangle: llvmpipe would compile a shader for each context. */
static void
use_a_context(unsigned number)
{
   struct px_window *window = px_open_cleared(px_first_window());

   px_draw_color(0, 0, number);
   PX_EXPECT_COLORS(0, 0, number);
   glClear(GL_COLOR_BUFFER_BIT);
   px_draw_solid_bitmap(8, 2);
   px_window_close(window);
}

static void
contexts_leave_no_memory_behind(void)
{
   expect_flat_memory(use_a_context, px_repeats(100, 1000), 256);
}

/* One pixel call. No read or copy, since those would empty the queue. */
static void
call_behind_triangles(unsigned number)
{
   static const uint32_t icon[8 * 8];

   if (number % 256 == 0) {
      glRectf(0, 0, 0.1f, 0.5f);
      glWindowPos2i(0, 0);
   }
   if (number % 2)
      glDrawPixels(8, 8, PX_WORDS, icon);
   else
      glBitmap(8, 8, 0, 0, 0.25f, 0, (const GLubyte *)icon);
}

static void
call_and_flush(unsigned number)
{
   call_behind_triangles(number);
   if (number % 500 == 0)
      glFlush();
   if (number % 4000 == 1)
      glCopyPixels(1, 1, 8, 8, GL_COLOR);
   if (number % 4000 == 2001)
      px_color_at(0, 0);
}

/* No scale or map comes twice, so nor does a plan. */
static void
change_state(unsigned number)
{
   if (number % 8 == 0)
      glPixelTransferf(GL_RED_SCALE, 1 + (float)number * 0x1p-24f);
   if (number % 64 == 0) {
      glPixelMapfv(GL_PIXEL_MAP_G_TO_G, 1, &(float){(float)number * 0x1p-24f});
      glPixelTransferi(GL_MAP_COLOR, number % 128 == 0);
   }
}

static void
call_in_a_new_state(unsigned number)
{
   change_state(number);
   call_behind_triangles(number);
}

static void
call_in_a_new_state_and_flush(unsigned number)
{
   change_state(number);
   call_and_flush(number);
}

/* The slack is the most that the queue or the plan cache may hold. */
static void
expect_flat_memory_over_calls(void (*step)(unsigned))
{
   expect_flat_memory(step, px_repeats(300000, 10000000), 8L * 1024);
   glPixelTransferi(GL_MAP_COLOR, false);
   px_queue_green_on_red();
   PX_EXPECT_COLORS(0, 0, PX_RED, PX_GREEN);
}

static void
memory_is_flat_without_flushes(void)
{
   expect_flat_memory_over_calls(call_behind_triangles);
}

static void
memory_is_flat_with_flushes(void)
{
   expect_flat_memory_over_calls(call_and_flush);
}

static void
memory_is_flat_with_changing_state(void)
{
   expect_flat_memory_over_calls(call_in_a_new_state);
}

static void
memory_is_flat_with_changing_state_and_flushes(void)
{
   expect_flat_memory_over_calls(call_in_a_new_state_and_flush);
}

static const struct px_test tests[] = {
   PX_TEST(contexts_leave_no_memory_behind),
   PX_TEST(memory_is_flat_without_flushes),
   PX_TEST(memory_is_flat_with_flushes),
   PX_TEST(memory_is_flat_with_changing_state),
   PX_TEST(memory_is_flat_with_changing_state_and_flushes),
   {0},
};

const struct px_capped_suite px_suite_long_runs = {"lifetimes", tests, 30, 512};
