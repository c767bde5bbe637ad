/* SPDX-License-Identifier: MIT */

#include "driver/rects/px_pieces.h"

#include "driver/base/px_options.h"

/* Tiles reach memory in short runs, and pay for setting up each. From this size
 * it is quicker to draw at once, in bands, if nothing has to be drawn first.
 */
#define MIN_AT_ONCE_PX ((uint64_t)128 * 1024)

/* In a scene, its spans, its passes and its shading follow it. */
struct pieces {
   struct px_command command;
   struct px_work work;
   struct px_rect covered[PX_MAX_SAMPLES];
   const struct px_span *columns, *rows;
   uint8_t column_count, row_count;
   bool is_ragged; /* the samples are not all covered alike */
};

/* Where pieces run: on a tile, or, where that is NULL, at once. */
struct place {
   const struct px_tile *tile;
   struct px_host *host;
   struct px_tally tally;
};

static bool
run_work(struct place *place, const struct px_work *work)
{
   if (!place->tile)
      return px_run_work_now(place->host, work, NULL);

   px_run_work(work, place->tile->planes, place->tile->fb, work->area, NULL,
               &place->tally);
   return true;
}

static bool
run_piece(const struct pieces *p, struct place *place,
          const struct px_work *work)
{
   if (!p->is_ragged)
      return run_work(place, work);

   for (unsigned i = 0; i < work->pass_count; i++) {
      struct px_work pass = *work;

      pass.passes += i;
      pass.pass_count = 1;
      pass.area = px_rect_intersect(pass.area, p->covered[pass.passes->sample]);
      if (!px_rect_is_empty(pass.area) && !run_work(place, &pass))
         return false;
   }
   return true;
}

static bool
run_pieces(const struct pieces *p, struct place *place, struct px_rect part)
{
   struct px_work work = p->work;

   for (const struct px_span *y = p->rows; y < p->rows + p->row_count; y++) {
      for (const struct px_span *x = p->columns;
           x < p->columns + p->column_count; x++) {
         work.placement = (struct px_placement){x->axis, y->axis};
         work.area = px_rect_intersect(
            part, (struct px_rect){x->first, y->first, x->end, y->end});
         if (!px_rect_is_empty(work.area) && !run_piece(p, place, &work))
            return false;
      }
   }
   return true;
}

static uint64_t
run_on_tile(const struct px_command *command, const struct px_tile *tile)
{
   struct place place = {tile};

   run_pieces((const struct pieces *)command, &place, tile->rect);
   if (px_debug_flags() & PX_DEBUG_KERNELS)
      px_stats_count_kernels(place.tally.kernels);
   return place.tally.fragments;
}

static void *
append(uint8_t **end, const void *data, size_t size_B)
{
   void *copy = size_B ? memcpy(*end, data, size_B) : NULL;

   *end += size_B;
   return copy;
}

/* Whether a tile that it fills need not draw what came before. */
static bool
hides_all(const struct px_host *host, const struct pieces *p)
{
   return p->column_count == 1 && p->row_count == 1 &&
          p->work.pass_count == 1 && host->bound.fb->nr_cbufs == 1 &&
          px_hides_its_target(host, p->work.passes);
}

static struct px_rect
bounds_of(const struct pieces *p)
{
   return (struct px_rect){p->columns->first, p->rows->first,
                           p->columns[p->column_count - 1].end,
                           p->rows[p->row_count - 1].end};
}

static bool
queue(struct px_host *host, const struct pieces *p)
{
   const struct px_work *work = &p->work;
   const size_t columns_B = p->column_count * sizeof(struct px_span);
   const size_t rows_B = p->row_count * sizeof(struct px_span);
   const size_t passes_B = work->pass_count * sizeof(struct px_pass);
   const size_t shading_B =
      work->shading ? offsetof(struct px_shading, stages[1]) : 0;
   struct pieces *copy =
      px_hold_textures(host)
         ? px_scene_alloc(host, sizeof(*p) + columns_B + rows_B + passes_B +
                                   shading_B)
         : NULL;

   if (!copy)
      return false;

   uint8_t *end = (uint8_t *)(copy + 1);
   *copy = *p;
   copy->columns = append(&end, p->columns, columns_B);
   copy->rows = append(&end, p->rows, rows_B);
   copy->work.passes = append(&end, work->passes, passes_B);
   copy->work.shading = append(&end, work->shading, shading_B);

   if (hides_all(host, p))
      px_forget_hidden(host, work->area);
   return px_scene_bin(host, &copy->command, work->area);
}

static bool
submit(struct px_host *host, const struct pieces *p)
{
   const unsigned count = p->column_count * p->row_count;
   struct place now = {.host = host};

   if (px_rect_area_px(p->work.area) >= count * MIN_AT_ONCE_PX &&
       !px_is_pending(host, 0)) {
      if (count == 1)
         px_absorb_clears(host, &p->work);
      if (!px_is_pending(host, p->work.buffers))
         return run_pieces(p, &now, p->work.area);
   }
   if (queue(host, p))
      return true;

   px_finish(host);
   return run_pieces(p, &now, p->work.area);
}

static void
leave_gaps(struct px_host *host, struct px_rect area,
           const struct px_mapping *m)
{
   for (unsigned i = 0; i <= m->y.count; i++) {
      const int32_t y0 = i ? m->y.spans[i - 1].end : area.y0;
      const int32_t y1 = i < m->y.count ? m->y.spans[i].first : area.y1;

      if (y0 < y1)
         px_leave_part(host, (struct px_rect){area.x0, y0, area.x1, y1});
   }

   for (unsigned i = 0; i <= m->x.count; i++) {
      const int32_t x0 = i ? m->x.spans[i - 1].end : area.x0;
      const int32_t x1 = i < m->x.count ? m->x.spans[i].first : area.x1;

      for (unsigned j = 0; j < m->y.count && x0 < x1; j++) {
         px_leave_part(host, (struct px_rect){x0, m->y.spans[j].first, x1,
                                              m->y.spans[j].end});
      }
   }
}

bool
px_submit_pieces(struct px_host *host, const struct px_geometry *g,
                 const struct px_mapping *m, const struct px_work *work)
{
   struct pieces p = {
      .command = {run_on_tile},
      .work = *work,
      .columns = m->x.spans,
      .rows = m->y.spans,
      .column_count = m->x.count,
      .row_count = m->y.count,
      .is_ragged = memcmp(g->covered, g->covered + 1,
                          sizeof(g->covered) - sizeof(*g->covered)) != 0,
   };

   memcpy(p.covered, g->covered, sizeof(p.covered));
   p.work.area = bounds_of(&p);

   px_catch_up(host);
   if (work->pass_count && !submit(host, &p))
      return false;
   leave_gaps(host, g->area, m);
   return true;
}
