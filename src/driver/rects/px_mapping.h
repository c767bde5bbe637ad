/* SPDX-License-Identifier: MIT */

/* Which texels the pixels of a rectangle show. */

#ifndef PX_MAPPING_H
#define PX_MAPPING_H

#include "driver/rects/px_formula.h"

#define PX_MAX_SPANS 32

/* Columns or rows that show one copy of the image, with its edges repeated. */
struct px_span {
   int32_t first, end;
   struct px_axis axis;
};

/* The pixels where a span of columns meets a span of rows are the pipeline's.
 * Those between the spans are left to llvmpipe.
 */
struct px_mapping {
   enum px_zooming zooming;

   /* Even where every centre is a texel's, llvmpipe's weights may be a little
    * off.
    */
   bool may_filter;
   struct px_spans {
      unsigned count;
      struct px_span spans[PX_MAX_SPANS];
   } x, y;
};

/* A formula with no lookup is given one span each way. */
enum px_refusal px_find_mapping(const struct px_host *host,
                                const struct px_geometry *geometry,
                                const struct px_formula *formula,
                                struct px_mapping *mapping);

#endif
