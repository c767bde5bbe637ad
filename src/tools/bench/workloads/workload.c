/* SPDX-License-Identifier: MIT */

/* The defaults, the rectangles and the buffers of a workload. */

#include "workload.h"

#include <math.h>
#include <sys/param.h>

#define SCROLL_ROWS 16

/* Odd, so that rows and first pixels fall off every natural alignment. */
#define ROW_SURPLUS_PX 13
#define SKIP_PIXELS 3
#define SKIP_ROWS 2

#define ARRAY_LAYERS 8

static void
place_surfaces(struct px_workload *workload)
{
   struct px_surfaces *surfaces = &workload->surfaces;
   const GLenum run_format = workload->target->fbo_format;

   if (!surfaces->target_format)
      surfaces->target_format = run_format ? run_format : GL_RGBA8;
   if (!surfaces->source_format) {
      surfaces->source_format =
         workload->action == PX_QUAD ? GL_RGBA8 : surfaces->target_format;
   }
   if (!surfaces->depth_format)
      surfaces->depth_format = GL_DEPTH24_STENCIL8;
   if (!surfaces->buffers)
      surfaces->buffers = PX_COLOR_BUFFER;
   if (!surfaces->texture_target)
      surfaces->texture_target = GL_TEXTURE_2D;
}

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
   if (!placed.layers)
      placed.layers = 1;
   if (!placed.alignment)
      placed.alignment = 1;
   if (placed.zoom_x == 0)
      placed.zoom_x = 1;
   if (placed.zoom_y == 0)
      placed.zoom_y = placed.zoom_x;
   place_surfaces(&placed);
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
   shape.size_B = shape.stride_B *
                  (shape.skip_rows + (size_t)shape.height * workload->layers);
   return shape;
}

struct px_box
px_covered_box(const struct px_workload *workload)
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
   const struct px_box box = px_covered_box(workload);
   const int border_px = workload->surfaces.border_px;
   const int dx = border_px ? border_px : box.width / 16;
   const int dy = border_px ? border_px : box.height / 16;

   return (struct px_box){box.x + dx, box.y + dy, box.width - 2 * dx,
                          box.height - 2 * dy};
}

static int
nearest_power_of_two(double value)
{
   return 1 << lround(log2(value));
}

/* Every kind of texture has about as many texels as the target has pixels. */
static struct px_extent
base_extent(const struct px_workload *workload)
{
   const double area_px = (double)workload->width * workload->height;
   const int face_px = nearest_power_of_two(sqrt(area_px / 6));
   const int layer_px = nearest_power_of_two(sqrt(area_px / ARRAY_LAYERS));
   const int volume_px = nearest_power_of_two(cbrt(area_px));

   switch (workload->surfaces.texture_target) {
   case GL_TEXTURE_CUBE_MAP:
      return (struct px_extent){face_px, face_px, 6};
   case GL_TEXTURE_2D_ARRAY:
      return (struct px_extent){layer_px, layer_px, ARRAY_LAYERS};
   case GL_TEXTURE_3D:
      return (struct px_extent){volume_px, volume_px, volume_px};
   default:
      if (!workload->surfaces.power_of_two)
         return (struct px_extent){workload->width, workload->height, 1};
      return (struct px_extent){nearest_power_of_two(workload->width),
                                nearest_power_of_two(workload->height), 1};
   }
}

int
px_level_count(const struct px_workload *workload)
{
   const struct px_extent base = base_extent(workload);

   return 1 + ilogb(MAX(base.width, base.height));
}

struct px_extent
px_level_extent(const struct px_workload *workload, int level)
{
   const struct px_extent base = base_extent(workload);
   const bool is_volume = workload->surfaces.texture_target == GL_TEXTURE_3D;

   return (struct px_extent){
      MAX(1, base.width >> level),
      MAX(1, base.height >> level),
      is_volume ? MAX(1, base.layers >> level) : base.layers,
   };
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
   if (workload->action == PX_BLIT || workload->action == PX_CLEAR)
      return workload->surfaces.buffers;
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
          workload->modes &
             (PX_ANY_BLEND | PX_LOGIC_OP | PX_ANY_COLOR_MASK | PX_ALPHA_TEST);
}
