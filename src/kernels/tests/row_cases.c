/* SPDX-License-Identifier: MIT */

/* Cases for the kernels that take rows, bits, columns or any count. */

#include "kernels/tests/cases.h"

#include <stdio.h>

#define RUNNER(name)                                                           \
   static void name(const struct px_case *c, const struct px_kernels *kernels, \
                    uint8_t *const at[PX_SLOT_COUNT])

static void
use_any_count(struct px_case *c)
{
   if (!c->timed)
      c->count_px = px_random_below(c->count_px + 70);
}

static void
make_copy(struct px_case *c)
{
   const size_t pixel_B = c->timed ? 4 : PX_RANDOM_OF(px_pixel_sizes_B);

   c->args.merge.pixel_B = pixel_B;
   px_case_add_spans(c, pixel_B, pixel_B, PX_BYTES);
}

/* The variants are narrow, middling and wide rectangles, and whole blocks. */
#define SHAPES 4

static size_t
choose_shape(struct px_case *c)
{
   static const size_t widths_px[SHAPES - 1] = {8, 32, 256};

   if (c->variant == SHAPES - 1) {
      c->rows = 1;
      c->count_px += -c->count_px % PX_MAX_BLOCK_PX;
      PX_CASE_NAME(c, "one row");
      return c->count_px;
   }

   const size_t usual_px = widths_px[c->variant];
   const size_t width_px =
      c->timed ? usual_px : 1 + px_random_below(2 * usual_px + 2);

   c->rows = c->timed ? c->count_px / width_px : 1 + px_random_below(6);
   c->count_px = width_px * c->rows;
   PX_CASE_NAME(c, "%zu wide", width_px);
   return width_px;
}

static struct px_case_rows
add_rows(struct px_case *c, enum px_slot slot, size_t row_B)
{
   const size_t stride_B = row_B + (px_random_bool() ? px_random_below(20) : 0);
   const size_t last_row_B = (c->rows - 1) * stride_B;

   px_case_add(c, slot, last_row_B + row_B, PX_BYTES);
   if (px_random_bool())
      return (struct px_case_rows){last_row_B, -(ptrdiff_t)stride_B};
   return (struct px_case_rows){0, (ptrdiff_t)stride_B};
}

RUNNER(run_copy_rows)
{
   kernels->copy_rows(at[PX_OUT] + c->out_rows.first_row_B,
                      c->out_rows.stride_B, at[PX_A] + c->in_rows.first_row_B,
                      c->in_rows.stride_B, c->row_B, c->rows);
}

static void
make_copy_rows(struct px_case *c)
{
   const size_t width_px = choose_shape(c);

   c->row_B = c->timed ? 4 * width_px : width_px - 1;
   c->out_rows = add_rows(c, PX_OUT, c->row_B);
   c->in_rows = add_rows(c, PX_A, c->row_B);
   c->run = run_copy_rows;
}

static size_t
add_bits(struct px_case *c, enum px_slot slot)
{
   const size_t width_px = choose_shape(c);
   const int32_t x = (int32_t)px_random_below(100) - 50;
   const int32_t y = (int32_t)px_random_below(100) - 50;

   c->bits = (struct px_image){
      .rect = {x, y, x + (int32_t)width_px, y + (int32_t)c->rows},
      .first_bit = c->timed || !px_random_below(3) ? 0 : px_random_below(8),
      .lsb_first = !c->timed && px_random_bool(),
   };
   c->in_rows = add_rows(c, slot, (c->bits.first_bit + width_px + 7) / 8);
   c->bits.stride_B = c->in_rows.stride_B;
   return width_px;
}

static struct px_image
bits_at(const struct px_case *c, uint8_t *operand)
{
   struct px_image bits = c->bits;
   bits.data = operand + c->in_rows.first_row_B;
   return bits;
}

RUNNER(run_expand_bits)
{
   const struct px_image bits = bits_at(c, at[PX_A]);
   kernels->expand_bits(at[PX_OUT], &bits);
}

static void
make_expand_bits(struct px_case *c)
{
   add_bits(c, PX_A);
   c->scratch_B = -c->count_px % PX_MAX_BLOCK_PX;
   px_case_add(c, PX_OUT, c->count_px + c->scratch_B, PX_BYTES);
   c->run = run_expand_bits;
}

RUNNER(run_pack_bits)
{
   const struct px_image bits = bits_at(c, at[PX_OUT]);
   kernels->pack_bits(&bits, at[PX_A]);
}

static void
make_pack_bits(struct px_case *c)
{
   add_bits(c, PX_OUT);
   px_case_add(c, PX_A, c->count_px + PX_MAX_BLOCK_PX, PX_BYTES);
   c->run = run_pack_bits;
}

/* Each row of the output holds the colours, then as many depths. */
RUNNER(run_paint_bits)
{
   const struct px_image bits = bits_at(c, at[PX_A]);
   uint8_t *out = at[PX_OUT] + c->out_rows.first_row_B;
   struct px_paint_test test = c->test;

   test.zs = out + px_image_row_B(&bits, 4);
   test.stride_B = c->out_rows.stride_B;
   kernels->paint_bits(out, c->out_rows.stride_B, &bits, c->pixel,
                       test.range.field ? &test : NULL);
}

