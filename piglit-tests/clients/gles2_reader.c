/* SPDX-License-Identifier: MIT */

/* An OpenGL ES 2 program that shades a pattern and saves it, as a test harness
 * or a thumbnailer does: from the surface, and from each kind of renderbuffer.
 */

#include <GLES2/gl2.h>
#include <stdlib.h>

#include "output.h"
#include "px_png.h"
#include "px_window.h"

#define WIDTH 250
#define HEIGHT 180

static const char *const vertex_text =
   "attribute vec2 corner; varying vec2 place;"
   "void main() { place = corner; gl_Position = vec4(corner, 0, 1); }";
static const char *const fragment_text =
   "precision highp float; varying vec2 place;"
   "void main() {"
   "   gl_FragColor = vec4(0.5 + 0.5 * place, fract(3.0 * length(place)), 1);"
   "}";

static void
add_shader(GLuint program, GLenum stage, const char *text)
{
   const GLuint shader = glCreateShader(stage);

   glShaderSource(shader, 1, &text, NULL);
   glCompileShader(shader);
   glAttachShader(program, shader);
}

static void
prepare_triangle(void)
{
   static const GLfloat corners[] = {-1, -1, 3, -1, -1, 3};
   const GLuint program = glCreateProgram();

   add_shader(program, GL_VERTEX_SHADER, vertex_text);
   add_shader(program, GL_FRAGMENT_SHADER, fragment_text);
   glBindAttribLocation(program, 0, "corner");
   glLinkProgram(program);
   glUseProgram(program);
   glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, corners);
   glEnableVertexAttribArray(0);
}

/* RGBA of bytes is the one pair that every implementation must read. */
static bool
draw_and_save(const char *path)
{
   static uint8_t rgba[WIDTH * HEIGHT][4], rgb[WIDTH * HEIGHT][3];

   glDrawArrays(GL_TRIANGLES, 0, 3);
   glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, rgba);

   /* The pattern is opaque, so a wrong alpha darkens the picture. */
   for (int i = 0; i < WIDTH * HEIGHT; i++) {
      for (int c = 0; c < 3; c++)
         rgb[i][c] = rgba[i][c] * rgba[i][3] / 255;
   }
   return px_write_png(path, rgb[0], WIDTH, HEIGHT);
}

/* The other pair is the implementation's choice. These rows need padding. */
static bool
save_preferred_pair(const char *path)
{
   static uint8_t bytes[(WIDTH * 4 + 8) * HEIGHT];
   GLint format = 0, type = 0;

   glGetIntegerv(GL_IMPLEMENTATION_COLOR_READ_FORMAT, &format);
   glGetIntegerv(GL_IMPLEMENTATION_COLOR_READ_TYPE, &type);
   glPixelStorei(GL_PACK_ALIGNMENT, 8);
   glReadPixels(1, 1, WIDTH - 1, HEIGHT - 1, format, type, bytes);
   glPixelStorei(GL_PACK_ALIGNMENT, 4);
   return px_write_bytes(path, bytes, sizeof(bytes));
}

int
main(void)
{
   static const struct {
      GLenum format;
      const char *picture, *preferred;
   } targets[] = {
      {GL_NONE, "surface.png", "surface.bytes"},
      {GL_RGB565, "rgb565.png", "rgb565.bytes"},
      {GL_RGBA4, "rgba4.png", "rgba4.bytes"},
      {GL_RGB5_A1, "rgb5a1.png", "rgb5a1.bytes"},
   };
   struct px_window *window = px_window_open(&(struct px_window_config){
      .api = PX_API_GLES2, .width = WIDTH, .height = HEIGHT});
   GLuint framebuffer, renderbuffer;
   bool saved = true;

   if (!window)
      return EXIT_FAILURE;
   prepare_triangle();
   glGenFramebuffers(1, &framebuffer);
   glGenRenderbuffers(1, &renderbuffer);
   glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);

   for (size_t i = 0; i < sizeof(targets) / sizeof(targets[0]); i++) {
      if (targets[i].format) {
         glRenderbufferStorage(GL_RENDERBUFFER, targets[i].format, WIDTH,
                               HEIGHT);
         glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
         glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
                                   GL_RENDERBUFFER, renderbuffer);
      }
      saved &= draw_and_save(targets[i].picture);
      saved &= save_preferred_pair(targets[i].preferred);
   }

   const GLenum error = glGetError();
   if (error)
      fprintf(stderr, "GL error 0x%04x\n", error);
   px_window_close(window);
   return saved && !error ? EXIT_SUCCESS : EXIT_FAILURE;
}
