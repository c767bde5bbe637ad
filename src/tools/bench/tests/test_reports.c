/* SPDX-License-Identifier: MIT */

/* The expected figures are worked out from run-v1.json. */

#include "check.h"
#include "report/report.h"

static struct px_run run;

/* With runs of spaces made single, so that layout is not part of the test. */
static const char *
captured_words(void)
{
   static char words[16384];
   size_t length = 0;

   for (const char *text = px_end_capture(); *text; text++) {
      if ((*text != ' ' || text[1] != ' ') && length < sizeof(words) - 1)
         words[length++] = *text;
   }
   words[length] = '\0';
   return words;
}

static const char *
summary(int worst_count)
{
   px_print_summary(px_begin_capture(), &run, worst_count);
   return captured_words();
}

static void
quartiles_interpolate_between_ranks(void)
{
   const struct px_quartiles odd = px_quartiles((double[]){9, 1, 5, 3, 700}, 5);
   const struct px_quartiles even = px_quartiles((double[]){4, 1, 3, 2}, 4);
   const struct px_quartiles one = px_quartiles((double[]){6}, 1);

   CHECK(odd.lower == 3 && odd.median == 5 && odd.upper == 9);
   CHECK(even.lower == 1.75 && even.median == 2.5 && even.upper == 3.25);
   CHECK(one.lower == 6 && one.median == 6 && one.upper == 6);
   CHECK_NEAR(px_spread(&(struct px_cell){.time_ms = odd}), 1.2);
}

static void
slower_needs_a_margin_and_separate_quartiles(void)
{
   const struct px_cell base = {false, 9, {0.99, 1, 1.01}};
   const struct px_cell near = {false, 9, {1.03, 1.04, 1.05}};
   const struct px_cell noisy = {false, 9, {1, 1.5, 2}};
   const struct px_cell slow = {false, 9, {1.05, 1.06, 1.07}};

   CHECK(px_is_slower(&slow, &base) && !px_is_slower(&base, &slow));
   CHECK(!px_is_slower(&near, &base) && !px_is_slower(&noisy, &base));
   CHECK(!px_is_slower(&slow, &(struct px_cell){0}));
}

static void
figures_keep_three_digits(void)
{
   CHECK(!strcmp(px_figure(0.00012345).text, "0.000123"));
   CHECK(!strcmp(px_figure(9.996).text, "10.0"));
   CHECK(!strcmp(px_figure(1234.4).text, "1234"));
   CHECK(!strcmp(px_figure(0).text, ""));
}

static void
pictures_are_judged_by_the_leeway(void)
{
   static const uint16_t a[] = {10, 20, 30, 40}, b[] = {10, 19, 31, 45};
   static const struct {
      size_t count;
      struct px_leeway leeway;
      enum px_verdict verdict;
   } cases[] = {
      {1, {NULL, 0}, PX_SAME},
      {1, {NULL, PX_EXEMPT}, PX_SAME},
      {2, {NULL, 0}, PX_DIFFERENT},
      {3, {NULL, 1}, PX_CLOSE},
      {4, {NULL, 1, 0.24}, PX_DIFFERENT},
      {4, {NULL, 1, 0.25}, PX_CLOSE},
      {4, {NULL, PX_EXEMPT}, PX_NOT_COMPARABLE},
   };
   struct px_difference difference;

   for (int i = 0; i < PX_COUNT(cases); i++) {
      CHECK(px_compare_pictures(a, b, cases[i].count, &cases[i].leeway,
                                &difference) == cases[i].verdict);
   }
   CHECK(px_compare_pictures(a, b, 4, NULL, &difference) == PX_DIFFERENT);
   CHECK(difference.beyond == 3 && difference.most_steps == 5);
}

static void
the_table_gives_times_ratios_and_failures(void)
{
   px_load_text(px_sample_text(), &run);

   FILE *out = px_begin_capture();
   for (int i = 0; i < run.result_count; i++)
      px_print_result(out, &run, i);

   const char *text = captured_words();
   CHECK_HAS(text, "draw/rgb8 2.00 80.0 2.00 0.250 2% | 40.0 8.00 | 1.5 close");
   CHECK_HAS(text, "copy/zoom-2 1.00 FAILED 2.00 2% | 0.500 |");
   CHECK_HAS(text, "7680x4320 pbuffer");
}

static void
the_summary_gives_geometric_means_and_worst_rows(void)
{
   px_load_text(px_sample_text(), &run);

   /* The cube root of 2 * 8 * 0.5, and the square root of 10 * 40. */
   const char *text = summary(0);
   CHECK_HAS(text, "time over memcpy 2.00 of 3; worst 8.00, draw/rgb8");
   CHECK_HAS(text, "llvmpipe, draw/* 20.0 of 2; worst 10.0, draw/rgba8");
   CHECK_HAS(text, "noise 2.00 times libyuv's time, draw/rgba8\n most memory");
   CHECK_HAS(text, "most memory for one call 1.5 MiB, draw/rgb8");
   CHECK_HAS(text, "3 same, 1 close, 1 exempt, 0 different");
   CHECK_HAS(text, "Worker failures: 1");
}

static void
rename_row(const char *name, const char *new_name)
{
   for (int i = 0; i < run.result_count; i++) {
      if (!strcmp(run.results[i].name, name))
         PX_SET_TEXT(run.results[i].name, "%s", new_name);
   }
}

