/* SPDX-License-Identifier: MIT */

/* Random generations of mipmaps. */

#include <stdio.h>

#include "px_surface_case.h"

#define MAX_LEVELS 15
#define NO_MAX_LEVEL 1000

struct levels {
   GLuint texture;
   struct px_image_config images[MAX_LEVELS];
   struct px_plane planes[MAX_LEVELS]; /* without an aspect if it is missing */
};

/* Layers do not shrink. */
static bool
shrinks(GLenum target, int axis)
{
   return axis == 0 || (axis == 1 && target != GL_TEXTURE_1D_ARRAY) ||
          target == GL_TEXTURE_3D;
}

static struct px_texture_config
level_of(struct px_texture_config t, int level)
{
   t.level = level;
   for (int axis = 0; axis < 3; axis++) {
      if (shrinks(t.target, axis))
         t.size[axis] = t.size[axis] >> level ? t.size[axis] >> level : 1;
   }
   return t;
}

static int
full_level_count(const struct px_texture_config *t)
{
   int count = 1;

   for (int axis = 0; axis < 3; axis++) {
      while (shrinks(t->target, axis) && t->size[axis] >> count)
         count++;
   }
   return count;
}

static int
last_generated_level(const struct px_mipmap_case *m)
{
   const int count =
      m->texture.immutable ? m->level_count : full_level_count(&m->texture);

   return m->max_level < count ? m->max_level : count - 1;
}

static void
random_format(struct px_texture_config *t, struct px_rng *rng)
{
   static const struct px_named srgb = PX_NAMED(SRGB8_ALPHA8);
   const int roll = px_between(rng, 0, 99);

   /* glGenerateMipmap refuses stencil. */
   do {
      t->holds = roll < 8 ? PX_NEED_DEPTH : PX_NEED_COLOR;
      t->format = roll >= 92   ? &srgb
                  : roll >= 82 ? px_random_unrendered_format(rng)
                               : px_random_image_format(&t->holds, rng);
   } while (t->holds & PX_NEED_STENCIL);
}

static void
random_shape(struct px_texture_config *t, struct px_rng *rng)
{
   static const GLenum targets[] = {
      GL_TEXTURE_2D,       GL_TEXTURE_2D,
      GL_TEXTURE_2D,       GL_TEXTURE_2D,
      GL_TEXTURE_1D,       GL_TEXTURE_2D_ARRAY,
      GL_TEXTURE_CUBE_MAP, GL_TEXTURE_CUBE_MAP_ARRAY,
      GL_TEXTURE_1D_ARRAY, GL_TEXTURE_3D,
      GL_TEXTURE_3D};
   /* Depth has no volumes, and its widest form is seen a layer at a time. */
   const int left_out = t->format->value == GL_DEPTH_COMPONENT32 ? 3
                        : t->holds == PX_NEED_DEPTH              ? 2
                                                                 : 0;
   int *size = t->size;

   t->target =
      targets[px_between(rng, 0, (int)PX_COUNT(targets) - 1 - left_out)];
   px_random_surface_size(size, rng);
   size[2] = 1;
   switch (t->target) {
   case GL_TEXTURE_1D:
      size[1] = 1;
      break;
   case GL_TEXTURE_2D_ARRAY:
      size[2] = px_between(rng, 1, 3);
      break;
   case GL_TEXTURE_CUBE_MAP:
   case GL_TEXTURE_CUBE_MAP_ARRAY:
      size[0] = size[1] = px_between(rng, 1, 12);
      size[2] = t->target == GL_TEXTURE_CUBE_MAP || px_chance(rng, 60) ? 6 : 12;
      break;
   case GL_TEXTURE_3D:
      size[0] = px_between(rng, 1, px_chance(rng, 80) ? 12 : 70);
      size[1] = px_between(rng, 1, 7);
      size[2] = px_between(rng, 1, 9);
      break;
   default:
      if (px_chance(rng, 10))
         size[0] = px_between(rng, 1, 3);
   }

   /* Even sizes are halved without weights. */
   const int multiple = px_chance(rng, 50) ? 1 : 2 << px_between(rng, 0, 1);
   for (int axis = 0; axis < 3; axis++) {
      if (size[axis] > 1 && shrinks(t->target, axis))
         size[axis] = (size[axis] + multiple - 1) / multiple * multiple;
   }
}

