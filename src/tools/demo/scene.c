/* SPDX-License-Identifier: MIT */

#include "scene.h"

#include <GL/gl.h>
#include <math.h>
#include <string.h>

#include "art.h"
#include "pipe.h"

#define LANDSCAPE_ZOOM 3
#define HORIZON_Y (PX_SCENE_HEIGHT - LANDSCAPE_ZOOM * PX_LANDSCAPE_HEIGHT)
#define SHORE_Y 222
#define RIPPLE_PX 3
#define STRIP_PX 5
#define SWELL_PX 14

#define CARD_WIDTH PX_FRACTAL_WIDTH
#define CARD_HEIGHT PX_FRACTAL_HEIGHT
#define CARD_GAP 15
#define CARD_Y 58
#define MARGIN 20

static const uint8_t cream[] = {255, 240, 208}, amber[] = {255, 179, 92},
                     aqua[] = {63, 208, 201}, lilac[] = {160, 158, 208};

static struct px_art art;
static GLuint pipe_list;

/* The raster position takes its colour when it is set. */
static void
move_pen(int x, int y, const uint8_t color[3])
{
   glColor3ubv(color);
   glWindowPos2i(x, y);
}

static void
print(int x, int y, const uint8_t color[3], const char *text)
{
   move_pen(x, y, color);
   glCallLists((GLsizei)strlen(text), GL_UNSIGNED_BYTE, text);
}

static void
place(int x, int y, float zoom_x, float zoom_y)
{
   glWindowPos2i(x, y);
   glPixelZoom(zoom_x, zoom_y);
}

/* Multiplies red, green and blue by the first three and adds the rest. */
static void
tint(const float factors[6])
{
   static const GLenum names[] = {GL_RED_SCALE, GL_GREEN_SCALE, GL_BLUE_SCALE,
                                  GL_RED_BIAS,  GL_GREEN_BIAS,  GL_BLUE_BIAS};

   for (int i = 0; i < 6; i++)
      glPixelTransferf(names[i], factors[i]);
}

static const float untinted[6] = {1, 1, 1};

