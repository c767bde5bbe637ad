/* SPDX-License-Identifier: MIT */

/* Moving the stored numbers of a texture in and out of GL. */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "px_target.h"

void *
px_allocate(size_t size_B)
{
   void *memory = calloc(size_B + 1, 1);

   if (!memory) {
      fprintf(stderr, "out of memory for %zu bytes\n", size_B);
      exit(1);
   }
   return memory;
}

static int
query(const struct px_plane *plane, GLenum name)
{
   GLint value = 0;

   glGetTextureLevelParameteriv(plane->texture, plane->image->level, name,
                                &value);
   return value;
}

static enum px_ref_kind
kind_of(GLenum component_type)
{
   switch (component_type) {
   case GL_SIGNED_NORMALIZED:
      return PX_REF_SNORM;
   case GL_FLOAT:
      return PX_REF_FLOAT;
   case GL_UNSIGNED_INT:
      return PX_REF_UINT;
   case GL_INT:
      return PX_REF_SINT;
   default:
      return PX_REF_UNORM;
   }
}

/* The driver may choose more bits than were asked for. */
static struct px_ref_format
query_format(const struct px_plane *plane)
{
   static const struct {
      GLenum aspect, size, type;
      int channel;
   } components[] = {
      {GL_RGBA, GL_TEXTURE_RED_SIZE, GL_TEXTURE_RED_TYPE, 0},
      {GL_RGBA, GL_TEXTURE_GREEN_SIZE, GL_TEXTURE_GREEN_TYPE, 1},
      {GL_RGBA, GL_TEXTURE_BLUE_SIZE, GL_TEXTURE_BLUE_TYPE, 2},
      {GL_RGBA, GL_TEXTURE_ALPHA_SIZE, GL_TEXTURE_ALPHA_TYPE, 3},
      {GL_RGBA, GL_TEXTURE_LUMINANCE_SIZE, GL_TEXTURE_LUMINANCE_TYPE, 0},
      {GL_RGBA, GL_TEXTURE_INTENSITY_SIZE, GL_TEXTURE_INTENSITY_TYPE, 0},
      {GL_DEPTH_COMPONENT, GL_TEXTURE_DEPTH_SIZE, GL_TEXTURE_DEPTH_TYPE, 0},
      {GL_STENCIL_INDEX, GL_TEXTURE_STENCIL_SIZE, 0, 0},
   };
   const GLenum name = plane->image->format->value;
   struct px_ref_format format = {
      .srgb = name == GL_SRGB8 || name == GL_SRGB8_ALPHA8 ||
              name == GL_SLUMINANCE8 || name == GL_SLUMINANCE8_ALPHA8,
      .luminance = query(plane, GL_TEXTURE_LUMINANCE_SIZE) > 0,
      .intensity = query(plane, GL_TEXTURE_INTENSITY_SIZE) > 0,
   };

   for (size_t i = 0; i < PX_COUNT(components); i++) {
      const int bits = components[i].aspect == plane->aspect
                          ? query(plane, components[i].size)
                          : 0;
      if (bits) {
         format.bits[components[i].channel] = bits;
         format.kind = components[i].type
                          ? kind_of(query(plane, components[i].type))
                          : PX_REF_UINT;
      }
   }
   return format;
}

void
px_plane_init(struct px_plane *plane, GLenum aspect, GLuint texture,
              const struct px_image_config *image, int samples)
{
   struct px_ref_surface *surface = &plane->surface;

   *plane = (struct px_plane){aspect, image, texture};
   *surface =
      (struct px_ref_surface){query_format(plane), image->width, image->height,
                              samples, aspect == GL_RGBA ? 4 : 1};
   if (aspect != GL_RGBA && !surface->format.bits[0]) {
      plane->aspect = 0;
      return;
   }

   plane->layers =
      image->target == GL_TEXTURE_CUBE_MAP ? 6 : query(plane, GL_TEXTURE_DEPTH);
   plane->layer_size =
      (size_t)image->width * image->height * samples * surface->channels;
   for (int moment = PX_BEFORE; moment <= PX_AFTER; moment++) {
      plane->numbers[moment] =
         px_allocate(plane->layers * plane->layer_size * sizeof(double));
   }
   surface->before =
      plane->numbers[PX_BEFORE] + image->layer * plane->layer_size;
   surface->after = plane->numbers[PX_AFTER] + image->layer * plane->layer_size;
}

