/* SPDX-License-Identifier: MIT */

/* Runs a shader once for a whole rectangle, on values that stand for every
 * pixel's, and sees whether the colour is one that the pipeline can make.
 */

#include "driver/rects/px_value.h"

#include "util/format/u_format.h"

/* Beyond this, rounding in the shader and in the pipeline drift apart. */
#define MAX_CONSTANT 1024

struct evaluation {
   const struct px_host *host;
   const struct px_geometry *geometry;
   const struct px_shader *shader;
   struct px_value values[PX_MAX_NODES];
   struct px_texels texels[PX_MAX_LOOKUPS];
   unsigned opened, usable; /* a bit for each lookup */
};

static bool
is_readable(enum pipe_format format)
{
   const struct util_format_description *desc = util_format_description(format);
   const int first = util_format_get_first_non_void_channel(format);

   if (format == PIPE_FORMAT_R11G11B10_FLOAT ||
       format == PIPE_FORMAT_R9G9B9E5_FLOAT)
      return true;
   if (desc->layout != UTIL_FORMAT_LAYOUT_PLAIN || desc->is_mixed ||
       first < 0 || desc->colorspace > UTIL_FORMAT_COLORSPACE_SRGB)
      return false;

   const struct util_format_channel_description *c = &desc->channel[first];
   return c->type == UTIL_FORMAT_TYPE_FLOAT ? c->size <= 32
                                            : c->normalized && c->size <= 16;
}

static bool
is_target(const struct px_host *host, const struct pipe_resource *resource)
{
   for (unsigned i = 0; i < host->bound.fb->nr_cbufs; i++) {
      const struct pipe_surface *surface = px_bound_surface(host, i);
      if (surface && surface->texture == resource)
         return true;
   }
   return false;
}

static bool
open_texels(const struct px_host *host, unsigned unit, struct px_texels *t)
{
   if (!px_bound_texture(host, unit, &t->texture) ||
       !is_readable(t->texture.view->format))
      return false;

   const struct pipe_sampler_view *view = t->texture.view;
   const uint8_t of_view[4] = {view->swizzle_r, view->swizzle_g,
                               view->swizzle_b, view->swizzle_a};

   px_format_layout(view->format, 0, &t->layout);
   if (t->layout.fields[0].role == PX_INTENSITY)
      t->layout.fields[0].role = PX_RED;

   util_format_compose_swizzles(util_format_description(view->format)->swizzle,
                                of_view, t->swizzle);
   for (unsigned i = 0; i < 4; i++) {
      if (t->swizzle[i] < 4)
         t->swizzle[i] = t->layout.fields[t->swizzle[i]].role;
   }

   const enum px_kind kind = t->layout.fields[0].kind;
   t->most = kind == PX_UNORM || kind == PX_SNORM ? 1 : INFINITY;
   t->least = kind == PX_UNORM ? 0 : -t->most;
   return true;
}

static struct px_value
texel_value(struct evaluation *e, unsigned lookup, unsigned channel)
{
   struct px_texels *t = &e->texels[lookup];

   if (!(e->opened >> lookup & 1) &&
       open_texels(e->host, e->shader->lookups[lookup].texture_unit, t))
      e->usable |= 1u << lookup;
   e->opened |= 1u << lookup;

   if (!(e->usable >> lookup & 1))
      return (struct px_value){PX_VALUE_UNKNOWN};

   /* A fetch from outside the image gives 0 even for a channel that the format
    * lacks, so that too stays part of the lookup.
    */
   return (struct px_value){
      PX_VALUE_TEXEL,
      .term = {lookup, channel, PX_NO_CHANNEL, 1, 0, -INFINITY, INFINITY,
               t->least, t->most},
   };
}

static struct px_value
input_value(const struct px_geometry *g, unsigned slot, unsigned channel)
{
   const struct px_input *input =
      slot < g->input_count ? &g->inputs[slot][channel] : NULL;

   if (!input || input->kind == PX_INPUT_UNKNOWN)
      return (struct px_value){PX_VALUE_UNKNOWN};
   return input->kind == PX_INPUT_CONSTANT
             ? px_constant(input->bits)
             : (struct px_value){PX_VALUE_LINEAR, .linear = input->linear};
}

