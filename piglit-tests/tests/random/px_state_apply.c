/* SPDX-License-Identifier: MIT */

#include "px_state.h"

static void
set_enabled(GLenum capability, bool enabled)
{
   (enabled ? glEnable : glDisable)(capability);
}

/* The six pack names follow one another in this order, as do the unpack ones.
 */
static void
apply_store(GLenum first_name, const struct px_ref_store *store)
{
   const bool packs = first_name == GL_PACK_SWAP_BYTES;
   const int values[] = {store->swap_bytes,  store->lsb_first,
                         store->row_length,  store->skip_rows,
                         store->skip_pixels, store->alignment};

   for (size_t i = 0; i < PX_COUNT(values); i++)
      glPixelStorei(first_name + i, values[i]);
   glPixelStorei(packs ? GL_PACK_IMAGE_HEIGHT : GL_UNPACK_IMAGE_HEIGHT,
                 store->image_height);
   glPixelStorei(packs ? GL_PACK_SKIP_IMAGES : GL_UNPACK_SKIP_IMAGES,
                 store->skip_images);
}

static void
apply_stores(const struct px_ref_store *store, enum px_ref_command command)
{
   struct px_ref_store other = *store;

   other.row_length *= 2;
   other.image_height *= 2;
   other.skip_images *= 2;
   other.skip_rows = store->skip_pixels;
   other.skip_pixels = store->skip_rows;
   other.swap_bytes = store->lsb_first;
   other.lsb_first = store->swap_bytes;
   apply_store(GL_PACK_SWAP_BYTES, command == PX_REF_READ ? store : &other);
   apply_store(GL_UNPACK_SWAP_BYTES, command == PX_REF_READ ? &other : store);
   glPixelStorei(GL_PACK_INVERT_MESA, store->invert);
}

static void
apply_maps(GLenum first_name, const struct px_ref_map *maps, int count)
{
   for (int i = 0; i < count; i++)
      glPixelMapfv(first_name + i, maps[i].size, maps[i].entries);
}

static void
apply_transfer(const struct px_ref_transfer *transfer, unsigned groups)
{
   static const GLenum names[4][2] = {{GL_RED_SCALE, GL_RED_BIAS},
                                      {GL_GREEN_SCALE, GL_GREEN_BIAS},
                                      {GL_BLUE_SCALE, GL_BLUE_BIAS},
                                      {GL_ALPHA_SCALE, GL_ALPHA_BIAS}};

   for (int c = 0; c < 4 && groups & PX_GROUP(COLOR_SCALE); c++) {
      glPixelTransferf(names[c][0], transfer->scale[c]);
      glPixelTransferf(names[c][1], transfer->bias[c]);
   }
   if (groups & PX_GROUP(COLOR_MAPS)) {
      glPixelTransferi(GL_MAP_COLOR, transfer->map_color);
      apply_maps(GL_PIXEL_MAP_R_TO_R, transfer->color_maps, 4);
   }
   if (groups & PX_GROUP(PALETTE))
      apply_maps(GL_PIXEL_MAP_I_TO_R, transfer->index_maps, 4);
   if (groups & PX_GROUP(DEPTH_SCALE)) {
      glPixelTransferf(GL_DEPTH_SCALE, transfer->depth_scale);
      glPixelTransferf(GL_DEPTH_BIAS, transfer->depth_bias);
   }
   if (groups & PX_GROUP(INDEX_SHIFT)) {
      glPixelTransferi(GL_INDEX_SHIFT, transfer->index_shift);
      glPixelTransferi(GL_INDEX_OFFSET, transfer->index_offset);
   }
   if (groups & PX_GROUP(STENCIL_MAP)) {
      glPixelTransferi(GL_MAP_STENCIL, transfer->map_stencil);
      apply_maps(GL_PIXEL_MAP_S_TO_S, &transfer->stencil_map, 1);
   }
}

