/* SPDX-License-Identifier: MIT */

#include "kernels/tests/unit_test.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define CANARY 0xa5
#define CANARY_B ((size_t)256)

static struct {
   const char *program, *filter;
   uint64_t seed;
   unsigned count, failures;
   bool failed;
   char name[256], description[512];
} test = {.filter = "", .seed = 1};

static uint64_t random_state;

#define FORMAT_INTO(array, format)                                             \
   do {                                                                        \
      va_list list;                                                            \
      va_start(list, format);                                                  \
      vsnprintf(array, sizeof(array), format, list);                           \
      va_end(list);                                                            \
   } while (0)

/* The signals come from the code under test, never from within stdio. */
static void
report_crash(int number)
{
   px_test_fail("%s", strsignal(number));
   px_test_end();
   raise(number);
}

static _Noreturn void
exit_with_usage(void)
{
   fprintf(stderr, "usage: %s [--seed NUMBER] [FILTER]\n", test.program);
   exit(2);
}

void
px_test_init(int argc, char **argv)
{
   test.program = argv[0];
   for (int i = 1; i < argc; i++) {
      if (!strcmp(argv[i], "--seed") && i + 1 < argc) {
         char *end;
         test.seed = strtoull(argv[++i], &end, 0);
         if (*end || end == argv[i])
            exit_with_usage();
      } else if (argv[i][0] == '-' || test.filter[0]) {
         exit_with_usage();
      } else {
         test.filter = argv[i];
      }
   }

   static const int crashes[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT};
   const struct sigaction action = {.sa_handler = report_crash,
                                    .sa_flags = SA_RESETHAND};
   for (size_t i = 0; i < PX_COUNT_OF(crashes); i++)
      sigaction(crashes[i], &action, NULL);
   setvbuf(stdout, NULL, _IOLBF, 0);
}

bool
px_test_begin(const char *name, ...)
{
   FORMAT_INTO(test.name, name);
   if (!strstr(test.name, test.filter))
      return false;

   uint64_t hash = test.seed;
   for (const char *letter = test.name; *letter; letter++)
      hash = hash * 1000003 + (uint8_t)*letter;
   px_random_seed(hash);

   test.count++;
   test.failed = false;
   test.description[0] = '\0';
   return true;
}

void
px_test_describe(const char *format, ...)
{
   FORMAT_INTO(test.description, format);
}

void
px_test_fail(const char *format, ...)
{
   if (test.failed)
      return;

   char message[1024];
   FORMAT_INTO(message, format);
   test.failed = true;
   test.failures++;
   printf("not ok %u - %s\n# %s\n", test.count, test.name, message);
   if (test.description[0])
      printf("# in: %s\n", test.description);
   printf("# replay: %s --seed %" PRIu64 " \"%s\"\n", test.program, test.seed,
          test.name);
}

bool
px_test_has_failed(void)
{
   return test.failed;
}

void
px_test_end(void)
{
   if (!test.failed)
      printf("ok %u - %s\n", test.count, test.name);
}

void
px_test_skip(const char *reason)
{
   printf("ok %u - %s # SKIP %s\n", test.count, test.name, reason);
}

int
px_test_finish(void)
{
   if (!test.count) {
      fprintf(stderr, "no test has \"%s\" in its name\n", test.filter);
      return 2;
   }
   printf("1..%u\n", test.count);
   return test.failures != 0;
}

void
px_random_seed(uint64_t seed)
{
   random_state = seed;
}

/* A counter, scrambled by two rounds of shifting and multiplying. */
uint32_t
px_random_u32(void)
{
   uint64_t x = random_state += 0x9e3779b97f4a7c15;
   x = (x ^ x >> 32) * 0xd6e8feb86659fd93;
   x = (x ^ x >> 32) * 0xd6e8feb86659fd93;
   return (uint32_t)(x >> 32);
}

uint32_t
px_random_below(uint32_t limit)
{
   return (uint32_t)((uint64_t)px_random_u32() * limit >> 32);
}

bool
px_random_bool(void)
{
   return px_random_u32() & 1;
}

void
px_random_bytes(void *out, size_t size_B)
{
   for (size_t i = 0; i < size_B; i++)
      ((uint8_t *)out)[i] = (uint8_t)px_random_u32();
}

