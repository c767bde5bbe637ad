/* SPDX-License-Identifier: MIT */

/* Storing into a texture image or the polygon stipple, from client memory or
 * from the read framebuffer: what may each texel hold afterwards?
 */

#include <stdio.h>

#include "px_ref_private.h"

struct texel {
   const struct px_ref_trial *trial;
   int x, row;
   struct px_ref_verdict *verdict;
};

/* Returns false for a texel that the call gives nothing. */
static bool
incoming_group(const struct texel *texel, const struct px_ref_layout *layout,
               struct px_ref_group *group)
{
   const struct px_ref_trial *trial = texel->trial;
   const struct px_ref_call *call = trial->call;
   const int rows = trial->draw->slice_height;
   const int column = texel->x - call->offset[0];
   const int row = texel->row % rows - call->offset[1];
   const int slice = texel->row / rows - call->offset[2];

   if (column < 0 || column >= call->width || row < 0 || row >= call->height ||
       slice < 0 || slice >= px_ref_slice_count(call))
      return false;

   if (call->command == PX_REF_DRAW) {
      *group = px_ref_unpack(
         layout, trial->memory.before + trial->memory.image_offset_B, column,
         px_ref_first_row(&trial->state->store, call, slice) + row);
      return true;
   }

   const int x = call->x + column, y = call->y + row;
   if (x < 0 || y < 0 || x >= trial->read->width || y >= trial->read->height)
      return false;

   *group = (struct px_ref_group){0};
   if (trial->draw->draw[0])
      px_ref_fetch_color(trial->read->read, x, y, group->color);
   else
      px_ref_fetch_depth_stencil(trial->read, x, y, group);
   return true;
}

/* Without an expectation, the number must be as it was. */
static bool
number_is_right(const struct texel *texel, const struct px_ref_surface *surface,
                char meaning, int channel, const struct px_ref_value *expected)
{
   const size_t i =
      px_ref_sample_index(surface, texel->x, texel->row, 0) + channel;
   const struct px_ref_value allowed =
      expected ? *expected : px_ref_exactly(surface->before[i]);

   if (px_ref_holds(allowed, surface->after[i]) ||
       (!expected && texel->trial->call->replaces_image))
      return true;

   snprintf(texel->verdict->fault, sizeof(texel->verdict->fault),
            "%c of (%d, %d) in slice %d: was %.10g, is %.10g, should be %.10g "
            "to %.10g",
            meaning, texel->x, texel->row % texel->trial->draw->slice_height,
            texel->row / texel->trial->draw->slice_height, surface->before[i],
            surface->after[i], allowed.lo, allowed.hi);
   return false;
}

/* Luminance and intensity are the red of the group, never a sum. */
static bool
color_is_right(const struct texel *texel, struct px_ref_group *group)
{
   const struct px_ref_trial *trial = texel->trial;
   const struct px_ref_surface *surface = trial->draw->draw[0];
   const struct px_ref_format *format = &surface->format;
   const bool shared_exponent =
      format->kind == PX_REF_FLOAT && format->bits[0] == 9;

   if (group && trial->call->format == GL_COLOR_INDEX) {
      px_ref_look_up_index(&trial->state->transfer, group);
   } else if (group && !px_ref_is_integer(format->kind)) {
      px_ref_transfer_color(&trial->state->transfer, PX_REF_FLOAT_ERROR,
                            group->color);
   }
   if (group && shared_exponent)
      px_ref_encode_shared_exponent(group->color);

   for (int c = 0; c < 4; c++) {
      if (!format->bits[c])
         continue;
      if (group && !shared_exponent) {
         group->color[c] = px_ref_encode(group->color[c], format->kind,
                                         format->bits[c], trial->tolerance);
      }
      if (!number_is_right(texel, surface, "RGBA"[c], c,
                           group ? &group->color[c] : NULL))
         return false;
   }
   return true;
}

static bool
depth_and_index_are_right(const struct texel *texel, struct px_ref_group *group)
{
   const struct px_ref_trial *trial = texel->trial;
   const struct px_ref_surface *depth = trial->draw->depth;
   const struct px_ref_surface *stencil = trial->draw->stencil;
   const bool has_index = group && trial->call->format != GL_DEPTH_COMPONENT;
   struct px_ref_value z = {0}, index = {0};

   if (group && trial->call->object == PX_REF_TEXTURE) {
      px_ref_transfer_depth_stencil(&trial->state->transfer,
                                    depth ? depth->format.kind : PX_REF_FLOAT,
                                    depth ? depth->format.bits[0] : 32, group);
   }
   if (group && depth) {
      z = px_ref_encode(group->depth, depth->format.kind, depth->format.bits[0],
                        trial->tolerance);
   }
   if (group && stencil)
      index = px_ref_exactly(group->index % (1u << stencil->format.bits[0]));

   return (!depth ||
           number_is_right(texel, depth, 'D', 0, group ? &z : NULL)) &&
          (!stencil ||
           number_is_right(texel, stencil, 'I', 0, has_index ? &index : NULL));
}

bool
px_ref_judge_store(const struct px_ref_trial *trial,
                   struct px_ref_verdict *verdict)
{
   struct px_ref_layout layout;

   px_ref_layout_init(&layout, &trial->state->store, trial->call);
   for (int row = 0; row < trial->draw->height; row++) {
      for (int x = 0; x < trial->draw->width; x++) {
         const struct texel texel = {trial, x, row, verdict};
         struct px_ref_group group;
         const bool stored = incoming_group(&texel, &layout, &group);

         if (!(trial->draw->draw[0]
                  ? color_is_right
                  : depth_and_index_are_right)(&texel, stored ? &group : NULL))
            return false;
      }
   }
   return true;
}
