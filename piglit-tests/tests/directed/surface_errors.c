/* SPDX-License-Identifier: MIT */

/* A refused blit, clear or mipmap raises its error and changes nothing. */

#include <limits.h>

#include "px_surfaces.h"

#define NOT_AN_ENUM 0x1234
#define COLOR GL_COLOR_BUFFER_BIT

static GLuint target, texture;

/* The target is a red texture with a green second level, and has depth and
 * stencil. Any call that went ahead would change something.
 */
static void
arrange(void)
{
   target = px_bind_surface(GL_RGBA8, 0, PX_WIDTH, PX_HEIGHT);
   glGenTextures(1, &texture);
   glBindTexture(GL_TEXTURE_2D, texture);
   glTexStorage2D(GL_TEXTURE_2D, 2, GL_RGBA8, PX_WIDTH, PX_HEIGHT);
   glClearTexImage(texture, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                   &(uint32_t){PX_GREEN});
   glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
   glClearBufferfi(GL_DEPTH_STENCIL, 0, 0.25f, 7);
   px_clear_to(PX_RED);
   glClearColor(0, 0, 1, 1);
}

static void
check(const char *file, int line, GLenum error)
{
   GLint read;

   px_expect_equal(file, line, "the error", glGetError(), error);
   glGetIntegerv(GL_READ_FRAMEBUFFER_BINDING, &read);
   glBindFramebuffer(GL_FRAMEBUFFER, target);
   glBindTexture(GL_TEXTURE_2D, texture);
   px_expect(file, line,
             px_color_at(0, 0) == PX_RED && px_stencil_at(0, 0) == 7 &&
                px_depth_permille_at(0, 0) == 250 &&
                px_first_texel(GL_TEXTURE_2D, 1) == PX_GREEN,
             "nothing to change");
   glBindFramebuffer(GL_READ_FRAMEBUFFER, read);
}

#define REFUSED(error, call) (call, check(PX_AT, error))

static void
read_from(GLenum format, int samples)
{
   px_bind_surface(format, samples, PX_WIDTH, PX_HEIGHT);
   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, target);
}

static void
blit(GLbitfield mask, GLenum filter)
{
   glBlitFramebuffer(0, 0, 4, 4, 0, 0, 4, 4, mask, filter);
}

static void
blit_with_a_bad_mask_or_filter_is_refused(void)
{
   arrange();
   read_from(GL_RGBA8, 0);
   REFUSED(GL_INVALID_VALUE, blit(COLOR | GL_ACCUM_BUFFER_BIT, GL_NEAREST));
   REFUSED(GL_INVALID_ENUM, blit(COLOR, GL_LINEAR_MIPMAP_LINEAR));
   REFUSED(GL_INVALID_OPERATION, blit(COLOR | GL_DEPTH_BUFFER_BIT, GL_LINEAR));
   REFUSED(GL_INVALID_OPERATION, blit(GL_STENCIL_BUFFER_BIT, GL_LINEAR));
   REFUSED(GL_INVALID_OPERATION, blit(COLOR, GL_SCALED_RESOLVE_NICEST_EXT));
   REFUSED(GL_INVALID_OPERATION,
           glBlitNamedFramebuffer(999, target, 0, 0, 4, 4, 0, 0, 4, 4, COLOR,
                                  GL_NEAREST));
}

/* The buffers that do match are left alone too. */
static void
blit_between_unlike_buffers_is_refused(void)
{
   arrange();
   read_from(GL_RGBA8UI, 0);
   REFUSED(GL_INVALID_OPERATION, blit(PX_ALL_BUFFERS, GL_NEAREST));

   read_from(GL_RGBA8, 0);
   glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH32F_STENCIL8, PX_WIDTH,
                         PX_HEIGHT);
   REFUSED(GL_INVALID_OPERATION, blit(COLOR | GL_DEPTH_BUFFER_BIT, GL_NEAREST));
   REFUSED(GL_INVALID_OPERATION,
           blit(COLOR | GL_STENCIL_BUFFER_BIT, GL_NEAREST));

   glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, PX_WIDTH, PX_HEIGHT);
   REFUSED(GL_INVALID_FRAMEBUFFER_OPERATION, blit(COLOR, GL_NEAREST));
}

/* In 32 bits, the last pair of widths would be equal. */
static void
resolve_to_another_size_is_refused(void)
{
   arrange();
   read_from(GL_RGBA8, 4);
   REFUSED(GL_INVALID_OPERATION,
           glBlitFramebuffer(0, 0, 4, 4, 0, 0, 4, 5, COLOR, GL_LINEAR));
   REFUSED(GL_INVALID_OPERATION,
           blit(PX_ALL_BUFFERS, GL_SCALED_RESOLVE_FASTEST_EXT));
   REFUSED(GL_INVALID_OPERATION, glBlitFramebuffer(INT_MIN, 0, INT_MAX, 4, 0, 0,
                                                   1, 4, COLOR, GL_NEAREST));
}

static void
empty_blits_and_missing_buffers_are_no_error(void)
{
   arrange();
   read_from(GL_RGBA8, 0);
   REFUSED(GL_NO_ERROR, blit(0, GL_NEAREST));
   REFUSED(GL_NO_ERROR,
           glBlitFramebuffer(2, 0, 2, 4, 0, 0, 4, 4, COLOR, GL_LINEAR));
   REFUSED(GL_NO_ERROR,
           glBlitFramebuffer(0, 0, 4, 4, 0, 0, 4, 0, COLOR, GL_LINEAR));

   glReadBuffer(GL_NONE);
   glFramebufferRenderbuffer(GL_READ_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT,
                             GL_RENDERBUFFER, 0);
   REFUSED(GL_NO_ERROR, blit(PX_ALL_BUFFERS, GL_NEAREST));
}

