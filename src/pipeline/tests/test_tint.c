/* SPDX-License-Identifier: MIT */

/* A shading is taken for a tint only if it gives the same colours. */

#include <math.h>

#include "kernels/px_kernels.h"
#include "kernels/tests/unit_test.h"
#include "pipeline/ops/px_tint.h"

#define SHADINGS 20000

/* Mostly constants, so that a fair share of shadings are tints. */
static void
random_stage(struct px_shading_stage *stage)
{
   *stage = (struct px_shading_stage){.clamp = true};

   for (unsigned i = 0; i < 4 * 4; i++) {
      struct px_shading_operand *operand = &stage->operands[i / 4];
      const unsigned usual = i / 4 ? PX_SHADING_ZERO : PX_SHADING_PREVIOUS;

      operand->source[i % 4] =
         px_random_below(16) ? usual
                             : px_random_below(PX_SHADING_PRIMARY_ALPHA + 1);
      operand->scale[i % 4] = px_random_between(-0.2f, 1);
      operand->offset[i % 4] = px_random_between(0, 0.5f);
      stage->bias[i % 4] = px_random_between(0, 0.1f);
      stage->gain[i % 4] = px_random_below(8) ? 1 : 4;
   }
   stage->dot_channels = px_random_below(16) ? 0 : 3;
}

static void
check_tint(const struct px_shading *shading, const struct px_tint *tint)
{
   struct px_kernels scalar;
   float color[4], shaded[4];

   for (unsigned i = 0; i < 4; i++)
      color[i] = px_random_bool() ? px_random_between(0, 1) : px_random_bool();
   px_kernels_init(&scalar, PX_TIER_SCALAR);
   scalar.span[PX_SHADE](NULL, (uint8_t *)shaded, (const uint8_t *)color,
                         (const uint8_t *)shading, NULL, 1);

   for (unsigned i = 0; i < 4; i++) {
      const float tinted =
         fminf(fmaxf(color[i] * tint->scale[i] + tint->bias[i], 0), 1);
      PX_CHECK(fabsf(tinted - shaded[i]) < 1e-5f,
               "channel %u is %g, but the stages give %g", i, tinted,
               shaded[i]);
   }
}

int
main(int argc, char **argv)
{
   px_test_init(argc, argv);
   if (px_test_begin("a tint gives what its stages give")) {
      unsigned tints[3] = {0};

      for (unsigned n = 0; n < SHADINGS; n++) {
         struct px_shading shading = {.stage_count = 1 + n % 3};
         struct px_tint tint;

         for (unsigned i = 0; i < shading.stage_count; i++)
            random_stage(&shading.stages[i]);
         if (px_shading_as_tint(&shading, &tint)) {
            check_tint(&shading, &tint);
            tints[n % 3]++;
         }
      }
      PX_CHECK(tints[0] && tints[1] && tints[2], "no tint was found");
      px_test_end();
   }
   return px_test_finish();
}
