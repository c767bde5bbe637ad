/* SPDX-License-Identifier: MIT */

/* Common keys settle at short plans, and the cache keeps a bounded number. */

#include <stdlib.h>

#include "kernels/tests/unit_test.h"
#include "pipeline/bind/px_plan_cache.h"
#include "pipeline/tests/request.h"

#define OVER                                                                   \
   {                                                                           \
      PX_FACTOR_SOURCE_ALPHA, PX_ONE_MINUS | PX_FACTOR_SOURCE_ALPHA, PX_ADD    \
   }
#define KERNEL(name) (UINT64_C(1) << PX_##name)

/* The steps on each pixel, at most, and the kernels that they may use. */
static const struct short_plan {
   const char *sentence, *source, *target;
   unsigned steps;
   uint64_t kernels;
   enum px_kind source_kind;
   struct px_key key;
} short_plans[] = {
   {"BGRA8 to BGRA8 is a copy", "B8G8R8A8", "B8G8R8A8", 1, KERNEL(COPY)},
   {"RGB8 to BGRA8 is one shuffle", "R8G8B8", "B8G8R8A8", 1, KERNEL(SHUFFLE)},
   {"RGBA8 to BGRX8 is one shuffle", "R8G8B8A8", "B8G8R8X8", 1,
    KERNEL(SHUFFLE)},
   {"L8 to BGRA8 is one shuffle", "L8", "B8G8R8A8", 1, KERNEL(SHUFFLE)},
   {"BGRA8 to RGB8 is one shuffle", "B8G8R8A8", "R8G8B8", 1, KERNEL(SHUFFLE)},
   {"RGB565 to BGRA8 is one split", "B5G6R5", "B8G8R8A8", 1, KERNEL(SPLIT8)},
   {"floats to BGRA8 convert once", "R32G32B32A32", "B8G8R8A8", 2,
    KERNEL(CONVERT) | KERNEL(SHUFFLE), PX_FLOAT},
   {"indices to BGRA8 are one look-up",
    "N8",
    "B8G8R8A8",
    1,
    KERNEL(GATHER32),
    PX_UINT,
    {.transfer = {.index_shift = 1, .mapped = true}}},
   {"RGBA8 over BGRA8 stays in bytes",
    "R8G8B8A8",
    "B8G8R8A8",
    2,
    KERNEL(SHUFFLE) | KERNEL(OVER8),
    PX_UNORM,
    {.fragment = {.blend = true, .blend_rgb = OVER, .blend_alpha = OVER}}},
   {"a bitmap only masks a store",
    "N1",
    "B8G8R8A8",
    2,
    KERNEL(SHUFFLE) | KERNEL(MERGE),
    PX_UINT,
    {.data = PX_DATA_BITMAP}},
   {"stencil to bytes is one shuffle",
    "Z24S8",
    "S8",
    1,
    KERNEL(SHUFFLE),
    PX_UNORM,
    {.data = PX_DATA_STENCIL, .fragment.stencil_write_mask = 255}},
};

static void
check_short_plan(const struct short_plan *expected, enum px_tier tier)
{
   static struct px_request request = {.map_sizes = {256, 256, 256, 256}};
   struct px_key *key = &request.key;

   for (unsigned i = 0; i < 4 * 256; i++)
      request.map_entries[i / 256][i % 256] = px_random_between(0, 1);
   *key = expected->key;
   key->source = px_parse_layout(expected->source, expected->source_kind);
   key->target = px_parse_layout(
      expected->target, key->data == PX_DATA_STENCIL ? PX_UINT : PX_UNORM);
   key->source_samples = 1;
   key->transfer.clamp_color = true;
   key->fragment.color_write_mask = 15;

   struct px_plan *plan = px_request_plan(&request, tier, true);
   const unsigned steps = plan->step_count - plan->first_image_step;

   if (!steps || steps > expected->steps ||
       (plan->kernels_used & ~expected->kernels) ||
       plan->copies != (expected->kernels == KERNEL(COPY)) ||
       plan->paints != (key->data == PX_DATA_BITMAP)) {
      px_test_fail("the plan is not the short one");
      printf("# ");
      px_plan_print(plan, stdout);
      printf("\n");
   }
   free(plan);
}

