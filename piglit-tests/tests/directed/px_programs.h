/* SPDX-License-Identifier: MIT */

/* GLSL programs for the tests of threads and storage. */

#ifndef PX_PROGRAMS_H
#define PX_PROGRAMS_H

#include "px_directed.h"

/* Links a program of this one shader, and uses it. */
static inline void
px_use_lone_shader(GLenum stage, const char *source)
{
   const GLuint shader = glCreateShader(stage), program = glCreateProgram();
   GLint linked = 0;

   glShaderSource(shader, 1, &source, NULL);
   glCompileShader(shader);
   glAttachShader(program, shader);
   glLinkProgram(program);
   glGetProgramiv(program, GL_LINK_STATUS, &linked);
   PX_EXPECT(linked);
   glUseProgram(program);
}

#endif
