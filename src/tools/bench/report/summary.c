/* SPDX-License-Identifier: MIT */

/* Geometric means, worst rows, and how time grows with the area. */

#include <math.h>
#include <string.h>

#include "report.h"
#include "support/support.h"

#define LABEL "  %-42s"
#define AREA_FACTOR 16

#define MAX_PREFIXES 9

/* The rows whose names begin with any of the prefixes. */
struct group {
   const char *label; /* NULL: the first prefix, and a star */
   const char *prefixes[MAX_PREFIXES];
   const char *except;
};

/* A mean with no label is over these: the four pixel calls, and their scenes.
 */
static const struct group pixel_calls = {"",
                                         {"draw/", "read/", "copy/", "bitmap/",
                                          "mixed/", "text/", "frame/",
                                          "client/ftgl-page", "client/mujoco"},
                                         "frame/antialiased-"};
static const struct group client_calls = {
   "", {"draw/", "read/", "copy/", "bitmap/", "texture/"}};
static const struct group images = {"draws, reads, copies",
                                    {"draw/", "read/", "copy/"}};
static const struct group everything = {"", {""}};

static const struct group pixel_groups[] = {
   {NULL, {"draw/"}},
   {NULL, {"read/"}},
   {NULL, {"copy/"}},
   {NULL, {"bitmap/"}},
   {NULL, {"bitmap/4000-glyphs"}},
   {NULL, {"mixed/"}},
   {NULL, {"text/"}},
   {NULL, {"frame/"}, "frame/antialiased-"},
};

static const struct group other_groups[] = {
   {NULL, {"texture/"}},
   {NULL, {"blit/"}},
   {NULL, {"resolve/"}},
   {NULL, {"clear/"}},
   {NULL, {"mipmap/"}},
   {NULL, {"accum/"}},
   {NULL, {"frame/antialiased-"}},
   {NULL, {"quad/"}},
   {NULL, {"guard/"}},
};

static const struct group surface_calls = {
   "surface calls", {"blit/", "resolve/", "clear/", "mipmap/"}};
static const struct group accumulations = {NULL, {"accum/"}};
static const struct group quads = {NULL, {"quad/"}};

/* The results of one size and target, as one column saw them. */
struct view {
   const struct px_run *run;
   int first, end, column;
};

static bool
begins_with(const char *name, const char *prefix)
{
   return !strncmp(name, prefix, strlen(prefix));
}

static bool
is_in_group(const struct px_result *result, const struct group *group)
{
   if (group->except && begins_with(result->name, group->except))
      return false;
   for (int i = 0; i < MAX_PREFIXES && group->prefixes[i]; i++) {
      if (begins_with(result->name, group->prefixes[i]))
         return true;
   }
   return false;
}

struct label {
   char text[PX_TEXT_B];
};

static const struct group *
main_group(const struct px_run *run)
{
   return run->is_sweep ? &everything : &pixel_calls;
}

static struct label
label_of(const char *measure, const char *column, const struct group *group)
{
   struct label label;

   PX_SET_TEXT(label.text, "%s%s", measure, column);
   if (!group->label)
      px_append(label.text, sizeof(label.text), ", %s*", group->prefixes[0]);
   else if (*group->label)
      px_append(label.text, sizeof(label.text), ", %s", group->label);
   return label;
}

static struct px_mean
mean_ratio(struct view view, const struct group *group, int over, int under)
{
   struct px_mean mean = {0};

   for (int i = view.first; i < view.end; i++) {
      const struct px_result *result = &view.run->results[i];

      if (is_in_group(result, group))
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
print_time_over_floor(FILE *out, struct view view, const struct group *group)
{
   const struct px_mean mean = mean_ratio(
      view, group, view.column, px_column_with_role(view.run, PX_FLOOR));

   print_mean(out, label_of("time over ", "memcpy", group).text, &mean, true);
}

static void
print_speed(FILE *out, struct view view, const struct group *group, int other)
{
   const struct px_mean mean = mean_ratio(view, group, other, view.column);

   print_mean(
      out, label_of("speed over ", view.run->columns[other].name, group).text,
      &mean, false);
}

static void
print_means(FILE *out, struct view view)
{
   const struct px_run *run = view.run;
   const int baseline = px_column_with_role(run, PX_BASELINE);

   print_time_over_floor(out, view, main_group(run));
   if (px_has_one_thread(run->columns[view.column].name))
      print_time_over_floor(out, view, &images);
   if (!run->is_sweep)
      print_time_over_floor(out, view, &surface_calls);
   for (int g = 0; g < PX_COUNT(pixel_groups) && run->is_sweep; g++)
      print_time_over_floor(out, view, &pixel_groups[g]);
   for (int g = 0; g < PX_COUNT(other_groups); g++)
      print_time_over_floor(out, view, &other_groups[g]);

   for (int g = 0; g < PX_COUNT(pixel_groups) && baseline >= 0; g++)
      print_speed(out, view, &pixel_groups[g], baseline);
   for (int g = 0; g < PX_COUNT(other_groups) && baseline >= 0; g++)
      print_speed(out, view, &other_groups[g], baseline);

   for (int c = 0; c < run->column_count; c++) {
      if (run->columns[c].role != PX_RIVAL)
         continue;
      print_speed(out, view, main_group(run), c);
      if (!run->is_sweep) {
         print_speed(out, view, &surface_calls, c);
         print_speed(out, view, &quads, c);
      }
   }
}

static void
print_losses(FILE *out, struct view view)
{
   const struct px_run *run = view.run;
   const bool alone = px_has_one_thread(run->columns[view.column].name);
   int contests = 0, losses = 0;

   for (int i = view.first; i < view.end; i++) {
      const struct px_result *result = &run->results[i];

      for (int c = 0; c < run->column_count; c++) {
         const enum px_role role = run->columns[c].role;
         const double ratio = px_time_ratio(result, view.column, c);

         if ((role != PX_BASELINE && role != PX_RIVAL) || ratio <= 0)
            continue;

         /* One thread is no match for a driver's many, nor meant to be. */
         if (alone && role == PX_BASELINE &&
             !px_has_one_thread(run->columns[c].name))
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
print_memory(FILE *out, struct view view, const struct group *group)
{
   const struct px_result *worst = NULL;
   double most_MiB = -1;

   for (int i = view.first; i < view.end; i++) {
      const struct px_result *result = &view.run->results[i];
      const double memory_MiB = result->cells[view.column].memory_MiB;

      if (result->traffic_B > 0 && !result->may_snapshot &&
          is_in_group(result, group) && memory_MiB > most_MiB) {
         most_MiB = memory_MiB;
         worst = result;
      }
   }
   if (worst) {
      fprintf(out, LABEL " %6.1f  MiB, ",
              label_of("most memory for one call", "", group).text, most_MiB);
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

      if (!large || before <= 0 || after <= 0 ||
          !is_in_group(small, main_group(run)))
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
   print_memory(out, view, view.run->is_sweep ? &everything : &client_calls);
   if (!view.run->is_sweep) {
      print_memory(out, view, &surface_calls);
      print_memory(out, view, &accumulations);
      print_memory(out, view, &quads);
   }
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
      if (run->is_sweep) {
         px_print_worst(out, run, first, end, worst_count);
         px_print_losers(out, run, first, end);
      }
      for (int c = 0; c < run->column_count; c++) {
         if (run->columns[c].role == PX_SUBJECT)
            print_subject(out, (struct view){run, first, end, c});
      }
   }
   print_soundness(out, run);
}
