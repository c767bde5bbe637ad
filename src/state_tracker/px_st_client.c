/* SPDX-License-Identifier: MIT */

/* glPixelStore and buffer objects: where an application's pixels are. */

#include "state_tracker/px_tracker.h"

#include "main/bufferobj.h"
#include "main/errors.h"
#include "main/glformats.h"
#include "util/u_inlines.h"

/* No input can overflow this: a stride has 35 bits and a row count 32. */
typedef unsigned __int128 extent;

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

static bool
map_buffer(struct gl_context *ctx, const struct px_client_image *from,
           extent end_B, uint8_t **base)
{
   struct gl_buffer_object *buffer = from->store->BufferObj;
   const uintptr_t offset_B = (uintptr_t)from->pointer;

   if (offset_B % datum_B(from->type))
      return refuse(ctx, from, "misaligned offset into the buffer object");
   if (offset_B + end_B > (extent)buffer->Size)
      return refuse(ctx, from, "the buffer object is too small");
   if (_mesa_check_disallowed_mapping(buffer))
      return refuse(ctx, from, "the buffer object is mapped");

   /* Mesa's internal mapping is kept in the object, which threads may share. */
   *base = pipe_buffer_map_range(
      ctx->pipe, buffer->buffer, (unsigned)offset_B, (unsigned)end_B,
      from->is_written ? PIPE_MAP_READ_WRITE : PIPE_MAP_READ,
      &ctx->px->mapping);
   if (!*base)
      _mesa_error(ctx, GL_OUT_OF_MEMORY, "%s", from->call);
   return *base != NULL;
}

bool
px_st_open_image(struct gl_context *ctx, const struct px_client_image *from,
                 unsigned pixel_B, struct px_image *image)
{
   const struct gl_pixelstore_attrib *store = from->store;
   const uint64_t pixel_b = pixel_B ? 8 * pixel_B : 1;
   const uint64_t row_px = store->RowLength ? store->RowLength : from->width;
   const uint64_t stride_B =
      align64((row_px * pixel_b + 7) / 8, store->Alignment);
   const uint64_t skip_b = store->SkipPixels * pixel_b;

   const extent first_B = (extent)stride_B * store->SkipRows + skip_b / 8;
   const extent end_B = first_B + (extent)stride_B * (from->height - 1) +
                        (skip_b % 8 + from->width * pixel_b + 7) / 8;
   uint8_t *base = (uint8_t *)from->pointer;

   if (unlikely(store->BufferObj)) {
      if (!map_buffer(ctx, from, end_B, &base))
         return false;
   } else if (from->size_B != INT_MAX &&
              end_B > (extent)MAX2(from->size_B, 0)) {
      return refuse(ctx, from, "bufSize is too small");
   } else if ((uintptr_t)base + end_B > PTRDIFF_MAX) {
      return refuse(ctx, from, "the image cannot fit in memory");
   }

   *image = (struct px_image){
      .data = base ? base + first_B : NULL,
      .stride_B = (ptrdiff_t)stride_B,
      .rect = {0, 0, from->width, from->height},
      .first_bit = skip_b % 8,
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
      pipe_buffer_unmap(ctx->pipe, ctx->px->mapping);
}
