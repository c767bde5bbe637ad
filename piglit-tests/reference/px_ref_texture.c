/* SPDX-License-Identifier: MIT */

/* Sampling a texture at one point, with derivatives of zero. */

#include <math.h>

#include "px_ref_private.h"

#define BORDER (-1)

struct lookup {
   const struct px_ref_texture *texture;
   int level, face, dimensions;
   bool linear;
   int size[3];
   double at[3]; /* in texels */
};

/* Replaces a direction by coordinates on the face that it points at. */
static int
select_face(double coords[3])
{
   static const struct {
      int s_axis, s_sign, t_axis, t_sign;
   } faces[6] = {{2, -1, 1, -1}, {2, 1, 1, -1}, {0, 1, 2, 1},
                 {0, 1, 2, -1},  {0, 1, 1, -1}, {0, -1, 1, -1}};
   int major = 0;

   for (int axis = 1; axis < 3; axis++) {
      if (fabs(coords[axis]) > fabs(coords[major]))
         major = axis;
   }

   const int face = 2 * major + (coords[major] < 0);
   const double length = fabs(coords[major]);
   const double s = faces[face].s_sign * coords[faces[face].s_axis];
   const double t = faces[face].t_sign * coords[faces[face].t_axis];
   coords[0] = (s / length + 1) / 2;
   coords[1] = (t / length + 1) / 2;
   return face;
}

static int
wrap(GLenum mode, int i, int size, bool linear)
{
   const int period = (i % (2 * size) + 2 * size) % (2 * size);

   if (mode == GL_REPEAT)
      return period % size;
   if (mode == GL_MIRRORED_REPEAT)
      return period < size ? period : 2 * size - 1 - period;
   if (i >= 0 && i < size)
      return i;
   if (mode == GL_CLAMP_TO_BORDER || (mode == GL_CLAMP && linear))
      return BORDER;
   return i < 0 ? 0 : size - 1;
}

/* Adds one corner's share of the filtered texel to `sum`. */
static void
accumulate(const struct lookup *lookup, int corner, double sum[4])
{
   const struct px_ref_texture *texture = lookup->texture;
   int index[3] = {0, 0, lookup->face};
   double weight = 1;
   bool border = false;

   for (int axis = 0; axis < lookup->dimensions; axis++) {
      const int far = corner >> axis & 1;
      const double at = lookup->at[axis] - (lookup->linear ? 0.5 : 0);
      const double fraction = lookup->linear ? at - floor(at) : 0;

      weight *= far ? fraction : 1 - fraction;
      index[axis] = wrap(texture->wrap[axis], (int)floor(at) + far,
                         lookup->size[axis], lookup->linear);
      border |= index[axis] == BORDER;
   }
   for (int c = 0; c < 4; c++) {
      if (border) {
         sum[c] += weight * texture->border[c];
      } else {
         sum[c] +=
            weight / 255 *
            texture->texels[lookup->level][index[2]][index[1]][index[0]][c];
      }
   }
}

/* Where R, G, B and A come from: a stored channel, or 0 or 1. */
static const char *
swizzle_of(GLenum base_format)
{
   switch (base_format) {
   case GL_ALPHA:
      return "000a";
   case GL_LUMINANCE:
      return "rrr1";
   case GL_LUMINANCE_ALPHA:
      return "rrra";
   case GL_INTENSITY:
      return "rrrr";
   case GL_RED:
      return "r001";
   case GL_RG:
      return "rg01";
   case GL_RGB:
      return "rgb1";
   default:
      return "rgba";
   }
}

void
px_ref_sample(const struct px_ref_texture *texture, const float texcoord[4],
              struct px_ref_value texel[4])
{
   const bool minified = texture->min_lod > 0;
   const GLenum filter = minified ? texture->min_filter : texture->mag_filter;
   const bool mipmapped = filter != GL_NEAREST && filter != GL_LINEAR;
   struct lookup lookup = {
      .texture = texture,
      .level = mipmapped ? 1 : texture->base_level,
      .dimensions = 2 + (texture->target == GL_TEXTURE_3D) -
                    (texture->target == GL_TEXTURE_1D),
      .linear = filter == GL_LINEAR || filter == GL_LINEAR_MIPMAP_NEAREST,
   };
   double coords[3], reach = 1, sum[4] = {0};

   for (int axis = 0; axis < 3; axis++)
      coords[axis] = (double)texcoord[axis] / texcoord[3];
   if (texture->target == GL_TEXTURE_CUBE_MAP)
      lookup.face = select_face(coords);

   for (int axis = 0; axis < lookup.dimensions; axis++) {
      const int halved = texture->size[axis] >> lookup.level;
      const int size = halved ? halved : 1;
      double at = coords[axis];

      if (texture->target != GL_TEXTURE_RECTANGLE)
         at *= size;
      if (texture->wrap[axis] == GL_CLAMP)
         at = fmin(fmax(at, 0), size);
      lookup.size[axis] = size;
      lookup.at[axis] = at;
      reach += lookup.linear ? fabs(at) + size : 0;
   }
   for (int corner = 0; corner < 1 << lookup.dimensions; corner++)
      accumulate(&lookup, corner, sum);

   /* A weight is as uncertain as the coordinate that it is the fraction of. */
   const double margin = reach * PX_REF_FLOAT_ERROR;
   const char *swizzle = swizzle_of(texture->base_format);
   for (int c = 0; c < 4; c++) {
      texel[c] = px_ref_exactly(swizzle[c] == '1');
      for (int k = 0; k < 4; k++) {
         if (swizzle[c] == "rgba"[k])
            texel[c] = (struct px_ref_value){sum[k] - margin, sum[k] + margin};
      }
   }
}
