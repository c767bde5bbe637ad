/* SPDX-License-Identifier: MIT */

/* The demo's picture, in plain OpenGL. */

#ifndef PX_DEMO_SCENE_H
#define PX_DEMO_SCENE_H

#include <stdint.h>

#define PX_SCENE_WIDTH 960
#define PX_SCENE_HEIGHT 540

/* Makes the images and display lists, in the current context. */
void px_prepare_picture(void);

/* Draws one frame, and reads it back as RGB bytes. */
void px_draw_picture(uint8_t *rgb);

#endif
