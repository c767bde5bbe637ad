/* SPDX-License-Identifier: MIT */

/* Normalised integers, byte blending and sRGB, against their definitions. */

#include <math.h>

#include "kernels/tests/formulas.h"

static union px_args
conversion(enum px_type in, unsigned in_b, enum px_type out, unsigned out_b)
{
   union px_args args = {.convert = {
                            .in_type = in,
                            .out_type = out,
                            .channels = 1,
                            .clamped = out != PX_F32,
                            .high = 1,
                         }};

   for (unsigned lane = 0; lane < 4; lane++) {
      px_convert_set_in_max(&args.convert.lanes, lane, px_low_bits(in_b));
      args.convert.lanes.out_max[lane] = px_low_bits(out_b);
   }
   return args;
}

/* Converts first, first + 1 and so on, wrapping at size_b bits. */
static void
convert_counting(const struct px_kernels *kernels, enum px_kernel kernel,
                 const union px_args *args, void *out, uint32_t first,
                 unsigned size_b)
{
   const size_t size_B = px_type_B(args->convert.in_type);
   uint8_t in[4 * PX_BATCH_PX];

   for (uint32_t i = 0; i < PX_BATCH_PX; i++)
      *(px_any_u32 *)(in + i * size_B) = (first + i) & px_low_bits(size_b);
   px_run_batch(kernels, kernel, args, out, in, NULL);
}

/* IEEE division rounds correctly, and both its operands are exact here. */
static void
check_division(const struct px_kernels *kernels, unsigned size_b)
{
   const enum px_type type = size_b <= 8    ? PX_U8
                             : size_b <= 16 ? PX_U16
                                            : PX_U32;
   const union px_args args = conversion(type, size_b, PX_F32, 1);
   const uint32_t max = px_low_bits(size_b);

   for (uint32_t first = 0; first <= max; first += PX_BATCH_PX) {
      float out[PX_BATCH_PX];
      convert_counting(kernels, PX_CONVERT, &args, out, first, size_b);
      for (uint32_t i = 0; i < PX_BATCH_PX; i++) {
         const uint32_t x = (first + i) & max;
         PX_CHECK(px_float_bits(out[i]) == px_float_bits((float)x / (float)max),
                  "%u / %u gives %a", x, max, out[i]);
      }
   }
}

static void
check_divisions(const struct px_kernels *kernels)
{
   for (unsigned size_b = 1; size_b <= 16; size_b++)
      check_division(kernels, size_b);
   check_division(kernels, 24);
}

static void
check_signed_divisions(const struct px_kernels *kernels)
{
   for (unsigned size_b = 8; size_b <= 16; size_b += 8) {
      union px_args args =
         conversion(size_b == 8 ? PX_S8 : PX_S16, size_b - 1, PX_F32, 1);
      const int32_t max = (int32_t)px_low_bits(size_b - 1);

      args.convert.snorm = true;
      for (int32_t first = -max - 1; first <= max; first += PX_BATCH_PX) {
         float out[PX_BATCH_PX];
         convert_counting(kernels, PX_CONVERT, &args, out, first, size_b);
         for (int32_t i = 0; i < PX_BATCH_PX; i++) {
            PX_CHECK(out[i] == fmaxf((float)(first + i) / (float)max, -1),
                     "%d / %d gives %a", first + i, max, out[i]);
         }
      }
   }
}

/* The divisors are odd, so there are no ties. */
static uint64_t
nearest(uint64_t dividend, uint64_t divisor)
{
   return (dividend + divisor / 2) / divisor;
}

static void
check_narrowing(const struct px_kernels *kernels)
{
   const union px_args args = conversion(PX_U16, 16, PX_U8, 8);

   for (uint32_t first = 0; first < 65536; first += PX_BATCH_PX) {
      uint8_t out[PX_BATCH_PX];
      convert_counting(kernels, PX_CONVERT, &args, out, first, 16);
      for (uint32_t i = 0; i < PX_BATCH_PX; i++) {
         PX_CHECK(out[i] == nearest((first + i) * 255, 65535), "%u gives %u",
                  first + i, out[i]);
      }
   }
}

