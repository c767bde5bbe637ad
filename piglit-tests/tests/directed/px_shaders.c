/* SPDX-License-Identifier: MIT */

#include <stdio.h>

#include "px_directed.h"

static void
attach(GLuint program, GLenum stage, const char *source)
{
   if (!source)
      return;

   const GLuint shader = glCreateShader(stage);
   const char *parts[] = {"#version 400 compatibility\n", source};
   glShaderSource(shader, 2, parts, NULL);
   glCompileShader(shader);
   glAttachShader(program, shader);
}

GLuint
px_use_shaders(struct px_shaders sources)
{
   const GLuint program = glCreateProgram();
   GLint linked = 0;

   attach(program, GL_VERTEX_SHADER, sources.vertex);
   attach(program, GL_TESS_EVALUATION_SHADER, sources.evaluation);
   attach(program, GL_GEOMETRY_SHADER, sources.geometry);
   attach(program, GL_FRAGMENT_SHADER, sources.fragment);
   if (sources.captured)
      glTransformFeedbackVaryings(program, 1, &sources.captured,
                                  GL_INTERLEAVED_ATTRIBS);
   glLinkProgram(program);
   glGetProgramiv(program, GL_LINK_STATUS, &linked);
   if (!linked) {
      char log[1000];

      glGetProgramInfoLog(program, sizeof(log), NULL, log);
      puts(log);
   }
   PX_EXPECT(linked);
   glUseProgram(program);
   return program;
}
