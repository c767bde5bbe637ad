/* SPDX-License-Identifier: MIT */

#include "pipeline/tests/request.h"

#include <float.h>
#include <stdlib.h>

#include "kernels/tests/unit_test.h"

struct chooser {
   const uint8_t *bytes;
   size_t left_B;
};

static unsigned
byte(struct chooser *c)
{
   if (!c->left_B)
      return 0;
   c->left_B--;
   return *c->bytes++;
}

static unsigned
pair(struct chooser *c)
{
   const unsigned low = byte(c);
   return low | byte(c) << 8;
}

static bool
one_in(struct chooser *c, unsigned n)
{
   return byte(c) % n == n - 1;
}

#define ONE_OF(c, array) ((array)[byte(c) % PX_COUNT_OF(array)])

/* In [0, 1], and often a value that other numbers equal. */
static float
unit(struct chooser *c)
{
   static const float steps[] = {1, 4, 255, 16383};
   const unsigned n = pair(c);

   return (float)(n / 4 % ((unsigned)steps[n % 4] + 1)) / steps[n % 4];
}

static float
factor(struct chooser *c)
{
   static const float special[] = {1,     0,       -1,       255, 1e-40f,
                                   1e30f, FLT_MAX, INFINITY, NAN};
   return one_in(c, 16) ? ONE_OF(c, special) : 2 * unit(c);
}

static bool
has(const struct px_layout *layout, enum px_role role)
{
   return px_layout_find(layout, role);
}

/* The windows' layouts come first, and matter most. */
static struct px_layout
choose_surface(struct chooser *c, enum px_surface_class class)
{
   const unsigned n = byte(c);
   return px_surface_layout(class, n < 96 ? n % 3 : n);
}

static enum px_surface_class
class_of(const struct px_client_layout *client)
{
   const bool depth = has(&client->layout, PX_DEPTH);

   if (has(&client->layout, PX_STENCIL))
      return depth ? PX_SURFACE_DEPTH_STENCIL : PX_SURFACE_STENCIL;
   return depth                ? PX_SURFACE_DEPTH
          : client->is_integer ? PX_SURFACE_INTEGER
                               : PX_SURFACE_COLOR;
}

/* GL draws no integers, and reads no colour indices. */
static const struct px_client_layout *
choose_client(struct chooser *c, enum px_call call)
{
   for (unsigned n = pair(c);; n += 97) {
      const struct px_client_layout *client = px_client_layout(n);

      if (call == PX_CALL_READ ? !has(&client->layout, PX_INDEX)
                               : !client->is_integer)
         return client;
   }
}

static void
choose_layouts(struct chooser *c, struct px_request *r)
{
   static const enum px_data data_of_class[] = {
      PX_DATA_COLOR, PX_DATA_COLOR, PX_DATA_DEPTH_FRAGMENTS, PX_DATA_STENCIL,
      PX_DATA_DEPTH_STENCIL};
   struct px_key *key = &r->key;

   r->client = choose_client(c, r->call);

   const enum px_surface_class class = class_of(r->client);
   struct px_layout client = r->client->layout;

   client.swap_B =
      one_in(c, 4) && r->client->unit_B > 1 ? r->client->unit_B : 0;
   key->data = data_of_class[class];
   key->source = r->call == PX_CALL_DRAW ? client : choose_surface(c, class);
   key->source_samples = 1;

   if (r->call == PX_CALL_BITMAP) {
      key->data = PX_DATA_BITMAP;
      key->source = px_parse_layout("N1", PX_UINT);
   } else if (r->call == PX_CALL_COPY && one_in(c, 16)) {
      key->data = one_in(c, 2) ? PX_DATA_DEPTH_TO_BGRA : PX_DATA_DEPTH_TO_RGBA;
      key->source = choose_surface(c, PX_SURFACE_DEPTH_STENCIL);
   } else if (r->call != PX_CALL_DRAW && class == PX_SURFACE_COLOR) {
      key->source_samples = one_in(c, 8) ? PX_MAX_SAMPLES : 1;
      key->source.srgb &= r->call == PX_CALL_COPY && key->source_samples == 1;
   }

   if (r->call == PX_CALL_READ) {
      key->target = client;
      key->data = class == PX_SURFACE_DEPTH ? PX_DATA_DEPTH : key->data;
   } else if (!px_data_makes_fragments(key->data)) {
      key->target = choose_surface(c, class);
   } else if (!one_in(c, 32)) {
      key->target = choose_surface(c, PX_SURFACE_COLOR);
   }
}

