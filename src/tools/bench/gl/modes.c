/* SPDX-License-Identifier: MIT */

#include "modes.h"

#include "programs.h"
#include "support/support.h"

#define MAP_SIZE 256

static void
set_storage(const struct px_stage *stage)
{
   const struct px_workload *workload = &stage->workload;
   const struct {
      GLenum unpack, pack;
      int value;
   } settings[] = {
      {GL_UNPACK_ALIGNMENT, GL_PACK_ALIGNMENT, workload->alignment},
      {GL_UNPACK_ROW_LENGTH, GL_PACK_ROW_LENGTH, stage->shape.row_length},
      {GL_UNPACK_SKIP_PIXELS, GL_PACK_SKIP_PIXELS, stage->shape.skip_pixels},
      {GL_UNPACK_SKIP_ROWS, GL_PACK_SKIP_ROWS, stage->shape.skip_rows},
      {GL_UNPACK_SWAP_BYTES, GL_PACK_SWAP_BYTES,
       !!(workload->modes & PX_SWAP_BYTES)},
      {GL_UNPACK_LSB_FIRST, GL_PACK_LSB_FIRST,
       !!(workload->modes & PX_LSB_FIRST)},
   };

   for (int i = 0; i < PX_COUNT(settings); i++) {
      glPixelStorei(settings[i].unpack, settings[i].value);
      glPixelStorei(settings[i].pack, settings[i].value);
   }
}

static const struct {
   enum px_mode mode;
   GLenum name;
   float value;
} transfers[] = {
   {PX_SCALE_BIAS, GL_RED_SCALE, 0.8f},
   {PX_SCALE_BIAS, GL_RED_BIAS, 0.1f},
   {PX_SCALE_BIAS, GL_GREEN_SCALE, 1.2f},
   {PX_SCALE_BIAS, GL_GREEN_BIAS, -0.05f},
   {PX_SCALE_BIAS, GL_BLUE_SCALE, 0.6f},
   {PX_SCALE_BIAS, GL_BLUE_BIAS, 0.3f},
   {PX_SCALE_BIAS, GL_ALPHA_SCALE, 0.9f},
   {PX_SCALE_BIAS, GL_ALPHA_BIAS, 0.05f},
   {PX_LEVEL_WINDOW, GL_RED_SCALE, 2.5f},
   {PX_LEVEL_WINDOW, GL_RED_BIAS, -0.75f},
   {PX_LEVEL_WINDOW, GL_GREEN_SCALE, 2.5f},
   {PX_LEVEL_WINDOW, GL_GREEN_BIAS, -0.75f},
   {PX_LEVEL_WINDOW, GL_BLUE_SCALE, 2.5f},
   {PX_LEVEL_WINDOW, GL_BLUE_BIAS, -0.75f},
   {PX_NTSC, GL_RED_SCALE, 0.299f},
   {PX_NTSC, GL_GREEN_SCALE, 0.587f},
   {PX_NTSC, GL_BLUE_SCALE, 0.114f},
   {PX_COLOR_MAPS, GL_MAP_COLOR, 1},
   {PX_SHIFT_OFFSET, GL_INDEX_SHIFT, 1},
   {PX_SHIFT_OFFSET, GL_INDEX_OFFSET, 3},
   {PX_STENCIL_MAP, GL_MAP_STENCIL, 1},
   {PX_DEPTH_SCALE_BIAS, GL_DEPTH_SCALE, 0.8f},
   {PX_DEPTH_SCALE_BIAS, GL_DEPTH_BIAS, 0.1f},
};

/* An odd multiplier permutes the entries, so a mapped picture stays random. */
static void
set_map(GLenum map, float unit)
{
   float entries[MAP_SIZE];

   for (unsigned i = 0; i < MAP_SIZE; i++)
      entries[i] = (float)((i * (2 * map + 1) + map) % MAP_SIZE) * unit;
   glPixelMapfv(map, MAP_SIZE, entries);
}

