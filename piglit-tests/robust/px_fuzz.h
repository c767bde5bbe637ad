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

#endif
