/* SPDX-License-Identifier: MIT */

#include "kernels/vector/vector.h"

static PX_SPAN_KERNEL(copy)
{
   v_copy(out, a, count_px * args->merge.pixel_B);
}

/* A block gives out_B vectors, each the OR of `per_vector` permutes. With both
 * counts constant, the controls and offsets stay in registers.
 */
PX_INLINE void
shuffle_blocks(const struct px_permute *restrict permutes,
               uint8_t *restrict out, const uint8_t *restrict in,
               size_t count_px, size_t in_B, size_t out_B, size_t per_vector)
{
   for (size_t i = 0; i < count_px; i += PX_VECTOR_B) {
#pragma GCC unroll 16
      for (size_t j = 0; j < out_B; j++) {
         const struct px_permute *first = &permutes[j * per_vector];
         v_u8 v = v_load(v_u8, first->constant);
#pragma GCC unroll 4
         for (size_t n = 0; n < per_vector; n++)
            v = v_permute(v, in + i * in_B, first + n);
         v_store(out + i * out_B + j * PX_VECTOR_B, v);
      }
   }
}

/* Pixels that keep a size which divides 16 never leave their lane. */
static void
shuffle_in_lanes(const struct px_permute *permute, uint8_t *out,
                 const uint8_t *in, size_t size_B)
{
   /* The offset is below 16, so PX_NO_BYTE keeps its top bit. */
   const v_u8 control =
      v_repeat16(permute->control) + (uint8_t)permute->offset_B[0];
   const v_u8 constant = v_repeat16(permute->constant);

#pragma GCC unroll 4
   for (size_t i = 0; i < size_B; i += PX_VECTOR_B)
      v_store(out + i, v_shuffle16(v_load(v_u8, in + i), control) | constant);
}

#if PX_VECTOR_B < 64
/* Where a lane holds one or two whole pixels, one control serves every lane,
 * which spares most of the loads. Each window starts with its pixel, and so
 * must have room after it.
 */
PX_INLINE void
widen_pixels(const struct px_shuffle *k, uint8_t *restrict out,
             const uint8_t *restrict in, size_t count_px, size_t out_B)
{
   const int32_t lane_B = (int32_t)(16 / out_B) * k->in_B;
   const int32_t offsets_B[2] = {0, lane_B};
   const size_t step_B = (size_t)lane_B * (PX_VECTOR_B / 16);
   v_u8 control = v_repeat16(k->from), constant = v_repeat16(k->constant);

   if (out_B == 8) {
      control = (v_u8)v_zip64_lo((v_u32)control, (v_u32)(control + k->in_B));
      constant = (v_u8)v_zip64_lo((v_u32)constant, (v_u32)constant);
   }
   constant &= (v_u8)((v_i8)control < 0);

#pragma GCC unroll 4
   for (size_t i = 0; i < count_px * out_B; i += PX_VECTOR_B, in += step_B)
      v_store(out + i,
              v_shuffle16((v_u8)v_lanes_at(in, offsets_B), control) | constant);
}
#endif

#define SHAPE(out_B, per_vector) ((out_B)*32 + (per_vector))
#define CASE(out_B, per_vector)                                                \
   case SHAPE(out_B, per_vector):                                              \
      shuffle_blocks(k->permutes, out, a, count_px, k->in_B, out_B,            \
                     per_vector);                                              \
      break;

static PX_SPAN_KERNEL(shuffle)
{
   const struct px_shuffle *k = &args->shuffle;

   if (k->in_B == k->out_B && !(k->in_B & (k->in_B - 1))) {
      shuffle_in_lanes(k->permutes, out, a, count_px * k->in_B);
      return;
   }

#if PX_VECTOR_B < 64
   if (k->in_B < k->out_B && k->out_B % 8 == 0 && count_px > PX_VECTOR_B) {
      const size_t done_px = count_px - PX_VECTOR_B;

      if (k->out_B == 8)
         widen_pixels(k, out, a, done_px, 8);
      else
         widen_pixels(k, out, a, done_px, 16);
      out += done_px * k->out_B;
      a += done_px * k->in_B;
      count_px = PX_VECTOR_B;
   }
#endif

   switch (SHAPE(k->out_B, k->permutes_per_vector)) {
      CASE(1, 2)
      CASE(1, 3)
      CASE(1, 4)
      CASE(1, 6)
      CASE(1, 8)
      CASE(2, 1)
      CASE(2, 2)
      CASE(2, 3)
      CASE(2, 4)
      CASE(3, 1)
      CASE(3, 2)
      CASE(3, 3)
      CASE(3, 4)
      CASE(4, 1)
      CASE(4, 2)
      CASE(4, 3)
      CASE(4, 4)
      CASE(6, 1)
      CASE(6, 2)
      CASE(6, 3)
      CASE(8, 1)
      CASE(8, 2)
      CASE(12, 1)
      CASE(12, 2)
      CASE(16, 1)
   default:
      shuffle_blocks(k->permutes, out, a, count_px, k->in_B, k->out_B,
                     k->permutes_per_vector);
   }
}

void
PX_ADD_FAMILY(shuffle)(struct px_kernels *kernels)
{
   kernels->span[PX_COPY] = copy;
   kernels->span[PX_SHUFFLE] = shuffle;
}
