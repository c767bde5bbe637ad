/* SPDX-License-Identifier: MIT */

/* Random workloads. Each depends only on the seed and its own number. */

#include "choices.h"

const char *const px_family_names[] = {"pixels", "surfaces", "quads",
                                       "corners"};

struct px_workload
px_combination(enum px_family family, uint64_t seed, int number,
               const struct px_bench_target *const *targets, int target_count)
{
   uint64_t state = px_random(&seed) ^ (uint64_t)number;
   struct px_workload workload = {.number = number};

   if (family == PX_SURFACE_CALLS)
      px_choose_surface_call(&workload, &state);
   else if (family == PX_QUADS)
      px_choose_quad(&workload, &state);
   else if (family == PX_CORNERS)
      px_choose_corner(&workload, &state);
   else
      px_choose_pixel_call(&workload, &state);

   /* Drawn last, so that another list of targets changes nothing else. */
   workload.target = targets[px_random_below(&state, target_count)];
   return workload;
}
