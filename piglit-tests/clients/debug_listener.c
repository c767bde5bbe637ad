/* SPDX-License-Identifier: MIT */

/* A program that listens with KHR_debug hears of each fallback, with its
 * reason, and of nothing else.
 */

#include <GL/gl.h>
#include <GL/glext.h>
#include <stdio.h>
#include <string.h>

#include "px_piglit.h"
#include "px_window.h"

#define FRAGMENT_CALLS 3

struct hearing {
   const char *reason;
   int messages, with_reason;
};

static void GLAPIENTRY
hear(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
     const GLchar *message, const void *data)
{
   struct hearing *hearing = (struct hearing *)data;

   (void)id;
   (void)severity;
   (void)length;
   printf("heard: %s\n", message);
   if (!strstr(message, "pixelpipe"))
      return;
   hearing->messages++;
   hearing->with_reason += source == GL_DEBUG_SOURCE_API &&
                           type == GL_DEBUG_TYPE_PERFORMANCE &&
                           strstr(message, hearing->reason);
}

static void
use_plain_blending(void)
{
   glEnable(GL_BLEND);
}

/* The extension asks for a shader that declares the equation. */
static void
use_advanced_blending(void)
{
   const char *text = "#version 150 compatibility\n"
                      "#extension GL_KHR_blend_equation_advanced : require\n"
                      "layout(blend_support_multiply) out;\n"
                      "void main() { gl_FragColor = gl_Color; }";

   glUseProgram(glCreateShaderProgramv(GL_FRAGMENT_SHADER, 1, &text));
   glEnable(GL_BLEND);
   glBlendEquation(GL_MULTIPLY_KHR);
}

static void
use_shader(void)
{
   const char *text = "void main() { gl_FragColor = gl_Color.bgra; }";

   glUseProgram(glCreateShaderProgramv(GL_FRAGMENT_SHADER, 1, &text));
}

static void
use_arb_program(void)
{
   static const char text[] =
      "!!ARBfp1.0 MOV result.color, fragment.color; END";

   glProgramStringARB(GL_FRAGMENT_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB,
                      sizeof(text) - 1, text);
   glEnable(GL_FRAGMENT_PROGRAM_ARB);
}

/* A read makes no fragments, and so never falls back. */
static bool
hears(void (*set_state)(void), const char *reason, int expected)
{
   struct px_window *window =
      px_window_open(&(struct px_window_config){.width = 8, .height = 8});
   struct hearing hearing = {reason};
   GLubyte pixel[4] = {255, 128, 0, 255};

   if (!window)
      return false;
   glEnable(GL_DEBUG_OUTPUT);
   glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
   glDebugMessageCallback(hear, &hearing);
   set_state();

   glWindowPos2i(2, 2);
   glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
   glCopyPixels(0, 0, 1, 1, GL_COLOR);
   glBitmap(1, 1, 0, 0, 0, 0, pixel);
   glReadPixels(2, 2, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);

   const bool sound = glGetError() == GL_NO_ERROR;
   px_window_close(window);
   return sound && hearing.messages == expected &&
          hearing.with_reason == expected;
}

int
main(void)
{
   static const struct {
      const char *name;
      void (*set_state)(void);
      const char *reason;
      int messages;
   } tests[] = {
      {"fast_calls_are_silent", use_plain_blending, "", 0},
      {"a_shader_is_named", use_shader, "fragment shader", FRAGMENT_CALLS},
      {"an_arb_program_is_named", use_arb_program, "fragment program",
       FRAGMENT_CALLS},
      {"an_advanced_blend_is_named", use_advanced_blending, "advanced blend",
       FRAGMENT_CALLS},
   };

   for (size_t i = 0; i < PX_COUNT(tests); i++) {
      const bool heard =
         hears(tests[i].set_state, tests[i].reason, tests[i].messages);
      px_report_subtest(tests[i].name, heard ? PX_PASS : PX_FAIL);
   }
   return px_report_result(PX_PASS);
}
