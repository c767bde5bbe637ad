/* SPDX-License-Identifier: MIT */

/* A workload as data. A row of the table and a combination of the sweep are
 * both one of these; zero means GL's default in every field that has one.
 */

#ifndef PX_BENCH_WORKLOAD_H
#define PX_BENCH_WORKLOAD_H

#include "layouts.h"

#define PX_NAME_B 256
#define PX_DEFAULT_WIDTH 1920
#define PX_DEFAULT_HEIGHT 1080

/* Those before PX_FIRST_SCENE work on the whole target, and have a floor. */
enum px_action {
   PX_DRAW,
   PX_READ,
   PX_COPY,
   PX_BITMAP,
   PX_FIRST_SURFACE_CALL, /* from here on, px_workload::surfaces counts */
   PX_BLIT = PX_FIRST_SURFACE_CALL,
   PX_CLEAR,
   PX_MIPMAP,
   PX_QUAD,
   PX_ACCUM, /* made by a program of frames/, as EGL has no such buffer */
   PX_FIRST_SCENE,
   PX_SPRITES = PX_FIRST_SCENE,
   PX_PICKS,
   PX_TEXT,
   PX_LISTED_TEXT,
   PX_FREEGLUT_TEXT,
   PX_FTGL_TEXT,
   PX_LABELS,
   PX_LISTED_LABELS,
   PX_ICONS,
   PX_VIDEO_FRAME,
   PX_TRIANGLES,
   PX_RENDER_READ,
   PX_ANTIALIASED_FRAME,
   PX_MESH,
   PX_TINY_RECTANGLES,
   PX_CLIENT_FRAME, /* drawn by a module or a program of frames/ */
};

/* Each is a bit of px_workload::modes. modes.c has the GL calls behind them. */
enum px_mode {
   PX_SWAP_BYTES = 1 << 0,
   PX_LSB_FIRST = 1 << 1,
   PX_ROW_LENGTH = 1 << 2,
   PX_SKIPS = 1 << 3, /* with PX_ROW_LENGTH */
   PX_PBO = 1 << 4,

   PX_SCALE_BIAS = 1 << 5,
   PX_LEVEL_WINDOW = 1 << 6, /* a steep scale and bias, which saturate */
   PX_NTSC = 1 << 7,
   PX_COLOR_MAPS = 1 << 8,
   PX_SHIFT_OFFSET = 1 << 9,
   PX_STENCIL_MAP = 1 << 10,
   PX_DEPTH_SCALE_BIAS = 1 << 11,

   PX_BLEND = 1 << 12,
   PX_BLEND_ADD = 1 << 13,
   PX_BLEND_SEPARATE = 1 << 14,
   PX_LOGIC_OP = 1 << 15,
   PX_COLOR_MASK = 1 << 16,
   PX_ALPHA_TEST = 1 << 17,
   PX_DEPTH_TEST = 1 << 18,
   PX_STENCIL_TEST = 1 << 19,
   PX_STENCIL_MASK = 1 << 20,
   PX_SCISSOR = 1 << 21,
   PX_FOG = 1 << 22,
   PX_TEXTURE = 1 << 23,

   PX_UNCHANGED = 1 << 24,  /* the same image every time */
   PX_ROW_BY_ROW = 1 << 25, /* a call for each row */

   PX_BLEND_PREMULTIPLIED = 1 << 26,
   PX_ALPHA_ONLY = 1 << 27, /* two more colour masks */
   PX_RGB_ONLY = 1 << 28,

   PX_SHADER = 1 << 29, /* a pixel call's fragments go through GLSL */
};

#define PX_ANY_BLEND                                                           \
   (PX_BLEND | PX_BLEND_ADD | PX_BLEND_SEPARATE | PX_BLEND_PREMULTIPLIED)
#define PX_ANY_COLOR_MASK (PX_COLOR_MASK | PX_ALPHA_ONLY | PX_RGB_ONLY)

/* Where a draw or a copy lands. A copy's source starts at the origin. */
enum px_region {
   PX_WHOLE,
   PX_RIGHT_HALF,
   PX_SCROLLED_UP,
};

/* How far the picture may be from the baseline driver's, and why. */
struct px_leeway {
   const char *why;
   int steps;    /* in any value; PX_EXEMPT if no comparison makes sense */
   double share; /* of the values, which may differ by more */
};

#define PX_EXEMPT (-1)

/* How a quad gets its colour. */
enum px_shading {
   PX_MODULATE, /* fixed function */
   PX_REPLACE,
   PX_SOLID, /* with no texture */
   PX_FIRST_GLSL,
   PX_GLSL_FRAGMENT_ONLY = PX_FIRST_GLSL,
   PX_GLSL_TEXEL,
   PX_GLSL_OPACITY,
   PX_GLSL_SWIZZLE,
   PX_GLSL_VERTEX_COLOR,
   PX_GLSL_SCALE_BIAS,
   PX_GLSL_FETCH,
   PX_GLSL_SOLID,
   /* A texel, whose coordinates both shaders swap. llvmpipe's own fast path
    * takes a texture only where the shader puts its coordinates together.
    */
   PX_GLSL_SWAPPED,
};

