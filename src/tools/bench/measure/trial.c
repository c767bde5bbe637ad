/* SPDX-License-Identifier: MIT */

#include "trial.h"

#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "gl/gl_stage.h"
#include "libraries/libraries.h"
#include "px_child.h"
#include "px_clock.h"
#include "remote/remote.h"
#include "support/support.h"

#define FIRST_WARM_UPS 8
#define ROUND_WARM_UPS 2
#define MIN_ROUND_SAMPLES 3
#define TOUCHED_IMAGES 24
#define MAX_TOUCHED_B ((size_t)1 << 30)

/* Some hundreds of times what it costs to read the clock. */
#define MIN_SAMPLE_MS 0.02

/* The tier is empty if the column caps none. */
struct column_parts {
   char driver[PX_LABEL_B], tier[PX_LABEL_B];
};

static struct column_parts
split_column(const char *column)
{
   const int length = (int)strcspn(column, ":@");
   struct column_parts parts = {0};

   PX_SET_TEXT(parts.driver, "%.*s", length, column);
   if (column[length] == ':') {
      const char *tier = column + length + 1;
      PX_SET_TEXT(parts.tier, "%.*s", (int)strcspn(tier, "@"), tier);
   }
   return parts;
}

void
px_become(const char *column)
{
   const struct column_parts parts = split_column(column);

   px_choose_driver(parts.driver);
   if (parts.tier[0])
      setenv("PIXELPIPE_CPU", parts.tier, 1);
   if (px_has_one_thread(column))
      setenv("LP_NUM_THREADS", "0", 1);
   px_keep_freed_memory();
}

static FILE *
open_process_file(pid_t pid, const char *name, const char *mode)
{
   char path[64];

   PX_SET_TEXT(path, "/proc/%d/%s", (int)pid, name);
   return fopen(path, mode);
}

/* A field of the process's status, or NaN. */
static double
status_MiB(pid_t pid, const char *field)
{
   FILE *file = open_process_file(pid, "status", "r");
   double size_MiB = NAN;
   char line[256];

   if (!file)
      return NAN;
   while (fgets(line, sizeof(line), file)) {
      if (!strncmp(line, field, strlen(field)))
         size_MiB = strtod(line + strlen(field), NULL) / 1024;
   }
   fclose(file);
   return size_MiB;
}

/* The most that was resident, less the code that the program has paged in. */
static double
peak_MiB(pid_t pid)
{
   return status_MiB(pid, "VmHWM:") - status_MiB(pid, "RssFile:");
}

/* Gives free pages back, so that their reuse counts, and forgets the peak. */
static double
reset_peak_MiB(pid_t pid)
{
#ifdef __GLIBC__
   malloc_trim(0);
#endif
   FILE *file = open_process_file(pid, "clear_refs", "w");
   if (!file)
      return NAN;
   fputs("5", file);
   return fclose(file) ? NAN : peak_MiB(pid);
}

/* llvmpipe takes a new texture for each image, and the heap grows for many
 * calls before they start to reuse its pages. In a virtual machine those page
 * faults would make it look several times slower.
 */
static void
touch_heap(const struct px_workload *workload)
{
   const size_t frame_B = (size_t)workload->width * workload->height * 4;
   const size_t image_B = px_image_shape(workload).size_B;
   const size_t size_B =
      TOUCHED_IMAGES * (image_B > frame_B ? image_B : frame_B);
   const size_t touched_B = size_B < MAX_TOUCHED_B ? size_B : MAX_TOUCHED_B;
   volatile char *heap = malloc(touched_B);

   for (size_t i = 0; heap && i < touched_B; i += 4096)
      heap[i] = 0;
   free((void *)heap);
}

double
px_run_trial_ms(struct px_trial *trial, int count)
{
   trial->runs += count;
   if (trial->contender->time_ms)
      return trial->contender->time_ms(&trial->stage, count);

   const double start_ms = px_now_ms();
   for (int i = 0; i < count; i++)
      trial->contender->sample(&trial->stage);
   return (px_now_ms() - start_ms) / count;
}

static const char *
gl_fault(const char *column, struct px_driver_status status)
{
   static char text[PX_TEXT_B];
   const char *renderer = status.renderer;
   const struct column_parts parts = split_column(column);

   if (!px_renderer_is(renderer, parts.driver) ||
       !strcasestr(renderer, parts.tier))
      PX_SET_TEXT(text, "got the renderer \"%s\" instead", renderer);
   else if (status.error)
      PX_SET_TEXT(text, "raised the GL error 0x%04x", status.error);
   else
      return NULL;
   return text;
}

const char *
px_open_trial(struct px_trial *trial, const char *column,
              const struct px_workload *workload, double *memory_MiB)
{
   const struct px_library *library = px_library(column);
   const bool is_remote = workload->home != PX_IN_WORKER;
   const struct px_contender *driver =
      is_remote ? &px_remote_contender : &px_gl_contender;

   *trial = (struct px_trial){
      .contender = library ? &library->contender : driver,
      .stage = {.workload = *workload, .shape = px_image_shape(workload)},
   };
   *memory_MiB = -1;

   const char *error = trial->contender->open(&trial->stage);
   if (error)
      return error;
   if (library)
      return NULL;

   const struct px_driver_status opened = driver->status(&trial->stage);
   if (opened.error)
      return gl_fault(column, opened);

   const double before_MiB = reset_peak_MiB(opened.pid);
   px_run_trial_ms(trial, 2);
   const double growth_MiB = peak_MiB(opened.pid) - before_MiB;
   if (!isnan(growth_MiB))
      *memory_MiB = fmax(growth_MiB, 0);
   if (!is_remote && px_renderer_is(opened.renderer, "llvmpipe"))
      touch_heap(workload);
   return gl_fault(column, driver->status(&trial->stage));
}

void
px_describe_trial(const struct px_trial *trial, const char *column,
                  char text[PX_TEXT_B])
{
   if (trial->contender->status) {
      const struct px_driver_status status =
         trial->contender->status(&trial->stage);
      snprintf(text, PX_TEXT_B, "%s; %s", status.renderer, status.version);
   } else {
      snprintf(text, PX_TEXT_B, "%s", px_library(column)->version());
   }
}

struct px_picture
px_trial_picture(const struct px_trial *trial)
{
   return trial->contender->take_picture(&trial->stage);
}

void
px_time_round(struct px_trial *trial, double budget_ms, struct px_round *round)
{
   const double start_ms = px_now_ms();
   const int warm_runs =
      (int)fmax(trial->runs + ROUND_WARM_UPS, FIRST_WARM_UPS);

   /* Another worker has had the caches since the last round. */
   trial->batch = trial->batch ? trial->batch : 1;
   while (trial->runs < warm_runs || px_now_ms() < start_ms + budget_ms / 4) {
      if (px_run_trial_ms(trial, trial->batch) * trial->batch < MIN_SAMPLE_MS)
         trial->batch *= 2;
   }

   round->count = 0;
   while (round->count < MIN_ROUND_SAMPLES ||
          (round->count < PX_MAX_ROUND_SAMPLES &&
           px_now_ms() < start_ms + budget_ms))
      round->samples_ms[round->count++] = px_run_trial_ms(trial, trial->batch);
}

void
px_close_trial(struct px_trial *trial)
{
   if (trial->contender) {
      trial->contender->close(&trial->stage);
      free(trial->stage.images[0]);
      free(trial->stage.images[1]);
   }
   trial->contender = NULL;
}
