/* SPDX-License-Identifier: MIT */

/* Floats of 16, 11 and 10 bits and shared exponents, against sections 2.3.4
 * and 8.5.2 of the OpenGL 4.5 specification.
 */

#include <float.h>
#include <math.h>

#include "kernels/tests/formulas.h"

static const struct {
   unsigned shift_b, mantissa_b;
} channels[3] = {{0, 6}, {11, 6}, {22, 5}};

static uint32_t
infinity_code(unsigned mantissa_b)
{
   return 31u << mantissa_b;
}

/* What a code would mean if the highest exponent were like the others. */
static float
finite_value(uint32_t code, unsigned mantissa_b)
{
   const int exponent = (int)(code >> mantissa_b);
   const float fraction =
      ldexpf((float)(code & px_low_bits(mantissa_b)), -(int)mantissa_b);

   return exponent ? ldexpf(1 + fraction, exponent - 15)
                   : ldexpf(fraction, -14);
}

static float
value_of(uint32_t code, unsigned mantissa_b)
{
   if (code < infinity_code(mantissa_b))
      return finite_value(code, mantissa_b);
   return code == infinity_code(mantissa_b) ? INFINITY : NAN;
}

static float
half_value(uint32_t half)
{
   return copysignf(value_of(half & 0x7fff, 10), half >> 15 ? -1.0f : 1.0f);
}

static bool
is_same(float x, float y)
{
   return px_float_bits(x) == px_float_bits(y) || (isnan(x) && isnan(y));
}

struct probe {
   float value;
   uint32_t code; /* the nearest, or the even one in a tie */
};

/* Probes 4n to 4n + 3 are code n, then the floats just below, at and just above
 * halfway to the next. Past the finite codes, they are other extremes.
 */
static struct probe
make_probe(uint32_t number, unsigned mantissa_b)
{
   static const float extremes[4] = {INFINITY, NAN, FLT_MAX, 0x1p16f};
   const uint32_t code = number / 4, which = number % 4;

   if (code >= infinity_code(mantissa_b))
      return (struct probe){extremes[which],
                            infinity_code(mantissa_b) + (which == 1)};

   const float value = finite_value(code, mantissa_b);
   const float halfway = (value + finite_value(code + 1, mantissa_b)) / 2;
   const struct probe probes[4] = {
      {value, code},
      {nextafterf(halfway, 0), code},
      {halfway, code + code % 2},
      {nextafterf(halfway, INFINITY), code + 1},
   };
   return probes[which];
}

static void
check_from_half(const struct px_kernels *kernels)
{
   const union px_args args = {
      .convert = {.in_type = PX_F16, .out_type = PX_F32, .channels = 1}};

   for (uint32_t first = 0; first < 65536; first += PX_BATCH_PX) {
      uint16_t in[PX_BATCH_PX];
      float out[PX_BATCH_PX];

      for (uint32_t i = 0; i < PX_BATCH_PX; i++)
         in[i] = first + i;
      px_run_batch(kernels, PX_CONVERT, &args, out, in, NULL);
      for (uint32_t i = 0; i < PX_BATCH_PX; i++) {
         PX_CHECK(is_same(out[i], half_value(in[i])), "0x%04x gives %a", in[i],
                  out[i]);
      }
   }
}

static void
check_to_half(const struct px_kernels *kernels)
{
   const union px_args args = {
      .convert = {.in_type = PX_F32, .out_type = PX_F16, .channels = 2}};

   for (uint32_t first = 0; first < 4 * 32768; first += PX_BATCH_PX) {
      float in[PX_BATCH_PX][2];
      uint32_t codes[PX_BATCH_PX];
      uint16_t out[PX_BATCH_PX][2];

      for (uint32_t i = 0; i < PX_BATCH_PX; i++) {
         const struct probe probe = make_probe(first + i, 10);
         in[i][0] = probe.value;
         in[i][1] = -probe.value;
         codes[i] = probe.code;
      }
      px_run_batch(kernels, PX_CONVERT, &args, out, in, NULL);
      for (uint32_t i = 0; i < PX_BATCH_PX; i++) {
         PX_CHECK(is_same(half_value(out[i][0]), half_value(codes[i])) &&
                     out[i][1] == (out[i][0] ^ 0x8000),
                  "%a and its negative give 0x%04x and 0x%04x", in[i][0],
                  out[i][0], out[i][1]);
      }
   }
}

static float
ufloat_channel(uint32_t word, unsigned j)
{
   const unsigned mantissa_b = channels[j].mantissa_b;
   return value_of(word >> channels[j].shift_b & px_low_bits(mantissa_b + 5),
                   mantissa_b);
}

static float
rgb9e5_channel(uint32_t word, unsigned j)
{
   return (float)((word >> 9 * j) % 512 * pow(2, (int)(word >> 27) - 15 - 9));
}

static void
check_decoder(const struct px_kernels *kernels, enum px_kernel kernel,
              uint32_t (*word)(uint32_t number), uint32_t count,
              float (*channel)(uint32_t word, unsigned j))
{
   for (uint32_t first = 0; first < count; first += PX_BATCH_PX) {
      uint32_t in[PX_BATCH_PX];
      uint16_t halves[PX_BATCH_PX][4];
      float out[PX_BATCH_PX][4];
      const bool gives_halves = kernel == PX_FROM_UFLOAT;

      for (uint32_t i = 0; i < PX_BATCH_PX; i++)
         in[i] = word(first + i);
      px_run_batch(kernels, kernel, NULL, gives_halves ? (void *)halves : out,
                   in, NULL);
      for (uint32_t i = 0; i < 4 * PX_BATCH_PX && gives_halves; i++)
         out[i / 4][i % 4] = half_value(halves[i / 4][i % 4]);
      for (uint32_t i = 0; i < PX_BATCH_PX; i++) {
         for (unsigned j = 0; j < 4; j++) {
            PX_CHECK(is_same(out[i][j], j < 3 ? channel(in[i], j) : 1),
                     "0x%08x gives %a in channel %u", in[i], out[i][j], j);
         }
      }
   }
}

