/* SPDX-License-Identifier: MIT */

/* A rectangle's formula and mapping, as a key and work. */

#include "driver/rects/px_rects.h"

#include "driver/rects/px_pieces.h"
#include "pixelpipe/fpu.h"
#include "util/format/u_format.h"

/* Each tint takes a plan of its own, which only a large image repays. */
#define MIN_TINTED_PX 65536

struct rectangle {
   struct px_formula formula;
   struct px_mapping mapping;
   struct px_shading shading;
   struct px_key key;
};

/* Finds the one colour that every buffer and the alpha test are given. It stays
 * NULL if none needs any.
 */
static bool
find_color(const struct px_host *host, const struct px_shader *shader,
           const px_node_id **color)
{
   const struct pipe_blend_state *blend = host->bound.blend;

   *color = host->bound.depth_stencil->alpha_enabled ? shader->colors[0] : NULL;
   for (unsigned i = 0; i < host->bound.fb->nr_cbufs; i++) {
      if (!px_bound_surface(host, i) ||
          !blend->rt[blend->independent_blend_enable ? i : 0].colormask)
         continue;
      if (*color && memcmp(*color, shader->colors[i], 4 * sizeof(**color)) != 0)
         return false;
      *color = shader->colors[i];
   }
   return true;
}

static bool
targets_clamp(const struct px_host *host)
{
   for (unsigned i = 0; i < host->bound.fb->nr_cbufs; i++) {
      const struct pipe_surface *surface = px_bound_surface(host, i);
      if (surface && !util_format_is_unorm(surface->format))
         return false;
   }
   return true;
}

static void
set_stage(const struct px_tint *tint, bool clamps, struct px_shading *shading)
{
   struct px_shading_stage *stage = shading->stages;

   shading->stage_count = 1;
   *stage = (struct px_shading_stage){.clamp = clamps};
   for (unsigned i = 0; i < 4; i++) {
      stage->operands[0].source[i] = PX_SHADING_PREVIOUS;
      stage->operands[0].scale[i] = tint->scale[i];
      stage->operands[1].offset[i] = stage->gain[i] = 1;
      stage->bias[i] = tint->bias[i];
   }
}

/* A constant 0 or 1 is part of the swizzle. Returns whether more is needed. */
static bool
set_swizzle(const struct px_formula *f, struct px_key *key,
            struct px_tint *tint)
{
   bool tints = false;

   key->texels.premultiplies = f->premultiplies;
   for (unsigned i = 0; i < 4; i++) {
      unsigned from = f->channels[i];

      tint->scale[i] = from == PX_NO_CHANNEL ? 1 : f->scale[i];
      tint->bias[i] = f->bias[i];
      if (from == PX_NO_CHANNEL && f->bias[i] == 1 && !f->premultiplies) {
         from = PIPE_SWIZZLE_1;
         tint->bias[i] = 0;
      }
      key->texels.swizzle[i] = from == i ? PX_OWN_CHANNEL : PX_FROM_RED + from;
      tints |= tint->scale[i] != 1 || tint->bias[i] != 0;
   }
   return tints;
}

static bool
only_dims(const struct px_tint *tint)
{
   for (unsigned i = 0; i < 4; i++) {
      if (fabsf(tint->scale[i]) > 1)
         return false;
   }
   return true;
}

static bool
is_plain_bytes(enum pipe_format format)
{
   return util_format_is_unorm8(util_format_description(format)) &&
          !util_format_is_srgb(format);
}

/* The usual tint, which has a kernel of its own. That may round the other way
 * when within 1/64 of a half, which an alpha test would show.
 */
static bool
dims_bytes(const struct px_host *host, const struct px_formula *f,
           const struct px_tint *tint)
{
   const struct pipe_surface *target = px_bound_surface(host, 0);

   for (unsigned i = 0; i < 4; i++) {
      if (tint->scale[i] != SATURATE(tint->scale[i]) ||
          tint->bias[i] != SATURATE(tint->bias[i]))
         return false;
   }
   return host->bound.fb->nr_cbufs == 1 && target &&
          is_plain_bytes(target->format) &&
          is_plain_bytes(f->texels.texture.view->format) &&
          (!host->bound.depth_stencil->alpha_enabled ||
           !px_is_tinted(f, PX_ALPHA));
}

