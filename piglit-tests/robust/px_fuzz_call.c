/* SPDX-License-Identifier: MIT */

/* From a request back to GL: the state tracker's work in reverse. */

#include <stdlib.h>

#include "px_fuzz.h"
#include "px_gl_names.h"

static GLenum
enum_named(const char *name, bool is_integer)
{
   static struct px_named known[256];
   static size_t count;
   char wanted[64];

   for (GLenum value = count ? 0x10000 : 0; value < 0x10000; value++) {
      const char *its_name = px_gl_name(value);
      if (its_name[0] != '(' && count < PX_COUNT_OF(known))
         known[count++] = (struct px_named){value, its_name};
   }

   snprintf(wanted, sizeof(wanted), "%s%s%s", name,
            is_integer ? "_INTEGER" : "",
            is_integer && name[0] == 'L' ? "_EXT" : "");
   for (size_t i = 0; i < count; i++) {
      if (!strcmp(known[i].name, wanted))
         return known[i].value;
   }
   abort();
}

static void
describe_map(const struct px_request *r, int number, struct px_ref_map *map)
{
   map->size = (int)r->map_sizes[number];
   memcpy(map->entries, r->map_entries[number], sizeof(map->entries));
}

static void
describe_transfer(const struct px_request *r, struct px_ref_transfer *out)
{
   const struct px_transfer *t = &r->key.transfer;
   const bool indexed = px_layout_find(&r->key.source, PX_INDEX);

   if (t->scaled && r->key.data == PX_DATA_COLOR) {
      memcpy(out->scale, t->scale, sizeof(out->scale));
      memcpy(out->bias, t->bias, sizeof(out->bias));
   } else if (t->scaled) {
      out->depth_scale = t->scale[0];
      out->depth_bias = t->bias[0];
   }
   out->index_shift = t->index_shift;
   out->index_offset = t->index_offset;

   out->map_color = t->mapped && r->key.data == PX_DATA_COLOR && !indexed;
   out->map_stencil = t->mapped && r->key.data != PX_DATA_COLOR;
   if (out->map_stencil)
      describe_map(r, 0, &out->stencil_map);
   for (int c = 0; c < 4 && t->mapped && !out->map_stencil; c++)
      describe_map(r, c, indexed ? &out->index_maps[c] : &out->color_maps[c]);
}

static void
describe_blend(struct px_blend_function function, int part,
               struct px_ref_blend *out)
{
   static const GLenum equations[] = {GL_FUNC_ADD, GL_FUNC_SUBTRACT,
                                      GL_FUNC_REVERSE_SUBTRACT, GL_MIN, GL_MAX};
   static const GLenum factors[] = {
      GL_ZERO,
      GL_SRC_COLOR,
      GL_SRC_ALPHA,
      GL_DST_COLOR,
      GL_DST_ALPHA,
      GL_CONSTANT_COLOR,
      GL_CONSTANT_ALPHA,
      GL_SRC_ALPHA_SATURATE,
      GL_ONE,
      GL_ONE_MINUS_SRC_COLOR,
      GL_ONE_MINUS_SRC_ALPHA,
      GL_ONE_MINUS_DST_COLOR,
      GL_ONE_MINUS_DST_ALPHA,
      GL_ONE_MINUS_CONSTANT_COLOR,
      GL_ONE_MINUS_CONSTANT_ALPHA,
   };

   out->equation[part] = equations[function.equation];
   out->source[part] = factors[function.source];
   out->destination[part] = factors[function.dest];
}

static void
describe_fragment_ops(const struct px_fragment_ops *f,
                      struct px_ref_state *state)
{
   static const GLenum actions[] = {GL_KEEP,      GL_ZERO,  GL_REPLACE,
                                    GL_INCR,      GL_DECR,  GL_INCR_WRAP,
                                    GL_DECR_WRAP, GL_INVERT};

