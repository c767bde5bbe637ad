/* SPDX-License-Identifier: MIT */

/* From texture coordinates and a sampler to placements.
 *
 * A pixel is left to llvmpipe where the pipeline cannot be sure to agree with
 * it: where the nearest texel hangs on llvmpipe's rounding, or where the border
 * colour or the image's other side has a part in it.
 */

#include "driver/rects/px_mapping.h"

#include "util/format/u_format.h"

/* Errors are in texels. Beyond this, s and t are not taken to follow x and y.
 */
#define MAX_ERROR (1.0 / 64)

/* What a filter may be off by, beyond the rounding of floats: half a step. */
#define MAX_MISFIT (1.0 / 512)

/* More than llvmpipe rounds a coordinate, in all. */
#define MAX_ROUNDINGS 24

/* The linear rasteriser steps across a tile with 16 bits of fraction. */
#define LOOSE_ERROR (66.0 / 65536)

/* Enough for one texel to cover any target, and far from any overflow. */
#define MAX_ZOOM 0x1p30
#define MAX_COORDINATE 0x1p20

/* llvmpipe takes its derivatives from coordinates that it has rounded. */
#define LOD_MARGIN (1.0 / 256)

/* To llvmpipe a line costs as much as one this many pixels wider. */
#define LINE_OVERHEAD_PX 6

#define LEFT INT32_MIN

/* Pixel p, from first to end - 1, is at at_0 + step * p in texels. */
struct line {
   double at_0, step, error;
   int32_t first, end, size;
   enum pipe_tex_wrap wrap;
};

static double
texel_at(const struct line *l, int32_t pixel)
{
   return l->at_0 + l->step * pixel;
}

/* Moves the line onto a simpler one that it hardly differs from. */
static void
adopt(struct line *l, double at_0, double step)
{
   const struct line simpler = {at_0, step};
   const double change =
      MAX2(fabs(texel_at(&simpler, l->first) - texel_at(l, l->first)),
           fabs(texel_at(&simpler, l->end - 1) - texel_at(l, l->end - 1)));

   if (change < MIN2(2 * l->error + 0x1p-20, MAX_MISFIT)) {
      l->at_0 = at_0;
      l->step = step;
      l->error += change;
   }
}

/* Rounding hides whole zooms and whole positions, which have quicker plans. */
static void
simplify(struct line *l)
{
   const double middle = (l->first + l->end - 1) / 2.0;
   const double zoom = fmin(1 / fabs(l->step), MAX_ZOOM);
   const double step =
      copysign(zoom >= 1 ? 1 / rint(zoom) : rint(fabs(l->step)), l->step);
   const double at_0 = l->at_0 + (l->step - step) * middle;
   const struct line before = *l;

   adopt(l, (rint(at_0 / step - 0.5) + 0.5) * step, step);
   if (l->at_0 == before.at_0 && l->step == before.step)
      adopt(l, at_0, step);
}

