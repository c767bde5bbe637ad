/* SPDX-License-Identifier: MIT */

/* Cases for the kernels that shade, test, mask and blend fragments. */

#include "kernels/tests/cases.h"

#include <math.h>
#include <stdio.h>

static void
make_shading_stage(struct px_shading_stage *stage)
{
   static const uint8_t dot_channels[] = {0, 0, 3, 4};
   static const float gains[] = {1, 2, 4};

   for (unsigned j = 0; j < 4; j++) {
      for (unsigned n = 0; n < 4; n++) {
         struct px_shading_operand *operand = &stage->operands[n];
         operand->source[j] = px_random_below(PX_SHADING_PRIMARY_ALPHA + 1);
         operand->scale[j] = px_random_between(-1, 1);
         operand->offset[j] = px_random_between(-0.5f, 0.5f);
      }
      stage->bias[j] = px_random_between(0, 0.5f);
      stage->gain[j] = PX_RANDOM_OF(gains);
   }
   stage->dot_channels = PX_RANDOM_OF(dot_channels);
   stage->clamp = px_random_bool();
}

static void
make_shade(struct px_case *c)
{
   static const unsigned counts[] = {1, 2, PX_MAX_SHADING_STAGES};
   struct px_shading shading = {.stage_count = counts[c->variant]};

   for (unsigned n = 0; n < shading.stage_count; n++)
      make_shading_stage(&shading.stages[n]);
   px_case_add_spans(c, 16, 16, PX_FLOATS);
   memcpy(px_case_add(c, PX_B, sizeof(shading), PX_BYTES), &shading,
          sizeof(shading));
   c->operands[PX_B].align_B = _Alignof(struct px_shading);
   c->nans_meet = true;
   PX_CASE_NAME(c, "%u stages", shading.stage_count);
}

static void
make_dim(struct px_case *c)
{
   struct px_shading shading = {.stage_count = 1};

   for (unsigned j = 0; j < 4; j++) {
      shading.stages[0].operands[0].scale[j] =
         px_random_below(4) ? px_random_between(0, 1) : 1;
      shading.stages[0].bias[j] =
         px_random_bool() ? px_random_between(0, 1) : 0;
   }
   px_case_add_spans(c, 4, 4, PX_BYTES);
   memcpy(px_case_add(c, PX_B, sizeof(shading), PX_BYTES), &shading,
          sizeof(shading));
   c->operands[PX_B].align_B = _Alignof(struct px_shading);
   PX_CASE_NAME(c, "scale and bias");
}

static uint32_t
random_field(void)
{
   static const uint32_t fields[] = {0xff,       0xffff,     0xffffff,
                                     0xff000000, 0xffffff00, UINT32_MAX};
   return px_random_below(4) ? PX_RANDOM_OF(fields) : px_random_u32();
}

/* The bounds come from the span, so that some of its words equal them. */
static struct px_range
random_range(const struct px_case *c, bool is_float)
{
   const px_any_u32 *words = (const px_any_u32 *)c->operands[PX_A].data;
   const uint32_t field = is_float ? UINT32_MAX : random_field();
   const uint32_t x = words[px_random_below(c->count_px)] & field;
   const uint32_t y = words[px_random_below(c->count_px)] & field;
   const bool ordered = is_float || x <= y;
   struct px_range range = {
      .field = field,
      .low = ordered ? x : y,
      .high = ordered ? y : x,
      .is_float = is_float,
      .invert = px_random_bool(),
   };

   if (!px_random_below(4))
      range.low = is_float ? px_float_bits(-INFINITY) : 0;
   if (!px_random_below(4))
      range.high = is_float ? px_float_bits(INFINITY) : UINT32_MAX;
   return range;
}

static const char *
add_mask_if(struct px_case *c, enum px_slot slot, bool wanted)
{
   if (wanted)
      px_case_add_span(c, slot, 4, PX_MASK);
   return wanted ? ", masked" : "";
}

static void
make_test_range(struct px_case *c)
{
   const bool is_float = c->variant & 2;

   px_case_add_spans(c, 4, 4, is_float ? PX_FLOATS : PX_WORDS);
   c->args.range = random_range(c, is_float);
   PX_CASE_NAME(c, "%s%s", is_float ? "floats" : "integers",
                add_mask_if(c, PX_C, c->variant & 1));
}

static void
make_test_pair(struct px_case *c)
{
   c->args.pair = (struct px_pair){
      .field = random_field(),
      .equal = c->variant & 2,
      .invert = px_random_bool(),
   };
   px_case_add_spans(c, 4, 4, PX_WORDS);

   const px_any_u32 *a = (const px_any_u32 *)c->operands[PX_A].data;
   px_any_u32 *b = (px_any_u32 *)px_case_add_span(c, PX_B, 4, PX_WORDS);
   for (size_t i = 0; i < c->count_px; i++) {
      if (px_random_bool())
         b[i] = a[i] + px_random_below(3) - 1;
   }
   PX_CASE_NAME(c, "%s%s", c->args.pair.equal ? "equal" : "less",
                add_mask_if(c, PX_C, c->variant & 1));
}

static struct px_stencil_op
random_stencil_op(void)
{
   return (struct px_stencil_op){px_case_word(), px_case_word(), px_case_word(),
                                 px_case_word(), px_case_word()};
}

static void
make_stencil_ops(struct px_case *c)
{
   px_case_add_spans(c, 4, 4, PX_BYTES);
   c->args.stencil = (struct px_stencil){
      .test = random_range(c, false),
      .fail = random_stencil_op(),
      .depth_fail = random_stencil_op(),
      .pass = random_stencil_op(),
      .write = random_field(),
   };
   add_mask_if(c, PX_C, c->variant & 2);
   PX_CASE_NAME(c, "%s%s", c->variant & 2 ? "with depth" : "alone",
                add_mask_if(c, PX_B, c->variant & 1));
}

