/* SPDX-License-Identifier: MIT */

/* Rectangles drawn as triangles, in what the random scenes leave out. A new
 * plan in the driver's log shows that it took one.
 */

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "px_directed.h"

#define SIZE 256
#define MAX_BOXES 6000

#define TEXEL "uniform sampler2D image; void main() { gl_FragColor = "
#define PLAIN TEXEL "texture(image, gl_TexCoord[0].st); }"

/* Leaves the picture alone, and the drawing to llvmpipe. */
#define ON_LLVMPIPE                                                            \
   "void main() { if (gl_Color.a > 2.0) discard; gl_FragColor = gl_Color; }"

static FILE *plans;

static struct {
   int count;
   struct vertex {
      float position[3], place[2];
      uint32_t color;
   } vertices[6 * MAX_BOXES];
} mesh;

static void
log_plans(void)
{
   setenv("PIXELPIPE_DEBUG", "strict,plan", true);
   plans = tmpfile();
   PX_EXPECT(plans && dup2(fileno(plans), STDERR_FILENO) >= 0);
}

static long
log_size_B(void)
{
   return lseek(fileno(plans), 0, SEEK_END);
}

/* Texel (x, y) is red x and green y. */
static uint32_t
ramp_at(int x, int y)
{
   return (uint32_t)x << 24 | (uint32_t)y << 16 | 0xff;
}

static GLuint
bind_ramp(GLenum internal_format, int level)
{
   static uint32_t texels[SIZE * SIZE];
   GLuint texture;

   for (int i = 0; i < SIZE * SIZE; i++)
      texels[i] = __builtin_bswap32(ramp_at(i % SIZE, i / SIZE));
   glGenTextures(1, &texture);
   glBindTexture(GL_TEXTURE_2D, texture);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
   glTexImage2D(GL_TEXTURE_2D, level, (GLint)internal_format, SIZE, SIZE, 0,
                GL_RGBA, GL_UNSIGNED_BYTE, texels);
   return texture;
}

static GLuint
bind_target(void)
{
   const GLuint texture = bind_ramp(GL_RGBA, 0);
   GLuint framebuffer;

   glGenFramebuffers(1, &framebuffer);
   glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
   glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D,
                          texture, 0);
   glViewport(0, 0, SIZE, SIZE);
   glClear(GL_COLOR_BUFFER_BIT);
   return texture;
}

/* It shows the texels that lie under it. */
static void
add_vertex(float x, float y, uint32_t color)
{
   mesh.vertices[mesh.count++] = (struct vertex){
      {2 * x / SIZE - 1, 2 * y / SIZE - 1, 0.3f},
      {x / SIZE, y / SIZE},
      __builtin_bswap32(color),
   };
}

static void
add_box(float x0, float y0, float x1, float y1, uint32_t color)
{
   for (const char *corner = "013032"; *corner; corner++)
      add_vertex(*corner & 1 ? x1 : x0, *corner & 2 ? y1 : y0, color);
}

/* Returns whether the driver made a plan for it. */
static bool
draw_mesh(void)
{
   const struct vertex *v = mesh.vertices;
   const long before_B = log_size_B();

   glEnableClientState(GL_VERTEX_ARRAY);
   glEnableClientState(GL_TEXTURE_COORD_ARRAY);
   glEnableClientState(GL_COLOR_ARRAY);
   glVertexPointer(3, GL_FLOAT, sizeof(*v), v->position);
   glTexCoordPointer(2, GL_FLOAT, sizeof(*v), v->place);
   glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(*v), &v->color);
   glDrawArrays(GL_TRIANGLES, 0, mesh.count);
   mesh.count = 0;
   return log_size_B() > before_B;
}

static bool
draw_all_over(const char *fragment)
{
   if (fragment)
      px_use_shaders((struct px_shaders){.fragment = fragment});
   add_box(0, 0, SIZE, SIZE, PX_WHITE);
   return draw_mesh();
}

static int
count_pixels_unlike(uint32_t color)
{
   static uint32_t pixels[SIZE * SIZE];
   int count = 0;

   glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, pixels);
   for (int i = 0; i < SIZE * SIZE; i++)
      count += pixels[i] != color;
   return count;
}

static void
rectangles_and_triangles_of_one_draw_keep_their_order(void)
{
   bind_target();
   add_box(0, 0, 200, 200, PX_RED);
   add_vertex(0, 0, PX_GREEN);
   add_vertex(150, 0, PX_GREEN);
   add_vertex(0, 150, PX_GREEN);
   add_box(0, 0, 50, 50, PX_BLUE);
   add_box(0, 0, 4, 4, PX_WHITE);
   PX_EXPECT(draw_mesh());
   PX_EXPECT_COLORS(3, 0, PX_WHITE, PX_BLUE);
   PX_EXPECT_COLORS(49, 0, PX_BLUE, PX_GREEN);
   PX_EXPECT_COLORS(199, 0, PX_RED, 0);
}

