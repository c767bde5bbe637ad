/* SPDX-License-Identifier: MIT */

/* The libFuzzer target. Bytes become a request to the pipeline, which runs in
 * guarded memory, and the reference judges it as the GL call that it stands
 * for.
 */

#include <stdlib.h>

#include "px_fuzz.h"
#include "px_ref_private.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size_B);

/* One aspect of a plane, as numbers. */
struct view {
   struct px_ref_surface surface;
   double numbers[2][PX_MAX_TEST_AREA_PX * PX_MAX_SAMPLES * 4];
};

static const enum px_ref_kind kinds[] = {
   [PX_UNORM] = PX_REF_UNORM, [PX_SNORM] = PX_REF_SNORM,
   [PX_UINT] = PX_REF_UINT,   [PX_SINT] = PX_REF_SINT,
   [PX_FLOAT] = PX_REF_FLOAT,
};

static double
stored_number(const struct px_test_plane *plane, const uint8_t *pixel,
              const struct px_field *field)
{
   const uint32_t bits = px_load_field(plane->layout, pixel, field);
   const struct px_ref_layout word = {
      .field_count = 1,
      .fields = {{'R', kinds[field->kind], .bits = field->size_b}},
      .element_B = 4,
      .store = &(struct px_ref_store){0},
   };

   return px_ref_load_field(&word, (const uint8_t *)&bits, 0, 0);
}

static void
view_channel(struct view *view, const struct px_test_plane *plane, int channel,
             const struct px_field *field)
{
   struct px_ref_surface *surface = &view->surface;
   const uint8_t *moments[] = {plane->before, plane->memory.buffer};

   if (field) {
      surface->format.kind = kinds[field->kind];
      surface->format.bits[channel] = field->size_b;
   }
   for (int i = 0; i < surface->width * surface->height * surface->samples;
        i++) {
      const int sample = i % surface->samples, pixel = i / surface->samples;
      const size_t sample_B = (size_t)sample * plane->image.sample_stride_B;

      for (int moment = 0; moment < 2; moment++) {
         const uint8_t *at =
            px_plane_pixel(plane, moments[moment] + sample_B,
                           pixel % surface->width, pixel / surface->width);

         view->numbers[moment][i * surface->channels + channel] =
            field ? stored_number(plane, at, field) : 0;
      }
   }
}

/* PX_RED stands for all of colour. Returns NULL if the plane lacks the aspect.
 */
static const struct px_ref_surface *
view_plane(struct view *view, const struct px_test_plane *plane,
           enum px_role aspect)
{
   bool present = false;

   view->surface = (struct px_ref_surface){
      .format.srgb = plane->layout->srgb,
      .width = plane->storage.width_px,
      .height = plane->storage.height_px,
      .samples = (int)plane->samples,
      .channels = aspect == PX_RED ? 4 : 1,
      .before = view->numbers[0],
      .after = view->numbers[1],
   };
   for (int c = 0; c < view->surface.channels; c++)
      present |= px_layout_find(plane->layout, aspect + c) != NULL;
   for (int c = 0; c < view->surface.channels && present; c++)
      view_channel(view, plane, c, px_layout_find(plane->layout, aspect + c));
   return present ? &view->surface : NULL;
}

static struct px_ref_framebuffer
view_framebuffer(struct view views[3], const struct px_test_plane *color,
                 const struct px_test_plane *zs)
{
   const struct px_ref_surface *surface = view_plane(&views[0], color, PX_RED);

   return (struct px_ref_framebuffer){
      .width = color->storage.width_px,
      .height = color->storage.height_px,
      .samples = (int)color->samples,
      .draw = {surface},
      .read = surface,
      .depth = view_plane(&views[1], zs, PX_DEPTH),
      .stencil = view_plane(&views[2], zs, PX_STENCIL),
      .has_float_color = surface && surface->format.kind == PX_REF_FLOAT,
   };
}

