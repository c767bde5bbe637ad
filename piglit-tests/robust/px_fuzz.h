/* SPDX-License-Identifier: MIT */

#ifndef PX_FUZZ_H
#define PX_FUZZ_H

#include "pipeline/tests/trial.h"
#include "px_ref.h"

/* The GL call and state that a request stands for. `client` is the plane in
 * client memory, if the call has one.
 */
void px_describe_call(const struct px_request *request,
                      const struct px_test_plane *client,
                      struct px_ref_call *call, struct px_ref_state *state);

/* px_fuzz_surface.c. These turn a copy's request into a linear blit's or a
 * mipmap's, and into a clear's.
 */
void px_make_filtered(struct px_request *request, unsigned choice);
void px_make_constant(struct px_request *request);

bool px_judge_filtered(const struct px_trial *trial,
                       const struct px_ref_surface *source,
                       const struct px_ref_surface *target,
                       struct px_ref_verdict *verdict);
bool px_judge_constant(const struct px_trial *trial,
                       struct px_ref_verdict *verdict);

#endif
