/* SPDX-License-Identifier: MIT */

/* EGLImages of any level, face or slice. Each test runs on every kind. */

#include <EGL/egl.h>
#include <stdio.h>
#include <stdlib.h>

#include "px_programs.h"
#include "px_texels.h"

static const struct kind {
   GLenum target;
   int level, slice;
} kinds[] = {
   {GL_TEXTURE_2D, 0, 0},       {GL_TEXTURE_2D, 1, 0},
   {GL_TEXTURE_CUBE_MAP, 0, 3}, {GL_TEXTURE_CUBE_MAP, 1, 4},
   {GL_TEXTURE_3D, 0, 5},       {GL_TEXTURE_3D, 1, 2},
};

static const struct kind *kind;
static GLuint source, target;
static EGLImage image;

static int
first_red(int level, int slice)
{
   return 1 + level + 10 * slice;
}

static int
slice_count(int level)
{
   return kind->target == GL_TEXTURE_3D         ? 8 >> level
          : kind->target == GL_TEXTURE_CUBE_MAP ? 6
                                                : 1;
}

static void
define_source_level(int level)
{
   const int side = 8 >> level;
   GLubyte reds[PX_MAX_TEXELS];

   if (kind->target == GL_TEXTURE_3D) {
      for (int i = 0; i < side * side * side; i++)
         reds[i] = first_red(level, i / (side * side));
      glTexImage3D(GL_TEXTURE_3D, level, GL_RGBA8, side, side, side, 0, GL_RED,
                   GL_UNSIGNED_BYTE, reds);
      return;
   }
   for (int face = 0; face < slice_count(level); face++)
      px_define_level(kind->target == GL_TEXTURE_2D
                         ? GL_TEXTURE_2D
                         : GL_TEXTURE_CUBE_MAP_POSITIVE_X + face,
                      level, GL_RGBA8, side, first_red(level, face));
}

static EGLImage
make_image(int slice)
{
   const bool is_volume = kind->target == GL_TEXTURE_3D;
   const EGLAttrib attributes[] = {EGL_GL_TEXTURE_LEVEL, kind->level,
                                   EGL_GL_TEXTURE_ZOFFSET,
                                   is_volume ? slice : 0, EGL_NONE};
   const EGLenum name = is_volume ? EGL_GL_TEXTURE_3D
                        : kind->target == GL_TEXTURE_2D
                           ? EGL_GL_TEXTURE_2D
                           : EGL_GL_TEXTURE_CUBE_MAP_POSITIVE_X + slice;

   return eglCreateImage(eglGetCurrentDisplay(), eglGetCurrentContext(), name,
                         (EGLClientBuffer)(uintptr_t)source, attributes);
}

static void
take_image(const char *function, GLenum binding)
{
   ((void (*)(GLenum, void *))eglGetProcAddress(function))(binding, image);
   PX_EXPECT_EQUAL(glGetError(), GL_NO_ERROR);
}

/* Leaves `target` bound, as a 2D texture made from the image. */
static void
for_each_kind(void (*check)(void))
{
   glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
   for (kind = kinds; kind < kinds + PX_COUNT(kinds); kind++) {
      source = px_bind_new_texture(kind->target);
      for (int level = 0; level < 4; level++)
         define_source_level(level);
      image = make_image(kind->slice);
      PX_EXPECT(image);
      target = px_bind_new_texture(GL_TEXTURE_2D);
      take_image("glEGLImageTargetTexture2DOES", GL_TEXTURE_2D);
      check();
      glBindFramebuffer(GL_FRAMEBUFFER, 0);
      glUseProgram(0);
      eglDestroyImage(eglGetCurrentDisplay(), image);
      if (!px_expectations_held()) {
         printf("with target %#x, level %d, slice %d\n", kind->target,
                kind->level, kind->slice);
         return;
      }
   }
}

