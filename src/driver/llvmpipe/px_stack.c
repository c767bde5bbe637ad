/* SPDX-License-Identifier: MIT */

/* A shader keeps its arrays on the stack, 8 or 16 copies of each. llvmpipe's
 * threads have the default size; the caller may be a small thread, a fibre, or
 * deep in a recursion.
 */

#include "driver/llvmpipe/px_stack.h"

#include <pthread.h>
#include <stdint.h>

/* Where the stack pointer leaves enough. Empty if that cannot be found out. */
struct ample_range {
   uintptr_t low, high;
   bool is_known;
};

static struct ample_range
find_range(void)
{
   struct ample_range range = {.is_known = true};
   size_t default_B, size_B;
   pthread_attr_t attributes;
   void *bottom;

   if (pthread_getattr_default_np(&attributes))
      return range;
   pthread_attr_getstacksize(&attributes, &default_B);
   pthread_attr_destroy(&attributes);

   if (pthread_getattr_np(pthread_self(), &attributes))
      return range;
   if (!pthread_attr_getstack(&attributes, &bottom, &size_B)) {
      range.low = (uintptr_t)bottom + default_B / 16 * 15;
      range.high = (uintptr_t)bottom + size_B;
   }
   pthread_attr_destroy(&attributes);
   return range;
}

bool
px_stack_is_ample(void)
{
   static _Thread_local struct ample_range range;
   const uintptr_t here = (uintptr_t)__builtin_frame_address(0);

   if (!range.is_known)
      range = find_range();
   return here >= range.low && here < range.high;
}
