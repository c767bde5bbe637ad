/* SPDX-License-Identifier: MIT */

/* Plain geometry under random programs must give the same bits as on llvmpipe,
 * even where the fragment shader reads what nothing wrote.
 */

#include <GL/gl.h>
#include <GL/glext.h>
#include <getopt.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "px_child.h"
#include "px_piglit.h"
#include "px_rng.h"
#include "px_window.h"

#define SIZE_PX 16
#define TIMEOUT_S 120

struct text {
   char chars[4096];
};

struct pair {
   struct text vertex, geometry, fragment; /* the second may be empty */
   bool two_sided, flat, sprites;
};

struct picture {
   GLint linked;
   GLenum error;
   uint32_t floats[SIZE_PX * SIZE_PX * 4], bytes[SIZE_PX * SIZE_PX];
};

/* What the stage before the fragment shader writes, and that one reads. */
static const struct {
   const char *output, *input;
} varyings[] = {
   {"gl_FrontColor", "gl_Color"},
   {"gl_BackColor", "gl_Color"},
   {"gl_FrontSecondaryColor", "gl_SecondaryColor"},
   {"gl_BackSecondaryColor", "gl_SecondaryColor"},
   {"gl_TexCoord[0]", "gl_TexCoord[0]"},
   {"gl_TexCoord[1]", "gl_TexCoord[1]"},
   {"gl_TexCoord[5]", "gl_TexCoord[5]"},
   {"own", "own"},
   {"own_flat", "own_flat"},
};

static uint64_t seed = 1, first, count = 40;

static void __attribute__((format(printf, 2, 3)))
add(struct text *text, const char *format, ...)
{
   const size_t length = strlen(text->chars);
   va_list arguments;

   va_start(arguments, format);
   vsnprintf(text->chars + length, sizeof(text->chars) - length, format,
             arguments);
   va_end(arguments);
}

static void
begin_shader(struct text *text, const char *direction)
{
   add(text, "#version 150 compatibility\nuniform vec4 u; uniform int n;\n");
   if (direction)
      add(text, "%s vec4 own; flat %s vec4 own_flat;\n", direction, direction);
}

/* Constants, uniforms and repeats are what the linker folds and merges. */
static void
write_varyings(struct text *text, struct px_rng *rng)
{
   static const char *const parts[] = {"xyzw", "xyzw", "xyzw", "xy",
                                       "x",    "xyz",  "yw"};
   static const char *const values[] = {"p",
                                        "p",
                                        "(p * 0.37 + 0.5)",
                                        "(p.yxwz * u)",
                                        "c",
                                        "u",
                                        "(u * u + 0.1)",
                                        "vec4(0.25, 0.5, 2, 1)",
                                        "vec4(p.xy, 0, 1)"};

   for (size_t i = 0; i < PX_COUNT(varyings); i++) {
      const char *part = PX_PICK(rng, parts), *value = PX_PICK(rng, values);

      if (px_chance(rng, 55))
         add(text, "%s.%s = %s.%s;\n", varyings[i].output, part, value, part);
   }
   if (px_chance(rng, 40))
      add(text, "gl_FogFragCoord = %s.x;\n", PX_PICK(rng, values));
}

static void
write_fragment_shader(struct text *text, struct px_rng *rng)
{
   static const char *const others[] = {
      "vec4(gl_FogFragCoord)",
      "texture2DProj(image, gl_TexCoord[0])",
      "texture2D(image, gl_TexCoord[1].st)",
      "gl_FragCoord / 16.0",
      "gl_Color * u",
      "(n > 0 ? gl_TexCoord[1] : gl_Color)",
   };

   begin_shader(text, "in");
   add(text, "uniform sampler2D image;\nvoid main() { vec4 sum = vec4(0);\n");
   for (int left = px_between(rng, 1, 4); left > 0; left--) {
      add(text, "sum = sum * 0.6 + %s;\n",
          px_chance(rng, 35) ? PX_PICK(rng, others)
                             : PX_PICK(rng, varyings).input);
   }
   add(text, "gl_FragColor = sum; }\n");
}

