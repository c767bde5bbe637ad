/* SPDX-License-Identifier: MIT */

/* piglit's result protocol, which is a few lines on standard output. */

#ifndef PX_PIGLIT_H
#define PX_PIGLIT_H

#define PX_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* In rising order of weight: a test's result is the heaviest of its subtests.
 */
enum px_result {
   PX_SKIP,
   PX_PASS,
   PX_FAIL,
};

void px_report_subtest(const char *name, enum px_result result);

/* Reports the test as a whole, subtests included. Returns the exit status. */
int px_report_result(enum px_result result);

#endif
