/* SPDX-License-Identifier: MIT */

/* Tables that kernels take as constants. */

#include "kernels/px_families.h"

#include <assert.h>
#include <limits.h>
#include <math.h>

/* Covers the bytes that one output lane needs with windows of the source,
 * lowest first. Windows stay inside the block, so no load strays. Returns how
 * many it took, and writes them only if `permutes` is set.
 */
static unsigned
cover_lane(const struct px_shuffle *shuffle, const struct px_kernels *kernels,
           unsigned first_B, struct px_permute *permutes)
{
   const unsigned window_B = kernels->window_B;
   const unsigned last_window_B = kernels->block_px * shuffle->in_B - window_B;
   const unsigned lane_B = first_B % kernels->block_px;
   unsigned source_B[PX_MAX_BLOCK_PX];
   unsigned pixel = first_B / shuffle->out_B, byte = first_B % shuffle->out_B;

   for (unsigned i = 0; i < window_B; i++) {
      const uint8_t from = shuffle->from[byte];
      source_B[i] =
         from == PX_NO_BYTE ? UINT_MAX : pixel * shuffle->in_B + from;
      if (permutes && from == PX_NO_BYTE)
         permutes[0].constant[lane_B + i] = shuffle->constant[byte];
      if (++byte == shuffle->out_B) {
         byte = 0;
         pixel++;
      }
   }

   for (unsigned count = 0;; count++) {
      unsigned start_B = UINT_MAX, end_B = 0;
      for (unsigned i = 0; i < window_B; i++) {
         if (source_B[i] != UINT_MAX) {
            start_B = source_B[i] < start_B ? source_B[i] : start_B;
            end_B = source_B[i] > end_B ? source_B[i] : end_B;
         }
      }
      if (start_B == UINT_MAX)
         return count;

      /* An aligned load is cheaper, where it costs no further window. */
      const unsigned aligned_B = start_B - start_B % window_B;
      if ((end_B - aligned_B) / window_B == (end_B - start_B) / window_B)
         start_B = aligned_B;
      start_B = start_B < last_window_B ? start_B : last_window_B;

      if (permutes)
         permutes[count].offset_B[lane_B / window_B] = (uint16_t)start_B;
      for (unsigned i = 0; i < window_B; i++) {
         if (source_B[i] - start_B >= window_B)
            continue;
         if (permutes) {
            permutes[count].control[lane_B + i] = source_B[i] - start_B;
            permutes[count].taken |= UINT64_C(1) << (lane_B + i);
         }
         source_B[i] = UINT_MAX;
      }
   }
}

size_t
px_shuffle_prepare(struct px_shuffle *shuffle, const struct px_kernels *kernels,
                   struct px_permute *permutes)
{
   if (!kernels->window_B || !shuffle->out_B)
      return 0;

   const unsigned block_B = kernels->block_px * shuffle->out_B;
   size_t per_vector = 1;
   for (unsigned at_B = 0; at_B < block_B; at_B += kernels->window_B) {
      const unsigned count = cover_lane(shuffle, kernels, at_B, NULL);
      per_vector = count > per_vector ? count : per_vector;
   }

   const size_t total = per_vector * shuffle->out_B;
   assert(total <= PX_MAX_PERMUTES);
   if (!permutes)
      return total;

   memset(permutes, 0, total * sizeof(*permutes));
   for (size_t i = 0; i < total; i++)
      memset(permutes[i].control, PX_NO_BYTE, sizeof(permutes[i].control));

   for (unsigned at_B = 0; at_B < block_B; at_B += kernels->window_B) {
      cover_lane(shuffle, kernels, at_B,
                 &permutes[at_B / kernels->block_px * per_vector]);
   }

   shuffle->permutes_per_vector = (uint8_t)per_vector;
   shuffle->permutes = permutes;
   return total;
}

void
px_lookup_prepare(enum px_kernel kernel, uint8_t *table, size_t table_B)
{
   uint8_t *second = table + table_B;

   for (size_t i = 0; i < table_B; i++) {
      if (kernel == PX_MAP8)
         second[i] = table[i] ^ (i % 128 < 16 ? 0 : table[i - 16]);
      else
         second[i % 4 * (table_B / 4) + i / 4] = table[i];
   }
}

/* The high part keeps only the bits that a product has room for. The low part
 * is not 1 / max - high: for 24 bits, that difference of doubles is a tie that
 * rounds down, and the quotients of powers of two would follow it.
 */
void
px_convert_set_in_max(struct px_convert_lanes *lanes, unsigned lane,
                      uint32_t max)
{
   const unsigned size_b = 32 - (unsigned)__builtin_clz(max);
   const float high = px_bits_float(px_float_bits((float)(1.0 / max)) &
                                    ~px_low_bits(size_b < 23 ? size_b : 23));

   lanes->in_max[lane] = max;
   lanes->unit_hi[lane] = high;
   lanes->unit_lo[lane] = (float)((1 - (double)high * max) / max);
}

double
px_srgb_to_linear(double encoded)
{
   return encoded <= 0.04045 ? encoded / 12.92
                             : pow((encoded + 0.055) / 1.055, 2.4);
}

/* The bits of the least float that encodes to more than `byte`. */
static uint32_t
srgb_step_bits(unsigned byte)
{
   const double step = px_srgb_to_linear((byte + 0.5) / 255);
   return px_float_bits((float)step) + ((float)step < step);
}

void
px_srgb_fill_encode_table(uint32_t table[PX_SRGB_ENTRIES])
{
   uint32_t byte = 0, step = srgb_step_bits(0);

   for (uint32_t i = 0; i < PX_SRGB_ENTRIES; i++) {
      const uint32_t start = PX_SRGB_LOW_BITS + (i << 16);
      table[i] = byte << 16;
      if (byte < 255 && step - start < 0x10000) {
         table[i] += 0x10000 - (step - start);
         step = srgb_step_bits(++byte);
      }
   }
}
