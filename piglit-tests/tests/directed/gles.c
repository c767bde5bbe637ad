/* SPDX-License-Identifier: MIT */

/* glReadPixels in OpenGL ES. Each version runs the tests of those before it. */

#include <string.h>

#include "px_directed.h"

static GLubyte bytes[64];

struct pair {
   GLint format, type;
};

static struct pair
implementation_pair(void)
{
   struct pair pair = {0};

   glGetIntegerv(GL_IMPLEMENTATION_COLOR_READ_FORMAT, &pair.format);
   glGetIntegerv(GL_IMPLEMENTATION_COLOR_READ_TYPE, &pair.type);
   return pair;
}

static void
read_block(int width, int height, GLenum format, GLenum type)
{
   memset(bytes, 0x77, sizeof(bytes));
   glReadPixels(0, 0, width, height, format, type, bytes);
}

#define EXPECT_BYTES(offset, string)                                           \
   PX_EXPECT(memcmp(bytes + (offset), string, sizeof(string) - 1) == 0)

static void
rgba_bytes_are_read_bottom_row_first_and_aligned(void)
{
   px_clear_rect(0, 0, 1, 1, 0x10203040);
   px_clear_rect(0, 1, 1, 1, 0x50607080);
   glPixelStorei(GL_PACK_ALIGNMENT, 8);
   read_block(1, 2, GL_RGBA, GL_UNSIGNED_BYTE);
   EXPECT_BYTES(0, "\x10\x20\x30\x40\x77\x77\x77\x77\x50\x60\x70\x80\x77");
}

static void
implementation_pair_of_a_window_is_its_four_bytes(void)
{
   const struct pair pair = implementation_pair();

   px_clear_rect(0, 0, 1, 1, 0x10203040);
   PX_EXPECT_EQUAL(pair.type, GL_UNSIGNED_BYTE);
   read_block(1, 1, pair.format, pair.type);
   if (pair.format == GL_BGRA)
      EXPECT_BYTES(0, "\x30\x20\x10\x40\x77");
   else
      EXPECT_BYTES(0, "\x10\x20\x30\x40\x77");
}

static void
expect_refusal(const char *file, int line, GLenum error)
{
   px_expect_equal(file, line, "the error", glGetError(), error);
   px_expect(file, line, bytes[0] == 0x77, "memory to be left alone");
}

#define REFUSED(error, ...)                                                    \
   (read_block(__VA_ARGS__), expect_refusal(PX_AT, error))

static void
negative_sizes_are_invalid_values(void)
{
   REFUSED(GL_INVALID_VALUE, -1, 1, GL_RGBA, GL_UNSIGNED_BYTE);
   REFUSED(GL_INVALID_VALUE, 1, -1, GL_RGBA, GL_UNSIGNED_BYTE);
}

static void
packed_types_need_their_formats(void)
{
   REFUSED(GL_INVALID_OPERATION, 1, 1, GL_RGBA, GL_UNSIGNED_SHORT_5_6_5);
   REFUSED(GL_INVALID_OPERATION, 1, 1, GL_RGB, GL_UNSIGNED_SHORT_4_4_4_4);
   REFUSED(GL_INVALID_OPERATION, 1, 1, GL_RGB, GL_UNSIGNED_SHORT_5_5_5_1);
}

static void
unknown_formats_and_types_are_invalid_enums(void)
{
   REFUSED(GL_INVALID_ENUM, 1, 1, 0x1234, GL_UNSIGNED_BYTE);
   REFUSED(GL_INVALID_ENUM, 1, 1, GL_RGBA, 0x1234);
}

static void
pairs_other_than_the_two_are_refused(void)
{
   REFUSED(GL_INVALID_OPERATION, 1, 1, GL_ALPHA, GL_UNSIGNED_BYTE);
   REFUSED(GL_INVALID_OPERATION, 1, 1, GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4);
}

static void
incomplete_framebuffer_is_refused(void)
{
   GLuint framebuffer;

   glGenFramebuffers(1, &framebuffer);
   glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
   REFUSED(GL_INVALID_FRAMEBUFFER_OPERATION, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE);
}

static void
implementation_pair_of_rgb565_is_its_own_layout(void)
{
   GLushort pixel = 0;

   px_bind_texture_framebuffer(GL_RGB565);
   px_clear_rect(0, 0, 1, 1, 0xff0008ff);

   const struct pair pair = implementation_pair();
   PX_EXPECT(pair.format == GL_RGB && pair.type == GL_UNSIGNED_SHORT_5_6_5);
   glReadPixels(0, 0, 1, 1, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, &pixel);
   PX_EXPECT_EQUAL(pixel, 0xf801);
   read_block(1, 1, GL_RGBA, GL_UNSIGNED_BYTE);
   EXPECT_BYTES(0, "\xff\x00\x08\xff");
}

static void
floats_are_not_clamped(void)
{
   static const float color[4] = {2.5f, -1, 0.25f, 100};
   static const GLenum formats[] = {GL_RGBA16F, GL_RGBA32F};

   for (size_t i = 0; i < PX_COUNT(formats); i++) {
      float pixel[4] = {0};

      px_bind_texture_framebuffer(formats[i]);
      glClearBufferfv(GL_COLOR, 0, color);
      glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, pixel);
      for (int c = 0; c < 4; c++)
         PX_EXPECT(pixel[c] == color[c]);
   }
}

