/* SPDX-License-Identifier: MIT */

/* What the patched Mesa calls in the state tracker, where gl_context::px is
 * set. Mesa has by then checked the arguments, except against the size of
 * client memory and buffer objects.
 */

#ifndef PIXELPIPE_HOOKS_H
#define PIXELPIPE_HOOKS_H

#include <stdbool.h>

struct gl_context;
struct gl_framebuffer;
struct gl_pixelstore_attrib;
struct gl_renderbuffer;
struct gl_shader_program;
struct gl_texture_image;
struct gl_texture_object;
struct nir_builder;
struct nir_def;
struct nir_shader;
struct pipe_draw_info;
struct pipe_draw_start_count_bias;
struct pipe_resource;

/* Sets gl_context::px if the driver is pixelpipe. False if memory ran out. */
bool px_st_create(struct gl_context *ctx);
void px_st_destroy(struct gl_context *ctx);

void px_st_draw_pixels(struct gl_context *ctx, int width, int height,
                       unsigned format, unsigned type, const void *pixels);

/* Returns false if it raised an error. */
bool px_st_accepts_copy(struct gl_context *ctx, unsigned type);
void px_st_copy_pixels(struct gl_context *ctx, int x, int y, int width,
                       int height, unsigned type);

/* Comes before Mesa's checks of a read, which take unknown names for a missing
 * buffer or a wrong pairing, and is all the check of a read of colour indices.
 * Returns false if it raised an error.
 */
bool px_st_accepts_read(struct gl_context *ctx, unsigned format, unsigned type);

/* A size of INT_MAX stands for no limit. */
void px_st_read_pixels(struct gl_context *ctx, int x, int y, int width,
                       int height, unsigned format, unsigned type, int size_B,
                       void *pixels);

/* `listed` stands in for the bits. Returns false if it raised an error. */
bool px_st_bitmap(struct gl_context *ctx, int width, int height, float x_origin,
                  float y_origin, const void *bits,
                  struct pipe_resource *listed);

/* Copies for a display list, in the default packing; NULL after an error. */
struct pipe_resource *px_st_save_bitmap(struct gl_context *ctx, int width,
                                        int height, const void *bits);

/* A depth of 0 stands for an image of one or two dimensions. */
void *px_st_save_image(struct gl_context *ctx, int width, int height, int depth,
                       unsigned format, unsigned type, const void *pixels);

void px_st_set_stipple(struct gl_context *ctx, const void *pattern);
void px_st_get_stipple(struct gl_context *ctx, int size_B, void *pattern);

/* A box of a texture image, and the client's image of the same size. */
struct px_texture_call {
   const char *name;
   int width, height, depth;
   unsigned format, type;
   const void *pixels;
   int x, y, z;
};

/* These two replace Mesa's checks of client memory and buffer objects. They
 * return whether the call is to go on.
 */
bool px_st_accepts_upload(struct gl_context *ctx,
                          const struct px_texture_call *call,
                          unsigned dimensions, unsigned internal_format);
bool px_st_accepts_download(struct gl_context *ctx,
                            const struct px_texture_call *call, unsigned target,
                            int size_B);

void px_st_upload(struct gl_context *ctx, struct gl_texture_image *image,
                  const struct px_texture_call *call, unsigned dimensions,
                  const struct gl_pixelstore_attrib *store);
void px_st_download(struct gl_context *ctx, struct gl_texture_image *image,
                    const struct px_texture_call *call, unsigned target);
void px_st_copy_to_texture(struct gl_context *ctx,
                           struct gl_texture_image *image, int to_x, int to_y,
                           int slice, const struct gl_renderbuffer *buffer,
                           int x, int y, int width, int height);

/* Where an image starts in its resource. */
unsigned px_st_image_level(const struct gl_texture_image *image);
unsigned px_st_image_layer(const struct gl_texture_image *image);

/* Before a renderbuffer's surface is made: these give it the resource that its
 * image has now, then correct the level and return the layers to skip.
 */
