/* SPDX-License-Identifier: MIT */

/* Blits and clears in the modes that the random tests leave out. */

#include "px_surfaces.h"

#define GREY 0x808080ffu

static GLuint plain, multisampled;

/* A blit, a resolve and three kinds of clear each colour a pixel of the window.
 */
static void
call_each(void)
{
   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
   px_clear_to(GREY);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, plain);
   glBlitFramebuffer(0, 0, 4, 4, 1, 0, 2, 1, GL_COLOR_BUFFER_BIT, GL_LINEAR);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, multisampled);
   glBlitFramebuffer(0, 0, 1, 1, 2, 0, 3, 1, GL_COLOR_BUFFER_BIT, GL_NEAREST);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);

   glColorMask(false, false, true, true);
   px_clear_rect(3, 0, 1, 1, PX_WHITE);
   glColorMask(true, true, true, true);
   glClearBufferfi(GL_DEPTH_STENCIL, 0, 0.5f, 9);
}

static void
make_sources(void)
{
   plain = px_bind_surface(GL_RGBA8, 0, 4, 4);
   px_clear_to(PX_RED);
   multisampled = px_bind_surface(GL_RGBA8, 4, 4, 4);
   px_clear_to(PX_GREEN);
   glBindFramebuffer(GL_FRAMEBUFFER, 0);
   glViewport(0, 0, PX_WIDTH, PX_HEIGHT);
}

static void
expect_calls(bool cleared, bool blitted)
{
   PX_EXPECT_COLORS(0, 0, cleared ? GREY : 0, blitted ? PX_RED : 0,
                    blitted ? PX_GREEN : 0, cleared ? 0x8080ffff : 0);
   PX_EXPECT_DEPTHS(0, 0, cleared ? 500 : 1000);
   PX_EXPECT_STENCILS(0, 0, cleared ? 9 : 0);
}

static void
try_condition(bool holds, GLenum mode, bool proceeds)
{
   glClearColor(0, 0, 0, 0);
   glClear(PX_ALL_BUFFERS);
   px_begin_condition(holds, mode);
   call_each();
   glEndConditionalRender();
   expect_calls(proceeds, proceeds);
}

static void
condition_governs_blits_and_clears(void)
{
   make_sources();
   for (int holds = 0; holds < 2; holds++) {
      try_condition(holds, GL_QUERY_WAIT, holds);
      try_condition(holds, GL_QUERY_BY_REGION_WAIT, holds);
      try_condition(holds, GL_QUERY_WAIT_INVERTED, !holds);
   }
}

static void
discarded_clear_is_not_remembered(void)
{
   px_bind_surface(GL_RGBA8, 0, 128, 128);
   px_begin_condition(false, GL_QUERY_WAIT);
   px_clear_to(PX_RED);
   glEndConditionalRender();
   glFinish();
   px_clear_to(PX_RED);
   PX_EXPECT_COLORS(127, 127, PX_RED);
}

static void
rasterizer_discard_stops_clears_but_not_blits(void)
{
   make_sources();
   glEnable(GL_RASTERIZER_DISCARD);
   call_each();
   expect_calls(false, true);
}

static void
no_mode_stops_the_calls_on_textures(void)
{
   GLuint texture;

   glGenTextures(1, &texture);
   glBindTexture(GL_TEXTURE_2D, texture);
   glTexStorage2D(GL_TEXTURE_2D, 2, GL_RGBA8, 6, 6);
   px_begin_condition(false, GL_QUERY_WAIT);
   glEnable(GL_RASTERIZER_DISCARD);
   glEnable(GL_SCISSOR_TEST);
   glScissor(0, 0, 0, 0);
   glClearTexImage(texture, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                   &(uint32_t){PX_BLUE});
   glGenerateMipmap(GL_TEXTURE_2D);
   glEndConditionalRender();
   PX_EXPECT_EQUAL(px_first_texel(GL_TEXTURE_2D, 1), PX_BLUE);
}