/* What a coordinate owes to the other axis counts as error. */
static struct line
line_of(const struct px_geometry *g, const struct px_formula *f,
        const struct pipe_sampler_state *sampler, bool is_y)
{
   const struct px_rect area = g->area, cells = f->texels.texture.image.rect;
   const struct px_linear *c = &f->coords[is_y];
   const double across = is_y ? c->per_x : c->per_y;
   const int32_t low = is_y ? area.x0 : area.y0,
                 high = is_y ? area.x1 : area.y1;
   const int32_t size = is_y ? cells.y1 : cells.x1;
   const double scale = sampler && !sampler->unnormalized_coords ? size : 1;
   double least, most;

   px_linear_range(c, area, &least, &most);
   struct line l = {
      .at_0 =
         (c->at_0 + across * (low + high - 1) / 2) * scale + f->offsets[is_y],
      .step = (is_y ? c->per_y : c->per_x) * scale,
      .error = (c->error + fabs(across) * (high - low - 1) / 2) * scale,
      .first = is_y ? area.y0 : area.x0,
      .end = is_y ? area.y1 : area.x1,
      .size = size,
      .wrap = !sampler ? PIPE_TEX_WRAP_CLAMP_TO_BORDER
              : is_y   ? sampler->wrap_t
                       : sampler->wrap_s,
   };

   if (l.wrap == PIPE_TEX_WRAP_CLAMP &&
       sampler->min_img_filter == PIPE_TEX_FILTER_NEAREST &&
       sampler->mag_img_filter == PIPE_TEX_FILTER_NEAREST)
      l.wrap = PIPE_TEX_WRAP_CLAMP_TO_EDGE;

   /* llvmpipe rounds as it scales, and again as it wraps or offsets. */
   const double reach = MAX2(-least, most) * scale + abs(f->offsets[is_y]);
   if (sampler) {
      l.error += PX_ROUNDING * reach;
      if (f->offsets[is_y] || l.wrap == PIPE_TEX_WRAP_MIRROR_REPEAT ||
          least < 0)
         l.error += 3 * PX_ROUNDING * (reach + size);
   }
   if (!(reach < MAX_COORDINATE))
      l.error = INFINITY;
   else
      simplify(&l);
   return l;
}

static bool
hits_centres(const struct line *l)
{
   return fabs(l->step) == 1 && l->at_0 - floor(l->at_0) == 0.5;
}

static bool
has_levels(const struct px_formula *f, const struct pipe_sampler_state *sampler)
{
   return f->texels.texture.has_more_levels &&
          sampler->min_mip_filter != PIPE_TEX_MIPFILTER_NONE;
}

/* Returns false if llvmpipe might read another level, or use either filter. */
static bool
choose_filter(const struct px_formula *f, const struct pipe_sampler_state *s,
              const struct line lines[2], bool *filters)
{
   const bool aligned = hits_centres(&lines[0]) && hits_centres(&lines[1]);

   *filters = !aligned && s->mag_img_filter == PIPE_TEX_FILTER_LINEAR;
   if (!has_levels(f, s) && (aligned || s->min_img_filter == s->mag_img_filter))
      return true;

   /* llvmpipe scales even a rectangle texture's derivatives by its size. */
   if (s->unnormalized_coords)
      return false;

   const double rho = MAX2(fabs(lines[0].step), fabs(lines[1].step));
   const double bias = f->lod + s->lod_bias;
   double least = bias, most = bias;

   if (f->lookup->kind == PX_LOOKUP_BIASED) {
      const double noise = 2 * MAX2(lines[0].error, lines[1].error);

      /* It also takes a straight line for the logarithm, within each octave. */
      least += log2(fmax(rho - noise, 0)) - (bias != 0 ? 0.1 : 0);
      most += log2(rho + noise) + (bias != 0 ? 0.1 : 0);
   }
   least = fmax(fmin(least, s->max_lod), s->min_lod);
   most = fmax(fmin(most, s->max_lod), s->min_lod);

   if (isnan(bias) || s->min_lod > s->max_lod)
      return false;
   if (most <= 0 || (aligned && most < LOD_MARGIN))
      return true;
   *filters = !aligned && s->min_img_filter == PIPE_TEX_FILTER_LINEAR;
   return !has_levels(f, s) && least > 0;
}

/* A scale enlarges what a misplaced filter does, and so does the steep start of
 * the sRGB curve.
 */
static bool
filters_alike(const struct px_host *host, const struct px_formula *f,
              const struct line lines[2])
{
   double misfit = 0, gain = 1;

   for (const struct line *l = lines; l < lines + 2; l++) {
      const double reach = fabs(l->at_0) + fabs(l->step) * l->end + l->size;
      misfit += MAX2(l->error - MAX_ROUNDINGS * PX_ROUNDING * reach, 0);
   }
   for (unsigned i = 0; i < 4; i++)
      gain = MAX2(gain, fabsf(f->scale[i]));
   for (unsigned i = 0; i < host->bound.fb->nr_cbufs; i++) {
      const struct pipe_surface *surface = px_bound_surface(host, i);
      if (surface && util_format_is_srgb(surface->format))
         return 13 * gain * misfit < MAX_MISFIT;
   }
   return gain * misfit < MAX_MISFIT;
}

