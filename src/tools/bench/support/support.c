/* SPDX-License-Identifier: MIT */

#include "support.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define PAGE_B 4096

static bool progress_shown;

void
px_progress(const char *format, ...)
{
   struct winsize terminal;
   char text[256];
   va_list args;

   if (ioctl(STDERR_FILENO, TIOCGWINSZ, &terminal))
      return;
   va_start(args, format);
   vsnprintf(text, sizeof(text), format, args);
   va_end(args);

   /* A line that wraps could not be erased. */
   fprintf(stderr, "\r\033[K%.*s\r", terminal.ws_col ? terminal.ws_col - 1 : 79,
           text);
   progress_shown = true;
}

void
px_clear_progress(void)
{
   if (progress_shown)
      fputs("\033[K", stderr);
   progress_shown = false;
}

static void
complain(const char *format, va_list args)
{
   px_clear_progress();
   fflush(stdout);
   fputs("pixelpipe-bench: ", stderr);
   vfprintf(stderr, format, args);
   fputc('\n', stderr);
}

void
px_complain(const char *format, ...)
{
   va_list args;

   va_start(args, format);
   complain(format, args);
   va_end(args);
}

void
px_refuse(const char *format, ...)
{
   va_list args;

   va_start(args, format);
   complain(format, args);
   va_end(args);
   exit(PX_EXIT_USAGE);
}

void
px_append(char *text, size_t size_B, const char *format, ...)
{
   const size_t used_B = strlen(text);
   va_list args;

   va_start(args, format);
   vsnprintf(text + used_B, size_B - used_B, format, args);
   va_end(args);
}

static void *
granted(void *memory, size_t size_B)
{
   if (!memory)
      px_refuse("out of memory, asking for %zu bytes", size_B);
   return memory;
}

void *
px_allocate_pages(size_t size_B)
{
   const size_t whole_B = (size_B / PAGE_B + 1) * PAGE_B;

   return memset(granted(aligned_alloc(PAGE_B, whole_B), size_B), 0, whole_B);
}

void *
px_resize(void *memory, size_t size_B)
{
   return granted(realloc(memory, size_B ? size_B : 1), size_B);
}
