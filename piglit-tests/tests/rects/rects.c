/* SPDX-License-Identifier: MIT */

/* Random scenes of rectangles, with and without PIXELPIPE_DEBUG=norects. The
 * driver reads that once, and prints its statistics only at exit, so each
 * series takes two new processes.
 */

#include <getopt.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "px_child.h"
#include "px_rect_scene.h"
#include "px_window.h"

#define TIMEOUT_S 120

static const char usage[] =
   "usage: px-rects [OPTION]...\n"
   "  --count N       run N scenes in all (3000)\n"
   "  --seed N        choose other scenes (1)\n"
   "  --per-state N   keep what llvmpipe compiles for N scenes (25)\n"
   "  --series NAME   run only the hits, misses, mixed or formats\n"
   "  --replay N      run scene N alone\n"
   "  --keep-going    go on after a wrong scene, with the next state\n"
   "  --stats         print why rectangles were left to llvmpipe\n";

static const char *const series_names[PX_SERIES_COUNT] = {"hits", "misses",
                                                          "mixed", "formats"};
static const unsigned series_percent[PX_SERIES_COUNT] = {30, 10, 59, 1};

static struct {
   uint64_t count, seed, per_state, first;
   const char *series;
   bool replays, keeps_going, prints_stats;
} options = {.count = 3000, .seed = 1, .per_state = 25};

struct run {
   enum px_series series;
   uint64_t count;
   FILE *log;

   /* Shared. llvmpipe's process draws the next while one is judged. */
   struct px_rect_picture *llvmpipes;
};

struct outcome {
   uint64_t rectangles, wrong;
};

static bool
open_window(const char *flag)
{
   const char *flags = getenv("PIXELPIPE_DEBUG");
   char all[200];

   snprintf(all, sizeof(all), "%s,%s", flags ? flags : "", flag);
   setenv("PIXELPIPE_DEBUG", all, true);
   return px_window_open(&(struct px_window_config){.width = PX_MAX_WIDTH,
                                                    .height = PX_MAX_HEIGHT});
}

static void
generate(const struct run *run, uint64_t i, struct px_rect_scene *scene)
{
   px_generate_scene(scene, run->series, options.seed, options.first + i,
                     options.per_state);
}

static int
draw_on_llvmpipe(int socket, const void *data)
{
   const struct run *run = data;
   struct px_rect_scene scene;
   uint64_t i;

   unsetenv("PIXELPIPE_DEBUG");
   if (!open_window("norects"))
      return 1;
   while (px_receive(socket, &i, sizeof(i), PX_WAIT_FOREVER)) {
      generate(run, i, &scene);
      px_draw_scene(&scene, &run->llvmpipes[i % 2]);
      px_send(socket, &i, sizeof(i));
   }
   return 0;
}

static void
report(const struct run *run, uint64_t i, const struct px_rect_scene *scene)
{
   px_print_scene(scene);
   printf("  replay: px-rects --seed %" PRIu64 " --per-state %" PRIu64
          " --series %s --replay %" PRIu64 "\n",
          options.seed, options.per_state, series_names[run->series],
          options.first + i);
}

static int
draw_and_judge(int socket, const void *data)
{
   static struct px_rect_picture ours;
   const struct run *run = data;
   struct outcome outcome = {0};
   struct px_rect_scene scene;
   struct px_child other;
   uint64_t done = 0, wrong_state = UINT64_MAX;

   if (!px_child_start(&other, draw_on_llvmpipe, run) ||
       dup2(fileno(run->log), STDERR_FILENO) < 0 || !open_window("stats"))
      return 1;

   if (options.prints_stats)
      printf("renderer: %s\n", glGetString(GL_RENDERER));
   px_send(other.socket, &done, sizeof(done));
   for (uint64_t i = 0; i < run->count; i++) {
      const uint64_t next = i + 1;

      if (next < run->count)
         px_send(other.socket, &next, sizeof(next));
      generate(run, i, &scene);
      px_draw_scene(&scene, &ours);
      if (!px_child_receive(&other, &done, sizeof(done), TIMEOUT_S) ||
          glGetError()) {
         report(run, i, &scene);
         return 1;
      }

      outcome.rectangles += scene.count;
      if (scene.state_number != wrong_state &&
          !px_judge_scene(&scene, &ours, &run->llvmpipes[i % 2])) {
         report(run, i, &scene);
         wrong_state = scene.state_number;
         outcome.wrong++;
         if (!options.keeps_going)
            break;
      }
   }
   px_send(socket, &outcome, sizeof(outcome));
   return px_child_stop(&other) != NULL;
}

