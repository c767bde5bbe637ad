/* SPDX-License-Identifier: MIT */

/* Looks for rectangles in the batches of vertices that llvmpipe's setup is
 * given. A batch with none that is taken goes on whole; otherwise the stretches
 * between those go on, in order, as batches of their own.
 */

#include "driver/llvmpipe/px_tiling.h"

#include "draw/draw_vertex.h"
#include "driver/base/px_options.h"
#include "lp_state.h"
#include "lp_state_fs.h"
#include "lp_state_setup.h"
#include "nir.h"
#include "util/hash_table.h"
#include "util/u_blitter.h"

/* Setting up a smaller one takes longer than llvmpipe takes to draw it. */
#define MIN_AREA_PX 1024
#define MIN_LENGTH_PX 31

struct batch {
   struct lp_setup_context *setup;
   const uint16_t *indices; /* NULL where the vertices run on from `start` */
   unsigned start, count, stride_B;
   const void *shader;
   bool tests_depth;

   /* A rectangle may begin at every `step` vertices, and has `size`. Only lone
    * triangles are joined to make one.
    */
   unsigned step, size;
   unsigned done;       /* where the first that is yet to be drawn begins */
   unsigned first, end; /* the vertices of the one on offer */
};

struct px_watch {
   px_analyse_function *analyse;
   px_take_function *take;
   struct vbuf_render stock;
   struct hash_table *shaders; /* by NIR */
   bool explains;              /* refusals are counted */
   struct batch *batch;
};

/* A child of the NIR, so that it goes when the shader does. */
struct known_shader {
   struct hash_table *shaders;
   const nir_shader *nir;
   const void *analysis;
};

static struct px_watch *
watch_of(const struct lp_setup_context *setup)
{
   return px_seam_of(setup->pipe)->watch;
}

static void
forget_shader(void *data)
{
   const struct known_shader *known = data;
   _mesa_hash_table_remove_key(known->shaders, known->nir);
}

/* llvmpipe takes a shader out of SSA form as it first compiles it, so the
 * analysis cannot wait for a draw.
 */
static void *
create_fs_state(struct pipe_context *pipe,
                const struct pipe_shader_state *state)
{
   struct px_seam *seam = px_seam_of(pipe);
   nir_shader *nir = state->type == PIPE_SHADER_IR_NIR ? state->ir.nir : NULL;
   const void *analysis = nir ? seam->watch->analyse(nir) : NULL;
   struct known_shader *known =
      analysis ? ralloc(nir, struct known_shader) : NULL;

   if (known && _mesa_hash_table_insert(seam->watch->shaders, nir, known)) {
      *known = (struct known_shader){seam->watch->shaders, nir, analysis};
      ralloc_set_destructor(known, forget_shader);
   }
   return seam->stock.create_fs_state(pipe, state);
}

static void
give_to_llvmpipe(const struct batch *b, unsigned first, unsigned end)
{
   const struct vbuf_render *stock = &watch_of(b->setup)->stock;

   if (b->indices)
      stock->draw_elements(&b->setup->base, b->indices + first, end - first);
   else
      stock->draw_arrays(&b->setup->base, b->start + first, end - first);
}

/* llvmpipe looks for rectangles of its own only in an even number of triangles,
 * and takes 3 or 9 to be one program's window frame.
 */
static void
give_stretch(const struct batch *b, unsigned first, unsigned end)
{
   const unsigned odd = b->step == 3 && (end - first) % 6 ? 3 : 0;

   if (end - odd >= first + 3)
      give_to_llvmpipe(b, first, end - odd);
   if (odd)
      give_to_llvmpipe(b, end - odd, end);
}

void
px_catch_up(struct px_host *host)
{
   struct batch *b = host->seam->watch->batch;

   if (b->done < b->first)
      give_stretch(b, b->done, b->first + b->size - b->step);
   b->done = b->first;
}

bool
px_hold_textures(struct px_host *host)
{
   return lp_setup_update_state(host->seam->lp->setup, true);
}

void
px_leave_part(struct px_host *host, struct px_rect part)
{
   const struct batch *b = host->seam->watch->batch;
   struct lp_setup_context *setup = b->setup;
   const struct u_rect scissor = setup->scissors[0];
   const bool scissor_test = setup->scissor_test;

   setup->scissors[0] =
      (struct u_rect){part.x0, part.x1 - 1, part.y0, part.y1 - 1};
   setup->scissor_test = true;
   setup->dirty |= LP_SETUP_NEW_SCISSOR;
   give_stretch(b, b->first, b->end);

   setup->scissors[0] = scissor;
   setup->scissor_test = scissor_test;
   setup->dirty |= LP_SETUP_NEW_SCISSOR;
}

