/* SPDX-License-Identifier: MIT */

/* Where texture images and renderbuffers are stored, now.
 *
 * An image keeps a resource of its own until the texture is used, and then
 * moves into the texture's mipmap. A view, or the target of an EGLImage, lies
 * within another texture's resource.
 */

#include "state_tracker/base/px_st_storage.h"

#include "main/renderbuffer.h"
#include "main/texobj.h"
#include "state_tracker/st_atom.h"
#include "state_tracker/st_cb_texture.h"
#include "state_tracker/st_context.h"
#include "state_tracker/st_sampler_view.h"
#include "util/u_inlines.h"

/* An image's own resource is a single level, or the mipmap that the texture had
 * before it changed size.
 */
unsigned
px_st_image_level(const struct gl_texture_image *image)
{
   const struct gl_texture_object *texture = image->TexObject;

   if (!image->pt || !image->pt->last_level)
      return 0;
   return image->Level + texture->Attrib.MinLevel +
          MAX2(texture->level_override, 0);
}

unsigned
px_st_image_layer(const struct gl_texture_image *image)
{
   const struct gl_texture_object *texture = image->TexObject;

   return image->Face + texture->Attrib.MinLayer +
          MAX2(texture->layer_override, 0);
}

struct px_surface
px_st_image_surface(const struct gl_texture_image *image, int slice)
{
   return (struct px_surface){
      .resource = image->pt,
      .format = image->TexFormat,
      .level = px_st_image_level(image),
      .layer = px_st_image_layer(image) + slice,
   };
}

/* NULL too while the buffer has yet to hear that its image was replaced. */
static const struct gl_texture_image *
attached_image(const struct gl_renderbuffer *rb)
{
   const struct gl_texture_image *image = rb->TexImage;

   return image && image->pt && rb->texture && image->Width2 == rb->Width &&
                image->Height2 == rb->Height && image->Depth2 == rb->Depth
             ? image
             : NULL;
}

struct px_surface
px_st_buffer_surface(const struct gl_renderbuffer *rb)
{
   const struct gl_texture_image *image = attached_image(rb);

   if (image)
      return px_st_image_surface(image, (int)rb->rtt_slice);
   if (!rb->texture || !rb->surface)
      return (struct px_surface){0};
   return (struct px_surface){
      .resource = rb->texture,
      .format = rb->Format,
      .level = rb->surface->u.tex.level,
      .layer = rb->surface->u.tex.first_layer,
   };
}

/* Mesa clears is_rtt when it stops drawing to a buffer, which may still be
 * read.
 */
void
px_st_follow_image(struct gl_renderbuffer *rb)
{
   const struct gl_texture_image *image = attached_image(rb);

   if (image) {
      pipe_resource_reference(&rb->texture, image->pt);
      rb->is_rtt = true;
   }
}

unsigned
px_st_place_buffer(const struct gl_renderbuffer *rb, unsigned *level)
{
   const struct gl_texture_image *image = attached_image(rb);

   if (image) {
      *level = px_st_image_level(image);
      return MAX2(image->TexObject->layer_override, 0);
   }
   if (rb->TexImage || !rb->surface || rb->surface->texture != rb->texture)
      return 0;
   *level = rb->surface->u.tex.level;
   return rb->surface->u.tex.first_layer;
}

static bool
lags(const struct gl_renderbuffer_attachment *attachment)
{
   if (attachment->Type != GL_TEXTURE || !attachment->Renderbuffer)
      return false;

   const struct gl_texture_image *image =
      attached_image(attachment->Renderbuffer);
   return image && image->pt != attachment->Renderbuffer->texture;
}

static bool
catch_up(struct gl_context *ctx, const struct gl_framebuffer *fb)
{
   bool moved = false;

   for (unsigned i = 0; fb && fb->Name && i < BUFFER_COUNT; i++) {
      if (lags(&fb->Attachment[i])) {
         _mesa_update_renderbuffer_surface(ctx, fb->Attachment[i].Renderbuffer);
         moved = true;
      }
   }
   return moved;
}

void
px_st_follow_attachments(struct gl_context *ctx)
{
   if (catch_up(ctx, ctx->DrawBuffer))
      ctx->NewDriverState |= ST_NEW_FB_STATE;
   if (ctx->ReadBuffer != ctx->DrawBuffer)
      catch_up(ctx, ctx->ReadBuffer);
}

/* Images also move while a draw's state is validated, when a flag would come
 * too late. Mesa's own state is then up to date.
 */
void
px_st_image_moved(struct gl_context *ctx)
{
   if (catch_up(ctx, ctx->DrawBuffer)) {
      ctx->NewDriverState |= ST_NEW_FB_STATE;
      if (!(ctx->NewState & _NEW_BUFFERS))
         st_update_framebuffer_state(ctx->st);
   }
   catch_up(ctx, ctx->ReadBuffer);
}

void
px_st_leave_egl_image(struct gl_context *ctx, struct gl_texture_object *texture)
{
   struct gl_texture_image *image = texture->Image[0][0];

   if (texture->level_override < 0 || texture->Immutable || !image ||
       !image->pt || texture->Target != GL_TEXTURE_2D)
      return;

   struct px_surface shared = px_st_image_surface(image, 0);
   struct pipe_box box;

   /* `shared` takes over the image's reference. */
   image->pt = NULL;
   pipe_resource_reference(&texture->pt, NULL);
   st_texture_release_all_sampler_views(ctx->st, texture);
   texture->level_override = texture->layer_override = -1;
   texture->surface_based = false;

   if (st_AllocTextureImageBuffer(ctx, image)) {
      u_box_2d_zslice(0, 0, (int)shared.layer, (int)image->Width,
                      (int)image->Height, &box);
      ctx->pipe->resource_copy_region(ctx->pipe, image->pt, 0, 0, 0, 0,
                                      shared.resource, shared.level, &box);
   }
   pipe_resource_reference(&shared.resource, NULL);
   _mesa_dirty_texobj(ctx, texture);
   px_st_image_moved(ctx);
}
