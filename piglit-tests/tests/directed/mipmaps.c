/* SPDX-License-Identifier: MIT */

/* Which levels and layers a mipmap is made of, and what calls for one. */

#include "px_surfaces.h"

static uint32_t
red_in_level(int level, int layer)
{
   GLubyte red = 0xee;
   GLint texture;

   glGetIntegerv(GL_TEXTURE_BINDING_2D_ARRAY, &texture);
   glGetTextureSubImage(texture, level, 0, 0, layer, 1, 1, 1, GL_RED,
                        GL_UNSIGNED_BYTE, 1, &red);
   return red;
}

#define EXPECT_LEVELS(layer, ...)                                              \
   PX_EXPECT_ROW(red_in_level, 0, layer, __VA_ARGS__)

/* Five levels of three layers, whose red is 10 * (level + 1) + layer. */
static GLuint
bind_numbered_levels(void)
{
   GLuint texture;

   glGenTextures(1, &texture);
   glBindTexture(GL_TEXTURE_2D_ARRAY, texture);
   glTexStorage3D(GL_TEXTURE_2D_ARRAY, 5, GL_RGBA8, 16, 16, 3);
   for (int i = 0; i < 5 * 3; i++) {
      const int level = i / 3, layer = i % 3, side = 16 >> level;

      glClearTexSubImage(texture, level, 0, 0, layer, side, side, 1, GL_RED,
                         GL_UNSIGNED_BYTE,
                         &(GLubyte){10 * (level + 1) + layer});
   }
   return texture;
}

static void
only_levels_between_base_and_max_are_made(void)
{
   bind_numbered_levels();
   glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_BASE_LEVEL, 1);
   glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAX_LEVEL, 3);
   glGenerateMipmap(GL_TEXTURE_2D_ARRAY);
   EXPECT_LEVELS(0, 10, 20, 20, 20, 50);
   EXPECT_LEVELS(2, 12, 22, 22, 22, 52);
}

static void
base_at_the_last_level_makes_nothing(void)
{
   bind_numbered_levels();
   glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_BASE_LEVEL, 4);
   glGenerateMipmap(GL_TEXTURE_2D_ARRAY);
   EXPECT_LEVELS(1, 11, 21, 31, 41, 51);
}

static void
view_makes_only_its_own_levels_and_layers(void)
{
   static const GLenum targets[] = {GL_TEXTURE_2D, GL_TEXTURE_2D_ARRAY};

   for (size_t i = 0; i < PX_COUNT(targets); i++) {
      const GLuint texture = bind_numbered_levels();
      GLuint view;

      glGenTextures(1, &view);
      glTextureView(view, targets[i], texture, GL_RGBA8, 1, 3, 1, 1);
      glGenerateTextureMipmap(view);
      EXPECT_LEVELS(0, 10, 20, 30, 40, 50);
      EXPECT_LEVELS(1, 11, 21, 21, 21, 51);
      EXPECT_LEVELS(2, 12, 22, 32, 42, 52);
   }
}

static void
upload_stripes(GLenum format, uint32_t left, uint32_t right)
{
   glTexImage2D(GL_TEXTURE_2D, 0, (GLint)format, 2, 2, 0, GL_RGBA,
                GL_UNSIGNED_INT_8_8_8_8,
                (uint32_t[]){left, right, left, right});
}

/* Half of 254 is 127, and half of its light is 187 in sRGB. */
static void
view_is_filtered_in_its_own_encoding(void)
{
   GLuint view;

   glBindTexture(GL_TEXTURE_2D, 90);
   glTexStorage2D(GL_TEXTURE_2D, 2, GL_RGBA8, 2, 1);
   glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 1, GL_RGBA,
                   GL_UNSIGNED_INT_8_8_8_8, (uint32_t[]){0, 0xfe0000fe});
   glGenTextures(1, &view);
   glTextureView(view, GL_TEXTURE_2D, 90, GL_SRGB8_ALPHA8, 0, 2, 0, 1);
   glGenerateTextureMipmap(view);
   PX_EXPECT_EQUAL(px_first_texel(GL_TEXTURE_2D, 1), 187u << 24 | 127);
   glGenerateMipmap(GL_TEXTURE_2D);
   PX_EXPECT_EQUAL(px_first_texel(GL_TEXTURE_2D, 1), 127u << 24 | 127);
}

static void
swizzles_and_sampling_state_do_not_apply(void)
{
   upload_stripes(GL_RGBA8, 0x20406080, 0x40608000);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_R, GL_ONE);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
   glPixelTransferf(GL_GREEN_SCALE, 0);
   glGenerateMipmap(GL_TEXTURE_2D);
   PX_EXPECT_EQUAL(px_first_texel(GL_TEXTURE_2D, 1), 0x30507040);
}

