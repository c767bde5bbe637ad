/* SPDX-License-Identifier: MIT */

/* Fails each allocation of a blit, a clear or a mipmap in turn. The call must
 * either complete, or raise GL_OUT_OF_MEMORY having changed nothing and then
 * work when repeated. Either way, earlier work stays.
 */

#include <stdlib.h>

#include "px_failing.h"
#include "px_robust.h"
#include "px_surfaces.h"

/* Enough tiles for several blocks of scene memory, and for threads. */
#define WIDE 1100
#define HIGH 500
#define TEXTURE 90

/* The target is red, with two colour buffers, and the source green. Each call
 * turns the target's pixels from (2, 0) to the far corner green.
 */
struct scenario {
   void (*call)(void);
   int source_samples;
   bool sets_stencil;
};

enum pending {
   NOTHING,
   CLEAR,
   TARGET_SCENE,
   SOURCE_SCENE,
   PENDING_COUNT,
};

static GLuint source, target;

static void
blit(void)
{
   glBlitFramebuffer(2, 0, WIDE, HIGH, 2, 0, WIDE, HIGH, PX_ALL_BUFFERS,
                     GL_NEAREST);
}

static void
stretch(void)
{
   glBlitFramebuffer(9, 9, 99, 99, 2, 0, WIDE, HIGH, GL_COLOR_BUFFER_BIT,
                     GL_LINEAR);
}

static void
clear(void)
{
   glClear(PX_ALL_BUFFERS);
}

static void
clear_masked(void)
{
   glColorMask(true, true, false, false);
   glStencilMask(0x0f);
   glClear(PX_ALL_BUFFERS);
   glColorMask(true, true, true, true);
}

static void
arrange(const struct scenario *s, enum pending pending)
{
   source = px_bind_surface(GL_RGBA8, s->source_samples, WIDE, HIGH);
   px_clear_to(PX_GREEN);
   glClearBufferiv(GL_STENCIL, 0, &(GLint){9});

   target = px_bind_surface(GL_RGBA8, 0, WIDE, HIGH);
   glBindTexture(GL_TEXTURE_2D, TEXTURE);
   glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGB565, WIDE, HIGH);
   glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, TEXTURE, 0);
   glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
   px_clear_to(pending == CLEAR || pending == TARGET_SCENE ? PX_BLUE : PX_RED);
   glFinish();

   if (pending == CLEAR) {
      px_clear_to(PX_RED);
   } else if (pending == TARGET_SCENE) {
      px_fill_window(PX_RED);
   } else if (pending == SOURCE_SCENE) {
      glBindFramebuffer(GL_DRAW_FRAMEBUFFER, source);
      px_clear_to(PX_BLUE);
      px_fill_window(PX_GREEN);
   }
   glBindFramebuffer(GL_READ_FRAMEBUFFER, source);
   glBindFramebuffer(GL_DRAW_FRAMEBUFFER, target);
   glEnable(GL_SCISSOR_TEST);
   glScissor(2, 0, WIDE, HIGH);
   glClearColor(0, 1, 0, 1);
   glClearStencil(9);
}

static void
expect_target(const struct scenario *s, bool done)
{
   const uint32_t color = done ? PX_GREEN : PX_RED;

   glBindFramebuffer(GL_READ_FRAMEBUFFER, target);
   for (int i = 0; i < 2; i++) {
      glReadBuffer(GL_COLOR_ATTACHMENT0 + i);
      PX_EXPECT_COLORS(1, 0, PX_RED, color);
      PX_EXPECT_COLORS(WIDE - 1, HIGH - 1, color);
   }
   PX_EXPECT_STENCILS(1, HIGH - 1, 0, done && s->sets_stencil ? 9 : 0);
   glBindFramebuffer(GL_READ_FRAMEBUFFER, source);
}

static void
fail_each_allocation(struct scenario s)
{
   unsigned total = 0;

   for (enum pending pending = NOTHING; pending < PENDING_COUNT; pending++) {
      unsigned failures = 0;

      for (bool failed = true; failed; failures += failed) {
         struct px_window *window = px_open_cleared(NULL);

         arrange(&s, pending);

         /* With another target bound, Mesa makes state objects for a clear. */
         px_start_failing(pending == SOURCE_SCENE ? PX_OWN_CALLERS
                                                  : PX_ALL_CALLERS,
                          failures);
         s.call();
         failed = px_stop_failing();
         if (px_was_refused(failed)) {
            expect_target(&s, false);
            s.call();
            px_was_refused(false);
         }
         expect_target(&s, true);
         px_window_close(window);
      }
      total += failures;
   }
   px_report_failures(total);
}

