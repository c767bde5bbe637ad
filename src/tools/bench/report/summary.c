/* SPDX-License-Identifier: MIT */

/* Geometric means, worst rows, and how time grows with the area. */

#include <math.h>
#include <string.h>

#include "report.h"
#include "support/support.h"

#define LABEL "  %-42s"
#define AREA_FACTOR 16

/* These rows have means of their own, and no part in those of all rows. */
#define TEXTURE_GROUP "texture/"

static const char *const groups[] = {
   "draw/",  "read/", "copy/",  "bitmap/",     "bitmap/4000-glyphs",
   "mixed/", "text/", "frame/", TEXTURE_GROUP,
};

/* The results of one size and target, as one column saw them. */
struct view {
   const struct px_run *run;
   int first, end, column;
};

static bool
is_in_group(const struct px_result *result, const char *prefix)
{
   return *prefix
             ? !strncmp(result->name, prefix, strlen(prefix))
             : strncmp(result->name, TEXTURE_GROUP, strlen(TEXTURE_GROUP)) != 0;
}

struct px_mean
px_mean_ratio(const struct px_run *run, int first, int end, const char *prefix,
              int over, int under)
{
   struct px_mean mean = {0};

   for (int i = first; i < end; i++) {
      const struct px_result *result = &run->results[i];

      if (is_in_group(result, prefix))
         px_mean_add(&mean, px_time_ratio(result, over, under), result);
   }
   return mean;
}

/* A combination's name is too long for a summary, and its number replays it. */
static void
print_name(FILE *out, const struct px_result *result)
{
   if (result->number)
      fprintf(out, "combination %d", result->number);
   else
      fputs(result->name, out);
}

static void
print_mean(FILE *out, const char *label, const struct px_mean *mean,
           bool more_is_worse)
{
   if (!mean->count)
      return;
   fprintf(out, LABEL " %6s  of %3d; worst %s, ", label,
           px_figure(px_mean_value(mean)).text, mean->count,
           px_figure(more_is_worse ? mean->most : mean->least).text);
   print_name(out, more_is_worse ? mean->most_at : mean->least_at);
   fputc('\n', out);
}

static void
print_means(FILE *out, struct view view)
{
   const struct px_run *run = view.run;
   const int baseline = px_column_with_role(run, PX_BASELINE);
   const int floor = px_column_with_role(run, PX_FLOOR);
   struct px_mean mean =
      px_mean_ratio(run, view.first, view.end, "", view.column, floor);
   char label[PX_TEXT_B];

   print_mean(out, "time over memcpy", &mean, true);
   for (int g = 0; g < PX_COUNT(groups); g++) {
      if (!run->is_sweep && strcmp(groups[g], TEXTURE_GROUP) != 0)
         continue;
      mean = px_mean_ratio(run, view.first, view.end, groups[g], view.column,
                           floor);
      PX_SET_TEXT(label, "time over memcpy, %s*", groups[g]);
      print_mean(out, label, &mean, true);
   }
   for (int g = 0; g < PX_COUNT(groups) && baseline >= 0; g++) {
      mean = px_mean_ratio(run, view.first, view.end, groups[g], baseline,
                           view.column);
      PX_SET_TEXT(label, "speed over %s, %s*", run->columns[baseline].name,
                  groups[g]);
      print_mean(out, label, &mean, false);
   }
   for (int c = 0; c < run->column_count; c++) {
      if (run->columns[c].role != PX_RIVAL)
         continue;
      mean = px_mean_ratio(run, view.first, view.end, "", c, view.column);
      PX_SET_TEXT(label, "speed over %s", run->columns[c].name);
      print_mean(out, label, &mean, false);
   }
}

static void
print_losses(FILE *out, struct view view)
{
   const struct px_run *run = view.run;
   int contests = 0, losses = 0;

   for (int i = view.first; i < view.end; i++) {
      const struct px_result *result = &run->results[i];

      for (int c = 0; c < run->column_count; c++) {
         const enum px_role role = run->columns[c].role;
         const double ratio = px_time_ratio(result, view.column, c);

         if ((role != PX_BASELINE && role != PX_RIVAL) || ratio <= 0)
            continue;
         contests++;
         if (!px_is_slower(&result->cells[view.column], &result->cells[c]))
            continue;
         fprintf(out, LABEL " %6s  times %s's time, ",
                 losses++ ? "" : "slower, beyond the noise",
                 px_figure(ratio).text, run->columns[c].name);
         print_name(out, result);
         fputc('\n', out);
      }
   }
   if (contests && !losses)
      fprintf(out, LABEL " %6s\n", "slower, beyond the noise", "none");
}

