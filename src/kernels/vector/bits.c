/* SPDX-License-Identifier: MIT */

#include "kernels/vector/vector.h"

/* With up to seven bits skipped, this many still fit one 64-bit word. It is a
 * multiple of the words in any vector.
 */
#define GROUP_PX 48

PX_INLINE uint64_t
mirror_bytes(uint64_t x)
{
   x = (x & 0x5555555555555555) << 1 | (x >> 1 & 0x5555555555555555);
   x = (x & 0x3333333333333333) << 2 | (x >> 2 & 0x3333333333333333);
   return (x & 0x0f0f0f0f0f0f0f0f) << 4 | (x >> 4 & 0x0f0f0f0f0f0f0f0f);
}

#define MIRROR2(n) (n), (n) + 128, (n) + 64, (n) + 192
#define MIRROR4(n)                                                             \
   MIRROR2(n), MIRROR2((n) + 32), MIRROR2((n) + 16), MIRROR2((n) + 48)
#define MIRROR6(n)                                                             \
   MIRROR4(n), MIRROR4((n) + 8), MIRROR4((n) + 4), MIRROR4((n) + 12)

static const uint8_t mirrored[256] = {MIRROR6(0), MIRROR6(2), MIRROR6(1),
                                      MIRROR6(3)};

/* Exactly size_B bytes, from 1 to 8, with the first pixel in the lowest bit. */
PX_INLINE uint64_t
load_bytes(const uint8_t *in, size_t size_B, bool lsb_first)
{
   const size_t last = size_B - 1;

   if (size_B == 1)
      return lsb_first ? in[0] : mirrored[in[0]];
   if (size_B < 4 && !lsb_first) {
      return mirrored[in[0]] | mirrored[in[1]] << 8 |
             (uint64_t)mirrored[in[last]] << 8 * last;
   }

   const uint64_t x =
      size_B < 4 ? *(const px_any_u16 *)in | (uint64_t)in[last] << 8 * last
                 : *(const px_any_u32 *)in |
                      (uint64_t) * (const px_any_u32 *)(in + size_B - 4)
                         << 8 * (size_B - 4);
   return lsb_first ? x : mirror_bytes(x);
}

PX_INLINE uint64_t
first_bits(size_t count)
{
   return (UINT64_C(1) << count) - 1;
}

PX_INLINE uint64_t
load_group(const struct px_image *bits, const uint8_t *in, size_t count_px)
{
   const size_t size_B = (bits->first_bit + count_px + 7) / 8;
   return load_bytes(in, size_B, bits->lsb_first) >> bits->first_bit &
          first_bits(count_px);
}

PX_INLINE size_t
at_most(size_t count, size_t limit)
{
   return count < limit ? count : limit;
}

PX_INLINE void
store_as_bytes(uint8_t *out, uint64_t bits)
{
#pragma GCC unroll 4
   for (size_t i = 0; i < 64; i += PX_VECTOR_B)
      v_store(out + i, v_from_bits(bits >> i));
}

/* Whether the image is one run of whole 64-bit words. */
PX_INLINE bool
is_whole_words(const struct px_image *bits)
{
   return bits->rect.y1 - bits->rect.y0 == 1 && !bits->first_bit &&
          (bits->rect.x1 - bits->rect.x0) % 64 == 0;
}