static bool
judge(const struct px_trial *trial, struct px_ref_verdict *verdict)
{
   static struct view draw_views[3], read_views[3];
   static struct px_ref_state state;
   const struct px_request *r = &trial->request;
   const struct px_test_plane *client =
      r->call == PX_CALL_READ ? &trial->target : &trial->source;
   struct px_ref_framebuffer draw = {0}, read = {0};
   struct px_ref_call call;

   if (r->key.data == PX_DATA_CONSTANT)
      return px_judge_constant(trial, verdict);
   if (px_key_filters(&r->key)) {
      return px_judge_filtered(
         trial, view_plane(read_views, &trial->source, PX_RED),
         view_plane(draw_views, &trial->target, PX_RED), verdict);
   }

   px_describe_call(r, client, &call, &state);
   if (r->call != PX_CALL_READ) {
      draw = view_framebuffer(
         draw_views, &trial->target,
         px_data_makes_fragments(r->key.data) ? &trial->zs : &trial->target);
   }
   if (r->call == PX_CALL_READ || r->call == PX_CALL_COPY)
      read = view_framebuffer(read_views, &trial->source, &trial->source);

   const struct px_ref_trial judged = {
      &state,
      &call,
      &draw,
      &read,
      {client->before, client->memory.buffer, client->size_B},
      PX_REF_ONE_STEP};
   return px_ref_judge(&judged, verdict);
}

/* The rest of a copy's first byte may make it a blit or a clear. */
static bool
choose_surface_call(struct px_request *r, uint8_t first_byte)
{
   const unsigned choice = first_byte / PX_CALL_COUNT;

   if (r->call != PX_CALL_COPY || choice % 4 == 0)
      return false;
   if (choice % 4 == 1 || r->key.data != PX_DATA_COLOR)
      px_make_constant(r);
   else
      px_make_filtered(r, choice / 4);
   return true;
}

/* Takes out what no single GL call on a plain framebuffer would ask for. */
static void
keep_to_gl(struct px_request *r)
{
   r->key.shaded = false;
   r->key.fragment.alpha_to_coverage = r->key.fragment.alpha_to_one = false;
   if (r->call == PX_CALL_DRAW || r->call == PX_CALL_BITMAP)
      r->source.top_first = false;

   /* Only a window's samples can be read, and those are unsigned or halves. */
   const struct px_field *stored = &r->key.source.fields[0];
   if (stored->kind == PX_SNORM || stored->size_b == 32)
      r->key.source_samples = 1;
}

static _Noreturn void
report(const struct px_trial *trial, const struct px_plan *plan,
       const char *fault)
{
   const struct px_request *r = &trial->request;
   const struct px_transfer *t = &r->key.transfer;

   fprintf(stderr, "%s\ncall %d, %dx%d at (%.9g, %.9g), zoom (%.9g, %.9g)\n",
           fault, r->call, r->source.width_px, r->source.height_px,
           r->placement.x.origin, r->placement.y.origin, r->placement.x.zoom,
           r->placement.y.zoom);
   for (int i = 0; i < 4 && t->scaled; i++)
      fprintf(stderr, "scale %.9g, bias %.9g\n", t->scale[i], t->bias[i]);
   px_plan_print(plan, stderr);
   fputc('\n', stderr);
   abort();
}

int
LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size_B)
{
   static struct px_trial trial;
   struct px_ref_verdict verdict;

   if (!trial.source.before)
      px_trial_init(&trial);
   px_request_from_bytes(&trial.request, bytes, size_B);
   if (!size_B || !choose_surface_call(&trial.request, bytes[0]))
      keep_to_gl(&trial.request);
   px_trial_fill(&trial);
   px_trial_reset(&trial, px_random_below(PX_GUARD_SIDE_COUNT));

   const enum px_tier tier = px_best_tier(px_random_below(PX_TIER_COUNT));
   struct px_plan *plan = px_request_plan(&trial.request, tier, true);
   const uint64_t fragments = px_trial_run(&trial, plan, trial.area);

   if (!px_trial_stayed_inside(&trial))
      report(&trial, plan, "a byte outside the area changed");
   if (!judge(&trial, &verdict))
      report(&trial, plan, verdict.fault);
   if (plan->key.fragment.count && (fragments < verdict.min_samples_passed ||
                                    fragments > verdict.max_samples_passed))
      report(&trial, plan, "the count of fragments is wrong");
   free(plan);
   return 0;
}