#define ON_EACH_KIND(name)                                                     \
   static void check_##name(void);                                             \
   static void name(void)                                                      \
   {                                                                           \
      for_each_kind(check_##name);                                             \
   }                                                                           \
   static void check_##name(void)

static int
shared_red(void)
{
   return first_red(kind->level, kind->slice);
}

static void
expect_only_the_image_to_be(int red)
{
   for (int level = 0; level < 4; level++) {
      for (int slice = 0; slice < slice_count(level); slice++) {
         const bool is_shared = level == kind->level && slice == kind->slice;

         PX_EXPECT_EQUAL(px_texel_red(source, level, slice),
                         is_shared ? red : first_red(level, slice));
      }
   }
}

ON_EACH_KIND(download_gives_the_image)
{
   PX_EXPECT_EQUAL(px_texel_red(target, 0, 0), shared_red());
}

ON_EACH_KIND(geometry_and_pixels_sample_the_image)
{
   PX_EXPECT_EQUAL(px_sampled_red(), shared_red());
   glEnable(GL_TEXTURE_2D);
   px_draw_color(2, 2, PX_WHITE);
   glDisable(GL_TEXTURE_2D);
   PX_EXPECT_REDS(2, 2, shared_red());
}

/* These shaders, with no depth buffer, get llvmpipe's linear rasteriser. */
ON_EACH_KIND(plain_textured_rectangle_shows_the_image)
{
   const int side = 8 >> kind->level;

   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
   px_use_shaders((struct px_shaders){
      .vertex = "out vec4 c; void main() {"
                "gl_Position = gl_Vertex; c = gl_Vertex.xyyx * 0.5 + 0.5; }",
      .fragment = "in vec4 c; uniform sampler2D s;"
                  "void main() { gl_FragData[0] = texture(s, c.xy); }",
   });
   px_bind_texture_framebuffer(GL_RGBA8);
   glBindTexture(GL_TEXTURE_2D, target);
   glViewport(0, 0, side, side);
   glBegin(GL_TRIANGLES);
   for (const char *corner = "012213"; *corner; corner++)
      glVertex2i(2 * (*corner & 1) - 1, (*corner & 2) - 1);
   glEnd();
   PX_EXPECT_REDS(1, 1, shared_red());
}

ON_EACH_KIND(vertex_shader_samples_the_image)
{
   px_use_lone_shader(GL_VERTEX_SHADER,
                      "uniform sampler2D s; void main() {"
                      "gl_Position = gl_Vertex;"
                      "gl_FrontColor = texture2DLod(s, vec2(0.5), 0.0); }");
   px_fill_window(PX_WHITE);
   PX_EXPECT_REDS(1, 1, shared_red());
}

ON_EACH_KIND(upload_copy_and_clear_reach_the_image)
{
   glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RED, GL_UNSIGNED_BYTE,
                   &(GLubyte){100});
   expect_only_the_image_to_be(100);
   px_fill_window(px_opaque_red(101));
   glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 2, 2);
   expect_only_the_image_to_be(101);
   glClearTexImage(target, 0, GL_RED, GL_UNSIGNED_BYTE, &(GLubyte){102});
   expect_only_the_image_to_be(102);
}

static void
check_bound_framebuffer(void)
{
   PX_EXPECT_REDS(0, 0, shared_red());
   px_fill_window(px_opaque_red(100));
   expect_only_the_image_to_be(100);
   px_draw_color(0, 0, px_opaque_red(101));
   expect_only_the_image_to_be(101);
}

ON_EACH_KIND(attached_texture_is_the_image)
{
   px_attach_to_new_framebuffer(target);
   check_bound_framebuffer();
}

static GLuint
make_renderbuffer(void)
{
   GLuint buffer;

   glGenRenderbuffers(1, &buffer);
   glBindRenderbuffer(GL_RENDERBUFFER, buffer);
   take_image("glEGLImageTargetRenderbufferStorageOES", GL_RENDERBUFFER);
   return buffer;
}

ON_EACH_KIND(renderbuffer_is_the_image)
{
   px_attach_to_new_framebuffer(0);
   glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
                             GL_RENDERBUFFER, make_renderbuffer());
   check_bound_framebuffer();
}

ON_EACH_KIND(image_copies_go_to_and_from_the_image)
{
   const GLuint buffer = make_renderbuffer();
   const GLuint other = px_bind_new_texture(GL_TEXTURE_2D);

   for (int red = 100; red < 102; red++) {
      const GLuint name = red == 100 ? target : buffer;
      const GLenum type = red == 100 ? GL_TEXTURE_2D : GL_RENDERBUFFER;
      const GLenum format = red == 100 ? GL_RGBA8 : GL_RGBA;

      px_define_level(GL_TEXTURE_2D, 0, format, 1, red);
      glCopyImageSubData(other, GL_TEXTURE_2D, 0, 0, 0, 0, name, type, 0, 0, 0,
                         0, 1, 1, 1);
      expect_only_the_image_to_be(red);
      glCopyImageSubData(name, type, 0, 1, 1, 0, other, GL_TEXTURE_2D, 0, 0, 0,
                         0, 1, 1, 1);
      PX_EXPECT_EQUAL(px_texel_red(other, 0, 0), shared_red());
   }
}

