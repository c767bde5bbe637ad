/* SPDX-License-Identifier: MIT */

/* A planned rectangle, which runs as one piece of work for each pair of spans.
 */

#ifndef PX_PIECES_H
#define PX_PIECES_H

#include "driver/rects/px_mapping.h"
#include "driver/schedule/px_work.h"

/* The work is complete but for its placement and its area. Any source is a
 * bound texture. Returns false, having drawn nothing, if memory ran out.
 */
bool px_submit_pieces(struct px_host *host, const struct px_geometry *geometry,
                      const struct px_mapping *mapping,
                      const struct px_work *work);

#endif
