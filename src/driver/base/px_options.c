/* SPDX-License-Identifier: MIT */

#include "driver/base/px_options.h"

#include "util/os_misc.h"
#include "util/u_call_once.h"
#include "util/u_debug.h"

static const struct debug_named_value debug_flags[] = {
   {"plan", PX_DEBUG_PLAN, "print each new plan"},
   {"stats", PX_DEBUG_STATS, "print calls, pixels, time and fallbacks at exit"},
   {"strict", PX_DEBUG_STRICT, "abort on a fallback to llvmpipe"},
   {"nosimplify", PX_DEBUG_NOSIMPLIFY, "run plans as first written down"},
   {"noqueue", PX_DEBUG_NOQUEUE, "wait for geometry instead of joining it"},
   {"norects", PX_DEBUG_NORECTS, "leave rectangles of triangles to llvmpipe"},
   {"kernels", PX_DEBUG_KERNELS, "print how often each kernel ran, at exit"},
   DEBUG_NAMED_VALUE_END,
};

static unsigned flags;
static enum px_tier tier;

/* Mesa's own parser ignores unknown words, and in a release build prints no
 * help.
 */
static void
read_debug_flags(const char *text)
{
   bool needs_help = false;

   while (*(text += strspn(text, ", :"))) {
      const int length = (int)strcspn(text, ", :");
      const struct debug_named_value *flag = debug_flags;

      while (flag->name && (strncmp(flag->name, text, length) != 0 ||
                            flag->name[length] != '\0'))
         flag++;
      flags |= flag->value;
      needs_help |= !flag->name;
      if (!flag->name && (length != 4 || strncmp(text, "help", 4) != 0)) {
         fprintf(stderr, "pixelpipe: unknown PIXELPIPE_DEBUG flag '%.*s'\n",
                 length, text);
      }
      text += length;
   }

   if (!needs_help)
      return;
   fprintf(stderr, "pixelpipe: PIXELPIPE_DEBUG is a comma-separated list of:\n"
                   "  help        print this list\n");
   for (const struct debug_named_value *flag = debug_flags; flag->name; flag++)
      fprintf(stderr, "  %-11s %s\n", flag->name, flag->desc);
}

static enum px_tier
read_tier_cap(const char *name)
{
   for (unsigned i = 0; i < PX_TIER_COUNT; i++) {
      if (!strcmp(name, px_tier_name(i)))
         return i;
   }

   if (*name) {
      fprintf(stderr, "pixelpipe: unknown PIXELPIPE_CPU '%s'; valid:", name);
      for (unsigned i = 0; i < PX_TIER_COUNT; i++)
         fprintf(stderr, " %s", px_tier_name(i));
      fputc('\n', stderr);
   }
   return PX_TIER_COUNT - 1;
}

static void
read_options(void)
{
   read_debug_flags(debug_get_option("PIXELPIPE_DEBUG", ""));
   tier = px_best_tier(read_tier_cap(debug_get_option("PIXELPIPE_CPU", "")));
}

static util_once_flag once = UTIL_ONCE_FLAG_INIT;

unsigned
px_debug_flags(void)
{
   util_call_once(&once, read_options);
   return flags;
}

enum px_tier
px_chosen_tier(void)
{
   util_call_once(&once, read_options);
   return tier;
}