static void
draw_cut_out(int width, int height, const void *rgba)
{
   glEnable(GL_BLEND);
   glDrawPixels(width, height, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
   glDisable(GL_BLEND);
}

static void
draw_planet(int x, int y, float zoom_x, float zoom_y)
{
   place(x, y, zoom_x, zoom_y);
   draw_cut_out(PX_PLANET_WIDTH, PX_PLANET_HEIGHT, art.planet);
}

static void
draw_sky(void)
{
   place(0, HORIZON_Y, LANDSCAPE_ZOOM, LANDSCAPE_ZOOM);
   glDrawPixels(PX_LANDSCAPE_WIDTH, PX_LANDSCAPE_HEIGHT, GL_RGB,
                GL_UNSIGNED_BYTE, art.landscape);

   glPushMatrix();
   glTranslatef(826, HORIZON_Y + 112, 0);
   glEnable(GL_DEPTH_TEST);
   glCallList(pipe_list);
   glDisable(GL_DEPTH_TEST);
   glPopMatrix();
}

/* Strips of the sky, each turned over, squashed, darkened and pushed aside.
 * They are stretched by the room that the pushing needs.
 */
static void
draw_lake(void)
{
   const int width = PX_SCENE_WIDTH - 2 * SWELL_PX;

   for (int depth = 0; depth < HORIZON_Y - SHORE_Y; depth += RIPPLE_PX) {
      const float near = (float)depth / (HORIZON_Y - SHORE_Y);
      const float fade = 1 - near * near * near;
      const int shift = lroundf(sinf(0.7f * depth) * near * SWELL_PX);

      tint((float[6]){0.9f * fade, 0.72f * fade * fade, 0.7f * fade,
                      0.05f * (1 - fade), 0.055f * (1 - fade), 0.16f});
      place(0, HORIZON_Y - depth, (float)PX_SCENE_WIDTH / width,
            (float)-RIPPLE_PX / STRIP_PX);
      glCopyPixels(SWELL_PX + shift, HORIZON_Y + depth / RIPPLE_PX * STRIP_PX,
                   width, STRIP_PX, GL_COLOR);
   }
   tint(untinted);
}

static void
draw_title(void)
{
   /* The shadow is the same image, scaled to one colour. */
   tint((float[6]){0, 0, 0, 0.04f, 0.04f, 0.16f});
   place(37, HORIZON_Y + 123, 6, 6);
   draw_cut_out(PX_TITLE_WIDTH, PX_GLYPH_HEIGHT, art.title);
   tint(untinted);
   place(34, HORIZON_Y + 129, 6, 6);
   draw_cut_out(PX_TITLE_WIDTH, PX_GLYPH_HEIGHT, art.title);

   print(40, HORIZON_Y + 100, cream,
         "OpenGL's pixel calls on the CPU, in SIMD. A Mesa driver.");
}

static void
draw_zooms(int x, int y)
{
   draw_planet(x + 14, y + 4, 4, 4);
   draw_planet(x + 8, y + 108, 1, 1);
   draw_planet(x + 100, y + 102, -1.5f, 1.5f);
   draw_planet(x + 102, y + 97, 1.8f, 1.8f);
}

static void
draw_fractal(int x, int y)
{
   place(x, y, 1, 1);
   glDrawPixels(PX_FRACTAL_WIDTH, PX_FRACTAL_HEIGHT, GL_COLOR_INDEX,
                GL_UNSIGNED_BYTE, art.fractal);
}

/* One window on the landscape, four times. */
static void
draw_tints(int x, int y)
{
   static const float tints[4][6] = {
      {0.35f, 0.9f, 0.8f, 0, 0.05f, 0.15f},
      {-1, -1, -0.8f, 1.1f, 1, 1},
      {1, 1, 1},
      {1.3f, 1.3f, 0.2f, -0.1f, -0.05f, 0.05f},
   };
   const int width = CARD_WIDTH / 2, height = CARD_HEIGHT / 2;

   glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
   glPixelStorei(GL_UNPACK_ROW_LENGTH, PX_LANDSCAPE_WIDTH);
   glPixelStorei(GL_UNPACK_SKIP_PIXELS, PX_SUN_X - width / 2);
   for (int i = 0; i < 4; i++) {
      tint(tints[i]);
      place(x + i % 2 * width, y + i / 2 * height, 1, 1);
      glDrawPixels(width, height, GL_RGB, GL_UNSIGNED_BYTE, art.landscape);
   }
   tint(untinted);
   glPopClientAttrib();
}

/* A piece of the knot, mirrored both ways. */
static void
draw_kaleidoscope(int x, int y)
{
   const int width = CARD_WIDTH / 2, height = CARD_HEIGHT / 2;

   for (int i = 0; i < 4; i++) {
      place(x + width, y + height, i % 2 ? -1 : 1, i / 2 ? -1 : 1);
      glCopyPixels(812, HORIZON_Y + 96, width, height, GL_COLOR);
   }
}

static void
draw_font(int x, int y)
{
   static const uint8_t *const colors[] = {lilac, aqua,  amber,
                                           amber, cream, cream};

   for (int i = 0; i < PX_FONT_END - PX_FONT_FIRST - 1; i++) {
      const int row = i / 16;

      move_pen(x + 7 + i % 16 * 10, y + CARD_HEIGHT - 24 - row * 21,
               colors[row]);
      px_draw_glyph((char)(PX_FONT_FIRST + i));
   }
}

static const struct {
   const char *call, *caption;
   void (*draw)(int x, int y);
} cards[] = {
   {"glPixelZoom", "any factor, blended", draw_zooms},
   {"glPixelMap", "indices and a palette", draw_fractal},
   {"glPixelTransfer", "scale and bias", draw_tints},
   {"glCopyPixels", "geometry, mirrored", draw_kaleidoscope},
   {"glBitmap", "text, and from lists", draw_font},
};

static void
draw_cards(void)
{
   const int count = sizeof(cards) / sizeof(cards[0]);

   for (int i = 0; i < count; i++) {
      const int x = MARGIN + i * (CARD_WIDTH + CARD_GAP);

      glColor3ub(58, 54, 116);
      glRecti(x - 1, CARD_Y - 1, x + CARD_WIDTH + 1, CARD_Y + CARD_HEIGHT + 1);
      glColor3ub(20, 21, 54);
      glRecti(x, CARD_Y, x + CARD_WIDTH, CARD_Y + CARD_HEIGHT);
   }
   for (int i = 0; i < count; i++) {
      const int x = MARGIN + i * (CARD_WIDTH + CARD_GAP);

      cards[i].draw(x, CARD_Y);
      print(x, CARD_Y - 20, amber, cards[i].call);
      print(x, CARD_Y - 37, lilac, cards[i].caption);
   }
}

void
px_prepare_picture(void)
{
   px_make_art(&art);
   for (int channel = 0; channel < 3; channel++) {
      glPixelMapfv(GL_PIXEL_MAP_I_TO_R + channel, PX_PALETTE_SIZE,
                   art.palette[channel]);
   }
   glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
   glPixelStorei(GL_PACK_ALIGNMENT, 1);
   glListBase(px_font_lists());
   pipe_list = px_pipe_list(104);

   glMatrixMode(GL_PROJECTION);
   glOrtho(0, PX_SCENE_WIDTH, 0, PX_SCENE_HEIGHT, -200, 200);
   glMatrixMode(GL_MODELVIEW);
   glEnable(GL_CULL_FACE);
   glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
   glClearColor(0.05f, 0.055f, 0.16f, 1);
}

void
px_draw_picture(uint8_t *rgb)
{
   glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
   draw_sky();
   draw_lake();
   draw_title();
   draw_cards();
   glReadPixels(0, 0, PX_SCENE_WIDTH, PX_SCENE_HEIGHT, GL_RGB, GL_UNSIGNED_BYTE,
                rgb);
}
