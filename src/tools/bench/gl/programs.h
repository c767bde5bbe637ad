/* SPDX-License-Identifier: MIT */

/* GLSL programs. */

#ifndef PX_BENCH_PROGRAMS_H
#define PX_BENCH_PROGRAMS_H

#include "workloads/layouts.h"

/* Links a program and uses it. With no vertex shader, vertices are left to
 * fixed function. One that does not link raises a GL error.
 */
GLuint px_use_program(const char *vertex_source, const char *fragment_source);

#endif
