/* SPDX-License-Identifier: MIT */

/* The pipeline's colour may be a step from llvmpipe's. That does no harm to a
 * blend, but an alpha test would turn it into coverage, and a logic op into any
 * colour at all. Those are taken only where the step cannot matter.
 */

#include "driver/rects/px_formula.h"

#include "util/format/u_format.h"
#include "util/u_dual_blend.h"

/* Well above what rounding in floats does to a colour. */
#define MARGIN 1e-5

/* llvmpipe's linear rasteriser rounds to bytes after every operation. */
#define LOOSE_MARGIN (2.5 / 255)

static bool
is_unorm8(const struct pipe_surface *surface)
{
   return surface &&
          util_format_is_unorm8(util_format_description(surface->format));
}

/* The largest number that a channel is stored as, or 0 unless it is unsigned
 * and both drivers are known to decode it alike.
 */
static unsigned
stored_max(const struct px_formula *f, unsigned channel)
{
   const struct px_layout *layout = &f->texels.layout;
   const struct px_field *field = px_layout_find(layout, f->channels[channel]);

   return f->channels[channel] < PX_NO_CHANNEL && field->kind == PX_UNORM &&
                field->size_b == 8 && (!layout->srgb || field->role == PX_ALPHA)
             ? 255
             : 0;
}

static double
constant_of(const struct px_formula *f, unsigned channel)
{
   return f->clamps ? SATURATE(f->bias[channel]) : f->bias[channel];
}

/* Whether every alpha that can occur is clear of a threshold, or is an exact 0
 * or 1.
 */
static bool
alpha_avoids(const struct px_formula *f, double threshold, double margin,
             bool filters)
{
   const double scale = f->scale[PX_ALPHA], bias = f->bias[PX_ALPHA];

   if (scale == 0) {
      const double alpha = constant_of(f, PX_ALPHA);
      return alpha == 0 || fabs(alpha - threshold) > margin;
   }

   const unsigned max = stored_max(f, PX_ALPHA);
   if (!max || filters)
      return false;

   const double level = CLAMP(rint((threshold - bias) / scale * max), 0, max);
   return fabs(level / max * scale + bias - threshold) > margin + f->error ||
          (level == 0 && bias == 0 && margin == MARGIN) ||
          (level == max && bias == 0 && scale == 1);
}

static bool
alpha_test_is_sure(const struct px_host *host, const struct px_geometry *g,
                   const struct px_formula *f, bool filters)
{
   const struct pipe_depth_stencil_alpha_state *dsa = host->bound.depth_stencil;
   const struct pipe_surface *first = px_bound_surface(host, 0);
   const double reference = dsa->alpha_ref_value;
   const bool is_whole = !px_is_tinted(f, PX_ALPHA) &&
                         (f->scale[PX_ALPHA] != 0 || f->bias[PX_ALPHA] == 1);
   const double margin = g->is_loose && !is_whole ? LOOSE_MARGIN : MARGIN;

   if (!dsa->alpha_enabled || dsa->alpha_func == PIPE_FUNC_ALWAYS ||
       dsa->alpha_func == PIPE_FUNC_NEVER)
      return true;

   /* llvmpipe tests before it sets alpha to one, and the pipeline after. */
   if (host->bound.blend->alpha_to_one || !(reference >= 0 && reference <= 1))
      return false;
   if (!is_unorm8(first))
      return alpha_avoids(f, reference, margin, filters);

   /* The pipeline rounds alpha and the reference to bytes, which llvmpipe does
    * only for pixels of four.
    */
   if (!util_format_is_rgba8_variant(util_format_description(first->format)))
      return false;

   const double byte = rint(reference * 255);
   return (!g->is_loose || fabs(fabs(reference * 255 - byte) - 0.5) > MARGIN) &&
          alpha_avoids(f, (byte - 0.5) / 255, margin, filters) &&
          alpha_avoids(f, (byte + 0.5) / 255, margin, filters);
}

static bool
gives_exact_bytes(const struct px_formula *f, bool filters)
{
   for (unsigned i = 0; i < 4; i++) {
      const double steps = constant_of(f, i) * 255;

      if (f->scale[i] == 0
             ? fabs(steps - floor(steps) - 0.5) < 255 * MARGIN
             : filters || px_is_tinted(f, i) || stored_max(f, i) != 255)
         return false;
   }
   return true;
}

/* llvmpipe's depths of 32 bits are not the nearest. */
static bool
has_wide_depth(const struct px_host *host)
{
   const struct pipe_surface *zs = px_bound_surface(host, PX_ZS_BUFFER);

   return zs && zs->format == PIPE_FORMAT_Z32_UNORM &&
          host->bound.depth_stencil->depth_enabled;
}

enum px_refusal
px_check_fragment_ops(const struct px_host *host, const struct px_geometry *g,
                      const struct px_formula *f, bool filters)
{
   const struct pipe_blend_state *blend = host->bound.blend;
   const bool logic =
      blend->logicop_enable && blend->logicop_func != PIPE_LOGICOP_COPY;

   /* llvmpipe dithers alpha to coverage. */
   if (blend->alpha_to_coverage || !alpha_test_is_sure(host, g, f, filters))
      return PX_REFUSED_ALPHA;
   if (has_wide_depth(host) ||
       (blend->rt[0].blend_enable && util_blend_state_is_dual(blend, 0)))
      return PX_REFUSED_TARGET;

   for (unsigned i = 0; i < host->bound.fb->nr_cbufs; i++) {
      const struct pipe_surface *surface = px_bound_surface(host, i);

      if (surface && util_format_is_pure_integer(surface->format))
         return PX_REFUSED_TARGET;

      /* llvmpipe lets a signed buffer's inverse factors reach 2. */
      if (surface && util_format_is_snorm(surface->format) &&
          blend->rt[blend->independent_blend_enable ? i : 0].blend_enable)
         return PX_REFUSED_TARGET;
      if (surface && logic &&
          (!is_unorm8(surface) || util_format_is_srgb(surface->format) ||
           !gives_exact_bytes(f, filters)))
         return PX_REFUSED_ROUNDING;
   }
   return PX_TAKEN;
}
