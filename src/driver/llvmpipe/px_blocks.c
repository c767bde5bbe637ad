/* SPDX-License-Identifier: MIT */

/* Scene memory: keeping it from one frame to the next, and doing without.
 *
 * llvmpipe frees a scene's blocks once it has run. malloc then gives them back
 * to the kernel, and the next page of queued glyphs spends longer in page
 * faults than in drawing. Only the context's own thread comes here.
 */

#include "driver/px_blocks.h"
#include "driver/px_driver.h"

#include "lp_fence.h"
#include "lp_scene.h"
#include "lp_setup_context.h"
#include "util/u_surface.h"

/* Enough for a full queue and its commands. */
#define MAX_SPARE_BLOCKS (4 * 1024 * 1024 / DATA_BLOCK_SIZE)

struct data_block *
px_take_block(struct pipe_context *pipe)
{
   struct px_driver *d = px_driver(pipe->px);

   if (!d || !d->spare_blocks)
      return malloc(sizeof(struct data_block));

   struct data_block *block = d->spare_blocks;
   d->spare_blocks = block->next;
   d->spare_block_count--;
   return block;
}

void
px_return_block(struct pipe_context *pipe, struct data_block *block)
{
   struct px_driver *d = px_driver(pipe->px);

   if (!d || d->spare_block_count == MAX_SPARE_BLOCKS) {
      free(block);
      return;
   }
   block->next = d->spare_blocks;
   d->spare_blocks = block;
   d->spare_block_count++;
}

void
px_free_spare_blocks(struct px_driver *d)
{
   while (d->spare_blocks) {
      struct data_block *block = d->spare_blocks;

      d->spare_blocks = block->next;
      free(block);
   }
}

static void
clear_color(const struct lp_scene *scene, unsigned buffer,
            union util_color *color)
{
   const struct lp_scene_surface *surface = &scene->cbufs[buffer];

   for (size_t sample = 0; sample < surface->nr_samples; sample++) {
      util_fill_box(surface->map + sample * surface->sample_stride,
                    scene->fb.cbufs[buffer]->format, surface->stride,
                    surface->layer_stride, 0, 0, 0, scene->fb.width,
                    scene->fb.height, surface->layer_count, color);
   }
}

static void
clear_depth_stencil(const struct lp_scene *scene, unsigned aspects,
                    uint64_t value)
{
   const struct lp_scene_surface *surface = &scene->zsbuf;
   const enum pipe_format format = scene->fb.zsbuf->format;
   const bool keeps_bits = aspects != PIPE_CLEAR_DEPTHSTENCIL &&
                           util_format_is_depth_and_stencil(format);

   for (size_t sample = 0; sample < surface->nr_samples; sample++) {
      util_fill_zs_box(surface->map + sample * surface->sample_stride, format,
                       keeps_bits, aspects, surface->stride,
                       surface->layer_stride, scene->fb.width, scene->fb.height,
                       scene->fb_max_layer + 1, value);
   }
}

bool
px_lighten_scene(struct lp_setup_context *setup)
{
   struct px_driver *d = px_driver(setup->pipe->px);
   struct lp_scene *scene = setup->scene;
   const unsigned aspects = setup->clear.flags & PIPE_CLEAR_DEPTHSTENCIL;

   if (!d)
      return false;
   if (!px_rasterizer_is_idle(d))
      lp_fence_wait(d->last_fence);

   lp_scene_begin_rasterization(scene);
   u_foreach_bit(i, setup->clear.flags / PIPE_CLEAR_COLOR0)
      clear_color(scene, i, &setup->clear.color_val[i]);
   if (aspects)
      clear_depth_stencil(scene, aspects, setup->clear.zsvalue);
   lp_scene_end_rasterization(scene);

   lp_setup_reset(setup);
   setup->scene = scene;
   lp_scene_begin_binning(scene, &setup->fb);
   return true;
}
