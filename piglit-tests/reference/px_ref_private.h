/* SPDX-License-Identifier: MIT */

/* The stages of the model, in the order that a pixel meets them. */

#ifndef PX_REF_PRIVATE_H
#define PX_REF_PRIVATE_H

#include "px_ref_value.h"

#define PX_REF_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* What the specification calls a group: the elements of one pixel. */
struct px_ref_group {
   struct px_ref_value color[4], depth;
   uint32_t index; /* of stencil or colour; a fragment has it in color[0] */
};

static inline bool
px_ref_is_integer(enum px_ref_kind kind)
{
   return kind == PX_REF_UINT || kind == PX_REF_SINT;
}

static inline int
px_ref_slice_count(const struct px_ref_call *call)
{
   return call->depth ? call->depth : 1;
}

/* px_ref_client.c */

/* One component of a client pixel. */
struct px_ref_field {
   char meaning; /* R, G, B, A, Luminance, Depth, or Index of either sort */
   enum px_ref_kind kind;
   int element, shift, bits;
};

struct px_ref_layout {
   GLenum type;
   int field_count;
   struct px_ref_field fields[4];
   size_t element_B, pixel_bits, stride_B;
   const struct px_ref_store *store;
};

bool px_ref_layout_init(struct px_ref_layout *layout,
                        const struct px_ref_store *store,
                        const struct px_ref_call *call);
/* The row of the client's memory, short of SKIP_ROWS, that a slice starts at.
 */
int px_ref_first_row(const struct px_ref_store *store,
                     const struct px_ref_call *call, int slice);
/* Bits from the call's pointer to the start of a pixel. */
size_t px_ref_pixel_address(const struct px_ref_layout *layout, int column,
                            int row);
uint8_t px_ref_bitmap_mask(const struct px_ref_layout *layout, size_t address);
double px_ref_load_field(const struct px_ref_layout *layout,
                         const uint8_t *image, size_t address, int field);
struct px_ref_group px_ref_unpack(const struct px_ref_layout *layout,
                                  const uint8_t *image, int column, int row);

/* px_ref_transfer.c */

static inline size_t
px_ref_sample_index(const struct px_ref_surface *surface, int x, int y,
                    int sample)
{
   return (((size_t)y * surface->width + x) * surface->samples + sample) *
          surface->channels;
}

/* These read a pixel as it was before the call. */
uint32_t px_ref_fetch_index(const struct px_ref_surface *surface, int x, int y);
void px_ref_fetch_color(const struct px_ref_surface *surface, int x, int y,
                        struct px_ref_value color[4]);
void px_ref_fetch_linear_color(const struct px_ref_surface *surface, int x,
                               int y, struct px_ref_value color[4]);
void px_ref_fetch_depth_stencil(const struct px_ref_framebuffer *framebuffer,
                                int x, int y, struct px_ref_group *group);

void px_ref_transfer_color(const struct px_ref_transfer *transfer, double error,
                           struct px_ref_value color[4]);
void px_ref_look_up_index(const struct px_ref_transfer *transfer,
                          struct px_ref_group *group);
/* For a colour index that stays one. */
void px_ref_transfer_index(const struct px_ref_transfer *transfer,
                           struct px_ref_group *group);
/* depth_kind and depth_bits are those of the destination. */
void px_ref_transfer_depth_stencil(const struct px_ref_transfer *transfer,
                                   enum px_ref_kind depth_kind, int depth_bits,
                                   struct px_ref_group *group);

/* px_ref_texture.c */

void px_ref_sample(const struct px_ref_texture *texture,
                   const float texcoord[4], struct px_ref_value texel[4]);

/* px_ref_shade.c */

/* What all fragments of a call have in common. */
struct px_ref_shading {
   const struct px_ref_state *state;
   bool clamp;
   struct px_ref_value texels[PX_REF_TEXTURE_UNITS][4], fog_factor;
};

void px_ref_shading_init(struct px_ref_shading *shading,
                         const struct px_ref_trial *trial);
void px_ref_shade(const struct px_ref_shading *shading,
                  struct px_ref_value color[4]);

/* px_ref_blend.c */

bool px_ref_is_unorm8(const struct px_ref_format *format);
/* Whether a channel of a draw buffer may become `after` once a fragment of this
 * colour has passed. `expected` gets bounds on what it may become.
 */
bool px_ref_color_is_right(const struct px_ref_trial *trial, int buffer,
                           const struct px_ref_value color[4],
                           const double before[4], int channel, double after,
                           struct px_ref_value *expected);
/* What an index buffer holds once a fragment has passed. */
double px_ref_written_index(const struct px_ref_state *state, double index,
                            double before);

/* px_ref_fragment.c */

enum px_ref_path {
   PX_REF_PATH_NOTHING,
   PX_REF_PATH_FRAGMENT,
   PX_REF_PATH_STENCIL,       /* written directly */
   PX_REF_PATH_DEPTH_STENCIL, /* likewise */
};

bool px_ref_judge_pixel(const struct px_ref_trial *trial, int x, int y,
                        enum px_ref_path path, const struct px_ref_group *group,
                        struct px_ref_verdict *verdict);

/* px_ref_draw.c, px_ref_read.c and px_ref_store.c */

bool px_ref_judge_drawing(const struct px_ref_trial *trial,
                          struct px_ref_verdict *verdict);
bool px_ref_judge_read(const struct px_ref_trial *trial,
                       struct px_ref_verdict *verdict);
bool px_ref_judge_store(const struct px_ref_trial *trial,
                        struct px_ref_verdict *verdict);

#endif
