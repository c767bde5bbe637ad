/* SPDX-License-Identifier: MIT */

/* Random pixel calls through the driver, judged by the reference. The cases run
 * in a child process, so that a crash or a hang is one more wrong call.
 */

#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "px_index_case.h"
#include "px_memory_case.h"
#include "px_surface_case.h"

static const char usage[] =
   "usage: px-differential [OPTION]...\n"
   "  --count N      run N cases (10000)\n"
   "  --first N      begin at case N (0)\n"
   "  --seed N       choose another series of cases (1)\n"
   "  --replay N     run and describe case N alone\n"
   "  --glx          use double-buffered X windows, not EGL pbuffers\n"
   "  --nearest      demand rounding to nearest, not just within one step\n"
   "  --shaded       draw under a fragment program, through the fallback\n"
   "  --textures     call on texture images and the polygon stipple\n"
   "  --indices      call in colour-index mode, on OSMesa\n"
   "  --blits        blit and resolve\n"
   "  --clears       clear buffers and textures\n"
   "  --mipmaps      generate mipmaps\n"
   "  --accum        use the accumulation buffer; implies --glx\n"
   "  --surfaces     mix those four, the last only with --glx\n"
   "  --reclears     each case is a series of clears to a few values, among\n"
   "                 all other ways to write and read an image\n"
   "  --keep-going   go on after a wrong call, and give the share of right "
   "ones\n"
   "  --quiet        describe no wrong call, and silence the driver\n"
   "  --timeout N    call a case hung after N seconds (60)\n"
   "  --digests      print each case's digest, and judge nothing\n"
   "  --sequences    each case is a series of geometry, state changes and "
   "pixel\n"
   "                 calls, which can only be compared by digest\n"
   "  --isolated     in a sequence, finish and set all state before each "
   "call\n";

static struct {
   uint64_t count, first, seed, timeout_s;
   int replay, glx, nearest, keep_going, quiet, digests, sequences, isolated,
      shaded, textures, indices, blits, clears, mipmaps, accum, surfaces,
      reclears;
} options = {.count = 10000, .seed = 1, .timeout_s = 60};

/* The numbers come first, in the order that parse_options() lists them. */
static const struct option known[] = {
   {"count", required_argument},
   {"first", required_argument},
   {"seed", required_argument},
   {"timeout", required_argument},
   {"replay", required_argument, &options.replay, 1},
   {"keep-going", no_argument, &options.keep_going, 1},
   {"quiet", no_argument, &options.quiet, 1},
   {"digests", no_argument, &options.digests, 1},

   /* These are part of a case, so a replay repeats them. */
   {"glx", no_argument, &options.glx, 1},
   {"nearest", no_argument, &options.nearest, 1},
   {"isolated", no_argument, &options.isolated, 1},

   /* So are these, and they exclude each other. */
   {"shaded", no_argument, &options.shaded, 1},
   {"textures", no_argument, &options.textures, 1},
   {"indices", no_argument, &options.indices, 1},
   {"sequences", no_argument, &options.sequences, 1},
   {"blits", no_argument, &options.blits, 1},
   {"clears", no_argument, &options.clears, 1},
   {"mipmaps", no_argument, &options.mipmaps, 1},
   {"accum", no_argument, &options.accum, 1},
   {"surfaces", no_argument, &options.surfaces, 1},
   {"reclears", no_argument, &options.reclears, 1},
   {0},
};

#define FIRST_CASE_OPTION 8
#define FIRST_MODE 11

/* Shared between the processes. */
struct progress {
   uint64_t next, wrong, digest;
   bool started;
};

static enum px_platform
platform(void)
{
   return options.glx ? PX_PLATFORM_GLX : PX_PLATFORM_EGL;
}

static void
generate(struct px_case *c, uint64_t number)
{
   (options.shaded ? px_case_generate_shaded : px_case_generate)(
      c, platform(), px_rng_for_case(options.seed, number));
}

static bool
calls_on_surfaces(void)
{
   return options.blits || options.clears || options.mipmaps || options.accum ||
          options.surfaces;
}

