/* SPDX-License-Identifier: MIT */

/* State and memory that extensions add, which pixel calls must take or leave.
 */

#include <stdlib.h>

#include "px_directed.h"

/* The blocks are arbitrary, so llvmpipe's sampler is the judge. Its decoders
 * round to bytes in their own ways.
 */
static void
compressed_texels_are_those_of_geometry(void)
{
   static const struct {
      GLenum format;
      int size_B;
   } formats[] = {
      {GL_COMPRESSED_RGB_FXT1_3DFX, 16},
      {GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT, 16},
      {GL_COMPRESSED_LUMINANCE_ALPHA_LATC2_EXT, 16},
      {GL_COMPRESSED_SIGNED_RG_RGTC2, 16},
      {GL_COMPRESSED_RGBA_BPTC_UNORM, 16},
      {GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT, 16},
      {GL_COMPRESSED_RGB8_ETC2, 8},
      {GL_COMPRESSED_RGBA_ASTC_4x4_KHR, 16},
   };

   px_enable_red_green_texture();
   glTexCoord2f(0.6f, 0.3f);
   for (size_t i = 0; i < PX_COUNT(formats); i++) {
      glCompressedTexImage2D(GL_TEXTURE_2D, 0, formats[i].format, 4, 4, 0,
                             formats[i].size_B, "B$k7Zq!x3Rm,5eWa");
      px_fill_window(PX_WHITE);
      px_draw_color(0, 0, PX_WHITE);

      const uint32_t ours = px_color_at(0, 0), theirs = px_color_at(1, 0);
      for (int shift = 0; shift < 32; shift += 8) {
         PX_EXPECT(abs((int)(ours >> shift & 255) -
                       (int)(theirs >> shift & 255)) <= 1);
      }
   }
}

static void
texturing_reads_a_view_whatever_the_bias_and_anisotropy(void)
{
   GLuint names[2];

   glGenTextures(2, names);
   glBindTexture(GL_TEXTURE_2D_ARRAY, names[0]);
   glTexStorage3D(GL_TEXTURE_2D_ARRAY, 3, GL_R32UI, 4, 4, 2);
   glClearTexImage(names[0], 2, GL_RED_INTEGER, GL_UNSIGNED_INT, NULL);
   glClearTexSubImage(names[0], 1, 0, 0, 1, 2, 2, 1, GL_RED_INTEGER,
                      GL_UNSIGNED_INT, "\x11\x22\x33\x44");
   glTextureView(names[1], GL_TEXTURE_2D, names[0], GL_RGBA8, 1, 2, 1, 1);
   glBindTexture(GL_TEXTURE_2D, names[1]);
   glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_LOD_BIAS, 3);
   glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY, 8);
   glEnable(GL_TEXTURE_2D);
   px_draw_color(0, 0, PX_WHITE);
   PX_EXPECT_COLORS(0, 0, 0x11223344);
}

static void
calls_use_the_front_stencil_and_the_first_scissor(void)
{
   glScissorIndexed(0, 0, 0, 1, 1);
   glScissorIndexed(1, 1, 0, 1, 1);
   glEnable(GL_SCISSOR_TEST);
   glEnable(GL_STENCIL_TEST);
   glEnable(GL_STENCIL_TEST_TWO_SIDE_EXT);
   for (int back = 0; back < 2; back++) {
      glActiveStencilFaceEXT(back ? GL_BACK : GL_FRONT);
      glStencilFunc(GL_ALWAYS, 5 + back, 255);
      glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
   }
   glWindowPos2i(0, 0);
   px_draw_solid_bitmap(2, 1);
   PX_EXPECT_STENCILS(0, 0, 5, 0);
}