static void
generate(struct px_surface_case *c, struct px_rng *rng)
{
   struct px_mipmap_case *m = &c->mipmap;

   random_format(&m->texture, rng);
   random_shape(&m->texture, rng);

   const int count = full_level_count(&m->texture);

   /* The widest depth is read from a framebuffer, which must be complete. */
   m->texture.immutable =
      px_chance(rng, 50) || m->texture.format->value == GL_DEPTH_COMPONENT32;
   m->level_count = px_chance(rng, 70) ? count : px_between(rng, 1, count);
   m->base_level =
      px_chance(rng, 75) ? 0 : px_between(rng, 0, m->level_count - 1);
   m->max_level =
      px_chance(rng, 75) ? NO_MAX_LEVEL : px_between(rng, m->base_level, count);
   if (!m->texture.immutable && px_chance(rng, 60))
      m->level_count = 0;
   m->skips_decode = px_chance(rng, 30);

   /* Mesa would generate for each face as it is uploaded. */
   m->automatic =
      m->texture.target != GL_TEXTURE_CUBE_MAP && px_chance(rng, 15);
   c->listed = false;
}

static void
print(const struct px_surface_case *c)
{
   const struct px_mipmap_case *m = &c->mipmap;
   const struct px_texture_config *t = &m->texture;

   printf("  %s of a%s %s %s, %dx%dx%d with %d levels; base %d, max %d%s\n",
          m->automatic ? "GENERATE_MIPMAP" : "glGenerateMipmap",
          t->immutable ? "n immutable" : "", t->format->name,
          px_gl_name(t->target), t->size[0], t->size[1], t->size[2],
          m->level_count, m->base_level, m->max_level,
          m->skips_decode ? ", SKIP_DECODE" : "");
}

static void
allocate_storage(const struct px_texture_config *t, int level_count)
{
   const GLenum format = t->format->value;
   const int *size = t->size;

   switch (px_texture_dimensions(t->target, false)) {
   case 1:
      glTexStorage1D(t->target, level_count, format, size[0]);
      break;
   case 2:
      glTexStorage2D(t->target, level_count, format, size[0], size[1]);
      break;
   default:
      glTexStorage3D(t->target, level_count, format, size[0], size[1], size[2]);
   }
}

static void
find_plane(struct levels *levels, const struct px_mipmap_case *m, int level)
{
   const struct px_texture_config t = level_of(m->texture, level);

   levels->images[level] =
      (struct px_image_config){t.format, t.target, t.size[0], t.size[1], level};
   px_plane_init(&levels->planes[level],
                 t.holds == PX_NEED_DEPTH ? GL_DEPTH_COMPONENT : GL_RGBA,
                 levels->texture, &levels->images[level], 1);
}

static void
fill(const struct px_plane *plane, struct px_rng *rng)
{
   if (plane->aspect == GL_RGBA)
      px_fill_color(plane, rng);
   else
      px_fill_depth_stencil(plane, &(struct px_plane){0}, rng);
}

static void
create(struct levels *levels, const struct px_mipmap_case *m,
       struct px_rng *rng)
{
   const GLenum target = m->texture.target;
   const int first = m->level_count ? 0 : m->base_level;
   const int last = m->level_count ? m->level_count - 1 : m->base_level;

   glGenTextures(1, &levels->texture);
   glBindTexture(target, levels->texture);
   if (px_chance(rng, 50))
      glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
   if (m->texture.immutable)
      allocate_storage(&m->texture, m->level_count);

   /* A cube map is only downloaded if its base level is complete. */
   glTexParameteri(target, GL_TEXTURE_BASE_LEVEL, first);
   for (int level = first; level <= last; level++) {
      const struct px_texture_config t = level_of(m->texture, level);

      if (!t.immutable)
         px_specify_level(&t);
      find_plane(levels, m, level);
      fill(&levels->planes[level], rng);
      px_plane_observe(&levels->planes[level], PX_BEFORE, false);
   }

   glTexParameteri(target, GL_TEXTURE_BASE_LEVEL, m->base_level);
   glTexParameteri(target, GL_TEXTURE_MAX_LEVEL, m->max_level);
   if (m->skips_decode)
      glTexParameteri(target, GL_TEXTURE_SRGB_DECODE_EXT, GL_SKIP_DECODE_EXT);
}

