/* SPDX-License-Identifier: MIT */

/* A refused call raises its error and changes nothing. */

#include <string.h>

#include "px_directed.h"

#define BUFFER_B 63
#define NOT_AN_ENUM 0x1234

static GLubyte memory[256];
static GLuint texture, buffer;

struct snapshot {
   uint32_t color[PX_HEIGHT][PX_WIDTH], depth_stencil[PX_HEIGHT][PX_WIDTH];
   uint32_t texture[PX_HEIGHT][PX_WIDTH];
   GLubyte memory[sizeof(memory)], buffer[BUFFER_B + 1];
   uint32_t position_bits[4];
};

static struct snapshot before;

/* Leaves the window bound, and no buffer bound or mapped. */
static void
take(struct snapshot *snapshot)
{
   GLint mapped = GL_FALSE;
   float position[4];

   glBindFramebuffer(GL_FRAMEBUFFER, 0);
   glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
   glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
   glGetNamedBufferParameteriv(buffer, GL_BUFFER_MAPPED, &mapped);
   if (mapped)
      glUnmapNamedBuffer(buffer);

   glReadPixels(0, 0, PX_WIDTH, PX_HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE,
                snapshot->color);
   glReadPixels(0, 0, PX_WIDTH, PX_HEIGHT, GL_DEPTH_STENCIL,
                GL_UNSIGNED_INT_24_8, snapshot->depth_stencil);
   glGetTextureImage(texture, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                     sizeof(snapshot->texture), snapshot->texture);
   glGetNamedBufferSubData(buffer, 0, BUFFER_B, snapshot->buffer);
   memcpy(snapshot->memory, memory, sizeof(memory));
   glGetFloatv(GL_CURRENT_RASTER_POSITION, position);
   memcpy(snapshot->position_bits, position, sizeof(position));
}

/* Arranges that any of the calls would change something if it went ahead. */
static void
arrange(void)
{
   if (!texture) {
      memset(memory, 0x5a, sizeof(memory));
      px_clear_rect(0, 0, 2, 2, PX_RED);
      texture = px_bind_texture_framebuffer(GL_RGBA8);
      glCreateBuffers(1, &buffer);
      glNamedBufferData(buffer, BUFFER_B, memory, GL_DYNAMIC_DRAW);
      glWindowPos2i(8, 8);
   }
   take(&before);
   PX_EXPECT_EQUAL(glGetError(), GL_NO_ERROR);
}

static void
check(const char *file, int line, GLenum error)
{
   static struct snapshot after;

   px_expect_equal(file, line, "the error", glGetError(), error);
   take(&after);
   px_expect(file, line, memcmp(&before, &after, sizeof(after)) == 0,
             "nothing to change");
}

/* The arguments after the error are calls, made in turn. */
#define REFUSED(error, ...) (arrange(), __VA_ARGS__, check(PX_AT, error))

static void
draw(GLenum format, GLenum type)
{
   glDrawPixels(4, 4, format, type, memory);
}

static void
fetch(GLenum format, GLenum type)
{
   glReadPixels(0, 0, 4, 4, format, type, memory);
}

static void
copy(GLenum type)
{
   glCopyPixels(0, 0, 4, 4, type);
}

static void
bitmap(void)
{
   glBitmap(8, 4, 0, 0, 3, 3, memory);
}

static GLuint
bind_empty_framebuffer(GLenum binding)
{
   GLuint framebuffer;

   glCreateFramebuffers(1, &framebuffer);
   glBindFramebuffer(binding, framebuffer);
   return framebuffer;
}

static void
bind_color_only(GLenum binding)
{
   glNamedFramebufferTexture(bind_empty_framebuffer(binding),
                             GL_COLOR_ATTACHMENT0, texture, 0);
}

static void
bind_renderbuffer(GLenum format, int samples)
{
   GLuint renderbuffer;

   glCreateRenderbuffers(1, &renderbuffer);
   glNamedRenderbufferStorageMultisample(renderbuffer, samples, format, 8, 8);
   glNamedFramebufferRenderbuffer(bind_empty_framebuffer(GL_READ_FRAMEBUFFER),
                                  GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER,
                                  renderbuffer);
}

