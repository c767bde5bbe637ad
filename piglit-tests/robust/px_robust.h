/* SPDX-License-Identifier: MIT */

/* Robustness tests. They are directed tests that also fail if they pass their
 * suite's caps on processor time and memory.
 */

#ifndef PX_ROBUST_H
#define PX_ROBUST_H

#include "px_directed.h"

#define PX_WORDS GL_RGBA, GL_UNSIGNED_INT_8_8_8_8

/* Suites of the same name run as one. */
struct px_capped_suite {
   const char *name;
   const struct px_test *tests; /* ends with an empty one */
   unsigned cpu_s;
   unsigned memory_MiB; /* beyond what an open window takes */
};

/* Each program defines its own; it ends with NULL. */
extern const struct px_capped_suite *const px_capped_suites[];
extern const struct px_capped_suite px_suite_extreme_sizes,
   px_suite_extreme_numbers, px_suite_sharing, px_suite_long_runs,
   px_suite_scenes, px_suite_sheets, px_suite_texture_allocations;
extern const struct px_capped_suite px_suite_extreme_rectangles;
extern const struct px_capped_suite px_suite_surface_allocations;

/* runner.c */

/* The first number, or under --full the second. */
unsigned px_repeats(unsigned usual, unsigned full);

/* A cleared window that shares objects with `share`, if that is not NULL. */
struct px_window *px_open_cleared(struct px_window *share);
struct px_window *px_first_window(void);

/* Sends the pixel calls through the fallback, and changes no colour. */
void px_enable_plain_program(void);

/* Runs `check` on the direct way, through the queue, and through the fallback.
 */
void px_on_each_path(void (*check)(const uint8_t *), const uint8_t *image);

/* Gives the texture a new image, and binds and returns its framebuffer. */
GLuint px_attach_new_texture(GLuint texture, GLenum format, int width,
                             int height);

/* Leaves green at (1, 0) of a red framebuffer, behind a triangle. */
void px_queue_green_on_red(void);

/* On a square framebuffer large enough for threads to share a call, gives each
 * pixel the number of its row.
 */
#define PX_LARGE_PX 1024
void px_number_rows(void);

/* Copies those rows over themselves, 3 higher and with a whole zoom. */
void px_move_rows(int zoom);

/* Counts the rows that are not as that leaves them; a zoom of 0 is no move. */
unsigned px_count_wrong_rows(int zoom);

#endif