enum px_outline {
   PX_STRIP,
   PX_FAN,
   PX_ONE_QUAD,
   PX_TWO_TRIANGLES,
   PX_INDEXED_TRIANGLES,
   PX_LARGE_TRIANGLE, /* which the viewport cuts to size */
};

/* The two sides of a blit, a clear, a mipmap or a quad. The source is a blit's
 * framebuffer, or a texture; the workload's zoom maps it to the target.
 */
struct px_surfaces {
   bool offscreen; /* a framebuffer object stands in for the run's target */
   GLenum source_format, target_format; /* the run's target's unless given */
   GLenum depth_format;                 /* DEPTH24_STENCIL8 unless given */
   bool lacks_depth;
   int source_samples, target_samples;
   unsigned buffers; /* that are blitted or cleared; colour unless given */
   bool linear;

   int border_px;         /* that the scissor leaves; a 16th unless given */
   bool by_clear_buffer;  /* glClearBuffer, in place of glClear */
   GLenum texture_target; /* TEXTURE_2D unless given */
   bool power_of_two;     /* a mipmap's sides are the nearest such */
};

struct px_quad {
   enum px_shading shading;
   enum px_outline outline;
   bool uploads; /* a new image before each draw */
   bool tinted;  /* the vertices' colour is not white */
   bool repeats; /* in place of CLAMP_TO_EDGE */
   float shift_px;
};

/* Where the workload's part of frames/ runs. */
enum px_home {
   PX_IN_WORKER,
   PX_OWN_PROCESS, /* it makes its own context */
   PX_OWN_PROCESS_ON_X,
};

struct px_workload {
   char name[PX_NAME_B];
   enum px_action action;
   GLenum format, type; /* of a copy, the format names the buffer */
   unsigned modes;
   float zoom_x, zoom_y;
   int alignment; /* 1 unless given */
   enum px_region region;
   bool on_texture; /* pixels go to a texture, or are read from one */
   int count;       /* of a scene's lines, sprites or triangles */
   int width, height;
   int layers; /* of the texture that pixels go to or come from; 1 unless given
                */
   struct px_surfaces surfaces;
   struct px_quad quad;
   const char *module, *variant; /* in frames/ */
   enum px_home home;
   const struct px_bench_target *target;
   const struct px_leeway *leeway; /* NULL: none at all */
   int number;                     /* in the sweep, from 1; 0 for a row */
};

struct px_box {
   int x, y, width, height;
};

struct px_extent {
   int width, height, layers; /* a cube's faces and a volume's slices too */
};

/* The client's side of a call, or the source of a blit or a quad. */
struct px_image_shape {
   int width, height;
   int row_length, skip_pixels, skip_rows; /* as glPixelStore takes them */
   size_t stride_B, size_B;
};

enum px_buffer {
   PX_COLOR_BUFFER = 1 << 0,
   PX_DEPTH_BUFFER = 1 << 1,
   PX_STENCIL_BUFFER = 1 << 2,
};

/* What a sweep draws from. */
enum px_family {
   PX_PIXEL_CALLS,
   PX_SURFACE_CALLS, /* blits, resolves, clears and mipmaps */
   PX_QUADS,
   PX_CORNERS, /* small, shaded, volume and compressed images */
   PX_FAMILY_COUNT,
};

extern const char *const px_family_names[PX_FAMILY_COUNT];
extern const struct px_workload px_rows[];
extern const int px_row_count;

/* Combination `number` of a sweep, on one of the given targets. */
struct px_workload px_combination(enum px_family family, uint64_t seed,
                                  int number,
                                  const struct px_bench_target *const *targets,
                                  int target_count);

/* Fills in the defaults. The functions below need that done. */
struct px_workload px_place_workload(const struct px_workload *workload,
                                     int width, int height,
                                     const struct px_bench_target *target);

struct px_box px_destination(const struct px_workload *workload);

/* The pixels that the zoomed image covers. */
struct px_box px_covered_box(const struct px_workload *workload);
struct px_box px_scissor_box(const struct px_workload *workload);
struct px_image_shape px_image_shape(const struct px_workload *workload);

/* Of a mipmap's texture. */
int px_level_count(const struct px_workload *workload);
struct px_extent px_level_extent(const struct px_workload *workload, int level);

static inline bool
px_is_surface_call(const struct px_workload *workload)
{
   return workload->action >= PX_FIRST_SURFACE_CALL &&
          workload->action < PX_FIRST_SCENE;
}

/* Of the texture that a workload is `on_texture`. */
static inline GLenum
px_texture_format(const struct px_workload *workload)
{
   return px_is_surface_call(workload) ? workload->surfaces.target_format
                                       : workload->surfaces.source_format;
}

static inline bool
px_is_textured(const struct px_quad *quad)
{
   return quad->shading != PX_SOLID && quad->shading != PX_GLSL_SOLID;
}

/* Masks of enum px_buffer: what a read or a copy takes, and what is changed. */
unsigned px_source_buffers(const struct px_workload *workload);
unsigned px_written_buffers(const struct px_workload *workload);

bool px_reads_target_color(const struct px_workload *workload);

/* Bytes read plus bytes written by one sample; 0 for a scene. */
double px_traffic_B(const struct px_workload *workload);

#endif
