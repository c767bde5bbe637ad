/* SPDX-License-Identifier: MIT */

#ifndef PX_STATISTICS_H
#define PX_STATISTICS_H

struct px_quartiles {
   double lower, median, upper;
};

/* Sorts the values, of which there is at least one, and interpolates. */
struct px_quartiles px_quartiles(double *values, int count);

#endif
