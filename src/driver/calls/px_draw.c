/* SPDX-License-Identifier: MIT */

/* The entry points for glDrawPixels and glBitmap. */

#include "driver/calls/px_calls.h"

/* Each tint takes a plan of its own, which only a large image repays. */
#define MIN_TINTED_PX 65536

static void
add_shading(const struct px_draw *draw, struct px_key *key)
{
   const struct px_shading *shading = draw->output.shading;
   struct px_tint tint;

   if (!shading)
      return;

   key->shaded = PX_SHADED_BY_STAGES;
   if (key->data == PX_DATA_COLOR && key->transfer.clamp_color &&
       px_rect_area_px(draw->source.image.rect) >= MIN_TINTED_PX &&
       px_shading_as_tint(shading, &tint)) {
      key->shaded = PX_SHADED_BY_TINT;
      key->tint = tint;
   }
}

static void
add_index_state(const struct px_index_output *index, struct px_fragment_ops *f)
{
   if (!index->indexing)
      return;

   f->indexing = index->indexing;
   f->color_write_mask = index->write_mask;
   f->logic = index->logic_truth != PX_LOGIC_COPY;
   f->logic_truth = f->logic ? index->logic_truth : 0;
   f->count &= index->indexing != PX_INDEX_CLEAR;
}

const struct px_key *
px_changed_draw_key(struct px_driver *d, const struct px_draw *draw,
                    struct px_key *key)
{
   const struct px_output *output = &draw->output;

   px_start_key(d, &draw->source, &draw->conversion, &output->placement, key);
   if (px_data_makes_fragments(key->data)) {
      add_shading(draw, key);
      key->fragment.count = d->host.bound.counts_fragments;
      add_index_state(&output->index, &key->fragment);
      if (key->data == PX_DATA_DEPTH_FRAGMENTS)
         key->fragment.depth_limits = output->depth_limits;
   } else {
      key->fragment.depth_write = output->depth_write;
      key->fragment.stencil_write_mask = output->stencil_write_mask;
   }
   return d->images.era == px_plans_era(&d->plans) &&
                px_keys_are_equal(key, &d->images.call)
             ? NULL
             : key;
}

static bool
submit(struct px_driver *d, const struct px_setup *setup, struct px_work *work)
{
   if (!d->host.bound.counts_invocations)
      return px_submit(&d->host, work);

   const struct px_rect area = work->area;
   if (!px_submit(&d->host, work))
      return false;
   px_count_work(&d->host, &setup->call, area);
   return true;
}

bool
px_draw_pixels(struct px_context *px, const struct px_draw *draw)
{
   struct px_driver *d = px_driver(px);
   struct px_work work;
   struct px_key key;

   work.source = draw->source.image;
   if (!px_place_work(&d->host, &draw->output, work.source.rect, &work))
      return true;

   return px_plan_work(&d->plans, &d->images,
                       px_changed_draw_key(d, draw, &key),
                       &draw->conversion.maps, &draw->output, &work) &&
          submit(d, &d->images, &work);
}

/* In RGBA mode only three things about a bitmap's key can change, and testing
 * those is quicker than building it.
 */
static const struct px_key *
changed_bitmap_key(const struct px_driver *d, const struct px_bitmap *bitmap,
                   struct px_key *key)
{
   const struct px_key *last = &d->bitmaps.call;
   const bool shaded = bitmap->output.shading,
              count = d->host.bound.counts_fragments;

   if (d->bitmaps.era == px_plans_era(&d->plans) &&
       !bitmap->output.index.indexing && last->shaded == shaded &&
       last->fragment.count == count &&
       last->transfer.clamp_color == bitmap->clamp_color)
      return NULL;

   *key = (struct px_key){
      .transfer.clamp_color = bitmap->clamp_color,
      .fragment.count = count,
      .source = {.field_count = 1, .fields = {{0, 1, PX_UINT, PX_INDEX}}},
      .data = PX_DATA_BITMAP,
      .source_samples = 1,
      .shaded = shaded,
   };
   add_index_state(&bitmap->output.index, &key->fragment);
   return d->bitmaps.era == px_plans_era(&d->plans) &&
                px_keys_are_equal(key, last)
             ? NULL
             : key;
}

bool
px_draw_bitmap(struct px_context *px, const struct px_bitmap *bitmap)
{
   struct px_driver *d = px_driver(px);
   uint8_t *bits =
      bitmap->buffer ? px_buffer_bytes(bitmap->buffer) : bitmap->bits.data;
   struct px_key key;
   const struct px_key *changed = changed_bitmap_key(d, bitmap, &key);

   if (!changed && !d->host.bound.is_unusual && px_try_glyph(d, bitmap, bits))
      return true;

   struct px_work work;
   work.source = bitmap->bits;
   work.source.data = bits;
   if (!px_place_work(&d->host, &bitmap->output, work.source.rect, &work))
      return true;

   return px_plan_work(&d->plans, &d->bitmaps, changed, NULL, &bitmap->output,
                       &work) &&
          submit(d, &d->bitmaps, &work);
}
