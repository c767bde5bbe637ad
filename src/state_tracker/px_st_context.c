/* SPDX-License-Identifier: MIT */

#include "state_tracker/px_tracker.h"

#include "main/errors.h"
#include "pipe/p_context.h"

bool
px_st_create(struct gl_context *ctx)
{
   if (!ctx->pipe->px)
      return true;

   ctx->px = calloc(1, sizeof(*ctx->px));
   if (ctx->px) {
      ctx->px->driver = ctx->pipe->px;
      ctx->px->raster_index = 1;
   }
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

void
px_st_note_fallback(struct gl_context *ctx, enum px_fallback reason)
{
   static GLuint ids[PX_FALLBACK_COUNT];
   const char *words = ctx->px->driver->note_fallback(ctx->px->driver, reason);

   /* There is no debug state until something asks for messages. */
   if (ctx->Debug) {
      _mesa_gl_debugf(ctx, &ids[reason], MESA_DEBUG_SOURCE_API,
                      MESA_DEBUG_TYPE_PERFORMANCE, MESA_DEBUG_SEVERITY_MEDIUM,
                      "pixelpipe: fallback to llvmpipe: %s", words);
   }
}
