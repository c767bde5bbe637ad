/* SPDX-License-Identifier: MIT */

#include "kernels/vector/vector.h"

/* Makes four vectors of words from a vector for each of their bytes. */
PX_INLINE void
zip_bytes(v_u32 v[4])
{
   const v_u32 a = v_zip8_lo(v[0], v[1]), b = v_zip8_lo(v[2], v[3]);
   const v_u32 c = v_zip8_hi(v[0], v[1]), d = v_zip8_hi(v[2], v[3]);

   v[0] = v_zip16_lo(a, b);
   v[1] = v_zip16_hi(a, b);
   v[2] = v_zip16_lo(c, d);
   v[3] = v_zip16_hi(c, d);
}

PX_INLINE void
store_zipped(uint8_t *out, v_u32 bytes[4])
{
   zip_bytes(bytes);
#pragma GCC unroll 4
   for (size_t j = 0; j < 4; j++)
      v_store(out + j * PX_VECTOR_B, bytes[j]);
}

/* The selector for load_unzipped(), with each lane from its own byte. */
PX_INLINE v_u8
bytes_apart(const uint8_t moves[4])
{
   static const uint8_t in_order[16] = {0, 4, 8,  12, 1, 5, 9,  13,
                                        2, 6, 10, 14, 3, 7, 11, 15};
   const v_u8 from = v_repeat16(in_order);

   return from ^
          v_shuffle16((v_u8)v_splat(*(const px_any_u32 *)moves), from & 3);
}

/* The reverse of store_zipped(). */
PX_INLINE void
load_unzipped(const uint8_t *in, v_u8 apart, v_u32 bytes[4])
{
#pragma GCC unroll 4
   for (size_t j = 0; j < 4; j++) {
      bytes[j] = (v_u32)v_shuffle16(v_load(v_u8, in + j * PX_VECTOR_B), apart);
   }
   v_transpose(bytes);
}

/* After how many lanes the tables repeat. */
PX_INLINE unsigned
period(const struct px_lookup *k)
{
   if (k->start[0] != k->start[2] || k->start[1] != k->start[3])
      return 4;
   return k->start[0] == k->start[1] ? 1 : 2;
}

/* As v_lookup(), for indices below PX_SHORT_MAP. */
PX_INLINE v_u8
look_up_short(const uint8_t *table, v_u8 index)
{
#ifdef PX_FAST_LOOKUP
   return v_lookup(table, index);
#else
   v_u8 result = {0};

#pragma GCC unroll 4
   for (uint8_t i = 0; i < PX_SHORT_MAP; i += 16)
      result ^= v_shuffle16(v_repeat16(table + i), index - i);
   return result;
#endif
}

static PX_SPAN_KERNEL(map8)
{
   const struct px_lookup k = args->lookup;
   const size_t size_B = count_px * k.channels;
#ifdef PX_FAST_LOOKUP
   const uint8_t *restrict table = k.table;
#else
   const uint8_t *restrict table = (const uint8_t *)k.table + k.table_B;
#endif

   if (period(&k) == 1) {
      for (size_t i = 0; i < size_B; i += PX_VECTOR_B)
         v_store(out + i, v_lookup(table + k.start[0], v_load(v_u8, a + i)));
      return;
   }

   const v_u8 apart = bytes_apart(k.moves);
   for (size_t i = 0; i < size_B; i += (size_t)4 * PX_VECTOR_B) {
      v_u32 bytes[4];
      load_unzipped(a + i, apart, bytes);
#pragma GCC unroll 4
      for (size_t j = 0; j < 4; j++) {
         if (k.fixed >> j & 1)
            bytes[j] = (v_u32)((v_u8){0} + table[k.start[j]]);
         else if (k.is_short)
            bytes[j] = (v_u32)look_up_short(table + k.start[j], (v_u8)bytes[j]);
         else
            bytes[j] = (v_u32)v_lookup(table + k.start[j], (v_u8)bytes[j]);
      }
      store_zipped(out + i, bytes);
   }
}

#ifdef PX_FAST_LOOKUP
/* A vector for each byte of the words that a lane's table gives. */
PX_INLINE void
look_up_bytes(const struct px_lookup *k, unsigned lane, v_u32 index,
              v_u32 bytes[4])
{
   const uint8_t *table = (const uint8_t *)k->table + k->table_B;

#pragma GCC unroll 4
   for (size_t j = 0; j < 4; j++) {
      bytes[j] = (v_u32)v_lookup(table + j * (k->table_B / 4) + k->start[lane],
                                 (v_u8)index);
   }
}

PX_INLINE void
gather_in_order(const struct px_lookup *restrict k, uint8_t *restrict out,
                const uint8_t *in, size_t count, bool alternating)
{
   for (size_t i = 0; i < count; i += PX_VECTOR_B) {
      const v_u32 index = v_deal32(v_load(v_u32, in + i));
      v_u32 bytes[4], odd[4];

      look_up_bytes(k, 0, index, bytes);
      if (alternating) {
         look_up_bytes(k, 1, index, odd);
#pragma GCC unroll 4
         for (size_t j = 0; j < 4; j++)
            bytes[j] = v_select(v_splat(0xff00ff00), odd[j], bytes[j]);
      }
      store_zipped(out + i * 4, bytes);
   }
}

/* Four vectors of words for each of the first channels of a block. */
PX_INLINE void
look_up_channels(const struct px_lookup *k, const uint8_t *in,
                 unsigned channels, v_u32 words[][4])
{
   v_u32 indices[4];

   load_unzipped(in, bytes_apart((const uint8_t[4]){0}), indices);
#pragma GCC unroll 4
   for (unsigned lane = 0; lane < channels; lane++) {
      look_up_bytes(k, lane, indices[lane], words[lane]);
      zip_bytes(words[lane]);
   }
}

