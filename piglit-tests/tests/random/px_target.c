/* SPDX-License-Identifier: MIT */

#include "px_target.h"

#include <stdio.h>

#define LAYERS 2

static GLuint
create_texture(const struct px_image_config *image, int samples)
{
   const GLenum format = image->format->value;
   const int levels = image->level + 1;
   const int width = image->width << image->level;
   const int height = image->height << image->level;
   GLuint texture;

   glCreateTextures(image->target, 1, &texture);
   if (image->target == GL_TEXTURE_2D_MULTISAMPLE_ARRAY) {
      glTextureStorage3DMultisample(texture, samples, format, width, height,
                                    LAYERS, true);
   } else if (samples > 1) {
      glTextureStorage2DMultisample(texture, samples, format, width, height,
                                    true);
   } else if (image->target == GL_TEXTURE_3D) {
      glTextureStorage3D(texture, levels, format, width, height,
                         LAYERS << image->level);
   } else if (image->target == GL_TEXTURE_2D_ARRAY) {
      glTextureStorage3D(texture, levels, format, width, height, LAYERS);
   } else {
      glTextureStorage2D(texture, levels, format, width, height);
   }
   return texture;
}

static void
attach(const struct px_target *target, GLenum attachment, int plane_index)
{
   const struct px_plane *plane = &target->planes[plane_index];

   if (plane->layers > 1 && !target->config->layered) {
      glNamedFramebufferTextureLayer(target->framebuffer, attachment,
                                     plane->texture, plane->image->level,
                                     plane->image->layer);
   } else {
      glNamedFramebufferTexture(target->framebuffer, attachment, plane->texture,
                                plane->image->level);
   }
}

static bool
window_is_srgb(void)
{
   GLint encoding = 0;

   glGetNamedFramebufferAttachmentParameteriv(
      0, GL_FRONT_LEFT, GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING, &encoding);
   return encoding == GL_SRGB;
}

static void
create_color(struct px_target *target, int i)
{
   const struct px_target_config *config = target->config;
   struct px_plane *plane = &target->planes[i];

   px_plane_init(plane, GL_RGBA,
                 create_texture(&config->colors[i], config->samples),
                 &config->colors[i], config->samples);
   attach(target, GL_COLOR_ATTACHMENT0 + i, i);
   if (config->is_window)
      plane->surface.format.srgb = window_is_srgb();

   target->view.has_float_color |= plane->surface.format.kind == PX_REF_FLOAT;
   if (config->read == i)
      target->view.read = &plane->surface;
   for (int buffer = 0; buffer < PX_REF_COLOR_BUFFERS; buffer++) {
      if (config->draw[buffer] == i)
         target->view.draw[buffer] = &plane->surface;
   }
}

static void
create_depth_stencil(struct px_target *target)
{
   const struct px_target_config *config = target->config;
   const GLuint texture =
      create_texture(&config->depth_stencil, config->samples);

   px_plane_init(&target->planes[PX_DEPTH_PLANE], GL_DEPTH_COMPONENT, texture,
                 &config->depth_stencil, config->samples);
   px_plane_init(&target->planes[PX_STENCIL_PLANE], GL_STENCIL_INDEX, texture,
                 &config->depth_stencil, config->samples);
   if (config->has_depth) {
      attach(target, GL_DEPTH_ATTACHMENT, PX_DEPTH_PLANE);
      target->view.depth = &target->planes[PX_DEPTH_PLANE].surface;
   }
   if (config->has_stencil) {
      attach(target, GL_STENCIL_ATTACHMENT, PX_STENCIL_PLANE);
      target->view.stencil = &target->planes[PX_STENCIL_PLANE].surface;
   }
}

bool
px_target_create(struct px_target *target,
                 const struct px_target_config *config)
{
   *target = (struct px_target){
      .config = config,
      .view = {config->width, config->height, config->samples},
   };
   glCreateFramebuffers(1, &target->framebuffer);
   for (int i = 0; i < PX_REF_COLOR_BUFFERS; i++) {
      if (config->colors[i].format)
         create_color(target, i);
   }
   if (config->depth_stencil.format)
      create_depth_stencil(target);

   /* A mirror is stored the same way up as its window, so a blit just copies.
    */
   if (config->flip_y || config->is_window) {
      glNamedFramebufferParameteri(target->framebuffer,
                                   GL_FRAMEBUFFER_FLIP_Y_MESA, true);
   }
   return glCheckNamedFramebufferStatus(target->framebuffer, GL_FRAMEBUFFER) ==
          GL_FRAMEBUFFER_COMPLETE;
}

void
px_target_destroy(struct px_target *target)
{
   glDeleteFramebuffers(1, &target->framebuffer);
   for (int i = 0; i < PX_PLANE_COUNT; i++) {
      if (i != PX_STENCIL_PLANE)
         glDeleteTextures(1, &target->planes[i].texture);
      px_plane_finish(&target->planes[i]);
   }
}