   state->alpha.func = f->alpha_test ? GL_NEVER + f->alpha_compare : 0;
   state->alpha.reference = f->alpha_reference;
   state->stencil.func = f->stencil_test ? GL_NEVER + f->stencil_compare : 0;
   state->stencil.fail = actions[f->stencil_fail];
   state->stencil.depth_fail = actions[f->stencil_depth_fail];
   state->stencil.pass = actions[f->stencil_pass];
   state->stencil.reference = f->stencil_reference;
   state->stencil.value_mask = f->stencil_value_mask;
   state->depth_func = f->depth_test ? GL_NEVER + f->depth_compare : 0;

   /* GL numbers a logic op by the same truth table, read from the other end. */
   state->logic_op = f->logic ? GL_CLEAR : 0;
   for (int bit = 0; bit < 4 && f->logic; bit++)
      state->logic_op += (f->logic_truth >> bit & 1) << (3 - bit);

   state->blend[0].enabled = f->blend;
   describe_blend(f->blend_rgb, 0, &state->blend[0]);
   describe_blend(f->blend_alpha, 1, &state->blend[0]);
   memcpy(state->blend_color, f->blend_color, sizeof(f->blend_color));

   state->color_masks[0] = f->color_write_mask;
   state->stencil_mask = f->stencil_write_mask;
   state->depth_mask = f->depth_write;
}

static void
describe_command(const struct px_request *r, struct px_ref_call *call)
{
   static const GLenum copy_types[] = {
      [PX_DATA_COLOR] = GL_COLOR,
      [PX_DATA_DEPTH_FRAGMENTS] = GL_DEPTH,
      [PX_DATA_DEPTH_TO_RGBA] = GL_DEPTH_STENCIL_TO_RGBA_NV,
      [PX_DATA_DEPTH_TO_BGRA] = GL_DEPTH_STENCIL_TO_BGRA_NV,
      [PX_DATA_STENCIL] = GL_STENCIL,
      [PX_DATA_DEPTH_STENCIL] = GL_DEPTH_STENCIL,
   };

   *call = (struct px_ref_call){
      .command = PX_REF_DRAW,
      .width = r->source.width_px,
      .height = r->source.height_px,
      .format = enum_named(r->client->format, r->client->is_integer),
      .type = enum_named(r->client->type, false),
   };
   if (r->call == PX_CALL_READ) {
      call->command = PX_REF_READ;
      call->x = -(int)r->placement.x.origin;
      call->y = -(int)r->placement.y.origin;
      call->width = r->target.width_px;
      call->height = r->target.height_px;
   } else if (r->call == PX_CALL_COPY) {
      call->command = PX_REF_COPY;
      call->format = copy_types[r->key.data];
   } else if (r->call == PX_CALL_BITMAP) {
      call->command = PX_REF_BITMAP;
      call->format = GL_COLOR_INDEX;
      call->type = GL_BITMAP;
   }
}

void
px_describe_call(const struct px_request *request,
                 const struct px_test_plane *client, struct px_ref_call *call,
                 struct px_ref_state *state)
{
   const struct px_rect scissor = request->scissor;
   const unsigned pixel_B = client->layout->pixel_B;

   describe_command(request, call);
   px_ref_state_init(state);
   describe_transfer(request, &state->transfer);
   describe_fragment_ops(&request->key.fragment, state);

   state->store = (struct px_ref_store){
      .alignment = 1,
      .row_length =
         (int)(pixel_B ? client->stride_B / pixel_B : client->stride_B * 8),
      .skip_pixels = client->image.first_bit,
      .swap_bytes = client->layout->swap_B,
      .lsb_first = client->storage.lsb_first,
      .invert = client->storage.top_first,
   };
   state->raster.position[0] = (float)request->placement.x.origin;
   state->raster.position[1] = (float)request->placement.y.origin;
   state->raster.position[2] = request->raster.depth;
   memcpy(state->raster.color, request->raster.color,
          sizeof(state->raster.color));
   state->zoom[0] = (float)request->placement.x.zoom;
   state->zoom[1] = (float)request->placement.y.zoom;

   state->clamp_fragment = state->clamp_read =
      request->key.transfer.clamp_color;
   state->framebuffer_srgb = true;
   state->scissor.enabled = true;
   state->scissor.x = scissor.x0;
   state->scissor.y = scissor.y0;
   state->scissor.width = scissor.x1 - scissor.x0;
   state->scissor.height = scissor.y1 - scissor.y0;
}
