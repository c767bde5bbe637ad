/* SPDX-License-Identifier: MIT */

#include "px_state.h"

static void
random_color(float *color, int count, struct px_rng *rng)
{
   for (int c = 0; c < count; c++)
      color[c] = px_unit(rng);
}

static GLenum
random_comparison(struct px_rng *rng)
{
   return GL_NEVER + px_between(rng, !px_chance(rng, 20), 7);
}

static void
random_store(struct px_ref_state *state, struct px_rng *rng)
{
   struct px_ref_store *store = &state->store;

   store->alignment = 1 << px_between(rng, 0, 3);
   store->skip_pixels = px_chance(rng, 40) ? px_between(rng, 1, 19) : 0;
   store->skip_rows = px_chance(rng, 30) ? px_between(rng, 1, 3) : 0;
   store->swap_bytes = px_chance(rng, 35);
   store->lsb_first = px_chance(rng, 40);
   store->invert = px_chance(rng, 25);
}

static void
random_scale_and_bias(float *scale, float *bias, struct px_rng *rng)
{
   static const float scales[] = {1, 1, 0, 0.5f, 2, -1, 0.3f, 16};

   *scale = px_chance(rng, 50) ? PX_PICK(rng, scales) : px_real(rng, -0.5f, 2);
   *bias = px_chance(rng, 40) ? 0 : px_real(rng, -0.4f, 0.6f);
}

/* All channels alike is the usual way to set a window on grey images. */
static void
random_color_scale(struct px_ref_state *state, struct px_rng *rng)
{
   struct px_ref_transfer *transfer = &state->transfer;
   const bool alike = px_chance(rng, 30);

   for (int c = 0; c < 4; c++) {
      transfer->scale[c] = 1;
      transfer->bias[c] = 0;
      if (alike && (c == 1 || c == 2)) {
         transfer->scale[c] = transfer->scale[0];
         transfer->bias[c] = transfer->bias[0];
      } else if (px_chance(rng, c == 3 ? 50 : 85)) {
         random_scale_and_bias(&transfer->scale[c], &transfer->bias[c], rng);
      }
   }
}

static void
random_maps(struct px_ref_map maps[4], bool any_size, struct px_rng *rng)
{
   const bool full = px_chance(rng, 40);

   for (int c = 0; c < 4; c++) {
      if (full)
         maps[c].size = PX_REF_MAP_SIZE;
      else if (any_size && px_chance(rng, 50))
         maps[c].size = px_between(rng, 1, PX_REF_MAP_SIZE);
      else
         maps[c].size = 1 << px_between(rng, 0, 8);
      random_color(maps[c].entries, maps[c].size, rng);
   }
}

static void
random_color_maps(struct px_ref_state *state, struct px_rng *rng)
{
   state->transfer.map_color = true;
   random_maps(state->transfer.color_maps, true, rng);
}

static void
random_palette(struct px_ref_state *state, struct px_rng *rng)
{
   random_maps(state->transfer.index_maps, false, rng);
}

static void
random_depth_scale(struct px_ref_state *state, struct px_rng *rng)
{
   random_scale_and_bias(&state->transfer.depth_scale,
                         &state->transfer.depth_bias, rng);
}

static void
random_index_shift(struct px_ref_state *state, struct px_rng *rng)
{
   const int shift = px_chance(rng, 75) ? 4 : 35;
   const int offset = px_chance(rng, 80) ? 300 : 1 << 24;

   state->transfer.index_shift = px_between(rng, -shift, shift);
   state->transfer.index_offset =
      px_chance(rng, 25) ? 0 : px_between(rng, -offset, offset);
}

static void
random_stencil_map(struct px_ref_state *state, struct px_rng *rng)
{
   struct px_ref_map *map = &state->transfer.stencil_map;
   const int largest = px_chance(rng, 70) ? 255 : 1 << 20;

   state->transfer.map_stencil = true;
   map->size = 1 << px_between(rng, 0, 8);
   for (int i = 0; i < map->size; i++)
      map->entries[i] = (float)px_between(rng, 0, largest);
}

static void
random_zoom(struct px_ref_state *state, struct px_rng *rng)
{
   static const float factors[] = {1, 1, 2, 2, 3, 4, 8, 17, 0.5f, 0.25f, 1.5f};

   for (int axis = 0; axis < 2; axis++) {
      float *zoom = &state->zoom[axis];

      *zoom =
         px_chance(rng, 60) ? PX_PICK(rng, factors) : px_real(rng, 0.1f, 3);
      if (px_chance(rng, 25))
         *zoom = -*zoom;
      if (px_chance(rng, 1))
         *zoom = 0;
   }
   if (px_chance(rng, 15)) {
      state->zoom[0] = 1;
      state->zoom[1] = -1;
   }
}

