/* SPDX-License-Identifier: MIT */

/* The short way from a colour of bytes to its luminance. */

#include "pipeline/plan/px_emit.h"

#include <math.h>

bool
px_has_plain_bytes(const struct px_key *key)
{
   return key->source_samples == 1 && !px_key_filters(key) &&
          px_layout_is_bytes(&key->source) && key->source.pixel_B == 4 &&
          !key->source.swap_B && !key->source.srgb &&
          px_layout_find(&key->source, PX_BLUE);
}

bool
px_can_weigh(const struct px_key *key)
{
   return !key->transfer.mapped && px_transfer_is_tame(&key->transfer) &&
          px_has_plain_bytes(key);
}

/* Each weight errs by at most 2^-22, so the sum by under 1/5000 of a step. */
static px_value
emit_byte(struct px_program *p, const struct px_weigh *weigh,
          const float scale[3])
{
   const double one = 1 << PX_WEIGHT_FRACTION_BITS;
   struct px_op *op = px_emit(p, PX_WEIGH8, 1, PX_SOURCE);
   struct px_weigh8 *k = &op->args.weigh8;
   struct px_numbers color = PX_UNORM8;

   for (unsigned i = 0; i < 3; i++) {
      k->from[i] = weigh->from[i];
      k->weight[i] = (int32_t)lrint(scale[i] * one);
   }
   k->bias = (int32_t)lrint((255.0 * weigh->bias + 0.5) * one);
   color.value = px_emit_move(p, op->out, 0, 1, 0, 4);
   return px_emit_to_float(p, color);
}

px_value
px_emit_weighed_luminance(struct px_program *p)
{
   static const float unscaled[3] = {1, 1, 1};
   const struct px_key *key = p->key;
   const float *scale = key->transfer.scaled ? key->transfer.scale : unscaled;
   struct px_weigh weigh = {0};
   float reach = 0;

   for (unsigned i = 0; i < 3; i++) {
      weigh.from[i] = px_layout_find(&key->source, i)->shift_b / 8;
      weigh.weight[i] = scale[i] / 255;
      weigh.bias += key->transfer.bias[i];
      reach += fabsf(scale[i]);
   }

   /* Four times 255, with the fraction, still fits a signed word. */
   if (px_layout_is_bytes(&key->target) && reach + fabsf(weigh.bias) <= 4)
      return emit_byte(p, &weigh, scale);

   struct px_op *op = px_emit(p, PX_WEIGH, 4, PX_SOURCE);
   op->args.weigh = weigh;
   return px_emit_move(p, op->out, 0, 4, 0, 16);
}
