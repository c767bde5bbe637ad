/* SPDX-License-Identifier: MIT */

/* The demo's images, computed from formulas. Rows are stored bottom first. */

#ifndef PX_DEMO_ART_H
#define PX_DEMO_ART_H

#include <stdint.h>

#include "px_font.h"

#define PX_LANDSCAPE_WIDTH 320
#define PX_LANDSCAPE_HEIGHT 78
#define PX_SUN_X 208
#define PX_PLANET_WIDTH 36
#define PX_PLANET_HEIGHT 22
#define PX_FRACTAL_WIDTH 172
#define PX_FRACTAL_HEIGHT 144
#define PX_PALETTE_SIZE 256
#define PX_TITLE "pixelpipe"
#define PX_TITLE_WIDTH (((int)sizeof(PX_TITLE) - 1) * PX_GLYPH_WIDTH)

struct px_art {
   uint8_t landscape[PX_LANDSCAPE_HEIGHT][PX_LANDSCAPE_WIDTH][3];
   uint8_t planet[PX_PLANET_HEIGHT][PX_PLANET_WIDTH][4];
   uint8_t title[PX_GLYPH_HEIGHT][PX_TITLE_WIDTH][4];
   uint8_t fractal[PX_FRACTAL_HEIGHT][PX_FRACTAL_WIDTH]; /* colour indices */
   float palette[3][PX_PALETTE_SIZE];
};

void px_make_art(struct px_art *art);

#endif
