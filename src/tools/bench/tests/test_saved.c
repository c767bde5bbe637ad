/* SPDX-License-Identifier: MIT */

#include <stdlib.h>

#include "check.h"
#include "saved/saved.h"

static struct px_run run;

static void
a_version_1_file_opens(void)
{
   CHECK(!px_load_text(px_sample_text(), &run));
   CHECK(run.cores == 4 && run.rounds == 5 && !run.is_sweep);
   CHECK(run.column_count == 4 && run.result_count == 5);
   CHECK(run.columns[1].role == PX_BASELINE && run.columns[3].role == PX_FLOOR);

   const struct px_result *rgb = &run.results[1], *zoom = &run.results[2];
   CHECK(!strcmp(rgb->name, "draw/rgb8") && rgb->picture == PX_CLOSE);
   CHECK(rgb->width == 1920 && rgb->traffic_B == 1920 * 1080 * 7);
   CHECK(rgb->cells[1].time_ms.median == 80 && rgb->cells[1].samples == 50);
   CHECK(rgb->cells[0].time_ms.lower == 1.98 &&
         rgb->cells[0].memory_MiB == 1.5);
   CHECK(zoom->may_snapshot && zoom->cells[1].failed);
   CHECK(!zoom->cells[2].failed && !zoom->cells[2].samples);
}

static void
a_saved_run_loads_as_it_was(void)
{
   struct px_result result = {
      .name = "draw/\"odd\"\\\t\xc3\xa9",
      .number = 7,
      .target = "fbo",
      .width = 84,
      .height = 48,
      .run_width = 640,
      .run_height = 480,
      .traffic_B = 1061683200.5,
      .picture = PX_DIFFERENT,
      .cells = {{false, 9, {1.25e-5, 2.5e-5, 3.125}, 0.25}, {.failed = true}},
   };
   const struct px_run original = {
      .cpu = "cpu",
      .rounds = 3,
      .is_sweep = true,
      .seed = 2147483647,
      .columns = {{"pixelpipe:avx2", PX_SUBJECT, "v1"}, {"x", PX_RIVAL}},
      .column_count = 2,
      .results = &result,
      .result_count = 1,
   };

   px_save_run(px_begin_capture(), &original);
   char *first = strdup(px_end_capture());
   CHECK(!px_load_text(first, &run));
   CHECK(run.is_sweep && run.seed == original.seed && run.result_count == 1);

   const struct px_result *loaded = run.results;
   CHECK(!strcmp(loaded->name, result.name) && loaded->number == 7);
   CHECK(loaded->height == 48 && loaded->run_height == 480);
   CHECK(loaded->traffic_B == result.traffic_B);
   CHECK(loaded->picture == PX_DIFFERENT && loaded->cells[1].failed);
   CHECK(loaded->cells[0].time_ms.lower == 1.25e-5);
   CHECK(loaded->cells[0].time_ms.median == 2.5e-5);
   CHECK(loaded->cells[0].time_ms.upper == 3.125);

   px_save_run(px_begin_capture(), &run);
   CHECK(!strcmp(first, px_end_capture()));
   free(first);
}

static const char *
load_edited(const char *from, const char *to)
{
   const char *text = px_sample_text(), *at = strstr(text, from);
   char edited[8192];

   if (!at)
      return NULL;
   PX_SET_TEXT(edited, "%.*s%s%s", (int)(at - text), text, to,
               at + strlen(from));
   return px_load_text(edited, &run);
}

static void
a_wrong_member_is_named(void)
{
   static const char *const edits[][3] = {
      {"\"cores\": 4", "\"cores\": 4.5", "\"cores\" is missing or wrong"},
      {"\"cores\": 4", "\"cores\": 1e99", "at line 8"},
      {"\"samples\": 50, \"memory_mib\": 500", "\"samples\": false",
       "\"samples\" is missing or wrong, at line 40"},
      {"\"q1_ms\": 79.2,", "", "\"q1_ms\" is missing or wrong, at line 28"},
      {"\"seed\": 1,", "\"seed\": 1,,", "cut short, at line 13"},
      {"\"rounds\"", "\"turns\"", "\"rounds\""},
      {"\"sweep\": false", "\"sweep\": 0", "\"sweep\""},
      {"\"floor\"", "\"ceiling\"", "\"role\""},
      {"\"median_ms\": 0.5", "\"median_ms\": 0", "\"median_ms\""},
      {"\"median_ms\": 0.5", "\"median_ms\": \"0.5\"", "\"median_ms\""},
      {"\"pbuffer\"", "\"a name that is longer than any target's\"",
       "\"target\""},
      {"\"times\"", "\"tides\"", "\"times\""},
      {"\"results\": [", "\"results\": [], \"old\": [", "\"results\""},
      {"\"columns\": [", "\"columns\": [7, ", "\"name\""},
   };

   for (int i = 0; i < PX_COUNT(edits); i++) {
      const char *error = load_edited(edits[i][0], edits[i][1]);
      CHECK_HAS(error, edits[i][2]);
   }
}

