/* SPDX-License-Identifier: MIT */

/* A case is one call of a kernel, with random constants and data that its
 * contract allows. The same cases are compared between tiers, and timed.
 */

#ifndef PX_CASES_H
#define PX_CASES_H

#include "kernels/px_families.h"
#include "kernels/tests/unit_test.h"

#define PX_MAX_OPERAND_B 32768

enum px_slot {
   PX_OUT,
   PX_A,
   PX_B,
   PX_C,
   PX_TABLE,
   PX_SLOT_COUNT
};

struct px_operand {
   _Alignas(64) uint8_t data[PX_MAX_OPERAND_B];
   size_t size_B, align_B;
   bool present;
   bool may_be_out; /* the kernel can work in place on it */
};

/* Rows within an operand, which ends where they do. */
struct px_case_rows {
   size_t first_row_B;
   ptrdiff_t stride_B;
};

struct px_case;

typedef void px_case_run(const struct px_case *c,
                         const struct px_kernels *kernels,
                         uint8_t *const at[PX_SLOT_COUNT]);

struct px_case {
   const struct px_kernels *kernels;
   enum px_kernel kernel;
   unsigned variant;
   bool timed;      /* asks for ordinary values and the count as given */
   size_t count_px; /* starts as a multiple of block_px */

   char name[64];
   px_case_run *run;
   struct px_operand operands[PX_SLOT_COUNT];
   size_t scratch_B; /* at the end of the output, and free to differ */
   bool nans_meet;   /* the output is floats, and any NaN equals any other */

   union px_args args;
   struct px_permute permutes[PX_MAX_PERMUTES];

   /* For the kernels with signatures of their own. */
   struct px_case_rows out_rows, in_rows;
   struct px_image bits;
   size_t row_B, rows, in_count_px;
   uint32_t pixel;
   struct px_paint_test test;
   unsigned pixel_B;
   int32_t first;
   struct px_axis axis;
   struct px_rect pixels, cells;
};

struct px_case_maker {
   void (*make)(struct px_case *c);
   unsigned variants;
};

/* Each kernel has its maker in one of these. */
extern const struct px_case_maker px_format_cases[PX_KERNEL_COUNT];
extern const struct px_case_maker px_fragment_cases[PX_KERNEL_COUNT];
extern const struct px_case_maker px_filter_cases[PX_KERNEL_COUNT];
extern const struct px_case_maker px_row_cases[PX_KERNEL_COUNT];

unsigned px_case_variants(enum px_kernel kernel);

/* The case lasts until the next is made. */
struct px_case *px_case_make(const struct px_kernels *kernels,
                             enum px_kernel kernel, unsigned variant,
                             size_t count_px, bool timed);

enum px_content {
   PX_BYTES,
   PX_WORDS,
   PX_FLOATS,
   PX_MASK
};

/* Both return the random data, for the maker to change. */
uint8_t *px_case_add(struct px_case *c, enum px_slot slot, size_t size_B,
                     enum px_content content);
uint8_t *px_case_add_span(struct px_case *c, enum px_slot slot, size_t pixel_B,
                          enum px_content content);

/* Adds the output and the input a. */
void px_case_add_spans(struct px_case *c, size_t out_B, size_t in_B,
                       enum px_content content);

/* Often at or next to a limit of signed or unsigned integers. */
uint32_t px_case_word(void);

#define PX_PIXEL_SIZE_COUNT 8
extern const uint8_t px_pixel_sizes_B[PX_PIXEL_SIZE_COUNT];

#define PX_CASE_NAME(c, ...) snprintf((c)->name, sizeof((c)->name), __VA_ARGS__)

/* Times the cases whose names hold `filter`; returns the exit status. */
int px_bench_kernels(const char *filter);

#endif
