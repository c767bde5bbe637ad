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

   {"client/ftgl-page", PX_CLIENT_FRAME, GL_RGB, .width = 1280, .height = 720,
    .module = "ftgl", .variant = "pixmap", .leeway = &blending},
   {"client/mujoco", PX_CLIENT_FRAME, GL_RGB, .width = 1280, .height = 720,
    .module = "mujoco", .variant = "window", .leeway = &rounding},
};

const int px_row_count = PX_COUNT(px_rows);
