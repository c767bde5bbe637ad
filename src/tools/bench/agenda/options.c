/* SPDX-License-Identifier: MIT */

#include "options.h"

#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/support.h"

#define MIN_EXTENT_PX 16
#define MAX_EXTENT_PX 16384
#define MAX_SWEEP 100000

/* Six of these have another at 16 times their area. */
#define ALL_SIZES                                                              \
   "16x16,64x64,256x256,1024x1024,480x270,960x540,1920x1080,3840x2160,"        \
   "7680x4320"

static const char usage[] =
   "Usage: pixelpipe-bench [OPTION...] [FILTER...]\n"
   "       pixelpipe-bench --load FILE [--chart FILE]\n"
   "       pixelpipe-bench --compare OLD NEW\n"
   "\n"
   "Times OpenGL's pixel calls on pixelpipe and llvmpipe by turns, beside\n"
   "memcpy. A FILTER is a workload's name, or else any part of names.\n"
   "\n"
   "What to run:\n"
   "  --list            print the workloads, and time nothing\n"
   "  --size LIST       WIDTHxHEIGHT,... or all (1920x1080)\n"
   "  --scaling         480x270, 1920x1080 and 7680x4320: 16 times the area\n"
   "  --target LIST     pbuffer, fbo, window, fbo-rgba16f,... or all "
   "(pbuffer)\n"
   "  --sweep COUNT     random combinations in place of the named rows\n"
   "  --family NAME     the sweep's calls: pixels; surfaces, for blits,\n"
   "                    resolves, clears and mipmaps; quads; or corners, for\n"
   "                    small, shaded, volume and compressed images (pixels)\n"
   "  --combination N   only combination N of the sweep\n"
   "  --seed N          another sweep (1)\n"
   "\n"
   "On what:\n"
   "  --drivers LIST    (pixelpipe,llvmpipe; in most sweeps, pixelpipe)\n"
   "  --tier LIST       add pixelpipe capped at scalar, sse4, avx2,...\n"
   "  --one-thread      add each pixelpipe again, with LP_NUM_THREADS=0\n"
   "  --softpipe        add softpipe\n"
   "  --no-libraries    leave out libyuv and pixman\n"
   "\n"
   "For how long:\n"
   "  --rounds N        turns that each driver takes (5; in a sweep, 3)\n"
   "  --round-ms N      the length of a turn (40; in a sweep, 8)\n"
   "  --timeout N       seconds after which a worker counts as hung (60)\n"
   "  --loop N          run one workload N times on the first driver, in\n"
   "                    this process, for a profiler\n"
   "\n"
   "Output:\n"
   "  --json FILE       save the run; - prints it in place of the table\n"
   "  --chart FILE      draw the run as SVG\n"
   "  --png FILE        with --loop, save the colour buffer\n"
   "  --worst N         combinations that a sweep lists (20)\n"
   "  --load FILE       show a saved run\n"
   "  --compare         compare two saved runs\n"
   "  --help, --version\n"
   "\n"
   "The exit status is 1 if a worker failed or pictures differ, and 2 for a\n"
   "bad argument or file, or a driver that is not there.\n";

enum key {
   LIST = 256,
   SIZE,
   SCALING,
   TARGET,
   SWEEP,
   FAMILY,
   COMBINATION,
   SEED,
   DRIVERS,
   TIER,
   ONE_THREAD,
   SOFTPIPE,
   NO_LIBRARIES,
   ROUNDS,
   ROUND_MS,
   TIMEOUT,
   LOOP,
   JSON,
   CHART,
   PNG,
   WORST,
   LOAD,
   COMPARE,
   VERSION,
};

static const struct option long_options[] = {
   {"list", no_argument, NULL, LIST},
   {"size", required_argument, NULL, SIZE},
   {"scaling", no_argument, NULL, SCALING},
   {"target", required_argument, NULL, TARGET},
   {"sweep", required_argument, NULL, SWEEP},
   {"family", required_argument, NULL, FAMILY},
   {"combination", required_argument, NULL, COMBINATION},
   {"seed", required_argument, NULL, SEED},
   {"drivers", required_argument, NULL, DRIVERS},
   {"tier", required_argument, NULL, TIER},
   {"one-thread", no_argument, NULL, ONE_THREAD},
   {"softpipe", no_argument, NULL, SOFTPIPE},
   {"no-libraries", no_argument, NULL, NO_LIBRARIES},
   {"rounds", required_argument, NULL, ROUNDS},
   {"round-ms", required_argument, NULL, ROUND_MS},
   {"timeout", required_argument, NULL, TIMEOUT},
   {"loop", required_argument, NULL, LOOP},
   {"json", required_argument, NULL, JSON},
   {"chart", required_argument, NULL, CHART},
   {"png", required_argument, NULL, PNG},
   {"worst", required_argument, NULL, WORST},
   {"load", required_argument, NULL, LOAD},
   {"compare", no_argument, NULL, COMPARE},
   {"version", no_argument, NULL, VERSION},
   {"help", no_argument, NULL, 'h'},
   {0},
};

