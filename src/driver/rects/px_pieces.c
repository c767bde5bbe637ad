/* SPDX-License-Identifier: MIT */

#include "driver/rects/px_pieces.h"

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
   float color[4];
};

static void
run_piece(const struct pieces *p, struct px_work *work,
          const struct px_plane *planes,
          const struct pipe_framebuffer_state *fb, struct px_rect part,
          struct px_tally *tally)
{
   if (!p->is_ragged) {
      px_run_work(work, planes, fb, part, NULL, tally);
      return;
   }

   work->pass_count = 1;
   for (unsigned i = 0; i < p->work.pass_count; i++) {
      work->passes = &p->work.passes[i];

      const struct px_rect own =
         px_rect_intersect(part, p->covered[work->passes->sample]);
      if (!px_rect_is_empty(own))
         px_run_work(work, planes, fb, own, NULL, tally);
   }
}

static void
run_pieces(const struct pieces *p, const struct px_plane *planes,
           const struct pipe_framebuffer_state *fb, struct px_rect part,
           struct px_tally *tally)
{
   struct px_work work = p->work;

   for (const struct px_span *y = p->rows; y < p->rows + p->row_count; y++) {
      for (const struct px_span *x = p->columns;
           x < p->columns + p->column_count; x++) {
         const struct px_rect piece = px_rect_intersect(
            part, (struct px_rect){x->first, y->first, x->end, y->end});

         work.placement = (struct px_placement){x->axis, y->axis};
         if (!px_rect_is_empty(piece))
            run_piece(p, &work, planes, fb, piece, tally);
      }
   }
}

static uint64_t
run_on_tile(const struct px_command *command, const struct px_tile *tile)
{
   struct px_tally tally = {0};

   run_pieces((const struct pieces *)command, tile->planes, tile->fb, tile->rect,
              &tally);
   return tally.fragments;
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
queue(struct px_host *host, const struct pieces *p, bool has_texture)
{
   const struct px_work *work = &p->work;
   const size_t columns_B = p->column_count * sizeof(struct px_span);
   const size_t rows_B = p->row_count * sizeof(struct px_span);
   const size_t passes_B = work->pass_count * sizeof(struct px_pass);
   const size_t shading_B =
      work->shading ? offsetof(struct px_shading, stages[1]) : 0;
   struct pieces *copy =
      px_hold_textures(host)
         ? px_scene_alloc(host,
                          sizeof(*p) + columns_B + rows_B + passes_B + shading_B)
         : NULL;

   if (!copy)
      return false;

   uint8_t *end = (uint8_t *)(copy + 1);
   *copy = *p;
   copy->columns = append(&end, p->columns, columns_B);
   copy->rows = append(&end, p->rows, rows_B);
   copy->work.passes = append(&end, work->passes, passes_B);
   copy->work.shading = append(&end, work->shading, shading_B);
   if (!has_texture)
      copy->work.source.data = (uint8_t *)copy->color;

   if (hides_all(host, p))
      px_forget_hidden(host, work->area);
   return px_scene_bin(host, &copy->command, work->area);
}

struct mapped_pieces {
   const struct pieces *pieces;
   const struct pipe_framebuffer_state *fb;
   struct px_plane planes[PX_NO_BUFFER];
};

static void
run_band(const void *data, struct px_rect part, struct px_tally *tally)
{
   const struct mapped_pieces *mapped = data;

   run_pieces(mapped->pieces, mapped->planes, mapped->fb, part, tally);
}

static bool
run_now(struct px_host *host, const struct pieces *p)
{
   const struct px_work *work = &p->work;
   struct mapped_pieces direct = {p, host->bound.fb};
   bool mapped = true;

   u_foreach_bit(i, work->buffers) {
      direct.planes[i] = px_map_surface(px_bound_surface(host, i));
      mapped &= direct.planes[i].data != NULL;
   }

   if (mapped) {
      const uint64_t time_ps =
         work->pass_count *
         px_estimate_ps(work->passes[0].plan, &work->placement, work->area);

      px_add_to_queries(
         host,
         px_run_in_parts(host, run_band, &direct, work->area, time_ps).fragments);
   }

   u_foreach_bit(i, work->buffers)
      px_unmap_plane(px_bound_surface(host, i)->texture);
   return mapped;
}

static bool
submit(struct px_host *host, const struct pieces *p, bool has_texture)
{
   if (px_rect_area_px(p->work.area) >= MIN_AT_ONCE_PX &&
       !px_is_pending(host, 0)) {
      if (p->column_count == 1 && p->row_count == 1)
         px_absorb_clears(host, &p->work);
      if (!px_is_pending(host, p->work.buffers))
         return run_now(host, p);
   }
   if (queue(host, p, has_texture))
      return true;

   px_finish(host);
   return run_now(host, p);
}

static void
leave_gaps(struct px_host *host, struct px_rect area, const struct px_mapping *m)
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
                 const struct px_mapping *m, const struct px_work *work,
                 const float *color)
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
   p.work.placement = (struct px_placement){p.columns->axis, p.rows->axis};
   if (color) {
      memcpy(p.color, color, sizeof(p.color));
      p.work.source = (struct px_image){(uint8_t *)p.color, 0, {0, 0, 1, 1}};
   }

   px_catch_up(host);
   if (work->pass_count && !submit(host, &p, !color))
      return false;
   leave_gaps(host, g->area, m);
   return true;
}
