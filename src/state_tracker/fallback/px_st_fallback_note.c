/* SPDX-License-Identifier: MIT */

#include "state_tracker/fallback/px_st_fallback_note.h"

#include "main/errors.h"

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
