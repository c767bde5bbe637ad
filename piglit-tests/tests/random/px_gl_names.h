/* SPDX-License-Identifier: MIT */

#ifndef PX_GL_NAMES_H
#define PX_GL_NAMES_H

#include "px_ref.h"

struct px_named {
   GLenum value;
   const char *name;
};

#define PX_NAMED(name)                                                         \
   {                                                                           \
      GL_##name, #name                                                         \
   }

/* The name of an enum without its GL_, for the enums that a case can hold. */
const char *px_gl_name(GLenum value);

#endif
