/* SPDX-License-Identifier: MIT */

/* A shaded call borrows a texture slot, as llvmpipe's stages and Mesa's blitter
 * do. Neither side may find the other's state in it.
 */

#include <string.h>

#include "px_directed.h"

/* These all draw in the top half of the window. */

static void
stippled_polygon(void)
{
   GLubyte pattern[128];

   memset(pattern, 0xaa, sizeof(pattern));
   glPolygonStipple(pattern);
   glEnable(GL_POLYGON_STIPPLE);
   glRectf(-1, 0.5f, 1, 1);
   glDisable(GL_POLYGON_STIPPLE);
}

static void
smooth_points_and_lines(void)
{
   static const GLenum modes[][2] = {{GL_POINT_SMOOTH, GL_POINTS},
                                     {GL_LINE_SMOOTH, GL_LINES}};

   for (size_t i = 0; i < PX_COUNT(modes); i++) {
      glEnable(modes[i][0]);
      glBegin(modes[i][1]);
      glVertex2f(-0.5f, 0.7f);
      glVertex2f(0.5f, 0.8f);
      glEnd();
      glDisable(modes[i][0]);
   }
}

static void
stretching_blit(void)
{
   glBlitFramebuffer(0, 10, 3, 12, 20, 12, 40, 16, GL_COLOR_BUFFER_BIT,
                     GL_LINEAR);
}

static void
masked_clear(void)
{
   glColorMask(1, 0, 1, 1);
   px_clear_rect(3, 12, 9, 3, PX_BLUE);
   glColorMask(1, 1, 1, 1);
}

static void
all_of_them(void)
{
   stippled_polygon();
   stretching_blit();
   smooth_points_and_lines();
   masked_clear();
}

/* The shaders give their colour, times that of a yellow texture if any. */
static void
use_shader(int textures)
{
   static const char *const sources[] = {
      PX_PASS_COLOR,
      "uniform sampler2D t;"
      "void main() { gl_FragColor = gl_Color * texture(t, vec2(0)); }",
      "uniform sampler2D t[32]; void main() { gl_FragColor = gl_Color;"
      "for (int i = 0; i < 32; i++) gl_FragColor *= texture(t[i], vec2(0)); }",
   };

   px_enable_red_green_texture();
   glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA,
                GL_UNSIGNED_INT_8_8_8_8, &(uint32_t){0xffff00ff});
   px_use_shaders((struct px_shaders){.fragment = sources[textures]});
}

static void
alternate_with(void (*other)(void))
{
   uint32_t reds[8 * 8];

   for (size_t i = 0; i < PX_COUNT(reds); i++)
      reds[i] = PX_RED;
   glClearColor(0, 0, 0, 0);
   glClear(GL_COLOR_BUFFER_BIT);
   px_set_color(PX_GREEN);
   for (int x = 0; x < 30; x += 10) {
      glWindowPos2i(x, 0);
      glDrawPixels(8, 8, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, reds);
      other();
   }
   for (int i = 0; i < 3; i++) {
      glWindowPos2i(40 + i, 0);
      px_draw_solid_bitmap(1, 1);
      other();
   }
   for (int x = 0; x < 30; x += 10)
      PX_EXPECT_COLORS(x + 6, 7, PX_RED, PX_RED, 0);
   PX_EXPECT_COLORS(40, 0, PX_GREEN, PX_GREEN, PX_GREEN, 0);
}

#define SURVIVE(other)                                                         \
   static void calls_survive_##other(void)                                     \
   {                                                                           \
      for (int textures = 0; textures < 2; textures++) {                       \
         use_shader(textures);                                                 \
         alternate_with(other);                                                \
      }                                                                        \
   }

SURVIVE(stippled_polygon)
SURVIVE(smooth_points_and_lines)
SURVIVE(stretching_blit)
SURVIVE(masked_clear)
SURVIVE(all_of_them)

static void
calls_survive_a_blit_with_every_sampler_taken(void)
{
   use_shader(2);
   alternate_with(stretching_blit);
}

static void
geometry_keeps_its_textures_and_stipple(void)
{
   use_shader(1);
   for (int i = 0; i < 3; i++) {
      px_clear_rect(0, 0, PX_WIDTH, PX_HEIGHT, 0);
      px_draw_color(0, 0, PX_BLUE);
      px_set_color(PX_WHITE);
      stippled_polygon();
      px_draw_color(0, 0, PX_BLUE);
      stretching_blit();
      glRectf(-1, -1, 1, 0);
      PX_EXPECT_COLORS(0, 15, 0xffff00ff, 0, 0xffff00ff, 0);
      PX_EXPECT_COLORS(0, 0, 0xffff00ff, 0xffff00ff);
   }
}

static void
failed_render_condition_is_no_error(void)
{
   GLuint query;

   use_shader(0);
   glGenQueries(1, &query);
   glBeginQuery(GL_SAMPLES_PASSED, query);
   glEndQuery(GL_SAMPLES_PASSED);
   glBeginConditionalRender(query, GL_QUERY_WAIT);
   px_draw_color(0, 0, PX_RED);
   glEndConditionalRender();
   PX_EXPECT_COLORS(0, 0, 0);
}

static const struct px_test tests[] = {
   PX_TEST(calls_survive_stippled_polygon),
   PX_TEST(calls_survive_smooth_points_and_lines),
   PX_TEST(calls_survive_stretching_blit),
   PX_TEST(calls_survive_masked_clear),
   PX_TEST(calls_survive_all_of_them),
   PX_TEST(calls_survive_a_blit_with_every_sampler_taken),
   PX_TEST(geometry_keeps_its_textures_and_stipple),
   PX_TEST(failed_render_condition_is_no_error),
   {0},
};

const struct px_suite px_suite_borrowed = {"borrowed", tests};
