/* SPDX-License-Identifier: MIT */

/* What unit tests share: TAP output, seeded random numbers, guarded memory.
 *
 *   px_test_init(argc, argv);           takes [--seed N] [FILTER]
 *   if (px_test_begin("a sentence")) {
 *      PX_CHECK(x == 1, "x is %d", x);
 *      px_test_end();
 *   }
 *   return px_test_finish();
 */

#ifndef PX_UNIT_TEST_H
#define PX_UNIT_TEST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PX_PRINTF __attribute__((format(printf, 1, 2)))
#define PX_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

void px_test_init(int argc, char **argv);

/* False if the name lacks FILTER. Seeds the random numbers from the name, so
 * that a test replays alone.
 */
bool px_test_begin(const char *name, ...) PX_PRINTF;

/* Says what is being tried, to be printed if the test fails or crashes. */
void px_test_describe(const char *format, ...) PX_PRINTF;

/* Only a test's first failure is printed. */
void px_test_fail(const char *format, ...) PX_PRINTF;
bool px_test_has_failed(void);

#define PX_CHECK(condition, ...)                                               \
   ((condition) ? (void)0 : px_test_fail(__VA_ARGS__))

/* Either one ends a test. */
void px_test_end(void);
void px_test_skip(const char *reason);

/* Returns the exit status. */
int px_test_finish(void);

void px_random_seed(uint64_t seed);
uint32_t px_random_u32(void);
uint32_t px_random_below(uint32_t limit);
bool px_random_bool(void);
void px_random_bytes(void *out, size_t size_B);
float px_random_between(float low, float high);

/* Often a zero, denormal, infinity, NaN, or next to a limit or a tie. */
float px_random_hard_float(void);

#define PX_RANDOM_OF(array) ((array)[px_random_below(PX_COUNT_OF(array))])

/* Memory between two pages that fault, holding one buffer at a time. */
struct px_guarded {
   uint8_t *start, *buffer;
   size_t capacity_B, size_B;
};

enum px_guard_side {
   PX_GUARD_BEFORE,  /* the buffer starts right after a guard page */
   PX_GUARD_AFTER,   /* it ends right before one */
   PX_GUARD_NEITHER, /* it starts at a random multiple of align_B */
   PX_GUARD_SIDE_COUNT,
};

void px_guarded_init(struct px_guarded *guarded, size_t max_size_B);
void px_guarded_finish(struct px_guarded *guarded);

/* Returns the buffer, with canaries wherever no guard page touches it. size_B
 * must be a multiple of align_B, a power of two up to 64.
 */
uint8_t *px_guarded_place(struct px_guarded *guarded, size_t size_B,
                          size_t align_B, enum px_guard_side side);

bool px_guarded_is_intact(const struct px_guarded *guarded);

#endif
