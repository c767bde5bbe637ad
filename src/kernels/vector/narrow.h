/* SPDX-License-Identifier: MIT */

/* What the tiers with a single 16-byte lane do alike. */

#ifndef PX_VECTOR_NARROW_H
#define PX_VECTOR_NARROW_H

#define v_repeat16(p) v_load(v_u8, p)
#define v_lanes_at(p, offsets) v_load(v_u32, (p) + (offsets)[0])
#define v_permute32(v, index)                                                  \
   ((v_u32)v_shuffle16((v_u8)(v),                                              \
                       (v_u8)(((index)&3) * 0x04040404 + 0x03020100)))
#define v_deal32(v) (v)
#define v_deal64(v) (v)
#define v_collect32(v) (v)
#define v_collect64(v) (v)
#define v_permute(v, block, permute)                                           \
   ((v) | v_shuffle16(v_load(v_u8, (block) + (permute)->offset_B[0]),          \
                      v_load(v_u8, (permute)->control)))

PX_INLINE v_u32
v_gather(const void *table, v_i32 index)
{
   const px_any_u32 *words = table;
   return (v_u32){words[index[0]], words[index[1]], words[index[2]],
                  words[index[3]]};
}

PX_INLINE v_u32
v_load_where(const uint8_t *in, uint32_t bits)
{
   v_u32 v = {0};

   for (unsigned i = 0; i < 4; i++) {
      if (bits >> i & 1)
         v[i] = ((const px_any_u32 *)in)[i];
   }
   return v;
}

PX_INLINE void
v_store_where(uint8_t *out, uint32_t bits, v_u32 v)
{
   for (unsigned i = 0; i < 4; i++) {
      if (bits >> i & 1)
         ((px_any_u32 *)out)[i] = v[i];
   }
}

#endif