/* The copy of the image that a pixel shows, or LEFT. */
static int32_t
copy_at(const struct line *l, bool filters, double doubt, int32_t pixel)
{
   const double u = texel_at(l, pixel);
   const bool clamps = l->wrap == PIPE_TEX_WRAP_CLAMP_TO_EDGE;

   if (!filters && fabs(u - rint(u)) <= doubt &&
       (!clamps || (u > 0.5 && u < l->size - 0.5)))
      return LEFT;
   if (clamps)
      return 0;

   const double copy = u >= 0 && u < l->size ? 0 : floor(u / l->size);
   const double within = u - copy * l->size;

   /* A mirror shows an edge's own texels beside it, as clamping does. */
   if (l->wrap == PIPE_TEX_WRAP_MIRROR_REPEAT)
      return (int32_t)copy;
   if (filters && MIN2(within, l->size - within) < 0.5 - l->error)
      return LEFT;
   return l->wrap == PIPE_TEX_WRAP_REPEAT || copy == 0 ? (int32_t)copy : LEFT;
}

static struct px_axis
axis_of(const struct line *l, int32_t copy)
{
   const bool mirrors = l->wrap == PIPE_TEX_WRAP_MIRROR_REPEAT && copy & 1;
   const double start = (double)(copy + mirrors) * l->size;
   const double step = copysign(fmax(fabs(l->step), 1 / MAX_ZOOM), l->step);
   const double origin = 0.5 + (start - l->at_0) / step;

   /* A simplified line starts on a whole pixel, but for this division. */
   return (struct px_axis){
      fabs(origin - rint(origin)) < 0x1p-30 ? rint(origin) : origin,
      mirrors ? -1 / step : 1 / step,
   };
}

/* Whether it is enough to look at the first pixel and the last. At a whole zoom
 * from a whole pixel, no centre comes near a texel's edge.
 */
static bool
is_even(const struct line *l, bool filters, double doubt)
{
   const struct px_axis axis = axis_of(l, 0);

   return filters || (fabs(axis.zoom - rint(axis.zoom)) < 0x1p-30 &&
                      axis.origin == rint(axis.origin) &&
                      fabs(l->step) / 2 > doubt + 0x1p-20);
}

/* Returns how many pixels' worth of work is left, or -1 for too many spans. */
static int32_t
find_spans(const struct line *l, bool filters, double doubt,
           struct px_spans *out)
{
   const bool even = is_even(l, filters, doubt);
   const int32_t last = copy_at(l, filters, doubt, l->end - 1);
   int32_t left_px = 0;

   out->count = 0;
   for (int32_t p = l->first, first; p < l->end;) {
      const int32_t copy = copy_at(l, filters, doubt, p);

      first = p++;
      if (even && copy != LEFT && copy == last)
         p = l->end;
      while (p < l->end && copy_at(l, filters, doubt, p) == copy)
         p++;

      if (copy == LEFT)
         left_px += p - first + LINE_OVERHEAD_PX;
      else if (out->count == PX_MAX_SPANS)
         return -1;
      else
         out->spans[out->count++] =
            (struct px_span){first, p, axis_of(l, copy)};
   }
   return out->count ? left_px : -1;
}

/* Whether a zoom of 1 needs no clamping either. */
static bool
is_one_to_one(const struct px_spans *spans, int32_t size, bool may_flip)
{
   for (unsigned i = 0; i < spans->count; i++) {
      const struct px_span *span = &spans->spans[i];
      int32_t first = span->first, end = span->end;

      if ((may_flip ? fabs(span->axis.zoom) : span->axis.zoom) != 1)
         return false;
      px_axis_clip(span->axis, 0, size, &first, &end);
      if (first != span->first || end != span->end)
         return false;
   }
   return true;
}

