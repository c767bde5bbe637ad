/* SPDX-License-Identifier: MIT */

/* A request with its images, in memory that shows any stray access. */

#ifndef PX_TEST_TRIAL_H
#define PX_TEST_TRIAL_H

#include "kernels/tests/unit_test.h"
#include "pipeline/tests/request.h"

/* The last row has no padding, so a guard page can touch either end. */
struct px_test_plane {
   struct px_guarded memory;
   const struct px_layout *layout;
   struct px_storage storage;
   unsigned samples;
   size_t stride_B, size_B;
   uint8_t *before, *kept; /* of the same size as the memory */
   struct px_image image;
};

struct px_trial {
   struct px_request request;
   struct px_test_plane source, target, zs;
   struct px_rect area; /* may be empty */
};

void px_trial_init(struct px_trial *trial);
void px_trial_finish(struct px_trial *trial);

/* Makes random contents for the request. */
void px_trial_fill(struct px_trial *trial);

/* Moves the images against a guard page, and gives them those contents again.
 */
void px_trial_reset(struct px_trial *trial, enum px_guard_side side);

struct px_job px_trial_job(const struct px_trial *trial,
                           const struct px_plan *plan);

/* Returns the fragments that were counted. */
uint64_t px_trial_run(const struct px_trial *trial, const struct px_plan *plan,
                      struct px_rect part);

/* Whether all but the area's pixels of the targets is as it was. */
bool px_trial_stayed_inside(const struct px_trial *trial);

/* The pixel's place in `bytes`, which are one of the plane's copies. */
const uint8_t *px_plane_pixel(const struct px_test_plane *plane,
                              const uint8_t *bytes, int32_t x, int32_t y);

#endif
