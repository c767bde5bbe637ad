/* SPDX-License-Identifier: MIT */

/* Ops that move bytes and convert numbers, whatever those stand for. */

#include "pipeline/plan/px_emit.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#include "kernels/px_families.h"

struct px_numbers
px_field_numbers(const struct px_field *field, unsigned channels)
{
   const bool is_signed = field->kind == PX_SNORM || field->kind == PX_SINT;
   struct px_numbers numbers = {
      .channels = channels,
      .snorm = field->kind == PX_SNORM,
   };

   if (field->kind == PX_FLOAT)
      numbers.type = field->size_b == 16 ? PX_F16 : PX_F32;
   else if (field->size_b <= 8)
      numbers.type = is_signed ? PX_S8 : PX_U8;
   else if (field->size_b <= 16)
      numbers.type = is_signed ? PX_S16 : PX_U16;
   else
      numbers.type = is_signed || field->size_b < 32 ? PX_S32 : PX_U32;

   const bool normalized = field->kind == PX_UNORM || field->kind == PX_SNORM;
   for (unsigned i = 0; i < 4; i++)
      numbers.max[i] = normalized ? px_low_bits(field->size_b - is_signed) : 1;
   return numbers;
}

struct px_shuffle *
px_emit_shuffle(struct px_program *p, px_value value, unsigned out_B,
                px_value *out)
{
   struct px_op *op = px_emit(p, PX_SHUFFLE, out_B, value);

   *out = op->out;
   return px_make_shuffle(p, op);
}

px_value
px_emit_move(struct px_program *p, px_value value, unsigned from_B,
             unsigned size_B, unsigned to_B, unsigned out_B)
{
   if (size_B == out_B && size_B == p->size_B[value])
      return value;

   struct px_shuffle *shuffle = px_emit_shuffle(p, value, out_B, &value);
   for (unsigned i = 0; i < size_B; i++)
      shuffle->from[to_B + i] = from_B + i;
   return value;
}

px_value
px_emit_repeat_byte(struct px_program *p, px_value value, unsigned out_B)
{
   memset(px_emit_shuffle(p, value, out_B, &value)->from, 0, out_B);
   return value;
}

px_value
px_emit_swap_bytes(struct px_program *p, px_value value,
                   const struct px_layout *layout)
{
   if (layout->swap_B < 2)
      return value;

   struct px_shuffle *shuffle =
      px_emit_shuffle(p, value, layout->pixel_B, &value);
   for (unsigned i = 0; i < layout->pixel_B; i++)
      shuffle->from[i] = i ^ (layout->swap_B - 1);
   return value;
}

struct px_integer *
px_emit_integer(struct px_program *p, px_value *value)
{
   struct px_op *op = px_emit(p, PX_INTEGER, p->size_B[*value], *value);

   op->args.integer = (struct px_integer){
      .channels = p->size_B[*value] / 4,
      .high = UINT32_MAX,
      .mask = UINT32_MAX,
   };
   *value = op->out;
   return &op->args.integer;
}

px_value
px_emit_widen(struct px_program *p, struct px_numbers from)
{
   const unsigned size_B = px_type_B(from.type);
   px_value value;

   struct px_shuffle *shuffle =
      px_emit_shuffle(p, from.value, 4 * from.channels, &value);
   for (unsigned i = 0; i < from.channels * size_B; i++)
      shuffle->from[i / size_B * 4 + i % size_B] = i;

   if (from.type == PX_S8 || from.type == PX_S16) {
      struct px_integer *extend = px_emit_integer(p, &value);
      extend->left_b = extend->right_b = 32 - 8 * size_B;
      extend->is_signed = true;
      extend->low = (uint32_t)INT32_MIN;
      extend->high = INT32_MAX;
   }
   return value;
}

/* Appends a conversion that changes nothing but the type. */
static struct px_convert *
emit_convert(struct px_program *p, px_value *value, enum px_type in,
             enum px_type out)
{
   const unsigned channels = p->size_B[*value] / px_type_B(in);
   struct px_op *op = px_emit(p, PX_CONVERT, channels * px_type_B(out), *value);
   struct px_convert *convert = &op->args.convert;

   convert->in_type = in;
   convert->out_type = out;
   convert->channels = channels;
   for (unsigned i = 0; i < 4; i++)
      convert->lanes.in_max[i] = convert->lanes.out_max[i] = 1;
   *value = op->out;
   return convert;
}

px_value
px_emit_to_float(struct px_program *p, struct px_numbers from)
{
   struct px_convert *convert = emit_convert(p, &from.value, from.type, PX_F32);

   convert->snorm = from.snorm;
   for (unsigned i = 0; i < 4 && !px_type_is_float(from.type); i++)
      px_convert_set_in_max(&convert->lanes, i, from.max[i]);
   return from.value;
}

px_value
px_emit_scale_bias(struct px_program *p, px_value floats, const float *scale,
                   const float *bias)
{
   struct px_convert *convert = emit_convert(p, &floats, PX_F32, PX_F32);

   convert->scaled = true;
   for (unsigned i = 0; i < 4; i++) {
      convert->lanes.scale[i] = scale[i % convert->channels];
      convert->lanes.bias[i] = bias[i % convert->channels];
   }
   return floats;
}

px_value
px_emit_clamp(struct px_program *p, px_value floats, double low, double high)
{
   struct px_convert *convert = emit_convert(p, &floats, PX_F32, PX_F32);

   convert->clamped = true;
   convert->low = low;
   convert->high = high;
   return floats;
}

static px_value
emit_round(struct px_program *p, px_value floats, struct px_numbers to,
           double low, double high)
{
   struct px_convert *convert = emit_convert(p, &floats, PX_F32, to.type);

   if (!px_type_is_float(to.type)) {
      convert->clamped = true;
      convert->low = low;
      convert->high = high;
      memcpy(convert->lanes.out_max, to.max, sizeof(to.max));
   }
   return floats;
}