void px_st_follow_image(struct gl_renderbuffer *rb);
unsigned px_st_place_buffer(const struct gl_renderbuffer *rb, unsigned *level);

/* These two renew the surfaces of the bound framebuffers, where images have
 * moved. The second also gives them to the driver.
 */
void px_st_follow_attachments(struct gl_context *ctx);
void px_st_image_moved(struct gl_context *ctx);

/* Gives the target of an EGLImage a copy of its own, before it gains levels. */
void px_st_leave_egl_image(struct gl_context *ctx,
                           struct gl_texture_object *texture);

/* The user's memory of an OSMesa context. */
struct px_osmesa_memory {
   unsigned format, type; /* as in GL/osmesa.h; 0 for a buffer's own bytes */
   void *pixels;
   int row_length_px; /* 0 for the width */
   bool y_up;
};

/* The pipe_format to draw in, which is PIPE_FORMAT_NONE if there is none. */
unsigned px_st_osmesa_format(const struct gl_context *ctx, unsigned format,
                             unsigned type);
void px_st_osmesa_reads(struct gl_context *ctx,
                        const struct pipe_resource *buffer);
void px_st_osmesa_store(struct gl_context *ctx, struct pipe_resource *buffer,
                        const struct px_osmesa_memory *memory);

/* In place of gl_nir_link_varyings(). It may give shaders a second form, for
 * pixel calls, which the other takes out of a shader that is to be compiled.
 */
bool px_st_link_varyings(struct gl_context *ctx,
                         struct gl_shader_program *program);
void px_st_keep_linked_form(struct nir_shader *nir);

/* Sends glRasterPos's point; returns false if Mesa's own way will do. */
bool px_st_draw_raster_pos(struct gl_context *ctx,
                           const struct pipe_draw_info *info,
                           const struct pipe_draw_start_count_bias *draw);

/* Each rectangle is x0, y0, x1, y1, as the application gave it. */
void px_st_blit(struct gl_context *ctx, const struct gl_framebuffer *read,
                const struct gl_framebuffer *draw, const int from[4],
                const int to[4], unsigned mask, unsigned filter);

/* Clears under a scissor or a mask; `buffers` has bits of PIPE_CLEAR_COLOR and
 * the like. Returns false if it raised an error.
 */
bool px_st_clear_parts(struct gl_context *ctx, unsigned buffers);

/* The format is a pipe_format, and the levels are those of the texture's
 * resource. Returns false, having done nothing, if the format is compressed.
 */
bool px_st_generate_mipmap(struct gl_context *ctx,
                           const struct gl_texture_object *texture,
                           unsigned target, unsigned format,
                           unsigned base_level, unsigned last_level);

void px_st_accum(struct gl_context *ctx, unsigned operation, float value);
void px_st_clear_accum(struct gl_context *ctx);

/* Colour-index mode. These three may be called on any driver's context. */
bool px_st_in_index_mode(const struct gl_context *ctx);
void px_st_latch_raster_index(struct gl_context *ctx);

/* What the fragment shader depends on, in 13 bits; 0 outside the mode. */
unsigned px_st_index_shader_key(const struct gl_context *ctx);

void px_st_push_raster_index(struct gl_context *ctx);
void px_st_pop_raster_index(struct gl_context *ctx);

/* What glClearIndex keeps of its argument. */
unsigned px_st_clear_index(float index);
void px_st_clear_indices(struct gl_context *ctx);

/* Returns false if Mesa's own answer holds. */
bool px_st_query_index_state(const struct gl_context *ctx, unsigned name,
                             float *value);

/* `color` is the raster colour itself, or that of a vertex. */
void px_st_feed_back_index(struct gl_context *ctx, const float color[4]);

/* Gives the colour that stands for an index; and stores a fragment of it. */
struct nir_def *px_st_emit_vertex_index(struct nir_builder *b,
                                        struct nir_def *index);
void px_st_emit_fragment_index(struct nir_builder *b, struct nir_def *color,
                               unsigned key);

#endif
