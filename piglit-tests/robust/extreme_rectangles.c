/* SPDX-License-Identifier: MIT */

/* Blits and clears out to the limits of an int cost only what shows. */

#include <limits.h>
#include <math.h>

#include "px_robust.h"
#include "px_surfaces.h"

#define COLOR GL_COLOR_BUFFER_BIT

/* So many that a pass over a rectangle's own rows would pass the cap on time.
 */
#define REPEATS 200

/* Pixel x of the source has a red of 16 x. */
static void
bind_ramp(int samples)
{
   px_bind_surface(GL_RGBA8, samples, 8, 8);
   for (int x = 0; x < 8; x++)
      px_clear_rect(x, 0, 1, 8, (uint32_t)x << 28);
   glClearBufferfi(GL_DEPTH_STENCIL, 0, 0.5f, 9);
   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
   px_clear_to(PX_WHITE);
}

/* The rectangles are squares. */
static void
blit(int source0, int source1, int target0, int target1, GLbitfield mask,
     GLenum filter)
{
   for (int i = 0; i < REPEATS; i++) {
      glBlitFramebuffer(source0, source0, source1, source1, target0, target0,
                        target1, target1, mask, filter);
   }
   glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
}

static void
vast_blit_of_one_size_copies_what_exists(void)
{
   static const int ends[][2] = {
      {INT_MIN, INT_MAX}, {INT_MAX, INT_MIN}, {INT_MIN, 8}, {0, INT_MAX}};

   for (size_t i = 0; i < 2 * PX_COUNT(ends); i++) {
      const int *e = ends[i / 2];

      bind_ramp(i % 2 ? 4 : 0);
      glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
      blit(e[0], e[1], e[0], e[1], PX_ALL_BUFFERS, GL_NEAREST);
      PX_EXPECT_REDS(5, 7, 80, 96, 112, 255);
      PX_EXPECT_DEPTHS(7, 7, 500, 1000);
      PX_EXPECT_STENCILS(7, 7, 9, 0);
   }
}

/* The window lies just beyond the middle of the target. */
static void
vast_target_shows_one_place_of_the_source(void)
{
   bind_ramp(0);
   blit(0, 7, INT_MIN, INT_MAX, COLOR, GL_NEAREST);
   PX_EXPECT_REDS(PX_WIDTH - 1, PX_HEIGHT - 1, 48);
   bind_ramp(0);
   blit(8, 0, INT_MIN, INT_MAX, COLOR, GL_LINEAR);
   PX_EXPECT_REDS(0, 0, 56, 56);
   bind_ramp(4);
   blit(0, 8, INT_MIN, INT_MAX, COLOR, GL_SCALED_RESOLVE_NICEST_EXT);
   PX_EXPECT_REDS(0, 0, 56, 56);
}

/* Only the middle pixel of the three has its centre in the source, at 2.5. */
static void
vast_source_shows_only_where_it_exists(void)
{
   for (GLenum filter = GL_NEAREST; filter <= GL_LINEAR; filter++) {
      bind_ramp(0);
      blit(5 - INT_MAX, INT_MAX, 0, 3, COLOR, filter);
      PX_EXPECT_REDS(0, 1, 255, 32, 255);
      PX_EXPECT_REDS(1, 0, 255);
   }
}

static void
rectangles_beyond_the_buffers_change_nothing(void)
{
   static const int ends[][4] = {
      {INT_MAX - 8, INT_MAX, 0, 8}, {INT_MIN, INT_MIN + 8, 0, 8},
      {0, 8, INT_MAX - 8, INT_MAX}, {0, 8, INT_MIN, 0},
      {INT_MIN, 0, 0, INT_MAX},     {INT_MAX, INT_MAX, INT_MIN, INT_MAX},
   };

   for (size_t i = 0; i < PX_COUNT(ends); i++) {
      bind_ramp(0);
      blit(ends[i][0], ends[i][1], ends[i][2], ends[i][3], COLOR, GL_LINEAR);
      PX_EXPECT_REDS(0, 0, 255, 255);
   }
}

