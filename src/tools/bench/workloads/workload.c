/* SPDX-License-Identifier: MIT */

/* The rectangles of a workload, and the bytes that it has to move. */

#include "workload.h"

#include <math.h>
#include <sys/param.h>

#define SCROLL_ROWS 16
#define DEPTH_STENCIL_B 4

/* Odd, so that rows and first pixels fall off every natural alignment. */
#define ROW_SURPLUS_PX 13
#define SKIP_PIXELS 3
#define SKIP_ROWS 2

struct px_workload
px_place_workload(const struct px_workload *workload, int width, int height,
                  const struct px_bench_target *target)
{
   struct px_workload placed = *workload;

   placed.target = target;
   if (!placed.width) {
      placed.width = width;
      placed.height = height;
   }
   if (placed.action == PX_BITMAP) {
      placed.format = GL_COLOR_INDEX;
      placed.type = GL_BITMAP;
   }
   if (!placed.format)
      placed.format = GL_RGBA;
   if (!placed.type)
      placed.type = GL_UNSIGNED_BYTE;
   if (!placed.alignment)
      placed.alignment = 1;
   if (placed.zoom_x == 0)
      placed.zoom_x = 1;
   if (placed.zoom_y == 0)
      placed.zoom_y = placed.zoom_x;
   return placed;
}

struct px_box
px_destination(const struct px_workload *workload)
{
   const int width = workload->width, height = workload->height;
   const int scroll = MIN(SCROLL_ROWS, height / 2);

   switch (workload->region) {
   case PX_RIGHT_HALF:
      return (struct px_box){width / 2, 0, width / 2, height};
   case PX_SCROLLED_UP:
      return (struct px_box){0, scroll, width, height - scroll};
   default:
      return (struct px_box){0, 0, width, height};
   }
}

/* Enough pixels to fill the destination, but no more than it has itself. */
static int
source_extent(int destination_px, float zoom)
{
   const int filling_px = (int)((float)destination_px / fabsf(zoom));

   return MAX(1, MIN(filling_px, destination_px));
}

struct px_image_shape
px_image_shape(const struct px_workload *workload)
{
   const struct px_box box = px_destination(workload);
   struct px_image_shape shape = {
      .width = source_extent(box.width, workload->zoom_x),
      .height = source_extent(box.height, workload->zoom_y),
   };

   if (workload->modes & PX_ROW_LENGTH)
      shape.row_length = shape.width + ROW_SURPLUS_PX;
   if (workload->modes & PX_SKIPS) {
      shape.skip_pixels = SKIP_PIXELS;
      shape.skip_rows = SKIP_ROWS;
   }

   const size_t row_bits = (size_t)MAX(shape.row_length, shape.width) *
                           px_pixel_bits(workload->format, workload->type);
   shape.stride_B = roundup((row_bits + 7) / 8, workload->alignment);
   shape.size_B = shape.stride_B * (shape.skip_rows + shape.height);
   return shape;
}

/* The pixels that the zoomed image covers. */
static struct px_box
covered_box(const struct px_workload *workload)
{
   const struct px_image_shape shape = px_image_shape(workload);
   struct px_box box = px_destination(workload);

   box.width = (int)lroundf((float)shape.width * fabsf(workload->zoom_x));
   box.height = (int)lroundf((float)shape.height * fabsf(workload->zoom_y));
   return box;
}

struct px_box
px_scissor_box(const struct px_workload *workload)
{
   const struct px_box box = covered_box(workload);
   const int dx = box.width / 16, dy = box.height / 16;

   return (struct px_box){box.x + dx, box.y + dy, box.width - 2 * dx,
                          box.height - 2 * dy};
}

static unsigned
format_buffers(GLenum format)
{
   switch (format) {
   case GL_DEPTH_COMPONENT:
      return PX_DEPTH_BUFFER;
   case GL_STENCIL_INDEX:
      return PX_STENCIL_BUFFER;
   case GL_DEPTH_STENCIL:
      return PX_DEPTH_BUFFER | PX_STENCIL_BUFFER;
   default:
      return PX_COLOR_BUFFER;
   }
}

unsigned
px_source_buffers(const struct px_workload *workload)
{
   const enum px_action action = workload->action;

   return action == PX_READ || action == PX_COPY || action == PX_PICKS
             ? format_buffers(workload->format)
             : 0;
}

unsigned
px_written_buffers(const struct px_workload *workload)
{
   const unsigned own = format_buffers(workload->format);

   if (workload->action == PX_READ || workload->action == PX_PICKS)
      return 0;
   if (own & PX_STENCIL_BUFFER)
      return own;

   /* A depth image makes ordinary fragments, in the raster colour. */
   return PX_COLOR_BUFFER |
          (workload->modes & PX_DEPTH_TEST ? PX_DEPTH_BUFFER : 0) |
          (workload->modes & PX_STENCIL_TEST ? PX_STENCIL_BUFFER : 0);
}

/* To keep some of a vector's pixels or channels is to read them. */
bool
px_reads_target_color(const struct px_workload *workload)
{
   return workload->action == PX_BITMAP ||
          workload->modes & (PX_BLEND | PX_BLEND_ADD | PX_BLEND_SEPARATE |
                             PX_LOGIC_OP | PX_COLOR_MASK | PX_ALPHA_TEST);
}

/* What a pixel of the target costs, beyond reading the source. */
static double
target_pixel_B(const struct px_workload *workload)
{
   const unsigned written = px_written_buffers(workload);
   const bool overlaps =
      workload->action == PX_COPY && workload->region == PX_SCROLLED_UP;
   /* A scroll has just read its destination, as the source of other rows. */
   const unsigned fetched = overlaps ? px_source_buffers(workload) : 0;
   double size_B = 0;

   if (written & PX_COLOR_BUFFER) {
      const bool reads =
         px_reads_target_color(workload) && !(fetched & PX_COLOR_BUFFER);
      size_B = workload->target->pixel_B * (reads ? 2 : 1);

      /* Each of two random depth images wins half of the pixels. */
      if (workload->action == PX_DRAW && workload->format == GL_DEPTH_COMPONENT)
         size_B /= 2;
   }
   if (written & ~PX_COLOR_BUFFER) {
      /* Depth and stencil share a word: to write one is to read the other. */
      const bool reads =
         workload->format != GL_DEPTH_STENCIL && !(fetched & ~PX_COLOR_BUFFER);
      size_B += DEPTH_STENCIL_B * (reads ? 2 : 1);
   }
   return size_B;
}

double
px_traffic_B(const struct px_workload *workload)
{
   if (workload->action >= PX_FIRST_SCENE)
      return 0;

   const struct px_box box = workload->modes & PX_SCISSOR
                                ? px_scissor_box(workload)
                                : covered_box(workload);
   const double target_px = (double)box.width * box.height;
   const double client_B =
      px_pixel_bits(workload->format, workload->type) / 8.0;
   const double buffer_B = px_is_color_format(workload->format)
                              ? workload->target->pixel_B
                              : DEPTH_STENCIL_B;

   if (workload->action == PX_READ)
      return target_px * (buffer_B + client_B);

   /* Shrinking skips whole rows, but not the cache lines within a row. */
   const double source_px =
      target_px / fabsf(workload->zoom_x) / fmaxf(fabsf(workload->zoom_y), 1);
   return source_px * (workload->action == PX_COPY ? buffer_B : client_B) +
          target_px * target_pixel_B(workload);
}
