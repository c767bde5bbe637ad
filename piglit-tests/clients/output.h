/* SPDX-License-Identifier: MIT */

/* How a client leaves its pictures, in the current folder. */

#ifndef PX_CLIENT_OUTPUT_H
#define PX_CLIENT_OUTPUT_H

#include <stdbool.h>
#include <stdio.h>

/* Writes bytes as they are. Prints why and returns false if it cannot. */
static inline bool
px_write_bytes(const char *path, const void *data, size_t size_B)
{
   FILE *file = fopen(path, "wb");
   bool written = file && fwrite(data, 1, size_B, file) == size_B;

   if (file && fclose(file))
      written = false;
   if (!written)
      perror(path);
   return written;
}

#endif
