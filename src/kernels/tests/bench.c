/* SPDX-License-Identifier: MIT */

/* Times each variant of each kernel on spans that stay in the L1 cache. */

#include <math.h>
#include <stdio.h>
#include <time.h>

#include "kernels/tests/cases.h"

#define SPAN_PX 512
#define BATCH_NS 100e3
#define BATCHES 9

static double
now_ns(void)
{
   struct timespec now;
   clock_gettime(CLOCK_MONOTONIC, &now);
   return now.tv_sec * 1e9 + now.tv_nsec;
}

static double
time_batch_ns(struct px_case *c, unsigned calls)
{
   uint8_t *at[PX_SLOT_COUNT];

   for (enum px_slot slot = 0; slot < PX_SLOT_COUNT; slot++)
      at[slot] = c->operands[slot].present ? c->operands[slot].data : NULL;

   const double start_ns = now_ns();
   for (unsigned i = 0; i < calls; i++)
      c->run(c, c->kernels, at);
   return now_ns() - start_ns;
}

/* Other work can only slow a batch, so the fastest is the truest. */
static double
time_call_ns(struct px_case *c)
{
   unsigned calls = 1;
   double best_ns = INFINITY;

   time_batch_ns(c, 1);
   while (time_batch_ns(c, calls) < BATCH_NS)
      calls *= 2;
   for (unsigned i = 0; i < BATCHES; i++)
      best_ns = fmin(best_ns, time_batch_ns(c, calls));
   return best_ns / calls;
}

/* Every tier gets the same constants and data. */
static struct px_case *
make_case(enum px_tier tier, enum px_kernel kernel, unsigned variant)
{
   static struct px_kernels kernels;

   px_kernels_init(&kernels, tier);
   px_random_seed(variant);
   return px_case_make(&kernels, kernel, variant, SPAN_PX, true);
}

static void
print_heading(void)
{
   printf("%-36s", "ns per 1000 pixels");
   for (enum px_tier tier = 0; tier < PX_TIER_COUNT; tier++) {
      if (px_tier_is_available(tier))
         printf(" %9s", px_tier_name(tier));
   }
   printf("\n");
}

static void
print_row(const char *name, enum px_kernel kernel, unsigned variant)
{
   printf("%-36s", name);
   for (enum px_tier tier = 0; tier < PX_TIER_COUNT; tier++) {
      if (px_tier_is_available(tier)) {
         struct px_case *c = make_case(tier, kernel, variant);
         printf(" %9.0f", time_call_ns(c) * 1000 / c->count_px);
      }
   }
   printf("\n");
}

int
px_bench_kernels(const char *filter)
{
   unsigned rows = 0;

   for (enum px_kernel kernel = 0; kernel < PX_KERNEL_COUNT; kernel++) {
      for (unsigned i = 0; i < px_case_variants(kernel); i++) {
         char name[128];
         snprintf(name, sizeof(name), "%s %s", px_kernel_name(kernel),
                  make_case(PX_TIER_SCALAR, kernel, i)->name);
         if (!strstr(name, filter))
            continue;
         if (!rows++)
            print_heading();
         print_row(name, kernel, i);
      }
   }
   if (!rows)
      fprintf(stderr, "no case has \"%s\" in its name\n", filter);
   return rows ? 0 : 2;
}