static void
bad_clears_are_refused(void)
{
   static const float floats[4] = {0, 1, 1, 1};
   static const GLint integers[4] = {1, 2, 3, 4};

   arrange();
   REFUSED(GL_INVALID_VALUE, glClear(PX_ALL_BUFFERS | GL_LINE_BIT));
   REFUSED(GL_INVALID_VALUE, glClearBufferfv(GL_COLOR, -1, floats));
   REFUSED(GL_INVALID_VALUE, glClearBufferfv(GL_COLOR, 1000, floats));
   REFUSED(GL_INVALID_VALUE, glClearBufferfv(GL_DEPTH, 1, floats));
   REFUSED(GL_INVALID_VALUE, glClearBufferiv(GL_STENCIL, 1, integers));
   REFUSED(GL_INVALID_VALUE, glClearBufferfi(GL_DEPTH_STENCIL, 1, 1, 1));
   REFUSED(GL_INVALID_ENUM, glClearBufferfv(GL_STENCIL, 0, floats));
   REFUSED(GL_INVALID_ENUM, glClearBufferiv(GL_DEPTH, 0, integers));
   REFUSED(GL_INVALID_ENUM, glClearBufferfi(GL_COLOR, 0, 1, 1));
   REFUSED(GL_NO_ERROR, glClear(GL_ACCUM_BUFFER_BIT));

   glBegin(GL_POINTS);
   glClear(PX_ALL_BUFFERS);
   REFUSED(GL_INVALID_OPERATION, glEnd());
}

static void
clear_of_an_incomplete_framebuffer_is_refused(void)
{
   arrange();
   px_bind_surface(GL_RGBA8, 4, PX_WIDTH, PX_HEIGHT);
   glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
   glClearBufferfv(GL_COLOR, 0, (float[]){0, 1, 1, 1});
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_FRAMEBUFFER_OPERATION);
   REFUSED(GL_INVALID_FRAMEBUFFER_OPERATION, glClear(PX_ALL_BUFFERS));
}

static void
clear_box(int level, int x, int width, GLenum format, GLenum type)
{
   glClearTexSubImage(texture, level, x, 0, 0, width, 1, 1, format, type, NULL);
}

static void
bad_clears_of_a_texture_are_refused(void)
{
   arrange();
   REFUSED(GL_INVALID_OPERATION,
           clear_box(0, 0, PX_WIDTH + 1, GL_RGBA, GL_FLOAT));
   REFUSED(GL_INVALID_OPERATION, clear_box(0, -1, 2, GL_RGBA, GL_FLOAT));
   REFUSED(GL_INVALID_OPERATION, clear_box(1, 0, PX_WIDTH, GL_RGBA, GL_FLOAT));
   REFUSED(GL_INVALID_OPERATION, clear_box(0, 1, INT_MAX, GL_RGBA, GL_FLOAT));
   REFUSED(GL_INVALID_OPERATION, clear_box(2, 0, 1, GL_RGBA, GL_FLOAT));
   REFUSED(GL_INVALID_OPERATION, clear_box(0, 0, 1, GL_RGBA_INTEGER, GL_INT));
   REFUSED(GL_INVALID_OPERATION,
           clear_box(0, 0, 1, GL_DEPTH_COMPONENT, GL_FLOAT));
   REFUSED(GL_INVALID_OPERATION,
           glClearTexImage(0, 0, GL_RGBA, GL_FLOAT, NULL));
   REFUSED(GL_NO_ERROR, clear_box(0, 0, 0, GL_RGBA, GL_FLOAT));
}

static void
bad_mipmaps_are_refused(void)
{
   static const GLenum formats[] = {GL_RGBA8UI, GL_DEPTH24_STENCIL8,
                                    GL_STENCIL_INDEX8};
   GLuint other;

   arrange();
   REFUSED(GL_INVALID_ENUM, glGenerateMipmap(GL_TEXTURE_RECTANGLE));
   REFUSED(GL_INVALID_ENUM, glGenerateMipmap(GL_TEXTURE_2D_MULTISAMPLE));
   REFUSED(GL_INVALID_OPERATION, glGenerateTextureMipmap(999));
   for (size_t i = 0; i < PX_COUNT(formats); i++) {
      glCreateTextures(GL_TEXTURE_2D, 1, &other);
      glTextureStorage2D(other, 2, formats[i], 2, 2);
      REFUSED(GL_INVALID_OPERATION, glGenerateTextureMipmap(other));
   }
   glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X, 0, GL_RGBA8, 2, 2, 0, GL_RGBA,
                GL_FLOAT, NULL);
   REFUSED(GL_INVALID_OPERATION, glGenerateMipmap(GL_TEXTURE_CUBE_MAP));
}

static void
accumulation_without_its_buffer_is_refused(void)
{
   arrange();
   REFUSED(GL_INVALID_OPERATION, glAccum(GL_RETURN, 1));
   REFUSED(GL_INVALID_ENUM, glAccum(NOT_AN_ENUM, 1));
}

static const struct px_test tests[] = {
   PX_TEST(blit_with_a_bad_mask_or_filter_is_refused),
   PX_TEST(blit_between_unlike_buffers_is_refused),
   PX_TEST(resolve_to_another_size_is_refused),
   PX_TEST(empty_blits_and_missing_buffers_are_no_error),
   PX_TEST(bad_clears_are_refused),
   PX_TEST(clear_of_an_incomplete_framebuffer_is_refused),
   PX_TEST(bad_clears_of_a_texture_are_refused),
   PX_TEST(bad_mipmaps_are_refused),
   PX_TEST(accumulation_without_its_buffer_is_refused),
   {0},
};

const struct px_suite px_suite_surface_errors = {"surface-errors", tests};
