/* SPDX-License-Identifier: MIT */

/* Under a user's fragment program llvmpipe shades, but unpacking, transfer,
 * placement and the raster state must be as exact as ever. Each of the three
 * programs takes the blue out of its input, the last by blending with yellow.
 */

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include "px_directed.h"

#define YELLOW 0xffff00ffu

enum input {
   COLOR,
   SECONDARY_COLOR,
   TEXCOORD,
   DEPTH,
   FOG
};

static void (*use_program)(enum input input);
static const char *vertex_body;

static void
attach_shader(GLuint program, GLenum stage, const char **source, int count)
{
   const GLuint shader = glCreateShader(stage);

   glShaderSource(shader, count, source, NULL);
   glCompileShader(shader);
   glAttachShader(program, shader);
}

/* `vertex` is the body of a vertex shader to link with it, or NULL. */
static void
use_shader(const char *header, const char *output, enum input input,
           const char *vertex)
{
   static const char *const inputs[] = {
      "gl_Color", "vec4(gl_SecondaryColor.rgb, 1)", "gl_TexCoord[1]",
      "vec4(gl_FragCoord.zzz, 1)", "vec4(vec3(gl_FogFragCoord), 1)"};
   const char *source[] = {"#version 150 compatibility\n",
                           header,
                           "out vec4 result; void main() { vec4 c = ",
                           inputs[input],
                           "; result = ",
                           output,
                           "; }"};
   const char *vertex_source[] = {
      source[0], "void main() { gl_Position = gl_Vertex; ", vertex, " }"};
   const GLuint program = glCreateProgram();

   attach_shader(program, GL_FRAGMENT_SHADER, source, PX_COUNT(source));
   if (vertex)
      attach_shader(program, GL_VERTEX_SHADER, vertex_source,
                    PX_COUNT(vertex_source));
   glLinkProgram(program);
   glUseProgram(program);
}

static void
use_glsl(enum input input)
{
   use_shader("", "c * vec4(1, 1, 0, 1)", input, NULL);
}

static void
use_advanced_blend(enum input input)
{
   use_shader("#extension GL_KHR_blend_equation_advanced : require\n"
              "layout(blend_support_multiply) out;\n",
              "c", input, NULL);
   glEnable(GL_BLEND);
   glBlendEquation(GL_MULTIPLY_KHR);
}

static void
use_arb_program(enum input input)
{
   static const char *const inputs[] = {
      "color", "color.secondary", "texcoord[1]", "position.z", "fogcoord.x"};
   char source[200];

   snprintf(source, sizeof(source),
            "!!ARBfp1.0\n MOV result.color, {0, 0, 0, 1};\n"
            "MOV result.color.xy, fragment.%s;\n END",
            inputs[input]);
   glBindProgramARB(GL_FRAGMENT_PROGRAM_ARB, 1);
   glProgramStringARB(GL_FRAGMENT_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB,
                      (GLsizei)strlen(source), source);
   glEnable(GL_FRAGMENT_PROGRAM_ARB);
}

/* The window is yellow but for two greys at (0, 8), whose depths are 0.2 and 1.
 */
static void
begin(enum input input)
{
   px_open_sharing_window();
   px_clear_rect(0, 0, PX_WIDTH, PX_HEIGHT, YELLOW);
   px_clear_rect(0, 8, 1, 1, 0x101010ff);
   px_clear_rect(1, 8, 1, 1, 0x202020ff);
   glEnable(GL_SCISSOR_TEST);
   glScissor(0, 8, 1, 1);
   glClearDepth(0.2);
   glClear(GL_DEPTH_BUFFER_BIT);
   glDisable(GL_SCISSOR_TEST);
   use_program(input);
   PX_EXPECT_EQUAL(glGetError(), GL_NO_ERROR);
}

/* Cells of 1.25 from 10.4 hold the centres of pixels 10 and 11, then 12. */
static void
place_zoomed(void)
{
   glWindowPos2f(10.4f, 1);
   glPixelZoom(1.25f, -1);
}

static void
polygon_loses_its_blue(void)
{
   begin(COLOR);
   px_fill_window(0x405060ff);
   PX_EXPECT_COLORS(0, 0, 0x405000ff);
}

static void
image_is_unpacked_mapped_and_zoomed_exactly(void)
{
   static const GLushort image[] = {0, 0, 0x0100, 0x0200};

   begin(COLOR);
   px_load_grey_palette();
   glPixelMapfv(GL_PIXEL_MAP_I_TO_A, 1, &(float){1});
   glPixelTransferi(GL_INDEX_SHIFT, 4);
   glPixelTransferi(GL_INDEX_OFFSET, 3);
   glPixelStorei(GL_UNPACK_SWAP_BYTES, GL_TRUE);
   glPixelStorei(GL_UNPACK_SKIP_PIXELS, 2);
   place_zoomed();
   glDrawPixels(2, 1, GL_COLOR_INDEX, GL_UNSIGNED_SHORT, image);
   PX_EXPECT_COLORS(9, 0, YELLOW, 0x131300ff, 0x131300ff, 0x232300ff, YELLOW);
   PX_EXPECT_COLORS(10, 1, YELLOW);
}

