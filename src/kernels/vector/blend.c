/* SPDX-License-Identifier: MIT */

#include "kernels/vector/vector.h"

/* Bytes are multiplied as 16-bit numbers, the even ones apart from the odd. */
PX_INLINE v_u16
bytes_of(v_u8 v, bool odd)
{
   return odd ? (v_u16)v >> 8 : (v_u16)v & 255;
}

/* 1/255 is 257/65535. Dividing by 65536 instead errs too little to change the
 * rounding of anything up to 255 * 255, and takes one high-half multiply.
 */
PX_INLINE v_u16
divide_by_255(v_u16 x)
{
   return v_mul_high_u16(x + 128, (v_u16){0} + 257);
}

/* Only a premultiplied source can take the sum beyond 255 * 255. */
PX_INLINE void
over8_loop(const struct px_blend *restrict k, uint8_t *out, const uint8_t *a,
           const uint8_t *b, size_t count_px, bool premultiplied)
{
   const v_u8 from_alpha =
      (v_u8)((v_u16)v_repeat16(k->alpha) | PX_NO_BYTE << 8);
   const v_u8 whole = v_repeat16(k->source.flip);

   for (size_t i = 0; i < count_px * 4; i += PX_VECTOR_B) {
      const v_u8 s = v_load(v_u8, a + i), d = v_load(v_u8, b + i);
      const v_u16 alpha = (v_u16)v_shuffle16(s, from_alpha), rest = alpha ^ 255;
      v_u16 sums[2];

#pragma GCC unroll 2
      for (size_t odd = 0; odd < 2; odd++) {
         const v_u16 q = bytes_of(d, odd) * rest;

         sums[odd] = divide_by_255(
            premultiplied
               ? v_min_u16(v_add_sat_u16(q, bytes_of(s, odd) *
                                               (alpha | bytes_of(whole, odd))),
                           (v_u16){0} + 255 * 255)
               : bytes_of(s, odd) * alpha + q);
      }
      v_store(out + i, sums[0] | sums[1] << 8);
   }
}

static PX_SPAN_KERNEL(over8)
{
   const uint8_t *whole = args->blend.source.flip;

   if (whole[0] | whole[1] | whole[2] | whole[3])
      over8_loop(&args->blend, out, a, b, count_px, true);
   else
      over8_loop(&args->blend, out, a, b, count_px, false);
}

PX_INLINE v_u8
select_factor(const struct px_factor *factor, v_u8 s, v_u8 d, v_u8 saturated)
{
   return v_shuffle16(s, v_repeat16(factor->from_source)) |
          v_shuffle16(d, v_repeat16(factor->from_dest)) |
          (saturated & v_repeat16(factor->saturate));
}

PX_INLINE v_u16
combine8(const struct px_blend *k, v_u16 p, v_u16 q, bool odd, bool plain_sum)
{
   v_u16 x = v_add_sat_u16(p, q);

   if (!plain_sum) {
      const v_u16 minus_p = bytes_of(v_repeat16(k->negate_source), odd) * 257;
      const v_u16 minus_q = bytes_of(v_repeat16(k->negate_dest), odd) * 257;
      x = v_sub_sat_u16(v_add_sat_u16(p & ~minus_p, q & ~minus_q),
                        (p & minus_p) | (q & minus_q));
   }
   return divide_by_255(v_min_u16(x, (v_u16){0} + 255 * 255));
}

PX_INLINE void
blend8_loop(const struct px_blend *restrict k, uint8_t *out, const uint8_t *a,
            const uint8_t *b, size_t count_px, bool plain_sum)
{
   for (size_t i = 0; i < count_px * 4; i += PX_VECTOR_B) {
      const v_u8 s = v_load(v_u8, a + i), d = v_load(v_u8, b + i);
      /* min(s, 255 - d) */
      const v_u8 saturated =
         plain_sum ? (v_u8){0}
                   : v_shuffle16(v_add_sat_u8(s, d) - d, v_repeat16(k->alpha));
      const v_u8 fs = select_factor(&k->source, s, d, saturated) ^
                      v_repeat16(k->source.flip);
      const v_u8 fd =
         select_factor(&k->dest, s, d, saturated) ^ v_repeat16(k->dest.flip);
      v_u16 sums[2];

#pragma GCC unroll 2
      for (size_t odd = 0; odd < 2; odd++) {
         sums[odd] =
            combine8(k, bytes_of(s, odd) * bytes_of(fs, odd),
                     bytes_of(d, odd) * bytes_of(fd, odd), odd, plain_sum);
      }

      v_u8 x = (v_u8)(sums[0] | sums[1] << 8);
      if (!plain_sum) {
         x = v_select(v_repeat16(k->min), v_min_u8(s, d), x);
         x = v_select(v_repeat16(k->max), v_max_u8(s, d), x);
      }
      v_store(out + i, x);
   }
}

static PX_SPAN_KERNEL(blend8)
{
   if (args->blend.plain_sum)
      blend8_loop(&args->blend, out, a, b, count_px, true);
   else
      blend8_loop(&args->blend, out, a, b, count_px, false);
}

PX_INLINE v_f32
term32(const struct px_factor *factor, const uint8_t negate[16], v_f32 value,
       v_f32 s, v_f32 d, v_f32 saturated)
{
   const v_f32 x =
      (v_f32)select_factor(factor, (v_u8)s, (v_u8)d, (v_u8)saturated);
   const v_f32 term = value * v_min(v_splat_f32(factor->most),
                                    x * (v_f32)v_repeat16(factor->sign) +
                                       (v_f32)v_repeat16(factor->offset));

   return (v_f32)(((v_u32)term & (v_u32)v_repeat16(factor->live)) ^
                  ((v_u32)v_repeat16(negate) & 0x80000000));
}