static enum px_zooming
choose_zooming(const struct px_mapping *m, struct px_rect cells, bool filters)
{
   const struct px_span *x = m->x.spans, *y = m->y.spans;
   const struct px_placement placement = {x->axis, y->axis};

   if (!filters) {
      return is_one_to_one(&m->x, cells.x1, false) &&
                   is_one_to_one(&m->y, cells.y1, true)
                ? PX_UNZOOMED
                : PX_NEAREST;
   }
   return m->x.count == 1 && m->y.count == 1 &&
                px_linear_zooming(&placement, cells,
                                  (struct px_rect){x->first, y->first, x->end,
                                                   y->end}) == PX_HALVED
             ? PX_HALVED
             : PX_LINEAR;
}

static enum px_refusal
divide_area(const struct px_geometry *g, const struct line lines[2],
            bool filters, struct px_mapping *m)
{
   const double loose = g->is_loose ? LOOSE_ERROR : 0;
   const int32_t x_px =
      find_spans(&lines[0], filters, lines[0].error + loose, &m->x);
   const int32_t y_px =
      find_spans(&lines[1], filters, lines[1].error + loose, &m->y);
   const double share = (double)x_px / (g->area.x1 - g->area.x0) +
                        (double)y_px / (g->area.y1 - g->area.y0);

   /* llvmpipe's scissor is not exact with several samples. In fixed point, the
    * texel that it finds nearest depends on where it starts.
    */
   const bool may_leave = !g->is_multisampled && (filters || !g->is_loose);
   return x_px < 0 || y_px < 0 || share > (may_leave ? 0.5 : 0)
             ? PX_REFUSED_EDGES
             : PX_TAKEN;
}

static void
map_nothing(struct px_rect area, struct px_mapping *m)
{
   m->zooming = PX_UNZOOMED;
   m->may_filter = false;
   m->x.count = m->y.count = 1;
   m->x.spans[0] = (struct px_span){area.x0, area.x1, {0, 1}};
   m->y.spans[0] = (struct px_span){area.y0, area.y1, {0, 1}};
}

enum px_refusal
px_find_mapping(const struct px_host *host, const struct px_geometry *g,
                const struct px_formula *f, struct px_mapping *m)
{
   const struct pipe_sampler_state *sampler = NULL;
   bool filters = false;

   if (!f->lookup) {
      map_nothing(g->area, m);
      return PX_TAKEN;
   }

   if (f->lookup->kind != PX_LOOKUP_FETCH) {
      sampler = px_bound_sampler(host, f->lookup->sampler_unit);
      if (!sampler || sampler->max_anisotropy > 1 || sampler->compare_mode ||
          sampler->reduction_mode)
         return PX_REFUSED_SAMPLER;
   }

   const struct line lines[2] = {line_of(g, f, sampler, false),
                                 line_of(g, f, sampler, true)};
   if (!(lines[0].error < MAX_ERROR && lines[1].error < MAX_ERROR))
      return PX_REFUSED_COORDINATES;
   if (sampler && !choose_filter(f, sampler, lines, &filters))
      return PX_REFUSED_MIPMAP;

   m->may_filter =
      filters ||
      (sampler && hits_centres(&lines[0]) && hits_centres(&lines[1]) &&
       (sampler->min_img_filter == PIPE_TEX_FILTER_LINEAR ||
        sampler->mag_img_filter == PIPE_TEX_FILTER_LINEAR ||
        has_levels(f, sampler)));

   if (m->may_filter && !filters_alike(host, f, lines))
      return PX_REFUSED_COORDINATES;

   const enum px_refusal refusal = divide_area(g, lines, filters, m);
   if (!refusal)
      m->zooming = choose_zooming(m, f->texels.texture.image.rect, filters);
   return refusal;
}
