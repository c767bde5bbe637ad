/* SPDX-License-Identifier: MIT */

/* Messages, memory, strings and random numbers. */

#ifndef PX_BENCH_SUPPORT_H
#define PX_BENCH_SUPPORT_H

#include <stddef.h>
#include <stdint.h>

#define PX_COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))
#define PX_PRINTF(index) __attribute__((format(printf, index, (index) + 1)))

/* Formats into a char array, and cuts what does not fit. */
#define PX_SET_TEXT(array, ...)                                                \
   ((array)[0] = '\0', px_append(array, sizeof(array), __VA_ARGS__))

enum {
   PX_EXIT_FAILED = 1, /* a worker failed or pictures differ */
   PX_EXIT_USAGE = 2,  /* a bad argument or file, or no such driver */
};

/* Replaces the progress line, which only a terminal gets. */
void px_progress(const char *format, ...) PX_PRINTF(1);
void px_clear_progress(void);

void px_complain(const char *format, ...) PX_PRINTF(1);
_Noreturn void px_refuse(const char *format, ...) PX_PRINTF(1);

void px_append(char *text, size_t size_B, const char *format, ...) PX_PRINTF(3);

/* These never return NULL. The first gives zeroed pages, all resident. */
void *px_allocate_pages(size_t size_B);
void *px_resize(void *memory, size_t size_B);

/* SplitMix64: any state is a good seed, neighbouring ones included. */
static inline uint64_t
px_random(uint64_t *state)
{
   uint64_t bits = *state += 0x9e3779b97f4a7c15;

   bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
   bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
   return bits ^ bits >> 31;
}

static inline int
px_random_below(uint64_t *state, int limit)
{
   return (int)(px_random(state) % limit);
}

#endif