static void
copy_is_transferred_once_and_zoomed_exactly(void)
{
   begin(COLOR);
   glPixelTransferf(GL_RED_SCALE, 2);
   place_zoomed();
   glCopyPixels(0, 8, 2, 1, GL_COLOR);
   PX_EXPECT_COLORS(9, 0, YELLOW, 0x201000ff, 0x201000ff, 0x402000ff, YELLOW);
}

static void
begin_depth_image(void)
{
   begin(COLOR);
   glEnable(GL_DEPTH_TEST);
   glPixelTransferf(GL_DEPTH_SCALE, 2);
   px_set_color(0x405060ff);
   place_zoomed();
   px_set_color(PX_BLUE);
}

static void
expect_depth_image(void)
{
   PX_EXPECT_COLORS(9, 0, YELLOW, 0x405000ff, 0x405000ff, YELLOW);
   PX_EXPECT_DEPTHS(9, 0, 1000, 400, 400, 1000);
}

static void
depth_image_is_scaled_tested_and_has_the_raster_color(void)
{
   begin_depth_image();
   glDrawPixels(2, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_BYTE,
                (GLubyte[]){51, 200});
   expect_depth_image();
}

static void
depth_copy_is_scaled_tested_and_has_the_raster_color(void)
{
   begin_depth_image();
   glCopyPixels(0, 8, 2, 1, GL_DEPTH);
   expect_depth_image();
}

static void
bitmap_is_unpacked_exactly_and_has_the_raster_color(void)
{
   begin(COLOR);
   glPixelStorei(GL_UNPACK_LSB_FIRST, GL_TRUE);
   glPixelStorei(GL_UNPACK_SKIP_PIXELS, 6);
   glNewList(1, GL_COMPILE);
   glBitmap(3, 1, 0, 0, 3, 0, (GLubyte[]){0x40, 0x01});
   glEndList();
   px_set_color(0x405060ff);
   place_zoomed();
   px_set_color(PX_BLUE);
   glBitmap(3, 1, 0, 0, 3, 0, (GLubyte[]){0x40, 0x01});
   glCallList(1);
   PX_EXPECT_COLORS(10, 1, 0x405000ff, YELLOW, 0x405000ff, 0x405000ff, YELLOW,
                    0x405000ff, YELLOW);
}

static void
set_attributes(float value)
{
   glSecondaryColor3f(value, value, value);
   glMultiTexCoord4f(GL_TEXTURE1, value, value, value, 1);
   glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
   glFogCoordf(value);
}

static void
expect_raster_attribute(enum input input)
{
   begin(input);
   for (int x = 0; x < 3; x++) {
      set_attributes(0.2f);
      glWindowPos3f((float)x, 0, 0.2f);
      set_attributes(0.8f);
      if (x == 0)
         glDrawPixels(1, 1, GL_RED, GL_UNSIGNED_BYTE, &(GLubyte){9});
      else if (x == 1)
         glCopyPixels(0, 8, 1, 1, GL_COLOR);
      else
         px_draw_solid_bitmap(1, 1);
   }
   PX_EXPECT_COLORS(0, 0, 0x333300ff, 0x333300ff, 0x333300ff, YELLOW);
}

static void
program_gets_the_raster_secondary_color(void)
{
   expect_raster_attribute(SECONDARY_COLOR);
}

static void
program_gets_the_raster_texture_coordinates(void)
{
   expect_raster_attribute(TEXCOORD);
}

static void
program_gets_the_raster_depth(void)
{
   expect_raster_attribute(DEPTH);
}

static void
use_linked_shaders(enum input input)
{
   use_shader("", "c * vec4(1, 1, 0, 1)", input, vertex_body);
}

/* A linker would move, merge, fold or drop what these write. Pixel calls do not
 * run them.
 */
static void
linked_vertex_shader_changes_no_input(void)
{
   static const char *const bodies[] = {
      "",
      "gl_FrontColor = gl_Color; gl_FrontSecondaryColor = gl_SecondaryColor;"
      "gl_TexCoord[1] = gl_MultiTexCoord1; gl_FogFragCoord = gl_FogCoord;",
      "gl_FrontColor = gl_FrontSecondaryColor = gl_Color.rrrr;",
      "gl_FrontColor = gl_FrontSecondaryColor = vec4(1, 0, 0, 1);"
      "gl_TexCoord[1] = vec4(0, 0, 0, 1); gl_FogFragCoord = 1;",
   };

   use_program = use_linked_shaders;
   for (size_t i = 0; i < PX_COUNT(bodies); i++) {
      vertex_body = bodies[i];
      begin(COLOR);
      px_draw_color(0, 0, 0x40506070);
      PX_EXPECT_COLORS(0, 0, 0x40500070);
      bitmap_is_unpacked_exactly_and_has_the_raster_color();
      for (enum input input = SECONDARY_COLOR; input <= FOG; input++)
         expect_raster_attribute(input);
   }
}

