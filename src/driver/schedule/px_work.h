/* SPDX-License-Identifier: MIT */

/* Work on the bound framebuffer: placing it, and splitting and ordering it. */

#ifndef PX_WORK_H
#define PX_WORK_H

#include "driver/schedule/px_passes.h"

/* A call that is ready to run on the bound framebuffer. */
struct px_work {
   const struct px_pass *passes;
   const struct px_shading *shading;
   struct px_image source;
   struct px_placement placement;
   struct px_rect area;
   uint16_t buffers; /* as in struct px_setup */
   uint8_t pass_count;
   bool top_first;
   bool rereads; /* its source is about to be written, or just was */
};

/* px_work.c */

static inline bool
px_may_render(struct px_host *host)
{
   return !host->bound.has_render_condition || px_render_condition_holds(host);
}

/* Sets the area that the work shows in; returns false if it has no effect. */
bool px_place_work(struct px_host *host, const struct px_output *output,
                   struct px_rect cells, struct px_work *work);

/* Sets the passes, planning them anew for `call` unless that is NULL. Returns
 * false if memory ran out.
 */
bool px_plan_work(struct px_plans *plans, struct px_setup *setup,
                  const struct px_key *call, const struct px_maps *maps,
                  const struct px_output *output, struct px_work *work);

/* Counts a call that is done, where bound.counts_invocations is set. */
void px_count_work(struct px_host *host, const struct px_key *call,
                   struct px_rect area);

/* How far the work's source is from its pixels, where both are one buffer. */
struct px_motion {
   int32_t dx, dy;
};

/* Runs part of the work on each view of bound buffers that lie at `planes`. */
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

/* px_submit.c */

/* Runs it all, now; nothing may be pending. `motion` may be NULL. */
bool px_run_work_now(struct px_host *host, const struct px_work *work,
                     const struct px_motion *motion);

/* Whether a pass leaves nothing of what a clear put in its area. */
bool px_hides_its_target(const struct px_host *host,
                         const struct px_pass *pass);

/* If the work hides most of a clear that is all that is pending, does the rest.
 */
void px_absorb_clears(struct px_host *host, const struct px_work *work);

/* A frame often begins with a clear and then an image that hides most of it:
 * `hole`, in these colour buffers, with rows as in memory.
 */
void px_hide_clears(struct px_host *host, unsigned buffers,
                    struct px_rect hole);

/* Runs or queues work whose source is client memory. */
bool px_submit(struct px_host *host, struct px_work *work);

/* px_scroll.c: runs work with a vertical motion, which one thread would take
 * time_ps for.
 */
struct px_tally px_run_scroll(struct px_host *host,
                              const struct px_mapped_work *mapped,
                              uint64_t time_ps);

/* px_overlap.c: runs a copy as if it read everything first. */
bool px_run_overlapping(struct px_host *host, const struct px_pixels *source,
                        const struct px_work *work);

/* px_queue.c: adds small work to the scene, and takes from its area what was
 * added. */
void px_queue_work(struct px_host *host, struct px_work *work);

/* px_parts.c */

/* How many threads to use for what one would take time_ps for; may be 0. */
unsigned px_paying_threads(const struct px_host *host, uint64_t time_ps);

/* px_run_in_bands(), choosing both numbers. A time of 0 keeps the area whole.
 */
struct px_tally px_run_in_parts(struct px_host *host, px_part_function *run,
                                const void *data, struct px_rect area,
                                uint64_t time_ps);

#endif
