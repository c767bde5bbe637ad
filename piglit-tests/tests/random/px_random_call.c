/* SPDX-License-Identifier: MIT */

/* Random arguments and client data for the four calls. */

#include <math.h>

#include "px_case.h"

GLenum
px_random_type(GLenum format, struct px_rng *rng)
{
   static const GLenum usual[] = {GL_UNSIGNED_BYTE, GL_UNSIGNED_BYTE,
                                  GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT,
                                  GL_FLOAT};
   static const GLenum all[] = {
      GL_BITMAP,
      GL_UNSIGNED_BYTE,
      GL_BYTE,
      GL_UNSIGNED_SHORT,
      GL_SHORT,
      GL_UNSIGNED_INT,
      GL_INT,
      GL_HALF_FLOAT,
      GL_FLOAT,
      GL_UNSIGNED_BYTE_3_3_2,
      GL_UNSIGNED_BYTE_2_3_3_REV,
      GL_UNSIGNED_SHORT_5_6_5,
      GL_UNSIGNED_SHORT_5_6_5_REV,
      GL_UNSIGNED_SHORT_4_4_4_4,
      GL_UNSIGNED_SHORT_4_4_4_4_REV,
      GL_UNSIGNED_SHORT_5_5_5_1,
      GL_UNSIGNED_SHORT_1_5_5_5_REV,
      GL_UNSIGNED_INT_8_8_8_8,
      GL_UNSIGNED_INT_8_8_8_8_REV,
      GL_UNSIGNED_INT_10_10_10_2,
      GL_UNSIGNED_INT_2_10_10_10_REV,
      GL_UNSIGNED_INT_10F_11F_11F_REV,
      GL_UNSIGNED_INT_5_9_9_9_REV,
      GL_UNSIGNED_INT_24_8,
      GL_FLOAT_32_UNSIGNED_INT_24_8_REV,
   };
   GLenum type = px_chance(rng, 45) ? PX_PICK(rng, usual) : GL_NONE;

   while (!px_ref_layout_is_valid(format, type))
      type = PX_PICK(rng, all);
   return type;
}

GLenum
px_random_color_format(bool integer, struct px_rng *rng)
{
   static const GLenum formats[][2] = {
      {GL_RGBA, GL_RGBA_INTEGER},
      {GL_RGB, GL_RGB_INTEGER},
      {GL_BGRA, GL_BGRA_INTEGER},
      {GL_LUMINANCE, GL_LUMINANCE_INTEGER_EXT},
      {GL_BGR, GL_BGR_INTEGER},
      {GL_ABGR_EXT, GL_RGBA_INTEGER},
      {GL_LUMINANCE_ALPHA, GL_LUMINANCE_ALPHA_INTEGER_EXT},
      {GL_RG, GL_RG_INTEGER},
      {GL_RED, GL_RED_INTEGER},
      {GL_GREEN, GL_GREEN_INTEGER},
      {GL_BLUE, GL_BLUE_INTEGER},
      {GL_ALPHA, GL_ALPHA_INTEGER},
   };
   const int last = px_chance(rng, 45) ? 2 : PX_COUNT(formats) - 1;

   return formats[px_between(rng, 0, last)][integer];
}

unsigned
px_random_command(struct px_ref_call *call, struct px_rng *rng)
{
   enum {
      BOTH = PX_NEED_DEPTH | PX_NEED_STENCIL
   };
   static const struct choice {
      int percent;
      enum px_ref_command command;
      GLenum format; /* or 0 for any colour format */
      unsigned needs;
   } choices[] = {
      {30, PX_REF_DRAW},
      {4, PX_REF_DRAW, GL_COLOR_INDEX},
      {5, PX_REF_DRAW, GL_DEPTH_COMPONENT, PX_NEED_DEPTH},
      {3, PX_REF_DRAW, GL_STENCIL_INDEX, PX_NEED_STENCIL},
      {2, PX_REF_DRAW, GL_DEPTH_STENCIL, BOTH},
      {12, PX_REF_BITMAP, GL_COLOR_INDEX},
      {17, PX_REF_READ, 0, PX_NEED_COLOR},
      {3, PX_REF_READ, 0, PX_NEED_INTEGER},
      {3, PX_REF_READ, GL_DEPTH_COMPONENT, PX_NEED_DEPTH},
      {2, PX_REF_READ, GL_STENCIL_INDEX, PX_NEED_STENCIL},
      {1, PX_REF_READ, GL_DEPTH_STENCIL, BOTH},
      {10, PX_REF_COPY, GL_COLOR, PX_NEED_COLOR},
      {3, PX_REF_COPY, GL_DEPTH, PX_NEED_DEPTH},
      {2, PX_REF_COPY, GL_STENCIL, PX_NEED_STENCIL},
      {2, PX_REF_COPY, GL_DEPTH_STENCIL, BOTH},
      {1, PX_REF_COPY, GL_DEPTH_STENCIL_TO_RGBA_NV, BOTH},
   };
   const struct choice *choice = choices;

   for (int roll = px_between(rng, 0, 99); roll >= choice->percent; choice++)
      roll -= choice->percent;

   *call = (struct px_ref_call){choice->command, .format = choice->format};
   if (!call->format)
      call->format =
         px_random_color_format(choice->needs & PX_NEED_INTEGER, rng);
   if (call->format == GL_DEPTH_STENCIL_TO_RGBA_NV && px_chance(rng, 50))
      call->format = GL_DEPTH_STENCIL_TO_BGRA_NV;
   if (call->command == PX_REF_BITMAP)
      call->type = GL_BITMAP;
   else if (call->command != PX_REF_COPY)
      call->type = px_random_type(call->format, rng);
   return choice->needs;
}