static struct px_key
numbered_key(unsigned number)
{
   return (struct px_key){.transfer.index_offset = (int32_t)number};
}

static void
test_cache_is_bounded(void)
{
   static struct px_plan_cache cache;

   for (unsigned i = 0; i < 20 * PX_MAX_CACHED_PLANS; i++) {
      const struct px_key key = numbered_key(i);

      if (cache.count == PX_MAX_CACHED_PLANS)
         px_plan_cache_clear(&cache);

      struct px_plan **slot = px_plan_cache_find(&cache, &key);
      struct px_plan *plan = calloc(1, sizeof(*plan));
      if (!plan)
         abort();
      PX_CHECK(!*slot, "key %u was found before it was added", i);
      plan->key = key;
      px_plan_cache_add(&cache, slot, plan);

      const unsigned earlier = px_random_below(i + 1);
      const struct px_key wanted = numbered_key(earlier);
      const struct px_plan *found = *px_plan_cache_find(&cache, &wanted);
      if (earlier / PX_MAX_CACHED_PLANS == i / PX_MAX_CACHED_PLANS)
         PX_CHECK(found && px_keys_are_equal(&found->key, &wanted),
                  "key %u was lost", earlier);
      else
         PX_CHECK(!found, "key %u outlived a clearing", earlier);
      PX_CHECK(cache.count == i % PX_MAX_CACHED_PLANS + 1, "%u plans are kept",
               cache.count);
   }
   px_plan_cache_clear(&cache);
}

static void
test_maps_serials(void)
{
   static struct px_plan_cache cache;
   static float entries[PX_MAX_MAP_SIZE];
   static unsigned contents_of[4096];
   const struct px_maps maps = {{entries, entries, entries, entries},
                                {2, 2, 2, PX_MAX_MAP_SIZE}};

   for (unsigned i = 0; i < PX_COUNT_OF(contents_of) / 4; i++) {
      const unsigned contents = 1 + px_random_below(7);

      entries[PX_MAX_MAP_SIZE - 1] = (float)contents;

      const uint64_t serial = px_plan_cache_maps_serial(&cache, &maps);
      unsigned *known = &contents_of[serial % PX_COUNT_OF(contents_of)];
      PX_CHECK(!*known || *known == contents, "two maps share a serial");
      PX_CHECK(px_plan_cache_maps_serial(&cache, &maps) == serial,
               "the same maps got a new serial");
      *known = contents;
   }
}

static void
test_key_init_sets_every_byte(void)
{
   const struct px_layout layout = {0};
   const struct px_transfer transfer = {0};
   struct px_key keys[2];

   for (int i = 0; i < 2; i++) {
      memset(&keys[i], -i, sizeof(keys[i]));
      px_key_init(&keys[i], PX_DATA_COLOR, &layout, &transfer);
   }
   PX_CHECK(px_keys_are_equal(&keys[0], &keys[1]), "a member was left unset");
}

int
main(int argc, char **argv)
{
   px_test_init(argc, argv);
   for (size_t i = 0; i < PX_COUNT_OF(short_plans); i++) {
      if (!px_test_begin("%s", short_plans[i].sentence))
         continue;
      for (unsigned tier = 0; tier < PX_TIER_COUNT; tier++) {
         if (px_tier_is_available(tier))
            check_short_plan(&short_plans[i], tier);
      }
      px_test_end();
   }
   if (px_test_begin("the cache finds what it holds, and holds few")) {
      test_cache_is_bounded();
      px_test_end();
   }
   if (px_test_begin("only equal maps share a serial")) {
      test_maps_serials();
      px_test_end();
   }
   if (px_test_begin("a new key keeps nothing of its memory")) {
      test_key_init_sets_every_byte();
      px_test_end();
   }
   return px_test_finish();
}