static void
choose_maps(struct chooser *c, struct px_request *r, unsigned count,
            bool by_index)
{
   r->key.transfer.mapped = true;
   for (unsigned i = 0; i < count; i++) {
      r->map_sizes[i] = by_index ? 1u << byte(c) % 9 : 256 - byte(c);
      for (unsigned j = 0; j < r->map_sizes[i]; j++) {
         r->map_entries[i][j] =
            count == 1 ? (float)px_random_below(1000) : px_random_between(0, 1);
      }
   }
}

static void
choose_transfer(struct chooser *c, struct px_request *r)
{
   static const int32_t shifts[] = {1,  -1,  4,  -4,  8,         31,
                                    32, -31, 33, -32, INT32_MAX, INT32_MIN};
   const enum px_data data = r->key.data;
   struct px_transfer *t = &r->key.transfer;
   const bool indexed = has(&r->key.source, PX_INDEX);
   const bool color = data == PX_DATA_COLOR;
   const bool stencil = data >= PX_DATA_STENCIL;

   if (r->call == PX_CALL_READ && r->client->is_integer)
      return;
   t->clamp_color = px_data_makes_fragments(data) && !one_in(c, 4);
   if (data >= PX_DATA_BITMAP && data <= PX_DATA_DEPTH_TO_BGRA &&
       data != PX_DATA_DEPTH_FRAGMENTS)
      return;

   t->scaled = !indexed && data != PX_DATA_STENCIL && one_in(c, 3);
   for (unsigned i = 0; t->scaled && i < (color ? 4 : 1); i++) {
      t->scale[i] = one_in(c, 2) ? factor(c) : 1;
      t->bias[i] = one_in(c, 2) ? factor(c) - 0.5f : 0;
   }
   if ((indexed || stencil) && one_in(c, 2)) {
      t->index_shift = ONE_OF(c, shifts);
      t->index_offset = one_in(c, 2) ? ONE_OF(c, shifts) : (int8_t)byte(c);
   }
   if (indexed || ((color || stencil) && one_in(c, 5)))
      choose_maps(c, r, stencil ? 1 : 4, indexed || stencil);
}

static struct px_blend_function
choose_blend(struct chooser *c)
{
   struct px_blend_function f = {PX_FACTOR_SOURCE_ALPHA,
                                 PX_ONE_MINUS | PX_FACTOR_SOURCE_ALPHA, PX_ADD};

   if (one_in(c, 2)) {
      f.source = byte(c) % (PX_ONE_MINUS | PX_FACTOR_SATURATE);
      f.dest = byte(c) % (PX_ONE_MINUS | PX_FACTOR_SATURATE);
      f.equation = byte(c) % (PX_MAX + 1);
   }
   return f;
}

