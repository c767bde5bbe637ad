/* SPDX-License-Identifier: MIT */

/* Framebuffers whose contents are set and seen without the four pixel calls:
 * through textures, and for a window through blits to and from textures.
 */

#ifndef PX_TARGET_H
#define PX_TARGET_H

#include "px_gl_names.h"
#include "px_rng.h"

#define PX_NO_BUFFER (-1)

/* A texture's level and layer. A window's buffer is described as the texture
 * that mirrors it.
 */
struct px_image_config {
   const struct px_named *format; /* NULL when there is no image */
   GLenum target;
   int width, height, level, layer;
};

struct px_target_config {
   bool is_window; /* colors[0] is the back buffer if there is a colors[1] */
   bool flip_y;    /* MESA_framebuffer_flip_y */
   bool layered;   /* all layers are attached, and each image names layer 0 */
   int width, height, samples;
   struct px_image_config colors[PX_REF_COLOR_BUFFERS], depth_stencil;
   bool has_depth, has_stencil; /* which parts of depth_stencil are attached */
   int draw[PX_REF_COLOR_BUFFERS], read; /* into colors, or PX_NO_BUFFER */
};

enum px_moment {
   PX_BEFORE,
   PX_AFTER,
};

/* Colour, depth or stencil of an image, in all layers of its level. */
struct px_plane {
   GLenum
      aspect; /* GL_RGBA, GL_DEPTH_COMPONENT, GL_STENCIL_INDEX; 0 if absent */
   const struct px_image_config *image;
   GLuint texture;
   int layers;
   size_t layer_size; /* in numbers */
   double *numbers[2];
   struct px_ref_surface surface; /* the attached layer */
};

#define PX_DEPTH_PLANE PX_REF_COLOR_BUFFERS
#define PX_STENCIL_PLANE (PX_DEPTH_PLANE + 1)
#define PX_PLANE_COUNT (PX_STENCIL_PLANE + 1)

struct px_target {
   const struct px_target_config *config;
   GLuint framebuffer;
   struct px_plane planes[PX_PLANE_COUNT];
   struct px_ref_framebuffer view;
};

/* px_target.c. All but px_target_bind need GL's initial pixel and fragment
 * state, and may change the framebuffer bindings.
 */

/* Returns false if the driver finds the framebuffer incomplete. */
bool px_target_create(struct px_target *target,
                      const struct px_target_config *config);
void px_target_destroy(struct px_target *target);
void px_target_fill(const struct px_target *target, struct px_rng rng);
void px_target_observe(struct px_target *target, enum px_moment moment);
void px_target_bind(const struct px_target *target, GLenum binding);
void px_target_digest(const struct px_target *target, uint64_t *digest);

/* Checks all that the reference does not: the whole target or, if it was drawn
 * to, other layers, other attachments and whatever is beyond its size.
 */
bool px_target_rest_is_unchanged(const struct px_target *target, bool drawn,
                                 struct px_ref_verdict *verdict);

/* px_plane.c */

void px_plane_init(struct px_plane *plane, GLenum aspect, GLuint texture,
                   const struct px_image_config *image, int samples);
void px_plane_finish(struct px_plane *plane);
void px_plane_observe(struct px_plane *plane, enum px_moment moment,
                      bool flip_y);
/* Each fills a whole single-sampled level; `stencil` may be absent. */
void px_fill_color(const struct px_plane *color, struct px_rng *rng);
void px_fill_depth_stencil(const struct px_plane *depth,
                           const struct px_plane *stencil, struct px_rng *rng);

/* px_samples.c. Only a shader reaches single samples. */

void px_fill_samples(const struct px_plane *plane, struct px_rng *rng);
/* A word of 32 bits for each number: a float, unless the plane has integers. */
void px_download_samples(const struct px_plane *plane, void *words);

/* Exits with a message when there is no memory. The memory is zeroed. */
void *px_allocate(size_t size_B);

#endif