static void
feedback_and_selection_stop_clears(void)
{
   float tokens[4];
   GLuint hits[4];

   glFeedbackBuffer(PX_COUNT(tokens), GL_2D, tokens);
   glSelectBuffer(PX_COUNT(hits), hits);
   glRenderMode(GL_FEEDBACK);
   px_clear_rect(0, 0, 1, 1, PX_RED);
   PX_EXPECT_EQUAL(glRenderMode(GL_SELECT), 0);
   px_clear_to(PX_RED);
   PX_EXPECT_EQUAL(glRenderMode(GL_RENDER), 0);
   PX_EXPECT_COLORS(0, 0, 0);
}

static void
query_counts_the_geometry_around_the_calls_alone(void)
{
   GLuint texture;

   make_sources();
   glGenTextures(1, &texture);
   glBindTexture(GL_TEXTURE_2D, texture);
   glTexStorage2D(GL_TEXTURE_2D, 3, GL_RGBA8, 7, 7);

   px_begin_counting();
   px_fill_window(PX_BLUE);
   call_each();
   glClearTexImage(texture, 0, GL_RGBA, GL_FLOAT, NULL);
   glGenerateMipmap(GL_TEXTURE_2D);
   glRectf(-1, 0, 1, 1);
   PX_EXPECT_EQUAL(px_end_counting(), PX_WIDTH * PX_HEIGHT * 3 / 2);
   expect_calls(true, true);
}

static void
calls_generate_no_primitives_and_run_no_shader(void)
{
   static const GLenum targets[] = {GL_PRIMITIVES_GENERATED,
                                    GL_FRAGMENT_SHADER_INVOCATIONS,
                                    GL_ANY_SAMPLES_PASSED};
   GLuint queries[PX_COUNT(targets)];

   make_sources();
   px_use_shaders((struct px_shaders){
      .fragment = "void main() { gl_FragColor = vec4(1, 0, 1, 1); }"});
   glGenQueries(PX_COUNT(targets), queries);
   for (size_t i = 0; i < PX_COUNT(targets); i++)
      glBeginQuery(targets[i], queries[i]);
   call_each();
   for (size_t i = 0; i < PX_COUNT(targets); i++) {
      GLuint count = ~0u;

      glEndQuery(targets[i]);
      glGetQueryObjectuiv(queries[i], GL_QUERY_RESULT, &count);
      PX_EXPECT_EQUAL(count, 0);
   }
   expect_calls(true, true);
}

static void
only_the_first_scissor_box_applies(void)
{
   make_sources();
   glEnablei(GL_SCISSOR_TEST, 1);
   glScissorIndexed(1, 9, 9, 1, 1);
   call_each();
   expect_calls(true, true);
}

static void
pixel_transfer_and_the_viewport_do_not_apply(void)
{
   make_sources();
   glPixelTransferf(GL_RED_SCALE, 0.5f);
   glPixelTransferf(GL_GREEN_BIAS, -0.5f);
   glPixelTransferf(GL_DEPTH_SCALE, 0.5f);
   glPixelTransferi(GL_INDEX_OFFSET, 1);
   glViewport(9, 9, 1, 1);
   glDepthRange(0.1, 0.2);
   call_each();
   expect_calls(true, true);
}

/* Its draw buffer is called GL_BACK, though it has only one. */
static void
colour_buffer_of_a_pbuffer_is_cleared(void)
{
   glClearBufferfv(GL_COLOR, 0, (float[]){0, 1, 0, 1});
   PX_EXPECT_COLORS(0, 0, PX_GREEN);
}

static void
stencil_clear_obeys_the_front_mask(void)
{
   glStencilMaskSeparate(GL_FRONT, 0x0f);
   glStencilMaskSeparate(GL_BACK, 0xf0);
   glClearStencil(0xff);
   glClear(GL_STENCIL_BUFFER_BIT);
   PX_EXPECT_STENCILS(0, 0, 0x0f);
}

