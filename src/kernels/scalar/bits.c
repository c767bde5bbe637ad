/* SPDX-License-Identifier: MIT */

#include "kernels/px_families.h"

/* The byte that holds a pixel, counted from the image's corner, and its bit. */
static uint8_t *
locate(const struct px_image *bits, int32_t x, int32_t y, uint8_t *mask)
{
   const size_t at_b = (size_t)x + bits->first_bit;

   *mask = bits->lsb_first ? 1 << at_b % 8 : 0x80 >> at_b % 8;
   return bits->data + y * bits->stride_B + at_b / 8;
}

static bool
is_set(const struct px_image *bits, int32_t x, int32_t y)
{
   uint8_t mask;
   const uint8_t *byte = locate(bits, x, y, &mask);
   return *byte & mask;
}

static void
expand_bits(uint8_t *out, const struct px_image *bits)
{
   for (int32_t y = 0; y < bits->rect.y1 - bits->rect.y0; y++) {
      for (int32_t x = 0; x < bits->rect.x1 - bits->rect.x0; x++)
         *out++ = is_set(bits, x, y) ? 255 : 0;
   }
}

static void
pack_bits(const struct px_image *bits, const uint8_t *in)
{
   for (int32_t y = 0; y < bits->rect.y1 - bits->rect.y0; y++) {
      for (int32_t x = 0; x < bits->rect.x1 - bits->rect.x0; x++) {
         uint8_t mask;
         uint8_t *byte = locate(bits, x, y, &mask);
         *byte = *in++ & 1 ? *byte | mask : *byte & ~mask;
      }
   }
}

static bool
passes(const struct px_paint_test *test, int32_t x, int32_t y)
{
   px_any_u32 *word = (px_any_u32 *)(test->zs + y * test->stride_B) + x;
   const uint32_t stored = *word & test->range.field;

   if ((stored >= test->range.low && stored <= test->range.high) ==
       test->range.invert)
      return false;
   *word = (test->value & test->write) | (*word & ~test->write);
   return true;
}

static void
paint_bits(uint8_t *out, ptrdiff_t out_stride_B, const struct px_image *bits,
           uint32_t pixel, const struct px_paint_test *test)
{
   for (int32_t y = 0; y < bits->rect.y1 - bits->rect.y0; y++) {
      for (int32_t x = 0; x < bits->rect.x1 - bits->rect.x0; x++) {
         if (is_set(bits, x, y) && (!test || passes(test, x, y)))
            ((px_any_u32 *)(out + y * out_stride_B))[x] = pixel;
      }
   }
}

void
px_add_bits_scalar(struct px_kernels *kernels)
{
   kernels->expand_bits = expand_bits;
   kernels->pack_bits = pack_bits;
   kernels->paint_bits = paint_bits;
}
