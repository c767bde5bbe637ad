/* SPDX-License-Identifier: MIT */

/* Plans by key. The cache is bounded: its owner empties it when it is full, at
 * a moment when no job refers to a plan.
 */

#ifndef PX_PLAN_CACHE_H
#define PX_PLAN_CACHE_H

#include "pipeline/bind/px_plan.h"

#define PX_MAX_CACHED_PLANS 256

struct px_plan_cache {
   unsigned count;
   struct px_plan *slots[2 * PX_MAX_CACHED_PLANS];

   /* Recent contents of the maps, the least recently used of which is
    * replaced.
    */
   struct px_known_maps {
      uint64_t serial, used_at;
      unsigned size[4];
      float entries[4][PX_MAX_MAP_SIZE];
   } maps[4];
   uint64_t clock;
};

/* A number for px_key::maps_serial that is the same only for equal maps. */
uint64_t px_plan_cache_maps_serial(struct px_plan_cache *cache,
                                   const struct px_maps *maps);

/* The slot that holds the key's plan, or an empty one for px_plan_cache_add().
 */
struct px_plan **px_plan_cache_find(struct px_plan_cache *cache,
                                    const struct px_key *key);
void px_plan_cache_add(struct px_plan_cache *cache, struct px_plan **slot,
                       struct px_plan *plan);
void px_plan_cache_clear(struct px_plan_cache *cache);

#endif
