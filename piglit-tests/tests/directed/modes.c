/* SPDX-License-Identifier: MIT */

/* Render modes, extensions and limits that the random test leaves out. */

#include <float.h>
#include <limits.h>
#include <string.h>

#include "px_directed.h"

/* White at (4, 0), (5, 0) and (6, 0), and stencil 9 at (7, 0). */
static void
draw_copy_and_bitmap(void)
{
   px_set_color(PX_WHITE);
   px_draw_color(4, 0, PX_WHITE);
   glWindowPos2i(5, 0);
   glCopyPixels(0, 0, 1, 1, GL_COLOR);
   glWindowPos2i(6, 0);
   px_draw_solid_bitmap(1, 1);
   glWindowPos2i(7, 0);
   glDrawPixels(1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &(GLubyte){9});
}

static void
expect_drawn(bool drawn)
{
   const uint32_t color = drawn ? PX_WHITE : 0;

   PX_EXPECT_COLORS(4, 0, color, color, color);
   PX_EXPECT_STENCILS(7, 0, drawn ? 9 : 0);
}

static void
feedback_gets_tokens_in_place_of_pixels(void)
{
   static const float expected[] = {
      GL_DRAW_PIXEL_TOKEN, 4, 0, GL_COPY_PIXEL_TOKEN, 5, 0,
      GL_BITMAP_TOKEN,     6, 0, GL_DRAW_PIXEL_TOKEN, 7, 0};
   float tokens[32] = {0};

   px_clear_rect(0, 0, 1, 1, PX_WHITE);
   glFeedbackBuffer(PX_COUNT(tokens), GL_2D, tokens);
   glRenderMode(GL_FEEDBACK);
   draw_copy_and_bitmap();
   PX_EXPECT_EQUAL(glRenderMode(GL_RENDER), PX_COUNT(expected));
   for (size_t i = 0; i < PX_COUNT(expected); i++)
      PX_EXPECT(tokens[i] == expected[i]);
   expect_drawn(false);
   draw_copy_and_bitmap();
   expect_drawn(true);
}

static void
selection_gets_no_hits_and_bitmaps_still_advance(void)
{
   GLuint hits[16];
   float position[4];

   px_clear_rect(0, 0, 1, 1, PX_WHITE);
   glWindowPos2i(4, 0);
   glSelectBuffer(PX_COUNT(hits), hits);
   glRenderMode(GL_SELECT);
   glDrawPixels(1, 1, GL_RED, GL_UNSIGNED_BYTE, &(GLubyte){255});
   glCopyPixels(0, 0, 1, 1, GL_COLOR);
   px_draw_solid_bitmap(2, 1);
   PX_EXPECT_EQUAL(glRenderMode(GL_RENDER), 0);
   expect_drawn(false);
   glGetFloatv(GL_CURRENT_RASTER_POSITION, position);
   PX_EXPECT(position[0] == 6);
}

static void
rasterizer_discard_stops_all_but_reads(void)
{
   px_clear_rect(0, 0, 1, 1, PX_WHITE);
   glEnable(GL_RASTERIZER_DISCARD);
   draw_copy_and_bitmap();
   expect_drawn(false);
   glDisable(GL_RASTERIZER_DISCARD);
   draw_copy_and_bitmap();
   expect_drawn(true);
}

/* The query counts a pixel call, or nothing. Reads ignore the condition. */
static void
render_conditionally(bool query_passes, GLenum mode, bool drawn)
{
   GLuint query;

   px_clear_rect(0, 0, 1, 1, PX_WHITE);
   glGenQueries(1, &query);
   glBeginQuery(GL_ANY_SAMPLES_PASSED, query);
   if (query_passes)
      px_draw_color(20, 5, PX_RED);
   glEndQuery(GL_ANY_SAMPLES_PASSED);

   glBeginConditionalRender(query, mode);
   draw_copy_and_bitmap();
   PX_EXPECT_COLORS(0, 0, PX_WHITE);
   glEndConditionalRender();
   expect_drawn(drawn);
}

static void
failed_condition_stops_all_but_reads(void)
{
   render_conditionally(false, GL_QUERY_WAIT, false);
   draw_copy_and_bitmap();
   expect_drawn(true);
}

static void
pixel_call_satisfies_a_condition(void)
{
   render_conditionally(true, GL_QUERY_WAIT, true);
}

static void
inverted_condition_works_the_other_way(void)
{
   render_conditionally(true, GL_QUERY_WAIT_INVERTED, false);
   render_conditionally(false, GL_QUERY_WAIT_INVERTED, true);
}

static void
depth_and_stencil_are_copied_to_color(void)
{
   glDrawPixels(1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8,
                &(GLuint){0xc1d2e3f4});
   glWindowPos2i(1, 0);
   glCopyPixels(0, 0, 1, 1, GL_DEPTH_STENCIL_TO_RGBA_NV);
   glWindowPos2i(2, 0);
   glCopyPixels(0, 0, 1, 1, GL_DEPTH_STENCIL_TO_BGRA_NV);
   PX_EXPECT_COLORS(0, 0, 0, 0xc1d2e3f4, 0xe3d2c1f4);
   PX_EXPECT_STENCILS(0, 0, 0xf4, 0, 0);
}

