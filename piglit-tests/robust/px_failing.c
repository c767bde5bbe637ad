/* SPDX-License-Identifier: MIT */

#include "px_failing.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "px_robust.h"

#define MAX_FUNCTIONS 8192

static struct {
   uintptr_t start, size_B;
} functions[MAX_FUNCTIONS];
static size_t function_count;

static _Thread_local struct {
   bool armed, failed;
   enum px_callers callers;
   unsigned spared;
} failing;

/* A static function's symbol follows that of its file. */
static void
note_functions(const uint8_t *file, const Elf64_Shdr *table,
               const Elf64_Shdr *names, uintptr_t base)
{
   const Elf64_Sym *symbols = (const void *)(file + table->sh_offset);
   bool in_own_file = false;

   for (size_t i = 0; i < table->sh_size / sizeof(*symbols); i++) {
      const char *name =
         (const char *)file + names->sh_offset + symbols[i].st_name;
      const unsigned type = ELF64_ST_TYPE(symbols[i].st_info);
      /* px_take_block() ends in a jump to malloc, which so sees its caller. */
      const bool is_own =
         !strncmp(name, "px_", 3) || !strcmp(name, "lp_scene_new_data_block");

      if (type == STT_FILE)
         in_own_file = is_own;
      if (type == STT_FUNC && (is_own || in_own_file) &&
          function_count < MAX_FUNCTIONS) {
         functions[function_count].start = base + symbols[i].st_value;
         functions[function_count++].size_B = symbols[i].st_size;
      }
   }
}

static int
read_symbols(struct dl_phdr_info *library, size_t size_B, void *unused)
{
   (void)size_B, (void)unused;
   if (!strstr(library->dlpi_name, "libgallium"))
      return 0;

   const int descriptor = open(library->dlpi_name, O_RDONLY);
   if (descriptor < 0)
      return 0;

   const size_t file_B = (size_t)lseek(descriptor, 0, SEEK_END);
   uint8_t *file = mmap(NULL, file_B, PROT_READ, MAP_PRIVATE, descriptor, 0);
   close(descriptor);
   if (file == MAP_FAILED)
      return 0;

   const Elf64_Ehdr *header = (const void *)file;
   const Elf64_Shdr *sections = (const void *)(file + header->e_shoff);
   for (size_t i = 0; i < header->e_shnum; i++) {
      if (sections[i].sh_type == SHT_SYMTAB) {
         note_functions(file, &sections[i], &sections[sections[i].sh_link],
                        library->dlpi_addr);
      }
   }
   munmap(file, file_B);
   return 0;
}

void
px_start_failing(enum px_callers callers, unsigned spared)
{
   if (!function_count)
      dl_iterate_phdr(read_symbols, NULL);
   if (!function_count) {
      printf("no libgallium with pixelpipe's symbols is loaded\n");
      exit(1);
   }
   failing.callers = callers;
   failing.spared = spared;
   failing.failed = false;
   failing.armed = true;
}

bool
px_stop_failing(void)
{
   failing.armed = false;
   return failing.failed;
}

static bool
fails(const void *caller)
{
   bool counts = failing.callers == PX_ALL_CALLERS;

   if (!failing.armed)
      return false;
   for (size_t i = 0; i < function_count; i++)
      counts |= (uintptr_t)caller - functions[i].start < functions[i].size_B;
   if (!counts || failing.spared-- > 0)
      return false;

   failing.armed = false;
   failing.failed = true;
   errno = ENOMEM;
   return true;
}

#define FAIL_OR_CALL(name, failure, ...)                                       \
   static __typeof__(name) *next;                                              \
   if (!next)                                                                  \
      next = (__typeof__(name) *)dlsym(RTLD_NEXT, #name);                      \
   return fails(__builtin_return_address(0)) ? (failure) : next(__VA_ARGS__)

void *
malloc(size_t size)
{
   FAIL_OR_CALL(malloc, NULL, size);
}

void *
calloc(size_t nmemb, size_t size)
{
   FAIL_OR_CALL(calloc, NULL, nmemb, size);
}

void *
realloc(void *ptr, size_t size)
{
   FAIL_OR_CALL(realloc, NULL, ptr, size);
}

void *
aligned_alloc(size_t alignment, size_t size)
{
   FAIL_OR_CALL(aligned_alloc, NULL, alignment, size);
}

int
posix_memalign(void **memptr, size_t alignment, size_t size)
{
   FAIL_OR_CALL(posix_memalign, ENOMEM, memptr, alignment, size);
}

bool
px_was_refused(bool failed)
{
   const GLenum error = glGetError();

   PX_EXPECT(!error || (failed && error == GL_OUT_OF_MEMORY));
   return error != GL_NO_ERROR;
}

void
px_report_failures(unsigned count)
{
   printf("%u allocations failed\n", count);
   PX_EXPECT(count > 0);
}