static void
negative_sizes_are_invalid_values(void)
{
   for (int axis = 0; axis < 2; axis++) {
      const int w = axis ? 2 : -1, h = axis ? -1 : 2;

      REFUSED(GL_INVALID_VALUE, glDrawPixels(w, h, GL_RGB, GL_BYTE, memory));
      REFUSED(GL_INVALID_VALUE,
              glReadPixels(0, 0, w, h, GL_RGB, GL_BYTE, memory));
      REFUSED(GL_INVALID_VALUE, glCopyPixels(0, 0, w, h, GL_COLOR));
      REFUSED(GL_INVALID_VALUE, glBitmap(w, h, 0, 0, 3, 3, memory));
   }
}

static void
unknown_formats_and_types_are_invalid_enums(void)
{
   REFUSED(GL_INVALID_ENUM, draw(NOT_AN_ENUM, GL_UNSIGNED_BYTE));
   REFUSED(GL_INVALID_ENUM, draw(GL_INTENSITY, GL_UNSIGNED_BYTE));
   REFUSED(GL_INVALID_ENUM, draw(GL_RGBA, GL_DOUBLE));
   REFUSED(GL_INVALID_ENUM, fetch(NOT_AN_ENUM, GL_UNSIGNED_BYTE));
   REFUSED(GL_INVALID_ENUM, fetch(GL_RGBA, GL_DOUBLE));
   REFUSED(GL_INVALID_ENUM, copy(GL_RGBA));
}

static void
type_bitmap_needs_an_index_format(void)
{
   REFUSED(GL_INVALID_ENUM, draw(GL_LUMINANCE, GL_BITMAP));
   REFUSED(GL_INVALID_ENUM, draw(GL_DEPTH_COMPONENT, GL_BITMAP));
   REFUSED(GL_INVALID_ENUM, fetch(GL_RGB, GL_BITMAP));
}

static void
packed_types_need_their_formats(void)
{
   REFUSED(GL_INVALID_OPERATION, draw(GL_RGBA, GL_UNSIGNED_SHORT_5_6_5));
   REFUSED(GL_INVALID_OPERATION, draw(GL_RGB, GL_UNSIGNED_SHORT_4_4_4_4));
   REFUSED(GL_INVALID_OPERATION, fetch(GL_RGBA, GL_UNSIGNED_SHORT_5_6_5));
   REFUSED(GL_INVALID_OPERATION, fetch(GL_RGB, GL_UNSIGNED_SHORT_5_5_5_1));
   REFUSED(GL_INVALID_ENUM, draw(GL_DEPTH_STENCIL, GL_UNSIGNED_INT));
   REFUSED(GL_INVALID_ENUM, fetch(GL_DEPTH_STENCIL, GL_UNSIGNED_INT));
}

static void
depth_and_stencil_need_their_buffers(void)
{
   static const GLenum calls[][3] = {
      {GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, GL_STENCIL},
      {GL_DEPTH_COMPONENT, GL_FLOAT, GL_DEPTH},
      {GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, GL_DEPTH_STENCIL},
   };

   for (size_t i = 0; i < PX_COUNT(calls); i++) {
      const GLenum format = calls[i][0], type = calls[i][1];

      REFUSED(GL_INVALID_OPERATION, bind_color_only(GL_DRAW_FRAMEBUFFER),
              draw(format, type));
      REFUSED(GL_INVALID_OPERATION, bind_color_only(GL_READ_FRAMEBUFFER),
              fetch(format, type));
      REFUSED(GL_INVALID_OPERATION, bind_color_only(GL_DRAW_FRAMEBUFFER),
              copy(calls[i][2]));
      REFUSED(GL_INVALID_OPERATION, bind_color_only(GL_READ_FRAMEBUFFER),
              copy(calls[i][2]));
   }
}

