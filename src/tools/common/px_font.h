/* SPDX-License-Identifier: MIT */

/* An 8x13 bitmap font for ASCII. Drawing needs an unpack alignment of 1. */

#ifndef PX_FONT_H
#define PX_FONT_H

#include <stdbool.h>
#include <stdint.h>

#define PX_GLYPH_WIDTH 8
#define PX_GLYPH_HEIGHT 13
#define PX_GLYPH_DESCENT 3
#define PX_FONT_FIRST 32
#define PX_FONT_END 128

/* One byte a row, bottom row first, as glBitmap takes it. A character that the
 * font lacks is a solid box.
 */
const uint8_t *px_glyph(char character);

/* One glBitmap on the baseline, which advances the raster position. */
void px_draw_glyph(char character);

/* Compiles a display list for each glyph. Returns the base for glListBase. */
unsigned px_font_lists(void);

#endif
