/* SPDX-License-Identifier: MIT */

/* Finds or makes the plans for a call. */

#include "driver/px_driver.h"

#include "util/format/u_format.h"
#include "util/u_framebuffer.h"

void
px_reserve_plans(struct px_driver *d, unsigned count)
{
   if (d->plans.count + count <= PX_MAX_CACHED_PLANS)
      return;

   /* Queued work refers to plans. */
   px_finish(d);
   px_stats_forget_plans(d);
   px_plan_cache_clear(&d->plans);
   d->images.valid = d->bitmaps.valid = false;
   d->last_conversion = NULL;
}

const struct px_plan *
px_get_plan(struct px_driver *d, const struct px_key *key,
            const struct px_maps *maps)
{
   struct px_plan **slot = px_plan_cache_find(&d->plans, key);
   if (*slot)
      return *slot;

   struct px_plan *plan =
      px_plan_create(key, maps, &d->kernels, !(d->debug & PX_DEBUG_NOSIMPLIFY));
   if (!plan)
      return NULL;

   px_plan_cache_add(&d->plans, slot, plan);
   if (d->debug & PX_DEBUG_PLAN) {
      flockfile(stderr);
      fputs("pixelpipe: plan ", stderr);
      px_plan_print(plan, stderr);
      fputc('\n', stderr);
      funlockfile(stderr);
   }
   return plan;
}

/* The buffers that take a pass each, as bits. */
static unsigned
target_buffers(const struct px_driver *d, enum px_data data)
{
   unsigned buffers = 0;

   if (!px_data_makes_fragments(data))
      return px_bound_surface(d, PX_ZS_BUFFER) ? 1u << PX_ZS_BUFFER : 0;

   /* Only a shader can give an integer buffer a value. */
   for (unsigned i = 0; i < d->lp->framebuffer.nr_cbufs; i++) {
      const struct pipe_surface *surface = px_bound_surface(d, i);
      if (surface && !util_format_is_pure_integer(surface->format))
         buffers |= 1u << i;
   }
   return buffers ? buffers : 1u << PX_NO_BUFFER;
}

static bool
add_pass(struct px_driver *d, struct px_setup *setup,
         const struct px_maps *maps, unsigned buffer, unsigned sample,
         bool is_last)
{
   struct px_key key = setup->call;

   px_complete_key(d, buffer, sample, &key);
   if (!is_last) {
      key.fragment.depth_write = key.fragment.stencil_write_mask = 0;
      key.fragment.count = false;
   }

   const struct px_plan *plan = px_get_plan(d, &key, maps);
   if (!plan)
      return false;

   setup->passes[setup->pass_count++] = (struct px_pass){plan, buffer, sample};
   if (plan->target.reads || plan->target.writes)
      setup->buffers |= 1u << buffer;
   if (plan->zs.reads || plan->zs.writes)
      setup->buffers |= 1u << PX_ZS_BUFFER;
   return true;
}

bool
px_plan_passes(struct px_driver *d, struct px_setup *setup,
               const struct px_key *call, const struct px_maps *maps)
{
   const unsigned buffers = target_buffers(d, call->data);
   const unsigned sample_count =
      util_framebuffer_get_num_samples(&d->lp->framebuffer);
   unsigned samples = BITFIELD_MASK(sample_count);

   assert(sample_count <= PX_MAX_SAMPLES);
   if (px_data_makes_fragments(call->data))
      samples &= d->lp->sample_mask;

   px_reserve_plans(d, util_bitcount(buffers) * sample_count);
   setup->valid = setup->has_uniforms = false;
   setup->call = *call;
   setup->buffers = 0;
   setup->pass_count = 0;
   setup->fixed_planes[0].data = setup->fixed_planes[1].data = NULL;

   u_foreach_bit(sample, samples) {
      u_foreach_bit(buffer, buffers) {
         if (!add_pass(d, setup, maps, buffer, sample,
                       !(buffers >> buffer >> 1)))
            return false;
      }
   }
   setup->valid = true;
   return true;
}
