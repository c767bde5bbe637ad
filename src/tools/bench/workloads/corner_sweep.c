/* SPDX-License-Identifier: MIT */

/* Random calls whose time is not that of their pixels: small ones, those under
 * a fragment shader, and those on volumes and compressed textures.
 */

#include "choices.h"

static const struct px_leeway unknown = {
   "llvmpipe gets many combinations wrong", PX_EXEMPT};

static const struct px_extent small_sizes[] = {
   {2, 2},   {8, 13},  {16, 16},  {16, 16},
   {32, 32}, {64, 64}, {100, 75}, {256, 256},
};
static const struct px_extent volumes[] = {
   {16, 16, 2048}, {4, 4, 256},   {32, 32, 32},
   {64, 64, 64},   {100, 75, 20}, {256, 256, 16},
};
static const struct px_extent block_sizes[] = {{16, 16}, {64, 64}, {256, 256}};
static const struct px_extent shaded_sizes[] = {
   {16, 16}, {64, 64}, {256, 256}, {640, 480}, {1280, 720}};

struct layout {
   GLenum format, type;
};

static const struct layout layouts[] = {
   {GL_RGBA, GL_UNSIGNED_BYTE},
   {GL_RGBA, GL_UNSIGNED_BYTE},
   {GL_BGRA, GL_UNSIGNED_BYTE},
   {GL_RGB, GL_UNSIGNED_BYTE},
   {GL_RED, GL_UNSIGNED_BYTE},
   {GL_LUMINANCE, GL_UNSIGNED_BYTE},
   {GL_LUMINANCE, GL_UNSIGNED_SHORT},
   {GL_RGB, GL_UNSIGNED_SHORT_5_6_5},
   {GL_RED, GL_FLOAT},
   {GL_RGBA, GL_FLOAT},
};

/* Each with the client's layout that needs no conversion, or the least. */
struct texture {
   GLenum format;
   struct layout own;
};

static const struct texture plain_textures[] = {
   {GL_RGBA8, {GL_RGBA, GL_UNSIGNED_BYTE}},
   {GL_RGBA8, {GL_RGBA, GL_UNSIGNED_BYTE}},
   {GL_RGB8, {GL_RGB, GL_UNSIGNED_BYTE}},
   {GL_R8, {GL_RED, GL_UNSIGNED_BYTE}},
   {GL_R16, {GL_RED, GL_UNSIGNED_SHORT}},
   {GL_R32F, {GL_RED, GL_FLOAT}},
   {GL_RGBA16F, {GL_RGBA, GL_HALF_FLOAT}},
   {GL_RGBA32F, {GL_RGBA, GL_FLOAT}},
};
static const struct texture compressed_textures[] = {
   {GL_COMPRESSED_RGB_S3TC_DXT1_EXT, {GL_RGB, GL_UNSIGNED_BYTE}},
   {GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, {GL_RGBA, GL_UNSIGNED_BYTE}},
   {GL_COMPRESSED_RED_RGTC1, {GL_RED, GL_UNSIGNED_BYTE}},
   {GL_COMPRESSED_RG_RGTC2, {GL_RG, GL_UNSIGNED_BYTE}},
   {GL_COMPRESSED_RGBA_BPTC_UNORM, {GL_RGBA, GL_UNSIGNED_BYTE}},
};

static void
set_size(struct px_workload *workload, struct px_extent extent)
{
   workload->width = extent.width;
   workload->height = extent.height;
   workload->layers = extent.layers;
   NAME(workload, ",%dx%d", extent.width, extent.height);
   if (extent.layers)
      NAME(workload, "x%d", extent.layers);
}

static void
set_layout(struct px_workload *workload, struct layout layout)
{
   workload->format = layout.format;
   workload->type = layout.type;
   NAME(workload, "%s:%s", px_client_format(layout.format)->name,
        px_client_type(layout.type)->name);
}

static void
choose_transfer(struct px_workload *workload, uint64_t *state,
                struct texture texture, bool may_copy)
{
   const int kind = px_random_below(state, may_copy ? 6 : 5);

