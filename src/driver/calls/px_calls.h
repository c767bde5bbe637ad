/* SPDX-License-Identifier: MIT */

/* The driver extends llvmpipe's context in place; this is what it adds. */

#ifndef PX_DRIVER_H
#define PX_DRIVER_H

#include "lp_context.h"
#include "lp_cs_tpool.h"

#include "pipeline/px_plan_cache.h"
#include "pipeline/px_run.h"
#include "pixelpipe/entry_points.h"

/* The bound buffers: colour first, by number, then depth-stencil. */
#define PX_ZS_BUFFER PIPE_MAX_COLOR_BUFS
#define PX_NO_BUFFER (PX_ZS_BUFFER + 1)
#define PX_MAX_PASSES (PIPE_MAX_COLOR_BUFS * PX_MAX_SAMPLES)

enum px_debug_flag {
   PX_DEBUG_PLAN = 1 << 0,
   PX_DEBUG_STATS = 1 << 1,
   PX_DEBUG_STRICT = 1 << 2,
   PX_DEBUG_NOSIMPLIFY = 1 << 3,
   PX_DEBUG_NOQUEUE = 1 << 4,
   PX_DEBUG_KERNELS = 1 << 5,
};

/* A plan has one colour target, so a call takes a pass for each sample of each
 * colour buffer. Only the last pass over a sample writes depth and stencil, and
 * so all of them see the same tests.
 */
struct px_pass {
   const struct px_plan *plan;
   uint8_t target; /* the number of a bound buffer */
   uint8_t sample;
   struct px_uniforms uniforms;
};

/* One image of a resource, as it lies in memory. */
struct px_plane {
   uint8_t *data;
   uint32_t stride_B, sample_stride_B;
};

/* The passes for a kind of call, kept until it or the bound state changes. */
struct px_setup {
   bool valid;
   bool has_uniforms; /* for this raster state, without shading */
   uint16_t buffers;  /* a bit for each that a pass reads or writes */
   struct px_key call;
   struct px_raster raster;
   unsigned pass_count;
   struct px_pass passes[PX_MAX_PASSES];

   /* The one pass's target and depth buffer, where they need no mapping. */
   struct px_plane fixed_planes[2];
};

/* A call that is ready to run on the bound framebuffer. */
struct px_work {
   const struct px_pass *passes;
   const struct px_shading *shading;
   struct px_image source;
   struct px_placement placement;
   struct px_rect area;
   uint8_t pass_count;
   bool top_first;
   bool rereads; /* its source is about to be written, or just was */
};

/* The pool's threads that were last called on. */
struct px_crew {
   struct lp_cs_tpool_task task;
   struct px_parts *_Atomic parts; /* NULL between calls */
   _Atomic int helping;
   bool stayed_away; /* from the last call */
};

struct px_known_layout {
   unsigned format, channels;
   struct px_layout layout;
};

struct px_driver {
   struct px_context base;
   struct pipe_context *pipe;
   struct llvmpipe_context *lp;
   unsigned debug;

   /* llvmpipe's own versions of the functions that px_context.c overrides. */
   struct pipe_context llvmpipe;

   struct px_kernels kernels;
   struct px_plan_cache plans;
   struct px_setup images, bitmaps;
   const struct px_plan *last_conversion;

   /* Of the last surfaces that were named as a source and as a target. */
   struct px_known_layout read, written;

   /* px_blocks.c */
   struct data_block *spare_blocks;
   unsigned spare_block_count;

   /* px_scene.c */
   uint64_t seen_scenes;
   struct lp_fence *last_fence;
   bool last_fence_passed;
   bool awaits_scene; /* whatever is flushed now will be waited for */
   unsigned scene_id;
   size_t scene_B, earlier_scenes_B;

   struct px_crew crew; /* px_threads.c */

   /* px_stats.c */
   struct hash_table *stats_rows;
   const struct px_plan *noted_plan;
   uint64_t noted_px;
};

static inline struct px_driver *
px_driver(struct px_context *px)
{
   return (struct px_driver *)px;
}

static inline struct pipe_surface *
px_bound_surface(const struct px_driver *d, unsigned buffer)
{
   const struct pipe_framebuffer_state *fb = &d->lp->framebuffer;
   return buffer == PX_ZS_BUFFER ? fb->zsbuf : fb->cbufs[buffer];
}

