/* SPDX-License-Identifier: MIT */

#include "kernels/vector/elements.h"

/* Stores four vectors of integers, or of the bits of floats. */
PX_INLINE void
store_elements(enum px_type type, uint8_t *out, const v_i32 v[4])
{
   if (px_type_B(type) == 1) {
      v_store(out, v_narrow8(v, type == PX_S8));
   } else if (type == PX_U16 || type == PX_S16) {
      v_store(out, v_narrow16(v[0], v[1], type == PX_S16));
      v_store(out + PX_VECTOR_B, v_narrow16(v[2], v[3], type == PX_S16));
   } else {
#pragma GCC unroll 4
      for (size_t j = 0; j < 4; j++) {
         if (type == PX_F16)
            v_store_f16(out + j * PX_VECTOR_B / 2, (v_f32)v[j]);
         else
            v_store(out + j * PX_VECTOR_B, v[j]);
      }
   }
}

enum clamping {
   UNCLAMPED,
   FROM_ABOVE, /* narrowing does the rest: NaN rounds to 0 or below */
   FROM_ZERO,
   FROM_BELOW_ZERO
};

PX_INLINE void
convert_loop(const struct px_convert *k, uint8_t *out, const uint8_t *in,
             size_t count, enum px_type in_type, enum px_type out_type,
             bool scaled, enum clamping clamping)
{
   const bool integers =
      !px_type_is_float(in_type) && !px_type_is_float(out_type);
   const v_f32 unit_hi = (v_f32)v_repeat16(k->lanes.unit_hi);
   const v_f32 unit_lo = (v_f32)v_repeat16(k->lanes.unit_lo);
   const v_f32 out_max = v_to_float((v_i32)v_repeat16(k->lanes.out_max));
   const v_f32 gain = out_max * unit_hi + out_max * unit_lo;
   const int32_t taken = in_type == PX_S32 && k->only_24_bits ? 0xffffff : -1;
   v_f32 scale = (v_f32)v_repeat16(k->lanes.scale);
   v_f32 bias = (v_f32)v_repeat16(k->lanes.bias);
   v_f32 least = v_splat_f32(k->snorm ? -1.0f : -0x1p32f);
   v_f32 low = v_splat_f32((float)k->low);
   v_f32 high = v_splat_f32((float)k->high);

   if (integers) {
      least *= v_to_float((v_i32)v_repeat16(k->lanes.in_max));
      scale *= gain;
      bias *= out_max;
      low *= out_max;
      high *= out_max;
   }

   for (size_t i = 0; i < count; i += 4 * PX_LANES) {
      v_i32 v[4];
#pragma GCC unroll 4
      for (size_t j = 0; j < 4; j++) {
         const v_i32 raw = load_elements(in_type, in + (i + j * PX_LANES) *
                                                          px_type_B(in_type)) &
                           taken;
         v_f32 x = (v_f32)raw;

         if (!px_type_is_float(in_type)) {
            x = in_type == PX_U32 ? __builtin_convertvector((v_u32)raw, v_f32)
                                  : v_to_float(raw);
            x = integers ? x : x * unit_hi + x * unit_lo;
         }
         if (is_signed(in_type))
            x = v_max(x, least);
         if (scaled)
            x = x * scale + bias;
         else if (integers)
            x *= gain;
         if (clamping == FROM_BELOW_ZERO)
            x = (v_f32)((v_i32)x & (x == x)); /* NOLINT: false for NaN */
         if (clamping == FROM_ABOVE)
            x = v_min(high, x);
         else if (clamping != UNCLAMPED)
            x = v_min(v_max(x, low), high);
         v[j] = px_type_is_float(out_type)
                   ? (v_i32)x
                   : v_round(integers ? x : x * out_max);
      }
      store_elements(out_type, out + i * px_type_B(out_type), v);
   }
}

/* Whether narrowing does the clamp: the result spans a byte, and no input of 16
 * bits can take it out of a 32-bit integer.
 */
PX_INLINE bool
saturates(const struct px_convert *k, bool scaled)
{
   const v_u32 magnitude = v_splat(INT32_MAX);
   const v_f32 scale = (v_f32)((v_u32)v_repeat16(k->lanes.scale) & magnitude);
   const v_f32 bias = (v_f32)((v_u32)v_repeat16(k->lanes.bias) & magnitude);
   const v_i32 tame = ((v_u32)v_repeat16(k->lanes.out_max) == 255) &
                      (scaled ? scale + bias < 64 : (v_i32){0} - 1);

   return k->high == 1 && (v_word_bits(tame) & 15) == 15;
}

PX_INLINE void
convert_clamping(const struct px_convert *k, uint8_t *out, const uint8_t *in,
                 size_t count, enum px_type in_type, enum px_type out_type,
                 bool scaled)
{
   const bool to_float = px_type_is_float(out_type);
   const bool narrows = out_type == PX_U8 && in_type <= PX_S16;

   if ((to_float && !k->clamped) || (narrows && saturates(k, scaled)))
      convert_loop(k, out, in, count, in_type, out_type, scaled, UNCLAMPED);
   else if ((out_type == PX_U8 || out_type == PX_U16) && k->low == 0)
      convert_loop(k, out, in, count, in_type, out_type, scaled, FROM_ABOVE);
   else if ((to_float || is_signed(out_type)) && k->low < 0)
      convert_loop(k, out, in, count, in_type, out_type, scaled,
                   FROM_BELOW_ZERO);
   else
      convert_loop(k, out, in, count, in_type, out_type, scaled, FROM_ZERO);
}