   workload->on_texture = true;
   workload->surfaces.source_format = texture.format;
   workload->action = kind < 3 ? PX_DRAW : kind < 5 ? PX_READ : PX_COPY;
   if (workload->action == PX_COPY) {
      NAME(workload, "texture/from-framebuffer");
   } else {
      NAME(workload,
           "texture/%s:", workload->action == PX_DRAW ? "upload" : "download");
      set_layout(workload,
                 chance(state, 50) ? texture.own : PICK(state, layouts));
   }
   NAME(workload, ",%s", px_surface_format(texture.format)->name);
}

static void
choose_small_call(struct px_workload *workload, uint64_t *state)
{
   px_choose_pixel_call(workload, state);
   set_size(workload, PICK(state, small_sizes));
}

static void
choose_small_texture(struct px_workload *workload, uint64_t *state)
{
   choose_transfer(workload, state, PICK(state, plain_textures), true);
   set_size(workload, PICK(state, small_sizes));
}

static void
choose_volume(struct px_workload *workload, uint64_t *state)
{
   const bool is_array = chance(state, 30);

   choose_transfer(workload, state, PICK(state, plain_textures), false);
   workload->surfaces.texture_target =
      is_array ? GL_TEXTURE_2D_ARRAY : GL_TEXTURE_3D;
   NAME(workload, is_array ? ",array" : ",3d");
   set_size(workload, PICK(state, volumes));
}

static void
choose_compressed(struct px_workload *workload, uint64_t *state)
{
   choose_transfer(workload, state, PICK(state, compressed_textures), false);
   set_size(workload, PICK(state, block_sizes));
}

static void
choose_shading(struct px_workload *workload, uint64_t *state)
{
   workload->modes = PX_SHADER;
   NAME(workload, ",shader");
   if (chance(state, 25)) {
      workload->modes |= PX_BLEND;
      NAME(workload, ",blend");
   }
   if (chance(state, 25)) {
      workload->modes |= PX_DEPTH_TEST;
      NAME(workload, ",depth-test");
   }
}

static void
choose_shaded_image(struct px_workload *workload, uint64_t *state)
{
   const int kind = px_random_below(state, 6);

   workload->action = kind < 4 ? PX_DRAW : kind < 5 ? PX_COPY : PX_BITMAP;
   if (workload->action == PX_DRAW) {
      NAME(workload, "draw/");
      set_layout(workload, PICK(state, layouts));
   } else if (workload->action == PX_COPY) {
      workload->region = PX_RIGHT_HALF;
      NAME(workload, "copy/rgba:apart");
   } else {
      NAME(workload, "bitmap/bits");
   }
   choose_shading(workload, state);
   if (workload->action != PX_BITMAP && chance(state, 20)) {
      workload->zoom_x = 2;
      NAME(workload, ",zoom2x2");
   }
   if (workload->action != PX_BITMAP && chance(state, 30)) {
      workload->modes |= PX_SCALE_BIAS;
      NAME(workload, ",scale-bias");
   }
   set_size(workload, PICK(state, shaded_sizes));
}

static void
choose_shaded_scene(struct px_workload *workload, uint64_t *state)
{
   static const struct scene {
      const char *name;
      enum px_action action;
      int count;
   } scenes[] = {
      {"bitmap/80-glyphs", PX_TEXT, 1},
      {"bitmap/800-glyphs", PX_TEXT, 10},
      {"bitmap/800-glyphs-listed", PX_LISTED_TEXT, 10},
      {"text/800-freeglut", PX_FREEGLUT_TEXT, 10},
      {"draw/50-sprites-16", PX_SPRITES, 50},
      {"mixed/30-labels", PX_LABELS, 30},
   };
   const struct scene scene = PICK(state, scenes);

   workload->action = scene.action;
   workload->count = scene.count;
   NAME(workload, "%s", scene.name);
   choose_shading(workload, state);
   set_size(workload, (struct px_extent){800, 600});
}

void
px_choose_corner(struct px_workload *workload, uint64_t *state)
{
   static void (*const kinds[])(struct px_workload *, uint64_t *) = {
      choose_small_call,    choose_small_call,    choose_small_call,
      choose_small_texture, choose_small_texture, choose_volume,
      choose_compressed,    choose_shaded_image,  choose_shaded_image,
      choose_shaded_scene,
   };

   workload->leeway = &unknown;
   PICK(state, kinds)(workload, state);
}
