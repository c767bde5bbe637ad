/* SPDX-License-Identifier: MIT */

/* The entry point for mipmaps. Each level is the one before it, shrunk whole
 * through a linear filter.
 */

#include "driver/calls/px_calls.h"

#include "util/format/u_format.h"

/* One layer or slice of a new level. */
struct shrink {
   struct px_convert_request request;
   struct px_move move;
   struct px_key key;
   struct px_raster raster;
};

static struct px_pixels
level_pixels(const struct px_mipmap *mipmap, unsigned level, unsigned layer)
{
   const struct pipe_resource *texture = mipmap->base.resource;
   struct px_pixels pixels = {
      .image.rect = {0, 0, (int32_t)u_minify(texture->width0, level),
                     (int32_t)u_minify(texture->height0, level)},
      .surface = mipmap->base,
   };

   pixels.surface.level = level;
   pixels.surface.layer += layer;
   return pixels;
}

static void
describe(struct px_driver *d, const struct px_mipmap *mipmap, unsigned level,
         unsigned layer, struct shrink *s)
{
   struct px_convert_request *request = &s->request;
   const unsigned slices = u_minify(mipmap->base.resource->depth0, level - 1);

   *request = (struct px_convert_request){
      .source = level_pixels(mipmap, level - 1, layer),
      .target = level_pixels(mipmap, level, layer),
      .conversion.data = util_format_is_depth_or_stencil(mipmap->base.format)
                            ? PX_DATA_DEPTH
                            : PX_DATA_COLOR,
      .conversion.transfer.verbatim = true,
   };

   const struct px_rect from = request->source.image.rect;
   const struct px_rect to = request->target.image.rect;
   request->placement = (struct px_placement){{0, (double)to.x1 / from.x1},
                                              {0, (double)to.y1 / from.y1}};
   px_place_move(request, &s->move);
   px_start_move_key(d, request, PX_NO_MASKS, &s->key);
   s->key.zoomed = px_linear_zooming(&request->placement, from, to);

   /* The new slice's centre always lies before that of the last old one. */
   if (slices > 1) {
      const unsigned new_slices = slices / 2;
      const double at = (layer + 0.5) * slices / new_slices - 0.5;

      request->source.surface.layer = (unsigned)at;
      s->raster.depth = (float)(at - floor(at));
      s->key.source_samples = 2;
      if (slices % 2 || s->key.zoomed != PX_HALVED)
         s->key.zoomed = PX_LINEAR;
   }
}

bool
px_generate_mipmap(struct px_context *px, const struct px_mipmap *mipmap)
{
   struct px_driver *d = px_driver(px);
   const struct pipe_resource *texture = mipmap->base.resource;
   const unsigned first = mipmap->base.level + 1;
   const struct px_plan *plans[PIPE_MAX_TEXTURE_LEVELS];
   struct shrink s;

   /* Backwards, so that the statistics name the plan of the largest level. */
   px_reserve_plans(&d->plans, PIPE_MAX_TEXTURE_LEVELS);
   for (unsigned level = mipmap->last_level; level >= first; level--) {
      describe(d, mipmap, level, 0, &s);
      if (!px_plan_move(d, &s.key, NULL, &s.move))
         return false;
      plans[level] = s.move.job.plan;
   }

   for (unsigned level = first; level <= mipmap->last_level; level++) {
      const unsigned count = texture->target == PIPE_TEXTURE_3D
                                ? u_minify(texture->depth0, level)
                                : mipmap->layer_count;

      for (unsigned layer = 0; layer < count; layer++) {
         describe(d, mipmap, level, layer, &s);
         s.move.job.plan = plans[level];
         if (plans[level]->uniform_count)
            px_compute_uniforms(plans[level], &s.raster, NULL,
                                &s.move.job.uniforms);
         if (!px_run_moves(&d->host, &s.move, 1))
            return false;
      }
   }
   return true;
}
