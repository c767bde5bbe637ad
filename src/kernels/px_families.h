/* SPDX-License-Identifier: MIT */

/* Each family of kernels has a plain source, scalar/FAMILY.c, and a vector
 * source, vector/FAMILY.c, which is compiled once for each tier.
 */

#ifndef PX_FAMILIES_H
#define PX_FAMILIES_H

#include <string.h>

#include "kernels/px_kernels.h"

#define PX_FAMILIES(X, tier)                                                   \
   X(shuffle, tier)                                                            \
   X(convert, tier)                                                            \
   X(wide, tier)                                                               \
   X(packed, tier)                                                             \
   X(repack, tier)                                                             \
   X(lookup, tier)                                                             \
   X(fragment, tier)                                                           \
   X(blend, tier)                                                              \
   X(mean, tier)                                                               \
   X(lerp, tier)                                                               \
   X(bits, tier)                                                               \
   X(move, tier)

#define PX_DECLARE_FAMILY(family, tier)                                        \
   void px_add_##family##_##tier(struct px_kernels *kernels);

PX_FAMILIES(PX_DECLARE_FAMILY, scalar)
PX_FAMILIES(PX_DECLARE_FAMILY, sse4)
PX_FAMILIES(PX_DECLARE_FAMILY, avx2)
PX_FAMILIES(PX_DECLARE_FAMILY, avx512)
PX_FAMILIES(PX_DECLARE_FAMILY, neon)

/* For a body that is specialised by constant arguments. */
#ifdef __SANITIZE_ADDRESS__
/* Instrumenting every copy would take minutes. */
#define PX_INLINE static inline
#else
#define PX_INLINE static inline __attribute__((always_inline))
#endif

typedef uint16_t px_any_u16 __attribute__((aligned(1), may_alias));
typedef uint32_t px_any_u32 __attribute__((aligned(1), may_alias));
typedef uint64_t px_any_u64 __attribute__((aligned(1), may_alias));
typedef float px_any_f32 __attribute__((aligned(1), may_alias));

static inline uint32_t
px_float_bits(float value)
{
   uint32_t bits;
   memcpy(&bits, &value, sizeof(bits));
   return bits;
}

static inline float
px_bits_float(uint32_t bits)
{
   float value;
   memcpy(&value, &bits, sizeof(value));
   return value;
}

static inline uint32_t
px_low_bits(unsigned count_b)
{
   return (uint32_t)((UINT64_C(1) << count_b) - 1);
}

#endif
