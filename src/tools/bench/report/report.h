/* SPDX-License-Identifier: MIT */

/* A run, for people to read. */

#ifndef PX_BENCH_REPORT_H
#define PX_BENCH_REPORT_H

#include <stdio.h>

#include "results/results.h"

/* A number as text, good until the end of the expression that made it. */
struct px_figure {
   char text[24];
};

/* table.c */

/* Three significant digits, and "" for 0, which is no figure. */
struct px_figure px_figure(double value);

void px_print_preamble(FILE *out, const struct px_run *run);

/* With a heading if it opens a section. A sweep's results print nothing. */
void px_print_result(FILE *out, const struct px_run *run, int index);

/* The results from `first` to `end`, as indices in falling order of the first
 * column's time over the floor. The caller frees them.
 */
int *px_rank_by_floor(const struct px_run *run, int first, int end);

void px_print_worst(FILE *out, const struct px_run *run, int first, int end,
                    int count);

/* Those of a sweep where the first column loses to the baseline, if any. */
void px_print_losers(FILE *out, const struct px_run *run, int first, int end);

/* summary.c: all that follows the rows. */
void px_print_summary(FILE *out, const struct px_run *run, int worst_count);

/* compare.c. Returns false, and prints nothing, if they share no timing. */
bool px_print_comparison(FILE *out, const struct px_run *old,
                         const struct px_run *new);

/* chart.c: the first section, as SVG. */
void px_draw_chart(FILE *out, const struct px_run *run);

#endif
