/* SPDX-License-Identifier: MIT */

/* Texture images and the polygon stipple: worked examples, errors, and order
 * with geometry and with queued pixels.
 */

#include <limits.h>
#include <string.h>

#include "px_directed.h"

#define DXT1 GL_COMPRESSED_RGB_S3TC_DXT1_EXT

static void
specify(GLenum stored, int width, int height, GLenum format, GLenum type,
        const void *pixels)
{
   glTexImage2D(GL_TEXTURE_2D, 0, (GLint)stored, width, height, 0, format, type,
                pixels);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
}

static void
specify_color(GLenum stored, uint32_t color)
{
   specify(stored, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &color);
}

/* Through llvmpipe's sampler, which knows nothing of the pixel path. */
static void
paint_texel(int x, int y, int window_x)
{
   GLint width, height;

   glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
   glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, GL_TEXTURE_HEIGHT, &height);
   glViewport(window_x, 0, 1, 1);
   glEnable(GL_TEXTURE_2D);
   glTexCoord2d((x + 0.5) / width, (y + 0.5) / height);
   px_fill_window(PX_WHITE);
   glDisable(GL_TEXTURE_2D);
}

static uint32_t
texel_at(int x, int y)
{
   paint_texel(x, y, PX_WIDTH - 1);
   return px_color_at(PX_WIDTH - 1, 0);
}

#define EXPECT_TEXELS(...) PX_EXPECT_ROW(texel_at, __VA_ARGS__)

static void
bind_buffer(GLenum binding, GLsizeiptr size_B)
{
   glBindBuffer(binding, 1);
   glBufferData(binding, size_B, NULL, GL_DYNAMIC_DRAW);
}

static void
copy_from_a_window_is_scaled_in_every_row(void)
{
   px_clear_rect(0, 0, 2, 2, 0xc80000ff);
   glPixelTransferf(GL_RED_SCALE, 0.5f);
   specify_color(GL_RGBA8, 0);
   glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, 2, 2, 0);
   EXPECT_TEXELS(0, 0, 0x640000ff, 0x640000ff);
   EXPECT_TEXELS(0, 1, 0x640000ff, 0x640000ff);
}

static void
swapped_bytes_follow_row_length_and_skips(void)
{
   const GLushort image[8] = {[3] = 0x4040, [6] = 0x0080};

   glPixelStorei(GL_UNPACK_SWAP_BYTES, GL_TRUE);
   glPixelStorei(GL_UNPACK_ROW_LENGTH, 4);
   glPixelStorei(GL_UNPACK_SKIP_PIXELS, 2);
   specify(GL_RGBA8, 2, 2, GL_RED, GL_UNSIGNED_SHORT, image);
   EXPECT_TEXELS(0, 0, 0x000000ff, 0x400000ff);
   EXPECT_TEXELS(0, 1, 0x800000ff, 0x000000ff);
}

static void
indices_are_aligned_shifted_and_offset(void)
{
   px_load_grey_palette();
   glPixelTransferi(GL_INDEX_SHIFT, 1);
   glPixelTransferi(GL_INDEX_OFFSET, 3);
   specify(GL_RGB8, 1, 2, GL_COLOR_INDEX, GL_UNSIGNED_BYTE,
           (GLubyte[]){1, 99, 99, 99, 10});
   EXPECT_TEXELS(0, 1, 0x171717ff);
}

static void
base_formats_take_their_own_components(void)
{
   static const uint32_t results[][2] = {
      {GL_RGBA, 0x336699cc},
      {GL_RGB, 0x336699ff},
      {GL_RG, 0x336600ff},
      {GL_RED, 0x330000ff},
      {GL_ALPHA, 0xffffffcc},
      {GL_LUMINANCE, 0x333333ff},
      {GL_LUMINANCE_ALPHA, 0x333333cc},
      {GL_INTENSITY, 0x33333333},
      {GL_RGBA4, 0x336699cc},
      {GL_RGB9_E5, 0x336699ff},
      {GL_RGB16_SNORM, 0x336699ff},
      {GL_RGB32F, 0x336699ff},
   };

   for (size_t i = 0; i < PX_COUNT(results); i++) {
      specify_color(results[i][0], 0x336699cc);
      EXPECT_TEXELS(0, 0, results[i][1]);
   }
}

static void
border_is_dropped(void)
{
   const uint32_t image[9] = {[4] = PX_GREEN};

   specify_color(GL_RGBA8, 0);
   glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 3, 3, 1, GL_RGBA,
                GL_UNSIGNED_INT_8_8_8_8, image);
   EXPECT_TEXELS(0, 0, PX_GREEN);
}

