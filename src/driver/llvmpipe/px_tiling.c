/* SPDX-License-Identifier: MIT */

/* Proves that triangles cover what one rectangle would, by llvmpipe's rules.
 *
 * Its fill rule gives a sample on a shared edge to one triangle. So among
 * triangles that are turned one way, the number that cover a sample changes
 * only across an edge that no other triangle runs back along. If no such edge
 * passes through a box, and one triangle covers its middle, all of it is
 * covered once. That holds however the rectangle was cut or clipped.
 */

#include "driver/llvmpipe/px_tiling.h"

/* Beyond any viewport, and small enough for products in 64 bits. */
#define MAX_POSITION_PX 0x1p20f

static struct px_rect
half_open(struct u_rect rect)
{
   return (struct px_rect){rect.x0, rect.y0, rect.x1 + 1, rect.y1 + 1};
}

/* llvmpipe works its own copy out only once a scene has begun. */
struct px_rect
px_draw_region(const struct lp_setup_context *setup)
{
   struct px_rect region = half_open(setup->framebuffer);

   if (setup->scissor_test)
      region = px_rect_intersect(region, half_open(setup->scissors[0]));
   if (setup->permit_linear_rasterizer || setup->point_line_tri_clip)
      region = px_rect_intersect(region, half_open(setup->vpwh));
   return region;
}

/* Triangles round a tie to even where there is SSE, and the linear rasteriser's
 * rectangles away from zero. That matters next to a pixel's centre.
 */
static bool
snap(const struct lp_setup_context *setup, float position, int32_t *snapped)
{
   if (!(fabsf(position) < MAX_POSITION_PX))
      return false;

   const float offset = setup->multisample ? 0 : setup->pixel_offset;
   const float subpixels = (position - offset) * FIXED_ONE;
   const int32_t away = util_iround(subpixels);

   *snapped = DETECT_ARCH_SSE ? (int32_t)lrintf(subpixels) : away;
   return *snapped == away || !setup->permit_linear_rasterizer ||
          (*snapped % FIXED_ONE && away % FIXED_ONE);
}

static void
swap(int32_t *a, int32_t *b)
{
   const int32_t old_a = *a;

   *a = *b;
   *b = old_a;
}

bool
px_add_triangle(const struct lp_setup_context *setup, struct px_tiling *tiling,
                const px_vertex vertices[3])
{
   struct px_triangle *t = &tiling->triangles[tiling->count];
   struct px_rect *bounds = &tiling->bounds;

   if (!tiling->count++) {
      tiling->faces = 0;
      tiling->twice_area = 0;
      *bounds = (struct px_rect){INT32_MAX, INT32_MAX, INT32_MIN, INT32_MIN};
   }

   for (unsigned i = 0; i < 3; i++) {
      t->vertices[i] = vertices[i];
      if (!snap(setup, vertices[i][0][0], &t->x[i]) ||
          !snap(setup, vertices[i][0][1], &t->y[i]))
         return false;
      *bounds =
         (struct px_rect){MIN2(bounds->x0, t->x[i]), MIN2(bounds->y0, t->y[i]),
                          MAX2(bounds->x1, t->x[i]), MAX2(bounds->y1, t->y[i])};
   }

   const int64_t area = (int64_t)(t->x[0] - t->x[1]) * (t->y[2] - t->y[0]) -
                        (int64_t)(t->x[2] - t->x[0]) * (t->y[0] - t->y[1]);

   /* One with no area is likely to be a sliver of the same polygon as the last.
    */
   t->is_turned = area ? area < 0 : tiling->count > 1 && t[-1].is_turned;
   if (t->is_turned) {
      swap(&t->x[0], &t->x[1]);
      swap(&t->y[0], &t->y[1]);
   }
   t->twice_area = llabs(area);
   tiling->twice_area += t->twice_area;
   if (area)
      tiling->faces |= px_is_front(setup, t) ? PIPE_FACE_FRONT : PIPE_FACE_BACK;
   return true;
}

struct edge {
   int32_t x0, y0, x1, y1;
};

static struct edge
edge_of(const struct px_triangle *t, unsigned i)
{
   const unsigned next = i == 2 ? 0 : i + 1;
   return (struct edge){t->x[i], t->y[i], t->x[next], t->y[next]};
}

/* Is positive on the triangle's side of its edge. */
static int64_t
side_of(struct edge e, int32_t x, int32_t y)
{
   return (int64_t)(x - e.x0) * (e.y1 - e.y0) -
          (int64_t)(y - e.y0) * (e.x1 - e.x0);
}

static bool
is_on_bounds(struct edge e, struct px_rect bounds)
{
   return (e.x0 == e.x1 && (e.x0 == bounds.x0 || e.x0 == bounds.x1)) ||
          (e.y0 == e.y1 && (e.y0 == bounds.y0 || e.y0 == bounds.y1));
}

static bool
is_run_back(const struct px_tiling *tiling, struct edge e)
{
   const struct edge back = {e.x1, e.y1, e.x0, e.y0};
   int balance = 0;

   for (unsigned t = 0; t < tiling->count; t++) {
      for (unsigned i = 0; i < 3; i++) {
         const struct edge other = edge_of(&tiling->triangles[t], i);
         balance +=
            !memcmp(&other, &e, sizeof(e)) - !memcmp(&other, &back, sizeof(e));
      }
   }
   return !balance;
}

