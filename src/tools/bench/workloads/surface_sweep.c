/* SPDX-License-Identifier: MIT */

/* Random blits, resolves, clears, mipmaps and quads, weighted by a guess at
 * how often programs make them. To change a list or a chance is to change
 * which combination each number stands for.
 */

#include <math.h>

#include "choices.h"

#define COLOR PX_COLOR_BUFFER
#define DEPTH PX_DEPTH_BUFFER
#define STENCIL PX_STENCIL_BUFFER

static const GLenum color_formats[] = {
   GL_RGBA8,          GL_RGBA8,        GL_RGBA8,   GL_RGBA8,   GL_RGBA8,
   GL_RGBA8,          GL_RGBA8,        GL_RGBA8,   GL_RGB8,    GL_RGB8,
   GL_SRGB8_ALPHA8,   GL_SRGB8_ALPHA8, GL_RGBA16F, GL_RGBA16F, GL_RGBA16F,
   GL_R11F_G11F_B10F, GL_RGB10_A2,     GL_RGBA32F, GL_R8,      GL_RG8,
   GL_RG16F,          GL_R32F,         GL_RGBA16,  GL_RGB565,
};
static const GLenum integer_formats[] = {GL_R32UI, GL_RGBA8UI};
static const GLenum depth_formats[] = {
   GL_DEPTH24_STENCIL8,  GL_DEPTH24_STENCIL8,   GL_DEPTH24_STENCIL8,
   GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT32F, GL_DEPTH_COMPONENT16,
};
static const GLenum stencil_formats[] = {
   GL_DEPTH24_STENCIL8, GL_DEPTH24_STENCIL8, GL_DEPTH24_STENCIL8,
   GL_DEPTH32F_STENCIL8};

static const unsigned blitted_buffers[] = {
   COLOR, COLOR, COLOR, COLOR,         COLOR,           COLOR,
   COLOR, COLOR, DEPTH, COLOR | DEPTH, DEPTH | STENCIL, COLOR | DEPTH | STENCIL,
};
static const unsigned cleared_buffers[] = {
   COLOR,
   COLOR,
   COLOR,
   COLOR | DEPTH,
   COLOR | DEPTH,
   COLOR | DEPTH,
   COLOR | DEPTH | STENCIL,
   COLOR | DEPTH | STENCIL,
   DEPTH,
   DEPTH,
   DEPTH | STENCIL,
   STENCIL,
};

/* Whole zooms, usual pairs of video sizes, windows of any size, and previews.
 */
static const float scales[][2] = {
   {2, 2},       {2, 2},       {3, 3},         {4, 4},         {6, 4.5f},
   {1.5f, 1.5f}, {1.5f, 1.5f}, {1.2f, 1.2f},   {3, 2.25f},     {1.37f, 1.13f},
   {0.5f, 0.5f}, {0.5f, 0.5f}, {0.75f, 0.75f}, {0.83f, 0.61f}, {0.25f, 0.25f},
};

static const struct px_leeway rounded = {"arithmetic may round either way", 2};
static const struct px_leeway filtered = {"a filter may have coarse weights",
                                          4};
static const struct px_leeway open_choice = {
   "a pixel centre may lie on an edge, or a last bit be several steps",
   PX_EXEMPT};

static const char *
name_of(GLenum format)
{
   return format ? px_surface_format(format)->name : "window";
}

static bool
is_kind(GLenum format, enum px_surface_kind kind)
{
   return format && px_surface_format(format)->kind == kind;
}

static void
maybe(struct px_workload *workload, uint64_t *state, int percent, unsigned mode,
      const char *name)
{
   if (chance(state, percent)) {
      workload->modes |= mode;
      NAME(workload, ",%s", name);
   }
}

static bool
maybe_named(struct px_workload *workload, uint64_t *state, int percent,
            const char *name)
{
   const bool happens = chance(state, percent);

   if (happens)
      NAME(workload, ",%s", name);
   return happens;
}

