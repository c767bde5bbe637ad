/* SPDX-License-Identifier: MIT */

/* Has llvmpipe draw the quad of a call that a user's program shades. */

#include <string.h>

#include "cso_cache/cso_context.h"
#include "main/blend.h"
#include "main/framebuffer.h"
#include "main/macros.h"
#include "program/program.h"
#include "state_tracker/st_atom.h"
#include "state_tracker/st_context.h"
#include "state_tracker/st_texture.h"
#include "state_tracker/st_util.h"
#include "util/u_inlines.h"

#include "state_tracker/fallback/px_st_fallback_quad.h"

/* The quad's own state. It stays bound, marked for the next geometry to
 * replace, so that a run of glyphs changes no state at all.
 */
#define QUAD_STATE                                                             \
   (ST_NEW_VS_STATE | ST_NEW_TCS_STATE | ST_NEW_TES_STATE | ST_NEW_GS_STATE |  \
    ST_NEW_FS_STATE | ST_NEW_RASTERIZER | ST_NEW_VIEWPORT |                    \
    ST_NEW_VERTEX_ARRAYS)

#define CORNER_ATTRIBUTES PX_ST_ATTRIBUTE_CELL_BOUNDS

struct vertices {
   float corners[CORNER_ATTRIBUTES][4][4];
   float shared[PX_ST_ATTRIBUTE_COUNT][4]; /* from CORNER_ATTRIBUTES on */
};

void
px_st_init_quads(struct px_st_quads *quads)
{
   for (unsigned i = 0; i < PX_ST_ATTRIBUTE_COUNT; i++) {
      struct pipe_vertex_element *element = &quads->elements.velems[i];
      const size_t attribute_B = 4 * sizeof(float);
      const bool shared = i >= CORNER_ATTRIBUTES;

      element->src_format = PIPE_FORMAT_R32G32B32A32_FLOAT;
      element->vertex_buffer_index = shared;
      element->src_stride = shared ? 0 : attribute_B;
      element->src_offset = i * attribute_B * (shared ? 1 : 4);
   }
}

void
px_st_release_quads(struct gl_context *ctx, struct px_st_quads *quads)
{
   cso_set_vertex_shader_handle(st_context(ctx)->cso_context, NULL);
   for (unsigned i = 0; i < ARRAY_SIZE(quads->vertex_shaders); i++) {
      if (quads->vertex_shaders[i])
         ctx->pipe->delete_vs_state(ctx->pipe, quads->vertex_shaders[i]);
   }
   pipe_sampler_view_reference(&quads->bound_view, NULL);
}

/* Under a plainer wrap mode, llvmpipe would round short fields to eight bits.
 */
static const struct pipe_sampler_state nearest = {
   .wrap_s = PIPE_TEX_WRAP_CLAMP,
   .wrap_t = PIPE_TEX_WRAP_CLAMP_TO_EDGE,
   .wrap_r = PIPE_TEX_WRAP_CLAMP_TO_EDGE,
   .min_img_filter = PIPE_TEX_FILTER_NEAREST,
   .mag_img_filter = PIPE_TEX_FILTER_NEAREST,
   .min_mip_filter = PIPE_TEX_MIPFILTER_NONE,
   .unnormalized_coords = true,
};

/* The sheet takes the slot after the program's textures. All slots are bound
 * together, since llvmpipe's stipple stage and its blitter put back only as
 * many as were last set, from the first.
 */
static void
bind_textures(struct gl_context *ctx, struct pipe_sampler_view *sheet)
{
   struct st_context *st = st_context(ctx);
   const struct gl_program *program = ctx->FragmentProgram._Current;
   const unsigned slot = px_st_sheet_slot(program);
   unsigned *count = &st->state.num_sampler_views[PIPE_SHADER_FRAGMENT];
   struct pipe_sampler_view *views[PIPE_MAX_SAMPLERS + 1] = {0};

   st_get_sampler_views(st, PIPE_SHADER_FRAGMENT, program, views);
   pipe_sampler_view_reference(&views[slot], sheet);
   st->pipe->set_sampler_views(st->pipe, PIPE_SHADER_FRAGMENT, 0, slot + 1,
                               MAX2(*count, slot + 1) - (slot + 1), true,
                               views);
   *count = slot + 1;

   if (slot < PIPE_MAX_SAMPLERS) {
      cso_single_sampler(st->cso_context, PIPE_SHADER_FRAGMENT, slot, &nearest);
      cso_single_sampler_done(st->cso_context, PIPE_SHADER_FRAGMENT);
   }
}