/* A scene's memory is mostly that of llvmpipe's shaders and bins. */
static void
print_memory(FILE *out, struct view view)
{
   const struct px_result *worst = NULL;
   double most_MiB = -1;

   for (int i = view.first; i < view.end; i++) {
      const struct px_result *result = &view.run->results[i];
      const double memory_MiB = result->cells[view.column].memory_MiB;

      if (result->traffic_B > 0 && !result->may_snapshot &&
          memory_MiB > most_MiB) {
         most_MiB = memory_MiB;
         worst = result;
      }
   }
   if (worst) {
      fprintf(out, LABEL " %6.1f  MiB, ", "most memory for one call", most_MiB);
      print_name(out, worst);
      fputc('\n', out);
   }
}

static const struct px_result *
find_larger(const struct px_run *run, const struct px_result *small)
{
   for (int i = 0; i < run->result_count; i++) {
      const struct px_result *large = &run->results[i];

      if ((double)large->width * large->height ==
             (double)small->width * small->height * AREA_FACTOR &&
          large->number == small->number && !strcmp(large->name, small->name) &&
          !strcmp(large->target, small->target))
         return large;
   }
   return NULL;
}

static struct px_figure
pixel_ns(const struct px_result *result, int column)
{
   return px_figure(result->cells[column].time_ms.median * 1e6 / result->width /
                    result->height);
}

/* Caches make a large memcpy slower per byte too, so the measure is how the
 * ratio to it changes.
 */
static void
print_scaling(FILE *out, struct view view)
{
   const struct px_run *run = view.run;
   const int floor = px_column_with_role(run, PX_FLOOR);
   struct px_mean mean = {0};

   for (int i = view.first; i < view.end; i++) {
      const struct px_result *small = &run->results[i];
      const struct px_result *large = find_larger(run, small);
      const double before = px_time_ratio(small, view.column, floor);
      const double after = large ? px_time_ratio(large, view.column, floor) : 0;

      if (!large || before <= 0 || after <= 0 || !is_in_group(small, ""))
         continue;
      if (!mean.count) {
         fprintf(out, "\n%s, %dx%d to %dx%d: %d times the area\n",
                 run->columns[view.column].name, small->width, small->height,
                 large->width, large->height, AREA_FACTOR);
         fprintf(out, "  %17s | %17s | %13s | %6s\n", "ns per pixel",
                 "memcpy's", "over memcpy", "change");
      }
      px_mean_add(&mean, after / before, small);
      fprintf(out, "  %8s %8s | %8s %8s | %6s %6s | %+5.0f%%  ",
              pixel_ns(small, view.column).text,
              pixel_ns(large, view.column).text, pixel_ns(small, floor).text,
              pixel_ns(large, floor).text, px_figure(before).text,
              px_figure(after).text, 100 * (after / before - 1));
      print_name(out, small);
      fputc('\n', out);
   }
   print_mean(out, "growth of the time over memcpy", &mean, true);
}

static void
print_subject(FILE *out, struct view view)
{
   const struct px_result *first = &view.run->results[view.first];

   fprintf(out, "\n%s at %dx%d%s%s, geometric means\n",
           view.run->columns[view.column].name, first->run_width,
           first->run_height, first->number ? "" : " on ",
           first->number ? "" : first->target);
   print_means(out, view);
   print_losses(out, view);
   print_memory(out, view);
   print_scaling(out, view);
}

static void
print_soundness(FILE *out, const struct px_run *run)
{
   int verdicts[PX_DIFFERENT + 1] = {0}, failures = 0;

   for (int i = 0; i < run->result_count; i++) {
      verdicts[run->results[i].picture]++;
      for (int c = 0; c < run->column_count; c++)
         failures += run->results[i].cells[c].failed;
   }
   fprintf(out, "\nPictures:");
   for (int v = PX_SAME; v <= PX_DIFFERENT; v++)
      fprintf(out, " %d %s,", verdicts[v], px_verdict_names[v]);
   fprintf(out, " %d unchecked. Worker failures: %d.\n", verdicts[PX_UNCHECKED],
           failures);
}

void
px_print_summary(FILE *out, const struct px_run *run, int worst_count)
{
   for (int first = 0, end; first < run->result_count; first = end) {
      end = px_section_end(run, first);
      if (run->is_sweep)
         px_print_worst(out, run, first, end, worst_count);
      for (int c = 0; c < run->column_count; c++) {
         if (run->columns[c].role == PX_SUBJECT)
            print_subject(out, (struct view){run, first, end, c});
      }
   }
   print_soundness(out, run);
}
