/* SPDX-License-Identifier: MIT */

/* Runs px-differential in several environments. None of the driver's shortcuts,
 * tiers, queues or threads may change a bit of any case's result.
 */

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "px_piglit.h"

#define MAX_ARGUMENTS 32
#define MAX_KERNELS 256

static const char usage[] =
   "usage: px-agreement CHECK [OPTION OF px-differential]...\n"
   "  cases      single calls give the same bytes in every environment\n"
   "  sequences  so do calls mixed with geometry and state changes\n"
   "  kernels    the cases reach every kernel. A + among the options begins\n"
   "             another run, and the runs' kernels are counted together.\n"
   "             A last run that begins with `rects` is px-rects'\n";

enum scope {
   CASES = 1,
   SEQUENCES = 2
};

struct environment {
   const char *test;
   unsigned scope;
   const char *variable, *value, *option;
};

static const struct environment environments[] = {
   {"unsimplified_plans_agree", CASES | SEQUENCES, "PIXELPIPE_DEBUG",
    "strict,nosimplify"},
   {"unqueued_calls_agree", CASES | SEQUENCES, "PIXELPIPE_DEBUG",
    "strict,noqueue"},
   {"scalar_tier_agrees", CASES, "PIXELPIPE_CPU", "scalar"},
   {"sse4_tier_agrees", CASES, "PIXELPIPE_CPU", "sse4"},
   {"avx2_tier_agrees", CASES, "PIXELPIPE_CPU", "avx2"},
   {"avx512_tier_agrees", CASES, "PIXELPIPE_CPU", "avx512"},
   {"neon_tier_agrees", CASES, "PIXELPIPE_CPU", "neon"},
   {"no_threads_agree", CASES | SEQUENCES, "LP_NUM_THREADS", "0"},
   {"one_thread_agrees", SEQUENCES, "LP_NUM_THREADS", "1"},
   {"four_threads_agree", CASES | SEQUENCES, "LP_NUM_THREADS", "4"},
   {"calls_with_all_state_set_afresh_agree", SEQUENCES, "PIXELPIPE_DEBUG",
    "strict", "--isolated"},
};

static const struct environment standard = {NULL, 0, "PIXELPIPE_DEBUG",
                                            "strict"};

static char program[PATH_MAX];
static const char *arguments[MAX_ARGUMENTS + 3] = {program, "--digests"};
static int argument_count = 2;

/* px-differential lies beside this program. */
static bool
find_program(void)
{
   char self[PATH_MAX - 32] = "";

   if (readlink("/proc/self/exe", self, sizeof(self) - 1) < 0)
      return false;
   snprintf(program, sizeof(program), "%.*s/px-differential",
            (int)(strrchr(self, '/') - self), self);
   return access(program, X_OK) == 0;
}

/* Returns all that it printed, or NULL, after printing that, if it failed.
 * `extra` is one more option, or NULL.
 */
static char *
run(const struct environment *environment, const char *extra)
{
   FILE *output = tmpfile();
   const pid_t child = output ? fork() : -1;
   char *text = NULL;
   size_t capacity = 0;
   int status = 1;

   if (child == 0) {
      dup2(fileno(output), STDOUT_FILENO);
      dup2(fileno(output), STDERR_FILENO);
      setenv(standard.variable, standard.value, 1);
      setenv(environment->variable, environment->value, 1);
      arguments[argument_count] = extra;
      execv(program, (char *const *)arguments);
      _exit(127);
   }
   if (child < 0 || waitpid(child, &status, 0) < 0 ||
       fseek(output, 0, SEEK_SET) ||
       getdelim(&text, &capacity, '\0', output) < 0) {
      perror("px-agreement: cannot run px-differential");
      exit(1);
   }
   fclose(output);
   if (status == 0 && strstr(text, "renderer: pixelpipe ("))
      return text;

   printf("with %s=%s it failed, or the driver is not pixelpipe:\n",
          environment->variable, environment->value);
   for (char *line = strtok(text, "\n"); line; line = strtok(NULL, "\n")) {
      if (strncmp(line, "case ", 5) != 0 && strncmp(line, "PIGLIT:", 7) != 0)
         printf("  %s\n", line);
   }
   free(text);
   return NULL;
}

static void
print_replay(const struct environment *environment, unsigned long long number)
{
   printf("replay, with and without %s=%s%s%s:", environment->variable,
          environment->value, environment->option ? " and " : "",
          environment->option ? environment->option : "");
   for (int i = 0; i < argument_count; i++)
      printf(" %s", arguments[i]);
   printf(" --replay %llu\n", number);
}

