/* SPDX-License-Identifier: MIT */

/* Sizes and offsets at their limits. A vast image is address space of which
 * only the pages with visible pixels can be touched, so any work on the rest
 * faults.
 */

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "px_robust.h"

#define GIB ((size_t)1 << 30)

static const uint32_t red_green[] = {PX_RED, PX_GREEN};

static uint8_t *
reserve(size_t size_B)
{
   void *space =
      mmap(NULL, size_B, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

   if (space == MAP_FAILED) {
      perror("cannot reserve address space");
      exit(1);
   }
   return space;
}

static void *
allow(uint8_t *at, size_t size_B)
{
   const size_t lead_B = (uintptr_t)at % (size_t)sysconf(_SC_PAGESIZE);

   PX_EXPECT(!mprotect(at - lead_B, lead_B + size_B, PROT_READ | PROT_WRITE));
   return at;
}

static void
move_raster(float x, float y)
{
   glBitmap(0, 0, 0, 0, x, y, NULL);
}

static void
check_minified(const uint8_t *image)
{
   glDrawPixels(30000, 30000, PX_WORDS, image);
   PX_EXPECT_COLORS(0, 0, 0x100, 0x101);
   PX_EXPECT_COLORS(27, 15, 0x101b, 0x101c, 0);
}

/* At a zoom of 1/1024, pixel n shows cell 1024 n + 512. */
static void
vast_image_is_minified(void)
{
   uint8_t *image = reserve((size_t)30000 * 30000 * 4);

   for (size_t y = 0; y < PX_HEIGHT; y++) {
      for (size_t x = 0; x < 29; x++) {
         const size_t cell = (1024 * y + 512) * 30000 + 1024 * x + 512;
         *(uint32_t *)allow(image + 4 * cell, 4) = (y + 1) << 8 | x;
      }
   }
   glPixelZoom(0x1p-10f, 0x1p-10f);
   px_on_each_path(check_minified, image);
}

static void
check_magnified(const uint8_t *image)
{
   move_raster(-100 * 20001 + 30, -100 * 25000);
   glDrawPixels(30000, 30000, PX_WORDS, image);
   PX_EXPECT_COLORS(29, 15, PX_RED, PX_GREEN);
}

static void
vast_image_is_magnified(void)
{
   uint8_t *image = reserve((size_t)30000 * 30000 * 4);
   uint8_t *row = allow(image + (size_t)25000 * 30000 * 4, 30000 * 4);

   memcpy(row + 20000 * 4, red_green, sizeof(red_green));
   glPixelZoom(100, 100);
   px_on_each_path(check_magnified, image);
}

static void
check_bitmap(const uint8_t *bits)
{
   glBitmap(131072, 131072, 131072 - 8, 131072 - 2, 0, 0, bits);
   PX_EXPECT_COLORS(0, 0, PX_WHITE, 0);
   PX_EXPECT_COLORS(6, 1, 0, PX_WHITE, 0);
}

static void
vast_bitmap_shows_its_last_corner(void)
{
   uint8_t *bits = reserve(2 * GIB), *last = bits + 2 * GIB - 1;

   *(uint8_t *)allow(last - 16384, 1) = 0x80;
   *(uint8_t *)allow(last, 1) = 0x01;
   px_on_each_path(check_bitmap, bits);
}

static void
check_largest(const uint8_t *image)
{
   glDrawPixels(INT_MAX, INT_MAX, PX_WORDS, image);
   PX_EXPECT_COLORS(62, 15, 77, 78);
   glBitmap(INT_MAX, INT_MAX, 0, 0, 0, 0, image);
   PX_EXPECT_COLORS(6, 1, 7, PX_WHITE, 9);
}

/* With rows of one word, pixel (x, y) is word x + y. */
static void
largest_sizes_are_drawn(void)
{
   uint8_t *image = reserve(16 * GIB);
   uint32_t *words = allow(image, 4 * (PX_WIDTH + PX_HEIGHT));

   for (uint32_t i = 0; i < PX_WIDTH + PX_HEIGHT; i++)
      words[i] = i;
   glPixelStorei(GL_UNPACK_ROW_LENGTH, 1);
   px_on_each_path(check_largest, image);
}

static void
skips_reach_past_4_gib(void)
{
   const size_t stride_B = (size_t)INT_MAX * 4;
   uint8_t *image = reserve(5 * stride_B + 4);
   uint32_t *low = allow(image + 4 * stride_B, 4);
   uint32_t *high = allow(image + 5 * stride_B, 4);

   *low = PX_RED;
   *high = PX_GREEN;
   glPixelStorei(GL_UNPACK_ROW_LENGTH, INT_MAX);
   glPixelStorei(GL_UNPACK_SKIP_PIXELS, INT_MAX);
   glPixelStorei(GL_UNPACK_SKIP_ROWS, 3);
   glDrawPixels(1, 2, PX_WORDS, image);
   PX_EXPECT_COLORS(0, 1, PX_GREEN, 0);

   *low = *high = 0;
   glPixelStorei(GL_PACK_ROW_LENGTH, INT_MAX);
   glPixelStorei(GL_PACK_SKIP_ROWS, 4);
   glReadPixels(0, 0, 1, 2, PX_WORDS, image);
   PX_EXPECT(*low == PX_RED && *high == PX_GREEN);
}

static void
image_larger_than_any_memory_is_refused(void)
{
   uint8_t *image = reserve(1);

   glDrawPixels(INT_MAX, INT_MAX, GL_RGBA, GL_FLOAT, image);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);
   glReadPixels(0, 0, INT_MAX, INT_MAX, GL_RGBA, GL_FLOAT, image);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);

   /* In 64 bits, this offset would come to zero. */
   glPixelStorei(GL_UNPACK_ROW_LENGTH, 1 << 30);
   glPixelStorei(GL_UNPACK_SKIP_ROWS, 1 << 30);
   glDrawPixels(1, 1, GL_RGBA, GL_FLOAT, image);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);
}