static void
linked_vertex_shader_still_shades_polygons(void)
{
   use_program = use_linked_shaders;
   vertex_body = "gl_FrontColor = gl_Color.bgra;";
   begin(COLOR);
   px_fill_window(0x405060ff);
   PX_EXPECT_COLORS(0, 0, 0x605000ff);
}

/* gl_Color and gl_TexCoord are undefined here, and not used. */
static void
use_unwritten_inputs(enum input input __attribute__((unused)))
{
   static const char *vertex[] = {
      "varying vec4 v; void main() { gl_Position = gl_Vertex; v = gl_Color; }"};
   static const char *fragment[] = {
      "varying vec4 v; uniform bool never; void main() {"
      "gl_FragColor = never ? gl_Color + gl_TexCoord[0] : v; }"};
   const GLuint program = glCreateProgram();

   attach_shader(program, GL_VERTEX_SHADER, vertex, 1);
   attach_shader(program, GL_FRAGMENT_SHADER, fragment, 1);
   glLinkProgram(program);
   glUseProgram(program);
}

static void
unwritten_inputs_leave_the_others_in_place(void)
{
   use_program = use_unwritten_inputs;
   begin(COLOR);
   px_fill_window(0x405060ff);
   PX_EXPECT_COLORS(0, 0, 0x405060ff);
}

static void
program_gets_the_raster_fog_distance(void)
{
   expect_raster_attribute(FOG);
}

static void
image_wider_than_any_texture_is_drawn_whole(void)
{
   static const GLubyte image[20000] = {0};

   begin(COLOR);
   glPixelZoom(0.003f, 1);
   glDrawPixels(sizeof(image), 1, GL_RED, GL_UNSIGNED_BYTE, image);
   PX_EXPECT_COLORS(58, 0, 0x000000ff, 0x000000ff, YELLOW);
}

static void
strict_allows_reads_and_stencil_images(void)
{
   setenv("PIXELPIPE_DEBUG", "strict", 1);
   begin(COLOR);
   glDrawPixels(1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &(GLubyte){9});
   PX_EXPECT_STENCILS(0, 0, 9);
   PX_EXPECT_COLORS(0, 0, YELLOW);
}

static void
strict_aborts_on_each_fallback(void)
{
   static void (*const falling_back[])(void) = {
      image_is_unpacked_mapped_and_zoomed_exactly,
      copy_is_transferred_once_and_zoomed_exactly,
      depth_image_is_scaled_tested_and_has_the_raster_color,
      bitmap_is_unpacked_exactly_and_has_the_raster_color,
   };

   setenv("PIXELPIPE_DEBUG", "strict", 1);
   setrlimit(RLIMIT_CORE, &(struct rlimit){0});
   for (size_t i = 0; i < PX_COUNT(falling_back); i++) {
      const int status = px_run_in_child(falling_back[i]);

      PX_EXPECT(WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT);
   }
}

#define GLSL_ONLY_TESTS 3

static const struct px_test tests[] = {
   PX_TEST(linked_vertex_shader_changes_no_input),
   PX_TEST(linked_vertex_shader_still_shades_polygons),
   PX_TEST(unwritten_inputs_leave_the_others_in_place),

   PX_TEST(polygon_loses_its_blue),
   PX_TEST(image_is_unpacked_mapped_and_zoomed_exactly),
   PX_TEST(copy_is_transferred_once_and_zoomed_exactly),
   PX_TEST(depth_image_is_scaled_tested_and_has_the_raster_color),
   PX_TEST(depth_copy_is_scaled_tested_and_has_the_raster_color),
   PX_TEST(bitmap_is_unpacked_exactly_and_has_the_raster_color),
   PX_TEST(program_gets_the_raster_secondary_color),
   PX_TEST(program_gets_the_raster_texture_coordinates),
   PX_TEST(program_gets_the_raster_depth),
   PX_TEST(program_gets_the_raster_fog_distance),
   PX_TEST(image_wider_than_any_texture_is_drawn_whole),
   PX_TEST(strict_allows_reads_and_stencil_images),
   PX_TEST(strict_aborts_on_each_fallback),
   {0},
};

static void
prepare_glsl(void)
{
   use_program = use_glsl;
}

static void
prepare_arb_program(void)
{
   use_program = use_arb_program;
}

static void
prepare_advanced_blend(void)
{
   use_program = use_advanced_blend;
}

const struct px_suite px_suite_glsl = {"glsl", tests, .windowless = true,
                                       .prepare = prepare_glsl};
const struct px_suite px_suite_arb_program = {
   "arb-program", tests + GLSL_ONLY_TESTS, .windowless = true,
   .prepare = prepare_arb_program};
const struct px_suite px_suite_advanced_blend = {
   "advanced-blend", tests + GLSL_ONLY_TESTS, .windowless = true,
   .prepare = prepare_advanced_blend};
