/* SPDX-License-Identifier: MIT */

/* Where pixels are and how their bits are arranged. The same descriptions
 * serve client memory and framebuffers.
 */

#ifndef PIXELPIPE_LAYOUT_H
#define PIXELPIPE_LAYOUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PX_MAX_PIXEL_B 16

enum px_kind {
   PX_UNORM,
   PX_SNORM,
   PX_UINT,
   PX_SINT,
   PX_FLOAT,           /* 32 or 16 bits; unsigned at 11 or 10 */
   PX_SHARED_EXPONENT, /* three mantissas, then their exponent */
};

enum px_role {
   PX_RED,
   PX_GREEN,
   PX_BLUE,
   PX_ALPHA,
   PX_LUMINANCE, /* gives R, G and B; takes their sum */
   PX_INTENSITY, /* red, which blending also sees as alpha */
   PX_EVERY,     /* gives R, G, B and A; only in a source */
   PX_INDEX,
   PX_DEPTH,
   PX_STENCIL,
   PX_UNUSED,
};

struct px_field {
   uint8_t shift_b; /* from the low bit of the little-endian pixel */
   uint8_t size_b;
   uint8_t kind; /* enum px_kind */
   uint8_t role; /* enum px_role */
};

/* Holds no padding and no unset byte, so it can be compared as memory. A layout
 * without fields stands for a buffer that is absent.
 */
struct px_layout {
   uint8_t pixel_B; /* 0 for one bit per pixel */
   uint8_t swap_B;  /* the size of the units stored big-endian, or 0 */
   uint8_t srgb;
   uint8_t field_count;
   struct px_field fields[4]; /* by rising shift */
};

/* Half-open, with y upwards as in OpenGL. */
struct px_rect {
   int32_t x0, y0, x1, y1;
};

/* The pixels of `rect`; no byte outside them is ever touched. */
struct px_image {
   uint8_t *data;      /* the pixel (rect.x0, rect.y0) */
   ptrdiff_t stride_B; /* negative when the top row is stored first */
   struct px_rect rect;
   uint32_t sample_stride_B;
   uint8_t first_bit; /* one bit per pixel: the bits to skip at `data` */
   bool lsb_first;
};

static inline const struct px_field *
px_layout_find(const struct px_layout *layout, enum px_role role)
{
   for (unsigned i = 0; i < layout->field_count; i++) {
      if (layout->fields[i].role == role)
         return &layout->fields[i];
   }
   return NULL;
}

static inline bool
px_rect_is_empty(struct px_rect rect)
{
   return rect.x0 >= rect.x1 || rect.y0 >= rect.y1;
}

static inline uint64_t
px_rect_area_px(struct px_rect rect)
{
   return (uint64_t)(rect.x1 - rect.x0) * (uint64_t)(rect.y1 - rect.y0);
}

static inline struct px_rect
px_rect_intersect(struct px_rect a, struct px_rect b)
{
   return (struct px_rect){
      a.x0 > b.x0 ? a.x0 : b.x0,
      a.y0 > b.y0 ? a.y0 : b.y0,
      a.x1 < b.x1 ? a.x1 : b.x1,
      a.y1 < b.y1 ? a.y1 : b.y1,
   };
}

/* The address of a pixel, or of the start of its row if pixels are bits. */
static inline uint8_t *
px_image_at(const struct px_image *image, unsigned pixel_B, int32_t x,
            int32_t y)
{
   return image->data + (ptrdiff_t)(y - image->rect.y0) * image->stride_B +
          (ptrdiff_t)(x - image->rect.x0) * (ptrdiff_t)pixel_B;
}

/* `part` must lie inside the image. */
static inline struct px_image
px_image_crop(const struct px_image *image, unsigned pixel_B,
              struct px_rect part)
{
   struct px_image cropped = *image;

   cropped.data = px_image_at(image, pixel_B, part.x0, part.y0);
   cropped.rect = part;
   if (pixel_B == 0) {
      const size_t bit = (size_t)(part.x0 - image->rect.x0) + image->first_bit;
      cropped.data += bit / 8;
      cropped.first_bit = bit % 8;
   }
   return cropped;
}

/* The bytes that each row of the image touches. */
static inline size_t
px_image_row_B(const struct px_image *image, unsigned pixel_B)
{
   const size_t width_px = (size_t)(image->rect.x1 - image->rect.x0);
   return pixel_B ? width_px * pixel_B : (image->first_bit + width_px + 7) / 8;
}

#endif
