/* SPDX-License-Identifier: MIT */

/* glClear of a buffer of colour indices. */

#include "state_tracker/base/px_st_client.h"
#include "state_tracker/px_st_state.h"

#include "main/errors.h"

/* A mask of single bits is beyond Gallium's clear, so this draws one index,
 * zoomed over the whole buffer.
 */
void
px_st_clear_indices(struct gl_context *ctx)
{
   uint8_t index = (uint8_t)ctx->Color.ClearIndex;
   struct px_draw draw = {
      .source.layout = {1, .field_count = 1,
                        .fields = {{0, 8, PX_UINT, PX_INDEX}}},
      .source.image = px_st_listed_image(&index, 1, 1, 1),
   };

   px_st_prepare_output(ctx, PX_DATA_COLOR, &draw.output);
   draw.output.index.indexing = PX_INDEX_CLEAR;
   draw.output.index.logic_truth = PX_LOGIC_COPY;
   draw.output.placement = (struct px_placement){{0, ctx->DrawBuffer->Width},
                                                 {0, ctx->DrawBuffer->Height}};
   if (!ctx->px->driver->draw_pixels(ctx->px->driver, &draw))
      _mesa_error(ctx, GL_OUT_OF_MEMORY, "glClear");
}
