/* SPDX-License-Identifier: MIT */

#include "libraries.h"

#include <string.h>

const struct px_library *const px_libraries[] = {
#ifdef PX_HAVE_LIBYUV
   &px_libyuv,
#endif
#ifdef PX_HAVE_PIXMAN
   &px_pixman,
#endif
   &px_memcpy,
   NULL,
};

const struct px_library *
px_library(const char *name)
{
   const struct px_library *const *library = px_libraries;

   while (*library && strcmp((*library)->name, name) != 0)
      library++;
   return *library;
}
