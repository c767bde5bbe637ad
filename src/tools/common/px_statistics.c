/* SPDX-License-Identifier: MIT */

#include "px_statistics.h"

#include <assert.h>
#include <stdlib.h>

static int
ascending(const void *left, const void *right)
{
   const double a = *(const double *)left, b = *(const double *)right;

   return (a > b) - (a < b);
}

static double
quantile(const double *sorted, int count, double fraction)
{
   const double rank = fraction * (count - 1);
   const int below = (int)rank;
   const int above = below + 1 < count ? below + 1 : below;

   return sorted[below] + (rank - below) * (sorted[above] - sorted[below]);
}

struct px_quartiles
px_quartiles(double *values, int count)
{
   assert(count > 0);
   qsort(values, count, sizeof(*values), ascending);
   return (struct px_quartiles){quantile(values, count, 0.25),
                                quantile(values, count, 0.5),
                                quantile(values, count, 0.75)};
}
