/* SPDX-License-Identifier: MIT */

/* The vector forms of scalar/minifloat.h. Included by vector.h. */

#ifndef PX_VECTOR_MINIFLOAT_H
#define PX_VECTOR_MINIFLOAT_H

PX_INLINE v_f32
v_from_minifloat(v_u32 bits, unsigned mantissa_b)
{
   const v_i32 moved =
      (v_i32)((bits & px_low_bits(mantissa_b + 5)) << (23 - mantissa_b));
   const v_i32 normal = moved + (112 << 23);

   /* Given the least normal exponent, a denormal is too large by 2^-14. */
   const v_i32 denormal = (v_i32)((v_f32)(moved + (113 << 23)) - 0x1p-14f);
   const v_i32 special =
      moved | 0x7f800000 | ((moved > (31 << 23)) & 0x00400000);

   return (v_f32)v_select(moved < (1 << 23), denormal,
                          v_select(moved < (31 << 23), normal, special));
}

PX_INLINE v_u32
v_to_minifloat(v_f32 value, unsigned mantissa_b)
{
   const unsigned drop_b = 23 - mantissa_b;
   const int32_t infinity = 31 << mantissa_b;
   const v_u32 bits = (v_u32)value & 0x7fffffff;
   const v_u32 normal =
      (bits - (112u << 23) + px_low_bits(drop_b - 1) + (bits >> drop_b & 1)) >>
      drop_b;

   /* Adding a float whose last place is the denormal step rounds to it. */
   const v_u32 magic = v_splat((113 + drop_b) << 23);
   const v_u32 denormal = (v_u32)((v_f32)bits + (v_f32)magic) - magic;
   const v_u32 nan = (bits & 0x7fffff) >> drop_b | 1u << (mantissa_b - 1);
   const v_u32 special = (nan & (v_u32)((v_i32)bits > 0x7f800000)) | infinity;

   return v_select((v_i32)bits < (113 << 23), denormal,
                   v_select((v_i32)bits < (143 << 23), normal, special));
}

#endif