static void
generate(uint64_t number, struct pair *pair)
{
   struct px_rng rng = px_rng_for_case(seed, number);
   const bool has_geometry = px_chance(&rng, 20);

   memset(pair, 0, sizeof(*pair));
   pair->two_sided = px_chance(&rng, 40);
   pair->flat = px_chance(&rng, 20);
   pair->sprites = !has_geometry && px_chance(&rng, 25);

   begin_shader(&pair->vertex, has_geometry ? NULL : "out");
   add(&pair->vertex, "void main() { vec4 p = gl_Vertex, c = gl_Color;\n"
                      "gl_Position = p;\n");
   if (has_geometry) {
      add(&pair->vertex, "gl_FrontColor = c; gl_TexCoord[0] = u;\n");
      begin_shader(&pair->geometry, "out");
      add(
         &pair->geometry,
         "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;\n"
         "void main() { for (int i = 0; i < 3; i++) {\n"
         "vec4 p = gl_in[i].gl_Position, c = gl_in[i].gl_FrontColor;\n"
         "gl_Position = p;\n");
      write_varyings(&pair->geometry, &rng);
      add(&pair->geometry, "EmitVertex(); } }\n");
   } else {
      write_varyings(&pair->vertex, &rng);
   }
   add(&pair->vertex, "}\n");
   write_fragment_shader(&pair->fragment, &rng);
}

static void
attach(GLuint program, GLenum stage, const struct text *text)
{
   const char *source = text->chars;

   if (!source[0])
      return;

   const GLuint shader = glCreateShader(stage);
   glShaderSource(shader, 1, &source, NULL);
   glCompileShader(shader);
   glAttachShader(program, shader);
   glDeleteShader(shader);
}

static void
enable_if(GLenum feature, bool enabled)
{
   (enabled ? glEnable : glDisable)(feature);
}

/* A front face and a back face, in perspective. */
static void
draw(const struct pair *pair)
{
   static const float corners[][4] = {
      {-1, -1, 0, 1},     {1.8f, -2, 1, 2},    {-0.9f, 0.8f, 0.3f, 1},
      {0.9f, 0.9f, 0, 1}, {1.5f, -1, 0, 1.5f}, {-0.6f, 0.9f, -0.5f, 1},
   };

   glClear(GL_COLOR_BUFFER_BIT);
   glBegin(pair->sprites ? GL_POINTS : GL_TRIANGLES);
   for (size_t i = 0; i < PX_COUNT(corners); i++) {
      glColor4f((float)i / 7, 0.3f, 1 - (float)i / 5, 0.8f);
      glVertex4fv(corners[i]);
   }
   glEnd();
}

static void
take_picture(const struct pair *pair, struct picture *picture)
{
   const GLuint program = glCreateProgram();

   attach(program, GL_VERTEX_SHADER, &pair->vertex);
   attach(program, GL_GEOMETRY_SHADER, &pair->geometry);
   attach(program, GL_FRAGMENT_SHADER, &pair->fragment);
   glLinkProgram(program);
   glGetProgramiv(program, GL_LINK_STATUS, &picture->linked);
   glUseProgram(program);
   glUniform4f(glGetUniformLocation(program, "u"), 0.3f, 0.7f, -0.2f, 0.9f);
   glUniform1i(glGetUniformLocation(program, "n"), 1);
   enable_if(GL_VERTEX_PROGRAM_TWO_SIDE, pair->two_sided);
   enable_if(GL_POINT_SPRITE, pair->sprites);
   glShadeModel(pair->flat ? GL_FLAT : GL_SMOOTH);

   /* llvmpipe has another rasteriser for simple shaders on bytes. */
   glBindFramebufferEXT(GL_FRAMEBUFFER, 1);
   draw(pair);
   glReadPixels(0, 0, SIZE_PX, SIZE_PX, GL_RGBA, GL_FLOAT, picture->floats);
   glBindFramebufferEXT(GL_FRAMEBUFFER, 0);
   draw(pair);
   glReadPixels(0, 0, SIZE_PX, SIZE_PX, GL_RGBA, GL_UNSIGNED_BYTE,
                picture->bytes);
   glDeleteProgram(program);
   picture->error = glGetError();
}