/* A back face has a stencil state of its own, which is shown as the front's. */
static enum px_refusal
offer_face(struct px_host *host, const struct px_geometry *geometry)
{
   px_take_function *take = host->seam->watch->take;
   const struct llvmpipe_context *lp = host->seam->lp;
   struct px_bound *bound = &host->bound;

   if (geometry->faces != PIPE_FACE_BACK ||
       !lp->depth_stencil->stencil[1].enabled)
      return take(host, geometry);

   struct pipe_depth_stencil_alpha_state back = *lp->depth_stencil;
   back.stencil[0] = back.stencil[1];
   bound->depth_stencil = &back;
   bound->stencil_reference = lp->stencil_ref.ref_value[1];
   bound->changes++;

   const enum px_refusal refusal = take(host, geometry);
   bound->depth_stencil = lp->depth_stencil;
   bound->stencil_reference = lp->stencil_ref.ref_value[0];
   bound->changes++;
   return refusal;
}

static void
offer(struct batch *b, const struct px_tiling *tiling, struct px_geometry *g)
{
   struct px_host *host = px_host_of(b->setup->pipe);
   struct px_seam *seam = host->seam;

   g->shader = b->shader;
   g->faces = tiling->faces;
   if (px_rect_area_px(g->area) < MIN_AREA_PX || b->setup->cullmode & g->faces)
      return;

   enum px_refusal refusal = b->shader
                                ? px_describe_rectangle(seam->lp, tiling, g)
                                : PX_REFUSED_SHADER;
   if (!refusal) {
      seam->watch->batch = b;
      seam->is_in_draw = true;
      refusal = offer_face(host, g);
      seam->is_in_draw = false;
   }
   if (!refusal)
      b->done = b->end - (b->size - b->step);
   if (seam->watch->explains)
      px_stats_count_rectangle(refusal, g->area);
}

static px_vertex
vertex_at(const struct batch *b, unsigned n)
{
   const size_t index = b->indices ? b->indices[n] : b->start + n;

   return (px_vertex)((const char *)b->setup->vertex_buffer +
                      index * b->stride_B);
}

/* The corners of a primitive's triangle n, in llvmpipe's order. */
static void
get_triangle(const struct batch *b, unsigned first, unsigned n, px_vertex v[3])
{
   /* With the last vertex provoking, and with the first. */
   static const uint8_t strip[2][2][3] = {{{0, 1, 2}, {2, 1, 3}},
                                          {{0, 1, 2}, {1, 3, 2}}};
   static const uint8_t quad[2][2][3] = {{{0, 1, 3}, {1, 2, 3}},
                                         {{3, 0, 1}, {3, 1, 2}}};
   static const uint8_t quad_strip[2][2][3] = {{{0, 1, 3}, {2, 0, 3}},
                                               {{3, 0, 1}, {3, 2, 0}}};
   const struct lp_setup_context *setup = b->setup;
   const bool leads = setup->flatshade_first;
   const uint8_t fan[2][3] = {{0, n + 1, n + 2}, {n + 1, n + 2, 0}};
   const uint8_t *corners = fan[0];

   if (setup->prim == MESA_PRIM_TRIANGLE_STRIP)
      corners = strip[leads][n];
   else if (setup->prim == MESA_PRIM_QUAD_STRIP)
      corners = quad_strip[leads][n];
   else if (setup->prim == MESA_PRIM_TRIANGLE_FAN)
      corners = fan[leads];
   else if (setup->prim == MESA_PRIM_POLYGON)
      corners = fan[!leads];
   else if (setup->prim == MESA_PRIM_QUADS &&
            (b->indices || leads ||
             setup->setup.variant->key.uses_constant_interp))
      corners = quad[leads][n];

   for (unsigned i = 0; i < 3; i++)
      v[i] = vertex_at(b, first + corners[i]);
}

/* All the test that most triangles get. */
static bool
may_begin_rectangle(const struct batch *b, unsigned first, bool explains)
{
   const float *p = vertex_at(b, first)[0], *q = vertex_at(b, first + 1)[0],
               *r = vertex_at(b, first + 2)[0];
   const float length = MAX2(MAX2(fabsf(q[0] - p[0]), fabsf(q[1] - p[1])),
                             MAX2(fabsf(r[0] - p[0]), fabsf(r[1] - p[1])));

   /* A fan may start from the middle. */
   if (length < (b->size > 4 ? MIN_LENGTH_PX / 2 : MIN_LENGTH_PX))
      return false;
   return explains || (p[3] == q[3] && p[3] == r[3] &&
                       (!b->tests_depth || (p[2] == q[2] && p[2] == r[2])));
}

