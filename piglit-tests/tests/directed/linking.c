/* SPDX-License-Identifier: MIT */

/* Linking must leave geometry as it is on llvmpipe, and yet pixel calls and
 * glRasterPos must see shaders as they were written.
 */

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "px_directed.h"

#define MAIN(body) "void main() { gl_Position = gl_Vertex; " body " }"

static void
set_uniform(GLuint program, const char *name, float x)
{
   glUniform4f(glGetUniformLocation(program, name), x, x, x, 1);
}

static void
unwritten_q_is_one_for_geometry(void)
{
   px_enable_red_green_texture();
   glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 2, 1, 0, GL_RED, GL_UNSIGNED_BYTE,
                (GLubyte[]){10, 20});
   px_use_shaders((struct px_shaders){
      .vertex = MAIN("gl_TexCoord[0].st = gl_Vertex.xy * 0.5 + 0.5;"),
      .fragment = "uniform sampler2D t; void main() {"
                  "gl_FragColor = texture2DProj(t, gl_TexCoord[0]); }",
   });
   px_fill_window(PX_WHITE);
   PX_EXPECT_REDS(PX_WIDTH / 2 - 1, 0, 10, 20);

   glRasterPos2f(0.5f, -1);
   glBitmap(0, 0, 0, 0, -0.25f * 3 * PX_WIDTH, 0, NULL);
   px_draw_solid_bitmap(1, 1);
   PX_EXPECT_REDS(0, 0, 20, 10);
}

/* For geometry the colour is 0, and the linker has no use for `gain`. The
 * fragment shader reads no secondary colour, so the same goes for `second`.
 */
static const struct px_shaders folding_shaders = {
   .vertex = "uniform vec4 second;" MAIN(
      "gl_FrontColor = vec4(0); gl_TexCoord[2] = vec4(0);"
      "gl_FrontSecondaryColor = second * gl_MultiTexCoord3;"),
   .fragment = "uniform vec4 gain; void main() {"
               "gl_FragColor = gl_Color * gain + gl_TexCoord[2]; }",
};

static void
expect_unfolded(GLuint program)
{
   float second[4];

   glUseProgram(program);
   set_uniform(program, "gain", 0.5f);
   set_uniform(program, "second", 0.5f);
   px_fill_window(PX_WHITE);
   glMultiTexCoord4f(GL_TEXTURE2, 0, 0.2f, 0, 0);
   px_draw_color(0, 0, 0xc80000ff);
   PX_EXPECT_COLORS(0, 0, 0x643300ff, 0);

   glMultiTexCoord4f(GL_TEXTURE3, 0.5f, 1, 0, 1);
   glRasterPos2f(0, 0);
   glGetFloatv(GL_CURRENT_RASTER_SECONDARY_COLOR, second);
   PX_EXPECT(second[0] == 0.25f && second[1] == 0.5f);
}

static void
calls_see_what_the_linker_folded(void)
{
   expect_unfolded(px_use_shaders(folding_shaders));
}

static void
calls_see_inputs_that_nothing_writes(void)
{
   const GLuint program = px_use_shaders((struct px_shaders){
      .vertex = "out vec4 own;" MAIN("own = gl_Vertex;"),
      .fragment = "in vec4 own; uniform int n; in vec4 gl_TexCoord[4];"
                  "out vec4 result; void main() { result = own + gl_Color +"
                  "gl_TexCoord[n]; result.b = gl_FogFragCoord; }",
   });

   glUniform1i(glGetUniformLocation(program, "n"), 3);
   glMultiTexCoord4f(GL_TEXTURE3, 0, 0.2f, 0, 0);
   glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
   glFogCoordf(0.4f);
   px_draw_color(0, 0, PX_RED);
   PX_EXPECT_COLORS(0, 0, 0xff3366ff);
}

static void
expect_raster_state(struct px_shaders shaders)
{
   float position[4], color[4], coord[4], distance;
   GLint valid = 0;

   shaders.vertex =
      "layout(location = 3) in ivec2 whole; layout(location = 5) in vec4 real;"
      "uniform Block { vec4 shift; }; out vec4 own; void main() {"
      "own = gl_Color; gl_Position = gl_Vertex + shift;"
      "gl_ClipDistance[0] = gl_Vertex.x; gl_FrontColor = gl_Color.bgra;"
      "gl_TexCoord[0].st = vec2(whole.y, real.w); gl_FogFragCoord = 7; }";
   px_use_shaders(shaders);
   glBindBuffer(GL_UNIFORM_BUFFER, 1);
   glBufferData(GL_UNIFORM_BUFFER, 16, (float[]){0.25f, 0.5f, 0, 0},
                GL_STATIC_DRAW);
   glBindBufferBase(GL_UNIFORM_BUFFER, 0, 1);
   glVertexAttribI2i(3, 8, 9);
   glVertexAttrib4f(5, 1, 2, 3, 4);
   glEnable(GL_CLIP_DISTANCE0);
   px_set_color(PX_RED);

   glRasterPos2f(-0.25f, 0);
   glGetIntegerv(GL_CURRENT_RASTER_POSITION_VALID, &valid);
   PX_EXPECT(!valid);

   glRasterPos2f(0.25f, 0);
   glGetIntegerv(GL_CURRENT_RASTER_POSITION_VALID, &valid);
   glGetFloatv(GL_CURRENT_RASTER_POSITION, position);
   glGetFloatv(GL_CURRENT_RASTER_COLOR, color);
   glGetFloatv(GL_CURRENT_RASTER_TEXTURE_COORDS, coord);
   glGetFloatv(GL_CURRENT_RASTER_DISTANCE, &distance);
   PX_EXPECT(valid);
   PX_EXPECT(position[0] == 0.75f * PX_WIDTH &&
             position[1] == 0.75f * PX_HEIGHT);
   PX_EXPECT(color[0] == 0 && color[2] == 1);
   PX_EXPECT(coord[0] == 9 && coord[1] == 4 && coord[2] == 0 && coord[3] == 1);
   PX_EXPECT(distance == 7);
}

