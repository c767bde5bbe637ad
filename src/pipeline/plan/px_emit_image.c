/* SPDX-License-Identifier: MIT */

/* From the source to the colour that fragments start with. */

#include "pipeline/plan/px_emit.h"

static px_value
emit_sample(struct px_program *p, unsigned sample, bool as_stored)
{
   const struct px_layout *layout = &p->key->source;

   if (!as_stored)
      return px_emit_decode_color(p, PX_SOURCE + sample, layout);

   struct px_numbers color =
      px_emit_unpack_color(p, PX_SOURCE + sample, layout);
   for (unsigned i = 0; i < 4; i++)
      color.max[i] = 1;
   return px_emit_to_float(p, color);
}

static px_value
emit_resolved_color(struct px_program *p)
{
   static const float quarter[4] = {0.25f, 0.25f, 0.25f, 0.25f}, zero[4];
   const struct px_layout *layout = &p->key->source;
   px_value sums[2];

   /* Fractions have too few bits for a wide target; stored numbers add exactly.
    */
   const bool as_stored = px_layout_is_wide(&p->key->target) &&
                          layout->fields[0].kind == PX_UNORM && !layout->srgb;

   /* Summed in pairs, four equal samples give their own value back. */
   for (unsigned i = 0; i < 2; i++) {
      const px_value a = emit_sample(p, 2 * i, as_stored);
      const px_value b = emit_sample(p, 2 * i + 1, as_stored);
      sums[i] = px_emit_add_floats(p, a, b);
   }

   const px_value sum = px_emit_add_floats(p, sums[0], sums[1]);
   if (!as_stored)
      return px_emit_scale_bias(p, sum, quarter, zero);

   struct px_numbers total = {
      .type = PX_S32, .channels = 4, .max = {1, 1, 1, 1}};
   const struct px_numbers one = px_emit_unpack_color(p, PX_SOURCE, layout);

   total.value = px_emit_from_float_wide(p, sum, total, 0, INT32_MAX);
   for (unsigned i = 0; i < 4; i++)
      total.max[i] = PX_MAX_SAMPLES * one.max[i];
   return px_emit_to_float(p, total);
}

/* The 24 bits of depth, highest byte first, and stencil as alpha. */
static px_value
emit_depth_as_color(struct px_program *p)
{
   static const struct px_field depth = {8, 24, PX_UNORM, PX_DEPTH};
   static const struct px_field stencil = {0, 8, PX_UINT, PX_STENCIL};
   static const uint8_t stencil_bits[PX_MAX_PIXEL_B] = {0xff};
   static const uint8_t rgba[4] = {3, 2, 1, 0}, bgra[4] = {1, 2, 3, 0};
   const struct px_layout *source = &p->key->source;
   struct px_numbers color = PX_UNORM8;

   const px_value z = px_emit_encode_depth(
      p, px_emit_decode_depth(p, PX_SOURCE, source), &depth, 4);
   const px_value s = px_emit_encode_index(
      p, px_emit_decode_index(p, PX_SOURCE, source, PX_STENCIL), &stencil, 4);
   const px_value word = px_emit_merge(p, s, z, PX_NOTHING, stencil_bits);

   memcpy(px_emit_shuffle(p, word, 4, &color.value)->from,
          p->key->data == PX_DATA_DEPTH_TO_RGBA ? rgba : bgra, 4);
   return px_emit_to_float(p, color);
}

px_value
px_emit_image_color(struct px_program *p)
{
   const struct px_key *key = p->key;
   const bool sums = px_layout_find(&key->target, PX_LUMINANCE) &&
                     !px_layout_is_wide(&key->target);
   px_value color;

   if (px_layout_find(&key->source, PX_INDEX)) {
      color = px_emit_index_to_color(
         p, px_emit_decode_index(p, PX_SOURCE, &key->source, PX_INDEX));
   } else if (sums && px_can_weigh(key)) {
      return px_emit_weighed_luminance(p);
   } else {
      color = key->data != PX_DATA_COLOR ? emit_depth_as_color(p)
              : key->source_samples > 1
                 ? emit_resolved_color(p)
                 : px_emit_decode_color(p, PX_SOURCE, &key->source);
      color = px_emit_color_transfer(p, color);
   }
   return sums ? px_emit_sum(p, color, (struct px_sum){PX_F32}) : color;
}

static px_value
emit_color_clamp(struct px_program *p, px_value color)
{
   return p->key->transfer.clamp_color ? px_emit_clamp(p, color, 0, 1) : color;
}

/* Whether the last op made the colour from unsigned fractions alone. */
static bool
is_unit_color(const struct px_program *p, px_value color)
{
   const struct px_op *op = &p->ops[p->op_count ? p->op_count - 1 : 0];
   const struct px_convert *k = &op->args.convert;

   return p->op_count && op->out == color && op->kernel == PX_CONVERT &&
          !px_type_is_float(k->in_type) && !k->snorm && !k->scaled;
}

px_value
px_emit_shading(struct px_program *p, px_value color)
{
   const struct px_key *key = p->key;

   if (key->shaded != PX_SHADED_BY_TINT || !is_unit_color(p, color))
      color = emit_color_clamp(p, color);
   if (key->shaded == PX_UNSHADED)
      return color;

   if (key->shaded == PX_SHADED_BY_TINT) {
      color = px_emit_scale_bias(p, color, key->tint.scale, key->tint.bias);
   } else {
      struct px_op *op = px_emit(p, PX_SHADE, 16, color);
      op->in[1] = PX_SHADING;
      color = op->out;
   }
   return emit_color_clamp(p, color);
}
