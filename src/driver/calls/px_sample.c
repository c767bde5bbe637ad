/* SPDX-License-Identifier: MIT */

/* Filters one texel. A call samples each texture once, so this is plain code.
 */

#include <math.h>
#include <string.h>

#include "util/format/u_format.h"
#include "util/u_math.h"

#include "driver/calls/px_calls.h"

#define BORDER (-1)

/* An even whole number, as every larger float is, so it wraps as they do. */
#define MAX_COORD 0x1p30

struct lookup {
   const struct pipe_sampler_view *view;
   const struct pipe_sampler_state *sampler;
   const struct util_format_description *format;
   unsigned dimensions;
   unsigned face; /* 0 unless the texture is a cube map */
   double coord[3];
   float reference;
   bool linear;
};

struct level {
   unsigned number;
   int64_t size[3];
};

/* What the texels so far come to: their weighted sum, or their extreme. */
struct reduction {
   double value[4];
   bool started;
};

/* The axes along which s and t grow on each face, and whether backwards. */
static const struct {
   uint8_t axis[2];
   int8_t sign[2];
} cube_faces[6] = {
   [PIPE_TEX_FACE_POS_X] = {{2, 1}, {-1, -1}},
   [PIPE_TEX_FACE_NEG_X] = {{2, 1}, {1, -1}},
   [PIPE_TEX_FACE_POS_Y] = {{0, 2}, {1, 1}},
   [PIPE_TEX_FACE_NEG_Y] = {{0, 2}, {1, -1}},
   [PIPE_TEX_FACE_POS_Z] = {{0, 1}, {1, -1}},
   [PIPE_TEX_FACE_NEG_Z] = {{0, 1}, {-1, -1}},
};

/* Returns the face that a direction meets, and in `st` the place on it. */
static unsigned
project_on_cube(const double direction[3], double st[2])
{
   const double x = fabs(direction[0]), y = fabs(direction[1]);
   const double length = MAX3(x, y, fabs(direction[2]));
   const unsigned major = x == length ? 0 : y == length ? 1 : 2;
   const unsigned face = 2 * major + (direction[major] < 0);

   for (unsigned i = 0; i < 2; i++) {
      const double along =
         cube_faces[face].sign[i] * direction[cube_faces[face].axis[i]];
      st[i] = length > 0 ? 0.5 * along / length + 0.5 : 0.5;
   }
   return face;
}

/* Turns a texel just past an edge of `face` into the one beyond the seam. */
static unsigned
cross_seam(unsigned face, double size, int64_t index[2])
{
   double direction[3] = {0}, st[2];

   direction[face / 2] = face % 2 ? -size : size;
   for (unsigned i = 0; i < 2; i++) {
      direction[cube_faces[face].axis[i]] =
         cube_faces[face].sign[i] * (2 * (double)index[i] + 1 - size);
   }
   face = project_on_cube(direction, st);
   for (unsigned i = 0; i < 2; i++)
      index[i] = (int64_t)(st[i] * size);
   return face;
}

/* The part of wrapping that acts on the coordinate, in texels. */
static double
wrap_coord(enum pipe_tex_wrap mode, double u, double size)
{
   if (mode == PIPE_TEX_WRAP_MIRROR_CLAMP ||
       mode == PIPE_TEX_WRAP_MIRROR_CLAMP_TO_EDGE ||
       mode == PIPE_TEX_WRAP_MIRROR_CLAMP_TO_BORDER)
      u = fmax(fabs(u), 0.5);
   if (mode == PIPE_TEX_WRAP_CLAMP || mode == PIPE_TEX_WRAP_MIRROR_CLAMP)
      u = CLAMP(u, 0, size);
   return u;
}

static int64_t
wrap_index(enum pipe_tex_wrap mode, int64_t i, int64_t size, bool linear)
{
   if (i >= 0 && i < size)
      return i;

   switch (mode) {
   case PIPE_TEX_WRAP_REPEAT:
      return (i % size + size) % size;
   case PIPE_TEX_WRAP_MIRROR_REPEAT:
      i = (i < 0 ? -1 - i : i) % (2 * size);
      return MIN2(i, 2 * size - 1 - i);
   case PIPE_TEX_WRAP_CLAMP_TO_BORDER:
   case PIPE_TEX_WRAP_MIRROR_CLAMP_TO_BORDER:
      return BORDER;
   case PIPE_TEX_WRAP_CLAMP:
   case PIPE_TEX_WRAP_MIRROR_CLAMP:
      return linear ? BORDER : size - 1;
   default:
      return i < 0 ? 0 : size - 1;
   }
}

