/* SPDX-License-Identifier: MIT */

#include "art.h"

#include <math.h>
#include <stdbool.h>

/* Stars keep clear of the lettering. */
#define TITLE_END_X 164

/* Colours are 0xRRGGBB. A ramp is some of them, evenly spaced. */
struct ramp {
   int count;
   uint32_t colors[7];
};

static const struct ramp dusk = {
   7, {0xffb35c, 0xf2686b, 0xa83f83, 0x5a2d82, 0x2c2264, 0x191a48, 0x101233}};
static const struct ramp sun = {3, {0xff7d5c, 0xffc861, 0xfff6c4}};
static const struct ramp sea = {4, {0x17275f, 0x1f78b4, 0x3fd0c9, 0xd9fff0}};
static const struct ramp lettering = {3, {0xffb35c, 0xfff0d0, 0xffffff}};
static const struct ramp embers = {
   7, {0x141536, 0x46287a, 0xc2457f, 0xff9a56, 0xfff0b8, 0x3fd0c9, 0x17275f}};

static float
ramp_channel(const struct ramp *ramp, float position, int channel)
{
   const float place = fminf(fmaxf(position, 0), 0.9999f) * (ramp->count - 1);
   const int below = (int)place, shift = 16 - 8 * channel;
   const float from = ramp->colors[below] >> shift & 0xff;
   const float to = ramp->colors[below + 1] >> shift & 0xff;

   return from + (to - from) * (place - below);
}

static void
paint(uint8_t *pixel, const struct ramp *ramp, float position)
{
   for (int channel = 0; channel < 3; channel++)
      pixel[channel] = lroundf(ramp_channel(ramp, position, channel));
}

/* Rounds to one of a few levels, with a chequered band between each two. */
static float
banded(float value, int levels, int x, int y)
{
   return floorf(value * levels + ((x + y) % 2 ? 0.35f : 0.65f)) / levels;
}

/* A repeatable value in [0, 1) for each pair of integers. */
static float
hash(uint32_t x, uint32_t y)
{
   uint32_t bits = x * 0x2c1b3c6d + y * 0x297a2d39 + 0x1234567;

   bits = (bits ^ bits >> 15) * 0x2c1b3c6d;
   bits = (bits ^ bits >> 13) * 0x297a2d39;
   return (bits >> 8) * 0x1p-24f;
}

/* A skyline in [0, 1): straight slopes between random heights, in octaves. */
static float
skyline(float x, int seed)
{
   float height = 0;

   for (int octave = 0; octave < 3; octave++) {
      const float place = x * (1 << octave);
      const float from = hash((int)place, seed + octave);
      const float to = hash((int)place + 1, seed + octave);

      height += (from + (to - from) * (place - floorf(place))) / (2 << octave);
   }
   return height;
}

static void
paint_landscape(uint8_t *pixel, int x, int y)
{
   static const struct {
      float height_px, wavelength_px;
      struct ramp ramp;
   } ranges[] = {
      {30, 26, {2, {0xc2517f, 0x7a3585}}},
      {19, 19, {2, {0x63307f, 0x432673}}},
      {9, 13, {2, {0x1d1a4a, 0x261d58}}},
   };
   const float from_sun = hypotf(x - PX_SUN_X, y - 24);
   const float aside = fabsf((float)x - PX_SUN_X);
   const float height = (y + 0.11f * aside) / PX_LANDSCAPE_HEIGHT;

   paint(pixel, &dusk, banded(height - 0.05f, 18, x, y));
   if (height > 0.62f && x > TITLE_END_X && hash(x, y) > 0.988f)
      paint(pixel, &(struct ramp){2, {0x4a4890, 0xe8e4ff}}, hash(y, x));
   if (from_sun < 17.5f)
      paint(pixel, &sun, banded((y - 6) / 34.0f, 7, x, y));

   /* The mountains part to let the sun through. */
   const float valley = 0.45f + 0.75f * fminf(aside / 80, 1);
   for (int i = 0; i < 3; i++) {
      const float top = ranges[i].height_px * valley *
                        skyline(x / ranges[i].wavelength_px, 10 * i + 3);
      if (y < top) {
         paint(pixel, &ranges[i].ramp,
               banded(y / ranges[i].height_px + aside / 250, 5, x, y));
      }
   }
}

static void
paint_planet(uint8_t *pixel, int x, int y)
{
   const float u = x + 0.5f - PX_PLANET_WIDTH / 2.0f;
   const float v = y + 0.5f - PX_PLANET_HEIGHT / 2.0f;
   const float along = 0.95f * u + 0.31f * v, across = 0.95f * v - 0.31f * u;
   const float ring = hypotf(along, 3.4f * across);
   const float bulge = 1 - (u * u + v * v) / 95;
   const bool on_ring = ring > 12.5f && ring < 18;

   if (bulge > 0) {
      const float light = 0.6f * sqrtf(bulge) + (v - u) / 28;
      paint(pixel, &sea, banded(0.15f + light + 0.09f * sinf(across), 6, x, y));
      pixel[3] = 255;
   }
   if (on_ring && (bulge <= 0 || across < 0)) {
      paint(pixel, &sun, ring < 15 ? 0.9f : 0.4f);
      pixel[3] = 255;
   }
}

/* Strokes are doubled sideways, which makes the font bold. */
static void
paint_title(uint8_t *pixel, int x, int y)
{
   const unsigned row = px_glyph(PX_TITLE[x / PX_GLYPH_WIDTH])[y];

   paint(pixel, &lettering, (y - 1) / 9.0f);
   pixel[3] = (row | row >> 1) << x % PX_GLYPH_WIDTH & 0x80 ? 255 : 0;
}

/* How long z stays near the origin under z * z + c: a Julia set. How far it
 * overshoots gives the fraction of a step, which smooths the bands away.
 */
static uint8_t
escape_time(int x, int y)
{
   float re = (y - PX_FRACTAL_HEIGHT / 2.0f + 0.5f) / 76;
   float im = (x - PX_FRACTAL_WIDTH / 2.0f + 0.5f) / 76;

   for (int steps = 0; steps < 100; steps++) {
      const float square = re * re + im * im;
      if (square > 256)
         return fminf(3.4f * (steps + 1 - log2f(log2f(square))), 255);

      const float next_re = re * re - im * im + 0.285f;
      im = 2 * re * im + 0.01f;
      re = next_re;
   }
   return PX_PALETTE_SIZE - 1;
}

void
px_make_art(struct px_art *art)
{
   for (int y = 0; y < PX_LANDSCAPE_HEIGHT; y++) {
      for (int x = 0; x < PX_LANDSCAPE_WIDTH; x++)
         paint_landscape(art->landscape[y][x], x, y);
   }
   for (int y = 0; y < PX_PLANET_HEIGHT; y++) {
      for (int x = 0; x < PX_PLANET_WIDTH; x++)
         paint_planet(art->planet[y][x], x, y);
   }
   for (int y = 0; y < PX_GLYPH_HEIGHT; y++) {
      for (int x = 0; x < PX_TITLE_WIDTH; x++)
         paint_title(art->title[y][x], x, y);
   }
   for (int y = 0; y < PX_FRACTAL_HEIGHT; y++) {
      for (int x = 0; x < PX_FRACTAL_WIDTH; x++)
         art->fractal[y][x] = escape_time(x, y);
   }
   for (int i = 0; i < PX_PALETTE_SIZE; i++) {
      for (int channel = 0; channel < 3; channel++) {
         art->palette[channel][i] =
            ramp_channel(&embers, (i - 10) / 245.0f, channel) / 255;
      }
   }
}
