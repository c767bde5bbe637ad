/* SPDX-License-Identifier: MIT */

/* Means and interpolation against real numbers. */

#include "kernels/tests/formulas.h"

#include <math.h>

#define BATCHES 300
#define BATCH_B ((size_t)PX_BATCH_PX * 4)

static double
to_light(double byte)
{
   const double c = byte / 255;
   return c <= 0.04045 ? c / 12.92 : pow((c + 0.055) / 1.055, 2.4);
}

static double
from_light(double x)
{
   return 255 * (x <= 0.0031308 ? x * 12.92 : 1.055 * pow(x, 1 / 2.4) - 0.055);
}

/* Dark and nearly equal samples are the hard ones for sRGB. */
static void
make_samples(uint8_t samples[4][BATCH_B], unsigned batch)
{
   px_random_bytes(samples, 4 * BATCH_B);
   for (size_t j = 0; j < 4; j++) {
      for (size_t i = 0; i < BATCH_B; i++) {
         if (batch % 3 == 1)
            samples[j][i] %= 40;
         else if (batch % 3 == 2 && j)
            samples[j][i] = samples[0][i] ^ (samples[j][i] & 1);
      }
   }
}

static void
check_means(const struct px_kernels *kernels, enum px_averaging averaging)
{
   const union px_args args = {.mean = {0x01010101, 0, averaging, 4, 4}};
   uint8_t in[4][BATCH_B], out[BATCH_B];

   for (unsigned batch = 0; batch < BATCHES; batch++) {
      make_samples(in, batch);
      px_run_batch(kernels, PX_MEAN, &args, out, in, (uint8_t *)in + BATCH_B);
      for (size_t i = 0; i < BATCH_B; i++) {
         const bool curved = averaging == PX_OF_SRGB && i % 4 != 3;
         const bool flat = in[0][i] == in[1][i] && in[0][i] == in[2][i] &&
                           in[0][i] == in[3][i];
         double mean = 0;

         for (size_t j = 0; j < 4; j++)
            mean += (curved ? to_light(in[j][i]) : in[j][i]) / 4;
         mean = curved ? from_light(mean) : mean;
         PX_CHECK(fabs(out[i] - mean) <= (curved && !flat ? 1.05 : 0.5),
                  "%u %u %u %u give %u, not %.2f", in[0][i], in[1][i], in[2][i],
                  in[3][i], out[i], mean);
      }
   }
}

static void
check_byte_means(const struct px_kernels *kernels)
{
   check_means(kernels, PX_OF_FIELDS);
}

static void
check_srgb_means(const struct px_kernels *kernels)
{
   check_means(kernels, PX_OF_SRGB);
}

static void
check_bilinear_bytes(const struct px_kernels *kernels)
{
   uint8_t in[4][BATCH_B], rows[2][2 * BATCH_B], out[BATCH_B];
   uint32_t weights[PX_BATCH_PX];

   for (unsigned batch = 0; batch < BATCHES; batch++) {
      const union px_args args = {.lerp.weight = px_random_u32()};

      make_samples(in, batch);
      px_random_bytes(weights, sizeof(weights));
      for (size_t j = 0; j < 2; j++) {
         kernels->span[PX_LERP_COLUMNS8](&args, rows[j], in[2 * j],
                                         in[2 * j + 1], (uint8_t *)weights,
                                         PX_BATCH_PX);
      }
      px_run_batch(kernels, PX_LERP_ROWS8, &args, out, rows[0], rows[1]);
      for (size_t i = 0; i < BATCH_B; i++) {
         const double s = (weights[i / 4] & 0xffff) / 65536.0;
         const double t = args.lerp.weight / 65536.0;
         const double x = (1 - t) * ((1 - s) * in[0][i] + s * in[1][i]) +
                          t * ((1 - s) * in[2][i] + s * in[3][i]);

         PX_CHECK(fabs(out[i] - x) < 0.51, "%u is not %.3f", out[i], x);
      }
   }
}

const struct px_formula px_filter_formulas[] = {
   {"rounds a mean of bytes to nearest", check_byte_means},
   {"averages sRGB in linear light, within a step", check_srgb_means},
   {"filters bytes to the nearest step", check_bilinear_bytes},
   {0},
};