static void
update_textures(struct gl_context *ctx, struct px_st_quads *quads,
                struct pipe_sampler_view *sheet)
{
   const struct px_context *driver = ctx->px->driver;
   const unsigned slot = px_st_sheet_slot(ctx->FragmentProgram._Current);

   if (quads->texture_bindings == driver->texture_bindings &&
       quads->bound_slot == slot && quads->bound_view == sheet)
      return;

   bind_textures(ctx, sheet);
   pipe_sampler_view_reference(&quads->bound_view, sheet);
   quads->bound_slot = slot;
   quads->texture_bindings = driver->texture_bindings;
}

static void
bind_rasterizer(struct gl_context *ctx)
{
   struct st_context *st = st_context(ctx);
   const struct gl_viewport_attrib *range = &ctx->ViewportArray[0];
   const float half_width = (float)st->state.fb_width / 2;
   const float half_height = (float)st->state.fb_height / 2;
   struct pipe_rasterizer_state rasterizer;

   /* Nothing is transformed, but llvmpipe clips and clamps to this. */
   const struct pipe_viewport_state viewport = {
      .scale = {half_width, half_height, (range->Far - range->Near) / 2},
      .translate = {half_width, half_height, (range->Far + range->Near) / 2},
      .swizzle_y = PIPE_VIEWPORT_SWIZZLE_POSITIVE_Y,
      .swizzle_z = PIPE_VIEWPORT_SWIZZLE_POSITIVE_Z,
      .swizzle_w = PIPE_VIEWPORT_SWIZZLE_POSITIVE_W,
   };
   cso_set_viewport(st->cso_context, &viewport);

   memset(&rasterizer, 0, sizeof(rasterizer));
   rasterizer.flatshade = true;
   rasterizer.clamp_vertex_color =
      _mesa_get_clamp_fragment_color(ctx, ctx->DrawBuffer);
   rasterizer.half_pixel_center = true;
   rasterizer.multisample = _mesa_is_multisample_enabled(ctx);
   rasterizer.depth_clamp = ctx->Transform.DepthClampFar;
   rasterizer.depth_clip_near = !rasterizer.depth_clamp;
   rasterizer.depth_clip_far = !rasterizer.depth_clamp;
   cso_set_rasterizer(st->cso_context, &rasterizer);
}

/* Leaves out the last attributes, if the program does not read them. */
static void *
choose_attributes(struct gl_context *ctx, struct px_st_quads *quads,
                  enum px_st_texels texels)
{
   const uint64_t inputs = ctx->FragmentProgram._Current->info.inputs_read;
   const unsigned texcoord_count =
      util_last_bit64((inputs & VARYING_BITS_TEX_ANY) >> VARYING_SLOT_TEX0);
   const unsigned count = texels >= PX_ST_TEXELS_TO_SCALE
                             ? PX_ST_ATTRIBUTE_COUNT
                             : PX_ST_ATTRIBUTE_TEXCOORD + texcoord_count;
   void **shader = &quads->vertex_shaders[count - PX_ST_ATTRIBUTE_TEXCOORD];

   quads->elements.count = count;
   if (!*shader)
      *shader = px_st_create_quad_shader(ctx, quads->elements.count);
   return *shader;
}

static bool
bind_state(struct gl_context *ctx, struct px_st_quads *quads,
           const struct px_st_quad *quad)
{
   struct st_context *st = st_context(ctx);
   struct cso_context *cso = st->cso_context;
   void *vertex_shader = choose_attributes(ctx, quads, quad->texels);
   void *fragment_shader = px_st_get_program_variant(ctx, quad->texels);

   if (!vertex_shader || !fragment_shader)
      return false;

   /* Sample shading is derived from this. */
   _mesa_reference_program(ctx, &st->fp, ctx->FragmentProgram._Current);
   st_validate_state(st, ST_PIPELINE_RENDER_STATE_MASK & ~QUAD_STATE);

   cso_set_vertex_shader_handle(cso, vertex_shader);
   cso_set_tessctrl_shader_handle(cso, NULL);
   cso_set_tesseval_shader_handle(cso, NULL);
   cso_set_geometry_shader_handle(cso, NULL);
   cso_set_fragment_shader_handle(cso, fragment_shader);
   bind_rasterizer(ctx);
   update_textures(ctx, quads, quad->view);

   ctx->NewDriverState |= QUAD_STATE;
   ctx->Array.NewVertexElements = true;
   return true;
}

