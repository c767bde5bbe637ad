/* SPDX-License-Identifier: MIT */

/* Pixel calls in llvmpipe's queries. */

#include "driver/llvmpipe/px_seam.h"

#include "lp_query.h"

#define OCCLUSION_QUERIES                                                      \
   (1u << PIPE_QUERY_OCCLUSION_COUNTER |                                       \
    1u << PIPE_QUERY_OCCLUSION_PREDICATE |                                     \
    1u << PIPE_QUERY_OCCLUSION_PREDICATE_CONSERVATIVE)

bool
px_render_condition_holds(struct px_host *host)
{
   return llvmpipe_check_render_cond(host->seam->lp);
}

/* No thread is counting now, so the first one's total can be added to. */
static void
add_to_totals(struct px_host *host, unsigned types, uint64_t count)
{
   const struct lp_setup_context *setup = host->seam->lp->setup;

   for (unsigned i = 0; i < setup->active_binned_queries; i++) {
      struct llvmpipe_query *query = setup->active_queries[i];

      if (types >> query->type & 1)
         query->end[0] += count;
   }
}

void
px_add_to_queries(struct px_host *host, uint64_t fragments)
{
   add_to_totals(host, OCCLUSION_QUERIES, fragments);
}

static void
count_on_tile(struct lp_rasterizer_task *task, const void *fragments)
{
   task->thread_data.ps_invocations += *(const uint64_t *)fragments;
}

/* A query is open on every tile, so any one may count for them all. */
static bool
count_in_scene(struct px_host *host, uint64_t fragments)
{
   uint64_t *count = px_scene_alloc(host, sizeof(*count));

   if (!count)
      return false;

   const union lp_rast_cmd_arg call = {.call = {count_on_tile, count}};
   *count = fragments;
   return lp_scene_bin_command(host->seam->lp->setup->scene, 0, 0,
                               LP_RAST_OP_CALL, call);
}

void
px_count_invocations(struct px_host *host, uint64_t fragments)
{
   if (px_is_pending(host, 0)) {
      if (count_in_scene(host, fragments))
         return;
      px_finish(host);
   }
   add_to_totals(host, 1u << PIPE_QUERY_PIPELINE_STATISTICS, fragments);
}
