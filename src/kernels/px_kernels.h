/* SPDX-License-Identifier: MIT */

/* The kernel table. Every tier fills all of it and gives the same bits, except
 * for which NaN results when two meet. Float kernels expect the default
 * floating-point mode (pixelpipe/fpu.h).
 */

#ifndef PX_KERNELS_H
#define PX_KERNELS_H

#include "kernels/px_args.h"

#define PX_MAX_BLOCK_PX 64
#define PX_MAX_STEP 4

enum px_tier {
   PX_TIER_SCALAR,
   PX_TIER_SSE4,
   PX_TIER_AVX2,
   PX_TIER_AVX512,
   PX_TIER_NEON,
   PX_TIER_COUNT,
};

enum px_kernel {
   PX_COPY,
   PX_SHUFFLE,
   PX_CONVERT,
   PX_CONVERT_WIDE,
   PX_RESCALE,
   PX_REPACK,
   PX_INTEGER,
   PX_SUM,
   PX_WEIGH,
   PX_WEIGH8,
   PX_SUM_WIDE,
   PX_SPLIT8,
   PX_JOIN8,
   PX_SPLIT32,
   PX_JOIN32,
   PX_FROM_UFLOAT,
   PX_TO_UFLOAT,
   PX_FROM_RGB9E5,
   PX_TO_RGB9E5,
   PX_MAP8,
   PX_GATHER32,
   PX_GATHER_SUM,
   PX_GATHER_OR,
   PX_TO_SRGB,
   PX_SHADE,
   PX_DIM8,
   PX_TEST_RANGE,
   PX_TEST_PAIR,
   PX_STENCIL_OPS,
   PX_MERGE,
   PX_LOGIC,
   PX_BLEND8,
   PX_OVER8,
   PX_BLEND32,
   PX_MEAN,
   PX_HALVE,
   PX_LERP_COLUMNS8,
   PX_LERP_ROWS8,
   PX_LERP32,
   PX_SPAN_KERNEL_COUNT,

   /* These have signatures of their own, and the runner calls them. */
   PX_COPY_ROWS = PX_SPAN_KERNEL_COUNT,
   PX_EXPAND_BITS,
   PX_PACK_BITS,
   PX_PAINT_BITS,
   PX_FILL,
   PX_FILL_ROWS,
   PX_MAP_COLUMNS,
   PX_RESAMPLE,
   PX_REPEAT,
   PX_PICK,
   PX_ROUTE,
   PX_STRETCH8,
   PX_STRETCH32,
   PX_COUNT_MASK,
   PX_KERNEL_COUNT,
};

/* Whether its constants are a struct px_lookup. */
static inline bool
px_is_lookup(enum px_kernel kernel)
{
   return kernel >= PX_MAP8 && kernel <= PX_TO_SRGB;
}

/* Reads and writes exactly count_px pixels, a multiple of the table's block_px,
 * at any alignment. `out` may be an input that has the same pixel size, except
 * for SHUFFLE, SHADE and where px_args.h says so.
 */
#define PX_SPAN_KERNEL(name)                                                   \
   void name(const union px_args *args __attribute__((unused)), uint8_t *out,  \
             const uint8_t *a, const uint8_t *b __attribute__((unused)),       \
             const uint8_t *c __attribute__((unused)), size_t count_px)

typedef PX_SPAN_KERNEL(px_span_kernel);

/* For paint_bits: a fragment passes if its word at `zs` is in the integer
 * range, and then replaces the bits of `write` in that word with those of
 * `value`.
 */
struct px_paint_test {
   uint8_t *zs;
   ptrdiff_t stride_B;
   struct px_range range;
   uint32_t value, write;
};

/* For route: each four pixels come from 1, 2 or 4 windows of 16 bytes, which
 * serve equal shares of them in turn. Window w of pixels 4i to 4i + 3 starts at
 * offsets_B[w * window_stride + i], less first_B. Each pixel has a control,
 * whose bytes select from its window; 128 to 143 give zero. `set` is ORed in.
 */
struct px_route {
   const uint32_t *controls;
   const int32_t *offsets_B;
   size_t window_stride;
   int32_t first_B;
   uint32_t set;
   unsigned windows;
};

struct px_kernels {
   enum px_tier tier;
   unsigned block_px; /* a power of two; also the bytes in a vector */
   unsigned window_B; /* how far one byte permute reaches; 0 without vectors */
   bool fast_lookup;  /* a byte map beats arithmetic */
   px_span_kernel *span[PX_SPAN_KERNEL_COUNT];

   /* Any size; the two must not overlap. */
   void (*copy_rows)(uint8_t *out, ptrdiff_t out_stride_B, const uint8_t *in,
                     ptrdiff_t in_stride_B, size_t row_B, size_t rows);

   /* A byte of 0 or 255 for each bit, with no gaps between rows. May write on
    * to the next multiple of PX_MAX_BLOCK_PX.
    */
   void (*expand_bits)(uint8_t *out, const struct px_image *bits);

