/* SPDX-License-Identifier: MIT */

#include "libraries.h"

#include <stdlib.h>
#include <string.h>

#include "support.h"

#ifdef __GLIBC__
#include <gnu/libc-version.h>
#endif

void
px_make_images(struct px_stage *stage, size_t size_B)
{
   for (int i = 0; i < 2; i++) {
      stage->images[i] = px_allocate_pages(size_B);
      px_fill_noise(stage->images[i], size_B, stage->workload.type,
                    stage->workload.modes & PX_SWAP_BYTES, i + 1);
   }
}

bool
px_suits_frame(const struct px_workload *workload, unsigned allowed_modes)
{
   return workload->action < PX_FIRST_SCENE && !workload->on_texture &&
          workload->target->is_8_bit &&
          !(workload->modes & ~(allowed_modes | PX_UNCHANGED));
}

const char *
px_open_frame(struct px_stage *stage)
{
   const size_t size_B =
      (size_t)stage->workload.width * stage->workload.height * 4;

   px_make_images(stage, stage->shape.size_B);
   stage->frame = px_allocate_pages(size_B);
   px_fill_noise(stage->frame, size_B, GL_UNSIGNED_BYTE, false, 0);
   return NULL;
}

void
px_close_frame(struct px_stage *stage)
{
   free(stage->frame);
}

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

static const struct px_library floor_library = {
   PX_FLOOR_NAME,
   floor_version,
   has_floor,
   {open_floor, sample_floor, px_close_frame},
};

const struct px_library *const px_libraries[] = {
#ifdef PX_HAVE_LIBYUV
   &px_libyuv,
#endif
#ifdef PX_HAVE_PIXMAN
   &px_pixman,
#endif
   &floor_library,
   NULL,
};

const struct px_library *
px_library(const char *name)
{
   const struct px_library *const *library = px_libraries;

   while (*library && strcmp((*library)->name, name) != 0)
      library++;
   return *library;
}
