/* SPDX-License-Identifier: MIT */

/* Directed tests. Each runs in a process of its own, on a new window that is
 * cleared to zero, and passes if no expectation fails and no GL error is left.
 */

#ifndef PX_DIRECTED_H
#define PX_DIRECTED_H

#include <GL/gl.h>
#include <GL/glext.h>
#include <stddef.h>
#include <stdint.h>

#include "px_piglit.h"
#include "px_window.h"

#define PX_WIDTH 64
#define PX_HEIGHT 16

/* Colours are written 0xRRGGBBAA. */
#define PX_RED 0xff0000ffu
#define PX_GREEN 0x00ff00ffu
#define PX_BLUE 0x0000ffffu
#define PX_WHITE 0xffffffffu

struct px_test {
   const char *name;
   void (*run)(void);
};

#define PX_TEST(function)                                                      \
   {                                                                           \
#function, function                                                      \
   }

struct px_suite {
   const char *name;
   const struct px_test *tests;    /* ends with an empty one */
   struct px_window_config window; /* all but its size */
   bool windowless;
   void (*prepare)(void); /* before the window opens; may be NULL */
};

extern const struct px_suite px_suite_cases, px_suite_errors, px_suite_drivers,
   px_suite_gles1, px_suite_gles2, px_suite_gles3, px_suite_modes,
   px_suite_order, px_suite_glx, px_suite_glsl, px_suite_arb_program,
   px_suite_advanced_blend, px_suite_textures, px_suite_compressed,
   px_suite_indices, px_suite_large;
extern const struct px_suite px_suite_borrowed;
extern const struct px_suite px_suite_rectangles, px_suite_rectangles_gles;
extern const struct px_suite px_suite_mipmaps;
extern const struct px_suite px_suite_surface_errors;
extern const struct px_suite px_suite_surface_order;
extern const struct px_suite px_suite_surface_windows;
extern const struct px_suite px_suite_surfaces;
extern const struct px_suite px_suite_surfaces_gles3;
extern const struct px_suite px_suite_surfaces_osmesa;
extern const struct px_suite px_suite_extensions;
extern const struct px_suite px_suite_extension_state;
extern const struct px_suite px_suite_shaded_extensions;
extern const struct px_suite px_suite_stacks;
extern const struct px_suite px_suite_forks;
extern const struct px_suite px_suite_osmesa_forks;
extern const struct px_suite px_suite_storage;
extern const struct px_suite px_suite_egl_images;
extern const struct px_suite px_suite_exports;
extern const struct px_suite px_suite_front;
extern const struct px_suite px_suite_front_samples;
extern const struct px_suite px_suite_osmesa;
extern const struct px_suite px_suite_linking;
extern const struct px_suite px_suite_saved_programs;

/* directed.c */

struct px_window *px_test_window(void);
/* Another window like the test's, sharing its objects; made current. */
struct px_window *px_open_sharing_window(void);
/* Runs a function in a child process, and returns its wait status. */
int px_run_in_child(void (*function)(void));

/* px_expect.c. The probes read without pixel transfer. */

#define PX_AT __FILE__, __LINE__
#define PX_EXPECT(condition) px_expect(PX_AT, condition, #condition)
#define PX_EXPECT_EQUAL(got, expected)                                         \
   px_expect_equal(PX_AT, #got, got, expected)

/* Pixels from (x, y) rightwards. */
#define PX_EXPECT_ROW(probe, x, y, ...)                                        \
   px_expect_row(PX_AT, probe, x, y, (const uint32_t[]){__VA_ARGS__},          \
                 PX_COUNT(((const uint32_t[]){__VA_ARGS__})))
#define PX_EXPECT_COLORS(...) PX_EXPECT_ROW(px_color_at, __VA_ARGS__)
#define PX_EXPECT_REDS(...) PX_EXPECT_ROW(px_red_at, __VA_ARGS__)
#define PX_EXPECT_STENCILS(...) PX_EXPECT_ROW(px_stencil_at, __VA_ARGS__)
#define PX_EXPECT_DEPTHS(...) PX_EXPECT_ROW(px_depth_permille_at, __VA_ARGS__)

void px_expect(const char *file, int line, bool holds, const char *what);
void px_expect_equal(const char *file, int line, const char *what, uint64_t got,
                     uint64_t expected);
void px_expect_row(const char *file, int line, uint32_t (*probe)(int, int),
                   int x, int y, const uint32_t *expected, size_t count);
bool px_expectations_held(void);

uint32_t px_color_at(int x, int y);
uint32_t px_red_at(int x, int y);
uint32_t px_stencil_at(int x, int y);
uint32_t px_depth_permille_at(int x, int y);

/* px_shaders.c */

/* GLSL 4.00 for the compatibility profile, without its #version; or NULL. */
struct px_shaders {
   const char *vertex, *evaluation, *geometry, *fragment;
   const char *captured; /* the name of an output for transform feedback */
};

#define PX_PASS_COLOR "void main() { gl_FragColor = gl_Color; }"

GLuint px_use_shaders(struct px_shaders sources);

/* px_scene.c */

void px_set_color(uint32_t color);
/* These two use no pixel call. */
void px_clear_rect(int x, int y, int width, int height, uint32_t color);
void px_fill_window(uint32_t color);
void px_draw_color(int x, int y, uint32_t color);
void px_draw_solid_bitmap(int width, int height);
void px_load_grey_palette(void);
/* Binds a 2D texture of the window's size, and a framebuffer with nothing else
 * attached. Returns the texture.
 */
GLuint px_bind_texture_framebuffer(GLenum internal_format);
/* Binds a 2x1 texture, red then green, and turns texturing on. */
void px_enable_red_green_texture(void);
void px_begin_counting(void);
GLuint px_end_counting(void);

#endif