   /* The reverse, from the low bit of each byte. May read PX_MAX_BLOCK_PX
    * bytes too many. Keeps the other bits of a row's first and last byte.
    */
   void (*pack_bits)(const struct px_image *bits, const uint8_t *in);

   /* Stores a 32-bit pixel wherever a bit is set, and the test, if any, passes.
    */
   void (*paint_bits)(uint8_t *out, ptrdiff_t out_stride_B,
                      const struct px_image *bits, uint32_t pixel,
                      const struct px_paint_test *test);

   /* Repeats 16 bytes; size_B is a multiple of block_px. */
   void (*fill)(uint8_t *out, const uint8_t pattern[16], size_t size_B);

   /* The same for any rows of whole pixels, whose size divides 16. The bits of
    * `keep`, unless that is NULL, stay as they were.
    */
   void (*fill_rows)(uint8_t *out, ptrdiff_t stride_B, size_t row_B,
                     size_t rows, const uint8_t pattern[16],
                     const uint8_t *keep);

   /* The px_axis_cell() of each column of `pixels`, among those of `cells`. The
    * last is repeated up to a multiple of PX_MAX_BLOCK_PX. Returns the most
    * that two neighbours differ by.
    */
   unsigned (*map_columns)(int32_t *columns, struct px_axis axis,
                           struct px_rect pixels, struct px_rect cells);

   /* out[i] = in[columns[i] - first] on 32-bit pixels. The columns never turn
    * back, and neighbours differ by at most `step`, up to PX_MAX_STEP. The
    * input has at least block_px pixels, and the output a multiple of that.
    */
   void (*resample)(uint8_t *out, const uint8_t *in, size_t in_count_px,
                    const int32_t *columns, int32_t first, unsigned step,
                    size_t count_px);

   /* The same where each column is one more than that `times` places before. */
   void (*repeat)(uint8_t *out, const uint8_t *in, size_t in_count_px,
                  const int32_t *columns, int32_t first, unsigned times,
                  size_t count_px);

   /* The same for any columns, pixel size and count. */
   void (*pick)(uint8_t *out, const uint8_t *in, unsigned pixel_B,
                const int32_t *columns, int32_t first, size_t count_px);

   /* Gives pixels of four bytes, a multiple of block_px. Reads whole windows.
    */
   void (*route)(uint8_t *out, const uint8_t *in, const struct px_route *route,
                 size_t count_px);

   /* LERP_COLUMNS8 of each pixel and the next, where they lie. Positions count
    * 65536ths of a pixel, from 0 up to the last pixel itself, and in[0] is
    * pixel `first`. Otherwise as resample(), but with `reach` in 65536ths too.
    */
   void (*stretch8)(uint8_t *out, const uint8_t *in, size_t in_count_px,
                    const int32_t *positions, int32_t first, unsigned reach,
                    size_t count_px);

   /* LERP32 of pixels of 16 bytes, which lie at two lists of offsets. */
   void (*stretch32)(uint8_t *out, const uint8_t *in, const int32_t *left_B,
                     const int32_t *right_B, const uint8_t *weights,
                     size_t count_px);

   /* How many words of a mask are set; any count. */
   size_t (*count_mask)(const uint8_t *mask, size_t count_px);
};

const char *px_tier_name(enum px_tier tier);
const char *px_kernel_name(enum px_kernel kernel);

/* Whether the tier was built, and this CPU runs it. */
bool px_tier_is_available(enum px_tier tier);

/* The best available tier that is no higher than `cap`. */
enum px_tier px_best_tier(enum px_tier cap);

void px_kernels_init(struct px_kernels *kernels, enum px_tier tier);

/* The most permutes that a shuffle can need. */
#define PX_MAX_PERMUTES 64

/* Works out a shuffle's permutes for a table; returns how many it needs.
 * With `permutes` NULL, it only counts them.
 */
size_t px_shuffle_prepare(struct px_shuffle *shuffle,
                          const struct px_kernels *kernels,
                          struct px_permute *permutes);

/* Fills the table_B bytes that follow any table but that of TO_SRGB. */
void px_lookup_prepare(enum px_kernel kernel, uint8_t *table, size_t table_B);

/* Sets a lane's in_max, which is not zero, and the two parts of its inverse. */
void px_convert_set_in_max(struct px_convert_lanes *lanes, unsigned lane,
                           uint32_t max);

/* TO_SRGB looks a float up by its top 16 bits, from PX_SRGB_LOW up to 1. Each
 * entry spans at most one step of the result, and holds the result in its high
 * half; adding the float's low 16 bits carries into it exactly at the step.
 */
#define PX_SRGB_LOW 0x1p-13f
#define PX_SRGB_LOW_BITS 0x39000000u
#define PX_SRGB_ENTRIES (13 * 128 + 1)

void px_srgb_fill_encode_table(uint32_t table[PX_SRGB_ENTRIES]);
double px_srgb_to_linear(double encoded);

#endif
