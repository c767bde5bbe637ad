/* SPDX-License-Identifier: MIT */

/* Gives the workers their turns. Only one of them is ever awake. */

#include "session.h"

#include <stdlib.h>
#include <string.h>

#include "libraries/libraries.h"
#include "px_clock.h"
#include "report/report.h"
#include "support/support.h"
#include "worker.h"

struct session {
   const struct px_options *options;
   struct px_run *run;
   struct px_worker workers[PX_MAX_COLUMNS];
   struct px_picture first_picture, other_picture;
};

static void
add_column(struct session *session, const char *name, enum px_role role)
{
   const int c = session->run->column_count++;

   PX_SET_TEXT(session->run->columns[c].name, "%s", name);
   session->run->columns[c].role = role;
   session->workers[c] = (struct px_worker){
      .column = name,
      .timeout_s = session->options->timeout_s,
   };
}

static void
add_columns(struct session *session)
{
   const struct px_options *options = session->options;

   for (int i = 0; i < options->driver_count; i++) {
      if (i == 0 || px_is_pixelpipe(options->drivers[i]))
         add_column(session, options->drivers[i], PX_SUBJECT);
   }
   for (int i = 1; i < options->driver_count; i++) {
      const bool is_first = px_column_with_role(session->run, PX_BASELINE) < 0;
      if (!px_is_pixelpipe(options->drivers[i]))
         add_column(session, options->drivers[i],
                    is_first ? PX_BASELINE : PX_RIVAL);
   }
   for (int i = 0; px_libraries[i]; i++) {
      const bool is_floor = !strcmp(px_libraries[i]->name, PX_FLOOR_NAME);
      if (is_floor || options->with_libraries)
         add_column(session, px_libraries[i]->name,
                    is_floor ? PX_FLOOR : PX_RIVAL);
   }
}

/* Finds a missing driver, tier or X server before any time is spent. */
static void
greet_workers(struct session *session)
{
   const struct px_options *options = session->options;
   static struct px_workload probe = {"start-up", PX_TRIANGLES};

   probe = px_place_workload(&probe, 16, 16, options->targets[0]);
   for (int t = 0; t < options->target_count; t++) {
      if (options->targets[t]->is_window)
         probe.target = options->targets[t];
   }

   for (int c = 0; c < session->run->column_count; c++) {
      struct px_worker *worker = &session->workers[c];

      if (!px_worker_open(worker, &probe)) {
         px_refuse("%s cannot run here. It needs this project's Mesa, as "
                   "\"./dev bench\" and \"pixelpipe-run pixelpipe-bench\" set "
                   "it up%s%s",
                   worker->column,
                   strchr(worker->column, ':') ? ", and a CPU of that tier"
                                               : "",
                   probe.target->is_window ? ", and an X server" : "");
      }
      PX_SET_TEXT(session->run->columns[c].version, "%s",
                  worker->reply.version);
      px_worker_close(worker);
   }
}

static bool
takes_part(const char *column, const struct px_workload *workload)
{
   const struct px_library *library = px_library(column);

   if (library)
      return library->can_do(workload);

   /* Mesa's own code never returns from these. */
   return px_is_pixelpipe(column) || workload->format != GL_STENCIL_INDEX ||
          workload->type != GL_BITMAP;
}

static enum px_verdict
judge(const struct session *session, int column,
      const struct px_workload *workload)
{
   const char *first = session->run->columns[0].name;
   const char *other = session->run->columns[column].name;
   const size_t count = session->first_picture.count;
   struct px_difference difference;

   /* Tiers agree to the bit. The leeways hold for 8-bit targets. */
   static const struct px_leeway other_target = {NULL, PX_EXEMPT};
   const struct px_leeway *leeway = workload->leeway;
   if (px_is_pixelpipe(first) && px_is_pixelpipe(other))
      leeway = NULL;
   else if (!workload->target->is_8_bit)
      leeway = &other_target;

   const enum px_verdict verdict = px_compare_pictures(
      session->first_picture.values, session->other_picture.values, count,
      leeway, &difference);
   if (verdict == PX_DIFFERENT) {
      px_complain("%s: %s and %s differ in %zu of %zu values, by up to %d",
                  workload->name, first, other, difference.beyond, count,
                  difference.most_steps);
   }
   return verdict;
}

/* Holds the first column's picture against the other tiers' and the baseline's.
 */
