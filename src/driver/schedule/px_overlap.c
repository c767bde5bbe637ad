/* SPDX-License-Identifier: MIT */

/* A copy over its own source that cannot run in place, such as a zoomed one.
 * Rows that nothing else reads can go first, and rows that read nothing written
 * can go last. Peeling those off again and again leaves a core, often a small
 * one, and only the core's source needs a snapshot.
 */

#include "driver/schedule/px_work.h"

/* Fewer rows than this are not worth a run of their own. */
#define MIN_PEELED_ROWS 8

struct overlap {
   struct px_host *host;
   const struct px_work *work;
   int32_t source_y; /* the row of the surface that holds the cells' row 0 */
   bool peels;
   struct px_image snapshot;
};

static struct px_rect
with_rows(struct px_rect area, int32_t y0, int32_t y1)
{
   return px_rect_intersect(area, (struct px_rect){area.x0, y0, area.x1, y1});
}

static bool
is_worth_peeling(struct px_rect area, struct px_rect inner)
{
   return px_rect_is_empty(inner) ||
          (area.y1 - area.y0) - (inner.y1 - inner.y0) >= MIN_PEELED_ROWS;
}

/* Narrows the area to what is inside its next layer; returns false at the core.
 */
static bool
peel(const struct overlap *o, struct px_rect *area, bool *layer_goes_first)
{
   const struct px_work *work = o->work;

   if (!o->peels || px_rect_is_empty(*area))
      return false;

   const struct px_rect cells =
      px_shown_cells(&work->placement, work->source.rect, *area);
   struct px_rect inner =
      with_rows(*area, cells.y0 + o->source_y, cells.y1 + o->source_y);

   *layer_goes_first = is_worth_peeling(*area, inner);
   if (!*layer_goes_first) {
      /* One row of slack, since an edge may round either way. */
      const struct px_rect written = with_rows(
         work->source.rect, area->y0 - o->source_y, area->y1 - o->source_y);

      inner = px_placed_area(&work->placement, written, *area);
      inner = with_rows(*area, inner.y0 - 1, inner.y1 + 1);
      if (px_rect_is_empty(inner) || !is_worth_peeling(*area, inner))
         return false;
   }
   *area = inner;
   return true;
}

static bool
run_rows(const struct overlap *o, const struct px_image *source,
         struct px_rect area)
{
   struct px_work part = *o->work;

   part.source = *source;
   part.area = area;
   part.rereads = source != &o->snapshot;
   return px_rect_is_empty(area) || px_run_work_now(o->host, &part, NULL);
}

static bool
run_layer(const struct overlap *o, struct px_rect area, struct px_rect inner)
{
   const struct px_image *source = &o->work->source;

   if (px_rect_is_empty(inner))
      return run_rows(o, source, area);
   return run_rows(o, source, with_rows(area, area.y0, inner.y0)) &&
          run_rows(o, source, with_rows(area, inner.y1, area.y1));
}

/* Only a layer that goes last recurses, and each of those takes rows off. */
static bool
run_layers(const struct overlap *o,
           struct px_rect area) /* NOLINT(misc-no-recursion) */
{
   struct px_rect inner = area;
   bool layer_goes_first;

   while (peel(o, &inner, &layer_goes_first)) {
      if (!layer_goes_first)
         return run_layers(o, inner) && run_layer(o, area, inner);
      if (!run_layer(o, area, inner))
         return false;
      area = inner;
   }
   return run_rows(o, &o->snapshot, area);
}

static void
copy_to_snapshot(const void *data, struct px_rect cells,
                 UNUSED struct px_tally *tally)
{
   const struct overlap *o = data;
   const struct px_key *key = &o->work->passes[0].plan->key;
   const struct px_image from =
      px_image_crop(&o->work->source, key->source.pixel_B, cells);
   const struct px_image to =
      px_image_crop(&o->snapshot, key->source.pixel_B, cells);

   for (size_t i = 0; i < key->source_samples; i++) {
      o->host->kernels.copy_rows(to.data + i * to.sample_stride_B, to.stride_B,
                                 from.data + i * from.sample_stride_B,
                                 from.stride_B, (size_t)to.stride_B,
                                 (size_t)(cells.y1 - cells.y0));
   }
}

static bool
take_snapshot(struct overlap *o, struct px_rect core)
{
   const struct px_key *key = &o->work->passes[0].plan->key;
   const struct px_rect cells =
      px_shown_cells(&o->work->placement, o->work->source.rect, core);
   const size_t sample_B = px_rect_area_px(cells) * key->source.pixel_B;
   const size_t size_B = sample_B * key->source_samples;

   o->snapshot = (struct px_image){
      .data = malloc(size_B),
      .stride_B = (ptrdiff_t)(cells.x1 - cells.x0) * key->source.pixel_B,
      .rect = cells,
      .sample_stride_B = sample_B,
   };
   if (o->snapshot.data)
      px_run_in_parts(o->host, copy_to_snapshot, o, cells,
                      2 * size_B * PX_MEMORY_BYTE_PS);
   return o->snapshot.data;
}

bool
px_run_overlapping(struct px_host *host, const struct px_pixels *source,
                   const struct px_work *work)
{
   struct overlap o = {host, work, source->y,
                       source->surface.top_first == work->top_first};
   struct px_rect core = work->area;
   bool layer_goes_first;

   while (peel(&o, &core, &layer_goes_first))
      continue;
   if (!px_rect_is_empty(core) && !take_snapshot(&o, core))
      return false;

   const bool done = run_layers(&o, work->area);
   free(o.snapshot.data);
   return done;
}
