/* SPDX-License-Identifier: MIT */

/* What the makers of cases share. */

#include "kernels/tests/cases.h"

#include <stdio.h>
#include <stdlib.h>

const uint8_t px_pixel_sizes_B[PX_PIXEL_SIZE_COUNT] = {1, 2, 3,  4,
                                                       6, 8, 12, 16};

static const struct px_case_maker *
find_maker(enum px_kernel kernel)
{
   const struct px_case_maker *tables[] = {px_format_cases, px_fragment_cases,
                                           px_filter_cases, px_row_cases};

   for (size_t i = 0; i < PX_COUNT_OF(tables); i++) {
      if (tables[i][kernel].make)
         return &tables[i][kernel];
   }
   fprintf(stderr, "%s has no cases\n", px_kernel_name(kernel));
   exit(1);
}

unsigned
px_case_variants(enum px_kernel kernel)
{
   return find_maker(kernel)->variants;
}

static void
run_span(const struct px_case *c, const struct px_kernels *kernels,
         uint8_t *const at[PX_SLOT_COUNT])
{
   const union px_args *args = &c->args;
   union px_args moved;

   if (at[PX_TABLE]) {
      moved.lookup = c->args.lookup;
      moved.lookup.table = at[PX_TABLE];
      args = &moved;
   }
   kernels->span[c->kernel](args, at[PX_OUT], at[PX_A], at[PX_B], at[PX_C],
                            c->count_px);
}

struct px_case *
px_case_make(const struct px_kernels *kernels, enum px_kernel kernel,
             unsigned variant, size_t count_px, bool timed)
{
   static struct px_case c;

   memset(&c, 0, sizeof(c));
   c.kernels = kernels;
   c.kernel = kernel;
   c.variant = variant;
   c.timed = timed;
   c.count_px = count_px;
   c.run = run_span;
   find_maker(kernel)->make(&c);
   return &c;
}

uint32_t
px_case_word(void)
{
   if (px_random_bool())
      return px_random_u32();

   const uint32_t power = (uint32_t)(UINT64_C(1) << px_random_below(33));
   return (px_random_bool() ? power : -power) + px_random_below(3) - 1;
}

static uint32_t
random_word(enum px_content content, bool timed)
{
   static const uint32_t limits[] = {0, 1, 127, 128, 254, 255};
   uint32_t word = px_random_u32();

   switch (content) {
   case PX_WORDS:
      return px_case_word();
   case PX_FLOATS:
      return px_float_bits(timed ? px_random_between(0, 1)
                                 : px_random_hard_float());
   case PX_MASK:
      return word & 1 ? UINT32_MAX : 0;
   default:
      for (unsigned count = px_random_below(8); count > 3; count--)
         word = word << 8 | PX_RANDOM_OF(limits);
      return word;
   }
}

uint8_t *
px_case_add(struct px_case *c, enum px_slot slot, size_t size_B,
            enum px_content content)
{
   struct px_operand *operand = &c->operands[slot];

   if (size_B > PX_MAX_OPERAND_B) {
      fprintf(stderr, "an operand of %zu bytes is too large\n", size_B);
      abort();
   }
   operand->present = true;
   operand->size_B = size_B;
   operand->align_B = 1;
   for (size_t i = 0; i < size_B; i += 4)
      *(px_any_u32 *)(operand->data + i) = random_word(content, c->timed);
   return operand->data;
}

uint8_t *
px_case_add_span(struct px_case *c, enum px_slot slot, size_t pixel_B,
                 enum px_content content)
{
   const size_t size_B = c->count_px * pixel_B;

   c->operands[slot].may_be_out = slot != PX_OUT && c->kernel != PX_SHUFFLE &&
                                  c->kernel != PX_SHADE &&
                                  size_B == c->operands[PX_OUT].size_B;
   return px_case_add(c, slot, size_B, content);
}

void
px_case_add_spans(struct px_case *c, size_t out_B, size_t in_B,
                  enum px_content content)
{
   px_case_add_span(c, PX_OUT, out_B, PX_BYTES);
   px_case_add_span(c, PX_A, in_B, content);
}