PX_INLINE void
blend32_loop(const struct px_blend *restrict k, uint8_t *out, const uint8_t *a,
             const uint8_t *b, size_t count_px, bool plain_sum)
{
   for (size_t i = 0; i < count_px * 16; i += PX_VECTOR_B) {
      const v_f32 s = v_load(v_f32, a + i), d = v_load(v_f32, b + i);
      const v_f32 saturated =
         plain_sum ? (v_f32){0} : v_spread(v_min(s, 1 - d), 3);
      v_f32 x = term32(&k->source, k->negate_source, s, s, d, saturated) +
                term32(&k->dest, k->negate_dest, d, s, d, saturated);

      if (!plain_sum) {
         x = v_select(v_repeat16(k->min), v_min(s, d), x);
         x = v_select(v_repeat16(k->max), v_max(s, d), x);
      }
      v_store(out + i, x);
   }
}

static PX_SPAN_KERNEL(blend32)
{
   if (args->blend.plain_sum)
      blend32_loop(&args->blend, out, a, b, count_px, true);
   else
      blend32_loop(&args->blend, out, a, b, count_px, false);
}

/* The selector that takes what an operand wants of one of the two colours. */
static v_u8
shading_selector(const struct px_shading_operand *operand,
                 enum px_shading_source color, enum px_shading_source alpha)
{
   uint32_t words[4];

   for (uint32_t j = 0; j < 4; j++) {
      words[j] = operand->source[j] == color   ? 0x03020100 + 0x04040404 * j
                 : operand->source[j] == alpha ? 0x0f0e0d0c
                                               : 0x01010101u * PX_NO_BYTE;
   }
   return v_repeat16(words);
}

static void
shade_stage(const struct px_shading_stage *restrict stage, uint8_t *out,
            const uint8_t *previous, const uint8_t *primary, size_t count_px)
{
   const v_u32 dot_words = v_first_words(stage->dot_channels);
   v_u8 from_previous[4], from_primary[4];

   for (size_t n = 0; n < 4; n++) {
      from_previous[n] = shading_selector(
         &stage->operands[n], PX_SHADING_PREVIOUS, PX_SHADING_PREVIOUS_ALPHA);
      from_primary[n] = shading_selector(
         &stage->operands[n], PX_SHADING_PRIMARY, PX_SHADING_PRIMARY_ALPHA);
   }

   for (size_t i = 0; i < count_px * 16; i += PX_VECTOR_B) {
      v_f32 o[4];
#pragma GCC unroll 4
      for (size_t n = 0; n < 4; n++) {
         const v_u8 source =
            v_shuffle16(v_load(v_u8, previous + i), from_previous[n]) |
            v_shuffle16(v_load(v_u8, primary + i), from_primary[n]);
         o[n] = (v_f32)source * (v_f32)v_repeat16(stage->operands[n].scale) +
                (v_f32)v_repeat16(stage->operands[n].offset);
      }

      v_f32 x = o[0] * o[1] + o[2] * o[3] + (v_f32)v_repeat16(stage->bias);
      if (stage->dot_channels) {
         x = v_select(dot_words,
                      v_spread(x, 0) + v_spread(x, 1) + v_spread(x, 2), x);
      }
      x *= (v_f32)v_repeat16(stage->gain);
      if (stage->clamp)
         x = v_min(v_max(x, (v_f32){0}), v_splat_f32(1));
      v_store(out + i, x);
   }
}

static PX_SPAN_KERNEL(shade)
{
   const struct px_shading *shading = (const void *)b;

   for (unsigned n = 0; n < shading->stage_count; n++)
      shade_stage(&shading->stages[n], out, n ? out : a, a, count_px);
}

/* Of the even channels or of the odd. */
PX_INLINE v_u16
dim_constants(const float x[4], size_t odd)
{
   return (v_u16)((v_u32){0} + (px_dim_constant(x[odd]) |
                                (uint32_t)px_dim_constant(x[odd + 2]) << 16));
}

static PX_SPAN_KERNEL(dim8)
{
   const struct px_shading *shading = (const void *)b;
   const struct px_shading_stage *stage = shading->stages;
   const float *scales = stage->operands[0].scale;
   const v_u16 scale[2] = {dim_constants(scales, 0), dim_constants(scales, 1)};
   const v_u16 bias[2] = {dim_constants(stage->bias, 0) + 128,
                          dim_constants(stage->bias, 1) + 128};

   for (size_t i = 0; i < count_px * 4; i += PX_VECTOR_B) {
      const v_u8 x = v_load(v_u8, a + i);
      const v_u16 low = bytes_of(x, false), high = (v_u16)x & 0xff00;
      const v_u16 even =
         v_add_sat_u16(v_mul_high_u16(low | low << 8, scale[0]), bias[0]);
      const v_u16 odd =
         v_add_sat_u16(v_mul_high_u16(high | high >> 8, scale[1]), bias[1]);

      v_store(out + i, even >> 8 | (odd & 0xff00));
   }
}

void
PX_ADD_FAMILY(blend)(struct px_kernels *kernels)
{
   kernels->span[PX_BLEND8] = blend8;
   kernels->span[PX_OVER8] = over8;
   kernels->span[PX_BLEND32] = blend32;
   kernels->span[PX_SHADE] = shade;
   kernels->span[PX_DIM8] = dim8;
}