static void
prepare(void)
{
   glBindFramebufferEXT(GL_FRAMEBUFFER, 1);
   glBindRenderbufferEXT(GL_RENDERBUFFER, 1);
   glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA32F, SIZE_PX, SIZE_PX);
   glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0,
                             GL_RENDERBUFFER, 1);
   glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                "a z0 K~!Rm,5 \xf0\x10q");
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
   glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE);
   glPointSize(5);
}

static int
take_pictures(int socket, const void *driver)
{
   px_choose_driver(driver);

   struct px_window *window = px_window_open(
      &(struct px_window_config){.width = SIZE_PX, .height = SIZE_PX});
   if (!window ||
       !px_renderer_is((const char *)glGetString(GL_RENDERER), driver))
      return 1;

   prepare();
   for (uint64_t number = first; number < first + count; number++) {
      struct picture picture = {0};
      struct pair pair;

      generate(number, &pair);
      take_picture(&pair, &picture);
      if (!px_send(socket, &picture, sizeof(picture)))
         break;
   }
   px_window_close(window);
   return 0;
}

static void
describe(const char *command, uint64_t number, const char *fault)
{
   struct pair pair;

   generate(number, &pair);
   printf("%s\n%s\n%s\ntwo-sided %d, flat %d, sprites %d: %s\n"
          "replay: %s --seed %" PRIu64 " --first %" PRIu64 " --count 1\n",
          pair.vertex.chars, pair.geometry.chars, pair.fragment.chars,
          pair.two_sided, pair.flat, pair.sprites, fault, command, seed,
          number);
}

static bool
parse_options(int argc, char **argv)
{
   static const struct option options[] = {
      {"seed", required_argument, NULL, 0},
      {"first", required_argument, NULL, 1},
      {"count", required_argument, NULL, 2},
      {0},
   };
   uint64_t *const values[] = {&seed, &first, &count};
   int found;

   while ((found = getopt_long(argc, argv, "", options, NULL)) != -1) {
      char *end;

      if (found == '?')
         return false;
      *values[found] = strtoull(optarg, &end, 10);
      if (*end || end == optarg)
         return false;
   }
   return optind == argc && count > 0;
}

int
main(int argc, char **argv)
{
   static const char *const drivers[] = {"llvmpipe", "pixelpipe"};
   struct px_child children[2];
   uint64_t same = 0;

   if (!parse_options(argc, argv)) {
      fputs("usage: px-shader-pairs [--seed N] [--first N] [--count N]\n",
            stderr);
      return 2;
   }
   for (int i = 0; i < 2; i++) {
      if (!px_child_start(&children[i], take_pictures, drivers[i]))
         return px_report_result(PX_FAIL);
   }

   for (uint64_t number = first; number < first + count; number++) {
      struct picture got[2];

      if (!px_child_receive(&children[0], got, sizeof(*got), TIMEOUT_S) ||
          !px_child_receive(&children[1], got + 1, sizeof(*got), TIMEOUT_S)) {
         describe(argv[0], number, "no picture");
         break;
      }
      if (!got[0].linked || got[0].error)
         describe(argv[0], number, "llvmpipe refuses it");
      else if (memcmp(&got[0], &got[1], sizeof(*got)) != 0)
         describe(argv[0], number, "the pictures differ");
      else
         same++;
   }
   printf("%" PRIu64 " of %" PRIu64 " programs give the same bits\n", same,
          count);

   bool passed = same == count;
   for (int i = 1; i >= 0; i--) {
      const char *fault = px_child_stop(&children[i]);

      if (fault)
         printf("%s %s\n", drivers[i], fault);
      passed &= !fault;
   }
   return px_report_result(passed ? PX_PASS : PX_FAIL);
}