/* Whatever storage modes and transfer the pixel calls have must not apply. */
static void
upload_texture(const struct px_ref_texture *texture)
{
   const GLenum target = texture->target, format = texture->base_format;
   const bool cube = target == GL_TEXTURE_CUBE_MAP;
   struct px_ref_state plain;

   glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
   glPushAttrib(GL_PIXEL_MODE_BIT);
   px_ref_state_init(&plain);
   plain.store.row_length = plain.store.image_height = PX_REF_TEXTURE_SIZE;
   apply_store(GL_UNPACK_SWAP_BYTES, &plain.store);
   apply_transfer(&plain.transfer, PX_GROUP(COLOR_SCALE));
   glPixelTransferi(GL_MAP_COLOR, GL_FALSE);

   for (int level = 0; level < 2 - (target == GL_TEXTURE_RECTANGLE); level++) {
      const int width = texture->size[0] >> level;
      const int height = texture->size[1] >> level;

      for (int face = 0; face < (cube ? 6 : 1); face++) {
         const void *texels = texture->texels[level][face];

         if (target == GL_TEXTURE_1D) {
            glTexImage1D(target, level, (GLint)format, width, 0, GL_RGBA,
                         GL_UNSIGNED_BYTE, texels);
         } else if (target == GL_TEXTURE_3D) {
            glTexImage3D(target, level, (GLint)format, width, height,
                         texture->size[2] >> level, 0, GL_RGBA,
                         GL_UNSIGNED_BYTE, texels);
         } else {
            glTexImage2D(cube ? (GLenum)(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face)
                              : target,
                         level, (GLint)format, width, height, 0, GL_RGBA,
                         GL_UNSIGNED_BYTE, texels);
         }
      }
   }
   glPopAttrib();
   glPopClientAttrib();
}

static void
apply_sampler(const struct px_ref_texture *texture)
{
   const GLenum target = texture->target;
   const GLenum parameters[][2] = {
      {GL_TEXTURE_WRAP_S, texture->wrap[0]},
      {GL_TEXTURE_WRAP_T, texture->wrap[1]},
      {GL_TEXTURE_WRAP_R, texture->wrap[2]},
      {GL_TEXTURE_MAG_FILTER, texture->mag_filter},
      {GL_TEXTURE_MIN_FILTER, texture->min_filter},
      {GL_TEXTURE_BASE_LEVEL, texture->base_level},
      {GL_TEXTURE_MAX_LEVEL, target != GL_TEXTURE_RECTANGLE},
   };

   for (size_t i = 0; i < PX_COUNT(parameters); i++)
      glTexParameteri(target, parameters[i][0], (GLint)parameters[i][1]);
   glTexParameterf(target, GL_TEXTURE_MIN_LOD, texture->min_lod ? 1 : -1000);
   glTexParameterfv(target, GL_TEXTURE_BORDER_COLOR, texture->border);
}

static void
set_environment(GLenum name, GLenum value)
{
   glTexEnvi(GL_TEXTURE_ENV, name, (GLint)value);
}

static void
apply_environment(const struct px_ref_texture *texture)
{
   set_environment(GL_TEXTURE_ENV_MODE, texture->env_mode);
   glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, texture->env_color);
   set_environment(GL_COMBINE_RGB, texture->rgb.function);
   set_environment(GL_COMBINE_ALPHA, texture->alpha.function);
   set_environment(GL_RGB_SCALE, texture->rgb.scale);
   set_environment(GL_ALPHA_SCALE, texture->alpha.scale);
   for (int n = 0; n < 4; n++) {
      set_environment(GL_SOURCE0_RGB + n, texture->rgb.sources[n]);
      set_environment(GL_OPERAND0_RGB + n, texture->rgb.operands[n]);
      set_environment(GL_SOURCE0_ALPHA + n, texture->alpha.sources[n]);
      set_environment(GL_OPERAND0_ALPHA + n, texture->alpha.operands[n]);
   }
}

/* Far above the few names that glCreateTextures has out at any time. */
static GLuint
texture_name(int unit)
{
   return 0x1000 + unit;
}

