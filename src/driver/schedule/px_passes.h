/* SPDX-License-Identifier: MIT */

/* Finds or makes the plans for a call. */

#ifndef PX_PASSES_H
#define PX_PASSES_H

#include "driver/base/px_stats.h"
#include "driver/llvmpipe/px_host.h"
#include "pipeline/bind/px_plan_cache.h"

#define PX_MAX_PASSES (PIPE_MAX_COLOR_BUFS * PX_MAX_SAMPLES)

struct px_plans {
   struct px_host *host;
   uint64_t drops; /* how often the cache was emptied */
   struct px_stats stats;
   const struct px_plan *last; /* that px_get_lone_plan() gave */
   struct px_plan_cache cache;
};

/* A plan has one colour target, so a call takes a pass for each sample of each
 * colour buffer. Only the last pass over a sample writes depth and stencil, and
 * so all of them see the same tests.
 */
struct px_pass {
   const struct px_plan *plan;
   uint8_t target; /* the number of a bound buffer */
   uint8_t sample;
   struct px_uniforms uniforms;
};

/* The passes for a kind of call, kept until it or the bound state changes. */
struct px_setup {
   uint64_t era;      /* the px_plans_era() that it holds for, or 0 */
   bool has_uniforms; /* for this raster state, without shading */
   uint16_t buffers;  /* a bit for each that a pass reads or writes */
   struct px_key call;
   struct px_raster raster;
   unsigned pass_count;
   struct px_pass passes[PX_MAX_PASSES];

   /* The one pass's target and depth buffer, where they need no mapping. */
   struct px_fixed_plane {
      struct px_plane plane;
      const bool *is_marked;
   } fixed_planes[2];
};

/* Never 0. It changes with the bound state, and when plans are dropped. */
static inline uint64_t
px_plans_era(const struct px_plans *plans)
{
   return plans->host->bound.changes + plans->drops;
}

/* No queued work may refer to them. */
void px_drop_plans(struct px_plans *plans);

/* Drops the plans now, unless that many more will fit. */
void px_reserve_plans(struct px_plans *plans, unsigned count);

/* These two may drop all the plans that were got before, if none are reserved.
 */
const struct px_plan *px_get_lone_plan(struct px_plans *plans,
                                       const struct px_key *key,
                                       const struct px_maps *maps);
bool px_plan_passes(struct px_plans *plans, struct px_setup *setup,
                    const struct px_key *call, const struct px_maps *maps);

static inline bool
px_uniforms_hold(const struct px_setup *setup, const struct px_output *output)
{
   const void *last = &setup->raster;

   /* As bits, so that NaN equals itself. */
   return setup->has_uniforms &&
          !memcmp(last, (const void *)&output->raster, sizeof(output->raster));
}

void px_update_uniforms(struct px_setup *setup, const struct px_output *output);

/* px_keys.c: completes a key from the bound state, for one sample of one bound
 * buffer.
 */
void px_complete_key(const struct px_host *host, unsigned buffer,
                     unsigned sample, struct px_key *key);

#endif