/* Of a blit or a clear. The window's depth buffer is as it is. */
static void
choose_depth_format(struct px_workload *workload, uint64_t *state)
{
   struct px_surfaces *surfaces = &workload->surfaces;

   if (surfaces->offscreen && surfaces->buffers & STENCIL)
      surfaces->depth_format = PICK(state, stencil_formats);
   else if (surfaces->offscreen && surfaces->buffers & DEPTH)
      surfaces->depth_format = PICK(state, depth_formats);

   NAME(workload, "%s%s%s", surfaces->buffers & COLOR ? ",color" : "",
        surfaces->buffers & DEPTH ? ",depth" : "",
        surfaces->buffers & STENCIL ? ",stencil" : "");
   if (surfaces->depth_format)
      NAME(workload, ":%s", name_of(surfaces->depth_format));
}

static void
choose_mapping(struct px_workload *workload, uint64_t *state, int scale_percent,
               int flip_percent, bool may_filter)
{
   const bool is_scaled = chance(state, scale_percent);
   const float *scale = is_scaled ? PICK(state, scales) : (const float[]){1, 1};

   workload->zoom_x = chance(state, flip_percent / 8) ? -scale[0] : scale[0];
   workload->zoom_y = chance(state, flip_percent) ? -scale[1] : scale[1];
   if (workload->zoom_x != 1 || workload->zoom_y != 1)
      NAME(workload, ",zoom%gx%g", workload->zoom_x, workload->zoom_y);
   workload->surfaces.linear =
      may_filter && maybe_named(workload, state, is_scaled ? 65 : 35, "linear");
}

static const struct px_leeway *
leeway_of(const struct px_workload *workload)
{
   const struct px_surfaces *surfaces = &workload->surfaces;
   const bool is_whole = workload->zoom_x == floorf(workload->zoom_x) &&
                         workload->zoom_y == floorf(workload->zoom_y);

   if ((!surfaces->linear && !is_whole) ||
       is_kind(surfaces->source_format, PX_COARSE) ||
       is_kind(surfaces->target_format, PX_COARSE))
      return &open_choice;
   return surfaces->linear && workload->action == PX_QUAD ? &filtered
                                                          : &rounded;
}

static void
choose_blit(struct px_workload *workload, uint64_t *state, bool resolves)
{
   struct px_surfaces *surfaces = &workload->surfaces;
   const bool has_integers = !resolves && chance(state, 5);

   workload->action = PX_BLIT;
   surfaces->source_samples = resolves ? 4 : 0;
   surfaces->buffers = PICK(state, blitted_buffers);
   surfaces->source_format =
      has_integers ? PICK(state, integer_formats) : PICK(state, color_formats);

   /* Programs keep the format in a resolve, as OpenGL ES demands. */
   if (resolves)
      surfaces->offscreen =
         surfaces->source_format != GL_RGBA8 || chance(state, 50);
   else
      surfaces->offscreen = has_integers || chance(state, 60);
   if (surfaces->offscreen) {
      surfaces->target_format = resolves || has_integers || chance(state, 65)
                                   ? surfaces->source_format
                                   : PICK(state, color_formats);
   }
   NAME(workload, "%s/%s:%s", resolves ? "resolve" : "blit",
        name_of(surfaces->source_format), name_of(surfaces->target_format));

   choose_depth_format(workload, state);
   choose_mapping(workload, state, resolves ? 0 : 50, resolves ? 10 : 25,
                  surfaces->buffers == COLOR && !has_integers);
   maybe(workload, state, 12, PX_SCISSOR, "scissor");
}

static void
choose_clear(struct px_workload *workload, uint64_t *state)
{
   struct px_surfaces *surfaces = &workload->surfaces;
   const bool has_integers = chance(state, 5);

   workload->action = PX_CLEAR;
   workload->on_texture = chance(state, 12);
   surfaces->offscreen =
      !workload->on_texture && (has_integers || chance(state, 65));
   if (workload->on_texture || surfaces->offscreen) {
      surfaces->target_format = has_integers ? PICK(state, integer_formats)
                                             : PICK(state, color_formats);
   }
   NAME(workload, "clear/%s%s", workload->on_texture ? "texture:" : "",
        name_of(surfaces->target_format));
   maybe(workload, state, 25, PX_SCISSOR, "scissor");
   if (workload->on_texture)
      return;

   surfaces->buffers = PICK(state, cleared_buffers);
   choose_depth_format(workload, state);
   if (surfaces->offscreen && !has_integers &&
       maybe_named(workload, state, 35, "4-samples"))
      surfaces->target_samples = 4;
   surfaces->by_clear_buffer =
      maybe_named(workload, state, has_integers ? 100 : 20, "clear-buffer");
   if (surfaces->buffers & COLOR)
      maybe(workload, state, 8, PX_RGB_ONLY, "rgb-only");
   if (surfaces->buffers & COLOR && !(workload->modes & PX_RGB_ONLY)) {
      /* Where there is no alpha, this would be no work at all. */
      const GLenum format = surfaces->target_format;
      const bool has_alpha = !format || px_surface_format(format)->has_alpha;
      maybe(workload, state, has_alpha ? 10 : 0, PX_ALPHA_ONLY, "alpha-only");
   }
   if (surfaces->buffers & STENCIL)
      maybe(workload, state, 15, PX_STENCIL_MASK, "stencil-mask");
}

