/* SPDX-License-Identifier: MIT */

/* However a request is planned and run, it gives the bytes that the naive plan
 * gives with the scalar kernels, and touches no others.
 */

#include <stdlib.h>

#include "pipeline/tests/trial.h"
#include "pixelpipe/fpu.h"

#define RANDOM_REQUESTS 1500

static struct px_trial trial;
static struct px_request *const request = &trial.request;
static uint64_t kept_fragments;
static unsigned case_count;

/* A negative `client` leaves it to chance. */
static void
make_request(enum px_call call, int client)
{
   uint8_t bytes[PX_REQUEST_B];
   uint64_t next_seed;

   px_random_bytes(bytes, sizeof(bytes));
   px_random_bytes(&next_seed, sizeof(next_seed));
   bytes[0] = call;
   if (client >= 0)
      memcpy(bytes + 1, &(uint16_t){client}, 2);
   px_request_from_bytes(request, bytes, sizeof(bytes));
   px_random_seed(next_seed);
   case_count++;
}

static struct px_plan *
describe_plan(enum px_tier tier, bool simplify)
{
   const struct px_placement *at = &request->placement;
   char text[400] = "";

   px_test_describe("planning for %s %s", request->client->format,
                    request->client->type);

   struct px_plan *plan = px_request_plan(request, tier, simplify);
   FILE *file = fmemopen(text, sizeof(text) - 1, "w");

   if (file) {
      px_plan_print(plan, file);
      fclose(file);
   }
   px_test_describe("%dx%d at (%g, %g), zoom (%g, %g), %s",
                    request->source.width_px, request->source.height_px,
                    at->x.origin, at->y.origin, at->x.zoom, at->y.zoom, text);
   return plan;
}

static void
keep_naive_result(void)
{
   struct px_plan *plan = describe_plan(PX_TIER_SCALAR, false);

   px_trial_reset(&trial, PX_GUARD_AFTER);
   kept_fragments = px_trial_run(&trial, plan, trial.area);
   PX_CHECK(px_trial_stayed_inside(&trial), "a byte outside the area changed");
   memcpy(trial.target.kept, trial.target.memory.buffer, trial.target.size_B);
   memcpy(trial.zs.kept, trial.zs.memory.buffer, trial.zs.size_B);
   free(plan);
}

static bool
is_nan(const struct px_field *field, uint32_t bits)
{
   const unsigned size_b = field->size_b - (field->size_b >= 16);
   const unsigned exponent_b = field->size_b == 32 ? 8 : 5;

   return field->kind == PX_FLOAT &&
          (bits & ((1u << size_b) - 1)) > ((1u << exponent_b) - 1)
                                             << (size_b - exponent_b);
}

/* Which NaN results is not settled. */
static void
compare_plane(const struct px_test_plane *plane)
{
   const struct px_layout *layout = plane->layout;
   const int32_t width_px = plane->storage.width_px;

   if (!memcmp(plane->kept, plane->memory.buffer, plane->size_B))
      return;
   PX_CHECK(layout->pixel_B, "the bits differ");

   for (int32_t i = 0; i < width_px * plane->storage.height_px; i++) {
      const int32_t x = i % width_px, y = i / width_px;

      for (unsigned j = 0; j < layout->field_count && layout->pixel_B; j++) {
         const struct px_field *field = &layout->fields[j];
         const uint32_t got = px_load_field(
            layout, px_plane_pixel(plane, plane->memory.buffer, x, y), field);
         const uint32_t kept = px_load_field(
            layout, px_plane_pixel(plane, plane->kept, x, y), field);

         PX_CHECK(got == kept || (is_nan(field, got) && is_nan(field, kept)),
                  "field %u of (%d, %d) is %#x, but the naive plan gave %#x", j,
                  x, y, got, kept);
      }
   }
}

static void
check_result(uint64_t fragments)
{
   PX_CHECK(px_trial_stayed_inside(&trial), "a byte outside the area changed");
   PX_CHECK(fragments == kept_fragments, "%u fragments counted, not %u",
            (unsigned)fragments, (unsigned)kept_fragments);
   compare_plane(&trial.target);
   compare_plane(&trial.zs);
}

static uint64_t
run_in_quarters(const struct px_plan *plan)
{
   const struct px_rect a = trial.area;
   const int32_t x = a.x0 + (int32_t)px_random_below(a.x1 - a.x0 + 1);
   const int32_t y = a.y0 + (int32_t)px_random_below(a.y1 - a.y0 + 1);

   return px_trial_run(&trial, plan, (struct px_rect){x, y, a.x1, a.y1}) +
          px_trial_run(&trial, plan, (struct px_rect){a.x0, a.y0, x, y}) +
          px_trial_run(&trial, plan, (struct px_rect){x, a.y0, a.x1, y}) +
          px_trial_run(&trial, plan, (struct px_rect){a.x0, y, x, a.y1});
}

