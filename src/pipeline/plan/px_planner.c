/* SPDX-License-Identifier: MIT */

/* Writes down what the specification does to a pixel, one op for each step. */

#include "pipeline/plan/px_planner.h"
#include "pipeline/plan/px_emit.h"

#include <math.h>
#include <string.h>

/* The form in which a colour crosses from the image to the fragments. It is
 * converted as far as the fragment operations allow, since that work is shared
 * by all the fragments of a zoomed pixel, or of the raster colour.
 */
enum color_form {
   ENCODED, /* a pixel of the target */
   BYTES,   /* four bytes, in the order of `roles` */
   FLOATS,
};

struct color {
   px_value value;
   enum color_form form;
   uint8_t roles[4];
};

static px_value
emit_zoom(struct px_program *p, px_value value)
{
   const unsigned size_B = p->size_B[value];

   if (p->key->zoomed != PX_NEAREST)
      return value;
   return px_emit_move(p, px_emit_barrier(p, PX_RESAMPLE, value), 0, size_B, 0,
                       size_B);
}

static bool
blends_as_bytes(const struct px_layout *target)
{
   return px_layout_is_bytes(target) && !target->srgb;
}

static enum color_form
choose_form(const struct px_key *key)
{
   const struct px_fragment_ops *f = &key->fragment;

   if (f->alpha_to_coverage || f->alpha_to_one || !key->target.field_count)
      return FLOATS;
   if (!f->blend && !f->alpha_test)
      return ENCODED;
   return blends_as_bytes(&key->target) && (!f->alpha_test || f->alpha_as_byte)
             ? BYTES
             : FLOATS;
}

/* Whether the target is itself four bytes that blending can work on. */
static bool
blends_in_place(const struct px_layout *target)
{
   return target->pixel_B == 4;
}

static struct color
emit_color_form(struct px_program *p, px_value floats, enum color_form form)
{
   const struct px_layout *target = &p->key->target;
   struct color color = {floats, form, {PX_RED, PX_GREEN, PX_BLUE, PX_ALPHA}};

   if (color.form == BYTES && !blends_in_place(target))
      color.value = px_emit_from_float(p, floats, PX_UNORM8);
   else if (color.form != FLOATS)
      color.value = px_emit_encode_color(p, floats, target);

   for (unsigned i = 0; i < 4 && blends_in_place(target); i++) {
      const enum px_role role = target->fields[i].role;
      color.roles[i] = role == PX_UNUSED ? PX_ALPHA : role;
   }
   return color;
}

static px_value
emit_alpha_tests(struct px_program *p, struct color *color, px_value mask)
{
   const struct px_fragment_ops *f = &p->key->fragment;
   const uint8_t reference =
      (uint8_t)lrintf(fminf(fmaxf(f->alpha_reference, 0), 1) * 255);

   if (color->form == BYTES && f->alpha_test) {
      const uint8_t *alpha = memchr(color->roles, PX_ALPHA, 4);
      return px_emit_byte_test(p, color->value, alpha - color->roles,
                               f->alpha_compare, reference, mask);
   }

   if (f->alpha_to_coverage) {
      mask = px_emit_float_test(p, px_emit_move(p, color->value, 12, 4, 0, 4),
                                PX_GREATER, f->coverage_threshold, mask);
   }
   if (f->alpha_to_one) {
      const float one = 1;
      struct px_shuffle *shuffle =
         px_emit_shuffle(p, color->value, 16, &color->value);
      for (unsigned i = 0; i < 12; i++)
         shuffle->from[i] = i;
      memcpy(shuffle->constant + 12, &one, sizeof(one));
   }
   if (!f->alpha_test)
      return mask;

   const px_value alpha = px_emit_move(p, color->value, 12, 4, 0, 4);
   if (!f->alpha_as_byte) {
      return px_emit_float_test(p, alpha, f->alpha_compare, f->alpha_reference,
                                mask);
   }
   const px_value byte = px_emit_from_float(p, alpha, PX_UNORM8);
   return px_emit_byte_test(p, px_emit_move(p, byte, 0, 1, 0, 4), 0,
                            f->alpha_compare, reference, mask);
}