static void
layered_framebuffer_is_drawn_and_read_in_its_first_layer(void)
{
   uint32_t texels[2] = {PX_BLUE, PX_BLUE};

   glBindTexture(GL_TEXTURE_2D_ARRAY, 1);
   glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA8, 1, 1, 2, 0, GL_RGBA,
                GL_UNSIGNED_INT_8_8_8_8, texels);
   glBindFramebufferEXT(GL_FRAMEBUFFER, 1);
   glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 1, 0);
   px_draw_color(0, 0, PX_RED);
   PX_EXPECT_COLORS(0, 0, PX_RED);
   glGetTexImage(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                 texels);
   PX_EXPECT(texels[0] == PX_RED && texels[1] == PX_BLUE);
}

static void
pinned_memory_serves_as_a_pixel_buffer(void)
{
   static _Alignas(4096) uint32_t memory[1024];

   glBindBuffer(GL_EXTERNAL_VIRTUAL_MEMORY_BUFFER_AMD, 1);
   glBufferData(GL_EXTERNAL_VIRTUAL_MEMORY_BUFFER_AMD, sizeof(memory), memory,
                GL_STREAM_COPY);
   glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 1);
   glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
   memory[0] = PX_GREEN;
   glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, NULL);
   glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, (void *)4);
   glFinish();
   PX_EXPECT_EQUAL(memory[1], PX_GREEN);
}

static void
calls_see_what_shaders_stored(void)
{
   px_enable_red_green_texture();
   glBindTexture(GL_TEXTURE_2D, 9);
   glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 1, 1);
   glBindImageTexture(0, 9, 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RGBA8);
   glBindBuffer(GL_SHADER_STORAGE_BUFFER, 1);
   glBufferData(GL_SHADER_STORAGE_BUFFER, 4, &(uint32_t){0}, GL_STREAM_COPY);
   glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, 1);
   px_use_shaders((struct px_shaders){
      .fragment = "#extension GL_ARB_shader_image_load_store : require\n"
                  "#extension GL_ARB_shader_storage_buffer_object : require\n"
                  "writeonly uniform image2D image; buffer B { uint word; };"
                  "void main() { word = 0xffff00ffu;"
                  "imageStore(image, ivec2(0), vec4(0, 1, 1, 1)); }",
   });
   px_fill_window(PX_WHITE);
   glUseProgram(0);
   glMemoryBarrier(GL_PIXEL_BUFFER_BARRIER_BIT | GL_TEXTURE_FETCH_BARRIER_BIT);
   glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 1);
   glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, NULL);
   PX_EXPECT_COLORS(0, 0, PX_GREEN);
}

/* Only the order is checked, not any duration. */
static void
timer_queries_enclose_calls(void)
{
   GLuint queries[3];
   GLuint64 before = 0, after = 0, elapsed = UINT64_MAX;

   glGenQueries(3, queries);
   glQueryCounter(queries[0], GL_TIMESTAMP);
   glGetQueryObjectui64v(queries[0], GL_QUERY_RESULT, &before);
   glBeginQuery(GL_TIME_ELAPSED, queries[1]);
   px_draw_color(0, 0, PX_RED);
   glCopyPixels(0, 0, 8, 8, GL_COLOR);
   glEndQuery(GL_TIME_ELAPSED);
   glQueryCounter(queries[2], GL_TIMESTAMP);
   glGetQueryObjectui64v(queries[1], GL_QUERY_RESULT, &elapsed);
   glGetQueryObjectui64v(queries[2], GL_QUERY_RESULT, &after);
   PX_EXPECT(before < after && elapsed <= after - before);
}

static const struct px_test tests[] = {
   PX_TEST(compressed_texels_are_those_of_geometry),
   PX_TEST(texturing_reads_a_view_whatever_the_bias_and_anisotropy),
   PX_TEST(calls_use_the_front_stencil_and_the_first_scissor),
   PX_TEST(layered_framebuffer_is_drawn_and_read_in_its_first_layer),
   PX_TEST(pinned_memory_serves_as_a_pixel_buffer),
   PX_TEST(calls_see_what_shaders_stored),
   PX_TEST(timer_queries_enclose_calls),
   {0},
};

const struct px_suite px_suite_extension_state = {"extension-state", tests};
