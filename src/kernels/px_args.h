/* SPDX-License-Identifier: MIT */

/* What each span kernel computes, and the constants that it takes.
 *
 * A span is an array of pixels with their channels side by side. A mask is a
 * span of 32-bit words, each all ones or all zeros. A kernel that works element
 * by element takes four lanes of constants and repeats them along the span, so
 * two channels fill them as ABAB, and one or three channels must fill them
 * alike.
 */

#ifndef PX_ARGS_H
#define PX_ARGS_H

#include "pixelpipe/state.h"

/* In a shuffle or a selector: take no byte. */
#define PX_NO_BYTE 0x80

/* One permute of a vector shuffle: a window of the source for each 16-byte lane
 * (or one for the whole vector), and the byte of it that each output takes.
 */
struct px_permute {
   _Alignas(64) uint8_t control[64];
   uint8_t constant[64];
   uint64_t taken; /* a bit for each control that is not PX_NO_BYTE */
   uint16_t offset_B[4];
};

/* SHUFFLE: out[i] = a[from[i]], or constant[i] where from[i] is PX_NO_BYTE. */
struct px_shuffle {
   uint8_t in_B, out_B;
   uint8_t from[PX_MAX_PIXEL_B], constant[PX_MAX_PIXEL_B];

   /* Set by px_shuffle_prepare(), for vector tiers. */
   uint8_t permutes_per_vector;
   const struct px_permute *permutes;
};

#define PX_HALF_ONE 0x3c00
#define PX_HALF_NAN 0x7e00

enum px_type {
   PX_U8,
   PX_S8,
   PX_U16,
   PX_S16,
   PX_F16,
   PX_U32,
   PX_S32,
   PX_F32,
   PX_TYPE_COUNT,
};

static inline unsigned
px_type_B(enum px_type type)
{
   return type <= PX_S8 ? 1 : type <= PX_F16 ? 2 : 4;
}

static inline bool
px_type_is_float(enum px_type type)
{
   return type == PX_F16 || type == PX_F32;
}

/* x / in_max is x * unit_hi + x * unit_lo: the first product is exact, so the
 * sum rounds as the quotient would, without a division.
 */
struct px_convert_lanes {
   uint32_t in_max[4], out_max[4];
   float unit_hi[4], unit_lo[4];
   float scale[4], bias[4];
};

/* CONVERT: divide an integer by in_max (no less than -1 if snorm); scale and
 * bias; clamp, with NaN going to 0; for an integer result, multiply by out_max
 * and round to nearest. It computes in float, and gives at most 24 bits.
 * From integer to integer it multiplies the constants together first, which is
 * quicker and rounds differently.
 * CONVERT_WIDE does the same in double, and gives 32-bit integers. SUM_WIDE
 * is that on four channels. It gives red plus green plus blue, summed before
 * the clamp, and then alpha if `channels` is 2 rather than 1.
 */
struct px_convert {
   struct px_convert_lanes lanes;
   double low, high;          /* 0 lies between them, or is one of them */
   uint8_t in_type, out_type; /* enum px_type */
   uint8_t channels;
   bool only_24_bits;           /* CONVERT ignores the top byte of a PX_S32 */
   bool snorm, scaled, clamped; /* an integer result must be clamped */
};

/* CONVERT exists only for these pairs; the others go by way of float. */
static inline bool
px_convert_is_direct(enum px_type in, enum px_type out)
{
   return in == PX_U8 || in == PX_F32 || out == PX_U8 || out == PX_F32;
}

/* RESCALE: CONVERT from all of one type's range to all of another's, unscaled
 * and with no negative result. It takes only the types and the channels, for
 * these pairs, where integer arithmetic gives the same bits.
 */
static inline bool
px_can_rescale(enum px_type in, enum px_type out)
{
   return out == PX_U8 ? in == PX_S8 || in == PX_U16 || in == PX_S16
                       : in == PX_U8 && out == PX_S8;
}

/* REPACK: a pixel of 2 or 4 bytes to one of 4, through up to four numbers. Each
 * is a signed word, made of the pixel's bytes `from` and ANDed with `mask`. It
 * is raised to `least`, multiplied by `gain` and added to `bias`, in float, and
 * must then fit a word. It is rounded, and clamped between 0 and `most`.
 * Byte i of the result is number to[i], or none for PX_NO_BYTE; or, for fields,
 * number i is shifted left by to[i]. That is ORed with `set`.
 */
