/* SPDX-License-Identifier: MIT */

/* An allocator that fails once, on request. Being part of the program, it
 * replaces the C library's for Mesa too, so the driver needs no test hook.
 */

#ifndef PX_FAILING_H
#define PX_FAILING_H

#include <stdbool.h>

enum px_callers {
   PX_OWN_CALLERS, /* functions of the project, by the driver's symbol table */
   PX_ALL_CALLERS,
};

/* Fails the calling thread's allocation after the next `spared` of them. The
 * driver must be loaded.
 */
void px_start_failing(enum px_callers callers, unsigned spared);

/* Returns whether an allocation was failed. */
bool px_stop_failing(void);

/* Takes the GL error. Only a call whose allocation failed may have raised one.
 */
bool px_was_refused(bool failed);

/* Prints how many allocations a test failed, and expects some. */
void px_report_failures(unsigned count);

#endif