static void
texture_rows_have_means_of_their_own(void)
{
   px_load_text(px_sample_text(), &run);
   rename_row("draw/rgb8", "texture/upload-rgb8");

   /* Of 2, 8 and 0.5, the 8 now stands alone. */
   const char *text = summary(0);
   CHECK_HAS(text, "time over memcpy 1.00 of 2;");
   CHECK_HAS(text, "time over memcpy, texture/* 8.00 of 1;");
   CHECK_HAS(text, "llvmpipe, texture/* 40.0 of 1;");
}

static void
surface_calls_have_means_of_their_own(void)
{
   px_load_text(px_sample_text(), &run);
   rename_row("draw/rgba8", "blit/same");
   rename_row("draw/rgb8", "resolve/color");

   /* Of 2, 8 and 0.5, only the last is still a pixel call's. */
   const char *text = summary(0);
   CHECK_HAS(text, "time over memcpy 0.500 of 1;");
   CHECK_HAS(text,
             "memcpy, surface calls 4.00 of 2; worst 8.00, resolve/color");
   CHECK_HAS(text, "llvmpipe, blit/* 10.0 of 1;");
   CHECK_HAS(text, "llvmpipe, resolve/* 40.0 of 1;");
   CHECK_HAS(text, "times libyuv's time, blit/same");
   CHECK_HAS(text, "one call, surface calls 1.5 MiB, resolve/color");
   CHECK(text && !strstr(text, "one call 1.5 MiB"));
}

static void
antialiased_frames_stay_out_of_the_mean_of_frames(void)
{
   px_load_text(px_sample_text(), &run);
   rename_row("draw/rgba8", "frame/640x480");
   rename_row("draw/rgb8", "frame/antialiased-640x480");

   const char *text = summary(0);
   CHECK_HAS(text, "llvmpipe, frame/* 10.0 of 1;");
   CHECK_HAS(text, "llvmpipe, frame/antialiased-* 40.0 of 1;");
}

static void
the_summary_pairs_sizes_of_16_times_the_area(void)
{
   px_load_text(px_sample_text(), &run);

   /* 0.5 ms over 2073600 pixels, and 15 ms over 16 times as many. */
   const char *text = summary(0);
   CHECK_HAS(text, "0.241 0.452 | 0.121 0.151 | 2.00 3.00 | +50% draw/rgba8");
}

static void
a_sweep_lists_its_worst_first(void)
{
   px_load_text(px_sample_text(), &run);
   run.is_sweep = true;
   run.result_count = 3;
   for (int i = 0; i < run.result_count; i++)
      run.results[i].number = 101 + i;

   const char *text = summary(2);
   const char *worst = strstr(text, "\n 102 2.00");
   CHECK_HAS(worst, "\n 101 0.500");
   CHECK(!strstr(text, "\n 103 "));
   CHECK_HAS(text, "worst 8.00, combination 102");
}

static void
a_comparison_matches_by_name_size_and_column(void)
{
   px_load_text(px_sample_text(), &run);

   /* In another order, with one row new, and the driver in another column. */
   struct px_result results[] = {run.results[4], run.results[1], run.results[0],
                                 run.results[3]};
   struct px_run new = run;
   new.columns[0] = (struct px_column){"softpipe", PX_RIVAL};
   new.columns[1] = run.columns[0];
   new.results = results;
   new.result_count = PX_COUNT(results);
   results[0].cells[1] = run.results[4].cells[0];
   results[1].cells[1].time_ms = (struct px_quartiles){0.25, 0.25, 0.25};
   results[2].cells[1].time_ms = (struct px_quartiles){0.5, 32, 40};
   PX_SET_TEXT(results[3].name, "mixed/new");

   CHECK(px_print_comparison(px_begin_capture(), &run, &new));
   const char *text = captured_words();
   CHECK_HAS(text, "15.0 15.0 1.00 7680x4320 pbuffer draw/rgba8");
   CHECK_HAS(text, "2.00 0.250 0.125 faster 1920x1080 pbuffer draw/rgb8");
   CHECK_HAS(text, "1 faster, 0 slower, 1 not timed in both");
   CHECK_HAS(text, "pixelpipe 2.00 of 3");

   new.results = &results[3];
   new.result_count = 1;
   CHECK(!px_print_comparison(px_begin_capture(), &run, &new));
   CHECK(!*px_end_capture());
}

static void
the_chart_has_each_ratio_and_escapes_text(void)
{
   px_load_text(px_sample_text(), &run);
   px_draw_chart(px_begin_capture(), &run);

   const char *svg = px_end_capture();
   CHECK_HAS(svg, "\"figure\">40.0<");
   CHECK_HAS(svg, "\"figure\">0.500<");
   CHECK_HAS(svg, ">mixed/300-icons<");
   CHECK_HAS(svg, "Example &#60;CPU&#62; &#38; Co");
   CHECK(svg && !strstr(svg, "nan") && !strstr(svg, "inf"));
}

const struct px_bench_test px_bench_tests[] = {
   TEST(quartiles_interpolate_between_ranks),
   TEST(slower_needs_a_margin_and_separate_quartiles),
   TEST(figures_keep_three_digits),
   TEST(pictures_are_judged_by_the_leeway),
   TEST(the_table_gives_times_ratios_and_failures),
   TEST(the_summary_gives_geometric_means_and_worst_rows),
   TEST(texture_rows_have_means_of_their_own),
   TEST(surface_calls_have_means_of_their_own),
   TEST(antialiased_frames_stay_out_of_the_mean_of_frames),
   TEST(the_summary_pairs_sizes_of_16_times_the_area),
   TEST(a_sweep_lists_its_worst_first),
   TEST(a_comparison_matches_by_name_size_and_column),
   TEST(the_chart_has_each_ratio_and_escapes_text),
   {0},
};
