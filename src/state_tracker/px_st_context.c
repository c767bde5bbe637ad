/* SPDX-License-Identifier: MIT */

#include "state_tracker/base/px_st_client.h"
#include "state_tracker/fallback/px_st_fallback.h"
#include "state_tracker/index/px_st_index.h"

#include "pipe/p_context.h"

/* One block, which goes when the tracker is freed. */
struct parts {
   struct px_tracker tracker;
   struct px_st_client client;
   struct px_shading shading;
   struct px_st_index index;
};

bool
px_st_create(struct gl_context *ctx)
{
   if (!ctx->pipe->px)
      return true;

   struct parts *parts = calloc(1, sizeof(*parts));
   if (!parts)
      return false;

   parts->index = PX_ST_INITIAL_INDEX;
   parts->tracker = (struct px_tracker){ctx->pipe->px, &parts->client,
                                        &parts->shading, &parts->index};
   ctx->px = &parts->tracker;
   return true;
}

void
px_st_destroy(struct gl_context *ctx)
{
   if (ctx->px)
      px_st_fallback_destroy(ctx);
   free(ctx->px);
   ctx->px = NULL;
}
