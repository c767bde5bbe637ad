/* SPDX-License-Identifier: MIT */

/* What llvmpipe would give the fragments of a rectangle. The planes come from
 * its own setup function, so that flat and two-sided colours and the polygon
 * offset need no second telling, and so that its errors can be measured.
 */

#include "driver/llvmpipe/px_tiling.h"

#include "lp_state_fs.h"
#include "lp_state_setup.h"
#include "nir.h"
#include "util/u_framebuffer.h"

/* The position's come first, then each input's. */
struct planes {
   alignas(16) float at_0[1 + PX_MAX_INPUTS][4];
   alignas(16) float per_x[1 + PX_MAX_INPUTS][4];
   alignas(16) float per_y[1 + PX_MAX_INPUTS][4];
};

/* llvmpipe turns a triangle anticlockwise about its provoking vertex. */
static void
set_up(const struct lp_setup_context *setup, const struct px_triangle *t,
       struct planes *planes)
{
   static const uint8_t orders[3][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1}};
   const uint8_t *order = orders[t->is_turned ? 1 + setup->flatshade_first : 0];

   setup->setup.variant->jit_function(
      t->vertices[order[0]], t->vertices[order[1]], t->vertices[order[2]],
      px_is_front(setup, t), planes->at_0, planes->per_x, planes->per_y,
      &setup->setup.variant->key);
}

static struct px_input
read_input(const struct px_geometry *g, const struct planes *planes,
           struct lp_shader_input how, unsigned slot, unsigned channel)
{
   const float at_0 = planes->at_0[1 + slot][channel];
   const double per_x = planes->per_x[1 + slot][channel];
   const double per_y = planes->per_y[1 + slot][channel];
   const bool divides = how.interp == LP_INTERP_PERSPECTIVE;
   const float w = divides ? 1 / planes->at_0[0][3] : 1;

   if (per_x == 0 && per_y == 0)
      return (struct px_input){PX_INPUT_CONSTANT,
                               fui(divides ? at_0 * w : at_0)};
   if (g->is_multisampled && how.location != TGSI_INTERPOLATE_LOC_CENTER)
      return (struct px_input){PX_INPUT_UNKNOWN};

   /* Each pixel takes two multiply-adds, and perhaps a product with w. The
    * linear rasteriser makes its own plane, from other corners.
    */
   const double roundings = 2 + (w != 1) + 8 * g->is_loose;
   const double reach =
      fabsf(at_0) + fabs(per_x) * g->area.x1 + fabs(per_y) * g->area.y1;
   const double to_centre = g->is_multisampled ? (per_x + per_y) / 2 : 0;

   return (struct px_input){
      PX_INPUT_LINEAR,
      .linear = {(at_0 + to_centre) * w, per_x * w, per_y * w,
                 roundings * PX_ROUNDING * reach * fabsf(w)},
   };
}

static struct px_linear
as_linear(const struct px_input *input)
{
   return input->kind == PX_INPUT_LINEAR ? input->linear
                                         : (struct px_linear){uif(input->bits)};
}

/* Widens `all` to stand for a further triangle's input too. Two planes differ
 * most at a corner. A pixel's centre may lie outside the triangle by the
 * snapping, or by most of a pixel when one of its samples is inside.
 */
static void
merge_input(const struct px_geometry *g, const struct px_triangle *t,
            const struct px_input *input, struct px_input *all)
{
   if (all->kind != PX_INPUT_LINEAR || input->kind == PX_INPUT_UNKNOWN) {
      if (input->kind != all->kind || input->bits != all->bits)
         all->kind = PX_INPUT_UNKNOWN;
      return;
   }

   const struct px_linear own = as_linear(input);
   const double per_x = own.per_x - all->linear.per_x;
   const double per_y = own.per_y - all->linear.per_y;
   const double outside =
      (fabs(per_x) + fabs(per_y)) * (g->is_multisampled ? 1 : 1.0 / FIXED_ONE);

   for (unsigned i = 0; i < 3; i++) {
      const float *at = t->vertices[i][0];
      const double error = fabs(own.at_0 - all->linear.at_0 +
                                per_x * (at[0] - 0.5) + per_y * (at[1] - 0.5)) +
                           outside + own.error;

      if (isnan(error))
         all->kind = PX_INPUT_UNKNOWN;
      all->linear.error = MAX2(all->linear.error, error);
   }
}

static struct px_input
position_input(const struct llvmpipe_context *lp, unsigned channel)
{
   const nir_shader *nir = lp->fs->base.ir.nir;

   return (struct px_input){
      channel < 2 ? PX_INPUT_LINEAR : PX_INPUT_UNKNOWN,
      .linear = {nir->info.fs.pixel_center_integer ? 0 : 0.5, channel == 0,
                 channel == 1},
   };
}

