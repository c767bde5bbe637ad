/* SPDX-License-Identifier: MIT */

/* From any colour layout to RGBA and back, and the transfer between. */

#include "pipeline/plan/px_emit.h"

#include <assert.h>
#include <string.h>

#include "kernels/px_families.h"

/* The field that tells the kind of all. */
static const struct px_field *
first_used_field(const struct px_layout *layout)
{
   const struct px_field *field = layout->fields;

   while (field->role == PX_UNUSED &&
          field + 1 < layout->fields + layout->field_count)
      field++;
   return field;
}

/* Whether the fields are whole elements of one type, rather than packed. */
bool
px_layout_is_array(const struct px_layout *layout)
{
   const unsigned size_b = layout->fields[0].size_b;

   for (unsigned i = 1; i < layout->field_count; i++) {
      if (layout->fields[i].size_b != size_b)
         return false;
   }
   return size_b == 8 || size_b == 16 || size_b == 32;
}

bool
px_layout_is_bytes(const struct px_layout *layout)
{
   return px_layout_is_array(layout) && layout->fields[0].size_b == 8 &&
          first_used_field(layout)->kind == PX_UNORM;
}

bool
px_layout_is_integer(const struct px_layout *layout)
{
   const enum px_kind kind = first_used_field(layout)->kind;
   return kind == PX_UINT || kind == PX_SINT;
}

bool
px_layout_is_float(const struct px_layout *layout)
{
   const enum px_kind kind = first_used_field(layout)->kind;
   return kind == PX_FLOAT || kind == PX_SHARED_EXPONENT;
}

bool
px_layout_is_wide(const struct px_layout *layout)
{
   return px_field_numbers(first_used_field(layout), 1).max[0] >
          px_low_bits(24);
}

/* The field that a channel is read from, or NULL. */
static const struct px_field *
source_field(const struct px_layout *layout, enum px_role channel)
{
   const struct px_field *field = px_layout_find(layout, channel);

   if (!field && channel != PX_ALPHA)
      field = px_layout_find(layout, PX_LUMINANCE);
   if (!field && (channel == PX_RED || channel == PX_ALPHA))
      field = px_layout_find(layout, PX_INTENSITY);
   return field ? field : px_layout_find(layout, PX_EVERY);
}

/* The channel that a field is written from. */
static unsigned
target_channel(const struct px_field *field)
{
   return field->role <= PX_ALPHA    ? field->role
          : field->role == PX_UNUSED ? PX_ALPHA
                                     : PX_RED;
}

static struct px_numbers
unpack_array(struct px_program *p, px_value value,
             const struct px_layout *layout)
{
   struct px_numbers color = px_field_numbers(first_used_field(layout), 4);
   const size_t size_B = px_type_B(color.type);
   const uint32_t one = color.type == PX_F32   ? px_float_bits(1)
                        : color.type == PX_F16 ? PX_HALF_ONE
                                               : color.max[PX_ALPHA];
   struct px_shuffle *shuffle =
      px_emit_shuffle(p, value, 4 * size_B, &color.value);

   for (unsigned channel = 0; channel < 4; channel++) {
      const struct px_field *field = source_field(layout, channel);

      for (unsigned i = 0; i < size_B && field; i++)
         shuffle->from[channel * size_B + i] = field->shift_b / 8 + i;
      if (!field && channel == PX_ALPHA)
         memcpy(shuffle->constant + channel * size_B, &one, size_B);
   }
   return color;
}

/* How packed fields read once each has an element of its own. */
static struct px_numbers
packed_numbers(const struct px_layout *layout)
{
   return (struct px_numbers){
      .type = layout->pixel_B <= 2 ? PX_U8 : PX_S32,
      .channels = 4,
      .snorm = first_used_field(layout)->kind == PX_SNORM,
      .max = {1, 1, 1, 1},
   };
}

static struct px_packed_field
packed_field(const struct px_field *field, uint16_t one)
{
   return (struct px_packed_field){field->shift_b, field->size_b, one};
}