ON_EACH_KIND(image_unit_loads_and_stores_the_image)
{
   px_use_lone_shader(
      GL_COMPUTE_SHADER,
      "#version 430\nlayout(local_size_x = 1) in;"
      "layout(rgba8) uniform image2D i; void main() {"
      "imageStore(i, ivec2(0), imageLoad(i, ivec2(1)) + 0.2);}");
   glBindImageTexture(0, target, 0, GL_FALSE, 0, GL_READ_WRITE, GL_RGBA8);
   glDispatchCompute(1, 1, 1);
   glMemoryBarrier(GL_ALL_BARRIER_BITS);
   expect_only_the_image_to_be(shared_red() + 51);
}

ON_EACH_KIND(target_that_gains_a_mipmap_keeps_a_copy)
{
   glGenerateMipmap(GL_TEXTURE_2D);
   PX_EXPECT_EQUAL(px_texel_red(target, 0, 0), shared_red());
   PX_EXPECT_EQUAL(px_texel_red(target, 1, 0), shared_red());
   glClearTexImage(target, 0, GL_RED, GL_UNSIGNED_BYTE, NULL);
   expect_only_the_image_to_be(shared_red());
}

ON_EACH_KIND(target_with_new_storage_forgets_the_image)
{
   glTexStorage2D(GL_TEXTURE_2D, 2, GL_RGBA8, 4, 4);
   glClearTexImage(target, 0, GL_RED, GL_UNSIGNED_BYTE, &(GLubyte){100});
   glClearTexImage(target, 1, GL_RED, GL_UNSIGNED_BYTE, &(GLubyte){101});
   PX_EXPECT_EQUAL(px_sampled_red(), 100);
   expect_only_the_image_to_be(shared_red());
}

ON_EACH_KIND(slice_beyond_the_last_is_refused)
{
   if (kind->target == GL_TEXTURE_3D)
      PX_EXPECT(!make_image(slice_count(kind->level)));
}

static void
compressed_level_is_downloaded(void)
{
   GLubyte shared[8] = {0}, own[8] = {1};

   kind = &kinds[1];
   source = px_bind_new_texture(GL_TEXTURE_2D);
   for (int level = 0; level < 4; level++)
      px_define_level(GL_TEXTURE_2D, level, GL_COMPRESSED_RED_RGTC1, 8 >> level,
                      first_red(level, 0));
   glGetCompressedTexImage(GL_TEXTURE_2D, 1, own);
   image = make_image(0);
   target = px_bind_new_texture(GL_TEXTURE_2D);
   take_image("glEGLImageTargetTexture2DOES", GL_TEXTURE_2D);
   PX_EXPECT_EQUAL(px_level_red(0), 2);
   glGetCompressedTexImage(GL_TEXTURE_2D, 0, shared);
   PX_EXPECT(!memcmp(shared, own, sizeof(own)));
   eglDestroyImage(eglGetCurrentDisplay(), image);
}

static const struct px_test tests[] = {
   PX_TEST(download_gives_the_image),
   PX_TEST(geometry_and_pixels_sample_the_image),
   PX_TEST(plain_textured_rectangle_shows_the_image),
   PX_TEST(vertex_shader_samples_the_image),
   PX_TEST(upload_copy_and_clear_reach_the_image),
   PX_TEST(attached_texture_is_the_image),
   PX_TEST(renderbuffer_is_the_image),
   PX_TEST(image_copies_go_to_and_from_the_image),
   PX_TEST(image_unit_loads_and_stores_the_image),
   PX_TEST(target_that_gains_a_mipmap_keeps_a_copy),
   PX_TEST(target_with_new_storage_forgets_the_image),
   PX_TEST(slice_beyond_the_last_is_refused),
   PX_TEST(compressed_level_is_downloaded),
   {0},
};

const struct px_suite px_suite_egl_images = {
   "egl-images", tests, {PX_PLATFORM_EGL}};