static void
add_source_and_dest(struct px_case *c, size_t pixel_B, enum px_content content)
{
   px_case_add_spans(c, pixel_B, pixel_B, content);
   px_case_add_span(c, PX_B, pixel_B, content);
}

static void
make_merge(struct px_case *c)
{
   struct px_merge *k = &c->args.merge;

   k->pixel_B = px_pixel_sizes_B[c->variant / 2];
   px_random_bytes(k->write, k->pixel_B);
   for (size_t i = k->pixel_B; i < sizeof(k->write); i++)
      k->write[i] = k->write[i - k->pixel_B];

   add_source_and_dest(c, k->pixel_B, PX_BYTES);
   if (c->variant % 2)
      px_case_add_span(c, PX_C, k->pixel_B, PX_BYTES);
   PX_CASE_NAME(c, "%u bytes%s", k->pixel_B, c->variant % 2 ? ", masked" : "");
}

static void
make_logic(struct px_case *c)
{
   struct px_logic *k = &c->args.logic;

   k->pixel_B = px_pixel_sizes_B[c->variant];
   k->truth = px_random_below(16);
   add_source_and_dest(c, k->pixel_B, PX_BYTES);
   PX_CASE_NAME(c, "%u bytes", k->pixel_B);
}

/* Sets one channel of every pixel in 16 bytes of a mask. */
static void
set_channel(uint8_t mask[16], size_t channel, size_t channel_B, uint8_t value)
{
   for (size_t i = 0; i < 16; i++) {
      if (i / channel_B % 4 == channel)
         mask[i] = value;
   }
}

/* The same for a selector, which takes the pixel's channel `from`. */
static void
select_channel(uint8_t selector[16], size_t channel, size_t channel_B,
               size_t from)
{
   for (size_t i = 0; i < 16; i++) {
      if (i / channel_B % 4 == channel)
         selector[i] = i + (from - channel) * channel_B;
   }
}

static void
make_factor(struct px_factor *factor, size_t channel_B, bool plain_sum)
{
   memset(factor->from_source, PX_NO_BYTE, 16);
   memset(factor->from_dest, PX_NO_BYTE, 16);
   factor->most = px_random_bool() ? 1 : __builtin_inff();

   for (size_t j = 0; j < 4; j++) {
      const unsigned kind = px_random_below(plain_sum ? 3 : 4);

      if (kind == 1 || kind == 2) {
         select_channel(kind == 1 ? factor->from_source : factor->from_dest, j,
                        channel_B, px_random_below(4));
      } else if (kind == 3) {
         set_channel(factor->saturate, j, channel_B, 0xff);
      }

      if (channel_B == 1 && kind == 0)
         set_channel(factor->flip, j, 1, px_random_below(256));
      else if (channel_B == 1)
         set_channel(factor->flip, j, 1, px_random_bool() ? 0xff : 0);
      else
         set_channel(factor->live, j, 4, px_random_below(4) ? 0xff : 0);
      factor->sign[j] = px_random_bool() ? 1 : -1;
      factor->offset[j] = kind ? factor->sign[j] < 0 : px_random_between(0, 1);
   }
}

static void
make_blend(struct px_case *c)
{
   struct px_blend *k = &c->args.blend;
   const size_t channel_B = c->kernel == PX_BLEND32 ? 4 : 1;
   const size_t alpha = channel_B == 4 ? 3 : px_random_below(4);
   uint8_t *const equations[] = {k->negate_source, k->negate_dest, k->min,
                                 k->max};

   k->plain_sum = c->variant == 0;
   make_factor(&k->source, channel_B, k->plain_sum);
   make_factor(&k->dest, channel_B, k->plain_sum);
   for (size_t j = 0; j < 4; j++) {
      select_channel(k->alpha, j, channel_B, alpha);
      if (!k->plain_sum && px_random_below(5))
         set_channel(PX_RANDOM_OF(equations), j, channel_B, 0xff);
   }

   c->nans_meet = channel_B == 4;
   add_source_and_dest(c, 4 * channel_B, channel_B == 4 ? PX_FLOATS : PX_BYTES);
   PX_CASE_NAME(c, k->plain_sum ? "plain sum" : "any equation");
}

static void
make_over(struct px_case *c)
{
   struct px_blend *k = &c->args.blend;
   const size_t alpha = px_random_below(4);

   for (size_t j = 0; j < 4; j++) {
      select_channel(k->alpha, j, 1, alpha);
      set_channel(k->source.flip, j, 1,
                  c->variant && (j == alpha || px_random_bool()) ? 0xff : 0);
   }
   add_source_and_dest(c, 4, PX_BYTES);
   PX_CASE_NAME(c, c->variant ? "premultiplied" : "straight");
}

const struct px_case_maker px_fragment_cases[PX_KERNEL_COUNT] = {
   [PX_SHADE] = {make_shade, 3},
   [PX_DIM8] = {make_dim, 1},
   [PX_TEST_RANGE] = {make_test_range, 4},
   [PX_TEST_PAIR] = {make_test_pair, 4},
   [PX_STENCIL_OPS] = {make_stencil_ops, 4},
   [PX_MERGE] = {make_merge, 2 * PX_PIXEL_SIZE_COUNT},
   [PX_LOGIC] = {make_logic, PX_PIXEL_SIZE_COUNT},
   [PX_BLEND8] = {make_blend, 2},
   [PX_OVER8] = {make_over, 2},
   [PX_BLEND32] = {make_blend, 2},
};