static void
check_pictures(struct session *session, const struct px_workload *workload,
               bool *active, struct px_result *result)
{
   bool have_first = false;

   for (int c = 1; c < session->run->column_count && active[0]; c++) {
      if (!active[c] || session->run->columns[c].role > PX_BASELINE)
         continue;
      if (!have_first) {
         have_first = active[0] =
            px_worker_picture(&session->workers[0], &session->first_picture);
      }
      if (!have_first)
         return;
      active[c] =
         px_worker_picture(&session->workers[c], &session->other_picture);

      const enum px_verdict verdict =
         active[c] ? judge(session, c, workload) : PX_UNCHECKED;
      if (verdict > result->picture)
         result->picture = verdict;
   }
}

/* Every other round runs backwards, so that a drift favours no column. */
static void
take_turns(struct session *session, bool *active, struct px_result *result)
{
   const struct px_options *options = session->options;
   const int columns = session->run->column_count;
   double(*samples_ms)[PX_MAX_ROUNDS * PX_MAX_ROUND_SAMPLES] =
      px_resize(NULL, columns * sizeof(*samples_ms));
   int counts[PX_MAX_COLUMNS] = {0};

   for (int turn = 0; turn < options->rounds * columns; turn++) {
      const int c =
         turn / columns % 2 ? columns - 1 - turn % columns : turn % columns;
      const struct px_round *round = &session->workers[c].reply.round;

      active[c] =
         active[c] && px_worker_round(&session->workers[c], options->round_ms);
      for (int i = 0; active[c] && i < round->count; i++)
         samples_ms[c][counts[c]++] = round->samples_ms[i];
   }

   for (int c = 0; c < columns; c++) {
      active[c] = active[c] && px_worker_close(&session->workers[c]);
      if (active[c]) {
         result->cells[c].samples = counts[c];
         result->cells[c].time_ms = px_quartiles(samples_ms[c], counts[c]);
      }
   }
   free(samples_ms);
}

static struct px_result *
add_result(struct px_run *run, const struct px_job *job)
{
   const struct px_workload *workload = &job->workload;
   struct px_result *result = px_add_result(run);

   *result = (struct px_result){
      .number = workload->number,
      .width = workload->width,
      .height = workload->height,
      .run_width = job->run_size.width,
      .run_height = job->run_size.height,
      .traffic_B = px_traffic_B(workload),
      .may_snapshot = workload->action == PX_COPY &&
                      workload->region != PX_RIGHT_HALF &&
                      (workload->zoom_x != 1 || workload->zoom_y != 1),
   };
   PX_SET_TEXT(result->name, "%s", workload->name);
   PX_SET_TEXT(result->target, "%s", workload->target->name);
   return result;
}

static bool
measure(struct session *session, const struct px_job *job)
{
   struct px_result *result = add_result(session->run, job);
   const int columns = session->run->column_count;
   bool wanted[PX_MAX_COLUMNS] = {0}, active[PX_MAX_COLUMNS] = {0};

   for (int c = 0; c < columns; c++) {
      struct px_worker *worker = &session->workers[c];

      wanted[c] = takes_part(session->run->columns[c].name, &job->workload);
      active[c] = wanted[c] && px_worker_open(worker, &job->workload);
      result->cells[c].memory_MiB = active[c] ? worker->reply.memory_MiB : -1;
   }
   check_pictures(session, &job->workload, active, result);
   take_turns(session, active, result);

   bool sound = result->picture != PX_DIFFERENT;
   for (int c = 0; c < columns; c++) {
      result->cells[c].failed = wanted[c] && !active[c];
      sound &= !result->cells[c].failed;
   }
   return sound;
}

static void
show_progress(const struct px_agenda *agenda, int done, double elapsed_ms)
{
   char left[32] = "";

   if (done >= 3) {
      PX_SET_TEXT(left, ", %.0f s left",
                  elapsed_ms / done * (agenda->count - done) / 1e3);
   }
   px_progress("[%d/%d%s] %s", done + 1, agenda->count, left,
               agenda->jobs[done].workload.name);
}

bool
px_measure_agenda(const struct px_options *options,
                  const struct px_agenda *agenda, FILE *table,
                  struct px_run *run)
{
   struct session session = {.options = options, .run = run};
   bool sound = true;

   *run = (struct px_run){
      .rounds = options->rounds,
      .is_sweep = options->sweep_count || options->combination,
      .seed = options->seed,
   };
   px_describe_machine(run);
   add_columns(&session);
   greet_workers(&session);
   if (table)
      px_print_preamble(table, run);

   const double start_ms = px_now_ms();
   for (int i = 0; i < agenda->count; i++) {
      show_progress(agenda, i, px_now_ms() - start_ms);
      sound &= measure(&session, &agenda->jobs[i]);
      px_clear_progress();
      if (table)
         px_print_result(table, run, i);
   }

   for (int c = 0; c < run->column_count; c++)
      sound &= px_worker_stop(&session.workers[c]);
   free(session.first_picture.values);
   free(session.other_picture.values);
   return sound;
}
