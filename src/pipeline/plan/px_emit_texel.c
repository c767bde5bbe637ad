/* SPDX-License-Identifier: MIT */

/* The little that a rectangle's shader does to a texel, short of its tint. */

#include "pipeline/plan/px_emit.h"

#include "kernels/px_families.h"

static px_value
emit_swizzle(struct px_program *p, px_value rgba, uint32_t one)
{
   const uint8_t *swizzle = p->key->texels.swizzle;
   const size_t size_B = p->size_B[rgba] / 4;

   if (!(swizzle[0] | swizzle[1] | swizzle[2] | swizzle[3]))
      return rgba;

   struct px_shuffle *shuffle = px_emit_shuffle(p, rgba, 4 * size_B, &rgba);
   for (size_t channel = 0; channel < 4; channel++) {
      const size_t from =
         swizzle[channel] ? (size_t)swizzle[channel] - PX_FROM_RED : channel;

      for (size_t i = 0; i < size_B && from < 4; i++)
         shuffle->from[channel * size_B + i] = from * size_B + i;
      if (swizzle[channel] == PX_FROM_ONE)
         memcpy(shuffle->constant + channel * size_B, &one, size_B);
   }
   return rgba;
}

static bool
is_plain_bytes(const struct px_layout *layout)
{
   return layout->field_count && px_layout_is_bytes(layout) && !layout->srgb;
}

/* Bytes stay bytes for as long as the target could not tell. */
px_value
px_emit_texel(struct px_program *p, struct px_stored source)
{
   const struct px_key *key = p->key;
   const bool premultiplies = key->texels.premultiplies;

   if (!is_plain_bytes(&source.layout) ||
       (premultiplies &&
        (!is_plain_bytes(&key->target) || key->transfer.scaled))) {
      const px_value rgba = emit_swizzle(
         p,
         source.decoded ? source.value
                        : px_emit_decode_color(p, source.value, &source.layout),
         px_float_bits(1));
      return premultiplies ? px_emit_premultiply(p, rgba) : rgba;
   }

   struct px_numbers color =
      px_emit_unpack_color(p, source.value, &source.layout);
   color.value = emit_swizzle(p, color.value, 255);
   if (premultiplies)
      color.value = px_emit_premultiply(p, color.value);
   if (key->texels.dims) {
      struct px_op *op = px_emit(p, PX_DIM8, 4, color.value);
      op->in[1] = PX_SHADING;
      color.value = op->out;
   }
   return px_emit_to_float(p, color);
}