static void
vast_scissor_boxes_hold_what_they_should(void)
{
   for (int i = 0; i < REPEATS; i++) {
      px_clear_rect(1, 0, INT_MAX, INT_MAX, PX_GREEN);
      px_clear_rect(INT_MIN, INT_MIN, INT_MAX, INT_MAX, PX_RED);
      px_clear_rect(INT_MAX, INT_MAX, INT_MAX, INT_MAX, PX_RED);
      px_clear_rect(3 - INT_MAX, 1, INT_MAX, 65536, PX_BLUE);
   }
   PX_EXPECT_COLORS(0, 0, 0, PX_GREEN);
   PX_EXPECT_COLORS(2, PX_HEIGHT - 1, PX_BLUE, PX_GREEN);

   bind_ramp(0);
   glEnable(GL_SCISSOR_TEST);
   glScissor(2, 2, INT_MAX, INT_MAX);
   blit(0, 8, 0, 8, COLOR, GL_NEAREST);
   PX_EXPECT_REDS(1, 2, 255, 32);
}

static void
clear_values_beyond_all_range_are_clamped(void)
{
   glClearColor(INFINITY, -INFINITY, NAN, 1e38f);
   glClear(COLOR);
   glClearBufferfi(GL_DEPTH_STENCIL, 0, -INFINITY, INT_MIN + 5);
   PX_EXPECT_COLORS(0, 0, PX_RED);
   PX_EXPECT_DEPTHS(0, 0, 0);
   PX_EXPECT_STENCILS(0, 0, 5);
}

/* The result is undefined, but all that they read and write is red. */
static void
overlapping_blits_stay_within_their_rectangle(void)
{
   px_bind_surface(GL_RGBA8, 0, PX_LARGE_PX, PX_LARGE_PX);
   px_clear_rect(1, 1, PX_LARGE_PX - 2, PX_LARGE_PX - 2, PX_RED);
   for (GLenum filter = GL_NEAREST; filter <= GL_LINEAR; filter++) {
      glBlitFramebuffer(2, 2, 900, 900, 5, 3, 903, 901, COLOR, filter);
      glBlitFramebuffer(2, 2, 500, 500, 1000, 1000, 1, 1, COLOR, filter);
      glBlitFramebuffer(2, 2, 1002, 1002, 1, 1, 501, 501, COLOR, filter);
   }
   PX_EXPECT_COLORS(0, 1, 0, PX_RED);
   PX_EXPECT_COLORS(PX_LARGE_PX - 2, 700, PX_RED, 0);
}

/* The images take 80 MiB of the cap of 96, which leaves no room for a copy. */
static void
large_images_need_no_copy(void)
{
   px_attach_new_texture(1, GL_RGBA8, 2048, 2048);
   px_clear_to(PX_GREEN);

   glBindTexture(GL_TEXTURE_2D, 2);
   glTexStorage2D(GL_TEXTURE_2D, 12, GL_RGBA16F, 2501, 2401);
   glBindFramebufferEXT(GL_DRAW_FRAMEBUFFER, 2);
   glFramebufferTexture(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 2, 0);
   glBlitFramebuffer(0, 2048, 2048, 0, 0, 0, 2501, 2401, COLOR, GL_LINEAR);
   glGenerateMipmap(GL_TEXTURE_2D);
   PX_EXPECT_EQUAL(px_first_texel(GL_TEXTURE_2D, 11), PX_GREEN);
}

static const struct px_test tests[] = {
   PX_TEST(vast_blit_of_one_size_copies_what_exists),
   PX_TEST(vast_target_shows_one_place_of_the_source),
   PX_TEST(vast_source_shows_only_where_it_exists),
   PX_TEST(rectangles_beyond_the_buffers_change_nothing),
   PX_TEST(vast_scissor_boxes_hold_what_they_should),
   PX_TEST(clear_values_beyond_all_range_are_clamped),
   PX_TEST(overlapping_blits_stay_within_their_rectangle),
   PX_TEST(large_images_need_no_copy),
   {0},
};

const struct px_capped_suite px_suite_extreme_rectangles = {"rectangles", tests,
                                                            5, 96};
