/* SPDX-License-Identifier: MIT */

#include "driver/px_context.h"

#include "driver/base/px_options.h"
#include "driver/calls/px_calls.h"
#include "driver/rects/px_rects.h"
#include "util/os_time.h"

#define TIMED(name, call, function, request_type)                              \
   static bool name(struct px_context *px, const struct request_type *request) \
   {                                                                           \
      const int64_t start_ns = os_time_get_nano();                             \
      const bool done = function(px, request);                                 \
      px_stats_record(&px_driver(px)->plans.stats, call, start_ns);            \
      return done;                                                             \
   }

TIMED(timed_draw, PX_CALL_DRAW, px_draw_pixels, px_draw)
TIMED(timed_copy, PX_CALL_COPY, px_copy_pixels, px_draw)
TIMED(timed_bitmap, PX_CALL_BITMAP, px_draw_bitmap, px_bitmap)
TIMED(timed_read, PX_CALL_READ, px_convert_pixels, px_convert_request)
TIMED(timed_convert, PX_CALL_CONVERT, px_convert_pixels, px_convert_request)
TIMED(timed_texture, PX_CALL_TEXTURE, px_move_texels, px_texel_request)
TIMED(timed_mipmap, PX_CALL_MIPMAP, px_generate_mipmap, px_mipmap)

/* A call on several buffers counts under the plan of its last. */
#define TIMED_EACH(name, call, function, request_type)                         \
   static bool name(struct px_context *px,                                     \
                    const struct request_type *requests, unsigned count)       \
   {                                                                           \
      const int64_t start_ns = os_time_get_nano();                             \
      const bool done = function(px, requests, count);                         \
      px_stats_record(&px_driver(px)->plans.stats, call, start_ns);            \
      return done;                                                             \
   }

TIMED_EACH(timed_blit, PX_CALL_BLIT, px_blit, px_blit)
TIMED_EACH(timed_clear, PX_CALL_CLEAR, px_clear, px_clear)
TIMED_EACH(timed_accum, PX_CALL_ACCUM, px_accumulate, px_blit)

/* To draw_bitmap, which counts it. */
static bool
leave_glyph(UNUSED struct px_context *px, UNUSED struct px_glyph *glyph)
{
   return false;
}

static enum px_refusal
take_rectangle(struct px_host *host, const struct px_geometry *geometry)
{
   struct px_driver *d = px_driver(&host->base);

   return px_draw_rectangle(&d->plans, &d->rectangles, geometry);
}

static enum px_refusal
timed_rectangle(struct px_host *host, const struct px_geometry *geometry)
{
   const int64_t start_ns = os_time_get_nano();
   const enum px_refusal refusal = take_rectangle(host, geometry);

   if (!refusal)
      px_stats_record(&px_driver(&host->base)->plans.stats, PX_CALL_RECTANGLE,
                      start_ns);
   return refusal;
}

static void
release(struct px_host *host)
{
   px_drop_plans(&px_driver(&host->base)->plans);
   free(host);
}

struct pipe_context *
px_create_context(struct pipe_screen *screen, void *priv, unsigned flags)
{
   const bool timed = px_debug_flags() & PX_DEBUG_STATS;
   struct px_driver *d = calloc(1, sizeof(*d));

   if (!d)
      return NULL;

   d->host.base = (struct px_context){
      .draw_pixels = timed ? timed_draw : px_draw_pixels,
      .copy_pixels = timed ? timed_copy : px_copy_pixels,
      .draw_bitmap = timed ? timed_bitmap : px_draw_bitmap,
      .repeat_glyph = timed ? leave_glyph : px_repeat_glyph,
      .read_pixels = timed ? timed_read : px_convert_pixels,
      .convert_pixels = timed ? timed_convert : px_convert_pixels,
      .move_texels = timed ? timed_texture : px_move_texels,
      .blit = timed ? timed_blit : px_blit,
      .clear = timed ? timed_clear : px_clear,
      .accumulate = timed ? timed_accum : px_accumulate,
      .generate_mipmap = timed ? timed_mipmap : px_generate_mipmap,
      .covered_area = px_covered_area,
      .sample_texture = px_sample_texture,
      .begin_quad = px_begin_quad,
      .end_quad = px_end_quad,
      .note_fallback = px_note_fallback,
   };
   d->plans.host = &d->host;
   px_kernels_init(&d->host.kernels, px_chosen_tier());
   px_stats_start();

   struct pipe_context *pipe =
      px_host_create(&d->host, screen, priv, flags, release);
   if (!pipe) {
      free(d);
      return NULL;
   }

   px_take_surface_calls(d, pipe);
   if (!(px_debug_flags() & PX_DEBUG_NORECTS))
      px_watch_geometry(&d->host, px_analyse_shader,
                        timed ? timed_rectangle : take_rectangle);
   return pipe;
}
