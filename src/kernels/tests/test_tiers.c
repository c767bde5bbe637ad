/* SPDX-License-Identifier: MIT */

/* Compares every kernel of every tier with its scalar form, in guarded memory.
 * With --bench [FILTER], times them instead.
 */

#include <math.h>

#include "kernels/tests/cases.h"

#define LEAST_CASES 400
#define CASES_PER_VARIANT 24

static struct px_guarded memory[PX_SLOT_COUNT];
static _Alignas(64) uint8_t expected[PX_MAX_OPERAND_B];

static void
find_expected(struct px_case *c, const struct px_kernels *scalar)
{
   uint8_t *at[PX_SLOT_COUNT] = {expected};

   memcpy(expected, c->operands[PX_OUT].data, c->operands[PX_OUT].size_B);
   for (enum px_slot slot = PX_A; slot < PX_SLOT_COUNT; slot++)
      at[slot] = c->operands[slot].present ? c->operands[slot].data : NULL;
   c->run(c, scalar, at);
}

static bool
is_nan_at(const uint8_t *span, size_t at_B)
{
   return isnan(((const px_any_f32 *)span)[at_B / 4]);
}

static void
check_output(const struct px_case *c, const uint8_t *out)
{
   const size_t size_B = c->operands[PX_OUT].size_B - c->scratch_B;

   if (!memcmp(out, expected, size_B))
      return;
   for (size_t i = 0; i < size_B; i++) {
      PX_CHECK(out[i] == expected[i] ||
                  (c->nans_meet && is_nan_at(out, i) && is_nan_at(expected, i)),
               "byte %zu of %zu is 0x%02x, not 0x%02x", i, size_B, out[i],
               expected[i]);
   }
}

/* The output is the operand in `out_slot`: its own, or an input. */
static void
check_call(const struct px_case *c, enum px_guard_side side,
           enum px_slot out_slot)
{
   uint8_t *at[PX_SLOT_COUNT] = {0};

   for (enum px_slot slot = 0; slot < PX_SLOT_COUNT; slot++) {
      const struct px_operand *operand = &c->operands[slot];
      if (operand->present) {
         at[slot] = px_guarded_place(&memory[slot], operand->size_B,
                                     operand->align_B, side);
         memcpy(at[slot], operand->data, operand->size_B);
      }
   }
   at[PX_OUT] = at[out_slot];
   c->run(c, c->kernels, at);
   check_output(c, memory[out_slot].buffer);

   for (enum px_slot slot = 0; slot < PX_SLOT_COUNT; slot++) {
      const struct px_operand *operand = &c->operands[slot];
      if (!operand->present)
         continue;
      PX_CHECK(px_guarded_is_intact(&memory[slot]),
               "a byte next to operand %u changed", slot);
      PX_CHECK(slot == out_slot ||
                  !memcmp(memory[slot].buffer, operand->data, operand->size_B),
               "operand %u changed", slot);
   }
}

static void
check_case(const struct px_case *c, unsigned number)
{
   static const char *const sides[PX_GUARD_SIDE_COUNT] = {
      "after a guard page", "before a guard page", "misaligned"};

   for (enum px_slot out = 0; out < PX_SLOT_COUNT; out++) {
      if (out != PX_OUT && !c->operands[out].may_be_out)
         continue;
      for (enum px_guard_side side = 0; side < PX_GUARD_SIDE_COUNT; side++) {
         px_test_describe("case %u (%s), %zu pixels %s, written to operand %u",
                          number, c->name, c->count_px, sides[side], out);
         check_call(c, side, out);
      }
   }
}

static void
check_kernel(enum px_tier tier, enum px_kernel kernel)
{
   const unsigned variants = px_case_variants(kernel);
   const unsigned wanted = variants * CASES_PER_VARIANT;
   const unsigned count = wanted > LEAST_CASES ? wanted : LEAST_CASES;
   struct px_kernels scalar, kernels;

   px_kernels_init(&scalar, PX_TIER_SCALAR);
   px_kernels_init(&kernels, tier);

   for (unsigned i = 0; i < count && !px_test_has_failed(); i++) {
      const unsigned blocks = 1 + px_random_below(kernels.window_B ? 5 : 40);
      px_test_describe("case %u, while finding what to expect", i);

      struct px_case *c = px_case_make(&kernels, kernel, i % variants,
                                       blocks * kernels.block_px, false);
      find_expected(c, &scalar);
      check_case(c, i);
   }
}

static void
check_best_tier(void)
{
   for (enum px_tier cap = 0; cap < PX_TIER_COUNT; cap++) {
      const enum px_tier best = px_best_tier(cap);

      px_test_describe("a cap of %s", px_tier_name(cap));
      PX_CHECK(best <= cap && px_tier_is_available(best), "%s was chosen",
               px_tier_name(best));
      for (enum px_tier tier = best + 1; tier <= cap; tier++) {
         PX_CHECK(!px_tier_is_available(tier), "%s was passed over",
                  px_tier_name(tier));
      }
   }
}

static void
check_tier(enum px_tier tier)
{
   if (!px_tier_is_available(tier)) {
      if (px_test_begin("%s matches scalar", px_tier_name(tier)))
         px_test_skip("not built, or this CPU lacks it");
      return;
   }

   for (enum px_kernel kernel = 0; kernel < PX_KERNEL_COUNT; kernel++) {
      if (px_test_begin("%s %s %s and stays within its buffers",
                        px_tier_name(tier), px_kernel_name(kernel),
                        tier == PX_TIER_SCALAR ? "works at any address"
                                               : "matches scalar")) {
         check_kernel(tier, kernel);
         px_test_end();
      }
   }
}

int
main(int argc, char **argv)
{
   if ((argc == 2 || argc == 3) && !strcmp(argv[1], "--bench"))
      return px_bench_kernels(argc == 3 ? argv[2] : "");

   px_test_init(argc, argv);
   for (enum px_slot slot = 0; slot < PX_SLOT_COUNT; slot++)
      px_guarded_init(&memory[slot], PX_MAX_OPERAND_B);

   if (px_test_begin("the best tier is the highest that runs under the cap")) {
      check_best_tier();
      px_test_end();
   }
   for (enum px_tier tier = 0; tier < PX_TIER_COUNT; tier++)
      check_tier(tier);

   for (enum px_slot slot = 0; slot < PX_SLOT_COUNT; slot++)
      px_guarded_finish(&memory[slot]);
   return px_test_finish();
}