static struct px_numbers
unpack_packed(struct px_program *p, px_value value,
              const struct px_layout *layout)
{
   struct px_numbers color = packed_numbers(layout);
   struct px_op *op =
      color.type == PX_U8
         ? px_emit(p, PX_SPLIT8, 4,
                   px_emit_move(p, value, 0, layout->pixel_B, 0, 2))
         : px_emit(p, PX_SPLIT32, 16, value);

   const uint16_t one = color.type == PX_U8 ? PX_SPLIT_ONE : 1;

   op->args.packed.is_signed =
      color.snorm || first_used_field(layout)->kind == PX_SINT;
   for (unsigned channel = 0; channel < 4; channel++) {
      const struct px_field *field = source_field(layout, channel);

      if (field) {
         op->args.packed.fields[channel] = packed_field(field, one);
         color.max[channel] = px_field_numbers(field, 1).max[0];
      } else {
         op->args.packed.fields[channel].add = channel == PX_ALPHA ? one : 0;
      }
   }
   color.value = op->out;
   return color;
}

struct px_numbers
px_emit_unpack_color(struct px_program *p, px_value value,
                     const struct px_layout *layout)
{
   value = px_emit_swap_bytes(p, value, layout);
   if (px_layout_is_array(layout))
      return unpack_array(p, value, layout);
   if (!px_layout_is_float(layout))
      return unpack_packed(p, value, layout);

   if (layout->fields[0].kind == PX_FLOAT)
      return (struct px_numbers){px_emit(p, PX_FROM_UFLOAT, 8, value)->out,
                                 PX_F16, 4};
   return (struct px_numbers){px_emit(p, PX_FROM_RGB9E5, 16, value)->out,
                              PX_F32, 4};
}

px_value
px_emit_decode_color(struct px_program *p, px_value value,
                     const struct px_layout *layout)
{
   struct px_numbers color = px_emit_unpack_color(p, value, layout);

   if (!layout->srgb)
      return px_emit_to_float(p, color);

   assert(color.type == PX_U8);
   uint32_t *table = px_emit_gather(p, &color.value);
   for (unsigned i = 0; i < 256; i++) {
      table[i] = table[256 + i] = table[512 + i] =
         px_float_bits((float)px_srgb_to_linear(i / 255.0));
      table[768 + i] = px_float_bits((float)(i / 255.0));
   }
   return color.value;
}

px_value
px_emit_color_transfer(struct px_program *p, px_value color)
{
   const struct px_transfer *transfer = &p->key->transfer;

   if (transfer->scaled)
      color = px_emit_scale_bias(p, color, transfer->scale, transfer->bias);
   if (!transfer->mapped)
      return color;

   struct px_numbers address = {.type = PX_U8};
   for (unsigned i = 0; i < 4; i++)
      address.max[i] = p->maps->size[i] - 1;
   color = px_emit_from_float(p, color, address);

   uint32_t *table = px_emit_gather(p, &color);
   for (unsigned i = 0; i < 4 * 256; i++) {
      const unsigned last = address.max[i / 256];
      table[i] = px_float_bits(
         p->maps->entries[i / 256][i % 256 < last ? i % 256 : last]);
   }
   return color;
}

/* Gives the last op one or two 32-bit channels, and makes them red and alpha.
 */
static px_value
emit_red_and_alpha(struct px_program *p, unsigned channels)
{
   px_value value = p->ops[p->op_count - 1].out;

   p->size_B[value] = 4 * channels;

   struct px_shuffle *shuffle = px_emit_shuffle(p, value, 16, &value);
   for (unsigned i = 0; i < 4; i++) {
      shuffle->from[i] = i;
      if (channels == 2)
         shuffle->from[12 + i] = 4 + i;
   }
   return value;
}

px_value
px_emit_sum(struct px_program *p, px_value rgba, struct px_sum sum)
{
   px_emit(p, PX_SUM, 8, rgba)->args.sum = sum;
   return emit_red_and_alpha(p, 2);
}

px_value
px_emit_arrange_color(struct px_program *p, px_value rgba,
                      const struct px_layout *layout)
{
   const unsigned element_B = p->size_B[rgba] / 4;
   const unsigned size_B = layout->fields[0].size_b / 8;
   struct px_shuffle *shuffle =
      px_emit_shuffle(p, rgba, layout->pixel_B, &rgba);

   for (unsigned i = 0; i < layout->pixel_B; i++) {
      shuffle->from[i] =
         target_channel(&layout->fields[i / size_B]) * element_B + i % size_B;
   }
   return rgba;
}

