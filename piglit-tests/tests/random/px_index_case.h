/* SPDX-License-Identifier: MIT */

/* One random call in colour-index mode, on an OSMesa window. */

#ifndef PX_INDEX_CASE_H
#define PX_INDEX_CASE_H

#include "px_case.h"

#define PX_INDEX_WIDTH 141
#define PX_INDEX_HEIGHT 9

struct px_index_case {
   struct px_ref_call call;
   struct px_ref_state state;
   unsigned groups;
   struct px_delivery delivery;

   /* A clear, and a rectangle of primitives, are judged as the solid bitmap
    * that has the same pixels.
    */
   enum {
      PX_AS_CALLED,
      PX_AS_CLEAR,
      PX_AS_POINTS,
      PX_AS_LINES,
      PX_AS_POLYGON,
   } form;
   bool draws_to_none, after_a_triangle;
   struct px_rng contents;
};

/* px_index_case.c */
void px_index_case_generate(struct px_index_case *c, struct px_rng rng);
void px_index_case_print(const struct px_index_case *c);

/* px_index_run.c. Without a tolerance, the result is only digested. */
struct px_outcome px_index_case_run(const struct px_index_case *c,
                                    const struct px_window *window,
                                    const enum px_ref_tolerance *tolerance);

#endif
