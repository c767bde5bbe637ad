/* SPDX-License-Identifier: MIT */

#include "px_robust.h"

const struct px_capped_suite *const px_capped_suites[] = {
   &px_suite_extreme_sizes,
   &px_suite_extreme_numbers,
   &px_suite_extreme_rectangles,
   &px_suite_sharing,
   &px_suite_long_runs,
   &px_suite_scenes,
   &px_suite_sheets,
   NULL};