/* The pairs of px_convert_is_direct(). S32 also serves a U32 of 24 bits. */
#define TO_ALL(X, in)                                                          \
   X(in, U8) X(in, S8) X(in, U16) X(in, S16) X(in, F16) X(in, S32) X(in, F32)
#define TO_HUBS(X, in) X(in, U8) X(in, F32)
#define PAIRS(X)                                                               \
   TO_ALL(X, U8)                                                               \
   TO_ALL(X, F32)                                                              \
   TO_HUBS(X, S8)                                                              \
   TO_HUBS(X, U16)                                                             \
   TO_HUBS(X, S16) TO_HUBS(X, F16) TO_HUBS(X, U32) TO_HUBS(X, S32)

#define DEFINE_PAIR(from, to)                                                  \
   static void convert_##from##_##to(const struct px_convert *k, uint8_t *out, \
                                     const uint8_t *in, size_t count)          \
   {                                                                           \
      if (k->scaled)                                                           \
         convert_clamping(k, out, in, count, PX_##from, PX_##to, true);        \
      else                                                                     \
         convert_clamping(k, out, in, count, PX_##from, PX_##to, false);       \
   }
#define LIST_PAIR(from, to) [PX_##from][PX_##to] = convert_##from##_##to,

PAIRS(DEFINE_PAIR)

static PX_SPAN_KERNEL(convert)
{
   static void (*const loops[PX_TYPE_COUNT][PX_TYPE_COUNT])(
      const struct px_convert *, uint8_t *, const uint8_t *,
      size_t) = {PAIRS(LIST_PAIR)};
   const struct px_convert *k = &args->convert;

   loops[k->in_type][k->out_type == PX_U32 ? PX_S32 : k->out_type](
      k, out, a, count_px * k->channels);
}

static PX_SPAN_KERNEL(integer)
{
   const struct px_integer k = args->integer;

   /* Flipping the top bit turns the unsigned order into the signed one. */
   const uint32_t flip = k.is_signed ? 0 : 0x80000000;
   const v_i32 low = (v_i32)v_splat(k.low ^ flip);
   const v_i32 high = (v_i32)v_splat(k.high ^ flip);

   for (size_t i = 0; i < count_px * k.channels * 4; i += PX_VECTOR_B) {
      v_u32 x = v_load(v_u32, a + i) << k.left_b;
      x = k.is_signed ? (v_u32)((v_i32)x >> k.right_b) : x >> k.right_b;
      x = (v_u32)v_min_i32(v_max_i32((v_i32)(x + (k.add ^ flip)), low), high);
      v_store(out + i, (x ^ flip) & k.mask);
   }
}

/* One byte of each word. */
PX_INLINE v_i32
byte_of(v_u8 pixels, unsigned byte)
{
   static const uint32_t first_bytes[4] = {0x80808000, 0x80808004, 0x80808008,
                                           0x8080800c};
   return (v_i32)v_shuffle16(pixels,
                             (v_u8)((v_u32)v_repeat16(first_bytes) + byte));
}

static PX_SPAN_KERNEL(weigh)
{
   const struct px_weigh k = args->weigh;

#pragma GCC unroll 2
   for (size_t i = 0; i < count_px * 4; i += PX_VECTOR_B) {
      const v_u8 pixels = v_load(v_u8, a + i);
      v_f32 terms[3];
#pragma GCC unroll 3
      for (size_t j = 0; j < 3; j++)
         terms[j] = v_to_float(byte_of(pixels, k.from[j])) * k.weight[j];
      v_store(out + i, terms[0] + terms[1] + terms[2] + k.bias);
   }
}

static PX_SPAN_KERNEL(weigh8)
{
   const struct px_weigh8 k = args->weigh8;

   for (size_t i = 0; i < count_px; i += PX_VECTOR_B) {
      v_i32 sums[4];
#pragma GCC unroll 4
      for (size_t n = 0; n < 4; n++) {
         const v_u8 pixels = v_load(v_u8, a + i * 4 + n * PX_VECTOR_B);

         sums[n] = (byte_of(pixels, k.from[0]) * k.weight[0] +
                    byte_of(pixels, k.from[1]) * k.weight[1] +
                    byte_of(pixels, k.from[2]) * k.weight[2] + k.bias) >>
                   PX_WEIGHT_FRACTION_BITS;
      }
      v_store(out + i, v_narrow8(sums, false));
   }
}

void
PX_ADD_FAMILY(convert)(struct px_kernels *kernels)
{
   kernels->span[PX_CONVERT] = convert;
   kernels->span[PX_INTEGER] = integer;
   kernels->span[PX_WEIGH] = weigh;
   kernels->span[PX_WEIGH8] = weigh8;
}
