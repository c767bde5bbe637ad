/* SPDX-License-Identifier: MIT */

/* Seeded random numbers (SplitMix64), and digests of results. */

#ifndef PX_RNG_H
#define PX_RNG_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "px_piglit.h"

struct px_rng {
   uint64_t state;
};

static inline uint64_t
px_scramble(uint64_t x)
{
   x = (x ^ x >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
   x = (x ^ x >> 27) * UINT64_C(0x94d049bb133111eb);
   return x ^ x >> 31;
}

/* A stream of its own for each case, so that any case can run alone. */
static inline struct px_rng
px_rng_for_case(uint64_t seed, uint64_t number)
{
   return (struct px_rng){px_scramble(px_scramble(seed) + number)};
}

static inline uint32_t
px_bits(struct px_rng *rng)
{
   rng->state += UINT64_C(0x9e3779b97f4a7c15);
   return px_scramble(rng->state) >> 32;
}

/* Both ends are included. */
static inline int
px_between(struct px_rng *rng, int lo, int hi)
{
   return lo + (int)((uint64_t)px_bits(rng) * (hi - lo + 1) >> 32);
}

static inline bool
px_chance(struct px_rng *rng, int percent)
{
   return px_between(rng, 0, 99) < percent;
}

static inline float
px_real(struct px_rng *rng, float lo, float hi)
{
   return (float)(lo + ((double)hi - lo) * px_bits(rng) * 0x1p-32);
}

/* In [0, 1], and often on a quarter, so that comparisons meet equal numbers. */
static inline float
px_unit(struct px_rng *rng)
{
   return px_chance(rng, 25) ? (float)px_between(rng, 0, 4) / 4
                             : px_real(rng, 0, 1);
}

#define PX_PICK(rng, array) ((array)[px_between(rng, 0, PX_COUNT(array) - 1)])

static inline void
px_digest(uint64_t *digest, const void *data, size_t size_B)
{
   for (size_t i = 0; i < size_B; i += 8) {
      uint64_t word = 0;

      if (size_B - i >= 8)
         memcpy(&word, (const char *)data + i, 8);
      else
         memcpy(&word, (const char *)data + i, size_B - i);
      *digest = px_scramble(*digest + word + 1);
   }
}

#endif
