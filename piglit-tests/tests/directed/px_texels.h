/* SPDX-License-Identifier: MIT */

/* Square textures of one red, for the tests of storage. */

#ifndef PX_TEXELS_H
#define PX_TEXELS_H

#include <string.h>

#include "px_directed.h"

/* Room for the largest image that these tests make. */
#define PX_MAX_TEXELS (8 * 8 * 8)

static inline GLuint
px_bind_new_texture(GLenum target)
{
   GLuint texture;

   glGenTextures(1, &texture);
   glBindTexture(target, texture);
   glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
   glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
   return texture;
}

static inline void
px_define_level(GLenum target, int level, GLenum format, int side, int red)
{
   GLubyte reds[PX_MAX_TEXELS];

   memset(reds, red, sizeof(reds));
   glTexImage2D(target, level, (GLint)format, side, side, 0, GL_RED,
                GL_UNSIGNED_BYTE, reds);
}

/* The first texel of a slice. */
static inline int
px_texel_red(GLuint texture, int level, int slice)
{
   GLubyte red[4] = {0xee};

   glGetTextureSubImage(texture, level, 0, 0, slice, 1, 1, 1, GL_RED,
                        GL_UNSIGNED_BYTE, sizeof(red), red);
   return red[0];
}

/* The same of the bound 2D texture, which may be compressed. */
static inline int
px_level_red(int level)
{
   GLubyte reds[PX_MAX_TEXELS] = {0xee};

   glGetTexImage(GL_TEXTURE_2D, level, GL_RED, GL_UNSIGNED_BYTE, reds);
   return reds[0];
}

static inline GLuint
px_attach_to_new_framebuffer(GLuint texture)
{
   GLuint framebuffer;

   glGenFramebuffers(1, &framebuffer);
   glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
   glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D,
                          texture, 0);
   return framebuffer;
}

static inline uint32_t
px_opaque_red(int red)
{
   return (uint32_t)red << 24 | 0xff;
}

/* What geometry gets from the bound 2D texture. */
static inline uint32_t
px_sampled_red(void)
{
   glEnable(GL_TEXTURE_2D);
   px_fill_window(PX_WHITE);
   glDisable(GL_TEXTURE_2D);
   return px_red_at(1, 1);
}

#endif