/* Returns the shading that the key needs, if any. */
static const struct px_shading *
set_key(const struct px_host *host, const struct px_geometry *g,
        struct rectangle *r)
{
   const struct px_formula *f = &r->formula;
   struct px_key *key = &r->key;
   struct px_tint tint;

   px_key_init(key, f->lookup ? PX_DATA_COLOR : PX_DATA_SOLID,
               f->lookup ? &f->texels.layout : &(struct px_layout){0},
               &(struct px_transfer){.clamp_color = f->clamps});
   key->zoomed = r->mapping.zooming;
   key->fragment.count = host->bound.counts_fragments;
   if (!f->lookup || !set_swizzle(f, key, &tint))
      return NULL;

   key->texels.dims = dims_bytes(host, f, &tint);
   if (key->texels.dims || px_rect_area_px(g->area) < MIN_TINTED_PX) {
      key->shaded = key->texels.dims ? PX_UNSHADED : PX_SHADED_BY_STAGES;
      key->transfer.clamp_color = false;
      set_stage(&tint, f->clamps, &r->shading);
      return &r->shading;
   }

   /* Unlike a transfer, a tint lets a filter work on bytes. */
   if (f->texels.least == 0 && only_dims(&tint) &&
       (f->clamps || targets_clamp(host))) {
      key->shaded = PX_SHADED_BY_TINT;
      key->transfer.clamp_color = true;
      key->tint = tint;
   } else {
      key->transfer.scaled = true;
      memcpy(key->transfer.scale, tint.scale, sizeof(tint.scale));
      memcpy(key->transfer.bias, tint.bias, sizeof(tint.bias));
   }
   return NULL;
}

/* Each sample's pass converts the texels anew, where llvmpipe shades once. */
static bool
is_slower(const struct px_geometry *g, const struct rectangle *r)
{
   const struct px_mapping *m = &r->mapping;

   return g->is_multisampled && m->zooming >= PX_LINEAR &&
          !is_plain_bytes(r->formula.texels.texture.view->format) &&
          fabs(m->x.spans->axis.zoom * m->y.spans->axis.zoom) <= 0.25;
}

static enum px_refusal
examine(const struct px_host *host, const struct px_geometry *g,
        struct rectangle *r)
{
   const px_node_id *color;
   enum px_refusal refusal = find_color(host, g->shader, &color)
                                ? px_find_formula(host, g, color, &r->formula)
                                : PX_REFUSED_TARGET;

   if (!refusal)
      refusal = px_find_mapping(host, g, &r->formula, &r->mapping);
   if (refusal)
      return refusal;
   if (is_slower(g, r))
      return PX_REFUSED_SPEED;

   const bool filters = r->mapping.zooming >= PX_LINEAR;
   refusal = px_check_fragment_ops(host, g, &r->formula, r->mapping.may_filter);
   return refusal || px_match_rounding(host, filters, &r->formula)
             ? refusal
             : PX_REFUSED_ROUNDING;
}

static enum px_refusal
plan(struct px_plans *plans, struct px_setup *setup,
     const struct px_geometry *g, struct rectangle *r, struct px_work *work)
{
   const enum px_refusal refusal = examine(plans->host, g, r);
   if (refusal)
      return refusal;

   struct px_output output = {
      .raster.depth = g->depth,
      .shading = set_key(plans->host, g, r),
   };
   const bool holds = setup->era == px_plans_era(plans) &&
                      px_keys_are_equal(&r->key, &setup->call);

   *work = (struct px_work){.shading = output.shading, .area = g->area};
   if (r->formula.lookup)
      work->source = r->formula.texels.texture.image;
   else
      memcpy(output.raster.color, r->formula.bias, sizeof(output.raster.color));
   return px_plan_work(plans, setup, holds ? NULL : &r->key, NULL, &output,
                       work)
             ? PX_TAKEN
             : PX_REFUSED_MEMORY;
}

enum px_refusal
px_draw_rectangle(struct px_plans *plans, struct px_setup *setup,
                  const struct px_geometry *geometry)
{
   struct rectangle r;
   struct px_work work;

   /* Triangles go on to llvmpipe in its own floating-point mode. */
   const uint64_t fpu = px_fpu_enter();
   const enum px_refusal refusal = plan(plans, setup, geometry, &r, &work);
   px_fpu_leave(fpu);

   if (refusal)
      return refusal;
   return px_submit_pieces(plans->host, geometry, &r.mapping, &work)
             ? PX_TAKEN
             : PX_REFUSED_MEMORY;
}
