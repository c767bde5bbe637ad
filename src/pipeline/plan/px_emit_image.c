/* SPDX-License-Identifier: MIT */

/* From the source to the colour that fragments start with. */

#include "pipeline/plan/px_emit.h"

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

static px_value
emit_source_color(struct px_program *p)
{
   return px_emit_color_transfer(p,
                                 px_emit_texel(p, px_emit_filtered_source(p)));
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
   } else if (sums && key->target.field_count == 1 && px_can_weigh(key)) {
      return px_emit_weighed_luminance(p);
   } else if (key->data != PX_DATA_COLOR) {
      color = px_emit_color_transfer(p, emit_depth_as_color(p));
   } else {
      color = emit_source_color(p);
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

/* A pixel of the target that is zero but for one field. */
static px_value
emit_field(struct px_program *p, px_value color, const struct px_field *field)
{
   const struct px_layout *target = &p->key->target;
   const unsigned at_B = field->shift_b / 8;

   return px_emit_move(
      p, px_emit_encode_color(p, px_emit_shading(p, color), target), at_B,
      field->size_b / 8, at_B, target->pixel_B);
}

/* Apart, each chain narrows to one channel; together they need four floats. */
px_value
px_emit_luminance_and_alpha(struct px_program *p)
{
   const struct px_key *key = p->key;
   const struct px_field *luminance =
      px_layout_find(&key->target, PX_LUMINANCE);
   const struct px_field *alpha = px_layout_find(&key->target, PX_ALPHA);
   uint8_t alpha_bits[PX_MAX_PIXEL_B] = {0};

   if (!luminance || !alpha || px_layout_is_wide(&key->target) ||
       !px_layout_is_array(&key->target) || key->target.srgb ||
       key->data != PX_DATA_COLOR || key->shaded || px_key_has_texel_ops(key) ||
       !px_has_plain_bytes(key))
      return PX_NOTHING;

   const px_value sum =
      px_can_weigh(key)
         ? px_emit_weighed_luminance(p)
         : px_emit_sum(p, emit_source_color(p), (struct px_sum){PX_F32});
   const px_value without_alpha = emit_field(p, sum, luminance);

   px_set_field_bits(alpha_bits, alpha, UINT32_MAX);
   return px_emit_merge(p, emit_field(p, emit_source_color(p), alpha),
                        without_alpha, PX_NOTHING, alpha_bits);
}