static void
expect_inverted_column(int y, int skip_rows, const char expected[6])
{
   char column[7] = "------";

   for (int row = 0; row < 3; row++)
      px_clear_rect(0, row, 1, 1, (uint32_t)('a' + row) << 24);
   glPixelStorei(GL_PACK_ALIGNMENT, 1);
   glPixelStorei(GL_PACK_INVERT_MESA, GL_TRUE);
   glPixelStorei(GL_PACK_SKIP_ROWS, skip_rows);
   glReadPixels(0, y, 1, 3, GL_RED, GL_UNSIGNED_BYTE, column + 1);
   PX_EXPECT(memcmp(column, expected, 6) == 0);
}

static void
pack_invert_puts_the_top_row_first(void)
{
   expect_inverted_column(0, 0, "-cba--");
}

static void
pack_invert_keeps_the_place_of_rows_outside_the_window(void)
{
   expect_inverted_column(-1, 0, "-ba---");
}

static void
pack_invert_skips_rows_forwards(void)
{
   expect_inverted_column(0, 1, "--cba-");
}

static void
invalid_position_draws_nothing_and_stays_invalid(void)
{
   GLboolean valid = GL_TRUE;

   glRasterPos2f(2, 0);
   px_begin_counting();
   px_draw_solid_bitmap(4, 4);
   glBitmap(0, 0, 0, 0, -40, 0, NULL);
   glDrawPixels(1, 1, GL_RED, GL_UNSIGNED_BYTE, &(GLubyte){255});
   glCopyPixels(0, 0, 4, 4, GL_COLOR);
   PX_EXPECT_EQUAL(px_end_counting(), 0);
   glGetBooleanv(GL_CURRENT_RASTER_POSITION_VALID, &valid);
   PX_EXPECT(!valid);
}

static void
bitmap_just_short_of_a_pixel_is_nudged_onto_it(void)
{
   glWindowPos2f(2.99995f, 0);
   px_draw_solid_bitmap(1, 1);
   glWindowPos2f(2.999f, 1);
   px_draw_solid_bitmap(1, 1);
   PX_EXPECT_COLORS(2, 0, 0, PX_WHITE);
   PX_EXPECT_COLORS(2, 1, PX_WHITE, 0);
}

static void
far_positions_draw_nothing(void)
{
   static const float places[] = {3e9f, -3e9f, 4294967296.0f, FLT_MAX,
                                  -FLT_MAX};

   px_begin_counting();
   for (size_t i = 0; i < 2 * PX_COUNT(places); i++) {
      glWindowPos2f(i % 2 ? places[i / 2] : 0, i % 2 ? 0 : places[i / 2]);
      glDrawPixels(1, 1, GL_RED, GL_UNSIGNED_BYTE, &(GLubyte){255});
      glCopyPixels(0, 0, 4, 4, GL_COLOR);
      px_draw_solid_bitmap(4, 4);
   }
   PX_EXPECT_EQUAL(px_end_counting(), 0);
}

static void
huge_zoom_fills_the_window_with_one_pixel(void)
{
   glPixelZoom(1e30f, 1e30f);
   glDrawPixels(2, 1, GL_RED, GL_UNSIGNED_BYTE, (GLubyte[]){1, 2});
   PX_EXPECT_REDS(0, 0, 1);
   PX_EXPECT_REDS(PX_WIDTH - 1, PX_HEIGHT - 1, 1);
}

static void
copy_of_the_largest_size_takes_what_exists(void)
{
   px_clear_rect(0, 0, 1, 1, PX_RED);
   glWindowPos2i(3, 2);
   glCopyPixels(0, 0, INT_MAX, INT_MAX, GL_COLOR);
   glCopyPixels(INT_MAX, INT_MAX, INT_MAX, INT_MAX, GL_COLOR);
   glCopyPixels(INT_MIN, INT_MIN, INT_MAX, INT_MAX, GL_COLOR);
   PX_EXPECT_COLORS(2, 2, 0, PX_RED, 0);
}

static void
framebuffer_without_attachments_counts_fragments(void)
{
   GLuint framebuffer;

   glGenFramebuffers(1, &framebuffer);
   glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
   glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_WIDTH, 3);
   glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_HEIGHT, 2);
   px_begin_counting();
   px_draw_solid_bitmap(4, 4);
   PX_EXPECT_EQUAL(px_end_counting(), 6);
}

/* The transfer of a list's image is that of the moment when it is called. */
static void
list_keeps_storage_modes_but_not_transfer(void)
{
   glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
   glPixelTransferf(GL_RED_SCALE, 0);
   glNewList(1, GL_COMPILE);
   glDrawPixels(1, 1, GL_RED, GL_UNSIGNED_BYTE, (GLubyte[]){10, 20, 30});
   glEndList();
   glPixelStorei(GL_UNPACK_SKIP_PIXELS, 2);
   glPixelTransferf(GL_RED_SCALE, 2);
   glCallList(1);
   PX_EXPECT_REDS(0, 0, 40);
}