static float
sheet_position(struct px_st_quad_axis axis, int32_t offset_px)
{
   return (float)axis.first +
          (float)(axis.hidden_px + offset_px) / (float)axis.zoom;
}

static void
fill_vertices(const struct gl_context *ctx, const struct px_st_quad *quad,
              const struct px_output *output, struct vertices *vertices)
{
   const struct px_rect area = quad->area;
   const int32_t width_px = area.x1 - area.x0, height_px = area.y1 - area.y0;
   float(*shared)[4] = vertices->shared;

   /* The fan is clockwise in memory either way up, which makes it a front. */
   for (unsigned i = 0; i < 4; i++) {
      const int32_t dx = i == 1 || i == 2 ? width_px : 0;
      const int32_t dy = (i >= 2) != output->top_first ? height_px : 0;
      const int32_t y = output->top_first
                           ? (int32_t)ctx->st->state.fb_height - area.y0 - dy
                           : area.y0 + dy;

      ASSIGN_4V(vertices->corners[PX_ST_ATTRIBUTE_POSITION][i],
                (float)(area.x0 + dx), (float)y, output->raster.depth, 1);
      ASSIGN_4V(vertices->corners[PX_ST_ATTRIBUTE_CELL][i],
                sheet_position(quad->x, dx), sheet_position(quad->y, dy),
                quad->high_bit_first ? 7 : 0, 0);
   }
   ASSIGN_4V(shared[PX_ST_ATTRIBUTE_CELL_BOUNDS], (float)quad->x.first,
             (float)quad->y.first, (float)(quad->x.first + quad->x.texels - 1),
             (float)(quad->y.first + quad->y.texels - 1));
   COPY_4V(shared[PX_ST_ATTRIBUTE_COLOR], output->raster.color);
   COPY_4V(shared[PX_ST_ATTRIBUTE_SECONDARY_COLOR],
           ctx->Current.RasterSecondaryColor);
   ASSIGN_4V(shared[PX_ST_ATTRIBUTE_FOG], ctx->Current.RasterDistance, 0, 0, 1);
   memcpy(shared[PX_ST_ATTRIBUTE_TEXCOORD], ctx->Current.RasterTexCoords,
          sizeof(ctx->Current.RasterTexCoords));
   COPY_4V(shared[PX_ST_ATTRIBUTE_SCALE], quad->scale);
   COPY_4V(shared[PX_ST_ATTRIBUTE_BIAS], quad->bias);
}

bool
px_st_draw_quad(struct gl_context *ctx, struct px_st_quads *quads,
                const struct px_st_quad *quad, const struct px_output *output)
{
   struct cso_context *cso = st_context(ctx)->cso_context;
   struct px_context *driver = ctx->px->driver;
   struct vertices vertices;
   const struct pipe_vertex_buffer buffers[2] = {
      {.is_user_buffer = true, .buffer.user = vertices.corners},
      {.is_user_buffer = true, .buffer.user = vertices.shared},
   };

   if (!bind_state(ctx, quads, quad))
      return false;

   fill_vertices(ctx, quad, output, &vertices);
   cso_set_vertex_buffers_and_elements(cso, &quads->elements, 2, true, buffers);

   bool drawn = driver->begin_quad(driver, quad->area);
   if (drawn) {
      cso_draw_arrays(cso, MESA_PRIM_TRIANGLE_FAN, 0, 4);
      drawn = driver->end_quad(driver);
   }

   /* The blitter has no room to save a slot beyond the samplers'. */
   if (quads->bound_slot == PIPE_MAX_SAMPLERS)
      st_update_fragment_textures(st_context(ctx));
   return drawn;
}
