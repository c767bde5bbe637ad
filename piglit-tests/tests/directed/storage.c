/* SPDX-License-Identifier: MIT */

/* Textures whose storage moves, and the buffers of pbuffers. */

#include <stdlib.h>

#include "px_texels.h"

static GLuint
attach_one_level_of_red_1(void)
{
   const GLuint texture = px_bind_new_texture(GL_TEXTURE_2D);

   px_define_level(GL_TEXTURE_2D, 0, GL_RGBA8, 8, 0);
   px_attach_to_new_framebuffer(texture);
   px_clear_rect(0, 0, 8, 8, px_opaque_red(1));
   return texture;
}

static void
draw_image(int red)
{
   px_draw_color(0, 0, px_opaque_red(red));
}

static void
draw_glyph(int red)
{
   px_set_color(px_opaque_red(red));
   glWindowPos2i(0, 0);
   px_draw_solid_bitmap(1, 1);
}

static void
draw_rectangle(int red)
{
   px_fill_window(px_opaque_red(red));
}

static void
clear(int red)
{
   px_clear_rect(0, 0, 8, 8, px_opaque_red(red));
}

static void (*const ways_to_draw[])(int red) = {draw_image, draw_glyph,
                                                draw_rectangle, clear};

static void
drawing_follows_a_texture_that_gained_a_mipmap(void)
{
   for (size_t i = 0; i < PX_COUNT(ways_to_draw); i++) {
      const GLuint texture = attach_one_level_of_red_1();

      ways_to_draw[i](1);
      glGenerateMipmap(GL_TEXTURE_2D);
      ways_to_draw[i](2);
      PX_EXPECT_EQUAL(px_texel_red(texture, 0, 0), 2);
      PX_EXPECT_EQUAL(px_texel_red(texture, 1, 0), 1);
   }
}

/* The levels are gathered only when the texture is first sampled. The unit
 * passes the fragment's colour on, so what it samples does not matter.
 */
static void
draw_that_moves_its_own_target_lands_there(void)
{
   glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_ADD);
   for (size_t i = 0; i < PX_COUNT(ways_to_draw) - 1; i++) {
      const GLuint texture = attach_one_level_of_red_1();

      for (int level = 1; level < 4; level++)
         px_define_level(GL_TEXTURE_2D, level, GL_RGBA8, 8 >> level, 0);
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                      GL_NEAREST_MIPMAP_NEAREST);
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD, 2);
      glEnable(GL_TEXTURE_2D);
      ways_to_draw[i](2);
      glDisable(GL_TEXTURE_2D);
      PX_EXPECT_EQUAL(px_texel_red(texture, 0, 0), 2);
   }
}

static void
reading_follows_a_texture_that_moved_while_unbound(void)
{
   for (int copies = 0; copies < 2; copies++) {
      const GLuint texture = attach_one_level_of_red_1();
      GLint framebuffer;

      glGetIntegerv(GL_FRAMEBUFFER_BINDING, &framebuffer);
      glBindFramebuffer(GL_FRAMEBUFFER, 0);
      glGenerateMipmap(GL_TEXTURE_2D);
      glClearTexImage(texture, 0, GL_RED, GL_UNSIGNED_BYTE, &(GLubyte){3});
      glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
      if (copies) {
         const GLuint copy = px_bind_new_texture(GL_TEXTURE_2D);

         glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, 2, 2, 0);
         PX_EXPECT_EQUAL(px_texel_red(copy, 0, 0), 3);
      } else {
         PX_EXPECT_REDS(0, 0, 3);
      }
   }
}

static void
depth_test_follows_a_depth_texture_that_moved(void)
{
   attach_one_level_of_red_1();

   const GLuint depths = px_bind_new_texture(GL_TEXTURE_2D);

   glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, 8, 8, 0,
                GL_DEPTH_COMPONENT, GL_FLOAT, NULL);
   glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D,
                          depths, 0);
   glClear(GL_DEPTH_BUFFER_BIT);
   glGenerateMipmap(GL_TEXTURE_2D);
   glClearTexImage(depths, 0, GL_DEPTH_COMPONENT, GL_FLOAT, &(float){0.25f});
   glEnable(GL_DEPTH_TEST);
   draw_rectangle(2);
   PX_EXPECT_REDS(0, 0, 1);
   PX_EXPECT_DEPTHS(0, 0, 250);
}

static void
compressed_mipmaps_get_pixel_transfer_once(void)
{
   static const GLenum formats[] = {GL_COMPRESSED_RED_RGTC1,
                                    GL_COMPRESSED_RGB_S3TC_DXT1_EXT,
                                    GL_COMPRESSED_RGBA_BPTC_UNORM};

   glPixelTransferf(GL_RED_SCALE, 0.5f);
   for (size_t i = 0; i < 2 * PX_COUNT(formats); i++) {
      px_bind_new_texture(GL_TEXTURE_2D);
      glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, i % 2);
      px_define_level(GL_TEXTURE_2D, 0, formats[i / 2], 8, 200);
      if (i % 2 == 0)
         glGenerateMipmap(GL_TEXTURE_2D);
      for (int level = 0; level < 3; level++)
         PX_EXPECT(abs(px_level_red(level) - 100) <= 8);
   }
}

static void
check_pbuffer(int samples)
{
   struct px_window *window =
      px_window_open(&(struct px_window_config){.platform = PX_PLATFORM_EGL,
                                                .width = 8,
                                                .height = 8,
                                                .samples = samples});

   if (!window)
      exit(1);
   px_clear_rect(0, 0, 8, 8, 0x010203ff);
   PX_EXPECT_COLORS(0, 0, 0x010203ff);

   glClearDepth(0.25);
   glClearStencil(5);
   glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
   glEnable(GL_DEPTH_TEST);
   px_fill_window(PX_RED);
   px_draw_color(1, 0, PX_GREEN);
   glFinish();
   PX_EXPECT_COLORS(0, 0, 0x010203ff, PX_GREEN);
   PX_EXPECT_DEPTHS(0, 0, 250, 0);
   PX_EXPECT_STENCILS(0, 0, 5);
   px_window_close(window);
   px_window_make_current(px_test_window());
}

static void
pbuffer_has_depth_and_stencil(void)
{
   check_pbuffer(0);
}

static void
multisampled_pbuffer_has_all_its_buffers(void)
{
   check_pbuffer(4);
}

static const struct px_test tests[] = {
   PX_TEST(drawing_follows_a_texture_that_gained_a_mipmap),
   PX_TEST(draw_that_moves_its_own_target_lands_there),
   PX_TEST(reading_follows_a_texture_that_moved_while_unbound),
   PX_TEST(depth_test_follows_a_depth_texture_that_moved),
   PX_TEST(compressed_mipmaps_get_pixel_transfer_once),
   PX_TEST(pbuffer_has_depth_and_stencil),
   PX_TEST(multisampled_pbuffer_has_all_its_buffers),
   {0},
};

const struct px_suite px_suite_storage = {"storage", tests, {PX_PLATFORM_EGL}};
