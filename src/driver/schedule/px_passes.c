/* SPDX-License-Identifier: MIT */

#include "driver/schedule/px_passes.h"

#include "driver/base/px_options.h"
#include "util/format/u_format.h"
#include "util/u_framebuffer.h"

void
px_drop_plans(struct px_plans *plans)
{
   px_stats_forget_plans(&plans->stats);
   px_plan_cache_clear(&plans->cache);
   plans->last = NULL;
   plans->drops++;
}

void
px_reserve_plans(struct px_plans *plans, unsigned count)
{
   if (plans->cache.count + count > PX_MAX_CACHED_PLANS) {
      px_finish(plans->host);
      px_drop_plans(plans);
   }
}

static const struct px_plan *
get_plan(struct px_plans *plans, const struct px_key *key,
         const struct px_maps *maps)
{
   struct px_plan **slot = px_plan_cache_find(&plans->cache, key);
   if (*slot)
      return *slot;

   struct px_plan *plan =
      px_plan_create(key, maps, &plans->host->kernels,
                     !(px_debug_flags() & PX_DEBUG_NOSIMPLIFY));
   if (!plan)
      return NULL;

   px_plan_cache_add(&plans->cache, slot, plan);
   if (px_debug_flags() & PX_DEBUG_PLAN) {
      flockfile(stderr);
      fputs("pixelpipe: plan ", stderr);
      px_plan_print(plan, stderr);
      fputc('\n', stderr);
      funlockfile(stderr);
   }
   return plan;
}

const struct px_plan *
px_get_lone_plan(struct px_plans *plans, const struct px_key *key,
                 const struct px_maps *maps)
{
   if (!plans->last || !px_keys_are_equal(key, &plans->last->key)) {
      px_reserve_plans(plans, 1);
      plans->last = get_plan(plans, key, maps);
   }
   return plans->last;
}

/* The buffers that take a pass each, as bits. */
static unsigned
target_buffers(const struct px_host *host, enum px_data data)
{
   unsigned buffers = 0;

   if (!px_data_makes_fragments(data))
      return px_bound_surface(host, PX_ZS_BUFFER) ? 1u << PX_ZS_BUFFER : 0;

   /* Only a shader can give an integer buffer a value. */
   for (unsigned i = 0; i < host->bound.fb->nr_cbufs; i++) {
      const struct pipe_surface *surface = px_bound_surface(host, i);
      if (surface && !util_format_is_pure_integer(surface->format))
         buffers |= 1u << i;
   }
   return buffers ? buffers : 1u << PX_NO_BUFFER;
}

static bool
add_pass(struct px_plans *plans, struct px_setup *setup,
         const struct px_maps *maps, unsigned buffer, unsigned sample,
         bool is_last)
{
   struct px_key key = setup->call;

   px_complete_key(plans->host, buffer, sample, &key);
   if (!is_last) {
      key.fragment.depth_write = key.fragment.stencil_write_mask = 0;
      key.fragment.count = false;
   }

   const struct px_plan *plan = get_plan(plans, &key, maps);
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
px_plan_passes(struct px_plans *plans, struct px_setup *setup,
               const struct px_key *call, const struct px_maps *maps)
{
   const unsigned buffers = target_buffers(plans->host, call->data);
   const unsigned sample_count =
      util_framebuffer_get_num_samples(plans->host->bound.fb);
   unsigned samples = BITFIELD_MASK(sample_count);

   assert(sample_count <= PX_MAX_SAMPLES);
   if (px_data_makes_fragments(call->data))
      samples &= plans->host->bound.sample_mask;

   px_reserve_plans(plans, util_bitcount(buffers) * sample_count);
   setup->era = 0;
   setup->has_uniforms = false;
   setup->call = *call;
   setup->buffers = 0;
   setup->pass_count = 0;
   setup->fixed_planes[0].plane.data = setup->fixed_planes[1].plane.data = NULL;

   u_foreach_bit(sample, samples) {
      u_foreach_bit(buffer, buffers) {
         if (!add_pass(plans, setup, maps, buffer, sample,
                       !(buffers >> buffer >> 1)))
            return false;
      }
   }
   setup->era = px_plans_era(plans);
   return true;
}

void
px_update_uniforms(struct px_setup *setup, const struct px_output *output)
{
   for (unsigned i = 0; i < setup->pass_count; i++) {
      struct px_pass *pass = &setup->passes[i];
      if (pass->plan->uniform_count) {
         px_compute_uniforms(pass->plan, &output->raster, output->shading,
                             &pass->uniforms);
      }
   }
   setup->raster = output->raster;
   setup->has_uniforms = !output->shading;
}