/* Puts each eight bytes in the order of their bits, or the reverse. */
PX_INLINE v_u8
bit_order(bool lsb_first)
{
   static const uint8_t orders[2][16] = {
      {7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8},
      {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
   };
   return v_repeat16(orders[lsb_first]);
}

static void
expand_words(uint8_t *out, const uint8_t *in, size_t count_px, bool lsb_first)
{
   const v_u8 order = bit_order(lsb_first);

#pragma GCC unroll 2
   for (size_t i = 0; i < count_px; i += PX_VECTOR_B) {
      uint64_t group = 0;
      memcpy(&group, in + i / 8, PX_VECTOR_B / 8);
      v_store(out + i, v_shuffle16(v_from_bits(group), order));
   }
}

static void
pack_words(uint8_t *out, const uint8_t *in, size_t count_px, bool lsb_first)
{
   const v_u8 order = bit_order(lsb_first);

#pragma GCC unroll 2
   for (size_t i = 0; i < count_px; i += PX_VECTOR_B) {
      const uint64_t group =
         v_to_bits(v_shuffle16((v_u8)(v_load(v_u16, in + i) << 7), order));
      memcpy(out + i / 8, &group, PX_VECTOR_B / 8);
   }
}

static void
expand_bits(uint8_t *out, const struct px_image *image)
{
   const struct px_image bits = *image;
   const size_t width_px = (size_t)(bits.rect.x1 - bits.rect.x0);
   uint64_t pending = 0;
   size_t pending_px = 0;

   if (is_whole_words(&bits)) {
      expand_words(out, bits.data, width_px, bits.lsb_first);
      return;
   }

   for (ptrdiff_t y = 0; y < bits.rect.y1 - bits.rect.y0; y++) {
      const uint8_t *row = bits.data + y * bits.stride_B;

      for (size_t x = 0; x < width_px; x += GROUP_PX) {
         const size_t count_px = at_most(width_px - x, GROUP_PX);
         const uint64_t group = load_group(&bits, row + x / 8, count_px);

         pending |= group << pending_px;
         pending_px += count_px;
         if (pending_px >= 64) {
            store_as_bytes(out, pending);
            out += 64;
            pending_px -= 64;
            pending = group >> (count_px - pending_px);
         }
      }
   }
   if (pending_px)
      store_as_bytes(out, pending);
}

static void
pack_bits(const struct px_image *image, const uint8_t *in)
{
   const struct px_image bits = *image;
   const size_t width_px = (size_t)(bits.rect.x1 - bits.rect.x0);

   if (is_whole_words(&bits)) {
      pack_words(bits.data, in, width_px, bits.lsb_first);
      return;
   }

   for (ptrdiff_t y = 0; y < bits.rect.y1 - bits.rect.y0; y++, in += width_px) {
      for (size_t x = 0; x < width_px; x += GROUP_PX) {
         const size_t count_px = at_most(width_px - x, GROUP_PX);
         const size_t size_B = (bits.first_bit + count_px + 7) / 8;
         const uint64_t write = first_bits(count_px) << bits.first_bit;
         uint8_t *out = bits.data + y * bits.stride_B + x / 8;
         uint64_t group = 0;

         for (size_t i = 0; i < count_px; i += PX_VECTOR_B)
            group |= v_to_bits((v_u8)(v_load(v_u16, in + x + i) << 7)) << i;

         group = (group << bits.first_bit & write) |
                 (load_bytes(out, size_B, bits.lsb_first) & ~write);
         if (!bits.lsb_first)
            group = mirror_bytes(group);
         for (size_t i = 0; i < size_B; i++)
            out[i] = (uint8_t)(group >> 8 * i);
      }
   }
}

/* In these two, `whole` says that the vector lies inside the rectangle. */
PX_INLINE v_u32
load_words(const uint8_t *in, uint32_t bits, bool whole)
{
   return whole ? v_load(v_u32, in) : v_load_where(in, bits);
}

PX_INLINE void
store_words(uint8_t *out, uint32_t bits, v_u32 words,
            bool whole __attribute__((unused)))
{
#ifndef PX_FAST_STORE_WHERE
   static const uint32_t lane_bits[8] = {1, 2, 4, 8, 16, 32, 64, 128};

   if (whole) {
      const v_i32 keep = (v_load(v_u32, lane_bits) & bits) == 0;
      v_store(out, v_select(keep, v_load(v_u32, out), words));
      return;
   }
#endif
   v_store_where(out, bits, words);
}

PX_INLINE void
paint_vector(uint8_t *out, uint32_t bits, uint32_t pixel, bool whole,
             const struct px_paint_test *test, ptrdiff_t zs_at_B)
{
   if (test) {
      uint8_t *zs = test->zs + zs_at_B;
      const v_u32 old = load_words(zs, bits, whole);
      const uint32_t inside =
         v_word_bits((old & test->range.field) - test->range.low <=
                     test->range.high - test->range.low);

      bits &= inside ^ (test->range.invert ? UINT32_MAX : 0);
      if (test->write) {
         store_words(zs, bits,
                     v_select(v_splat(test->write), v_splat(test->value), old),
                     whole);
      }
   }
   store_words(out, bits, v_splat(pixel), whole);
}

/* A glyph's row is one vector, and often one byte. */
PX_INLINE void
paint_glyph(uint8_t *out, ptrdiff_t out_stride_B, const struct px_image *bits,
            uint32_t pixel, const struct px_paint_test *test, size_t width_px,
            bool one_byte)
{
   for (ptrdiff_t y = 0; y < bits->rect.y1 - bits->rect.y0; y++) {
      const uint8_t *row = bits->data + y * bits->stride_B;
      const uint64_t group = one_byte ? mirrored[*row] & first_bits(width_px)
                                      : load_group(bits, row, width_px);

      paint_vector(out + y * out_stride_B, (uint32_t)group, pixel,
                   width_px == PX_LANES, test, test ? y * test->stride_B : 0);
   }
}

PX_INLINE void
paint_rows(uint8_t *out, ptrdiff_t out_stride_B, const struct px_image *image,
           uint32_t pixel, const struct px_paint_test *test)
{
   const struct px_image bits = *image;
   const size_t width_px = (size_t)(bits.rect.x1 - bits.rect.x0);

   if (width_px <= PX_LANES) {
      if (width_px <= 8 && !bits.first_bit && !bits.lsb_first)
         paint_glyph(out, out_stride_B, &bits, pixel, test, width_px, true);
      else
         paint_glyph(out, out_stride_B, &bits, pixel, test, width_px, false);
      return;
   }

   for (ptrdiff_t y = 0; y < bits.rect.y1 - bits.rect.y0; y++) {
      const uint8_t *row = bits.data + y * bits.stride_B;

      for (size_t x = 0; x < width_px; x += GROUP_PX) {
         const size_t count_px = at_most(width_px - x, GROUP_PX);
         const uint64_t group = load_group(&bits, row + x / 8, count_px);

         for (size_t i = 0; i < count_px; i += PX_LANES) {
            const ptrdiff_t at_B = (ptrdiff_t)(x + i) * 4;
            paint_vector(out + y * out_stride_B + at_B, (uint32_t)(group >> i),
                         pixel, i + PX_LANES <= count_px, test,
                         test ? y * test->stride_B + at_B : 0);
         }
      }
   }
}

static __attribute__((noinline)) void
paint_any(uint8_t *out, ptrdiff_t out_stride_B, const struct px_image *bits,
          uint32_t pixel, const struct px_paint_test *test)
{
   if (test) {
      const struct px_paint_test in_registers = *test;
      paint_rows(out, out_stride_B, bits, pixel, &in_registers);
   } else {
      paint_rows(out, out_stride_B, bits, pixel, NULL);
   }
}

#ifndef PX_FAST_STORE_WHERE
/* Text goes on to the right, in more rows than the CPU's own prefetch follows.
 */
#define GLYPHS_AHEAD_B 128

/* Paints one vector of each row, from `first_px` on. A row has one byte or two,
 * with the highest bit first. Each lane tests its own bit where it lies.
 */
PX_INLINE void
paint_column(uint8_t *out, ptrdiff_t out_stride_B, const struct px_image *bits,
             size_t first_px, bool two_bytes, uint32_t pixel,
             const struct px_paint_test *test)
{
   static const uint32_t lane_bits[16] = {
      0x80,   0x40,   0x20,   0x10,   8,     4,     2,     1,
      0x8000, 0x4000, 0x2000, 0x1000, 0x800, 0x400, 0x200, 0x100};
   const v_u32 own_bit = v_load(v_u32, lane_bits + first_px);
   const struct px_paint_test t = test ? *test : (struct px_paint_test){0};
   const uint8_t *row = bits->data;
   const ptrdiff_t stride_B = bits->stride_B;
   uint8_t *zs = test ? t.zs + first_px * 4 : NULL;

   /* With their top bits flipped, unsigned words compare as signed ones. */
   const uint32_t low = t.range.low ^ 0x80000000;
   const int32_t reach = (int32_t)((t.range.high - t.range.low) ^ 0x80000000);
   const int32_t invert = t.range.invert ? -1 : 0;

   out += first_px * 4;
   for (int32_t rows = bits->rect.y1 - bits->rect.y0; rows > 0; rows--) {
      const v_u32 group = two_bytes ? (v_u32)v_u16_of(*(const px_any_u16 *)row)
                                    : (v_u32)((v_u8){0} + *row);
      v_i32 keep = (group & own_bit) == 0;

      __builtin_prefetch(out + GLYPHS_AHEAD_B);
      if (test) {
         const v_u32 old = v_load(v_u32, zs);

         __builtin_prefetch(zs + GLYPHS_AHEAD_B);
         keep |= ((v_i32)((old & t.range.field) - low) > reach) ^ invert;
         if (t.write)
            v_store(zs,
                    v_select(~(v_u32)keep & t.write, v_splat(t.value), old));
         zs += t.stride_B;
      }
      v_store(out, v_select(keep, v_load(v_u32, out), v_splat(pixel)));
      out += out_stride_B;
      row += stride_B;
   }
}

/* The last column may overlap the one before. Painting twice changes nothing:
 * a pixel that failed the test still does.
 */
static __attribute__((noinline)) void
paint_columns(uint8_t *out, ptrdiff_t out_stride_B, const struct px_image *bits,
              uint32_t pixel, const struct px_paint_test *test)
{
   const size_t width_px = (size_t)(bits->rect.x1 - bits->rect.x0);

   for (size_t x = 0; x < width_px; x += PX_LANES) {
      const size_t first_px = at_most(x, width_px - PX_LANES);

      if (test)
         paint_column(out, out_stride_B, bits, first_px, width_px > 8, pixel,
                      test);
      else
         paint_column(out, out_stride_B, bits, first_px, width_px > 8, pixel,
                      NULL);
   }
}

static void
paint_bits(uint8_t *out, ptrdiff_t out_stride_B, const struct px_image *bits,
           uint32_t pixel, const struct px_paint_test *test)
{
   const size_t width_px = (size_t)(bits->rect.x1 - bits->rect.x0);

   if (width_px < PX_LANES || width_px > 16 || bits->first_bit ||
       bits->lsb_first)
      paint_any(out, out_stride_B, bits, pixel, test);
   else if (width_px > PX_LANES)
      paint_columns(out, out_stride_B, bits, pixel, test);
   else if (test)
      paint_column(out, out_stride_B, bits, 0, false, pixel, test);
   else
      paint_column(out, out_stride_B, bits, 0, false, pixel, NULL);
}
#endif

void
PX_ADD_FAMILY(bits)(struct px_kernels *kernels)
{
   kernels->expand_bits = expand_bits;
   kernels->pack_bits = pack_bits;
#ifdef PX_FAST_STORE_WHERE
   kernels->paint_bits = paint_any;
#else
   kernels->paint_bits = paint_bits;
#endif
}
