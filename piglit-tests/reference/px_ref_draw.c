/* SPDX-License-Identifier: MIT */

/* glDrawPixels, glCopyPixels and glBitmap, seen from the framebuffer: which
 * group of the image, if any, does each pixel get?
 */

#include <math.h>

#include "px_ref_private.h"

struct drawing {
   const struct px_ref_trial *trial;
   struct px_ref_layout layout;
   struct px_ref_shading shading;
};

/* The column (axis 0) or row (axis 1) of the image over a pixel, or -1. */
static int
image_coordinate(const struct px_ref_trial *trial, int axis, int pixel)
{
   const struct px_ref_call *call = trial->call;
   const float position = trial->state->raster.position[axis];
   const double zoom = trial->state->zoom[axis];
   double n = -1;

   if (call->command == PX_REF_BITMAP) {
      /* The nudge rescues a position that fell just short of a whole number. */
      const float nudged = position + 0.0001f;
      const float corner = nudged - call->origin[axis];
      n = pixel - (double)floorf(corner);
   } else if (zoom != 0) {
      /* A cell owns its left or bottom edge: in a mirrored image, its far one.
       */
      const double cells = (pixel + 0.5 - position) / zoom;
      n = zoom > 0 ? floor(cells) : ceil(cells) - 1;
   }
   return n >= 0 && n < (axis ? call->height : call->width) ? (int)n : -1;
}

static bool
is_scissored(const struct px_ref_state *state, int x, int y)
{
   const int64_t right = (int64_t)x - state->scissor.x;
   const int64_t up = (int64_t)y - state->scissor.y;

   return state->scissor.enabled &&
          (right < 0 || right >= state->scissor.width || up < 0 ||
           up >= state->scissor.height);
}

/* NV_copy_depth_to_color: the three bytes of a 24-bit depth, then stencil. */
static void
color_from_depth_stencil(struct px_ref_group *group, bool bgra)
{
   const struct px_ref_value depth = px_ref_encode(
      px_ref_clamp(group->depth, 0, 1), PX_REF_UNORM, 24, PX_REF_NEAREST);

   for (int byte = 0; byte < 3; byte++) {
      const uint32_t lo = (uint32_t)depth.lo >> 8 * byte;
      const uint32_t hi = (uint32_t)depth.hi >> 8 * byte;
      struct px_ref_value v = {0, 1};

      if (lo >> 8 == hi >> 8)
         v = (struct px_ref_value){lo % 256 / 255.0, hi % 256 / 255.0,
                                   lo == hi ? 8 : 0};

      /* Either end of a range is a quotient that a float has to round. */
      if (v.lo != v.hi)
         v = px_ref_widen(v, PX_REF_FLOAT_ERROR);
      group->color[bgra ? byte : 2 - byte] = v;
   }
   group->color[3] = px_ref_decode(group->index % 256, PX_REF_UNORM, 8);
}

static bool
copied_group(const struct px_ref_trial *trial, int column, int row,
             struct px_ref_group *group)
{
   const struct px_ref_framebuffer *source = trial->read;
   const GLenum type = trial->call->format;
   const int64_t x = (int64_t)trial->call->x + column;
   const int64_t y = (int64_t)trial->call->y + row;

   if (x < 0 || y < 0 || x >= source->width || y >= source->height)
      return false;

   *group = (struct px_ref_group){0};
   if (type != GL_COLOR) {
      px_ref_fetch_depth_stencil(source, (int)x, (int)y, group);
      if (type == GL_DEPTH_STENCIL_TO_RGBA_NV ||
          type == GL_DEPTH_STENCIL_TO_BGRA_NV)
         color_from_depth_stencil(group, type == GL_DEPTH_STENCIL_TO_BGRA_NV);
      return true;
   }

   if (source->holds_indices)
      group->index = px_ref_fetch_index(source->read, (int)x, (int)y);
   else if (source->read->format.srgb && trial->state->framebuffer_srgb)
      px_ref_fetch_linear_color(source->read, (int)x, (int)y, group->color);
   else
      px_ref_fetch_color(source->read, (int)x, (int)y, group->color);
   return true;
}

