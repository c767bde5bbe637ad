/* SPDX-License-Identifier: MIT */

/* A bar for each workload: its speed-up, and its time over memcpy's. */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "report.h"
#include "support/support.h"

#define MARGIN_PX 16
#define TOP_PX 104
#define ROW_PX 15
#define GROUP_GAP_PX 8
#define PANEL_PX 340
#define FIGURE_PX 44 /* kept free for the figure at a bar's end */
#define CHARACTER_PX 6.4
#define SWEEP_ROWS 30

static const char *const colors[] = {"#1f6fd0", "#e08a1e", "#2a9d6f",
                                     "#a04fb5", "#c94040", "#607080"};

struct chart {
   FILE *out;
   const struct px_run *run;
   const int *rows; /* indices of results, top first */
   int row_count;
   int subject_count; /* they are the first columns */
};

/* Ratios on a scale of powers of two, with bars that start at 1. */
struct panel {
   int other; /* the column that the subjects are held against */
   bool is_speed;
   double left_px;
   int least_power, most_power;
};

static void
print_text(const struct chart *chart, double x, double y, const char *style,
           const char *text)
{
   fprintf(chart->out, "<text x=\"%.1f\" y=\"%.1f\"%s>", x, y, style);
   for (; *text; text++) {
      if (strchr("<>&", *text))
         fprintf(chart->out, "&#%d;", *text);
      else
         fputc(*text, chart->out);
   }
   fputs("</text>\n", chart->out);
}

static void
print_box(const struct chart *chart, double x, double y, double width,
          double height, const char *color)
{
   fprintf(chart->out,
           "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" "
           "fill=\"%s\"/>\n",
           x, y, width, height, color);
}

static const struct px_result *
row_result(const struct chart *chart, int row)
{
   return &chart->run->results[chart->rows[row]];
}

static double
bar_pitch_px(const struct chart *chart)
{
   return chart->subject_count > 1 ? 9 : ROW_PX - 3;
}

/* Groups of rows, such as draw/ and read/, stand a little apart. */
static double
row_top_px(const struct chart *chart, int row)
{
   double top_px =
      TOP_PX + row * (bar_pitch_px(chart) * chart->subject_count + 3);

   for (int r = 1; r <= row && r < chart->row_count; r++) {
      const char *name = row_result(chart, r)->name;
      const char *above = row_result(chart, r - 1)->name;

      if (!chart->run->is_sweep &&
          strncmp(name, above, strcspn(name, "/")) != 0)
         top_px += GROUP_GAP_PX;
   }
   return top_px;
}

static double
ratio(const struct chart *chart, const struct panel *panel, int row, int column)
{
   const struct px_result *result = row_result(chart, row);

   return panel->is_speed ? px_time_ratio(result, panel->other, column)
                          : px_time_ratio(result, column, panel->other);
}

static void
fit_scale(const struct chart *chart, struct panel *panel)
{
   panel->most_power = 1;
   for (int i = 0; i < chart->row_count * chart->subject_count; i++) {
      const double value = ratio(chart, panel, i / chart->subject_count,
                                 i % chart->subject_count);
      if (value > 0) {
         panel->least_power = (int)fmin(panel->least_power, floor(log2(value)));
         panel->most_power = (int)fmax(panel->most_power, ceil(log2(value)));
      }
   }
}

static double
x_px(const struct panel *panel, double value)
{
   return panel->left_px + (PANEL_PX - FIGURE_PX) *
                              (log2(value) - panel->least_power) /
                              (panel->most_power - panel->least_power);
}

static void
draw_axis(const struct chart *chart, const struct panel *panel)
{
   const char *other = chart->run->columns[panel->other].name;
   const int stride = (panel->most_power - panel->least_power) / 10 + 1;
   char text[PX_TEXT_B];

   if (panel->is_speed)
      PX_SET_TEXT(text, "Speed over %s (more is better)", other);
   else
      PX_SET_TEXT(text, "Time over one thread's %s (less is better)", other);
   print_text(chart, panel->left_px, TOP_PX - 26, " font-weight=\"bold\"",
              text);

   for (int power = panel->least_power; power <= panel->most_power; power++) {
      const double x = x_px(panel, exp2(power));

      print_box(chart, x - 0.5, TOP_PX - 4, 1,
                row_top_px(chart, chart->row_count) - TOP_PX + 6,
                power ? "#e4e7eb" : "#59636e");
      PX_SET_TEXT(text, power < 0 ? "1/%.0f" : "%.0f", exp2(abs(power)));
      if (power % stride == 0)
         print_text(chart, x, TOP_PX - 9, " class=\"tick\"", text);
   }
}

