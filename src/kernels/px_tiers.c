/* SPDX-License-Identifier: MIT */

/* Chooses a tier at run time and fills its table. */

#include "kernels/px_families.h"

#include <assert.h>

#if defined(__x86_64__)
#include <cpuid.h>
#endif

#define CALL_FAMILY(family, tier) px_add_##family##_##tier(kernels);

#define DEFINE_TIER(tier)                                                      \
   static void add_##tier(struct px_kernels *kernels)                          \
   {                                                                           \
      PX_FAMILIES(CALL_FAMILY, tier)                                           \
   }

DEFINE_TIER(scalar)
#ifdef PX_HAVE_SSE4
DEFINE_TIER(sse4)
#else
#define add_sse4 NULL
#endif
#ifdef PX_HAVE_AVX2
DEFINE_TIER(avx2)
#else
#define add_avx2 NULL
#endif
#ifdef PX_HAVE_AVX512
DEFINE_TIER(avx512)
#else
#define add_avx512 NULL
#endif
#ifdef PX_HAVE_NEON
DEFINE_TIER(neon)
#else
#define add_neon NULL
#endif

static const struct {
   const char *name;
   void (*add)(struct px_kernels *kernels);
   unsigned block_px, window_B;
} tiers[PX_TIER_COUNT] = {
   [PX_TIER_SCALAR] = {"scalar", add_scalar, 1, 0},
   [PX_TIER_SSE4] = {"sse4", add_sse4, 16, 16},
   [PX_TIER_AVX2] = {"avx2", add_avx2, 32, 16},
   [PX_TIER_AVX512] = {"avx512", add_avx512, 64, 64},
   [PX_TIER_NEON] = {"neon", add_neon, 16, 16},
};

static const char *const kernel_names[PX_KERNEL_COUNT] = {
   [PX_COPY] = "copy",
   [PX_SHUFFLE] = "shuffle",
   [PX_CONVERT] = "convert",
   [PX_CONVERT_WIDE] = "convert_wide",
   [PX_RESCALE] = "rescale",
   [PX_REPACK] = "repack",
   [PX_INTEGER] = "integer",
   [PX_SUM] = "sum",
   [PX_WEIGH] = "weigh",
   [PX_WEIGH8] = "weigh8",
   [PX_SUM_WIDE] = "sum_wide",
   [PX_SPLIT8] = "split8",
   [PX_JOIN8] = "join8",
   [PX_SPLIT32] = "split32",
   [PX_JOIN32] = "join32",
   [PX_FROM_UFLOAT] = "from_ufloat",
   [PX_TO_UFLOAT] = "to_ufloat",
   [PX_FROM_RGB9E5] = "from_rgb9e5",
   [PX_TO_RGB9E5] = "to_rgb9e5",
   [PX_MAP8] = "map8",
   [PX_GATHER32] = "gather32",
   [PX_GATHER_SUM] = "gather_sum",
   [PX_GATHER_OR] = "gather_or",
   [PX_TO_SRGB] = "to_srgb",
   [PX_SHADE] = "shade",
   [PX_DIM8] = "dim8",
   [PX_TEST_RANGE] = "test_range",
   [PX_TEST_PAIR] = "test_pair",
   [PX_STENCIL_OPS] = "stencil_ops",
   [PX_MERGE] = "merge",
   [PX_LOGIC] = "logic",
   [PX_BLEND8] = "blend8",
   [PX_OVER8] = "over8",
   [PX_BLEND32] = "blend32",
   [PX_MEAN] = "mean",
   [PX_HALVE] = "halve",
   [PX_LERP_COLUMNS8] = "lerp_columns8",
   [PX_LERP_ROWS8] = "lerp_rows8",
   [PX_LERP32] = "lerp32",
   [PX_COPY_ROWS] = "copy_rows",
   [PX_EXPAND_BITS] = "expand_bits",
   [PX_PACK_BITS] = "pack_bits",
   [PX_PAINT_BITS] = "paint_bits",
   [PX_FILL] = "fill",
   [PX_FILL_ROWS] = "fill_rows",
   [PX_MAP_COLUMNS] = "map_columns",
   [PX_RESAMPLE] = "resample",
   [PX_REPEAT] = "repeat",
   [PX_PICK] = "pick",
   [PX_ROUTE] = "route",
   [PX_STRETCH8] = "stretch8",
   [PX_STRETCH32] = "stretch32",
   [PX_COUNT_MASK] = "count_mask",
};

const char *
px_tier_name(enum px_tier tier)
{
   return tiers[tier].name;
}

const char *
px_kernel_name(enum px_kernel kernel)
{
   return kernel_names[kernel];
}

/* The features must match each tier's compiler flags in meson.build. */
static bool
cpu_runs(enum px_tier tier)
{
#if defined(__x86_64__)
   unsigned eax, ebx, ecx = 0, edx;
   __get_cpuid(1, &eax, &ebx, &ecx, &edx);
   __builtin_cpu_init();

   const bool sse4 = __builtin_cpu_supports("sse4.1");
   const bool avx2 = sse4 && __builtin_cpu_supports("avx2") &&
                     __builtin_cpu_supports("bmi2") && (ecx & bit_F16C);
   const bool avx512 = avx2 && __builtin_cpu_supports("avx512bw") &&
                       __builtin_cpu_supports("avx512dq") &&
                       __builtin_cpu_supports("avx512vl") &&
                       __builtin_cpu_supports("avx512vbmi");

   return tier == PX_TIER_SCALAR || (tier == PX_TIER_SSE4 && sse4) ||
          (tier == PX_TIER_AVX2 && avx2) || (tier == PX_TIER_AVX512 && avx512);
#else
   return tier == PX_TIER_SCALAR || tier == PX_TIER_NEON;
#endif
}

bool
px_tier_is_available(enum px_tier tier)
{
   return tiers[tier].add && cpu_runs(tier);
}

enum px_tier
px_best_tier(enum px_tier cap)
{
   while (!px_tier_is_available(cap))
      cap--;
   return cap;
}

void
px_kernels_init(struct px_kernels *kernels, enum px_tier tier)
{
   assert(tiers[tier].add);
   *kernels = (struct px_kernels){
      .tier = tier,
      .block_px = tiers[tier].block_px,
      .window_B = tiers[tier].window_B,
   };
   tiers[tier].add(kernels);
}
