/* SPDX-License-Identifier: MIT */

/* glReadPixels, glGetTexImage and glGetPolygonStipple: each field of each
 * pixel, and then every bit between them. Only the first knows transfer, the
 * clamp of reads, and luminance as a sum.
 */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "px_ref_private.h"

struct reading {
   const struct px_ref_trial *trial;
   struct px_ref_layout layout;
   bool transfers, clamp;
   double error;
   uint8_t *writable; /* a mask over the whole memory */
};

static bool
reads_color(const struct px_ref_layout *layout)
{
   return layout->fields[0].meaning != 'D' && layout->fields[0].meaning != 'I';
}

static struct px_ref_group
transferred_group(const struct reading *reading, int x, int y)
{
   const struct px_ref_trial *trial = reading->trial;
   const struct px_ref_transfer *transfer = &trial->state->transfer;
   const struct px_ref_field *first = &reading->layout.fields[0];
   struct px_ref_group group = {0};

   if (trial->read->holds_indices && trial->call->format == GL_COLOR_INDEX) {
      group.index = px_ref_fetch_index(trial->read->read, x, y);
      px_ref_transfer_index(transfer, &group);
   } else if (trial->read->holds_indices && reads_color(&reading->layout)) {
      group.index = px_ref_fetch_index(trial->read->read, x, y);
      px_ref_look_up_index(transfer, &group);
   } else if (reads_color(&reading->layout)) {
      px_ref_fetch_color(trial->read->read, x, y, group.color);
      if (reading->transfers && !px_ref_is_integer(first->kind))
         px_ref_transfer_color(transfer, reading->error, group.color);
   } else {
      px_ref_fetch_depth_stencil(trial->read, x, y, &group);
      if (reading->transfers)
         px_ref_transfer_depth_stencil(transfer, first->kind, first->bits,
                                       &group);
   }
   return group;
}

static struct px_ref_value
field_value(const struct reading *reading, const struct px_ref_field *field,
            const struct px_ref_group *group)
{
   const double error = px_ref_is_integer(field->kind) ? 0 : reading->error;
   struct px_ref_value v = {0};

   switch (field->meaning) {
   case 'D':
      return group->depth;
   case 'I':
      if (field->kind == PX_REF_FLOAT)
         return px_ref_exactly((int32_t)group->index);
      return px_ref_exactly(
         group->index & (uint32_t)px_ref_max_stored(field->kind, field->bits));
   case 'L':
      if (!reading->transfers)
         return group->color[0];
      v = px_ref_sum(px_ref_sum(group->color[0], group->color[1], error),
                     group->color[2], error);
      break;
   default:
      for (int c = 0; c < 4; c++) {
         if (field->meaning == "RGBA"[c])
            v = group->color[c];
      }
   }
   return reading->clamp && !px_ref_is_integer(field->kind)
             ? px_ref_clamp(v, 0, 1)
             : v;
}

static bool
judge_pixel(const struct reading *reading, int x, int y, size_t address,
            struct px_ref_verdict *verdict)
{
   const struct px_ref_trial *trial = reading->trial;
   const struct px_ref_layout *layout = &reading->layout;
   const struct px_ref_group group = transferred_group(reading, x, y);
   const bool shared_exponent = layout->type == GL_UNSIGNED_INT_5_9_9_9_REV;
   struct px_ref_value expected[4] = {0};

   for (int i = 0; i < layout->field_count; i++) {
      const struct px_ref_field *field = &layout->fields[i];

      expected[i] = field_value(reading, field, &group);
      if (!shared_exponent) {
         expected[i] = px_ref_encode(expected[i], field->kind, field->bits,
                                     trial->tolerance);
      }
   }
   if (shared_exponent)
      px_ref_encode_shared_exponent(expected);

