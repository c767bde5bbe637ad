/* SPDX-License-Identifier: MIT */

/* Small inputs with results worked out from the specification. Each stands for
 * a kind of fault; llvmpipe has most of them.
 */

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "px_directed.h"

static void
draw_bytes(int width, int height, GLenum format, const void *bytes)
{
   glDrawPixels(width, height, format, GL_UNSIGNED_BYTE, bytes);
}

static void
color_maps_of_one_entry_map_every_channel(void)
{
   for (int c = 0; c < 4; c++)
      glPixelMapfv(GL_PIXEL_MAP_R_TO_R + c, 1, &(float){0.2f * (float)(c + 1)});
   glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
   px_draw_color(0, 0, 0x1280f0ff);
   PX_EXPECT_COLORS(0, 0, 0x336699cc);
}

static void
swapped_bytes_follow_row_length_and_skips(void)
{
   const GLushort image[8] = {[3] = 0x0040};

   glPixelStorei(GL_UNPACK_SWAP_BYTES, GL_TRUE);
   glPixelStorei(GL_UNPACK_ROW_LENGTH, 4);
   glPixelStorei(GL_UNPACK_SKIP_PIXELS, 2);
   glDrawPixels(2, 2, GL_RED, GL_UNSIGNED_SHORT, image);
   PX_EXPECT_REDS(0, 0, 0, 0x40);
}

static void
index_rows_are_aligned(void)
{
   px_load_grey_palette();
   draw_bytes(3, 2, GL_COLOR_INDEX, (GLubyte[]){1, 2, 3, 99, 4, 5, 6, 99});
   PX_EXPECT_REDS(0, 1, 4, 5, 6, 0);
}

static void
color_index_is_shifted_and_offset(void)
{
   px_load_grey_palette();
   glPixelTransferi(GL_INDEX_SHIFT, 1);
   glPixelTransferi(GL_INDEX_OFFSET, 3);
   draw_bytes(1, 1, GL_COLOR_INDEX, &(GLubyte){10});
   PX_EXPECT_REDS(0, 0, 23);
}

static void
palette_colors_are_not_scaled(void)
{
   px_load_grey_palette();
   glPixelTransferf(GL_RED_SCALE, 0.5f);
   draw_bytes(1, 1, GL_COLOR_INDEX, &(GLubyte){200});
   PX_EXPECT_REDS(0, 0, 200);
}

static void
stencil_is_drawn_from_bits(void)
{
   glDrawPixels(8, 1, GL_STENCIL_INDEX, GL_BITMAP, &(GLubyte){0xa0});
   PX_EXPECT_STENCILS(0, 0, 1, 0, 1, 0, 0, 0, 0, 0);
}

static void
stencil_is_read_as_its_lowest_bits(void)
{
   GLubyte bits = 0x5e;

   draw_bytes(8, 1, GL_STENCIL_INDEX, (GLubyte[]){1, 0, 3, 2, 0, 0, 0, 1});
   glReadPixels(0, 0, 8, 1, GL_STENCIL_INDEX, GL_BITMAP, &bits);
   PX_EXPECT_EQUAL(bits, 0xa1);
}

static void
stencil_is_shifted_and_offset_before_the_write_mask(void)
{
   glClearStencil(0xa0);
   glClear(GL_STENCIL_BUFFER_BIT);
   glStencilMask(0x0f);
   glPixelTransferi(GL_INDEX_SHIFT, 1);
   glPixelTransferi(GL_INDEX_OFFSET, 1);
   draw_bytes(1, 1, GL_STENCIL_INDEX, &(GLubyte){0x13});
   PX_EXPECT_STENCILS(0, 0, 0xa7, 0xa0);
}

static void
zoom_starts_from_the_unrounded_position(void)
{
   glWindowPos2f(10.4f, 0);
   glPixelZoom(1.25f, 1);
   draw_bytes(2, 1, GL_RED, (GLubyte[]){1, 2});
   PX_EXPECT_REDS(9, 0, 0, 1, 1, 2, 0);
}

static void
image_wider_than_any_texture_is_drawn_whole(void)
{
   static GLubyte image[20000];

   memset(image, 7, sizeof(image));
   glPixelZoom(0.003f, 1);
   draw_bytes(sizeof(image), 1, GL_RED, image);
   for (int x = 0; x < PX_WIDTH; x++)
      PX_EXPECT_REDS(x, 0, x < 60 ? 7 : 0);
}

static void
changed_image_at_the_same_address_is_drawn_anew(void)
{
   GLubyte image[8][12] = {{0}};

   draw_bytes(3, 8, GL_RGB, image);
   memset(image[7], 9, 9);
   draw_bytes(3, 8, GL_RGB, image);
   PX_EXPECT_REDS(0, 7, 9, 9, 9);
}