static void
choose_mipmap(struct px_workload *workload, uint64_t *state)
{
   static const struct {
      const char *name;
      GLenum target;
      bool power_of_two;
   } textures[] = {
      {"2d", GL_TEXTURE_2D},
      {"2d", GL_TEXTURE_2D},
      {"2d", GL_TEXTURE_2D},
      {"2d-power-of-two", GL_TEXTURE_2D, true},
      {"2d-power-of-two", GL_TEXTURE_2D, true},
      {"2d-power-of-two", GL_TEXTURE_2D, true},
      {"2d-power-of-two", GL_TEXTURE_2D, true},
      {"cube", GL_TEXTURE_CUBE_MAP},
      {"array", GL_TEXTURE_2D_ARRAY},
      {"3d", GL_TEXTURE_3D},
   };
   struct px_surfaces *surfaces = &workload->surfaces;
   const int t = px_random_below(state, PX_COUNT(textures));

   workload->action = PX_MIPMAP;
   surfaces->source_format = PICK(state, color_formats);
   surfaces->texture_target = textures[t].target;
   surfaces->power_of_two = textures[t].power_of_two;
   NAME(workload, "mipmap/%s:%s", name_of(surfaces->source_format),
        textures[t].name);
}

void
px_choose_surface_call(struct px_workload *workload, uint64_t *state)
{
   const int percentile = px_random_below(state, 100);

   if (percentile < 55)
      choose_blit(workload, state, percentile < 20);
   else if (percentile < 85)
      choose_clear(workload, state);
   else
      choose_mipmap(workload, state);
   workload->leeway = leeway_of(workload);
}

static void
choose_texture(struct px_workload *workload, uint64_t *state)
{
   /* The internal format, and the format and type of the program's images. */
   static const GLenum images[][3] = {
      {GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE},
      {GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE},
      {GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE},
      {GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE},
      {GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE},
      {GL_RGBA8, GL_BGRA, GL_UNSIGNED_BYTE},
      {GL_RGBA8, GL_BGRA, GL_UNSIGNED_BYTE},
      {GL_RGBA8, GL_BGRA, GL_UNSIGNED_INT_8_8_8_8_REV},
      {GL_RGB8, GL_RGB, GL_UNSIGNED_BYTE},
      {GL_RGB8, GL_RGB, GL_UNSIGNED_BYTE},
      {GL_RGB8, GL_BGR, GL_UNSIGNED_BYTE},
      {GL_SRGB8_ALPHA8, GL_RGBA, GL_UNSIGNED_BYTE},
      {GL_RGB565, GL_RGB, GL_UNSIGNED_SHORT_5_6_5},
      {GL_LUMINANCE8, GL_LUMINANCE, GL_UNSIGNED_BYTE},
      {GL_R8, GL_RED, GL_UNSIGNED_BYTE},
      {GL_R16, GL_RED, GL_UNSIGNED_SHORT},
      {GL_RGB10_A2, GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV},
      {GL_RGBA16F, GL_RGBA, GL_HALF_FLOAT},
      {GL_RGBA32F, GL_RGBA, GL_FLOAT},
   };
   const GLenum *image = PICK(state, images);
   struct px_quad *quad = &workload->quad;
   const bool fetches = quad->shading == PX_GLSL_FETCH;

   workload->surfaces.source_format = image[0];
   workload->format = image[1];
   workload->type = image[2];
   NAME(workload, ",from:%s", name_of(image[0]));
   quad->uploads = maybe_named(workload, state, 50, "upload");
   if (quad->uploads) {
      NAME(workload, ":%s:%s", px_client_format(image[1])->name,
           px_client_type(image[2])->name);
   }
   if (fetches)
      return;

   choose_mapping(workload, state, 50, 40, true);
   if (quad->shading != PX_GLSL_FRAGMENT_ONLY &&
       maybe_named(workload, state, 7, "rectangle-texture"))
      workload->surfaces.texture_target = GL_TEXTURE_RECTANGLE;
   else
      quad->repeats = maybe_named(workload, state, 25, "repeat");
   if (maybe_named(workload, state, 10, "off-grid"))
      quad->shift_px = 0.3125f;
}

