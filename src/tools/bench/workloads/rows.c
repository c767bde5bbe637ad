/* SPDX-License-Identifier: MIT */

/* The named workloads. Images are RGBA of UNSIGNED_BYTE unless stated. */

#include "support/support.h"
#include "workload.h"

static const struct px_leeway rounding = {
   "the specification leaves the last bit of arithmetic open", 1};
static const struct px_leeway blending = {
   "each of two blends may round either way", 2};
static const struct px_leeway stacked_blending = {
   "llvmpipe's rounding adds up where three or more sprites overlap", 2, 1e-5};
static const struct px_leeway cell_edges = {
   "llvmpipe may take either cell where every third centre lies on an edge", 0,
   5.0 / 9};
static const struct px_leeway shrinking = {
   "llvmpipe may take either cell, as every pixel centre lies on an edge",
   PX_EXEMPT};
static const struct px_leeway color_maps = {
   "llvmpipe gets the blue and alpha maps wrong", 0, 0.5};
static const struct px_leeway depth_ties = {
   "depths that round differently can change the test's outcome", 1, 1e-4};
static const struct px_leeway averaging = {
   "llvmpipe rounds the weights and sums of a filter or a resolve", 2};
static const struct px_leeway accumulating = {
   "each of two frames may round its return either way", 2};
static const struct px_leeway filtering = {
   "a texture's filter may have coarse weights", 4};

#define COLOR_AND_DEPTH (PX_COLOR_BUFFER | PX_DEPTH_BUFFER)

