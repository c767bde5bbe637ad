/* SPDX-License-Identifier: MIT */

/* The layouts that the pipeline meets, written down without GL or Gallium. */

#ifndef PX_TEST_LAYOUTS_H
#define PX_TEST_LAYOUTS_H

#include "pixelpipe/layout.h"

/* A format and type of GL, named without their GL_. */
struct px_client_layout {
   const char *format, *type;
   bool is_integer; /* the format is the one that ends in _INTEGER */
   uint8_t unit_B;  /* of byte swapping */
   struct px_layout layout;
};

enum px_surface_class {
   PX_SURFACE_COLOR,
   PX_SURFACE_INTEGER,
   PX_SURFACE_DEPTH,
   PX_SURFACE_STENCIL,
   PX_SURFACE_DEPTH_STENCIL,
};

/* Fields from the lowest bit, as in "B5G6R5" or "Z24S8". N is a colour index,
 * and X is unused.
 */
struct px_layout px_parse_layout(const char *text, enum px_kind kind);

/* Every pair of a format and a type that GL allows. */
size_t px_client_layout_count(void);
const struct px_client_layout *px_client_layout(size_t number);

/* Any number gives one. */
struct px_layout px_surface_layout(enum px_surface_class class,
                                   unsigned number);

uint32_t px_load_field(const struct px_layout *layout, const uint8_t *pixel,
                       const struct px_field *field);

#endif