static void
lists_are_shared_between_contexts(void)
{
   struct px_window *maker = px_open_sharing_window();

   glNewList(1, GL_COMPILE);
   glBitmap(3, 1, 0, 0, 3, 0, &(GLubyte){0xa0});
   glDrawPixels(1, 1, GL_RED, GL_UNSIGNED_BYTE, &(GLubyte){7});
   glEndList();
   glCallList(1);
   PX_EXPECT_REDS(0, 0, 255, 0, 255, 7);
   px_window_close(maker);

   px_window_make_current(px_test_window());
   glWindowPos2i(1, 1);
   glCallLists(2, GL_UNSIGNED_BYTE, "\1\1");
   glDeleteLists(1, 1);
   PX_EXPECT_REDS(0, 1, 0, 255, 0, 255, 255, 0, 255, 7);
}

static void
texel_change_reaches_the_next_bitmap(void)
{
   px_enable_red_green_texture();
   glTexCoord2f(0.25f, 0.5f);
   glWindowPos2i(0, 0);
   px_draw_solid_bitmap(1, 1);
   glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA,
                   GL_UNSIGNED_INT_8_8_8_8, &(uint32_t){PX_BLUE});
   px_draw_solid_bitmap(1, 1);
   glTexCoord2f(0.75f, 0.5f);
   glWindowPos2i(2, 0);
   px_draw_solid_bitmap(1, 1);
   PX_EXPECT_COLORS(0, 0, PX_RED, PX_BLUE, PX_GREEN);
}

static void
incomplete_texture_leaves_the_color_alone(void)
{
   px_enable_red_green_texture();
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                   GL_NEAREST_MIPMAP_NEAREST);
   px_draw_color(0, 0, 0x11223344);
   PX_EXPECT_COLORS(0, 0, 0x11223344);
}

static void
fog_uses_the_eye_distance_of_the_raster_position(void)
{
   glEnable(GL_FOG);
   glFogi(GL_FOG_MODE, GL_LINEAR);
   glRasterPos3f(0, 0, -0.8f);
   px_draw_solid_bitmap(1, 1);
   PX_EXPECT_COLORS(PX_WIDTH / 2, PX_HEIGHT / 2, 0x333333ff);
}

static void
depth_of_32_bits_is_read_with_all_of_them(void)
{
   static const GLuint stored[4] = {1, 0x80000001, 0xeade1001, 0xfffffffe};
   GLuint got[4] = {0}, texture;

   px_bind_texture_framebuffer(GL_RGBA8);
   glCreateTextures(GL_TEXTURE_2D, 1, &texture);
   glTextureStorage2D(texture, 1, GL_DEPTH_COMPONENT32, 4, 1);
   glTextureSubImage2D(texture, 0, 0, 0, 4, 1, GL_DEPTH_COMPONENT,
                       GL_UNSIGNED_INT, stored);
   glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, texture, 0);
   glReadPixels(0, 0, 4, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, got);
   for (int i = 0; i < 4; i++)
      PX_EXPECT_EQUAL(got[i], stored[i]);
}

static const struct px_test tests[] = {
   PX_TEST(feedback_gets_tokens_in_place_of_pixels),
   PX_TEST(selection_gets_no_hits_and_bitmaps_still_advance),
   PX_TEST(rasterizer_discard_stops_all_but_reads),
   PX_TEST(failed_condition_stops_all_but_reads),
   PX_TEST(pixel_call_satisfies_a_condition),
   PX_TEST(inverted_condition_works_the_other_way),
   PX_TEST(depth_and_stencil_are_copied_to_color),
   PX_TEST(pack_invert_puts_the_top_row_first),
   PX_TEST(pack_invert_keeps_the_place_of_rows_outside_the_window),
   PX_TEST(pack_invert_skips_rows_forwards),
   PX_TEST(invalid_position_draws_nothing_and_stays_invalid),
   PX_TEST(bitmap_just_short_of_a_pixel_is_nudged_onto_it),
   PX_TEST(far_positions_draw_nothing),
   PX_TEST(huge_zoom_fills_the_window_with_one_pixel),
   PX_TEST(copy_of_the_largest_size_takes_what_exists),
   PX_TEST(framebuffer_without_attachments_counts_fragments),
   PX_TEST(list_keeps_storage_modes_but_not_transfer),
   PX_TEST(lists_are_shared_between_contexts),
   PX_TEST(texel_change_reaches_the_next_bitmap),
   PX_TEST(incomplete_texture_leaves_the_color_alone),
   PX_TEST(fog_uses_the_eye_distance_of_the_raster_position),
   PX_TEST(depth_of_32_bits_is_read_with_all_of_them),
   {0},
};

const struct px_suite px_suite_modes = {"modes", tests};