static void
check_tier(enum px_tier tier, bool simplify)
{
   struct px_plan *plan = describe_plan(tier, simplify);

   for (unsigned side = 0; side < PX_GUARD_SIDE_COUNT; side++) {
      const bool cut =
         side == PX_GUARD_NEITHER && !px_rect_is_empty(trial.area);

      px_trial_reset(&trial, side);
      check_result(cut ? run_in_quarters(plan)
                       : px_trial_run(&trial, plan, trial.area));
   }
   free(plan);
}

static void
check_all_tiers(void)
{
   px_trial_fill(&trial);
   keep_naive_result();
   for (unsigned tier = 0; tier < PX_TIER_COUNT; tier++) {
      if (!px_tier_is_available(tier))
         continue;
      check_tier(tier, true);
      if (!px_random_below(4))
         check_tier(tier, false);
   }
}

/* Both images are used whole, so that their ends meet the guard pages. */
static void
test_every_layout(enum px_call call)
{
   for (size_t i = 0; i < 2 * px_client_layout_count(); i++) {
      make_request(call, (int)i / 2);
      request->target.width_px = request->source.width_px;
      request->target.height_px = request->source.height_px;
      request->scissor = (struct px_rect){0, 0, request->target.width_px,
                                          request->target.height_px};
      request->placement = (struct px_placement){{0, 1}, {0, 1}};
      request->key.zoomed = false;
      check_all_tiers();
   }
}

static void
test_random_requests(enum px_call call)
{
   unsigned visible = 0;

   for (unsigned i = 0; i < RANDOM_REQUESTS && !px_test_has_failed(); i++) {
      make_request(call, -1);
      check_all_tiers();
      visible += !px_rect_is_empty(trial.area);
   }
   PX_CHECK(visible > RANDOM_REQUESTS / 2, "only %u were visible", visible);
}

/* Large enough to be turned over, fetched ahead and routed. */
static void
test_large_requests(enum px_call call)
{
   static const double zooms[] = {1, 1, -1, 1.5, -1.25, 0.75, 0.5, -0.33, 0.2};

   for (unsigned i = 0; i < RANDOM_REQUESTS / 20 && !px_test_has_failed();
        i++) {
      const int32_t width_px = 260 + (int32_t)px_random_below(40),
                    height_px = 36;

      make_request(call, -1);

      const double zoom =
         call == PX_CALL_DRAW || call == PX_CALL_COPY ? PX_RANDOM_OF(zooms) : 1;
      const bool flips = px_random_bool();
      request->source.width_px = request->target.width_px = width_px;
      request->source.height_px = request->target.height_px = height_px;
      request->scissor = (struct px_rect){0, 0, width_px, height_px};
      request->placement =
         (struct px_placement){{zoom < 0 ? width_px : 0, zoom},
                               {flips ? height_px : 0, flips ? -1 : 1}};
      request->key.zoomed = px_placement_is_zoomed(&request->placement);
      check_all_tiers();
   }
}

/* A copy of colours, as a linear blit, a mipmap or a filtered rectangle is. */
static void
make_filtered_request(void)
{
   struct px_key *key = &request->key;

   do {
      make_request(PX_CALL_COPY, -1);
   } while (key->data != PX_DATA_COLOR);

   if (px_random_bool()) {
      key->transfer = (struct px_transfer){0};
      key->target = px_random_bool() ? key->source : key->target;
   }
   if (px_random_bool()) {
      request->placement = (struct px_placement){
         {-0.5 * px_random_below(3), 0.5},
         px_random_bool()
            ? (struct px_axis){0, 0.5}
            : (struct px_axis){request->source.height_px / 2.0, -0.5}};
      request->scissor.x1 =
         request->source.width_px / 2 - 1 < request->scissor.x1
            ? request->source.width_px / 2 - 1
            : request->scissor.x1;
   }
   if (!key->zs.pixel_B && !px_random_below(4))
      key->source_samples = 2;

   const struct px_rect cells = {0, 0, request->source.width_px,
                                 request->source.height_px};
   key->zoomed = px_linear_zooming(
      &request->placement, cells,
      px_placed_area(&request->placement, cells, request->scissor));
   if (!px_key_filters(key))
      key->zoomed = PX_LINEAR;
}

static void
test_filters(void)
{
   unsigned halved = 0;

   for (unsigned i = 0; i < RANDOM_REQUESTS && !px_test_has_failed(); i++) {
      make_filtered_request();
      check_all_tiers();
      halved +=
         request->key.zoomed == PX_HALVED && !px_rect_is_empty(trial.area);
   }
   PX_CHECK(halved > RANDOM_REQUESTS / 10, "only %u were halved", halved);
}

