/* SPDX-License-Identifier: MIT */

/* Vector types for the tier being compiled, which meson.build names in PX_TIER
 * and PX_VECTOR_B. Arithmetic is written with C operators. The tier's header
 * supplies what they cannot say:
 *
 *   v_repeat16(p)          16 bytes, in every 16-byte lane
 *   v_lanes_at(p, offsets) each lane from p and its own offset in bytes
 *   v_shuffle16(v, from)   bytes within each lane; PX_NO_BYTE gives zero
 *   v_permute(v, p, k)     adds one struct px_permute of the block at p to v
 *   v_zipN_lo, _hi(a, b)   interleaves N-bit units, within each lane
 *   v_dealN(v)             reorders N-bit units so that zips keep their order
 *   v_collectN(v)          the reverse
 *   v_load_T(p)            one 32-bit element for each T at p
 *   v_narrow8, v_narrow16  the reverse, saturating
 *   v_pack16, v_pack8      signed words to signed shorts, and those to unsigned
 *                          bytes, saturating, within each lane
 *   v_mul_round_i16(a, b)  a * b / 32768, rounded to nearest with halves up
 *   v_add_halves(v)        the sum of each word's two signed shorts
 *   v_widen_T(v, half)     doubles from half the words of a vector
 *   v_widen_f16(v, half)   floats from half the half floats of a vector
 *   v_narrow_f16(a, b)     the reverse
 *   v_low_words(a, b)      the low word of each 64 bits, in order
 *   v_min, v_max           the second operand if either is NaN
 *   v_round(v)             to the nearest integer, ties to even
 *   v_sqrt(v)              correctly rounded
 *   v_lookup(table, v)     bytes, from a table of 256; without PX_FAST_LOOKUP,
 *                          from its differences (see struct px_lookup)
 *   v_words_at(t, p)       a word for each byte at p, from four tables by
 *                          turns; not needed with PX_FAST_LOOKUP
 *   v_gather(table, v)     words, from any table
 *   v_permute32(a, v)      words, from a vector; the index wraps
 *   v_permute_pair(a,b,v)  the same from two vectors
 *   v_from_bits, v_to_bits a byte for each bit, lowest first
 *   v_word_bits(v)         a bit for each word of a mask
 *   v_load_where(p, b)     the words whose bit is set, touching no others
 *   v_store_where(p, b, v) the reverse
 *
 * and saturating, minimum, maximum, average and high-half operations on small
 * integers.
 */

#ifndef PX_VECTOR_H
#define PX_VECTOR_H

#include "kernels/px_families.h"

#define PX_LANES ((size_t)PX_VECTOR_B / 4)

#define PX_PASTE(family, tier) px_add_##family##_##tier
#define PX_EXPAND(family, tier) PX_PASTE(family, tier)
#define PX_ADD_FAMILY(family) PX_EXPAND(family, PX_TIER)

typedef uint8_t v_u8 __attribute__((vector_size(PX_VECTOR_B)));
typedef int8_t v_i8 __attribute__((vector_size(PX_VECTOR_B)));
typedef int16_t v_i16 __attribute__((vector_size(PX_VECTOR_B)));
typedef uint16_t v_u16 __attribute__((vector_size(PX_VECTOR_B)));
typedef uint32_t v_u32 __attribute__((vector_size(PX_VECTOR_B)));
typedef int32_t v_i32 __attribute__((vector_size(PX_VECTOR_B)));
typedef uint64_t v_u64 __attribute__((vector_size(PX_VECTOR_B)));
typedef float v_f32 __attribute__((vector_size(PX_VECTOR_B)));
typedef double v_f64 __attribute__((vector_size(PX_VECTOR_B)));
typedef v_u8 v_any __attribute__((aligned(1), may_alias));

#define v_load(type, p) ((type) * (const v_any *)(p))
#define v_store(p, v) (*(v_any *)(p) = (v_u8)(v))
#define v_u16_of(x) ((v_u16){0} + (uint16_t)(x))
#define v_select(mask, a, b)                                                   \
   ((__typeof__(a))(((v_u32)(mask) & (v_u32)(a)) |                             \
                    (~(v_u32)(mask) & (v_u32)(b))))

PX_INLINE v_u32
v_splat(uint32_t x)
{
   return (v_u32){0} + x;
}

PX_INLINE v_f32
v_splat_f32(float x)
{
   return (v_f32)v_splat(px_float_bits(x));
}

PX_INLINE v_f32
v_to_float(v_i32 v)
{
   return __builtin_convertvector(v, v_f32);
}

#include "kernels/vector/minifloat.h"

#if defined(__aarch64__)
#include "kernels/vector/neon.h"
#elif PX_VECTOR_B == 16
#include "kernels/vector/sse4.h"
#elif PX_VECTOR_B == 32
#include "kernels/vector/avx2.h"
#else
#include "kernels/vector/avx512.h"
#endif

/* In each lane, turns four vectors of four words into their columns. */
PX_INLINE void
v_transpose(v_u32 v[4])
{
   const v_u32 a = v_zip32_lo(v[0], v[1]), b = v_zip32_lo(v[2], v[3]);
   const v_u32 c = v_zip32_hi(v[0], v[1]), d = v_zip32_hi(v[2], v[3]);

   v[0] = v_zip64_lo(a, b);
   v[1] = v_zip64_hi(a, b);
   v[2] = v_zip64_lo(c, d);
   v[3] = v_zip64_hi(c, d);
}

/* Stores PX_LANES pixels of four words, given a vector for each channel. */
PX_INLINE void
v_store_channels(uint8_t *out, v_u32 channels[4])
{
#pragma GCC unroll 4
   for (size_t j = 0; j < 4; j++)
      channels[j] = v_deal32(channels[j]);
   v_transpose(channels);
#pragma GCC unroll 4
   for (size_t j = 0; j < 4; j++)
      v_store(out + j * PX_VECTOR_B, channels[j]);
}

/* The reverse, but in an order that v_collect32() must mend. */
PX_INLINE void
v_load_channels(const uint8_t *in, v_u32 channels[4])
{
#pragma GCC unroll 4
   for (size_t j = 0; j < 4; j++)
      channels[j] = v_load(v_u32, in + j * PX_VECTOR_B);
   v_transpose(channels);
}

/* The whole vectors of size_B. The C library would use a string instruction,
 * which is slow to start and slower at storing to the cache.
 */
PX_INLINE void
v_copy(uint8_t *out, const uint8_t *in, size_t size_B)
{
#pragma GCC unroll 4
   for (size_t i = 0; i + PX_VECTOR_B <= size_B; i += PX_VECTOR_B) {
      v_store(out + i, v_load(v_u8, in + i));
      __asm__("" : : : "memory"); /* or the compiler calls memcpy after all */
   }
}

/* Puts one word of each 16-byte pixel in all four. */
PX_INLINE v_f32
v_spread(v_f32 v, uint32_t word)
{
   return (v_f32)v_shuffle16((v_u8)v,
                             (v_u8)v_splat(0x03020100 + 0x04040404 * word));
}

/* A mask of the first `count` words of each 16-byte pixel. */
PX_INLINE v_u32
v_first_words(int32_t count)
{
   static const int32_t index[4] = {0, 1, 2, 3};
   return (v_u32)((v_i32)v_repeat16(index) < count);
}

#endif