static struct px_value
node_value(struct evaluation *e, const struct px_node *node)
{
   const struct px_value *a = &e->values[node->in[0]];
   const struct px_value *b = &e->values[node->in[1]];
   const bool is_known = a->kind == PX_VALUE_CONSTANT;
   struct px_texture texture;
   uint32_t bits;

   switch (node->kind) {
   case PX_NODE_NUMBER:
      return px_constant(node->number);
   case PX_NODE_INPUT:
      return input_value(e->geometry, node->number, node->channel);
   case PX_NODE_FACING:
      if (e->geometry->faces != PIPE_FACE_FRONT_AND_BACK)
         return px_constant(e->geometry->faces == PIPE_FACE_FRONT ? ~0u : 0);
      break;
   case PX_NODE_ALU:
      return px_apply(node->number, a, node->in[1] ? b : a, e->geometry->area);
   case PX_NODE_TEXEL:
      return texel_value(e, node->number, node->channel);
   case PX_NODE_SELECT:
      if (is_known)
         return e->values[node->in[a->bits ? 1 : 2]];
      break;
   case PX_NODE_UNIFORM:
      if (is_known && b->kind == PX_VALUE_CONSTANT && b->bits <= INT32_MAX &&
          px_bound_uniform(e->host, a->bits, b->bits + 4u * node->channel,
                           &bits))
         return px_constant(bits);
      break;
   case PX_NODE_SIZE:
      if (is_known && !a->bits &&
          px_bound_texture(e->host, node->number, &texture))
         return px_constant(node->channel ? texture.image.rect.y1
                                          : texture.image.rect.x1);
      break;
   default:
      break;
   }
   return (struct px_value){PX_VALUE_UNKNOWN};
}

static enum px_refusal
set_lookup(const struct evaluation *e, unsigned number, struct px_formula *f)
{
   const struct px_sampling *lookup = &e->shader->lookups[number];
   const bool fetches = lookup->kind == PX_LOOKUP_FETCH;
   const struct px_value *lod = &e->values[lookup->lod];

   f->lookup = lookup;
   f->texels = e->texels[number];
   if (is_target(e->host, f->texels.texture.view->texture))
      return PX_REFUSED_FEEDBACK;
   if (lod->kind != PX_VALUE_CONSTANT || (fetches && lod->bits))
      return PX_REFUSED_MIPMAP;
   f->lod = uif(lod->bits);

   for (unsigned i = 0; i < 2; i++) {
      const struct px_value *coord = &e->values[lookup->coords[i]];
      const struct px_value *offset = &e->values[lookup->offsets[i]];

      if (coord->kind == PX_VALUE_CONSTANT) {
         f->coords[i] = (struct px_linear){fetches ? (int32_t)coord->bits + 0.5
                                                   : uif(coord->bits)};
      } else if (coord->kind == (fetches ? PX_VALUE_FLOOR : PX_VALUE_LINEAR)) {
         f->coords[i] = coord->linear;
      } else {
         return PX_REFUSED_COORDINATES;
      }
      if (offset->kind != PX_VALUE_CONSTANT)
         return PX_REFUSED_COORDINATES;
      f->offsets[i] = (int32_t)offset->bits;
   }
   return PX_TAKEN;
}

/* Interpolating with a w that is not 1 leaves white a little off. */
static float
tidy(float x)
{
   return fabsf(x - 1) < 4 * PX_ROUNDING ? 1 : x;
}

static bool
survives_clamping(const struct px_value *color)
{
   double least, most;

   if (color->kind == PX_VALUE_CONSTANT)
      return uif(color->bits) >= 0 && uif(color->bits) <= 1;

   px_term_range(&color->term, &least, &most);
   return (color->term.low == 0 ||
           (color->term.low == -INFINITY && least >= 0)) &&
          (color->term.high == 1 ||
           (color->term.high == INFINITY && most <= 1));
}

/* The pipeline multiplies all three colours by what it takes for alpha. */
static bool
set_channels(const struct px_value colors[4], struct px_formula *f)
{
   unsigned plain = 0, by = BITFIELD_MASK(4);

   for (unsigned i = 0; i < 4; i++) {
      const struct px_term *term = &colors[i].term;

      if (colors[i].kind != PX_VALUE_TEXEL)
         continue;
      if (term->factor != PX_NO_CHANNEL && i != PX_ALPHA) {
         f->premultiplies = true;
         by &= 1u << term->channel | 1u << term->factor;
      } else if (term->factor != PX_NO_CHANNEL) {
         return false;
      } else {
         plain |= 1u << i;
      }
      f->channels[i] = term->channel;
   }
   if (!f->premultiplies)
      return true;

   if (plain >> PX_ALPHA)
      by &= 1u << f->channels[PX_ALPHA];
   if (!by || plain & BITFIELD_MASK(3))
      return false;

   f->channels[PX_ALPHA] = util_last_bit(by) - 1;
   for (unsigned i = 0; i < 3; i++) {
      if (f->channels[i] == f->channels[PX_ALPHA])
         f->channels[i] = colors[i].term.factor;
   }
   return plain >> PX_ALPHA || isfinite(f->texels.most);
}