static void
apply_textures(const struct px_ref_state *state)
{
   static const GLenum targets[] = {GL_TEXTURE_1D, GL_TEXTURE_2D, GL_TEXTURE_3D,
                                    GL_TEXTURE_RECTANGLE, GL_TEXTURE_CUBE_MAP};

   for (int unit = PX_REF_TEXTURE_UNITS - 1; unit >= 0; unit--) {
      const struct px_ref_texture *texture = &state->textures[unit];
      const GLuint name = texture_name(unit);

      glActiveTexture(GL_TEXTURE0 + unit);
      glDeleteTextures(1, &name);
      for (size_t i = 0; i < PX_COUNT(targets); i++)
         set_enabled(targets[i], targets[i] == texture->target);
      if (texture->target) {
         glBindTexture(texture->target, name);
         upload_texture(texture);
         apply_sampler(texture);
         apply_environment(texture);
      }
   }
}

static void
apply_fog(const struct px_ref_state *state)
{
   set_enabled(GL_FOG, state->fog.mode);
   if (state->fog.mode) {
      glFogi(GL_FOG_MODE, (GLint)state->fog.mode);
      glFogfv(GL_FOG_COLOR, state->fog.color);
      glFogf(GL_FOG_DENSITY, state->fog.density);
      glFogf(GL_FOG_START, state->fog.start);
      glFogf(GL_FOG_END, state->fog.end);
   }
}

static void
apply_multisample(const struct px_ref_state *state)
{
   set_enabled(GL_MULTISAMPLE, state->multisample.enabled);
   set_enabled(GL_SAMPLE_ALPHA_TO_COVERAGE,
               state->multisample.alpha_to_coverage);
   set_enabled(GL_SAMPLE_ALPHA_TO_ONE, state->multisample.alpha_to_one);
   set_enabled(GL_SAMPLE_COVERAGE, state->multisample.coverage);
   set_enabled(GL_SAMPLE_MASK, state->multisample.masked);
   glSampleCoverage(state->multisample.coverage_value,
                    state->multisample.coverage_invert);
   glSampleMaski(0, state->multisample.mask);
}

/* The back face gets a test that would show if it were used. */
static void
apply_tests(const struct px_ref_state *state, unsigned groups)
{
   if (groups & PX_GROUP(SCISSOR)) {
      set_enabled(GL_SCISSOR_TEST, state->scissor.enabled);
      glScissor(state->scissor.x, state->scissor.y, state->scissor.width,
                state->scissor.height);
   }
   if (groups & PX_GROUP(ALPHA)) {
      set_enabled(GL_ALPHA_TEST, state->alpha.func);
      glAlphaFunc(state->alpha.func ? state->alpha.func : GL_NEVER,
                  state->alpha.reference);
   }
   if (groups & PX_GROUP(STENCIL))
      set_enabled(GL_STENCIL_TEST, state->stencil.func);
   if (groups & PX_GROUP(STENCIL) && state->stencil.func) {
      glStencilFuncSeparate(GL_FRONT, state->stencil.func,
                            state->stencil.reference,
                            state->stencil.value_mask);
      glStencilOpSeparate(GL_FRONT, state->stencil.fail,
                          state->stencil.depth_fail, state->stencil.pass);
      glStencilFuncSeparate(GL_BACK, GL_NEVER, 0, 0);
   }
   if (groups & PX_GROUP(DEPTH)) {
      set_enabled(GL_DEPTH_TEST, state->depth_func);
      glDepthFunc(state->depth_func ? state->depth_func : GL_LESS);
   }
}

