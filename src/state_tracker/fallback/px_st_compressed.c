/* SPDX-License-Identifier: MIT */

/* The fallback for compressed textures. The pipeline still unpacks, transfers
 * and packs; Mesa's codecs see only a plain RGBA slice.
 */

#include "state_tracker/base/px_st_client.h"
#include "state_tracker/fallback/px_st_fallback.h"
#include "state_tracker/fallback/px_st_fallback_note.h"

#include "state_tracker/st_cb_texture.h"

static void
compress(struct gl_context *ctx, struct gl_texture_image *image, int x, int y,
         int slice, GLenum type, const struct px_image *plain)
{
   const GLbitfield transfer = ctx->_ImageTransferState;

   ctx->_ImageTransferState = 0;
   st_TexSubImage(ctx, 2, image, x, y, slice, plain->rect.x1, plain->rect.y1, 1,
                  GL_RGBA, type, plain->data, &ctx->DefaultPacking);
   ctx->_ImageTransferState = transfer;
}

static void
decompress(struct gl_context *ctx, struct gl_texture_image *image, int x, int y,
           int slice, GLenum type, const struct px_image *plain)
{
   const struct gl_pixelstore_attrib store = ctx->Pack;

   ctx->Pack = ctx->DefaultPacking;
   st_GetTexSubImage(ctx, x, y, slice, plain->rect.x1, plain->rect.y1, 1,
                     GL_RGBA, type, plain->data, image);
   ctx->Pack = store;
}

bool
px_st_move_compressed(struct gl_context *ctx, struct gl_texture_image *image,
                      int x, int y, int slice, bool packs,
                      struct px_texel_request *whole, uint8_t **space)
{
   struct px_convert_request *request = &whole->convert;
   struct px_context *driver = ctx->px->driver;
   struct px_pixels *plain = packs ? &request->source : &request->target;
   const struct px_rect cells =
      packs ? request->target.image.rect : request->source.image.rect;
   struct px_layout_memo memo = {0};

   /* The codecs of unsigned formats work in bytes, but for EAC's decoder. */
   const GLenum type =
      _mesa_get_format_datatype(image->TexFormat) == GL_UNSIGNED_NORMALIZED &&
            (!packs || _mesa_get_format_max_bits(image->TexFormat) <= 8)
         ? GL_UNSIGNED_BYTE
         : GL_FLOAT;

   px_st_note_fallback(ctx, PX_FALLBACK_COMPRESSED_TEXTURE);
   plain->layout = *px_st_client_layout(&memo, GL_RGBA, type, false);
   plain->surface.resource = NULL;
   if (!*space)
      *space = calloc(px_rect_area_px(cells), plain->layout.pixel_B);
   if (!*space)
      return false;
   plain->image =
      px_st_listed_image(*space, cells.x1, cells.y1, plain->layout.pixel_B);

   if (packs)
      decompress(ctx, image, x, y, slice, type, &plain->image);
   const bool done = driver->move_texels(driver, whole);
   if (done && !packs)
      compress(ctx, image, x, y, slice, type, &plain->image);
   return done;
}