static void
make_paint_bits(struct px_case *c)
{
   const bool tested = !c->timed && px_random_bool();
   const uint32_t bound = px_random_u32() >> 8;

   c->out_rows = add_rows(c, PX_OUT, (tested ? 8 : 4) * add_bits(c, PX_A));
   c->pixel = px_random_u32();
   c->test = (struct px_paint_test){
      .range = {tested ? 0xffffff : 0, bound / 2, bound, false,
                px_random_bool()},
      .value = px_random_u32(),
      .write = px_random_bool() ? 0xffffff : 0,
   };
   c->run = run_paint_bits;
}

RUNNER(run_fill)
{
   kernels->fill(at[PX_OUT], at[PX_A], c->operands[PX_OUT].size_B);
}

static void
make_fill(struct px_case *c)
{
   px_case_add_span(c, PX_OUT, c->timed ? 4 : 1, PX_BYTES);
   px_case_add(c, PX_A, 16, PX_BYTES);
   c->run = run_fill;
}

static int32_t *
add_columns(struct px_case *c)
{
   uint8_t *columns = px_case_add(c, PX_B, c->count_px * 4, PX_BYTES);

   c->operands[PX_B].align_B = _Alignof(int32_t);
   c->first = (int32_t)px_random_below(2000) - 1000;
   return (int32_t *)columns;
}

RUNNER(run_map_columns)
{
   const unsigned step = kernels->map_columns((int32_t *)at[PX_OUT] + 1,
                                              c->axis, c->pixels, c->cells);
   *(px_any_u32 *)at[PX_OUT] = step;
}

static void
make_map_columns(struct px_case *c)
{
   static const float zooms[] = {1,     2,    3,      1.5f, 0.5f,
                                 0.25f, 0.1f, 1e-30f, 1e30f};
   const int32_t x = (int32_t)px_random_below(16384),
                 cell = (int32_t)px_random_below(3) * 50;
   const float zoom = px_random_bool() && !c->timed
                         ? PX_RANDOM_OF(zooms)
                         : px_random_between(0.1f, 4);
   const int32_t halves = (int32_t)px_random_below(4000) - 2000;

   use_any_count(c);
   c->count_px += !c->count_px;
   c->axis = (struct px_axis){x + halves * (px_random_bool() ? 0.5 : 0.037),
                              c->variant ? -zoom : zoom};
   c->pixels = (struct px_rect){x, 0, x + (int32_t)c->count_px, 1};
   c->cells =
      (struct px_rect){cell, 0, cell + 1 + (int32_t)px_random_below(3000), 1};
   px_case_add(c, PX_OUT,
               4 * (1 + c->count_px + -c->count_px % PX_MAX_BLOCK_PX),
               PX_BYTES);
   c->operands[PX_OUT].align_B = _Alignof(int32_t);
   c->run = run_map_columns;
   PX_CASE_NAME(c, c->variant ? "mirrored" : "forwards");
}

RUNNER(run_resample)
{
   kernels->resample(at[PX_OUT], at[PX_A], c->in_count_px,
                     (const int32_t *)at[PX_B], c->first, c->variant / 2 + 1,
                     c->count_px);
}

static void
make_resample(struct px_case *c)
{
   const size_t block_px = c->kernels->block_px;
   const bool mirrored = c->variant % 2;
   const unsigned most = c->variant / 2 + 1;
   const double step = px_random_below(4) ? px_random_between(0, (float)most)
                                          : (double)px_random_below(most + 1);
   const double start = px_random_between(0, px_random_bool() ? 0.9f : 40);
   const size_t used_px = (size_t)(start + step * (c->count_px - 1)) + 1;
   int32_t *columns = add_columns(c);

   /* Either end of the source may be the one that is reached. */
   const bool from_end = px_random_bool();
   c->in_count_px = used_px < block_px ? block_px : used_px;
   for (size_t i = 0; i < c->count_px; i++) {
      const size_t x = (size_t)(start + step * i);
      columns[mirrored != from_end ? c->count_px - 1 - i : i] =
         c->first + (int32_t)(from_end ? c->in_count_px - 1 - x : x);
   }

   px_case_add_span(c, PX_OUT, 4, PX_BYTES);
   px_case_add(c, PX_A, c->in_count_px * 4, PX_BYTES);
   c->run = run_resample;
   PX_CASE_NAME(c, "by up to %u%s", most, mirrored ? ", mirrored" : "");
}

RUNNER(run_repeat)
{
   kernels->repeat(at[PX_OUT], at[PX_A], c->in_count_px,
                   (const int32_t *)at[PX_B], c->first, c->variant + 2,
                   c->count_px);
}