/* The box is inclusive. */
static bool
misses(struct edge e, struct px_rect box)
{
   const int64_t a = side_of(e, box.x0, box.y0), b = side_of(e, box.x1, box.y0);
   const int64_t c = side_of(e, box.x0, box.y1), d = side_of(e, box.x1, box.y1);

   return MAX2(e.x0, e.x1) < box.x0 || MIN2(e.x0, e.x1) > box.x1 ||
          MAX2(e.y0, e.y1) < box.y0 || MIN2(e.y0, e.y1) > box.y1 ||
          MIN4(a, b, c, d) > 0 || MAX4(a, b, c, d) < 0;
}

/* A point on an edge is moved a little along x, and far less along y. */
static bool
contains(const struct px_triangle *t, int32_t x, int32_t y)
{
   for (unsigned i = 0; i < 3; i++) {
      const struct edge e = edge_of(t, i);
      int64_t side = side_of(e, x, y);

      if (!side)
         side = e.y1 != e.y0 ? e.y1 - e.y0 : e.x0 - e.x1;
      if (side <= 0)
         return false;
   }
   return true;
}

static bool
covers_once(const struct px_tiling *tiling, struct px_rect box)
{
   unsigned covers = 0;

   if (tiling->twice_area < 2 * (int64_t)px_rect_area_px(box))
      return false;

   for (unsigned t = 0; t < tiling->count; t++) {
      for (unsigned i = 0; i < 3; i++) {
         const struct edge e = edge_of(&tiling->triangles[t], i);

         if (!is_on_bounds(e, tiling->bounds) && !is_run_back(tiling, e) &&
             !misses(e, box))
            return false;
      }
      covers += contains(&tiling->triangles[t], (box.x0 + box.x1) / 2,
                         (box.y0 + box.y1) / 2);
   }
   return covers == 1;
}

static int32_t
pixel_from(int32_t subpixel)
{
   return (subpixel + FIXED_ONE - 1) >> FIXED_ORDER;
}

static struct px_rect
around(struct px_rect a, struct px_rect b)
{
   return (struct px_rect){MIN2(a.x0, b.x0), MIN2(a.y0, b.y0), MAX2(a.x1, b.x1),
                           MAX2(a.y1, b.y1)};
}

/* With several samples, llvmpipe's scissor begins half a pixel early on each
 * axis, unless that would be in a tile that the triangle is not binned in.
 */
static int32_t
scissor_start(int32_t pixel, int32_t sample)
{
   return pixel - (sample >= FIXED_ONE / 2 && pixel % TILE_SIZE);
}

/* Otherwise llvmpipe drops it, with any samples that it has in that half pixel.
 */
static bool
reaches_region(const struct lp_setup_context *setup,
               const struct px_tiling *tiling, struct px_rect region)
{
   const int32_t nudge = setup->bottom_edge_rule != 0;

   for (unsigned i = 0; i < tiling->count; i++) {
      const struct px_triangle *t = &tiling->triangles[i];

      if (t->twice_area &&
          (MAX3(t->x[0], t->x[1], t->x[2]) <= region.x0 * FIXED_ONE ||
           MAX3(t->y[0], t->y[1], t->y[2]) + nudge <= region.y0 * FIXED_ONE))
         return false;
   }
   return true;
}

bool
px_tiles_rectangle(const struct lp_setup_context *setup,
                   const struct px_tiling *tiling, struct px_rect region,
                   struct px_geometry *geometry)
{
   const unsigned samples = setup->multisample ? PX_MAX_SAMPLES : 1;
   const int32_t nudge = setup->bottom_edge_rule != 0;
   const struct px_rect b = tiling->bounds;
   struct px_rect hull = {INT32_MAX, INT32_MAX, INT32_MIN, INT32_MIN};

   geometry->area = hull;
   for (unsigned s = 0; s < samples; s++) {
      const float scale = setup->multisample ? FIXED_ONE : 0;
      const int32_t x = (int32_t)(lp_sample_pos_4x[s][0] * scale);
      const int32_t y = (int32_t)(lp_sample_pos_4x[s][1] * scale);
      const struct px_rect box = px_rect_intersect(
         (struct px_rect){scissor_start(region.x0, x),
                          scissor_start(region.y0, y), region.x1, region.y1},
         (struct px_rect){pixel_from(b.x0 - x), pixel_from(b.y0 - y + nudge),
                          pixel_from(b.x1 - x), pixel_from(b.y1 - y + nudge)});

      if (px_rect_is_empty(box))
         return false;
      geometry->covered[s] = box;
      geometry->area = around(geometry->area, box);
      hull = around(hull, (struct px_rect){box.x0 * FIXED_ONE + x,
                                           box.y0 * FIXED_ONE + y,
                                           (box.x1 - 1) * FIXED_ONE + x,
                                           (box.y1 - 1) * FIXED_ONE + y});
   }
   for (unsigned s = samples; s < PX_MAX_SAMPLES; s++)
      geometry->covered[s] = geometry->area;
   return covers_once(tiling, hull) &&
          (!setup->multisample || reaches_region(setup, tiling, region));
}
