/* SPDX-License-Identifier: MIT */

#include <stdlib.h>

#include "check.h"
#include "saved/json.h"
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

static struct px_json *
parse(const char *text)
{
   int bad_line;

   return px_json_parse(text, strlen(text), &bad_line);
}

static void
json_escapes_become_utf8(void)
{
   struct px_json *value = parse("\"\\u0041\\u00e9\\u20ac\\n\\/\"");

   CHECK(value && !strcmp(value->string, "A\xc3\xa9\xe2\x82\xac\n/"));
   px_json_free(value);
}

static void
malformed_json_is_refused(void)
{
   static const char *const texts[] = {
      "",    "[1,]",  "[1 2]", "{1: 2}",  "{\"a\" 1}", "1 1",      "nan",
      "0x1", "1e999", "\"\\",  "\"\\q\"", "\"\\u12\"", "\"a\nb\"",
   };
   char deep[2001] = "";

   for (int i = 0; i < PX_COUNT(texts); i++)
      CHECK(!parse(texts[i]));
   memset(deep, '[', 1000);
   memset(deep + 1000, ']', 1000);
   CHECK(!parse(deep));
}

const struct px_bench_test px_bench_tests[] = {
   TEST(a_version_1_file_opens),
   TEST(a_saved_run_loads_as_it_was),
   TEST(a_wrong_member_is_named),
   TEST(a_foreign_or_newer_file_is_told_apart),
   TEST(a_file_cut_anywhere_is_refused),
   TEST(json_escapes_become_utf8),
   TEST(malformed_json_is_refused),
   {0},
};