/* Blends, and gives a pixel of the target. */
static px_value
emit_blending(struct px_program *p, const struct color *color)
{
   const struct px_layout *target = &p->key->target;
   const bool blend = p->key->fragment.blend;
   px_value value = color->value;

   if (color->form == FLOATS) {
      if (blend && p->key->fragment.blend != PX_BLEND_UNCLAMPED &&
          !px_layout_is_float(target)) {
         value = px_emit_clamp(p, value,
                               target->fields[0].kind == PX_SNORM ? -1 : 0, 1);
      }
      if (blend) {
         value = px_emit_blend_floats(
            p, value, px_emit_decode_color(p, PX_TARGET, target));
      }
      return px_emit_encode_color(p, value, target);
   }

   if (color->form == ENCODED)
      return value;
   if (blend) {
      const px_value dest =
         blends_in_place(target)
            ? PX_TARGET
            : px_emit_unpack_color(p, PX_TARGET, target).value;
      value = px_emit_blend_bytes(p, value, dest, color->roles);
   }
   return blends_in_place(target) ? value
                                  : px_emit_arrange_color(p, value, target);
}

static void
set_color_masks(const struct px_fragment_ops *f, uint32_t masks[PX_UNUSED])
{
   for (unsigned i = 0; i < 4; i++)
      masks[i] = f->color_write_mask >> i & 1 ? UINT32_MAX : 0;
   masks[PX_INDEX] = f->color_write_mask;
   masks[PX_LUMINANCE] = masks[PX_INTENSITY] = masks[PX_RED];
}

static void
emit_color_store(struct px_program *p, px_value pixel, px_value mask)
{
   const struct px_fragment_ops *f = &p->key->fragment;
   uint32_t masks[PX_UNUSED] = {0};

   if (f->logic) {
      struct px_op *op = px_emit(p, PX_LOGIC, p->size_B[pixel], pixel);
      op->in[1] = PX_TARGET;
      op->args.logic = (struct px_logic){p->size_B[pixel], f->logic_truth};
      pixel = op->out;
   }

   set_color_masks(f, masks);
   px_emit_masked_store(p, pixel, mask, masks);
}

static struct color
emit_image_index(struct px_program *p)
{
   const px_value index = px_emit_index_transfer(
      p, px_emit_decode_index(p, PX_SOURCE, &p->key->source, PX_INDEX));

   return (struct color){px_emit_move(p, index, 0, 1, 0, 1), ENCODED};
}

static struct color
emit_image(struct px_program *p, enum color_form form)
{
   const px_value pixel =
      form == ENCODED ? px_emit_luminance_and_alpha(p) : PX_NOTHING;

   if (pixel)
      return (struct color){pixel, ENCODED};
   return emit_color_form(p, px_emit_shading(p, px_emit_image_color(p)), form);
}

static px_value
emit_image_depth(struct px_program *p)
{
   const struct px_depth_limits limits = p->key->fragment.depth_limits;
   const px_value depth = px_emit_depth_transfer(
      p, px_emit_decode_depth(p, PX_SOURCE, &p->key->source));

   if (limits.low == 0 && limits.high == 0)
      return depth;
   return px_emit_clamp(p, depth, fmaxf(limits.low, 0), limits.high);
}

static void
plan_fragments(struct px_program *p)
{
   const struct px_key *key = p->key;
   const struct px_field *z =
      key->fragment.depth_test ? px_layout_find(&key->zs, PX_DEPTH) : NULL;
   const enum color_form form = choose_form(key);
   px_value depth = PX_NOTHING, mask = PX_NOTHING;
   struct color color;
   unsigned color_B;

   if (z && key->data != PX_DATA_DEPTH_FRAGMENTS) {
      depth = px_emit_barrier(p, PX_FILL,
                              px_emit_encode_depth(p, PX_RASTER_DEPTH, z, 4));
   }

   if (key->data == PX_DATA_BITMAP || key->data == PX_DATA_DEPTH_FRAGMENTS ||
       key->data == PX_DATA_SOLID) {
      color = emit_color_form(p, px_emit_shading(p, PX_RASTER_COLOR), form);
      color_B = p->size_B[color.value];
      color.value = px_emit_barrier(p, PX_FILL, color.value);
   } else {
      color =
         key->fragment.indexing ? emit_image_index(p) : emit_image(p, form);
      color_B = p->size_B[color.value];
      color.value = emit_zoom(p, color.value);
   }

   if (key->data == PX_DATA_BITMAP) {
      mask = px_emit_repeat_byte(p, PX_SOURCE, 4);
   } else if (z && key->data == PX_DATA_DEPTH_FRAGMENTS) {
      depth = emit_zoom(p, px_emit_encode_depth(p, emit_image_depth(p), z, 4));
   }

   /* Before the zoom of the depths, this would run on cells, not fragments. */
   color.value = px_emit_move(p, color.value, 0, color_B, 0, color_B);
   mask = emit_alpha_tests(p, &color, mask);
   mask = px_emit_depth_stencil(p, depth, mask);
   if (key->fragment.count)
      p->counted = mask;

   /* That the tests needed floats must not change how the blend rounds. */
   if (form == FLOATS && key->fragment.blend && blends_as_bytes(&key->target))
      color = emit_color_form(p, color.value, BYTES);
   if (key->target.field_count)
      emit_color_store(p, emit_blending(p, &color), mask);
}

