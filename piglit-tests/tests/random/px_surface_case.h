/* SPDX-License-Identifier: MIT */

/* One random blit, clear, mipmap generation or series of accumulations. */

#ifndef PX_SURFACE_CASE_H
#define PX_SURFACE_CASE_H

#include "px_ref_surfaces.h"
#include "px_texture_case.h"

#define PX_ACCUM_STEPS 6

struct px_blit_case {
   struct px_ref_blit call;
   bool overlaps; /* its own source, so that the result is undefined */
};

enum px_clear_form {
   PX_CLEAR_ALL,     /* glClear */
   PX_CLEAR_BUFFER,  /* glClearBuffer */
   PX_CLEAR_TEXTURE, /* glClearTexImage, on the target's only image */
};

struct px_clear_case {
   struct px_ref_clear call;
   enum px_clear_form form;
   int box[4];       /* of the texture: x, y, width and height */
   bool has_no_data; /* which means zeros */
};

struct px_mipmap_case {
   struct px_texture_config texture; /* at level 0, even if it lacks that */
   int base_level, max_level;
   int level_count; /* that it has at first, from level 0; 0 for the base alone
                     */
   bool skips_decode;
   bool automatic; /* by an upload under GENERATE_MIPMAP */
};

struct px_accum_case {
   int count;
   struct px_accum_step {
      struct px_ref_accum call;
      bool scissored, encodes; /* whether the case's state for these holds */
   } steps[PX_ACCUM_STEPS];
};

struct px_surface_case {
   const struct px_surface_kind *kind;
   enum px_platform platform;
   enum px_window_kind window;
   /* The first is drawn to, and the last is read from. */
   struct px_target_config targets[2];
   int target_count;
   struct px_ref_state state;
   unsigned groups;
   /* What the rasteriser may still be working on, and in which target. */
   bool after_clear, after_triangle;
   int busy_target;
   bool by_name, listed, counted;
   struct px_rng contents;
   union {
      struct px_blit_case blit;
      struct px_clear_case clear;
      struct px_mipmap_case mipmap;
      struct px_accum_case accum;
   };
};

struct px_surface_run {
   const struct px_surface_case *c;
   const enum px_ref_tolerance *tolerance; /* NULL to judge nothing */
   struct px_target targets[2];
   GLuint query;
   struct px_outcome outcome; /* right unless a fault is described */
};

struct px_surface_kind {
   /* Chooses the targets, if any, and the call. */
   void (*generate)(struct px_surface_case *c, struct px_rng *rng);
   void (*print)(const struct px_surface_case *c);
   /* Makes the call on targets that have their contents, and judges it. */
   void (*perform)(struct px_surface_run *run);
};

extern const struct px_surface_kind px_blits, px_clears, px_mipmaps, px_accums;

/* px_surface_case.c */

/* Without a kind, any that the platform has. Accumulation needs GLX. */
void px_surface_case_generate(struct px_surface_case *c,
                              const struct px_surface_kind *kind,
                              enum px_platform platform, struct px_rng rng);
void px_surface_case_print(const struct px_surface_case *c);
/* The case's window must be current. */
struct px_outcome px_surface_case_run(const struct px_surface_case *c,
                                      const enum px_ref_tolerance *tolerance);

/* Leaves the case's clear and triangle pending in the draw framebuffer. */
void px_keep_busy(const struct px_surface_case *c, int width, int height);
/* A call goes between these two, which set and reset bindings and state. */
void px_begin_call(struct px_surface_run *run,
                   const struct px_ref_state *state);
void px_end_call(struct px_surface_run *run);
/* Observes and digests the targets, and checks what the reference does not.
 * Returns whether there is anything left to judge.
 */
bool px_observe_targets(struct px_surface_run *run);
struct px_ref_trial px_trial_of(const struct px_surface_run *run);

/* px_random_surface.c */

struct px_surface_wish {
   int size[2], samples;
   unsigned needs;                         /* enum px_need */
   const struct px_target_config *partner; /* of a blit, or NULL */
   bool layered;
   bool uneven; /* attachments may differ in size */
   bool single; /* one image, wholly attached and not flipped */
};

/* Mostly small, now and then wider than a chunk or of several tiles. */
void px_random_surface_size(int size[2], struct px_rng *rng);
void px_random_surface(struct px_target_config *config,
                       const struct px_surface_wish *wish, struct px_rng *rng);
/* Chooses the case's window, and describes it in `config`. */
void px_random_surface_window(struct px_surface_case *c,
                              struct px_target_config *config, int samples,
                              struct px_rng *rng);
bool px_holds_integers(const struct px_named *format);
bool px_holds_signed_integers(const struct px_named *format);

#endif
