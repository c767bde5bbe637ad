/* SPDX-License-Identifier: MIT */

/* Fails each of the project's allocations in the calls on texture images. */

#include <string.h>

#include "px_failing.h"
#include "px_robust.h"

#define SIDE_PX 4
#define LAYERS 2
#define OLD 0x11
#define NEW 0xff

/* A compressed block holds one value exactly. */
static uint8_t reds[LAYERS * SIDE_PX * SIDE_PX];

static void
upload(void)
{
   memset(reds, NEW, sizeof(reds));
   glTexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, 0, 0, 0, SIDE_PX, SIDE_PX, LAYERS,
                   GL_RED, GL_UNSIGNED_BYTE, reds);
}

static void
download(void)
{
   memset(reds, NEW, sizeof(reds));
   glGetTexImage(GL_TEXTURE_2D_ARRAY, 0, GL_RED, GL_UNSIGNED_BYTE, reds);
}

static void
copy_to_first_layer(void)
{
   glCopyTexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, 0, 0, 0, 0, 0, SIDE_PX, SIDE_PX);
}

/* The layers read as `done` afterwards, or both as `undone` after an error. */
static unsigned
fail_each(GLenum format, void (*call)(void), const uint8_t done[LAYERS],
          uint8_t undone)
{
   unsigned failures = 0;

   for (bool failed = true; failed; failures += failed) {
      /* The first context fills the texture, so that this one has no plans. */
      px_window_make_current(px_first_window());
      memset(reds, OLD, sizeof(reds));
      glBindTexture(GL_TEXTURE_2D_ARRAY, 1);
      glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, (GLint)format, SIDE_PX, SIDE_PX,
                   LAYERS, 0, GL_RED, GL_UNSIGNED_BYTE, reds);
      glFinish();

      struct px_window *window = px_open_cleared(px_first_window());
      glBindTexture(GL_TEXTURE_2D_ARRAY, 1);
      glClearColor(1, 1, 1, 1);
      glClear(GL_COLOR_BUFFER_BIT);
      px_start_failing(PX_OWN_CALLERS, failures);
      call();
      failed = px_stop_failing();

      const bool refused = px_was_refused(failed);
      if (call != download)
         download();

      PX_EXPECT_EQUAL(reds[0], refused ? undone : done[0]);
      PX_EXPECT_EQUAL(reds[sizeof(reds) - 1], refused ? undone : done[1]);
      px_window_close(window);
   }
   return failures;
}

static void
fail_each_in_both_formats(void (*call)(void), const uint8_t done[LAYERS],
                          uint8_t undone)
{
   px_report_failures(fail_each(GL_RGBA8, call, done, undone));
   px_report_failures(fail_each(GL_COMPRESSED_RED_RGTC1, call, done, undone));
}

static void
texture_upload_survives(void)
{
   fail_each_in_both_formats(upload, (uint8_t[]){NEW, NEW}, OLD);
}

static void
texture_download_survives(void)
{
   fail_each_in_both_formats(download, (uint8_t[]){OLD, OLD}, NEW);
}

static void
copy_to_a_texture_survives(void)
{
   fail_each_in_both_formats(copy_to_first_layer, (uint8_t[]){NEW, OLD}, OLD);
}

static const struct px_test tests[] = {
   PX_TEST(texture_upload_survives),
   PX_TEST(texture_download_survives),
   PX_TEST(copy_to_a_texture_survives),
   {0},
};

const struct px_capped_suite px_suite_texture_allocations = {"allocations",
                                                             tests, 30, 512};
