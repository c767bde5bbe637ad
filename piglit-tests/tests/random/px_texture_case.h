/* SPDX-License-Identifier: MIT */

/* One random call on a texture image or the polygon stipple. */

#ifndef PX_TEXTURE_CASE_H
#define PX_TEXTURE_CASE_H

#include "px_case.h"

struct px_texture_config {
   const struct px_named *format;
   unsigned holds; /* enum px_need */
   GLenum target;
   int level;
   int size[3]; /* of that level; a cube map has a depth of 6 */
   bool immutable;
};

struct px_texture_case {
   struct px_ref_call call;
   struct px_ref_state state;
   unsigned groups;
   struct px_delivery delivery;
   struct px_texture_config texture;
   bool by_name; /* through a direct-state form */
   bool whole;   /* the box is the whole image */
   enum px_window_kind window;
   struct px_target_config source; /* of a copy */
   struct px_rng contents;
};

/* px_texture_case.c */

void px_texture_case_generate(struct px_texture_case *c,
                              enum px_platform platform, struct px_rng rng);
void px_texture_case_print(const struct px_texture_case *c);

/* One of the colour formats that the framebuffers' lists lack. */
const struct px_named *px_random_unrendered_format(struct px_rng *rng);

/* How many coordinates name a texel. A cube map has three only by name. */
int px_texture_dimensions(GLenum target, bool by_name);

/* px_texture_calls.c */

/* Makes a complete texture of undefined contents, and binds it. */
GLuint px_create_texture(const struct px_texture_config *t);

/* Gives the bound texture's level an image of undefined contents. */
void px_specify_level(const struct px_texture_config *t);

/* Makes the call on the bound texture. `context` is the case. */
void px_issue_texture_call(const void *context, size_t image_B, void *pixels);

/* px_texture_run.c. Without a tolerance, the result is only digested. */
struct px_outcome px_texture_case_run(const struct px_texture_case *c,
                                      const enum px_ref_tolerance *tolerance);

#endif
