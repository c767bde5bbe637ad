/* SPDX-License-Identifier: MIT */

/* The fallback for compressed textures. The pipeline still unpacks, transfers
 * and packs; Mesa's codecs see only a plain slice.
 */

#include "state_tracker/base/px_st_client.h"
#include "state_tracker/fallback/px_st_fallback.h"
#include "state_tracker/fallback/px_st_fallback_note.h"
#include "state_tracker/fallback/px_st_s3tc.h"

#include "state_tracker/st_cb_texture.h"
#include "util/format/u_format.h"

static void
compress(struct gl_context *ctx, struct gl_texture_image *image, int x, int y,
         int slice, GLenum format, GLenum type, const struct px_image *plain)
{
   const GLbitfield transfer = ctx->_ImageTransferState;

   ctx->_ImageTransferState = 0;
   st_TexSubImage(ctx, 2, image, x, y, slice, plain->rect.x1, plain->rect.y1, 1,
                  format, type, plain->data, &ctx->DefaultPacking);
   ctx->_ImageTransferState = transfer;
}

/* These decoders give RGBA bytes themselves. Mesa's download would take each
 * texel through four floats.
 */
static bool
decodes_to_bytes(const struct gl_texture_image *image, GLenum type)
{
   const enum util_format_layout layout =
      util_format_description(image->TexFormat)->layout;

   return type == GL_UNSIGNED_BYTE &&
          (layout == UTIL_FORMAT_LAYOUT_S3TC ||
           layout == UTIL_FORMAT_LAYOUT_RGTC ||
           layout == UTIL_FORMAT_LAYOUT_BPTC) &&
          image->_BaseFormat != GL_LUMINANCE &&
          image->_BaseFormat != GL_LUMINANCE_ALPHA &&
          image->_BaseFormat == _mesa_get_format_base_format(image->TexFormat);
}

static bool
decode_to_bytes(struct gl_context *ctx, struct gl_texture_image *image, int x,
                int y, int slice, const struct px_image *plain)
{
   const enum pipe_format format = util_format_linear(image->TexFormat);
   const int width = plain->rect.x1, height = plain->rect.y1;
   GLubyte *blocks;
   GLint stride_B;

   st_MapTextureImage(ctx, image, slice, x, y, width, height, GL_MAP_READ_BIT,
                      &blocks, &stride_B);
   if (!blocks)
      return false;
   if (util_format_is_s3tc(format))
      px_st_decode_s3tc(format, plain->data, blocks, stride_B, width, height);
   else
      util_format_unpack_rgba_8unorm_rect(format, plain->data, plain->stride_B,
                                          blocks, stride_B, width, height);
   st_UnmapTextureImage(ctx, image, slice);
   return true;
}

/* What an encoder would otherwise make of RGBA first. */
static GLenum
encoded_format(const struct gl_texture_image *image)
{
   return image->_BaseFormat == GL_RED || image->_BaseFormat == GL_RG
             ? image->_BaseFormat
             : GL_RGBA;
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
   const GLenum format = packs ? GL_RGBA : encoded_format(image);

   px_st_note_fallback(ctx, PX_FALLBACK_COMPRESSED_TEXTURE);
   plain->layout = *px_st_client_layout(&memo, format, type, false);
   plain->surface.resource = NULL;
   if (!*space)
      *space = calloc(px_rect_area_px(cells), plain->layout.pixel_B);
   if (!*space)
      return false;
   plain->image =
      px_st_listed_image(*space, cells.x1, cells.y1, plain->layout.pixel_B);

   if (packs && !decodes_to_bytes(image, type))
      decompress(ctx, image, x, y, slice, type, &plain->image);
   else if (packs && !decode_to_bytes(ctx, image, x, y, slice, &plain->image))
      return false;

   const bool done = driver->move_texels(driver, whole);
   if (done && !packs)
      compress(ctx, image, x, y, slice, format, type, &plain->image);
   return done;
}
