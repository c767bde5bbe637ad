/* SPDX-License-Identifier: MIT */

/* The alpha, stencil and depth tests. They work on 32-bit words, so other
 * depth-stencil formats are moved into words and back.
 */

#include "pipeline/plan/px_emit.h"

#include <math.h>

#include "kernels/px_families.h"
#include "pipeline/ops/px_compare.h"

static struct px_range
byte_range(enum px_compare compare, uint32_t reference, uint32_t bits,
           unsigned shift_b)
{
   struct px_range range =
      px_range_for(compare, (reference & bits) << shift_b, 0, 255u << shift_b);

   range.field = bits << shift_b;
   return range;
}

static px_value
emit_range_test(struct px_program *p, px_value words, struct px_range range,
                px_value mask)
{
   struct px_op *op = px_emit(p, PX_TEST_RANGE, 4, words);

   op->in[2] = mask;
   op->args.range = range;
   return op->out;
}

px_value
px_emit_byte_test(struct px_program *p, px_value words, unsigned at_B,
                  enum px_compare compare, uint8_t reference, px_value mask)
{
   return emit_range_test(p, words,
                          byte_range(compare, reference, 255, 8 * at_B), mask);
}

px_value
px_emit_float_test(struct px_program *p, px_value floats,
                   enum px_compare compare, float reference, px_value mask)
{
   struct px_range range =
      px_range_for(compare, px_float_bits(reference), px_float_bits(-INFINITY),
                   px_float_bits(INFINITY));

   /* NaN is outside every range, and must fail these all the same. */
   if (compare == PX_LESS)
      range = px_range_for(PX_LEQUAL,
                           px_float_bits(nextafterf(reference, -INFINITY)),
                           px_float_bits(-INFINITY), 0);
   if (compare == PX_GREATER)
      range =
         px_range_for(PX_GEQUAL, px_float_bits(nextafterf(reference, INFINITY)),
                      0, px_float_bits(INFINITY));
   if (compare == PX_NEVER)
      range = (struct px_range){.low = px_float_bits(1), .high = 0};

   range.field = UINT32_MAX;
   range.is_float = true;
   return emit_range_test(p, floats, range, mask);
}

static unsigned
word_size_B(const struct px_program *p)
{
   return p->size_B[PX_ZS] < 4 ? p->size_B[PX_ZS] : 4;
}

static px_value
emit_word_of(struct px_program *p, const struct px_field *field)
{
   return px_emit_move(p, PX_ZS, field->shift_b / 32 * 4, word_size_B(p), 0, 4);
}

/* Merges a field of `word` into the pixel `zs`. */
static px_value
emit_put_back(struct px_program *p, px_value word, const struct px_field *field,
              px_value zs, px_value mask)
{
   uint8_t write[PX_MAX_PIXEL_B] = {0};

   px_set_field_bits(write, field, UINT32_MAX);
   word = px_emit_move(p, word, 0, word_size_B(p), field->shift_b / 32 * 4,
                       p->size_B[PX_ZS]);
   return px_emit_merge(p, word, zs, mask, write);
}

static px_value
emit_depth_test(struct px_program *p, px_value depth,
                const struct px_field *field, px_value mask)
{
   const enum px_compare compare = p->key->fragment.depth_compare;

   if (compare == PX_ALWAYS)
      return mask;

   const px_value stored = emit_word_of(p, field);
   const bool swap = compare == PX_GREATER || compare == PX_LEQUAL;
   struct px_op *op = px_emit(p, PX_TEST_PAIR, 4, swap ? stored : depth);

   op->in[1] = swap ? depth : stored;
   op->in[2] = mask;

   op->args.pair = (struct px_pair){
      .field = px_depth_order_bits(field),
      .equal = compare == PX_EQUAL || compare == PX_NOTEQUAL,
      .invert =
         compare == PX_NOTEQUAL || compare == PX_LEQUAL || compare == PX_GEQUAL,
   };
   if (compare == PX_NEVER)
      op->args.pair.field = 0;
   return op->out;
}

static struct px_stencil_op
stencil_op(enum px_stencil_action action, uint32_t reference, unsigned shift_b)
{
   const struct px_stencil_op ops[] = {
      [PX_KEEP] = {.keep = 255},
      [PX_ZERO] = {0},
      [PX_REPLACE] = {.flip = reference},
      [PX_INCREMENT] = {.keep = 255, .up = 1},
      [PX_DECREMENT] = {.keep = 255, .down = 1},
      [PX_INCREMENT_WRAP] = {.keep = 255, .wrap = 1},
      [PX_DECREMENT_WRAP] = {.keep = 255, .wrap = 255},
      [PX_INVERT] = {.keep = 255, .flip = 255},
   };
   const struct px_stencil_op *op = &ops[action];

   return (struct px_stencil_op){
      op->keep << shift_b, op->flip << shift_b, op->wrap << shift_b,
      op->up << shift_b,   op->down << shift_b,
   };
}

/* `alive` reached the stencil test, and `passed` the depth test as well. */
static px_value
emit_stencil_ops(struct px_program *p, px_value word,
                 const struct px_field *field, struct px_range test,
                 px_value alive, px_value passed)
{
   const struct px_fragment_ops *f = &p->key->fragment;
   const unsigned shift_b = field->shift_b % 32;
   const uint32_t reference = f->stencil_reference;
   struct px_op *op = px_emit(p, PX_STENCIL_OPS, 4, word);

   op->in[1] = alive;
   op->in[2] = passed == alive ? PX_NOTHING : passed;
   op->args.stencil = (struct px_stencil){
      .test = test,
      .fail = stencil_op(f->stencil_fail, reference, shift_b),
      .depth_fail = stencil_op(f->stencil_depth_fail, reference, shift_b),
      .pass = stencil_op(f->stencil_pass, reference, shift_b),
      .write = (uint32_t)f->stencil_write_mask << shift_b,
   };
   return word == PX_ZS ? op->out
                        : emit_put_back(p, op->out, field, PX_ZS, PX_NOTHING);
}

px_value
px_emit_depth_stencil(struct px_program *p, px_value depth, px_value mask)
{
   const struct px_fragment_ops *f = &p->key->fragment;
   const struct px_field *z = px_layout_find(&p->key->zs, PX_DEPTH);
   const struct px_field *s = px_layout_find(&p->key->zs, PX_STENCIL);
   const px_value alive = mask;
   px_value zs = PX_ZS;

   if (f->depth_test)
      mask = emit_depth_test(p, depth, z, mask);

   if (f->stencil_test) {
      const px_value word = emit_word_of(p, s), depth_passed = mask;
      const struct px_range test =
         byte_range(px_mirror(f->stencil_compare), f->stencil_reference,
                    f->stencil_value_mask, s->shift_b % 32);

      if (f->stencil_compare != PX_ALWAYS)
         mask = emit_range_test(p, word, test, mask);
      if (f->stencil_write_mask &&
          (f->stencil_fail || f->stencil_depth_fail || f->stencil_pass))
         zs = emit_stencil_ops(p, word, s, test, alive, depth_passed);
   }

   if (f->depth_test && f->depth_write)
      zs = emit_put_back(p, depth, z, zs, mask);
   if (zs != PX_ZS)
      px_emit_store(p, PX_ZS, zs);
   return mask;
}