static void
plan_integer_color(struct px_program *p)
{
   const struct px_numbers color =
      px_emit_unpack_color(p, PX_SOURCE, &p->key->source);

   emit_color_store(
      p, emit_zoom(p, px_emit_integer_color(p, color, &p->key->target)),
      PX_NOTHING);
}

static void
plan_depth_stencil(struct px_program *p)
{
   const struct px_key *key = p->key;
   const struct px_field *z = px_layout_find(&key->target, PX_DEPTH);
   const struct px_field *s = px_layout_find(&key->target, PX_STENCIL);
   const unsigned pixel_B = p->size_B[PX_TARGET];
   uint32_t masks[PX_UNUSED] = {0};
   px_value pixel = PX_NOTHING;

   if (key->data != PX_DATA_STENCIL) {
      const struct px_stored source = px_emit_filtered_source(p);

      pixel = px_emit_decode_depth(p, source.value, &source.layout);
      pixel =
         px_emit_encode_depth(p, px_emit_depth_transfer(p, pixel), z, pixel_B);
      masks[PX_DEPTH] = key->fragment.depth_write ? UINT32_MAX : 0;
   }

   if (key->data != PX_DATA_DEPTH) {
      uint8_t bits[PX_MAX_PIXEL_B] = {0};
      px_value index =
         px_emit_decode_index(p, PX_SOURCE, &key->source, PX_STENCIL);

      index =
         px_emit_encode_index(p, px_emit_index_transfer(p, index), s, pixel_B);
      px_set_field_bits(bits, s, UINT32_MAX);
      pixel = pixel ? px_emit_merge(p, index, pixel, PX_NOTHING, bits) : index;

      /* Only client types have more than the mask's eight bits. */
      masks[PX_STENCIL] = key->fragment.stencil_write_mask | ~255u;
   }

   pixel = px_emit_swap_bytes(p, pixel, &key->target);
   px_emit_masked_store(p, emit_zoom(p, pixel), PX_NOTHING, masks);
}

static void
plan_verbatim(struct px_program *p)
{
   const struct px_key *key = p->key;
   uint32_t masks[PX_UNUSED] = {
      [PX_DEPTH] = key->data != PX_DATA_STENCIL ? UINT32_MAX : 0,
      [PX_STENCIL] = key->data != PX_DATA_DEPTH ? UINT32_MAX : 0,
   };

   set_color_masks(&key->fragment, masks);
   px_emit_masked_store(p, emit_zoom(p, px_emit_filtered_source(p).value),
                        PX_NOTHING, masks);
}

/* A pixel of one or two bytes is repeated, so that it can fill rows. */
static void
plan_constant(struct px_program *p)
{
   const struct px_fragment_ops *f = &p->key->fragment;
   const unsigned pixel_B = p->key->target.pixel_B;
   uint32_t masks[PX_UNUSED] = {
      [PX_DEPTH] = f->depth_write ? UINT32_MAX : 0,
      [PX_STENCIL] = f->stencil_write_mask,
   };
   px_value pixel;
   struct px_shuffle *repeat =
      px_emit_shuffle(p, PX_RASTER_COLOR, pixel_B < 4 ? 4 : pixel_B, &pixel);

   for (unsigned i = 0; i < repeat->out_B; i++)
      repeat->from[i] = i % pixel_B;
   pixel = px_emit_barrier(p, PX_FILL, pixel);
   set_color_masks(f, masks);
   px_emit_masked_store(p, px_emit_move(p, pixel, 0, pixel_B, 0, pixel_B),
                        PX_NOTHING, masks);
}

void
px_program_build(struct px_program *p, const struct px_key *key,
                 const struct px_maps *maps)
{
   px_program_init(p, key, maps);

   if (key->data == PX_DATA_CONSTANT)
      plan_constant(p);
   else if (key->transfer.verbatim && px_source_fits_target(key))
      plan_verbatim(p);
   else if (!px_data_makes_fragments(key->data))
      plan_depth_stencil(p);
   else if (key->target.field_count && px_layout_is_integer(&key->target))
      plan_integer_color(p);
   else
      plan_fragments(p);
}
