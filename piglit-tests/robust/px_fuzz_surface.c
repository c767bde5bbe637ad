/* SPDX-License-Identifier: MIT */

/* The requests of blits, mipmaps and clears: a linear filter, or a constant. */

#include <stdlib.h>

#include "px_fuzz.h"
#include "px_ref_pixel.h"

static struct px_rect
cells_of(const struct px_request *r)
{
   return (struct px_rect){0, 0, r->source.width_px, r->source.height_px};
}

/* Each bit of the choice makes a shortcut possible. */
void
px_make_filtered(struct px_request *r, unsigned choice)
{
   const struct px_key drawn = r->key;

   r->key = (struct px_key){
      .fragment.color_write_mask = 0xf,
      .source = drawn.source,
      .target =
         choice & 1 || !drawn.target.pixel_B ? drawn.source : drawn.target,
      .data = PX_DATA_COLOR,
      .source_samples = (choice & 12) == 12 ? 2 : drawn.source_samples,
   };
   if (choice & 2) {
      const int32_t width_px = r->source.width_px / 2;
      const int32_t height_px = r->source.height_px / 2;

      r->placement = (struct px_placement){
         {0, 0.5},
         r->placement.y.zoom > 0 ? (struct px_axis){0, 0.5}
                                 : (struct px_axis){height_px, -0.5}};
      r->scissor.x1 = r->scissor.x1 < width_px ? r->scissor.x1 : width_px;
      r->scissor.y1 = r->scissor.y1 < height_px ? r->scissor.y1 : height_px;
      r->raster.depth = 0.5f;
   }

   r->key.zoomed =
      px_linear_zooming(&r->placement, cells_of(r),
                        px_placed_area(&r->placement, cells_of(r), r->scissor));
   if (!px_key_filters(&r->key) ||
       (r->key.source_samples == 2 && r->raster.depth != 0.5f))
      r->key.zoomed = PX_LINEAR;
}

/* The source's two samples may stand for two slices. */
static struct px_ref_texels
texels_of(const struct px_ref_surface *source)
{
   const int count = source->width * source->height;

   if (source->samples != 2)
      return px_ref_fetch_texels(source, source->width, source->height, 1,
                                 true);

   struct px_ref_surface slice = *source;
   struct px_ref_texels texels = {{source->width, source->height, 2},
                                  malloc(2 * sizeof(*texels.colors) * count)};

   if (!texels.colors)
      abort();
   slice.samples = 1;
   for (int i = 0; i < 2 * count; i++) {
      slice.before =
         source->before + px_ref_sample_index(source, i % count, 0, i / count);
      px_ref_fetch_texel(&slice, 0, 0, true, texels.colors[i]);
   }
   px_ref_allow_mixed_slices(&texels, &source->format);
   return texels;
}

bool
px_judge_filtered(const struct px_trial *trial,
                  const struct px_ref_surface *source,
                  const struct px_ref_surface *target,
                  struct px_ref_verdict *verdict)
{
   const struct px_placement *p = &trial->request.placement;
   const struct px_ref_texels texels = texels_of(source);
   const struct px_rect area = trial->area;
   bool right = true;

   for (int y = area.y0; y < area.y1; y++) {
      for (int x = area.x0; x < area.x1 && right; x++) {
         const double at[] = {(x + 0.5 - p->x.origin) / p->x.zoom,
                              (y + 0.5 - p->y.origin) / p->y.zoom,
                              0.5 + trial->request.raster.depth};
         struct px_ref_value color[4];

         px_ref_filter(&texels, at, color);
         px_ref_store_filtered(&target->format, true, color);
         right = px_ref_pixel_holds(target, x, y, color, 0xf, verdict);
      }
   }
   free(texels.colors);
   return right;
}

void
px_make_constant(struct px_request *r)
{
   const struct px_key drawn = r->key;

   r->key = (struct px_key){
      .fragment.color_write_mask = drawn.fragment.color_write_mask,
      .fragment.depth_write = drawn.fragment.depth_write,
      .fragment.stencil_write_mask = drawn.fragment.stencil_write_mask,
      .target = drawn.target.pixel_B ? drawn.target : drawn.source,
      .data = PX_DATA_CONSTANT,
      .source_samples = 1,
   };
   px_random_bytes(r->raster.color, sizeof(r->raster.color));
}

static uint32_t
written_bits(const struct px_fragment_ops *f, enum px_role role)
{
   if (role == PX_STENCIL)
      return f->stencil_write_mask;
   if (role == PX_DEPTH)
      return f->depth_write ? UINT32_MAX : 0;
   return f->color_write_mask >> (role <= PX_ALPHA ? role : PX_RED) & 1
             ? UINT32_MAX
             : 0;
}

bool
px_judge_constant(const struct px_trial *trial, struct px_ref_verdict *verdict)
{
   const struct px_request *r = &trial->request;
   const struct px_test_plane *plane = &trial->target;
   const struct px_layout *layout = plane->layout;
   const struct px_rect area = trial->area;

   for (unsigned i = 0; i < layout->field_count; i++) {
      const struct px_field *field = &layout->fields[i];
      const uint32_t bits = written_bits(&r->key.fragment, field->role);
      const uint32_t value =
         px_load_field(layout, (const uint8_t *)r->raster.color, field);

      for (int y = area.y0; y < area.y1 && field->role != PX_UNUSED; y++) {
         for (int x = area.x0; x < area.x1; x++) {
            const uint32_t before = px_load_field(
               layout, px_plane_pixel(plane, plane->before, x, y), field);
            const uint32_t after = px_load_field(
               layout, px_plane_pixel(plane, plane->memory.buffer, x, y),
               field);
            const uint32_t expected = (before & ~bits) | (value & bits);

            if (after != expected) {
               snprintf(verdict->fault, sizeof(verdict->fault),
                        "field %u of (%d, %d) is %#x, should be %#x", i, x, y,
                        after, expected);
               return false;
            }
         }
      }
   }
   return true;
}