static px_value
encode_packed(struct px_program *p, px_value color,
              const struct px_layout *layout)
{
   struct px_numbers to = packed_numbers(layout);
   struct px_packed packed = {0};

   for (unsigned i = 0; i < layout->field_count; i++) {
      const struct px_field *field = &layout->fields[i];
      const unsigned channel = target_channel(field);

      if (field->role != PX_UNUSED) {
         packed.fields[channel] = packed_field(field, PX_JOIN_ONE);
         to.max[channel] = px_low_bits(field->size_b - to.snorm);
      }
   }

   color = px_emit_from_float(p, color, to);
   struct px_op *op = to.type == PX_U8 ? px_emit(p, PX_JOIN8, 2, color)
                                       : px_emit(p, PX_JOIN32, 4, color);
   op->args.packed = packed;
   return px_emit_move(p, op->out, 0, layout->pixel_B, 0, layout->pixel_B);
}

static px_value
encode_array(struct px_program *p, px_value color,
             const struct px_layout *layout)
{
   if (layout->srgb) {
      struct px_op *op = px_emit(p, PX_TO_SRGB, 4, color);
      op->args.lookup.channels = 4;
      px_srgb_fill_encode_table(
         px_new_table(p, &op->args.lookup, PX_SRGB_ENTRIES * sizeof(uint32_t)));
      color = op->out;
   } else {
      color = px_emit_from_float(p, color,
                                 px_field_numbers(first_used_field(layout), 4));
      if (px_layout_is_wide(layout) && px_layout_find(layout, PX_LUMINANCE)) {
         p->ops[p->op_count - 1].kernel = PX_SUM_WIDE;
         p->ops[p->op_count - 1].args.convert.channels = layout->field_count;
         color = emit_red_and_alpha(p, layout->field_count);
      }
   }
   return px_emit_arrange_color(p, color, layout);
}

px_value
px_emit_encode_color(struct px_program *p, px_value color,
                     const struct px_layout *layout)
{
   if (px_layout_is_array(layout))
      color = encode_array(p, color, layout);
   else if (!px_layout_is_float(layout))
      color = encode_packed(p, color, layout);
   else if (layout->fields[0].kind == PX_FLOAT)
      color = px_emit(p, PX_TO_UFLOAT, 4, color)->out;
   else
      color = px_emit(p, PX_TO_RGB9E5, 4, color)->out;
   return px_emit_swap_bytes(p, color, layout);
}

px_value
px_emit_integer_color(struct px_program *p, struct px_numbers color,
                      const struct px_layout *layout)
{
   const struct px_field *field = first_used_field(layout);

   /* Packed fields differ in range. Seen as fractions of those ranges, the
    * integers clamp like any colour, and are small enough to come back exactly.
    */
   if (!px_layout_is_array(layout)) {
      for (unsigned i = 0; i < layout->field_count; i++) {
         color.max[target_channel(&layout->fields[i])] =
            px_low_bits(layout->fields[i].size_b);
      }
      return px_emit_encode_color(p, px_emit_to_float(p, color), layout);
   }

   bool from_signed =
      color.type == PX_S8 || color.type == PX_S16 || color.type == PX_S32;
   const bool to_signed = field->kind == PX_SINT;
   px_value value = px_emit_widen(p, color);

   /* A sum of signed integers can need all the bits of an unsigned one. */
   if (px_layout_find(layout, PX_LUMINANCE)) {
      value = px_emit_sum(p, value,
                          (struct px_sum){from_signed ? PX_S32 : PX_U32,
                                          from_signed && !to_signed});
      from_signed &= to_signed;
   }

   struct px_integer *clamp = px_emit_integer(p, &value);
   clamp->is_signed = from_signed;
   clamp->high = px_low_bits(field->size_b - to_signed) &
                 (from_signed ? INT32_MAX : UINT32_MAX);
   clamp->low = from_signed && to_signed ? ~clamp->high : 0;
   return px_emit_swap_bytes(p, px_emit_arrange_color(p, value, layout),
                             layout);
}