static enum px_result
compare_digests(const char *expected, const char *got,
                const struct environment *environment)
{
   for (int compared = 0;; compared++) {
      expected = strstr(expected, "\ncase ");
      got = strstr(got, "\ncase ");
      if (!expected || !got)
         return !expected && !got && compared ? PX_PASS : PX_FAIL;

      expected++;
      got++;
      if (strncmp(expected, got, strcspn(expected, "\n") + 1) != 0) {
         print_replay(environment, strtoull(expected + 5, NULL, 10));
         return PX_FAIL;
      }
   }
}

/* The renderer string tells whether this machine and build have a tier. */
static bool
is_available(const struct environment *environment)
{
   char wanted[64];

   if (strcmp(environment->variable, "PIXELPIPE_CPU") != 0)
      return true;

   char *text = run(environment, "--count=1");
   snprintf(wanted, sizeof(wanted), "pixelpipe (%s,", environment->value);

   const bool available = !text || strstr(text, wanted);
   free(text);
   return available;
}

static enum px_result
check_agreement(enum scope scope)
{
   char *expected = run(&standard, NULL);

   if (!expected)
      return PX_FAIL;
   for (size_t i = 0; i < PX_COUNT(environments); i++) {
      const struct environment *environment = &environments[i];
      enum px_result result = PX_SKIP;

      if (!(environment->scope & scope))
         continue;
      if (is_available(environment)) {
         char *got = run(environment, environment->option);

         result = got ? compare_digests(expected, got, environment) : PX_FAIL;
         free(got);
      }
      px_report_subtest(environment->test, result);
   }
   free(expected);
   return PX_SKIP;
}

struct kernel {
   char name[64];
   unsigned long long runs;
};

/* Adds one run's counts, and returns how many kernels it named. */
static int
count_kernels(struct kernel kernels[MAX_KERNELS])
{
   static const char prefix[] = "pixelpipe: kernel ";
   char *text =
      run(&(struct environment){NULL, 0, "PIXELPIPE_DEBUG", "strict,kernels"},
          NULL);
   int count = 0;

   for (char *line = text ? strtok(text, "\n") : NULL; line;
        line = strtok(NULL, "\n")) {
      if (strncmp(line, prefix, strlen(prefix)) != 0 || count == MAX_KERNELS)
         continue;

      const char *name = line + strlen(prefix);
      snprintf(kernels[count].name, sizeof(kernels[count].name), "%.*s",
               (int)strcspn(name, " "), name);
      kernels[count++].runs += strtoull(strrchr(line, ' '), NULL, 10);
   }
   free(text);
   return count;
}

static enum px_result
check_kernels(char **options)
{
   static struct kernel kernels[MAX_KERNELS];
   const int fixed_count = argument_count;
   int count, unreached = 0;

   do {
      argument_count = fixed_count;
      if (*options && strcmp(*options, "rects") == 0) {
         memcpy(strrchr(program, '/'), "/px-rects", sizeof("/px-rects"));
         arguments[1] = "--stats";
         options++;
      }
      while (*options && strcmp(*options, "+") != 0)
         arguments[argument_count++] = *options++;
      count = count_kernels(kernels);
   } while (count && *options++);

   for (int i = 0; i < count; i++) {
      if (!kernels[i].runs) {
         printf("never reached: %s\n", kernels[i].name);
         unreached++;
      }
   }
   printf("%d of %d kernels reached\n", count - unreached, count);
   return count && !unreached ? PX_PASS : PX_FAIL;
}

int
main(int argc, char **argv)
{
   const char *check = argc > 1 && argc < MAX_ARGUMENTS ? argv[1] : "";
   const bool sequences = strcmp(check, "sequences") == 0;
   const bool kernels = strcmp(check, "kernels") == 0;

   if (!sequences && !kernels && strcmp(check, "cases") != 0) {
      fputs(usage, stderr);
      return 2;
   }
   if (!find_program()) {
      perror("px-agreement: px-differential is not beside this program");
      return px_report_result(PX_FAIL);
   }

   setvbuf(stdout, NULL, _IOLBF, 0);
   if (kernels)
      return px_report_result(check_kernels(&argv[2]));

   if (sequences)
      arguments[argument_count++] = "--sequences";
   for (int i = 2; i < argc; i++)
      arguments[argument_count++] = argv[i];
   return px_report_result(check_agreement(sequences ? SEQUENCES : CASES));
}
