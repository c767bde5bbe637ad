/* SPDX-License-Identifier: MIT */

/* The many spellings of the calls on texture images. */

#include "px_texture_case.h"

/* Far above the few names that glCreateTextures has out at any time. */
#define NAME 0x2000

static GLenum
image_target(GLenum target, int slice)
{
   return target == GL_TEXTURE_CUBE_MAP
             ? (GLenum)(GL_TEXTURE_CUBE_MAP_POSITIVE_X + slice)
             : target;
}

static void
specify(const struct px_texture_config *t, int face, GLenum format, GLenum type,
        const void *pixels)
{
   const GLenum target = image_target(t->target, face);
   const GLint stored = (GLint)t->format->value;

   switch (px_texture_dimensions(t->target, false)) {
   case 1:
      glTexImage1D(target, t->level, stored, t->size[0], 0, format, type,
                   pixels);
      break;
   case 2:
      glTexImage2D(target, t->level, stored, t->size[0], t->size[1], 0, format,
                   type, pixels);
      break;
   default:
      glTexImage3D(target, t->level, stored, t->size[0], t->size[1], t->size[2],
                   0, format, type, pixels);
   }
}

/* Layers do not shrink from level to level. */
static void
allocate_storage(const struct px_texture_config *t)
{
   const int width = t->size[0] << t->level;
   const int height = t->size[1]
                      << (t->target == GL_TEXTURE_1D_ARRAY ? 0 : t->level);
   const int depth = t->size[2] << (t->target == GL_TEXTURE_3D ? t->level : 0);

   switch (px_texture_dimensions(t->target, false)) {
   case 1:
      glTexStorage1D(t->target, t->level + 1, t->format->value, width);
      break;
   case 2:
      glTexStorage2D(t->target, t->level + 1, t->format->value, width, height);
      break;
   default:
      glTexStorage3D(t->target, t->level + 1, t->format->value, width, height,
                     depth);
   }
}

void
px_specify_level(const struct px_texture_config *t)
{
   const GLenum format = t->holds & PX_NEED_COLOR     ? GL_RGBA
                         : t->holds & PX_NEED_INTEGER ? GL_RGBA_INTEGER
                         : t->holds & PX_NEED_DEPTH   ? GL_DEPTH_COMPONENT
                                                      : GL_STENCIL_INDEX;
   const int faces = t->target == GL_TEXTURE_CUBE_MAP ? 6 : 1;

   for (int face = 0; face < faces; face++)
      specify(t, face, format, GL_UNSIGNED_BYTE, NULL);
}

GLuint
px_create_texture(const struct px_texture_config *t)
{
   glBindTexture(t->target, NAME);
   glTexParameteri(t->target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
   glTexParameteri(t->target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
   if (t->immutable) {
      allocate_storage(t);
      return NAME;
   }

   glTexParameteri(t->target, GL_TEXTURE_BASE_LEVEL, t->level);
   glTexParameteri(t->target, GL_TEXTURE_MAX_LEVEL, t->level);
   px_specify_level(t);
   return NAME;
}

/* Each form by name takes what the bound one does, with a name for a target. */
struct form {
   bool by_name;
   GLuint which;
   int dimensions, level, x, y, z;
};

static void
upload(const struct form *f, const struct px_ref_call *call, const void *pixels)
{
   if (f->dimensions == 1) {
      (f->by_name ? glTextureSubImage1D
                  : glTexSubImage1D)(f->which, f->level, f->x, call->width,
                                     call->format, call->type, pixels);
   } else if (f->dimensions == 2) {
      (f->by_name ? glTextureSubImage2D : glTexSubImage2D)(
         f->which, f->level, f->x, f->y, call->width, call->height,
         call->format, call->type, pixels);
   } else {
      (f->by_name ? glTextureSubImage3D : glTexSubImage3D)(
         f->which, f->level, f->x, f->y, f->z, call->width, call->height,
         call->depth, call->format, call->type, pixels);
   }
}

static void
copy(const struct form *f, const struct px_ref_call *call, GLenum stored)
{
   if (call->replaces_image && f->dimensions == 1) {
      glCopyTexImage1D(f->which, f->level, stored, call->x, call->y,
                       call->width, 0);
   } else if (call->replaces_image) {
      glCopyTexImage2D(f->which, f->level, stored, call->x, call->y,
                       call->width, call->height, 0);
   } else if (f->dimensions == 1) {
      (f->by_name ? glCopyTextureSubImage1D : glCopyTexSubImage1D)(
         f->which, f->level, f->x, call->x, call->y, call->width);
   } else if (f->dimensions == 2) {
      (f->by_name ? glCopyTextureSubImage2D : glCopyTexSubImage2D)(
         f->which, f->level, f->x, f->y, call->x, call->y, call->width,
         call->height);
   } else {
      (f->by_name ? glCopyTextureSubImage3D : glCopyTexSubImage3D)(
         f->which, f->level, f->x, f->y, f->z, call->x, call->y, call->width,
         call->height);
   }
}

static void
download(const struct form *f, const struct px_texture_case *c, GLsizei size_B,
         void *pixels)
{
   const struct px_ref_call *call = &c->call;

   if (!c->whole) {
      glGetTextureSubImage(f->which, f->level, f->x, f->y, f->z, call->width,
                           call->height, call->depth ? call->depth : 1,
                           call->format, call->type, size_B, pixels);
   } else if (f->by_name || c->delivery.robust_read) {
      (f->by_name ? glGetTextureImage : glGetnTexImageARB)(
         f->which, f->level, call->format, call->type, size_B, pixels);
   } else {
      glGetTexImage(f->which, f->level, call->format, call->type, pixels);
   }
}

static void
issue_stipple_call(const struct px_texture_case *c, GLsizei size_B,
                   void *pixels)
{
   if (c->call.command == PX_REF_DRAW)
      glPolygonStipple(pixels);
   else if (c->delivery.robust_read)
      glGetnPolygonStippleARB(size_B, pixels);
   else
      glGetPolygonStipple(pixels);
}

void
px_issue_texture_call(const void *context, size_t image_B, void *pixels)
{
   const struct px_texture_case *c = context;
   const struct px_texture_config *texture = &c->texture;
   const struct px_ref_call *call = &c->call;
   const struct form form = {
      c->by_name,
      c->by_name ? NAME : image_target(texture->target, call->offset[2]),
      px_texture_dimensions(texture->target, c->by_name),
      texture->level,
      call->offset[0],
      call->offset[1],
      call->offset[2],
   };

   if (call->object == PX_REF_STIPPLE)
      issue_stipple_call(c, (GLsizei)image_B, pixels);
   else if (call->command == PX_REF_READ)
      download(&form, c, (GLsizei)image_B, pixels);
   else if (call->command == PX_REF_COPY)
      copy(&form, call, texture->format->value);
   else if (call->replaces_image)
      specify(texture, form.z, call->format, call->type, pixels);
   else
      upload(&form, call, pixels);
}
