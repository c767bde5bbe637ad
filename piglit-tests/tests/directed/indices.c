/* SPDX-License-Identifier: MIT */

/* Colour-index mode, on OSMesa. */

#include "px_directed.h"

/* As the application sees it, in its own memory. */
static uint32_t
index_at(int x, int y)
{
   glFinish();
   return px_window_memory(px_test_window())[y * PX_WIDTH + x];
}

#define EXPECT_INDICES(...) PX_EXPECT_ROW(index_at, __VA_ARGS__)

static GLint
integer(GLenum name)
{
   GLint value = -1;

   glGetIntegerv(name, &value);
   return value;
}

static void
draw_index(int x, GLushort index)
{
   glWindowPos2i(x, 0);
   glDrawPixels(1, 1, GL_COLOR_INDEX, GL_UNSIGNED_SHORT, &index);
}

static void
fill_with(GLint index)
{
   glIndexi(index);
   glRectf(-1, -1, 1, 1);
}

static void
queries_tell_the_mode(void)
{
   GLboolean indexed = GL_FALSE;

   glGetBooleanv(GL_INDEX_MODE, &indexed);
   PX_EXPECT(indexed);
   PX_EXPECT_EQUAL(integer(GL_RGBA_MODE), 0);
   PX_EXPECT_EQUAL(integer(GL_INDEX_BITS), 8);
   PX_EXPECT_EQUAL(integer(GL_RED_BITS), 0);
   PX_EXPECT_EQUAL(integer(GL_DEPTH_BITS), 24);
   PX_EXPECT_EQUAL(integer(GL_STENCIL_BITS), 8);
}

static void
raster_index_is_latched_and_pushed(void)
{
   PX_EXPECT_EQUAL(integer(GL_CURRENT_RASTER_INDEX), 1);
   glIndexi(40);
   glRasterPos2i(-1, -1);
   glIndexi(50);
   PX_EXPECT_EQUAL(integer(GL_CURRENT_RASTER_INDEX), 40);

   glPushAttrib(GL_CURRENT_BIT);
   glWindowPos2i(1, 0);
   PX_EXPECT_EQUAL(integer(GL_CURRENT_RASTER_INDEX), 50);
   px_draw_solid_bitmap(1, 1);
   glPopAttrib();
   px_draw_solid_bitmap(1, 1);
   EXPECT_INDICES(0, 0, 40, 50, 0);
}

static void
image_is_shifted_offset_mapped_and_masked(void)
{
   glPixelTransferi(GL_INDEX_SHIFT, 1);
   glPixelTransferi(GL_INDEX_OFFSET, 3);
   draw_index(0, 200);
   glPixelMapusv(GL_PIXEL_MAP_I_TO_I, 4, (GLushort[]){9, 0x1ab, 9, 9});
   glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
   draw_index(1, 1);
   EXPECT_INDICES(0, 0, 403 - 256, 0xab);
}

static void
read_is_masked_to_its_type(void)
{
   GLbyte byte = 0;
   GLushort word = 0;
   GLubyte grey = 0;

   draw_index(0, 200);
   glReadPixels(0, 0, 1, 1, GL_COLOR_INDEX, GL_BYTE, &byte);
   PX_EXPECT_EQUAL(byte, 200 - 128);
   glPixelTransferi(GL_INDEX_OFFSET, 100);
   glReadPixels(0, 0, 1, 1, GL_COLOR_INDEX, GL_UNSIGNED_SHORT, &word);
   PX_EXPECT_EQUAL(word, 300);
   px_load_grey_palette();
   glReadPixels(0, 0, 1, 1, GL_GREEN, GL_UNSIGNED_BYTE, &grey);
   PX_EXPECT_EQUAL(grey, 300 - 256);
}

static void
mask_and_logic_op_reach_clears_geometry_and_images(void)
{
   glNewList(1, GL_COMPILE);
   glClearIndex(0x1a5);
   glEndList();
   glCallList(1);
   glClear(GL_COLOR_BUFFER_BIT);
   EXPECT_INDICES(0, 0, 0xa5);

   fill_with(0xa5);
   glIndexMask(0x0f);
   fill_with(0x33);
   glEnable(GL_INDEX_LOGIC_OP);
   fill_with(0x36);
   glLogicOp(GL_XOR);
   fill_with(0xff);
   draw_index(1, 0xf1);
   EXPECT_INDICES(0, 0, 0xa9, 0xa8);

   glClearIndex(0x77);
   glClear(GL_COLOR_BUFFER_BIT);
   EXPECT_INDICES(0, 0, 0xa7, 0xa7);
}