   for (int i = 0; i < layout->field_count; i++) {
      const struct px_ref_field *field = &layout->fields[i];
      double got = px_ref_load_field(layout, trial->memory.after, address, i);

      if (field->kind == PX_REF_SNORM)
         got = fmax(got, -px_ref_max_stored(field->kind, field->bits));
      if (!px_ref_holds(expected[i], got)) {
         snprintf(verdict->fault, sizeof(verdict->fault),
                  "%c of (%d, %d) was read as %.10g, should be %.10g to %.10g",
                  field->meaning, x, y, got, expected[i].lo, expected[i].hi);
         return false;
      }
   }

   if (layout->type == GL_BITMAP)
      reading->writable[address / 8] |= px_ref_bitmap_mask(layout, address);
   else
      memset(reading->writable + address / 8, 0xff, layout->pixel_bits / 8);
   return true;
}

static bool
judge_image(const struct reading *reading, struct px_ref_verdict *verdict)
{
   const struct px_ref_trial *trial = reading->trial;
   const struct px_ref_call *call = trial->call;
   const struct px_ref_store *store = &trial->state->store;
   const int rows = call->object == PX_REF_FRAMEBUFFER
                       ? trial->read->height
                       : trial->read->slice_height;

   for (int y = 0; y < trial->read->height; y++) {
      for (int x = 0; x < trial->read->width; x++) {
         const int64_t column = (int64_t)x - call->x - call->offset[0];
         int64_t row = (int64_t)y % rows - call->y - call->offset[1];
         const int slice = y / rows - call->offset[2];

         if (column < 0 || column >= call->width || row < 0 ||
             row >= call->height || slice < 0 ||
             slice >= px_ref_slice_count(call))
            continue;
         if (store->invert)
            row = call->height - 1 - row;
         row += px_ref_first_row(store, call, slice);

         const size_t address =
            8 * trial->memory.image_offset_B +
            px_ref_pixel_address(&reading->layout, (int)column, (int)row);
         if (!judge_pixel(reading, x, y, address, verdict))
            return false;
      }
   }
   return true;
}

static bool
judge_padding(const struct reading *reading, struct px_ref_verdict *verdict)
{
   const struct px_ref_memory *memory = &reading->trial->memory;

   for (size_t i = 0; i < memory->size_B; i++) {
      if ((memory->before[i] ^ memory->after[i]) & ~reading->writable[i]) {
         snprintf(verdict->fault, sizeof(verdict->fault),
                  "byte %td of the image, outside the pixels read, went from "
                  "%02x to %02x",
                  (ptrdiff_t)(i - memory->image_offset_B), memory->before[i],
                  memory->after[i]);
         return false;
      }
   }
   return true;
}

/* A 32-bit integer needs more than float32. */
static double
arithmetic_error(const struct px_ref_field *first)
{
   return first->bits < 32 || first->kind == PX_REF_FLOAT ? PX_REF_FLOAT_ERROR
                                                          : PX_REF_DOUBLE_ERROR;
}

bool
px_ref_judge_read(const struct px_ref_trial *trial,
                  struct px_ref_verdict *verdict)
{
   const struct px_ref_state *state = trial->state;
   const struct px_ref_surface *color = trial->read->read;
   struct reading reading = {
      .trial = trial,
      .transfers = trial->call->object == PX_REF_FRAMEBUFFER,
      .clamp = state->clamp_read == GL_FIXED_ONLY
                  ? color && color->format.kind != PX_REF_FLOAT
                  : state->clamp_read == GL_TRUE,
      .writable = calloc(trial->memory.size_B + 1, 1),
   };
   bool right = false;

   reading.clamp &= reading.transfers;
   if (reading.writable &&
       px_ref_layout_init(&reading.layout, &state->store, trial->call)) {
      reading.error = arithmetic_error(&reading.layout.fields[0]);
      right =
         judge_image(&reading, verdict) && judge_padding(&reading, verdict);
   } else {
      snprintf(verdict->fault, sizeof(verdict->fault),
               "out of memory, or an unknown format or type");
   }
   free(reading.writable);
   return right;
}
