/* SPDX-License-Identifier: MIT */

/* Runs a file's tests, and reports them in TAP. */

#ifndef PX_BENCH_CHECK_H
#define PX_BENCH_CHECK_H

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "results/results.h"
#include "support/support.h"

struct px_bench_test {
   const char *name;
   void (*run)(void);
};

/* Each test file defines this. The list ends with an empty entry. */
extern const struct px_bench_test px_bench_tests[];

#define TEST(function)                                                         \
   {                                                                           \
#function, function                                                      \
   }
#define CHECK(condition) px_bench_check(condition, #condition, __LINE__)
#define CHECK_NEAR(a, b) CHECK(fabs((a) - (b)) < 1e-9)
#define CHECK_HAS(text, part) CHECK((text) && strstr(text, part))

void px_bench_check(bool holds, const char *condition, int line);

/* The text of run-v1.json, whose path is the program's argument. */
const char *px_sample_text(void);

/* px_load_run() on a string. The results last until the next call. */
const char *px_load_text(const char *text, struct px_run *run);

/* What is printed to the first can be had from the second, until next time. */
FILE *px_begin_capture(void);
const char *px_end_capture(void);

#endif