static void
bitmap_is_textured_at_the_raster_coordinates(void)
{
   px_enable_red_green_texture();
   glTexCoord2f(0.25f, 0.5f);
   glWindowPos2i(0, 0);
   glTexCoord2f(0.75f, 0.5f);
   px_draw_solid_bitmap(2, 1);
   PX_EXPECT_COLORS(0, 0, PX_RED, PX_RED, 0);
}

static void
luminance_of_white_saturates_32_bits(void)
{
   GLuint luminance = 0;

   px_clear_rect(0, 0, 1, 1, PX_WHITE);
   glReadPixels(0, 0, 1, 1, GL_LUMINANCE, GL_UNSIGNED_INT, &luminance);
   PX_EXPECT_EQUAL(luminance, 0xffffffff);
}

static void
float_read_of_a_fixed_point_buffer_is_clamped(void)
{
   float red = 0;

   px_clear_rect(0, 0, 1, 1, PX_RED);
   glPixelTransferf(GL_RED_SCALE, 2);
   glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, &red);
   PX_EXPECT(red == 1);
}

static void
copy_obeys_the_color_mask(void)
{
   px_clear_rect(0, 0, 1, 1, PX_WHITE);
   glColorMask(GL_TRUE, GL_FALSE, GL_TRUE, GL_TRUE);
   glWindowPos2i(5, 0);
   glCopyPixels(0, 0, 1, 1, GL_COLOR);
   PX_EXPECT_COLORS(5, 0, 0xff00ffff);
}

static void
depth_copy_is_tested_and_has_the_raster_color(void)
{
   glEnable(GL_DEPTH_TEST);
   glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
   glDrawPixels(4, 1, GL_DEPTH_COMPONENT, GL_FLOAT,
                (float[]){0.2f, 0.8f, 0.5f, 0.5f});
   glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);

   px_set_color(PX_GREEN);
   glWindowPos2i(2, 0);
   px_set_color(0xff00ffff);
   glCopyPixels(0, 0, 2, 1, GL_DEPTH);
   PX_EXPECT_DEPTHS(2, 0, 200, 500);
   PX_EXPECT_COLORS(2, 0, PX_GREEN, 0);
}

static void
stencil_copy_is_offset_once(void)
{
   draw_bytes(1, 1, GL_STENCIL_INDEX, &(GLubyte){5});
   glPixelTransferi(GL_INDEX_OFFSET, 2);
   glWindowPos2i(1, 0);
   glCopyPixels(0, 0, 1, 1, GL_STENCIL);
   PX_EXPECT_STENCILS(0, 0, 5, 7);
}

static void
empty_bitmaps_in_a_list_move_the_position(void)
{
   float position[4];

   glNewList(1, GL_COMPILE);
   glBitmap(0, 0, 0, 0, 7, 3, NULL);
   glBitmap(1, 0, 0, 0, 0, 2, &(GLubyte){0xff});
   glEndList();
   glWindowPos2i(10, 10);
   glCallList(1);
   glGetFloatv(GL_CURRENT_RASTER_POSITION, position);
   PX_EXPECT(position[0] == 17 && position[1] == 15);
}

static void
zoomed_image_may_start_outside_the_window(void)
{
   glWindowPos2i(0, 5);
   glBitmap(0, 0, 0, 0, -4, 0, NULL);
   glPixelZoom(16, 16);
   draw_bytes(2, 1, GL_RED, (GLubyte[]){1, 2});
   for (int x = 0; x < 30; x++)
      PX_EXPECT_REDS(x, 5, x < 12 ? 1 : 2 * (x < 28));
}

