/* SPDX-License-Identifier: MIT */

#include "kernels/tests/formulas.h"

static void
check_formulas(const struct px_formula *formula, enum px_tier tier)
{
   for (; formula->claim; formula++) {
      if (!px_test_begin("%s %s", px_tier_name(tier), formula->claim))
         continue;

      if (px_tier_is_available(tier)) {
         struct px_kernels kernels;
         px_kernels_init(&kernels, tier);
         formula->check(&kernels);
         px_test_end();
      } else {
         px_test_skip("not built, or this CPU lacks it");
      }
   }
}

int
main(int argc, char **argv)
{
   px_test_init(argc, argv);
   for (enum px_tier tier = 0; tier < PX_TIER_COUNT; tier++) {
      check_formulas(px_filter_formulas, tier);
      check_formulas(px_fixed_point_formulas, tier);
      check_formulas(px_small_float_formulas, tier);
   }
   return px_test_finish();
}
