/* SPDX-License-Identifier: MIT */

/* Means of samples, and linear filters. Both work on pixels as they are stored
 * where the target is too coarse to tell, and otherwise on floats.
 */

#include "pipeline/plan/px_emit.h"

static struct px_layout
array_layout(enum px_kind kind, unsigned size_b, unsigned count)
{
   struct px_layout layout = {count * size_b / 8, .field_count = count};

   for (unsigned i = 0; i < count; i++)
      layout.fields[i] = (struct px_field){i * size_b, size_b, kind, i};
   return layout;
}

/* Whether rounding to a field of the source does a channel of the target no
 * harm: the two are alike, or the field is much the finer.
 */
static bool
is_fine_enough(const struct px_field *field, const struct px_field *target)
{
   if (field->kind == target->kind && field->size_b == target->size_b)
      return true;
   return field->kind == PX_FLOAT &&
          (field->size_b == 32 ||
           (target->kind != PX_FLOAT && target->size_b <= 8));
}

/* Luminance and intensity take from other channels, and give to them. */
static bool
is_fine_enough_for_all(const struct px_field *field,
                       const struct px_layout *target)
{
   for (unsigned i = 0; i < target->field_count; i++) {
      const struct px_field *to = &target->fields[i];
      const bool meets = to->role == field->role || to->role > PX_ALPHA ||
                         field->role > PX_ALPHA;

      if (meets && to->role != PX_UNUSED && field->role != PX_UNUSED &&
          !is_fine_enough(field, to))
         return false;
   }
   return true;
}

/* Whether the kernels can average the source as it is, and may. */
static bool
averages_as_stored(const struct px_key *key, struct px_mean *mean)
{
   const struct px_layout *layout = &key->source, *target = &key->target;
   const struct px_field *first = layout->fields;
   const bool is_float = px_layout_is_float(layout);

   if (key->data != PX_DATA_COLOR || key->transfer.scaled ||
       key->transfer.mapped || layout->swap_B || layout->srgb != target->srgb ||
       (layout->pixel_B & (layout->pixel_B - 1)) ||
       (is_float ? !px_layout_is_array(layout) : layout->pixel_B > 8) ||
       px_layout_find(target, PX_LUMINANCE) || key->fragment.alpha_test ||
       px_key_has_texel_ops(key))
      return false;

   /* Shading or blending could magnify the rounding. */
   if (key->source_samples > 1 && (key->shaded || key->fragment.blend))
      return false;

   /* Two roundings through the sRGB curve would be a step too many. */
   if (layout->srgb && key->source_samples > 1 && px_key_filters(key))
      return false;

   *mean = (struct px_mean){
      .averaging = layout->srgb          ? PX_OF_SRGB
                   : !is_float           ? PX_OF_FIELDS
                   : first->size_b == 16 ? PX_OF_HALVES
                                         : PX_OF_FLOATS,
      .pixel_B = layout->pixel_B,
      .count = key->source_samples,
   };
   for (const struct px_field *f = first; f < first + layout->field_count;
        f++) {
      if (!is_fine_enough_for_all(f, target))
         return false;
      for (unsigned at_b = f->shift_b; at_b < 32; at_b += 8 * layout->pixel_B) {
         mean->low_bits |= 1u << at_b;
         mean->signs |= (uint32_t)(f->kind == PX_SNORM)
                        << (at_b + f->size_b - 1);
      }
   }
   return !layout->srgb ||
          (layout->pixel_B == 4 && layout->fields[3].role >= PX_ALPHA);
}

/* One or two channels stay one or two floats. */
static struct px_stored
emit_floats(struct px_program *p, struct px_stored from)
{
   const struct px_layout *layout = &from.layout;
   struct px_stored to = {.layout = array_layout(PX_FLOAT, 32, 4)};

   if (p->key->data != PX_DATA_COLOR) {
      to.layout = array_layout(PX_FLOAT, 32, 1);
      to.layout.fields[0].role = PX_DEPTH;
      to.value = px_emit_decode_depth(p, from.value, layout);
   } else if (layout->field_count <= 2 && px_layout_is_array(layout) &&
              !layout->srgb && !layout->swap_B) {
      struct px_numbers numbers =
         px_field_numbers(layout->fields, layout->field_count);

      to.layout = array_layout(PX_FLOAT, 32, layout->field_count);
      for (unsigned i = 0; i < layout->field_count; i++)
         to.layout.fields[i].role = layout->fields[i].role;
      numbers.value = from.value;
      to.value = px_emit_to_float(p, numbers);
   } else {
      to.value = px_emit_decode_color(p, from.value, layout);
   }
   return to;
}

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
emit_mean(struct px_program *p, struct px_mean mean, px_value a, px_value b)
{
   struct px_op *op = px_emit(p, PX_MEAN, mean.pixel_B, a);

   op->in[1] = b;
   op->args.mean = mean;
   return op->out;
}

