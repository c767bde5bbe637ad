/* SPDX-License-Identifier: MIT */

#ifndef PX_VECTOR_NEON_H
#define PX_VECTOR_NEON_H

#include <arm_neon.h>

#include "kernels/vector/narrow.h"

/* v_lookup() takes four table instructions. */
#define PX_FAST_LOOKUP

#define PX_BINARY(name, type, intrinsic, native)                               \
   PX_INLINE type name(type a, type b)                                         \
   {                                                                           \
      return (type)intrinsic((native)a, (native)b);                            \
   }

PX_BINARY(v_shuffle16, v_u8, vqtbl1q_u8, uint8x16_t)
PX_BINARY(v_zip8_lo, v_u32, vzip1q_u8, uint8x16_t)
PX_BINARY(v_zip8_hi, v_u32, vzip2q_u8, uint8x16_t)
PX_BINARY(v_zip16_lo, v_u32, vzip1q_u16, uint16x8_t)
PX_BINARY(v_zip16_hi, v_u32, vzip2q_u16, uint16x8_t)
PX_BINARY(v_zip32_lo, v_u32, vzip1q_u32, uint32x4_t)
PX_BINARY(v_zip32_hi, v_u32, vzip2q_u32, uint32x4_t)
PX_BINARY(v_zip64_lo, v_u32, vzip1q_u64, uint64x2_t)
PX_BINARY(v_zip64_hi, v_u32, vzip2q_u64, uint64x2_t)
PX_BINARY(v_add_sat_u8, v_u8, vqaddq_u8, uint8x16_t)
PX_BINARY(v_sub_sat_u8, v_u8, vqsubq_u8, uint8x16_t)
PX_BINARY(v_min_u8, v_u8, vminq_u8, uint8x16_t)
PX_BINARY(v_max_u8, v_u8, vmaxq_u8, uint8x16_t)
PX_BINARY(v_average_u8, v_u8, vrhaddq_u8, uint8x16_t)
PX_BINARY(v_add_sat_u16, v_u16, vqaddq_u16, uint16x8_t)
PX_BINARY(v_sub_sat_u16, v_u16, vqsubq_u16, uint16x8_t)
PX_BINARY(v_average_u16, v_u16, vrhaddq_u16, uint16x8_t)
PX_BINARY(v_min_u16, v_u16, vminq_u16, uint16x8_t)
PX_BINARY(v_mul_round_i16, v_u16, vqrdmulhq_s16, int16x8_t)
PX_BINARY(v_min_i32, v_i32, vminq_s32, int32x4_t)
PX_BINARY(v_max_i32, v_i32, vmaxq_s32, int32x4_t)

/* The native minimum and maximum treat NaN and signed zeros differently. */
#define PX_CHOICE(name, type, op)                                              \
   PX_INLINE type name(type a, type b)                                         \
   {                                                                           \
      return v_select(a op b, a, b);                                           \
   }

PX_CHOICE(v_min, v_f32, <)
PX_CHOICE(v_max, v_f32, >)
PX_CHOICE(v_min_f64, v_f64, <)
PX_CHOICE(v_max_f64, v_f64, >)

PX_INLINE v_u16
v_mul_high_u16(v_u16 a, v_u16 b)
{
   const uint16x8_t x = (uint16x8_t)a, y = (uint16x8_t)b;
   return (v_u16)vuzp2q_u16(
      (uint16x8_t)vmull_u16(vget_low_u16(x), vget_low_u16(y)),
      (uint16x8_t)vmull_high_u16(x, y));
}

#define v_sqrt(v) ((v_f32)vsqrtq_f32((float32x4_t)(v)))
#define v_round(v) ((v_i32)vcvtnq_s32_f32((float32x4_t)(v)))

#define v_half(v, half)                                                        \
   ((half) ? vget_high_s32((int32x4_t)(v)) : vget_low_s32((int32x4_t)(v)))
#define v_widen_i32(v, half) ((v_f64)vcvtq_f64_s64(vmovl_s32(v_half(v, half))))
#define v_widen_f32(v, half) ((v_f64)vcvt_f64_f32((float32x2_t)v_half(v, half)))
#define v_low_words(a, b) ((v_u32)vuzp1q_u32((uint32x4_t)(a), (uint32x4_t)(b)))