static void
check_wide_pair(const struct px_kernels *kernels, unsigned in_b, unsigned out_b)
{
   const union px_args args = conversion(PX_U32, in_b, PX_U32, out_b);
   const uint32_t in_max = px_low_bits(in_b);

   /* The first batch wraps, and so holds both ends of the range. */
   for (unsigned batch = 0; batch < 256; batch++) {
      const uint32_t first = batch ? px_random_u32() : in_max - PX_BATCH_PX / 2;
      uint32_t out[PX_BATCH_PX];

      convert_counting(kernels, PX_CONVERT_WIDE, &args, out, first, in_b);
      for (uint32_t i = 0; i < PX_BATCH_PX; i++) {
         const uint32_t x = (first + i) & in_max;
         PX_CHECK(out[i] == nearest((uint64_t)x * px_low_bits(out_b), in_max),
                  "%u of %u bits gives %u of %u", x, in_b, out[i], out_b);
      }
   }
}

static void
check_wide(const struct px_kernels *kernels)
{
   static const unsigned sizes_b[] = {16, 24, 32};

   for (size_t i = 0; i < PX_COUNT_OF(sizes_b); i++) {
      for (size_t j = 0; j < PX_COUNT_OF(sizes_b); j++)
         check_wide_pair(kernels, sizes_b[i], sizes_b[j]);
   }
}

/* Source alpha, in the last byte, and its complement. */
static union px_args
over_blend(void)
{
   union px_args args = {.blend.plain_sum = true};
   struct px_blend *k = &args.blend;

   for (unsigned i = 0; i < 16; i++) {
      k->alpha[i] = k->source.from_source[i] = k->dest.from_source[i] = i | 3;
      k->source.from_dest[i] = k->dest.from_dest[i] = PX_NO_BYTE;
      k->dest.flip[i] = 0xff;
   }
   return args;
}

/* Each pixel has an alpha of its own, and three source values. */
static void
check_over_batch(const struct px_kernels *kernels, enum px_kernel kernel,
                 const union px_args *args, unsigned source, unsigned dest)
{
   uint8_t a[4 * PX_BATCH_PX], b[sizeof(a)], out[sizeof(a)];

   for (unsigned i = 0; i < sizeof(a); i++)
      a[i] = i % 4 == 3 ? i / 4 : source + i % 4;
   memset(b, (int)dest, sizeof(b));
   px_run_batch(kernels, kernel, args, out, a, b);

   for (unsigned i = 0; i < sizeof(a); i++) {
      const unsigned alpha = i / 4;
      PX_CHECK(out[i] == nearest(a[i] * alpha + dest * (255 - alpha), 255),
               "%u over %u with alpha %u gives %u", a[i], dest, alpha, out[i]);
   }
}

static void
check_over(const struct px_kernels *kernels, enum px_kernel kernel)
{
   const union px_args args = over_blend();

   for (unsigned source = 0; source < 256; source += 3) {
      for (unsigned dest = 0; dest < 256; dest++)
         check_over_batch(kernels, kernel, &args, source, dest);
   }
}

static void
check_dim8(const struct px_kernels *kernels)
{
   struct px_shading shading = {.stage_count = 1};
   float *scale = shading.stages[0].operands[0].scale;
   float *bias = shading.stages[0].bias;
   uint8_t a[4 * PX_BATCH_PX], out[sizeof(a)];

   for (unsigned i = 0; i < sizeof(a); i++)
      a[i] = i / 4;
   for (unsigned n = 0; n <= 1000; n++) {
      scale[0] = scale[1] = bias[2] = (float)n / 1000;
      scale[2] = bias[1] = 1 - scale[0];
      scale[3] = 1;
      px_run_batch(kernels, PX_DIM8, &(union px_args){0}, out, a,
                   (const uint8_t *)&shading);

      for (unsigned i = 0; i < sizeof(a); i++) {
         const double ideal = a[i] * (double)scale[i % 4] + 255.0 * bias[i % 4];
         PX_CHECK(fabs(out[i] - ideal) < 0.5 + 1.0 / 64,
                  "%u times %g plus %g gives %u", a[i], scale[i % 4],
                  bias[i % 4], out[i]);
      }
   }
}

static void
check_over8(const struct px_kernels *kernels)
{
   check_over(kernels, PX_OVER8);
}

static void
check_blend8(const struct px_kernels *kernels)
{
   check_over(kernels, PX_BLEND8);
}

