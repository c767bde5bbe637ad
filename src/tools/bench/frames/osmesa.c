/* SPDX-License-Identifier: MIT */

/* A renderer on OSMesa, as a program of protocol.h. The variant "triangles"
 * clears and draws a little geometry; the others use the accumulation buffer.
 * The picture is what glFinish leaves in the program's own memory.
 */

#include <GL/gl.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "protocol.h"
#include "px_child.h"
#include "px_clock.h"
#include "px_window.h"
#include "support/support.h"
#include "workloads/layouts.h"

#define TRIANGLES 100
#define ACCUM_BITS 16

static struct {
   int width, height;
   uint8_t *rgba;
   int frames;
} canvas;

static void
play_triangles(void)
{
   const int side_px = canvas.width / 24;
   uint64_t state = 1;

   glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
   glBegin(GL_TRIANGLES);
   for (int i = 0; i < TRIANGLES; i++) {
      const uint64_t color = px_random(&state);
      const int x =
         (px_random_below(&state, canvas.width) + canvas.frames) % canvas.width;
      const int y = px_random_below(&state, canvas.height);

      glColor3ubv((const GLubyte *)&color);
      glVertex3i(x, y, i);
      glVertex3i(x + side_px, y, i);
      glVertex3i(x + side_px / 2, y + side_px, i);
   }
   glEnd();
}

static void
play_load_accum_return(void)
{
   glAccum(GL_LOAD, 0.25f);
   glRecti(2, 2, 10, 10);
   glAccum(GL_ACCUM, 0.5f);
   glAccum(GL_RETURN, 1.25f);
}

static void
play_mult_add_return(void)
{
   /* llvmpipe hands over only a frame that was also drawn on. */
   glRecti(2, 2, 10, 10);
   glAccum(GL_MULT, 0.875f);
   glAccum(GL_ADD, 0.0625f);
   glAccum(GL_RETURN, 1);
}

static const struct variant {
   const char *name;
   void (*play)(void);
   int accum_bits;
} variants[] = {
   {"triangles", play_triangles},
   {"load-accum-return", play_load_accum_return, ACCUM_BITS},
   {"mult-add-return", play_mult_add_return, ACCUM_BITS},
};

/* Returns the context, which is current. */
static void *
open_canvas(const struct variant *variant)
{
   const size_t size_B = (size_t)canvas.width * canvas.height * 4;
   void *(*create)(GLenum format, GLint depth_bits, GLint stencil_bits,
                   GLint accum_bits, void *share);
   GLboolean (*make_current)(void *context, void *pixels, GLenum type,
                             GLsizei width, GLsizei height);

   *(void **)&create = dlsym(RTLD_DEFAULT, "OSMesaCreateContextExt");
   *(void **)&make_current = dlsym(RTLD_DEFAULT, "OSMesaMakeCurrent");
   if (!create || !make_current)
      px_refuse("OSMesa is not on the library path");

   void *context = create(GL_RGBA, 24, 8, variant->accum_bits, NULL);
   canvas.rgba = px_allocate_pages(size_B);
   if (!context || !make_current(context, canvas.rgba, GL_UNSIGNED_BYTE,
                                 canvas.width, canvas.height))
      px_refuse("OSMesa gave no context");

   glMatrixMode(GL_PROJECTION);
   glOrtho(0, canvas.width, 0, canvas.height, -TRIANGLES, TRIANGLES);
   glClearColor(0.2f, 0.2f, 0.4f, 1);
   if (variant->accum_bits) {
      px_fill_noise(canvas.rgba, size_B, GL_UNSIGNED_BYTE, false, 1);
      glDrawPixels(canvas.width, canvas.height, GL_RGBA, GL_UNSIGNED_BYTE,
                   canvas.rgba);
      /* The memory that compiling its shader takes is not glAccum's. */
      glRecti(2, 2, 10, 10);
      glAccum(GL_LOAD, 1);
      glFinish();
   } else {
      glEnable(GL_DEPTH_TEST);
   }
   return context;
}

static double
play_ms(const struct variant *variant, int count)
{
   const double start_ms = px_now_ms();

   for (int i = 0; i < count; i++, canvas.frames++) {
      variant->play();
      glFinish();
   }

   const double mean_ms = (px_now_ms() - start_ms) / count;
   if (glGetError())
      px_refuse("%s raised a GL error", variant->name);
   return mean_ms;
}

static void
write_picture(FILE *file)
{
   for (int y = canvas.height - 1; y >= 0; y--) {
      for (int x = 0; x < canvas.width; x++)
         fwrite_unlocked(canvas.rgba + ((size_t)y * canvas.width + x) * 4, 1, 3,
                         file);
   }
}

static void
serve(const struct variant *variant, FILE *replies)
{
   struct px_greeting greeting = {0};
   int32_t request;

   PX_SET_TEXT(greeting.renderer, "%s", glGetString(GL_RENDERER));
   PX_SET_TEXT(greeting.version, "%s", glGetString(GL_VERSION));
   fwrite(&greeting, sizeof(greeting), 1, replies);
   while (!fflush(replies) && px_receive(STDIN_FILENO, &request,
                                         sizeof(request), PX_WAIT_FOREVER)) {
      if (request == PX_SEND_PICTURE) {
         write_picture(replies);
      } else {
         const double mean_ms = play_ms(variant, request);
         fwrite(&mean_ms, sizeof(mean_ms), 1, replies);
      }
   }
}

int
main(int argc, char **argv)
{
   const struct variant *variant = NULL;
   void (*destroy)(void *context);

   if (argc == 4 || argc == 5) {
      for (int i = 0; i < PX_COUNT(variants); i++)
         variant = strcmp(variants[i].name, argv[1]) ? variant : &variants[i];
      canvas.width = (int)strtol(argv[2], NULL, 10);
      canvas.height = (int)strtol(argv[3], NULL, 10);
   }
   if (!variant || canvas.width < 1 || canvas.height < 1)
      px_refuse("usage: %s VARIANT WIDTH HEIGHT [FILE]", argv[0]);
   if (!px_restart_on_osmesa(argv))
      return EXIT_FAILURE;

   FILE *out = argc == 5 ? fopen(argv[4], "wb") : fdopen(STDIN_FILENO, "wb");
   if (!out)
      px_refuse("cannot write %s", argc == 5 ? argv[4] : "to a socket");

   void *context = open_canvas(variant);
   if (argc == 5) {
      play_ms(variant, 2);
      write_picture(out);
   } else {
      serve(variant, out);
   }

   *(void **)&destroy = dlsym(RTLD_DEFAULT, "OSMesaDestroyContext");
   destroy(context);
   free(canvas.rgba);
   return fclose(out) ? EXIT_FAILURE : EXIT_SUCCESS;
}