static void
depth_and_stencil_of_separate_images_are_cleared_and_blitted(void)
{
   const GLenum formats[] = {GL_DEPTH24_STENCIL8, GL_STENCIL_INDEX8};
   const GLenum attachments[] = {GL_DEPTH_ATTACHMENT, GL_STENCIL_ATTACHMENT};
   const GLuint separate = px_bind_surface(GL_RGBA8, 0, 4, 4);

   for (int i = 0; i < 2; i++) {
      glBindRenderbufferEXT(GL_RENDERBUFFER, 90 + i);
      glRenderbufferStorage(GL_RENDERBUFFER, formats[i], 4, 4);
      glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachments[i], GL_RENDERBUFFER,
                                90 + i);
   }

   /* GL lets an implementation refuse such a framebuffer. */
   if (glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_UNSUPPORTED) {
      glClear(PX_ALL_BUFFERS);
      PX_EXPECT_EQUAL(glGetError(), GL_INVALID_FRAMEBUFFER_OPERATION);
      return;
   }
   glClearBufferfi(GL_DEPTH_STENCIL, 0, 0.5f, 9);
   px_blit_over(separate, 0, 4, 4, PX_ALL_BUFFERS);
   PX_EXPECT_DEPTHS(3, 3, 500, 1000);
   PX_EXPECT_STENCILS(3, 3, 9, 0);
}

static void
expect_each_byte(int width)
{
   for (uint32_t byte = 0; byte < 256; byte++)
      PX_EXPECT_COLORS((int)byte * width, 0, byte * 0x01010101);
}

/* The random tests allow a step, which would show in an area of one colour. */
static void
mean_of_equal_colours_is_that_colour(void)
{
   static const GLenum formats[] = {GL_RGBA8, GL_SRGB8_ALPHA8};

   for (size_t i = 0; i < PX_COUNT(formats); i++) {
      const GLuint halved = px_bind_surface(formats[i], 0, 256, 1);
      const GLuint resolved = px_bind_surface(formats[i], 0, 512, 2);
      const GLuint samples = px_bind_surface(formats[i], 4, 512, 2);

      for (uint32_t byte = 0; byte < 256; byte++)
         px_clear_rect(2 * (int)byte, 0, 2, 2, byte * 0x01010101);
      glEnable(GL_FRAMEBUFFER_SRGB);
      px_blit_over(samples, resolved, 512, 2, GL_COLOR_BUFFER_BIT);
      expect_each_byte(2);
      glBlitNamedFramebuffer(resolved, halved, 0, 0, 512, 2, 0, 0, 256, 1,
                             GL_COLOR_BUFFER_BIT, GL_LINEAR);
      glBindFramebuffer(GL_READ_FRAMEBUFFER, halved);
      expect_each_byte(1);
      glDisable(GL_FRAMEBUFFER_SRGB);
   }
}

#define LAYERS 4

static uint32_t
color_in_layer(int x, int layer)
{
   uint32_t texels[LAYERS][2] = {{0}};

   glGetTexImage(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                 texels);
   return texels[layer][x];
}

static GLuint
bind_layers(void)
{
   GLuint texture;

   glGenTextures(1, &texture);
   glBindTexture(GL_TEXTURE_2D_ARRAY, texture);
   glTexStorage3D(GL_TEXTURE_2D_ARRAY, 1, GL_RGBA8, 2, 1, LAYERS);
   glClearTexImage(texture, 0, GL_RGBA, GL_FLOAT, NULL);
   glBindFramebufferEXT(GL_DRAW_FRAMEBUFFER, 90);
   return texture;
}

