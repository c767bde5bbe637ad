/* SPDX-License-Identifier: MIT */

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "px_robust.h"

/* Only a deadlock takes this long without passing the cap on processor time. */
#define DEADLOCK_S 240
#define FULL_TIME_FACTOR 10

/* Above the names that glGenFramebuffers has given out. */
#define FIRST_FRAMEBUFFER 50

static bool is_full;
static struct px_window *first_window;

unsigned
px_repeats(unsigned usual, unsigned full)
{
   return is_full ? full : usual;
}

struct px_window *
px_open_cleared(struct px_window *share)
{
   struct px_window *window = px_window_open(&(struct px_window_config){
      .width = PX_WIDTH, .height = PX_HEIGHT, .share = share});

   if (!window)
      exit(1);
   glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
   return window;
}

struct px_window *
px_first_window(void)
{
   return first_window;
}

void
px_enable_plain_program(void)
{
   static const char text[] =
      "!!ARBfp1.0 MOV result.color, fragment.color; END";

   glProgramStringARB(GL_FRAGMENT_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB,
                      sizeof(text) - 1, text);
   glEnable(GL_FRAGMENT_PROGRAM_ARB);
}

void
px_on_each_path(void (*check)(const uint8_t *), const uint8_t *image)
{
   for (int path = 0; path < 3; path++) {
      glClear(GL_COLOR_BUFFER_BIT);
      if (path == 0)
         glFinish();
      else if (path == 1)
         px_fill_window(0);
      else
         px_enable_plain_program();
      px_set_color(PX_WHITE);
      glWindowPos2i(0, 0);
      check(image);
   }
}

GLuint
px_attach_new_texture(GLuint texture, GLenum format, int width, int height)
{
   const GLuint framebuffer = FIRST_FRAMEBUFFER + texture;

   glBindTexture(GL_TEXTURE_2D, texture);
   glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
   glTexImage2D(GL_TEXTURE_2D, 0, (GLint)format, width, height, 0, GL_RGBA,
                GL_UNSIGNED_BYTE, NULL);
   glBindFramebufferEXT(GL_FRAMEBUFFER, framebuffer);
   glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
   return framebuffer;
}

void
px_queue_green_on_red(void)
{
   px_fill_window(PX_RED);
   px_draw_color(1, 0, PX_GREEN);
}

void
px_number_rows(void)
{
   uint32_t numbers[PX_LARGE_PX];

   for (uint32_t y = 0; y < PX_LARGE_PX; y++)
      numbers[y] = y;
   glWindowPos2i(0, 0);
   glPixelZoom(PX_LARGE_PX, 1);
   glDrawPixels(1, PX_LARGE_PX, PX_WORDS, numbers);
}

void
px_move_rows(int zoom)
{
   glWindowPos2i(0, 3);
   glPixelZoom(1, (float)zoom);
   glCopyPixels(0, 0, PX_LARGE_PX, PX_LARGE_PX, GL_COLOR);
}

unsigned
px_count_wrong_rows(int zoom)
{
   uint32_t(*rows)[PX_LARGE_PX] = calloc(PX_LARGE_PX, sizeof(*rows));
   unsigned wrong = 0;

   if (!rows)
      abort();
   glReadPixels(0, 0, PX_LARGE_PX, PX_LARGE_PX, PX_WORDS, rows);
   for (int y = 0; y < PX_LARGE_PX; y++)
      wrong += (int)rows[y][y] != (zoom && y >= 3 ? (y - 3) / zoom : y);
   free(rows);
   return wrong;
}

static void
cap(int resource, rlim_t limit)
{
   if (setrlimit(resource, &(struct rlimit){limit, limit + 1})) {
      perror("cannot set a cap");
      exit(1);
   }
}

/* Writable private memory, which is what RLIMIT_DATA counts. */
static rlim_t
data_B(void)
{
   FILE *status = fopen("/proc/self/status", "r");
   char line[256];
   rlim_t size_KiB = 0;

   while (status && fgets(line, sizeof(line), status)) {
      if (!strncmp(line, "VmData:", 7))
         size_KiB = strtoull(line + 7, NULL, 10);
   }
   if (status)
      fclose(status);
   PX_EXPECT(size_KiB > 0);
   return size_KiB << 10;
}

static _Noreturn void
run_capped(const struct px_capped_suite *suite, const struct px_test *test)
{
   /* Sanitizers are slow, and keep memory of their own. */
   const bool is_sanitized =
      dlsym(RTLD_DEFAULT, "__asan_init") || dlsym(RTLD_DEFAULT, "__tsan_init");
   const unsigned factor = is_full || is_sanitized ? FULL_TIME_FACTOR : 1;

   alarm(DEADLOCK_S * factor);
   cap(RLIMIT_CPU, suite->cpu_s * factor);
   first_window = px_open_cleared(NULL);
   if (!is_sanitized)
      cap(RLIMIT_DATA, data_B() + ((rlim_t)suite->memory_MiB << 20));

   test->run();
   PX_EXPECT(px_window_make_current(first_window));
   PX_EXPECT_EQUAL(glGetError(), GL_NO_ERROR);
   px_window_close(first_window);
   exit(!px_expectations_held());
}

static bool
passes(const struct px_capped_suite *suite, const struct px_test *test)
{
   const pid_t child = fork();
   struct rusage used;
   int status;

   if (!child)
      run_capped(suite, test);
   if (child < 0 || wait4(child, &status, 0, &used) < 0) {
      perror("cannot run a test");
      return false;
   }
   printf("%s: %s, %.2f s of processor time, peak %ld MiB\n", test->name,
          WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "ended",
          (double)(used.ru_utime.tv_sec + used.ru_stime.tv_sec) +
             (double)(used.ru_utime.tv_usec + used.ru_stime.tv_usec) / 1e6,
          used.ru_maxrss >> 10);
   return !status;
}

int
main(int argc, char **argv)
{
   is_full = argc > 1 && !strcmp(argv[1], "--full");

   char **words = argv + 1 + is_full;
   const int word_count = argc - 1 - is_full;
   unsigned run_count = 0;

   setvbuf(stdout, NULL, _IOLBF, 0);
   for (size_t i = 0; px_capped_suites[i] && word_count && word_count < 3;
        i++) {
      const struct px_capped_suite *suite = px_capped_suites[i];

      for (const struct px_test *test = suite->tests; test->name; test++) {
         if (strcmp(words[0], suite->name) != 0 ||
             (word_count == 2 && strcmp(words[1], test->name) != 0))
            continue;
         px_report_subtest(test->name, passes(suite, test) ? PX_PASS : PX_FAIL);
         run_count++;
      }
   }
   if (run_count)
      return px_report_result(PX_SKIP);

   fprintf(stderr, "usage: %s [--full] SUITE [TEST]\n", argv[0]);
   for (size_t i = 0; px_capped_suites[i]; i++) {
      for (const struct px_test *t = px_capped_suites[i]->tests; t->name; t++)
         fprintf(stderr, "  %s %s\n", px_capped_suites[i]->name, t->name);
   }
   return 2;
}
