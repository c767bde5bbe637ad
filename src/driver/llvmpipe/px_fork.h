/* SPDX-License-Identifier: MIT */

/* Threads for a child of fork(), which inherits none. */

#ifndef PX_FORK_H
#define PX_FORK_H

#include <stdatomic.h>
#include <stdbool.h>

struct llvmpipe_screen;

/* Returns false if memory ran out. */
bool px_carry_over_forks(struct llvmpipe_screen *screen);
void px_forget_screen(struct llvmpipe_screen *screen);

extern atomic_bool px_threads_are_lost;
void px_restart_threads(void);

/* Comes before any work is given to a screen's threads, with no lock held. */
static inline void
px_need_threads(void)
{
   if (atomic_load_explicit(&px_threads_are_lost, memory_order_acquire))
      px_restart_threads();
}

#endif