static void
test_constants(void)
{
   for (unsigned i = 0; i < RANDOM_REQUESTS && !px_test_has_failed(); i++) {
      make_request(PX_CALL_COPY, -1);

      const struct px_key drawn = request->key;
      request->key = (struct px_key){
         .fragment.color_write_mask = drawn.fragment.color_write_mask,
         .fragment.depth_write = drawn.fragment.depth_write,
         .fragment.stencil_write_mask = drawn.fragment.stencil_write_mask,
         .target = drawn.target.pixel_B ? drawn.target : drawn.source,
         .data = PX_DATA_CONSTANT,
         .source_samples = 1,
      };
      check_all_tiers();
   }
}

static enum px_tier
best_tier(void)
{
   return px_best_tier(PX_TIER_COUNT - 1);
}

static int32_t
random_motion(int32_t size_px)
{
   const int32_t reach = px_random_bool() ? 1 + size_px / 2 : 3;
   return px_random_bool() ? 0
                           : (int32_t)px_random_below(2 * reach + 1) - reach;
}

static void
check_copy_in_place(void)
{
   const int32_t dx = random_motion(request->target.width_px);
   const int32_t dy = random_motion(request->target.height_px);

   request->key.source = request->key.target;
   request->key.source_samples = 1;
   request->key.zoomed = false;
   request->source = request->target;
   request->placement = (struct px_placement){{dx, 1}, {dy, 1}};
   px_trial_fill(&trial);
   memcpy(trial.source.before, trial.target.before, trial.target.size_B);
   keep_naive_result();
   px_trial_reset(&trial, px_random_below(PX_GUARD_SIDE_COUNT));

   struct px_plan *plan = describe_plan(best_tier(), true);
   struct px_job job = px_trial_job(&trial, plan);
   const struct px_targets targets = {trial.target.image, trial.zs.image};
   struct px_tally tally = {0};

   job.source = trial.target.image;
   if (!px_rect_is_empty(trial.area))
      px_run_in_place(&job, &targets, trial.area, dx, dy, &tally);
   check_result(tally.fragments);
   free(plan);
}

static void
test_copies_in_place(void)
{
   for (unsigned i = 0; i < RANDOM_REQUESTS && !px_test_has_failed(); i++) {
      make_request(PX_CALL_COPY, -1);
      if (request->key.target.field_count &&
          (request->key.data == PX_DATA_COLOR ||
           !px_data_makes_fragments(request->key.data)))
         check_copy_in_place();
   }
}

/* Each direction of rounding, and denormals flushed. Traps are left off:
 * placement runs in the caller's mode, and a compiler may convert
 * speculatively.
 */
#if defined(__x86_64__)
static const uint64_t fpu_modes[] = {0x3f80, 0x5f80, 0x7f80, 0x9fc0};
#else
static const uint64_t fpu_modes[] = {1 << 22, 2 << 22, 3 << 22, 1 << 24};
#endif

static void
test_fpu_modes(void)
{
   for (unsigned i = 0; i < RANDOM_REQUESTS && !px_test_has_failed(); i++) {
      const uint64_t mode = PX_RANDOM_OF(fpu_modes);

      make_request(i % PX_CALL_COUNT, -1);
      px_trial_fill(&trial);
      keep_naive_result();
      free(describe_plan(best_tier(), true));
      px_trial_reset(&trial, PX_GUARD_NEITHER);

      px_fpu_set(mode);
      struct px_plan *plan = px_request_plan(request, best_tier(), true);
      const uint64_t fragments = px_trial_run(&trial, plan, trial.area);
      const uint64_t left = px_fpu_get() & PX_FPU_MODE_BITS;
      px_fpu_set(PX_FPU_DEFAULT);

      PX_CHECK(left == mode, "mode %#x became %#x", (unsigned)mode,
               (unsigned)left);
      check_result(fragments);
      free(plan);
   }
}

int
main(int argc, char **argv)
{
   static const char *const calls[] = {"draws", "reads", "copies", "bitmaps"};

   px_test_init(argc, argv);
   px_trial_init(&trial);

   for (unsigned call = 0; call < PX_CALL_COUNT; call++) {
      if (call <= PX_CALL_READ &&
          px_test_begin("%s of every layout stay inside their images",
                        calls[call])) {
         test_every_layout(call);
         px_test_end();
      }
      if (px_test_begin("%s agree on every tier, simplified or cut",
                        calls[call])) {
         test_random_requests(call);
         px_test_end();
      }
      if (px_test_begin("large %s agree too", calls[call])) {
         test_large_requests(call);
         px_test_end();
      }
   }
   if (px_test_begin("filters agree on every tier, simplified or cut")) {
      test_filters();
      px_test_end();
   }
   if (px_test_begin("constants agree on every tier, simplified or cut")) {
      test_constants();
      px_test_end();
   }
   if (px_test_begin("a copy in place equals a copy from a snapshot")) {
      test_copies_in_place();
      px_test_end();
   }
   if (px_test_begin("floating-point modes neither matter nor change")) {
      test_fpu_modes();
      px_test_end();
   }

   printf("# %u requests, %zu client layouts\n", case_count,
          px_client_layout_count());
   px_trial_finish(&trial);
   return px_test_finish();
}