static void
choose_quad_target(struct px_workload *workload, uint64_t *state)
{
   static const GLenum formats[] = {
      GL_RGBA8, GL_RGBA8, GL_RGBA8,        GL_RGBA8,   GL_RGBA8,
      GL_RGBA8, GL_RGB8,  GL_SRGB8_ALPHA8, GL_RGBA16F, GL_RGB10_A2,
   };
   struct px_surfaces *surfaces = &workload->surfaces;

   surfaces->offscreen = chance(state, 50);
   if (surfaces->offscreen)
      surfaces->target_format = PICK(state, formats);
   NAME(workload, ",to:%s", name_of(surfaces->target_format));
   if (surfaces->offscreen && maybe_named(workload, state, 20, "4-samples"))
      surfaces->target_samples = 4;
   surfaces->lacks_depth =
      surfaces->offscreen && maybe_named(workload, state, 40, "no-depth");

   maybe(workload, state, 25, PX_BLEND, "blend");
   if (!(workload->modes & PX_ANY_BLEND))
      maybe(workload, state, 18, PX_BLEND_PREMULTIPLIED, "blend-premultiplied");
   if (!(workload->modes & PX_ANY_BLEND))
      maybe(workload, state, 5, PX_BLEND_ADD, "blend-add");
   if (!surfaces->lacks_depth) {
      maybe(workload, state, 12, PX_DEPTH_TEST, "depth-test");
      maybe(workload, state, 4, PX_STENCIL_TEST, "stencil-test");
   }
   maybe(workload, state, 15, PX_SCISSOR, "scissor");
}

void
px_choose_quad(struct px_workload *workload, uint64_t *state)
{
   static const struct {
      const char *name;
      enum px_shading shading;
      int tint_percent;
   } shadings[] = {
      {"modulate", PX_MODULATE, 30},
      {"modulate", PX_MODULATE, 30},
      {"modulate", PX_MODULATE, 30},
      {"replace", PX_REPLACE},
      {"solid", PX_SOLID, 100},
      {"glsl-fragment-only", PX_GLSL_FRAGMENT_ONLY},
      {"glsl-texel", PX_GLSL_TEXEL},
      {"glsl-texel", PX_GLSL_TEXEL},
      {"glsl-texel", PX_GLSL_TEXEL},
      {"glsl-opacity", PX_GLSL_OPACITY},
      {"glsl-swizzle", PX_GLSL_SWIZZLE},
      {"glsl-vertex-color", PX_GLSL_VERTEX_COLOR, 50},
      {"glsl-vertex-color", PX_GLSL_VERTEX_COLOR, 50},
      {"glsl-scale-bias", PX_GLSL_SCALE_BIAS},
      {"glsl-fetch", PX_GLSL_FETCH},
      {"glsl-solid", PX_GLSL_SOLID, 100},
   };
   static const char *const outlines[] = {
      [PX_STRIP] = "strip",
      [PX_FAN] = "fan",
      [PX_ONE_QUAD] = "quad",
      [PX_TWO_TRIANGLES] = "triangles",
      [PX_INDEXED_TRIANGLES] = "indexed",
      [PX_LARGE_TRIANGLE] = "one-triangle",
   };
   const int s = px_random_below(state, PX_COUNT(shadings));
   struct px_quad *quad = &workload->quad;

   workload->action = PX_QUAD;
   quad->shading = shadings[s].shading;
   quad->outline = px_random_below(state, PX_COUNT(outlines));
   NAME(workload, "quad/%s:%s", shadings[s].name, outlines[quad->outline]);
   quad->tinted =
      maybe_named(workload, state, shadings[s].tint_percent, "tint");
   if (px_is_textured(quad))
      choose_texture(workload, state);
   choose_quad_target(workload, state);
   workload->leeway = leeway_of(workload);
}
