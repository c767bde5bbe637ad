/* SPDX-License-Identifier: MIT */

/* pixelpipe-bench: docs/benchmark.md has the usage and the method. */

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "agenda/agenda.h"
#include "gl/gl_stage.h"
#include "measure/session.h"
#include "px_png.h"
#include "report/report.h"
#include "saved/saved.h"
#include "support/support.h"

static bool
is_stdout(const char *path)
{
   return path && !strcmp(path, "-");
}

/* Fails before the run, not after it, and leaves an older file as it is. */
static void
check_writable(const char *path)
{
   if (!path || is_stdout(path))
      return;

   const bool existed = !access(path, F_OK);
   const int file = open(path, O_WRONLY | O_CREAT, 0666);
   if (file < 0)
      px_refuse("cannot write %s: %s", path, strerror(errno));
   close(file);
   if (!existed)
      unlink(path);
}

static void
write_file(const char *path, void (*print)(FILE *, const struct px_run *),
           const struct px_run *run)
{
   if (!path)
      return;

   FILE *file = is_stdout(path) ? stdout : fopen(path, "w");
   if (file)
      print(file, run);
   if (!file || ferror(file) || (file == stdout ? fflush(file) : fclose(file)))
      px_refuse("cannot write %s: %s", path, strerror(errno));
}

static void
load_file(const char *path, struct px_run *run)
{
   FILE *file = fopen(path, "r");

   if (!file)
      px_refuse("cannot read %s: %s", path, strerror(errno));

   const char *error = px_load_run(file, run);
   if (error)
      px_refuse("%s: %s", path, error);
   fclose(file);
}

static int
compare_files(const struct px_options *options)
{
   struct px_run old, new;

   load_file(options->words[0], &old);
   load_file(options->words[1], &new);
   if (!px_print_comparison(stdout, &old, &new)) {
      px_refuse("%s and %s time no workload at the same size, on the same "
                "target and driver",
                options->words[0], options->words[1]);
   }
   free(old.results);
   free(new.results);
   return EXIT_SUCCESS;
}

static void
list_workload(const struct px_workload *workload)
{
   const struct px_leeway *leeway = workload->leeway;
   const double pixel_B =
      px_traffic_B(workload) / workload->width / workload->height;

   if (workload->number) {
      printf("%6d %s, %s\n", workload->number, workload->target->name,
             workload->name);
      return;
   }

   printf("%-26s %4dx%-4d %-7s %5s %s  ", workload->name, workload->width,
          workload->height, workload->target->name, px_figure(pixel_B).text,
          pixel_B > 0 ? "B/px" : "    ");
   if (!leeway)
      puts("exact");
   else if (leeway->steps == PX_EXEMPT)
      printf("exempt: %s\n", leeway->why);
   else if (leeway->share > 0)
      printf("%.4g%% within %d: %s\n", 100 * (1 - leeway->share), leeway->steps,
             leeway->why);
   else
      printf("within %d: %s\n", leeway->steps, leeway->why);
}

static bool
save_color_buffer(const char *path, const struct px_stage *stage)
{
   const int width = stage->workload.width, height = stage->workload.height;
   uint8_t *rgb = px_allocate_pages((size_t)width * height * 3);

   px_push_plain_reading();
   px_read_from_target(stage);
   glReadPixels(0, 0, width, height, GL_RGB, GL_UNSIGNED_BYTE, rgb);

   const bool saved = px_write_png(path, rgb, width, height);
   free(rgb);
   return saved;
}