static void
add_inputs(const struct llvmpipe_context *lp, const struct px_triangle *t,
           const struct planes *planes, bool is_first, struct px_geometry *g)
{
   for (unsigned slot = 0; slot < g->input_count; slot++) {
      const struct lp_shader_input how =
         lp->setup->setup.variant->key.inputs[slot];

      for (unsigned channel = 0; channel < 4; channel++) {
         struct px_input *all = &g->inputs[slot][channel];

         if (how.interp == LP_INTERP_POSITION) {
            *all = position_input(lp, channel);
         } else if (!(how.usage_mask >> channel & 1)) {
            all->kind = PX_INPUT_UNKNOWN;
         } else if (is_first) {
            *all = read_input(g, planes, how, slot, channel);
         } else {
            const struct px_input own =
               read_input(g, planes, how, slot, channel);
            merge_input(g, t, &own, all);
         }
      }
   }
}

static bool
tests_depth(const struct llvmpipe_context *lp)
{
   return lp->framebuffer.zsbuf && lp->depth_stencil->depth_enabled;
}

static bool
is_flat(const struct planes *planes, const struct planes *first,
        unsigned channel)
{
   return planes->per_x[0][channel] == 0 && planes->per_y[0][channel] == 0 &&
          planes->at_0[0][channel] == first->at_0[0][channel];
}

/* The polygon offset is kept where the plane of x would be. */
static float
fragment_depth(const struct llvmpipe_context *lp, const struct planes *planes)
{
   const struct lp_jit_viewport *viewport = &lp->setup->viewports[0];
   const float z = SATURATE(planes->at_0[0][2] + planes->at_0[0][0]);

   return lp->rasterizer->depth_clamp
             ? CLAMP(z, viewport->min_depth, viewport->max_depth)
             : z;
}

static bool
samples_plainly(const struct llvmpipe_context *lp)
{
   const unsigned samples = util_framebuffer_get_num_samples(&lp->framebuffer);

   if (lp->setup->multisample) {
      return samples == PX_MAX_SAMPLES && lp->min_samples <= 1;
   }

   /* With multisampling off, llvmpipe tests and counts the first sample only.
    */
   return samples == 1 ||
          (!tests_depth(lp) && !lp->depth_stencil->stencil[0].enabled &&
           !lp->active_occlusion_queries &&
           !(~lp->sample_mask & BITFIELD_MASK(samples)));
}

static enum px_refusal
check_state(const struct llvmpipe_context *lp, const struct px_tiling *tiling)
{
   if (lp->active_statistics_queries)
      return PX_REFUSED_STATISTICS;
   if (lp->layer_slot > 0 || lp->viewport_index_slot > 0 ||
       lp->framebuffer.viewmask)
      return PX_REFUSED_LAYER;
   if (!lp->rasterizer->half_pixel_center || !samples_plainly(lp))
      return PX_REFUSED_SAMPLES;
   if (tiling->faces == PIPE_FACE_FRONT_AND_BACK &&
       lp->depth_stencil->stencil[1].enabled)
      return PX_REFUSED_FACES;
   if (lp->setup->setup.variant->key.num_inputs > PX_MAX_INPUTS)
      return PX_REFUSED_SHADER;
   return PX_TAKEN;
}

enum px_refusal
px_describe_rectangle(const struct llvmpipe_context *lp,
                      const struct px_tiling *tiling, struct px_geometry *g)
{
   const struct lp_setup_context *setup = lp->setup;
   const struct lp_fragment_shader_variant *variant = setup->fs.current.variant;
   const struct px_triangle *largest = tiling->triangles;
   const enum px_refusal refusal = check_state(lp, tiling);
   struct planes first, planes;

   if (refusal)
      return refusal;

   g->is_multisampled = setup->multisample;
   g->is_loose =
      setup->permit_linear_rasterizer && (variant->jit_linear || variant->blit);
   g->input_count = setup->setup.variant->key.num_inputs;

   for (unsigned i = 1; i < tiling->count; i++) {
      if (tiling->triangles[i].twice_area > largest->twice_area)
         largest = &tiling->triangles[i];
   }
   set_up(setup, largest, &first);
   add_inputs(lp, largest, &first, true, g);
   g->depth = tests_depth(lp) ? fragment_depth(lp, &first) : 0;

   for (unsigned i = 0; i < tiling->count; i++) {
      const struct px_triangle *t = &tiling->triangles[i];
      const struct planes *own = &first;

      if (t != largest && t->twice_area) {
         set_up(setup, t, &planes);
         add_inputs(lp, t, &planes, false, g);
         own = &planes;
      }
      if (!is_flat(own, &first, 3) ||
          (tests_depth(lp) && !is_flat(own, &first, 2)))
         return PX_REFUSED_SLOPE;
   }
   return PX_TAKEN;
}