static void
color_needs_a_read_buffer(void)
{
   REFUSED(GL_INVALID_OPERATION, bind_color_only(GL_READ_FRAMEBUFFER),
           glReadBuffer(GL_NONE), fetch(GL_RGBA, GL_UNSIGNED_BYTE));
   REFUSED(GL_INVALID_OPERATION, bind_color_only(GL_READ_FRAMEBUFFER),
           glReadBuffer(GL_NONE), copy(GL_COLOR));
}

static void
color_indices_cannot_be_read_in_rgba_mode(void)
{
   REFUSED(GL_INVALID_OPERATION, fetch(GL_COLOR_INDEX, GL_UNSIGNED_BYTE));
}

static void
integer_and_other_colors_do_not_mix(void)
{
   REFUSED(GL_INVALID_OPERATION, draw(GL_RGBA_INTEGER, GL_UNSIGNED_BYTE));
   REFUSED(GL_INVALID_OPERATION, fetch(GL_RGBA_INTEGER, GL_UNSIGNED_BYTE));
   REFUSED(GL_INVALID_OPERATION, bind_renderbuffer(GL_RGBA8UI, 0),
           fetch(GL_RGBA, GL_UNSIGNED_BYTE));
}

static void
calls_between_begin_and_end_are_invalid(void)
{
   REFUSED(GL_INVALID_OPERATION, glBegin(GL_POINTS), draw(GL_RGB, GL_BYTE),
           glEnd());
   REFUSED(GL_INVALID_OPERATION, glBegin(GL_POINTS), fetch(GL_RGB, GL_BYTE),
           glEnd());
   REFUSED(GL_INVALID_OPERATION, glBegin(GL_POINTS), copy(GL_COLOR), glEnd());
   REFUSED(GL_INVALID_OPERATION, glBegin(GL_POINTS), bitmap(), glEnd());
}

static void
incomplete_read_framebuffer_is_refused(void)
{
   REFUSED(GL_INVALID_FRAMEBUFFER_OPERATION,
           bind_empty_framebuffer(GL_READ_FRAMEBUFFER), fetch(GL_RGB, GL_BYTE));
   REFUSED(GL_INVALID_FRAMEBUFFER_OPERATION,
           bind_empty_framebuffer(GL_READ_FRAMEBUFFER), copy(GL_COLOR));
}

static void
incomplete_draw_framebuffer_is_refused(void)
{
   const GLenum error = GL_INVALID_FRAMEBUFFER_OPERATION;

   REFUSED(error, bind_empty_framebuffer(GL_DRAW_FRAMEBUFFER),
           draw(GL_RGB, GL_BYTE));
   REFUSED(error, bind_empty_framebuffer(GL_DRAW_FRAMEBUFFER), copy(GL_COLOR));
   REFUSED(error, bind_empty_framebuffer(GL_DRAW_FRAMEBUFFER), bitmap());
}

static void
multisampled_objects_cannot_be_read(void)
{
   REFUSED(GL_INVALID_OPERATION, bind_renderbuffer(GL_RGBA8, 4),
           fetch(GL_RGB, GL_BYTE));
   REFUSED(GL_INVALID_OPERATION, bind_renderbuffer(GL_RGBA8, 4),
           copy(GL_COLOR));
}

static void
bind_buffers(void)
{
   glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
   glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
}

static void
buffer_one_byte_short_is_refused(void)
{
   REFUSED(GL_INVALID_OPERATION, bind_buffers(),
           glDrawPixels(4, 4, GL_RGBA, GL_BYTE, NULL));
   REFUSED(GL_INVALID_OPERATION, bind_buffers(),
           glReadPixels(0, 0, 4, 4, GL_RGBA, GL_BYTE, NULL));
   REFUSED(GL_INVALID_OPERATION, bind_buffers(),
           glBitmap(32, 16, 0, 0, 3, 3, NULL));
}

/* The last byte of these bitmaps holds a single pixel. */
static void
buffer_one_bit_short_is_refused(void)
{
   REFUSED(GL_INVALID_OPERATION, bind_buffers(),
           glBitmap(25, 16, 0, 0, 3, 3, NULL));
   REFUSED(GL_INVALID_OPERATION, bind_buffers(),
           glDrawPixels(25, 16, GL_STENCIL_INDEX, GL_BITMAP, NULL));
   REFUSED(GL_INVALID_OPERATION, bind_buffers(),
           glReadPixels(0, 0, 25, 16, GL_STENCIL_INDEX, GL_BITMAP, NULL));
}