static void
download_knows_no_transfer_and_no_sum(void)
{
   GLubyte luminance = 0;
   float depth = 0;

   specify_color(GL_RGBA8, 0x336699cc);
   glPixelTransferf(GL_RED_SCALE, 2);
   glGetTexImage(GL_TEXTURE_2D, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, &luminance);
   PX_EXPECT_EQUAL(luminance, 0x33);

   specify(GL_DEPTH_COMPONENT32F, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT,
           &(float){0.5f});
   glPixelTransferf(GL_DEPTH_SCALE, 0.5f);
   glGetTexImage(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
   PX_EXPECT(depth == 0.5f);
}

static void
level_keeps_its_place_when_the_base_changes_size(void)
{
   const uint32_t image[16] = {0};
   uint32_t texel = 0;

   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                   GL_NEAREST_MIPMAP_NEAREST);
   for (int level = 0; level < 2; level++) {
      glTexImage2D(GL_TEXTURE_2D, level, GL_RGBA8, 2 >> level, 2 >> level, 0,
                   GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                   level ? &(uint32_t){PX_BLUE} : image);
   }
   specify(GL_RGBA8, 4, 4, GL_RGBA, GL_UNSIGNED_BYTE, image);
   glGetTexImage(GL_TEXTURE_2D, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &texel);
   PX_EXPECT_EQUAL(texel, PX_BLUE);
}

static void
upload_waits_for_geometry_that_samples(void)
{
   specify_color(GL_RGBA8, PX_RED);
   paint_texel(0, 0, 0);
   glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA,
                   GL_UNSIGNED_INT_8_8_8_8, &(uint32_t){PX_GREEN});
   paint_texel(0, 0, 1);
   px_draw_color(2, 0, PX_BLUE);
   glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 0, 1, 1);
   paint_texel(0, 0, 3);
   PX_EXPECT_COLORS(0, 0, PX_RED, PX_GREEN, PX_BLUE, PX_BLUE);
}

static void
upload_and_download_follow_rendering_into_the_texture(void)
{
   uint32_t image[PX_HEIGHT][PX_WIDTH];

   px_bind_texture_framebuffer(GL_RGBA8);
   px_fill_window(PX_RED);
   px_draw_color(1, 0, PX_GREEN);
   px_draw_color(2, 0, PX_GREEN);
   glTexSubImage2D(GL_TEXTURE_2D, 0, 2, 0, 1, 1, GL_RGBA,
                   GL_UNSIGNED_INT_8_8_8_8, &(uint32_t){PX_BLUE});
   PX_EXPECT_COLORS(0, 0, PX_RED, PX_GREEN, PX_BLUE, PX_RED);

   px_fill_window(PX_WHITE);
   px_draw_color(1, 0, PX_BLUE);
   glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, image);
   PX_EXPECT_EQUAL(image[0][0], PX_WHITE);
   PX_EXPECT_EQUAL(image[0][1], PX_BLUE);
}

static void
upload_follows_a_pending_clear(void)
{
   px_bind_texture_framebuffer(GL_RGBA8);
   glClearColor(1, 0, 0, 1);
   glClear(GL_COLOR_BUFFER_BIT);
   glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 0, 1, 1, GL_RGBA,
                   GL_UNSIGNED_INT_8_8_8_8, &(uint32_t){PX_BLUE});
   PX_EXPECT_COLORS(0, 0, PX_RED, PX_BLUE);
}

static void
refused_image_leaves_the_old_one(void)
{
   const GLubyte byte = 0;

   specify_color(GL_RGBA8, PX_GREEN);
   specify(GL_RGBA8, 1, 1, GL_INTENSITY, GL_UNSIGNED_BYTE, &byte);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_ENUM);
   specify(GL_STENCIL_INDEX8, 1, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, &byte);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);

   /* The ninth bit needs a second byte. */
   bind_buffer(GL_PIXEL_UNPACK_BUFFER, 1);
   specify(GL_RGBA8, 9, 1, GL_COLOR_INDEX, GL_BITMAP, NULL);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);

   /* In 32 bits, this stride would be 0. */
   bind_buffer(GL_PIXEL_UNPACK_BUFFER, 64);
   glPixelStorei(GL_UNPACK_ROW_LENGTH, 1 << 30);
   specify(GL_RGBA8, 1, 2, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);
   EXPECT_TEXELS(0, 0, PX_GREEN);
}