struct px_repack {
   uint8_t from[4][4];
   uint32_t mask[4], most[4], set;
   float least[4], gain[4], bias[4];
   uint8_t to[4];
   uint8_t in_B;
   uint8_t count;  /* 3 or 4 numbers */
   bool to_fields; /* only from 4 bytes; otherwise `most` is below 256 */

   /* Where these are clear, that step must change nothing. An unscaled number
    * has no bias, is not raised, and needs no clamp.
    */
   bool masked, raised, scaled;
};

/* INTEGER, on 32-bit elements: shift left, shift right, add, clamp, mask. */
struct px_integer {
   uint8_t channels;
   uint8_t left_b, right_b; /* below 32 */
   bool is_signed;          /* for the right shift and the clamp */
   uint32_t add, low, high, mask;
};

/* The fields of a packed word.
 * SPLIT8: a 16-bit word to four bytes, each (x * mul + add) / 256, rounded
 * down. JOIN8: the reverse, each x * mul / 32768, rounded to nearest, and ORed
 * with `set`. Every result must fit its place, and JOIN8's must not overlap.
 * SPLIT32: a 32-bit word to four, sign-extended if is_signed. JOIN32: the
 * reverse. These two do not rescale, and OR `add` into what they give.
 */
#define PX_SPLIT_ONE 256
#define PX_JOIN_ONE 32767

struct px_packed_field {
   uint8_t shift_b, size_b;
   uint16_t mul, add;
};

struct px_packed {
   struct px_packed_field fields[4];
   uint16_t set;
   bool is_signed;
};

/* MAP8: a byte to a byte. GATHER32: a byte to a 32-bit word. Each lane has 256
 * entries, from `start`. MAP8 takes four channels, or lanes that are alike.
 * GATHER_SUM: a pixel of four bytes to one float, the sum of what GATHER32
 * gives for the first three. GATHER_OR: to one word, the OR of all four.
 * px_lookup_prepare() puts a second form of the
 * table after it, for vector tiers. For MAP8 each 16 entries are XORed with the
 * 16 before, starting anew at every 128. For the others each byte of the words
 * has a table of its own. TO_SRGB: four floats to four bytes, by
 * px_srgb_fill_encode_table().
 * Where MAP8's lanes differ, lane i takes the pixel's byte i ^ moves[i], and
 * has bit i of `fixed` set only if all its entries are equal. `is_short` says
 * that the other lanes' bytes are all below PX_SHORT_MAP.
 */
struct px_lookup {
   uint32_t start[4];
   const void *table;
   uint32_t table_B;
   uint8_t channels;
   uint8_t moves[4], fixed;
   bool is_short;
};

#define PX_SHORT_MAP 64

/* SUM: four 32-bit channels to two, the sum of the first three and the fourth.
 * Integers saturate.
 */
struct px_sum {
   uint8_t type;
   bool to_unsigned; /* both channels go from PX_S32 to PX_U32 */
};

/* WEIGH: a pixel of four bytes to one float, the sum of a[from[i]] * weight[i]
 * in that order, and then of `bias`.
 */
struct px_weigh {
   uint8_t from[3];
   float weight[3], bias;
};

/* WEIGH8: the same in fixed point, which must not overflow, to one byte. It
 * rounds down, and saturates.
 */
#define PX_WEIGHT_FRACTION_BITS 21

struct px_weigh8 {
   uint8_t from[3];
   int32_t weight[3], bias;
};

/* TEST_RANGE: mask of (low <= (a & field) <= high) != invert, ANDed with the
 * mask c if there is one. The bounds are the bits of floats if is_float;
 * otherwise low must not exceed high.
 */
struct px_range {
   uint32_t field, low, high;
   bool is_float, invert;
};

/* TEST_PAIR: the same for a < b, or a == b, within `field`, unsigned. */
struct px_pair {
   uint32_t field;
   bool equal, invert;
};

/* Bytewise, ((x & keep) ^ flip) + wrap, then plus `up` and minus `down`, both
 * saturating: every stencil operation, and no change to the other bytes.
 */
struct px_stencil_op {
   uint32_t keep, flip, wrap, up, down;
};

/* STENCIL: updates the words a. Fragments outside the mask b do nothing; those
 * outside the mask c failed the depth test. Either mask may be absent.
 */
struct px_stencil {
   struct px_range test;
   struct px_stencil_op fail, depth_fail, pass;
   uint32_t write;
};

/* MERGE: the bits of a where both `write` and c, if there is one, are set, and
 * otherwise those of b. Here c has the pixel size of the others.
 * COPY takes only pixel_B.
 */