static void
buffer_offset_must_suit_the_type(void)
{
   REFUSED(GL_INVALID_OPERATION, bind_buffers(),
           glDrawPixels(1, 1, GL_RGB, GL_FLOAT, (void *)2));
   REFUSED(GL_INVALID_OPERATION, bind_buffers(),
           glReadPixels(0, 0, 1, 1, GL_RGB, GL_SHORT, (void *)1));
}

static void
map_buffers(void)
{
   bind_buffers();
   glMapNamedBuffer(buffer, GL_READ_ONLY);
}

static void
mapped_buffer_is_refused(void)
{
   REFUSED(GL_INVALID_OPERATION, map_buffers(),
           glDrawPixels(1, 1, GL_RGB, GL_BYTE, NULL));
   REFUSED(GL_INVALID_OPERATION, map_buffers(),
           glReadPixels(0, 0, 1, 1, GL_RGB, GL_BYTE, NULL));
   REFUSED(GL_INVALID_OPERATION, map_buffers(),
           glBitmap(8, 1, 0, 0, 3, 3, NULL));
}

/* Three RGB pixels take 9 bytes, and a row 12. */
static void
robust_read_needs_room_for_the_last_pixel(void)
{
   REFUSED(GL_INVALID_OPERATION,
           glReadnPixels(0, 0, 3, 2, GL_RGB, GL_UNSIGNED_BYTE, 20, memory));
   glReadnPixels(0, 0, 3, 2, GL_RGB, GL_UNSIGNED_BYTE, 21, memory);
   PX_EXPECT(memory[12] == 0xff && memory[20] == 0 && memory[21] == 0x5a);
}

static void
inverted_robust_read_needs_the_same_room(void)
{
   glPixelStorei(GL_PACK_INVERT_MESA, GL_TRUE);
   robust_read_needs_room_for_the_last_pixel();
}

static void
errors_in_a_list_are_raised_when_it_is_called(void)
{
   glNewList(1, GL_COMPILE);
   glDrawPixels(1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, memory);
   glEndList();
   glNewList(2, GL_COMPILE);
   glBitmap(-1, 1, 0, 0, 3, 3, memory);
   glEndList();
   REFUSED(GL_INVALID_OPERATION, bind_color_only(GL_FRAMEBUFFER),
           glCallList(1));
   REFUSED(GL_INVALID_VALUE, glCallList(2));
}

static const struct px_test tests[] = {
   PX_TEST(negative_sizes_are_invalid_values),
   PX_TEST(unknown_formats_and_types_are_invalid_enums),
   PX_TEST(type_bitmap_needs_an_index_format),
   PX_TEST(packed_types_need_their_formats),
   PX_TEST(depth_and_stencil_need_their_buffers),
   PX_TEST(color_needs_a_read_buffer),
   PX_TEST(color_indices_cannot_be_read_in_rgba_mode),
   PX_TEST(integer_and_other_colors_do_not_mix),
   PX_TEST(calls_between_begin_and_end_are_invalid),
   PX_TEST(incomplete_read_framebuffer_is_refused),
   PX_TEST(incomplete_draw_framebuffer_is_refused),
   PX_TEST(multisampled_objects_cannot_be_read),
   PX_TEST(buffer_one_byte_short_is_refused),
   PX_TEST(buffer_one_bit_short_is_refused),
   PX_TEST(buffer_offset_must_suit_the_type),
   PX_TEST(mapped_buffer_is_refused),
   PX_TEST(robust_read_needs_room_for_the_last_pixel),
   PX_TEST(inverted_robust_read_needs_the_same_room),
   PX_TEST(errors_in_a_list_are_raised_when_it_is_called),
   {0},
};

const struct px_suite px_suite_errors = {"errors", tests};