static void
list_too_large_to_keep_is_out_of_memory(void)
{
   const uint8_t *image = reserve(2 * GIB);

   glNewList(1, GL_COMPILE);
   glDrawPixels(1 << 30, 1 << 28, PX_WORDS, image);
   PX_EXPECT_EQUAL(glGetError(), GL_OUT_OF_MEMORY);
   glBitmap(131072, 131072, 0, 0, 0, 0, image);
   PX_EXPECT_EQUAL(glGetError(), GL_OUT_OF_MEMORY);
   px_draw_color(1, 0, PX_RED);
   glEndList();
   glCallList(1);
   PX_EXPECT_COLORS(0, 0, 0, PX_RED);
}

static void
reads_and_copies_are_clipped_from_any_distance(void)
{
   static const int far[] = {INT_MIN, INT_MIN + 1, INT_MAX - 1, INT_MAX};
   uint8_t *image = reserve(8 * GIB);
   uint32_t *last = allow(image + ((size_t)INT_MAX - 2) * 4, 8);

   glDrawPixels(2, 1, PX_WORDS, red_green);
   for (size_t i = 0; i < PX_COUNT(far); i++) {
      glReadPixels(far[i], 0, INT_MAX, 1, PX_WORDS, image);
      glReadPixels(0, far[i], 1, INT_MAX, PX_WORDS, image);
      glCopyPixels(far[i], far[i], INT_MAX, INT_MAX, GL_COLOR);
   }
   glReadPixels(2 - INT_MAX, 0, INT_MAX, 1, PX_WORDS, image);
   PX_EXPECT(last[0] == PX_RED && last[1] == PX_GREEN);

   glWindowPos2i(1, 1);
   glCopyPixels(0, 0, INT_MAX, INT_MAX, GL_COLOR);
   PX_EXPECT_COLORS(0, 1, 0, PX_RED, PX_GREEN, 0);

   glWindowPos2i(0, 5);
   move_raster(-0x1p30f, 0);
   glCopyPixels(-(1 << 30), 0, INT_MAX, 1, GL_COLOR);
   PX_EXPECT_COLORS(0, 5, PX_RED, PX_GREEN, 0);
}

static void
scissor_box_may_be_as_large_as_an_int(void)
{
   glEnable(GL_SCISSOR_TEST);
   glScissor(1, 0, INT_MAX, INT_MAX);
   glDrawPixels(2, 1, PX_WORDS, red_green);
   glScissor(INT_MIN, INT_MIN, INT_MAX, INT_MAX);
   px_draw_color(0, 0, PX_BLUE);
   PX_EXPECT_COLORS(0, 0, 0, PX_GREEN);
}

static void
pointers_need_no_alignment(void)
{
   float colors[PX_WIDTH * 4];
   uint8_t in[sizeof(colors) + 64], out[sizeof(in)];

   for (size_t i = 0; i < PX_COUNT(colors); i++)
      colors[i] = i % 3 == 0;
   for (size_t at = 0; at < 64; at++) {
      memcpy(in + at, colors, sizeof(colors));
      memset(out, 0x55, sizeof(out));
      glClear(GL_COLOR_BUFFER_BIT);
      glDrawPixels(PX_WIDTH, 1, GL_RGBA, GL_FLOAT, in + at);
      glReadPixels(0, 0, PX_WIDTH, 1, GL_RGBA, GL_FLOAT, out + at);
      PX_EXPECT(!memcmp(out + at, in + at, sizeof(colors)));
   }
}