void
px_plane_finish(struct px_plane *plane)
{
   free(plane->numbers[PX_BEFORE]);
   free(plane->numbers[PX_AFTER]);
}

/* Every plane travels as 32-bit words. */
union word {
   float f;
   uint32_t u;
   int32_t i;
};

static void
transport(const struct px_plane *plane, GLenum *format, GLenum *type)
{
   const struct px_ref_format *stored = &plane->surface.format;
   const bool integer =
      stored->kind == PX_REF_UINT || stored->kind == PX_REF_SINT;

   *format =
      plane->aspect == GL_RGBA && integer ? GL_RGBA_INTEGER : plane->aspect;
   if (stored->kind == PX_REF_SINT)
      *type = GL_INT;
   else if (integer || (stored->kind == PX_REF_UNORM && stored->bits[0] == 32))
      *type = GL_UNSIGNED_INT;
   else
      *type = GL_FLOAT;
}

/* A shader multiplies a 24-bit depth by a rounded reciprocal, and so is up to
 * two steps out. This finds the stored number that gives the same float.
 */
static double
undo_depth_sampling(float depth, double max)
{
   const double nearest = rint(depth * max);

   for (int step = 0; step <= 2; step++) {
      if ((float)(nearest - step) * (float)(1 / max) == depth)
         return nearest - step;
   }
   return nearest;
}

/* Mesa returns a stencil image as bytes, whatever type is asked for. */
static void
download_stencil(const struct px_plane *plane, union word *words, GLsizei count)
{
   uint8_t *bytes = px_allocate(count);

   glPixelStorei(GL_PACK_ALIGNMENT, 1);
   glGetTextureImage(plane->texture, plane->image->level, GL_STENCIL_INDEX,
                     GL_UNSIGNED_BYTE, count, bytes);
   glPixelStorei(GL_PACK_ALIGNMENT, 4);
   for (GLsizei i = 0; i < count; i++)
      words[i].u = bytes[i];
   free(bytes);
}

/* Mesa's glGetTexImage passes a 32-bit depth through a float, so only
 * glReadPixels shows all of it. A directed test holds that read to an upload.
 */
static void
download_wide_depth(const struct px_plane *plane, union word *words)
{
   const struct px_image_config *image = plane->image;
   GLuint framebuffer;
   GLint bound;

   glGetIntegerv(GL_READ_FRAMEBUFFER_BINDING, &bound);
   glCreateFramebuffers(1, &framebuffer);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
   for (int layer = 0; layer < plane->layers; layer++) {
      if (plane->layers > 1) {
         glFramebufferTextureLayer(GL_READ_FRAMEBUFFER, GL_DEPTH_ATTACHMENT,
                                   plane->texture, image->level, layer);
      } else {
         glFramebufferTexture(GL_READ_FRAMEBUFFER, GL_DEPTH_ATTACHMENT,
                              plane->texture, image->level);
      }
      glReadPixels(0, 0, image->width, image->height, GL_DEPTH_COMPONENT,
                   GL_UNSIGNED_INT, words + layer * plane->layer_size);
   }
   glBindFramebuffer(GL_READ_FRAMEBUFFER, bound);
   glDeleteFramebuffers(1, &framebuffer);
}

