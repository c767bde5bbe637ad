/* SPDX-License-Identifier: MIT */

#include "kernels/vector/vector.h"

PX_INLINE v_u32
load_mask(const uint8_t *mask, size_t at_B)
{
   return mask ? v_load(v_u32, mask + at_B) : v_splat(UINT32_MAX);
}

PX_INLINE v_u32
in_range(struct px_range range, v_u32 bits)
{
   const v_u32 x = bits & range.field;
   const v_i32 inside = range.is_float
                           ? ((v_f32)x >= px_bits_float(range.low)) &
                                ((v_f32)x <= px_bits_float(range.high))
                           : x - range.low <= range.high - range.low;

   return (v_u32)inside ^ (range.invert ? UINT32_MAX : 0);
}

static PX_SPAN_KERNEL(test_range)
{
   const struct px_range k = args->range;

   for (size_t i = 0; i < count_px * 4; i += PX_VECTOR_B)
      v_store(out + i, in_range(k, v_load(v_u32, a + i)) & load_mask(c, i));
}

static PX_SPAN_KERNEL(test_pair)
{
   const struct px_pair k = args->pair;
   const uint32_t invert = k.invert ? UINT32_MAX : 0;

   for (size_t i = 0; i < count_px * 4; i += PX_VECTOR_B) {
      const v_u32 x = v_load(v_u32, a + i) & k.field;
      const v_u32 y = v_load(v_u32, b + i) & k.field;
      const v_u32 pass = (v_u32)(k.equal ? x == y : x < y) ^ invert;
      v_store(out + i, pass & load_mask(c, i));
   }
}

PX_INLINE v_u8
apply_stencil_op(struct px_stencil_op op, v_u32 old)
{
   const v_u8 x = (v_u8)((old & op.keep) ^ op.flip) + (v_u8)v_splat(op.wrap);
   return v_sub_sat_u8(v_add_sat_u8(x, (v_u8)v_splat(op.up)),
                       (v_u8)v_splat(op.down));
}

static PX_SPAN_KERNEL(stencil_ops)
{
   struct px_stencil k = args->stencil;
   k.test.is_float = false;

   for (size_t i = 0; i < count_px * 4; i += PX_VECTOR_B) {
      const v_u32 old = v_load(v_u32, a + i);
      const v_u32 passed = in_range(k.test, old);
      v_u8 x = apply_stencil_op(k.pass, old);

      if (c)
         x = v_select(load_mask(c, i), x, apply_stencil_op(k.depth_fail, old));
      x = v_select(passed, x, apply_stencil_op(k.fail, old));
      v_store(out + i, v_select(load_mask(b, i) & k.write, (v_u32)x, old));
   }
}

static PX_SPAN_KERNEL(merge)
{
   const struct px_merge *k = &args->merge;
   const size_t size_B = count_px * k->pixel_B;

   /* Pixels of 3, 6 or 12 bytes line up with vectors at every third one. */
   const size_t phases = k->pixel_B % 3 ? 1 : 3;

   for (size_t phase = 0; phase < phases; phase++) {
      const size_t first_B = phase * PX_VECTOR_B;
      const v_u32 write =
         v_load(v_u32, k->write + (phase ? first_B % k->pixel_B : 0));

      for (size_t i = first_B; i < size_B; i += phases * PX_VECTOR_B) {
         const v_u32 mask = load_mask(c, i) & write;
         v_store(out + i,
                 v_select(mask, v_load(v_u32, a + i), v_load(v_u32, b + i)));
      }
   }
}

static PX_SPAN_KERNEL(logic)
{
   const struct px_logic k = args->logic;
   v_u32 truth[4];

   for (unsigned i = 0; i < 4; i++)
      truth[i] = v_splat(k.truth >> i & 1 ? UINT32_MAX : 0);

   for (size_t i = 0; i < count_px * k.pixel_B; i += PX_VECTOR_B) {
      const v_u32 x = v_load(v_u32, a + i), y = v_load(v_u32, b + i);
      const v_u32 if_set = v_select(y, truth[3], truth[2]);
      const v_u32 if_clear = v_select(y, truth[1], truth[0]);
      v_store(out + i, v_select(x, if_set, if_clear));
   }
}

static size_t
count_mask(const uint8_t *mask, size_t count_px)
{
   v_u32 sums = {0};
   size_t i = 0, count = 0;

   for (; i + PX_LANES <= count_px; i += PX_LANES)
      sums -= v_load(v_u32, mask + i * 4);
   for (; i < count_px; i++)
      count += mask[i * 4] & 1;
   for (size_t lane = 0; lane < PX_LANES; lane++)
      count += sums[lane];
   return count;
}

void
PX_ADD_FAMILY(fragment)(struct px_kernels *kernels)
{
   kernels->span[PX_TEST_RANGE] = test_range;
   kernels->span[PX_TEST_PAIR] = test_pair;
   kernels->span[PX_STENCIL_OPS] = stencil_ops;
   kernels->span[PX_MERGE] = merge;
   kernels->span[PX_LOGIC] = logic;
   kernels->count_mask = count_mask;
}
