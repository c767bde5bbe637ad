/* SPDX-License-Identifier: MIT */

/* Conversions between integers that take no pass of their own to widen them. */

#include "kernels/vector/vector.h"

/* The factors are 2^24 / 257 and 2^23 * 255 / 32767, rounded up. */
PX_INLINE v_u16
rescale_shorts(const uint8_t *in, bool is_signed)
{
   v_u16 x = v_load(v_u16, in);

   if (is_signed)
      x = (x << 1) & ~(v_u16)((v_i16)x >> 15);
   return (v_mul_high_u16(x, v_u16_of(is_signed ? 65282 : 65281)) + 128) >> 8;
}

PX_INLINE void
rescale_loop(uint8_t *out, const uint8_t *in, size_t count, enum px_type type)
{
#pragma GCC unroll 2
   for (size_t i = 0; i < count; i += PX_VECTOR_B) {
      if (px_type_B(type) == 2) {
         const v_u8 bytes =
            v_pack8(rescale_shorts(in + i * 2, type == PX_S16),
                    rescale_shorts(in + i * 2 + PX_VECTOR_B, type == PX_S16));
         v_store(out + i, v_collect64((v_u32)bytes));
      } else if (type == PX_S8) {
         /* Twice x, and one more from 64 up: a true comparison is -1. */
         const v_i8 x = v_load(v_i8, in + i);
         v_store(out + i, ((v_u8)x + (v_u8)x - (v_u8)(x > 63)) & (v_u8)(x > 0));
      } else {
         v_store(out + i, v_load(v_u8, in + i) >> 1);
      }
   }
}

static PX_SPAN_KERNEL(rescale)
{
   const size_t count = count_px * args->convert.channels;

   if (args->convert.in_type == PX_U16)
      rescale_loop(out, a, count, PX_U16);
   else if (args->convert.in_type == PX_S16)
      rescale_loop(out, a, count, PX_S16);
   else if (args->convert.in_type == PX_S8)
      rescale_loop(out, a, count, PX_S8);
   else
      rescale_loop(out, a, count, PX_U8);
}

/* The members of struct px_repack that choose a loop. */
struct form {
   unsigned in_B, count;
   bool to_fields, masked, raised, scaled;
};

/* Makes four selectors of a word's bytes select from each word of a lane. They
 * are below 128 - 12 or PX_NO_BYTE, and so keep their top bit.
 */
PX_INLINE v_u8
in_each_word(uint32_t selectors, uint32_t step)
{
   static const uint32_t words[4] = {0, 0x01010101, 0x02020202, 0x03030303};

   return (v_u8)((v_u32)v_repeat16(words) * step + selectors);
}

PX_INLINE void
repack_loop(const struct px_repack *restrict k, uint8_t *out, const uint8_t *in,
            size_t count_px, struct form form)
{
   const uint32_t to = *(const px_any_u32 *)k->to;
   const uint32_t most =
      k->most[0] | k->most[1] << 8 | k->most[2] << 16 | k->most[3] << 24;

   /* Packing leaves four bytes of each number side by side in a lane. */
   const v_u8 arrange =
      in_each_word((to & 0x03030303) * 4 | (to & 0x80808080), 1);
   const v_u8 limits = v_shuffle16((v_u8)v_splat(most), (v_u8)v_splat(to));
   const v_u32 set = v_splat(k->set);
   v_u8 from[4];
   v_f32 gain[4], bias[4];

#pragma GCC unroll 4
   for (size_t j = 0; j < form.count; j++) {
      from[j] = in_each_word(*(const px_any_u32 *)k->from[j], 4);
      gain[j] = v_splat_f32(k->gain[j]);
      bias[j] = v_splat_f32(k->bias[j]);
   }

   for (size_t i = 0; i < count_px; i += PX_LANES) {
      const v_u8 pixels = form.in_B == 2 ? (v_u8)v_load_u16(in + i * 2)
                                         : v_load(v_u8, in + i * 4);
      v_u32 words = set;
      v_i32 numbers[4];

#pragma GCC unroll 4
      for (size_t j = 0; j < form.count; j++) {
         const v_u32 bits = (v_u32)v_shuffle16(pixels, from[j]);
         v_f32 x = v_to_float((v_i32)(form.masked ? bits & k->mask[j] : bits));

         if (form.raised)
            x = v_max(x, v_splat_f32(k->least[j]));
         numbers[j] =
            v_round(form.scaled ? x * gain[j] + bias[j] : x * gain[j]);

         if (form.to_fields && form.scaled) {
            numbers[j] = v_min_i32(v_max_i32(numbers[j], (v_i32){0}),
                                   (v_i32)v_splat(k->most[j]));
         }
         if (form.to_fields)
            words |= (v_u32)numbers[j] << k->to[j];
      }
      if (!form.to_fields) {
         const v_u8 bytes =
            v_shuffle16(v_pack8(v_pack16(numbers[0], numbers[1]),
                                v_pack16(numbers[2], numbers[form.count - 1])),
                        arrange);
         words |= (v_u32)(form.scaled ? v_min_u8(bytes, limits) : bytes);
      }
      v_store(out + i * 4, words);
   }
}

PX_INLINE void
repack_count(const struct px_repack *k, uint8_t *out, const uint8_t *in,
             size_t count_px, struct form form)
{
   if (k->count == 3) {
      form.count = 3;
      repack_loop(k, out, in, count_px, form);
   } else {
      form.count = 4;
      repack_loop(k, out, in, count_px, form);
   }
}

/* A step that changes nothing may run all the same, which keeps the loops few.
 */
PX_INLINE void
repack_steps(const struct px_repack *k, uint8_t *out, const uint8_t *in,
             size_t count_px, unsigned in_B, bool to_fields)
{
#define STEPS(masked, raised, scaled)                                          \
   repack_count(k, out, in, count_px,                                          \
                (struct form){in_B, 0, to_fields, masked, raised, scaled})

   if (!k->scaled && k->masked)
      STEPS(true, false, false);
   else if (!k->scaled)
      STEPS(false, false, false);
   else if (k->raised)
      STEPS(true, true, true);
   else if (k->masked)
      STEPS(true, false, true);
   else
      STEPS(false, false, true);
#undef STEPS
}

static PX_SPAN_KERNEL(repack)
{
   const struct px_repack *k = &args->repack;

   if (k->to_fields)
      repack_steps(k, out, a, count_px, 4, true);
   else if (k->in_B == 2)
      repack_steps(k, out, a, count_px, 2, false);
   else
      repack_steps(k, out, a, count_px, 4, false);
}

void
PX_ADD_FAMILY(repack)(struct px_kernels *kernels)
{
   kernels->span[PX_RESCALE] = rescale;
   kernels->span[PX_REPACK] = repack;
}
