/* SPDX-License-Identifier: MIT */

/* Which pixels an image covers, and which cell each of them shows. */

#include <float.h>

#include "kernels/tests/unit_test.h"
#include "pipeline/run/px_placement.h"

#define WINDOW_PX 40

static const struct px_rect window = {0, 0, WINDOW_PX, 1};

static struct px_rect
area_of(struct px_axis axis, int32_t cells)
{
   px_test_describe("%d cells from %.9g at zoom %.9g", cells, axis.origin,
                    axis.zoom);
   return px_placed_area(&(struct px_placement){axis, {0, 1}},
                         (struct px_rect){0, 0, cells, 1}, window);
}

static void
test_known_placements(void)
{
   static const struct {
      struct px_axis axis;
      int32_t cells, x0, x1, first_cell, last_cell;
   } known[] = {
      {{10.4f, 1.25}, 2, 10, 13, 0, 1},
      {{10.5, 1}, 2, 10, 12, 0, 1},
      {{10.5, -1}, 2, 8, 10, 1, 0},
      {{-4, 16}, 2, 0, 28, 0, 1},
      {{0, 0x1p-10}, 20480, 0, 20, 512, 19968},
      {{-0x1p30, 1}, INT32_MAX, 0, WINDOW_PX, 1 << 30, (1 << 30) + 39},
      {{-0x1p31 + 128, 1},
       INT32_MAX - 120,
       0,
       7,
       INT32_MAX - 127,
       INT32_MAX - 121},
      {{0x1p30, -1}, INT32_MAX, 0, WINDOW_PX, (1 << 30) - 1, (1 << 30) - 40},
      {{0, 0x1p-30}, INT32_MAX, 0, 2, 1 << 29, 3 << 29},
      {{5, FLT_MAX}, INT32_MAX, 5, WINDOW_PX, 0, 0},
      {{5, -FLT_MAX}, 3, 0, 5, 0, 0},
      {{-0x1.8p100, 0x1p100}, 3, 0, WINDOW_PX, 1, 1},
      {{7.5, 0x1p-40}, 1, 7, 8, 0, 0},
      {{7.5, FLT_MIN}, 1, 7, 8, 0, 0},
      {{7.5, -FLT_MIN}, 1},
      {{7, FLT_MIN}, INT32_MAX},
      {{7.5, 0}, 9},
      {{NAN, 1}, 9},
      {{INFINITY, -FLT_MAX}, INT32_MAX},
      {{-INFINITY, FLT_MAX}, INT32_MAX},
      {{-0x1p32, 1}, INT32_MAX},
      {{0x1p32, 1}, INT32_MAX},
   };

   for (size_t i = 0; i < PX_COUNT_OF(known); i++) {
      const struct px_axis axis = known[i].axis;
      const struct px_rect area = area_of(axis, known[i].cells);

      if (!known[i].x1) {
         PX_CHECK(px_rect_is_empty(area), "covers %d to %d", area.x0, area.x1);
         continue;
      }

      const int32_t first = px_axis_cell(axis, area.x0, 0, known[i].cells);
      const int32_t last = px_axis_cell(axis, area.x1 - 1, 0, known[i].cells);
      PX_CHECK(area.x0 == known[i].x0 && area.x1 == known[i].x1,
               "covers %d to %d", area.x0, area.x1);
      PX_CHECK(first == known[i].first_cell && last == known[i].last_cell,
               "shows cells %d to %d", first, last);
   }
}

/* In sixteenths of a pixel all is whole, so the rule can be applied exactly. */
static void
test_pixel_centres(void)
{
   for (unsigned i = 0; i < 20000; i++) {
      const int32_t origin = (int32_t)px_random_below(1200) - 300;
      const int32_t zoom = (int32_t)px_random_below(129) - 64;
      const int32_t cells = 1 + (int32_t)px_random_below(24);
      const struct px_axis axis = {origin / 16.0, zoom / 16.0};
      const struct px_rect area = area_of(axis, cells);
      int32_t covered = 0;

      for (int32_t n = 0; n < cells; n++) {
         const int32_t left = origin + zoom * (n + (zoom < 0));
         const int32_t right = origin + zoom * (n + (zoom > 0));

         for (int32_t x = 0; x < WINDOW_PX; x++) {
            if (16 * x + 8 < left || 16 * x + 8 >= right)
               continue;
            covered++;
            PX_CHECK(x >= area.x0 && x < area.x1 &&
                        px_axis_cell(axis, x, 0, cells) == n,
                     "pixel %d does not show cell %d", x, n);
         }
      }
      PX_CHECK(covered == (px_rect_is_empty(area) ? 0 : area.x1 - area.x0),
               "covers %d to %d, not %d pixels", area.x0, area.x1, covered);
   }
}

/* An unzoomed job walks the source without looking at each cell's number. */
static void
check_cells_exist(struct px_axis axis, int32_t cells)
{
   const struct px_rect area = area_of(axis, cells);
   if (px_rect_is_empty(area))
      return;

   const struct px_rect shown =
      px_shown_cells(&(struct px_placement){axis, {0, 1}},
                     (struct px_rect){0, 0, cells, 1}, area);
   PX_CHECK(area.x0 >= 0 && area.x1 <= WINDOW_PX, "covers %d to %d", area.x0,
            area.x1);
   PX_CHECK(shown.x0 >= 0 && shown.x0 < shown.x1 && shown.x1 <= cells,
            "shows cells %d to %d", shown.x0, shown.x1);
   PX_CHECK(fabs(axis.zoom) != 1 || shown.x1 - shown.x0 == area.x1 - area.x0,
            "%d pixels show %d cells", area.x1 - area.x0, shown.x1 - shown.x0);
}

static void
test_hard_numbers(void)
{
   static const int32_t sizes[] = {1, 2, 39, 65536, (1 << 24) + 1, INT32_MAX};

   for (unsigned i = 0; i < 100000; i++) {
      const float origin = px_random_hard_float();
      const float zoom = i % 2 ? px_random_hard_float() : i % 4 ? 1 : -1;

      if (isfinite(zoom)) {
         check_cells_exist((struct px_axis){i % 3 ? origin : -origin, zoom},
                           PX_RANDOM_OF(sizes));
      }
   }
}

int
main(int argc, char **argv)
{
   px_test_init(argc, argv);
   if (px_test_begin("extreme origins and zooms cover the right pixels")) {
      test_known_placements();
      px_test_end();
   }
   if (px_test_begin("a pixel shows the cell that holds its centre")) {
      test_pixel_centres();
      px_test_end();
   }
   if (px_test_begin("no origin or zoom leads outside the image")) {
      test_hard_numbers();
      px_test_end();
   }
   return px_test_finish();
}