static void
make_repeat(struct px_case *c)
{
   const size_t times = c->variant + 2, start = px_random_below(40);
   const size_t used_px = (start + c->count_px - 1) / times + 1;
   int32_t *columns = add_columns(c);

   c->in_count_px =
      used_px < c->kernels->block_px ? c->kernels->block_px : used_px;
   for (size_t i = 0; i < c->count_px; i++)
      columns[i] = c->first + (int32_t)((start + i) / times);
   px_case_add_span(c, PX_OUT, 4, PX_BYTES);
   px_case_add(c, PX_A, c->in_count_px * 4, PX_BYTES);
   c->run = run_repeat;
   PX_CASE_NAME(c, "%zu times", times);
}

RUNNER(run_pick)
{
   kernels->pick(at[PX_OUT], at[PX_A], c->pixel_B, (const int32_t *)at[PX_B],
                 c->first, c->count_px);
}

static void
make_pick(struct px_case *c)
{
   use_any_count(c);
   c->pixel_B = c->variant + 1;
   c->in_count_px = 1 + px_random_below(200);

   int32_t *columns = add_columns(c);
   for (size_t i = 0; i < c->count_px; i++)
      columns[i] = c->first + (int32_t)px_random_below(c->in_count_px);

   px_case_add_span(c, PX_OUT, c->pixel_B, PX_BYTES);
   px_case_add(c, PX_A, c->in_count_px * c->pixel_B, PX_BYTES);
   c->run = run_pick;
   PX_CASE_NAME(c, "%u bytes", c->pixel_B);
}

RUNNER(run_route)
{
   const struct px_route route = {(const uint32_t *)at[PX_C],
                                  (const int32_t *)at[PX_B],
                                  c->count_px / 4,
                                  c->first,
                                  c->pixel,
                                  1u << c->variant};

   kernels->route(at[PX_OUT], at[PX_A], &route, c->count_px);
}

static void
make_route(struct px_case *c)
{
   const size_t in_B = 16 + px_random_below(300);

   c->count_px += -c->count_px % 4;
   c->pixel = px_random_bool() ? 0 : px_random_u32();

   int32_t *offsets_B = add_columns(c);
   uint8_t *controls = px_case_add(c, PX_C, c->count_px * 4, PX_BYTES);

   c->operands[PX_C].align_B = sizeof(uint32_t);
   for (size_t i = 0; i < c->count_px; i++)
      offsets_B[i] = c->first + (int32_t)px_random_below(in_B - 15);
   for (size_t i = 0; i < c->count_px * 4; i++)
      controls[i] &= PX_NO_BYTE | 15;
   px_case_add_span(c, PX_OUT, 4, PX_BYTES);
   px_case_add(c, PX_A, in_B, PX_BYTES);
   c->run = run_route;
   PX_CASE_NAME(c, "%u windows", 1u << c->variant);
}

RUNNER(run_count_mask)
{
   *(px_any_u64 *)at[PX_OUT] = kernels->count_mask(at[PX_A], c->count_px);
}

static void
make_count_mask(struct px_case *c)
{
   use_any_count(c);
   px_case_add(c, PX_OUT, 8, PX_BYTES);
   px_case_add(c, PX_A, c->count_px * 4, PX_MASK);
   c->run = run_count_mask;
}

RUNNER(run_fill_rows)
{
   kernels->fill_rows(at[PX_OUT] + c->out_rows.first_row_B,
                      c->out_rows.stride_B, c->row_B, c->rows, at[PX_A],
                      at[PX_B]);
}

static void
make_fill_rows(struct px_case *c)
{
   const size_t pixel_B = c->timed ? 4 : 1u << px_random_below(5);
   const bool keeps = !c->timed && px_random_bool();

   c->row_B = pixel_B * (1 + (choose_shape(c) - 1) % 300);
   c->out_rows = add_rows(c, PX_OUT, c->row_B);
   for (enum px_slot slot = PX_A; slot <= (keeps ? PX_B : PX_A); slot++) {
      uint8_t *pattern = px_case_add(c, slot, 16, PX_BYTES);

      for (size_t i = pixel_B; i < 16; i++)
         pattern[i] = pattern[i - pixel_B];
   }
   c->run = run_fill_rows;
}

const struct px_case_maker px_row_cases[PX_KERNEL_COUNT] = {
   [PX_COPY] = {make_copy, 1},
   [PX_COPY_ROWS] = {make_copy_rows, SHAPES},
   [PX_EXPAND_BITS] = {make_expand_bits, SHAPES},
   [PX_PACK_BITS] = {make_pack_bits, SHAPES},
   [PX_PAINT_BITS] = {make_paint_bits, SHAPES},
   [PX_FILL] = {make_fill, 1},
   [PX_FILL_ROWS] = {make_fill_rows, SHAPES - 1},
   [PX_MAP_COLUMNS] = {make_map_columns, 2},
   [PX_RESAMPLE] = {make_resample, 2 * PX_MAX_STEP},
   [PX_REPEAT] = {make_repeat, 4},
   [PX_PICK] = {make_pick, PX_MAX_PIXEL_B},
   [PX_ROUTE] = {make_route, 3},
   [PX_COUNT_MASK] = {make_count_mask, 1},
};
