/* SPDX-License-Identifier: MIT */

#include "driver/base/px_stats.h"
#include "driver/base/px_options.h"

#include <inttypes.h>

#include "util/bitscan.h"
#include "util/hash_table.h"
#include "util/os_time.h"
#include "util/simple_mtx.h"
#include "util/u_atomic.h"
#include "util/u_call_once.h"

/* A program may go through any number of plans; the last row takes the rest. */
#define MAX_ROWS 512

/* Nobody need hear why a smaller rectangle was left to llvmpipe. */
#define LARGE_PX 4096

static const char *const call_names[PX_CALL_COUNT] = {
   [PX_CALL_DRAW] = "draw",       [PX_CALL_COPY] = "copy",
   [PX_CALL_BITMAP] = "bitmap",   [PX_CALL_READ] = "read",
   [PX_CALL_CONVERT] = "convert", [PX_CALL_TEXTURE] = "texture",
   [PX_CALL_RECTANGLE] = "rect",  [PX_CALL_BLIT] = "blit",
   [PX_CALL_CLEAR] = "clear",     [PX_CALL_MIPMAP] = "mipmap",
   [PX_CALL_ACCUM] = "accum",
};

static const char *const fallback_reasons[PX_FALLBACK_COUNT] = {
   [PX_FALLBACK_FRAGMENT_SHADER] =
      "a fragment shader is in use; call glUseProgram(0) first",
   [PX_FALLBACK_FRAGMENT_PROGRAM] =
      "an ARB or ATI fragment program is enabled; disable it first",
   [PX_FALLBACK_ADVANCED_BLEND] =
      "an advanced blend equation is in use, which runs as a shader",
   [PX_FALLBACK_COMPRESSED_TEXTURE] =
      "the texture is compressed, so Mesa encodes or decodes its blocks",
};

static const char *const refusal_reasons[PX_REFUSAL_COUNT] = {
   [PX_REFUSED_SHADER] =
      "the fragment shader does more than scale, bias and swizzle a texel",
   [PX_REFUSED_COLOR] =
      "the colour varies, or is not one texel times and plus constants",
   [PX_REFUSED_SLOPE] = "w varies, or a depth that is tested",
   [PX_REFUSED_COORDINATES] =
      "s does not follow x alone, or t does not follow y",
   [PX_REFUSED_TEXTURE] =
      "the texture is not a 2D image in an uncompressed colour format",
   [PX_REFUSED_FEEDBACK] = "the texture is also a target",
   [PX_REFUSED_MIPMAP] = "another mipmap level, or either filter, may be used",
   [PX_REFUSED_SAMPLER] = "the sampler is anisotropic, compares or reduces",
   [PX_REFUSED_EDGES] =
      "too many pixels lie on an edge of a texel or of the image, or beyond",
   [PX_REFUSED_ALPHA] =
      "rounding could decide the alpha test, or alpha to coverage is on",
   [PX_REFUSED_ROUNDING] =
      "llvmpipe's rounding would show, in this format, scale or logic op",
   [PX_REFUSED_TARGET] =
      "a target takes integers, 32-bit depths or a second colour",
   [PX_REFUSED_SAMPLES] =
      "samples are shaded singly, or tested with multisampling off",
   [PX_REFUSED_FACES] = "its halves face both ways, under two stencil tests",
   [PX_REFUSED_LAYER] = "the primitive chooses its layer, viewport or view",
   [PX_REFUSED_STATISTICS] = "a query of pipeline statistics is active",
   [PX_REFUSED_SPEED] = "llvmpipe is quicker to shrink floats to four samples",
   [PX_REFUSED_MEMORY] = "memory ran out",
};

struct row {
   char plan[240];
   struct totals {
      uint64_t calls, pixels, time_ns;
   } by_call[PX_CALL_COUNT];
};

static simple_mtx_t lock = SIMPLE_MTX_INITIALIZER;
static struct row rows[MAX_ROWS];
static unsigned row_count;
static uint64_t fallbacks[PX_FALLBACK_COUNT], kernel_runs[PX_KERNEL_COUNT];
static uint64_t rectangles[PX_REFUSAL_COUNT];

struct line {
   const struct row *row;
   enum px_call call;
};

static int
slowest_first(const void *a, const void *b)
{
   const struct line *x = a, *y = b;
   const uint64_t x_ns = x->row->by_call[x->call].time_ns;
   const uint64_t y_ns = y->row->by_call[y->call].time_ns;

   return (x_ns < y_ns) - (x_ns > y_ns);
}

