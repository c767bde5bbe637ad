/* SPDX-License-Identifier: MIT */

/* Two runs side by side. */

#include <string.h>

#include "report.h"

struct pairing {
   const struct px_run *old, *new;
   int old_column, new_column;
};

static const struct px_result *
counterpart(const struct px_run *run, const struct px_result *result)
{
   for (int i = 0; i < run->result_count; i++) {
      const struct px_result *other = &run->results[i];

      if (other->number == result->number && other->width == result->width &&
          other->height == result->height &&
          !strcmp(other->name, result->name) &&
          !strcmp(other->target, result->target))
         return other;
   }
   return NULL;
}

/* The old cell for a new result, if both were timed. */
static const struct px_cell *
old_cell(struct pairing pairing, const struct px_result *result)
{
   const struct px_result *old = counterpart(pairing.old, result);

   if (pairing.old_column < 0 || !old ||
       !old->cells[pairing.old_column].samples ||
       !result->cells[pairing.new_column].samples)
      return NULL;
   return &old->cells[pairing.old_column];
}

static struct pairing
pair(const struct px_run *old, const struct px_run *new, int column)
{
   return (struct pairing){
      old, new, px_column_named(old, new->columns[column].name), column};
}

static struct px_mean
mean_change(struct pairing pairing)
{
   struct px_mean mean = {0};

   for (int i = 0; i < pairing.new->result_count; i++) {
      const struct px_result *result = &pairing.new->results[i];
      const struct px_cell *old = old_cell(pairing, result);

      if (old) {
         px_mean_add(&mean,
                     result->cells[pairing.new_column].time_ms.median /
                        old->time_ms.median,
                     result);
      }
   }
   return mean;
}

static void
print_rows(FILE *out, struct pairing pairing)
{
   int slower = 0, faster = 0, unmatched = 0;

   fprintf(out, "\n%s, median milliseconds\n%9s %9s %8s\n",
           pairing.new->columns[pairing.new_column].name, "old", "new",
           "new/old");
   for (int i = 0; i < pairing.new->result_count; i++) {
      const struct px_result *result = &pairing.new->results[i];
      const struct px_cell *new = &result->cells[pairing.new_column];
      const struct px_cell *old = old_cell(pairing, result);
      const char *remark = "";

      if (!old) {
         unmatched++;
         continue;
      }
      if (px_is_slower(new, old)) {
         remark = "slower";
         slower++;
      } else if (px_is_slower(old, new)) {
         remark = "faster";
         faster++;
      }
      fprintf(out, "%9s %9s %8s %-6s  %dx%d %s %s\n",
              px_figure(old->time_ms.median).text,
              px_figure(new->time_ms.median).text,
              px_figure(new->time_ms.median / old->time_ms.median).text, remark,
              result->width, result->height, result->target, result->name);
   }
   fprintf(out, "%d faster, %d slower, %d not timed in both runs\n", faster,
           slower, unmatched);
}

bool
px_print_comparison(FILE *out, const struct px_run *old,
                    const struct px_run *new)
{
   struct px_mean means[PX_MAX_COLUMNS];
   int shared = 0;

   for (int c = 0; c < new->column_count; c++) {
      means[c] = mean_change(pair(old, new, c));
      shared += means[c].count;
   }
   if (!shared)
      return false;

   fprintf(out, "old: %s, %s, %d cores\nnew: %s, %s, %d cores\n", old->date,
           old->cpu, old->cores, new->date, new->cpu, new->cores);
   for (int c = 0; c < new->column_count; c++) {
      if (means[c].count && new->columns[c].role == PX_SUBJECT)
         print_rows(out, pair(old, new, c));
   }

   /* The columns that did not change show how much the machine did. */
   fprintf(out, "\nNew time over old, geometric means\n");
   for (int c = 0; c < new->column_count; c++) {
      if (means[c].count) {
         fprintf(out, "  %-18s %6s  of %d\n", new->columns[c].name,
                 px_figure(px_mean_value(&means[c])).text, means[c].count);
      }
   }
   return true;
}