static void
set_transfer(const struct px_workload *workload)
{
   for (int i = 0; i < PX_COUNT(transfers); i++) {
      if (workload->modes & transfers[i].mode)
         glPixelTransferf(transfers[i].name, transfers[i].value);
   }
   for (int channel = 0; channel < 4; channel++) {
      if (workload->modes & PX_COLOR_MAPS)
         set_map(GL_PIXEL_MAP_R_TO_R + channel, 1.0f / 255);
      if (workload->format == GL_COLOR_INDEX && workload->action == PX_DRAW)
         set_map(GL_PIXEL_MAP_I_TO_R + channel, 1.0f / 255);
   }
   if (workload->modes & PX_STENCIL_MAP)
      set_map(GL_PIXEL_MAP_S_TO_S, 1);
}

static void
set_texture(void)
{
   static const uint8_t texel[4] = {250, 200, 150, 240};

   glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                texel);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
}

static void
set_fragment_state(const struct px_workload *workload)
{
   static const struct {
      unsigned modes;
      GLenum capability;
   } switches[] = {
      {PX_ANY_BLEND, GL_BLEND},
      {PX_LOGIC_OP, GL_COLOR_LOGIC_OP},
      {PX_ALPHA_TEST, GL_ALPHA_TEST},
      {PX_DEPTH_TEST, GL_DEPTH_TEST},
      {PX_STENCIL_TEST, GL_STENCIL_TEST},
      {PX_SCISSOR, GL_SCISSOR_TEST},
      {PX_FOG, GL_FOG},
      {PX_TEXTURE, GL_TEXTURE_2D},
   };
   const unsigned modes = workload->modes;
   const struct px_box box = px_scissor_box(workload);

   for (int i = 0; i < PX_COUNT(switches); i++) {
      if (modes & switches[i].modes)
         glEnable(switches[i].capability);
   }

   /* Without their switches, these do nothing. */
   glBlendFunc(modes & PX_BLEND_PREMULTIPLIED ? GL_ONE : GL_SRC_ALPHA,
               modes & PX_BLEND_ADD ? GL_ONE : GL_ONE_MINUS_SRC_ALPHA);
   glLogicOp(GL_XOR);
   glAlphaFunc(GL_GREATER, 0.5f);
   glDepthFunc(GL_LEQUAL);
   /* Nearly all of a random stencil buffer passes this, time after time. */
   glStencilFunc(GL_NOTEQUAL, 0, 0xff);
   glStencilOp(GL_KEEP, GL_KEEP, GL_INVERT);
   glScissor(box.x, box.y, box.width, box.height);
   glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD);
   glFogCoordf(0.3f);

   if (modes & PX_BLEND_SEPARATE) {
      glBlendColor(0.9f, 0.6f, 0.3f, 0.5f);
      glBlendFuncSeparate(GL_CONSTANT_COLOR, GL_ONE_MINUS_SRC_COLOR, GL_ONE,
                          GL_DST_ALPHA);
      glBlendEquationSeparate(GL_FUNC_ADD, GL_FUNC_SUBTRACT);
   }
   if (modes & PX_COLOR_MASK)
      glColorMask(GL_TRUE, GL_FALSE, GL_TRUE, GL_TRUE);
   if (modes & PX_ALPHA_ONLY)
      glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_TRUE);
   if (modes & PX_RGB_ONLY)
      glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_FALSE);
   if (modes & PX_STENCIL_MASK)
      glStencilMask(0x3c);
   if (modes & PX_TEXTURE)
      set_texture();
   if (modes & PX_SHADER) {
      px_use_program(
         NULL, "void main() { gl_FragColor = gl_Color.bgra * 0.75 + 0.125; }");
   }
}

void
px_set_modes(const struct px_stage *stage)
{
   /* First, since storage and transfer modes would apply to its texture. */
   set_fragment_state(&stage->workload);
   set_transfer(&stage->workload);
   set_storage(stage);
   glPixelZoom(stage->workload.zoom_x, stage->workload.zoom_y);
}
