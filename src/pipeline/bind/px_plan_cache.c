/* SPDX-License-Identifier: MIT */

#include "pipeline/bind/px_plan_cache.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

static bool
holds_maps(const struct px_known_maps *known, const struct px_maps *maps)
{
   for (unsigned i = 0; i < 4; i++) {
      if (known->size[i] != maps->size[i] ||
          (maps->size[i] && memcmp(known->entries[i], maps->entries[i],
                                   maps->size[i] * sizeof(float)) != 0))
         return false;
   }
   return true;
}

uint64_t
px_plan_cache_maps_serial(struct px_plan_cache *cache,
                          const struct px_maps *maps)
{
   struct px_known_maps *oldest = cache->maps;

   for (size_t i = 0; i < COUNT(cache->maps); i++) {
      struct px_known_maps *known = &cache->maps[i];

      if (holds_maps(known, maps)) {
         known->used_at = ++cache->clock;
         return known->serial;
      }
      if (known->used_at < oldest->used_at)
         oldest = known;
   }

   for (unsigned i = 0; i < 4; i++) {
      assert(maps->size[i] <= PX_MAX_MAP_SIZE);
      oldest->size[i] = maps->size[i];
      if (maps->size[i]) {
         memcpy(oldest->entries[i], maps->entries[i],
                maps->size[i] * sizeof(float));
      }
   }
   oldest->serial = oldest->used_at = ++cache->clock;
   return oldest->serial;
}

static uint32_t
hash_key(const struct px_key *key)
{
   uint64_t words[sizeof(*key) / sizeof(uint64_t)], hash = 0;

   memcpy(words, key, sizeof(words));
   for (size_t i = 0; i < COUNT(words); i++)
      hash = ((hash << 23 | hash >> 41) ^ words[i]) * 0x9e3779b97f4a7c15;
   return hash >> 40;
}

struct px_plan **
px_plan_cache_find(struct px_plan_cache *cache, const struct px_key *key)
{
   /* Half of the slots are always empty, so this ends. */
   for (uint32_t i = hash_key(key);; i++) {
      struct px_plan **slot = &cache->slots[i % COUNT(cache->slots)];
      if (!*slot || px_keys_are_equal(&(*slot)->key, key))
         return slot;
   }
}

void
px_plan_cache_add(struct px_plan_cache *cache, struct px_plan **slot,
                  struct px_plan *plan)
{
   assert(!*slot && cache->count < PX_MAX_CACHED_PLANS);
   *slot = plan;
   cache->count++;
}

void
px_plan_cache_clear(struct px_plan_cache *cache)
{
   for (size_t i = 0; i < COUNT(cache->slots); i++) {
      free(cache->slots[i]);
      cache->slots[i] = NULL;
   }
   cache->count = 0;
}
