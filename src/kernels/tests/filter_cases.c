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
   c->args.lerp = (struct px_lerp){
      px_case_word(), in_B, {px_random_u32() & 0x83038303, px_case_word()}};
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

static void
run_stretch8(const struct px_case *c, const struct px_kernels *kernels,
             uint8_t *const at[PX_SLOT_COUNT])
{
   kernels->stretch8(at[PX_OUT], at[PX_A], c->in_count_px,
                     (const int32_t *)at[PX_B], c->first, c->pixel,
                     c->count_px);
}

static int32_t *
add_words(struct px_case *c, enum px_slot slot)
{
   uint8_t *words = px_case_add(c, slot, c->count_px * 4, PX_BYTES);

   c->operands[slot].align_B = _Alignof(int32_t);
   return (int32_t *)words;
}

/* The reach goes in `pixel`. Either end of the source may be reached. */
static void
make_stretch8(struct px_case *c)
{
   const size_t most = (c->variant / 2 + 1) << 16;
   const size_t reach = c->timed           ? most * 2 / 3
                        : px_random_bool() ? most
                                           : px_random_below(most);
   const size_t start = px_random_bool() ? 0 : px_random_below(1 << 18);
   const size_t used_px = (start + reach * (c->count_px - 1)) / 65536 + 2;
   const bool from_end = px_random_bool(), mirrored = c->variant % 2;
   int32_t *positions = add_words(c, PX_B);

   c->pixel = reach;
   c->first = (int32_t)px_random_below(1000);
   c->in_count_px =
      used_px < c->kernels->block_px ? c->kernels->block_px : used_px;
   for (size_t i = 0; i < c->count_px; i++) {
      const size_t x = start + reach * i;

      positions[mirrored != from_end ? c->count_px - 1 - i : i] =
         (c->first << 16) +
         (int32_t)(from_end ? ((c->in_count_px - 1) << 16) - x : x);
   }
   px_case_add(c, PX_OUT, c->count_px * 8, PX_BYTES);
   px_case_add(c, PX_A, c->in_count_px * 4, PX_BYTES);
   c->run = run_stretch8;
   PX_CASE_NAME(c, "by up to %zu%s", most >> 16, mirrored ? ", mirrored" : "");
}

static void
run_stretch32(const struct px_case *c, const struct px_kernels *kernels,
              uint8_t *const at[PX_SLOT_COUNT])
{
   kernels->stretch32(at[PX_OUT], at[PX_A], (const int32_t *)at[PX_B],
                      (const int32_t *)at[PX_C], at[PX_TABLE], c->count_px);
}

static void
make_stretch32(struct px_case *c)
{
   c->in_count_px = 1 + px_random_below(200);
   for (enum px_slot slot = PX_B; slot <= PX_C; slot++) {
      int32_t *offsets_B = add_words(c, slot);

      for (size_t i = 0; i < c->count_px; i++)
         offsets_B[i] = 16 * (int32_t)px_random_below(c->in_count_px);
   }
   c->nans_meet = true;
   px_case_add(c, PX_OUT, c->count_px * 16, PX_BYTES);
   px_case_add(c, PX_A, c->in_count_px * 16, PX_FLOATS);
   px_case_add(c, PX_TABLE, c->count_px * 16, PX_FLOATS);
   c->run = run_stretch32;
}

const struct px_case_maker px_filter_cases[PX_KERNEL_COUNT] = {
   [PX_MEAN] = {make_mean, PX_COUNT_OF(means)},
   [PX_HALVE] = {make_mean, PX_COUNT_OF(means)},
   [PX_LERP_COLUMNS8] = {make_lerp, 1},
   [PX_LERP_ROWS8] = {make_lerp, 1},
   [PX_LERP32] = {make_lerp, 6},
   [PX_STRETCH8] = {make_stretch8, 2 * PX_MAX_STEP},
   [PX_STRETCH32] = {make_stretch32, 1},
};