static void
random_clamp(struct px_ref_state *state, struct px_rng *rng)
{
   static const GLenum modes[] = {GL_TRUE, GL_FALSE, GL_FIXED_ONLY};

   state->clamp_fragment = PX_PICK(rng, modes);
   state->clamp_read = PX_PICK(rng, modes);
}

static void
random_textures(struct px_ref_state *state, struct px_rng *rng)
{
   for (int unit = 0; unit < PX_REF_TEXTURE_UNITS; unit++)
      state->textures[unit].target = 0;
   for (int unit = 0; unit < PX_REF_TEXTURE_UNITS; unit++) {
      if (px_chance(rng, unit ? 25 : 85))
         px_randomize_texture(state, unit, rng);
   }
}

static void
random_color_sum(struct px_ref_state *state, struct px_rng *rng)
{
   (void)rng;
   state->color_sum = true;
}

static void
random_fog(struct px_ref_state *state, struct px_rng *rng)
{
   static const GLenum modes[] = {GL_LINEAR, GL_EXP, GL_EXP2};

   state->fog.mode = PX_PICK(rng, modes);
   random_color(state->fog.color, 4, rng);
   state->fog.density = px_real(rng, 0, 0.6f);
   state->fog.start = px_real(rng, 0, 1);
   state->fog.end = px_real(rng, 2, 5);
}

static void
random_multisample(struct px_ref_state *state, struct px_rng *rng)
{
   state->multisample.enabled = px_chance(rng, 85);
   state->multisample.alpha_to_coverage = px_chance(rng, 35);
   state->multisample.alpha_to_one = px_chance(rng, 25);
   state->multisample.coverage = px_chance(rng, 35);
   state->multisample.coverage_invert = px_chance(rng, 50);
   state->multisample.coverage_value = px_unit(rng);
   state->multisample.masked = px_chance(rng, 35);
   state->multisample.mask = px_bits(rng);
}

static void
random_alpha(struct px_ref_state *state, struct px_rng *rng)
{
   state->alpha.func = random_comparison(rng);
   state->alpha.reference = px_unit(rng);
}

static void
random_stencil(struct px_ref_state *state, struct px_rng *rng)
{
   static const GLenum ops[] = {GL_KEEP,    GL_KEEP,      GL_ZERO,
                                GL_REPLACE, GL_INCR,      GL_DECR,
                                GL_INVERT,  GL_INCR_WRAP, GL_DECR_WRAP};

   state->stencil.func = random_comparison(rng);
   state->stencil.fail = PX_PICK(rng, ops);
   state->stencil.depth_fail = PX_PICK(rng, ops);
   state->stencil.pass = PX_PICK(rng, ops);
   state->stencil.reference =
      px_chance(rng, 50) ? px_between(rng, -1, 3) : px_between(rng, 0, 300);
   state->stencil.value_mask = px_chance(rng, 50) ? ~0u : px_bits(rng);
}

static void
random_depth(struct px_ref_state *state, struct px_rng *rng)
{
   state->depth_func = random_comparison(rng);
}

static struct px_ref_blend
random_blend_function(struct px_rng *rng)
{
   static const GLenum usual[][2] = {
      {GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA},
      {GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA},
      {GL_ONE, GL_ONE_MINUS_SRC_ALPHA},
      {GL_ONE, GL_ONE},
      {GL_SRC_ALPHA, GL_ONE},
   };
   static const GLenum factors[] = {
      GL_ZERO,
      GL_ONE,
      GL_SRC_COLOR,
      GL_ONE_MINUS_SRC_COLOR,
      GL_SRC_ALPHA,
      GL_ONE_MINUS_SRC_ALPHA,
      GL_DST_COLOR,
      GL_ONE_MINUS_DST_COLOR,
      GL_DST_ALPHA,
      GL_ONE_MINUS_DST_ALPHA,
      GL_CONSTANT_COLOR,
      GL_ONE_MINUS_CONSTANT_COLOR,
      GL_CONSTANT_ALPHA,
      GL_ONE_MINUS_CONSTANT_ALPHA,
      GL_SRC_ALPHA_SATURATE,
   };
   static const GLenum equations[] = {GL_FUNC_ADD,
                                      GL_FUNC_ADD,
                                      GL_FUNC_ADD,
                                      GL_FUNC_SUBTRACT,
                                      GL_FUNC_REVERSE_SUBTRACT,
                                      GL_MIN,
                                      GL_MAX};
   const GLenum *pair = PX_PICK(rng, usual);
   struct px_ref_blend blend = {
      true, {GL_FUNC_ADD, GL_FUNC_ADD}, {pair[0], pair[0]}, {pair[1], pair[1]}};

   if (px_chance(rng, 35))
      return blend;

   const bool separate = px_chance(rng, 50);
   for (int part = 0; part < 2; part++) {
      const bool repeat = part == 1 && !separate;

      blend.equation[part] =
         repeat ? blend.equation[0] : PX_PICK(rng, equations);
      blend.source[part] = repeat ? blend.source[0] : PX_PICK(rng, factors);
      blend.destination[part] =
         repeat ? blend.destination[0] : PX_PICK(rng, factors);
   }
   return blend;
}

