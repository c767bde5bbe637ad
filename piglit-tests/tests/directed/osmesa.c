/* SPDX-License-Identifier: MIT */

/* Every layout of OSMesa's memory, and its depth buffer. */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "px_directed.h"

/* From GL/osmesa.h, which need not be installed. */
enum {
   BGRA = 1,
   ARGB = 2,
   BGR = 4,
   RGB_565 = 5,
   ROW_LENGTH = 0x10,
   Y_UP = 0x11,
};

static struct {
   void *(*create)(GLenum format, GLint depth_bits, GLint stencil_bits,
                   GLint accum_bits, void *share);
   GLboolean (*make_current)(void *context, void *pixels, GLenum type,
                             GLsizei width, GLsizei height);
   void (*destroy)(void *context);
   void (*store)(GLint name, GLint value);
   GLboolean (*get_depths)(void *context, GLint *width, GLint *height,
                           GLint *size_B, void **depths);
} osmesa;

static const struct order {
   GLenum format;
   const char *channels;
} orders[] = {
   {GL_RGBA, "rgba"}, {BGRA, "bgra"}, {ARGB, "argb"},
   {GL_RGB, "rgb"},   {BGR, "bgr"},
};

static const GLenum types[] = {GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_FLOAT};

#define MAX_SIDE_PX 320
#define UNTOUCHED 0xee

static union {
   GLubyte bytes[MAX_SIDE_PX * MAX_SIDE_PX * 16];
   GLushort shorts[MAX_SIDE_PX * MAX_SIDE_PX * 8];
   float floats[MAX_SIDE_PX * MAX_SIDE_PX * 4];
} memory;

static void *context;

#define LOOK_UP(member, name)                                                  \
   osmesa.member =                                                             \
      (__typeof__(osmesa.member))px_window_proc(px_test_window(), name)

static void
create(GLenum format, int depth_bits, int stencil_bits, int accum_bits)
{
   LOOK_UP(create, "OSMesaCreateContextExt");
   LOOK_UP(make_current, "OSMesaMakeCurrent");
   LOOK_UP(destroy, "OSMesaDestroyContext");
   LOOK_UP(store, "OSMesaPixelStore");
   LOOK_UP(get_depths, "OSMesaGetDepthBuffer");
   context = osmesa.create(format, depth_bits, stencil_bits, accum_bits, NULL);
   PX_EXPECT(context);
}

static void
resize(GLenum type, int width, int height)
{
   memset(&memory, UNTOUCHED, sizeof(memory));
   PX_EXPECT(osmesa.make_current(context, &memory, type, width, height));
   glViewport(0, 0, width, height);
}

static void
destroy(void)
{
   PX_EXPECT_EQUAL(glGetError(), GL_NO_ERROR);
   px_window_make_current(px_test_window());
   osmesa.destroy(context);
}

static double
number_at(GLenum type, size_t i)
{
   if (type == GL_FLOAT)
      return memory.floats[i];
   return type == GL_UNSIGNED_BYTE ? memory.bytes[i] : memory.shorts[i];
}

static void
expect_pixel(const struct order *order, GLenum type, int pixel, uint32_t color)
{
   const size_t count = strlen(order->channels);
   const double step = type == GL_FLOAT           ? 1.0 / 255
                       : type == GL_UNSIGNED_BYTE ? 1
                                                  : 257;

   for (size_t c = 0; c < count; c++) {
      static const char from_low_byte[] = "abgr";
      const long byte =
         strchr(from_low_byte, order->channels[c]) - from_low_byte;
      const double got = number_at(type, pixel * count + c) / step;

      if (!(fabs(got - (color >> 8 * byte & 0xff)) < 0.01)) {
         printf("%s of type %#x: channel %zu of pixel %d is %g/255, in %08x\n",
                order->channels, type, c, pixel, got, color);
         PX_EXPECT(false);
      }
   }
}

/* A clear, with geometry over its right half, and an image and a glyph. */
static void
check_frame(const struct order *order, GLenum type, int width, int height)
{
   resize(type, width, height);
   px_clear_rect(0, 0, width, height, 0x0a141e28);
   px_set_color(0x323c4650);
   glRecti(0, -1, 1, 1);
   px_draw_color(0, 1, 0x01020304);
   px_set_color(0x05060708);
   glWindowPos2i(1, 1);
   px_draw_solid_bitmap(1, 1);
   glFinish();

   expect_pixel(order, type, 0, 0x0a141e28);
   expect_pixel(order, type, width, 0x01020304);
   expect_pixel(order, type, width + 1, 0x05060708);
   expect_pixel(order, type, width * height - 1, 0x323c4650);
   PX_EXPECT_COLORS(0, 1, order->channels[3] ? 0x01020304 : 0x010203ff);
}

static void
every_order_works_in_every_type_and_size(void)
{
   for (size_t o = 0; o < PX_COUNT(orders); o++) {
      create(orders[o].format, 24, 8, 0);
      for (size_t t = 0; t < PX_COUNT(types); t++) {
         check_frame(&orders[o], types[t], 5, 3);
         check_frame(&orders[o], types[t], MAX_SIDE_PX - 1, MAX_SIDE_PX);
      }
      destroy();
   }
}

static void
bgr_context_gives_blue_first(void)
{
   create(BGR, 0, 0, 0);
   resize(GL_UNSIGNED_BYTE, 1, 1);
   px_draw_color(0, 0, 0x010203ff);
   glFinish();
   PX_EXPECT(!memcmp(memory.bytes, "\3\2\1\xee", 4));
   destroy();
}