/* Limits a value to the range of the texture's format. */
static float
representable(const struct lookup *lookup, float x)
{
   const enum pipe_format format = lookup->format->format;

   if (util_format_has_depth(lookup->format)) {
      return util_format_is_float(util_format_get_depth_only(format))
                ? x
                : SATURATE(x);
   }
   if (util_format_is_snorm(format))
      return CLAMP(x, -1.0f, 1.0f);
   if (format == PIPE_FORMAT_BPTC_RGB_FLOAT)
      return x;
   if (format == PIPE_FORMAT_BPTC_RGB_UFLOAT ||
       format == PIPE_FORMAT_R11G11B10_FLOAT ||
       format == PIPE_FORMAT_R9G9B9E5_FLOAT)
      return MAX2(x, 0.0f);
   return util_format_is_float(format) ? x : SATURATE(x);
}

/* Fixed-function texturing leaves integers undefined; they give black. */
static void
read_texel(const struct lookup *lookup, unsigned level, const int64_t index[3],
           float texel[4])
{
   const struct util_format_description *format = lookup->format;
   const util_format_fetch_rgba_func_ptr fetch =
      util_format_fetch_rgba_func(format->format);
   struct pipe_resource *texture = lookup->view->texture;
   const unsigned x = (unsigned)index[0], y = (unsigned)index[1];
   const unsigned layer = lookup->view->u.tex.first_layer + (unsigned)index[2];
   const struct px_plane plane = px_map_plane(texture, level, layer);
   const uint8_t *block = plane.data;

   if (!block)
      return;

   block += (size_t)(y / format->block.height) * plane.stride_B +
            (size_t)(x / format->block.width) * (format->block.bits / 8);
   if (util_format_has_depth(format))
      util_format_unpack_z_float(format->format, texel, block, 1);
   else if (fetch && !util_format_is_pure_integer(format->format))
      fetch(texel, block, x % format->block.width, y % format->block.height);
   px_unmap_plane(texture);
}

/* A comparison function has a bit each for less, equal and greater. */
static bool
compare(enum pipe_compare_func function, float reference, float depth)
{
   return function & (reference < depth    ? PIPE_FUNC_LESS
                      : reference == depth ? PIPE_FUNC_EQUAL
                                           : PIPE_FUNC_GREATER);
}

/* Under a minimum or a maximum, every texel with any weight counts in full. */
static void
reduce(enum pipe_tex_reduction_mode mode, const float texel[4], double weight,
       struct reduction *sum)
{
   for (unsigned c = 0; c < 4; c++) {
      if (mode == PIPE_TEX_REDUCTION_WEIGHTED_AVERAGE)
         sum->value[c] += weight * texel[c];
      else if (!sum->started)
         sum->value[c] = texel[c];
      else if (mode == PIPE_TEX_REDUCTION_MIN)
         sum->value[c] = fmin(sum->value[c], texel[c]);
      else
         sum->value[c] = fmax(sum->value[c], texel[c]);
   }
   sum->started = true;
}

/* Adds a share of the texel at a wrapped index to `sum`. */
static void
add_texel(const struct lookup *lookup, unsigned level, const int64_t index[3],
          double weight, struct reduction *sum)
{
   const struct pipe_sampler_state *sampler = lookup->sampler;
   float texel[4] = {0, 0, 0, 1};

   if (index[0] == BORDER || index[1] == BORDER || index[2] == BORDER) {
      for (unsigned c = 0; c < 4; c++)
         texel[c] = representable(lookup, sampler->border_color.f[c]);
   } else {
      read_texel(lookup, level, index, texel);
   }

   if (sampler->compare_mode == PIPE_TEX_COMPARE_R_TO_TEXTURE) {
      texel[0] = compare(sampler->compare_func,
                         representable(lookup, lookup->reference), texel[0]);
   }
   reduce(sampler->reduction_mode, texel, weight, sum);
}

/* No face has the texel off a corner: it is the mean of the three there. */
static void
add_seamless_texel(const struct lookup *lookup, const struct level *level,
                   const int64_t index[2], double weight, struct reduction *sum)
{
   const int64_t last = level->size[0] - 1;
   const int64_t x = CLAMP(index[0], 0, last), y = CLAMP(index[1], 0, last);
   int64_t texels[3][3] = {{index[0], y}, {x, index[1]}, {x, y}};
   const bool corner = x != index[0] && y != index[1];
   const unsigned first = x != index[0] ? 0 : 1, count = corner ? 3 : 1;

   for (unsigned i = first; i < first + count; i++) {
      texels[i][2] =
         cross_seam(lookup->face, (double)level->size[0], texels[i]);
      add_texel(lookup, level->number, texels[i], weight / count, sum);
   }
}

