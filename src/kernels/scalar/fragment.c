/* SPDX-License-Identifier: MIT */

#include "kernels/px_families.h"

static uint32_t
word(const uint8_t *span, size_t i)
{
   return ((const px_any_u32 *)span)[i];
}

static bool
is_set(const uint8_t *mask, size_t i)
{
   return !mask || word(mask, i);
}

static bool
in_range(const struct px_range *range, uint32_t bits)
{
   const uint32_t x = bits & range->field;
   const bool inside = range->is_float
                          ? px_bits_float(x) >= px_bits_float(range->low) &&
                               px_bits_float(x) <= px_bits_float(range->high)
                          : x >= range->low && x <= range->high;
   return inside != range->invert;
}

static PX_SPAN_KERNEL(test_range)
{
   for (size_t i = 0; i < count_px; i++) {
      const bool pass = in_range(&args->range, word(a, i)) && is_set(c, i);
      ((px_any_u32 *)out)[i] = pass ? UINT32_MAX : 0;
   }
}

static PX_SPAN_KERNEL(test_pair)
{
   const struct px_pair k = args->pair;

   for (size_t i = 0; i < count_px; i++) {
      const uint32_t x = word(a, i) & k.field, y = word(b, i) & k.field;
      const bool pass = (k.equal ? x == y : x < y) != k.invert && is_set(c, i);
      ((px_any_u32 *)out)[i] = pass ? UINT32_MAX : 0;
   }
}

static uint32_t
apply_stencil_op(const struct px_stencil_op *op, uint32_t old)
{
   uint32_t result = 0;

   for (unsigned at = 0; at < 32; at += 8) {
      int x =
         (uint8_t)((((old & op->keep) ^ op->flip) >> at) + (op->wrap >> at));
      x += (uint8_t)(op->up >> at);
      x = (x > 255 ? 255 : x) - (uint8_t)(op->down >> at);
      result |= (uint32_t)(x < 0 ? 0 : x) << at;
   }
   return result;
}

static PX_SPAN_KERNEL(stencil_ops)
{
   const struct px_stencil *k = &args->stencil;

   for (size_t i = 0; i < count_px; i++) {
      const uint32_t old = word(a, i);
      const uint32_t write = is_set(b, i) ? k->write : 0;
      const struct px_stencil_op *op = &k->fail;

      if (in_range(&k->test, old))
         op = is_set(c, i) ? &k->pass : &k->depth_fail;
      ((px_any_u32 *)out)[i] =
         (apply_stencil_op(op, old) & write) | (old & ~write);
   }
}

static PX_SPAN_KERNEL(merge)
{
   const size_t pixel_B = args->merge.pixel_B;

   for (size_t at = 0; at < count_px * pixel_B; at += pixel_B) {
      for (size_t i = at; i < at + pixel_B; i++) {
         const uint8_t write = args->merge.write[i - at] & (c ? c[i] : 0xff);
         out[i] = (a[i] & write) | (b[i] & ~write);
      }
   }
}

static PX_SPAN_KERNEL(logic)
{
   const struct px_logic k = args->logic;

   for (size_t i = 0; i < count_px * k.pixel_B; i++) {
      const uint8_t x = a[i], y = b[i];
      out[i] = (k.truth & 1 ? ~x & ~y : 0) | (k.truth & 2 ? ~x & y : 0) |
               (k.truth & 4 ? x & ~y : 0) | (k.truth & 8 ? x & y : 0);
   }
}

static size_t
count_mask(const uint8_t *mask, size_t count_px)
{
   size_t count = 0;

   for (size_t i = 0; i < count_px; i++)
      count += word(mask, i) != 0;
   return count;
}

void
px_add_fragment_scalar(struct px_kernels *kernels)
{
   kernels->span[PX_TEST_RANGE] = test_range;
   kernels->span[PX_TEST_PAIR] = test_pair;
   kernels->span[PX_STENCIL_OPS] = stencil_ops;
   kernels->span[PX_MERGE] = merge;
   kernels->span[PX_LOGIC] = logic;
   kernels->count_mask = count_mask;
}
