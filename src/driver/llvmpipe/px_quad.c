/* SPDX-License-Identifier: MIT */

/* The quad of a shaded pixel call is geometry to llvmpipe, which counts its
 * vertices, and drops all or part of it in silence if memory runs out. So the
 * memory is found first, and the counts are put back.
 */

#include "driver/llvmpipe/px_seam.h"

/* The draw module comes here only once it has found room for the vertices. */
static void *
map_vertices(struct vbuf_render *render)
{
   const struct lp_setup_context *setup = (struct lp_setup_context *)render;
   struct px_quad_watch *watch = &px_seam_of(setup->pipe)->quad;

   watch->arrived = true;
   return watch->map_vertices(render);
}

void
px_watch_quads(struct px_seam *seam)
{
   seam->quad.map_vertices = seam->lp->setup->base.map_vertices;
   seam->lp->setup->base.map_vertices = map_vertices;
}

/* A tile gets a state and two triangles for each view, which fit one new block
 * of commands. The triangles themselves take far less than the one block more.
 */
static unsigned
blocks_for_bins(struct px_rect area)
{
   const unsigned tiles = (unsigned)((area.x1 - area.x0) / TILE_SIZE + 2) *
                          (unsigned)((area.y1 - area.y0) / TILE_SIZE + 2);

   return tiles / (DATA_BLOCK_SIZE / sizeof(struct cmd_block)) + 2;
}

/* Stops early, content, when the list of spares takes no more. */
static bool
reserve_blocks(struct px_seam *seam, unsigned count)
{
   for (unsigned i = seam->spare.count; i < count && i == seam->spare.count;
        i++) {
      struct data_block *block = malloc(sizeof(*block));

      if (!block)
         return false;
      px_return_block(&seam->lp->pipe, block);
   }
   return true;
}

static bool
counts_geometry(const struct llvmpipe_context *lp)
{
   return lp->active_statistics_queries || lp->active_primgen_queries;
}

bool
px_begin_quad(struct px_context *px, struct px_rect area)
{
   struct px_seam *seam = ((struct px_host *)px)->seam;
   struct llvmpipe_context *lp = seam->lp;
   struct lp_setup_context *setup = lp->setup;
   const unsigned blocks = blocks_for_bins(area);

   if (!lp_setup_update_state(setup, true))
      return false;
   if (setup->scene->scene_size + blocks * sizeof(struct data_block) >
          LP_SCENE_MAX_SIZE &&
       !lp_setup_flush_and_restart(setup))
      return false;

   if (counts_geometry(lp)) {
      seam->quad.statistics = lp->pipeline_statistics;
      seam->quad.primitives = lp->so_stats[0];
   }
   seam->quad.arrived = false;
   return reserve_blocks(seam, blocks);
}

bool
px_end_quad(struct px_context *px)
{
   struct px_host *host = (struct px_host *)px;
   const struct px_quad_watch *watch = &host->seam->quad;
   struct llvmpipe_context *lp = host->seam->lp;

   if (counts_geometry(lp)) {
      lp->pipeline_statistics = watch->statistics;
      lp->so_stats[0] = watch->primitives;
   }

   /* llvmpipe keeps the size of a buffer that it failed to get. */
   if (!lp->setup->vertex_buffer)
      lp->setup->vertex_buffer_size = 0;
   return watch->arrived || !px_render_condition_holds(host);
}