static void
transfer_depth_stencil(const struct px_ref_trial *trial,
                       struct px_ref_group *group)
{
   const struct px_ref_surface *depth = trial->draw->depth;

   px_ref_transfer_depth_stencil(&trial->state->transfer,
                                 depth ? depth->format.kind : PX_REF_FLOAT,
                                 depth ? depth->format.bits[0] : 32, group);
}

/* Takes a group of the image as far as the fragment tests. */
static enum px_ref_path
process(const struct drawing *drawing, struct px_ref_group *group)
{
   const struct px_ref_trial *trial = drawing->trial;
   const struct px_ref_state *state = trial->state;
   const GLenum format = trial->call->format;
   const bool is_bitmap = trial->call->command == PX_REF_BITMAP;
   const bool is_depth = format == GL_DEPTH_COMPONENT || format == GL_DEPTH;
   const bool is_stencil = format == GL_STENCIL_INDEX || format == GL_STENCIL;

   if (is_bitmap && !group->index)
      return PX_REF_PATH_NOTHING;

   if (is_depth || is_stencil || format == GL_DEPTH_STENCIL) {
      transfer_depth_stencil(trial, group);
      if (!is_depth)
         return is_stencil ? PX_REF_PATH_STENCIL : PX_REF_PATH_DEPTH_STENCIL;
   } else {
      group->depth =
         px_ref_clamp(px_ref_exactly(state->raster.position[2]), 0, 1);
   }

   /* An index is neither textured nor fogged. */
   if (trial->draw->holds_indices) {
      if (is_bitmap || is_depth)
         group->index = (uint32_t)lrintf(state->raster.index);
      else
         px_ref_transfer_index(&state->transfer, group);
      group->color[0] = px_ref_exactly(group->index % 256);
      return PX_REF_PATH_FRAGMENT;
   }

   if (is_bitmap || is_depth) {
      for (int c = 0; c < 4; c++)
         group->color[c] = px_ref_exactly(state->raster.color[c]);
   } else if (format == GL_COLOR_INDEX) {
      px_ref_look_up_index(&state->transfer, group);
   } else {
      px_ref_transfer_color(&state->transfer, PX_REF_FLOAT_ERROR, group->color);
   }
   px_ref_shade(&drawing->shading, group->color);
   return PX_REF_PATH_FRAGMENT;
}

static enum px_ref_path
rasterize(const struct drawing *drawing, int x, int y,
          struct px_ref_group *group)
{
   const struct px_ref_trial *trial = drawing->trial;
   const int column = image_coordinate(trial, 0, x);
   const int row = image_coordinate(trial, 1, y);

   if (!trial->state->raster.valid || column < 0 || row < 0 ||
       is_scissored(trial->state, x, y))
      return PX_REF_PATH_NOTHING;

   if (trial->call->command != PX_REF_COPY) {
      *group = px_ref_unpack(
         &drawing->layout, trial->memory.before + trial->memory.image_offset_B,
         column, row);
   } else if (!copied_group(trial, column, row, group)) {
      return PX_REF_PATH_NOTHING;
   }
   return process(drawing, group);
}

bool
px_ref_judge_drawing(const struct px_ref_trial *trial,
                     struct px_ref_verdict *verdict)
{
   struct drawing drawing = {.trial = trial};
   struct px_ref_group group = {0};

   px_ref_layout_init(&drawing.layout, &trial->state->store, trial->call);
   px_ref_shading_init(&drawing.shading, trial);

   for (int y = 0; y < trial->draw->height; y++) {
      for (int x = 0; x < trial->draw->width; x++) {
         const enum px_ref_path path = rasterize(&drawing, x, y, &group);

         if (!px_ref_judge_pixel(trial, x, y, path, &group, verdict))
            return false;
      }
   }
   return true;
}
