/* SPDX-License-Identifier: MIT */

/* The GL state that several pixel calls share, as parts of a request. */

#ifndef PX_ST_STATE_H
#define PX_ST_STATE_H

#include "state_tracker/base/px_tracker.h"

/* What an image of this format holds, where it makes no fragments. */
enum px_data px_st_stored_data(GLenum format);

/* A bit for each of R, G, B and A that reading this base format gives. */
unsigned px_st_base_channels(GLenum base_format);

/* The transfer modes that bear on this data, which may be colour indices. */
void px_st_conversion(const struct gl_context *ctx, enum px_data data,
                      bool indexed, struct px_conversion *conversion);

/* Validating the framebuffer also marks a front buffer as drawn to. */
#define PX_ST_OUTPUT_STATE                                                     \
   (ST_NEW_FB_STATE | ST_NEW_BLEND | ST_NEW_BLEND_COLOR | ST_NEW_DSA |         \
    ST_NEW_SAMPLE_STATE)

/* Whether fixed function may change a fragment's colour. */
static inline bool
px_st_may_shade(const struct gl_context *ctx)
{
   return ctx->Texture._MaxEnabledTexImageUnit >= 0 || ctx->Fog.Enabled ||
          ctx->Fog.ColorSumEnabled ||
          ctx->VertexProgram._VPMode == VP_MODE_SHADER ||
          ctx->Light.Model.ColorControl == GL_SEPARATE_SPECULAR_COLOR;
}

static inline struct px_rect
px_st_scissor_rect(const struct gl_context *ctx)
{
   const struct gl_scissor_rect *box = &ctx->Scissor.ScissorArray[0];

   if (!(ctx->Scissor.EnableFlags & 1))
      return (struct px_rect){0, 0, INT32_MAX, INT32_MAX};
   return (struct px_rect){
      box->X, box->Y, (int32_t)MIN2((int64_t)box->X + box->Width, INT32_MAX),
      (int32_t)MIN2((int64_t)box->Y + box->Height, INT32_MAX)};
}

/* Validates the Gallium state that pixel calls obey, and fills in the rest, but
 * for the placement. Returns whether a user's program must shade the fragments.
 */
bool px_st_prepare_output(struct gl_context *ctx, enum px_data data,
                          struct px_output *output);

/* What the scissor and the framebuffer leave of a rectangle, with its rows as
 * they are in memory.
 */
struct px_rect px_st_scissored_in_memory(const struct gl_context *ctx,
                                         const struct gl_framebuffer *fb,
                                         struct px_rect rect);

/* A buffer with its rows as in memory, as sRGB only under FRAMEBUFFER_SRGB. */
struct px_surface px_st_drawn_surface(const struct gl_context *ctx,
                                      const struct gl_renderbuffer *rb);

/* A rectangle of one of the read framebuffer's buffers, if that exists. */
bool px_st_buffer_source(const struct gl_context *ctx,
                         const struct gl_renderbuffer *rb, GLint x, GLint y,
                         GLsizei width, GLsizei height,
                         struct px_pixels *source);

/* The same, of the buffer that holds this data. */
bool px_st_read_source(struct gl_context *ctx, enum px_data data, GLint x,
                       GLint y, GLsizei width, GLsizei height,
                       struct px_pixels *source);

#endif
