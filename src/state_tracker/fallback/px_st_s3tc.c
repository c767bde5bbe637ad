/* SPDX-License-Identifier: MIT */

#include "state_tracker/fallback/px_st_s3tc.h"

#include "util/format/u_format.h"
#include "util/u_math.h"

#include <string.h>

#define SIDE_PX 4
#define BLOCK_PX (SIDE_PX * SIDE_PX)

struct texel {
   uint8_t rgba[4];
};

static uint64_t
load_half_block(const uint8_t *at)
{
   uint64_t bits;

   memcpy(&bits, at, sizeof(bits));
   return util_le64_to_cpu(bits);
}

static struct texel
from_565(unsigned v)
{
   const unsigned r = v >> 11, g = v >> 5 & 63, b = v & 31;
   return (struct texel){
      {r << 3 | r >> 2, g << 2 | g >> 4, b << 3 | b >> 2, 255}};
}

static void
decode_colours(enum pipe_format format, uint64_t bits, struct texel *texels)
{
   const unsigned first = bits & 0xffff, second = bits >> 16 & 0xffff;
   const bool has_thirds = first > second || format == PIPE_FORMAT_DXT3_RGBA ||
                           format == PIPE_FORMAT_DXT5_RGBA;
   struct texel palette[4] = {from_565(first), from_565(second)};

   for (int c = 0; c < 4; c++) {
      const unsigned a = palette[0].rgba[c], b = palette[1].rgba[c];

      palette[2].rgba[c] = has_thirds ? (2 * a + b) / 3 : (a + b) / 2;
      palette[3].rgba[c] = has_thirds ? (a + 2 * b) / 3 : 0;
   }
   if (format == PIPE_FORMAT_DXT1_RGB)
      palette[3].rgba[3] = 255;

   for (int i = 0; i < BLOCK_PX; i++)
      texels[i] = palette[bits >> (32 + 2 * i) & 3];
}

static void
decode_listed_alphas(uint64_t bits, struct texel *texels)
{
   for (int i = 0; i < BLOCK_PX; i++)
      texels[i].rgba[3] = (bits >> 4 * i & 15) * 17;
}

static void
decode_ramped_alphas(uint64_t bits, struct texel *texels)
{
   const unsigned a = bits & 255, b = bits >> 8 & 255;
   uint8_t palette[8] = {a, b, [7] = 255};

   if (a > b) {
      for (unsigned k = 1; k < 7; k++)
         palette[k + 1] = (a * (7 - k) + b * k) / 7;
   } else {
      for (unsigned k = 1; k < 5; k++)
         palette[k + 1] = (a * (5 - k) + b * k) / 5;
   }
   for (int i = 0; i < BLOCK_PX; i++)
      texels[i].rgba[3] = palette[bits >> (16 + 3 * i) & 7];
}

void
px_st_decode_s3tc(enum pipe_format format, uint8_t *rgba, const uint8_t *blocks,
                  ptrdiff_t stride_B, int width, int height)
{
   const size_t block_B = util_format_get_blocksize(format);
   struct texel texels[BLOCK_PX];

   for (int y = 0; y < height; y += SIDE_PX, blocks += stride_B) {
      const uint8_t *block = blocks;

      for (int x = 0; x < width; x += SIDE_PX, block += block_B) {
         decode_colours(format, load_half_block(block + block_B - 8), texels);
         if (format == PIPE_FORMAT_DXT3_RGBA)
            decode_listed_alphas(load_half_block(block), texels);
         else if (format == PIPE_FORMAT_DXT5_RGBA)
            decode_ramped_alphas(load_half_block(block), texels);

         for (ptrdiff_t row = 0; row < MIN2(SIDE_PX, height - y); row++) {
            uint8_t *out = rgba + ((y + row) * width + x) * sizeof(*texels);
            const struct texel *in = texels + row * SIDE_PX;

            if (width - x >= SIDE_PX)
               memcpy(out, in, SIDE_PX * sizeof(*in));
            else
               memcpy(out, in, (width - x) * sizeof(*in));
         }
      }
   }
}
