/* SPDX-License-Identifier: MIT */

/* How many threads a rectangle repays, and in how many parts. */

#include "driver/schedule/px_work.h"

#include "driver/base/px_options.h"

/* In a virtual machine it takes about half of this to wake a thread. */
#define PS_PER_THREAD ((uint64_t)40 * 1000 * 1000)

/* Short parts let the threads finish together. */
#define PS_PER_PART ((uint64_t)20 * 1000 * 1000)
#define MAX_PARTS_PER_THREAD 8

unsigned
px_paying_threads(const struct px_host *host, uint64_t time_ps)
{
   return MIN2(time_ps / PS_PER_THREAD, px_thread_count(host));
}

struct px_tally
px_run_in_parts(struct px_host *host, px_part_function *run, const void *data,
                struct px_rect area, uint64_t time_ps)
{
   const unsigned threads = px_paying_threads(host, time_ps);
   struct px_tally tally = {0};

   if (threads > 1) {
      const int32_t count = (int32_t)MIN2(
         time_ps / PS_PER_PART, (uint64_t)threads * MAX_PARTS_PER_THREAD);
      return px_run_in_bands(host, run, data, area,
                             DIV_ROUND_UP(area.y1 - area.y0, count), threads);
   }

   run(data, area, &tally);
   if (px_debug_flags() & PX_DEBUG_KERNELS)
      px_stats_count_kernels(tally.kernels);
   return tally;
}
