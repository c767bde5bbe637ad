/* SPDX-License-Identifier: MIT */

#ifndef PX_VECTOR_SSE4_H
#define PX_VECTOR_SSE4_H

#include <immintrin.h>

#include "kernels/vector/narrow.h"

#define PX_MM(name) _mm_##name
typedef __m128i v_int;
typedef __m128 v_half_ps;

#define v_half(v, half) ((half) ? _mm_unpackhi_epi64(v, v) : (v))
#define v_load_quarter(p) _mm_cvtsi32_si128((int)*(const px_any_u32 *)(p))
#define v_load_half(p) _mm_cvtsi64_si128((long long)*(const px_any_u64 *)(p))

#include "kernels/vector/x86.h"

PX_INLINE v_f32
v_from_f16(v_u32 half)
{
   return (v_f32)((v_u32)v_from_minifloat(half, 10) | (half & 0x8000) << 16);
}

PX_INLINE v_i32
v_to_f16(v_f32 v)
{
   return (v_i32)(v_to_minifloat(v, 10) | ((v_u32)v >> 16 & 0x8000));
}

#define v_load_f16(p) v_from_f16((v_u32)v_load_u16(p))
#define v_widen_f16(v, half)                                                   \
   v_from_f16((v_u32)_mm_cvtepu16_epi32(v_half((v_int)(v), half)))
#define v_narrow_f16(a, b) v_narrow16(v_to_f16(a), v_to_f16(b), false)

PX_INLINE void
v_store_f16(uint8_t *out, v_f32 v)
{
   *(px_any_u64 *)out = ((v_u64)v_narrow_f16(v, v))[0];
}

PX_INLINE v_u32
v_words_at(const px_any_u32 *const tables[4], const uint8_t *in)
{
   return (v_u32){tables[0][in[0]], tables[1][in[1]], tables[2][in[2]],
                  tables[3][in[3]]};
}

PX_INLINE v_u32
v_permute_pair(v_u32 a, v_u32 b, v_i32 index)
{
   return v_select((index & 4) != 0, v_permute32(b, index),
                   v_permute32(a, index));
}

#endif