float
px_random_between(float low, float high)
{
   return (float)(low + (high - low) * (px_random_u32() * 0x1p-32));
}

float
px_random_hard_float(void)
{
   static const float limits[] = {
      0,       0.5f,    1,        2,        65408,    65504,    65520,
      0x1p16f, 0x1p24f, 0x1p31f,  0x1p32f,  0x1p-13f, 0x1p-14f, 0x1p-16f,
      FLT_MIN, FLT_MAX, INFINITY, 0x1p-24f, 0x1p-25f, NAN,
   };
   union {
      uint32_t bits;
      float value;
   } x = {px_random_u32()};

   switch (px_random_below(8)) {
   case 0:
      return x.value;
   case 1:
      x.value = PX_RANDOM_OF(limits);
      break;
   case 2:
      x.value = (px_random_below(256) + 0.5f) / 255;
      break;
   case 3:
   case 4:
      /* With few significant bits, it is a tie of some narrower float. */
      x.value = ldexpf(px_random_between(1, 2), (int)px_random_below(48) - 29);
      x.bits &= UINT32_MAX << (10 + px_random_below(10));
      break;
   default:
      return px_random_between(-0.25f, 1.25f);
   }

   if (px_random_bool())
      x.bits += px_random_below(3) - 1;
   if (!px_random_below(4))
      x.bits ^= 0x80000000;
   return x.value;
}

static size_t
page_B(void)
{
   return (size_t)sysconf(_SC_PAGESIZE);
}

void
px_guarded_init(struct px_guarded *guarded, size_t max_size_B)
{
   const size_t capacity_B =
      ((max_size_B + 3 * CANARY_B) / page_B() + 1) * page_B();
   uint8_t *pages = mmap(NULL, capacity_B + 2 * page_B(), PROT_NONE,
                         MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

   if (pages == MAP_FAILED ||
       mprotect(pages + page_B(), capacity_B, PROT_READ | PROT_WRITE)) {
      perror("cannot map guarded memory");
      exit(1);
   }
   *guarded = (struct px_guarded){
      .start = pages + page_B(),
      .buffer = pages + page_B(),
      .capacity_B = capacity_B,
   };
}

void
px_guarded_finish(struct px_guarded *guarded)
{
   munmap(guarded->start - page_B(), guarded->capacity_B + 2 * page_B());
}

static size_t
canary_before_B(const struct px_guarded *guarded)
{
   return guarded->buffer == guarded->start ? 0 : CANARY_B;
}

static size_t
canary_after_B(const struct px_guarded *guarded)
{
   const uint8_t *end = guarded->start + guarded->capacity_B;
   return guarded->buffer + guarded->size_B == end ? 0 : CANARY_B;
}

uint8_t *
px_guarded_place(struct px_guarded *guarded, size_t size_B, size_t align_B,
                 enum px_guard_side side)
{
   if (size_B + 3 * CANARY_B > guarded->capacity_B) {
      fprintf(stderr, "%zu bytes do not fit the guarded memory\n", size_B);
      abort();
   }

   guarded->size_B = size_B;
   guarded->buffer = guarded->start;
   if (side == PX_GUARD_AFTER)
      guarded->buffer += guarded->capacity_B - size_B;
   else if (side == PX_GUARD_NEITHER)
      guarded->buffer += CANARY_B + (px_random_below(64) & -align_B);

   const size_t before_B = canary_before_B(guarded);
   memset(guarded->buffer - before_B, CANARY, before_B);
   memset(guarded->buffer + size_B, CANARY, canary_after_B(guarded));
   return guarded->buffer;
}

static bool
is_canary(const uint8_t *bytes, size_t size_B)
{
   return !size_B ||
          (bytes[0] == CANARY && !memcmp(bytes, bytes + 1, size_B - 1));
}

bool
px_guarded_is_intact(const struct px_guarded *guarded)
{
   const size_t before_B = canary_before_B(guarded);
   return is_canary(guarded->buffer - before_B, before_B) &&
          is_canary(guarded->buffer + guarded->size_B, canary_after_B(guarded));
}
