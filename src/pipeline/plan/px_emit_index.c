/* SPDX-License-Identifier: MIT */

/* Pixels of one number: depth, stencil and colour indices. */

#include "pipeline/plan/px_emit.h"

#include <math.h>

#include "kernels/px_families.h"

static unsigned
field_size_B(const struct px_field *field)
{
   return (field->size_b + 7) / 8;
}

static struct px_numbers
emit_take_field(struct px_program *p, px_value pixel,
                const struct px_layout *layout, enum px_role role)
{
   const struct px_field *field = px_layout_find(layout, role);
   struct px_numbers numbers = px_field_numbers(field, 1);

   numbers.value =
      px_emit_move(p, px_emit_swap_bytes(p, pixel, layout), field->shift_b / 8,
                   field_size_B(field), 0, px_type_B(numbers.type));
   return numbers;
}

static px_value
emit_put_field(struct px_program *p, px_value value,
               const struct px_field *field, unsigned out_B)
{
   return px_emit_move(p, value, 0, field_size_B(field),
                       field->shift_b / 8 % out_B, out_B);
}

px_value
px_emit_decode_depth(struct px_program *p, px_value pixel,
                     const struct px_layout *layout)
{
   return px_emit_to_float(p, emit_take_field(p, pixel, layout, PX_DEPTH));
}

px_value
px_emit_depth_transfer(struct px_program *p, px_value depth)
{
   const struct px_transfer *transfer = &p->key->transfer;

   return transfer->scaled
             ? px_emit_scale_bias(p, depth, transfer->scale, transfer->bias)
             : depth;
}

/* Whether a float may be more than one step of 24 bits away from the depth. A
 * plain float is rounded as llvmpipe rounds it, so that EQUAL tests agree.
 */
static bool
needs_double(const struct px_program *p)
{
   const struct px_field *source = px_layout_find(&p->key->source, PX_DEPTH);

   if (!source || p->key->data == PX_DATA_DEPTH_TO_RGBA ||
       p->key->data == PX_DATA_DEPTH_TO_BGRA)
      return false;
   return p->key->transfer.scaled ||
          (source->kind != PX_FLOAT && source->size_b != 24);
}

px_value
px_emit_encode_depth(struct px_program *p, px_value depth,
                     const struct px_field *field, unsigned out_B)
{
   const struct px_numbers to = px_field_numbers(field, 1);

   depth = px_emit_clamp(p, depth, 0, 1);
   depth = field->size_b == 24 && needs_double(p)
              ? px_emit_from_float_wide(p, depth, to, 0, 1)
              : px_emit_from_float(p, depth, to);
   return emit_put_field(p, depth, field, out_B);
}

static const struct px_numbers plain_integer = {
   .type = PX_S32,
   .channels = 1,
   .max = {1, 1, 1, 1},
};

px_value
px_emit_decode_index(struct px_program *p, px_value pixel,
                     const struct px_layout *layout, enum px_role role)
{
   const struct px_numbers index = emit_take_field(p, pixel, layout, role);

   if (px_type_is_float(index.type)) {
      return px_emit_from_float_wide(p, px_emit_to_float(p, index),
                                     plain_integer, INT32_MIN, INT32_MAX);
   }

   px_value value = px_emit_widen(p, index);
   if (layout->pixel_B == 0)
      px_emit_integer(p, &value)->mask = 1;
   return value;
}

static px_value
emit_shift_offset(struct px_program *p, px_value index)
{
   const int32_t shift = p->key->transfer.index_shift;
   const int32_t offset = p->key->transfer.index_offset;

   if (!shift && !offset)
      return index;

   /* A shift of 32 or more leaves no bit. */
   const bool vanishes = shift >= 32 || shift <= -32;
   if (vanishes)
      px_emit_integer(p, &index)->mask = 0;

   struct px_integer *op = px_emit_integer(p, &index);
   op->left_b = !vanishes && shift > 0 ? shift : 0;
   op->right_b = !vanishes && shift < 0 ? -shift : 0;
   op->add = (uint32_t)offset;
   return index;
}

/* The size of an index map is a power of two, up to 256. */
static float
map_entry(const struct px_maps *maps, unsigned map, unsigned index)
{
   return maps->entries[map][index & (maps->size[map] - 1)];
}

px_value
px_emit_index_to_color(struct px_program *p, px_value index)
{
   px_value color = px_emit_repeat_byte(p, emit_shift_offset(p, index), 4);
   uint32_t *table = px_emit_gather(p, &color);

   for (unsigned i = 0; i < 4 * 256; i++)
      table[i] = px_float_bits(map_entry(p->maps, i / 256, i % 256));
   return color;
}

px_value
px_emit_index_transfer(struct px_program *p, px_value index)
{
   index = emit_shift_offset(p, index);
   if (!p->key->transfer.mapped)
      return index;

   index = px_emit_repeat_byte(p, index, 1);
   uint32_t *table = px_emit_gather(p, &index);
   for (unsigned i = 0; i < 256; i++) {
      const double entry = map_entry(p->maps, 0, i);
      table[i] =
         isnan(entry)
            ? 0
            : (uint32_t)llrint(fmin(fmax(entry, INT32_MIN), UINT32_MAX));
   }
   return index;
}

px_value
px_emit_encode_index(struct px_program *p, px_value index,
                     const struct px_field *field, unsigned out_B)
{
   if (field->kind == PX_FLOAT) {
      struct px_numbers from = plain_integer;
      from.value = index;
      index = px_emit_from_float(p, px_emit_to_float(p, from),
                                 px_field_numbers(field, 1));
   } else if (field->kind == PX_SINT) {
      px_emit_integer(p, &index)->mask = px_low_bits(field->size_b - 1);
   }
   return emit_put_field(p, index, field, out_B);
}
