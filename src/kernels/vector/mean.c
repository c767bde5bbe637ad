/* SPDX-License-Identifier: MIT */

#include "kernels/px_srgb_curve.h"
#include "kernels/vector/vector.h"

/* a + b is 2 * (a | b) - (a ^ b). The mask keeps each field's shift to itself.
 */
PX_INLINE v_u32
mean_of_two(v_u32 a, v_u32 b, v_u32 low_bits)
{
   return (a | b) - (((a ^ b) & ~low_bits) >> 1);
}

/* Rounding up twice is one too many where both steps had something to round. */
PX_INLINE v_u32
average_fields(const v_u32 v[4], v_u32 low_bits)
{
   const v_u32 ab = mean_of_two(v[0], v[1], low_bits);
   const v_u32 cd = mean_of_two(v[2], v[3], low_bits);

   return mean_of_two(ab, cd, low_bits) -
          (((v[0] ^ v[1]) | (v[2] ^ v[3])) & (ab ^ cd) & low_bits);
}

PX_INLINE v_f32
average_floats(v_f32 a, v_f32 b, v_f32 c, v_f32 d)
{
   return ((a + b) + (c + d)) * 0.25f;
}

PX_INLINE v_u32
average_vast_floats(v_f32 a, v_f32 b, v_f32 c, v_f32 d)
{
   const v_u32 mean = (v_u32)average_floats(a, b, c, d);
   const v_u32 is_lost = (v_u32)((mean & 0x7f800000) == 0x7f800000);

   if (__builtin_expect(!v_word_bits(is_lost), 1))
      return mean;
   return v_select(is_lost,
                   (v_u32)((a * 0.25f + b * 0.25f) + (c * 0.25f + d * 0.25f)),
                   mean);
}

#define AVERAGE_HALF(v, half)                                                  \
   average_floats(v_widen_f16((v)[0], half), v_widen_f16((v)[1], half),        \
                  v_widen_f16((v)[2], half), v_widen_f16((v)[3], half))

PX_INLINE v_u32
average_halves(const v_u32 v[4])
{
   const v_u16 mean = v_narrow_f16(AVERAGE_HALF(v, 0), AVERAGE_HALF(v, 1));

   /* Which NaN results would depend on the tier. */
   return (v_u32)v_select((v_i16)(mean & 0x7fff) > 0x7c00,
                          v_u16_of(PX_HALF_NAN), mean);
}

#define TIMES(a, constant) v_mul_high_u16(a, v_u16_of(constant))

/* Each element is a byte times 256, so their mean is exact. */
PX_INLINE v_u16
light_of(const v_u16 x[4], v_u16 *mean)
{
   *mean = v_average_u16(v_average_u16(x[0], x[1]), v_average_u16(x[2], x[3]));

   v_u16 light = TIMES(*mean, PX_DECODE_SLOPE);
#pragma GCC unroll 4
   for (size_t j = 0; j < 4; j++) {
      const v_u16 t = v_sub_sat_u16(x[j], v_u16_of(PX_DECODE_KNEE));

      light += v_mul_high_u16(
         t, v_mul_high_u16(t, PX_DECODE_C2 + TIMES(t, PX_DECODE_C3)));
   }
   return light;
}

PX_INLINE v_u32
root_of(v_u32 light)
{
   return (v_u32)(v_sqrt(v_to_float((v_i32)light)) + PX_ROOT_BIAS);
}

/* Gives 128ths of a byte, with a half added. */
PX_INLINE v_u16
encode(v_u16 light, v_u16 r)
{
   const v_u16 inner = PX_ENCODE_C3 - TIMES(r, PX_ENCODE_C4);
   const v_u16 curve = v_mul_high_u16(
      r, PX_ENCODE_C1 -
            v_mul_high_u16(r, PX_ENCODE_C2 - v_mul_high_u16(r, inner)));

   return v_min_u16(light, v_u16_of(PX_ENCODE_KNEE)) * PX_ENCODE_SLOPE + 64 +
          v_sub_sat_u16(curve, v_u16_of(PX_ENCODE_C0));
}

/* Most pixels of a rendered picture have four equal samples. */
PX_INLINE v_u32
average_srgb(const v_u32 v[4])
{
   const v_u8 equal =
      (v_u8)((v_u8)((v[0] ^ v[1]) | (v[0] ^ v[2]) | (v[0] ^ v[3])) == 0);
   v_u16 x[4], mean;

   if (!v_to_bits(~equal))
      return v[0];

#pragma GCC unroll 4
   for (size_t j = 0; j < 4; j++)
      x[j] = (v_u16)v[j] << 8;
   const v_u16 even = light_of(x, &mean);
   const v_u16 red_blue =
      encode(even, (v_u16)((root_of((v_u32)even & 0xffff) & 0xffff) |
                           root_of((v_u32)even >> 16) << 16));

#pragma GCC unroll 4
   for (size_t j = 0; j < 4; j++)
      x[j] = (v_u16)v[j] & 0xff00;
   const v_u16 odd = light_of(x, &mean);
   const v_u16 green = encode(odd, (v_u16)root_of((v_u32)odd & 0xffff));

   return v_select(equal, v[0],
                   (v_u32)(red_blue >> 7) | ((v_u32)green << 1 & 0xff00) |
                      ((v_u32)(mean + 128) & 0xff000000));
}

