/* SPDX-License-Identifier: MIT */

#include "results.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/support.h"

/* Medians move by about this much from run to run, however tight each is. */
#define LEAST_NOISE 0.05

const char *const px_role_names[] = {"subject", "baseline", "rival", "floor"};
const char *const px_verdict_names[] = {"unchecked", "same", "close", "exempt",
                                        "different"};

struct px_result *
px_add_result(struct px_run *run)
{
   run->results =
      px_resize(run->results, (run->result_count + 1) * sizeof(*run->results));
   run->results[run->result_count] = (struct px_result){0};
   return &run->results[run->result_count++];
}

bool
px_is_pixelpipe(const char *column)
{
   return !strncmp(column, "pixelpipe", strlen("pixelpipe"));
}

bool
px_has_one_thread(const char *column)
{
   const char *suffix = strchr(column, PX_ONE_THREAD[0]);

   return suffix && !strcmp(suffix, PX_ONE_THREAD);
}

int
px_column_with_role(const struct px_run *run, enum px_role role)
{
   for (int c = 0; c < run->column_count; c++) {
      if (run->columns[c].role == role)
         return c;
   }
   return -1;
}

int
px_column_named(const struct px_run *run, const char *name)
{
   for (int c = 0; c < run->column_count; c++) {
      if (!strcmp(run->columns[c].name, name))
         return c;
   }
   return -1;
}

double
px_time_ratio(const struct px_result *result, int over, int under)
{
   if (over < 0 || under < 0 || !result->cells[over].samples ||
       !result->cells[under].samples)
      return 0;
   return result->cells[over].time_ms.median /
          result->cells[under].time_ms.median;
}

double
px_spread(const struct px_cell *cell)
{
   return (cell->time_ms.upper - cell->time_ms.lower) / cell->time_ms.median;
}

bool
px_is_slower(const struct px_cell *a, const struct px_cell *b)
{
   return a->samples && b->samples && a->time_ms.lower > b->time_ms.upper &&
          a->time_ms.median > b->time_ms.median * (1 + LEAST_NOISE);
}

bool
px_same_section(const struct px_result *a, const struct px_result *b)
{
   return a->run_width == b->run_width && a->run_height == b->run_height &&
          (a->number || !strcmp(a->target, b->target));
}

int
px_section_end(const struct px_run *run, int first)
{
   int end = first;

   while (end < run->result_count &&
          px_same_section(&run->results[first], &run->results[end]))
      end++;
   return end;
}

void
px_mean_add(struct px_mean *mean, double value, const struct px_result *at)
{
   if (value <= 0)
      return;
   if (!mean->count || value < mean->least) {
      mean->least = value;
      mean->least_at = at;
   }
   if (!mean->count || value > mean->most) {
      mean->most = value;
      mean->most_at = at;
   }
   mean->log_sum += log(value);
   mean->count++;
}

double
px_mean_value(const struct px_mean *mean)
{
   return mean->count ? exp(mean->log_sum / mean->count) : 0;
}

enum px_verdict
px_compare_pictures(const uint16_t *a, const uint16_t *b, size_t count,
                    const struct px_leeway *leeway,
                    struct px_difference *difference)
{
   const int allowed_steps = leeway ? leeway->steps : 0;
   const double allowed_count = leeway ? leeway->share * (double)count : 0;
   struct px_difference found = {0};

   for (size_t i = 0; i < count; i++) {
      const int steps = abs(a[i] - b[i]);

      found.beyond += steps > allowed_steps;
      found.most_steps = steps > found.most_steps ? steps : found.most_steps;
   }
   *difference = found;

   if (!found.most_steps)
      return PX_SAME;
   if (allowed_steps == PX_EXEMPT)
      return PX_NOT_COMPARABLE;
   return (double)found.beyond <= allowed_count ? PX_CLOSE : PX_DIFFERENT;
}
