/* SPDX-License-Identifier: MIT */

/* The planner's vocabulary. Each function appends ops, and returns the value
 * that they give. None tries to be clever: that is the simplifier's job.
 */

#ifndef PX_EMIT_H
#define PX_EMIT_H

#include "pipeline/ops/px_program.h"

/* A value whose elements stand for x / max, or are floats. */
struct px_numbers {
   px_value value;
   enum px_type type;
   unsigned channels; /* 1, or 4 for RGBA */
   bool snorm;
   uint32_t max[4];
};

#define PX_UNORM8                                                              \
   ((struct px_numbers){0, PX_U8, 4, false, {255, 255, 255, 255}})

/* px_emit_numbers.c */

/* The element that holds a field, and how it reads. An integer kind has a max
 * of 1, and a field of 24 bits sits in a PX_S32.
 */
struct px_numbers px_field_numbers(const struct px_field *field,
                                   unsigned channels);

struct px_shuffle *px_emit_shuffle(struct px_program *p, px_value value,
                                   unsigned out_B, px_value *out);

/* size_B bytes from from_B, at to_B of a pixel of out_B that is otherwise 0. */
px_value px_emit_move(struct px_program *p, px_value value, unsigned from_B,
                      unsigned size_B, unsigned to_B, unsigned out_B);

/* A pixel of out_B that repeats the first byte. */
px_value px_emit_repeat_byte(struct px_program *p, px_value value,
                             unsigned out_B);
px_value px_emit_swap_bytes(struct px_program *p, px_value value,
                            const struct px_layout *layout);

/* Appends a PX_INTEGER that changes nothing, for the caller to fill in. */
struct px_integer *px_emit_integer(struct px_program *p, px_value *value);

/* Each integer element, extended to 32 bits. */
px_value px_emit_widen(struct px_program *p, struct px_numbers from);

px_value px_emit_to_float(struct px_program *p, struct px_numbers from);
px_value px_emit_scale_bias(struct px_program *p, px_value floats,
                            const float *scale, const float *bias);
px_value px_emit_clamp(struct px_program *p, px_value floats, double low,
                       double high);

/* Clamps to the range of `to`, whose value is ignored, and rounds. */
px_value px_emit_from_float(struct px_program *p, px_value floats,
                            struct px_numbers to);

/* The same, as one op in double with the conversions that led to `floats`. */
px_value px_emit_from_float_wide(struct px_program *p, px_value floats,
                                 struct px_numbers to, double low, double high);

/* Whether scale and bias can be multiplied by others without overflow. */
bool px_transfer_is_tame(const struct px_transfer *transfer);

/* Appends a PX_GATHER32 of each byte; returns its 256 entries per channel. */
uint32_t *px_emit_gather(struct px_program *p, px_value *value);

/* Sets the given bits of a field, in a pixel's worth of bytes. */
void px_set_field_bits(uint8_t bytes[PX_MAX_PIXEL_B],
                       const struct px_field *field, uint32_t bits);

/* The bits of `value` where both `write` and the mask, if any, are set, and
 * otherwise those of `old`.
 */
px_value px_emit_merge(struct px_program *p, px_value value, px_value old,
                       px_value mask, const uint8_t write[PX_MAX_PIXEL_B]);

/* The same over the target, for the fields whose role has bits in `masks`. */
void px_emit_masked_store(struct px_program *p, px_value value, px_value mask,
                          const uint32_t masks[PX_UNUSED]);
void px_emit_store(struct px_program *p, px_value plane, px_value value);

/* Ends a chain with a PX_FILL or a PX_RESAMPLE, and gives its value again,
 * padded to 4, 8 or 16 bytes.
 */
px_value px_emit_barrier(struct px_program *p, enum px_kernel kernel,
                         px_value value);

/* px_emit_color.c: colours are RGBA, floats unless they are px_numbers. */
bool px_layout_is_array(const struct px_layout *layout);
bool px_layout_is_bytes(const struct px_layout *layout);
bool px_layout_is_integer(const struct px_layout *layout);
bool px_layout_is_float(const struct px_layout *layout);
struct px_numbers px_emit_unpack_color(struct px_program *p, px_value value,
                                       const struct px_layout *layout);