/* Two more ways, which have loops of their own. */
#define OF_SIGNED_FIELDS (PX_OF_SRGB + 1)
#define OF_FOUR_FLOATS (PX_OF_SRGB + 2)

static unsigned
way_of(const struct px_mean *k)
{
   return k->signs           ? OF_SIGNED_FIELDS
          : k->pixel_B == 16 ? OF_FOUR_FLOATS
                             : k->averaging;
}

PX_INLINE v_u32
average(unsigned way, const struct px_mean *k, const v_u32 v[4])
{
   const uint32_t s = k->signs;

   switch (way) {
   case PX_OF_FIELDS:
      return average_fields(v, v_splat(k->low_bits));
   case PX_OF_BYTES:
      return (v_u32)v_average_u8(v_average_u8((v_u8)v[0], (v_u8)v[1]),
                                 v_average_u8((v_u8)v[2], (v_u8)v[3]));
   case PX_OF_HALVES:
      return average_halves(v);
   case PX_OF_FLOATS:
   case OF_FOUR_FLOATS:
      return average_vast_floats((v_f32)v[0], (v_f32)v[1], (v_f32)v[2],
                                 (v_f32)v[3]);
   case PX_OF_SRGB:
      return average_srgb(v);
   default:
      return average_fields(
                (const v_u32[]){v[0] ^ s, v[1] ^ s, v[2] ^ s, v[3] ^ s},
                v_splat(k->low_bits)) ^
             s;
   }
}

PX_INLINE void
mean_loop(unsigned way, struct px_mean k, uint8_t *out, const uint8_t *a,
          const uint8_t *b, size_t size_B)
{
   const ptrdiff_t pair_B = k.count == 4 ? 2 * (b - a) : 0;

   for (size_t i = 0; i < size_B; i += PX_VECTOR_B) {
      const v_u32 v[4] = {v_load(v_u32, a + i), v_load(v_u32, b + i),
                          v_load(v_u32, a + i + pair_B),
                          v_load(v_u32, b + i + pair_B)};
      v_store(out + i, average(way, &k, v));
   }
}

/* Up to 8 bytes, each lane sorts its even pixels into its low half. */
PX_INLINE void
halve_loop(unsigned way, struct px_mean k, uint8_t *out, const uint8_t *a,
           const uint8_t *b, size_t size_B)
{
   static const uint8_t sorting[4][16] = {
      {0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15},
      {0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15},
      {0, 1, 2, 3, 8, 9, 10, 11, 4, 5, 6, 7, 12, 13, 14, 15},
      {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
   };
   static const int32_t even_pixels_B[4] = {0, 32, 64, 96};
   const v_u8 sort = v_repeat16(sorting[__builtin_ctz(k.pixel_B) & 3]);
   const bool whole_lanes = way == OF_FOUR_FLOATS;

   for (size_t i = 0; i < size_B; i += PX_VECTOR_B) {
      v_u32 v[4];

#pragma GCC unroll 2
      for (size_t j = 0; j < 4; j += 2) {
         const uint8_t *in = (j ? b : a) + 2 * i;

         if (whole_lanes) {
            v[j] = v_lanes_at(in, even_pixels_B);
            v[j + 1] = v_lanes_at(in + 16, even_pixels_B);
         } else {
            const v_u32 p = (v_u32)v_shuffle16(v_load(v_u8, in), sort);
            const v_u32 q =
               (v_u32)v_shuffle16(v_load(v_u8, in + PX_VECTOR_B), sort);

            v[j] = v_zip64_lo(p, q);
            v[j + 1] = v_zip64_hi(p, q);
         }
      }

      const v_u32 mean = average(way, &k, v);
      v_store(out + i, whole_lanes ? mean : v_collect64(mean));
   }
}

#define WAY(loop, way)                                                         \
   case way:                                                                   \
      loop(way, args->mean, out, a, b, count_px * args->mean.pixel_B);         \
      break;

#define KERNEL(name)                                                           \
   static PX_SPAN_KERNEL(name)                                                 \
   {                                                                           \
      switch (way_of(&args->mean)) {                                           \
         WAY(name##_loop, PX_OF_FIELDS)                                        \
         WAY(name##_loop, PX_OF_BYTES)                                         \
         WAY(name##_loop, PX_OF_HALVES)                                        \
         WAY(name##_loop, PX_OF_FLOATS)                                        \
         WAY(name##_loop, OF_FOUR_FLOATS)                                      \
         WAY(name##_loop, PX_OF_SRGB)                                          \
         WAY(name##_loop, OF_SIGNED_FIELDS)                                    \
      }                                                                        \
   }

KERNEL(mean)
KERNEL(halve)

void
PX_ADD_FAMILY(mean)(struct px_kernels *kernels)
{
   kernels->span[PX_MEAN] = mean;
   kernels->span[PX_HALVE] = halve;
}
