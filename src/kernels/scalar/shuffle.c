/* SPDX-License-Identifier: MIT */

#include "kernels/px_families.h"

static PX_SPAN_KERNEL(copy)
{
   memmove(out, a, count_px * args->merge.pixel_B);
}

static PX_SPAN_KERNEL(shuffle)
{
   const struct px_shuffle s = args->shuffle;

   for (unsigned byte = 0; byte < s.out_B; byte++) {
      const uint8_t from = s.from[byte];
      for (size_t i = 0; i < count_px; i++) {
         out[i * s.out_B + byte] =
            from == PX_NO_BYTE ? s.constant[byte] : a[i * s.in_B + from];
      }
   }
}

void
px_add_shuffle_scalar(struct px_kernels *kernels)
{
   kernels->span[PX_COPY] = copy;
   kernels->span[PX_SHUFFLE] = shuffle;
}
