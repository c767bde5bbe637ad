/* SPDX-License-Identifier: MIT */

#include "px_png.h"

#include <png.h>
#include <stdio.h>

bool
px_write_png(const char *path, const uint8_t *rgb, int width, int height)
{
   png_image image = {
      .version = PNG_IMAGE_VERSION,
      .width = width,
      .height = height,
      .format = PNG_FORMAT_RGB,
   };

   /* A negative stride says that the rows are stored bottom first. */
   if (png_image_write_to_file(&image, path, 0, rgb, -3 * width, NULL))
      return true;
   fprintf(stderr, "cannot write %s: %s\n", path, image.message);
   return false;
}