/* Returns whether the base level could be drawn to. */
static bool
draw_on_base(const struct px_surface_case *c, const struct px_plane *base,
             GLuint framebuffer)
{
   const struct px_image_config *image = base->image;

   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
   glFramebufferTexture(GL_DRAW_FRAMEBUFFER,
                        base->aspect == GL_RGBA ? GL_COLOR_ATTACHMENT0
                                                : GL_DEPTH_ATTACHMENT,
                        base->texture, image->level);
   if (glCheckFramebufferStatus(GL_DRAW_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
      return false;
   px_keep_busy(c, image->width, image->height);
   return true;
}

static void
judge_level(const struct levels *levels, const struct px_mipmap_case *m,
            int level, struct px_ref_verdict *verdict)
{
   const struct px_plane *plane = &levels->planes[level];
   struct px_ref_verdict own = {.fault = "it was changed"};

   if (level > m->base_level && level <= last_generated_level(m)) {
      const struct px_plane *larger = plane - 1;

      if (px_ref_judge_mipmap(
             (struct px_ref_level){&larger->surface, larger->layers},
             (struct px_ref_level){&plane->surface, plane->layers},
             !m->skips_decode, &own))
         return;
   } else if (!memcmp(plane->numbers[PX_BEFORE], plane->numbers[PX_AFTER],
                      plane->layers * plane->layer_size * sizeof(double))) {
      return;
   }
   snprintf(verdict->fault, sizeof(verdict->fault), "level %d: %.170s", level,
            own.fault);
}

/* A level that appears must have its size before it can be downloaded. */
static void
observe_level(struct px_surface_run *run, struct levels *levels, int level)
{
   const struct px_mipmap_case *m = &run->c->mipmap;
   const struct px_texture_config t = level_of(m->texture, level);
   struct px_ref_verdict *verdict = &run->outcome.verdict;
   struct px_plane *plane = &levels->planes[level];
   const bool exists = plane->aspect || (level > m->base_level &&
                                         level <= last_generated_level(m));
   GLint width = 0;

   glGetTextureLevelParameteriv(levels->texture, level, GL_TEXTURE_WIDTH,
                                &width);
   if (width != (exists ? t.size[0] : 0)) {
      snprintf(verdict->fault, sizeof(verdict->fault),
               "level %d has a width of %d", level, width);
   } else if (exists) {
      if (!plane->aspect)
         find_plane(levels, m, level);
      px_plane_observe(plane, PX_AFTER, false);
      px_digest(&run->outcome.digest, plane->numbers[PX_AFTER],
                plane->layers * plane->layer_size * sizeof(double));
   }
}

static void
perform(struct px_surface_run *run)
{
   const struct px_surface_case *c = run->c;
   const struct px_mipmap_case *m = &c->mipmap;
   struct px_ref_verdict *verdict = &run->outcome.verdict;
   struct levels levels = {0};
   const struct px_plane *base = &levels.planes[m->base_level];
   struct px_rng rng = c->contents;
   bool base_changes = m->automatic;
   GLuint framebuffer;

   create(&levels, m, &rng);
   glCreateFramebuffers(1, &framebuffer);
   if (c->after_clear || c->after_triangle)
      base_changes |= draw_on_base(c, base, framebuffer);

   px_begin_call(run, &c->state);
   if (m->automatic) {
      glTexParameteri(m->texture.target, GL_GENERATE_MIPMAP, GL_TRUE);
      fill(base, &rng);
   } else if (c->by_name) {
      glBindTexture(m->texture.target, 0);
      glGenerateTextureMipmap(levels.texture);
   } else {
      glGenerateMipmap(m->texture.target);
   }
   px_end_call(run);

   for (int level = 0; level < full_level_count(&m->texture); level++) {
      if (!verdict->fault[0])
         observe_level(run, &levels, level);
      if (!verdict->fault[0] && run->tolerance && levels.planes[level].aspect &&
          (level != m->base_level || !base_changes))
         judge_level(&levels, m, level, verdict);
   }
   for (int level = 0; level < MAX_LEVELS; level++)
      px_plane_finish(&levels.planes[level]);
   glDeleteFramebuffers(1, &framebuffer);
   glDeleteTextures(1, &levels.texture);
}

const struct px_surface_kind px_mipmaps = {generate, print, perform};
