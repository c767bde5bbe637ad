/* SPDX-License-Identifier: MIT */

/* The bytes that a workload has to move, which set its floor. */

#include <math.h>
#include <string.h>
#include <sys/param.h>

#include "workload.h"

#define DEPTH_STENCIL_B 4
#define OSMESA_COLOR_B 4
#define ACCUM_B 8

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

static double
touched_px(const struct px_workload *workload)
{
   const struct px_box box = workload->modes & PX_SCISSOR
                                ? px_scissor_box(workload)
                                : px_covered_box(workload);

   return (double)box.width * box.height;
}

/* Shrinking skips whole rows, but not the cache lines within a row. A linear
 * filter takes two rows for each that it makes.
 */
static double
source_px(const struct px_workload *workload)
{
   const float rows_taken = workload->surfaces.linear ? 2 : 1;

   return touched_px(workload) / fabsf(workload->zoom_x) /
          fmaxf(fabsf(workload->zoom_y), 1 / rows_taken);
}

static double
pixel_call_B(const struct px_workload *workload)
{
   const double target_px = touched_px(workload);
   const double client_B =
      px_pixel_bits(workload->format, workload->type) / 8.0;
   const double buffer_B = px_is_color_format(workload->format)
                              ? workload->target->pixel_B
                              : DEPTH_STENCIL_B;

   if (workload->action == PX_READ)
      return target_px * (buffer_B + client_B);
   return source_px(workload) *
             (workload->action == PX_COPY ? buffer_B : client_B) +
          target_px * target_pixel_B(workload);
}

static int
size_B(GLenum format)
{
   return px_surface_format(format)->pixel_B;
}

static double
texture_call_B(const struct px_workload *workload)
{
   const double other_B =
      workload->action == PX_COPY
         ? workload->target->pixel_B
         : px_pixel_bits(workload->format, workload->type) / 8.0;

   return touched_px(workload) * workload->layers *
          (size_B(px_texture_format(workload)) + other_B);
}

/* All samples of one pixel. Only a mask, a test or a blend makes them read. */
static double
written_pixel_B(const struct px_workload *workload)
{
   const struct px_surfaces *surfaces = &workload->surfaces;
   const unsigned written = px_written_buffers(workload);
   const bool reads_depth =
      workload->modes & (PX_DEPTH_TEST | PX_STENCIL_TEST | PX_STENCIL_MASK);
   int sample_B = 0;

   if (written & PX_COLOR_BUFFER) {
      sample_B += size_B(surfaces->target_format) *
                  (px_reads_target_color(workload) ? 2 : 1);
   }
   if (written & ~PX_COLOR_BUFFER)
      sample_B += size_B(surfaces->depth_format) * (reads_depth ? 2 : 1);
   return sample_B * MAX(1, surfaces->target_samples);
}

/* A resolve needs every sample of a colour, but only one of a depth. */
static double
blit_source_B(const struct px_workload *workload)
{
   const struct px_surfaces *surfaces = &workload->surfaces;
   int pixel_B = 0;

   if (surfaces->buffers & PX_COLOR_BUFFER)
      pixel_B +=
         size_B(surfaces->source_format) * MAX(1, surfaces->source_samples);
   if (surfaces->buffers & ~PX_COLOR_BUFFER)
      pixel_B += size_B(surfaces->depth_format);
   return source_px(workload) * pixel_B;
}

static double
quad_source_B(const struct px_workload *workload)
{
   const struct px_image_shape shape = px_image_shape(workload);
   const double texel_B = size_B(workload->surfaces.source_format);
   const double upload_B =
      (double)shape.size_B + texel_B * shape.width * shape.height;

   if (!px_is_textured(&workload->quad))
      return 0;
   return source_px(workload) * texel_B +
          (workload->quad.uploads ? upload_B : 0);
}

/* Each level is read to make the next. */
static double
mipmap_B(const struct px_workload *workload)
{
   const int last = px_level_count(workload) - 1;
   double texels = 0;

   for (int level = 0; level <= last; level++) {
      const struct px_extent extent = px_level_extent(workload, level);

      texels += (double)extent.width * extent.height * extent.layers *
                ((level > 0) + (level < last));
   }
   return texels * size_B(workload->surfaces.source_format);
}

/* Either row has two operations and a return. OSMesa then hands the frame over.
 */
static int
accum_pixel_B(const struct px_workload *workload)
{
   const int load_and_accum_B =
      (OSMESA_COLOR_B + ACCUM_B) + (OSMESA_COLOR_B + 2 * ACCUM_B);
   const int mult_and_add_B = 2 * 2 * ACCUM_B;
   const bool loads = !strcmp(workload->variant, "load-accum-return");

   return (loads ? load_and_accum_B : mult_and_add_B) +
          (ACCUM_B + OSMESA_COLOR_B) + 2 * OSMESA_COLOR_B;
}

double
px_traffic_B(const struct px_workload *workload)
{
   const double written_B = touched_px(workload) * written_pixel_B(workload);

   switch (workload->action) {
   case PX_BLIT:
      return blit_source_B(workload) + written_B;
   case PX_CLEAR:
      return written_B;
   case PX_MIPMAP:
      return mipmap_B(workload);
   case PX_QUAD:
      return quad_source_B(workload) + written_B;
   case PX_ACCUM:
      return touched_px(workload) * accum_pixel_B(workload);
   default:
      if (workload->action >= PX_FIRST_SCENE)
         return 0;
      return workload->on_texture ? texture_call_B(workload)
                                  : pixel_call_B(workload);
   }
}