static inline struct px_image
px_plane_image(struct px_plane plane, int32_t width_px, int32_t height_px,
               bool top_first)
{
   const ptrdiff_t stride_B = plane.stride_B;

   return (struct px_image){
      .data = plane.data + (top_first ? (height_px - 1) * stride_B : 0),
      .stride_B = top_first ? -stride_B : stride_B,
      .rect = {0, 0, width_px, height_px},
      .sample_stride_B = plane.sample_stride_B,
   };
}

/* Converts between GL's rows and those in memory, either way. */
static inline struct px_rect
px_flip_if(bool top_first, struct px_rect rect, int32_t height_px)
{
   if (!top_first)
      return rect;
   return (struct px_rect){rect.x0, height_px - rect.y1, rect.x1,
                           height_px - rect.y0};
}

/* px_blocks.c */
void px_free_spare_blocks(struct px_driver *d);

/* px_options.c */
unsigned px_debug_flags(void);
enum px_tier px_chosen_tier(void);

/* px_context.c */
struct pipe_context *px_create_context(struct pipe_screen *screen, void *priv,
                                       unsigned flags);

/* px_surface.c */
void px_format_layout(enum pipe_format format, unsigned channels,
                      struct px_layout *layout);
struct px_plane px_map_plane(struct pipe_resource *resource, unsigned level,
                             unsigned layer);
void px_unmap_plane(struct pipe_resource *resource);

static inline const struct px_layout *
px_pixels_layout(const struct px_pixels *pixels, struct px_known_layout *known)
{
   const struct px_surface *surface = &pixels->surface;

   if (!surface->resource)
      return &pixels->layout;

   if (known->format != surface->format ||
       known->channels != surface->channels) {
      known->format = surface->format;
      known->channels = surface->channels;
      px_format_layout(surface->format, surface->channels, &known->layout);
   }
   return &known->layout;
}

static inline struct px_plane
px_map_surface(const struct pipe_surface *surface)
{
   return px_map_plane(surface->texture, surface->u.tex.level,
                       surface->u.tex.first_layer);
}

/* The cells that exist, which for a surface may be fewer than were asked for.
 */
struct px_rect px_existing_cells(const struct px_pixels *pixels);

/* Gives those cells, which must not be none; a surface stays mapped until
 * px_close_pixels(). Returns false if it cannot be mapped.
 */
bool px_open_pixels(const struct px_pixels *pixels, const struct px_rect *cells,
                    struct px_image *image);
void px_close_pixels(const struct px_pixels *pixels);

/* px_keys.c */

/* Starts a key with all that does not come from the target. */
void px_start_key(struct px_driver *d, const struct px_pixels *source,
                  const struct px_conversion *conversion,
                  const struct px_placement *placement, struct px_key *key);

/* Completes a key from the bound state, for one sample of one bound buffer. */
void px_complete_key(const struct px_driver *d, unsigned buffer,
                     unsigned sample, struct px_key *key);

/* px_passes.c */

/* Makes room for this many plans, which may drop all that were got before. */
void px_reserve_plans(struct px_driver *d, unsigned count);
const struct px_plan *px_get_plan(struct px_driver *d, const struct px_key *key,
                                  const struct px_maps *maps);
bool px_plan_passes(struct px_driver *d, struct px_setup *setup,
                    const struct px_key *call, const struct px_maps *maps);

/* px_work.c */

/* Sets the area that the work shows in; returns false if it has no effect. */
bool px_place_work(struct px_driver *d, const struct px_output *output,
                   struct px_rect cells, struct px_work *work);

static inline bool
px_uniforms_hold(const struct px_setup *setup, const struct px_output *output)
{
   const void *last = &setup->raster;

   /* As bits, so that NaN equals itself. */
   return setup->has_uniforms &&
          !memcmp(last, (const void *)&output->raster, sizeof(output->raster));
}

void px_update_uniforms(struct px_setup *setup, const struct px_output *output);

/* Sets the passes, planning them anew for `call` unless that is NULL. Returns
 * false if memory ran out.
 */
bool px_plan_work(struct px_driver *d, struct px_setup *setup,
                  const struct px_key *call, const struct px_maps *maps,
                  const struct px_output *output, struct px_work *work);

/* How far the work's source is from its pixels, where both are one buffer. */
struct px_motion {
   int32_t dx, dy;
};

/* Runs part of the work on bound buffers that lie at `planes`. */
void px_run_work(const struct px_work *work, const struct px_plane *planes,
                 const struct pipe_framebuffer_state *fb, struct px_rect part,
                 const struct px_motion *motion, struct px_tally *tally);