static void
draw_panel(const struct chart *chart, struct panel panel)
{
   const double pitch_px = bar_pitch_px(chart);

   fit_scale(chart, &panel);
   draw_axis(chart, &panel);
   for (int row = 0; row < chart->row_count; row++) {
      for (int c = 0; c < chart->subject_count; c++) {
         const double value = ratio(chart, &panel, row, c);
         if (value <= 0)
            continue;

         const double y = row_top_px(chart, row) + c * pitch_px;
         const double left = x_px(&panel, fmin(value, 1));
         const double right = x_px(&panel, fmax(value, 1));
         print_box(chart, left, y, fmax(right - left, 1), pitch_px - 1,
                   colors[c % PX_COUNT(colors)]);
         print_text(chart, right + 4, y + pitch_px / 2 + 2.7,
                    " class=\"figure\"", px_figure(value).text);
      }
   }
}

static void
draw_heading(const struct chart *chart)
{
   const struct px_run *run = chart->run;
   const struct px_result *first = &run->results[0];
   char text[2 * PX_TEXT_B];
   double x = MARGIN_PX;

   PX_SET_TEXT(text, "%s at %dx%d",
               run->is_sweep ? "The sweep's worst combinations"
                             : "OpenGL pixel calls",
               first->run_width, first->run_height);
   print_text(chart, x, 28, " font-size=\"17\" font-weight=\"bold\"", text);

   for (int c = 0; c < chart->subject_count; c++) {
      print_box(chart, x, 40, 10, 10, colors[c % PX_COUNT(colors)]);
      print_text(chart, x + 14, 49, "", run->columns[c].name);
      x += 28 + CHARACTER_PX * (double)strlen(run->columns[c].name);
   }
   PX_SET_TEXT(text, "%s, %d cores, %.10s. Medians, on logarithmic scales.",
               run->cpu, run->cores, run->date);
   print_text(chart, x + 8, 49, " fill=\"#59636e\"", text);
}

static void
draw_chart(const struct chart *chart)
{
   const int baseline = px_column_with_role(chart->run, PX_BASELINE);
   const int floor = px_column_with_role(chart->run, PX_FLOOR);
   double names_px = 0;

   for (int row = 0; row < chart->row_count; row++) {
      const size_t length = strlen(row_result(chart, row)->name);
      names_px = fmax(names_px, CHARACTER_PX * (double)length);
   }
   double x = MARGIN_PX + names_px + MARGIN_PX;
   const double width_px =
      fmax(x + PANEL_PX * ((baseline >= 0) + (floor >= 0)) + MARGIN_PX, 720);
   const double height_px = row_top_px(chart, chart->row_count) + MARGIN_PX;

   fprintf(chart->out,
           "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" "
           "height=\"%.0f\" viewBox=\"0 0 %.0f %.0f\" "
           "font-family=\"sans-serif\" font-size=\"11\" fill=\"#1f2328\">\n"
           "<style>.name{text-anchor:end}.tick{text-anchor:middle;"
           "fill:#59636e}.figure{font-size:9px}</style>\n",
           width_px, height_px, width_px, height_px);
   /* A background of its own keeps it legible on a dark page. */
   print_box(chart, 0, 0, width_px, height_px, "#ffffff");
   draw_heading(chart);

   for (int row = 0; row < chart->row_count; row++) {
      const double middle_px = bar_pitch_px(chart) * chart->subject_count / 2;
      print_text(chart, x - 10, row_top_px(chart, row) + middle_px + 3.3,
                 " class=\"name\"", row_result(chart, row)->name);
   }
   if (baseline >= 0) {
      draw_panel(chart, (struct panel){baseline, true, x});
      x += PANEL_PX;
   }
   if (floor >= 0)
      draw_panel(chart, (struct panel){floor, false, x});
   fputs("</svg>\n", chart->out);
}

void
px_draw_chart(FILE *out, const struct px_run *run)
{
   const int end = px_section_end(run, 0);
   int *rows = px_rank_by_floor(run, 0, end);
   struct chart chart = {out, run, rows, end, 1};

   if (run->is_sweep && end > SWEEP_ROWS)
      chart.row_count = SWEEP_ROWS;
   for (int i = 0; i < end && !run->is_sweep; i++)
      rows[i] = i;
   while (chart.subject_count < run->column_count &&
          run->columns[chart.subject_count].role == PX_SUBJECT)
      chart.subject_count++;
   draw_chart(&chart);
   free(rows);
}