static void
indices_of_an_array_are_interpolated_or_flat(void)
{
   static const float corners[] = {-1, -1, -1, 1, 1, -1, 1, 1};
   static const GLshort indices[] = {10, 10, 10 + 2 * PX_WIDTH,
                                     10 + 2 * PX_WIDTH};

   glVertexPointer(2, GL_FLOAT, 0, corners);
   glIndexPointer(GL_SHORT, 0, indices);
   glEnableClientState(GL_VERTEX_ARRAY);
   glEnableClientState(GL_INDEX_ARRAY);
   glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
   EXPECT_INDICES(0, 3, 11, 13, 15);

   glShadeModel(GL_FLAT);
   glEnable(GL_LIGHTING);
   glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
   EXPECT_INDICES(0, 3, 10 + 2 * PX_WIDTH);
}

static void
feedback_gives_one_index_for_a_color(void)
{
   float tokens[12] = {0};

   glFeedbackBuffer(PX_COUNT(tokens), GL_3D_COLOR, tokens);
   glIndexi(7);
   glRasterPos2i(0, 0);
   glRenderMode(GL_FEEDBACK);
   glIndexi(9);
   px_draw_solid_bitmap(1, 1);
   glBegin(GL_POINTS);
   glVertex2i(0, 0);
   glEnd();
   PX_EXPECT_EQUAL(glRenderMode(GL_RENDER), 10);
   PX_EXPECT(tokens[4] == 7 && tokens[9] == 9);
}

static void
bad_calls_change_nothing(void)
{
   static const GLenum formats[] = {GL_RGBA, GL_RGB, GL_RED, GL_LUMINANCE};
   uint32_t pixel = PX_WHITE;

   for (size_t i = 0; i < PX_COUNT(formats); i++) {
      glDrawPixels(1, 1, formats[i], GL_UNSIGNED_BYTE, &pixel);
      PX_EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);
   }
   glCopyPixels(0, 0, 1, 1, GL_DEPTH_STENCIL_TO_RGBA_NV);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);
   glReadPixels(0, 0, 1, 1, GL_COLOR_INDEX, GL_UNSIGNED_SHORT_5_6_5, &pixel);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);
   glPixelMapusv(GL_PIXEL_MAP_I_TO_I, 3, (GLushort[3]){0});
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_VALUE);
   glReadBuffer(GL_NONE);
   glReadPixels(0, 0, 1, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, &pixel);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);
   PX_EXPECT_EQUAL(pixel, PX_WHITE);
   EXPECT_INDICES(0, 0, 0);
}

static void
framebuffer_objects_stay_rgba(void)
{
   fill_with(0x40);
   px_load_grey_palette();
   px_bind_texture_framebuffer(GL_RGBA8);
   PX_EXPECT_EQUAL(integer(GL_INDEX_MODE), 0);
   px_fill_window(PX_GREEN);
   px_draw_color(1, 0, PX_BLUE);

   /* Indices that leave their buffer go through the palette. */
   glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
   glWindowPos2i(2, 0);
   glCopyPixels(0, 0, 1, 1, GL_COLOR);
   glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 3, 0, 0, 0, 1, 1);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, integer(GL_DRAW_FRAMEBUFFER_BINDING));
   PX_EXPECT_COLORS(0, 0, PX_GREEN, PX_BLUE, 0x40404040, 0x40404040);

   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
   glCopyPixels(0, 0, 1, 1, GL_COLOR);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);
   fill_with(0x41);
   EXPECT_INDICES(0, 0, 0x41);
}

static const struct px_test tests[] = {
   PX_TEST(queries_tell_the_mode),
   PX_TEST(raster_index_is_latched_and_pushed),
   PX_TEST(image_is_shifted_offset_mapped_and_masked),
   PX_TEST(read_is_masked_to_its_type),
   PX_TEST(mask_and_logic_op_reach_clears_geometry_and_images),
   PX_TEST(indices_of_an_array_are_interpolated_or_flat),
   PX_TEST(feedback_gives_one_index_for_a_color),
   PX_TEST(bad_calls_change_nothing),
   PX_TEST(framebuffer_objects_stay_rgba),
   {0},
};

const struct px_suite px_suite_indices = {
   "indices", tests, {PX_PLATFORM_OSMESA, .holds_indices = true}};
