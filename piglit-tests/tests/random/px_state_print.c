/* SPDX-License-Identifier: MIT */

#include <stdio.h>

#include "px_gl_names.h"
#include "px_state.h"

static void
print_floats(const char *label, const float *values, int count)
{
   printf("  %s", label);
   for (int i = 0; i < count; i++)
      printf(" %.9g", values[i]);
   printf("\n");
}

static void
print_names(const char *label, const GLenum *values, int count)
{
   printf("  %s", label);
   for (int i = 0; i < count; i++)
      printf(" %s", px_gl_name(values[i]));
   printf("\n");
}

static void
print_map_sizes(const char *label, const struct px_ref_map maps[4])
{
   printf("  %s of %d, %d, %d and %d entries\n", label, maps[0].size,
          maps[1].size, maps[2].size, maps[3].size);
}

static void
print_transfer(const struct px_ref_transfer *transfer, unsigned groups)
{
   if (groups & PX_GROUP(COLOR_SCALE)) {
      print_floats("scale", transfer->scale, 4);
      print_floats("bias", transfer->bias, 4);
   }
   if (groups & PX_GROUP(COLOR_MAPS))
      print_map_sizes("colour maps", transfer->color_maps);
   if (groups & PX_GROUP(PALETTE))
      print_map_sizes("index maps", transfer->index_maps);
   if (groups & PX_GROUP(DEPTH_SCALE)) {
      printf("  depth scale %.9g, bias %.9g\n", transfer->depth_scale,
             transfer->depth_bias);
   }
   if (groups & PX_GROUP(INDEX_SHIFT)) {
      printf("  index shift %d, offset %d\n", transfer->index_shift,
             transfer->index_offset);
   }
   if (groups & PX_GROUP(STENCIL_MAP))
      printf("  stencil map of %d entries\n", transfer->stencil_map.size);
}

static void
print_combiner(const char *label, const struct px_ref_combiner *combiner)
{
   printf("    %s: %d x %s of", label, combiner->scale,
          px_gl_name(combiner->function));
   for (int n = 0; n < 4; n++) {
      printf(" %s.%s", px_gl_name(combiner->sources[n]),
             px_gl_name(combiner->operands[n]));
   }
   printf("\n");
}

static void
print_texture(const struct px_ref_state *state, int unit)
{
   const struct px_ref_texture *t = &state->textures[unit];

   printf("  unit %d: %s of a %dx%dx%d %s %s, base level %d, min lod %d, "
          "mag %s, min %s\n",
          unit, px_gl_name(t->env_mode), t->size[0], t->size[1], t->size[2],
          px_gl_name(t->base_format), px_gl_name(t->target), t->base_level,
          t->min_lod, px_gl_name(t->mag_filter), px_gl_name(t->min_filter));
   print_names("  wrap", t->wrap, 3);
   print_floats("  at", state->raster.texcoords[unit], 4);
   if (t->env_mode == GL_COMBINE || t->env_mode == GL_COMBINE4_NV) {
      print_combiner("RGB", &t->rgb);
      print_combiner("alpha", &t->alpha);
   }
}

static void
print_shading(const struct px_ref_state *state)
{
   for (int unit = 0; unit < PX_REF_TEXTURE_UNITS; unit++) {
      if (state->textures[unit].target)
         print_texture(state, unit);
   }
   if (state->color_sum)
      print_floats("colour sum with", state->raster.secondary_color, 3);
   if (state->fog.mode) {
      printf("  fog %s, density %.9g, from %.9g to %.9g, at %.9g\n",
             px_gl_name(state->fog.mode), state->fog.density, state->fog.start,
             state->fog.end, state->raster.distance);
   }
}