#define v_load_quarter(p) vcreate_u8(*(const px_any_u32 *)(p))
#define v_load_half(p) vld1_u8(p)
#define v_load_u8(p)                                                           \
   ((v_i32)vmovl_u16(vget_low_u16(vmovl_u8(v_load_quarter(p)))))
#define v_load_s8(p)                                                           \
   ((v_i32)vmovl_s16(vget_low_s16(vmovl_s8((int8x8_t)v_load_quarter(p)))))
#define v_load_u16(p) ((v_i32)vmovl_u16((uint16x4_t)v_load_half(p)))
#define v_load_s16(p) ((v_i32)vmovl_s16((int16x4_t)v_load_half(p)))
#define v_load_f16(p) ((v_f32)vcvt_f32_f16((float16x4_t)v_load_half(p)))
#define v_store_f16(p, v) vst1_u8(p, (uint8x8_t)vcvt_f16_f32((float32x4_t)(v)))
#define v_widen_f16(v, half) ((v_f32)vcvt_f32_f16((float16x4_t)v_half(v, half)))
#define v_narrow_f16(a, b)                                                     \
   ((v_u16)vcvt_high_f16_f32(vcvt_f16_f32((float32x4_t)(a)), (float32x4_t)(b)))

PX_INLINE v_u16
v_narrow16(v_i32 a, v_i32 b, bool is_signed)
{
   const int32x4_t x = (int32x4_t)a, y = (int32x4_t)b;

   return is_signed ? (v_u16)vqmovn_high_s32(vqmovn_s32(x), y)
                    : (v_u16)vqmovun_high_s32(vqmovun_s32(x), y);
}

#define v_pack16(a, b) v_narrow16(a, b, true)
#define v_pack8(a, b)                                                          \
   ((v_u8)vqmovun_high_s16(vqmovun_s16((int16x8_t)(a)), (int16x8_t)(b)))
#define v_add_halves(v) ((v_i32)vpaddlq_s16((int16x8_t)(v)))

PX_INLINE v_u8
v_narrow8(const v_i32 v[4], bool is_signed)
{
   const int16x8_t x = (int16x8_t)v_narrow16(v[0], v[1], true);
   const int16x8_t y = (int16x8_t)v_narrow16(v[2], v[3], true);

   return is_signed ? (v_u8)vqmovn_high_s16(vqmovn_s16(x), y)
                    : (v_u8)vqmovun_high_s16(vqmovun_s16(x), y);
}

PX_INLINE v_u8
v_lookup(const uint8_t *table, v_u8 index)
{
   uint8x16_t result = vqtbl4q_u8(vld1q_u8_x4(table), (uint8x16_t)index);

   for (size_t i = 64; i < 256; i += 64) {
      index -= 64;
      result = vqtbx4q_u8(result, vld1q_u8_x4(table + i), (uint8x16_t)index);
   }
   return (v_u8)result;
}

PX_INLINE v_u32
v_permute_pair(v_u32 a, v_u32 b, v_i32 index)
{
   const uint8x16x2_t both = {{(uint8x16_t)a, (uint8x16_t)b}};
   return (v_u32)vqtbl2q_u8(
      both, (uint8x16_t)((index & 7) * 0x04040404 + 0x03020100));
}

#define v_word_bits(v)                                                         \
   vaddvq_u32((uint32x4_t)((v_u32)(v) & (v_u32){1, 2, 4, 8}))
#define PX_BIT_OF_BYTE ((v_u8)((v_u64){0} + 0x8040201008040201))

PX_INLINE v_u8
v_from_bits(uint64_t bits)
{
   const uint8x16_t bytes =
      vcombine_u8(vdup_n_u8((uint8_t)bits), vdup_n_u8((uint8_t)(bits >> 8)));
   return (v_u8)vtstq_u8(bytes, (uint8x16_t)PX_BIT_OF_BYTE);
}

PX_INLINE uint64_t
v_to_bits(v_u8 v)
{
   const uint8x16_t bits = (uint8x16_t)((v_u8)(v > 127) & PX_BIT_OF_BYTE);
   return vaddv_u8(vget_low_u8(bits)) | (uint64_t)vaddv_u8(vget_high_u8(bits))
                                           << 8;
}

#endif