static void
choose_color_ops(struct chooser *c, struct px_key *key)
{
   const struct px_layout *target = &key->target;
   struct px_fragment_ops *f = &key->fragment;
   bool is_bytes = target->field_count && target->fields[0].kind == PX_UNORM;

   for (unsigned i = 0; i < target->field_count; i++)
      is_bytes &= target->fields[i].size_b == 8;
   if (one_in(c, 4)) {
      f->alpha_test = true;
      f->alpha_compare = byte(c) % PX_ALWAYS;
      f->alpha_reference = unit(c);
      f->alpha_as_byte = is_bytes;
   }
   if (one_in(c, 16)) {
      f->alpha_to_coverage = one_in(c, 2);
      f->coverage_threshold = (float)(byte(c) % 4) / 4;
      f->alpha_to_one = one_in(c, 2);
   }
   if (!target->field_count)
      return;

   f->color_write_mask = one_in(c, 5) ? byte(c) % 16 : 15;
   if (one_in(c, 8) && target->fields[0].kind != PX_FLOAT && !target->srgb) {
      f->logic = true;
      f->logic_truth = byte(c) % 16;
   } else if (one_in(c, 3)) {
      f->blend = true;
      f->blend_rgb = choose_blend(c);
      f->blend_alpha = one_in(c, 3) ? choose_blend(c) : f->blend_rgb;
      for (unsigned i = 0; i < 4; i++)
         f->blend_color[i] = unit(c);
   }
}

static void
choose_tests(struct chooser *c, struct px_key *key)
{
   struct px_fragment_ops *f = &key->fragment;

   f->depth_test = one_in(c, 4) != (key->data == PX_DATA_DEPTH_FRAGMENTS);
   f->stencil_test = one_in(c, 4);
   if (f->depth_test || f->stencil_test) {
      key->zs = choose_surface(c, !f->stencil_test ? PX_SURFACE_DEPTH
                                  : f->depth_test  ? PX_SURFACE_DEPTH_STENCIL
                                                   : PX_SURFACE_STENCIL);
   }
   if (f->depth_test) {
      f->depth_compare = byte(c) % 8;
      f->depth_write = !one_in(c, 4);
   }
   if (f->stencil_test) {
      f->stencil_compare = byte(c) % 8;
      f->stencil_reference = byte(c);
      f->stencil_value_mask = ~byte(c);
      f->stencil_write_mask = one_in(c, 2) ? byte(c) : 255;
      f->stencil_fail = byte(c) % 8;
      f->stencil_depth_fail = byte(c) % 8;
      f->stencil_pass = byte(c) % 8;
   }
   f->count = one_in(c, 4);
}

static void
random_stage(struct px_shading_stage *stage)
{
   for (unsigned i = 0; i < 4 * 4; i++) {
      struct px_shading_operand *operand = &stage->operands[i / 4];

      operand->source[i % 4] = px_random_below(PX_SHADING_PRIMARY_ALPHA + 1);
      operand->scale[i % 4] = px_random_between(-1, 1);
      operand->offset[i % 4] = px_random_between(0, 1);
      stage->bias[i % 4] = px_random_between(-0.5f, 0);
      stage->gain[i % 4] = px_random_between(0.5f, 2);
   }
   stage->dot_channels = px_random_below(4) ? 0 : 3 + px_random_bool();
   stage->clamp = px_random_bool();
}

static void
choose_fragment_state(struct chooser *c, struct px_request *r)
{
   struct px_fragment_ops *f = &r->key.fragment;

   if (r->call == PX_CALL_READ) {
      f->color_write_mask = 15;
      f->depth_write = true;
      f->stencil_write_mask = 255;
   } else if (!px_data_makes_fragments(r->key.data)) {
      f->depth_write = !one_in(c, 4);
      f->stencil_write_mask = one_in(c, 2) ? byte(c) : 255;
   } else {
      choose_color_ops(c, &r->key);
      choose_tests(c, &r->key);
      for (unsigned i = 0; i < 4; i++)
         r->raster.color[i] = unit(c);
      r->raster.depth = unit(c);

      r->key.shaded = one_in(c, 8);
      r->shading.stage_count = r->key.shaded ? 1 + byte(c) % 3 : 0;
      for (unsigned i = 0; i < r->shading.stage_count; i++)
         random_stage(&r->shading.stages[i]);

      if (r->key.shaded && r->key.transfer.clamp_color && px_random_bool()) {
         r->key.shaded = PX_SHADED_BY_TINT;
         memcpy(r->key.tint.scale, r->shading.stages[0].gain,
                sizeof(r->key.tint.scale));
         memcpy(r->key.tint.bias, r->shading.stages[0].bias,
                sizeof(r->key.tint.bias));
      }
   }
}