struct px_mapped_work {
   const struct px_work *work;
   const struct pipe_framebuffer_state *fb;
   const struct px_motion *motion;
   struct px_plane planes[PX_NO_BUFFER];
};

/* The same, as a px_part_function of a struct px_mapped_work. */
void px_run_mapped_work(const void *data, struct px_rect part,
                        struct px_tally *tally);

/* Runs it all, now; nothing may be pending. `motion` may be NULL. */
bool px_run_work_now(struct px_driver *d, const struct px_work *work,
                     unsigned buffers, const struct px_motion *motion);

/* Runs or queues work whose source is client memory. */
bool px_submit(struct px_driver *d, struct px_work *work, unsigned buffers);

/* px_scroll.c: runs work with a vertical motion, which one thread would take
 * time_ps for.
 */
struct px_tally px_run_scroll(struct px_driver *d,
                              const struct px_mapped_work *mapped,
                              uint64_t time_ps);

/* px_overlap.c: runs a copy as if it read everything first. */
bool px_run_overlapping(struct px_driver *d, const struct px_pixels *source,
                        const struct px_work *work);

/* px_scene.c */

/* Whether rendering that was issued has yet to reach these bound buffers. */
bool px_is_pending(struct px_driver *d, unsigned buffers);
bool px_rasterizer_is_idle(struct px_driver *d);
void px_finish(struct px_driver *d);
void px_wait_for_resource(struct px_driver *d, struct pipe_resource *resource,
                          bool to_write);

/* Memory that lasts as long as the scene, or NULL if too much is queued. */
void *px_scene_alloc(struct px_driver *d, size_t size_B);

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
bool px_scene_bin(struct px_driver *d, struct px_command *command,
                  struct px_rect rect);

/* px_queue.c: adds small work to the scene, and takes from its area what was
 * added. */
void px_queue_work(struct px_driver *d, struct px_work *work);

/* px_glyph.c: draws a bitmap whose passes are planned, if it is a plain one. */
bool px_try_glyph(struct px_driver *d, const struct px_bitmap *bitmap,
                  uint8_t *bits);

/* px_clear.c: does the part of a pending clear that the work will not cover. */
void px_absorb_clears(struct px_driver *d, const struct px_work *work);

/* px_threads.c */
typedef void px_part_function(const void *data, struct px_rect part,
                              struct px_tally *tally);

/* How many threads to use for what one would take time_ps for; may be 0. */
unsigned px_paying_threads(const struct px_driver *d, uint64_t time_ps);

/* Calls `run` on bands of this many of the area's rows, on two threads or more.
 */
struct px_tally px_run_in_bands(struct px_driver *d, px_part_function *run,
                                const void *data, struct px_rect area,
                                int32_t rows, unsigned threads);

/* The same, choosing both numbers. A time of 0 keeps the area in one piece. */
struct px_tally px_run_in_parts(struct px_driver *d, px_part_function *run,
                                const void *data, struct px_rect area,
                                uint64_t time_ps);

void px_init_crew(struct px_driver *d);

/* Waits until no thread refers to the context. */
void px_destroy_crew(struct px_driver *d);

/* The entry points: px_draw.c, px_copy.c, px_read.c and px_sample.c. */
bool px_draw_pixels(struct px_context *px, const struct px_draw *draw);
bool px_draw_bitmap(struct px_context *px, const struct px_bitmap *bitmap);
bool px_copy_pixels(struct px_context *px, const struct px_draw *copy);
bool px_convert_pixels(struct px_context *px,
                       const struct px_convert_request *request);
struct px_rect px_covered_area(const struct px_pixels *source,
                               const struct px_placement *placement,
                               struct px_rect clip);
void px_sample_texture(struct px_context *px,
                       const struct pipe_sampler_view *view,
                       const struct pipe_sampler_state *sampler,
                       const float coord[4], float rgba[4]);

/* Builds the key of a draw or a copy, short of the bound state. Returns it, or
 * NULL if the passes of the last one still hold.
 */
const struct px_key *px_changed_draw_key(struct px_driver *d,
                                         const struct px_draw *draw,
                                         struct px_key *key);

/* px_stats.c */
void px_stats_attach(struct px_driver *d);
void px_stats_forget_plans(struct px_driver *d);
void px_stats_count_kernels(uint64_t kernels);
const char *px_note_fallback(struct px_context *px, enum px_fallback reason);

static inline void
px_note_plan(struct px_driver *d, const struct px_plan *plan,
             struct px_rect area)
{
   d->noted_plan = plan;
   d->noted_px = px_rect_area_px(area);
}

#endif
