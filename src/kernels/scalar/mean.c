/* SPDX-License-Identifier: MIT */

#include "kernels/px_srgb_curve.h"
#include "kernels/scalar/elements.h"

/* The pixels of a mean, and where it goes. */
typedef void averager(const struct px_mean *k, uint8_t *out,
                      const uint8_t *const in[4]);

static void
average_fields(const struct px_mean *k, uint8_t *out,
               const uint8_t *const in[4])
{
   const size_t word_B = k->pixel_B < 4 ? k->pixel_B : 4;

   for (size_t at = 0; at < k->pixel_B; at += word_B) {
      uint32_t words[4] = {0}, mean = 0;

      for (size_t j = 0; j < 4; j++)
         memcpy(&words[j], in[j] + at, word_B);
      for (unsigned low = 0, end; low < 8 * word_B; low = end) {
         uint64_t sum = 2;

         for (end = low + 1; end < 32 && !(k->low_bits >> end & 1);)
            end++;
         for (size_t j = 0; j < 4; j++)
            sum += (words[j] ^ k->signs) >> low & px_low_bits(end - low);
         mean |= (uint32_t)(sum / 4) << low;
      }
      mean ^= k->signs;
      memcpy(out + at, &mean, word_B);
   }
}

static void
average_bytes(const struct px_mean *k, uint8_t *out, const uint8_t *const in[4])
{
   for (size_t i = 0; i < k->pixel_B; i++) {
      out[i] = (uint8_t)(((in[0][i] + in[1][i] + 1) / 2 +
                          (in[2][i] + in[3][i] + 1) / 2 + 1) /
                         2);
   }
}

static void
average_floats(const struct px_mean *k, uint8_t *out,
               const uint8_t *const in[4])
{
   const enum px_type type = k->averaging == PX_OF_HALVES ? PX_F16 : PX_F32;

   for (size_t i = 0; i < k->pixel_B / px_type_B(type); i++) {
      float x[4];

      for (size_t j = 0; j < 4; j++)
         x[j] = (float)load(type, in[j], i);

      float mean = ((x[0] + x[1]) + (x[2] + x[3])) * 0.25f;
      /* The sum may overflow; to divide first always would lose tiny values. */
      if (!isfinite(mean))
         mean = (x[0] * 0.25f + x[1] * 0.25f) + (x[2] * 0.25f + x[3] * 0.25f);

      const uint32_t bits = px_float_bits(mean);
      store(type, out, i,
            type == PX_F32 ? bits
            : isnan(mean)  ? PX_HALF_NAN
                           : px_to_minifloat(mean, 10) | (bits >> 16 & 0x8000));
   }
}

static uint32_t
times(uint32_t a, uint32_t b)
{
   return a * b >> 16;
}

static uint32_t
light_of(const uint8_t *const in[4], size_t i)
{
   uint32_t light =
      times((in[0][i] + in[1][i] + in[2][i] + in[3][i]) * 64, PX_DECODE_SLOPE);

   for (size_t j = 0; j < 4; j++) {
      const uint32_t x = in[j][i] << 8;
      const uint32_t t = x > PX_DECODE_KNEE ? x - PX_DECODE_KNEE : 0;

      light += times(t, times(t, PX_DECODE_C2 + times(t, PX_DECODE_C3)));
   }
   return light;
}

static uint8_t
encode(uint32_t light)
{
   const uint32_t r =
      px_float_bits(sqrtf((float)light) + PX_ROOT_BIAS) & 0xffff;
   const uint32_t inner = PX_ENCODE_C3 - times(r, PX_ENCODE_C4);
   const uint32_t curve =
      times(r, PX_ENCODE_C1 - times(r, PX_ENCODE_C2 - times(r, inner)));

   return (uint8_t)((PX_ENCODE_SLOPE *
                        (light < PX_ENCODE_KNEE ? light : PX_ENCODE_KNEE) +
                     (curve > PX_ENCODE_C0 ? curve - PX_ENCODE_C0 : 0) + 64) /
                    128);
}

static void
average_srgb(const struct px_mean *k __attribute__((unused)), uint8_t *out,
             const uint8_t *const in[4])
{
   for (size_t i = 0; i < 3; i++) {
      const uint8_t a = in[0][i];

      out[i] = a == in[1][i] && a == in[2][i] && a == in[3][i]
                  ? a
                  : encode(light_of(in, i));
   }
   out[3] = (uint8_t)((in[0][3] + in[1][3] + in[2][3] + in[3][3] + 2) / 4);
}

static averager *const averagers[] = {
   [PX_OF_FIELDS] = average_fields, [PX_OF_BYTES] = average_bytes,
   [PX_OF_HALVES] = average_floats, [PX_OF_FLOATS] = average_floats,
   [PX_OF_SRGB] = average_srgb,
};

static PX_SPAN_KERNEL(mean)
{
   const struct px_mean *k = &args->mean;
   const ptrdiff_t pair_B = k->count == 4 ? 2 * (b - a) : 0;

   for (size_t i = 0; i < count_px * k->pixel_B; i += k->pixel_B) {
      const uint8_t *const in[4] = {a + i, b + i, a + i + pair_B,
                                    b + i + pair_B};
      averagers[k->averaging](k, out + i, in);
   }
}

static PX_SPAN_KERNEL(halve)
{
   const struct px_mean *k = &args->mean;

   for (size_t i = 0; i < count_px * k->pixel_B; i += k->pixel_B) {
      const uint8_t *const in[4] = {a + 2 * i, a + 2 * i + k->pixel_B,
                                    b + 2 * i, b + 2 * i + k->pixel_B};
      averagers[k->averaging](k, out + i, in);
   }
}

void
px_add_mean_scalar(struct px_kernels *kernels)
{
   kernels->span[PX_MEAN] = mean;
   kernels->span[PX_HALVE] = halve;
}
