/* SPDX-License-Identifier: MIT */

#ifndef PX_VECTOR_AVX2_H
#define PX_VECTOR_AVX2_H

#include <immintrin.h>

#define PX_MM(name) _mm256_##name
typedef __m256i v_int;
typedef __m128 v_half_ps;

#define v_half(v, half)                                                        \
   ((half) ? _mm256_extracti128_si256(v, 1) : _mm256_castsi256_si128(v))
#define v_load_quarter(p) _mm_cvtsi64_si128((long long)*(const px_any_u64 *)(p))
#define v_load_half(p) _mm_loadu_si128((const void *)(p))
#define v_repeat16(p) ((v_u8)_mm256_broadcastsi128_si256(v_load_half(p)))

PX_INLINE v_u32
v_lanes_at(const uint8_t *in, const int32_t *offsets_B)
{
   return (v_u32)_mm256_loadu2_m128i((const void *)(in + offsets_B[1]),
                                     (const void *)(in + offsets_B[0]));
}

PX_INLINE v_u32
v_permute32(v_u32 v, v_i32 index)
{
   return (v_u32)_mm256_permutevar8x32_epi32((v_int)v, (v_int)index);
}

#define v_deal32(v) v_permute32(v, (v_i32){0, 2, 4, 6, 1, 3, 5, 7})
#define v_collect32(v) v_permute32(v, (v_i32){0, 4, 1, 5, 2, 6, 3, 7})
#define v_deal64(v) ((v_u32)_mm256_permute4x64_epi64((v_int)(v), 0xd8))
#define v_collect64(v) v_deal64(v)

#include "kernels/vector/x86.h"

PX_INLINE v_u8
v_permute(v_u8 v, const uint8_t *block, const struct px_permute *permute)
{
   const v_int windows =
      _mm256_loadu2_m128i((const void *)(block + permute->offset_B[1]),
                          (const void *)(block + permute->offset_B[0]));
   return v | v_shuffle16((v_u8)windows, v_load(v_u8, permute->control));
}

#define v_load_f16(p) ((v_f32)_mm256_cvtph_ps(v_load_half(p)))
#define v_store_f16(p, v)                                                      \
   _mm_storeu_si128((void *)(p), _mm256_cvtps_ph(v, _MM_FROUND_TO_NEAREST_INT))
#define v_widen_f16(v, half) ((v_f32)_mm256_cvtph_ps(v_half((v_int)(v), half)))
#define v_narrow_f16(a, b)                                                     \
   ((v_u16)_mm256_set_m128i(_mm256_cvtps_ph(b, _MM_FROUND_TO_NEAREST_INT),     \
                            _mm256_cvtps_ph(a, _MM_FROUND_TO_NEAREST_INT)))
#define v_gather(table, index)                                                 \
   ((v_u32)_mm256_i32gather_epi32((const void *)(table), (v_int)(index), 4))

/* Broadcasts and blends take a third of the time of a gather. */
PX_INLINE v_u32
v_words_at(const px_any_u32 *const tables[4], const uint8_t *in)
{
   v_int v[8];

   /* Loads are the limit, so neighbouring indices share one. The empty
    * statements keep the compiler from loading each after all.
    */
#pragma GCC unroll 2
   for (size_t i = 0; i < 8; i += 4) {
      uint64_t indices = *(const px_any_u32 *)(in + i);

      __asm__("" : "+Q"(indices));
      v[i] = (v_int)v_splat(tables[0][(uint8_t)indices]);
      v[i + 1] = (v_int)v_splat(tables[1][(uint8_t)(indices >> 8)]);
      indices >>= 16;
      __asm__("" : "+r"(indices));
      v[i + 2] = (v_int)v_splat(tables[2][(uint8_t)indices]);
      v[i + 3] = (v_int)v_splat(tables[3][indices >> 8]);
   }
#pragma GCC unroll 4
   for (size_t i = 0; i < 8; i += 2)
      v[i] = _mm256_blend_epi32(v[i], v[i + 1], 0xaa);
   return (v_u32)_mm256_blend_epi32(_mm256_blend_epi32(v[0], v[2], 0xcc),
                                    _mm256_blend_epi32(v[4], v[6], 0xcc), 0xf0);
}

PX_INLINE v_u32
v_permute_pair(v_u32 a, v_u32 b, v_i32 index)
{
   return (v_u32)_mm256_blendv_ps((v_f32)v_permute32(a, index),
                                  (v_f32)v_permute32(b, index),
                                  (v_f32)((v_u32)index << 28));
}

PX_INLINE v_int
v_bits_in_signs(uint32_t bits)
{
   return (v_int)(v_splat(bits) << (v_u32){31, 30, 29, 28, 27, 26, 25, 24});
}

#define v_load_where(p, bits)                                                  \
   ((v_u32)_mm256_maskload_epi32((const void *)(p), v_bits_in_signs(bits)))
#define v_store_where(p, bits, v)                                              \
   _mm256_maskstore_epi32((void *)(p), v_bits_in_signs(bits), (v_int)(v))

#endif