px_value px_emit_decode_color(struct px_program *p, px_value value,
                              const struct px_layout *layout);
px_value px_emit_color_transfer(struct px_program *p, px_value color);
px_value px_emit_sum(struct px_program *p, px_value rgba, struct px_sum sum);

/* Whether it is fixed-point, with more bits than a float has. */
bool px_layout_is_wide(const struct px_layout *layout);

/* Luminance must have been summed into red, unless the layout is wide. */
px_value px_emit_encode_color(struct px_program *p, px_value color,
                              const struct px_layout *layout);

/* Puts RGBA elements of the layout's own size into its order. */
px_value px_emit_arrange_color(struct px_program *p, px_value rgba,
                               const struct px_layout *layout);
px_value px_emit_integer_color(struct px_program *p, struct px_numbers color,
                               const struct px_layout *layout);

/* px_emit_filter.c. Each step gives pixels in a layout of its own choosing. */
struct px_stored {
   px_value value;
   struct px_layout layout;
   bool decoded; /* to RGBA floats; to decode again would cost a wide target
                    bits */
};

/* The source's colour or depth, with its samples averaged and through any
 * linear filter.
 */
struct px_stored px_emit_filtered_source(struct px_program *p);

/* Whether that is sure to have the target's layout. */
bool px_source_fits_target(const struct px_key *key);

/* px_emit_texel.c: decodes a colour, and applies the key's texel ops. */
px_value px_emit_texel(struct px_program *p, struct px_stored source);

/* px_emit_image.c: the source's colour after transfer; and a colour shaded. */
px_value px_emit_image_color(struct px_program *p);
px_value px_emit_shading(struct px_program *p, px_value color);

/* The same two and the encoding, for a target of luminance and alpha, in a
 * chain for each. Returns PX_NOTHING, and adds no op, for any other key.
 */
px_value px_emit_luminance_and_alpha(struct px_program *p);

/* px_emit_weigh.c: luminance alone, from bytes, in one op that decodes, scales
 * and sums.
 */
bool px_has_plain_bytes(const struct px_key *key);
bool px_can_weigh(const struct px_key *key);
px_value px_emit_weighed_luminance(struct px_program *p);

/* px_emit_index.c: depth is a float, and an index a 32-bit integer. */
px_value px_emit_decode_depth(struct px_program *p, px_value pixel,
                              const struct px_layout *layout);
px_value px_emit_depth_transfer(struct px_program *p, px_value depth);
px_value px_emit_decode_index(struct px_program *p, px_value pixel,
                              const struct px_layout *layout,
                              enum px_role role);
px_value px_emit_index_to_color(struct px_program *p, px_value index);
px_value px_emit_index_transfer(struct px_program *p, px_value index);

/* These give a pixel of out_B, with the field at its place modulo out_B. */
px_value px_emit_encode_depth(struct px_program *p, px_value depth,
                              const struct px_field *field, unsigned out_B);
px_value px_emit_encode_index(struct px_program *p, px_value index,
                              const struct px_field *field, unsigned out_B);

/* px_emit_tests.c: each narrows a mask, which starts as PX_NOTHING. */
px_value px_emit_byte_test(struct px_program *p, px_value words, unsigned at_B,
                           enum px_compare compare, uint8_t reference,
                           px_value mask);
px_value px_emit_float_test(struct px_program *p, px_value floats,
                            enum px_compare compare, float reference,
                            px_value mask);

/* Both tests, and the writes to the buffer. `depth` is an encoded word. */
px_value px_emit_depth_stencil(struct px_program *p, px_value depth,
                               px_value mask);

/* px_emit_blend.c. Bytes hold the channel roles[i] in their byte i. */
px_value px_emit_blend_bytes(struct px_program *p, px_value source,
                             px_value dest, const uint8_t roles[4]);
px_value px_emit_blend_floats(struct px_program *p, px_value source,
                              px_value dest);
px_value px_emit_premultiply(struct px_program *p, px_value rgba);

#endif