static void
volume_beyond_the_address_space_is_refused(void)
{
   GLint width = -1;

   glPixelStorei(GL_UNPACK_ROW_LENGTH, INT_MAX);
   glPixelStorei(GL_UNPACK_IMAGE_HEIGHT, INT_MAX);
   glPixelStorei(GL_UNPACK_SKIP_IMAGES, INT_MAX);
   glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, 1, 1, 1, 0, GL_RGBA, GL_FLOAT,
                (float[4]){0});
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);
   glGetTexLevelParameteriv(GL_TEXTURE_3D, 0, GL_TEXTURE_WIDTH, &width);
   PX_EXPECT_EQUAL(width, 0);
}

static void
download_of_an_array_needs_room_for_skipped_images(void)
{
   uint32_t texels[2] = {0};

   glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA8, 1, 1, 1, 0, GL_RGBA,
                GL_UNSIGNED_INT_8_8_8_8, &(uint32_t){PX_RED});
   glPixelStorei(GL_PACK_SKIP_IMAGES, 1);
   for (GLsizei size_B = 7; size_B <= 8; size_B++) {
      glGetnTexImageARB(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA,
                        GL_UNSIGNED_INT_8_8_8_8, size_B, texels);
      PX_EXPECT_EQUAL(glGetError(), size_B == 8 ? 0 : GL_INVALID_OPERATION);
      PX_EXPECT_EQUAL(texels[1], size_B == 8 ? PX_RED : 0);
   }
   glGetTexImage(GL_TEXTURE_2D_ARRAY, 0, GL_COLOR_INDEX, GL_UNSIGNED_BYTE,
                 texels);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_ENUM);
}

/* Large enough for threads, whose bands end within slices. The upload has a row
 * between its slices; the download has none, and takes one slice at a time too.
 */
static void
large_volume_keeps_each_slice_in_its_place(void)
{
   enum {
      WIDTH = 70,
      HEIGHT = 12,
      DEPTH = 1501
   };
   static uint32_t given[DEPTH][HEIGHT + 1][WIDTH], got[DEPTH][HEIGHT][WIDTH];
   uint32_t slice[HEIGHT][WIDTH];
   unsigned wrong = 0;
   GLuint texture;

   for (uint32_t i = 0; i < DEPTH * (HEIGHT + 1) * WIDTH; i++)
      given[i / WIDTH / (HEIGHT + 1)][i / WIDTH % (HEIGHT + 1)][i % WIDTH] = i;
   glGenTextures(1, &texture);
   glBindTexture(GL_TEXTURE_3D, texture);
   glPixelStorei(GL_UNPACK_IMAGE_HEIGHT, HEIGHT + 1);
   glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, WIDTH, HEIGHT, DEPTH, 0, GL_BGRA,
                GL_UNSIGNED_BYTE, given);
   glGetTexImage(GL_TEXTURE_3D, 0, GL_BGRA, GL_UNSIGNED_BYTE, got);

   for (int z = 0; z < DEPTH; z++) {
      glGetTextureSubImage(texture, 0, 0, 0, z, WIDTH, HEIGHT, 1, GL_BGRA,
                           GL_UNSIGNED_BYTE, sizeof(slice), slice);
      wrong += memcmp(got[z], given[z], sizeof(slice)) != 0 ||
               memcmp(slice, given[z], sizeof(slice)) != 0;
   }
   PX_EXPECT_EQUAL(wrong, 0);
}

static void
copy_from_far_outside_changes_nothing(void)
{
   static const int places[] = {INT_MIN, INT_MIN + 1, INT_MAX - 1, INT_MAX};

   specify_color(GL_RGBA8, PX_GREEN);
   for (size_t i = 0; i < PX_COUNT(places); i++) {
      glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, places[i], 0, 1, 1);
      glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, places[i], 1, 1);
   }
   EXPECT_TEXELS(0, 0, PX_GREEN);
}

static void
stipple_needs_its_last_partial_byte(void)
{
   GLubyte pattern[129] = {0};

   glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
   bind_buffer(GL_PIXEL_UNPACK_BUFFER, 128);
   glPolygonStipple(NULL);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);

   glPixelStorei(GL_PACK_SKIP_PIXELS, 1);
   glGetnPolygonStippleARB(128, pattern);
   PX_EXPECT_EQUAL(glGetError(), GL_INVALID_OPERATION);
   PX_EXPECT_EQUAL(pattern[0], 0);
   glGetnPolygonStippleARB(129, pattern);
   PX_EXPECT_EQUAL(pattern[0], 0x7f);
   PX_EXPECT_EQUAL(pattern[127], 0xff);
   PX_EXPECT_EQUAL(pattern[128], 0x80);
}

