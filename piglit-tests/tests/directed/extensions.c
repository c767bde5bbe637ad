/* SPDX-License-Identifier: MIT */

/* Extensions that were written for geometry, and bear on pixel calls too. */

#include "px_directed.h"

static uint32_t
red_of_white_pixel(float s)
{
   glTexCoord2f(s, 0.5f);
   px_draw_color(0, 0, PX_WHITE);
   return px_red_at(0, 0);
}

static void
enable_two_texels(GLenum reduction)
{
   px_enable_red_green_texture();
   glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 2, 1, 0, GL_RGBA,
                GL_UNSIGNED_INT_8_8_8_8, (uint32_t[]){0x28c800ff, 0xc82800ff});
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_REDUCTION_MODE_ARB,
                   (GLint)reduction);
}

static void
reduction_takes_the_extreme_of_each_channel(void)
{
   enable_two_texels(GL_MAX);
   PX_EXPECT_EQUAL(red_of_white_pixel(0.5f), 200);
   PX_EXPECT_COLORS(0, 0, 0xc8c800ff);

   enable_two_texels(GL_MIN);
   glWindowPos2i(1, 0);
   px_draw_solid_bitmap(1, 1);
   PX_EXPECT_COLORS(1, 0, 0x282800ff);
}

static void
reduction_skips_texels_without_weight(void)
{
   enable_two_texels(GL_MAX);
   PX_EXPECT_EQUAL(red_of_white_pixel(0.25f), 40);
   PX_EXPECT_EQUAL(red_of_white_pixel(0.26f), 200);
}

static void
reduction_spans_levels_and_the_border(void)
{
   enable_two_texels(GL_MAX);
   glTexImage2D(GL_TEXTURE_2D, 1, GL_RGBA8, 1, 1, 0, GL_RGBA,
                GL_UNSIGNED_INT_8_8_8_8, &(uint32_t){0x640000ff});
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                   GL_LINEAR_MIPMAP_LINEAR);
   glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD, 0.25f);
   PX_EXPECT_EQUAL(red_of_white_pixel(0.25f), 100);

   enable_two_texels(GL_MIN);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
   glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR,
                    (float[]){0.2f, 0, 0, 1});
   PX_EXPECT_EQUAL(red_of_white_pixel(0.9f), 51);
}

#define LAYERS 4
#define COLORS 1 /* the names of two array textures */
#define DEPTHS 2

static void
attach_two_views(GLenum attachment, GLuint texture, GLenum format)
{
   const PFNGLFRAMEBUFFERTEXTUREMULTIVIEWOVRPROC attach =
      (PFNGLFRAMEBUFFERTEXTUREMULTIVIEWOVRPROC)px_window_proc(
         px_test_window(), "glFramebufferTextureMultiviewOVR");

   glBindTexture(GL_TEXTURE_2D_ARRAY, texture);
   glTexStorage3D(GL_TEXTURE_2D_ARRAY, 1, format, PX_WIDTH, PX_HEIGHT, LAYERS);
   attach(GL_DRAW_FRAMEBUFFER, attachment, texture, 0, 1, 2);
}

/* Layers 1 and 2 are the views. */
static void
bind_views(void)
{
   glBindFramebufferEXT(GL_FRAMEBUFFER, 1);
   attach_two_views(GL_COLOR_ATTACHMENT0, COLORS, GL_RGBA8);
   attach_two_views(GL_DEPTH_STENCIL_ATTACHMENT, DEPTHS, GL_DEPTH24_STENCIL8);
   glClearTexImage(COLORS, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
   glClearTexImage(DEPTHS, 0, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, NULL);
   PX_EXPECT_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER),
                   GL_FRAMEBUFFER_COMPLETE);
}

static void
read_from_layer(int layer)
{
   glBindFramebufferEXT(GL_READ_FRAMEBUFFER, 2);
   glFramebufferTextureLayer(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, COLORS,
                             0, layer);
   glFramebufferTextureLayer(GL_READ_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT,
                             DEPTHS, 0, layer);
}

static void
draw_to_views(int y)
{
   px_draw_color(0, y, PX_RED);
   px_set_color(PX_GREEN);
   glWindowPos2i(1, y);
   px_draw_solid_bitmap(1, 1);
   px_draw_solid_bitmap(1, 1);
   glDrawPixels(1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &(GLubyte){7});
}

/* The query starts a scene, so the second row is queued. */
static void
calls_reach_every_view_and_no_other_layer(void)
{
   bind_views();
   glFinish();
   draw_to_views(0);
   px_begin_counting();
   draw_to_views(1);
   PX_EXPECT_EQUAL(px_end_counting(), 6);

   for (int layer = 0; layer < LAYERS; layer++) {
      const uint32_t in = layer == 1 || layer == 2 ? ~0u : 0;

      read_from_layer(layer);
      for (int y = 0; y < 2; y++) {
         PX_EXPECT_COLORS(0, y, PX_RED & in, PX_GREEN & in, PX_GREEN & in, 0);
         PX_EXPECT_STENCILS(2, y, 0, 7 & in);
      }
   }
}