static struct px_storage
choose_storage(struct chooser *c, bool wide, unsigned pixel_B)
{
   struct px_storage s;

   s.width_px = 1 + (int32_t)pair(c) % (wide ? PX_MAX_TEST_WIDTH_PX : 150);
   s.height_px = 1 + (int32_t)byte(c) % (wide ? 3 : 12);
   s.padding_px = one_in(c, 2) ? byte(c) % 10 : 0;
   s.first_bit = pixel_B ? 0 : byte(c) % 8;
   s.lsb_first = one_in(c, 2);
   s.top_first = one_in(c, 2);
   return s;
}

/* Floats, as GL gives them, and mostly such that the image shows. */
static struct px_axis
choose_axis(struct chooser *c, bool whole, bool zoomed, int32_t cells,
            int32_t pixels)
{
   static const float zooms[] = {1,    -1,    2,     3,     0.5f,   0.25f,
                                 1.5f, 0.75f, -2.5f, -0.4f, 0.003f, 1000};
   float zoom = 1;

   if (zoomed)
      zoom = one_in(c, 4) ? 8 * unit(c) - 4 : ONE_OF(c, zooms);

   /* This puts a chosen cell on a chosen pixel. */
   const float cell = one_in(c, 2) ? (float)((int32_t)pair(c) % cells) : 0;
   const float pixel = one_in(c, 2) ? (float)((int32_t)pair(c) % pixels) : 0;
   const float fraction = whole ? 0 : unit(c);

   return (struct px_axis){pixel + fraction - zoom * (cell + (zoom < 0)), zoom};
}

static void
choose_geometry(struct chooser *c, struct px_request *r)
{
   const bool wide = one_in(c, 32);
   const bool whole = r->call == PX_CALL_READ || r->call == PX_CALL_BITMAP;
   const bool zoomed = !whole && one_in(c, 2);

   r->source = choose_storage(c, wide, r->key.source.pixel_B);
   r->target = choose_storage(c, wide, r->key.target.pixel_B);
   r->placement.x = choose_axis(c, whole, zoomed && !one_in(c, 4),
                                r->source.width_px, r->target.width_px);
   r->placement.y =
      choose_axis(c, whole, zoomed, r->source.height_px, r->target.height_px);
   r->key.zoomed = px_placement_is_zoomed(&r->placement);

   r->scissor = (struct px_rect){0, 0, r->target.width_px, r->target.height_px};
   if (r->call != PX_CALL_READ && one_in(c, 4)) {
      r->scissor.x0 = (int32_t)byte(c) % r->scissor.x1 / 2;
      r->scissor.y0 = (int32_t)byte(c) % r->scissor.y1 / 2;
      r->scissor.x1 -= (int32_t)byte(c) % r->scissor.x1 / 2;
      r->scissor.y1 -= (int32_t)byte(c) % r->scissor.y1 / 2;
   }
}

void
px_request_from_bytes(struct px_request *request, const uint8_t *bytes,
                      size_t size_B)
{
   struct chooser c = {bytes, size_B};

   memset(request, 0, sizeof(*request));
   request->call = byte(&c) % PX_CALL_COUNT;
   choose_layouts(&c, request);
   px_random_seed(pair(&c));
   choose_transfer(&c, request);
   choose_fragment_state(&c, request);
   choose_geometry(&c, request);
}

struct px_plan *
px_request_plan(const struct px_request *request, enum px_tier tier,
                bool simplify)
{
   static struct px_kernels kernels[PX_TIER_COUNT];
   struct px_maps maps;

   if (!kernels[tier].block_px)
      px_kernels_init(&kernels[tier], tier);
   for (unsigned i = 0; i < 4; i++) {
      maps.entries[i] = request->map_entries[i];
      maps.size[i] = request->map_sizes[i];
   }

   struct px_plan *plan =
      px_plan_create(&request->key, &maps, &kernels[tier], simplify);
   if (!plan)
      abort();
   return plan;
}