static void
add_level(const struct lookup *lookup, unsigned number, double level_weight,
          struct reduction *sum)
{
   const struct pipe_sampler_state *sampler = lookup->sampler;
   const struct pipe_resource *texture = lookup->view->texture;
   const enum pipe_tex_wrap wrap[3] = {sampler->wrap_s, sampler->wrap_t,
                                       sampler->wrap_r};
   const struct level level = {
      number,
      {u_minify(texture->width0, number), u_minify(texture->height0, number),
       u_minify(texture->depth0, number)},
   };
   const bool seamless = lookup->linear && sampler->seamless_cube_map &&
                         lookup->view->target == PIPE_TEXTURE_CUBE;
   const unsigned corners = lookup->linear ? 1u << lookup->dimensions : 1;

   for (unsigned corner = 0; corner < corners; corner++) {
      int64_t index[3] = {0, 0, lookup->face};
      double weight = level_weight;

      for (unsigned i = 0; i < lookup->dimensions; i++) {
         const double size = (double)level.size[i];
         const double scale = sampler->unnormalized_coords ? 1 : size;
         const bool upper = corner & (1u << i);
         double u = wrap_coord(wrap[i], lookup->coord[i] * scale, size);

         if (lookup->linear) {
            u -= 0.5;
            weight *= upper ? u - floor(u) : 1 - (u - floor(u));
         }
         index[i] = (int64_t)floor(u) + upper;
         if (!seamless) {
            index[i] =
               wrap_index(wrap[i], index[i], level.size[i], lookup->linear);
         }
      }

      /* A texel without weight is no extreme, and must not make a sum NaN. */
      if (weight == 0)
         continue;
      if (seamless)
         add_seamless_texel(lookup, &level, index, weight, sum);
      else
         add_texel(lookup, number, index, weight, sum);
   }
}

/* With derivatives of zero, the level of detail is the lowest allowed. */
static void
filter(struct lookup *lookup, struct reduction *sum)
{
   const struct pipe_sampler_state *sampler = lookup->sampler;
   const unsigned base = lookup->view->u.tex.first_level;
   const unsigned top = MAX2(lookup->view->u.tex.last_level, base);
   const bool minified = sampler->min_lod > 0;
   double lod = 0;

   lookup->linear =
      (minified ? sampler->min_img_filter : sampler->mag_img_filter) ==
      PIPE_TEX_FILTER_LINEAR;
   if (minified && sampler->min_mip_filter != PIPE_TEX_MIPFILTER_NONE)
      lod = fmin(sampler->min_lod, top - base);
   if (sampler->min_mip_filter == PIPE_TEX_MIPFILTER_NEAREST)
      lod = ceil(lod + 0.5) - 1;

   const double fraction = lod - floor(lod);
   add_level(lookup, base + (unsigned)lod, 1 - fraction, sum);
   if (fraction > 0)
      add_level(lookup, base + (unsigned)lod + 1, fraction, sum);
}

void
px_sample_texture(struct px_context *px, const struct pipe_sampler_view *view,
                  const struct pipe_sampler_state *sampler,
                  const float coord[4], float rgba[4])
{
   struct lookup lookup = {
      .view = view,
      .sampler = sampler,
      .format = util_format_description(view->format),
      .dimensions = view->target == PIPE_TEXTURE_1D   ? 1
                    : view->target == PIPE_TEXTURE_3D ? 3
                                                      : 2,
      .reference = coord[3],
   };
   const double limit =
      view->target == PIPE_TEXTURE_CUBE ? (double)FLT_MAX : MAX_COORD;
   double finite[3];

   for (unsigned i = 0; i < 3; i++)
      finite[i] = isnan(coord[i]) ? 0 : CLAMP(coord[i], -limit, limit);
   if (view->target == PIPE_TEXTURE_CUBE)
      lookup.face = project_on_cube(finite, lookup.coord);
   else
      memcpy(lookup.coord, finite, sizeof(finite));

   px_wait_for_resource(&px_driver(px)->host, view->texture, false);

   struct reduction sum = {0};
   double swizzled[PIPE_SWIZZLE_MAX] = {[PIPE_SWIZZLE_1] = 1};

   filter(&lookup, &sum);
   memcpy(swizzled, sum.value, sizeof(sum.value));
   rgba[0] = (float)swizzled[view->swizzle_r];
   rgba[1] = (float)swizzled[view->swizzle_g];
   rgba[2] = (float)swizzled[view->swizzle_b];
   rgba[3] = (float)swizzled[view->swizzle_a];
}
