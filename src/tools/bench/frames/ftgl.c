/* SPDX-License-Identifier: MIT */

/* A page of text in FTGL's "pixmap" (antialiased) or "bitmap" font. */

#include <FTGL/ftgl.h>
#include <GL/gl.h>
#include <string.h>

#include "frame.h"

#define FONT_FILE "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"
#define FONT_PX 14
#define LINE_PX 17
#define MARGIN_PX 8
#define LINE_CHARACTERS 160

static const char prose[] =
   "An image goes from client memory through unpacking, scale and bias, the "
   "maps and the zoom, and only then becomes fragments. Each of these meets "
   "the scissor, the alpha, stencil and depth tests, and blending (in that "
   "order). A glyph is just such an image, perhaps 9 by 11 pixels; a page has "
   "some 6,000 of them, so what counts is the cost of a call, not of a pixel. ";

static const float inks[][3] = {
   {0.1f, 0.1f, 0.1f}, {0.7f, 0.1f, 0.1f}, {0.1f, 0.3f, 0.7f}};

static struct {
   FTGLfont *font;
   int width, height;
} page;

static const char *
open_page(const char *variant, int width, int height)
{
   if (!strcmp(variant, "pixmap"))
      page.font = ftglCreatePixmapFont(FONT_FILE);
   else if (!strcmp(variant, "bitmap"))
      page.font = ftglCreateBitmapFont(FONT_FILE);
   else
      return "knows only the variants pixmap and bitmap";
   if (!page.font || !ftglSetFontFaceSize(page.font, FONT_PX, 72))
      return "cannot load " FONT_FILE;

   page.width = width;
   page.height = height;
   glClearColor(1, 0.98f, 0.92f, 1);
   glPixelStorei(GL_PACK_ALIGNMENT, 1);
   return NULL;
}

static void
play_page(uint8_t *rgb, float *depths)
{
   char text[LINE_CHARACTERS + 1] = "";
   size_t next = 0;

   (void)depths;
   glClear(GL_COLOR_BUFFER_BIT);
   for (int line = 1; line * LINE_PX < page.height; line++) {
      for (int i = 0; i < LINE_CHARACTERS; i++)
         text[i] = prose[next++ % (sizeof(prose) - 1)];
      glColor3fv(inks[line % 3]);
      glWindowPos2i(MARGIN_PX, page.height - line * LINE_PX);
      ftglRenderFont(page.font, text, FTGL_RENDER_ALL);
   }
   glReadPixels(0, 0, page.width, page.height, GL_RGB, GL_UNSIGNED_BYTE, rgb);
}

static void
close_page(void)
{
   if (page.font)
      ftglDestroyFont(page.font);
   page.font = NULL;
}

const struct px_frame px_frame = {open_page, play_page, close_page, false};