/* Makes the last op one with the conversions that lead up to it. */
static void
absorb_conversions(struct px_program *p)
{
   struct px_op *op = &p->ops[p->op_count - 1];

   while (op > p->ops && px_sole_producer(p, op->in[0]) == op - 1 &&
          px_fuse_converts(op - 1, op))
      px_remove_op(p, --op);
}

px_value
px_emit_from_float_wide(struct px_program *p, px_value floats,
                        struct px_numbers to, double low, double high)
{
   const px_value result = emit_round(p, floats, to, low, high);

   p->ops[p->op_count - 1].kernel = PX_CONVERT_WIDE;
   absorb_conversions(p);
   return result;
}

static bool
only_widens_halves(const struct px_program *p, px_value floats)
{
   const struct px_op *op = &p->ops[p->op_count ? p->op_count - 1 : 0];
   const struct px_convert *k = &op->args.convert;

   return p->op_count && op->out == floats && op->kernel == PX_CONVERT &&
          k->in_type == PX_F16 && !k->scaled && !k->clamped;
}

px_value
px_emit_from_float(struct px_program *p, px_value floats, struct px_numbers to)
{
   const double low = to.snorm ? -1 : 0;

   /* This would change only a NaN, and so is not left to the simplifier. */
   if (to.type == PX_F16 && only_widens_halves(p, floats))
      return p->ops[p->op_count - 1].in[0];

   if (to.max[0] > px_low_bits(24))
      return px_emit_from_float_wide(p, floats, to, low, 1);

   /* From integers, one op rounds differently from two. So that choice is made
    * here, and not left to the simplifier.
    */
   floats = emit_round(p, floats, to, low, 1);
   if (!px_type_is_float(to.type) && to.max[0] <= UINT16_MAX &&
       px_transfer_is_tame(&p->key->transfer))
      absorb_conversions(p);
   return floats;
}

bool
px_transfer_is_tame(const struct px_transfer *transfer)
{
   for (unsigned i = 0; i < 4; i++) {
      if (!(fabsf(transfer->scale[i]) < 0x1p64f) ||
          !(fabsf(transfer->bias[i]) < 0x1p64f))
         return false;
   }
   return true;
}

uint32_t *
px_emit_gather(struct px_program *p, px_value *value)
{
   const unsigned channels = p->size_B[*value];
   struct px_op *op = px_emit(p, PX_GATHER32, 4 * channels, *value);

   op->args.lookup.channels = channels;
   for (unsigned i = 0; i < 4; i++)
      op->args.lookup.start[i] = i % channels * 256;
   *value = op->out;

   /* A naive program needs far less table space than there is. */
   uint32_t *table = px_new_table(p, &op->args.lookup, (size_t)channels * 1024);
   assert(table);
   return table;
}

void
px_set_field_bits(uint8_t bytes[PX_MAX_PIXEL_B], const struct px_field *field,
                  uint32_t bits)
{
   for (unsigned i = 0; i < field->size_b; i++) {
      const unsigned at_b = field->shift_b + i;
      bytes[at_b / 8] |= (bits >> i & 1) << at_b % 8;
   }
}

px_value
px_emit_merge(struct px_program *p, px_value value, px_value old, px_value mask,
              const uint8_t write[PX_MAX_PIXEL_B])
{
   const unsigned pixel_B = p->size_B[value];

   if (mask && pixel_B != 4)
      mask = px_emit_repeat_byte(p, mask, pixel_B);

   struct px_op *op = px_emit(p, PX_MERGE, pixel_B, value);
   op->in[1] = old;
   op->in[2] = mask;
   op->args.merge.pixel_B = pixel_B;
   for (unsigned i = 0; i < sizeof(op->args.merge.write); i++)
      op->args.merge.write[i] = write[i % pixel_B];
   return op->out;
}

void
px_emit_store(struct px_program *p, px_value plane, px_value value)
{
   struct px_op *op = px_emit(p, PX_COPY, p->size_B[plane], value);

   assert(p->size_B[value] == p->size_B[plane]);
   op->out = plane;
   op->args.merge.pixel_B = p->size_B[plane];
}

void
px_emit_masked_store(struct px_program *p, px_value value, px_value mask,
                     const uint32_t masks[PX_UNUSED])
{
   const struct px_layout *layout = &p->key->target;
   uint8_t write[PX_MAX_PIXEL_B] = {0};
   bool all = true, any = false;

   for (unsigned i = 0; i < layout->field_count; i++) {
      const struct px_field *field = &layout->fields[i];
      if (field->role == PX_UNUSED)
         continue;

      const uint32_t bits = masks[field->role] & px_low_bits(field->size_b);
      px_set_field_bits(write, field, bits);
      all &= bits == px_low_bits(field->size_b);
      any |= bits != 0;
   }
   if (!any)
      return;

   /* Unused bits are not worth a read of the target. */
   if (all)
      memset(write, 0xff, sizeof(write));
   if (mask || !all)
      value = px_emit_merge(p, value, PX_TARGET, mask, write);
   px_emit_store(p, PX_TARGET, value);
}

px_value
px_emit_barrier(struct px_program *p, enum px_kernel kernel, px_value value)
{
   /* Fills repeat 16 bytes, and zooming is fastest on words. */
   const unsigned size_B = p->size_B[value];
   const unsigned padded_B = size_B <= 4 ? 4 : size_B <= 8 ? 8 : 16;

   value = px_emit_move(p, value, 0, size_B, 0, padded_B);
   return px_emit(p, kernel, padded_B, value)->out;
}