static void
every_change_of_the_base_level_generates(void)
{
   glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
   upload_stripes(GL_RGBA8, 0x20000000, 0x40000000);
   PX_EXPECT_EQUAL(px_first_texel(GL_TEXTURE_2D, 1), 0x30000000);

   glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA,
                   GL_UNSIGNED_INT_8_8_8_8, &(uint32_t){0x60000000});
   PX_EXPECT_EQUAL(px_first_texel(GL_TEXTURE_2D, 1), 0x40000000);

   px_fill_window(0x00800000);
   glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 1, 2);
   PX_EXPECT_EQUAL(px_first_texel(GL_TEXTURE_2D, 1), 0x20400000);

   glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, 0, 0, 4, 4, 0);
   PX_EXPECT_EQUAL(px_first_texel(GL_TEXTURE_2D, 2), 0x008000ff);
}

static void
change_of_another_level_generates_nothing(void)
{
   glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
   upload_stripes(GL_RGBA8, PX_RED, PX_RED);
   glTexSubImage2D(GL_TEXTURE_2D, 1, 0, 0, 1, 1, GL_RGBA,
                   GL_UNSIGNED_INT_8_8_8_8, &(uint32_t){PX_BLUE});
   PX_EXPECT_EQUAL(px_first_texel(GL_TEXTURE_2D, 1), PX_BLUE);
}

static void
transfer_applies_once_before_generation(void)
{
   glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
   glPixelTransferf(GL_RED_SCALE, 0.5f);
   upload_stripes(GL_RGBA8, 200u << 24, 200u << 24);
   PX_EXPECT_EQUAL(px_first_texel(GL_TEXTURE_2D, 1), 100u << 24);
}

static void
upload_of_a_face_generates_for_that_face(void)
{
   glBindTexture(GL_TEXTURE_CUBE_MAP, 90);
   glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_GENERATE_MIPMAP, GL_TRUE);
   for (uint32_t face = 0; face < 6; face++) {
      glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGBA8, 2, 2, 0,
                   GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                   (uint32_t[]){4 * face, 0, 0, 0});
   }
   for (uint32_t face = 0; face < 6; face++)
      PX_EXPECT_EQUAL(px_first_texel(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 1),
                      face);
}

/* Only GENERATE_MIPMAP takes these formats. */
static void
stencil_and_integers_are_left_alone(void)
{
   static const struct {
      GLenum internal, format, type;
      uint32_t made;
   } kinds[] = {
      {GL_DEPTH24_STENCIL8, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, 0x00100007},
      {GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT, 7},
   };

   for (size_t i = 0; i < PX_COUNT(kinds); i++) {
      uint32_t texel = 7;

      glBindTexture(GL_TEXTURE_2D, 90 + i);
      glTexStorage2D(GL_TEXTURE_2D, 2, kinds[i].internal, 2, 1);
      glClearTexImage(90 + i, 1, kinds[i].format, kinds[i].type, &texel);
      glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
      glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 1, kinds[i].format,
                      kinds[i].type, (uint32_t[]){0x00000020, 0x00200040});
      glGetTexImage(GL_TEXTURE_2D, 1, kinds[i].format, kinds[i].type, &texel);
      PX_EXPECT_EQUAL(texel, kinds[i].made);
   }
}

/* Mesa does this itself, which is no fallback. */
static void
compressed_texture_gets_its_levels(void)
{
   static const GLubyte block[8] = {200, 200};

   glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RED_RGTC1, 4, 4, 0,
                          sizeof(block), block);
   glGenerateMipmap(GL_TEXTURE_2D);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 2);
   glEnable(GL_TEXTURE_2D);
   px_fill_window(PX_WHITE);
   PX_EXPECT_REDS(0, 0, 200);
}

static const struct px_test tests[] = {
   PX_TEST(only_levels_between_base_and_max_are_made),
   PX_TEST(base_at_the_last_level_makes_nothing),
   PX_TEST(view_makes_only_its_own_levels_and_layers),
   PX_TEST(view_is_filtered_in_its_own_encoding),
   PX_TEST(swizzles_and_sampling_state_do_not_apply),
   PX_TEST(every_change_of_the_base_level_generates),
   PX_TEST(change_of_another_level_generates_nothing),
   PX_TEST(transfer_applies_once_before_generation),
   PX_TEST(upload_of_a_face_generates_for_that_face),
   PX_TEST(stencil_and_integers_are_left_alone),
   PX_TEST(compressed_texture_gets_its_levels),
   {0},
};

const struct px_suite px_suite_mipmaps = {"mipmaps", tests};