static void
each_view_has_its_own_depth_test(void)
{
   bind_views();
   glClearTexSubImage(DEPTHS, 0, 0, 0, 2, 1, 1, 1, GL_DEPTH_STENCIL,
                      GL_UNSIGNED_INT_24_8, &(uint32_t){0xffffff00});
   glEnable(GL_DEPTH_TEST);
   px_draw_color(0, 0, PX_RED);
   read_from_layer(1);
   PX_EXPECT_COLORS(0, 0, 0);
   read_from_layer(2);
   PX_EXPECT_COLORS(0, 0, PX_RED);
}

static void
copy_from_one_view_reads_before_it_writes(void)
{
   bind_views();
   for (int source = 1; source <= 2; source++) {
      for (int x = 0; x < 3; x++)
         px_draw_color(x, 0, (uint32_t)(x + 1) << 24);
      read_from_layer(source);
      glWindowPos2i(1, 0);
      glCopyPixels(0, 0, 3, 1, GL_COLOR);
      for (int layer = 1; layer <= 2; layer++) {
         read_from_layer(layer);
         PX_EXPECT_REDS(0, 0, 1, 1, 2, 3);
      }
   }
}

static GLuint
count(GLenum target, void (*call)(void))
{
   GLuint query, result = ~0u;

   glGenQueries(1, &query);
   glBeginQuery(target, query);
   call();
   glEndQuery(target);
   glGetQueryObjectuiv(query, GL_QUERY_RESULT, &result);
   return result;
}

static const uint32_t zeroes[16];

static void
draw_16(void)
{
   glDrawPixels(4, 4, GL_RGBA, GL_UNSIGNED_BYTE, zeroes);
}

static void
draw_16_after_finishing(void)
{
   glFinish();
   draw_16();
}

static void
copy_16(void)
{
   glCopyPixels(8, 8, 4, 4, GL_COLOR);
}

static void
two_glyphs_of_8(void)
{
   px_draw_solid_bitmap(4, 2);
   px_draw_solid_bitmap(4, 2);
}

static void
draw_stencil(void)
{
   glDrawPixels(4, 4, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, zeroes);
}

static void (*const calls_of_16[])(void) = {draw_16, draw_16_after_finishing,
                                            copy_16, two_glyphs_of_8};

static void
fragments_count_as_shader_invocations(void)
{
   for (size_t i = 0; i < PX_COUNT(calls_of_16); i++)
      PX_EXPECT_EQUAL(count(GL_FRAGMENT_SHADER_INVOCATIONS, calls_of_16[i]),
                      16);
   PX_EXPECT_EQUAL(count(GL_FRAGMENT_SHADER_INVOCATIONS, draw_stencil), 0);
}

static void
depth_clamp_confines_fragments_to_the_range(void)
{
   glEnable(GL_DEPTH_TEST);
   glDepthFunc(GL_ALWAYS);
   glEnable(GL_DEPTH_CLAMP);
   glWindowPos3f(0, 0, 0.9f);
   glDepthRange(0.6, 0.2);
   px_draw_solid_bitmap(1, 1);
   glDrawPixels(3, 1, GL_DEPTH_COMPONENT, GL_FLOAT, (float[]){0, 0.4f, 1});
   glWindowPos2i(4, 0);
   glDrawPixels(3, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_BYTE, "\x00\x66\xff");
   PX_EXPECT_DEPTHS(0, 0, 600, 200, 400, 600, 200, 400, 600);

   glDepthRange(0, 0);
   glCopyPixels(0, 0, 1, 1, GL_DEPTH);
   PX_EXPECT_DEPTHS(4, 0, 0);

   glDisable(GL_DEPTH_CLAMP);
   glCopyPixels(0, 0, 1, 1, GL_DEPTH);
   PX_EXPECT_DEPTHS(4, 0, 600);
}

/* The extension changes where rows are stored, which only a texture shows. */
static void
flipped_framebuffer_stores_the_top_row_first(void)
{
   const GLuint texture = px_bind_texture_framebuffer(GL_RGBA8);
   uint32_t texels[2];

   glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_FLIP_Y_MESA, 1);
   glClear(GL_COLOR_BUFFER_BIT);
   px_draw_color(0, 0, PX_RED);
   glWindowPos2i(1, 0);
   glCopyPixels(0, 0, 1, 1, GL_COLOR);
   PX_EXPECT_COLORS(0, 0, PX_RED, PX_RED);
   glGetTextureSubImage(texture, 0, 0, PX_HEIGHT - 1, 0, 2, 1, 1, GL_RGBA,
                        GL_UNSIGNED_INT_8_8_8_8, sizeof(texels), texels);
   PX_EXPECT(texels[0] == PX_RED && texels[1] == PX_RED);

   px_enable_red_green_texture();
   glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 0, 2, 1);
   glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
   PX_EXPECT(texels[0] == PX_RED && texels[1] == 0);
}