static void
gather_by_channel(const struct px_lookup *restrict k, uint8_t *restrict out,
                  const uint8_t *in, size_t count)
{
   for (size_t i = 0; i < count; i += (size_t)4 * PX_VECTOR_B) {
      v_u32 words[4][4];

      look_up_channels(k, in + i, 4, words);
#pragma GCC unroll 4
      for (size_t j = 0; j < 4; j++) {
         v_u32 channels[4] = {words[0][j], words[1][j], words[2][j],
                              words[3][j]};
         v_store_channels(out + (i + j * PX_VECTOR_B) * 4, channels);
      }
   }
}

static PX_SPAN_KERNEL(gather32)
{
   const struct px_lookup k = args->lookup;
   const size_t count = count_px * k.channels;

   if (period(&k) == 1)
      gather_in_order(&k, out, a, count, false);
   else if (period(&k) == 2)
      gather_in_order(&k, out, a, count, true);
   else
      gather_by_channel(&k, out, a, count);
}

static PX_SPAN_KERNEL(gather_sum)
{
   const struct px_lookup k = args->lookup;

   for (size_t i = 0; i < count_px * 4; i += (size_t)4 * PX_VECTOR_B) {
      v_u32 words[3][4];

      look_up_channels(&k, a + i, 3, words);
#pragma GCC unroll 4
      for (size_t j = 0; j < 4; j++)
         v_store(out + i + j * PX_VECTOR_B,
                 (v_f32)words[0][j] + (v_f32)words[1][j] + (v_f32)words[2][j]);
   }
}

static PX_SPAN_KERNEL(gather_or)
{
   const struct px_lookup k = args->lookup;

   for (size_t i = 0; i < count_px * 4; i += (size_t)4 * PX_VECTOR_B) {
      v_u32 words[4][4];

      look_up_channels(&k, a + i, 4, words);
#pragma GCC unroll 4
      for (size_t j = 0; j < 4; j++)
         v_store(out + i + j * PX_VECTOR_B,
                 words[0][j] | words[1][j] | words[2][j] | words[3][j]);
   }
}
#else
/* The empty statement keeps the compiler from adding a start to each index. */
PX_INLINE void
find_tables(const struct px_lookup *k, const px_any_u32 *tables[4])
{
#pragma GCC unroll 4
   for (size_t j = 0; j < 4; j++) {
      tables[j] = (const px_any_u32 *)k->table + k->start[j];
      __asm__("" : "+r"(tables[j]));
   }
}

static PX_SPAN_KERNEL(gather32)
{
   const struct px_lookup k = args->lookup;
   const px_any_u32 *tables[4];

   find_tables(&k, tables);
#pragma GCC unroll 2
   for (size_t i = 0; i < count_px * k.channels; i += PX_LANES)
      v_store(out + i * 4, v_words_at(tables, a + i));
}

/* Where several look-ups make one word, vectors would only add the work of
 * filling them. The empty statement keeps the compiler from trying.
 */
PX_INLINE void
gather_and_combine(const struct px_lookup *k, uint8_t *out, const uint8_t *in,
                   size_t count_px, bool sums)
{
   const px_any_u32 *tables[4];

   find_tables(k, tables);
#pragma GCC unroll 4
   for (size_t i = 0; i < count_px * 4; i += 4) {
      size_t pair = *(const px_any_u16 *)(in + i);

      __asm__("" : "+r"(pair));
      const px_any_u32 *words[3] = {tables[0] + (pair & 255),
                                    tables[1] + (pair >> 8),
                                    tables[2] + in[i + 2]};

      if (sums) {
         *(px_any_f32 *)(out + i) = *(const px_any_f32 *)words[0] +
                                    *(const px_any_f32 *)words[1] +
                                    *(const px_any_f32 *)words[2];
      } else {
         *(px_any_u32 *)(out + i) =
            *words[0] | *words[1] | *words[2] | tables[3][in[i + 3]];
      }
   }
}

static PX_SPAN_KERNEL(gather_sum)
{
   gather_and_combine(&args->lookup, out, a, count_px, true);
}

static PX_SPAN_KERNEL(gather_or)
{
   gather_and_combine(&args->lookup, out, a, count_px, false);
}
#endif

/* A vector for each channel spares alpha its gather. */
static PX_SPAN_KERNEL(to_srgb)
{
   const void *table = args->lookup.table;

   for (size_t i = 0; i < count_px * 4; i += PX_VECTOR_B) {
      v_u32 channels[4], words = {0};

      v_load_channels(a + i * 4, channels);
#pragma GCC unroll 4
      for (size_t j = 0; j < 4; j++) {
         const v_f32 x =
            v_min(v_max((v_f32)channels[j], v_splat_f32(PX_SRGB_LOW)),
                  v_splat_f32(1));
         const v_u32 bits = (v_u32)x - PX_SRGB_LOW_BITS;

         words |=
            (j == 3
                ? (v_u32)v_round(x * 255)
                : (v_gather(table, (v_i32)(bits >> 16)) + (bits & 0xffff)) >>
                     16)
            << 8 * j;
      }
      v_store(out + i, v_collect32(words));
   }
}

void
PX_ADD_FAMILY(lookup)(struct px_kernels *kernels)
{
#ifdef PX_FAST_LOOKUP
   kernels->fast_lookup = true;
#endif
   kernels->span[PX_MAP8] = map8;
   kernels->span[PX_GATHER32] = gather32;
   kernels->span[PX_GATHER_SUM] = gather_sum;
   kernels->span[PX_GATHER_OR] = gather_or;
   kernels->span[PX_TO_SRGB] = to_srgb;
}
