/* SPDX-License-Identifier: MIT */

/* The floor: one thread copies as many bytes as the workload must move. */

#include <string.h>

#include "library.h"
#include "support/support.h"

#ifdef __GLIBC__
#include <gnu/libc-version.h>
#endif

static const char *
floor_version(void)
{
#ifdef __GLIBC__
   static char text[32];

   PX_SET_TEXT(text, "glibc %s", gnu_get_libc_version());
   return text;
#else
   return "libc";
#endif
}

static bool
has_floor(const struct px_workload *workload)
{
   return px_traffic_B(workload) > 0;
}

/* Two sources in turn and one destination: a draw's load on the caches. */
static const char *
open_floor(struct px_stage *stage)
{
   stage->copy_B = (size_t)(px_traffic_B(&stage->workload) / 2);
   for (int i = 0; i < 2; i++)
      stage->images[i] = px_allocate_pages(stage->copy_B);
   stage->frame = px_allocate_pages(stage->copy_B);
   return NULL;
}

static void
sample_floor(struct px_stage *stage)
{
   memcpy(stage->frame, px_next_image(stage), stage->copy_B);
}

const struct px_library px_memcpy = {
   PX_FLOOR_NAME,
   floor_version,
   has_floor,
   {open_floor, sample_floor, px_close_frame},
};