void
px_plane_observe(struct px_plane *plane, enum px_moment moment, bool flip_y)
{
   const struct px_ref_surface *surface = &plane->surface;
   const struct px_ref_format *stored = &surface->format;
   const size_t row_size = plane->layer_size / surface->height;
   const GLsizei size_B = (GLsizei)(plane->layers * plane->layer_size * 4);
   const bool sampled_24 = surface->samples > 1 && stored->bits[0] == 24;
   union word *words = px_allocate(size_B);
   double max[4];
   GLenum format, type;

   transport(plane, &format, &type);
   if (surface->samples > 1) {
      px_download_samples(plane, words);
   } else if (plane->aspect == GL_STENCIL_INDEX) {
      download_stencil(plane, words, size_B / 4);
   } else if (plane->aspect == GL_DEPTH_COMPONENT && type == GL_UNSIGNED_INT) {
      download_wide_depth(plane, words);
   } else {
      glGetTextureImage(plane->texture, plane->image->level, format, type,
                        size_B, words);
   }

   for (int c = 0; c < 4; c++)
      max[c] = ldexp(1, stored->bits[c] - (stored->kind == PX_REF_SNORM)) - 1;

   for (int row = 0; row < plane->layers * surface->height; row++) {
      const int y = row % surface->height;
      const int flipped = row - y + surface->height - 1 - y;
      const union word *in = words + (flip_y ? flipped : row) * row_size;
      double *out = plane->numbers[moment] + row * row_size;

      for (size_t i = 0; i < row_size; i++) {
         if (type != GL_FLOAT)
            out[i] = type == GL_INT ? (double)in[i].i : (double)in[i].u;
         else if (stored->kind == PX_REF_FLOAT)
            out[i] = in[i].f;
         else if (sampled_24)
            out[i] = undo_depth_sampling(in[i].f, max[0]);
         else
            out[i] = rint(in[i].f * max[i & (surface->channels - 1)]);
      }
   }
   free(words);
}

static void
upload(const struct px_plane *plane, GLenum format, GLenum type, void *data)
{
   const struct px_image_config *image = plane->image;

   if (image->target == GL_TEXTURE_1D) {
      glTextureSubImage1D(plane->texture, image->level, 0, image->width, format,
                          type, data);
   } else if (plane->layers > 1 || image->target == GL_TEXTURE_3D ||
              image->target == GL_TEXTURE_2D_ARRAY) {
      glTextureSubImage3D(plane->texture, image->level, 0, 0, 0, image->width,
                          image->height, plane->layers, format, type, data);
   } else {
      glTextureSubImage2D(plane->texture, image->level, 0, 0, image->width,
                          image->height, format, type, data);
   }
   free(data);
}

void
px_fill_color(const struct px_plane *color, struct px_rng *rng)
{
   const enum px_ref_kind kind = color->surface.format.kind;
   const size_t count = color->layers * color->layer_size;
   union word *words = px_allocate(count * 4);
   GLenum format, type;

   transport(color, &format, &type);
   for (size_t i = 0; i < count; i++) {
      if (type != GL_FLOAT) {
         /* Of every magnitude, or most would saturate a narrow format. */
         const int shift = px_between(rng, 0, 31);
         words[i].u = px_bits(rng) >> shift;
         if (type == GL_INT && px_chance(rng, 50))
            words[i].u = ~words[i].u;
      } else if (kind != PX_REF_UNORM && px_chance(rng, 30)) {
         words[i].f = px_real(rng, -1.2f, 2);
      } else {
         words[i].f = px_real(rng, -0.03f, 1.03f);
      }
   }
   upload(color, format, type, words);
}

static uint32_t
random_stencil(struct px_rng *rng)
{
   return (px_chance(rng, 50) ? px_between(rng, -1, 3)
                              : px_between(rng, 0, 255)) &
          0xff;
}

void
px_fill_depth_stencil(const struct px_plane *depth,
                      const struct px_plane *stencil, struct px_rng *rng)
{
   const struct px_plane *plane = depth->aspect ? depth : stencil;
   const bool both = depth->aspect && stencil->aspect;
   const size_t count = plane->layers * plane->layer_size;
   union word *words = px_allocate(count * 8), *next = words;
   GLenum format, type;

   transport(plane, &format, &type);
   if (both) {
      format = GL_DEPTH_STENCIL;
      type = depth->surface.format.kind == PX_REF_FLOAT
                ? GL_FLOAT_32_UNSIGNED_INT_24_8_REV
                : GL_UNSIGNED_INT_24_8;
   }
   for (size_t i = 0; i < count; i++) {
      if (plane == stencil) {
         next++->u = random_stencil(rng);
      } else if (type == GL_UNSIGNED_INT || type == GL_UNSIGNED_INT_24_8) {
         const uint32_t top = (uint32_t)rint(px_unit(rng) * 16777215.0) << 8;
         next++->u = top | random_stencil(rng);
      } else {
         next++->f = px_unit(rng);
         if (both)
            next++->u = random_stencil(rng);
      }
   }
   upload(plane, format, type, words);
}
