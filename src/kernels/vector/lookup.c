/* SPDX-License-Identifier: MIT */

#include "kernels/vector/vector.h"

/* Stores pixels of four bytes, given a vector for each byte. */
PX_INLINE void
store_zipped(uint8_t *out, const v_u32 bytes[4])
{
   const v_u32 a = v_zip8_lo(bytes[0], bytes[1]);
   const v_u32 b = v_zip8_lo(bytes[2], bytes[3]);
   const v_u32 c = v_zip8_hi(bytes[0], bytes[1]);
   const v_u32 d = v_zip8_hi(bytes[2], bytes[3]);
   const v_u32 pixels[4] = {v_zip16_lo(a, b), v_zip16_hi(a, b),
                            v_zip16_lo(c, d), v_zip16_hi(c, d)};

#pragma GCC unroll 4
   for (size_t j = 0; j < 4; j++)
      v_store(out + j * PX_VECTOR_B, pixels[j]);
}

static PX_SPAN_KERNEL(map8)
{
   static const uint8_t bytes_apart[16] = {0, 4, 8,  12, 1, 5, 9,  13,
                                           2, 6, 10, 14, 3, 7, 11, 15};
   const struct px_lookup k = args->lookup;
   const uint8_t *restrict table = k.table;
   const size_t size_B = count_px * k.channels;

   if (k.start[0] == k.start[1] && k.start[0] == k.start[2] &&
       k.start[0] == k.start[3]) {
      for (size_t i = 0; i < size_B; i += PX_VECTOR_B)
         v_store(out + i, v_lookup(table + k.start[0], v_load(v_u8, a + i)));
      return;
   }

   for (size_t i = 0; i < size_B; i += (size_t)4 * PX_VECTOR_B) {
      v_u32 bytes[4];
#pragma GCC unroll 4
      for (size_t j = 0; j < 4; j++) {
         bytes[j] = (v_u32)v_shuffle16(v_load(v_u8, a + i + j * PX_VECTOR_B),
                                       v_repeat16(bytes_apart));
      }
      v_transpose(bytes);
#pragma GCC unroll 4
      for (size_t j = 0; j < 4; j++)
         bytes[j] = (v_u32)v_lookup(table + k.start[j], (v_u8)bytes[j]);
      store_zipped(out + i, bytes);
   }
}

static PX_SPAN_KERNEL(gather32)
{
   const struct px_lookup k = args->lookup;
   const v_i32 start = (v_i32)v_repeat16(k.start);

   for (size_t i = 0; i < count_px * k.channels; i += PX_LANES)
      v_store(out + i * 4, v_gather(k.table, v_load_u8(a + i) + start));
}

static PX_SPAN_KERNEL(palette)
{
   const uint8_t *restrict table = args->lookup.table;

#ifdef PX_FAST_LOOKUP
   for (size_t i = 0; i < count_px; i += PX_VECTOR_B) {
      const v_u8 index = (v_u8)v_deal32(v_load(v_u32, a + i));
      v_u32 bytes[4];
#pragma GCC unroll 4
      for (size_t j = 0; j < 4; j++)
         bytes[j] = (v_u32)v_lookup(table + 1024 + 256 * j, index);
      store_zipped(out + i * 4, bytes);
   }
#else
   for (size_t i = 0; i < count_px; i += PX_LANES)
      v_store(out + i * 4, v_gather(table, v_load_u8(a + i)));
#endif
}

static PX_SPAN_KERNEL(to_srgb)
{
   const void *table = args->lookup.table;
   const v_u32 rgb = v_first_words(3);

   for (size_t i = 0; i < count_px * 4; i += PX_VECTOR_B) {
      v_i32 bytes[4];
#pragma GCC unroll 4
      for (size_t j = 0; j < 4; j++) {
         const v_f32 x = v_min(v_max(v_load(v_f32, a + i * 4 + j * PX_VECTOR_B),
                                     v_splat_f32(PX_SRGB_LOW)),
                               v_splat_f32(1));
         const v_u32 bits = (v_u32)x - PX_SRGB_LOW_BITS;
         const v_u32 entry = v_gather(table, (v_i32)(bits >> 16));

         bytes[j] = v_select(rgb, (v_i32)((entry + (bits & 0xffff)) >> 16),
                             v_round(x * 255));
      }
      v_store(out + i, v_narrow8(bytes, false));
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
   kernels->span[PX_PALETTE] = palette;
   kernels->span[PX_TO_SRGB] = to_srgb;
}