#define SCENARIO(name, ...)                                                    \
   static void name(void)                                                      \
   {                                                                           \
      fail_each_allocation((struct scenario){__VA_ARGS__});                    \
   }

SCENARIO(blit_survives, blit, 0, true)
SCENARIO(linear_blit_survives, stretch, 0, false)
SCENARIO(resolve_survives, blit, 4, true)
SCENARIO(scissored_clear_survives, clear, 0, true)
SCENARIO(masked_clear_survives, clear_masked, 0, true)

/* Its levels are even and then odd, and so need two plans. */
static void
mipmap_and_texture_clear_survive(void)
{
   unsigned failures = 0;

   for (bool failed = true; failed; failures += failed) {
      struct px_window *window = px_open_cleared(NULL);

      glBindTexture(GL_TEXTURE_2D, TEXTURE);
      glTexStorage2D(GL_TEXTURE_2D, 4, GL_RGBA8, WIDE, HIGH);
      for (int level = 0; level < 4; level++) {
         static uint32_t zeros[WIDE * HIGH];

         glTexSubImage2D(GL_TEXTURE_2D, level, 0, 0, WIDE >> level,
                         HIGH >> level, PX_WORDS, zeros);
      }

      px_start_failing(PX_ALL_CALLERS, failures);
      glClearTexImage(TEXTURE, 0, PX_WORDS, &(uint32_t){PX_GREEN});
      const GLenum clear_error = glGetError();
      glGenerateMipmap(GL_TEXTURE_2D);
      failed = px_stop_failing();

      const bool refused = px_was_refused(failed);
      PX_EXPECT(!clear_error || (failed && clear_error == GL_OUT_OF_MEMORY));
      for (int level = 0; level < 4; level++) {
         PX_EXPECT_EQUAL(px_first_texel(GL_TEXTURE_2D, level),
                         clear_error || (level && refused) ? 0 : PX_GREEN);
      }
      px_window_close(window);
   }
   px_report_failures(failures);
}

static void
accumulation_survives(void)
{
   static const struct px_window_config config = {
      PX_PLATFORM_GLX, .width = PX_WIDTH, .height = PX_HEIGHT,
      .double_buffered = true, .accum = true};
   static const GLenum operations[] = {GL_LOAD, GL_ACCUM, GL_MULT, GL_ADD,
                                       GL_RETURN};
   unsigned total = 0;

   /* EGL and GLX cannot both have a context current. */
   px_window_close(px_open_cleared(NULL));
   for (size_t tried = 0; tried < PX_COUNT(operations); tried++) {
      unsigned failures = 0;

      for (bool failed = true; failed; failures += failed) {
         struct px_window *window = px_window_open(&config);

         if (!window)
            exit(1);
         px_fill_window(0x80808080);
         for (size_t i = 0; i < PX_COUNT(operations); i++) {
            const float value = operations[i] == GL_ADD ? 32 / 255.0f : 0.5f;

            if (i == tried)
               px_start_failing(PX_OWN_CALLERS, failures);
            glAccum(operations[i], value);
            if (i == tried)
               failed = px_stop_failing();
            if (px_was_refused(i == tried && failed))
               glAccum(operations[i], value);
         }
         PX_EXPECT_COLORS(0, 0, 0x30303030);
         px_window_close(window);
      }
      total += failures;
   }
   px_report_failures(total);
}

static const struct px_test tests[] = {
   PX_TEST(blit_survives),         PX_TEST(linear_blit_survives),
   PX_TEST(resolve_survives),      PX_TEST(scissored_clear_survives),
   PX_TEST(masked_clear_survives), PX_TEST(mipmap_and_texture_clear_survive),
   PX_TEST(accumulation_survives), {0},
};

const struct px_capped_suite px_suite_surface_allocations = {"surfaces", tests,
                                                             30, 512};