static px_value
emit_resolved_color(struct px_program *p)
{
   static const float four[4] = {4, 4, 4, 4}, zero[4];
   const struct px_mean pair = {0, 0, PX_OF_FLOATS, 16, 2};
   const struct px_layout *layout = &p->key->source;
   px_value means[2];

   /* Fractions have too few bits for a wide target; stored numbers add exactly.
    */
   const bool as_stored = px_layout_is_wide(&p->key->target) &&
                          layout->fields[0].kind == PX_UNORM && !layout->srgb;

   /* Taken in pairs, four equal samples give their own value back. */
   for (unsigned i = 0; i < 2; i++) {
      const px_value a = emit_sample(p, 2 * i, as_stored);
      const px_value b = emit_sample(p, 2 * i + 1, as_stored);
      means[i] = emit_mean(p, pair, a, b);
   }

   const px_value mean = emit_mean(p, pair, means[0], means[1]);
   if (!as_stored)
      return mean;

   struct px_numbers total = {
      .type = PX_S32, .channels = 4, .max = {1, 1, 1, 1}};
   const struct px_numbers one = px_emit_unpack_color(p, PX_SOURCE, layout);

   total.value = px_emit_from_float_wide(
      p, px_emit_scale_bias(p, mean, four, zero), total, 0, INT32_MAX);
   for (unsigned i = 0; i < 4; i++)
      total.max[i] = PX_MAX_SAMPLES * one.max[i];
   return px_emit_to_float(p, total);
}

static struct px_stored
emit_between_slices(struct px_program *p)
{
   const struct px_layout *layout = &p->key->source;
   px_value weights = PX_RASTER_DEPTH;
   struct px_shuffle *repeat = px_emit_shuffle(p, weights, 16, &weights);

   for (unsigned i = 0; i < 16; i++)
      repeat->from[i] = i % 4;
   weights = px_emit_barrier(p, PX_FILL, weights);

   struct px_stored a = emit_floats(p, (struct px_stored){PX_SOURCE, *layout});
   const px_value b =
      emit_floats(p, (struct px_stored){PX_SOURCE + 1, *layout}).value;
   struct px_op *op = px_emit(p, PX_LERP32, a.layout.pixel_B, a.value);

   op->in[1] = b;
   op->in[2] = weights;
   op->args.lerp.pixel_B = a.layout.pixel_B;
   a.value = op->out;
   return a;
}

static bool
has_only_fractions(const struct px_layout *layout, unsigned most_b)
{
   for (unsigned i = 0; i < layout->field_count; i++) {
      if (layout->fields[i].kind != PX_UNORM ||
          layout->fields[i].size_b > most_b)
         return false;
   }
   return layout->field_count && !layout->srgb;
}

/* Four bytes, of which the source may use fewer. */
static struct px_stored
emit_bytes(struct px_program *p, struct px_stored from)
{
   if (px_layout_is_bytes(&from.layout) && !from.layout.swap_B) {
      from.value = px_emit_move(p, from.value, 0, from.layout.pixel_B, 0, 4);
      from.layout.pixel_B = 4;
      return from;
   }
   return (struct px_stored){
      px_emit_from_float(p, px_emit_decode_color(p, from.value, &from.layout),
                         PX_UNORM8),
      array_layout(PX_UNORM, 8, 4)};
}

struct px_stored
px_emit_filtered_source(struct px_program *p)
{
   const struct px_key *key = p->key;
   struct px_stored source = {PX_SOURCE, key->source};
   struct px_mean mean;
   const bool as_stored =
      averages_as_stored(key, &mean) &&
      (key->source_samples != 2 || key->zoomed == PX_HALVED);

   if (key->source_samples > 1 && as_stored) {
      source.value = emit_mean(p, mean, PX_SOURCE, PX_SOURCE + 1);
   } else if (key->source_samples == 2) {
      source = emit_between_slices(p);
   } else if (key->source_samples > 1) {
      source = (struct px_stored){emit_resolved_color(p),
                                  array_layout(PX_FLOAT, 32, 4), true};
   }
   if (!px_key_filters(key))
      return source;

   if (key->zoomed != PX_HALVED || !as_stored) {
      /* To round wider cells first costs half a step, unless more follows. */
      const bool has_texel_ops = px_key_has_texel_ops(key) || key->shaded;
      const bool in_bytes =
         key->data == PX_DATA_COLOR && !key->transfer.scaled &&
         !key->transfer.mapped &&
         has_only_fractions(&source.layout, has_texel_ops ? 8 : 16) &&
         has_only_fractions(&key->target, 8);

      source = in_bytes ? emit_bytes(p, source) : emit_floats(p, source);
      mean =
         (struct px_mean){0x01010101, 0, in_bytes ? PX_OF_FIELDS : PX_OF_FLOATS,
                          source.layout.pixel_B};
   }

   /* llvmpipe's rounding, which adds up from level to level of a mipmap. */
   if (mean.averaging == PX_OF_FIELDS && px_layout_is_bytes(&key->source))
      mean.averaging = PX_OF_BYTES;

   struct px_op *op = px_emit(p, PX_RESAMPLE, mean.pixel_B, source.value);
   op->args.mean = mean;
   source.value = op->out;
   return source;
}

bool
px_source_fits_target(const struct px_key *key)
{
   struct px_mean mean;

   if (memcmp(&key->source, &key->target, sizeof(key->source)) != 0)
      return false;
   if (key->source_samples == 1 && !px_key_filters(key))
      return true;
   return key->zoomed != PX_LINEAR && averages_as_stored(key, &mean);
}