static void
rectangle_meets_llvmpipes_with_no_gap_or_overlap(void)
{
   static const float edges[] = {-9, 70.5f, 140.501953f, 300};

   bind_target();
   glEnable(GL_BLEND);
   glBlendFunc(GL_ONE, GL_ONE);
   for (int turn = 0; turn < 2; turn++) {
      for (int i = turn; i < 9; i += 2)
         add_box(edges[i % 3], edges[i / 3], edges[i % 3 + 1], edges[i / 3 + 1],
                 0x10101010);
      PX_EXPECT_EQUAL(draw_mesh(), !turn);
      px_use_shaders((struct px_shaders){.fragment = ON_LLVMPIPE});
   }
   PX_EXPECT_EQUAL(count_pixels_unlike(0x10101010), 0);
}

static void
second_pass_on_llvmpipe_finds_an_equal_depth(void)
{
   glEnable(GL_DEPTH_TEST);
   glDepthFunc(GL_ALWAYS);
   glDepthRange(0.123, 0.877);
   PX_EXPECT(draw_all_over(NULL));

   glDepthFunc(GL_EQUAL);
   px_begin_counting();
   PX_EXPECT(!draw_all_over(ON_LLVMPIPE));
   PX_EXPECT_EQUAL(px_end_counting(), (uint64_t)PX_WIDTH * PX_HEIGHT);
}

/* Each tint of a large float texture takes a plan, and the cache holds 256. */
static void
plans_may_be_dropped_within_a_draw(void)
{
   bind_target();
   bind_ramp(GL_RGBA32F, 0);
   glEnable(GL_TEXTURE_2D);
   glEnable(GL_BLEND);
   glBlendFunc(GL_ONE, GL_ONE);
   px_begin_counting();
   for (uint32_t i = 0; i < 300; i++)
      add_box(0, 0, SIZE, SIZE, i << 8 | (i < 200));
   add_box(0, 0, 4, 4, 1);
   PX_EXPECT(draw_mesh());
   PX_EXPECT_EQUAL(px_end_counting(), 300 * SIZE * SIZE + 16);
   PX_EXPECT_COLORS(3, 0, 201, 200);
}

/* More than the driver queues in a scene. */
static void
thousands_of_rectangles_are_each_drawn_once(void)
{
   bind_target();
   glEnable(GL_COLOR_LOGIC_OP);
   glLogicOp(GL_XOR);

   uint32_t expected = 0;
   for (uint32_t i = 0; i < MAX_BOXES; i++) {
      add_box(0, 0, SIZE, SIZE, i * 0x9e3779b9);
      expected ^= i * 0x9e3779b9;
   }
   PX_EXPECT(draw_mesh());
   PX_EXPECT_EQUAL(count_pixels_unlike(expected), 0);
}

static void
texture_is_sampled_after_it_is_rendered(void)
{
   const GLuint first = bind_target();

   glClearColor(0, 1, 0, 1);
   glClear(GL_COLOR_BUFFER_BIT);
   add_box(0, 0, 4, 4, PX_RED);
   draw_mesh();

   bind_target();
   glFinish();
   glBindTexture(GL_TEXTURE_2D, first);
   draw_all_over(PLAIN);
   PX_EXPECT_COLORS(3, 0, PX_RED, PX_GREEN);
}

static void
uniform_buffer_is_read_as_it_was_at_the_draw(void)
{
   GLuint buffer;

   bind_target();
   glGenBuffers(1, &buffer);
   glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffer);
   glBufferData(GL_UNIFORM_BUFFER, 32, (float[]){0, 0, 0, 0, 0, 1, 0, 1},
                GL_DYNAMIC_DRAW);
   PX_EXPECT(draw_all_over("layout(std140) uniform block { vec4 tints[2]; };"
                           "void main() {"
                           "   gl_FragColor = tints[int(gl_Color.r)];"
                           "}"));
   glBufferSubData(GL_UNIFORM_BUFFER, 16, 16, (float[]){1, 0, 0, 1});
   PX_EXPECT_EQUAL(count_pixels_unlike(PX_GREEN), 0);
}

static void
base_level_is_the_one_that_shows(void)
{
   bind_target();
   bind_ramp(GL_RGBA8, 2);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 2);
   PX_EXPECT(draw_all_over(PLAIN));
   PX_EXPECT_COLORS(254, 9, ramp_at(254, 9), ramp_at(255, 9));
}

static void
offset_moves_texels_and_wraps(void)
{
   bind_target();
   bind_ramp(GL_RGBA8, 0);
   PX_EXPECT(draw_all_over(
      TEXEL
      "textureLodOffset(image, gl_TexCoord[0].st, 0.0, ivec2(3, -2)); }"));
   PX_EXPECT_COLORS(252, 1, ramp_at(255, 255), ramp_at(0, 255));
}

