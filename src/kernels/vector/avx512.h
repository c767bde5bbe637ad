/* SPDX-License-Identifier: MIT */

#ifndef PX_VECTOR_AVX512_H
#define PX_VECTOR_AVX512_H

#include <immintrin.h>

#define PX_MM(name) _mm512_##name
typedef __m512i v_int;
typedef __m256 v_half_ps;

/* v_lookup() takes three instructions, and v_store_where() beats a blend. */
#define PX_FAST_LOOKUP
#define PX_FAST_STORE_WHERE

#define v_half(v, half)                                                        \
   ((half) ? _mm512_extracti64x4_epi64(v, 1) : _mm512_castsi512_si256(v))
#define v_load_quarter(p) _mm_loadu_si128((const void *)(p))
#define v_load_half(p) _mm256_loadu_si256((const void *)(p))
#define v_repeat16(p) ((v_u8)_mm512_broadcast_i32x4(v_load_quarter(p)))

PX_INLINE v_u32
v_lanes_at(const uint8_t *in, const int32_t *offsets_B)
{
   v_int v = _mm512_castsi128_si512(v_load_quarter(in + offsets_B[0]));

   v = _mm512_inserti32x4(v, v_load_quarter(in + offsets_B[1]), 1);
   v = _mm512_inserti32x4(v, v_load_quarter(in + offsets_B[2]), 2);
   return (v_u32)_mm512_inserti32x4(v, v_load_quarter(in + offsets_B[3]), 3);
}

PX_INLINE v_u32
v_permute32(v_u32 v, v_i32 index)
{
   return (v_u32)_mm512_permutexvar_epi32((v_int)index, (v_int)v);
}

#define v_deal32(v)                                                            \
   v_permute32(v, (v_i32){0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15})
#define v_collect32(v) v_deal32(v)
#define v_deal64(v)                                                            \
   ((v_u32)_mm512_permutexvar_epi64((v_int){0, 4, 1, 5, 2, 6, 3, 7},           \
                                    (v_int)(v)))
#define v_collect64(v)                                                         \
   ((v_u32)_mm512_permutexvar_epi64((v_int){0, 2, 4, 6, 1, 3, 5, 7},           \
                                    (v_int)(v)))

#include "kernels/vector/x86.h"

PX_INLINE v_u8
v_permute(v_u8 v, const uint8_t *block, const struct px_permute *permute)
{
   return (v_u8)_mm512_mask_permutexvar_epi8(
      (v_int)v, permute->taken, v_load(v_int, permute->control),
      v_load(v_int, block + permute->offset_B[0]));
}

PX_INLINE v_u8
v_lookup(const uint8_t *table, v_u8 index)
{
   const v_int low = _mm512_permutex2var_epi8(
      v_load(v_int, table), (v_int)index, v_load(v_int, table + 64));
   const v_int high = _mm512_permutex2var_epi8(
      v_load(v_int, table + 128), (v_int)index, v_load(v_int, table + 192));

   return (v_u8)_mm512_mask_blend_epi8(_mm512_movepi8_mask((v_int)index), low,
                                       high);
}

#define v_load_f16(p) ((v_f32)_mm512_cvtph_ps(v_load_half(p)))
#define v_store_f16(p, v)                                                      \
   _mm256_storeu_si256((void *)(p),                                            \
                       _mm512_cvtps_ph(v, _MM_FROUND_TO_NEAREST_INT))
#define v_widen_f16(v, half) ((v_f32)_mm512_cvtph_ps(v_half((v_int)(v), half)))
#define v_narrow_f16(a, b)                                                     \
   ((v_u16)_mm512_inserti64x4(                                                 \
      _mm512_castsi256_si512(_mm512_cvtps_ph(a, _MM_FROUND_TO_NEAREST_INT)),   \
      _mm512_cvtps_ph(b, _MM_FROUND_TO_NEAREST_INT), 1))
#define v_gather(table, index)                                                 \
   ((v_u32)_mm512_i32gather_epi32((v_int)(index), table, 4))
#define v_permute_pair(a, b, index)                                            \
   ((v_u32)_mm512_permutex2var_epi32((v_int)(a), (v_int)(index), (v_int)(b)))
#define v_from_bits(bits) ((v_u8)_mm512_movm_epi8(bits))
#define v_to_bits(v) ((uint64_t)_mm512_movepi8_mask((v_int)(v)))
#define v_word_bits(v) ((uint32_t)_mm512_movepi32_mask((v_int)(v)))
#define v_load_where(p, bits)                                                  \
   ((v_u32)_mm512_maskz_loadu_epi32((__mmask16)(bits), p))
#define v_store_where(p, bits, v)                                              \
   _mm512_mask_storeu_epi32(p, (__mmask16)(bits), (v_int)(v))

#endif