static void
rows_obey_their_length_and_direction(void)
{
   for (size_t o = 0; o < PX_COUNT(orders); o++) {
      create(orders[o].format, 0, 0, 0);
      resize(GL_UNSIGNED_SHORT, 2, 3);
      osmesa.store(ROW_LENGTH, 7);
      osmesa.store(Y_UP, 0);
      px_clear_rect(0, 0, 2, 3, PX_BLUE);
      px_draw_color(1, 0, PX_RED);
      glFlush();
      expect_pixel(&orders[o], GL_UNSIGNED_SHORT, 1, PX_BLUE);
      expect_pixel(&orders[o], GL_UNSIGNED_SHORT, 2, 0xeeeeeeee);
      expect_pixel(&orders[o], GL_UNSIGNED_SHORT, 15, PX_RED);
      destroy();
   }
}

static void
packed_pixels_have_red_at_the_top(void)
{
   create(RGB_565, 16, 0, 0);
   PX_EXPECT(!osmesa.make_current(context, &memory, GL_FLOAT, 3, 1));
   resize(GL_UNSIGNED_SHORT_5_6_5, 3, 1);
   px_fill_window(PX_GREEN);
   px_draw_color(0, 0, PX_RED);
   px_clear_rect(2, 0, 1, 1, PX_BLUE);
   glFinish();
   PX_EXPECT(!memcmp(memory.shorts, (GLushort[]){0xf800, 0x07e0, 0x001f}, 6));
   destroy();
}

static void
indices_stay_numbers_in_every_type(void)
{
   create(GL_COLOR_INDEX, 0, 0, 0);
   for (size_t t = 0; t < PX_COUNT(types); t++) {
      resize(types[t], 2, 2);
      glClearIndex(200);
      glClear(GL_COLOR_BUFFER_BIT);
      glWindowPos2i(1, 0);
      glDrawPixels(1, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, &(GLubyte){7});
      glFinish();
      PX_EXPECT(number_at(types[t], 1) == 7 && number_at(types[t], 3) == 200);
   }
   destroy();
}

/* The buffer is far, but for its top half, which is near. */
static void
check_depths(int side, int size_B, bool finishes)
{
   GLint width = 0, height = 0, got_size_B = 0;
   void *depths = NULL;

   resize(GL_UNSIGNED_BYTE, side, side);
   glEnable(GL_DEPTH_TEST);
   glDepthRange(0, 0);
   glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
   glRecti(-1, 0, 1, 1);
   if (finishes)
      glFinish();

   if (!osmesa.get_depths(context, &width, &height, &got_size_B, &depths))
      exit(1);
   PX_EXPECT(width == side && height == side && got_size_B == size_B);
   for (int i = 0; i < side * side && px_expectations_held(); i++) {
      const uint32_t depth = size_B == 2 ? ((GLushort *)depths)[i]
                                         : ((GLuint *)depths)[i] & 0xffffff;
      const uint32_t far = size_B == 2 ? 0xffff : 0xffffff;

      PX_EXPECT_EQUAL(depth, i < side * side / 2 ? far : 0);
   }
}

static void
depth_buffer_is_fresh_at_every_size(void)
{
   static const int bits[][2] = {{24, 8}, {24, 0}, {16, 0}};

   for (size_t i = 0; i < PX_COUNT(bits); i++) {
      const int size_B = bits[i][0] == 16 ? 2 : 4;

      create(GL_RGBA, bits[i][0], bits[i][1], 0);
      check_depths(4, size_B, true);
      check_depths(256, size_B, true);
      check_depths(6, size_B, false);
      check_depths(300, size_B, false);
      destroy();
   }
}

static void
context_without_memory_has_no_depth_buffer(void)
{
   GLint width = 1, height, size_B;
   void *depths = &memory;

   create(GL_RGBA, 24, 8, 0);
   PX_EXPECT(!osmesa.make_current(context, &memory, GL_FLOAT, 1 << 20, 1));
   PX_EXPECT(!osmesa.get_depths(context, &width, &height, &size_B, &depths));
   PX_EXPECT(!width && !depths);
   destroy();
}

static void
every_order_accumulates(void)
{
   for (size_t o = 0; o < PX_COUNT(orders); o++) {
      create(orders[o].format, 0, 0, 16);
      resize(GL_UNSIGNED_BYTE, 4, 4);
      px_clear_rect(0, 0, 4, 4, 0x640000ff);
      glAccum(GL_LOAD, 0.5f);
      px_clear_rect(0, 0, 4, 4, 0xc80000ff);
      glAccum(GL_ACCUM, 0.5f);
      glAccum(GL_RETURN, 1);
      glFinish();
      expect_pixel(&orders[o], GL_UNSIGNED_BYTE, 5, 0x960000ff);
      destroy();
   }
}

static const struct px_test tests[] = {
   PX_TEST(every_order_works_in_every_type_and_size),
   PX_TEST(bgr_context_gives_blue_first),
   PX_TEST(rows_obey_their_length_and_direction),
   PX_TEST(packed_pixels_have_red_at_the_top),
   PX_TEST(indices_stay_numbers_in_every_type),
   PX_TEST(depth_buffer_is_fresh_at_every_size),
   PX_TEST(context_without_memory_has_no_depth_buffer),
   PX_TEST(every_order_accumulates),
   {0},
};

const struct px_suite px_suite_osmesa = {"osmesa", tests, {PX_PLATFORM_OSMESA}};