struct px_merge {
   uint8_t pixel_B;
   uint8_t write[64 + PX_MAX_PIXEL_B]; /* one pixel, repeated */
};

/* LOGIC: bit 2 * a + b of the truth table, for each pair of bits. */
struct px_logic {
   uint8_t pixel_B, truth;
};

/* Blend constants cover 16 bytes: four pixels of bytes, or one of floats.
 * A factor takes bytes of the source or the destination by selectors, or
 * min(source alpha, 1 - destination alpha) where `saturate` is set. Bytes are
 * then XORed with `flip`; floats go through x * sign + offset, and their term
 * is zero outside `live`.
 */
struct px_factor {
   uint8_t from_source[16], from_dest[16], saturate[16];
   union {
      uint8_t flip[16];
      uint8_t live[16];
   };
   float sign[4], offset[4];
   float most; /* no float factor is greater */
};

/* BLEND8, BLEND32: source a over destination b. The equations are byte masks.
 * OVER8 is BLEND8 with source alpha and its complement. It reads only `alpha`,
 * and `source.flip`, which is 255 where the source is premultiplied, or else 0.
 */
struct px_blend {
   struct px_factor source, dest;
   uint8_t alpha[16]; /* selects each pixel's alpha */
   uint8_t negate_source[16], negate_dest[16], min[16], max[16];
   bool plain_sum; /* no equation mask and no `saturate` is set */
};

/* MEAN: the mean of `count` samples, 2 or 4, that lie as far apart as a and b.
 * HALVE: the mean of pixels 2i and 2i + 1 of both a and b, which are twice as
 * long as the result. Pixels have 1, 2, 4 or 8 bytes, or 16 of floats. Equal
 * pixels give themselves. Neither works in place.
 */
enum px_averaging {
   PX_OF_FIELDS, /* fixed-point fields of 32-bit words; halves round up */
   PX_OF_BYTES,  /* each pair's mean, and then theirs; halves round up */
   PX_OF_HALVES,
   PX_OF_FLOATS,
   PX_OF_SRGB, /* three bytes in linear light, to within a step, then alpha */
};

/* Byte i of a pixel comes from byte i ^ (byte i of `moves`), or is 0 if that is
 * 0x80 or more; then the bits of `set` are set. Zeros change nothing.
 */
struct px_reorder {
   uint32_t moves, set;
};

struct px_mean {
   uint32_t low_bits, signs; /* of each field; `signs` is 0 if they have none */
   uint8_t averaging;        /* enum px_averaging */
   uint8_t pixel_B, count;
   struct px_reorder reorder; /* only in a plan's filter, for LERP_ROWS8 */
};

/* Linear filtering, from a at a weight of 0 towards b.
 * LERP_COLUMNS8: pixels of four bytes, by the low 16 bits of the words c, to 16
 * bits each: the even bytes of all the pixels, and then the odd ones.
 * LERP_ROWS8: two such spans back to bytes, by `weight`, in 65536ths; and then
 * `reorder`.
 * LERP32: floats, by the floats c, or without those by `weight`.
 * None of the three works in place.
 */
struct px_lerp {
   uint16_t weight;
   uint8_t pixel_B;
   struct px_reorder reorder;
};

/* Without constants:
 * SHADE: runs the struct px_shading at b on four floats.
 * DIM8: multiplies four bytes by the first operand's scale in the first stage
 * of that, and adds its bias. Both are from 0 to 1. See px_dim_constant().
 * FROM_UFLOAT: a word with floats of 11, 11 and 10 bits to four half floats,
 * which have the same exponent. TO_UFLOAT: four floats to such a word.
 * FROM_RGB9E5, TO_RGB9E5: three mantissas and their exponent, one to a word.
 * Both decoders give an alpha of 1.
 */
union px_args {
   struct px_shuffle shuffle;
   struct px_convert convert;
   struct px_repack repack;
   struct px_integer integer;
   struct px_packed packed;
   struct px_lookup lookup;
   struct px_sum sum;
   struct px_weigh weigh;
   struct px_weigh8 weigh8;
   struct px_range range;
   struct px_pair pair;
   struct px_stencil stencil;
   struct px_merge merge;
   struct px_logic logic;
   struct px_blend blend;
   struct px_mean mean;
   struct px_lerp lerp;
};

/* DIM8 counts in 256ths of a step, so that 1 is 255 * 256. A byte times 257 is
 * its value in 65535ths; the high half of the product is then under 1/128 of a
 * step too low.
 */
static inline uint16_t
px_dim_constant(float x)
{
   return (uint16_t)(x * (255 * 256) + 0.5f);
}

#endif