/* Puts the texture's own swizzle in, and with it any constant channels. */
static void
look_through_swizzle(struct px_formula *f)
{
   const uint8_t *swizzle = f->texels.swizzle;

   if (f->premultiplies && swizzle[f->channels[PX_ALPHA]] >= PIPE_SWIZZLE_0) {
      f->premultiplies = false;
      for (unsigned i = 0; i < 3; i++)
         f->scale[i] *= swizzle[f->channels[PX_ALPHA]] == PIPE_SWIZZLE_1;
   }

   for (unsigned i = 0; i < 4; i++) {
      if (f->channels[i] != PX_NO_CHANNEL)
         f->channels[i] = swizzle[f->channels[i]];
      if (f->channels[i] == PIPE_SWIZZLE_1 && !f->premultiplies) {
         f->bias[i] += f->scale[i];
         f->channels[i] = PX_NO_CHANNEL;
      }
      if (f->channels[i] == PX_NO_CHANNEL)
         f->scale[i] = 0;
   }
}

static enum px_refusal
set_colors(const struct evaluation *e, const struct px_value colors[4],
           struct px_formula *f)
{
   int lookup = -1;

   for (unsigned i = 0; i < 4; i++) {
      const struct px_term *term = &colors[i].term;

      if (colors[i].kind == PX_VALUE_CONSTANT) {
         f->bias[i] = tidy(uif(colors[i].bits));
      } else if (colors[i].kind != PX_VALUE_TEXEL) {
         return e->opened != e->usable ? PX_REFUSED_TEXTURE : PX_REFUSED_COLOR;
      } else if (lookup >= 0 && lookup != term->lookup) {
         return PX_REFUSED_COLOR;
      } else {
         lookup = term->lookup;
         f->scale[i] = tidy(term->scale);
         f->bias[i] = term->bias;
         f->error = MAX2(f->error, term->error);
         f->clamps |= term->low != -INFINITY || term->high != INFINITY;
      }
      if (!(fabsf(f->scale[i]) + fabsf(f->bias[i]) <= MAX_CONSTANT))
         return PX_REFUSED_COLOR;
   }
   if (lookup < 0)
      return PX_TAKEN;

   const enum px_refusal refusal = set_lookup(e, lookup, f);
   if (refusal)
      return refusal;

   for (unsigned i = 0; i < 4; i++) {
      if (f->clamps && !survives_clamping(&colors[i]))
         return PX_REFUSED_COLOR;
   }
   if (!set_channels(colors, f))
      return PX_REFUSED_COLOR;
   look_through_swizzle(f);
   return PX_TAKEN;
}

enum px_refusal
px_find_formula(const struct px_host *host, const struct px_geometry *geometry,
                const px_node_id *colors, struct px_formula *formula)
{
   static_assert(PX_NO_CHANNEL == PIPE_SWIZZLE_0, "one stands for the other");
   struct evaluation e;
   struct px_value values[4];

   memset(formula, 0, offsetof(struct px_formula, texels));
   memset(formula->channels, PX_NO_CHANNEL, sizeof(formula->channels));
   if (!colors)
      return PX_TAKEN;

   e.host = host;
   e.geometry = geometry;
   e.shader = geometry->shader;
   e.opened = e.usable = 0;
   e.values[0].kind = PX_VALUE_UNKNOWN;
   for (unsigned i = 1; i < e.shader->node_count; i++) {
      const struct px_node *node = &e.shader->nodes[i];

      /* A texel is truncated, which may lose twice as much. */
      e.values[i] = node_value(&e, node);
      if (node->is_half) {
         e.values[i] = px_as_half(
            e.values[i], 1 + (node->kind == PX_NODE_TEXEL), geometry->area);
      }
   }

   for (unsigned i = 0; i < 4; i++)
      values[i] = e.values[colors[i]];
   return set_colors(&e, values, formula);
}
