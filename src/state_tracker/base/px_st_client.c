/* SPDX-License-Identifier: MIT */

/* glPixelStore and buffer objects: where an application's pixels are. */

#include "state_tracker/base/px_st_client.h"

#include "main/bufferobj.h"
#include "main/errors.h"
#include "main/glformats.h"
#include "util/u_inlines.h"

/* No input can overflow this: a stride has 35 bits, and the counts of rows and
 * of slices 32 each.
 */
typedef unsigned __int128 extent;

/* Where an image lies, counted from its pointer. */
struct bounds {
   uint64_t stride_B;
   extent slice_stride_B, first_B, end_B;
   uint8_t first_bit;
};

static inline struct bounds
find_bounds(const struct px_client_image *from, unsigned pixel_B)
{
   const struct gl_pixelstore_attrib *store = from->store;
   const uint64_t pixel_b = pixel_B ? 8 * pixel_B : 1;
   const uint64_t row_px = store->RowLength ? store->RowLength : from->width;

   /* Unsigned, since Mesa adds one to each skip to drop a texture's border. */
   const uint64_t skip_b = (uint32_t)store->SkipPixels * pixel_b;
   struct bounds b = {
      .stride_B = align64((row_px * pixel_b + 7) / 8, store->Alignment),
      .first_bit = skip_b % 8,
   };

   b.first_B = (extent)b.stride_B * (uint32_t)store->SkipRows + skip_b / 8;
   b.end_B = b.first_B + (extent)b.stride_B * (from->height - 1) +
             (b.first_bit + from->width * pixel_b + 7) / 8;
   if (from->depth) {
      b.slice_stride_B =
         (extent)b.stride_B *
         (store->ImageHeight ? store->ImageHeight : from->height);
      const extent skipped_B = b.slice_stride_B * (uint32_t)store->SkipImages;

      b.first_B += skipped_B;
      b.end_B += skipped_B + b.slice_stride_B * (from->depth - 1);
   }
   return b;
}

static bool
refuse(struct gl_context *ctx, const struct px_client_image *from,
       const char *why)
{
   _mesa_error(ctx, GL_INVALID_OPERATION, "%s(%s)", from->call, why);
   return false;
}

/* The size that an offset into a buffer object must be a multiple of. The
 * type with eight bytes is two words.
 */
static size_t
datum_B(GLenum type)
{
   return type == GL_BITMAP ? 1
                            : (size_t)MIN2(_mesa_sizeof_packed_type(type), 4);
}

static inline bool
fits(struct gl_context *ctx, const struct px_client_image *from, extent end_B)
{
   const struct gl_buffer_object *buffer = from->store->BufferObj;
   const uintptr_t offset_B = (uintptr_t)from->pointer;

   if (likely(!buffer)) {
      if (from->size_B != INT_MAX && end_B > (extent)MAX2(from->size_B, 0))
         return refuse(ctx, from, "bufSize is too small");
      return offset_B + end_B <= PTRDIFF_MAX ||
             refuse(ctx, from, "the image cannot fit in memory");
   }

   if (offset_B % datum_B(from->type))
      return refuse(ctx, from, "misaligned offset into the buffer object");
   if (offset_B + end_B > (extent)buffer->Size)
      return refuse(ctx, from, "the buffer object is too small");
   if (_mesa_check_disallowed_mapping(buffer))
      return refuse(ctx, from, "the buffer object is mapped");
   return true;
}

bool
px_st_check_image(struct gl_context *ctx, const struct px_client_image *from,
                  unsigned pixel_B)
{
   return fits(ctx, from, find_bounds(from, pixel_B).end_B);
}

ptrdiff_t
px_st_slice_stride_B(const struct px_client_image *from, unsigned pixel_B)
{
   return from->depth > 1 ? (ptrdiff_t)find_bounds(from, pixel_B).slice_stride_B
                          : 0;
}

/* Mesa's internal mapping is kept in the object, which threads may share. */
static uint8_t *
map_buffer(struct gl_context *ctx, const struct px_client_image *from,
           extent end_B)
{
   struct gl_buffer_object *buffer = from->store->BufferObj;

   if (from->is_written)
      buffer->UsageHistory |= USAGE_PIXEL_PACK_BUFFER;
   return pipe_buffer_map_range(
      ctx->pipe, buffer->buffer, (unsigned)(uintptr_t)from->pointer,
      (unsigned)end_B, from->is_written ? PIPE_MAP_READ_WRITE : PIPE_MAP_READ,
      &ctx->px->client->mapping);
}

bool
px_st_open_image(struct gl_context *ctx, const struct px_client_image *from,
                 unsigned pixel_B, struct px_image *image)
{
   const struct gl_pixelstore_attrib *store = from->store;
   const struct bounds bounds = find_bounds(from, pixel_B);
   uint8_t *base = (uint8_t *)from->pointer;

   if (!fits(ctx, from, bounds.end_B))
      return false;
   if (unlikely(store->BufferObj)) {
      base = map_buffer(ctx, from, bounds.end_B);
      if (!base) {
         _mesa_error(ctx, GL_OUT_OF_MEMORY, "%s", from->call);
         return false;
      }
   }

   *image = (struct px_image){
      .data = base ? base + bounds.first_B : NULL,
      .stride_B = (ptrdiff_t)bounds.stride_B,
      .rect = {0, 0, from->width, from->height},
      .first_bit = bounds.first_bit,
      .lsb_first = store->LsbFirst,
   };
   if (store->Invert && base) {
      image->data += image->stride_B * (from->height - 1);
      image->stride_B = -image->stride_B;
   }
   return true;
}

void
px_st_close_image(struct gl_context *ctx, const struct px_client_image *from)
{
   if (from->store->BufferObj)
      pipe_buffer_unmap(ctx->pipe, ctx->px->client->mapping);
}

/* The pixels go as indices of the size that is swapped, which nothing changes.
 */
bool
px_st_repack(struct gl_context *ctx, struct px_image from, struct px_image to,
             const struct px_layout *layout)
{
   const unsigned unit_B = layout->pixel_B ? MAX2(layout->swap_B, 1) : 0;
   const int64_t width =
      (int64_t)from.rect.x1 * (unit_B ? layout->pixel_B / unit_B : 1);
   struct px_convert_request request = {
      .source.layout = {unit_B,
                        layout->swap_B,
                        false,
                        1,
                        {{0, MAX2(8 * unit_B, 1), PX_UINT, PX_STENCIL}}},
      .source.image = from,
      .target.image = to,
      .conversion.data = PX_DATA_STENCIL,
      .placement = px_st_in_place,
   };

   if (width > INT32_MAX / 2)
      return false;
   request.source.image.rect.x1 = request.target.image.rect.x1 = (int32_t)width;
   request.target.layout = request.source.layout;
   request.target.layout.swap_B = 0;
   return ctx->px->driver->convert_pixels(ctx->px->driver, &request);
}