/* 188 is the sRGB code of 0.503. */
static void
texturing_obeys_srgb_decode_swizzles_and_sampler_objects(void)
{
   GLuint sampler;

   px_enable_red_green_texture();
   glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, 1, 1, 0, GL_RGBA,
                GL_UNSIGNED_INT_8_8_8_8, &(uint32_t){0x00bc00ff});
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_R, GL_GREEN);
   PX_EXPECT_EQUAL(red_of_white_pixel(0), 128);

   glGenSamplers(1, &sampler);
   glSamplerParameteri(sampler, GL_TEXTURE_SRGB_DECODE_EXT, GL_SKIP_DECODE_EXT);
   glBindSampler(0, sampler);
   PX_EXPECT_EQUAL(red_of_white_pixel(0), 188);
}

static void
clip_control_leaves_images_upright(void)
{
   glClipControl(GL_UPPER_LEFT, GL_ZERO_TO_ONE);
   glWindowPos2i(0, 0);
   glDrawPixels(1, 2, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                (uint32_t[]){PX_RED, PX_GREEN});
   PX_EXPECT_COLORS(0, 0, PX_RED);
   PX_EXPECT_COLORS(0, 1, PX_GREEN);
}

static const struct px_test tests[] = {
   PX_TEST(reduction_takes_the_extreme_of_each_channel),
   PX_TEST(reduction_skips_texels_without_weight),
   PX_TEST(reduction_spans_levels_and_the_border),
   PX_TEST(calls_reach_every_view_and_no_other_layer),
   PX_TEST(each_view_has_its_own_depth_test),
   PX_TEST(copy_from_one_view_reads_before_it_writes),
   PX_TEST(fragments_count_as_shader_invocations),
   PX_TEST(depth_clamp_confines_fragments_to_the_range),
   PX_TEST(flipped_framebuffer_stores_the_top_row_first),
   PX_TEST(texturing_obeys_srgb_decode_swizzles_and_sampler_objects),
   PX_TEST(clip_control_leaves_images_upright),
   {0},
};

const struct px_suite px_suite_extensions = {"extensions", tests};

static void
use_shader(void)
{
   px_use_shaders((struct px_shaders){.fragment = PX_PASS_COLOR});
}

static void
shaded_calls_reach_every_view(void)
{
   use_shader();
   calls_reach_every_view_and_no_other_layer();
}

static void
shaded_calls_are_depth_clamped(void)
{
   use_shader();
   depth_clamp_confines_fragments_to_the_range();
}

static void
shaded_calls_obey_a_flipped_framebuffer(void)
{
   use_shader();
   flipped_framebuffer_stores_the_top_row_first();
}

static void
shaded_calls_ignore_clip_control(void)
{
   use_shader();
   clip_control_leaves_images_upright();
}

static void
shaded_calls_count_fragments_but_no_geometry(void)
{
   static const GLenum geometry[] = {
      GL_PRIMITIVES_GENERATED,      GL_VERTICES_SUBMITTED,
      GL_PRIMITIVES_SUBMITTED,      GL_VERTEX_SHADER_INVOCATIONS,
      GL_CLIPPING_INPUT_PRIMITIVES, GL_CLIPPING_OUTPUT_PRIMITIVES};

   use_shader();
   for (size_t i = 0; i < PX_COUNT(calls_of_16); i++) {
      glWindowPos2i(0, 0);
      PX_EXPECT(count(GL_FRAGMENT_SHADER_INVOCATIONS, calls_of_16[i]) >= 16);
   }
   for (size_t i = 0; i < PX_COUNT(geometry); i++)
      PX_EXPECT_EQUAL(count(geometry[i], draw_16), 0);
}

static void
draw_between_points(void)
{
   for (int i = 0; i < 2; i++) {
      glBegin(GL_POINTS);
      glVertex2f((float)i, 0.5f);
      glEnd();
      draw_16();
   }
}

static void
shaded_calls_stay_out_of_transform_feedback(void)
{
   float captured[3][4] = {0};

   px_use_shaders((struct px_shaders){
      .vertex = "void main() { gl_Position = gl_Vertex; }",
      .fragment = PX_PASS_COLOR,
      .captured = "gl_Position",
   });
   glBindBuffer(GL_TRANSFORM_FEEDBACK_BUFFER, 1);
   glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof(captured), captured,
                GL_STREAM_READ);
   glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 1);
   glBeginTransformFeedback(GL_POINTS);
   PX_EXPECT_EQUAL(
      count(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, draw_between_points), 2);
   glEndTransformFeedback();
   glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof(captured),
                      captured);
   PX_EXPECT(captured[1][0] == 1 && captured[1][1] == 0.5f);
   PX_EXPECT(captured[2][3] == 0);
   PX_EXPECT_EQUAL(count(GL_PRIMITIVES_GENERATED, draw_between_points), 2);
}

static const struct px_test shaded_tests[] = {
   PX_TEST(shaded_calls_reach_every_view),
   PX_TEST(shaded_calls_are_depth_clamped),
   PX_TEST(shaded_calls_obey_a_flipped_framebuffer),
   PX_TEST(shaded_calls_ignore_clip_control),
   PX_TEST(shaded_calls_count_fragments_but_no_geometry),
   PX_TEST(shaded_calls_stay_out_of_transform_feedback),
   {0},
};

const struct px_suite px_suite_shaded_extensions = {"shaded-extensions",
                                                    shaded_tests};