/* Lists wait until every option is known, since their defaults depend on it. */
struct lists {
   const char *sizes, *drivers, *tiers;
   bool one_thread, softpipe;
};

static int
whole_number(const char *option, int least, int most)
{
   char *end;
   const long value = strtol(optarg, &end, 10);

   if (end == optarg || *end || value < least || value > most) {
      px_refuse("--%s takes a whole number from %d to %d, not \"%s\"", option,
                least, most, optarg);
   }
   return (int)value;
}

static enum px_family
family_named(const char *name)
{
   for (enum px_family family = 0; family < PX_FAMILY_COUNT; family++) {
      if (!strcmp(px_family_names[family], name))
         return family;
   }
   px_refuse("--family takes pixels, surfaces, quads or corners, not \"%s\"",
             name);
}

static void
add_size(struct px_options *options, const char *item)
{
   char *end;
   const long width = strtol(item, &end, 10);
   const long height = *end == 'x' ? strtol(end + 1, &end, 10) : 0;

   if (*end || width < MIN_EXTENT_PX || width > MAX_EXTENT_PX ||
       height < MIN_EXTENT_PX || height > MAX_EXTENT_PX) {
      px_refuse("a size is WIDTHxHEIGHT, each from %d to %d, not \"%s\"",
                MIN_EXTENT_PX, MAX_EXTENT_PX, item);
   }
   if (options->size_count == PX_MAX_SIZES)
      px_refuse("at most %d sizes fit in one run", PX_MAX_SIZES);
   options->sizes[options->size_count++] =
      (struct px_size){(int)width, (int)height};
}

static void
add_target(struct px_options *options, const char *item)
{
   const struct px_bench_target *target = px_bench_target(item);
   char known[PX_TEXT_B] = "";

   for (int i = 0; !target && i < px_bench_target_count; i++)
      px_append(known, sizeof(known), "%s, ", px_bench_targets[i].name);
   if (!target)
      px_refuse("no target is called \"%s\"; there are %sand all", item, known);
   if (options->target_count == PX_MAX_TARGETS)
      px_refuse("at most %d targets fit in one run", PX_MAX_TARGETS);
   options->targets[options->target_count++] = target;
}

static void
add_driver(struct px_options *options, const char *item)
{
   static const char *const known[] = {
      "pixelpipe",        "llvmpipe",       "softpipe",
      "pixelpipe:scalar", "pixelpipe:sse4", "pixelpipe:avx2",
      "pixelpipe:avx512", "pixelpipe:neon",
   };
   const size_t length =
      strlen(item) - (px_has_one_thread(item) ? strlen(PX_ONE_THREAD) : 0);
   bool is_known = false;

   for (int i = 0; i < PX_COUNT(known); i++)
      is_known |= strlen(known[i]) == length && !memcmp(known[i], item, length);
   if (!is_known) {
      px_refuse("\"%s\" is no driver; there are pixelpipe, llvmpipe, softpipe "
                "and pixelpipe:TIER, for scalar, sse4, avx2, avx512 and neon. "
                "Add " PX_ONE_THREAD " for one thread",
                item);
   }
   for (int i = 0; i < options->driver_count; i++) {
      if (!strcmp(options->drivers[i], item))
         return;
   }
   if (options->driver_count == PX_MAX_DRIVERS)
      px_refuse("at most %d drivers fit in one run", PX_MAX_DRIVERS);
   PX_SET_TEXT(options->drivers[options->driver_count], "%s", item);
   options->driver_count++;
}

static void
add_one_thread_twins(struct px_options *options)
{
   for (int i = 0; i < options->driver_count; i++) {
      const char *driver = options->drivers[i];
      char twin[PX_TEXT_B];

      PX_SET_TEXT(twin, "%s" PX_ONE_THREAD, driver);
      if (px_is_pixelpipe(driver) && !px_has_one_thread(driver))
         add_driver(options, twin);
   }
}

static void
add_each(struct px_options *options, const char *list, const char *prefix,
         void (*add)(struct px_options *, const char *item))
{
   while (list) {
      const int length = (int)strcspn(list, ",");
      char item[PX_TEXT_B];

      PX_SET_TEXT(item, "%s%.*s", prefix, length, list);
      add(options, item);
      list = strchr(list, ',');
      if (list)
         list++;
   }
}

/* A window needs an X server, so it has to be asked for by name. */
static void
choose_targets(struct px_options *options, bool wants_variety)
{
   const char *list = options->target_list;

   if (list ? strcmp(list, "all") != 0 : !wants_variety) {
      add_each(options, list ? list : "pbuffer", "", add_target);
      return;
   }
   for (int i = 0; i < px_bench_target_count; i++) {
      const struct px_bench_target *target = &px_bench_targets[i];
      if (!target->is_window && (list || target->is_8_bit))
         add_target(options, target->name);
   }
}

