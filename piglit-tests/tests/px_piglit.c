/* SPDX-License-Identifier: MIT */

#include "px_piglit.h"

#include <stdio.h>

static const char *const names[] = {"skip", "pass", "fail"};
static enum px_result heaviest = PX_SKIP;

void
px_report_subtest(const char *name, enum px_result result)
{
   if (result > heaviest)
      heaviest = result;
   printf("PIGLIT: {\"subtest\": {\"%s\" : \"%s\"}}\n", name, names[result]);
   fflush(stdout);
}

int
px_report_result(enum px_result result)
{
   if (result > heaviest)
      heaviest = result;
   printf("PIGLIT: {\"result\": \"%s\" }\n", names[heaviest]);
   fflush(stdout);
   return heaviest == PX_FAIL;
}