struct span {
   int start, length;
};

enum fit {
   WHOLE,
   INSIDE,
   OVERHANGING
};

static struct span
random_span(int size, enum fit fit, struct px_rng *rng)
{
   const int overhang = fit == OVERHANGING ? 2 + size / 8 : 0;
   struct span span = {0, size};

   if (fit != WHOLE) {
      const int shortest = px_chance(rng, 70) ? (size + 1) / 2 : 1;

      span.length = px_between(rng, shortest, size + 2 * overhang);
      span.start = px_between(rng, -overhang, size + overhang - span.length);
   }
   return span;
}

static enum fit
random_fit(struct px_rng *rng)
{
   static const enum fit fits[] = {WHOLE, INSIDE, INSIDE, INSIDE, OVERHANGING};

   return PX_PICK(rng, fits);
}

/* Halves put the edge of a cell on the centre of a pixel. */
static float
random_fraction(struct px_rng *rng)
{
   if (px_chance(rng, 60))
      return 0;
   return px_chance(rng, 40) ? 0.5f : px_real(rng, -0.6f, 0.6f);
}

/* Returns the size of an image that would about fill a span once zoomed. */
static int
place_drawing(struct px_ref_call *call, struct px_ref_state *state, int axis,
              struct span span, struct px_rng *rng)
{
   const float zoom = call->command == PX_REF_BITMAP ? 1 : state->zoom[axis];
   float *position = &state->raster.position[axis];

   *position =
      (float)(span.start + (zoom < 0 ? span.length : 0)) + random_fraction(rng);
   if (call->command == PX_REF_BITMAP) {
      call->origin[axis] = (float)px_between(rng, -3, 3);
      *position += call->origin[axis];
      call->origin[axis] += random_fraction(rng);
      call->move[axis] = px_real(rng, -9, 9);
   }

   const float smallest = span.length > 200 ? 0.5f : 0.1f;
   return (int)ceilf((float)span.length / fmaxf(fabsf(zoom), smallest));
}

static int
random_source(int size, int length, struct px_rng *rng)
{
   if (length > size || px_chance(rng, 12))
      return px_between(rng, -3, size > length ? size - length + 3 : 3);
   return px_between(rng, 0, size - length);
}

void
px_random_placement(struct px_ref_call *call, struct px_ref_state *state,
                    const struct px_target_config *draw,
                    const struct px_target_config *read, struct px_rng *rng)
{
   const struct px_target_config *target =
      call->command == PX_REF_READ ? read : draw;
   const enum fit fit = random_fit(rng);
   struct span across = random_span(target->width, fit, rng);
   const struct span up = random_span(target->height, fit, rng);

   /* Glyphs are the usual bitmaps. */
   if (call->command == PX_REF_BITMAP && px_chance(rng, 40))
      across.length = px_between(rng, 1, 17);

   if (call->command == PX_REF_READ) {
      call->x = across.start;
      call->y = up.start;
      call->width = across.length;
      call->height = up.length;
   } else {
      call->width = place_drawing(call, state, 0, across, rng);
      call->height = place_drawing(call, state, 1, up, rng);
   }
   if (call->command == PX_REF_COPY) {
      call->x = random_source(read->width, call->width, rng);
      call->y = random_source(read->height, call->height, rng);
   }
   if (px_between(rng, 0, 199) == 0)
      *(px_chance(rng, 50) ? &call->width : &call->height) = 0;
   px_random_row_length(call, &state->store, rng);
}