static unsigned
srgb_byte(float linear)
{
   const double x = linear > 0 ? fmin(linear, 1) : 0;
   const double encoded =
      x < 0.0031308 ? 12.92 * x : 1.055 * pow(x, 1 / 2.4) - 0.055;
   return (unsigned)floor(encoded * 255 + 0.5);
}

/* Tries the floats around the one with these bits. */
static void
check_srgb_near(const struct px_kernels *kernels, const union px_args *args,
                uint32_t bits)
{
   float in[4 * PX_MAX_BLOCK_PX];
   uint8_t out[PX_COUNT_OF(in)];

   for (uint32_t i = 0; i < PX_COUNT_OF(in); i++)
      in[i] = px_bits_float(bits + i / 4 % 8 - 4);
   kernels->span[PX_TO_SRGB](args, out, (const uint8_t *)in, NULL, NULL,
                             PX_MAX_BLOCK_PX);

   for (size_t i = 0; i < 4 * 8; i++) {
      const float alpha = in[i] > 0 ? fminf(in[i], 1) : 0;
      PX_CHECK(out[i] == (i % 4 == 3 ? lrintf(alpha * 255) : srgb_byte(in[i])),
               "%a gives %u in channel %zu", in[i], out[i], i % 4);
   }
}

/* The bits of the least float that encodes to `byte`, by bisection. */
static uint32_t
find_srgb_step(unsigned byte)
{
   uint32_t below = 0, step = px_float_bits(1);

   while (step - below > 1) {
      const uint32_t middle = below + (step - below) / 2;
      *(srgb_byte(px_bits_float(middle)) < byte ? &below : &step) = middle;
   }
   return step;
}

static void
check_srgb(const struct px_kernels *kernels)
{
   static const float extremes[] = {0, -1, 2, INFINITY, -INFINITY, NAN};
   uint32_t table[PX_SRGB_ENTRIES];
   const union px_args args = {.lookup.table = table};

   px_srgb_fill_encode_table(table);
   for (unsigned byte = 1; byte < 256; byte++)
      check_srgb_near(kernels, &args, find_srgb_step(byte));
   for (uint32_t i = 0; i < PX_SRGB_ENTRIES; i++)
      check_srgb_near(kernels, &args, PX_SRGB_LOW_BITS + (i << 16));
   for (size_t i = 0; i < PX_COUNT_OF(extremes); i++)
      check_srgb_near(kernels, &args, px_float_bits(extremes[i]));
}

/* The simplifier puts one for the other. */
static void
check_rescaling(const struct px_kernels *kernels)
{
   for (enum px_type in = PX_U8; in <= PX_S16; in++) {
      const enum px_type to = in == PX_U8 ? PX_S8 : PX_U8;
      const unsigned size_b = 8 * px_type_B(in);
      const bool is_signed = in == PX_S8 || in == PX_S16;
      const union px_args args =
         conversion(in, size_b - is_signed, to, to == PX_S8 ? 7 : 8);

      PX_CHECK(px_can_rescale(in, to), "type %u has no rescaling", in);
      for (uint32_t first = 0; first < 1u << size_b; first += PX_BATCH_PX) {
         uint8_t converted[PX_BATCH_PX], rescaled[PX_BATCH_PX];

         convert_counting(kernels, PX_CONVERT, &args, converted, first, size_b);
         convert_counting(kernels, PX_RESCALE, &args, rescaled, first, size_b);
         PX_CHECK(!memcmp(converted, rescaled, PX_BATCH_PX),
                  "type %u differs from %u on", in, first);
      }
   }
}

const struct px_formula px_fixed_point_formulas[] = {
   {"rescales every value as it converts it", check_rescaling},
   {"convert rounds x / max correctly for 1 to 16 bits and 24",
    check_divisions},
   {"convert takes signed x to max(x / max, -1)", check_signed_divisions},
   {"convert takes 16 bits to the nearest byte", check_narrowing},
   {"convert_wide rescales 16, 24 and 32 bits to the nearest", check_wide},
   {"dim8 rounds to nearest but for 1/64 of a step", check_dim8},
   {"over8 rounds to nearest for every source, dest and alpha", check_over8},
   {"blend8 rounds to nearest for every source, dest and alpha", check_blend8},
   {"to_srgb steps exactly where the formula does", check_srgb},
   {0},
};
