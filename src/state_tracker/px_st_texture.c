/* SPDX-License-Identifier: MIT */

/* glTexImage, glTexSubImage, glCopyTexImage, glCopyTexSubImage and
 * glGetTexImage, in all their forms.
 */

#include "state_tracker/base/px_st_client.h"
#include "state_tracker/base/px_st_storage.h"
#include "state_tracker/fallback/px_st_fallback.h"
#include "state_tracker/index/px_st_index.h"
#include "state_tracker/px_st_state.h"

#include "main/errors.h"
#include "main/glformats.h"
#include "main/texobj.h"
#include "util/format/u_format.h"

/* The targets whose client images obey IMAGE_HEIGHT and SKIP_IMAGES. */
static bool
has_depth(GLenum target)
{
   return target == GL_TEXTURE_3D || target == GL_TEXTURE_2D_ARRAY ||
          target == GL_TEXTURE_CUBE_MAP || target == GL_TEXTURE_CUBE_MAP_ARRAY;
}

static struct px_client_image
client_image(const struct px_texture_call *call,
             const struct gl_pixelstore_attrib *store, bool is_volume)
{
   return (struct px_client_image){
      .call = call->name,
      .store = store,
      .width = call->width,
      .height = call->height,
      .depth = is_volume ? call->depth : 0,
      .type = call->type,
      .pointer = call->pixels,
      .size_B = INT_MAX,
   };
}

static const struct px_layout *
client_layout(struct gl_context *ctx, const struct px_texture_call *call,
              bool packs)
{
   const struct px_layout *layout =
      packs ? px_st_pack_layout(ctx, call->format, call->type)
            : px_st_unpack_layout(ctx, call->format, call->type);

   if (layout && !(packs && call->format == GL_COLOR_INDEX))
      return layout;
   _mesa_error(ctx, GL_INVALID_ENUM, "%s(format)", call->name);
   return NULL;
}

bool
px_st_accepts_upload(struct gl_context *ctx, const struct px_texture_call *call,
                     unsigned dimensions, unsigned internal_format)
{
   const struct px_layout *layout = client_layout(ctx, call, false);
   const struct px_client_image client =
      client_image(call, &ctx->Unpack, dimensions == 3);

   if (!layout)
      return false;
   if (call->format == GL_COLOR_INDEX &&
       _mesa_is_stencil_format(internal_format)) {
      _mesa_error(ctx, GL_INVALID_OPERATION, "%s(format mismatch)", call->name);
      return false;
   }
   return call->width <= 0 || call->height <= 0 || call->depth <= 0 ||
          (!call->pixels && !ctx->Unpack.BufferObj) ||
          px_st_check_image(ctx, &client, layout->pixel_B);
}

bool
px_st_accepts_download(struct gl_context *ctx,
                       const struct px_texture_call *call, unsigned target,
                       int size_B)
{
   const struct px_layout *layout = client_layout(ctx, call, true);
   struct px_client_image client =
      client_image(call, &ctx->Pack, has_depth(target));

   client.size_B = size_B;
   return layout && px_st_check_image(ctx, &client, layout->pixel_B) &&
          (call->pixels || ctx->Pack.BufferObj);
}

/* sRGB values come and go as they are stored. */
static void
place_texels(const struct gl_texture_image *image, struct px_rect cells, int x,
             int y, int slice, struct px_pixels *texels)
{
   texels->image.rect = cells;
   texels->x = x;
   texels->y = y;
   texels->surface = px_st_image_surface(image, slice);
   texels->surface.format = util_format_linear(image->TexFormat);
}

/* A depth texture takes only the depth of a depth-stencil image. Integers know
 * no transfer, and nothing is clamped but by the texture's own range.
 */
static void
store_conversion(const struct gl_context *ctx,
                 const struct gl_texture_image *image, GLenum format,
                 struct px_convert_request *request)
{
   struct px_conversion *conversion = &request->conversion;
   const enum px_data data = px_st_stored_data(
      format == GL_DEPTH_STENCIL ? image->_BaseFormat : format);

   px_st_conversion(ctx, data, px_st_are_indices(&request->source), conversion);
   if (_mesa_is_format_integer_color(image->TexFormat))
      conversion->transfer = (struct px_transfer){0};
}

/* Goes between the client's image and texels, from this slice on. Returns false
 * if memory ran out.
 */
static bool
move_slice(struct gl_context *ctx, struct gl_texture_image *image, int x, int y,
           int slice, bool packs, struct px_texel_request *whole,
           uint8_t **space)
{
   struct px_convert_request *request = &whole->convert;
   struct px_pixels *texels = packs ? &request->source : &request->target;
   const struct px_pixels *client = packs ? &request->target : &request->source;

   if (_mesa_is_format_compressed(image->TexFormat))
      return px_st_move_compressed(ctx, image, x, y, slice, packs, whole,
                                   space);
   if (!image->pt)
      return false;

   place_texels(image, client->image.rect, x, y, slice, texels);
   if (packs)
      texels->surface.channels = px_st_base_channels(image->_BaseFormat);
   return ctx->px->driver->move_texels(ctx->px->driver, whole);
}

