/* SPDX-License-Identifier: MIT */

/* Plan keys from bound Gallium state. What has no effect is
 * left zero, so that it makes no new plan.
 */

#include "driver/schedule/px_passes.h"

#include "util/format/u_format.h"

#define SAME(a, b) static_assert((int)(a) == (int)(b), #a " must equal " #b)
SAME(PX_LEQUAL, PIPE_FUNC_LEQUAL);
SAME(PX_GREATER, PIPE_FUNC_GREATER);
SAME(PX_INCREMENT, PIPE_STENCIL_OP_INCR);
SAME(PX_INVERT, PIPE_STENCIL_OP_INVERT);
SAME(PX_SUBTRACT, PIPE_BLEND_SUBTRACT);
SAME(PX_MAX, PIPE_BLEND_MAX);
SAME(PX_LOGIC_COPY, PIPE_LOGICOP_COPY);
SAME(1 << 1, PIPE_LOGICOP_AND_INVERTED);

static uint8_t
translate_factor(enum pipe_blendfactor factor)
{
   /* Without a shader there is no second source colour; it counts as zero. */
   static const uint8_t factors[PIPE_BLENDFACTOR_INVERT_BIT] = {
      [PIPE_BLENDFACTOR_ONE] = PX_ONE_MINUS | PX_FACTOR_ZERO,
      [PIPE_BLENDFACTOR_SRC_COLOR] = PX_FACTOR_SOURCE,
      [PIPE_BLENDFACTOR_SRC_ALPHA] = PX_FACTOR_SOURCE_ALPHA,
      [PIPE_BLENDFACTOR_DST_ALPHA] = PX_FACTOR_DEST_ALPHA,
      [PIPE_BLENDFACTOR_DST_COLOR] = PX_FACTOR_DEST,
      [PIPE_BLENDFACTOR_SRC_ALPHA_SATURATE] = PX_FACTOR_SATURATE,
      [PIPE_BLENDFACTOR_CONST_COLOR] = PX_FACTOR_CONSTANT,
      [PIPE_BLENDFACTOR_CONST_ALPHA] = PX_FACTOR_CONSTANT_ALPHA,
   };

   return factors[util_blendfactor_without_invert(factor)] ^
          (util_blendfactor_is_inverted(factor) ? PX_ONE_MINUS : 0);
}

static bool
is_constant(uint8_t factor)
{
   factor &= ~PX_ONE_MINUS;
   return factor == PX_FACTOR_CONSTANT || factor == PX_FACTOR_CONSTANT_ALPHA;
}

static struct px_blend_function
translate_function(const struct px_host *host, unsigned source, unsigned dest,
                   unsigned equation, struct px_fragment_ops *f)
{
   const struct px_blend_function function = {translate_factor(source),
                                              translate_factor(dest), equation};

   if (is_constant(function.source) || is_constant(function.dest))
      memcpy(f->blend_color, host->bound.blend_color, sizeof(f->blend_color));
   return function;
}

static void
add_color_state(const struct px_host *host, unsigned buffer, struct px_key *key)
{
   const struct pipe_blend_state *blend = host->bound.blend;
   const struct pipe_rt_blend_state *rt =
      &blend->rt[blend->independent_blend_enable ? buffer : 0];
   struct px_fragment_ops *f = &key->fragment;

   px_format_layout(px_bound_surface(host, buffer)->format, 0, &key->target);
   f->color_write_mask = rt->colormask;

   /* A logic op does nothing to floats, or to colours that get sRGB-encoded. */
   if (blend->logicop_enable && blend->logicop_func != PIPE_LOGICOP_COPY &&
       key->target.fields[0].kind != PX_FLOAT && !key->target.srgb) {
      f->logic = true;
      f->logic_truth = blend->logicop_func;
   } else if (rt->blend_enable) {
      f->blend = true;
      f->blend_rgb = translate_function(host, rt->rgb_src_factor,
                                        rt->rgb_dst_factor, rt->rgb_func, f);
      f->blend_alpha = translate_function(
         host, rt->alpha_src_factor, rt->alpha_dst_factor, rt->alpha_func, f);
   }
}

static void
add_alpha_state(const struct px_host *host, unsigned sample, struct px_key *key)
{
   const struct pipe_depth_stencil_alpha_state *dsa = host->bound.depth_stencil;
   const struct pipe_surface *first = px_bound_surface(host, 0);
   struct px_fragment_ops *f = &key->fragment;

   if (host->bound.blend->alpha_to_coverage) {
      f->alpha_to_coverage = true;
      f->coverage_threshold = (float)sample / PX_MAX_SAMPLES;
   }
   f->alpha_to_one = host->bound.blend->alpha_to_one;

   if (dsa->alpha_enabled && dsa->alpha_func != PIPE_FUNC_ALWAYS) {
      f->alpha_test = true;
      f->alpha_compare = dsa->alpha_func;
      f->alpha_reference = key->transfer.clamp_color
                              ? SATURATE(dsa->alpha_ref_value)
                              : dsa->alpha_ref_value;
      f->alpha_as_byte =
         first && util_format_is_unorm8(util_format_description(first->format));
   }
}

static void
add_depth_stencil_state(const struct px_host *host, struct px_key *key)
{
   const struct pipe_depth_stencil_alpha_state *dsa = host->bound.depth_stencil;
   const struct pipe_stencil_state *front = &dsa->stencil[0];
   const struct pipe_surface *zs = px_bound_surface(host, PX_ZS_BUFFER);
   struct px_fragment_ops *f = &key->fragment;

   if (!zs || (!dsa->depth_enabled && !front->enabled))
      return;

   px_format_layout(zs->format, 0, &key->zs);
   if (dsa->depth_enabled && px_layout_find(&key->zs, PX_DEPTH)) {
      f->depth_test = true;
      f->depth_compare = dsa->depth_func;
      f->depth_write = dsa->depth_writemask;
   }
   if (front->enabled && px_layout_find(&key->zs, PX_STENCIL)) {
      f->stencil_test = true;
      f->stencil_compare = front->func;
      f->stencil_reference = host->bound.stencil_reference;
      f->stencil_value_mask = front->valuemask;
      f->stencil_write_mask = front->writemask;
      f->stencil_fail = front->fail_op;
      f->stencil_depth_fail = front->zfail_op;
      f->stencil_pass = front->zpass_op;
   }
}

void
px_complete_key(const struct px_host *host, unsigned buffer, unsigned sample,
                struct px_key *key)
{
   if (!px_data_makes_fragments(key->data)) {
      px_format_layout(px_bound_surface(host, buffer)->format, 0, &key->target);
      return;
   }

   if (!key->fragment.indexing) {
      if (buffer != PX_NO_BUFFER)
         add_color_state(host, buffer, key);
      add_alpha_state(host, sample, key);
   } else if (buffer != PX_NO_BUFFER) {
      px_format_layout(px_bound_surface(host, buffer)->format, PX_INDEX_CHANNEL,
                       &key->target);
   }
   if (key->fragment.indexing != PX_INDEX_CLEAR)
      add_depth_stencil_state(host, key);
}
