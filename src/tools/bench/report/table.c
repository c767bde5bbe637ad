/* SPDX-License-Identifier: MIT */

/* The table of a run: a line for each workload. */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "report.h"
#include "support/support.h"

#define NAME_WIDTH 26

struct px_figure
px_figure(double value)
{
   struct px_figure figure = {""};
   int decimals = 0;

   if (value <= 0)
      return figure;
   while (value * pow(10, decimals) < 99.95 && decimals < 7)
      decimals++;
   PX_SET_TEXT(figure.text, "%.*f", decimals, value);
   return figure;
}

void
px_print_preamble(FILE *out, const struct px_run *run)
{
   fprintf(out, "pixelpipe-bench %s, %s\n%s, %d cores, %s\n", run->program,
           run->date, run->cpu, run->cores, run->system);
   if (run->environment[0])
      fprintf(out, "%s\n", run->environment);
   for (int c = 0; c < run->column_count; c++)
      fprintf(out, "%s: %s\n", run->columns[c].name, run->columns[c].version);
   fflush(out);
}

/* "pixelpipe:avx2" is headed "avx2", and no heading has over nine letters. */
static const char *
short_name(const struct px_column *column)
{
   const char *colon = strchr(column->name, ':');

   if (!strcmp(column->name, "pixelpipe" PX_ONE_THREAD))
      return "1-thread";
   return colon ? colon + 1 : column->name;
}

static void
print_heading(FILE *out, const struct px_run *run)
{
   const int baseline = px_column_with_role(run, PX_BASELINE);

   fprintf(out, "%-*s", run->is_sweep ? 6 : NAME_WIDTH,
           run->is_sweep ? "number" : "workload");
   for (int c = 0; c < run->column_count; c++)
      fprintf(out, " %9s", short_name(&run->columns[c]));
   fprintf(out, " %6s", "spread");
   for (int c = 0; c < run->column_count; c++) {
      if (run->columns[c].role != PX_SUBJECT)
         continue;
      fprintf(out, " |");
      if (baseline >= 0)
         fprintf(out, " %7s", "speedup");
      fprintf(out, " %7s", "/memcpy");
   }
   fprintf(out, " | %5s %s\n", "MiB",
           run->is_sweep ? "picture   target, combination" : "picture");
}

static void
print_line(FILE *out, const struct px_run *run, const struct px_result *result)
{
   const int baseline = px_column_with_role(run, PX_BASELINE);
   const int floor = px_column_with_role(run, PX_FLOOR);
   const struct px_cell *first = &result->cells[0];
   struct px_figure spread = {""}, memory = {""};

   if (run->is_sweep)
      fprintf(out, "%6d", result->number);
   else
      fprintf(out, "%-*s", NAME_WIDTH, result->name);
   for (int c = 0; c < run->column_count; c++) {
      const struct px_cell *cell = &result->cells[c];
      fprintf(out, " %9s",
              cell->failed ? "FAILED" : px_figure(cell->time_ms.median).text);
   }

   if (first->samples)
      PX_SET_TEXT(spread.text, "%.0f%%", 100 * px_spread(first));
   fprintf(out, " %6s", spread.text);
   for (int c = 0; c < run->column_count; c++) {
      if (run->columns[c].role != PX_SUBJECT)
         continue;
      fprintf(out, " |");
      if (baseline >= 0)
         fprintf(out, " %7s",
                 px_figure(px_time_ratio(result, baseline, c)).text);
      fprintf(out, " %7s", px_figure(px_time_ratio(result, c, floor)).text);
   }

   if (first->memory_MiB >= 0)
      PX_SET_TEXT(memory.text, "%.1f", first->memory_MiB);
   fprintf(out, " | %5s %-*s", memory.text, run->is_sweep ? 9 : 0,
           px_verdict_names[result->picture]);
   if (run->is_sweep)
      fprintf(out, " %s, %s", result->target, result->name);
   fputc('\n', out);
}

void
px_print_result(FILE *out, const struct px_run *run, int index)
{
   const struct px_result *result = &run->results[index];

   if (run->is_sweep)
      return;
   if (index == 0 || !px_same_section(result - 1, result)) {
      fprintf(out, "\n%dx%d %s, median milliseconds\n", result->run_width,
              result->run_height, result->target);
      print_heading(out, run);
   }
   print_line(out, run, result);
   fflush(out);
}

static int
worse_first(const void *left, const void *right, void *data)
{
   const struct px_run *run = data;
   const int floor = px_column_with_role(run, PX_FLOOR);
   const int i = *(const int *)left, j = *(const int *)right;
   const double a = px_time_ratio(&run->results[i], 0, floor);
   const double b = px_time_ratio(&run->results[j], 0, floor);

   return a == b ? i - j : (a < b) - (a > b);
}

int *
px_rank_by_floor(const struct px_run *run, int first, int end)
{
   int *order = px_resize(NULL, (end - first) * sizeof(*order));

   for (int i = first; i < end; i++)
      order[i - first] = i;
   qsort_r(order, end - first, sizeof(*order), worse_first, (void *)run);
   return order;
}

void
px_print_worst(FILE *out, const struct px_run *run, int first, int end,
               int count)
{
   int *order = px_rank_by_floor(run, first, end);

   count = count < end - first ? count : end - first;
   fprintf(out, "\n%dx%d, seed %d: the worst %d of %d, median milliseconds\n",
           run->results[first].run_width, run->results[first].run_height,
           run->seed, count, end - first);
   print_heading(out, run);
   for (int i = 0; i < count; i++)
      print_line(out, run, &run->results[order[i]]);
   free(order);
}

void
px_print_losers(FILE *out, const struct px_run *run, int first, int end)
{
   const int baseline = px_column_with_role(run, PX_BASELINE);
   int count = 0;

   for (int i = first; i < end && baseline >= 0; i++) {
      const struct px_result *result = &run->results[i];

      if (px_time_ratio(result, 0, baseline) <= 0 ||
          !px_is_slower(&result->cells[0], &result->cells[baseline]))
         continue;
      if (!count++) {
         fprintf(out, "\nThose that lose to %s\n", run->columns[baseline].name);
         print_heading(out, run);
      }
      print_line(out, run, result);
   }
}
