/* SPDX-License-Identifier: MIT */

#include "check.h"

#include <stdlib.h>

#include "saved/saved.h"

static bool failed;
static const char *sample_path;
static FILE *capture;
static char *captured;

void
px_bench_check(bool holds, const char *condition, int line)
{
   if (!holds)
      printf("# line %d: %s\n", line, condition);
   failed |= !holds;
}

const char *
px_sample_text(void)
{
   static char text[8192];
   FILE *file = sample_path ? fopen(sample_path, "r") : NULL;

   if (!file)
      px_refuse("this test takes the path of run-v1.json");
   text[fread(text, 1, sizeof(text) - 1, file)] = '\0';
   fclose(file);
   return text;
}

const char *
px_load_text(const char *text, struct px_run *run)
{
   static struct px_result *last;
   FILE *file = fmemopen((void *)text, strlen(text), "r");
   const char *error = px_load_run(file, run);

   fclose(file);
   free(last);
   last = run->results;
   return error;
}

FILE *
px_begin_capture(void)
{
   static size_t size_B;

   free(captured);
   capture = open_memstream(&captured, &size_B);
   return capture;
}

const char *
px_end_capture(void)
{
   fclose(capture);
   return captured;
}

int
main(int argc, char **argv)
{
   int count = 0, failures = 0;

   sample_path = argc > 1 ? argv[1] : NULL;
   for (; px_bench_tests[count].name; count++) {
      failed = false;
      px_bench_tests[count].run();
      printf("%sok %d - %s\n", failed ? "not " : "", count + 1,
             px_bench_tests[count].name);
      failures += failed;
   }
   printf("1..%d\n", count);
   return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