const struct px_workload px_rows[] = {
   {"draw/rgba8", PX_DRAW},
   {"draw/rgba8-unchanged", PX_DRAW, .modes = PX_UNCHANGED},
   {"draw/bgra8", PX_DRAW, GL_BGRA},
   {"draw/rgb8", PX_DRAW, GL_RGB},
   {"draw/bgr8-flipped", PX_DRAW, GL_BGR, .zoom_y = -1},
   {"draw/luminance8", PX_DRAW, GL_LUMINANCE},
   {"draw/rgb565", PX_DRAW, GL_RGB, GL_UNSIGNED_SHORT_5_6_5,
    .leeway = &rounding},
   {"draw/rgb-float", PX_DRAW, GL_RGB, GL_FLOAT, .leeway = &rounding},
   {"draw/rgba-float", PX_DRAW, GL_RGBA, GL_FLOAT, .leeway = &rounding},
   {"draw/rgba16-swapped", PX_DRAW, GL_RGBA, GL_UNSIGNED_SHORT, PX_SWAP_BYTES,
    .leeway = &rounding},
   {"draw/luminance16-window", PX_DRAW, GL_LUMINANCE, GL_UNSIGNED_SHORT,
    PX_LEVEL_WINDOW, .leeway = &rounding},
   {"draw/rgba8-scale-bias", PX_DRAW, .modes = PX_SCALE_BIAS,
    .leeway = &rounding},
   {"draw/rgba8-maps", PX_DRAW, .modes = PX_COLOR_MAPS, .leeway = &color_maps},
   {"draw/index8-palette", PX_DRAW, GL_COLOR_INDEX},
   {"draw/zoom-4", PX_DRAW, .zoom_x = 4},
   {"draw/zoom-1.5", PX_DRAW, GL_RGB, .zoom_x = 1.5f, .leeway = &cell_edges},
   {"draw/zoom-0.5", PX_DRAW, .zoom_x = 0.5f, .leeway = &shrinking},
   {"draw/blend", PX_DRAW, .modes = PX_BLEND, .leeway = &blending},
   {"draw/depth-tested", PX_DRAW, .modes = PX_DEPTH_TEST, .leeway = &rounding},
   {"draw/depth-float", PX_DRAW, GL_DEPTH_COMPONENT, GL_FLOAT, PX_DEPTH_TEST,
    .leeway = &depth_ties},
   {"draw/stencil8", PX_DRAW, GL_STENCIL_INDEX},
   {"draw/500-sprites-16", PX_SPRITES, .modes = PX_BLEND, .count = 500,
    .leeway = &stacked_blending},
   {"draw/1080-scanlines", PX_DRAW, GL_RGB, .modes = PX_ROW_BY_ROW},

   {"read/rgba8", PX_READ},
   {"read/bgra8", PX_READ, GL_BGRA},
   {"read/rgb8", PX_READ, GL_RGB},
   {"read/rgb8-pbo", PX_READ, GL_RGB, .modes = PX_PBO},
   {"read/luminance8-ntsc", PX_READ, GL_LUMINANCE, .modes = PX_NTSC,
    .leeway = &rounding},
   {"read/rgb565", PX_READ, GL_RGB, GL_UNSIGNED_SHORT_5_6_5,
    .leeway = &rounding},
   {"read/rgba-float", PX_READ, GL_RGBA, GL_FLOAT},
   {"read/depth-float", PX_READ, GL_DEPTH_COMPONENT, GL_FLOAT,
    .leeway = &rounding},
   {"read/stencil8", PX_READ, GL_STENCIL_INDEX},
   {"read/500-picks", PX_PICKS, .count = 500},

   {"copy/color", PX_COPY, .region = PX_RIGHT_HALF},
   {"copy/scroll", PX_COPY, .region = PX_SCROLLED_UP},
   {"copy/zoom-2", PX_COPY, .zoom_x = 2},
   {"copy/scale-bias", PX_COPY, .modes = PX_SCALE_BIAS, .region = PX_RIGHT_HALF,
    .leeway = &rounding},
   {"copy/depth-scroll", PX_COPY, GL_DEPTH_COMPONENT, .modes = PX_DEPTH_TEST,
    .region = PX_SCROLLED_UP, .leeway = &depth_ties},
   {"copy/stencil-scroll", PX_COPY, GL_STENCIL_INDEX, .region = PX_SCROLLED_UP},

   {"bitmap/4000-glyphs", PX_TEXT, .count = 50},
   {"bitmap/4000-glyphs-listed", PX_LISTED_TEXT, .count = 50},
   {"bitmap/4000-glyphs-depth", PX_TEXT, .modes = PX_DEPTH_TEST, .count = 50,
    .leeway = &rounding},
   {"bitmap/full-screen", PX_BITMAP},

   {"mixed/300-labels", PX_LABELS, .modes = PX_DEPTH_TEST, .count = 300,
    .leeway = &depth_ties},
   {"mixed/300-labels-listed", PX_LISTED_LABELS, .modes = PX_DEPTH_TEST,
    .count = 300, .leeway = &depth_ties},
   {"mixed/300-icons", PX_ICONS, .modes = PX_BLEND, .count = 300,
    .leeway = &blending},
   {"mixed/video-frame", PX_VIDEO_FRAME, GL_RGB, .zoom_y = -1, .count = 2},
   {"mixed/render-read", PX_RENDER_READ, .modes = PX_DEPTH_TEST, .count = 1000,
    .leeway = &rounding},
   {"mixed/triangles-only", PX_TRIANGLES, .modes = PX_DEPTH_TEST,
    .count = 1000},

   {"text/freeglut", PX_FREEGLUT_TEXT, .count = 50},
   {"text/ftgl", PX_FTGL_TEXT, .count = 50, .leeway = &blending},

   {"frame/84x84", PX_RENDER_READ, .modes = PX_DEPTH_TEST, .count = 20,
    .width = 84, .height = 84, .leeway = &rounding},
   {"frame/256x256", PX_RENDER_READ, .modes = PX_DEPTH_TEST, .count = 50,
    .width = 256, .height = 256, .leeway = &rounding},
   {"frame/640x480", PX_RENDER_READ, .modes = PX_DEPTH_TEST, .count = 100,
    .width = 640, .height = 480, .leeway = &rounding},

   {"texture/upload-rgba8", PX_DRAW, .on_texture = true},
   {"texture/upload-rgb8", PX_DRAW, GL_RGB, .on_texture = true},
   {"texture/upload-bgr8", PX_DRAW, GL_BGR, .on_texture = true},
   {"texture/upload-rgb-float", PX_DRAW, GL_RGB, GL_FLOAT, .on_texture = true,
    .leeway = &rounding},
   {"texture/upload-rgba-float", PX_DRAW, GL_RGBA, GL_FLOAT, .on_texture = true,
    .leeway = &rounding},
   {"texture/download-rgba8", PX_READ, .on_texture = true},
   {"texture/download-rgb8", PX_READ, GL_RGB, .on_texture = true},
   {"texture/from-framebuffer", PX_COPY, .on_texture = true},
   {"texture/500-tiles-16-rgba8", PX_SPRITES, .on_texture = true, .count = 500},
   {"texture/500-tiles-16-rgb8", PX_SPRITES, GL_RGB, .on_texture = true,
    .count = 500},

   {"blit/same", PX_BLIT, .surfaces = {.offscreen = true}},
   {"blit/to-window", PX_BLIT},
   {"blit/flipped", PX_BLIT, .zoom_y = -1, .surfaces = {.offscreen = true}},
   {"blit/half-float", PX_BLIT,
    .surfaces = {.offscreen = true, .source_format = GL_RGBA16F},
    .leeway = &rounding},
   {"blit/nearest-2", PX_BLIT, .zoom_x = 2},
   {"blit/linear-1.5", PX_BLIT, .zoom_x = 1.5f, .surfaces = {.linear = true},
    .leeway = &averaging},
   {"blit/linear-0.5", PX_BLIT, .zoom_x = 0.5f,
    .surfaces = {.offscreen = true, .linear = true}, .leeway = &averaging},
   {"blit/depth-flipped", PX_BLIT, .zoom_y = -1,
    .surfaces = {.offscreen = true, .buffers = PX_DEPTH_BUFFER},
    .leeway = &rounding},

   {"resolve/color", PX_BLIT,
    .surfaces = {.offscreen = true, .source_samples = 4}, .leeway = &averaging},
   {"resolve/depth", PX_BLIT,
    .surfaces = {.offscreen = true,
                 .source_samples = 4,
                 .buffers = PX_DEPTH_BUFFER},
    .leeway = &rounding},
   {"resolve/half-float", PX_BLIT,
    .surfaces = {.offscreen = true,
                 .target_format = GL_RGBA16F,
                 .source_samples = 4},
    .leeway = &averaging},

   {"clear/color-depth", PX_CLEAR, .surfaces = {.buffers = COLOR_AND_DEPTH},
    .leeway = &rounding},
   {"clear/4-samples", PX_CLEAR,
    .surfaces = {.offscreen = true,
                 .target_samples = 4,
                 .buffers = COLOR_AND_DEPTH},
    .leeway = &rounding},
   {"clear/scissored", PX_CLEAR, .modes = PX_SCISSOR,
    .surfaces = {.border_px = 3}},
   {"clear/alpha-only", PX_CLEAR, .modes = PX_ALPHA_ONLY},
   {"clear/texture", PX_CLEAR, .on_texture = true},

   {"mipmap/rgba8", PX_MIPMAP, .width = 1024, .height = 1024,
    .leeway = &averaging},
   {"mipmap/srgb-1080p", PX_MIPMAP,
    .surfaces = {.source_format = GL_SRGB8_ALPHA8}, .leeway = &averaging},

   {"frame/antialiased-640x480", PX_ANTIALIASED_FRAME, GL_RGB,
    .modes = PX_DEPTH_TEST, .count = 100, .width = 640, .height = 480,
    .surfaces = {.offscreen = true, .source_samples = 4}, .leeway = &averaging},
   {"frame/antialiased-1080p", PX_ANTIALIASED_FRAME, GL_RGB,
    .modes = PX_DEPTH_TEST, .count = 100,
    .surfaces = {.offscreen = true, .source_samples = 4}, .leeway = &averaging},

   {"quad/one-to-one", PX_QUAD, .quad = {.uploads = true}},
   {"quad/linear-1.5", PX_QUAD, GL_RGB, .zoom_x = 1.5f,
    .surfaces = {.linear = true}, .quad = {.uploads = true},
    .leeway = &filtering},
   {"quad/glsl-one-to-one", PX_QUAD, GL_BGRA,
    .quad = {PX_GLSL_FRAGMENT_ONLY, .uploads = true}},

   {"guard/mesh", PX_MESH, .modes = PX_DEPTH_TEST, .count = 20000},
   {"guard/10000-rectangles", PX_TINY_RECTANGLES, .modes = PX_BLEND,
    .count = 10000, .leeway = &blending},
   {"guard/no-depth-one-to-one", PX_QUAD,
    .surfaces = {.offscreen = true, .lacks_depth = true},
    .quad = {.uploads = true}},
   {"guard/no-depth-linear-1.5", PX_QUAD, GL_RGB, .zoom_x = 1.5f,
    .surfaces = {.offscreen = true, .lacks_depth = true, .linear = true},
    .quad = {.uploads = true}, .leeway = &filtering},
   {"guard/no-depth-glsl", PX_QUAD, GL_BGRA,
    .surfaces = {.offscreen = true, .lacks_depth = true},
    .quad = {PX_GLSL_FRAGMENT_ONLY, .uploads = true}},

   {"guard/no-depth-texel", PX_QUAD,
    .surfaces = {.offscreen = true, .lacks_depth = true},
    .quad = {PX_GLSL_SWAPPED}},
   {"guard/no-depth-texel-1.5", PX_QUAD, .zoom_x = 1.5f,
    .surfaces = {.offscreen = true, .lacks_depth = true, .linear = true},
    .quad = {PX_GLSL_SWAPPED}, .leeway = &filtering},
   {"guard/no-depth-texel-blend", PX_QUAD, .modes = PX_BLEND_PREMULTIPLIED,
    .surfaces = {.offscreen = true, .lacks_depth = true},
    .quad = {PX_GLSL_SWAPPED}, .leeway = &blending},

   {"accum/load-accum-return", PX_ACCUM, GL_RGB, .module = "osmesa",
    .variant = "load-accum-return", .home = PX_OWN_PROCESS,
    .leeway = &accumulating},
   {"accum/mult-add-return", PX_ACCUM, GL_RGB, .module = "osmesa",
    .variant = "mult-add-return", .home = PX_OWN_PROCESS,
    .leeway = &accumulating},

   {"client/ftgl-page", PX_CLIENT_FRAME, GL_RGB, .width = 1280, .height = 720,
    .module = "ftgl", .variant = "pixmap", .leeway = &blending},
   {"client/mujoco", PX_CLIENT_FRAME, GL_RGB, .width = 1280, .height = 720,
    .module = "mujoco", .variant = "window", .leeway = &rounding},
   {"client/default-mujoco", PX_CLIENT_FRAME, GL_RGB, .width = 1280,
    .height = 720, .module = "mujoco", .variant = "offscreen",
    .leeway = &averaging},
   {"client/default-vtk", PX_CLIENT_FRAME, GL_RGB, .width = 1280, .height = 720,
    .module = "vtk", .variant = "capture", .home = PX_OWN_PROCESS_ON_X,
    .leeway = &averaging},
   {"client/osmesa", PX_CLIENT_FRAME, GL_RGB, .width = 1280, .height = 720,
    .module = "osmesa", .variant = "triangles", .home = PX_OWN_PROCESS},
   {"client/qt-viewer", PX_CLIENT_FRAME, GL_RGB, .width = 1280, .height = 720,
    .module = "qt", .variant = "viewer", .home = PX_OWN_PROCESS_ON_X,
    .leeway = &blending},
   {"client/sdl-stream", PX_CLIENT_FRAME, GL_RGB, .width = 1280, .height = 720,
    .module = "sdl", .variant = "stream", .home = PX_OWN_PROCESS_ON_X},
};

const int px_row_count = PX_COUNT(px_rows);