static void
a_foreign_or_newer_file_is_told_apart(void)
{
   const char *error = px_load_text("<svg/>", &run);
   CHECK_HAS(error, "not JSON");
   error = px_load_text("[1, 2]", &run);
   CHECK_HAS(error, "not a run");
   error = load_edited("pixelpipe-bench", "another-bench");
   CHECK_HAS(error, "not a run");
   error = load_edited("\"format_version\": 1", "\"format_version\": 2");
   CHECK_HAS(error, "format version 2");
}

static void
a_file_cut_anywhere_is_refused(void)
{
   char *text = strdup(px_sample_text());

   for (char *end = strrchr(text, '}'); end > text; end--) {
      *end = '\0';

      const char *error = px_load_text(text, &run);
      CHECK_HAS(error, "cut short");
   }
   free(text);
}

static void
json_escapes_become_utf8(void)
{
   CHECK(!load_edited("Linux", "\\u0041\\u00e9\\u20ac\\n\\/"));
   CHECK(!strcmp(run.system, "A\xc3\xa9\xe2\x82\xac\n/"));
}

static void
text_of_any_bytes_loads_as_it_was(void)
{
   struct px_result result = {"row", 0, "fbo", 1, 1, 1, 1, .cells = {{true}}};
   struct px_run original = {
      .cpu = "cut in a character \xe2\x82",
      .system = "U+10FFE9 \xf4\x8f\xbf\xa9",
      .rounds = 1,
      .columns = {{"Latin-1 \xe9"}},
      .column_count = 1,
      .results = &result,
      .result_count = 1,
   };

   for (int i = 0; i < PX_TEXT_B - 1; i++)
      original.environment[i] = (char)(i + 1);
   px_save_run(px_begin_capture(), &original);
   CHECK(!px_load_text(px_end_capture(), &run));
   CHECK(!strcmp(run.environment, original.environment));
   CHECK(!strcmp(run.cpu, original.cpu));
   CHECK(!strcmp(run.system, original.system));
   CHECK(run.result_count == 1 && run.results[0].cells[0].failed);
}

static void
a_number_may_be_written_in_any_way(void)
{
   CHECK(!load_edited("\"cores\": 4", "\"cores\": 0.8e1") && run.cores == 8);
   CHECK(!load_edited("\"cores\"", "\"new\": 99999999999999999999, \"cores\""));
}

static void
malformed_json_is_refused(void)
{
   static const char *const texts[] = {
      "",    "[1,]",  "[1 2]", "{1: 2}",  "{\"a\" 1}", "1 1",      "nan",
      "0x1", "1e999", "\"\\",  "\"\\q\"", "\"\\u12\"", "\"a\nb\"",
   };

   for (int i = 0; i < PX_COUNT(texts); i++) {
      const char *error = px_load_text(texts[i], &run);
      CHECK_HAS(error, "not JSON");
   }
}

static void
deep_nesting_is_refused(void)
{
   static char deep[2000001];

   for (int depth = 1000; depth <= 1000000; depth *= 1000) {
      memset(deep, '[', depth);
      memset(deep + depth, ']', depth);
      CHECK(px_load_text(deep, &run));
   }
}

const struct px_bench_test px_bench_tests[] = {
   TEST(a_version_1_file_opens),
   TEST(a_saved_run_loads_as_it_was),
   TEST(a_wrong_member_is_named),
   TEST(a_foreign_or_newer_file_is_told_apart),
   TEST(a_file_cut_anywhere_is_refused),
   TEST(json_escapes_become_utf8),
   TEST(text_of_any_bytes_loads_as_it_was),
   TEST(a_number_may_be_written_in_any_way),
   TEST(malformed_json_is_refused),
   TEST(deep_nesting_is_refused),
   {0},
};
