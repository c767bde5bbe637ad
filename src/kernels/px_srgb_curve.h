/* SPDX-License-Identifier: MIT */

/* sRGB's curve as polynomials, which vectors run several times faster than they
 * look tables up. Both are minimax fits of the error in steps of a byte: under
 * 0.5 to decode and 0.2 to encode.
 */

#ifndef PX_SRGB_CURVE_H
#define PX_SRGB_CURVE_H

/* With x a byte times 256, t what x has beyond the knee, and products that keep
 * their high 16 bits: x * SLOPE + t * (C1 + t * (C2 + t * C3)). White is about
 * 16250, so four values add up within 16 bits.
 */
#define PX_DECODE_KNEE (12 * 256)
#define PX_DECODE_SLOPE 1263
#define PX_DECODE_C1 71
#define PX_DECODE_C2 11291
#define PX_DECODE_C3 5617

/* From such a sum to a byte: a line up to the knee, and beyond it a polynomial
 * in the sum's square root.
 */
#define PX_ENCODE_KNEE 204.0f
#define PX_ENCODE_SLOPE (255 * 12.92f / 65000)
#define PX_ENCODE_ROOT(r)                                                      \
   (-9.423424f +                                                               \
    (r) * (1.447306f + (r) * (-0.003690417f +                                  \
                              (r) * (1.285944e-05f + (r) * -1.845069e-08f))))

#endif
