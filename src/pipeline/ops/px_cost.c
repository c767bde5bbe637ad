/* SPDX-License-Identifier: MIT */

#include "pipeline/ops/px_cost.h"

/* With vectors of 64 bytes, from the kernel tests' --bench. */
static const struct {
   uint16_t pixel_ps, channel_ps, byte_ps;
} costs[PX_KERNEL_COUNT] = {
   [PX_COPY] = {.byte_ps = 3},
   [PX_SHUFFLE] = {.byte_ps = 4},
   [PX_CONVERT] = {.channel_ps = 40},
   [PX_CONVERT_WIDE] = {.channel_ps = 140},
   [PX_RESCALE] = {.byte_ps = 4},
   [PX_REPACK] = {.channel_ps = 38},
   [PX_INTEGER] = {.channel_ps = 35},
   [PX_SUM] = {120},
   [PX_WEIGH] = {65},
   [PX_WEIGH8] = {55},
   [PX_SUM_WIDE] = {450},
   [PX_SPLIT8] = {65},
   [PX_JOIN8] = {65},
   [PX_SPLIT32] = {150},
   [PX_JOIN32] = {95},
   [PX_FROM_UFLOAT] = {60},
   [PX_TO_UFLOAT] = {300},
   [PX_FROM_RGB9E5] = {130},
   [PX_TO_RGB9E5] = {250},
   [PX_MAP8] = {.channel_ps = 16},
   [PX_GATHER32] = {.channel_ps = 55},
   [PX_GATHER_SUM] = {240},
   [PX_GATHER_OR] = {300},
   [PX_TO_SRGB] = {1200},
   [PX_SHADE] = {700},
   [PX_DIM8] = {50},
   [PX_TEST_RANGE] = {35},
   [PX_TEST_PAIR] = {35},
   [PX_STENCIL_OPS] = {100},
   [PX_MERGE] = {.byte_ps = 5},
   [PX_LOGIC] = {.byte_ps = 5},
   [PX_BLEND8] = {150},
   [PX_OVER8] = {85},
   [PX_BLEND32] = {400},
   [PX_MEAN] = {.byte_ps = 10},
   [PX_HALVE] = {.byte_ps = 14},
   [PX_LERP_COLUMNS8] = {70},
   [PX_LERP_ROWS8] = {60},
   [PX_LERP32] = {.byte_ps = 6},
   [PX_RESAMPLE] = {85},
};

#define SLOW_MAP8_CHANNEL_PS 70
#define SLOW_GATHER32_CHANNEL_PS 220
#define ROUTE_PS 40
#define ROUTE_WINDOW_PS 50
#define PICK_PS 280
#define SCALAR_SLOWDOWN 24

unsigned
px_kernel_cost_ps(const struct px_kernels *tier, enum px_kernel kernel,
                  unsigned channels, unsigned in_B, unsigned out_B)
{
   const unsigned slowdown =
      tier->window_B ? PX_MAX_BLOCK_PX / tier->block_px : SCALAR_SLOWDOWN;

   /* A pixel of 3 or 6 bytes takes two moves. */
   if (kernel == PX_PICK)
      return in_B % 3 ? PICK_PS : 2 * PICK_PS;

   /* Its `channels` are windows, which load 16 bytes at a time on any tier. */
   if (kernel == PX_ROUTE)
      return ROUTE_PS + channels * ROUTE_WINDOW_PS;
   if (kernel == PX_MAP8 && !tier->fast_lookup && tier->window_B)
      return channels * SLOW_MAP8_CHANNEL_PS * slowdown;
   if (kernel == PX_GATHER32 && !tier->fast_lookup && tier->window_B)
      return channels * SLOW_GATHER32_CHANNEL_PS;
   return (costs[kernel].pixel_ps + costs[kernel].channel_ps * channels +
           costs[kernel].byte_ps * (in_B + out_B)) *
          slowdown;
}
