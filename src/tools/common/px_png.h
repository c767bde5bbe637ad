/* SPDX-License-Identifier: MIT */

#ifndef PX_PNG_H
#define PX_PNG_H

#include <stdbool.h>
#include <stdint.h>

/* Writes gap-free RGB bytes, bottom row first, as glReadPixels gives them.
 * Prints why and returns false if it cannot.
 */
bool px_write_png(const char *path, const uint8_t *rgb, int width, int height);

#endif