static void
generate_on_surfaces(struct px_surface_case *c, uint64_t number)
{
   const struct px_surface_kind *kind = options.blits     ? &px_blits
                                        : options.clears  ? &px_clears
                                        : options.mipmaps ? &px_mipmaps
                                        : options.accum   ? &px_accums
                                                          : NULL;

   px_surface_case_generate(c, kind, platform(),
                            px_rng_for_case(options.seed, number));
}

static void
describe(uint64_t number)
{
   if (calls_on_surfaces()) {
      struct px_surface_case c;

      generate_on_surfaces(&c, number);
      px_surface_case_print(&c);
   } else if (options.textures) {
      struct px_texture_case c;

      px_texture_case_generate(&c, platform(),
                               px_rng_for_case(options.seed, number));
      px_texture_case_print(&c);
   } else if (options.indices) {
      struct px_index_case c;

      px_index_case_generate(&c, px_rng_for_case(options.seed, number));
      px_index_case_print(&c);
   } else if (!options.sequences && !options.reclears) {
      struct px_case c;

      generate(&c, number);
      px_case_print(&c);
   }
}

static void
report_wrong(struct progress *progress, const char *fault)
{
   progress->wrong++;
   if (options.quiet)
      return;

   printf("seed %" PRIu64 ", case %" PRIu64 ": %s\n", options.seed,
          progress->next, fault);
   if (!options.replay)
      describe(progress->next);
   printf("  replay: %s --seed %" PRIu64 " --replay %" PRIu64,
          program_invocation_name, options.seed, progress->next);
   for (const struct option *o = &known[FIRST_CASE_OPTION]; o->name; o++) {
      if (*o->flag)
         printf(" --%s", o->name);
   }
   printf("\n");
}

static bool
has_work(const struct progress *progress)
{
   return progress->next - options.first < options.count &&
          (!progress->wrong || options.keep_going);
}

static void
use_window(struct px_window *const windows[], enum px_window_kind kind)
{
   static enum px_window_kind current = PX_WINDOW_COUNT;

   if (kind != current)
      px_window_make_current(windows[kind]);
   current = kind;
}

static struct px_outcome
run_one(struct px_window *const windows[], uint64_t number)
{
   const enum px_ref_tolerance tolerance =
      options.nearest ? PX_REF_NEAREST : PX_REF_ONE_STEP;
   const enum px_ref_tolerance *judged = options.digests ? NULL : &tolerance;
   const struct px_rng rng = px_rng_for_case(options.seed, number);

   if (options.replay)
      describe(number);

   if (options.sequences) {
      use_window(windows, PX_SEQUENCE_WINDOW);
      return px_sequence_run(&(struct px_sequence_options){platform(),
                                                           options.isolated,
                                                           options.replay},
                             rng);
   }
   if (options.reclears) {
      use_window(windows, PX_WINDOW_WIDE);
      return px_memory_case_run(&windows[PX_WINDOW_WIDE], options.replay, rng);
   }
   if (calls_on_surfaces()) {
      struct px_surface_case c;

      generate_on_surfaces(&c, number);
      use_window(windows, c.window);
      return px_surface_case_run(&c, judged);
   }
   if (options.textures) {
      struct px_texture_case c;

      px_texture_case_generate(&c, platform(), rng);
      use_window(windows, c.window);
      return px_texture_case_run(&c, judged);
   }
   if (options.indices) {
      struct px_index_case c;

      px_index_case_generate(&c, rng);
      return px_index_case_run(&c, windows[0], judged);
   }

   struct px_case c;
   generate(&c, number);
   use_window(windows, c.window);
   return px_case_run(&c, judged);
}

