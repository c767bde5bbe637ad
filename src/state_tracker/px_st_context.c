/* SPDX-License-Identifier: MIT */

#include "state_tracker/px_tracker.h"

#include "pipe/p_context.h"

bool
px_st_create(struct gl_context *ctx)
{
   if (!ctx->pipe->px)
      return true;

   ctx->px = calloc(1, sizeof(*ctx->px));
   if (ctx->px)
      ctx->px->driver = ctx->pipe->px;
   return ctx->px != NULL;
}

void
px_st_destroy(struct gl_context *ctx)
{
   if (ctx->px)
      px_st_fallback_destroy(ctx);
   free(ctx->px);
   ctx->px = NULL;
}