static void
expect_refused(size_t offset_B, int width, int height)
{
   glDrawPixels(width, height, PX_WORDS, (void *)offset_B);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);
   glReadPixels(0, 0, width, height, PX_WORDS, (void *)offset_B);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);
   glBitmap(width, height, 0, 0, 0, 0, (void *)offset_B);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);
}

static void
buffer_bounds_hold_where_sums_would_wrap(void)
{
   GLuint buffer;

   glGenBuffers(1, &buffer);
   glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
   glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
   glBufferData(GL_PIXEL_PACK_BUFFER, 8, red_green, GL_STREAM_COPY);

   expect_refused(8, 1, 1);
   expect_refused(4 * GIB, 1, 1);
   expect_refused(SIZE_MAX - 3, 1, 2);
   expect_refused(0, 1, (1 << 30) + 1);
   expect_refused(0, 1 << 30, 32);
   expect_refused(0, INT_MAX, INT_MAX);
   glMapBuffer(GL_PIXEL_PACK_BUFFER, GL_READ_ONLY);
   expect_refused(0, 1, 1);
   glUnmapBuffer(GL_PIXEL_PACK_BUFFER);

   glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
   PX_EXPECT_COLORS(0, 0, 0, 0);
   glDrawPixels(2, 1, PX_WORDS, NULL);
   PX_EXPECT_COLORS(0, 0, PX_RED, PX_GREEN);
}

static void
widest_framebuffer_is_covered_to_its_edge(void)
{
   GLint width;

   glGetIntegerv(GL_MAX_TEXTURE_SIZE, &width);
   px_bind_texture_framebuffer(GL_RGBA8);
   glBindTexture(GL_TEXTURE_2D, 99);
   glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA32F, width, 2);
   glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 99, 0);
   glClear(GL_COLOR_BUFFER_BIT);
   glPixelZoom((float)width - 2, 1);
   glDrawPixels(2, 1, PX_WORDS, red_green);
   glPixelZoom(1, 1);
   glWindowPos2i(1, 0);
   glCopyPixels(0, 0, width, 2, GL_COLOR);
   PX_EXPECT_COLORS(width - 2, 0, PX_RED, PX_GREEN);
}

/* Stock Mesa overruns its copy, which shows when libc checks the heap. */
static void
stipple_may_start_at_any_bit(void)
{
   GLubyte pattern[32][8], kept[32][4];

   glPixelStorei(GL_UNPACK_ROW_LENGTH, 64);
   for (int i = 0; i < 32; i++) {
      const int skip = i % 8, last = skip + 31;
      const bool lsb_first = i & 8, listed = i & 16;

      memset(pattern, 0, sizeof(pattern));
      pattern[31][last / 8] = lsb_first ? 1 << last % 8 : 0x80 >> last % 8;
      glPixelStorei(GL_UNPACK_SKIP_PIXELS, skip);
      glPixelStorei(GL_UNPACK_LSB_FIRST, lsb_first);
      if (listed)
         glNewList(1, GL_COMPILE_AND_EXECUTE);
      glPolygonStipple(pattern[0]);
      if (listed)
         glEndList();
      glGetPolygonStipple(kept[0]);
      PX_EXPECT(kept[31][2] == 0 && kept[31][3] == 1);
   }
}

static const struct px_test tests[] = {
   PX_TEST(vast_image_is_minified),
   PX_TEST(vast_image_is_magnified),
   PX_TEST(vast_bitmap_shows_its_last_corner),
   PX_TEST(largest_sizes_are_drawn),
   PX_TEST(skips_reach_past_4_gib),
   PX_TEST(image_larger_than_any_memory_is_refused),
   PX_TEST(list_too_large_to_keep_is_out_of_memory),
   PX_TEST(reads_and_copies_are_clipped_from_any_distance),
   PX_TEST(scissor_box_may_be_as_large_as_an_int),
   PX_TEST(pointers_need_no_alignment),
   PX_TEST(buffer_bounds_hold_where_sums_would_wrap),
   PX_TEST(widest_framebuffer_is_covered_to_its_edge),
   PX_TEST(stipple_may_start_at_any_bit),
   {0},
};

const struct px_capped_suite px_suite_extreme_sizes = {"extremes", tests, 5,
                                                       96};
