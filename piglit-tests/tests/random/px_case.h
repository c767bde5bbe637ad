/* SPDX-License-Identifier: MIT */

/* One random pixel call, with its state, framebuffers and client memory. */

#ifndef PX_CASE_H
#define PX_CASE_H

#include "px_state.h"
#include "px_target.h"
#include "px_window.h"

/* The windows that a run keeps open, each with a context of its own. */
enum px_window_kind {
   PX_WINDOW_WIDE,
   PX_WINDOW_SQUARE,
   PX_WINDOW_MULTISAMPLED,
   PX_WINDOW_LARGE,
   PX_WINDOW_COUNT,
};

/* The buffers that a call cannot do without. */
enum px_need {
   PX_NEED_COLOR = 1,
   PX_NEED_INTEGER = 2,
   PX_NEED_DEPTH = 4,
   PX_NEED_STENCIL = 8,
   PX_NEED_READABLE = 16, /* single-sampled, or a window */
};

/* How a call reaches GL. None of this may change the result. */
struct px_delivery {
   bool pixel_buffer, robust_read;
   GLenum list_mode;      /* 0 for a direct call */
   size_t lead_B, tail_B; /* of memory around the image */

   /* Makes the call, if it is not one of the four on the framebuffer. */
   void (*issue)(const void *context, size_t image_B, void *pixels);
   const void *context;
};

/* What the rasteriser may still be working on when the call arrives. */
enum px_prelude {
   PX_PRELUDE_NONE,
   PX_PRELUDE_CLEAR,
   PX_PRELUDE_TRIANGLE,
};

struct px_case {
   struct px_ref_call call;
   struct px_ref_state state;
   unsigned groups; /* those that differ from the initial state */
   struct px_delivery delivery;
   enum px_window_kind window;
   /* The first is drawn to, and the last is read from. */
   struct px_target_config targets[2];
   int target_count;
   enum px_prelude prelude;
   bool counted;    /* inside an occlusion query */
   bool distracted; /* with state that only polygons should heed */
   bool shaded;     /* by a fragment program that changes nothing */
   struct px_rng contents;
};

struct px_outcome {
   bool right;
   uint64_t digest;
   struct px_ref_verdict verdict;
};

/* px_random_target.c */

struct px_window_config px_window_of_kind(enum px_window_kind kind,
                                          enum px_platform platform);
void px_window_target(struct px_target_config *config,
                      const struct px_window_config *window);
void px_random_window_buffers(struct px_target_config *config, unsigned needs,
                              struct px_rng *rng);
void px_random_framebuffer_object(struct px_target_config *config,
                                  unsigned needs, bool large,
                                  struct px_rng *rng);
/* A framebuffer object with no image yet. */
void px_init_target(struct px_target_config *config, int width, int height,
                    int samples);
/* An image of the framebuffer's size, now and then a level, layer or face. */
struct px_image_config
px_random_attachment(const struct px_target_config *config,
                     const struct px_named *format, bool is_color,
                     struct px_rng *rng);
/* Deals the colour attachments out to the draw buffers, leaving some out. */
void px_random_buffers(struct px_target_config *config, int count,
                       unsigned needs, struct px_rng *rng);
/* Colour, integer, or else any of depth and stencil; says which it holds. */
const struct px_named *px_random_image_format(unsigned *holds,
                                              struct px_rng *rng);

/* px_random_call.c */

GLenum px_random_color_format(bool integer, struct px_rng *rng);
GLenum px_random_type(GLenum format, struct px_rng *rng);

/* Chooses the command, format and type. Returns what the call needs of the
 * framebuffer that it reads, or else of the one that it draws to.
 */
unsigned px_random_command(struct px_ref_call *call, struct px_rng *rng);
/* Chooses the rectangle, the raster position and the row length. */
void px_random_placement(struct px_ref_call *call, struct px_ref_state *state,
                         const struct px_target_config *draw,
                         const struct px_target_config *read,
                         struct px_rng *rng);
void px_random_row_length(const struct px_ref_call *call,
                          struct px_ref_store *store, struct px_rng *rng);
struct px_delivery px_random_delivery(const struct px_ref_call *call,
                                      struct px_rng *rng);
void px_random_image(const struct px_ref_call *call, bool swap_bytes,
                     uint8_t *bytes, size_t size_B, struct px_rng *rng);

/* px_deliver.c */

/* Makes the call on random memory, which ends at an unmapped page and is
 * overwritten as soon as GL may no longer look at it. The copies returned last
 * until the next call.
 */
struct px_ref_memory px_deliver(const struct px_ref_call *call,
                                const struct px_ref_store *store,
                                const struct px_delivery *delivery,
                                struct px_rng *rng);
/* These three describe a fault in the verdict. */
bool px_memory_is_unchanged(const struct px_ref_memory *memory,
                            struct px_ref_verdict *verdict);
bool px_count_is_right(uint64_t samples_passed, struct px_ref_verdict *verdict);
bool px_no_gl_error(struct px_ref_verdict *verdict);

/* px_case.c */

void px_case_generate(struct px_case *c, enum px_platform platform,
                      struct px_rng rng);
/* A case for the fallback: llvmpipe's own fragment operations are not exact,
 * and are kept out of it.
 */
void px_case_generate_shaded(struct px_case *c, enum px_platform platform,
                             struct px_rng rng);
void px_case_print(const struct px_case *c);
void px_target_config_print(const char *label,
                            const struct px_target_config *target);
void px_call_print(const struct px_ref_call *call,
                   const struct px_delivery *delivery);

/* px_case_run.c and px_sequence.c. The right window must be current. */

/* Without a tolerance, the result is only digested. */
struct px_outcome px_case_run(const struct px_case *c,
                              const enum px_ref_tolerance *tolerance);

#define PX_SEQUENCE_WINDOW PX_WINDOW_SQUARE

struct px_sequence_options {
   enum px_platform platform;
   bool isolated; /* finish, and set all state afresh, before each pixel call */
   bool verbose;
};

struct px_outcome px_sequence_run(const struct px_sequence_options *options,
                                  struct px_rng rng);

#endif