static GLenum
buffer_name(const struct px_target_config *config, bool window, int color)
{
   if (color == PX_NO_BUFFER)
      return GL_NONE;
   if (!window)
      return GL_COLOR_ATTACHMENT0 + color;
   return color == 0 && config->colors[1].format ? GL_BACK_LEFT : GL_FRONT_LEFT;
}

void
px_target_bind(const struct px_target *target, GLenum binding)
{
   const struct px_target_config *config = target->config;
   GLenum names[PX_REF_COLOR_BUFFERS];
   int count = 1;

   glBindFramebuffer(binding, config->is_window ? 0 : target->framebuffer);
   if (binding == GL_READ_FRAMEBUFFER) {
      glReadBuffer(buffer_name(config, config->is_window, config->read));
      return;
   }
   for (int i = 0; i < PX_REF_COLOR_BUFFERS; i++) {
      names[i] = buffer_name(config, config->is_window, config->draw[i]);
      if (names[i] != GL_NONE)
         count = i + 1;
   }
   glDrawBuffers(count, names);
}

/* Copies every attachment. Framebuffer 0 is the window. */
static void
blit(const struct px_target_config *config, GLuint from, GLuint to)
{
   GLbitfield mask = GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT;

   glBindFramebuffer(GL_READ_FRAMEBUFFER, from);
   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, to);
   for (int i = 0; i < PX_REF_COLOR_BUFFERS && config->colors[i].format; i++) {
      glReadBuffer(buffer_name(config, !from, i));
      glDrawBuffer(buffer_name(config, !to, i));
      glBlitFramebuffer(0, 0, config->width, config->height, 0, 0,
                        config->width, config->height,
                        mask | GL_COLOR_BUFFER_BIT, GL_NEAREST);
      mask = 0;
   }
}

static void
fill_textures(const struct px_target *target, struct px_rng *rng)
{
   const struct px_plane *depth = &target->planes[PX_DEPTH_PLANE];
   const struct px_plane *stencil = &target->planes[PX_STENCIL_PLANE];
   const bool multisampled = target->config->samples > 1;

   for (int i = 0; i < PX_REF_COLOR_BUFFERS; i++) {
      if (target->planes[i].aspect)
         (multisampled ? px_fill_samples : px_fill_color)(&target->planes[i],
                                                          rng);
   }
   if (!target->config->depth_stencil.format)
      return;
   if (!multisampled)
      px_fill_depth_stencil(depth, stencil, rng);
   if (multisampled && depth->aspect)
      px_fill_samples(depth, rng);
   if (multisampled && stencil->aspect)
      px_fill_samples(stencil, rng);
}

void
px_target_fill(const struct px_target *target, struct px_rng rng)
{
   fill_textures(target, &rng);
   if (target->config->is_window)
      blit(target->config, target->framebuffer, 0);
}

void
px_target_observe(struct px_target *target, enum px_moment moment)
{
   const struct px_target_config *config = target->config;

   if (config->is_window)
      blit(config, 0, target->framebuffer);
   for (int i = 0; i < PX_PLANE_COUNT; i++) {
      if (target->planes[i].aspect) {
         px_plane_observe(&target->planes[i], moment,
                          config->is_window || config->flip_y);
      }
   }
}

void
px_target_digest(const struct px_target *target, uint64_t *digest)
{
   for (int i = 0; i < PX_PLANE_COUNT; i++) {
      const struct px_plane *plane = &target->planes[i];

      px_digest(digest, plane->numbers[PX_AFTER],
                plane->layers * plane->layer_size * sizeof(double));
   }
}

static bool
is_drawable(const struct px_ref_framebuffer *view,
            const struct px_ref_surface *surface)
{
   for (int buffer = 0; buffer < PX_REF_COLOR_BUFFERS; buffer++) {
      if (view->draw[buffer] == surface)
         return true;
   }
   return view->depth == surface || view->stencil == surface;
}

bool
px_target_rest_is_unchanged(const struct px_target *target, bool drawn,
                            struct px_ref_verdict *verdict)
{
   for (int p = 0; p < PX_PLANE_COUNT; p++) {
      const struct px_plane *plane = &target->planes[p];
      const struct px_ref_surface *surface = &plane->surface;
      const bool judged = drawn && is_drawable(&target->view, surface);
      const size_t pixel_size = (size_t)surface->samples * surface->channels;
      const size_t row_size = surface->width * pixel_size;

      for (int row = 0; row < plane->layers * surface->height; row++) {
         const int layer = row / surface->height, y = row % surface->height;
         const double *before = plane->numbers[PX_BEFORE] + row * row_size;
         const double *after = plane->numbers[PX_AFTER] + row * row_size;
         size_t i = 0;

         if (judged && y < target->view.height &&
             (target->config->layered || layer == plane->image->layer))
            i = target->view.width * pixel_size;
         while (i < row_size && before[i] == after[i])
            i++;
         if (i < row_size) {
            snprintf(verdict->fault, sizeof(verdict->fault),
                     "(%zu, %d) in layer %d of the %s image is no destination, "
                     "but went from %.10g to %.10g",
                     i / pixel_size, y, layer, plane->image->format->name,
                     before[i], after[i]);
            return false;
         }
      }
   }
   return true;
}