static void
random_blend(struct px_ref_state *state, struct px_rng *rng)
{
   const bool independent = px_chance(rng, 40);

   state->blend[0] = random_blend_function(rng);
   for (int buffer = 1; buffer < PX_REF_COLOR_BUFFERS; buffer++) {
      state->blend[buffer] =
         independent ? random_blend_function(rng) : state->blend[0];
      state->blend[buffer].enabled = !independent || px_chance(rng, 60);
   }
   for (int c = 0; c < 4; c++) {
      state->blend_color[c] =
         px_chance(rng, 85) ? px_unit(rng) : px_real(rng, -1.5f, 2);
   }
}

static void
random_logic_op(struct px_ref_state *state, struct px_rng *rng)
{
   state->logic_op = GL_CLEAR + px_between(rng, 0, 15);
}

static void
random_srgb(struct px_ref_state *state, struct px_rng *rng)
{
   (void)rng;
   state->framebuffer_srgb = true;
}

static void
random_masks(struct px_ref_state *state, struct px_rng *rng)
{
   const bool independent = px_chance(rng, 50);

   for (int buffer = 0; buffer < PX_REF_COLOR_BUFFERS; buffer++) {
      state->color_masks[buffer] = buffer && !independent
                                      ? state->color_masks[0]
                                      : (unsigned)px_between(rng, 0, 15);
   }
   state->depth_mask = px_chance(rng, 60);
   state->stencil_mask = px_chance(rng, 10) ? 0 : px_bits(rng);
}

static void
random_raster(struct px_ref_state *state, struct px_rng *rng)
{
   struct px_ref_raster *raster = &state->raster;

   raster->valid = !px_chance(rng, 1);
   raster->position[2] = px_unit(rng);
   raster->distance = px_real(rng, 0, 4);
   random_color(raster->color, 4, rng);
   random_color(raster->secondary_color, 3, rng);
}

static void
random_scissor(struct px_ref_state *state, int width, int height,
               struct px_rng *rng)
{
   state->scissor.enabled = true;
   state->scissor.x = px_between(rng, -2, width / 2);
   state->scissor.y = px_between(rng, -2, height / 2);
   state->scissor.width = px_between(rng, width / 4, width + 2);
   state->scissor.height = px_between(rng, height / 2, height + 2);
}

void
px_state_randomize(struct px_ref_state *state, unsigned groups, int width,
                   int height, struct px_rng *rng)
{
   static void (*const randomizers[PX_GROUP_COUNT])(struct px_ref_state *,
                                                    struct px_rng *) = {
      [PX_GROUP_STORE] = random_store,
      [PX_GROUP_COLOR_SCALE] = random_color_scale,
      [PX_GROUP_COLOR_MAPS] = random_color_maps,
      [PX_GROUP_DEPTH_SCALE] = random_depth_scale,
      [PX_GROUP_INDEX_SHIFT] = random_index_shift,
      [PX_GROUP_STENCIL_MAP] = random_stencil_map,
      [PX_GROUP_ZOOM] = random_zoom,
      [PX_GROUP_CLAMP] = random_clamp,
      [PX_GROUP_TEXTURES] = random_textures,
      [PX_GROUP_COLOR_SUM] = random_color_sum,
      [PX_GROUP_FOG] = random_fog,
      [PX_GROUP_MULTISAMPLE] = random_multisample,
      [PX_GROUP_ALPHA] = random_alpha,
      [PX_GROUP_STENCIL] = random_stencil,
      [PX_GROUP_DEPTH] = random_depth,
      [PX_GROUP_BLEND] = random_blend,
      [PX_GROUP_LOGIC_OP] = random_logic_op,
      [PX_GROUP_SRGB] = random_srgb,
      [PX_GROUP_MASKS] = random_masks,
      [PX_GROUP_PALETTE] = random_palette,
      [PX_GROUP_RASTER] = random_raster,
   };

   for (int group = 0; group < PX_GROUP_COUNT; group++) {
      if (groups >> group & 1 && group != PX_GROUP_SCISSOR)
         randomizers[group](state, rng);
   }
   if (groups & PX_GROUP(SCISSOR))
      random_scissor(state, width, height, rng);
}