static void
raster_position_has_outputs_that_no_stage_reads(void)
{
   expect_raster_state((struct px_shaders){
      .fragment = "in vec4 own; void main() { gl_FragColor = own; }",
      .captured = "own"});
}

static void
raster_position_skips_a_geometry_shader(void)
{
   expect_raster_state((struct px_shaders){
      .geometry = "layout(points) in; layout(points, max_vertices = 1) out;"
                  "void main() { gl_Position = -gl_in[0].gl_Position;"
                  "gl_FrontColor = vec4(1); EmitVertex(); }",
      .fragment = PX_PASS_COLOR,
   });
   px_draw_solid_bitmap(1, 1);
   PX_EXPECT_COLORS(PX_WIDTH * 3 / 4, PX_HEIGHT * 3 / 4, PX_BLUE);
}

static void
raster_position_skips_tessellation(void)
{
   expect_raster_state((struct px_shaders){
      .evaluation = "layout(triangles) in;"
                    "void main() { gl_Position = vec4(gl_TessCoord, 1); }",
   });
}

static const struct px_test tests[] = {
   PX_TEST(unwritten_q_is_one_for_geometry),
   PX_TEST(calls_see_what_the_linker_folded),
   PX_TEST(calls_see_inputs_that_nothing_writes),
   PX_TEST(raster_position_has_outputs_that_no_stage_reads),
   PX_TEST(raster_position_skips_a_geometry_shader),
   PX_TEST(raster_position_skips_tessellation),
   {0},
};

const struct px_suite px_suite_linking = {"linking", tests};

/* Programs that another process linked. */

static struct saved {
   GLenum format;
   GLsizei size_B;
   GLint accepted;
   char bytes[256 * 1024];
} * saved;

static char cache[] = "/tmp/pixelpipe-cache-XXXXXX";

static void
link_and_save(void)
{
   struct px_window *window = px_open_sharing_window();

   glGetProgramBinary(px_use_shaders(folding_shaders), sizeof(saved->bytes),
                      &saved->size_B, &saved->format, saved->bytes);
   PX_EXPECT(saved->size_B > 0);
   px_window_close(window);
}

static void
link_and_check(void)
{
   struct px_window *window = px_open_sharing_window();

   expect_unfolded(px_use_shaders(folding_shaders));
   px_window_close(window);
}

static void
load_and_check(void)
{
   struct px_window *window = px_open_sharing_window();
   const GLuint program = glCreateProgram();

   glProgramBinary(program, saved->format, saved->bytes, saved->size_B);
   glGetProgramiv(program, GL_LINK_STATUS, &saved->accepted);
   if (saved->accepted)
      expect_unfolded(program);
   px_window_close(window);
}

static int
remove_entry(const char *path, const struct stat *status, int kind,
             struct FTW *place)
{
   (void)status;
   (void)kind;
   (void)place;
   return remove(path);
}

/* The two share a cache, which starts empty. */
static void
save_then(const char *saver, const char *user, void (*use)(void))
{
   saved = mmap(NULL, sizeof(*saved), PROT_READ | PROT_WRITE,
                MAP_SHARED | MAP_ANONYMOUS, -1, 0);
   if (saved == MAP_FAILED || !mkdtemp(cache)) {
      perror("cannot share a program");
      exit(1);
   }
   setenv("MESA_SHADER_CACHE_DIR", cache, 1);
   setenv("MESA_SHADER_CACHE_DISABLE", "false", 1);

   unsetenv("GALLIUM_DRIVER");
   setenv("MESA_LOADER_DRIVER_OVERRIDE", saver, 1);
   PX_EXPECT_EQUAL(px_run_in_child(link_and_save), 0);
   setenv("MESA_LOADER_DRIVER_OVERRIDE", user, 1);
   PX_EXPECT_EQUAL(px_run_in_child(use), 0);
   nftw(cache, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static void
cached_program_serves_pixel_calls(void)
{
   save_then("pixelpipe", "pixelpipe", link_and_check);
}

static void
program_that_llvmpipe_cached_is_linked_anew(void)
{
   save_then("llvmpipe", "pixelpipe", link_and_check);
}

static void
own_binary_serves_pixel_calls(void)
{
   save_then("pixelpipe", "pixelpipe", load_and_check);
   PX_EXPECT(saved->accepted);
}

static void
binary_of_llvmpipe_is_refused(void)
{
   save_then("llvmpipe", "pixelpipe", load_and_check);
   PX_EXPECT(!saved->accepted);
}

static void
llvmpipe_refuses_the_binary(void)
{
   save_then("pixelpipe", "llvmpipe", load_and_check);
   PX_EXPECT(!saved->accepted);
}

static const struct px_test saved_tests[] = {
   PX_TEST(cached_program_serves_pixel_calls),
   PX_TEST(program_that_llvmpipe_cached_is_linked_anew),
   PX_TEST(own_binary_serves_pixel_calls),
   PX_TEST(binary_of_llvmpipe_is_refused),
   PX_TEST(llvmpipe_refuses_the_binary),
   {0},
};

const struct px_suite px_suite_saved_programs = {"saved-programs", saved_tests,
                                                 .windowless = true};