static const struct px_test tests[] = {
   PX_TEST(copy_from_a_window_is_scaled_in_every_row),
   PX_TEST(swapped_bytes_follow_row_length_and_skips),
   PX_TEST(indices_are_aligned_shifted_and_offset),
   PX_TEST(base_formats_take_their_own_components),
   PX_TEST(border_is_dropped),
   PX_TEST(download_knows_no_transfer_and_no_sum),
   PX_TEST(level_keeps_its_place_when_the_base_changes_size),
   PX_TEST(upload_waits_for_geometry_that_samples),
   PX_TEST(upload_and_download_follow_rendering_into_the_texture),
   PX_TEST(upload_follows_a_pending_clear),
   PX_TEST(refused_image_leaves_the_old_one),
   PX_TEST(volume_beyond_the_address_space_is_refused),
   PX_TEST(download_of_an_array_needs_room_for_skipped_images),
   PX_TEST(large_volume_keeps_each_slice_in_its_place),
   PX_TEST(copy_from_far_outside_changes_nothing),
   PX_TEST(stipple_needs_its_last_partial_byte),
   {0},
};

const struct px_suite px_suite_textures = {"textures", tests};

/* A block of one colour whose channels are 0 or 1 compresses exactly. Red turns
 * to 0 or 1 under this transfer, and would turn back if it applied twice.
 */
static void
compressed_images_are_transferred_once(void)
{
   uint32_t image[16];

   for (size_t i = 0; i < PX_COUNT(image); i++)
      image[i] = PX_WHITE;
   glPixelTransferf(GL_RED_SCALE, -1);
   glPixelTransferf(GL_RED_BIAS, 1);
   specify(DXT1, 4, 4, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, image);
   EXPECT_TEXELS(3, 3, 0x00ffffff);

   px_clear_rect(0, 0, 4, 4, PX_BLUE);
   glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 4, 4);
   EXPECT_TEXELS(3, 3, 0xff00ffff);
}

static void
compressed_download_obeys_the_storage_modes(void)
{
   GLubyte reds[16], got[4][8] = {{0}};

   memset(reds, 0xff, sizeof(reds));
   specify(DXT1, 4, 4, GL_RED, GL_UNSIGNED_BYTE, reds);
   glPixelStorei(GL_PACK_ROW_LENGTH, 8);
   glPixelStorei(GL_PACK_SKIP_PIXELS, 3);
   glGetTexImage(GL_TEXTURE_2D, 0, GL_RED, GL_UNSIGNED_BYTE, got);
   PX_EXPECT(!memcmp(got[3], (GLubyte[]){0, 0, 0, 255, 255, 255, 255, 0}, 8));
}

/* Row y of a block holds the codes y, y + 1, ... modulo 4 for colours. */
#define COLOR_CODES 0xe4, 0x39, 0x4e, 0x93
#define RED_THEN_BLUE 0x00, 0xf8, 0x1f, 0x00, COLOR_CODES
#define BLUE_THEN_RED 0x1f, 0x00, 0x00, 0xf8, COLOR_CODES
/* The codes 0 to 7, twice. */
#define RAMP_CODES 0x88, 0xc6, 0xfa, 0x88, 0xc6, 0xfa

