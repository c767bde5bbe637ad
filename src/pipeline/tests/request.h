/* SPDX-License-Identifier: MIT */

/* Turns any bytes into a valid request to the pipeline: a key, and what a job
 * needs besides memory. Random tests and the fuzzer both get theirs here.
 */

#ifndef PX_TEST_REQUEST_H
#define PX_TEST_REQUEST_H

#include "pipeline/run/px_run.h"
#include "pipeline/tests/layouts.h"

/* No request takes more; missing bytes count as zero, the plainest choice. */
#define PX_REQUEST_B 256

/* Wider than a strip of a zoomed job, and than a piece of a copy in place. */
#define PX_MAX_TEST_WIDTH_PX 4400
#define PX_MAX_TEST_AREA_PX (3 * PX_MAX_TEST_WIDTH_PX)

/* A request's first byte is its call, and the next two its client layout. */
enum px_call {
   PX_CALL_DRAW,
   PX_CALL_READ,
   PX_CALL_COPY,
   PX_CALL_BITMAP,
   PX_CALL_COUNT,
};

/* How an image lies in memory. */
struct px_storage {
   int32_t width_px, height_px;
   uint8_t padding_px; /* after each row */
   uint8_t first_bit;
   bool lsb_first, top_first;
};

struct px_request {
   enum px_call call;
   const struct px_client_layout *client; /* of a draw or a read */
   struct px_key key;
   struct px_storage source, target; /* zs is stored as the target is */
   struct px_placement placement;
   struct px_rect scissor;
   struct px_raster raster;
   struct px_shading shading;
   unsigned map_sizes[4];
   float map_entries[4][PX_MAX_MAP_SIZE];
};

/* Seeds the random numbers too, so the bytes also settle the pixels. */
void px_request_from_bytes(struct px_request *request, const uint8_t *bytes,
                           size_t size_B);

struct px_plan *px_request_plan(const struct px_request *request,
                                enum px_tier tier, bool simplify);

#endif
