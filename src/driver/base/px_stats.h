/* SPDX-License-Identifier: MIT */

/* What PIXELPIPE_DEBUG=stats and =kernels print, summed over the process. */

#ifndef PX_STATS_H
#define PX_STATS_H

#include "pipeline/bind/px_plan.h"
#include "pixelpipe/entry_points.h"

enum px_call {
   PX_CALL_DRAW,
   PX_CALL_COPY,
   PX_CALL_BITMAP,
   PX_CALL_READ,
   PX_CALL_CONVERT,
   PX_CALL_TEXTURE,
   PX_CALL_RECTANGLE,
   PX_CALL_BLIT,
   PX_CALL_CLEAR,
   PX_CALL_MIPMAP,
   PX_CALL_ACCUM,
   PX_CALL_COUNT
};

/* Why a rectangle of triangles is left to llvmpipe. None is a fallback. */
enum px_refusal {
   PX_TAKEN,
   PX_REFUSED_SHADER,
   PX_REFUSED_COLOR,
   PX_REFUSED_SLOPE,
   PX_REFUSED_COORDINATES,
   PX_REFUSED_TEXTURE,
   PX_REFUSED_FEEDBACK,
   PX_REFUSED_MIPMAP,
   PX_REFUSED_SAMPLER,
   PX_REFUSED_EDGES,
   PX_REFUSED_ALPHA,
   PX_REFUSED_ROUNDING,
   PX_REFUSED_TARGET,
   PX_REFUSED_SAMPLES,
   PX_REFUSED_FACES,
   PX_REFUSED_LAYER,
   PX_REFUSED_STATISTICS,
   PX_REFUSED_SPEED,
   PX_REFUSED_MEMORY,
   PX_REFUSAL_COUNT
};

/* A context's part. */
struct px_stats {
   struct hash_table *rows;    /* by plan */
   const struct px_plan *plan; /* of the call that is running, if it has one */
   uint64_t area_px;
};

static inline void
px_note_plan(struct px_stats *stats, const struct px_plan *plan,
             struct px_rect area)
{
   stats->plan = plan;
   stats->area_px = px_rect_area_px(area);
}

/* Has the figures printed at exit, if they are wanted. */
void px_stats_start(void);

/* Adds the call that has just ended to the row of its noted plan. */
void px_stats_record(struct px_stats *stats, enum px_call call,
                     int64_t start_ns);
void px_stats_forget_plans(struct px_stats *stats);
void px_stats_count_rectangle(enum px_refusal refusal, struct px_rect area);
void px_stats_count_kernels(uint64_t kernels);
const char *px_note_fallback(struct px_context *px, enum px_fallback reason);

#endif
