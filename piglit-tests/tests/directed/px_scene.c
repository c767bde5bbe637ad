/* SPDX-License-Identifier: MIT */

/* Steps that many directed tests begin with. */

#include "px_directed.h"

static GLuint query;

static float
channel(uint32_t color, int c)
{
   return (float)(color >> (24 - 8 * c) & 0xff) / 255;
}

void
px_set_color(uint32_t color)
{
   glColor4f(channel(color, 0), channel(color, 1), channel(color, 2),
             channel(color, 3));
}

void
px_clear_rect(int x, int y, int width, int height, uint32_t color)
{
   glEnable(GL_SCISSOR_TEST);
   glScissor(x, y, width, height);
   glClearColor(channel(color, 0), channel(color, 1), channel(color, 2),
                channel(color, 3));
   glClear(GL_COLOR_BUFFER_BIT);
   glDisable(GL_SCISSOR_TEST);
}

void
px_fill_window(uint32_t color)
{
   px_set_color(color);
   glRectf(-1, -1, 1, 1);
}

void
px_draw_color(int x, int y, uint32_t color)
{
   glWindowPos2i(x, y);
   glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &color);
}

/* Up to 32 by 4, and it advances by its width. */
void
px_draw_solid_bitmap(int width, int height)
{
   static const uint32_t rows[] = {~0u, ~0u, ~0u, ~0u};

   glBitmap(width, height, 0, 0, (float)width, 0, (const GLubyte *)rows);
}

void
px_load_grey_palette(void)
{
   GLushort greys[256];

   for (int i = 0; i < 256; i++)
      greys[i] = i * 257;
   for (int c = 0; c < 4; c++)
      glPixelMapusv(GL_PIXEL_MAP_I_TO_R + c, 256, greys);
}

static GLuint
bind_new_texture(void)
{
   GLuint texture;

   glGenTextures(1, &texture);
   glBindTexture(GL_TEXTURE_2D, texture);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
   return texture;
}

GLuint
px_bind_texture_framebuffer(GLenum internal_format)
{
   const GLuint texture = bind_new_texture();
   GLuint framebuffer;

   glTexStorage2D(GL_TEXTURE_2D, 1, internal_format, PX_WIDTH, PX_HEIGHT);
   glGenFramebuffers(1, &framebuffer);
   glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
   glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D,
                          texture, 0);
   return texture;
}

void
px_enable_red_green_texture(void)
{
   static const uint32_t texels[] = {PX_RED, PX_GREEN};

   bind_new_texture();
   glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 2, 1, 0, GL_RGBA,
                GL_UNSIGNED_INT_8_8_8_8, texels);
   glEnable(GL_TEXTURE_2D);
}

void
px_begin_counting(void)
{
   glGenQueries(1, &query);
   glBeginQuery(GL_SAMPLES_PASSED, query);
}

GLuint
px_end_counting(void)
{
   GLuint count = ~0u;

   glEndQuery(GL_SAMPLES_PASSED);
   glGetQueryObjectuiv(query, GL_QUERY_RESULT, &count);
   return count;
}