static void
print_table(void)
{
   static struct line lines[MAX_ROWS * PX_CALL_COUNT];
   size_t count = 0;
   uint64_t fallback_count = 0;

   for (unsigned i = 0; i < row_count * PX_CALL_COUNT; i++) {
      if (rows[i / PX_CALL_COUNT].by_call[i % PX_CALL_COUNT].calls)
         lines[count++] =
            (struct line){&rows[i / PX_CALL_COUNT], i % PX_CALL_COUNT};
   }
   qsort(lines, count, sizeof(*lines), slowest_first);

   fprintf(stderr,
           "pixelpipe: time in pixel calls, with any wait for geometry\n"
           "  %-7s %10s %13s %10s %10s  plan\n",
           "call", "calls", "pixels", "total ms", "µs/call");
   for (size_t i = 0; i < count; i++) {
      const struct totals *t = &lines[i].row->by_call[lines[i].call];
      fprintf(stderr, "  %-7s %10" PRIu64 " %13" PRIu64 " %10.3f %9.3f  %s\n",
              call_names[lines[i].call], t->calls, t->pixels,
              (double)t->time_ns / 1e6,
              (double)t->time_ns / 1e3 / (double)t->calls, lines[i].row->plan);
   }

   for (unsigned i = 0; i < PX_FALLBACK_COUNT; i++)
      fallback_count += fallbacks[i];
   fprintf(stderr, "pixelpipe: %" PRIu64 " fallbacks to llvmpipe\n",
           fallback_count);
   for (unsigned i = 0; i < PX_FALLBACK_COUNT; i++) {
      if (fallbacks[i])
         fprintf(stderr, "  %10" PRIu64 "  %s\n", fallbacks[i],
                 fallback_reasons[i]);
   }
}

static void
print_rectangles(void)
{
   uint64_t left = 0;

   for (unsigned i = PX_TAKEN + 1; i < PX_REFUSAL_COUNT; i++)
      left += rectangles[i];
   fprintf(stderr,
           "pixelpipe: %" PRIu64 " rectangles taken, %" PRIu64
           " large ones left to llvmpipe\n",
           rectangles[PX_TAKEN], left);
   for (unsigned i = PX_TAKEN + 1; i < PX_REFUSAL_COUNT; i++) {
      if (rectangles[i])
         fprintf(stderr, "  %10" PRIu64 "  %s\n", rectangles[i],
                 refusal_reasons[i]);
   }
}

static void
print_at_exit(void)
{
   simple_mtx_lock(&lock);
   if (px_debug_flags() & PX_DEBUG_STATS) {
      print_table();
      print_rectangles();
   }
   for (unsigned i = 0;
        i < PX_KERNEL_COUNT && (px_debug_flags() & PX_DEBUG_KERNELS); i++) {
      fprintf(stderr, "pixelpipe: kernel %s %" PRIu64 "\n", px_kernel_name(i),
              kernel_runs[i]);
   }
   simple_mtx_unlock(&lock);
}

/* Plans that print alike share a row. */
static struct row *
find_row(const struct px_plan *plan)
{
   struct row wanted = {.plan = "nothing visible"};
   FILE *text =
      plan ? fmemopen(wanted.plan, sizeof(wanted.plan) - 1, "w") : NULL;

   if (text) {
      px_plan_print(plan, text);
      fclose(text);
   }
   if (row_count >= MAX_ROWS - 1)
      wanted = (struct row){.plan = "other plans"};

   for (unsigned i = 0; i < row_count; i++) {
      if (!strcmp(rows[i].plan, wanted.plan))
         return &rows[i];
   }
   rows[row_count] = wanted;
   return &rows[row_count++];
}

void
px_stats_record(struct px_stats *stats, enum px_call call, int64_t start_ns)
{
   const int64_t time_ns = os_time_get_nano() - start_ns;
   const struct px_plan *plan = stats->plan;

   if (!stats->rows)
      stats->rows = _mesa_pointer_hash_table_create(NULL);
   const struct hash_entry *known =
      stats->rows && plan ? _mesa_hash_table_search(stats->rows, plan) : NULL;

   simple_mtx_lock(&lock);
   struct row *row = known ? known->data : find_row(plan);
   row->by_call[call].calls++;
   row->by_call[call].pixels += plan ? stats->area_px : 0;
   row->by_call[call].time_ns += time_ns;
   simple_mtx_unlock(&lock);

   if (stats->rows && plan && !known)
      _mesa_hash_table_insert(stats->rows, plan, row);
   stats->plan = NULL;
}

static void
register_printer(void)
{
   atexit(print_at_exit);
}

void
px_stats_start(void)
{
   static util_once_flag once = UTIL_ONCE_FLAG_INIT;

   if (px_debug_flags() & (PX_DEBUG_STATS | PX_DEBUG_KERNELS))
      util_call_once(&once, register_printer);
}

void
px_stats_forget_plans(struct px_stats *stats)
{
   _mesa_hash_table_destroy(stats->rows, NULL);
   stats->rows = NULL;
}

void
px_stats_count_rectangle(enum px_refusal refusal, struct px_rect area)
{
   if (!refusal || px_rect_area_px(area) >= LARGE_PX)
      p_atomic_inc(&rectangles[refusal]);
}

void
px_stats_count_kernels(uint64_t kernels)
{
   u_foreach_bit64(i, kernels) p_atomic_inc(&kernel_runs[i]);
}

const char *
px_note_fallback(UNUSED struct px_context *px, enum px_fallback reason)
{
   p_atomic_inc(&fallbacks[reason]);
   if (px_debug_flags() & PX_DEBUG_STRICT) {
      fprintf(stderr, "pixelpipe: fallback to llvmpipe under strict: %s\n",
              fallback_reasons[reason]);
      abort();
   }
   return fallback_reasons[reason];
}