/* Odd multiples take each field through all its codes, in different orders. */
static uint32_t
ufloat_word(uint32_t n)
{
   return n | n * 3 % 2048 << 11 | n * 5 % 1024 << 22;
}

static uint32_t
rgb9e5_word(uint32_t n)
{
   return n % 512 | n * 3 % 512 << 9 | n * 5 % 512 << 18 | n / 512 << 27;
}

static void
check_from_ufloat(const struct px_kernels *kernels)
{
   check_decoder(kernels, PX_FROM_UFLOAT, ufloat_word, 2048, ufloat_channel);
}

static void
check_from_rgb9e5(const struct px_kernels *kernels)
{
   check_decoder(kernels, PX_FROM_RGB9E5, rgb9e5_word, 32 * 512,
                 rgb9e5_channel);
}

/* Negative values give zero, and finite ones the nearest finite value. */
static float
expected_ufloat(struct probe probe, unsigned mantissa_b, float sign)
{
   if (sign < 0 && !isnan(probe.value))
      return 0;
   if (isfinite(probe.value) && probe.code == infinity_code(mantissa_b))
      return mantissa_b == 6 ? 65024 : 64512;
   return value_of(probe.code, mantissa_b);
}

static void
check_ufloat_batch(const struct px_kernels *kernels, uint32_t first, float sign)
{
   float in[PX_BATCH_PX][4] = {{0}}, expected[PX_BATCH_PX][3];
   uint32_t out[PX_BATCH_PX];

   for (uint32_t i = 0; i < PX_BATCH_PX; i++) {
      for (unsigned j = 0; j < 3; j++) {
         const unsigned mantissa_b = channels[j].mantissa_b;
         const struct probe probe = make_probe((first + i) ^ 5 * j, mantissa_b);
         in[i][j] = copysignf(probe.value, sign);
         expected[i][j] = expected_ufloat(probe, mantissa_b, sign);
      }
   }
   px_run_batch(kernels, PX_TO_UFLOAT, NULL, out, in, NULL);
   for (uint32_t i = 0; i < PX_BATCH_PX; i++) {
      for (unsigned j = 0; j < 3; j++) {
         PX_CHECK(is_same(ufloat_channel(out[i], j), expected[i][j]),
                  "%a in channel %u gives 0x%08x", in[i][j], j, out[i]);
      }
   }
}

static void
check_to_ufloat(const struct px_kernels *kernels)
{
   for (uint32_t first = 0; first < 4 * 2048; first += PX_BATCH_PX) {
      check_ufloat_batch(kernels, first, 1);
      check_ufloat_batch(kernels, first, -1);
   }
}

static uint32_t
expected_rgb9e5(const float rgb[3])
{
   double clamped[3], largest = 0;

   for (unsigned j = 0; j < 3; j++) {
      clamped[j] = rgb[j] > 0 ? fmin(rgb[j], 511.0 / 512 * 65536) : 0;
      largest = fmax(largest, clamped[j]);
   }

   double exponent = fmax(-16, floor(log2(largest))) + 16;
   if (floor(largest / exp2(exponent - 24) + 0.5) == 512)
      exponent++;

   uint32_t word = (uint32_t)exponent << 27;
   for (unsigned j = 0; j < 3; j++)
      word |= (uint32_t)floor(clamped[j] / exp2(exponent - 24) + 0.5) << 9 * j;
   return word;
}

/* One channel goes through the probes of a float with nine significant bits. */
static void
check_to_rgb9e5(const struct px_kernels *kernels)
{
   for (uint32_t first = 0; first < 4 * 32 * 256; first += PX_BATCH_PX) {
      float in[PX_BATCH_PX][4];
      uint32_t out[PX_BATCH_PX];

      for (uint32_t i = 0; i < PX_BATCH_PX; i++) {
         const float value = make_probe(first + i, 8).value;
         for (unsigned j = 0; j < 4; j++) {
            in[i][j] = px_random_below(4) ? value * px_random_between(-0.1f, 1)
                                          : px_random_hard_float();
         }
         in[i][i % 3] = value;
      }
      px_run_batch(kernels, PX_TO_RGB9E5, NULL, out, in, NULL);
      for (uint32_t i = 0; i < PX_BATCH_PX; i++) {
         PX_CHECK(out[i] == expected_rgb9e5(in[i]), "%a, %a, %a gives 0x%08x",
                  in[i][0], in[i][1], in[i][2], out[i]);
      }
   }
}

const struct px_formula px_small_float_formulas[] = {
   {"convert decodes every half", check_from_half},
   {"convert rounds to the nearest half, ties to even", check_to_half},
   {"from_ufloat decodes every code", check_from_ufloat},
   {"to_ufloat rounds to the nearest finite code", check_to_ufloat},
   {"from_rgb9e5 decodes every mantissa and exponent", check_from_rgb9e5},
   {"to_rgb9e5 follows the specification's steps", check_to_rgb9e5},
   {0},
};
