/* SPDX-License-Identifier: MIT */

/* What a reader needs to know about where a run was made. */

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <time.h>

#include "results.h"
#include "support/support.h"

/* Linux names the model on x86, but not on Arm. */
static void
name_cpu(struct px_run *run)
{
   FILE *file = fopen("/proc/cpuinfo", "r");
   char line[PX_TEXT_B];

   PX_SET_TEXT(run->cpu, "an unnamed CPU");
   if (!file)
      return;
   while (fgets(line, sizeof(line), file)) {
      const char *value = strstr(line, ": ");

      if (value && !strncmp(line, "model name", strlen("model name"))) {
         PX_SET_TEXT(run->cpu, "%.*s", (int)strcspn(value + 2, "\n"),
                     value + 2);
         break;
      }
   }
   fclose(file);
}

void
px_describe_machine(struct px_run *run)
{
   static const char *const variables[] = {"PIXELPIPE_CPU", "PIXELPIPE_DEBUG",
                                           "LP_NUM_THREADS"};
   const time_t now = time(NULL);
   struct utsname system;
   cpu_set_t cores;
   struct tm utc;

   PX_SET_TEXT(run->program, "%s", PX_VERSION);
   strftime(run->date, sizeof(run->date), "%FT%TZ", gmtime_r(&now, &utc));
   name_cpu(run);
   if (!sched_getaffinity(0, sizeof(cores), &cores))
      run->cores = CPU_COUNT(&cores);
   if (!uname(&system)) {
      PX_SET_TEXT(run->system, "%s %s %s", system.sysname, system.release,
                  system.machine);
   }
   for (int i = 0; i < PX_COUNT(variables); i++) {
      const char *value = getenv(variables[i]);

      if (value) {
         px_append(run->environment, sizeof(run->environment), "%s%s=%s",
                   run->environment[0] ? " " : "", variables[i], value);
      }
   }
}
