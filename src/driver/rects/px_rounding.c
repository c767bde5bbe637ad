/* SPDX-License-Identifier: MIT */

/* A texel that is only copied must be stored with llvmpipe's bits, but llvmpipe
 * does not always round to nearest. It truncates to small floats and to packed
 * fields, approximates sRGB, multiplies by a rounded 1/255, and widens a field
 * of 5 or 6 bits by repeating them.
 */

#include "driver/rects/px_formula.h"

#include "util/format/u_format.h"

/* What halves may do to a colour, and to a byte that has to come back. */
#define MAX_ERROR (1.0f / 255)
#define MAX_COPIED_ERROR (0.49f / 255)

struct number {
   enum px_kind kind;
   unsigned size_b;
   bool srgb;
};

static struct number
number_of(const struct px_layout *layout, const struct px_field *field)
{
   return (struct number){field->kind, field->size_b,
                          layout->srgb && field->role != PX_ALPHA};
}

/* Where it can, llvmpipe samples in bytes. */
static bool
samples_bytes(const struct px_host *host, const struct px_formula *f)
{
   const unsigned simple =
      1u << PIPE_TEX_WRAP_REPEAT | 1u << PIPE_TEX_WRAP_CLAMP_TO_EDGE;

   if (f->lookup->kind == PX_LOOKUP_FETCH)
      return false;

   const struct pipe_sampler_state *s =
      px_bound_sampler(host, f->lookup->sampler_unit);
   return simple >> s->wrap_s & simple >> s->wrap_t & 1 &&
          util_format_fits_8unorm(
             util_format_description(f->texels.texture.view->format));
}

static bool
converts_alike(struct number from, struct number to, bool by_bytes)
{
   if (from.srgb != to.srgb)
      return false;
   if (from.kind == to.kind && from.size_b == to.size_b)
      return true;
   if (to.kind == PX_FLOAT)
      return from.kind >= PX_FLOAT && to.size_b >= MAX2(from.size_b, 16);
   return (to.size_b == 8 || (to.size_b == 16 && to.kind == PX_UNORM)) &&
          (!by_bytes || 8 % from.size_b == 0);
}

/* With n bits, repeating gives the floor of v * (2^(8 - n) + 2^(8 - 2n)). The
 * fraction is a whole number of that last term, so a bias makes it the nearest.
 */
static void
repeat_bits(struct px_formula *f, unsigned channel, unsigned size_b)
{
   const float grain = ldexpf(1, 8 - 2 * (int)size_b);

   f->scale[channel] = (float)BITFIELD_MASK(size_b) *
                       ((float)(1u << (8 - size_b)) + grain) / 255;
   f->bias[channel] = (grain - 1) / 2 / 255;
}

static bool
match_buffer(const struct px_host *host, const struct pipe_surface *surface,
             struct px_formula *f)
{
   const bool by_bytes = samples_bytes(host, f);
   struct px_layout target;

   px_format_layout(surface->format, 0, &target);
   for (unsigned i = 0; i < target.field_count; i++) {
      const unsigned role = target.fields[i].role;
      const unsigned channel = role == PX_INTENSITY ? PX_RED : role;

      if (role == PX_UNUSED || f->channels[channel] >= PX_NO_CHANNEL ||
          px_is_tinted(f, channel))
         continue;

      const struct px_layout *source = &f->texels.layout;
      const struct number from =
         number_of(source, px_layout_find(source, f->channels[channel]));
      const struct number to = number_of(&target, &target.fields[i]);

      if (f->error > 0 && (f->error > MAX_COPIED_ERROR || to.size_b != 8 ||
                           to.kind != PX_UNORM || from.kind != PX_UNORM ||
                           (from.size_b != 8 && !by_bytes)))
         return false;
      if (converts_alike(from, to, by_bytes))
         continue;
      if ((from.size_b != 5 && from.size_b != 6) || to.size_b != 8 ||
          to.kind != PX_UNORM || to.srgb || host->bound.fb->nr_cbufs > 1)
         return false;
      repeat_bits(f, channel, from.size_b);
   }
   return true;
}

/* An error of a byte or two in the filter is enlarged by a scale, and by the
 * steep start of the sRGB curve.
 */
static bool
enlarges_error(const struct px_formula *f, const struct pipe_surface *surface)
{
   for (unsigned i = 0; i < 4; i++) {
      if (fabsf(f->scale[i]) > 1.25f)
         return true;
   }
   return util_format_is_srgb(surface->format);
}

bool
px_match_rounding(const struct px_host *host, bool filters,
                  struct px_formula *f)
{
   const struct pipe_blend_state *blend = host->bound.blend;

   for (unsigned i = 0; i < host->bound.fb->nr_cbufs && f->lookup; i++) {
      const struct pipe_surface *surface = px_bound_surface(host, i);
      const bool blends =
         blend->rt[blend->independent_blend_enable ? i : 0].blend_enable;

      if (surface &&
          f->error > (util_format_is_srgb(surface->format) ? 0 : MAX_ERROR))
         return false;
      if (surface && filters && samples_bytes(host, f) &&
          enlarges_error(f, surface))
         return false;
      if (surface && !filters && !blends && !match_buffer(host, surface, f))
         return false;
   }
   return true;
}
