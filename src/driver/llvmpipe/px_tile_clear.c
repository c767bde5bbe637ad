/* SPDX-License-Identifier: MIT */

/* llvmpipe clears each row of a tile with a string instruction, which takes
 * longer to start than vector stores take to fill the row, and depth without
 * stencil a word at a time. In a frame of text or of a small scene, the clear
 * is then the largest single cost.
 */

#include "driver/llvmpipe/px_seam.h"

#define PREFETCH_ROWS 8

bool
px_clear_tile(const struct lp_rasterizer_task *task,
              const struct lp_scene_surface *surface, uint32_t pixel,
              uint32_t mask)
{
   const struct px_host *host = px_host_of(task->scene->pipe);
   const uint32_t pattern[] = {pixel, pixel, pixel, pixel};

   /* The kernel writes whole vectors, which a narrower tile may not hold. */
   if (!host || task->width != TILE_SIZE ||
       surface->format_bytes != sizeof(pixel) || surface->layer_count != 1)
      return false;

   _Alignas(64) uint8_t row[TILE_SIZE * sizeof(pixel)];
   union px_args args;

   args.merge.pixel_B = sizeof(pixel);
   for (size_t i = 0; i < sizeof(args.merge.write); i += sizeof(mask))
      memcpy(args.merge.write + i, &mask, sizeof(mask));
   host->kernels.fill(row, (const uint8_t *)pattern, sizeof(row));

   px_span_kernel *store =
      host->kernels.span[mask == UINT32_MAX ? PX_COPY : PX_MERGE];
   for (size_t sample = 0; sample < surface->nr_samples; sample++) {
      uint8_t *column = surface->map + sample * surface->sample_stride +
                        task->x * sizeof(pixel);

      for (size_t y = task->y; y < task->y + task->height; y++) {
         uint8_t *out = column + y * surface->stride;

         /* The CPU's own prefetch does not follow such short rows. */
         for (size_t i = 0; i < sizeof(row); i += 64)
            __builtin_prefetch(
               out + (size_t)PREFETCH_ROWS * surface->stride + i, 1);
         store(&args, out, row, out, NULL, TILE_SIZE);
      }
   }
   return true;
}
