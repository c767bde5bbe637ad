/* SPDX-License-Identifier: MIT */

#include "programs.h"

static void
add_shader(GLuint program, GLenum stage, const char *source)
{
   const GLuint shader = glCreateShader(stage);

   glShaderSource(shader, 1, &source, NULL);
   glCompileShader(shader);
   glAttachShader(program, shader);
}

GLuint
px_use_program(const char *vertex_source, const char *fragment_source)
{
   const GLuint program = glCreateProgram();

   if (vertex_source)
      add_shader(program, GL_VERTEX_SHADER, vertex_source);
   add_shader(program, GL_FRAGMENT_SHADER, fragment_source);
   glLinkProgram(program);
   glUseProgram(program);
   return program;
}
