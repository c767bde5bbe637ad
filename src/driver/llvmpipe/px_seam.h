/* SPDX-License-Identifier: MIT */

/* What the files of the seam share, and keep from the rest of the driver. */

#ifndef PX_SEAM_H
#define PX_SEAM_H

#include "driver/llvmpipe/px_hooks.h"
#include "driver/llvmpipe/px_host.h"

#include "lp_context.h"
#include "lp_cs_tpool.h"
#include "lp_fence.h"
#include "lp_rast_priv.h"
#include "lp_screen.h"
#include "lp_setup_context.h"
#include "util/u_pack_color.h"

/* Scene memory that waits for the next scene. */
struct px_spare_blocks {
   struct data_block *first;
   unsigned count;
};

/* The last scene that any context gave to the rasteriser. */
struct px_last_scene {
   uint64_t number;
   struct lp_fence *fence; /* NULL once it is known to have passed */
};

/* The driver's bytes in scenes that may not have run yet. */
struct px_queued_bytes {
   unsigned scene_id;
   size_t scene_B, earlier_scenes_B;
};

/* The pool's threads that were last called on. */
struct px_crew {
   struct lp_cs_tpool_task task;
   struct px_parts *_Atomic parts; /* NULL between calls */
   _Atomic int helping;
   bool stayed_away; /* from the last call */
};

/* What is known of the quad between px_begin_quad() and px_end_quad(). */
struct px_quad_watch {
   void *(*map_vertices)(struct vbuf_render *render); /* llvmpipe's */
   bool arrived;

   /* From before it. */
   struct pipe_query_data_pipeline_statistics statistics;
   struct pipe_query_data_so_statistics primitives;
};

struct px_seam {
   struct llvmpipe_context *lp;
   struct pipe_context stock; /* the functions before px_host.c replaced any */
   void (*release)(struct px_host *host);
   bool queues;            /* pixel calls may join a scene */
   bool awaits_scene;      /* whatever is flushed now will be waited for */
   bool is_in_draw;        /* llvmpipe is part of the way through a draw */
   struct px_watch *watch; /* ralloc'd, or NULL; see px_batches.c */
   struct px_spare_blocks spare;
   struct px_last_scene last;
   struct px_queued_bytes queued;
   struct px_quad_watch quad;
   struct px_crew crew;
};

/* These two give NULL for a context that is not pixelpipe's. */
static inline struct px_host *
px_host_of(const struct pipe_context *pipe)
{
   return (struct px_host *)pipe->px;
}

static inline struct px_seam *
px_seam_of(const struct pipe_context *pipe)
{
   return pipe->px ? px_host_of(pipe)->seam : NULL;
}

static inline struct llvmpipe_screen *
px_screen_of(const struct px_seam *seam)
{
   return llvmpipe_screen(seam->lp->pipe.screen);
}

static inline struct px_plane
px_scene_plane(const struct lp_scene_surface *surface)
{
   return (struct px_plane){surface->map, surface->stride,
                            surface->sample_stride};
}

/* What a clear under llvmpipe's mask must keep. Unused bits are not worth a
 * read.
 */
static inline uint64_t
px_kept_zs_bits(const struct pipe_surface *surface, uint64_t mask)
{
   const uint64_t used = util_pack64_mask_z_stencil(surface->format, ~0u, 0xff);

   return used & ~mask ? ~mask : 0;
}

/* px_tile_clear.c */

/* Clears every layer and sample of a surface that is mapped at `plane`. */
void px_clear_surface(const struct px_host *host,
                      const struct pipe_surface *surface, struct px_plane plane,
                      struct px_rect rect, const void *pixel,
                      uint64_t kept_bits);

/* Whether it has more than clears and queries. */
bool px_bin_draws(const struct cmd_bin *bin);

void px_free_spare_blocks(struct px_spare_blocks *spare);
void px_watch_quads(struct px_seam *seam);
bool px_rasterizer_is_idle(struct px_seam *seam);
void px_init_crew(struct px_crew *crew);
void px_watch_threaded_work(struct pipe_context *pipe);

/* Waits until no thread refers to the context. */
void px_destroy_crew(struct px_seam *seam);

#endif