/* Rows may overlap in an image that is drawn, but not in one that is read. */
void
px_random_row_length(const struct px_ref_call *call, struct px_ref_store *store,
                     struct px_rng *rng)
{
   store->row_length = 0;
   if (store->skip_pixels ? px_chance(rng, 85) : store->skip_rows > 0)
      store->row_length =
         call->width + store->skip_pixels + px_between(rng, 0, 9);
   if (store->row_length && call->command != PX_REF_READ && px_chance(rng, 5))
      store->row_length = px_between(rng, 1, store->row_length);
}

struct px_delivery
px_random_delivery(const struct px_ref_call *call, struct px_rng *rng)
{
   const size_t element_B = px_ref_element_size_B(call->type);
   struct px_delivery delivery = {0};

   delivery.pixel_buffer = call->command != PX_REF_COPY && px_chance(rng, 12);
   delivery.lead_B = element_B * px_between(rng, 0, 20);
   if (px_chance(rng, 50))
      delivery.tail_B = element_B * px_between(rng, 1, 64);
   if (call->command == PX_REF_READ)
      delivery.robust_read = px_chance(rng, 10);
   else if (px_chance(rng, call->command == PX_REF_BITMAP ? 30 : 8))
      delivery.list_mode =
         px_chance(rng, 75) ? GL_COMPILE : GL_COMPILE_AND_EXECUTE;
   return delivery;
}

static float
random_float(bool is_index, bool wild, struct px_rng *rng)
{
   static const float specials[] = {NAN,   INFINITY, -INFINITY, -0.0f,  1e-40f,
                                    3e-6f, 65504,    70000,     -1e20f, 3e9f};

   if (wild && px_chance(rng, 10))
      return PX_PICK(rng, specials);
   if (is_index)
      return (float)px_between(rng, -40, 1200) / 4;
   return px_chance(rng, 85) ? px_unit(rng) : px_real(rng, -1.2f, 2);
}

/* Random bits would make nearly every float huge or tiny, so unless the image
 * is wild, exponents are kept near that of 1.
 */
static uint32_t
random_element(const struct px_ref_call *call, bool wild, struct px_rng *rng)
{
   const bool is_index =
      call->format == GL_COLOR_INDEX || call->format == GL_STENCIL_INDEX;
   uint32_t bits = px_bits(rng);

   if (call->type == GL_FLOAT ||
       call->type == GL_FLOAT_32_UNSIGNED_INT_24_8_REV) {
      const float value = random_float(is_index, wild, rng);
      memcpy(&bits, &value, sizeof(bits));
   } else if (call->type == GL_HALF_FLOAT && !wild) {
      bits = (bits & 0x0fff) | (is_index ? 0x5000 : 0x3000);
   } else if (call->type == GL_UNSIGNED_INT_10F_11F_11F_REV && !wild) {
      bits = (bits & 0x1fc7f8ff) | 0x60180300;
   } else if (call->type == GL_UNSIGNED_INT_5_9_9_9_REV && !wild) {
      bits = (bits & 0x0fffffff) | 0x70000000;
   }
   return bits;
}

/* Long runs of all zeros or all ones, as in sprites and glyphs. */
static void
add_runs(uint8_t *bytes, size_t count, size_t element_B, struct px_rng *rng)
{
   for (size_t i = 0; i < count;) {
      size_t length = px_between(rng, 1, px_chance(rng, 50) ? 8 : 400);

      if (length > count - i)
         length = count - i;
      if (px_chance(rng, 70))
         memset(bytes + i * element_B, px_chance(rng, 50) ? 0xff : 0,
                length * element_B);
      i += length;
   }
}

void
px_random_image(const struct px_ref_call *call, bool swap_bytes, uint8_t *bytes,
                size_t size_B, struct px_rng *rng)
{
   const size_t element_B = px_ref_element_size_B(call->type);
   const bool wild = px_chance(rng, 15);

   for (size_t i = 0; i + element_B <= size_B; i += element_B) {
      const uint32_t word = random_element(call, wild, rng);
      const uint16_t half = word;
      const uint8_t *element =
         element_B == 2 ? (const uint8_t *)&half : (const uint8_t *)&word;

      for (size_t b = 0; b < element_B; b++)
         bytes[i + b] = element[swap_bytes ? element_B - 1 - b : b];
   }
   if (px_chance(rng, 20))
      add_runs(bytes, size_B / element_B, element_B, rng);
}