static void
read_touches_no_padding_and_no_next_page(void)
{
   const size_t page_B = sysconf(_SC_PAGESIZE), row_B = (size_t)61 * 3;
   GLubyte *pages = mmap(NULL, 2 * page_B, PROT_READ | PROT_WRITE,
                         MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
   GLubyte *image = pages + page_B - (2 * row_B + 1);

   PX_EXPECT(pages != MAP_FAILED &&
             mprotect(pages + page_B, page_B, PROT_NONE) == 0);
   memset(pages, 0x77, page_B);
   px_clear_rect(0, 0, PX_WIDTH, PX_HEIGHT, 0x11111111);
   glReadPixels(0, 0, 61, 2, GL_RGB, GL_UNSIGNED_BYTE, image);
   PX_EXPECT_EQUAL(image[-1], 0x77);
   for (size_t i = 0; i <= 2 * row_B; i++)
      PX_EXPECT_EQUAL(image[i], i == row_B ? 0x77 : 0x11);
}

static void
query_counts_bitmaps_copies_and_images(void)
{
   px_begin_counting();
   px_draw_solid_bitmap(5, 4);
   glCopyPixels(20, 0, 4, 4, GL_COLOR);
   draw_bytes(3, 1, GL_RED, (GLubyte[]){1, 2, 3});
   PX_EXPECT_EQUAL(px_end_counting(), 39);
}

static void
rows_flipped_onto_themselves_are_all_read_first(void)
{
   glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
   draw_bytes(1, 4, GL_RED, (GLubyte[]){1, 2, 3, 4});
   glWindowPos2i(0, 4);
   glPixelZoom(1, -1);
   glCopyPixels(0, 0, 1, 4, GL_COLOR);
   for (int y = 0; y < 4; y++)
      PX_EXPECT_REDS(0, y, 4 - y);
}

/* Each glyph is like the one before, but for one thing. */
static void
run_of_glyphs_follows_each_change(void)
{
   static const uint8_t bits[8] = {0xc0, 0x80, 0, 0, 0x40};

   px_set_color(PX_RED);
   glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
   glWindowPos2i(0, 0);
   for (int i = 0; i < 2; i++)
      glBitmap(8, 2, 0, 0, 8, 0, bits);
   PX_EXPECT_COLORS(8, 1, PX_RED, 0);

   glPixelStorei(GL_UNPACK_ALIGNMENT, 4);
   glBitmap(8, 2, 0, 0, 8, 0, bits);
   glPixelStorei(GL_UNPACK_LSB_FIRST, GL_TRUE);
   glBitmap(8, 1, 0, 0, 8, 0, bits);
   glPixelStorei(GL_UNPACK_LSB_FIRST, GL_FALSE);
   PX_EXPECT_COLORS(16, 1, 0, PX_RED);
   PX_EXPECT_COLORS(29, 0, 0, PX_RED, PX_RED);

   glEnable(GL_SCISSOR_TEST);
   glScissor(0, 0, 41, 1);
   for (int i = 0; i < 2; i++)
      glBitmap(8, 1, 0, 0, 8, 0, bits);
   glDisable(GL_SCISSOR_TEST);
   PX_EXPECT_COLORS(40, 0, PX_RED, 0);

   px_set_color(PX_GREEN);
   glWindowPos2i(PX_WIDTH - 9, 4);
   for (int i = 0; i < 2; i++)
      glBitmap(8, 1, 0, 0, 8, 0, bits);
   PX_EXPECT_COLORS(PX_WIDTH - 9, 4, PX_GREEN, PX_GREEN, 0);
   PX_EXPECT_COLORS(PX_WIDTH - 1, 4, PX_GREEN);
   PX_EXPECT_COLORS(0, 3, 0);
   PX_EXPECT_COLORS(0, 5, 0);
}

static const struct px_test tests[] = {
   PX_TEST(color_maps_of_one_entry_map_every_channel),
   PX_TEST(swapped_bytes_follow_row_length_and_skips),
   PX_TEST(index_rows_are_aligned),
   PX_TEST(color_index_is_shifted_and_offset),
   PX_TEST(palette_colors_are_not_scaled),
   PX_TEST(stencil_is_drawn_from_bits),
   PX_TEST(stencil_is_read_as_its_lowest_bits),
   PX_TEST(stencil_is_shifted_and_offset_before_the_write_mask),
   PX_TEST(zoom_starts_from_the_unrounded_position),
   PX_TEST(image_wider_than_any_texture_is_drawn_whole),
   PX_TEST(changed_image_at_the_same_address_is_drawn_anew),
   PX_TEST(bitmap_is_textured_at_the_raster_coordinates),
   PX_TEST(luminance_of_white_saturates_32_bits),
   PX_TEST(float_read_of_a_fixed_point_buffer_is_clamped),
   PX_TEST(copy_obeys_the_color_mask),
   PX_TEST(depth_copy_is_tested_and_has_the_raster_color),
   PX_TEST(stencil_copy_is_offset_once),
   PX_TEST(empty_bitmaps_in_a_list_move_the_position),
   PX_TEST(zoomed_image_may_start_outside_the_window),
   PX_TEST(read_touches_no_padding_and_no_next_page),
   PX_TEST(query_counts_bitmaps_copies_and_images),
   PX_TEST(rows_flipped_onto_themselves_are_all_read_first),
   PX_TEST(run_of_glyphs_follows_each_change),
   {0},
};

const struct px_suite px_suite_cases = {"cases", tests};