static void
settle(struct px_options *options, struct lists lists)
{
   const bool is_sweep = options->sweep_count || options->combination;

   /* Corners are swept to find what loses to llvmpipe. */
   if (!lists.drivers) {
      lists.drivers = is_sweep && options->family != PX_CORNERS
                         ? "pixelpipe"
                         : "pixelpipe,llvmpipe";
   }
   add_each(options, lists.drivers, "", add_driver);
   add_each(options, lists.tiers, "pixelpipe:", add_driver);
   if (lists.one_thread)
      add_one_thread_twins(options);
   if (lists.softpipe)
      add_driver(options, "softpipe");
   add_each(options, strcmp(lists.sizes, "all") ? lists.sizes : ALL_SIZES, "",
            add_size);

   /* The other families choose framebuffers and formats of their own. */
   choose_targets(options, is_sweep && options->family == PX_PIXEL_CALLS);

   options->with_libraries &= !is_sweep;
   if (!options->rounds)
      options->rounds = options->sweep_count ? 3 : 5;
   if (!options->round_ms)
      options->round_ms = options->sweep_count ? 8 : 40;

   if (options->compare + options->list + !!options->load_path +
          !!options->loop_count >
       1)
      px_refuse("choose one of --compare, --list, --load and --loop");
   if (options->compare && options->word_count != 2)
      px_refuse("--compare takes two saved runs, the older first");
   if (options->load_path && options->word_count)
      px_refuse("--load shows a whole run, and takes no filter");
   if (options->family != PX_PIXEL_CALLS && !is_sweep)
      px_refuse("--family needs --sweep or --combination");
   if (options->png_path && !options->loop_count)
      px_refuse("--png needs --loop");
   if ((options->json_path || options->chart_path) &&
       (options->compare || options->list || options->loop_count))
      px_refuse("--json and --chart need a run, new or from --load");
}

static void
take_option(struct px_options *options, struct lists *lists, int key,
            const char *name)
{
   switch (key) {
   case LIST:
      options->list = true;
      break;
   case SIZE:
      lists->sizes = optarg;
      break;
   case SCALING:
      lists->sizes = "480x270,1920x1080,7680x4320";
      break;
   case TARGET:
      options->target_list = optarg;
      break;
   case SWEEP:
      options->sweep_count = whole_number(name, 1, MAX_SWEEP);
      break;
   case FAMILY:
      options->family = family_named(optarg);
      break;
   case COMBINATION:
      options->combination = whole_number(name, 1, MAX_SWEEP);
      break;
   case SEED:
      options->seed = whole_number(name, 0, INT_MAX);
      break;
   case DRIVERS:
      lists->drivers = optarg;
      break;
   case TIER:
      lists->tiers = optarg;
      break;
   case ONE_THREAD:
      lists->one_thread = true;
      break;
   case SOFTPIPE:
      lists->softpipe = true;
      break;
   case NO_LIBRARIES:
      options->with_libraries = false;
      break;
   case ROUNDS:
      options->rounds = whole_number(name, 1, PX_MAX_ROUNDS);
      break;
   case ROUND_MS:
      options->round_ms = whole_number(name, 1, 60000);
      break;
   case TIMEOUT:
      options->timeout_s = whole_number(name, 1, 86400);
      break;
   case LOOP:
      options->loop_count = whole_number(name, 1, INT_MAX);
      break;
   case JSON:
      options->json_path = optarg;
      break;
   case CHART:
      options->chart_path = optarg;
      break;
   case PNG:
      options->png_path = optarg;
      break;
   case WORST:
      options->worst_count = whole_number(name, 0, MAX_SWEEP);
      break;
   case LOAD:
      options->load_path = optarg;
      break;
   case COMPARE:
      options->compare = true;
      break;
   case VERSION:
      puts("pixelpipe-bench " PX_VERSION);
      exit(EXIT_SUCCESS);
   case 'h':
      fputs(usage, stdout);
      exit(EXIT_SUCCESS);
   default:
      px_refuse("--help lists the options");
   }
}

void
px_parse_options(struct px_options *options, int argc, char **argv)
{
   struct lists lists = {.sizes = "1920x1080"};
   int key, index = 0;

   *options = (struct px_options){
      .with_libraries = true,
      .seed = 1,
      .worst_count = 20,
      .timeout_s = 60,
   };
   while ((key = getopt_long(argc, argv, "h", long_options, &index)) != -1)
      take_option(options, &lists, key, long_options[index].name);
   options->words = argv + optind;
   options->word_count = argc - optind;
   settle(options, lists);
}
