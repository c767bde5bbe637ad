/* SPDX-License-Identifier: MIT */

/* Cases for the kernels that average and interpolate. */

#include "kernels/tests/cases.h"

#include <stdio.h>

static const struct {
   const char *name;
   struct px_mean mean;
} means[] = {
   {"1×u8", {0x01010101, 0, PX_OF_FIELDS, 1}},
   {"2×s8", {0x01010101, 0x80808080, PX_OF_FIELDS, 2}},
   {"4×u8", {0x01010101, 0, PX_OF_FIELDS, 4}},
   {"1×u8 in pairs", {0, 0, PX_OF_BYTES, 1}},
   {"4×u8 in pairs", {0, 0, PX_OF_BYTES, 4}},
   {"565", {0x08210821, 0, PX_OF_FIELDS, 2}},
   {"10 10 10 2", {0x40100401, 0, PX_OF_FIELDS, 4}},
   {"4×u16", {0x00010001, 0, PX_OF_FIELDS, 8}},
   {"1×f16", {0, 0, PX_OF_HALVES, 2}},
   {"4×f16", {0, 0, PX_OF_HALVES, 8}},
   {"1×f32", {0, 0, PX_OF_FLOATS, 4}},
   {"2×f32", {0, 0, PX_OF_FLOATS, 8}},
   {"4×f32", {0, 0, PX_OF_FLOATS, 16}},
   {"sRGB", {0, 0, PX_OF_SRGB, 4}},
};

/* The samples, or the two rows, follow each other in one operand. */
static void
run_mean(const struct px_case *c, const struct px_kernels *kernels,
         uint8_t *const at[PX_SLOT_COUNT])
{
   kernels->span[c->kernel](&c->args, at[PX_OUT], at[PX_A], at[PX_A] + c->row_B,
                            NULL, c->count_px);
}

static void
make_mean(struct px_case *c)
{
   struct px_mean *k = &c->args.mean;

   *k = means[c->variant].mean;
   k->count = c->timed || px_random_bool() ? 4 : 2;
   if (c->count_px * k->pixel_B * 4 > PX_MAX_OPERAND_B)
      c->count_px = PX_MAX_OPERAND_B / 4 / k->pixel_B;

   const size_t size_B = c->count_px * k->pixel_B;
   const size_t in_B = size_B * (c->kernel == PX_HALVE ? 4 : k->count);
   c->nans_meet = k->averaging == PX_OF_FLOATS;
   c->row_B = c->kernel == PX_HALVE ? 2 * size_B : size_B;
   px_case_add(c, PX_OUT, size_B, PX_BYTES);

   uint8_t *in =
      px_case_add(c, PX_A, in_B, c->nans_meet ? PX_FLOATS : PX_BYTES);
   if (!c->timed && px_random_bool())
      memset(in, in[0], in_B - px_random_below(size_B));
   c->run = run_mean;
   PX_CASE_NAME(c, "%s", means[c->variant].name);
}

static void
make_lerp(struct px_case *c)
{
   const size_t float_B = 4u << c->variant / 2;
   const size_t in_B = c->kernel == PX_LERP32       ? float_B
                       : c->kernel == PX_LERP_ROWS8 ? 8
                                                    : 4;

   c->nans_meet = c->kernel == PX_LERP32;
   c->args.lerp = (struct px_lerp){px_case_word(), in_B};
   px_case_add(c, PX_OUT, c->count_px * (c->nans_meet ? in_B : 12 - in_B),
               PX_BYTES);
   for (enum px_slot slot = PX_A; slot <= PX_C; slot++) {
      if (slot != PX_C || c->kernel == PX_LERP_COLUMNS8 || c->variant % 2) {
         px_case_add(c, slot, c->count_px * in_B,
                     c->nans_meet ? PX_FLOATS : PX_BYTES);
      }
   }
   PX_CASE_NAME(c, "%zu bytes%s", in_B, c->variant % 2 ? ", own weights" : "");
}

const struct px_case_maker px_filter_cases[PX_KERNEL_COUNT] = {
   [PX_MEAN] = {make_mean, PX_COUNT_OF(means)},
   [PX_HALVE] = {make_mean, PX_COUNT_OF(means)},
   [PX_LERP_COLUMNS8] = {make_lerp, 1},
   [PX_LERP_ROWS8] = {make_lerp, 1},
   [PX_LERP32] = {make_lerp, 6},
};