static void
print_tests(const struct px_ref_state *state, unsigned groups)
{
   if (state->scissor.enabled) {
      printf("  scissor %dx%d at (%d, %d)\n", state->scissor.width,
             state->scissor.height, state->scissor.x, state->scissor.y);
   }
   if (groups & PX_GROUP(MULTISAMPLE)) {
      printf("  multisample %d, alpha to coverage %d, to one %d, coverage %d "
             "(%.9g, invert %d), mask %d (%x)\n",
             state->multisample.enabled, state->multisample.alpha_to_coverage,
             state->multisample.alpha_to_one, state->multisample.coverage,
             state->multisample.coverage_value,
             state->multisample.coverage_invert, state->multisample.masked,
             state->multisample.mask & 0xf);
   }
   if (state->alpha.func) {
      printf("  alpha test %s %.9g\n", px_gl_name(state->alpha.func),
             state->alpha.reference);
   }
   if (state->stencil.func) {
      printf("  stencil test %s %d, mask %02x, ops %s %s %s\n",
             px_gl_name(state->stencil.func), state->stencil.reference,
             state->stencil.value_mask & 0xff, px_gl_name(state->stencil.fail),
             px_gl_name(state->stencil.depth_fail),
             px_gl_name(state->stencil.pass));
   }
   if (state->depth_func)
      print_names("depth test", &state->depth_func, 1);
}

static bool
same_blend(const struct px_ref_blend *a, const struct px_ref_blend *b)
{
   bool same = a->enabled == b->enabled;

   for (int part = 0; part < 2; part++) {
      same &= a->equation[part] == b->equation[part] &&
              a->source[part] == b->source[part] &&
              a->destination[part] == b->destination[part];
   }
   return same;
}

static void
print_writing(const struct px_ref_state *state, unsigned groups)
{
   for (int buffer = 0; buffer < PX_REF_COLOR_BUFFERS; buffer++) {
      const struct px_ref_blend *b = &state->blend[buffer];

      if (buffer && same_blend(b, b - 1))
         continue;
      if (!b->enabled && buffer) {
         printf("  blend from buffer %d: off\n", buffer);
      } else if (b->enabled) {
         printf("  blend from buffer %d: %s(%s, %s), alpha %s(%s, %s)\n",
                buffer, px_gl_name(b->equation[0]), px_gl_name(b->source[0]),
                px_gl_name(b->destination[0]), px_gl_name(b->equation[1]),
                px_gl_name(b->source[1]), px_gl_name(b->destination[1]));
      }
   }
   if (groups & PX_GROUP(BLEND))
      print_floats("blend colour", state->blend_color, 4);
   if (state->logic_op)
      print_names("logic op", &state->logic_op, 1);
   if (state->framebuffer_srgb)
      printf("  FRAMEBUFFER_SRGB\n");
   if (groups & PX_GROUP(MASKS)) {
      printf("  masks: colour %x %x %x %x (red is 1), depth %d, stencil %02x\n",
             state->color_masks[0], state->color_masks[1],
             state->color_masks[2], state->color_masks[3], state->depth_mask,
             state->stencil_mask & 0xff);
   }
}

static const char *
clamp_name(GLenum mode)
{
   if (mode == GL_FIXED_ONLY)
      return px_gl_name(mode);
   return mode ? "always" : "never";
}

void
px_state_print(const struct px_ref_state *state, unsigned groups)
{
   const struct px_ref_store *store = &state->store;

   printf("  alignment %d, row length %d, skip %d pixels and %d rows%s%s%s\n",
          store->alignment, store->row_length, store->skip_pixels,
          store->skip_rows, store->swap_bytes ? ", SWAP_BYTES" : "",
          store->lsb_first ? ", LSB_FIRST" : "",
          store->invert ? ", PACK_INVERT" : "");
   if (store->image_height || store->skip_images)
      printf("  image height %d, skip %d images\n", store->image_height,
             store->skip_images);
   print_transfer(&state->transfer, groups);
   print_floats(state->raster.valid ? "raster position" : "invalid position",
                state->raster.position, 3);
   print_floats("raster colour", state->raster.color, 4);
   if (groups & PX_GROUP(ZOOM))
      print_floats("zoom", state->zoom, 2);
   if (groups & PX_GROUP(CLAMP)) {
      printf("  clamp fragments %s, reads %s\n",
             clamp_name(state->clamp_fragment), clamp_name(state->clamp_read));
   }
   print_shading(state);
   print_tests(state, groups);
   print_writing(state, groups);
}
