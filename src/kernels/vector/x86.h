/* SPDX-License-Identifier: MIT */

/* What the x86 tiers do alike. Each defines PX_MM(), which names an intrinsic
 * of its width, and the type v_int.
 */

#ifndef PX_VECTOR_X86_H
#define PX_VECTOR_X86_H

#define PX_BINARY(name, type, intrinsic)                                       \
   PX_INLINE type name(type a, type b)                                         \
   {                                                                           \
      return (type)PX_MM(intrinsic)((v_int)a, (v_int)b);                       \
   }

PX_BINARY(v_shuffle16, v_u8, shuffle_epi8)
PX_BINARY(v_zip8_lo, v_u32, unpacklo_epi8)
PX_BINARY(v_zip8_hi, v_u32, unpackhi_epi8)
PX_BINARY(v_zip16_lo, v_u32, unpacklo_epi16)
PX_BINARY(v_zip16_hi, v_u32, unpackhi_epi16)
PX_BINARY(v_zip32_lo, v_u32, unpacklo_epi32)
PX_BINARY(v_zip32_hi, v_u32, unpackhi_epi32)
PX_BINARY(v_zip64_lo, v_u32, unpacklo_epi64)
PX_BINARY(v_zip64_hi, v_u32, unpackhi_epi64)
PX_BINARY(v_add_sat_u8, v_u8, adds_epu8)
PX_BINARY(v_sub_sat_u8, v_u8, subs_epu8)
PX_BINARY(v_min_u8, v_u8, min_epu8)
PX_BINARY(v_max_u8, v_u8, max_epu8)
PX_BINARY(v_average_u8, v_u8, avg_epu8)
PX_BINARY(v_add_sat_u16, v_u16, adds_epu16)
PX_BINARY(v_sub_sat_u16, v_u16, subs_epu16)
PX_BINARY(v_average_u16, v_u16, avg_epu16)
PX_BINARY(v_min_u16, v_u16, min_epu16)
PX_BINARY(v_mul_high_u16, v_u16, mulhi_epu16)
PX_BINARY(v_mul_round_i16, v_u16, mulhrs_epi16)
PX_BINARY(v_min_i32, v_i32, min_epi32)
PX_BINARY(v_max_i32, v_i32, max_epi32)

#define v_min(a, b) ((v_f32)PX_MM(min_ps)(a, b))
#define v_max(a, b) ((v_f32)PX_MM(max_ps)(a, b))
#define v_min_f64(a, b) ((v_f64)PX_MM(min_pd)(a, b))
#define v_max_f64(a, b) ((v_f64)PX_MM(max_pd)(a, b))
#define v_sqrt(v) ((v_f32)PX_MM(sqrt_ps)(v))
#define v_round(v) ((v_i32)PX_MM(cvtps_epi32)(v))

#define v_pack16(a, b) ((v_u16)PX_MM(packs_epi32)((v_int)(a), (v_int)(b)))
#define v_pack8(a, b) ((v_u8)PX_MM(packus_epi16)((v_int)(a), (v_int)(b)))
#define v_add_halves(v)                                                        \
   ((v_i32)PX_MM(madd_epi16)((v_int)(v), (v_int)v_u16_of(1)))

#define v_load_u8(p) ((v_i32)PX_MM(cvtepu8_epi32)(v_load_quarter(p)))
#define v_load_s8(p) ((v_i32)PX_MM(cvtepi8_epi32)(v_load_quarter(p)))
#define v_load_u16(p) ((v_i32)PX_MM(cvtepu16_epi32)(v_load_half(p)))
#define v_load_s16(p) ((v_i32)PX_MM(cvtepi16_epi32)(v_load_half(p)))

#define v_widen_i32(v, half)                                                   \
   ((v_f64)PX_MM(cvtepi32_pd)(v_half((v_int)(v), half)))
#define v_widen_f32(v, half)                                                   \
   ((v_f64)PX_MM(cvtps_pd)((v_half_ps)v_half((v_int)(v), half)))
#define v_low_words(a, b)                                                      \
   v_collect64((v_u32)PX_MM(shuffle_ps)((v_f32)(a), (v_f32)(b), 0x88))

PX_INLINE v_u16
v_narrow16(v_i32 a, v_i32 b, bool is_signed)
{
   return (v_u16)v_collect64(
      (v_u32)(is_signed ? PX_MM(packs_epi32)((v_int)a, (v_int)b)
                        : PX_MM(packus_epi32)((v_int)a, (v_int)b)));
}

PX_INLINE v_u8
v_narrow8(const v_i32 v[4], bool is_signed)
{
   const v_int a = PX_MM(packs_epi32)((v_int)v[0], (v_int)v[1]);
   const v_int b = PX_MM(packs_epi32)((v_int)v[2], (v_int)v[3]);

   return (v_u8)v_collect32((v_u32)(is_signed ? PX_MM(packs_epi16)(a, b)
                                              : PX_MM(packus_epi16)(a, b)));
}

#if PX_VECTOR_B < 64
/* One shuffle for each 16 entries. A negative index gives zero, so each half of
 * the table gives the XOR of its differences up to the entry that is wanted.
 */
PX_INLINE v_u8
v_lookup(const uint8_t *differences, v_u8 index)
{
   v_u8 low = {0}, high = {0}, rest = index & 127;

#pragma GCC unroll 8
   for (size_t i = 0; i < 128; i += 16) {
      low ^= v_shuffle16(v_repeat16(differences + i), rest);
      high ^= v_shuffle16(v_repeat16(differences + 128 + i), rest);
      rest -= 16;
      /* Keeps the compiler from making eight constants of the one. */
      __asm__("" : "+x"(rest), "+x"(low), "+x"(high));
   }
   return (v_u8)PX_MM(blendv_epi8)((v_int)low, (v_int)high, (v_int)index);
}

PX_INLINE v_u8
v_from_bits(uint64_t bits)
{
   static const uint64_t byte_of_bit[4] = {
      0, 0x0101010101010101, 0x0202020202020202, 0x0303030303030303};
   const v_u8 bit = (v_u8)((v_u64){0} + 0x8040201008040201);
   const v_u8 bytes =
      v_shuffle16((v_u8)v_splat((uint32_t)bits), v_load(v_u8, byte_of_bit));

   return (v_u8)((bytes & bit) == bit);
}

#define v_word_bits(v) ((uint32_t)PX_MM(movemask_ps)((v_f32)(v)))
#define v_to_bits(v) ((uint64_t)(uint32_t)PX_MM(movemask_epi8)((v_int)(v)))
#endif

#endif