static const struct {
   GLenum format;
   GLsizei block_B;
   GLubyte block[16];
   uint32_t first_rows[8];
} worked_blocks[] = {
   {DXT1,
    8,
    {RED_THEN_BLUE},
    {0xff0000ff, 0x0000ffff, 0xaa0055ff, 0x5500aaff, 0x0000ffff, 0xaa0055ff,
     0x5500aaff, 0xff0000ff}},
   {DXT1,
    8,
    {BLUE_THEN_RED},
    {0x0000ffff, 0xff0000ff, 0x7f007fff, 0x000000ff, 0xff0000ff, 0x7f007fff,
     0x000000ff, 0x0000ffff}},
   {GL_COMPRESSED_RGBA_S3TC_DXT1_EXT,
    8,
    {BLUE_THEN_RED},
    {0x0000ffff, 0xff0000ff, 0x7f007fff, 0x00000000, 0xff0000ff, 0x7f007fff,
     0x00000000, 0x0000ffff}},
   {GL_COMPRESSED_RGBA_S3TC_DXT3_EXT,
    16,
    {0x10, 0x32, 0xdc, 0xfe, 0, 0, 0, 0, BLUE_THEN_RED},
    {0x0000ff00, 0xff000011, 0x5500aa22, 0xaa005533, 0xff0000cc, 0x5500aadd,
     0xaa0055ee, 0x0000ffff}},
   {GL_COMPRESSED_RGBA_S3TC_DXT5_EXT,
    16,
    {0x70, 0x00, RAMP_CODES, RED_THEN_BLUE},
    {0xff000070, 0x0000ff00, 0xaa005560, 0x5500aa50, 0x0000ff40, 0xaa005530,
     0x5500aa20, 0xff000010}},
   {GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT,
    16,
    {0x10, 0x60, RAMP_CODES, BLUE_THEN_RED},
    {0x0000ff10, 0xff000060, 0x5500aa20, 0xaa005530, 0xff000040, 0x5500aa50,
     0xaa005500, 0x0000ffff}},
   {GL_COMPRESSED_RED_RGTC1,
    8,
    {0x70, 0x00, RAMP_CODES},
    {0x700000ff, 0x000000ff, 0x600000ff, 0x500000ff, 0x400000ff, 0x300000ff,
     0x200000ff, 0x100000ff}},
   {GL_COMPRESSED_RG_RGTC2,
    16,
    {0x70, 0x00, RAMP_CODES, 0x10, 0x60, RAMP_CODES},
    {0x701000ff, 0x006000ff, 0x602000ff, 0x503000ff, 0x404000ff, 0x305000ff,
     0x200000ff, 0x10ff00ff}},
};

/* The image ends within its second block each way. The specification leaves
 * half of 255 open; Mesa's own decoder gives 127.
 */
static void
compressed_blocks_decode_to_their_palettes(void)
{
   enum {
      WIDTH = 7,
      HEIGHT = 6
   };

   for (size_t i = 0; i < PX_COUNT(worked_blocks); i++) {
      const GLsizei block_B = worked_blocks[i].block_B;
      GLubyte blocks[4 * 16];
      uint32_t got[HEIGHT][WIDTH];

      for (ptrdiff_t k = 0; k < 4; k++)
         memcpy(blocks + k * block_B, worked_blocks[i].block, block_B);
      glCompressedTexImage2D(GL_TEXTURE_2D, 0, worked_blocks[i].format, WIDTH,
                             HEIGHT, 0, 4 * block_B, blocks);
      glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, got);
      for (int y = 0; y < HEIGHT; y++) {
         for (int x = 0; x < WIDTH && y % 4 < 2; x++)
            PX_EXPECT_EQUAL(got[y][x],
                            worked_blocks[i].first_rows[y % 4 * 4 + x % 4]);
      }
   }
}

static void
compressed_red_and_green_keep_their_places(void)
{
   uint32_t image[16];

   for (size_t i = 0; i < PX_COUNT(image); i++)
      image[i] = i % 2 ? 0xff00ff00 : 0x00ff00ff;
   specify(GL_COMPRESSED_RG_RGTC2, 4, 4, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
           image);
   EXPECT_TEXELS(2, 3, 0x00ff00ff, 0xff0000ff);
   specify(GL_COMPRESSED_RED_RGTC1, 4, 4, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
           image);
   EXPECT_TEXELS(2, 3, 0x000000ff, 0xff0000ff);
}

static void
compressed_upload_names_its_reason(void)
{
   const uint32_t image[16] = {0};
   char message[200] = "";

   glEnable(GL_DEBUG_OUTPUT);
   glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, NULL, 1);
   specify(GL_RGB8, 4, 4, GL_RGBA, GL_UNSIGNED_BYTE, image);
   specify(DXT1, 4, 4, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
   PX_EXPECT_EQUAL(glGetDebugMessageLog(1, sizeof(message), NULL, NULL, NULL,
                                        NULL, NULL, message),
                   0);
   specify(DXT1, 4, 4, GL_RGBA, GL_UNSIGNED_BYTE, image);
   glGetDebugMessageLog(1, sizeof(message), NULL, NULL, NULL, NULL, NULL,
                        message);
   PX_EXPECT(
      strstr(message, "fallback to llvmpipe: the texture is compressed"));
}

static const struct px_test compressed_tests[] = {
   PX_TEST(compressed_images_are_transferred_once),
   PX_TEST(compressed_download_obeys_the_storage_modes),
   PX_TEST(compressed_blocks_decode_to_their_palettes),
   PX_TEST(compressed_red_and_green_keep_their_places),
   PX_TEST(compressed_upload_names_its_reason),
   {0},
};

const struct px_suite px_suite_compressed = {"compressed", compressed_tests};
