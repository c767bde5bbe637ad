/* SPDX-License-Identifier: MIT */

/* Which workloads a command line asks for, at which sizes, on which targets. */

#include "agenda.h"

#include <stdlib.h>
#include <string.h>

#include "frames/modules.h"
#include "support/support.h"

static bool
matches(const char *filter, const char *name)
{
   for (int i = 0; i < px_row_count; i++) {
      if (!strcmp(px_rows[i].name, filter))
         return !strcmp(name, filter);
   }
   return strstr(name, filter);
}

/* Says why not. */
static bool
can_run_frame(const struct px_workload *workload)
{
   const char *display = getenv("DISPLAY");
   char path[PATH_MAX];

   if (workload->home == PX_IN_WORKER
          ? !px_has_module(workload->module)
          : !px_find_program(workload->module, &path)) {
      px_complain("%s is left out: it runs from a build folder that found %s, "
                  "as with \"./dev bench\"",
                  workload->name, workload->module);
      return false;
   }
   if (workload->home == PX_OWN_PROCESS_ON_X && !(display && *display)) {
      px_complain("%s is left out: it needs an X server, such as xvfb-run's",
                  workload->name);
      return false;
   }
   return true;
}

static void
offer(struct px_agenda *agenda, const struct px_options *options,
      const struct px_workload *workload, struct px_size size,
      const struct px_bench_target *target)
{
   bool wanted = !options->word_count;

   for (int i = 0; i < options->word_count; i++)
      wanted |= matches(options->words[i], workload->name);

   /* A scene's counts and spacing are made for one size, and a row with a size
    * of its own would only repeat itself.
    */
   if (workload->action >= PX_FIRST_SCENE || workload->width)
      wanted &=
         size.width == PX_DEFAULT_WIDTH && size.height == PX_DEFAULT_HEIGHT;
   if (!wanted)
      return;

   /* A library chooses its own framebuffer, and expects the drawable. */
   if (workload->module && target->fbo_format)
      return;
   if (workload->module && !can_run_frame(workload))
      return;

   agenda->jobs =
      px_resize(agenda->jobs, (agenda->count + 1) * sizeof(*agenda->jobs));
   agenda->jobs[agenda->count++] = (struct px_job){
      px_place_workload(workload, size.width, size.height, target), size};
}

static void
offer_sweep(struct px_agenda *agenda, const struct px_options *options,
            struct px_size size)
{
   const int first = options->combination ? options->combination : 1;
   const int last = options->combination ? first : options->sweep_count;

   for (int number = first; number <= last; number++) {
      const struct px_workload workload =
         px_combination(options->family, options->seed, number,
                        options->targets, options->target_count);
      offer(agenda, options, &workload, size, workload.target);
   }
}

static void
offer_rows(struct px_agenda *agenda, const struct px_options *options,
           struct px_size size)
{
   for (int t = 0; t < options->target_count; t++) {
      for (int i = 0; i < px_row_count; i++)
         offer(agenda, options, &px_rows[i], size, options->targets[t]);
   }
}

struct px_agenda
px_make_agenda(const struct px_options *options)
{
   struct px_agenda agenda = {0};

   for (int s = 0; s < options->size_count; s++) {
      if (options->sweep_count || options->combination)
         offer_sweep(&agenda, options, options->sizes[s]);
      else
         offer_rows(&agenda, options, options->sizes[s]);
   }

   for (int w = 0; w < options->word_count; w++) {
      bool used = false;

      for (int i = 0; i < agenda.count; i++)
         used |= matches(options->words[w], agenda.jobs[i].workload.name);
      if (!used) {
         px_refuse("no workload of this run matches \"%s\"; --list names them",
                   options->words[w]);
      }
   }
   return agenda;
}