/* Returns the child's exit status. */
static int
work(struct progress *progress)
{
   static const struct px_window_config indexed = {
      PX_PLATFORM_OSMESA, .width = PX_INDEX_WIDTH, .height = PX_INDEX_HEIGHT,
      .holds_indices = true};
   struct px_window *windows[PX_WINDOW_COUNT] = {0};

   for (int kind = 0; kind < (options.indices ? 1 : PX_WINDOW_COUNT); kind++) {
      struct px_window_config config =
         options.indices ? indexed : px_window_of_kind(kind, platform());

      config.share = windows[0];
      config.accum = calls_on_surfaces() && options.glx && !config.samples;
      windows[kind] = px_window_open(&config);
      if (!windows[kind])
         return 1;
   }
   if (!progress->started)
      printf("renderer: %s\n", glGetString(GL_RENDERER));
   progress->started = true;
   if (options.quiet && !freopen("/dev/null", "w", stderr))
      return 1;

   for (; has_work(progress); progress->next++) {
      alarm(options.timeout_s);

      const struct px_outcome outcome = run_one(windows, progress->next);
      px_digest(&progress->digest, &outcome.digest, sizeof(outcome.digest));
      if (options.digests)
         printf("case %" PRIu64 " %016" PRIx64 "\n", progress->next,
                outcome.digest);
      if (!outcome.right)
         report_wrong(progress, outcome.verdict.fault);
   }
   for (int kind = 0; kind < PX_WINDOW_COUNT; kind++)
      px_window_close(windows[kind]);
   return 0;
}

static const char *
cause_of_death(int status)
{
   if (!WIFSIGNALED(status))
      return "the process exited with an error";
   return WTERMSIG(status) == SIGALRM ? "it never returned"
                                      : strsignal(WTERMSIG(status));
}

/* Returns false if the cases cannot be run at all. */
static bool
supervise(struct progress *progress)
{
   while (has_work(progress)) {
      int status;
      const pid_t child = fork();

      if (child == 0)
         exit(work(progress));
      if (child < 0 || waitpid(child, &status, 0) < 0) {
         perror("px-differential: cannot run the cases");
         return false;
      }
      if (status == 0)
         break;
      if (!progress->started || !has_work(progress)) {
         printf("outside any case: %s\n", cause_of_death(status));
         return false;
      }
      report_wrong(progress, cause_of_death(status));
      progress->next++;
   }
   return true;
}

static bool
parse_number(const char *name, uint64_t *number)
{
   char *end;

   errno = 0;
   *number = strtoull(optarg, &end, 10);
   if (optarg[0] >= '0' && optarg[0] <= '9' && !*end && !errno)
      return true;
   fprintf(stderr, "px-differential: --%s takes a whole number, not '%s'\n",
           name, optarg);
   return false;
}

static bool
parse_options(int argc, char **argv)
{
   uint64_t *const numbers[] = {&options.count, &options.first, &options.seed,
                                &options.timeout_s, &options.first};
   int found, index = 0, modes = 0;

   while ((found = getopt_long(argc, argv, "", known, &index)) == 0) {
      if ((size_t)index < PX_COUNT(numbers) &&
          !parse_number(known[index].name, numbers[index]))
         return false;
   }
   if (options.replay)
      options.count = 1;
   options.glx |= options.accum;
   for (const struct option *o = &known[FIRST_MODE]; o->name; o++)
      modes += *o->flag;
   return found == -1 && optind == argc && options.count > 0 && modes <= 1;
}

int
main(int argc, char **argv)
{
   if (!parse_options(argc, argv)) {
      fputs(usage, stderr);
      return 2;
   }
   if (options.indices && !px_restart_on_osmesa(argv))
      return px_report_result(PX_FAIL);

   struct progress *progress =
      mmap(NULL, sizeof(*progress), PROT_READ | PROT_WRITE,
           MAP_SHARED | MAP_ANONYMOUS, -1, 0);
   if (progress == MAP_FAILED) {
      perror("px-differential: cannot share memory");
      return px_report_result(PX_FAIL);
   }
   progress->next = options.first;
   setvbuf(stdout, NULL, _IOLBF, 0);
   if (!supervise(progress))
      return px_report_result(PX_FAIL);

   const uint64_t count = progress->next - options.first;
   const uint64_t right = count - progress->wrong;
   printf("%" PRIu64 " of %" PRIu64 " cases %s (%.2f%%); digest %016" PRIx64
          "\n",
          right, count, options.digests || options.sequences ? "ran" : "right",
          100.0 * (double)right / (double)count, progress->digest);
   return px_report_result(progress->wrong ? PX_FAIL : PX_PASS);
}
