/* SPDX-License-Identifier: MIT */

/* sRGB's curve as polynomials in 16 bits, which vectors run several times
 * faster than they look tables up. Products keep their high 16 bits. Both are
 * minimax fits of the error in steps of a byte: under 0.3 to decode and 0.2 to
 * encode.
 */

#ifndef PX_SRGB_CURVE_H
#define PX_SRGB_CURVE_H

/* The light of four bytes, each times 256, is their mean times SLOPE, and
 * t * (t * (C2 + t * C3)) for what each has beyond the knee. White is 60,400.
 */
#define PX_DECODE_KNEE 3136
#define PX_DECODE_SLOPE 4806
#define PX_DECODE_C2 10688
#define PX_DECODE_C3 5034

/* From that to 128ths of a byte: SLOPE times the light up to the knee, and what
 * is above zero of r * (C1 - r * (C2 - r * (C3 - r * C4))) - C0.
 */
#define PX_ENCODE_KNEE 188
#define PX_ENCODE_SLOPE 7
#define PX_ENCODE_C0 2524
#define PX_ENCODE_C1 49292
#define PX_ENCODE_C2 33539
#define PX_ENCODE_C3 31180
#define PX_ENCODE_C4 11935

/* r is 256 times the light's square root: the low bits of the root plus this.
 */
#define PX_ROOT_BIAS 0x1p15f

#endif