static void
signed_normalized_colors_keep_their_sign(void)
{
   px_bind_texture_framebuffer(GL_RGBA8_SNORM);
   glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_BYTE,
                   "\x81\xf0\x10\x7f");
   read_block(1, 1, GL_RGBA, GL_BYTE);
   EXPECT_BYTES(0, "\x81\xf0\x10\x7f");
}

static void
integers_are_widened_and_given_an_alpha_of_one(void)
{
   GLint pixel[4] = {7, 7, 7, 7};

   px_bind_texture_framebuffer(GL_RG16I);
   glClearBufferiv(GL_COLOR, 0, (GLint[]){-300, 300, 5, 5});
   glReadPixels(0, 0, 1, 1, GL_RGBA_INTEGER, GL_INT, pixel);
   PX_EXPECT(pixel[0] == -300 && pixel[1] == 300 && pixel[2] == 0 &&
             pixel[3] == 1);
}

static void
ten_bit_colors_are_read_packed(void)
{
   const GLuint texel = 0x9abcdef1;
   GLuint pixel = 0;

   px_bind_texture_framebuffer(GL_RGB10_A2);
   glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA,
                   GL_UNSIGNED_INT_2_10_10_10_REV, &texel);
   glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV, &pixel);
   PX_EXPECT_EQUAL(pixel, texel);
}

static void
srgb_bytes_are_not_decoded(void)
{
   px_bind_texture_framebuffer(GL_SRGB8_ALPHA8);
   glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE,
                   "\x10\x80\xc0\x40");
   read_block(1, 1, GL_RGBA, GL_UNSIGNED_BYTE);
   EXPECT_BYTES(0, "\x10\x80\xc0\x40");
}

static void
depth_and_stencil_are_read_by_the_nv_extensions(void)
{
   GLuint pixel = 0;

   glClearBufferfi(GL_DEPTH_STENCIL, 0, 0.2f, 0x42);
   glReadPixels(0, 0, 1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &pixel);
   PX_EXPECT_EQUAL(pixel, 0x33333342);
   glReadPixels(0, 0, 1, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT_24_8, &pixel);
   PX_EXPECT_EQUAL(pixel >> 8, 0x333333);
   read_block(1, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT);
   EXPECT_BYTES(0, "\x33\x33\x77");
   read_block(1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE);
   EXPECT_BYTES(0, "\x42\x77");
}

static void
buffer_read_follows_row_length_and_skips(void)
{
   GLuint buffer;

   memset(bytes, 0x77, sizeof(bytes));
   glGenBuffers(1, &buffer);
   glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
   glBufferData(GL_PIXEL_PACK_BUFFER, sizeof(bytes), bytes, GL_STREAM_READ);
   glPixelStorei(GL_PACK_ROW_LENGTH, 3);
   glPixelStorei(GL_PACK_SKIP_ROWS, 1);
   glPixelStorei(GL_PACK_SKIP_PIXELS, 2);
   px_clear_rect(0, 0, 1, 1, 0x10203040);
   glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (void *)4);
   memcpy(
      bytes,
      glMapBufferRange(GL_PIXEL_PACK_BUFFER, 0, sizeof(bytes), GL_MAP_READ_BIT),
      sizeof(bytes));
   EXPECT_BYTES(23, "\x77\x10\x20\x30\x40\x77");
}

enum {
   NEW_IN_GLES3 = 7,
   NEW_IN_GLES2 = 4
};

static const struct px_test tests[] = {
   PX_TEST(floats_are_not_clamped),
   PX_TEST(signed_normalized_colors_keep_their_sign),
   PX_TEST(integers_are_widened_and_given_an_alpha_of_one),
   PX_TEST(ten_bit_colors_are_read_packed),
   PX_TEST(srgb_bytes_are_not_decoded),
   PX_TEST(depth_and_stencil_are_read_by_the_nv_extensions),
   PX_TEST(buffer_read_follows_row_length_and_skips),

   PX_TEST(unknown_formats_and_types_are_invalid_enums),
   PX_TEST(pairs_other_than_the_two_are_refused),
   PX_TEST(incomplete_framebuffer_is_refused),
   PX_TEST(implementation_pair_of_rgb565_is_its_own_layout),

   PX_TEST(rgba_bytes_are_read_bottom_row_first_and_aligned),
   PX_TEST(implementation_pair_of_a_window_is_its_four_bytes),
   PX_TEST(negative_sizes_are_invalid_values),
   PX_TEST(packed_types_need_their_formats),
   {0},
};

const struct px_suite px_suite_gles3 = {"gles3", tests, {.api = PX_API_GLES3}};
const struct px_suite px_suite_gles2 = {
   "gles2", tests + NEW_IN_GLES3, {.api = PX_API_GLES2}};
const struct px_suite px_suite_gles1 = {
   "gles1", tests + NEW_IN_GLES3 + NEW_IN_GLES2, {.api = PX_API_GLES1}};
