/* SPDX-License-Identifier: MIT */

/* Taking pixels from the framebuffer, and the pixel transfer operations. */

#include <math.h>

#include "px_ref_private.h"

/* A multisampled buffer is averaged, perhaps into a buffer of its own format.
 */
static struct px_ref_value
resolve(const struct px_ref_surface *surface, const double *stored, int channel)
{
   const enum px_ref_kind kind = surface->format.kind;
   const int bits = surface->format.bits[channel];
   double sum = 0, magnitude = 0;

   if (surface->samples == 1)
      return px_ref_decode(stored[channel], kind, bits);

   for (int s = 0; s < surface->samples; s++) {
      sum += stored[s * surface->channels + channel];
      magnitude += fabs(stored[s * surface->channels + channel]);
   }

   /* Floats are stored as their values, and each sum may round. */
   const double mean = sum / surface->samples;
   const double error = isfinite(mean) ? magnitude * 0x1p-24 : 0;
   if (kind == PX_REF_FLOAT)
      return (struct px_ref_value){mean - error, mean + error};
   return (struct px_ref_value){px_ref_decode(floor(mean), kind, bits).lo,
                                px_ref_decode(ceil(mean), kind, bits).hi};
}

void
px_ref_fetch_color(const struct px_ref_surface *surface, int x, int y,
                   struct px_ref_value color[4])
{
   const double *stored =
      surface->before + px_ref_sample_index(surface, x, y, 0);

   for (int c = 0; c < 4; c++) {
      color[c] = surface->format.bits[c] ? resolve(surface, stored, c)
                                         : px_ref_exactly(c == 3);
   }
}

/* Samples are averaged as light, so after decoding. */
void
px_ref_fetch_linear_color(const struct px_ref_surface *surface, int x, int y,
                          struct px_ref_value color[4])
{
   px_ref_fetch_color(surface, x, y, color);
   for (int c = 0; c < 3; c++) {
      struct px_ref_value mean = px_ref_exactly(0);

      for (int s = 0; s < surface->samples; s++) {
         const double stored =
            surface->before[px_ref_sample_index(surface, x, y, s) + c];
         const struct px_ref_value v =
            px_ref_from_srgb(px_ref_decode(stored, PX_REF_UNORM, 8));

         mean.lo += v.lo / surface->samples;
         mean.hi += v.hi / surface->samples;
      }
      color[c] = mean;
   }
}

uint32_t
px_ref_fetch_index(const struct px_ref_surface *surface, int x, int y)
{
   return (uint32_t)surface->before[px_ref_sample_index(surface, x, y, 0)];
}

void
px_ref_fetch_depth_stencil(const struct px_ref_framebuffer *framebuffer, int x,
                           int y, struct px_ref_group *group)
{
   const struct px_ref_surface *depth = framebuffer->depth;
   const struct px_ref_surface *stencil = framebuffer->stencil;

   if (depth) {
      group->depth =
         px_ref_decode(depth->before[px_ref_sample_index(depth, x, y, 0)],
                       depth->format.kind, depth->format.bits[0]);
   }
   if (stencil)
      group->index = px_ref_fetch_index(stencil, x, y);
}

static struct px_ref_value
scale_and_bias(struct px_ref_value v, float scale, float bias, double error)
{
   return px_ref_sum(px_ref_product(v, px_ref_exactly(scale), error),
                     px_ref_exactly(bias), error);
}

/* Every entry that the rounded address can reach. */
static struct px_ref_value
look_up_color(const struct px_ref_map *map, struct px_ref_value v)
{
   const struct px_ref_value address = px_ref_clamp(
      px_ref_mul(px_ref_clamp(v, 0, 1), px_ref_exactly(map->size - 1)), 0,
      map->size - 1);
   struct px_ref_value found = {INFINITY, -INFINITY};

   for (int i = (int)ceil(address.lo - 0.5); i <= address.hi + 0.5; i++) {
      found.lo = fmin(found.lo, map->entries[i]);
      found.hi = fmax(found.hi, map->entries[i]);
   }
   return found;
}

static bool
scales_or_biases(const struct px_ref_transfer *transfer)
{
   for (int c = 0; c < 4; c++) {
      if (transfer->scale[c] != 1 || transfer->bias[c] != 0)
         return true;
   }
   return false;
}

void
px_ref_transfer_color(const struct px_ref_transfer *transfer, double error,
                      struct px_ref_value color[4])
{
   const bool arithmetic = scales_or_biases(transfer);

   if (transfer->map_color)
      error = PX_REF_FLOAT_ERROR;
   for (int c = 0; c < 4; c++) {
      if (arithmetic) {
         color[c] = scale_and_bias(color[c], transfer->scale[c],
                                   transfer->bias[c], error);
      }
      if (transfer->map_color)
         color[c] = look_up_color(&transfer->color_maps[c], color[c]);
   }
}

static uint32_t
shift_and_offset(const struct px_ref_transfer *transfer, uint32_t index)
{
   const int shift = transfer->index_shift;

   if (shift <= -32 || shift >= 32)
      index = 0;
   else
      index = shift < 0 ? index >> -shift : index << shift;
   return index + (uint32_t)transfer->index_offset;
}

static float
entry_at_index(const struct px_ref_map *map, uint32_t index)
{
   return map->entries[index & (map->size - 1)];
}

void
px_ref_look_up_index(const struct px_ref_transfer *transfer,
                     struct px_ref_group *group)
{
   const uint32_t index = shift_and_offset(transfer, group->index);

   for (int c = 0; c < 4; c++) {
      group->color[c] =
         px_ref_exactly(entry_at_index(&transfer->index_maps[c], index));
   }
}

void
px_ref_transfer_index(const struct px_ref_transfer *transfer,
                      struct px_ref_group *group)
{
   group->index = shift_and_offset(transfer, group->index);
   if (transfer->map_color) {
      group->index = (uint32_t)llroundf(
         entry_at_index(&transfer->index_to_index, group->index));
   }
}

void
px_ref_transfer_depth_stencil(const struct px_ref_transfer *transfer,
                              enum px_ref_kind depth_kind, int depth_bits,
                              struct px_ref_group *group)
{
   const bool wide = depth_kind != PX_REF_FLOAT && depth_bits > 16;

   if (transfer->depth_scale != 1 || transfer->depth_bias != 0) {
      group->depth = scale_and_bias(
         group->depth, transfer->depth_scale, transfer->depth_bias,
         wide ? PX_REF_DOUBLE_ERROR : PX_REF_FLOAT_ERROR);
   }
   group->depth = px_ref_clamp(group->depth, 0, 1);

   group->index = shift_and_offset(transfer, group->index);
   if (transfer->map_stencil) {
      group->index = (uint32_t)llroundf(
         entry_at_index(&transfer->stencil_map, group->index));
   }
}
