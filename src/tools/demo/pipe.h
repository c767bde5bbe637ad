/* SPDX-License-Identifier: MIT */

/* The demo's geometry: a pipe tied in a trefoil knot. */

#ifndef PX_DEMO_PIPE_H
#define PX_DEMO_PIPE_H

/* Compiles a display list of shaded triangles around the origin, within
 * `radius_px` of it.
 */
unsigned px_pipe_list(float radius_px);

#endif