/* `request` has its conversion, and the client's side but for the image. The
 * layers of a 1D array are the client's rows, and the faces of a whole cube map
 * its images.
 */
static void
move_slices(struct gl_context *ctx, struct gl_texture_image *image,
            const struct px_texture_call *call,
            const struct px_client_image *client,
            struct px_texel_request *whole)
{
   struct px_convert_request *request = &whole->convert;
   const struct gl_texture_object *texture = image->TexObject;
   const bool packs = client->is_written;
   const bool by_row = texture->Target == GL_TEXTURE_1D_ARRAY;
   const bool by_face =
      packs && client->depth && texture->Target == GL_TEXTURE_CUBE_MAP;
   struct px_pixels *pixels = packs ? &request->target : &request->source;

   if (!px_st_open_image(ctx, client, pixels->layout.pixel_B, &pixels->image))
      return;

   uint8_t *const first = pixels->image.data;
   const int count = !first ? 0 : by_row ? call->height : call->depth;
   const ptrdiff_t step_B =
      by_row ? pixels->image.stride_B
             : px_st_slice_stride_B(client, pixels->layout.pixel_B);
   uint8_t *space = NULL;
   bool done = true;

   request->placement = px_st_in_place;
   if (by_row)
      pixels->image.rect.y1 = 1;

   /* Faces may be stored apart, and the codecs take one slice at a time. */
   whole->slices =
      by_face || _mesa_is_format_compressed(image->TexFormat) ? 1 : count;
   whole->client_slice_B = step_B;

   for (int i = 0; i < count && done; i += (int)whole->slices) {
      const int slice = (by_row ? call->y : call->z) + i;

      pixels->image.data = first + i * step_B;
      done = move_slice(
         ctx, by_face ? texture->Image[slice][image->Level] : image, call->x,
         by_row ? 0 : call->y, by_face ? 0 : slice, packs, whole, &space);
   }
   free(space);
   px_st_close_image(ctx, client);
   if (!done)
      _mesa_error(ctx, GL_OUT_OF_MEMORY, "%s", call->name);
}

void
px_st_upload(struct gl_context *ctx, struct gl_texture_image *image,
             const struct px_texture_call *call, unsigned dimensions,
             const struct gl_pixelstore_attrib *store)
{
   const struct px_client_image client =
      client_image(call, store, dimensions == 3);
   const struct px_layout *layout = client_layout(ctx, call, false);
   struct px_texel_request whole;

   if (!layout)
      return;
   whole.convert.source.layout = *layout;
   whole.convert.source.surface.resource = NULL;
   store_conversion(ctx, image, call->format, &whole.convert);
   move_slices(ctx, image, call, &client, &whole);
}

/* The specification exempts this call from transfer. Nor is luminance a sum
 * here: it is the red of the texel.
 */
void
px_st_download(struct gl_context *ctx, struct gl_texture_image *image,
               const struct px_texture_call *call, unsigned target)
{
   struct px_client_image client =
      client_image(call, &ctx->Pack, has_depth(target));
   const struct px_layout *layout = client_layout(ctx, call, true);
   struct px_texel_request whole;
   struct px_convert_request *request = &whole.convert;

   if (!layout)
      return;
   client.is_written = true;
   request->target.layout = *layout;
   request->target.surface.resource = NULL;
   if (layout->fields[0].role == PX_LUMINANCE)
      request->target.layout.fields[0].role = PX_RED;
   request->conversion.data = px_st_stored_data(call->format);
   request->conversion.transfer = (struct px_transfer){0};

   _mesa_lock_texture(ctx, image->TexObject);
   move_slices(ctx, image, call, &client, &whole);
   _mesa_unlock_texture(ctx, image->TexObject);
}

void
px_st_copy_to_texture(struct gl_context *ctx, struct gl_texture_image *image,
                      int to_x, int to_y, int slice,
                      const struct gl_renderbuffer *buffer, int x, int y,
                      int width, int height)
{
   struct px_texel_request whole;
   struct px_convert_request *request = &whole.convert;
   uint8_t *space = NULL;

   if (!px_st_buffer_source(ctx, buffer, x, y, width, height, &request->source))
      return;

   /* This call validates no Gallium state, so the buffer may lag its image. */
   const struct px_surface now = px_st_buffer_surface(buffer);

   request->source.surface.resource = now.resource;
   request->source.surface.level = now.level;
   request->source.surface.format = util_format_linear(buffer->Format);
   request->placement = px_st_in_place;
   store_conversion(ctx, image, image->_BaseFormat, request);
   whole.slices = 1;
   if (!move_slice(ctx, image, to_x, to_y, slice, false, &whole, &space))
      _mesa_error(ctx, GL_OUT_OF_MEMORY, "glCopyTexSubImage");
   free(space);
}