static uint64_t
count_taken(FILE *log)
{
   static const char lead[] = "pixelpipe: ";
   uint64_t taken = UINT64_MAX;
   char line[400];

   rewind(log);
   while (fgets(line, sizeof(line), log)) {
      if (strstr(line, " rectangles taken"))
         taken = strtoull(line + strlen(lead), NULL, 10);
      if (options.prints_stats && taken != UINT64_MAX)
         fputs(line, stdout);
   }
   return taken;
}

/* Of the hits, clipping now and then leaves a sliver that spoils the proof. */
static bool
took_enough(enum px_series series, uint64_t taken, uint64_t rectangles)
{
   if (series == PX_MISSES)
      return taken == 0;
   return options.replays ||
          (taken <= rectangles && taken >= rectangles *
                                              (series == PX_HITS    ? 98
                                               : series == PX_MIXED ? 25
                                                                    : 5) /
                                              100);
}

static bool
run_series(struct run *run)
{
   struct outcome outcome = {0};
   struct px_child child;

   run->log = tmpfile();
   if (!run->log || !px_child_start(&child, draw_and_judge, run))
      return false;

   const bool ended =
      px_child_receive(&child, &outcome, sizeof(outcome), PX_WAIT_FOREVER);
   const char *trouble = px_child_stop(&child);
   const uint64_t taken = count_taken(run->log);

   fclose(run->log);
   if (trouble || !ended) {
      printf("the %s %s\n", series_names[run->series],
             trouble ? trouble : "did not end");
      return false;
   }
   printf("%s: %" PRIu64 " scenes, %" PRIu64 " wrong; %" PRIu64 " of %" PRIu64
          " rectangles taken\n",
          series_names[run->series], run->count, outcome.wrong, taken,
          outcome.rectangles);
   return !outcome.wrong && took_enough(run->series, taken, outcome.rectangles);
}

static bool
read_options(int argc, char **argv)
{
   static const struct option known[] = {
      {"count", required_argument, NULL, 'c'},
      {"seed", required_argument, NULL, 's'},
      {"per-state", required_argument, NULL, 'p'},
      {"series", required_argument, NULL, 'n'},
      {"replay", required_argument, NULL, 'r'},
      {"keep-going", no_argument, NULL, 'k'},
      {"stats", no_argument, NULL, 't'},
      {0},
   };

   for (int option; (option = getopt_long(argc, argv, "", known, NULL)) >= 0;) {
      uint64_t *number = option == 'c'   ? &options.count
                         : option == 's' ? &options.seed
                         : option == 'p' ? &options.per_state
                         : option == 'r' ? &options.first
                                         : NULL;
      char *end = "";

      if (number)
         *number = strtoull(optarg, &end, 10);
      if (option == '?' || *end)
         return false;
      options.series = option == 'n' ? optarg : options.series;
      options.replays |= option == 'r';
      options.keeps_going |= option == 'k';
      options.prints_stats |= option == 't';
   }
   return optind == argc && options.per_state;
}

int
main(int argc, char **argv)
{
   struct run run = {
      .llvmpipes =
         mmap(NULL, 2 * sizeof(*run.llvmpipes), PROT_READ | PROT_WRITE,
              MAP_SHARED | MAP_ANONYMOUS, -1, 0),
   };
   enum px_result result = PX_FAIL;

   if (!read_options(argc, argv) || run.llvmpipes == MAP_FAILED) {
      fputs(usage, stderr);
      return 2;
   }

   for (run.series = 0; run.series < PX_SERIES_COUNT; run.series++) {
      const char *name = series_names[run.series];

      if (options.series && strcmp(options.series, name) != 0)
         continue;
      run.count = options.replays ? 1
                  : options.series
                     ? options.count
                     : options.count * series_percent[run.series] / 100;
      px_report_subtest(name, run_series(&run) ? PX_PASS : PX_FAIL);
      result = PX_PASS;
   }
   return px_report_result(result);
}