static void
coordinates_may_come_from_the_pixel(void)
{
   bind_target();
   bind_ramp(GL_RGBA8, 0);
   PX_EXPECT(draw_all_over(
      TEXEL "texture(image, gl_FragCoord.xy / textureSize(image, 0)); }"));
   PX_EXPECT_COLORS(7, 200, ramp_at(7, 200), ramp_at(8, 200));

   PX_EXPECT(draw_all_over(TEXEL "texelFetch(image, ivec2(255, 255) - "
                                 "(ivec2(gl_FragCoord.xy) >> 1), 0); }"));
   PX_EXPECT_COLORS(1, 3, ramp_at(255, 254), ramp_at(254, 254));
}

static void
back_face_has_its_own_colour(void)
{
   bind_target();
   px_use_shaders((struct px_shaders){
      .fragment = "void main() {"
                  "   gl_FragColor = gl_FrontFacing ? gl_Color : gl_Color.grba;"
                  "}"});
   add_box(0, 0, 100, 100, PX_RED);
   add_box(200, 0, 100, 100, PX_RED);
   PX_EXPECT(draw_mesh());
   PX_EXPECT_COLORS(99, 0, PX_RED, PX_GREEN);
}

static void
statistics_count_every_fragment(void)
{
   GLuint query, count = 0;

   bind_target();
   glGenQueries(1, &query);
   glBeginQuery(GL_FRAGMENT_SHADER_INVOCATIONS_ARB, query);
   draw_all_over(PLAIN);
   glEndQuery(GL_FRAGMENT_SHADER_INVOCATIONS_ARB);
   glGetQueryObjectuiv(query, GL_QUERY_RESULT, &count);
   PX_EXPECT(count >= SIZE * SIZE);
}

static void
stipple_and_outlines_stay_llvmpipes(void)
{
   uint8_t pattern[128];

   bind_target();
   for (size_t i = 0; i < sizeof(pattern); i++)
      pattern[i] = 0xaa;
   glPolygonStipple(pattern);
   glEnable(GL_POLYGON_STIPPLE);
   PX_EXPECT(!draw_all_over(NULL));
   PX_EXPECT_COLORS(100, 50, PX_WHITE, 0);

   glDisable(GL_POLYGON_STIPPLE);
   glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
   PX_EXPECT(!draw_all_over(NULL));
   PX_EXPECT_COLORS(100, 50, PX_WHITE, 0);
}

static void
attach(GLuint program, GLenum stage, const char *source)
{
   const GLuint shader = glCreateShader(stage);

   glShaderSource(shader, 1, &source, NULL);
   glCompileShader(shader);
   glAttachShader(program, shader);
}

static void
shader_of_medium_precision_is_taken(void)
{
   static const float corners[] = {-1, -1, 3, -1, -1, 3};
   const GLuint program = glCreateProgram();
   uint32_t pixel = 0;

   bind_target();
   bind_ramp(GL_RGBA, 0);
   attach(
      program, GL_VERTEX_SHADER,
      "attribute vec4 corner; varying vec2 place;"
      "void main() { gl_Position = corner; place = corner.xy * 0.5 + 0.5; }");
   attach(
      program, GL_FRAGMENT_SHADER,
      "precision mediump float; varying highp vec2 place;"
      "uniform sampler2D image; uniform lowp vec4 tint;"
      "void main() { gl_FragColor = texture2D(image, place).bgra * tint; }");
   glLinkProgram(program);
   glUseProgram(program);
   glUniform4f(glGetUniformLocation(program, "tint"), 1, 0.5f, 1, 1);
   glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, corners);
   glEnableVertexAttribArray(0);

   const long before_B = log_size_B();
   glDrawArrays(GL_TRIANGLES, 0, 3);
   PX_EXPECT(log_size_B() > before_B);
   glReadPixels(77, 200, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
   PX_EXPECT_EQUAL(__builtin_bswap32(pixel), 100 << 16 | 77 << 8 | 0xff);
}

static const struct px_test tests[] = {
   PX_TEST(rectangles_and_triangles_of_one_draw_keep_their_order),
   PX_TEST(rectangle_meets_llvmpipes_with_no_gap_or_overlap),
   PX_TEST(second_pass_on_llvmpipe_finds_an_equal_depth),
   PX_TEST(plans_may_be_dropped_within_a_draw),
   PX_TEST(thousands_of_rectangles_are_each_drawn_once),
   PX_TEST(texture_is_sampled_after_it_is_rendered),
   PX_TEST(uniform_buffer_is_read_as_it_was_at_the_draw),
   PX_TEST(base_level_is_the_one_that_shows),
   PX_TEST(offset_moves_texels_and_wraps),
   PX_TEST(coordinates_may_come_from_the_pixel),
   PX_TEST(back_face_has_its_own_colour),
   PX_TEST(statistics_count_every_fragment),
   PX_TEST(stipple_and_outlines_stay_llvmpipes),
   {0},
};

static const struct px_test gles_tests[] = {
   PX_TEST(shader_of_medium_precision_is_taken),
   {0},
};

const struct px_suite px_suite_rectangles = {"rectangles", tests,
                                             .prepare = log_plans};
const struct px_suite px_suite_rectangles_gles = {
   "rectangles-gles", gles_tests, {.api = PX_API_GLES2}, .prepare = log_plans};