static void
clears_reach_every_view_and_no_other_layer(void)
{
   const PFNGLFRAMEBUFFERTEXTUREMULTIVIEWOVRPROC attach =
      (PFNGLFRAMEBUFFERTEXTUREMULTIVIEWOVRPROC)px_window_proc(
         px_test_window(), "glFramebufferTextureMultiviewOVR");
   const GLuint texture = bind_layers();

   attach(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, 1, 2);
   px_clear_to(PX_RED);
   glColorMask(false, true, false, false);
   px_clear_rect(1, 0, 1, 1, PX_WHITE);
   for (int layer = 0; layer < LAYERS; layer++) {
      const bool is_view = layer == 1 || layer == 2;

      PX_EXPECT_ROW(color_in_layer, 0, layer, is_view ? PX_RED : 0,
                    is_view ? PX_RED | PX_GREEN : 0);
   }
}

static void
blit_takes_only_the_first_layer_of_a_layered_framebuffer(void)
{
   make_sources();
   glFramebufferTexture(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
                        bind_layers(), 0);
   px_blit_over(plain, 90, 2, 1, GL_COLOR_BUFFER_BIT);
   PX_EXPECT_ROW(color_in_layer, 0, 0, PX_RED, PX_RED);
   PX_EXPECT_ROW(color_in_layer, 0, 1, 0, 0);

   px_blit_over(90, 0, 2, 1, GL_COLOR_BUFFER_BIT);
   PX_EXPECT_COLORS(0, 0, PX_RED, PX_RED, 0);
}

static void
views_are_cleared_and_blitted_in_their_own_format_and_layers(void)
{
   GLuint views[2];
   const GLuint texture = bind_layers();

   glGenTextures(2, views);
   glTextureView(views[0], GL_TEXTURE_2D_ARRAY, texture, GL_R32UI, 0, 1, 1, 2);
   glTextureView(views[1], GL_TEXTURE_2D, texture, GL_SRGB8_ALPHA8, 0, 1, 2, 1);
   glFramebufferTexture(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, views[0], 0);
   glClearBufferuiv(GL_COLOR, 0, (GLuint[4]){0xbcbcbcbc});
   glClearTexSubImage(views[0], 0, 1, 0, 0, 1, 1, 1, GL_RED_INTEGER,
                      GL_UNSIGNED_INT, &(GLuint){0x11111111});
   PX_EXPECT_ROW(color_in_layer, 0, 0, 0, 0);
   PX_EXPECT_ROW(color_in_layer, 0, 1, 0xbcbcbcbc, 0x11111111);
   PX_EXPECT_ROW(color_in_layer, 0, 2, 0xbcbcbcbc, 0xbcbcbcbc);
   PX_EXPECT_ROW(color_in_layer, 0, 3, 0, 0);

   glFramebufferTexture(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, views[1], 0);
   glEnable(GL_FRAMEBUFFER_SRGB);
   px_blit_over(90, px_bind_surface(GL_RGBA8, 0, 2, 1), 2, 1,
                GL_COLOR_BUFFER_BIT);
   PX_EXPECT_COLORS(0, 0, 0x808080bc);
}

static void
texture_without_a_first_level_is_blitted(void)
{
   glBindTexture(GL_TEXTURE_2D, 90);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 1);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 1);
   glTexImage2D(GL_TEXTURE_2D, 1, GL_RGB8, 2, 2, 0, GL_RGBA, GL_FLOAT, NULL);
   glBindFramebufferEXT(GL_FRAMEBUFFER, 90);
   glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 90, 1);
   px_clear_to(0x11223344);
   px_blit_over(90, 0, 2, 2, GL_COLOR_BUFFER_BIT);
   PX_EXPECT_COLORS(1, 1, 0x112233ff, 0);
}

/* An RGB image may be stored with a fourth channel, which blending then sees.
 */