static bool
touches(const struct px_tiling *tiling, const px_vertex v[3])
{
   for (unsigned t = 0; t < tiling->count; t++) {
      for (unsigned i = 0; i < 9; i++) {
         const float *p = tiling->triangles[t].vertices[i / 3][0];
         if (p[0] == v[i % 3][0][0] && p[1] == v[i % 3][0][1])
            return true;
      }
   }
   return !tiling->count;
}

/* Offers the rectangle that begins at b->first, if any, and sets b->end. */
static bool
find_rectangle(struct batch *b, struct px_rect region)
{
   struct px_geometry geometry;
   struct px_tiling tiling;

   /* Clipped triangles always come with indices. */
   const unsigned most = b->step != 3 ? 1 : b->indices ? PX_MAX_TRIANGLES : 2;
   const unsigned last_end = MIN2(b->count, b->first + most * b->size);

   tiling.count = 0;
   for (b->end = b->first + b->size; b->end <= last_end; b->end += b->size) {
      for (unsigned n = 0; n < b->size - 2; n++) {
         px_vertex v[3];

         get_triangle(b, b->end - b->size, n, v);
         if (!touches(&tiling, v) || !px_add_triangle(b->setup, &tiling, v))
            return false;
      }
      if (px_tiles_rectangle(b->setup, &tiling, region, &geometry)) {
         offer(b, &tiling, &geometry);
         return true;
      }
   }
   return false;
}

/* Returns false for a batch that can hold no rectangle. */
static bool
set_steps(struct batch *b)
{
   switch (b->setup->prim) {
   case MESA_PRIM_TRIANGLES:
      b->step = b->size = 3;
      b->count -= b->count % 3;
      return true;
   case MESA_PRIM_QUADS:
      b->step = b->size = 4;
      return true;
   case MESA_PRIM_TRIANGLE_STRIP:
   case MESA_PRIM_QUAD_STRIP:
      b->step = 2;
      b->size = 4;
      return true;
   case MESA_PRIM_TRIANGLE_FAN:
   case MESA_PRIM_POLYGON:
      b->step = b->size = b->count;
      return b->count >= 3 && b->count <= PX_MAX_TRIANGLES + 2;
   default:
      return false;
   }
}

static void
search(struct batch *b, const struct px_watch *watch)
{
   struct llvmpipe_context *lp = llvmpipe_context(b->setup->pipe);

   if (lp->dirty)
      llvmpipe_update_derived(lp);

   const struct hash_entry *known =
      _mesa_hash_table_search(watch->shaders, lp->fs->base.ir.nir);
   if ((!known && !watch->explains) || b->setup->rasterizer_discard ||
       !b->setup->fs.current.variant || lp->blitter->running)
      return;

   const struct px_rect region = px_draw_region(b->setup);
   b->shader = known ? ((struct known_shader *)known->data)->analysis : NULL;
   b->stride_B = b->setup->vertex_info->size * sizeof(float);
   b->tests_depth = lp->framebuffer.zsbuf && lp->depth_stencil->depth_enabled;

   for (unsigned first = 0; first + b->size <= b->count; first += b->step) {
      if (!may_begin_rectangle(b, first, watch->explains))
         continue;
      b->first = first;
      if (find_rectangle(b, region))
         first = b->end - b->size;
   }
}

static void
draw_batch(struct vbuf_render *render, const uint16_t *indices, unsigned start,
           unsigned count)
{
   struct batch b = {(struct lp_setup_context *)render, indices, start, count};

   if (set_steps(&b))
      search(&b, watch_of(b.setup));
   if (b.done)
      give_stretch(&b, b.done, b.count);
   else
      give_to_llvmpipe(&b, 0, count);
}

static void
draw_elements(struct vbuf_render *render, const uint16_t *indices,
              unsigned count)
{
   draw_batch(render, indices, 0, count);
}

static void
draw_arrays(struct vbuf_render *render, unsigned start, unsigned count)
{
   draw_batch(render, NULL, start, count);
}

void
px_watch_geometry(struct px_host *host, px_analyse_function *analyse,
                  px_take_function *take)
{
   struct llvmpipe_context *lp = host->seam->lp;
   struct px_watch *watch = ralloc(NULL, struct px_watch);
   struct hash_table *shaders =
      watch ? _mesa_pointer_hash_table_create(watch) : NULL;

   if (!shaders) {
      ralloc_free(watch);
      return;
   }

   *watch = (struct px_watch){analyse, take, lp->setup->base, shaders,
                              px_debug_flags() & PX_DEBUG_STATS};
   host->seam->watch = watch;
   lp->pipe.create_fs_state = create_fs_state;
   lp->setup->base.draw_elements = draw_elements;
   lp->setup->base.draw_arrays = draw_arrays;
}
