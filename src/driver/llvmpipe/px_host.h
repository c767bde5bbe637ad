/* SPDX-License-Identifier: MIT */

/* The seam: what the driver needs of llvmpipe, which hosts it, in the driver's
 * own terms. This is the folder's one header for the rooms above.
 */

#ifndef PX_HOST_H
#define PX_HOST_H

#include "driver/base/px_plane.h"
#include "pipe/p_context.h"
#include "pipe/p_state.h"
#include "pipeline/run/px_run.h"
#include "pixelpipe/entry_points.h"
#include "util/bitscan.h"

struct sw_winsys;

/* The bound buffers: colour first, by number, then depth-stencil. */
#define PX_ZS_BUFFER PIPE_MAX_COLOR_BUFS
#define PX_NO_BUFFER (PX_ZS_BUFFER + 1)

/* The bound state that fragments obey. It is filled in as it changes, so that a
 * glyph needs no call to see it.
 */
struct px_bound {
   uint64_t changes; /* to the members up to sample_mask, so far */
   const struct pipe_framebuffer_state *fb;
   const struct pipe_blend_state *blend;
   const struct pipe_depth_stencil_alpha_state *depth_stencil;
   const float *blend_color;
   uint8_t stencil_reference;
   unsigned sample_mask;
   bool counts_fragments, counts_invocations, has_render_condition;
   bool is_unusual; /* either of the last two, or there are several views */
};

/* The start of the driver's context. */
struct px_host {
   struct px_context base;
   struct px_bound bound;
   struct px_kernels kernels;
   struct px_seam *seam;
};

static inline struct pipe_surface *
px_bound_surface(const struct px_host *host, unsigned buffer)
{
   const struct pipe_framebuffer_state *fb = host->bound.fb;
   return buffer == PX_ZS_BUFFER ? fb->zsbuf : fb->cbufs[buffer];
}

/* The views of OVR_multiview are the first layers of each bound surface. */
static inline unsigned
px_view_count(const struct pipe_framebuffer_state *fb)
{
   return fb->viewmask > 1 ? util_last_bit(fb->viewmask) : 1;
}

/* px_host.c, and px_host_screen.c for the screen */

/* llvmpipe's screen, under the name of pixelpipe and this tier. */
struct pipe_screen *px_host_create_screen(struct sw_winsys *winsys,
                                          const char *tier);

/* Makes llvmpipe's context, for a host whose `base` and `kernels` are set.
 * Destroying it ends with a call of `release`.
 */
struct pipe_context *px_host_create(struct px_host *host,
                                    struct pipe_screen *screen, void *priv,
                                    unsigned flags,
                                    void (*release)(struct px_host *host));

/* px_queries.c */

bool px_render_condition_holds(struct px_host *host);

/* For fragments that were made outside any scene, with none pending. */
void px_add_to_queries(struct px_host *host, uint64_t fragments);

/* For the pipeline statistics, whatever is pending. */
void px_count_invocations(struct px_host *host, uint64_t fragments);

/* px_quad.c: the entry points of these names. */
bool px_begin_quad(struct px_context *px, struct px_rect area);
bool px_end_quad(struct px_context *px);

/* px_planes.c. Unlike texture_map, mapping neither waits nor allocates. */
struct px_plane px_map_plane(struct pipe_resource *resource, unsigned level,
                             unsigned layer);
void px_unmap_plane(struct pipe_resource *resource);

/* Whether its planes may be used on after px_unmap_plane(). */
bool px_plane_stays(struct pipe_resource *resource);
size_t px_slice_stride_B(const struct px_surface *surface);
size_t px_layer_stride_B(const struct pipe_surface *surface);
uint8_t *px_buffer_bytes(struct pipe_resource *buffer);

static inline struct px_plane
px_map_surface(const struct pipe_surface *surface)
{
   return px_map_plane(surface->texture, surface->u.tex.level,
                       surface->u.tex.first_layer);
}

/* px_scene.c */

/* Whether rendering that was issued has yet to reach these bound buffers. */
bool px_is_pending(struct px_host *host, unsigned buffers);
void px_finish(struct px_host *host);
void px_wait_for_resource(struct px_host *host, struct pipe_resource *resource,
                          bool to_write);

#define PX_MAX_SCENE_ALLOC_B ((size_t)64 * 1024)

/* Memory that lasts as long as the scene, or NULL if too much is queued. */
void *px_scene_alloc(struct px_host *host, size_t size_B);

/* What a command is given. Here rectangles have their rows as in memory. */
struct px_tile {
   struct px_rect rect;
   const struct pipe_framebuffer_state *fb;
   struct px_plane planes[PX_NO_BUFFER];
};

/* The start of a command, in memory from px_scene_alloc(). */
struct px_command {
   /* Returns how many fragments to count. */
   uint64_t (*run)(const struct px_command *command,
                   const struct px_tile *tile);
};

/* Has each tile under `rect` run the command, or none if it returns false. */
bool px_scene_bin(struct px_host *host, struct px_command *command,
                  struct px_rect rect);

/* Drops what it safely can from the tiles within `rect`, which the next command
 * is to paint over in the only colour buffer.
 */
void px_forget_hidden(struct px_host *host, struct px_rect rect);

/* Whether a scene has started and takes commands; and whether that does more
 * than clear the tile with these numbers.
 */
bool px_scene_is_open(const struct px_host *host);
bool px_scene_draws_on(const struct px_host *host, int32_t x, int32_t y);

/* px_clear.c: if a clear is all that is pending, does it now for these colour
 * buffers, but not in `hole`, whose rows are as in memory.
 */
void px_clear_around(struct px_host *host, unsigned buffers,
                     struct px_rect hole);

/* px_threads.c */
typedef void px_part_function(const void *data, struct px_rect part,
                              struct px_tally *tally);

/* The most that may work at once, the caller included; 0 is as 1. */
unsigned px_thread_count(const struct px_host *host);

/* Calls `run` on bands of this many of the area's rows, on two threads or more.
 */
struct px_tally px_run_in_bands(struct px_host *host, px_part_function *run,
                                const void *data, struct px_rect area,
                                int32_t rows, unsigned threads);

#endif