static void
absent_alpha_stays_one(void)
{
   const GLuint clear = px_bind_surface(GL_RGBA16F, 0, 2, 1);
   const GLuint opaque = px_bind_surface(GL_RGB5, 0, 2, 1);

   px_blit_over(clear, opaque, 1, 1, GL_COLOR_BUFFER_BIT);
   px_clear_rect(1, 0, 1, 1, 0);
   glEnable(GL_BLEND);
   glBlendFunc(GL_DST_ALPHA, GL_ZERO);
   px_fill_window(PX_GREEN);
   PX_EXPECT_COLORS(0, 0, PX_GREEN, PX_GREEN);
}

/* Two texels are cleared in each of the shapes that no random case has. */
static void
textures_of_every_shape_are_cleared(void)
{
   static const struct {
      GLenum target, format;
      int size[3], at[3];
   } shapes[] = {
      {GL_TEXTURE_1D, GL_RGBA8, {5, 1, 1}, {2}},
      {GL_TEXTURE_1D_ARRAY, GL_RGBA8, {5, 3, 1}, {1, 2}},
      {GL_TEXTURE_RECTANGLE, GL_RGB9_E5, {5, 3, 1}, {3, 1}},
      {GL_TEXTURE_CUBE_MAP_ARRAY, GL_RGBA16F, {3, 3, 12}, {1, 1, 10}},
   };

   for (size_t i = 0; i < PX_COUNT(shapes); i++) {
      const int *size = shapes[i].size, *at = shapes[i].at;
      const int first = (at[2] * size[1] + at[1]) * size[0] + at[0];
      uint32_t texels[3 * 3 * 12] = {0};
      GLuint texture;

      glCreateTextures(shapes[i].target, 1, &texture);
      if (size[2] > 1)
         glTextureStorage3D(texture, 1, shapes[i].format, size[0], size[1],
                            size[2]);
      else if (size[1] > 1)
         glTextureStorage2D(texture, 1, shapes[i].format, size[0], size[1]);
      else
         glTextureStorage1D(texture, 1, shapes[i].format, size[0]);
      glClearTexImage(texture, 0, GL_RED, GL_FLOAT, &(float){1});
      glClearTexSubImage(texture, 0, at[0], at[1], at[2], 2, 1, 1, GL_BGR,
                         GL_UNSIGNED_BYTE, "\xff\0\0");
      glGetTextureImage(texture, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                        sizeof(texels), texels);
      for (int k = 0; k < size[0] * size[1] * size[2]; k++)
         PX_EXPECT_EQUAL(texels[k],
                         k == first || k == first + 1 ? PX_BLUE : PX_RED);
   }
}

static const struct px_test tests[] = {
   PX_TEST(condition_governs_blits_and_clears),
   PX_TEST(discarded_clear_is_not_remembered),
   PX_TEST(rasterizer_discard_stops_clears_but_not_blits),
   PX_TEST(no_mode_stops_the_calls_on_textures),
   PX_TEST(feedback_and_selection_stop_clears),
   PX_TEST(query_counts_the_geometry_around_the_calls_alone),
   PX_TEST(calls_generate_no_primitives_and_run_no_shader),
   PX_TEST(only_the_first_scissor_box_applies),
   PX_TEST(pixel_transfer_and_the_viewport_do_not_apply),
   PX_TEST(colour_buffer_of_a_pbuffer_is_cleared),
   PX_TEST(stencil_clear_obeys_the_front_mask),
   PX_TEST(depth_and_stencil_of_separate_images_are_cleared_and_blitted),
   PX_TEST(mean_of_equal_colours_is_that_colour),
   PX_TEST(clears_reach_every_view_and_no_other_layer),
   PX_TEST(blit_takes_only_the_first_layer_of_a_layered_framebuffer),
   PX_TEST(views_are_cleared_and_blitted_in_their_own_format_and_layers),
   PX_TEST(texture_without_a_first_level_is_blitted),
   PX_TEST(absent_alpha_stays_one),
   PX_TEST(textures_of_every_shape_are_cleared),
   {0},
};

const struct px_suite px_suite_surfaces = {"surfaces", tests};