static int
loop(const struct px_options *options, const struct px_agenda *agenda)
{
   const struct px_workload *workload = &agenda->jobs[0].workload;
   const char *driver = options->drivers[0];
   struct px_trial trial;
   double memory_MiB;

   if (agenda->count != 1) {
      px_refuse("--loop runs one workload, not %d: give its name, or "
                "--combination",
                agenda->count);
   }
   if (options->png_path && workload->home != PX_IN_WORKER)
      px_refuse("--png cannot save %s, which another program draws",
                workload->name);
   px_become(driver);

   const char *error = px_open_trial(&trial, driver, workload, &memory_MiB);
   if (error)
      px_refuse("%s: %s %s", workload->name, driver, error);

   const double mean_ms = px_run_trial_ms(&trial, options->loop_count);
   printf("%s on %s: a mean of %s ms\n", workload->name,
          trial.contender->status(&trial.stage).renderer,
          px_figure(mean_ms).text);

   const bool saved =
      !options->png_path || save_color_buffer(options->png_path, &trial.stage);
   px_close_trial(&trial);
   return saved ? EXIT_SUCCESS : PX_EXIT_USAGE;
}

static void
print_replay(const struct px_options *options)
{
   const struct px_size size = options->sizes[0];

   printf("To run one again: --combination NUMBER --seed %d", options->seed);
   if (options->family != PX_PIXEL_CALLS)
      printf(" --family %s", px_family_names[options->family]);
   if (options->target_list)
      printf(" --target %s", options->target_list);
   if (size.width != PX_DEFAULT_WIDTH || size.height != PX_DEFAULT_HEIGHT)
      printf(" --size %dx%d", size.width, size.height);
   putchar('\n');
}

/* With no agenda, the run is a saved one. */
static int
report(const struct px_options *options, const struct px_agenda *agenda)
{
   const bool quiet =
      is_stdout(options->json_path) || is_stdout(options->chart_path);
   struct px_run run;
   bool sound = true;

   check_writable(options->json_path);
   check_writable(options->chart_path);
   if (agenda)
      sound = px_measure_agenda(options, agenda, quiet ? NULL : stdout, &run);
   else
      load_file(options->load_path, &run);

   if (options->load_path && !quiet) {
      px_print_preamble(stdout, &run);
      for (int i = 0; i < run.result_count; i++)
         px_print_result(stdout, &run, i);
   }
   if (!quiet)
      px_print_summary(stdout, &run, options->worst_count);
   if (!quiet && options->sweep_count)
      print_replay(options);

   write_file(options->json_path, px_save_run, &run);
   write_file(options->chart_path, px_draw_chart, &run);
   free(run.results);
   return sound ? EXIT_SUCCESS : PX_EXIT_FAILED;
}

/* An installed copy finds the project's Mesa through the launcher beside it.
 * Returns if that has been done, or if there is none.
 */
static void
restart_through_launcher(int argc, char **argv)
{
   const char *vendor = getenv("__GLX_VENDOR_LIBRARY_NAME");
   char self[PATH_MAX], launcher[PATH_MAX];

   if ((vendor && !strcmp(vendor, "pixelpipe")) ||
       !realpath("/proc/self/exe", self))
      return;
   PX_SET_TEXT(launcher, "%.*s/pixelpipe-run", (int)(strrchr(self, '/') - self),
               self);

   char **command = px_resize(NULL, (argc + 2) * sizeof(*command));
   command[0] = launcher;
   command[1] = self;
   memcpy(command + 2, argv + 1, argc * sizeof(*command));
   execv(launcher, command);
   free(command);
}

int
main(int argc, char **argv)
{
   struct px_options options;
   int status = EXIT_SUCCESS;

   px_parse_options(&options, argc, argv);
   if (options.compare)
      return compare_files(&options);
   if (options.load_path)
      return report(&options, NULL);
   if (!options.list)
      restart_through_launcher(argc, argv);

   const struct px_agenda agenda = px_make_agenda(&options);
   if (options.list) {
      for (int i = 0; i < agenda.count; i++)
         list_workload(&agenda.jobs[i].workload);
   } else if (options.loop_count) {
      status = loop(&options, &agenda);
   } else {
      status = report(&options, &agenda);
   }
   free(agenda.jobs);
   return status;
}