/* Mesa takes a different path once any buffer has a function of its own. */
static void
apply_blend(const struct px_ref_state *state)
{
   const struct px_ref_blend *first = &state->blend[0];

   set_enabled(GL_BLEND, first->enabled);
   glBlendEquationSeparate(first->equation[0], first->equation[1]);
   glBlendFuncSeparate(first->source[0], first->destination[0],
                       first->source[1], first->destination[1]);
   for (int buffer = 1; buffer < PX_REF_COLOR_BUFFERS; buffer++) {
      const struct px_ref_blend *blend = &state->blend[buffer];

      (blend->enabled ? glEnablei : glDisablei)(GL_BLEND, buffer);
      if (memcmp(blend->equation, first->equation, sizeof(first->equation)) !=
          0)
         glBlendEquationSeparatei(buffer, blend->equation[0],
                                  blend->equation[1]);
      if (memcmp(blend->source, first->source, sizeof(first->source)) != 0 ||
          memcmp(blend->destination, first->destination,
                 sizeof(first->destination)) != 0) {
         glBlendFuncSeparatei(buffer, blend->source[0], blend->destination[0],
                              blend->source[1], blend->destination[1]);
      }
   }
   glBlendColor(state->blend_color[0], state->blend_color[1],
                state->blend_color[2], state->blend_color[3]);
}

static void
apply_masks(const struct px_ref_state *state)
{
   for (int buffer = 0; buffer < PX_REF_COLOR_BUFFERS; buffer++) {
      const unsigned mask = state->color_masks[buffer];

      glColorMaski(buffer, mask & 1, mask >> 1 & 1, mask >> 2 & 1,
                   mask >> 3 & 1);
   }
   glDepthMask(state->depth_mask);
   glStencilMask(state->stencil_mask);
}

static void
set_current(const struct px_ref_raster *raster)
{
   glColor4fv(raster->color);
   glSecondaryColor3fv(raster->secondary_color);
   glFogCoordf(raster->distance);
   for (int unit = 0; unit < PX_REF_TEXTURE_UNITS; unit++)
      glMultiTexCoord4fv(GL_TEXTURE0 + unit, raster->texcoords[unit]);
}

/* Afterwards the current vertex state is unlike the raster state. */
static void
apply_raster(const struct px_ref_raster *raster)
{
   static const struct px_ref_raster decoy = {
      .color = {1, 0, 1, 0.5f},
      .secondary_color = {0, 1, 0},
      .distance = 100,
      .texcoords = {{0, 0, 0, 1}, {0, 0, 0, 1}, {0, 0, 0, 1}},
   };

   glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
   set_current(raster);
   glWindowPos3fv(raster->position);
   if (!raster->valid)
      glRasterPos2f(2, 0);
   set_current(&decoy);
}

void
px_state_apply(const struct px_ref_state *state, unsigned groups,
               enum px_ref_command command)
{
   if (groups & PX_GROUP(TEXTURES))
      apply_textures(state);
   if (groups & PX_GROUP(STORE))
      apply_stores(&state->store, command);
   apply_transfer(&state->transfer, groups);
   if (groups & PX_GROUP(ZOOM))
      glPixelZoom(state->zoom[0], state->zoom[1]);
   if (groups & PX_GROUP(CLAMP)) {
      glClampColor(GL_CLAMP_FRAGMENT_COLOR, state->clamp_fragment);
      glClampColor(GL_CLAMP_READ_COLOR, state->clamp_read);
   }
   if (groups & PX_GROUP(COLOR_SUM))
      set_enabled(GL_COLOR_SUM, state->color_sum);
   if (groups & PX_GROUP(FOG))
      apply_fog(state);
   if (groups & PX_GROUP(MULTISAMPLE))
      apply_multisample(state);
   apply_tests(state, groups);
   if (groups & PX_GROUP(BLEND))
      apply_blend(state);
   if (groups & PX_GROUP(LOGIC_OP)) {
      set_enabled(GL_COLOR_LOGIC_OP, state->logic_op);
      glLogicOp(state->logic_op ? state->logic_op : GL_XOR);
   }
   if (groups & PX_GROUP(SRGB))
      set_enabled(GL_FRAMEBUFFER_SRGB, state->framebuffer_srgb);
   if (groups & PX_GROUP(MASKS))
      apply_masks(state);
   if (groups & PX_GROUP(RASTER))
      apply_raster(&state->raster);
}
